//! Formulas, with the results and references that stand in them.

use serde_json::Value;

use super::nodes::{html_inline, math};
use super::pictures::Sketch;
use super::{Writer, colours, covering};
use crate::document::{Form, Formula, Inline, Part, Reference, plain};
use crate::reader::escaped;

/// This many symbols with no break between them may be wider than a phone.
const WIDE: usize = 20;

impl Writer<'_> {
    pub(super) fn formula(&mut self, formula: &Formula) -> Vec<Value> {
        if let ([Part::Reference(reference)], false) = (&formula.parts[..], formula.display) {
            return self.reference(reference);
        }
        let latex = covering::settled(self.latex(&formula.parts));
        let converted = if self.options.is_html && !self.options.keeps_formulas {
            covering::mathml(&latex, |latex| self.formulas.mathml(latex, formula.display))
                .map(|mathml| html(&mathml, formula.display))
        } else {
            self.formulas
                .amsmath(&latex, formula.display)
                .map(|latex| math(&latex, formula.display))
        };
        let node = converted
            .unwrap_or_else(|reason| self.sketch(Sketch::of_formula(latex, formula, &reason)));
        [vec![node], self.silent_cells(&formula.parts)].concat()
    }

    pub(super) fn latex(&mut self, parts: &[Part]) -> String {
        let latex = |part: &Part| match part {
            Part::Latex(latex) => latex.clone(),
            Part::Cell(id) => self.page.formula(*id),
            Part::Reference(Reference { form: Form::Later(phrase), .. }) => {
                self.phrase_in_formula(self.phrase(*phrase))
            }
            Part::Reference(reference) => match self.label(&reference.label, reference.at) {
                None if reference.form == Form::Parenthesised => "\\text{(??)}".into(),
                None => "\\text{??}".into(),
                Some(label) if self.is_repeating => {
                    format!("\\text{{{}}}", label.text(reference.form))
                }
                Some(label) => {
                    let text = label.text(reference.form);
                    format!("\\href{{\\{}}}{{\\text{{{text}}}}}", self.address(label.target))
                }
            },
        };
        parts.iter().map(latex).collect()
    }

    fn phrase_in_formula(&mut self, inlines: &[Inline]) -> String {
        let latex = |inline: &Inline| match inline {
            Inline::Marked(_, inner) => self.phrase_in_formula(inner),
            Inline::Reference(reference) => self.latex(&[Part::Reference(reference.clone())]),
            Inline::Formula(formula) => format!("{{{}}}", self.latex(&formula.parts)),
            _ => format!("\\text{{{}}}", escaped(&plain(std::slice::from_ref(inline)))),
        };
        inlines.iter().map(latex).collect()
    }

    /// The cells whose results are in `parts`, unseen, so that the page can run them again.
    pub(super) fn silent_cells(&mut self, parts: &[Part]) -> Vec<Value> {
        let varies = |part: &Part| matches!(part, Part::Cell(id) if self.page.varies(*id));
        let marked = parts.iter().any(varies).then(|| {
            let mut marked = |part: &Part| match part {
                Part::Cell(id) => castex_core::prose::marker(*id),
                _ => self.latex(std::slice::from_ref(part)),
            };
            parts.iter().map(&mut marked).collect::<String>()
        });
        let formula = marked.as_deref().map(|marked| (marked, &self.formulas));
        let cell = |part: &Part| match part {
            Part::Cell(_) if self.is_repeating => None,
            Part::Cell(id) if self.page.prints_error(*id) => Some((self.options.placeholder)(*id)),
            Part::Cell(id) if self.options.is_html => {
                let html = self.page.hidden_html_in(*id, formula);
                self.diagnostics.ok(html).map(|html| html_inline(&html))
            }
            _ => None,
        };
        parts.iter().filter_map(cell).collect()
    }
}

fn html(mathml: &str, display: bool) -> Value {
    let mut mathml = colours::adapt_mathml(mathml);
    if mathml.contains("<a ") {
        // The role of a formula hides its parts, links included, from assistive technology.
        mathml = mathml.replacen('>', " role=\"group\">", 1);
    }
    let symbols =
        |part: &str| castex_core::pattern!("<[^>]*>").replace_all(part, "").chars().count();
    let unbroken = match mathml.starts_with("<math class=\"castex-wrap\"") {
        true => mathml.split("</mo></mrow><mrow>").map(symbols).max().unwrap_or(0),
        false => symbols(&mathml),
    };
    if display || unbroken < WIDE {
        return html_inline(&mathml);
    }
    html_inline(&format!("<span class=\"wide-formula\">{mathml}</span>"))
}
