//! siunitx's units, written with commands (`\kilo\metre\per\hour`) or literally (`km/h`).
//!
//! A unit that is only commands becomes a list of factors, which `per-mode` arranges. Anything else is
//! printed in the author's order. The stand-in hands over an author's own units and prefixes as
//! `\declaredunit{definition}` and `\declaredprefix{symbol}`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::options::Options;
use super::tokens;

/// The commands that are neither units nor prefixes.
const MODIFIERS: [&str; 10] =
    ["per", "square", "cubic", "raiseto", "squared", "cubed", "tothe", "of", "cancel", "highlight"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Prefix,
    Unit,
}

static TABLE: LazyLock<BTreeMap<&str, (Kind, &str)>> = LazyLock::new(|| {
    let mut table = BTreeMap::new();
    let mut kind = Kind::Prefix;
    let lines = include_str!("units.txt").lines().filter(|line| !line.starts_with('%'));
    for word in lines.flat_map(str::split_ascii_whitespace) {
        match word.split_once('=') {
            Some((name, definition)) => _ = table.insert(name, (kind, definition)),
            None => kind = if word == "[prefixes]" { Kind::Prefix } else { Kind::Unit },
        }
    }
    table
});

pub fn names() -> Vec<&'static str> {
    TABLE.keys().copied().chain(MODIFIERS).collect()
}

#[derive(Default)]
pub struct Unit {
    pub latex: String,
    /// Whether it follows a number with no space, as the degree of an angle does.
    pub is_attached: bool,
    /// What is left of `1/s` after a number, which takes the place of the one.
    pub after_number: Option<String>,
}

#[derive(Clone, Default)]
struct Factor {
    /// The prefix and the unit.
    symbol: String,
    power: String,
    qualifier: String,
    is_inverse: bool,
    /// `\cancel`, or the switch to a colour.
    decoration: String,
}

/// Collects factors. `next` has what has been said about the unit that is still to come.
#[derive(Default)]
struct Reader {
    factors: Vec<Factor>,
    next: Factor,
    per_is_sticky: bool,
}

/// The kind and definition of `piece`, if it is a unit or a prefix. It may take an argument from `rest`.
fn definition<'a>(piece: &str, rest: &mut &'a str) -> Option<(Kind, &'a str)> {
    match piece.strip_prefix('\\')? {
        "declaredunit" => Some((Kind::Unit, tokens::argument(rest))),
        "declaredprefix" => Some((Kind::Prefix, tokens::argument(rest))),
        name => TABLE.get(name).copied(),
    }
}

/// Whether `text` has only the commands of units, with their arguments.
fn is_symbolic(mut text: &str) -> bool {
    let mut has_unit = false;
    while let Some(piece) = tokens::next(&mut text) {
        match piece.strip_prefix('\\') {
            _ if piece == " " => {}
            Some("raiseto" | "tothe" | "of" | "highlight") => _ = tokens::argument(&mut text),
            Some(name) if MODIFIERS.contains(&name) => {}
            _ if definition(piece, &mut text).is_some() => has_unit = true,
            _ => return false,
        }
    }
    has_unit
}

impl Reader {
    fn read(&mut self, mut text: &str, options: &Options) -> Result<(), String> {
        while let Some(piece) = tokens::next(&mut text) {
            match definition(piece, &mut text) {
                Some((Kind::Prefix, symbol)) => self.next.symbol += &literal(symbol, options),
                Some((Kind::Unit, parts)) if is_symbolic(parts) => self.read(parts, options)?,
                Some((Kind::Unit, symbol)) => {
                    self.next.symbol += &literal(symbol, options);
                    let is_inverse = self.next.is_inverse && self.per_is_sticky;
                    let next = Factor { is_inverse, ..Factor::default() };
                    self.factors.push(std::mem::replace(&mut self.next, next));
                }
                None => self.modify(piece, &mut text)?,
            }
        }
        Ok(())
    }

    fn modify(&mut self, piece: &str, text: &mut &str) -> Result<(), String> {
        let last = self.factors.last_mut().ok_or_else(|| format!("{piece} follows no unit"));
        match piece {
            "\\per" => self.next.is_inverse = true,
            "\\square" => self.next.power = "2".into(),
            "\\cubic" => self.next.power = "3".into(),
            "\\raiseto" => self.next.power = tokens::argument(text).trim().into(),
            "\\squared" => last?.power = "2".into(),
            "\\cubed" => last?.power = "3".into(),
            "\\tothe" => last?.power = tokens::argument(text).trim().into(),
            "\\of" => last?.qualifier = tokens::argument(text).into(),
            "\\cancel" => self.next.decoration += "\\cancel",
            "\\highlight" => {
                self.next
                    .decoration
                    .insert_str(0, &format!("\\color{{{}}}", tokens::argument(text)));
            }
            _ => {}
        }
        Ok(())
    }
}

impl Factor {
    /// With `is_below`, it stands after a slash or under a bar, so its power has the other sign.
    fn write(&self, is_below: bool) -> String {
        let size = if self.power.is_empty() { "1" } else { self.power.trim_start_matches('-') };
        let sign = if self.is_negative() && !is_below { "-" } else { "" };
        let mut latex = format!("\\mathrm{{{}}}", self.symbol);
        if !self.qualifier.is_empty() {
            latex += &format!("_{{\\mathrm{{{}}}}}", self.qualifier);
        }
        if (sign, size) != ("", "1") {
            latex += &format!("^{{{sign}{size}}}");
        }
        if self.decoration.is_empty() {
            latex
        } else {
            format!("{{{}{{{latex}}}}}", self.decoration)
        }
    }

