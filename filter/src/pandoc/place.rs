//! Puts results where the placeholders are.

use std::path::PathBuf;

use castex_core::files::Files;
use castex_core::{CellId, Diagnostics, Kind, Page, html, prose};
use castex_engine::Engine;
use castex_latex::nodes::{self, attributes, html_block, html_inline, node};
use serde_json::{Value, json};

use super::ast::{self, tag};
use super::numbers;
use super::print::Printer;

/// What an output format can show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Page,
    Slides,
    /// Several pages.
    Chunks,
    Latex,
    /// A package with images inside it, such as DOCX.
    Package,
    /// A package that takes MathML.
    Epub,
    Typst,
    /// Any other, whose images are files.
    Text,
}

impl Target {
    pub fn of(format: &str) -> Self {
        match format.split(['+', '-']).next().unwrap_or_default() {
            "html" | "html4" | "html5" => Self::Page,
            "revealjs" | "slidy" | "s5" | "slideous" | "dzslides" => Self::Slides,
            "chunkedhtml" => Self::Chunks,
            "latex" | "beamer" | "pdf" => Self::Latex,
            "docx" | "odt" | "pptx" | "rtf" | "epub2" => Self::Package,
            "epub" | "epub3" => Self::Epub,
            "typst" => Self::Typst,
            _ => Self::Text,
        }
    }

    pub fn is_package(self) -> bool {
        matches!(self, Self::Package | Self::Epub)
    }

    pub fn is_live(self) -> bool {
        matches!(self, Self::Page | Self::Slides | Self::Chunks)
    }
}

/// How much a place in the document can hold.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Room {
    /// An image's description.
    Text,
    /// A heading, a caption or a simple table's cell.
    Line,
    /// A footnote, where only a program stands apart.
    Note,
    Blocks,
}

pub struct Placer<'a> {
    page: &'a Page,
    target: Target,
    printer: Printer<'a>,
    /// Each cell's HTML, if the target is live.
    widgets: Vec<String>,
    /// What LaTeX is to call a figure, if the document's own language is not that of its cells.
    figure_word: Option<String>,
}

