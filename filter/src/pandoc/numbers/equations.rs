//! Gives a Pandoc document's equations the numbers that they have in its PDF.

use castex_core::equations::{Equations, Label, reference_at};
use castex_core::{Diagnostic, Diagnostics, Page, pattern, prose};
use castex_latex::nodes::{self, attributes, node, tuple};
use serde_json::{Value, json};

use super::figures::{Figures, Number};
use super::{Numbering, Partner};
use crate::pandoc::ast::{self, tag};

const DEEPEST_HEADING: usize = 6;

struct Pass<'a> {
    numbering: &'a Numbering<'a>,
    equations: Equations,
    page: &'a mut Page,
    diagnostics: &'a mut Diagnostics,
    has_changed: bool,
}

/// Returns whether the document has changed.
pub fn number(
    numbering: &Numbering,
    document: &mut Value,
    figures: &Figures,
    page: &mut Page,
    diagnostics: &mut Diagnostics,
) -> bool {
    if !may_number(numbering, &document["blocks"], diagnostics) {
        return false;
    }
    let equations = Equations::new(numbering.prefix, numbering.style);
    let mut pass = Pass { numbering, equations, page, diagnostics, has_changed: false };
    ast::replace(&mut document["blocks"], &mut |item| pass.numbered(item));
    for (name, number) in figures {
        if let Number::Known(number) = number {
            pass.know(name, number.to_string());
        }
    }
    pass.know_headings(&mut document["blocks"]);
    ast::replace(&mut document["blocks"], &mut |item| pass.resolved(item));
    pass.has_changed
}

/// The LaTeX of a displayed formula, which Pandoc leaves raw if it is a bare environment.
fn displayed(item: &Value) -> Option<&str> {
    match tag(item) {
        "Math" if tag(&item["c"][0]) == "DisplayMath" => item["c"][1].as_str(),
        ast::RAW_FORMULA => item["c"].as_str(),
        _ => raw_tex(item).filter(|latex| ast::is_formula_environment(latex)),
    }
}

fn raw_tex(item: &Value) -> Option<&str> {
    let is_raw = matches!(tag(item), "RawInline" | "RawBlock");
    let is_tex = is_raw && matches!(item["c"][0].as_str(), Some("tex" | "latex"));
    is_tex.then(|| item["c"][1].as_str())?
}

/// pandoc-crossref and Quarto count their `{#eq…}` equations from 1, and a second count would repeat
/// their numbers. So beside them, LaTeX's environments are numbered only if one has a label.
fn may_number(numbering: &Numbering, blocks: &Value, diagnostics: &mut Diagnostics) -> bool {
    let is_theirs = |item: &Value| match tag(item) {
        "Str" => item["c"].as_str().is_some_and(|it| pattern!(r"^\{#eq[:-]").is_match(it)),
        "Span" => item["c"][0][0].as_str().is_some_and(|it| it.starts_with("eq:")),
        _ => false,
    };
    if numbering.partner == Partner::None || ast::find(blocks, &is_theirs).is_none() {
        return true;
    }
    let label = |item: &Value| {
        Some(pattern!(r"\\label\{[^}]*\}").find(displayed(item)?)?.as_str().to_string())
    };
    let Some(label) = ast::find(blocks, &|item| label(item).is_some()).and_then(label) else {
        return false;
    };
    let warning =
        Diagnostic::warning(r"equations with `\label` and with `{#eq…}` are counted apart");
    let help = "label all equations in one way, or their numbers repeat";
    diagnostics.push(warning.at(numbering.find(&label)).help(help));
    true
}

