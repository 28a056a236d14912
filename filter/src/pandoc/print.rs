//! A cell as Pandoc nodes, for formats that run no script.

use std::path::PathBuf;

use base64::prelude::*;
use castex_core::files::Files;
use castex_core::{
    CellId, Diagnostics, Figure, Page, Printed, PrintedResult, pattern, without_breaks,
};
use castex_latex::nodes::{self, attributes, node, raw_block, raw_inline, space, text};
use castex_latex::snippets;
use serde_json::{Value, json};

use super::ast;
use super::numbers::caption_nodes;
use super::place::Target;

/// No picture is wider than the text of an ordinary page.
const WIDEST_INCHES: f64 = 6.0;
/// The underscores in a line to write an answer on: by itself, and in a sentence.
const LONG_ANSWER_LINE: usize = 40;
const SHORT_ANSWER_LINE: usize = 16;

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

    pub fn blocks(&mut self, id: CellId) -> anyhow::Result<Vec<Value>> {
        let (mut blocks, result) = self.code_and_result(id)?;
        blocks.extend(result);
        let Some(label) = &self.page.cell(id).label else { return Ok(blocks) };
        // pandoc-crossref takes a division with such a label for a group of its own figures.
        if label.starts_with("fig:") {
            return Ok([vec![node("Plain", vec![ast::anchor(label)])], blocks].concat());
        }
        Ok(vec![nodes::division(label, "", blocks)])
    }

    /// The blocks of a cell's code, and those of all that follows it.
    pub fn code_and_result(&mut self, id: CellId) -> anyhow::Result<(Vec<Value>, Vec<Value>)> {
        let (mut code, mut result) = (Vec::new(), Vec::new());
        for part in self.page.printed(id, self.diagnostics)? {
            let blocks = if matches!(part, Printed::Code(_)) { &mut code } else { &mut result };
            if self.is_latex() && matches!(part, Printed::Exercise { .. }) {
                blocks.push(raw_block("latex", r"\nopagebreak"));
            }
            blocks.push(self.block(&part)?);
        }
        Ok((code, result))
    }

    /// A result in prose, or a cell where there is no room for blocks.
    pub fn inlines(&mut self, id: CellId) -> anyhow::Result<Vec<Value>> {
        let parts = self.page.printed(id, self.diagnostics)?;
        let mut inlines = Vec::new();
        for part in &parts {
            inlines.extend((!inlines.is_empty()).then(space));
            inlines.extend(self.inline(part)?);
            if matches!(part, Printed::Code(_)) && parts.len() > 1 {
                inlines.extend([space(), nodes::math(r"\to", false)]);
            }
        }
        Ok(inlines)
    }

    fn is_latex(&self) -> bool {
        self.target == Target::Latex
    }

    fn block(&mut self, part: &Printed) -> anyhow::Result<Value> {
        if self.is_latex()
            && let Some(latex) = snippets::block(part)
        {
            return Ok(raw_block("latex", &latex));
        }
        Ok(match part {
            Printed::Code(code) => nodes::code_block(code),
            Printed::Log(log) => nodes::code_block(log),
            Printed::Result(result) => match self.formula(*result, true) {
                Some(formula) => node("Para", vec![formula]),
                None => nodes::code_block(result.text),
            },
            Printed::Picture(_) | Printed::Caption(_) => {
                let inlines = self.inline(part)?;
                self.centred(inlines)
            }
            Printed::Note(_) | Printed::Error(_) => node("Para", self.inline(part)?),
            Printed::Exercise { prompt, solution } => {
                node("Para", self.exercise(prompt, *solution, true))
            }
        })
    }

    fn inline(&mut self, part: &Printed) -> anyhow::Result<Vec<Value>> {
        Ok(vec![match part {
            Printed::Code(code) => self.code(code),
            Printed::Log(log) => self.code(log),
            Printed::Picture(figure) => self.image(figure)?,
            Printed::Note(note) => self.remark(note),
            Printed::Result(result) => self.inline_result(*result),
            Printed::Error(error) => self.remark(error),
            Printed::Exercise { prompt, solution } => {
                return Ok(self.exercise(prompt, *solution, false));
            }
            Printed::Caption(caption) => return Ok(caption_nodes(caption)),
        }])
    }

    fn exercise(
        &self,
        prompt: &str,
        solution: Option<PrintedResult>,
        is_block: bool,
    ) -> Vec<Value> {
        let body = match solution {
            Some(PrintedResult { latex: Some(latex), .. }) if self.is_latex() => {
                raw_inline("latex", &snippets::inline_formula(&format!("\\displaystyle {latex}")))
            }
            Some(solution) => self.inline_result(solution),
            None if self.is_latex() => raw_inline("latex", &snippets::answer_line(is_block)),
            None => text(&"_".repeat(if is_block { LONG_ANSWER_LINE } else { SHORT_ANSWER_LINE })),
        };
        vec![node("Emph", vec![text(prompt)]), space(), body]
    }

    fn inline_result(&self, result: PrintedResult) -> Value {
        match result.latex {
            Some(latex) if self.is_latex() => raw_inline("latex", &snippets::inline_formula(latex)),
            _ => self.formula(result, false).unwrap_or_else(|| self.code(result.text)),
        }
    }

    /// `None` for a result that must stay text.
    fn formula(&self, result: PrintedResult, display: bool) -> Option<Value> {
        // Pandoc's reader of formulas does not know TeX's escapes for the text of a string.
        let latex = result.latex.filter(|latex| !pattern!(r"\\text[a-z]").is_match(latex))?;
        // Pandoc 2 leaves most formulas of an EPUB as TeX unless it is given `--mathml`.
        let Some(mathml) = result.mathml.filter(|_| self.target == Target::Epub) else {
            return Some(nodes::math(&without_breaks(latex), display));
        };
        let display = if display { "block" } else { "inline" };
        let open =
            format!(r#"<math xmlns="http://www.w3.org/1998/Math/MathML" display="{display}">"#);
        Some(nodes::html_inline(&pattern!("^<math[^>]*>").replace(mathml, open)))
    }

    fn centred(&self, mut inlines: Vec<Value>) -> Value {
        if self.is_latex() {
            inlines.insert(0, raw_inline("latex", r"\nopagebreak{\centering{}"));
            inlines.push(raw_inline("latex", r"\par}"));
        }
        node("Para", inlines)
    }

    fn code(&self, code: &str) -> Value {
        match self.target {
            Target::Latex => raw_inline("latex", &snippets::code(code)),
            _ => nodes::code(&code.replace('\n', " ")),
        }
    }

    fn remark(&self, remark: &str) -> Value {
        node("Emph", vec![if self.is_latex() { self.code(remark) } else { text(remark) }])
    }

    fn image(&mut self, figure: &Figure) -> anyhow::Result<Value> {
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
        let attributes = attributes("", "", &[("width", &width)]);
        Ok(node("Image", json!([attributes, [text(&figure.alt)], [source, ""]])))
    }

    fn file(&mut self, name: String, content: Vec<u8>) -> String {
        let path = self.folder.join(name);
        let name = path.to_string_lossy().replace('\\', "/");
        self.files.push((path, content));
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HALF: PrintedResult = PrintedResult {
        text: "1/2",
        latex: Some(r"\frac12\allowbreak"),
        mathml: Some("<math>h</math>"),
    };

    fn block(target: Target, part: Printed) -> Value {
        let (page, mut diagnostics) = (Page::new(Default::default()), Diagnostics::default());
        Printer::new(&page, target, PathBuf::new(), &mut diagnostics).block(&part).unwrap()
    }

    #[test]
    fn a_result_takes_the_best_form_that_the_format_has() {
        let result = |target| block(target, Printed::Result(HALF));
        assert_eq!(result(Target::Package), node("Para", vec![nodes::math(r"\frac12 ", true)]));
        let mathml = r#"<math xmlns="http://www.w3.org/1998/Math/MathML" display="block">h</math>"#;
        assert_eq!(result(Target::Epub), node("Para", vec![nodes::html_inline(mathml)]));
        assert!(result(Target::Latex)["c"][1].as_str().unwrap().contains(r"\frac12\allowbreak"));
    }

    #[test]
    fn a_string_stays_text() {
        let string = PrintedResult { text: "\"a\"", latex: Some(r#"\texttt{"a"}"#), mathml: None };
        assert_eq!(block(Target::Text, Printed::Result(string)), nodes::code_block("\"a\""));
    }

    #[test]
    fn an_exercise_has_its_solution_or_a_line() {
        let body = |solution| {
            block(Target::Text, Printed::Exercise { prompt: "Answer:".into(), solution })["c"][2]
                .take()
        };
        assert_eq!(body(Some(HALF)), nodes::math(r"\frac12 ", false));
        assert_eq!(body(None), text(&"_".repeat(40)));
    }
}
