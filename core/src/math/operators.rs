//! Named and large operators with their limits, and the classes that give a symbol its space.

use super::scripts::is_limits;
use super::text;
use super::tree::{self, Cursor, Node};
use super::writer::{Handled, Style, Writer, Written};
use crate::pattern;

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    Ok(Some(match name {
        "operatorname" => named(writer, rest)?,
        "mathop" => large(writer, rest.argument(), rest)?,
        "sideset" => {
            let sides = [(); 3].map(|()| rest.argument());
            let template = r"\displaystyle{\vphantom{#3}}#1\!#3\nolimits#2";
            let template =
                if sides[0].is_empty() { r"\displaystyle#3\nolimits#2" } else { template };
            large(writer, &tree::filled(template, &sides)?, rest)?
        }
        "smashoperator" => {
            rest.option();
            writer.list(rest.argument())?
        }
        "mathinner" if !writer.makes_mathml() => writer.operand(rest)?,
        "mathrel" | "mathbin" | "mathord" | "mathopen" | "mathclose" | "mathpunct"
        | "mathinner" => classed(name, &writer.operand(rest)?),
        "pmod" | "mod" => format!("\\{name} {}", writer.operand(rest)?),
        "not" => negation(writer, rest)?,
        _ => return Ok(None),
    }))
}

/// `operand` in a class. `math-core` stops a lone sign in a class from growing, so one that must grow
/// gets company.
fn classed(class: &str, operand: &str) -> String {
    let grows = pattern!(r"\\([bB]igg?[lrm]?|middle) ").is_match(operand);
    if grows { format!("\\{class}{{{operand}{{}}}}") } else { format!("\\{class} {operand}") }
}

/// `math-core` negates only single symbols, and authors strike out anything.
fn negation(writer: &mut Writer, rest: &mut Cursor) -> Written {
    rest.until(|node| *node != Node::Space && node.command() != Some("!"));
    let negated = match rest.0.first() {
        Some(Node::Command(_)) => writer.within(writer.setting, |writer| writer.atom(rest))?,
        _ => writer.list(rest.argument())?,
    };
    Ok(match negated.trim() {
        "" => "/".into(),
        "\\exists" => "\\nexists ".into(),
        "|" => "\\nmid ".into(),
        "\\|" => "\\nparallel ".into(),
        "\\implies" => "\\;\\not\\Longrightarrow \\;".into(),
        "\\impliedby" => "\\;\\not\\Longleftarrow \\;".into(),
        "\\iff" => "\\;\\not\\Longleftrightarrow \\;".into(),
        sign if !sign.contains('{') && writer.is_known(&format!("\\not {sign}")) => {
            format!("\\not {negated}")
        }
        sign if sign.starts_with("\\mathrel") => format!("\\mathrel{{\\cancel{{{negated}}}}}"),
        _ => format!("\\cancel{{{negated}}}"),
    })
}

fn named(writer: &mut Writer, rest: &mut Cursor) -> Written {
    let has_limits = rest.eat('*');
    let nodes = rest.argument();
    if let Some(name) = text::letters(nodes) {
        return Ok(format!("\\operatorname{}{{{name}}}", if has_limits { "*" } else { "" }));
    }
    // In the name of an operator, a hyphen is no minus.
    let hyphen = tree::filled(r"\text{-}", &[])?;
    let upright = nodes.iter().flat_map(|node| match node {
        Node::Char('-') => hyphen.clone(),
        _ => vec![node.clone()],
    });
    let operator = writer.template(r"{\mathrm{#1}}", &[&upright.collect::<Vec<_>>()])?;
    with_limits(writer, operator, has_limits, rest)
}

/// `\mathop{\rm Ker}` is the old way to write `\operatorname*{Ker}`.
pub fn large(writer: &mut Writer, nodes: &[Node], rest: &mut Cursor) -> Written {
    match nodes {
        [] if !matches!(rest.0.first(), Some(Node::Char('_' | '^'))) => return Ok("\\,\\,".into()),
        [Node::Command(name)]
            if writer.makes_mathml() && writer.is_known(&format!("\\{name}\\limits")) =>
        {
            return Ok(format!("\\{name} "));
        }
        _ => {}
    }
    let is_word = nodes.iter().any(|node| matches!(node, Node::Command(_) | Node::Group(_)));
    if let Some(name) = text::letters(nodes).filter(|_| is_word && !is_italic(nodes)) {
        rest.skip_spaces();
        let star = if rest.eat_command(|it| it == "nolimits").is_some() { "" } else { "*" };
        return Ok(format!("\\operatorname{star}{{{name}}}"));
    }
    let operator = writer.group(nodes)?;
    with_limits(writer, operator, true, rest)
}

/// Whether the nodes are only letters in braces, with no command that would set them upright.
fn is_italic(nodes: &[Node]) -> bool {
    !tree::spelling(nodes).contains('\\')
}

/// Reads the scripts after an operator, if they go above and below it.
fn with_limits(
    writer: &mut Writer,
    mut operator: String,
    in_displays: bool,
    rest: &mut Cursor,
) -> Written {
    let is_display = writer.setting.style == Style::Display;
    let mut is_stacked = in_displays && is_display;
    loop {
        rest.skip_spaces();
        let Some(limits) = rest.eat_command(is_limits) else { break };
        is_stacked = limits == "limits" || limits == "displaylimits" && is_display;
    }
    for _ in ["below", "above"].iter().filter(|_| is_stacked) {
        rest.skip_spaces();
        let stack = match rest.0.first() {
            Some(Node::Char('_')) => "underset",
            Some(Node::Char('^')) => "overset",
            _ => break,
        };
        rest.next();
        operator = format!("{{\\{stack} {}{operator}}}", writer.small_operand(rest)?);
    }
    Ok(if writer.makes_mathml() { classed("mathop", &operator) } else { operator })
}
