//! Brackets that grow: `\left` and `\right`, the `\big` family, and Dirac's notation.

use super::tree::{Cursor, Node, spelling};
use super::writer::{Handled, Writer, Written};
use crate::pattern;

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    Ok(Some(match name {
        "left" => fenced(writer, rest)?,
        "middle" => sized(writer, name, rest)?,
        "Braket" => {
            let content = with_growing_bars(rest.argument(), usize::MAX, None);
            writer.template(r"\left\langle#1\right\rangle", &[&content])?
        }
        "Set" => {
            let content = with_growing_bars(rest.argument(), 1, Some(";"));
            writer.template(r"\left\{\:#1\:\right\}", &[&content])?
        }
        _ if is_big(name) => sized(writer, name, rest)?,
        _ => return Ok(None),
    }))
}

fn is_big(name: &str) -> bool {
    matches!(name.strip_suffix(['l', 'r', 'm']).unwrap_or(name), "big" | "Big" | "bigg" | "Bigg")
}

/// Reads a delimiter, which may be in braces. No delimiter is `.`.
pub fn delimiter(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let sign = writer.list(rest.argument())?;
    Ok(match sign.trim() {
        "" | "." => ".".into(),
        "<" | "\\lt" | "\u{3008}" => "\\langle ".into(),
        ">" | "\\gt" | "\u{3009}" => "\\rangle ".into(),
        "\\mid" => "|".into(),
        "\\parallel" => "\\|".into(),
        "\\setminus" => "\\backslash ".into(),
        _ => sign.trim_start().into(),
    })
}

/// A delimiter after `\big` or `\middle`. A sign that cannot grow keeps its size.
fn sized(writer: &mut Writer, size: &str, rest: &mut Cursor) -> Written {
    Ok(match delimiter(writer, rest)? {
        sign if sign == "." => "{}".into(),
        sign if writer.is_known(&format!("\\big {sign}")) => format!("\\{size} {sign}"),
        sign => sign,
    })
}

/// Chromium pads a bracket that can stretch, so brackets around low content are made plain.
fn fenced(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let open = delimiter(writer, rest)?;
    let nodes = rest.until(|_| false);
    rest.eat_command(|name| name == "right").ok_or("a \\left has no \\right")?;
    let close = delimiter(writer, rest)?;
    let content = writer.list(nodes)?;
    let is_plain = |sign: &str| ["(", ")", "[", "]", "\\{", "\\}"].contains(&sign.trim());
    let needs_group = pattern!(
        r"frac|binom|over|under|choose|atop|above|brac[ek]|begin|sqrt|root|int|sum|prod|[bB]ig|lim|middle|style|stack|phantom|strut|box|rule|color|larger|faktor|\\x|\^\{[^}]*[_^]"
    );
    if writer.makes_mathml()
        && is_plain(&open)
        && is_plain(&close)
        && !needs_group.is_match(&spelling(nodes))
    {
        return Ok(format!("\\mathopen{open}{content}\\mathclose{close}"));
    }
    Ok(format!("\\left {open}{content}\\right {close}"))
}

/// `nodes` with `\middle` before the first `count` bars, and the command `gap` around them.
fn with_growing_bars(nodes: &[Node], count: usize, gap: Option<&str>) -> Vec<Node> {
    let is_bar = |node: &Node| *node == Node::Char('|') || node.command() == Some("|");
    let gap = gap.map(|name| Node::Command(name.into()));
    let mut rest = Cursor(nodes);
    let mut written = Vec::new();
    for _ in 0..count {
        written.extend_from_slice(rest.until(is_bar));
        let Some(bar) = rest.next() else { break };
        let bar = if rest.eat('|') { Node::Command("|".into()) } else { bar.clone() };
        let middle = Node::Command("middle".into());
        written.extend([gap.clone(), Some(middle), Some(bar), gap.clone()].into_iter().flatten());
    }
    written.extend_from_slice(rest.0);
    written
}
