//! The numbers of equations, and the labels that chapters refer to.
//!
//! A reference may come before its label, or stand in another chapter. So the whole book is read for
//! its labels before any chapter is made.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use castex_core::equations::{self, Equations, Label, Numbered, Style};
use castex_core::markdown::{self, What};
use castex_core::math::Definitions;
use castex_core::{html, pattern};
use rayon::prelude::*;
use serde::Serialize;

use crate::chapter::Chapter;
use crate::config::{Config, Typesetter, WrittenFor};

/// Takes a chapter's formulas in order: expands the macros that they define, and numbers them.
pub struct Counter {
    written_for: WrittenFor,
    definitions: Definitions,
    equations: Equations,
}

impl Counter {
    pub fn new(config: &Config, prefix: &str) -> Self {
        let equations = Equations::new(prefix, Style::Tag);
        Self { written_for: config.written_for, definitions: Definitions::default(), equations }
    }

    /// `source` is the formula as it was written, with its delimiters.
    pub fn next(&mut self, source: &str, latex: &str, display: bool) -> Numbered {
        // In KaTeX, a definition ends with its formula unless it is global.
        let is_local = self.written_for == WrittenFor::Katex
            && !pattern!(r"\\(?:[gx]def|global)").is_match(latex);
        let latex = match is_local {
            true => self.definitions.clone().apply(latex),
            false => self.definitions.apply(latex),
        };
        // mdBook's MathJax gives no numbers of its own.
        let is_for_mathjax = self.written_for == WrittenFor::MathJax || source.starts_with(r"\\");
        if !display || (is_for_mathjax && !latex.contains(r"\label")) {
            return Numbered { latex, ..Numbered::default() };
        }
        self.equations.number(&latex)
    }
}

/// All that a chapter needs to know of the book's numbers.
#[derive(Default, Serialize)]
pub struct Numbers {
    /// What goes before the numbers of its equations, such as `2.1.`.
    pub prefix: String,
    /// The labels of the whole book, with the way to their pages. Empty if it refers to none.
    labels: BTreeMap<String, Label>,
}

impl Numbers {
    /// Those of each chapter.
    pub fn of(chapters: &[Chapter], config: &Config) -> Vec<Self> {
        let read_all = |has_prefix: bool| -> Vec<_> {
            let prefix = |chapter: &Chapter| chapter.number.clone().filter(|_| has_prefix);
            let read = |chapter| Reading::of(chapter, config, prefix(chapter).unwrap_or_default());
            chapters.par_iter().map(read).collect()
        };
        let mut readings = read_all(false);
        // "(1)" would not say which chapter's equation is meant.
        let defined: HashSet<_> = readings.iter().flat_map(|it| it.labels.keys()).collect();
        let refers_outside = |it: &Reading| {
            it.references.iter().any(|name| !it.labels.contains_key(name) && defined.contains(name))
        };
        if readings.iter().any(refers_outside) {
            readings = read_all(true);
        }

        let of_chapter = |(reading, chapter): (&Reading, &Chapter)| {
            let mut labels = reading.labels.clone();
            let others = readings.iter().zip(chapters).filter(|_| !reading.references.is_empty());
            for (other, target) in others {
                for (name, label) in &other.labels {
                    let page = || address(&chapter.path, &target.path);
                    labels
                        .entry(name.clone())
                        .or_insert_with(|| Label { page: page(), ..label.clone() });
                }
            }
            Self { prefix: reading.prefix.clone(), labels }
        };
        readings.iter().zip(chapters).map(of_chapter).collect()
    }

    /// What resolves the chapter's references.
    pub fn references(&self) -> Equations {
        let mut equations = Equations::default();
        self.labels.iter().for_each(|(name, label)| equations.import(name, label, &label.page));
        equations
    }
}

/// The labels that a chapter defines, and those that it refers to.
struct Reading {
    prefix: String,
    labels: BTreeMap<String, Label>,
    references: Vec<String>,
}

impl Reading {
    fn of(chapter: &Chapter, config: &Config, prefix: String) -> Self {
        let (text, mut counter) = (chapter.content.as_str(), Counter::new(config, &prefix));
        let matters = matches!(config.math, Typesetter::Castex(_))
            && pattern!(r"\\(?:label|(?:eq)?ref)\b").is_match(text);
        let found = if matters { markdown::find_in_book(text, &config.notation) } else { vec![] };
        let mut references = Vec::new();
        for found in found {
            let What::Formula(formula) = found.what else { continue };
            let latex = counter.next(&text[found.span], &formula.latex, formula.display).latex;
            let commands = latex.match_indices('\\').map(|(at, _)| &latex[at..]);
            references
                .extend(commands.filter_map(equations::reference_at).map(|it| it.name.into()));
        }
        let labels = counter.equations.labels().map(|(name, label)| (name.into(), label.clone()));
        Self { prefix, labels: labels.collect(), references }
    }
}

/// The URL of the chapter `to` on the page of `from`.
fn address(from: &Path, to: &Path) -> String {
    let up: PathBuf = from.components().skip(1).map(|_| "..").collect();
    html::path_url(&up.join(to.with_extension("html")))
}
