//! The order of an index and of a bibliography.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Without case and accents, so that "équation" stands among the words in e.
pub fn sort_key(text: &str) -> String {
    let bare: String = text.trim().nfd().filter(|c| !is_combining_mark(*c)).collect();
    bare.to_lowercase().replace('œ', "oe").replace('æ', "ae").replace('ß', "ss")
}
