//! The files that a document was made of. For PDF, Typst, Word and EPUB, Quarto joins a book's chapters
//! into one document, and leaves a comment before each.

use std::path::PathBuf;
use std::sync::Arc;

use base64::prelude::*;
use castex_core::{Source, pattern};
use serde_json::Value;

use super::{Request, options};
use crate::pandoc::ast::{self, tag};

pub struct Chapter {
    /// Absent for a part of a book that has only a title.
    pub file: Option<PathBuf>,
    /// Whether it is one of several in this document.
    pub is_in_book: bool,
    pub blocks: Vec<Value>,
}

/// There is always a first one.
pub fn of(mut blocks: Value, request: &Request) -> Vec<Chapter> {
    let file = Some(request.source.clone());
    let mut chapters = vec![Chapter { file, is_in_book: false, blocks: Vec::new() }];
    for block in blocks.as_array_mut().map(std::mem::take).unwrap_or_default() {
        if let Some(item) = book_item(&block) {
            // What comes before the first comment has no file.
            chapters[0].file = None;
            let file = item["bookItemFile"].as_str().map(|name| request.project.join(name));
            chapters.push(Chapter { file, is_in_book: true, blocks: Vec::new() });
        }
        let last = chapters.len() - 1;
        chapters[last].blocks.push(block);
    }
    chapters
}

/// What Quarto says of the chapter or part that starts at this block.
fn book_item(block: &Value) -> Option<Value> {
    if tag(block) == "Div" && block["c"][0][1][0] == "quarto-book-part" {
        return block["c"][1].as_array()?.iter().find_map(book_item);
    }
    let text = (tag(block) == "RawBlock").then(|| block["c"][1].as_str())??;
    let found = pattern!(r"^<!-- quarto-file-metadata: (\S+) -->").captures(text)?;
    let item: Value = serde_json::from_slice(&BASE64_STANDARD.decode(&found[1]).ok()?).ok()?;
    item.get("bookItemType").is_some().then_some(item)
}

impl Chapter {
    /// Its text, for the lines of messages. It has the cells as castex gets them.
    pub fn source(&self, request: &Request) -> Option<Arc<Source>> {
        let file = self.file.as_ref()?;
        let source = Source::read(file).ok().filter(|source| source.is_a(&["qmd", "md", "rmd"]))?;
        let name = file.strip_prefix(&request.project).unwrap_or(file).display();
        Some(Source::new(name.to_string(), options::without_quartos(&source.text)))
    }
}

/// The number that a chapter of an HTML book has in its title.
pub fn number_in_title(title: &Value) -> Option<String> {
    let is_number = |node: &Value| tag(node) == "Span" && node["c"][0][1][0] == "chapter-number";
    ast::find(title, &is_number).map(|span| ast::stringify(&span["c"][1]))
}
