//! What stands over, under or across a formula: accents, braces, labelled arrows and strokes.

use super::tree::{Cursor, Node};
use super::writer::{Handled, Writer, Written};

/// The commands of one argument that both `math-core` and Pandoc read.
const SHARED: &str = "acute bar breve check dot ddot dddot ddddot grave hat mathring tilde vec \
    widehat widetilde overline underline overleftarrow overrightarrow overleftrightarrow \
    overbrace underbrace overbracket underbracket overparen underparen phantom";

/// Signs that stretch over their argument, and then those that stretch under it.
const ABOVE: [(&str, char); 9] = [
    ("widecheck", 'ˇ'),
    ("overgroup", '⏠'),
    ("overleftharpoon", '↼'),
    ("overrightharpoon", '⇀'),
    ("Overrightarrow", '⇒'),
    ("overRightarrow", '⇒'),
    ("overLeftarrow", '⇐'),
    ("overLeftRightarrow", '⇔'),
    ("widetriangle", '△'),
];
const BELOW: [(&str, char); 8] = [
    ("utilde", '~'),
    ("undergroup", '⏡'),
    ("underleftarrow", '←'),
    ("underrightarrow", '→'),
    ("underleftrightarrow", '↔'),
    ("underLeftarrow", '⇐'),
    ("underRightarrow", '⇒'),
    ("underLeftRightarrow", '⇔'),
];

/// The arrows that grow with their labels, by their names after the `x`.
const ARROWS: [(&str, char); 22] = [
    ("rightarrow", '→'),
    ("leftarrow", '←'),
    ("leftrightarrow", '↔'),
    ("Rightarrow", '⇒'),
    ("Leftarrow", '⇐'),
    ("Leftrightarrow", '⇔'),
    ("hookrightarrow", '↪'),
    ("hookleftarrow", '↩'),
    ("mapsto", '↦'),
    ("mapsfrom", '↤'),
    ("rightharpoonup", '⇀'),
    ("rightharpoondown", '⇁'),
    ("leftharpoonup", '↼'),
    ("leftharpoondown", '↽'),
    ("rightleftharpoons", '⇌'),
    ("leftrightharpoons", '⇋'),
    ("twoheadrightarrow", '↠'),
    ("twoheadleftarrow", '↞'),
    ("rightleftarrows", '⇄'),
    ("leftrightarrows", '⇆'),
    ("tofrom", '⇄'),
    ("equal", '='),
];
/// In ems of a label: the least width of an arrow, that of extarrows' long ones, and a label's margin.
const ARROW_WIDTH: f64 = 2.8;
const LONG_ARROW_WIDTH: f64 = 3.2;
const LABEL_MARGIN: &str = "<mspace width=\"0.45em\"></mspace>";

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    if let Some((sign, width)) = arrow(name) {
        return labelled_arrow(writer, name, (sign, width), rest).map(Some);
    }
    for (signs, side) in [(&ABOVE[..], "over"), (&BELOW[..], "under")] {
        if let Some((_, sign)) = signs.iter().find(|it| it.0 == name) {
            return stretched(writer, side, *sign, rest).map(Some);
        }
    }
    Ok(Some(match name {
        "widehat" if matches!({ *rest }.argument(), [_]) => {
            format!("\\hat {}", writer.operand(rest)?)
        }
        "overset" | "underset" | "stackrel" => {
            format!("\\{name} {}{}", writer.small_operand(rest)?, writer.operand(rest)?)
        }
        "buildrel" => {
            let above = rest.until(|node| node.command() == Some("over"));
            rest.next();
            writer.template(r"\stackrel{#1}{#2}", &[above, rest.argument()])?
        }
        "vv" if rest.eat('*') => {
            writer.template(r"\overrightarrow{#1}_{#2}", &[rest.argument(), rest.argument()])?
        }
        "vv" => format!("\\overrightarrow {}", writer.operand(rest)?),
        "cancel" | "bcancel" | "xcancel" | "sout" => {
            let content = writer.operand(rest)?;
            struck(writer, name, &content)?
        }
        "cancelto" => {
            let value = writer.small_operand(rest)?;
            let content = writer.operand(rest)?;
            if writer.makes_mathml() {
                let arrow = writer.element("mrow", "class=\"castex-cancel-to\"", &content)?;
                format!("{{{arrow}^{value}}}")
            } else {
                format!("{{\\cancel{{{content}}}^{value}}}")
            }
        }
        _ if SHARED.split_ascii_whitespace().any(|it| it == name) => {
            // The thickness and height of mathtools' brackets.
            while name.ends_with("bracket") && rest.option().is_some() {}
            format!("\\{name} {}", writer.operand(rest)?)
        }
        _ => return Ok(None),
    }))
}

