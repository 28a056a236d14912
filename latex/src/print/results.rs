//! What a cell prints, in the commands of `castex.sty`.

use castex_core::{CellId, Diagnostic, Diagnostics, Kind, Page};

use super::{escape, wide};
use crate::Files;

/// A page does not break inside code of up to this many lines.
const KEPT_TOGETHER: usize = 6;

pub struct Results<'a> {
    page: &'a Page,
    folder: &'a str,
    diagnostics: &'a mut Diagnostics,
    pub pictures: Files,
}

impl<'a> Results<'a> {
    pub fn new(page: &'a Page, folder: &'a str, diagnostics: &'a mut Diagnostics) -> Self {
        Results { page, folder, diagnostics, pictures: Files::new() }
    }

    pub fn cell(&mut self, id: CellId) -> anyhow::Result<String> {
        let shown = self.page.shown(id);
        let picture = if shown.has_picture { self.picture(id)? } else { String::new() };
        let formula = shown.latex.map(formula);
        if self.page.cell(id).kind == Kind::Value {
            let words = |command: &str, text: &str| {
                format!("\\{command}{{{}}}", escape::code(&text.replace('\n', " ")))
            };
            let failure = shown
                .error
                .map(|error| words("castexword", &format!("{}: {error}", self.page.code(id))));
            let value = failure
                .or(formula.map(|it| format!("\\castexvalue{{{it}}}")))
                .or(shown.text.map(|it| words("castexword", it)));
            return Ok(value.unwrap_or("\\relax{}".into()) + &picture);
        }
        if let Some(prompt) = &shown.prompt {
            let body = formula.map_or("\\castexrule".into(), |it| format!("$\\displaystyle {it}$"));
            return Ok(format!(
                "\\castexanswer{{{}}}{{{body}}}",
                prompt.split('\u{a0}').map(escape::code).collect::<Vec<_>>().join("~")
            ));
        }
        let lines = |command: &str, text: Option<&str>| -> String {
            text.unwrap_or_default()
                .lines()
                .map(|line| format!("\\{command}{{{}}}%\n", escape::code(line)))
                .collect()
        };
        let parts = [
            lines(
                "castexcode",
                shown.code.as_deref().map(|code| code.trim_matches('\n').trim_end()),
            ),
            lines("castextext", shown.log),
            formula.map(|formula| format!("\\castexmath{{{formula}}}%\n")).unwrap_or_default(),
            lines("castextext", shown.text),
            lines("castexerror", shown.error),
            picture,
        ];
        let is_short = (1..=KEPT_TOGETHER).contains(&parts[0].matches("\\castexcode").count());
        let parts = format!("{}{}", if is_short { "\\castexwhole\n" } else { "" }, parts.concat());
        Ok(if parts.is_empty() {
            "\\relax{}".into()
        } else {
            format!("\\castexcell{{%\n{parts}}}")
        })
    }

    fn picture(&mut self, id: CellId) -> anyhow::Result<String> {
        let Some(figure) = self.page.figure(id)? else { return Ok(String::new()) };
        for note in &figure.notes {
            self.diagnostics.push(Diagnostic::warning(note).at(self.page.origin(id).cloned()));
        }
        let name = format!("{}/plot-{}.pdf", self.folder, self.pictures.len() + 1);
        self.pictures.push((name.clone().into(), figure.pdf()?));
        Ok(format!("\\castexpicture{{{:.2}in}}{{{name}}}", figure.width))
    }
}

/// A result as ASCII LaTeX that fits the line.
pub fn formula(latex: &str) -> String {
    short_lines(&escape::formula(&wide::breakable(latex)))
}

/// TeX's input lines have a limited length, and in a formula a new line means nothing.
fn short_lines(latex: &str) -> String {
    let mut result = String::new();
    let mut length = 0;
    for piece in latex.split_inclusive(['+', ',', ' ']) {
        length += piece.len();
        result += piece;
        if length > 200 {
            result += "%\n";
            length = 0;
        }
    }
    result
}
