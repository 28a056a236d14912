//! From what authors type to what `math-core` reads.

use math_core::{LatexToMathML, MathDisplay};

use super::table;
use super::text::{self, Font};
use super::tree::{Cursor, Node, spelling};
use crate::pattern;

/// Stands for MathML made here while `math-core` sets what is around it.
const INSERT: char = '\u{F8F0}';

pub type Written = Result<String, String>;

pub struct Writer<'a> {
    /// Absent when the result stays LaTeX.
    converter: Option<&'a LatexToMathML>,
    inserts: Vec<String>,
    /// Whether what is being written is in display style, on which the spacing of fractions depends.
    pub display: bool,
}

impl<'a> Writer<'a> {
    pub fn for_mathml(converter: &'a LatexToMathML) -> Self {
        Writer { converter: Some(converter), inserts: Vec::new(), display: false }
    }

    pub fn for_amsmath() -> Self {
        Writer { converter: None, inserts: Vec::new(), display: false }
    }

    pub fn makes_mathml(&self) -> bool {
        self.converter.is_some()
    }

    pub fn formula(&mut self, nodes: &[Node], display: bool) -> Written {
        self.display = display;
        let latex = match table::of_formula(nodes, display) {
            Some(table) => table.write(self)?,
            None => self.list(nodes)?,
        };
        self.finish(&latex)
    }

