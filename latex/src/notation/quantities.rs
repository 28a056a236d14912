//! Numbers with their units: alone, in lists, ranges and products, and as angles.

use castex_core::pattern;

use super::number::Number;
use super::options::Options;
use super::units::{self, Unit};
use super::{Written, tokens};

/// The words of lists and ranges, by how babel's name of the language begins.
const WORDS: [(&[&str], &str, &str); 6] = [
    (&["german", "ngerman", "austrian", "naustrian", "swissgerman", "nswissgerman"], "und", "bis"),
    (&["french", "francais", "acadian"], "et", "\\`a"),
    (&["spanish"], "y", "a"),
    (&["catalan"], "i", "a"),
    (&["portug", "brazil"], "e", "a"),
    (&["polish"], "i", "do"),
];

/// What numprint does where siunitx does otherwise.
const NUMPRINT: &str =
    "group-together,print-zero-exponent,retain-explicit-plus,retain-negative-zero";

/// "and" and "to" in the document's language.
fn words(options: &Options) -> (&'static str, &'static str) {
    let language = options.text("language", "");
    let found = WORDS.iter().find(|it| it.0.iter().any(|name| language.starts_with(name)));
    found.map_or(("and", "to"), |it| (it.1, it.2))
}

fn phrase(options: &Options, key: &str, default: &str) -> String {
    format!("\\text{{{}}}", options.text(key, default))
}

fn with_unit(options: &Options, number: &str, unit: &Unit) -> String {
    match &unit.after_number {
        _ if number.is_empty() || unit.latex.is_empty() || unit.is_attached => {
            format!("{number}{}", unit.latex)
        }
        Some(rest) => format!("{number}{rest}"),
        None => format!("{number}{}{}", options.sign("quantity-product", "\\,"), unit.latex),
    }
}

pub fn quantity(options: &Options, number: &str, unit: &str) -> Written {
    // In siunitx 2, any number may be a product.
    if options.is_on("parse-numbers", true) && factors(number).len() > 1 {
        return product(options, number, unit);
    }
    single(options, number, &units::write(options, unit)?)
}

fn factors(text: &str) -> Vec<&str> {
    tokens::split(text, &["x", "\\times"])
}

fn single(options: &Options, text: &str, unit: &Unit) -> Written {
    let text = text.trim();
    if text.is_empty() || !options.is_on("parse-numbers", true) {
        return Ok(with_unit(options, text, unit));
    }
    let Some(number) = Number::read(text) else {
        return Ok(with_unit(options, &compound(options, text, !unit.latex.is_empty())?, unit));
    };
    let printed = number.print(options);
    let (value, exponent) = (printed.value, printed.exponent);
    let Some(uncertainty) = printed.uncertainty else {
        return Ok(with_unit(options, &(value + &exponent), unit));
    };
    let mode = options.text("separate-uncertainty-units", "bracket");
    Ok(if mode == "repeat" && !unit.latex.is_empty() {
        let part = |digits: String| with_unit(options, &(digits + &exponent), unit);
        format!("{}\\pm {}", part(value), part(uncertainty))
    } else if !exponent.is_empty() || !unit.latex.is_empty() && mode != "single" {
        with_unit(options, &format!("({value}\\pm {uncertainty}){exponent}"), unit)
    } else {
        with_unit(options, &format!("{value}\\pm {uncertainty}"), unit)
    })
}

