//! The slides of a Markdown source, by the rules of Pandoc's slide shows.

use anyhow::Context;
use castex_core::Page;
use castex_latex::nodes::{division, html_block};
use serde_json::Value;

use super::{Part, has_class, loose, take_list};
use crate::build::Output;
use crate::pandoc::ast;

const DEEPEST_LEVEL: u64 = 6;

pub fn parts(blocks: Vec<Value>, output: &Output, page: &Page) -> anyhow::Result<Vec<Part>> {
    let mut blocks = Value::from(blocks);
    mark_steps(&mut blocks);
    let blocks = take_list(&mut blocks);
    let slide_level = match output.arguments.value_of("--slide-level") {
        Some(level) => level.parse().context("`--slide-level` takes a number, such as 2")?,
        None => slide_level(&blocks),
    };
    let is_incremental = output.has_option("--incremental") || output.has_option("-i");
    let usual = if is_incremental { "wide stepwise" } else { "wide" };
    let (mut parts, mut current, mut classes) = (Vec::new(), Vec::new(), usual.to_string());
    for block in blocks {
        let level = level(&block).filter(|level| *level <= slide_level);
        let is_rule = ast::tag(&block) == "HorizontalRule";
        if is_rule || level.is_some() {
            parts.push(loose(std::mem::take(&mut current), &classes, page));
            let is_section = level.is_some_and(|level| level < slide_level);
            classes = format!("{usual}{}", if is_section { " section-page" } else { "" });
        }
        current.extend((!is_rule).then_some(block));
    }
    parts.push(loose(current, &classes, page));
    Ok(parts)
}

fn level(block: &Value) -> Option<u64> {
    block["c"][0].as_u64().filter(|_| ast::tag(block) == "Header")
}

/// The highest level of heading that is somewhere followed at once by content.
fn slide_level(blocks: &[Value]) -> u64 {
    let is_content = |block| !matches!(ast::tag(block), "Header" | "HorizontalRule");
    let followed = blocks.windows(2).filter(|pair| is_content(&pair[1]));
    followed.filter_map(|pair| level(&pair[0])).min().unwrap_or(DEEPEST_LEVEL)
}

/// Gives pauses and incremental lists the classes that the player knows, and drops the speaker's notes.
fn mark_steps(node: &mut Value) {
    if let Some(list) = node.as_array_mut() {
        list.retain(|item| !has_class(item, "notes"));
    }
    ast::children(node).for_each(mark_steps);
    let is_list = |block: &Value| matches!(ast::tag(block), "BulletList" | "OrderedList");
    let (class, content) = match (ast::tag(node), node.get("c").and_then(Value::as_array)) {
        ("Para", _) if ast::stringify(node).replace('\u{a0}', " ") == ". . ." => {
            return *node = html_block("<div class=\"pause\"></div>");
        }
        ("BlockQuote", Some(inner)) if inner.len() == 1 && is_list(&inner[0]) => {
            ("stepwise", inner.clone())
        }
        _ if has_class(node, "incremental") => ("stepwise", vec![node.take()]),
        _ if has_class(node, "nonincremental") => ("at-once", vec![node.take()]),
        _ => return,
    };
    *node = division("", class, content);
}

#[cfg(test)]
mod tests {
    use castex_latex::nodes::{attributes, leaf, node, tuple, words};

    use super::*;

    #[test]
    fn slides_start_at_the_highest_heading_that_has_content_of_its_own() {
        let heading = |level: u64| {
            tuple("Header", [level.into(), attributes("", "", &[]), words("a").into()])
        };
        let text = || node("Para", words("b"));
        assert_eq!(slide_level(&[heading(1), heading(2), text(), heading(3), text()]), 2);
        assert_eq!(slide_level(&[heading(1), leaf("HorizontalRule"), heading(3), text()]), 3);
        assert_eq!(slide_level(&[heading(2), text(), heading(1), text()]), 1);
    }
}
