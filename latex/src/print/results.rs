//! A cell's parts in the commands of `castex.sty`, which an author can restyle.

use castex_core::{CellId, Diagnostics, Figure, Kind, Page, Printed, PrintedResult};

use super::{escape, wide};
use crate::Files;

/// A page does not break inside code of up to this many lines.
pub(super) const LINES_KEPT_TOGETHER: usize = 8;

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
        let parts = self.page.printed(id, self.diagnostics)?;
        let latex = match self.page.cell(id).kind {
            Kind::Value => self.in_prose(&parts)?,
            Kind::Line | Kind::Program => self.displayed(&parts)?,
        };
        Ok(if latex.is_empty() { "\\relax{}".into() } else { latex })
    }

    fn in_prose(&mut self, parts: &[Printed]) -> anyhow::Result<String> {
        let words = |text: &str| format!("\\castexword{{{}}}", escape::code_in_line(text));
        let mut latex = String::new();
        for part in parts {
            latex += &match part {
                Printed::Code(code) if parts.len() > 1 => words(&format!("{code}: ")),
                Printed::Code(text) | Printed::Note(text) | Printed::Caption(text) => words(text),
                Printed::Log(text) | Printed::Error(text) => words(text),
                Printed::Picture(figure) => self.picture(figure)?,
                Printed::Result(result) => match result.latex {
                    Some(latex) => format!("\\castexvalue{{{}}}", formula(latex)),
                    None => words(result.text),
                },
                Printed::Exercise { prompt, solution } => exercise(prompt, *solution),
            };
        }
        Ok(latex)
    }

    fn displayed(&mut self, parts: &[Printed]) -> anyhow::Result<String> {
        let lines = |command: &str, text: &str| -> String {
            text.lines().map(|line| format!("\\{command}{{{}}}%\n", escape::code(line))).collect()
        };
        let (mut answer, mut cell) = (String::new(), String::new());
        for part in parts {
            match part {
                Printed::Code(code) => {
                    let code = code.trim_matches('\n').trim_end();
                    if (1..=LINES_KEPT_TOGETHER).contains(&code.lines().count()) {
                        cell += "\\castexwhole\n";
                    }
                    cell += &lines("castexcode", code);
                }
                Printed::Log(log) => cell += &lines("castextext", log),
                Printed::Picture(figure) => cell += &self.picture(figure)?,
                Printed::Note(note) => cell += &lines("castexerror", note),
                Printed::Result(result) => match result.latex {
                    Some(latex) => cell += &format!("\\castexmath{{{}}}%\n", formula(latex)),
                    None => cell += &lines("castextext", result.text),
                },
                Printed::Error(error) => cell += &lines("castexerror", error),
                // `\castexanswer` makes a cell of its own.
                Printed::Exercise { prompt, solution } => answer = exercise(prompt, *solution),
                Printed::Caption(caption) => cell += &lines("castextext", caption),
            }
        }
        Ok(if cell.is_empty() { answer } else { format!("{answer}\\castexcell{{%\n{cell}}}") })
    }

    fn picture(&mut self, figure: &Figure) -> anyhow::Result<String> {
        let name = format!("{}/plot-{}.pdf", self.folder, self.pictures.len() + 1);
        self.pictures.push((name.clone().into(), figure.pdf()?));
        Ok(format!("\\castexpicture{{{:.2}in}}{{{name}}}", figure.width))
    }
}

fn exercise(prompt: &str, solution: Option<PrintedResult>) -> String {
    let prompt = prompt.split('\u{a0}').map(escape::code).collect::<Vec<_>>().join("~");
    let body = match solution.and_then(|solution| solution.latex) {
        Some(latex) => format!("$\\displaystyle {}$", formula(latex)),
        None => "\\castexrule".into(),
    };
    format!("\\castexanswer{{{prompt}}}{{{body}}}")
}

/// A result as ASCII LaTeX that fits the line.
pub fn formula(latex: &str) -> String {
    short_lines(&escape::formula(&wide::breakable(latex)))
}

/// In a formula, a new line means nothing.
fn short_lines(latex: &str) -> String {
    let mut result = String::new();
    let mut length = 0;
    for piece in latex.split_inclusive(['+', ',', ' ']) {
        length += piece.len();
        result += piece;
        if length > escape::LONGEST_INPUT_LINE {
            result += "%\n";
            length = 0;
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print(parts: &[Printed], is_in_prose: bool) -> String {
        let (page, mut diagnostics) = (Page::new(Default::default()), Diagnostics::default());
        let mut results = Results::new(&page, "", &mut diagnostics);
        if is_in_prose { results.in_prose(parts) } else { results.displayed(parts) }.unwrap()
    }

    #[test]
    fn each_part_has_its_command() {
        let half =
            || Printed::Result(PrintedResult { text: "1/2", latex: Some("h"), mathml: None });
        let parts =
            [Printed::Code("\na\nb ".into()), Printed::Log("c"), half(), Printed::Error("d")];
        assert_eq!(
            print(&parts, false).replace("%\n", " "),
            "\\castexcell{ \\castexwhole\n\
         \\castexcode{a} \\castexcode{b} \\castextext{c} \\castexmath{h} \\castexerror{d} }"
        );
        assert_eq!(print(&[half()], true), r"\castexvalue{h}");
    }

    #[test]
    fn an_exercise_without_its_solution_has_a_line() {
        let exercise = Printed::Exercise { prompt: "A\u{a0}B".into(), solution: None };
        assert_eq!(print(&[exercise], false), r"\castexanswer{A~B}{\castexrule}");
    }
}
