//! How much of the PDF a picture on the page can stand for, if LaTeX drew it.
//!
//! The PDF has no mark around an icon, a table or a formula that the page shows as a picture. So
//! such a drawing explains the text at its place, but only as many characters as it has glyphs.

use std::collections::HashMap;
use std::path::PathBuf;

use castex_core::{html, pattern};

use super::words::{Kind, Word};
use crate::pandoc::Written;

/// One glyph in this many may be missing from a drawing, as when it is clipped.
const GLYPHS_PER_MISSING: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capacity {
    pub glyphs: usize,
    /// The number of included files that it may show.
    pub figures: usize,
    /// Whether it is one environment for pictures, which is marked as such in the PDF.
    pub is_one_picture: bool,
}

impl Capacity {
    /// That of a picture in the author's own HTML, which is taken to hold a few lines at most.
    pub const UNKNOWN: Capacity = Capacity { glyphs: 200, figures: 1, is_one_picture: true };

    fn of(source: &str, svg: &[u8]) -> Capacity {
        let glyphs =
            pattern!(r#"<use [^>]*\bx=""#).find_iter(&String::from_utf8_lossy(svg)).count();
        let one_picture = pattern!(r"^\s*\\(begin *\{(tikz|ps|pgf)?picture\*?\}|tikz\b)");
        Capacity {
            glyphs: glyphs + glyphs / GLYPHS_PER_MISSING,
            figures: source.matches("\\includegraphics").count().max(1),
            is_one_picture: one_picture.is_match(source)
                && source.matches("{picture}").count() <= 2,
        }
    }
}

/// By the address of each drawing.
pub type Capacities = HashMap<String, Capacity>;

pub fn capacities(written: &Written) -> Capacities {
    let capacity = |(name, svg): &(PathBuf, Vec<u8>)| {
        let source = written.drawing_sources.get(name)?;
        Some((html::path_url(name), Capacity::of(source, svg)))
    };
    written.files.iter().filter_map(capacity).collect()
}

/// The fewest glyphs that a word of the PDF takes.
pub fn glyphs(word: &Word) -> usize {
    match &word.kind {
        Kind::Picture(inner) => inner.iter().filter(|it| !it.context.is_optional).map(glyphs).sum(),
        _ => {
            let is_ligature = |pair: &&[u8]| matches!(pair, [b'f', b'f' | b'i' | b'l']);
            word.characters().count() - word.key.as_bytes().windows(2).filter(is_ligature).count()
        }
    }
}
