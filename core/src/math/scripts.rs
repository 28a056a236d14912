//! Subscripts, superscripts and primes, and the commands that stagger them.

use super::tree::{Cursor, Node};
use super::writer::{Handled, Writer};

const PLAIN: &str = "0123456789+-=()ni";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢ";

/// A row of atoms that is being written. It knows which scripts its last atom has, because a second
/// one of a kind needs an empty atom to stand on.
#[derive(Default)]
pub struct Row {
    pub latex: String,
    last_atom: String,
    has_subscript: bool,
    has_superscript: bool,
    /// Primes join the superscript that follows them.
    ends_in_prime: bool,
}

impl Row {
    pub fn add_next(&mut self, writer: &mut Writer, rest: &mut Cursor) -> Result<(), String> {
        if let Some(script) = typed_script(rest, RAISED) {
            self.add_script('^', &script);
        } else if let Some(script) = typed_script(rest, LOWERED) {
            self.add_script('_', &script);
        } else if rest.eat('^') {
            self.add_script('^', &writer.small_operand(rest)?);
        } else if rest.eat('_') {
            self.add_script('_', &writer.small_operand(rest)?);
        } else if rest.eat('\'') || rest.eat('’') {
            self.add_script('\'', "");
        } else if let Some(limits) = rest.eat_command(is_limits) {
            // TeX ignores these after anything but an operator.
            if writer.is_known(&format!("{}\\{limits}", self.last_atom)) {
                self.latex += &format!("\\{limits} ");
            }
        } else if self.is_at_decimal_comma(rest) && writer.makes_mathml() {
            rest.next();
            self.add_atom(writer.insert(DECIMAL_COMMA.into()));
        } else {
            self.add_atom(writer.atom(rest)?);
        }
        Ok(())
    }

    fn is_at_decimal_comma(&self, rest: &Cursor) -> bool {
        self.last_atom.starts_with(|c: char| c.is_ascii_digit())
            && matches!(rest.0, [Node::Group(comma), Node::Char('0'..='9'), ..] if *comma == [Node::Char(',')])
    }

    fn add_atom(&mut self, latex: String) {
        self.latex += &latex;
        if !latex.trim().is_empty() {
            let whole = std::mem::take(&mut self.latex);
            *self = Row { latex: whole, last_atom: latex, ..Row::default() };
        }
    }

    fn add_script(&mut self, sign: char, script: &str) {
        let is_taken = match sign {
            '_' => self.has_subscript,
            _ => self.has_superscript && !self.ends_in_prime,
        };
        if is_taken {
            self.add_atom("{}".into());
        }
        self.has_subscript |= sign == '_';
        self.has_superscript |= sign != '_';
        self.ends_in_prime = sign == '\'';
        self.latex += &format!("{sign}{script}");
    }
}

const DECIMAL_COMMA: &str = "<mn>,</mn>";

/// Makes one number of the digits on both sides of each decimal comma.
pub fn join_decimals(mathml: &str) -> String {
    mathml.replace(&format!("</mn>{DECIMAL_COMMA}<mn>"), ",")
}

pub fn is_limits(name: &str) -> bool {
    matches!(name, "limits" | "nolimits" | "displaylimits")
}

/// A run of characters such as `⁻¹`, as a group of the plain ones.
fn typed_script(rest: &mut Cursor, forms: &str) -> Option<String> {
    let plain = |node: &Node| match node {
        Node::Char(c) if !c.is_ascii() => PLAIN.chars().nth(forms.chars().position(|it| it == *c)?),
        _ => None,
    };
    let script: String = rest.0.iter().map_while(plain).collect();
    rest.take(script.len());
    (!script.is_empty()).then(|| format!("{{{script}}}"))
}

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    Ok(Some(match name {
        "prescript" => {
            let (above, below) = (writer.small_operand(rest)?, writer.small_operand(rest)?);
            let base = writer.operand(rest)?;
            if writer.makes_mathml() {
                format!("\\prescript {above}{below}{base}")
            } else {
                format!("{{}}^{above}_{below}{base}")
            }
        }
        "indices" => {
            let is_stacked = rest.eat('*');
            writer.list(&indices(rest.argument(), is_stacked))?
        }
        "tensor" => {
            let is_stacked = rest.eat('*');
            let before = indices(rest.option().unwrap_or_default(), is_stacked);
            let (base, after) = (rest.argument(), indices(rest.argument(), is_stacked));
            let template = if before.is_empty() { "{#2}#3" } else { "{}#1{#2}#3" };
            writer.template(template, &[&before, base, &after])?
        }
        "nuclide" => {
            let [mass, number] = [(); 2].map(|()| rest.option().unwrap_or_default());
            writer.template(r"\prescript{#1}{#2}{\mathrm{#3}}", &[mass, number, rest.argument()])?
        }
        _ => return Ok(None),
    }))
}

/// A tensor's indices, each in a column of its own, or else all in one superscript and one subscript.
fn indices(nodes: &[Node], is_stacked: bool) -> Vec<Node> {
    let mut scripts: Vec<(&Node, Vec<Node>)> = Vec::new();
    let mut rest = Cursor(nodes);
    while let Some(sign) = rest.next() {
        match sign {
            Node::Space | Node::Char('*') => continue,
            Node::Char('^' | '_') => {}
            _ => return nodes.to_vec(),
        }
        match scripts.iter_mut().find(|(earlier, _)| is_stacked && *earlier == sign) {
            Some((_, script)) => script.extend_from_slice(rest.argument()),
            None => scripts.push((sign, rest.argument().to_vec())),
        }
    }
    let mut written = Vec::new();
    for (sign, script) in scripts {
        if !is_stacked && !written.is_empty() {
            written.push(Node::Group(Vec::new()));
        }
        written.extend([sign.clone(), Node::Group(script)]);
    }
    written
}
