//! Results as plain Markdown, for every renderer but HTML.

use castex_core::{CellId, Kind, Page, Piece, pattern};

pub struct Writer<'a> {
    page: &'a Page,
    /// From the chapter to the assets.
    assets: String,
    pub figures: Vec<(String, String)>,
}

fn escape(text: &str) -> String {
    pattern!(r"[[:punct:]]").replace_all(text, r"\$0").replace('\n', " ")
}

/// More backticks than `text` has in a row.
fn backticks(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).max().unwrap_or(0).max(least))
}

/// Marked as text, or `mdbook test` would compile it as Rust.
fn fence(text: &str) -> String {
    format!("{0}text\n{text}\n{0}", backticks(text, 3))
}

fn code_span(text: &str) -> String {
    let space = if text.contains('`') { " " } else { "" };
    format!("{0}{space}{1}{space}{0}", backticks(text, 1), text.replace('\n', " "))
}

impl<'a> Writer<'a> {
    pub fn new(page: &'a Page, assets: String) -> Self {
        Self { page, assets, figures: Vec::new() }
    }

    /// Results are plain text, because a renderer may not typeset formulas.
    fn results(&mut self, id: CellId, verbatim: fn(&str) -> String) -> anyhow::Result<Vec<String>> {
        let shown = self.page.shown(id).as_text();
        if let Some(prompt) = &shown.prompt {
            let body = shown.text.map_or_else(|| r"\_".repeat(30), code_span);
            return Ok(vec![format!("*{}* {body}", escape(prompt))]);
        }
        let mut parts: Vec<_> =
            [shown.log, shown.text].into_iter().flatten().map(verbatim).collect();
        parts.extend(shown.error.map(|error| format!("*{}*", escape(error))));
        if let Some(figure) = self.page.figure(id)?.filter(|_| shown.has_picture) {
            let name = figure.file_name("svg");
            parts.push(format!("![{}]({}/{name})", escape(&figure.alt), self.assets));
            parts.extend(figure.notes.iter().map(|note| format!("*{}*", escape(note))));
            self.figures.push((name, figure.portable_svg()?));
        }
        parts.extend(self.page.caption(id).map(|caption| format!("*{}*", escape(&caption))));
        Ok(parts)
    }

    pub fn block(&mut self, piece: &Piece) -> anyhow::Result<String> {
        let &Piece::Cell(id) = piece else { return Ok(String::new()) };
        let code = self.page.shown(id).code.map(|code| fence(&code));
        Ok(code
            .into_iter()
            .chain(self.results(id, fence)?)
            .map(|part| part + "\n")
            .collect::<Vec<_>>()
            .join("\n"))
    }

    pub fn inline(&mut self, piece: &Piece, stands_alone: bool) -> anyhow::Result<String> {
        let id = match piece {
            &Piece::Cell(id) => id,
            Piece::Link { text, url } => {
                return Ok(format!("[{}](<{}>)", escape(text), escape(url)));
            }
            Piece::Nothing | Piece::Literal => return Ok(String::new()),
        };
        let is_value = self.page.cell(id).kind == Kind::Value;
        if stands_alone && !is_value {
            return self.block(piece);
        }
        let shown = self.page.shown(id);
        let code =
            shown.code.filter(|_| !is_value || shown.error.is_some()).map(|code| code_span(&code));
        let results =
            Some(self.results(id, code_span)?.join(" ")).filter(|results| !results.is_empty());
        Ok(code.into_iter().chain(results).collect::<Vec<_>>().join(" → "))
    }
}
