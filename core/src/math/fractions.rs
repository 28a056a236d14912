//! Fractions, binomials and roots, in LaTeX's forms and in plain TeX's.

use super::fences::delimiter;
use super::lengths::{self, ems};
use super::tree::{Cursor, Node, spelling};
use super::writer::{Handled, Style, Writer, Written};

/// Whether the command makes a fraction of what stands before and after it.
pub fn is_infix(name: &str) -> bool {
    matches!(name.trim_end_matches("withdelims"), "over" | "atop" | "above")
        || matches!(name, "choose" | "brace" | "brack")
}

/// `above` is already written, and `rest` follows the command `name`.
pub fn infix(writer: &mut Writer, name: &str, above: &str, mut rest: Cursor) -> Written {
    let (open, close) = match name {
        "brace" => ("\\{".into(), "\\}".into()),
        "brack" => ("[".into(), "]".into()),
        _ if name.ends_with("withdelims") => (fence(writer, &mut rest)?, fence(writer, &mut rest)?),
        _ => (String::new(), String::new()),
    };
    let bar = match name.trim_end_matches("withdelims") {
        "over" => String::new(),
        "above" => thickness(&lengths::unbraced(&mut rest)),
        _ => "0pt".into(),
    };
    let below = writer.in_style(writer.setting.style.of_fractions(), |it| it.group(rest.0))?;
    Ok(match name {
        "over" => format!("\\frac{{{above}}}{below}"),
        "choose" => format!("\\binom{{{above}}}{below}"),
        _ => general(writer, [&open, &close], &bar, "", [format!("{{{above}}}"), below]),
    })
}

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    let style = writer.setting.style;
    Ok(Some(match name {
        "dbinom" | "tbinom" if !writer.makes_mathml() => {
            format!("\\binom {}", parts(writer, style, rest)?)
        }
        "frac" | "binom" => format!("\\{name} {}", parts(writer, style, rest)?),
        "tfrac" | "tbinom" => format!("\\{name} {}", parts(writer, Style::Text, rest)?),
        "dfrac" | "dbinom" | "cfrac" => {
            if name == "cfrac" {
                rest.option();
            }
            let name = if name == "cfrac" && !writer.makes_mathml() { "dfrac" } else { name };
            format!("\\{name} {}", parts(writer, Style::Display, rest)?)
        }
        "genfrac" => {
            let (open, close) = (fence(writer, rest)?, fence(writer, rest)?);
            let bar = thickness(&spelling(rest.argument()));
            let own_style = spelling(rest.argument());
            let mut part = || writer.in_style(style.of_fractions(), |it| it.operand(rest));
            let parts = [part()?, part()?];
            general(writer, [&open, &close], &bar, own_style.trim(), parts)
        }
        "sqrt" => {
            let index = rest.option().filter(|index| !index.is_empty());
            root(writer, index, rest)?
        }
        "root" => {
            let index = rest.until(|node| node.command() == Some("of"));
            rest.next();
            root(writer, Some(index), rest)?
        }
        "sfrac" | "nicefrac" => {
            rest.option();
            let above = rest.argument();
            if rest.option().is_some() {
                return Err("\\sfrac with a slash of its own needs LaTeX".into());
            }
            writer.template(r"{{}^{#1}\!/\!{}_{#2}}", &[above, rest.argument()])?
        }
        _ => return Ok(None),
    }))
}

/// The numerator and denominator of a fraction that stands in `style`.
fn parts(writer: &mut Writer, style: Style, rest: &mut Cursor) -> Written {
    writer.in_style(style.of_fractions(), |it| Ok(it.operand(rest)? + &it.operand(rest)?))
}

fn root(writer: &mut Writer, index: Option<&[Node]>, rest: &mut Cursor) -> Written {
    let index = index.map(|index| writer.in_style(Style::ScriptScript, |it| it.group(index)));
    let index = index.transpose()?.map_or(" ".into(), |index| format!("[{index}]"));
    // In braces, a bracket is not taken for the start of an index.
    let content = writer.operand(rest)?;
    Ok(format!("\\sqrt{index}{}", if content == "[" { "{[}" } else { &content }))
}

fn fence(writer: &mut Writer, rest: &mut Cursor) -> Written {
    Ok(delimiter(writer, rest)?.trim_matches('.').into())
}

fn thickness(length: &str) -> String {
    match ems(length) {
        Some(ems) if ems > 0.0 => format!("{ems:.3}em"),
        Some(_) => "0pt".into(),
        None => String::new(),
    }
}

/// `\genfrac`. Pandoc reads only some forms of it, so there the brackets are written apart.
fn general(
    writer: &Writer,
    fences: [&str; 2],
    bar: &str,
    style: &str,
    parts: [String; 2],
) -> String {
    let [above, below] = parts;
    if writer.makes_mathml() {
        let [open, close] = fences;
        return format!("\\genfrac{{{open}}}{{{close}}}{{{bar}}}{{{style}}}{above}{below}");
    }
    let fraction = match bar {
        "0pt" => format!("\\begin{{matrix}}{above}\\\\{{{below}}}\\end{{matrix}}"),
        _ => format!("\\frac {above}{below}"),
    };
    match fences.map(|fence| if fence.is_empty() { "." } else { fence }) {
        [".", "."] => fraction,
        [open, close] => format!("\\left{open}{fraction}\\right{close}"),
    }
}
