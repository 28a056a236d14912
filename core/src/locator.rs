//! Finds the line of a cell that a host hands over without one, or after it has changed the text.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use crate::markdown::{self, What};
use crate::tex::{self, CommandKind};
use crate::{Diagnostic, Diagnostics, Origin, Settings, Source, tidy};

/// The number of a source, and an offset in it.
type Start = (usize, usize);

#[derive(Default)]
pub struct Locator {
    sources: Vec<Arc<Source>>,
    /// The cells in the sources that have not been asked for.
    unclaimed: BTreeMap<Start, Origin>,
    by_key: HashMap<String, VecDeque<Start>>,
    /// What is wrong in the sources, and would not show in what the host hands over.
    mistakes: Vec<Diagnostic>,
    /// The answer when the sources have none.
    pub fallback: Option<Origin>,
    /// Whether messages quote the cell, and name `heading`.
    pub quotes: bool,
    pub heading: Option<String>,
}

/// Hosts change tabs and indentation, so blanks do not count.
fn key(text: &str) -> String {
    tidy(text).split_whitespace().collect()
}

fn command_key(kind: &CommandKind) -> Option<String> {
    match kind {
        CommandKind::Cell(draft) => Some(key(&draft.body)),
        CommandKind::Link { url, .. } => Some(key(url)),
        CommandKind::Malformed { message, .. } => Some(key(message)),
        _ => None,
    }
}

impl Locator {
    pub fn new(sources: &[Arc<Source>]) -> Self {
        let mut locator = Self { sources: sources.to_vec(), ..Self::default() };
        for (number, source) in sources.iter().enumerate() {
            if source.is_a(&["tex", "ltx", "latex"]) {
                for command in tex::commands_in(&source.text) {
                    locator.know(command_key(&command.kind), number, command.span);
                }
            } else {
                locator.read_markdown(source, number);
            }
        }
        locator
    }

    fn read_markdown(&mut self, source: &Arc<Source>, number: usize) {
        let mut wrappers = tex::Wrappers::default();
        let mut mistakes = Vec::new();
        for markdown::Found { span, what } in markdown::find(&source.text, false) {
            match what {
                What::Fence(draft) | What::Value(draft) => {
                    self.know(Some(key(&draft.body)), number, span)
                }
                What::Command(command) => {
                    wrappers.follow(&command.kind, source.at(span.clone()));
                    self.know(command_key(&command.kind), number, span);
                }
                What::Slip { message, help } => {
                    mistakes.push(Diagnostic::warning(message).at(source.at(span)).help(help));
                }
                What::TooDeep(limit) => {
                    mistakes.push(markdown::too_deep(limit).at(source.at(span)))
                }
                What::Misspelt(_) | What::Formula(_) | What::Unclosed(_) => {}
            }
        }
        // Other sources are included code, or a copy of a chapter.
        if source.is_a(&["md", "markdown", "qmd", "txt"]) {
            self.mistakes.extend(mistakes.into_iter().chain(wrappers.mistakes()));
        }
    }

    fn know(&mut self, key: Option<String>, source: usize, span: Range<usize>) {
        let Some(key) = key else { return };
        self.by_key.entry(key).or_default().push_back((source, span.start));
        self.unclaimed.insert((source, span.start), self.sources[source].at(span));
    }

    /// Whether a source is past a limit, and so must not be given to Pandoc.
    pub fn has_errors(&self) -> bool {
        self.mistakes.iter().any(Diagnostic::is_error)
    }

    pub fn report_mistakes(&mut self, settings: &Settings, diagnostics: &mut Diagnostics) {
        for mistake in self.mistakes.drain(..) {
            let severity =
                if mistake.is_error() { mistake.severity } else { settings.fault("").severity };
            diagnostics.push(Diagnostic { severity, ..mistake });
        }
    }

    fn claim(&mut self, key: &str) -> Option<Origin> {
        let starts = self.by_key.get_mut(key)?;
        std::iter::from_fn(|| starts.pop_front()).find_map(|start| self.unclaimed.remove(&start))
    }

    fn answer(&self, origin: Option<Origin>, written: &str) -> Option<Origin> {
        if self.quotes {
            Some(Origin::quoting(origin, written, self.heading.clone()))
        } else {
            origin
        }
    }

    pub fn cell(&mut self, body: &str) -> Option<Origin> {
        let origin = self.claim(&key(body)).or_else(|| self.search(body));
        self.answer(origin, body)
    }

    pub fn command(&mut self, kind: &CommandKind, written: &str) -> Option<Origin> {
        let origin =
            command_key(kind).and_then(|key| self.claim(&key)).or_else(|| self.search(written));
        self.answer(origin, written)
    }

    /// Notes that the cell at `origin` has been met.
    pub fn forget(&mut self, origin: &Origin) {
        let source = self.sources.iter().position(|source| Arc::ptr_eq(source, &origin.source));
        source.and_then(|source| self.unclaimed.remove(&(source, origin.span.start)));
    }

    /// The first place of the first line of `text`, preferring the start of a cell that was not met.
    pub fn text(&mut self, text: &str) -> Option<Origin> {
        let origin = self.search(text);
        self.answer(origin, text)
    }

    fn search(&mut self, text: &str) -> Option<Origin> {
        let line = tidy(text.trim().lines().next()?);
        let cell = self.unclaimed.iter().find(|(_, origin)| origin.text().starts_with(&line));
        if let Some((&start, _)) = cell {
            return self.unclaimed.remove(&start);
        }
        self.sources.iter().find_map(|source| source.find(&line)).or(self.fallback.clone())
    }

    /// The cells in the sources that were never asked for.
    pub fn lost(&self) -> impl Iterator<Item = &Origin> {
        self.unclaimed.values()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_cells_are_found_in_turn_whatever_their_blanks() {
        let text = "```giac\n1 +\t1\n```\n\n`{giac} 2`\n\n```giac\n1 + 1\n```\n";
        let mut locator = Locator::new(&[Source::new("a.md", text)]);
        let lines = ["1+1", "1+1", "3"].map(|body| locator.cell(body).map(|it| it.line()));
        assert_eq!(lines, [Some(1), Some(7), None]);
        assert_eq!(locator.lost().map(Origin::line).collect::<Vec<_>>(), [5]);
    }
}