impl<'a> Placer<'a> {
    /// Pictures that must be files are named in `folder`.
    pub fn new(
        page: &'a Page,
        target: Target,
        folder: PathBuf,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            page,
            target,
            printer: Printer::new(page, target, folder, diagnostics),
            widgets: Vec::new(),
            figure_word: None,
        }
    }

    pub fn into_files(self) -> Files {
        self.printer.files
    }

    pub fn place(&mut self, document: &mut Value) -> anyhow::Result<()> {
        if self.target == Target::Latex && !self.page.is_empty() {
            // Pandoc's template then loads graphicx, which shrinks a result that is too wide.
            document["meta"]["graphics"] = node("MetaBool", true);
            let own = ast::stringify(&document["meta"]["lang"]);
            let differs = self.page.settings.lang.as_ref().is_some_and(|lang| *lang != own);
            self.figure_word = differs.then(|| self.page.figure_word()).transpose()?;
        }
        if self.target.is_live() {
            self.widgets = super::widgets::of(self.page)?;
        }
        self.walk(document, Room::Blocks)
    }

    fn walk(&mut self, value: &mut Value, room: Room) -> anyhow::Result<()> {
        let room = match tag(value) {
            // Pandoc 2 marks an image whose text is a caption in its title.
            "Image"
                if !value["c"][2][1].as_str().is_some_and(|title| title.starts_with("fig:")) =>
            {
                Room::Text
            }
            "Table" | "Figure" | "MetaInlines" => Room::Line,
            "Note" => Room::Note,
            _ => room,
        };
        match value {
            Value::Array(items) if items.iter().any(Value::is_object) => {
                let mut rest = std::mem::take(items).into_iter();
                while let Some(item) = rest.next() {
                    let is_formula = tag(&item) == "Math";
                    let mut placed = self.item(item, room)?.into_iter();
                    items.extend(placed.next());
                    let label = if is_formula { label_length(rest.as_slice()) } else { 0 };
                    items.extend(rest.by_ref().take(label).chain(placed));
                }
                Ok(())
            }
            _ => ast::children(value).try_for_each(|child| self.walk(child, room)),
        }
    }

    fn item(&mut self, mut item: Value, room: Room) -> anyhow::Result<Vec<Value>> {
        if let Some(id) = self.cell_of(&item) {
            return Ok(match room {
                Room::Text => vec![nodes::text(
                    self.page
                        .outcome(id)
                        .and_then(|outcome| outcome.text.as_deref())
                        .unwrap_or_default(),
                )],
                _ if self.target.is_live() => {
                    vec![html_inline(&self.widgets[id.0])]
                }
                _ => self.printer.inlines(id)?,
            });
        }
        match tag(&item) {
            // A table's cell has paragraphs only if its column has a width.
            "Para" if !self.target.is_live() => return self.paragraph(item, room),
            "Plain" if !self.target.is_live() && room > Room::Line => {
                return self.paragraph(item, room);
            }
            "Math" | ast::RAW_FORMULA => return self.formula(item, room),
            ast::SCREEN_LINK => return Ok(self.link(&item["c"]).into_iter().collect()),
            ast::CELL_FIGURE => return self.figure(item),
            _ => self.walk(&mut item, room)?,
        }
        Ok(vec![item])
    }

    fn cell_of(&self, item: &Value) -> Option<CellId> {
        ast::placeholder_id(item).filter(|id| id.0 < self.page.ids().len())
    }

    /// On paper a cell is a display, so it ends the paragraph that it stands in.
    fn paragraph(&mut self, mut paragraph: Value, room: Room) -> anyhow::Result<Vec<Value>> {
        let display = |placer: &Self, item: &Value| {
            placer.cell_of(item).filter(|&id| match placer.page.cell(id).kind {
                Kind::Value => false,
                Kind::Line => room != Room::Note,
                Kind::Program => true,
            })
        };
        let inlines = paragraph["c"].as_array_mut().map(std::mem::take).unwrap_or_default();
        // A cell between raw pieces may be inside a macro's argument.
        let has_raw =
            self.target == Target::Latex && inlines.iter().any(|item| tag(item) == "RawInline");
        if has_raw || !inlines.iter().any(|item| display(self, item).is_some()) {
            paragraph["c"] = inlines.into();
            self.walk(&mut paragraph, Room::Blocks)?;
            return Ok(vec![paragraph]);
        }
        let mut blocks = Vec::new();
        let mut rest = inlines.as_slice();
        while !rest.is_empty() {
            let (prose, after) = rest.split_at(
                rest.iter().position(|item| display(self, item).is_some()).unwrap_or(rest.len()),
            );
            let start = prose.iter().take_while(|item| ast::is_blank(item)).count();
            let end = prose.len()
                - prose[start..].iter().rev().take_while(|item| ast::is_blank(item)).count();
            if start < end {
                blocks.extend(self.paragraph(node("Para", &prose[start..end]), room)?);
            }
            if let Some(id) = after.first().and_then(|item| display(self, item)) {
                blocks.extend(self.printer.blocks(id)?);
            }
            rest = after.get(1..).unwrap_or_default();
        }
        Ok(blocks)
    }

    fn formula(&mut self, mut item: Value, room: Room) -> anyhow::Result<Vec<Value>> {
        let is_raw = tag(&item) == ast::RAW_FORMULA;
        let latex = if is_raw { &mut item["c"] } else { &mut item["c"][1] };
        let (filled, ids) = prose::fill_formula(latex.as_str().unwrap_or_default(), self.page);
        let mut inlines = vec![match (is_raw, self.target) {
            (true, Target::Latex) => nodes::raw_inline("latex", &filled),
            (true, _) => nodes::math(&filled, true),
            (false, _) => {
                *latex = filled.into();
                item
            }
        }];
        for id in ids {
            if self.target.is_live() && room > Room::Text {
                inlines.push(html_inline(&self.page.hidden_html(id)?));
            } else if self.page.prints_error(id) {
                inlines.extend([nodes::space()].into_iter().chain(self.printer.inlines(id)?));
            }
        }
        Ok(inlines)
    }

    fn link(&self, parts: &Value) -> Option<Value> {
        let attributes = attributes("", "", &[("target", "_blank"), ("rel", "noopener")]);
        let link = json!([attributes, [nodes::text(parts[0].as_str()?)], [parts[1], ""]]);
        (self.target != Target::Latex).then(|| node("Link", link))
    }

    /// A cell whose figure another tool numbers. On paper, its code stands before the figure.
    fn figure(&mut self, mut figure: Value) -> anyhow::Result<Vec<Value>> {
        let parts = &mut figure["c"];
        let Some(id) = self.cell_of(&parts[3]) else { return Ok(Vec::new()) };
        self.walk(&mut parts[2], Room::Line)?;
        let (mut blocks, content) = match self.target.is_live() {
            true => (Vec::new(), vec![node("Plain", vec![html_inline(&self.widgets[id.0])])]),
            false => self.printer.code_and_result(id)?,
        };
        blocks.extend(numbers::framed(parts, content, self.figure_word.as_deref()));
        Ok(blocks)
    }
}

/// How many of the nodes after a formula are its `{#eq:label}`. Quarto and pandoc-crossref miss the label
/// if anything stands between the two.
fn label_length(after: &[Value]) -> usize {
    let word = |node: &Value| if tag(node) == "Str" { ast::stringify(node) } else { String::new() };
    let first = after.iter().find(|node| !ast::is_blank(node));
    let end = || after.iter().position(|node| word(node).contains('}'));
    first.filter(|node| word(node).starts_with("{#")).and_then(|_| end()).map_or(0, |end| end + 1)
}

/// Adds the tags that load the runtime from `url`. They go in the body, because Pandoc writes the
/// header only with `-s`, and drops what a filter adds to it when given `-H`.
pub fn add_loader(
    document: &mut Value,
    page: &Page,
    target: Target,
    url: &str,
    engine: &Engine,
) -> anyhow::Result<()> {
    let version = engine.web_version(!page.is_empty())?;
    let loader = html_block(&html::loader(&page.settings, url, version));
    if target == Target::Chunks {
        // Each page needs what the pages before it have defined.
        let changing =
            page.ids().filter(|&id| page.outcome(id).is_some_and(|outcome| outcome.changed));
        let earlier =
            changing.map(|id| page.hidden_html(id)).collect::<anyhow::Result<String>>()?;
        include(document, "header-includes", loader);
        include(document, "include-before", html_block(&earlier));
    } else if let Some(blocks) = document["blocks"].as_array_mut() {
        // First, so that cells are never drawn without their styles; but there it would make a slide.
        blocks.insert(if target == Target::Slides { blocks.len() } else { 0 }, loader);
    }
    Ok(())
}

fn include(document: &mut Value, variable: &str, block: Value) {
    let mut present = document["meta"][variable].take();
    let mut list = match tag(&present) {
        "MetaList" => present["c"].as_array_mut().map(std::mem::take).unwrap_or_default(),
        "" => vec![],
        _ => vec![present],
    };
    list.push(node("MetaBlocks", vec![block]));
    document["meta"][variable] = node("MetaList", list);
}