    fn is_negative(&self) -> bool {
        self.is_inverse != self.power.starts_with('-')
    }
}

pub fn write(options: &Options, text: &str) -> Result<Unit, String> {
    if text.is_empty() {
        return Ok(Unit::default());
    }
    if !is_symbolic(text) {
        let latex = format!("\\mathrm{{{}}}", literal(text, options));
        return Ok(Unit { latex, is_attached: text == "°", after_number: None });
    }
    let mut reader =
        Reader { per_is_sticky: options.is_on("sticky-per", false), ..Reader::default() };
    reader.read(text, options)?;
    // A prefix may stand alone.
    reader.factors.extend(Some(reader.next).filter(|next| !next.symbol.is_empty()));
    let is_attached = ["\\degree", "\\arcminute", "\\arcsecond"].contains(&text);
    Ok(Unit { is_attached, ..arrange(&reader.factors, options) })
}

fn arrange(factors: &[Factor], options: &Options) -> Unit {
    let product = options.sign("inter-unit-product", "\\,");
    let joined = |factors: &[Factor], is_below, sign: &str| {
        factors.iter().map(|factor| factor.write(is_below)).collect::<Vec<_>>().join(sign)
    };
    let (below, above): (Vec<_>, Vec<_>) = factors.iter().cloned().partition(Factor::is_negative);
    let numerator = if above.is_empty() { "1".into() } else { joined(&above, false, &product) };
    let denominator = joined(&below, true, &product);
    let slash = options.sign("per-symbol", "/");
    let with_slash = |rest: String| Unit {
        latex: format!("{numerator}{slash}{rest}"),
        after_number: above.is_empty().then(|| format!("{slash}{rest}")),
        is_attached: false,
    };
    let is_bracketed = below.len() > 1 && options.is_on("bracket-unit-denominator", true);
    let slashed =
        with_slash(if is_bracketed { format!("({denominator})") } else { denominator.clone() });
    let fraction = options.sign("fraction-command", "\\frac");
    let fraction = format!("{}{{{numerator}}}{{{denominator}}}", fraction.trim_end());
    let latex = match options.text("per-mode", "power") {
        _ if below.is_empty() => numerator,
        "symbol" => return slashed,
        "single-symbol" if below.len() == 1 && !above.is_empty() => return slashed,
        "repeated-symbol" => return with_slash(joined(&below, true, &slash)),
        "fraction" => fraction,
        "symbol-or-fraction" => {
            format!("\\mathchoice{{{fraction}}}{{{0}}}{{{0}}}{{{0}}}", slashed.latex)
        }
        "power-positive-first" => joined(&[above, below].concat(), false, &product),
        _ => joined(factors, false, &product),
    };
    Unit { latex, ..Unit::default() }
}

/// A unit in the author's order, for the inside of `\mathrm`. A point or a tie is a product.
pub fn literal(mut text: &str, options: &Options) -> String {
    let mut latex = String::new();
    // The power of `\square`, which comes after the next unit.
    let mut power = None;
    while let Some(piece) = tokens::next(&mut text) {
        if let Some((kind, definition)) = definition(piece, &mut text) {
            latex += &literal(definition, options);
            latex
                .extend(power.take_if(|_| kind == Kind::Unit).map(|power| format!("^{{{power}}}")));
            continue;
        }
        match piece {
            " " | "$" => {}
            "." | "~" => latex += &options.sign("inter-unit-product", "\\,"),
            "\\per" => latex += "/",
            "\\square" => power = Some("2"),
            "\\cubic" => power = Some("3"),
            "\\raiseto" => power = Some(tokens::argument(&mut text)),
            "\\squared" | "²" => latex += "^{2}",
            "\\cubed" | "³" => latex += "^{3}",
            "\\tothe" => latex += &format!("^{{{}}}", tokens::argument(&mut text)),
            "\\of" => latex += &format!("_{{{}}}", tokens::argument(&mut text)),
            "\\highlight" => latex += "\\color",
            "°" => latex += "{}^{\\circ}",
            "µ" | "μ" => latex += "\\text{\\textmu}",
            "\u{3a9}" | "\u{2126}" => latex += "\\Omega ",
            "\u{c5}" | "\u{212b}" => latex += "\\text{\\AA}",
            "€" => latex += "\\text{\\texteuro}",
            _ if piece.starts_with("\\text") || piece == "\\mbox" => {
                latex +=
                    &(tokens::spelled(piece) + tokens::groups(&mut text)).replacen(" {", "{", 1);
            }
            _ if piece.starts_with('{')
                && !latex.ends_with('^')
                && tokens::unbraced(piece) != piece =>
            {
                latex += &format!("{{{}}}", literal(tokens::unbraced(piece), options));
            }
            _ if !piece.is_ascii() && !piece.starts_with(['{', '\\']) => {
                latex += &format!("\\text{{{piece}}}")
            }
            _ => latex += &tokens::spelled(piece),
        }
    }
    latex
}
