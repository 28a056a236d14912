//! Adds what stands in running text to a page: for hosts that edit text and not a tree.

use std::ops::Range;

use crate::markdown::{self, What};
use crate::tex::{self, CommandKind};
use crate::{CellId, Diagnostic, Diagnostics, Kind, Locator, Page, Piece, pattern};

/// How much of an unclosed formula is looked for in the sources.
const QUOTED_CHARACTERS: usize = 60;

/// A range of the text, and what takes its place.
pub struct Spot {
    pub span: Range<usize>,
    pub part: Part,
}

pub enum Part {
    /// A fence.
    Block(Piece),
    Inline(Piece),
    /// `marked` has a marker for each result in it. `delimiter` is the length of the opening one,
    /// and `closing` that of the other.
    Formula {
        marked: String,
        display: bool,
        delimiter: usize,
        closing: usize,
    },
}

pub fn read(
    text: &str,
    page: &mut Page,
    locator: &mut Locator,
    diagnostics: &mut Diagnostics,
) -> Vec<Spot> {
    add(text, markdown::find(text, true), page, locator, diagnostics)
}

/// Adds what has been found in `text`.
pub fn add(
    text: &str,
    found: Vec<markdown::Found>,
    page: &mut Page,
    locator: &mut Locator,
    diagnostics: &mut Diagnostics,
) -> Vec<Spot> {
    locator.report_mistakes(&page.settings, diagnostics);
    let mut spots = Vec::new();
    for markdown::Found { span, what } in found {
        let written = &text[span.clone()];
        let part = match what {
            What::Fence(draft) => {
                Part::Block(page.add(draft.clone(), locator.cell(&draft.body), diagnostics))
            }
            What::Value(draft) => {
                Part::Inline(page.add(draft.clone(), locator.cell(&draft.body), diagnostics))
            }
            What::Command(command) => {
                let origin = locator.command(&command.kind, written);
                Part::Inline(page.accept(command, origin, diagnostics))
            }
            What::Misspelt(meant) => {
                let name = written.trim_start_matches("\\begin{").trim_matches(['\\', '}']);
                diagnostics.push(misspelling(page, name, meant).at(locator.text(written)));
                continue;
            }
            What::Unclosed(right) => {
                let start: String = text[span.start..].chars().take(QUOTED_CHARACTERS).collect();
                let warning =
                    Diagnostic::warning("this formula is never closed, and stays as text")
                        .help(format!("end it with {right}, or write \\$ for a dollar sign"));
                diagnostics.push(warning.at(locator.text(&start)));
                continue;
            }
            What::Slip { .. } | What::TooDeep(_) => continue,
            What::Formula(markdown::Formula { latex, display, delimiter, closing }) => {
                let marked = mark_formula(&latex, page, locator, diagnostics).unwrap_or(latex);
                Part::Formula { marked, display, delimiter, closing }
            }
        };
        spots.push(Spot { span, part });
    }
    spots
}

pub fn misspelling(page: &Page, name: &str, meant: &str) -> Diagnostic {
    page.settings.fault(format!("castex has no `{name}`")).help(format!("did you mean `{meant}`?"))
}

pub fn unread_formula(reason: &str) -> Diagnostic {
    Diagnostic::warning(format!("a formula stays as its source: {reason}"))
        .help("correct it, or define the macro that it uses")
}

/// Adds each `\giac{…}` in a formula to the page, and leaves a marker. `None` if there is none.
pub fn mark_formula(
    latex: &str,
    page: &mut Page,
    locator: &mut Locator,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let (mut edits, first) = (Vec::new(), page.ids().len());
    for mut command in tex::commands_in(latex) {
        let span = command.span.clone();
        let origin = locator.command(&command.kind, &latex[span.clone()]);
        if matches!(&command.kind, CommandKind::Cell(draft) if draft.kind != Some(Kind::Value)) {
            let (message, help) = ("a formula cannot hold a cell", r"use \giac{code} for a result");
            command.kind = CommandKind::Malformed { message: message.into(), help: help.into() };
        }
        edits.push(match page.accept(command, origin, diagnostics) {
            Piece::Cell(id) => (span, marker(id)),
            _ => (span, String::new()),
        });
    }
    let marked = (!edits.is_empty()).then(|| splice(latex, edits))?;
    page.stand_in_formula(first, &marked);
    Some(marked)
}

/// Tells the page what a marked formula has become, such as with its number. "New numbers" draws it again.
pub fn restate_formula(marked: &str, page: &mut Page) {
    fill_formula(marked, page).1.into_iter().for_each(|id| page.restate_formula(id, marked));
}

/// Holds the place of a result in a formula.
pub fn marker(id: CellId) -> String {
    format!("\\castexvalue{{{}}}", id.0)
}

pub(crate) fn fill_markers(
    marked: &str,
    page: &Page,
    mut fill: impl FnMut(CellId) -> String,
) -> String {
    let replace = |marker: &regex::Captures| {
        let id = marker[1].parse().ok().filter(|&id| id < page.ids().len()).map(CellId);
        id.map(&mut fill).unwrap_or_default()
    };
    pattern!(r"\\castexvalue\{(\d+)\}").replace_all(marked, replace).into_owned()
}

/// Puts the results in place of the markers, and says which cells they are.
pub fn fill_formula(marked: &str, page: &Page) -> (String, Vec<CellId>) {
    let mut ids = Vec::new();
    let filled = fill_markers(marked, page, |id| {
        ids.push(id);
        page.formula(id)
    });
    (filled, ids)
}

/// The text with some ranges replaced. They must be in order, and not overlap.
pub fn splice(text: &str, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let mut spliced = String::new();
    let mut done = 0;
    for (span, replacement) in edits {
        spliced += &text[done..span.start];
        spliced += &replacement;
        done = span.end;
    }
    spliced + &text[done..]
}
