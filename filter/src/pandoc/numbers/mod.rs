//! Numbers a document's figures and equations, and resolves the references to them. It comes after the
//! cells have been lifted, and before they run.
//!
//! Each kind has one counter. So where LaTeX, Typst, pandoc-crossref or Quarto keeps that, castex gives
//! no numbers, and hands its figures over in the form that they count.

mod equations;
mod figures;
mod references;

use std::sync::Arc;

use castex_core::equations::Style;
use castex_core::{Diagnostics, Origin, Page, Source};
use serde_json::Value;

pub use figures::{caption_nodes, framed};

use super::place::Target;

/// Another tool that numbers the same document.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Partner {
    None,
    /// pandoc-crossref, before castex or after it.
    EarlierCrossref,
    LaterCrossref,
    Quarto,
}

impl Partner {
    /// `is_named` says whether Pandoc's arguments name pandoc-crossref, if they are known.
    pub fn of(document: &mut Value, is_named: Option<bool>) -> Self {
        // It leaves its settings in the metadata.
        let has_run = ["figureTemplate", "eqnPrefixTemplate", "crossrefYaml"];
        if has_run.iter().all(|key| !document["meta"][key].is_null()) {
            Self::EarlierCrossref
        } else if is_named.unwrap_or_else(|| figures::has_crossref_labels(document)) {
            Self::LaterCrossref
        } else {
            Self::None
        }
    }
}

/// How numbers are written for Pandoc's way of showing formulas in HTML.
pub fn style_for(target: Target, math_method: Option<&str>) -> Style {
    match math_method {
        Some("mathjax" | "katex") if target.is_live() => Style::UnlinkedTag,
        _ => Style::Text,
    }
}

pub struct Numbering<'a> {
    pub target: Target,
    pub style: Style,
    pub partner: Partner,
    /// What goes before the numbers of equations, such as a chapter's `2.`.
    pub prefix: &'a str,
    pub sources: &'a [Arc<Source>],
}

impl Numbering<'_> {
    /// Returns whether the document has changed.
    pub fn apply(
        &self,
        document: &mut Value,
        page: &mut Page,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<bool> {
        let figures = figures::number(self, document, page, diagnostics)?;
        references::resolve(document, &figures, page)?;
        // Other formats keep their TeX, or are read again. Pandoc's LaTeX reader has its own references.
        let keeps_tex = matches!(self.target, Target::Latex | Target::Text)
            || self.sources.iter().any(|source| source.is_a(&["tex", "ltx", "latex"]));
        Ok(!keeps_tex && equations::number(self, document, &figures, page, diagnostics))
    }

    fn find(&self, text: &str) -> Option<Origin> {
        self.sources.iter().find_map(|source| source.find(text))
    }
}