/// A complex number, a quotient, or a number with a symbol such as `2\pi`.
fn compound(options: &Options, text: &str, has_unit: bool) -> Written {
    let plain = |text: &str| match Number::read(text) {
        Some(_) => single(options, text, &Unit::default()),
        None if text.is_empty() => Ok(String::new()),
        None => Err(format!("{text} is not a number")),
    };
    let compact = text.replace(' ', "");
    let complex = pattern!(
        r"^(?:([-+]?[0-9.,]+)([-+])|([-+]?))(?:([0-9.,]*)[ij]|[ij]([0-9.,]+))([eEdD][-+]?[0-9]+)?$"
    );
    if let Some(found) = complex.captures(&compact) {
        let part = |index| found.get(index).map_or("", |it| it.as_str());
        let root = options.sign("output-complex-root", "\\mathrm{i}");
        let imaginary = plain(&[part(4), part(5)].concat())?;
        let sum = format!("{}{}{}{imaginary}{root}", plain(part(1))?, part(2), part(3));
        let power = Number::read(&format!("2{}", part(6)))
            .map(|it| it.print(&options.with("exponent-mode=input")).exponent);
        let power = power.unwrap_or_default();
        let is_bracketed = !part(1).is_empty() && (has_unit || !power.is_empty());
        return Ok(if is_bracketed { format!("({sum}){power}") } else { sum + &power });
    }
    if let Some((above, below)) = compact.split_once('/') {
        let (above, below) = (plain(above)?, plain(below)?);
        let is_fraction = options.get("quotient-mode") == Some("fraction");
        return Ok(if is_fraction {
            format!("\\frac{{{above}}}{{{below}}}")
        } else {
            format!("{above}/{below}")
        });
    }
    match pattern!(r"^([-+]?)([0-9.,]*)(\\(?:pi|l?dots|infty))$").captures(&compact) {
        Some(found) => Ok(format!("{}{}{} ", &found[1], plain(&found[2])?, &found[3])),
        None => Err(format!("{text} is not a number")),
    }
}

/// Several numbers with one unit. The option `key` says where the unit goes, and `between` gives what
/// stands before the number at an index.
fn series(
    options: &Options,
    key: &str,
    numbers: &[&str],
    unit: &str,
    between: impl Fn(usize) -> String,
) -> Written {
    let mode = options.text(key, "repeat");
    let mut unit = units::write(options, unit)?;
    let none = Unit::default();
    let mut latex = String::new();
    for (index, number) in numbers.iter().enumerate() {
        if index > 0 {
            latex += &between(index);
        }
        latex += &single(options, number, if mode == "repeat" { &unit } else { &none })?;
    }
    if mode == "repeat" || unit.latex.is_empty() {
        return Ok(latex);
    }
    if mode.ends_with("power") {
        unit.latex = format!("{{{}}}^{{{}}}", unit.latex, numbers.len());
    }
    Ok(with_unit(
        options,
        &if mode.starts_with("bracket") { format!("({latex})") } else { latex },
        &unit,
    ))
}

pub fn list(options: &Options, numbers: &str, unit: &str) -> Written {
    let numbers = tokens::split(numbers, &[";"]);
    let and = format!(" {} ", words(options).0);
    series(options, "list-units", &numbers, unit, |index| match numbers.len() {
        2 => phrase(options, "list-pair-separator", &and),
        count if index + 1 == count => phrase(options, "list-final-separator", &and),
        _ => phrase(options, "list-separator", ", "),
    })
}

pub fn range(options: &Options, ends: [&str; 2], unit: &str) -> Written {
    let to = format!(" {} ", words(options).1);
    series(options, "range-units", &ends, unit, |_| phrase(options, "range-phrase", &to))
}

pub fn product(options: &Options, numbers: &str, unit: &str) -> Written {
    series(options, "product-units", &factors(numbers), unit, |_| {
        match options.get("product-mode") {
            Some("phrase") => phrase(options, "product-phrase", " by "),
            _ => options.sign("product-symbol", "\\times"),
        }
    })
}

/// Degrees, or `degrees;minutes;seconds` of which any may be missing.
pub fn angle(options: &Options, text: &str) -> Written {
    const MARKS: [&str; 3] = ["{}^{\\circ}", "{}'", "{}''"];
    let parts = tokens::split(text, &[";"]);
    if parts.len() > MARKS.len() {
        return Err(format!("{text} is not an angle"));
    }
    let options = options.with("retain-negative-zero");
    let given = parts.iter().zip(MARKS).filter(|(part, _)| !part.trim().is_empty());
    let written = given.map(|(part, mark)| Ok(single(&options, part, &Unit::default())? + mark));
    Ok(written.collect::<Result<Vec<_>, String>>()?.join(&options.sign("angle-separator", "")))
}

/// numprint's number, whose unit is a formula in upright letters.
pub fn numprint(options: &Options, number: &str, unit: &str) -> Written {
    let is_attached = ["°", "\\degree", "\\textdegree", "\\tcdegree"].contains(&unit);
    let latex = match unit {
        "" => String::new(),
        _ if is_attached => "{}^{\\circ}".into(),
        _ => format!("\\mathrm{{{}}}", unit.replace('°', "{}^{\\circ}")),
    };
    single(&options.with(NUMPRINT), number, &Unit { latex, is_attached, after_number: None })
}
