//! LaTeX formulas as MathML Core.
//!
//! `math-core` sets the symbols. This module first rewrites what it does not read (old-style input,
//! text with formulas inside, most of the array syntax), and builds tables and boxes itself.

mod accents;
mod rewrite;
mod table;
mod text;
mod tree;
mod wrap;

use math_core::{LatexToMathML, MathCoreConfig};

use rewrite::Writer;
pub use text::{accented, text_symbol};
use tree::Macros;

/// Converts formulas that share a set of macros.
pub struct Formulas {
    macros: Macros,
    converter: LatexToMathML,
}

impl Formulas {
    /// Each macro is a name without its backslash and a body that may use `#1` to `#9`.
    pub fn new(macros: &[(String, String)]) -> Result<Formulas, String> {
        let synonyms = include_str!("synonyms.txt").lines();
        let synonyms = synonyms.map(|line| line.split_once(' ').unwrap_or((line, "")));
        let authors = macros.iter().map(|(name, body)| (name.as_str(), body.as_str()));
        let config = MathCoreConfig { allow_unreliable_rendering: true, ..Default::default() };
        Ok(Formulas {
            macros: Macros::new(synonyms.chain(authors))?,
            converter: LatexToMathML::new(config).map_err(|(error, ..)| error.to_string())?,
        })
    }

    /// A `<math>` element on one line, or what stands in the way.
    pub fn mathml(&self, latex: &str, display: bool) -> Result<String, String> {
        let nodes = self.macros.expand(tree::parse(latex)?)?;
        let content = Writer::for_mathml(&self.converter).formula(&nodes, display)?;
        let content = accents::mark(&content);
        Ok(if display {
            format!("<math display=\"block\">{content}</math>")
        } else {
            wrap::inline(&content)
        })
    }

    /// The same formula in plain amsmath, which Pandoc's writers understand.
    pub fn amsmath(&self, latex: &str, display: bool) -> Result<String, String> {
        let nodes = self.macros.expand(tree::parse(latex)?)?;
        Writer::for_amsmath().formula(&nodes, display)
    }
}

#[cfg(test)]
mod tests;
