//! A cell as Pandoc nodes, for formats that run no script.

use std::path::PathBuf;

use base64::prelude::*;
use castex_core::files::Files;
use castex_core::{CellId, Diagnostic, Diagnostics, Kind, Page, Shown, pattern, without_breaks};
use pandoc_ast::{Block, Inline, MathType};
use serde_json::{Value, json};

use super::ast::{self, branch, node};
use super::latex;
use super::place::Target;

/// No picture is wider than the text of an ordinary page.
const WIDEST_INCHES: f64 = 6.0;

pub struct Printer<'a> {
    page: &'a Page,
    target: Target,
    folder: PathBuf,
    diagnostics: &'a mut Diagnostics,
    pub files: Files,
}

impl<'a> Printer<'a> {
    pub fn new(
        page: &'a Page,
        target: Target,
        folder: PathBuf,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self { page, target, folder, diagnostics, files: Vec::new() }
    }

    /// Pandoc's reader of formulas does not know TeX's escapes for text, so a string stays text.
    fn shown(&self, id: CellId) -> Shown<'a> {
        let shown = self.page.shown(id);
        let has_string = shown.latex.is_some_and(|latex| pattern!(r"\\text[a-z]").is_match(latex));
        if has_string && self.target != Target::Latex { shown.as_text() } else { shown }
    }

    pub fn blocks(&mut self, id: CellId) -> anyhow::Result<Vec<Value>> {
        let mut shown = self.shown(id);
        let mut blocks = Vec::new();
        if shown.prompt.is_some() {
            if self.target == Target::Latex {
                blocks.push(ast::raw_block("latex", r"\nopagebreak".into()));
            }
            blocks.push(branch("Para", self.exercise(id, true)));
            shown = Shown::default();
        }
        blocks.extend(shown.code.as_deref().map(|code| self.code_block(code, true)));
        if shown.has_picture {
            let (image, notes) = self.picture(id)?;
            blocks.push(self.centred(image));
            blocks.extend(notes.iter().map(|note| branch("Para", vec![self.remark(note)])));
        }
        blocks.extend(
            [shown.log, shown.text].into_iter().flatten().map(|text| self.code_block(text, false)),
        );
        blocks.extend(shown.latex.map(|result| match self.target {
            Target::Latex => ast::raw_block("latex", latex::display(result)),
            _ => branch("Para", vec![self.formula(id, result, MathType::DisplayMath)]),
        }));
        blocks.extend(shown.error.map(|error| branch("Para", vec![self.remark(error)])));
        blocks.extend(
            self.page
                .caption(id)
                .map(|caption| self.centred(branch("Emph", vec![ast::text(&caption)]))),
        );
        Ok(match &self.page.cell(id).label {
            Some(label) => vec![branch("Div", json!([[label, [], []], blocks]))],
            None => blocks,
        })
    }

    /// A result in prose, or a cell where there is no room for blocks.
    pub fn inlines(&mut self, id: CellId) -> anyhow::Result<Vec<Value>> {
        let shown = self.shown(id);
        if shown.prompt.is_some() {
            return Ok(self.exercise(id, false));
        }
        let is_bare = self.page.cell(id).kind == Kind::Value
            && shown.error.is_none()
            && self.page.outcome(id).is_some();
        let mut results: Vec<_> =
            [shown.log, shown.text].into_iter().flatten().map(|text| self.code(text)).collect();
        results.extend(shown.latex.map(|result| match self.target {
            Target::Latex => ast::raw_inline("latex", latex::inline(result)),
            _ => self.formula(id, result, MathType::InlineMath),
        }));
        results.extend(shown.error.map(|error| self.remark(error)));
        if shown.has_picture {
            let (image, notes) = self.picture(id)?;
            results.extend([image].into_iter().chain(notes.iter().map(|note| self.remark(note))));
        }
        let mut parts: Vec<_> =
            shown.code.filter(|_| !is_bare).map(|code| self.code(&code)).into_iter().collect();
        if !parts.is_empty() && !results.is_empty() {
            parts.push(node(Inline::Math(MathType::InlineMath, r"\to".into())));
        }
        parts.extend(results);
        Ok(parts.into_iter().flat_map(|part| [ast::space(), part]).skip(1).collect())
    }

    /// Its solution if that is to be printed, and else a line to write on.
    fn exercise(&self, id: CellId, is_block: bool) -> Vec<Value> {
        let shown = self.page.shown(id);
        let body = match (shown.latex, self.target) {
            (Some(result), Target::Latex) => {
                ast::raw_inline("latex", latex::inline(&format!("\\displaystyle {result}")))
            }
            (Some(result), _) => self.formula(id, result, MathType::InlineMath),
            (None, Target::Latex) => ast::raw_inline("latex", latex::answer_line(is_block)),
            (None, _) => ast::text(&"_".repeat(if is_block { 40 } else { 16 })),
        };
        vec![branch("Emph", vec![ast::text(&shown.prompt.unwrap_or_default())]), ast::space(), body]
    }

    /// Pandoc 2 leaves most formulas of an EPUB as TeX unless it is given `--mathml`.
    fn formula(&self, id: CellId, latex: &str, kind: MathType) -> Value {
        let mathml = self.page.outcome(id).and_then(|outcome| outcome.mathml.as_deref());
        let Some(mathml) = mathml.filter(|_| self.target == Target::Epub) else {
            return node(Inline::Math(kind, without_breaks(latex)));
        };
        let display = if kind == MathType::DisplayMath { "block" } else { "inline" };
        let open =
            format!(r#"<math xmlns="http://www.w3.org/1998/Math/MathML" display="{display}">"#);
        ast::raw_inline("html", pattern!("^<math[^>]*>").replace(mathml, open).into_owned())
    }

    fn centred(&self, inline: Value) -> Value {
        let raw = |latex: &str| ast::raw_inline("latex", latex.into());
        match self.target {
            Target::Latex => {
                branch("Para", vec![raw(r"\nopagebreak{\centering{}"), inline, raw(r"\par}")])
            }
            _ => branch("Para", vec![inline]),
        }
    }

    fn code_block(&self, text: &str, is_input: bool) -> Value {
        match self.target {
            Target::Latex => ast::raw_block("latex", latex::code_block(text, is_input)),
            _ => node(Block::CodeBlock(ast::no_attributes(), text.into())),
        }
    }

    fn code(&self, text: &str) -> Value {
        match self.target {
            Target::Latex => ast::raw_inline("latex", latex::code(text)),
            _ => node(Inline::Code(ast::no_attributes(), text.replace('\n', " "))),
        }
    }

    fn remark(&self, text: &str) -> Value {
        let is_latex = self.target == Target::Latex;
        branch(
            "Emph",
            vec![if is_latex {
                ast::raw_inline("latex", latex::code(text))
            } else {
                ast::text(text)
            }],
        )
    }

    /// The image, and the notes on what could not be drawn.
    fn picture(&mut self, id: CellId) -> anyhow::Result<(Value, Vec<String>)> {
        let figure =
            self.page.figure(id)?.ok_or_else(|| anyhow::anyhow!("a cell has lost its picture"))?;
        for note in &figure.notes {
            self.diagnostics.push(Diagnostic::warning(note).at(self.page.origin(id).cloned()));
        }
        let source = match self.target {
            Target::Package | Target::Epub => {
                format!("data:image/png;base64,{}", BASE64_STANDARD.encode(figure.png()?))
            }
            Target::Latex => self.file(figure.file_name("pdf"), figure.pdf()?),
            _ => self.file(figure.file_name("svg"), figure.portable_svg()?.into_bytes()),
        };
        let width = match self.target {
            // A share of the line also fits a slide or a column.
            Target::Latex => format!("{:.0}%", 100.0 * (figure.width / WIDEST_INCHES).min(1.0)),
            _ => format!("{:.2}in", figure.width.min(WIDEST_INCHES)),
        };
        let image = json!([["", [], [["width", width]]], [ast::text(&figure.alt)], [source, ""]]);
        Ok((branch("Image", image), figure.notes))
    }

    fn file(&mut self, name: String, content: Vec<u8>) -> String {
        let path = self.folder.join(name);
        let name = path.to_string_lossy().replace('\\', "/");
        self.files.push((path, content));
        name
    }
}
