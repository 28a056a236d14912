//! What the steps of a slide share: a cell must stay one live cell, and a picture is embedded once.
//!
//! Wherever a piece is shown there is a slot with its number. Only the first of them holds the piece,
//! and the player moves it into the slot of the current step.

use std::collections::HashMap;

use castex_latex::nodes::{attributes, tuple};
use serde_json::Value;

use crate::pandoc::ast;

#[derive(Default)]
struct Pieces {
    /// The numbers of the pieces that have this content, and how many of them this version has shown.
    known: HashMap<String, (Vec<usize>, usize)>,
    count: usize,
}

/// `versions` are the blocks of the long page, and then those of each step.
pub fn share(versions: &mut [Value]) {
    if versions.len() == 1 {
        return;
    }
    let mut pieces = Pieces::default();
    for version in versions {
        pieces.known.values_mut().for_each(|(_, shown)| *shown = 0);
        pieces.visit(version);
    }
}

/// Whether this is the unseen cell of a result that stands in the formula or picture before it.
fn is_silent_cell(node: &Value) -> bool {
    ast::tag(node) == "RawInline" && ast::stringify(node).contains(" data-castex=")
}

impl Pieces {
    fn visit(&mut self, node: &mut Value) {
        let Value::Array(items) = node else {
            return ast::children(node).for_each(|child| self.visit(child));
        };
        let mut rest = std::mem::take(items).into_iter().peekable();
        while let Some(mut item) = rest.next() {
            let cells: Vec<_> = std::iter::from_fn(|| rest.next_if(is_silent_cell)).collect();
            if !cells.is_empty()
                || ast::tag(&item) == "Image"
                || ast::placeholder_id(&item).is_some()
            {
                items.push(self.slot([vec![item], cells].concat().into()));
            } else {
                self.visit(&mut item);
                items.push(item);
            }
        }
    }

    fn slot(&mut self, piece: Value) -> Value {
        let (numbers, shown) = self.known.entry(piece.to_string()).or_default();
        let is_new = *shown == numbers.len();
        if is_new {
            self.count += 1;
            numbers.push(self.count);
        }
        let number = numbers[*shown].to_string();
        *shown += 1;
        let content = if is_new { piece } else { Value::Array(Vec::new()) };
        tuple("Span", [attributes("", "slide-slot", &[("data-piece", &number)]), content])
    }
}
