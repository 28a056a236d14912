//! Messages that say where, what, and how to fix it.

use std::collections::{HashMap, HashSet};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Renderer, Snippet};

use crate::files::Inputs;
use crate::{Origin, console};

/// How many lines of a cell a message quotes, before the one that it points at.
const QUOTED_LINES: usize = 6;
/// In bytes, on each side of the place. A whole document may stand in one line.
const LONGEST_QUOTE: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub origin: Option<Origin>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), origin: None, help: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn at(self, origin: impl Into<Option<Origin>>) -> Self {
        Self { origin: origin.into(), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(console::printable(&self.message)));
        if let Some(origin) = &self.origin {
            group = group.element(snippet(origin));
            if let Some(heading) = origin.quote.as_ref().and_then(|quote| quote.heading.as_ref()) {
                let note = format!("this is under the heading \"{heading}\"");
                group = group.element(Level::NOTE.message(console::printable(&note)));
            }
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(console::printable(help)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(out, "; {help}"))
    }
}

/// So that an error keeps its place and its help on the way up.
impl std::error::Error for Diagnostic {}

impl From<anyhow::Error> for Diagnostic {
    fn from(error: anyhow::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self::error(format!("{error:#}")))
    }
}

/// The renderer gets only the lines that it shows, since it reads all that it gets.
fn snippet(origin: &Origin) -> Element<'_> {
    let source = &origin.source;
    let start = source.text.floor_char_boundary(origin.span.start);
    let (mut number, mut shown) = source.line_at(start);
    if start - shown.start > LONGEST_QUOTE {
        let column = source.text[shown.start..start].chars().count() + 1;
        return annotate_snippets::Origin::path(&source.name)
            .line(number)
            .char_column(column)
            .into();
    }
    shown.end = source.text.floor_char_boundary(shown.end.min(start + LONGEST_QUOTE));
    let end = source.text.floor_char_boundary(origin.span.end.clamp(start, shown.end));
    for _ in 0..QUOTED_LINES {
        if origin.quote.as_ref().is_some_and(|quote| quote.span.start < shown.start) {
            let earlier = source.line_at(shown.start - 1);
            (number, shown.start) = (earlier.0, earlier.1.start);
        }
    }
    let is_loose = origin.quote.as_ref().is_some_and(|quote| quote.is_loose);
    Snippet::source(&source.text[shown.clone()])
        .line_start(number)
        .fold(false)
        .path((!is_loose).then_some(source.name.as_str()))
        .annotation(AnnotationKind::Primary.span(start - shown.start..end - shown.start))
        .into()
}

/// What one run has found out: every problem, and the files that it looked for.
#[derive(Debug, Default)]
pub struct Diagnostics {
    problems: Vec<Diagnostic>,
    pub inputs: Inputs,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.problems.push(diagnostic);
    }

    pub fn append(&mut self, mut other: Diagnostics) {
        self.problems.append(&mut other.problems);
        self.inputs.append(other.inputs);
    }

    /// Gives the value, or keeps the error as one more problem.
    pub fn ok<T>(&mut self, result: Result<T, impl Into<Diagnostic>>) -> Option<T> {
        result.map_err(|error| self.push(error.into())).ok()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.problems.iter()
    }

    pub fn has_errors(&self) -> bool {
        self.iter().any(Diagnostic::is_error)
    }

    /// Each problem once, and each file's in the order of its lines.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        fn place(problem: &Diagnostic) -> Option<(&str, usize)> {
            let origin = problem.origin.as_ref().filter(|origin| !origin.source.name.is_empty())?;
            Some((&origin.source.name, origin.span.start))
        }
        let mut seen = HashSet::new();
        let is_new = |problem: &&Diagnostic| {
            let place = place(problem).map(|(file, at)| (file.to_string(), at));
            // Two cells that are only quoted may fail alike.
            (place.is_none() && problem.origin.is_some())
                || seen.insert((place, problem.message.clone()))
        };
        let mut all: Vec<_> = self.iter().filter(is_new).collect();
        let mut files = HashMap::new();
        all.sort_by_cached_key(|problem| {
            let (count, (file, at)) = (files.len(), place(problem).unzip());
            (*files.entry(file).or_insert(count), at)
        });
        all
    }

    /// Prints the problems to standard error, and forgets them. Fails if there was an error.
    pub fn report(&mut self) -> anyhow::Result<()> {
        let all = self.sorted();
        let colour = console::has_colour();
        for problem in all.iter().filter(|problem| problem.is_error() || !console::is_quiet()) {
            console::print(&format!("{}\n", problem.render(colour)));
        }
        let errors = all.iter().filter(|problem| problem.is_error()).count();
        self.problems.clear();
        match errors {
            0 => Ok(()),
            1 => anyhow::bail!("stopped by the error above"),
            count => anyhow::bail!("stopped by the {count} errors above"),
        }
    }
}

/// The known name that `name` is probably a misspelling of.
/// `assets/src/base/nearest.ts` has the same rule, and one table tests both.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MOST_EDITS: usize = 2;
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let allowed = MOST_EDITS.min(length / 2);
    let known = known.into_iter().filter(|known| known.chars().count().abs_diff(length) <= allowed);
    let distances = known.map(|known| (strsim::osa_distance(&lower, &known.to_lowercase()), known));
    let (distance, best) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= allowed).then_some(best)
}

#[cfg(test)]
mod tests {
    #[derive(serde::Deserialize)]
    struct Case {
        typed: String,
        known: Vec<String>,
        meant: Option<String>,
    }

    #[test]
    fn the_nearest_name_is_the_one_that_the_typescript_finds_too() {
        let table = include_str!("../../assets/src/base/nearest.cases.json");
        for Case { typed, known, meant } in serde_json::from_str::<Vec<Case>>(table).unwrap() {
            let found = super::nearest(&typed, known.iter().map(String::as_str));
            assert_eq!(found, meant.as_deref(), "{typed}");
        }
    }
}
