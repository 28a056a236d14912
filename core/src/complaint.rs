//! What the author is told about a cell that has run.

use crate::{Cell, Diagnostic, Failure, Job, Origin, Outcome, Settings, pattern, tidy};

pub struct FinishedCell<'a> {
    pub cell: &'a Cell,
    pub job: &'a Job,
    /// The cell's text with its options.
    pub body: &'a str,
    pub origin: Option<&'a Origin>,
    pub outcome: &'a Outcome,
}

impl FinishedCell<'_> {
    pub fn complaint(&self, settings: &Settings) -> Option<Diagnostic> {
        match &self.outcome.error {
            Some(_) if self.cell.error => None,
            Some(failure) => {
                let fault = settings.fault(format!("a cell fails: {}", failure.message));
                let help = failure.help.clone().or_else(|| self.unbalanced());
                Some(fault.at(self.place(failure)).help(help.unwrap_or_else(|| self.advice())))
            }
            None if self.cell.error => {
                let warning =
                    Diagnostic::warning("this cell has `error: true`, but it did not fail");
                Some(warning.at(self.origin.cloned()).help("remove the option"))
            }
            None if let Some((name, meant)) = &self.outcome.misspelt => {
                let note = Diagnostic::note(format!(
                    "Giac does not know `{name}`, and leaves it as it is"
                ));
                let place = self.origin.and_then(|it| it.first(name)).or(self.origin.cloned());
                Some(note.at(place).help(format!("did you mean `{meant}`?")))
            }
            None => {
                let warning = Diagnostic::warning("the brackets in this cell do not balance");
                Some(warning.help(self.unbalanced()?).at(self.place(&Failure::default())))
            }
        }
    }

    /// Giac adds or drops brackets at the end by itself, which may not be where they were meant.
    fn unbalanced(&self) -> Option<String> {
        let note = pattern!(r"(?m)^(?:Warning adding \d+|(Too many)) ([)\]])")
            .captures(&self.outcome.notes)?;
        Some(match note.get(1) {
            None => format!("add the missing `{}` where it belongs", &note[2]),
            Some(_) => format!("remove the extra `{}`, or open it", &note[2]),
        })
    }

    fn advice(&self) -> String {
        let has_options = |origin: &Origin| {
            !origin.text().starts_with('\\') && self.cell.kind != crate::Kind::Value
        };
        match self.origin {
            Some(origin) if has_options(origin) => {
                "correct the code, or add `#| error: true` if it is meant to fail"
            }
            _ => "correct the code; `castex eval` tries a command by itself",
        }
        .into()
    }

    /// The place that Giac gives, or else the start of the code.
    fn place(&self, failure: &Failure) -> Option<Origin> {
        let origin = self.origin?;
        let code = &self.cell.code;
        let header = tidy(self.body).split('\n').count().saturating_sub(code.split('\n').count());
        let exact = || {
            let line = origin.line_of(self.body, header + failure.line?.checked_sub(1)?)?;
            let command = if failure.line == Some(1) { self.job.code.find(code)? } else { 0 };
            Some(line.column(failure.column?.saturating_sub(command)))
        };
        let start = || {
            let first = code.split('\n').position(|line| !line.trim().is_empty())?;
            origin.line_of(self.body, header + first).filter(|line| line.line() != origin.line())
        };
        exact().or_else(start).or(Some(origin.clone()))
    }
}
