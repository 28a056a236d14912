//! mhchem's formulas and equations, such as `2H2 + O2 -> 2H2O`.
//!
//! What a sign means depends on what stands before it. At the start of a word, digits are an amount
//! and `+` is an operator. After an element they are an index and a charge.

use castex_core::pattern;

use super::options::Options;
use super::{Written, quantities, tokens};

/// Longer arrows come before those that they start with.
const ARROWS: [(&str, &str); 7] = [
    ("<-->", r"\mathrel{\genfrac{}{}{0pt}{1}{\longrightarrow}{\longleftarrow}}"),
    ("<=>>", r"\mathrel{\genfrac{}{}{0pt}{1}{-\!\!\rightharpoonup}{\leftharpoondown}}"),
    ("<<=>", r"\mathrel{\genfrac{}{}{0pt}{1}{\rightharpoonup}{\leftharpoondown\!\!-}}"),
    ("<=>", r"\rightleftharpoons "),
    ("<->", r"\longleftrightarrow "),
    ("->", r"\longrightarrow "),
    ("<-", r"\longleftarrow "),
];

const BONDS: [(&str, &str); 12] = [
    ("-", "{-}"),
    ("1", "{-}"),
    ("=", "{=}"),
    ("2", "{=}"),
    ("#", r"{\equiv}"),
    ("3", r"{\equiv}"),
    ("~", r"\text{-\,-\,-}"),
    ("~-", r"{\overset{\text{-\,-\,-}}{-}}"),
    ("...", r"{\cdots}"),
    ("....", r"{\cdot}{\cdot}{\cdot}{\cdot}"),
    ("->", r"{\rightarrow}"),
    ("<-", r"{\leftarrow}"),
];

/// What was read last.
#[derive(Clone, Copy, Default, PartialEq)]
enum After {
    /// Nothing, or an operator or an arrow, which has space of its own.
    #[default]
    Operator,
    Amount,
    /// A blank between two words.
    Blank,
    /// An opening bracket, a bond or punctuation.
    Joint,
    /// An element or a closing bracket, which can take an index.
    Element,
    /// A Greek letter or a small word, after which `-` is a hyphen.
    Prefix,
    Script,
}

#[derive(Default)]
struct Writer {
    latex: String,
    after: After,
}

pub fn equation(text: &str) -> Written {
    // TeX doubles each `#` when it makes text of tokens.
    let text = text.replace("##", "#");
    let mut rest = text.trim();
    let mut writer = Writer::default();
    while !rest.is_empty() {
        let is_word_start = matches!(writer.after, After::Operator | After::Blank);
        if !(writer.arrow(&mut rest)? || is_word_start && writer.word_start(&mut rest)) {
            writer.piece(&mut rest)?;
        }
    }
    Ok(writer.latex)
}

fn ends_word(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(char::is_whitespace)
}

/// Takes what `pattern` matches at the start of `rest`.
fn take<'a>(rest: &mut &'a str, pattern: &regex::Regex) -> Option<&'a str> {
    let (taken, after) = rest.split_at(pattern.find(rest)?.end());
    *rest = after;
    Some(taken)
}

impl Writer {
    fn add(&mut self, latex: &str, after: After) {
        self.latex += match (self.after, after) {
            (_, After::Operator) => "",
            (After::Blank, _) => "\\ ",
            (After::Amount, _) => "\\,",
            _ => "",
        };
        self.latex += latex;
        self.after = after;
    }

    fn arrow(&mut self, rest: &mut &str) -> Result<bool, String> {
        let Some((name, sign)) = ARROWS.iter().find(|arrow| rest.starts_with(arrow.0)) else {
            return Ok(false);
        };
        *rest = &rest[name.len()..];
        // The letter says that the labels are text, a formula or chemistry.
        let mode = take(rest, pattern!(r"^[TMC]\[")).map(|opening| &opening[..1]);
        let mut labels = Vec::new();
        while labels.len() < 2
            && (labels.is_empty() && mode.is_some() || take(rest, pattern!(r"^\[")).is_some())
        {
            let label = bracketed(rest).ok_or("an arrow's label has no ]")?;
            labels.push(match mode {
                Some("T") => format!("\\text{{{label}}}"),
                Some("M") => label.into(),
                _ if label.contains("->[") || label.contains("<-[") || label.contains(">[") => {
                    return Err("an arrow's label has labels of its own".into());
                }
                _ => equation(label)?,
            });
        }
        let long = if *name == "->" { "\\xrightarrow" } else { "\\xleftarrow" };
        let latex = match (&labels[..], matches!(*name, "->" | "<-")) {
            ([], _) => sign.to_string(),
            ([above], true) => format!("{long}{{{above}}}"),
            ([above, below, ..], true) => format!("{long}[{{{below}}}]{{{above}}}"),
            ([above], false) => format!("\\overset{{{above}}}{{{sign}}}"),
            ([above, below, ..], false) => {
                format!("\\underset{{{below}}}{{\\overset{{{above}}}{{{sign}}}}}")
            }
        };
        self.add(&latex, After::Operator);
        Ok(true)
    }

