//! Finds the formulas and commands in a built page's prose, as their author wrote them.
//!
//! The generator has read them as Markdown: `a*b*c` has become emphasis, `\{` has lost its backslash, and
//! a line that starts with `+` is a list item. So at each place where one may start:
//!
//! 1. `sources` offers what the site's Markdown has, and `damage` says whether Markdown could have turned
//!    that into this text. The words around it decide between formulas that come out alike.
//! 2. Failing that, `built` reads the text itself, and undoes only what can have had one cause.
//!
//! `mend` then takes out the tags that Markdown made of them.

mod built;
mod damage;
mod escapes;
mod mend;
mod sources;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;
use std::sync::Arc;

use castex_core::tex::Command;
use castex_core::{Diagnostic, Diagnostics, Origin, Source, pattern};

pub use mend::Mender;
use sources::Recovered;
pub use sources::{Markdown, Sources};
pub use text::Text;

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Formula {
        latex: String,
        display: bool,
    },
    Command(Command),
    /// A `\ref` or an `\eqref`.
    Reference(String),
    /// A dollar sign that the author escaped.
    Dollar,
}

impl Reading {
    /// Whether it matters even if the site typesets its own formulas.
    pub fn has_command(&self) -> bool {
        match self {
            Self::Formula { latex, .. } => !castex_core::tex::commands_in(latex).is_empty(),
            Self::Command(_) => true,
            Self::Reference(_) | Self::Dollar => false,
        }
    }
}

pub struct Passage {
    /// In the page's [`Text`].
    pub span: Range<usize>,
    pub reading: Reading,
    pub origin: Origin,
}

pub struct Search<'a> {
    pub text: &'a Text<'a>,
    /// The built page, for messages about what no Markdown has.
    pub built: &'a Arc<Source>,
    pub sources: &'a Sources,
    pub own: Option<&'a Markdown>,
    pub settings: &'a castex_core::Settings,
    /// Whether formulas are wanted for their own sake.
    pub math: bool,
}

impl Search<'_> {
    pub fn passages(&self, diagnostics: &mut Diagnostics) -> Vec<Passage> {
        let flat = &self.text.flat;
        let mut passages = Vec::new();
        let mut has_doubted = false;
        let mut at = 0;
        while let Some(opener) = pattern!(r"[$\\(\[]").find_at(flat, at) {
            let start = opener.start();
            let passage = match self.sources.recover(self.text, start, self.own) {
                Some(Recovered { end, reading, origin, has_rival }) => {
                    at = end;
                    if has_rival && self.wants(&reading) {
                        let message = "Markdown makes the same text of this and another formula";
                        let help = "put a word between them, so that castex can tell them apart";
                        diagnostics.push(Diagnostic::warning(message).at(origin).help(help));
                        continue;
                    }
                    Some(Passage { span: start..end, reading, origin })
                }
                None => {
                    let passage;
                    (at, passage) = self.without_source(start, &mut has_doubted, diagnostics);
                    passage
                }
            };
            passages.extend(passage.filter(|passage| self.wants(&passage.reading)));
        }
        passages
    }

    fn wants(&self, reading: &Reading) -> bool {
        reading.has_command() || (self.math && *reading != Reading::Dollar)
    }

    /// Where to go on from, and what starts at `start`.
    fn without_source(
        &self,
        start: usize,
        has_doubted: &mut bool,
        diagnostics: &mut Diagnostics,
    ) -> (usize, Option<Passage>) {
        let rest = &self.text.flat[start..];
        let Some(mut found) = built::at(self.text, start) else {
            let step =
                pattern!(r"^(?:\\[A-Za-z]+|\\[$\\]|\$\$|.)").find(rest).map_or(1, |it| it.end());
            if let Some(problem) = built::stray(rest, self.settings, self.math) {
                diagnostics.push(problem.at(self.origin(start..start + step)));
            }
            return (start + step, None);
        };
        let span = start..found.end;
        let twin = self.own.and_then(|own| own.twin(&found.reading));
        let is_intact =
            twin.is_some() || self.sources.are_needless() || self.text.is_protected(start);
        let origin = twin.unwrap_or_else(|| self.origin(span.clone()));
        if !self.wants(&found.reading) {
            return (found.end, None);
        }
        // Where the Markdown is at hand, what it lacks comes from a template, which Markdown never saw.
        let is_changed = || self.own.is_some_and(|own| own.has_changed(self.text, &span));
        let is_blind = !is_intact && (self.sources.is_empty() || is_changed());
        let latex = match &mut found.reading {
            Reading::Formula { latex, .. } if is_blind && self.math => {
                *latex = built::with_line_breaks(latex);
                latex.as_str()
            }
            _ => "",
        };
        let help = match self.sources.is_empty() {
            true => "name the folder of the Markdown with `--sources`",
            false => "put the formula between `$$` in a <div> of its own",
        };
        if let Some(doubt) = found.doubt.or_else(|| built::lost_backslash(latex)) {
            let message = format!("this stays as it is, since Markdown has changed it: {doubt}");
            let help = format!("{help}, or put a backslash before each `*`, `_` and `\\`");
            diagnostics.push(self.settings.fault(message).at(origin).help(help));
            return (found.end, None);
        }
        if latex.contains([',', ';', '!', '|']) && !std::mem::replace(has_doubted, true) {
            let message =
                r"castex cannot see whether Markdown has turned `\,` into `,` on this page";
            let help = format!("{help}; `--sources none` says that the formulas are intact");
            diagnostics.push(Diagnostic::warning(message).at(origin.clone()).help(help));
        }
        (found.end, Some(Passage { span, reading: found.reading, origin }))
    }

    /// The place of this text in the page's Markdown if it is there, and else in the page.
    fn origin(&self, span: Range<usize>) -> Origin {
        const TELLING_LENGTH: usize = 24;
        let rest = &self.text.flat[span.start..];
        let words =
            text::plain_start(&rest[..rest.floor_char_boundary(span.len().max(TELLING_LENGTH))]);
        let in_source = self.own.filter(|own| own.source.text.matches(words).count() == 1);
        let in_source = in_source.and_then(|own| own.source.find(words));
        in_source.unwrap_or_else(|| self.built.at(self.text.in_html(span)))
    }
}