impl Pass<'_> {
    fn numbered(&mut self, item: &Value) -> Option<Vec<Value>> {
        let latex = displayed(item)?;
        let numbered = self.equations.number(latex);
        for problem in numbered.problems {
            let label = problem.message.split('`').nth(1).unwrap_or_default();
            let origin = self.numbering.find(&format!("\\label{{{label}}}"));
            self.diagnostics.push(problem.at(origin));
        }
        // A page shows raw environments by itself, but Word and EPUB would lose them.
        if numbered.latex == latex && (tag(item) == "Math" || self.numbering.target.is_live()) {
            return None;
        }
        let anchors = numbered.anchors.iter().map(|anchor| ast::anchor(anchor));
        let inlines = anchors.chain([self.formula(&numbered.latex, true)]).collect();
        Some(if tag(item) == "RawBlock" { vec![node("Para", inlines)] } else { inlines })
    }

    fn formula(&mut self, latex: &str, display: bool) -> Value {
        self.has_changed = true;
        prose::restate_formula(latex, self.page);
        nodes::math(latex, display)
    }

    fn know(&mut self, name: &str, number: String) {
        let label = Label { number, page: String::new(), anchor: name.into() };
        self.equations.import(name, &label, "");
    }

    /// `\ref` gives a heading the number that it has with `--number-sections`.
    fn know_headings(&mut self, blocks: &mut Value) {
        let mut counts = [0usize; DEEPEST_HEADING];
        ast::each(blocks, "Header", &mut |heading| {
            let [level, attributes] = [0, 1].map(|part| &heading["c"][part]);
            if attributes[1].as_array().is_some_and(|all| all.contains(&"unnumbered".into())) {
                return;
            }
            let level = level.as_u64().map_or(1, |it| (it as usize).clamp(1, DEEPEST_HEADING));
            counts[level - 1] += 1;
            counts[level..].fill(0);
            let parts = counts[..level].iter().skip_while(|&&count| count == 0);
            let number = parts.map(usize::to_string).collect::<Vec<_>>().join(".");
            let number = format!("{}{number}", self.numbering.prefix);
            self.know(attributes[0].as_str().unwrap_or_default(), number);
        });
    }

    fn resolved(&mut self, item: &Value) -> Option<Vec<Value>> {
        let is_inline = tag(item) == "Math" && tag(&item["c"][0]) == "InlineMath";
        let latex =
            if is_inline { item["c"][1].as_str() } else { displayed(item).or(raw_tex(item)) }?;
        let is_formula = is_inline || displayed(item).is_some();
        let inlines = match self.links(latex).filter(|_| displayed(item).is_none()) {
            Some(links) => links,
            None if is_formula => {
                let (resolved, unknown) = self.equations.resolve(latex);
                unknown.iter().for_each(|name| self.report(name));
                (resolved != latex).then(|| vec![self.formula(&resolved, !is_inline)])?
            }
            None => return None,
        };
        self.has_changed = true;
        Some(if tag(item) == "RawBlock" { vec![node("Para", inlines)] } else { inlines })
    }

    /// The links for LaTeX that has nothing but references.
    fn links(&mut self, latex: &str) -> Option<Vec<Value>> {
        let (mut references, mut rest) = (Vec::new(), latex.trim());
        while references.is_empty() || !rest.is_empty() {
            let reference = reference_at(rest)?;
            references.push(reference);
            rest = rest[reference.length..].trim_start();
        }
        let links = references.into_iter().map(|reference| {
            let Some(link) = self.equations.reference(reference) else {
                self.report(reference.name);
                return nodes::text(if reference.has_parentheses { "(??)" } else { "??" });
            };
            let shown = link.latex.map_or(nodes::text(&link.text), |it| nodes::math(&it, false));
            let class = attributes("", "castex-reference", &[]);
            tuple("Link", [class, json!([shown]), json!([link.address, ""])])
        });
        Some(links.collect())
    }

    fn report(&mut self, name: &str) {
        let mut warning = self.equations.undefined(name);
        if self.numbering.partner == Partner::Quarto {
            warning = warning
                .help("for an equation of another page, use Quarto's {#eq-name} and @eq-name");
        }
        self.diagnostics.push(warning.at(self.numbering.find(&format!("ref{{{name}}}"))));
    }
}