    /// Reads what has a meaning only at the start of a word: an operator, a gas's arrow or an amount.
    fn word_start(&mut self, rest: &mut &str) -> bool {
        if let Some(sign) = take(rest, pattern!(r"^(\+|[-=<>](\s|$))")) {
            self.add(sign.trim(), After::Operator);
        } else if let Some(sign) = take(rest, pattern!(r"^([v^]|\([v^]\))(\s|$)")) {
            self.after = After::Joint;
            self.add(
                if sign.contains('v') { "\\,{\\downarrow}" } else { "\\,{\\uparrow}" },
                After::Blank,
            );
        } else if let Some(found) = pattern!(r"^([0-9]+)/([0-9]+)").captures(rest) {
            self.add(&format!("\\tfrac{{{}}}{{{}}}", &found[1], &found[2]), After::Amount);
            *rest = &rest[found[0].len()..];
        } else {
            let mut ahead = *rest;
            let amount =
                pattern!(r"^([0-9]*[a-z] |[0-9]+([.,][0-9]+)?|\([0-9]+/[0-9]+\)|\$[^$]*\$ )");
            let Some(amount) = take(&mut ahead, amount) else { return false };
            // The number in a name such as 2-propanol is no amount, nor is a particle such as `e`.
            let has_formula = pattern!(r"^\s*[A-Za-z(\[^\\$]").is_match(ahead);
            if !has_formula && amount.ends_with(' ') {
                return false;
            }
            let latex = amount.trim().trim_matches('$');
            let latex =
                if amount.starts_with('$') { latex.into() } else { latex.replace(',', "{,}") };
            self.add(&latex, if has_formula { After::Amount } else { After::Prefix });
            *rest = ahead;
        }
        true
    }

    fn piece(&mut self, rest: &mut &str) -> Result<(), String> {
        let has_base = matches!(self.after, After::Element | After::Prefix | After::Script);
        if let Some(letters) = take(rest, pattern!("^[A-Za-z]+")) {
            let is_prefix = letters.len() > 1 && letters.chars().all(|c| c.is_ascii_lowercase());
            self.add(
                &format!("\\mathrm{{{letters}}}"),
                if is_prefix { After::Prefix } else { After::Element },
            );
        } else if let Some(digits) = take(rest, pattern!("^[0-9]+")) {
            if has_base { self.script('_', digits) } else { self.add(digits, After::Prefix) }
        } else if !has_base && rest.starts_with(['^', '_']) {
            self.isotope(rest);
        } else if let Some(piece) = tokens::next(rest) {
            self.sign(piece, has_base, rest)?;
        }
        Ok(())
    }

    fn sign(&mut self, piece: &str, has_base: bool, rest: &mut &str) -> Result<(), String> {
        let ends_formula =
            ends_word(rest) || pattern!(r"^([-+)\]_^,;/}]|\\[\\}]|\([a-z]+\))").is_match(rest);
        match piece {
            _ if piece.trim().is_empty() => {
                if !matches!(self.after, After::Operator | After::Amount) {
                    self.after = After::Blank;
                }
            }
            "^" => self.script('^', &script(rest, true)),
            "_" => self.script('_', &script(rest, false)),
            "+" if has_base => self.script('^', "+"),
            "-" if has_base && ends_formula => self.script('^', "-"),
            "-" if self.after == After::Prefix => self.add("\\text{-}", After::Joint),
            "-" | "=" | "#" => self.add(bond(piece)?, After::Joint),
            "\\bond" => self.add(bond(tokens::argument(rest))?, After::Joint),
            "*" | "·" => self.add("\\cdot ", After::Operator),
            "." if has_base && !ends_word(rest) => self.add("\\cdot ", After::Operator),
            "(" | "[" | "\\{" | "/" | "." => self.add(piece, After::Joint),
            "," | ";" | ":" => self.add(&format!("{{{piece}}}"), After::Joint),
            "&" | "\\\\" => self.add(piece, After::Operator),
            "$" => {
                let formula = tokens::until(rest, "$").ok_or("a $ is never closed")?;
                self.add(&format!("{{{formula}}}"), After::Prefix);
            }
            "{}" => self.add("{}", After::Element),
            _ if piece.starts_with('{') => self.add(&format!("\\text{piece}"), After::Element),
            _ if pattern!(r"^\\(pm|approx|equiv|cdot|times|[a-zA-Z]*arrow|q?quad|[,;:! ])$")
                .is_match(piece) =>
            {
                self.add(&tokens::spelled(piece), After::Operator);
            }
            _ if piece.starts_with('\\') => {
                let option = take(rest, pattern!(r"^\[[A-Za-z]+\]\{")).map(|opening| {
                    let content = tokens::until(rest, "}").unwrap_or_default();
                    format!("{opening}{content}}}")
                });
                let latex =
                    tokens::spelled(piece) + &option.unwrap_or_default() + tokens::groups(rest);
                self.add(&latex, After::Prefix);
            }
            _ => self.add(piece, After::Element),
        }
        Ok(())
    }

