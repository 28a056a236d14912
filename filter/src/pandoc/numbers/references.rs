//! References to figures in the syntax of citations, as Quarto has them: `@fig-a`, `[see @fig-a, left]`,
//! and `[-@fig-a]` for the number alone.

use castex_core::{Page, pattern};
use castex_latex::nodes::{self, node};
use serde_json::{Value, json};

use super::figures::{Figures, Number};
use crate::pandoc::ast::{self, tag};

pub fn resolve(document: &mut Value, figures: &Figures, page: &Page) -> anyhow::Result<()> {
    if figures.is_empty() {
        return Ok(());
    }
    let word = page.figure_word()?;
    ast::each(document, "Cite", &mut |cite| {
        if let Some(inlines) = resolved(cite, figures, &word) {
            *cite = nodes::span("", inlines);
        }
    });
    // This is what an earlier pandoc-crossref leaves of a label that it does not know.
    ast::each(document, "Strong", &mut |strong| {
        let text = ast::stringify(strong);
        let label = pattern!(r"^¿(.+)\?$").captures(&text);
        if let Some(link) = label.and_then(|label| link(&label[1], figures.get(&label[1])?, "")) {
            *strong = link;
        }
    });
    Ok(())
}

/// `word` is "Figure" or nothing.
fn link(label: &str, number: &Number, word: &str) -> Option<Value> {
    let before = |space| if word.is_empty() { String::new() } else { format!("{word}{space}") };
    match number {
        Number::Known(number) => {
            let text = nodes::text(&format!("{}{number}", before(' ')));
            Some(nodes::link(&format!("#{label}"), vec![text]))
        }
        Number::Raw(raw) => {
            Some(nodes::span("", vec![nodes::text(&before('\u{a0}')), raw.clone()]))
        }
        Number::Renamed(_) => None,
    }
}

/// `None` if the node stays a citation.
fn resolved(cite: &mut Value, figures: &Figures, word: &str) -> Option<Vec<Value>> {
    let (mut inlines, mut others) = (Vec::new(), Vec::new());
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    for citation in cite["c"][0].as_array_mut()? {
        let label = citation["citationId"].as_str()?.to_string();
        let number = figures.get(&label);
        if let Some(Number::Renamed(name)) = number {
            citation["citationId"] = name.as_str().into();
        }
        let word = if tag(&citation["citationMode"]) == "SuppressAuthor" { "" } else { word };
        let Some(link) = number.and_then(|number| link(&label, number, word)) else {
            others.push(citation.clone());
            continue;
        };
        let (prefix, suffix) =
            (list(&citation["citationPrefix"]), list(&citation["citationSuffix"]));
        let is_after_word = suffix.first().is_some_and(|first| {
            !ast::stringify(first).starts_with(|c: char| c.is_whitespace() || ",;:.!?)".contains(c))
        });
        inlines.extend(if inlines.is_empty() { Vec::new() } else { nodes::words(", ") });
        let gap = (!prefix.is_empty()).then(nodes::space);
        inlines.extend(prefix.into_iter().chain(gap).chain([link]));
        inlines.extend(is_after_word.then(nodes::space).into_iter().chain(suffix));
    }
    if inlines.is_empty() {
        return None;
    }
    if !others.is_empty() {
        // Shown only if no bibliography is made.
        let written = others.iter().map(|it| {
            let [prefix, suffix] =
                ["citationPrefix", "citationSuffix"].map(|key| ast::stringify(&it[key]));
            format!("{prefix} @{}{suffix}", it["citationId"].as_str().unwrap_or_default())
        });
        let written = written.map(|it| it.trim().to_string()).collect::<Vec<_>>().join("; ");
        let shown = nodes::words(&format!("[{written}]"));
        inlines.extend([nodes::space(), node("Cite", json!([others, shown]))]);
    }
    Some(inlines)
}
