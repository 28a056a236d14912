//! A cell where nothing can be pressed: in a PDF, a Word file or plain Markdown.
//!
//! This file decides what is printed, and in which order. The order is that of the web page. A host
//! only says how each part looks in its format.

use super::{CellId, Entry, Page};
use crate::bridge::{self, Scene};
use crate::{Diagnostic, Diagnostics, Figure, Format, Kind, Outcome};

/// The parts of a cell, in the order in which they are printed.
#[derive(Debug)]
pub enum Printed<'a> {
    /// With the sliders' starting values and the command's name.
    Code(String),
    /// What `print` wrote.
    Log(&'a str),
    Picture(Figure),
    /// Says what the picture before it lacks.
    Note(String),
    Result(PrintedResult<'a>),
    Error(&'a str),
    /// Takes the place of all of the above. Without a solution, the reader gets a line to write on.
    Exercise {
        prompt: String,
        solution: Option<PrintedResult<'a>>,
    },
    /// With its number. `caption::parse` finds its formulas and emphasis.
    Caption(String),
}

/// A result in each form that it has. A host takes the best that its format can show.
#[derive(Clone, Copy, Debug, Default)]
pub struct PrintedResult<'a> {
    pub text: &'a str,
    /// Absent, like `mathml`, for a result that is to be shown as text.
    pub latex: Option<&'a str>,
    pub mathml: Option<&'a str>,
}

impl<'a> PrintedResult<'a> {
    fn of(outcome: &'a Outcome, format: Format) -> Option<Self> {
        let typeset = |form: &'a Option<String>| form.as_deref().filter(|_| format == Format::Math);
        let (latex, mathml) = (typeset(&outcome.latex), typeset(&outcome.mathml));
        Some(Self { text: outcome.text.as_deref()?, latex, mathml })
    }
}

impl Entry {
    /// Such a cell is shown with its code, whatever its options say.
    fn has_failed_unexpectedly(&self) -> bool {
        !self.cell.error && self.outcome.as_ref().is_some_and(|outcome| outcome.error.is_some())
    }

    /// The outcome, unless the cell's options hide it.
    fn visible_outcome(&self) -> Option<&Outcome> {
        let is_shown = self.cell.include && self.cell.output && self.cell.exercise.is_none();
        self.outcome.as_ref().filter(|_| is_shown || self.has_failed_unexpectedly())
    }
}

impl Page {
    /// Also warns of what a picture lacks.
    pub fn printed(
        &self,
        id: CellId,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Vec<Printed<'_>>> {
        let entry = &self.entries[id.0];
        let mut parts = Vec::new();
        if entry.cell.exercise.is_some() && !entry.has_failed_unexpectedly() {
            parts.push(self.printed_exercise(entry)?);
        } else {
            parts.extend(self.printed_code(id).map(Printed::Code));
        }
        if let Some(outcome) = entry.visible_outcome() {
            let log = outcome.log.trim_end();
            if !log.is_empty() && entry.cell.kind != Kind::Value {
                parts.push(Printed::Log(log));
            }
            if let Some(scene) = &outcome.scene {
                let mut figure = bridge::figure_of(&entry.cell, Scene(scene), self.lang())?;
                let notes = std::mem::take(&mut figure.notes);
                parts.push(Printed::Picture(figure));
                for note in notes {
                    diagnostics.push(Diagnostic::warning(&note).at(entry.origin.clone()));
                    parts.push(Printed::Note(note));
                }
            }
            parts.extend(PrintedResult::of(outcome, entry.cell.format).map(Printed::Result));
            parts.extend(outcome.error.as_ref().map(|error| Printed::Error(&error.message)));
        }
        if entry.cell.kind != Kind::Value && !entry.is_handed_over {
            parts.extend(self.caption(id)?.map(Printed::Caption));
        }
        Ok(parts)
    }

    /// Whether [`Self::printed`] has an error among its parts.
    pub fn prints_error(&self, id: CellId) -> bool {
        self.entries[id.0].visible_outcome().is_some_and(|outcome| outcome.error.is_some())
    }

    fn printed_code(&self, id: CellId) -> Option<String> {
        let entry = &self.entries[id.0];
        let Entry { cell, job, outcome, .. } = entry;
        let gap = match (job.setup.is_empty(), job.code.contains('\n')) {
            (true, _) => "",
            (false, true) => "\n",
            (false, false) => " ",
        };
        let code = format!("{}{gap}{}", job.setup, self.code(id));
        // A result in prose stands for its code.
        let is_replaced = cell.kind == Kind::Value && outcome.is_some() && !self.prints_error(id);
        let is_echoed = cell.include && cell.echo && !code.trim().is_empty() && !is_replaced;
        (is_echoed || entry.has_failed_unexpectedly()).then_some(code)
    }

    fn printed_exercise<'a>(&self, entry: &'a Entry) -> anyhow::Result<Printed<'a>> {
        let solved = entry.outcome.as_ref().filter(|_| self.settings.solutions);
        let prompt = bridge::exercise_prompt(solved.is_some(), self.lang())?;
        let solution = solved.and_then(|outcome| PrintedResult::of(outcome, Format::Math));
        Ok(Printed::Exercise { prompt, solution })
    }
}
