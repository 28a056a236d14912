//! Lengths, spaces and rules. Lengths become ems, so that they follow the size of the text.

use super::tree::{Cursor, Node, spelling};
use super::writer::{Handled, Writer, Written};

/// TeX's largest length is about this many ems.
const MAX_EMS: f64 = 1638.0;

/// Units, and the usual values of LaTeX's lengths, in ems of a ten-point font.
const UNITS: [(&str, f64); 24] = [
    ("em", 1.0),
    ("ex", 0.43),
    ("mu", 1.0 / 18.0),
    ("pt", 0.1),
    ("bp", 0.1),
    ("px", 0.1),
    ("dd", 0.107),
    ("sp", 0.1 / 65536.0),
    ("pc", 1.2),
    ("mm", 0.2845),
    ("cm", 2.845),
    ("in", 7.227),
    ("\\nulldelimiterspace", 0.12),
    ("\\arraycolsep", 0.5),
    ("\\tabcolsep", 0.6),
    ("\\arrayrulewidth", 0.04),
    ("\\baselineskip", 1.2),
    ("\\jot", 0.3),
    ("\\smallskipamount", 0.3),
    ("\\medskipamount", 0.6),
    ("\\bigskipamount", 1.2),
    ("\\thinmuskip", 3.0 / 18.0),
    ("\\medmuskip", 4.0 / 18.0),
    ("\\thickmuskip", 5.0 / 18.0),
];

/// A TeX length in ems, without its stretch and shrink.
pub fn ems(length: &str) -> Option<f64> {
    let length = length.split("plus").next()?.split("minus").next()?;
    let length = length.replace(',', ".").replace([' ', '{', '}'], "").replace("true", "");
    let (number, unit) = length.split_at(length.find(|c: char| c.is_alphabetic() || c == '\\')?);
    let factor = match number {
        "" | "+" if unit.starts_with('\\') => 1.0,
        "-" if unit.starts_with('\\') => -1.0,
        _ => number.replace("--", "").parse::<f64>().ok()?,
    };
    let ems = factor * UNITS.iter().find(|it| it.0 == unit)?.1;
    (ems.abs() <= MAX_EMS).then_some(ems)
}

/// Reads a length that has no braces, as in `\hskip 2pt plus 1fil`.
pub fn unbraced(rest: &mut Cursor) -> String {
    let length = amount(rest);
    for keyword in ["plus", "minus"] {
        let mut ahead = *rest;
        ahead.skip_spaces();
        if spelling(ahead.take(keyword.len())) == keyword {
            if amount(&mut ahead).ends_with("fi") {
                while ahead.eat('l') {}
            }
            *rest = ahead;
        }
    }
    length
}

fn amount(rest: &mut Cursor) -> String {
    let in_number =
        |node: &&Node| matches!(node, Node::Space | Node::Char('0'..='9' | '.' | ',' | '+' | '-'));
    let number = spelling(rest.take(rest.0.iter().take_while(in_number).count()));
    let is_two_letters = matches!(rest.0.first(), Some(Node::Char(_)));
    number + &spelling(rest.take(if is_two_letters { 2 } else { 1 }))
}

