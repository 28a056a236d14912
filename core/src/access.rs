//! Notes on what, in an author's text, stands in the way of WCAG 2.2 at level AA.

use crate::Diagnostic;

/// `how` says what to write in this kind of source.
pub fn undescribed_picture(how: &str) -> Diagnostic {
    Diagnostic::note("this picture has no text alternative and no caption (WCAG 1.1.1)")
        .help(format!("say what it shows with {how}"))
}

pub fn missing_language(how: &str) -> Diagnostic {
    Diagnostic::note(
        "the document does not say its language, so the page says English (WCAG 3.1.1)",
    )
    .help(format!("give it with {how}"))
}

/// Follows the levels of a page's headings, in their order.
#[derive(Default)]
pub struct Headings {
    last: Option<i64>,
}

impl Headings {
    /// A note if this heading is more than one level below the one before it.
    pub fn next(&mut self, level: i64) -> Option<Diagnostic> {
        let last = self.last.replace(level)?;
        (level > last + 1).then(|| {
            Diagnostic::note("this heading skips a level (WCAG 1.3.1)")
                .help("make it larger, or put a heading of the level between before it")
        })
    }
}
