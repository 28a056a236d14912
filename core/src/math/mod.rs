//! LaTeX formulas as MathML Core.
//!
//! `math-core` sets the symbols. This module first rewrites what it does not read (old-style input,
//! text with formulas inside, most of the array syntax), and builds tables and boxes itself.
//!
//! Each of these imports only those before it:
//!
//! 1. `tree` parses a formula, and `macros` expands the author's macros and those of `synonyms.txt`.
//! 2. `writer` holds what has been written, and the style that is in force.
//! 3. `fractions`, `fences`, `boxes`, `table` and their like each know one family of commands.
//! 4. `walk` goes through the tree, and hands each command to its family.
//!
//! A formula that cannot be set in full is an error, so that the caller can have LaTeX draw it:
//! nothing that prints is ever dropped.

mod accents;
mod alphabets;
mod boxes;
mod colours;
mod decorations;
mod fences;
mod fractions;
mod lengths;
mod macros;
mod operators;
mod scripts;
mod symbols;
mod table;
mod text;
mod tree;
mod walk;
mod wrap;
mod writer;

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use math_core::{LatexToMathML, MathCoreConfig};

pub use macros::Definitions;
use macros::Macros;
pub(crate) use table::is_environment;
pub use text::{accented, text_symbol};
use writer::{Output, Writer};

/// The macros of a file such as `synonyms.txt`.
fn listed(file: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = file.lines().filter(|line| !line.is_empty() && !line.starts_with('%'));
    lines.map(|line| line.split_once(' ').unwrap_or((line, "")))
}

/// What Markdown's formulas have from KaTeX and MathJax, as [`Formulas::new`] takes it.
pub fn web_macros() -> Vec<(String, String)> {
    listed(include_str!("katex.txt")).map(|(name, body)| (name.into(), body.into())).collect()
}

/// Converts formulas that share a set of macros.
pub struct Formulas {
    macros: Macros,
    converter: LatexToMathML,
    /// The answers that `knows` has given.
    known: Mutex<HashMap<String, bool>>,
}

impl Formulas {
    /// Each macro is a name without its backslash and a body that may use `#1` to `#9`.
    pub fn new(macros: &[(String, String)]) -> Result<Formulas, String> {
        let synonyms = listed(include_str!("synonyms.txt"));
        let authors = macros.iter().map(|(name, body)| (name.as_str(), body.as_str()));
        let config = MathCoreConfig { allow_unreliable_rendering: true, ..Default::default() };
        Ok(Formulas {
            macros: Macros::new(synonyms.chain(authors))?,
            converter: LatexToMathML::new(config).map_err(|(error, ..)| error.to_string())?,
            known: Mutex::default(),
        })
    }

    /// What keeps `body` from being that of a macro.
    pub fn check(body: &str) -> Result<(), String> {
        tree::parse(body).map(drop)
    }

    /// Whether the converter takes the command `name`, which has no backslash. It takes more than
    /// LaTeX defines, such as `\R` and the commands of packages that a document may not load.
    pub fn knows(&self, name: &str) -> bool {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = known.get(name) {
            return *answer;
        }
        // A trial may fail for its arguments, which says nothing against the name.
        let is_unknown = |error: String| error.contains(&format!("Unknown command \"\\{name}\""));
        let is_name =
            tree::parse(&format!("\\{name}")) == Ok(vec![tree::Node::Command(name.into())]);
        let answer = is_name
            && (table::is_structure(name)
                || !self.mathml(&format!("\\{name}{{}}{{}}{{}}"), true).is_err_and(is_unknown));
        known.insert(name.into(), answer);
        answer
    }

    /// Whether the converter takes `\begin{name}`.
    pub fn knows_environment(&self, name: &str) -> bool {
        table::is_environment(name)
    }

    /// A `<math>` element on one line, or what stands in the way.
    pub fn mathml(&self, latex: &str, display: bool) -> Result<String, String> {
        let nodes = self.macros.expand(tree::parse(latex)?)?;
        let content = Writer::new(&self.converter, Output::MathMl).formula(&nodes, display)?;
        let content = accents::mark(&scripts::join_decimals(&content));
        Ok(if display {
            format!("<math display=\"block\">{content}</math>")
        } else {
            wrap::inline(&content)
        })
    }

    /// The same formula in plain amsmath, which Pandoc's writers understand.
    pub fn amsmath(&self, latex: &str, display: bool) -> Result<String, String> {
        let nodes = self.macros.expand(tree::parse(latex)?)?;
        Writer::new(&self.converter, Output::Amsmath).formula(&nodes, display)
    }
}

#[cfg(test)]
mod tests;
