//! A document as Pandoc's JSON, with references resolved and formulas converted.

mod blocks;
mod colours;
mod covering;
mod formulas;
mod generated;
mod inlines;
pub mod nodes;
mod pictures;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use castex_core::math::Formulas;
use castex_core::{CellId, Diagnostic, Diagnostics, Page, access};
use serde_json::{Value, json};

use crate::Files;
use crate::document::{Block, Document, Inline};
use crate::token::Position;
use nodes::node;

pub struct Options<'a> {
    /// Whether the output is HTML, and so takes MathML, SVG and raw HTML.
    pub is_html: bool,
    /// Whether formulas are left to Pandoc even so.
    pub keeps_formulas: bool,
    /// The LaTeX program that draws what cannot be converted.
    pub latex_program: &'a str,
    /// Whether to note what stands in the way of readers with disabilities.
    pub notes_barriers: bool,
    /// The inline node that stands for a cell.
    pub placeholder: fn(CellId) -> Value,
}

pub struct Written {
    pub ast: Value,
    pub files: Files,
    /// The LaTeX of those among the files that LaTeX drew.
    pub drawing_sources: HashMap<PathBuf, String>,
}

struct Writer<'a> {
    document: &'a Document,
    page: &'a Page,
    options: &'a Options<'a>,
    diagnostics: &'a mut Diagnostics,
    formulas: Formulas,
    files: Files,
    sketches: Vec<pictures::Sketch>,
    drawing_sources: HashMap<PathBuf, String>,
    /// The levels of the headings that the document has, in order.
    levels: Vec<i64>,
    /// Pandoc's level for the latest heading that is no frame's title. Before the first it is 1.
    section_level: usize,
    headings: access::Headings,
    /// The caption of the figure that is being written.
    caption: Option<String>,
    /// Whether text that stands elsewhere too is being repeated, as in the table of contents.
    is_repeating: bool,
    /// The warnings given, and the ids of the generated lists.
    seen: HashSet<String>,
}

pub fn write(
    document: &Document,
    page: &Page,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Written> {
    document.remarks.iter().for_each(|remark| diagnostics.push(remark.clone()));
    let mut levels = Vec::new();
    heading_levels(&document.blocks, &mut levels);
    document.passages.iter().for_each(|passage| heading_levels(passage, &mut levels));
    levels.sort_unstable();
    let mut writer = Writer {
        document,
        page,
        options,
        diagnostics,
        formulas: Formulas::new(&[]).map_err(anyhow::Error::msg)?,
        files: Files::new(),
        sketches: Vec::new(),
        drawing_sources: HashMap::new(),
        levels,
        section_level: 1,
        headings: access::Headings::default(),
        caption: None,
        is_repeating: false,
        seen: HashSet::new(),
    };
    if page.settings.lang.is_none() {
        let note = access::missing_language("`\\usepackage[french]{babel}` or the like");
        writer.note_barrier(note, document.layout.begin_document.unwrap_or_default());
    }
    let mut ast = json!({ "pandoc-api-version": null });
    ast["meta"] = writer.metadata();
    let mut blocks = if options.is_html { Vec::new() } else { writer.title_notes() };
    blocks.extend(writer.blocks(&document.blocks));
    ast["blocks"] = blocks.into();
    writer.draw_sketches(&mut ast);
    Ok(Written { ast, files: writer.files, drawing_sources: writer.drawing_sources })
}

fn heading_levels(blocks: &[Block], levels: &mut Vec<i64>) {
    for block in blocks {
        match block {
            Block::Heading(heading) if !levels.contains(&heading.level) => {
                levels.push(heading.level)
            }
            Block::Division(_, inner) => heading_levels(inner, levels),
            _ => {}
        }
    }
}

impl Writer<'_> {
    fn note_barrier(&mut self, note: Diagnostic, at: Position) {
        if self.options.notes_barriers && !self.is_repeating {
            self.diagnostics.push(note.at(self.document.origin(at)));
        }
    }

    fn metadata(&mut self) -> Value {
        let mut meta = json!({});
        let mut authors = Vec::new();
        // Only HTML takes a note in its title.
        self.is_repeating = !self.options.is_html;
        for (name, inlines) in &self.document.fields {
            match name.as_str() {
                "author" => authors.push(node("MetaInlines", self.inlines(inlines))),
                _ => meta[name] = node("MetaInlines", self.inlines(inlines)),
            }
        }
        self.is_repeating = false;
        if !self.document.name.is_empty() {
            meta["pagetitle"] = node("MetaString", self.document.name.as_str());
        }
        if !authors.is_empty() {
            meta["author"] = node("MetaList", authors);
        }
        if let Some(lang) = &self.page.settings.lang {
            meta["lang"] = node("MetaString", lang.as_str());
        }
        meta
    }

    fn title_notes(&mut self) -> Vec<Value> {
        let fields = self.document.fields.iter();
        let note = |inline: &Inline| {
            if let Inline::Note(blocks) = inline { self.blocks(blocks) } else { Vec::new() }
        };
        fields.flat_map(|(_, inlines)| inlines).flat_map(note).collect()
    }

    fn warn_once(&mut self, message: String, help: &str, at: Position) {
        if self.seen.insert(message.clone()) {
            self.diagnostics
                .push(Diagnostic::warning(message).at(self.document.origin(at)).help(help));
        }
    }

    /// The inlines without their notes, anchors, links and widgets.
    fn repeated(&mut self, inlines: &[Inline]) -> Vec<Value> {
        let outer = std::mem::replace(&mut self.is_repeating, true);
        let nodes = self.inlines(inlines);
        self.is_repeating = outer;
        nodes
    }
}
