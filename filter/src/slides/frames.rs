//! The slides of a beamer source, whose reader has made a division of each frame and of each step.

use castex_core::Page;
use castex_latex::nodes::{division, html_block};
use serde_json::{Value, json};

use super::{Part, Slide, classes, has_class, loose, take_list};
use crate::pandoc::ast;

/// In per cent. Authors let boxes reach into the margins.
const FULLEST_LINE: u32 = 115;

pub fn has_frame(block: &Value) -> bool {
    let inner = block["c"][1].as_array().filter(|_| ast::tag(block) == "Div");
    has_class(block, "slide") || inner.into_iter().flatten().any(has_frame)
}

pub fn parts(mut blocks: Vec<Value>, page: &Page) -> Vec<Part> {
    blocks.iter_mut().for_each(|block| ast::each(block, "Div", &mut prepare_division));
    blocks.reverse();
    let (mut parts, mut outside) = (Vec::new(), Vec::new());
    while let Some(mut block) = blocks.pop() {
        let part = if has_class(&block, "slide") {
            Part::Slide(slide(block))
        } else if ast::tag(&block) == "Header" {
            Part::Between(vec![block])
        } else if has_frame(&block) {
            blocks.extend(take_list(&mut block["c"][1]).into_iter().rev());
            continue;
        } else {
            outside.push(block);
            continue;
        };
        parts.extend([loose(std::mem::take(&mut outside), "", page), part]);
    }
    parts.push(loose(outside, "", page));
    parts
}

fn slide(mut frame: Value) -> Slide {
    let classes = classes(&frame).filter(|it| *it != "slide").collect::<Vec<_>>().join(" ");
    let mut slide = Slide { classes, ..Slide::default() };
    for mut block in take_list(&mut frame["c"][1]) {
        if has_class(&block, "slide-step") {
            slide.steps.push(take_list(&mut block["c"][1]));
        } else if has_class(&block, "slide-page") {
            slide.page.extend(take_list(&mut block["c"][1]));
        } else {
            slide.page.push(block);
        }
    }
    slide
}

/// The width of a column or a minipage, in per cent, which the reader gives as a class.
fn share(block: &Value) -> Option<u32> {
    classes(block).find_map(|it| it.strip_prefix("share-")?.parse().ok())
}

/// Minipages that follow each other stand side by side, as far as the line has room.
fn set_in_rows(blocks: &mut Vec<Value>) {
    let mut rest = std::mem::take(blocks).into_iter().peekable();
    while let Some(first) = rest.next() {
        let mut used = share(&first).unwrap_or(FULLEST_LINE);
        let mut fits = |block: &Value| {
            used += share(block).unwrap_or(FULLEST_LINE + 1);
            used <= FULLEST_LINE
        };
        let others: Vec<_> = std::iter::from_fn(|| rest.next_if(&mut fits)).collect();
        blocks.push(match others.is_empty() {
            true => first,
            false => division("", "columns minipage-row", [vec![first], others].concat()),
        });
    }
}

fn prepare_division(division: &mut Value) {
    let is_columns = has_class(division, "columns");
    if let Some(width) = share(division) {
        division["c"][0][2] = json!([["style", format!("--share:{width}%")]]);
    }
    if let Some(inner) = division["c"][1].as_array_mut().filter(|_| !is_columns) {
        set_in_rows(inner);
    }
    // Pandoc would merge a division with the heading that it starts with.
    if let Some(inner) = division["c"][1].as_array_mut()
        && inner.first().is_some_and(|first| ast::tag(first) == "Header")
    {
        inner.insert(0, html_block(""));
    }
}
