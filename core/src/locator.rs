//! Finds the line of a cell that a host hands over without one, or after it has changed the text.

use std::sync::Arc;

use crate::markdown::{self, What};
use crate::tex::{self, CommandKind};
use crate::{Origin, Source};

pub struct Locator {
    sources: Vec<Arc<Source>>,
    /// The cells in the sources that have not been asked for, by their key.
    unclaimed: Vec<(String, Origin)>,
    /// The answer when the sources have none.
    pub fallback: Option<Origin>,
}

/// Hosts change tabs and indentation, so blanks do not count.
fn key(text: &str) -> String {
    text.split_whitespace().collect()
}

fn command_key(kind: &CommandKind) -> Option<String> {
    match kind {
        CommandKind::Cell(draft) => Some(key(&draft.body)),
        CommandKind::Link { url, .. } => Some(key(url)),
        CommandKind::Malformed { message, .. } => Some(key(message)),
        _ => None,
    }
}

fn is_latex(source: &Source) -> bool {
    source.name.ends_with(".tex")
}

impl Locator {
    pub fn new(sources: &[Arc<Source>]) -> Self {
        let mut unclaimed = Vec::new();
        for source in sources {
            let cells: Vec<_> = if is_latex(source) {
                let commands = tex::commands_in(&source.text).into_iter();
                commands.map(|command| (command_key(&command.kind), command.span)).collect()
            } else {
                let key = |what: &What| match what {
                    What::Fence(draft) | What::Value(draft) => Some(key(&draft.body)),
                    What::Command(command) => command_key(&command.kind),
                    _ => None,
                };
                markdown::find(&source.text, false)
                    .into_iter()
                    .map(|found| (key(&found.what), found.span))
                    .collect()
            };
            unclaimed
                .extend(cells.into_iter().filter_map(|(key, span)| Some((key?, source.at(span)))));
        }
        Self { sources: sources.to_vec(), unclaimed, fallback: None }
    }

    fn claim(&mut self, key: &str) -> Option<Origin> {
        let index = self.unclaimed.iter().position(|(known, _)| known == key)?;
        Some(self.unclaimed.remove(index).1)
    }

    pub fn cell(&mut self, body: &str) -> Option<Origin> {
        self.claim(&key(body)).or_else(|| self.text(body))
    }

    pub fn command(&mut self, kind: &CommandKind, written: &str) -> Option<Origin> {
        command_key(kind).and_then(|key| self.claim(&key)).or_else(|| self.text(written))
    }

    /// Notes that the cell at `origin` has been met.
    pub fn forget(&mut self, origin: &Origin) {
        self.unclaimed.retain(|(_, known)| known.span != origin.span);
    }

    /// The first place of the first line of `text`, preferring the start of a cell that was not met.
    pub fn text(&mut self, text: &str) -> Option<Origin> {
        let line = text.trim().lines().next()?;
        if let Some(index) =
            self.unclaimed.iter().position(|(_, origin)| origin.text().starts_with(line))
        {
            return Some(self.unclaimed.remove(index).1);
        }
        self.sources.iter().find_map(|source| source.find(line)).or(self.fallback.clone())
    }

    /// The cells in the sources that were never asked for.
    pub fn lost(&self) -> impl Iterator<Item = &Origin> {
        self.unclaimed.iter().map(|(_, origin)| origin)
    }
}
