//! Sets the formulas of a web page with castex's own converter. Pandoc's MathML relies on `mathvariant`,
//! which MathML Core lacks.

use std::path::Path;

use castex_core::math::{self, Formulas};
use castex_core::{Diagnostics, Source, html, prose};
use castex_latex::nodes::{html_inline, node};
use serde_json::Value;

use super::ast::{self, tag};

/// With this set to the source's path, `castex` as a filter only sets formulas. That is how `castex build`
/// lets the author's filters, such as pandoc-crossref, see them first.
pub const AS_LAST_FILTER: &str = "CASTEX_TYPESET";

pub fn formulas(
    document: &mut Value,
    source: &Path,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<()> {
    let formulas = Formulas::new(&math::web_macros()).map_err(anyhow::Error::msg)?;
    let source = Source::read(source)?;
    ast::replace(document, &mut |item| {
        let is_raw = matches!(tag(item), "RawInline" | "RawBlock")
            && matches!(item["c"][0].as_str(), Some("tex" | "latex"));
        let latex = (is_raw || tag(item) == "Math").then(|| item["c"][1].as_str())??;
        if is_raw && !ast::is_formula_environment(latex) {
            return None;
        }
        let display = is_raw || tag(&item["c"][0]) == "DisplayMath";
        let set = html_inline(&formulas.mathml(latex, display).unwrap_or_else(|reason| {
            diagnostics.push(prose::unread_formula(&reason).at(source.find(latex)));
            format!("<code>{}</code>", html::escape(latex))
        }));
        Some(vec![if tag(item) == "RawBlock" { node("Plain", vec![set]) } else { set }])
    });
    Ok(())
}