/// `content`, which is already written, under the stroke that the command `name` makes.
pub fn struck(writer: &mut Writer, name: &str, content: &str) -> Written {
    let notation = match name {
        _ if !writer.makes_mathml() => {
            return Ok(format!("\\{}{{{content}}}", name.replace("sout", "cancel")));
        }
        "cancel" => "updiagonalstrike",
        "bcancel" => "downdiagonalstrike",
        "xcancel" => "updiagonalstrike downdiagonalstrike",
        _ => "horizontalstrike",
    };
    writer.element("menclose", &format!("notation=\"{notation}\""), content)
}

fn stretched(writer: &mut Writer, side: &str, sign: char, rest: &mut Cursor) -> Written {
    let content = writer.operand(rest)?;
    if !writer.makes_mathml() {
        let sign = if sign == '~' { "\\sim".into() } else { sign.to_string() };
        return Ok(format!("\\{side}set{{{sign}}}{{{content}}}"));
    }
    let accent = if side == "over" { "accent" } else { "accentunder" };
    let content = writer.finish(&content)?;
    Ok(writer.insert(format!(
        "<m{side} {accent}=\"true\"><mrow>{content}</mrow><mo stretchy=\"true\">{sign}</mo></m{side}>"
    )))
}

/// The sign and least width of the arrow that a command such as `\xlongrightarrow` makes.
fn arrow(name: &str) -> Option<(char, f64)> {
    let name = name.strip_prefix('x')?;
    let (name, width) = match (name.strip_prefix("long"), name.strip_prefix("Long")) {
        (Some(short), _) => (short.to_string(), LONG_ARROW_WIDTH),
        (_, Some(short)) => (short.get(..1)?.to_uppercase() + short.get(1..)?, LONG_ARROW_WIDTH),
        _ => (name.to_string(), ARROW_WIDTH),
    };
    ARROWS.iter().find(|it| it.0 == name).map(|it| (it.1, width))
}

fn labelled_arrow(
    writer: &mut Writer,
    name: &str,
    (sign, width): (char, f64),
    rest: &mut Cursor,
) -> Written {
    let below = rest.option().unwrap_or_default();
    let label = |writer: &mut Writer, nodes: &[Node]| {
        writer.in_style(writer.setting.style.of_scripts(), |writer| {
            let style = if writer.makes_mathml() { "\\scriptstyle " } else { "" };
            let latex = writer.list(nodes)?;
            writer.finish(&format!("{style}{latex}"))
        })
    };
    let (under, over) = (label(writer, below)?, label(writer, rest.argument())?);
    if !writer.makes_mathml() {
        return Ok(match name {
            "xrightarrow" | "xleftarrow" if below.is_empty() => format!("\\{name}{{{over}}}"),
            _ if below.is_empty() => format!("\\overset{{{over}}}{{{sign}}}"),
            _ => format!("\\underset{{{under}}}{{\\overset{{{over}}}{{{sign}}}}}"),
        });
    }
    let [under, over] =
        [under, over].map(|it| format!("<mrow>{LABEL_MARGIN}{it}{LABEL_MARGIN}</mrow>"));
    let least = format!("<mspace width=\"{width}em\"></mspace>");
    let arrow = writer.insert(format!(
        "<munderover><mo stretchy=\"true\" lspace=\"0\" rspace=\"0\">{sign}</mo>\
         <munder>{under}{least}</munder>{over}</munderover>"
    ));
    Ok(format!("\\mathrel{arrow}"))
}
