//! Results as plain Markdown, for every renderer but HTML.

use castex_core::{Diagnostics, Kind, Page, Piece, Printed, pattern};

/// The underscores in a line to write an answer on.
const ANSWER_LINE: usize = 30;
const SHORTEST_FENCE: usize = 3;

pub struct Printer<'a> {
    page: &'a Page,
    /// From the chapter to the assets.
    assets: String,
    pub figures: Vec<(String, String)>,
}

fn escape(text: &str) -> String {
    pattern!(r"[[:punct:]]").replace_all(text, r"\$0").replace('\n', " ")
}

fn emphasis(text: &str) -> String {
    format!("*{}*", escape(text))
}

/// More backticks than `text` has in a row.
fn backticks(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|ticks| ticks.len() + 1).max().unwrap_or(0).max(least))
}

/// Marked as text, or `mdbook test` would compile it as Rust.
fn fence(text: &str) -> String {
    format!("{0}text\n{text}\n{0}", backticks(text, SHORTEST_FENCE))
}

fn code_span(text: &str) -> String {
    let space = if text.contains('`') { " " } else { "" };
    format!("{0}{space}{1}{space}{0}", backticks(text, 1), text.replace('\n', " "))
}

impl<'a> Printer<'a> {
    pub fn new(page: &'a Page, assets: String) -> Self {
        Self { page, assets, figures: Vec::new() }
    }

    pub fn block(
        &mut self,
        piece: &Piece,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<String> {
        let &Piece::Cell(id) = piece else { return Ok(String::new()) };
        let parts = self.page.printed(id, diagnostics)?;
        let paragraphs = parts.iter().map(|part| Ok(self.part(part, fence)? + "\n"));
        Ok(paragraphs.collect::<anyhow::Result<Vec<_>>>()?.join("\n"))
    }

    pub fn inline(
        &mut self,
        piece: &Piece,
        stands_alone: bool,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<String> {
        let id = match piece {
            &Piece::Cell(id) => id,
            Piece::Link { text, url } => {
                return Ok(format!("[{}](<{}>)", escape(text), escape(url)));
            }
            Piece::Nothing | Piece::Literal => return Ok(String::new()),
        };
        if stands_alone && self.page.cell(id).kind != Kind::Value {
            return self.block(piece, diagnostics);
        }
        let parts = self.page.printed(id, diagnostics)?;
        let mut words = Vec::new();
        for part in &parts {
            words.push(self.part(part, code_span)?);
            if matches!(part, Printed::Code(_)) && parts.len() > 1 {
                words.push("→".into());
            }
        }
        Ok(words.join(" "))
    }

    /// Results are plain text, because a renderer may not typeset formulas.
    fn part(&mut self, part: &Printed, verbatim: fn(&str) -> String) -> anyhow::Result<String> {
        Ok(match part {
            Printed::Code(code) => verbatim(code),
            Printed::Log(log) => verbatim(log),
            Printed::Picture(figure) => {
                let name = figure.file_name("svg");
                let image = format!("![{}]({}/{name})", escape(&figure.alt), self.assets);
                self.figures.push((name, figure.portable_svg()?));
                image
            }
            Printed::Note(text) | Printed::Caption(text) => emphasis(text),
            Printed::Result(result) => verbatim(result.text),
            Printed::Error(error) => emphasis(error),
            Printed::Exercise { prompt, solution } => {
                let line = || r"\_".repeat(ANSWER_LINE);
                let body = solution.map_or_else(line, |solution| code_span(solution.text));
                format!("{} {body}", emphasis(prompt))
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use castex_core::Draft;

    use super::*;

    #[test]
    fn backticks_in_code_never_end_it() {
        assert_eq!(fence("a\n````"), "`````text\na\n````\n`````");
        assert_eq!(code_span("`a`\nb"), "`` `a` b ``");
    }

    #[test]
    fn a_message_stays_text() {
        assert_eq!(emphasis("<b>*a*\n[x]"), r"*\<b\>\*a\* \[x\]*");
    }

    #[test]
    fn a_cell_is_a_block_only_where_it_stands_alone() {
        let (mut page, mut diagnostics) = (Page::new(Default::default()), Diagnostics::default());
        let cell = page.add(Draft::fence("#| fig-cap: A\n1+1", vec![]), None, &mut diagnostics);
        let mut print = |stands_alone| {
            Printer::new(&page, String::new())
                .inline(&cell, stands_alone, &mut diagnostics)
                .unwrap()
        };
        assert_eq!(print(true), "```text\n1+1\n```\n\n*Figure 1\\: A*\n");
        assert_eq!(print(false), r"`1+1` → *Figure 1\: A*");
    }
}