    /// Turns rewritten LaTeX into the content of a `<math>` element, if MathML is wanted.
    pub fn finish(&self, latex: &str) -> Written {
        let Some(converter) = self.converter else { return Ok(latex.trim().into()) };
        let style = if self.display { MathDisplay::Block } else { MathDisplay::Inline };
        let converted = converter.convert_with_local_state(latex, style);
        let mathml = converted.map_err(|error| error.to_string())?.mathml;
        let content = mathml.split_once('>').unwrap_or_default().1.trim_end_matches("</math>");
        let opening = format!("<mtext>{INSERT}");
        let mut pieces = content.split(&opening);
        let mut whole = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            let (number, rest) = piece.split_once("</mtext>").unwrap_or_default();
            let insert = number.parse().ok().and_then(|number: usize| self.inserts.get(number));
            whole += insert.ok_or("the formula holds a private-use character")?;
            whole += rest;
        }
        if whole.contains(INSERT) {
            return Err("a box or a table stands where only letters can".into());
        }
        Ok(whole)
    }

    /// LaTeX that stands for one MathML element.
    pub fn insert(&mut self, mathml: String) -> String {
        self.inserts.push(mathml);
        format!("{{\\text{{{INSERT}{}}}}}", self.inserts.len() - 1)
    }

    pub fn list(&mut self, nodes: &[Node]) -> Written {
        let mut latex = String::new();
        let mut rest = Cursor(nodes);
        while let Some(node) = rest.next() {
            latex += &match node {
                Node::Space => " ".into(),
                Node::Group(inner) => self.group(inner)?,
                Node::Command(name) => self.command(name, &mut rest)?,
                Node::Char(c) => character(*c),
            };
        }
        Ok(latex)
    }

    fn group(&mut self, nodes: &[Node]) -> Written {
        let mut rest = Cursor(nodes);
        let infix = |node: &Node| matches!(node.command(), Some("over" | "choose"));
        let above = rest.until(infix);
        match rest.next().and_then(Node::command) {
            Some("over") => Ok(format!("{{\\frac{}{}}}", self.group(above)?, self.group(rest.0)?)),
            Some("choose") => {
                Ok(format!("{{\\binom{}{}}}", self.group(above)?, self.group(rest.0)?))
            }
            _ => Ok(format!("{{{}}}", self.list(nodes)?)),
        }
    }

    fn command(&mut self, name: &str, rest: &mut Cursor) -> Written {
        if let Some(alphabet) = alphabet(name) {
            let ends = |node: &Node| node.command().is_some_and(ends_alphabet);
            return Ok(format!("\\{alphabet}{}", self.group(rest.until(ends))?));
        }
        if let Some(font) = text::box_font(name, Font::default(), rest) {
            return text::write(self, rest.argument(), font);
        }
        if let Some(count) = layout_arguments(name) {
            rest.eat('*');
            rest.option();
            (0..count).for_each(|_| _ = rest.argument());
            return Ok(String::new());
        }
        match name {
            "begin" => table::environment(rest)?.write(self),
            "\\" | "cr" => Ok(rest.option().map(|_| String::new()).unwrap_or_default()),
            "ensuremath" | "lowercase" => self.list(rest.argument()),
            _ if is_sizer(name) && rest.eat('<') => Ok(format!("\\{name}\\langle ")),
            _ if is_sizer(name) && rest.eat('>') => Ok(format!("\\{name}\\rangle ")),
            "left" if self.makes_mathml() => self.fenced(rest),
            "widehat" if matches!({ *rest }.argument(), [_]) => Ok("\\hat ".into()),
            "not" => self.negation(rest),
            "operatorname" => self.operator(rest),
            "mathop" => self.large_operator(rest),
            "hspace" | "mspace" => {
                rest.eat('*');
                Ok(self.space(&spelling(rest.argument())))
            }
            "hskip" | "kern" | "mskip" | "mkern" => Ok(self.space(&rest.length())),
            "raise" | "lower" | "vskip" => Ok(rest.length()).map(|_| String::new()),
            "mathchoice" => self.group([(); 4].map(|()| rest.argument())[1]),
            "buildrel" | "root" => self.plain_tex_pair(name, rest),
            "color" => Ok(self.colour(rest).map(|it| format!("\\color{it}")).unwrap_or_default()),
            "textcolor" => {
                let colour = self.colour(rest).map(|it| format!("\\color{it}"));
                Ok(format!("{{{}{}}}", colour.unwrap_or_default(), self.list(rest.argument())?))
            }
            "href" => self.link(rest),
            "boxed" | "fbox" | "framebox" | "smash" | "mathrlap" | "mathllap" | "mathclap"
            | "rlap" | "llap" => self.enclosure(name, rest),
            "cfrac" => Ok(rest.option()).map(|_| "\\cfrac ".into()),
            "verb" => text::verbatim(self, rest),
            _ => self.symbol(name, rest),
        }
    }

    fn symbol(&mut self, name: &str, rest: &mut Cursor) -> Written {
        if let Some(letter) = text::accent(name, rest) {
            return Ok(letter);
        }
        match text::text_symbol(name)
            .filter(|_| name.starts_with("text") || !self.is_known(&format!("\\{name} ")))
        {
            Some(symbol) => Ok(text::run(self, symbol, Font::default())),
            None if name.starts_with(char::is_alphabetic) => Ok(format!("\\{name} ")),
            // `math-core` would read a star as part of the command's name.
            None if rest.0.first() == Some(&Node::Char('*')) => Ok(format!("\\{name} ")),
            None => Ok(format!("\\{name}")),
        }
    }

    /// Chromium pads a bracket that can stretch, so brackets around low content are made plain.
    fn fenced(&mut self, rest: &mut Cursor) -> Written {
        let mut ahead = *rest;
        let (open, content) = (ahead.argument(), ahead.until(|_| false));
        let is_closed = ahead.next().and_then(Node::command) == Some("right");
        let close = ahead.argument();
        let is_plain =
            |sign: &[Node]| ["(", ")", "[", "]", "\\{", "\\}"].contains(&spelling(sign).as_str());
        let tall = pattern!(
            r"frac|binom|over|under|choose|atop|begin|sqrt|int|sum|prod|[bB]ig|lim|middle|style|stack|phantom|strut|box|\^\{[^}]*[_^]"
        );
        if !(is_closed && is_plain(open) && is_plain(close)) || tall.is_match(&spelling(content)) {
            return Ok("\\left ".into());
        }
        *rest = ahead;
        Ok(format!(
            "\\mathopen{}{}\\mathclose{}",
            spelling(open),
            self.list(content)?,
            spelling(close)
        ))
    }

    /// Whether `math-core` reads `latex`. Pandoc is given the benefit of the doubt.
    fn is_known(&self, latex: &str) -> bool {
        self.finish(latex).is_ok()
    }

    /// `math-core` negates only relations, and authors strike out anything.
    fn negation(&mut self, rest: &mut Cursor) -> Written {
        rest.until(|node| *node != Node::Space && node.command() != Some("!"));
        let negated = self.list(rest.argument())?;
        Ok(match negated.trim() {
            "\\exists" => "\\nexists ".into(),
            "|" => "\\nmid ".into(),
            _ if self.is_known(&format!("\\not {negated}")) => format!("\\not {negated}"),
            _ => format!("\\cancel{{{negated}}}"),
        })
    }

    fn operator(&mut self, rest: &mut Cursor) -> Written {
        let star = if rest.eat('*') { "*" } else { "" };
        let nodes = rest.argument();
        match text::letters(nodes) {
            Some(name) => Ok(format!("\\operatorname{star}{{{name}}}")),
            None => Ok(format!("\\mathop{{\\mathrm{}}}", self.group(nodes)?)),
        }
    }

    /// `\mathop{\rm Ker}` is the old way to write `\operatorname*{Ker}`.
    fn large_operator(&mut self, rest: &mut Cursor) -> Written {
        let nodes = rest.argument();
        match nodes {
            [] => return Ok("\\,\\,".into()),
            [Node::Command(name)]
                if self.makes_mathml() && self.is_known(&format!("\\{name}\\limits")) =>
            {
                return Ok(format!("\\{name} "));
            }
            _ => {}
        }
        let is_word = nodes.iter().any(|node| !matches!(node, Node::Char(_)));
        rest.skip_spaces();
        let limits = rest.0.first().and_then(Node::command).filter(|it| it.ends_with("limits"));
        rest.take(limits.is_some().into());
        if let Some(name) = text::letters(nodes).filter(|_| is_word) {
            let star = if limits == Some("nolimits") { "" } else { "*" };
            return Ok(format!("\\operatorname{star}{{{name}}}"));
        }
        let mut operator = self.group(nodes)?;
        while limits != Some("nolimits")
            && let Some(Node::Char(side @ ('_' | '^'))) = rest.0.first()
            && let Some(Node::Group(_) | Node::Char(_)) = rest.0.get(1)
        {
            rest.next();
            let stack = if *side == '_' { "underset" } else { "overset" };
            operator = format!("{{\\{stack}{}{operator}}}", self.group(rest.argument())?);
        }
        Ok(operator)
    }

    /// `\buildrel a \over =` and `\root 3 \of x`.
    fn plain_tex_pair(&mut self, name: &str, rest: &mut Cursor) -> Written {
        let first = self.group(rest.until(|node| matches!(node.command(), Some("over" | "of"))))?;
        rest.next();
        let second = self.group(rest.argument())?;
        Ok(match name {
            "root" => format!("\\sqrt[{first}]{second}"),
            _ => format!("\\stackrel{first}{second}"),
        })
    }

    /// Lengths become ems, so that they follow the size of the text.
    fn space(&mut self, length: &str) -> String {
        let Some(ems) = ems(length) else { return "\\quad ".into() };
        format!("\\hspace{{{ems:.3}em}}")
    }

    /// The arguments of `\color`, or nothing where the output has no colours.
    fn colour(&mut self, rest: &mut Cursor) -> Option<String> {
        let model = rest.option().map(|model| format!("[{}]", spelling(model)));
        let value = spelling(rest.argument());
        let name = value.split('!').next().unwrap_or_default();
        self.makes_mathml().then(|| format!("{}{{{name}}}", model.unwrap_or_default()))
    }

    fn link(&mut self, rest: &mut Cursor) -> Written {
        let address = spelling(rest.argument()).replace('\\', "");
        let label = rest.argument();
        let is_safe = ["#", "http://", "https://"].iter().any(|start| address.starts_with(start));
        match text::plain(label).filter(|_| is_safe && self.makes_mathml()) {
            Some(label) => {
                let (address, label) = (crate::html::escape(&address), crate::html::escape(&label));
                Ok(self.insert(format!("<mtext><a href=\"{address}\">{label}</a></mtext>")))
            }
            None => self.group(label),
        }
    }

    fn enclosure(&mut self, name: &str, rest: &mut Cursor) -> Written {
        while rest.option().is_some() {}
        let content = match name {
            "fbox" | "framebox" | "rlap" | "llap" => {
                text::write(self, rest.argument(), Font::default())?
            }
            _ => self.group(rest.argument())?,
        };
        let is_framed = name.contains("box");
        if !self.makes_mathml() {
            return Ok(if is_framed { format!("\\boxed{{{content}}}") } else { content });
        }
        let content = self.finish(&content)?;
        Ok(self.insert(match name {
            _ if is_framed => format!("<mrow class=\"castex-boxed\">{content}</mrow>"),
            "smash" => format!("<mpadded height=\"0\" depth=\"0\">{content}</mpadded>"),
            "rlap" | "mathrlap" => format!("<mpadded width=\"0\">{content}</mpadded>"),
            _ => format!("<mrow>{content}</mrow>"),
        }))
    }
}

