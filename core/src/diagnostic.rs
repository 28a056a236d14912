//! Messages that say where, what, and how to fix it.

use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::Origin;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub is_error: bool,
    pub message: String,
    pub origin: Option<Origin>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_error: true, message: message.into(), origin: None, help: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(message) }
    }

    pub fn at(self, origin: impl Into<Option<Origin>>) -> Self {
        Self { origin: origin.into(), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        if let Some(origin) = &self.origin {
            let text = &origin.source.text;
            let start = text.floor_char_boundary(origin.span.start);
            let first_line = origin.text().lines().next().unwrap_or_default();
            let mark = AnnotationKind::Primary.span(start..start + first_line.len());
            group = group.element(Snippet::source(text).path(&origin.source.name).annotation(mark));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// Every problem of one run.
#[derive(Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    pub fn append(&mut self, mut other: Diagnostics) {
        self.0.append(&mut other.0);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub fn has_errors(&self) -> bool {
        self.iter().any(|diagnostic| diagnostic.is_error)
    }

    /// Prints what has been collected to standard error, each file's in the order of its lines, and
    /// forgets it. Fails if there was an error.
    pub fn report(&mut self) -> anyhow::Result<()> {
        let mut all = std::mem::take(&mut self.0);
        let file = |diagnostic: &Diagnostic| Some(diagnostic.origin.as_ref()?.source.name.clone());
        let files: Vec<_> = all.iter().map(file).collect();
        all.sort_by_cached_key(|diagnostic| {
            let first_seen = files.iter().position(|name| *name == file(diagnostic));
            (first_seen, diagnostic.origin.as_ref().map(|origin| origin.span.start))
        });
        let colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        for diagnostic in &all {
            eprintln!("{}\n", diagnostic.render(colour));
        }
        match all.iter().filter(|diagnostic| diagnostic.is_error).count() {
            0 => Ok(()),
            1 => anyhow::bail!("stopped by the error above"),
            count => anyhow::bail!("stopped by the {count} errors above"),
        }
    }
}

/// The known name that `name` is probably a misspelling of.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distances =
        known.into_iter().map(|known| (strsim::damerau_levenshtein(name, known), known));
    let (distance, best) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= 2.min(name.len() / 2)).then_some(best)
}