/// Reads the `[2pt]` after `\\`. Brackets that hold no length start the next row.
pub fn row_gap(rest: &mut Cursor) -> Option<f64> {
    rest.eat('*');
    let mut ahead = *rest;
    ahead.skip_spaces();
    let length = spelling(ahead.option()?);
    let is_register = crate::pattern!(r"^[-+ .\d]*\\[a-z]*(skip|amount|sep|height)$");
    let gap = ems(&length).or(is_register.is_match(&length).then_some(0.0))?;
    *rest = ahead;
    Some(gap)
}

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    if let Some(count) = layout_arguments(name) {
        if count > 0 {
            rest.eat('*');
            rest.option();
        }
        (0..count).for_each(|_| _ = rest.argument());
        return Ok(Some(String::new()));
    }
    Ok(Some(match name {
        "hspace" | "mspace" => {
            rest.eat('*');
            written_space(writer, &spelling(rest.argument()))
        }
        "hskip" | "kern" | "mskip" | "mkern" => written_space(writer, &unbraced(rest)),
        "enspace" => space(writer, 0.5),
        "thinspace" => "\\,".into(),
        "medspace" => "\\:".into(),
        "thickspace" => "\\;".into(),
        "negthinspace" | "negmedspace" | "negthickspace" | "mathstrut"
            if !writer.makes_mathml() =>
        {
            "{}".into()
        }
        "rule" => rule(writer, rest)?,
        "\\" | "cr" | "vskip" | "penalty" | "displaybreak" | "pagebreak" | "nopagebreak"
        | "linebreak" | "nolinebreak" => {
            match name {
                "\\" | "cr" => _ = row_gap(rest),
                "vskip" => _ = unbraced(rest),
                "penalty" => _ = rest.until(|it| !matches!(it, Node::Char('0'..='9' | '-'))),
                _ if matches!({ *rest }.option(), Some([Node::Char('0'..='4')])) => {
                    rest.option();
                }
                _ => {}
            }
            String::new()
        }
        _ => return Ok(None),
    }))
}

/// A length that is not known here is taken for a quad, or for nothing if it is negative.
fn written_space(writer: &Writer, length: &str) -> String {
    match ems(length) {
        Some(ems) => space(writer, ems),
        None if length.trim_start().starts_with('-') => String::new(),
        None => "\\quad ".into(),
    }
}

/// A space of `ems`. Pandoc 2 reads few lengths, so amsmath gets it as quads and thin spaces.
pub fn space(writer: &Writer, ems: f64) -> String {
    const THIN_PER_QUAD: f64 = 6.0;
    const MAX_QUADS: f64 = 40.0;
    if writer.makes_mathml() {
        return format!("\\hspace{{{ems:.3}em}}");
    }
    let thin = |ems: f64| (ems * THIN_PER_QUAD).round() as usize;
    match ems.clamp(-1.0, MAX_QUADS) {
        ems if ems < 0.0 => "\\!".repeat(thin(-ems)),
        ems => "\\quad ".repeat(ems as usize) + &"\\,".repeat(thin(ems.fract())),
    }
}

/// A bar of ink, or a strut if it has no width.
fn rule(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let lift = rest.option().map_or(Some(0.0), |lift| ems(&spelling(lift)));
    let [width, height] = [(); 2].map(|()| ems(&spelling(rest.argument())));
    let (Some(lift), Some(width), Some(height)) = (lift, width, height) else {
        return match width {
            Some(0.0) => Ok(String::new()),
            _ => Err("the size of a \\rule is known only to LaTeX".into()),
        };
    };
    let (width, height) = (width.max(0.0), height.max(0.0));
    let space = space(writer, width);
    if !writer.makes_mathml() {
        return Ok(match (width, height) {
            (0.0, _) => String::new(),
            (_, 0.0) => space,
            _ if width > 4.0 * height => format!("\\underline{{{space}}}"),
            _ => "\\blacksquare ".into(),
        });
    }
    let has_ink = width > 0.0 && height > 0.0;
    let class = if has_ink { " class=\"castex-rule\"" } else { "" };
    Ok(writer.insert(format!(
        "<mpadded voffset=\"{lift:.3}em\" height=\"{:.3}em\" depth=\"{:.3}em\">\
         <mspace{class} width=\"{width:.3}em\" height=\"{height:.3}em\"></mspace></mpadded>",
        (height + lift).max(0.0),
        (-lift).max(0.0)
    )))
}

/// The number of arguments of a command that only adjusts the printed page.
pub fn layout_arguments(name: &str) -> Option<usize> {
    match name {
        "tiny" | "scriptsize" | "footnotesize" | "small" | "normalsize" | "large" | "Large"
        | "LARGE" | "huge" | "Huge" | "boldmath" | "unboldmath" | "normalfont" => Some(0),
        "label" | "vspace" | "index" | "leftroot" | "uproot" | "tag" | "raisetag" | "skew"
        | "extracolsep" | "arrayrulecolor" => Some(1),
        "setlength" | "addtolength" => Some(2),
        _ => None,
    }
}
