//! What takes the place of each formula of a chapter.

use castex_core::equations::{self, Equations, Label, Numbered, Reference};
use castex_core::math::Formulas;
use castex_core::{Diagnostic, Diagnostics, Locator, Page, html, prose};

use crate::config::{Config, Typesetter};
use crate::live;
use crate::numbers::{Counter, Numbers};

/// A formula as the chapter has it.
pub struct Written<'a> {
    /// With its delimiters.
    pub source: &'a str,
    /// Its LaTeX, with a marker for each result.
    pub marked: String,
    pub display: bool,
    /// The lengths of the delimiters.
    pub delimiter: usize,
    pub closing: usize,
}

impl Written<'_> {
    fn is_fence(&self) -> bool {
        self.delimiter == 0 && self.source.starts_with(['`', '~'])
    }

    fn between_delimiters(&self, latex: &str) -> String {
        let Self { source, delimiter, closing, .. } = *self;
        format!("{}{latex}{}", &source[..delimiter], &source[source.len() - closing..])
    }
}

/// Takes a chapter's formulas in order.
pub struct Setter<'a> {
    config: &'a Config,
    page: &'a Page,
    counter: Counter,
    references: Equations,
    /// Whether the chapter needs the styles and the font.
    pub has_typeset: bool,
}

impl<'a> Setter<'a> {
    pub fn new(config: &'a Config, page: &'a Page, numbers: &Numbers) -> Self {
        let mut references = numbers.references();
        for id in page.ids() {
            if let Some((name, number)) = page.cell(id).label.as_ref().zip(page.figure(id)) {
                let label =
                    Label { number: number.to_string(), page: String::new(), anchor: name.clone() };
                references.import(name, &label, "");
            }
        }
        let counter = Counter::new(config, &numbers.prefix);
        Self { config, page, counter, references, has_typeset: false }
    }

    /// `None` if the formula stays as it is.
    pub fn set(
        &mut self,
        written: &Written,
        locator: &mut Locator,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Option<String>> {
        let (latex, ids) = prose::fill_formula(&written.marked, self.page);
        let mut formula = match &self.config.math {
            Typesetter::Castex(formulas) => {
                let mut problems = Vec::new();
                let typeset = match equations::reference_at(written.source) {
                    Some(reference) => self.link(reference, formulas, &mut problems),
                    None => Some(self.typeset(written, &latex, formulas, &mut problems)),
                };
                // A line with only a delimiter would be found at the first formula.
                let mut lines = written.source.lines();
                let telling = lines.find(|line| line.trim().len() > written.delimiter);
                for problem in problems {
                    diagnostics.push(problem.at(locator.text(telling.unwrap_or(written.source))));
                }
                let Some(typeset) = typeset else { return Ok(None) };
                typeset
            }
            _ if ids.is_empty() => return Ok(None),
            Typesetter::MathJax => written.between_delimiters(&live::literal(&latex)),
            Typesetter::Other => written.between_delimiters(&latex),
        };
        if !self.config.is_html {
            return Ok(Some(formula));
        }
        // The page replaces the element before such a result when it draws new numbers.
        if ids.iter().any(|&id| self.page.varies(id)) {
            formula = format!("<span>{formula}</span>");
        }
        formula += &live::hidden(&ids, self.page)?;
        Ok(Some(if written.is_fence() { live::paragraph(&formula) } else { formula }))
    }

    fn typeset(
        &mut self,
        written: &Written,
        latex: &str,
        formulas: &Formulas,
        problems: &mut Vec<Diagnostic>,
    ) -> String {
        self.has_typeset = true;
        let Numbered { latex: numbered, anchors, problems: of_labels } =
            self.counter.next(written.source, latex, written.display);
        let (resolved, unknown) = self.references.resolve(&numbered);
        problems.extend(of_labels);
        problems.extend(unknown.iter().map(|name| self.references.undefined(name)));
        // A formula that only defines macros takes no room.
        let display = written.display && !resolved.trim().is_empty();
        let shown = formulas.mathml(&resolved, display).map(|mathml| live::formula(&mathml));
        let shown = shown.unwrap_or_else(|reason| {
            problems.push(prose::unread_formula(&reason));
            live::literal(&written.between_delimiters(latex))
        });
        anchors.iter().map(|anchor| live::target(anchor)).collect::<String>() + &shown
    }

    /// A `\ref` or an `\eqref` in prose, unless its label is unknown.
    fn link(
        &mut self,
        reference: Reference,
        formulas: &Formulas,
        problems: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let Some(link) = self.references.reference(reference) else {
            problems.push(self.references.undefined(reference.name));
            return None;
        };
        let mathml = link.latex.and_then(|latex| formulas.mathml(&latex, false).ok());
        self.has_typeset |= mathml.is_some();
        let shown = mathml.map_or_else(|| live::literal(&link.text), |it| live::formula(&it));
        Some(format!("<a href=\"{}\">{shown}</a>", html::escape(&link.address)))
    }
}