    /// As in mhchem, a charge stands after an index and not above it.
    fn script(&mut self, side: char, content: &str) {
        let base = if self.after == After::Script { "{}" } else { "" };
        self.add(&format!("{base}{side}{{{content}}}"), After::Script);
    }

    /// The numbers before an element, which are set flush right.
    fn isotope(&mut self, rest: &mut &str) {
        let (mut mass, mut number) = (String::new(), String::new());
        while let Some(side) = take(rest, pattern!("^[_^]")) {
            *(if side == "^" { &mut mass } else { &mut number }) += &script(rest, side == "^");
        }
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
        if is_number(&mass) && is_number(&number) && mass.len() > number.len() {
            number = format!("\\phantom{{{}}}{number}", "0".repeat(mass.len() - number.len()));
        }
        let scripts = [('^', mass), ('_', number)].into_iter().filter(|it| !it.1.is_empty());
        let scripts: String = scripts.map(|(side, script)| format!("{side}{{{script}}}")).collect();
        self.add(&format!("{{}}{scripts}"), After::Joint);
    }
}

/// Takes the text up to the `]` that closes a bracket which is already open.
fn bracketed<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let (start, mut depth) = (*rest, 1);
    while depth > 0 {
        match tokens::next(rest)? {
            "[" => depth += 1,
            "]" => depth -= 1,
            _ => {}
        }
    }
    Some(&start[..start.len() - rest.len() - 1])
}

fn bond(name: &str) -> Result<&'static str, String> {
    let found = BONDS.iter().find(|bond| bond.0 == name.trim());
    found.map(|bond| bond.1).ok_or_else(|| format!("the bond {name} cannot be set as a formula"))
}

/// Reads what follows `^` or `_`. A single small letter is a variable, and other letters are upright.
fn script(rest: &mut &str, is_raised: bool) -> String {
    let bare = if is_raised {
        pattern!(r"^(-?[0-9]+[-+]?|[IVX]+[-+]?|[a-z.][-+])")
    } else {
        pattern!("^-?[0-9]+")
    };
    let mut text = match take(rest, pattern!(r"^\$[^$]*\$")).or_else(|| take(rest, bare)) {
        Some(text) => text,
        None => tokens::argument(rest),
    };
    let mut latex = String::new();
    while !text.is_empty() {
        if let Some(letters) = take(&mut text, pattern!("^([A-Za-z]{2,}|[A-Z])")) {
            latex += &format!("\\mathrm{{{letters}}}");
        } else if let Some(state) = take(&mut text, pattern!(r"^\([a-z]\)")) {
            latex += &format!("\\mathrm{{{state}}}");
        } else if let Some(number) = take(&mut text, pattern!(r"^([0-9]+\.[0-9]+|\$[^$]*\$)")) {
            latex += number.trim_matches('$');
        } else {
            latex += &match tokens::next(&mut text).unwrap_or_default() {
                "." if is_raised => "\\bullet ".into(),
                command if command.starts_with('\\') => {
                    tokens::spelled(command) + tokens::groups(&mut text)
                }
                other => other.into(),
            };
        }
    }
    latex
}

/// `\pu{1.2e3 kJ mol-1}`: a number, and units whose powers need no `^`.
pub fn physical_quantity(text: &str) -> Written {
    let mut rest = text;
    let number = take(&mut rest, pattern!(r"^[-+]?[0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?"))
        .unwrap_or_default();
    let product = if number.contains('E') { "\\times" } else { "\\cdot" };
    let marker = if number.contains(',') { "{,}" } else { "." };
    let options =
        Options::read(&format!("exponent-product={product},output-decimal-marker={marker}"));
    let unit = |text: &str| {
        let text = pattern!(r"([A-Za-z])\^?(-?[0-9]+)").replace_all(text.trim(), "$1^{$2}");
        let text = pattern!(r"\s*[*.]\s*").replace_all(&text, "{\\cdot}");
        format!("\\mathrm{{{}}}", super::units::literal(&text.replace(' ', "~"), &options))
    };
    let units = match rest.split_once("//") {
        Some((above, below)) => format!("\\frac{{{}}}{{{}}}", unit(above), unit(below)),
        None if rest.trim().is_empty() => String::new(),
        None => unit(rest),
    };
    let gap = if number.is_empty() || units.is_empty() { "" } else { "\\," };
    Ok(quantities::quantity(&options, number, "")? + gap + &units)
}
