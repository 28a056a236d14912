//! The alphabets, bold symbols and styles of a formula.

use super::fractions;
use super::tree::{Cursor, Node};
use super::writer::{Handled, Setting, Style, Writer, Written};

const ALPHABETS: [&str; 10] = [
    "mathrm",
    "mathbf",
    "mathit",
    "mathsf",
    "mathtt",
    "mathcal",
    "mathscr",
    "mathfrak",
    "mathbb",
    "boldsymbol",
];
const STYLES: [(&str, Style); 4] = [
    ("displaystyle", Style::Display),
    ("textstyle", Style::Text),
    ("scriptstyle", Style::Script),
    ("scriptscriptstyle", Style::ScriptScript),
];
/// What relsize's `\mathlarger` and `\mathsmaller` do where no other style is left to change to.
const LARGER: &str = "style=\"font-size:120%\"";
const SMALLER: &str = "style=\"font-size:83%\"";

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    if let Some(alphabet) = ALPHABETS.into_iter().find(|it| *it == name) {
        return set(writer, alphabet, " ", |writer| writer.operand(rest)).map(Some);
    }
    if let Some(alphabet) = of_switch(name) {
        let content = rest.until(|node| node.command().is_some_and(ends_switch));
        return set(writer, alphabet, "", |writer| writer.group(content)).map(Some);
    }
    if let Some((_, style)) = STYLES.into_iter().find(|it| it.0 == name) {
        writer.setting.style = style;
        return Ok(Some(format!("\\{name} ")));
    }
    let style = writer.setting.style;
    Ok(Some(match name {
        "mathchoice" => writer.list([(); 4].map(|()| rest.argument())[style as usize])?,
        "mathnormal" if writer.setting.alphabet.is_none() => writer.operand(rest)?,
        "mathnormal" => writer.within(Setting { style, ..Setting::default() }, |writer| {
            let content = writer.operand(rest)?;
            writer.element("mrow", "", &content)
        })?,
        "cramped" => {
            let style = rest.option().unwrap_or_default();
            writer.template("{#1#2}", &[style, rest.argument()])?
        }
        "mathlarger" | "mathsmaller" => resized(writer, name == "mathlarger", rest.argument())?,
        _ => return Ok(None),
    }))
}

/// Writes `content` in an alphabet. `gap` follows the command's name.
fn set(
    writer: &mut Writer,
    alphabet: &'static str,
    gap: &str,
    content: impl FnOnce(&mut Writer) -> Written,
) -> Written {
    let outer = writer.setting;
    let is_bold = outer.is_bold || alphabet == "boldsymbol";
    let alphabet = match (alphabet, outer.alphabet) {
        ("mathrm", _) | ("boldsymbol", Some("mathrm" | "mathbf")) if is_bold => "mathbf",
        ("mathit", _) if is_bold => "boldsymbol",
        _ => alphabet,
    };
    let content = writer.within(Setting { alphabet: Some(alphabet), is_bold, ..outer }, content)?;
    let latex = format!("\\{alphabet}{gap}{content}");
    if is_bold && !matches!(alphabet, "mathbf" | "boldsymbol") {
        return writer.element("mrow", "class=\"castex-bf\"", &latex);
    }
    Ok(latex)
}

/// As in relsize, the next style up or down.
fn resized(writer: &mut Writer, is_larger: bool, nodes: &[Node]) -> Written {
    let step = writer.setting.style as usize;
    let next = if is_larger { step.checked_sub(1) } else { Some(step + 1) };
    match next.and_then(|next| STYLES.get(next)) {
        Some((name, _)) => writer.template(&format!("{{\\{name} #1}}"), &[nodes]),
        None => {
            let content = writer.list(nodes)?;
            writer.element("mrow", if is_larger { LARGER } else { SMALLER }, &content)
        }
    }
}

/// The command that does the work of an old font switch such as `\bf`.
fn of_switch(switch: &str) -> Option<&'static str> {
    Some(match switch {
        "bf" | "bfseries" => "mathbf",
        "rm" | "rmfamily" | "upshape" | "sc" | "scshape" => "mathrm",
        "tt" | "ttfamily" => "mathtt",
        "it" | "itshape" | "em" | "sl" | "slshape" | "mit" => "mathit",
        "sf" | "sffamily" => "mathsf",
        "cal" => "mathcal",
        _ => return None,
    })
}

fn ends_switch(name: &str) -> bool {
    of_switch(name).is_some() || fractions::is_infix(name) || name == "middle"
}
