//! Footnotes, which stand at the foot of their slide.

use castex_latex::nodes::{division, node, space, text};
use serde_json::Value;

use super::take_list;
use crate::pandoc::ast;

/// Numbers the notes in `blocks` after the `count` earlier ones, and gives the last number.
pub fn set_at_foot(blocks: &mut Value, mut count: usize) -> usize {
    let mut foot = Vec::new();
    ast::each(blocks, "Note", &mut |note| {
        count += 1;
        let mark = node("Superscript", vec![text(&count.to_string())]);
        let number =
            division("", "slide-note-number", vec![node("Plain", vec![mark.clone(), space()])]);
        let content = division("", "slide-note-text", take_list(&mut note["c"]));
        foot.push(division("", "slide-note", vec![number, content]));
        *note = mark;
    });
    if let Some(blocks) = blocks.as_array_mut().filter(|_| !foot.is_empty()) {
        blocks.push(division("", "slide-notes", foot));
    }
    count
}
