//! `--slides`: arranges a Pandoc document as a deck, and adds the player in `assets/src/slides/`.
//!
//! Each slide becomes this, which without scripts reads as the long page:
//!
//! ```html
//! <section class="slide">
//!   <div class="slide-page">each thing once</div>
//!   <div class="slide-step" hidden>one page of beamer's PDF</div> …only if the frame has overlays
//! </section>
//! ```

mod frames;
mod markdown;
mod notes;
mod pieces;

use std::path::Path;

use castex_core::{Diagnostic, Diagnostics, Page};
use castex_latex::nodes::html_block;
use serde_json::Value;

use crate::build::{self, Document, Output};
use crate::pandoc::ast;

enum Part {
    Slide(Slide),
    /// What the long page has between slides: the heading of a section, or a cell that shows nothing.
    Between(Vec<Value>),
}

#[derive(Default)]
struct Slide {
    classes: String,
    page: Vec<Value>,
    steps: Vec<Vec<Value>>,
}

pub fn arrange(
    document: &mut Document,
    source: &Path,
    output: &Output,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<()> {
    let blocks = take_list(&mut document.ast["blocks"]);
    let parts = if !build::is_latex(source)? {
        markdown::parts(blocks, output, &document.page)?
    } else if blocks.iter().any(frames::has_frame) {
        frames::parts(blocks, &document.page)
    } else {
        let error = format!("{} has no frames to make slides of", source.display());
        let help = "use \\documentclass{beamer} and \\begin{frame}, or leave out `--slides`";
        diagnostics.push(Diagnostic::error(error).help(help));
        return Ok(());
    };
    // The player comes first, so that the long page never flashes by.
    let [styles, script] =
        castex_assets::slide_player().map(|it| String::from_utf8_lossy(&it).into_owned());
    let mut blocks =
        vec![html_block(&format!("<style>{styles}</style>\n<script>{script}</script>"))];
    let mut notes = 0;
    for part in parts {
        match part {
            Part::Slide(slide) => blocks.extend(slide.into_blocks(&mut notes)),
            Part::Between(between) => blocks.extend(between),
        }
    }
    document.ast["blocks"] = blocks.into();
    Ok(())
}

impl Slide {
    /// `notes` counts the footnotes of the deck so far.
    fn into_blocks(self, notes: &mut usize) -> Vec<Value> {
        let earlier_notes = *notes;
        let mut versions: Vec<Value> =
            std::iter::once(self.page).chain(self.steps).map(Value::from).collect();
        for version in &mut versions {
            *notes = notes::set_at_foot(version, earlier_notes).max(*notes);
        }
        pieces::share(&mut versions);
        let mut blocks = vec![html_block(&format!("<section class=\"slide {}\">", self.classes))];
        for (number, version) in versions.iter_mut().enumerate() {
            let start = if number == 0 { "\"slide-page\"" } else { "\"slide-step\" hidden" };
            blocks.push(html_block(&format!("<div class={start}>")));
            blocks.extend(take_list(version));
            blocks.push(html_block("</div>"));
        }
        blocks.push(html_block("</section>"));
        blocks
    }
}

/// Blocks that stand in no slide make one, unless there is nothing to see in them.
fn loose(blocks: Vec<Value>, classes: &str, page: &Page) -> Part {
    match blocks.iter().any(|block| shows(block, page)) {
        true => Part::Slide(Slide { classes: classes.into(), page: blocks, steps: Vec::new() }),
        false => Part::Between(blocks),
    }
}

fn shows(node: &Value, page: &Page) -> bool {
    if let Some(id) = ast::placeholder_id(node) {
        let is_blank =
            || page.printed(id, &mut Diagnostics::default()).is_ok_and(|it| it.is_empty());
        return page.ids().any(|it| it == id) && !is_blank();
    }
    match ast::tag(node) {
        "" => node.as_array().into_iter().flatten().any(|inner| shows(inner, page)),
        "Str" => !ast::stringify(node).trim().is_empty(),
        "RawInline" | "RawBlock" => {
            let unseen = castex_core::pattern!(r"^\s*($|<(!--|style|script))");
            node["c"][0] == "html" && !unseen.is_match(&ast::stringify(node))
        }
        "Image" | "Code" | "CodeBlock" | "Math" => true,
        _ => shows(&node["c"], page),
    }
}

fn take_list(list: &mut Value) -> Vec<Value> {
    list.as_array_mut().map(std::mem::take).unwrap_or_default()
}

/// The classes of a division. Other nodes have none.
fn classes(node: &Value) -> impl Iterator<Item = &str> {
    let classes = node["c"][0][1].as_array().filter(|_| ast::tag(node) == "Div");
    classes.into_iter().flatten().filter_map(Value::as_str)
}

fn has_class(node: &Value, class: &str) -> bool {
    classes(node).any(|it| it == class)
}