fn is_sizer(name: &str) -> bool {
    pattern!("^(left|right|[bB]igg?[lr]?)$").is_match(name)
}

fn character(c: char) -> String {
    match c {
        '²' => "^2".into(),
        '³' => "^3".into(),
        '°' => "{}^\\circ ".into(),
        '"' => "''".into(),
        '\u{a0}' => "~".into(),
        _ => c.into(),
    }
}

/// The command that does the work of an old font switch such as `\bf`.
fn alphabet(switch: &str) -> Option<&'static str> {
    Some(match switch {
        "bf" | "bfseries" => "mathbf",
        "rm" | "rmfamily" | "upshape" | "sc" => "mathrm",
        "tt" | "ttfamily" => "mathtt",
        "it" | "itshape" | "em" | "sl" | "mit" => "mathit",
        "sf" | "sffamily" => "mathsf",
        "cal" => "mathcal",
        _ => return None,
    })
}

fn ends_alphabet(name: &str) -> bool {
    alphabet(name).is_some() || matches!(name, "over" | "atop" | "choose" | "middle")
}

/// The number of arguments of a command that only adjusts the printed page.
pub fn layout_arguments(name: &str) -> Option<usize> {
    match name {
        "tiny" | "scriptsize" | "footnotesize" | "small" | "normalsize" | "large" | "Large"
        | "LARGE" | "huge" | "Huge" => Some(0),
        "label" | "vspace" | "noalign" | "index" | "leftroot" | "uproot" | "cellcolor"
        | "rowcolor" | "tag" => Some(1),
        "rule" | "setlength" => Some(2),
        _ => None,
    }
}

/// A TeX length in ems of a ten-point font.
pub fn ems(length: &str) -> Option<f64> {
    let length =
        length.split("plus").next()?.replace(',', ".").replace(' ', "").replace("true", "");
    let (number, unit) = length.split_at(length.find(|c: char| c.is_alphabetic())?);
    let scale = match unit {
        "em" => 1.0,
        "ex" => 0.43,
        "mu" => 1.0 / 18.0,
        "pt" | "bp" | "px" => 0.1,
        "pc" => 1.2,
        "mm" => 0.2845,
        "cm" => 2.845,
        "in" => 7.227,
        _ => return None,
    };
    Some(number.parse::<f64>().ok()? * scale)
}
