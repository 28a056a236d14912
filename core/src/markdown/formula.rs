//! Finds where a formula in Markdown prose starts and ends.

use super::outline::Outline;
use super::{Found, What, margin_at, without_margin};
use crate::{pattern, tex};

#[derive(Debug, PartialEq)]
pub struct Formula {
    pub latex: String,
    pub display: bool,
    /// The lengths of the opening delimiter, and of the closing one.
    pub delimiter: usize,
    pub closing: usize,
}

/// The doubled backslashes are how mdBook's own manual has formulas written.
pub const DELIMITERS: [(&str, &str, bool); 6] = [
    ("$$", "$$", true),
    ("$", "$", false),
    (r"\[", r"\]", true),
    (r"\(", r"\)", false),
    (r"\\[", r"\\]", true),
    (r"\\(", r"\\)", false),
];

/// The formula that opens at `start`. As in Pandoc, a single `$` must touch the formula on both sides
/// and have no digit after it, which leaves "$5 and $6" alone.
pub fn at(text: &str, start: usize, outline: &Outline) -> Option<Found> {
    let &(open, close, display) =
        DELIMITERS.iter().find(|(open, ..)| text[start..].starts_with(open))?;
    let inside = start + open.len();
    let end = closing(text, inside, close, display).filter(|&end| !outline.is_code(end))?;
    let latex = &text[inside..end];
    let after = end + close.len();
    let is_price = latex.trim() != latex || text[after..].starts_with(|c: char| c.is_ascii_digit());
    if latex.trim().is_empty() || (open == "$" && is_price) {
        return None;
    }
    let latex = without_margin(latex, margin_at(text, start), false);
    Some(Found {
        span: start..after,
        what: What::Formula(Formula {
            latex,
            display,
            delimiter: open.len(),
            closing: close.len(),
        }),
    })
}

fn closing(text: &str, mut at: usize, close: &str, display: bool) -> Option<usize> {
    let ends_paragraph = pattern!(r"^\n[ \t>]*(?:\r?\n|```|~~~|$)");
    let starts_block = pattern!(r"^\n[ \t>]*(?:[-+*#|]|\d+[.)])\s");
    // A `$` inside braces belongs to `\text{…}`, unless the braces never balance.
    let (mut depth, mut first) = (0usize, None);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        if rest.starts_with(close) {
            if depth == 0 {
                return Some(at);
            }
            first = first.or(Some(at));
        }
        match c {
            '\n' if ends_paragraph.is_match(rest) || (!display && starts_block.is_match(rest)) => {
                break;
            }
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let command = tex::command_at(text, at).map(|command| command.span.end);
        at = command.unwrap_or(text.ceil_char_boundary(at + if c == '\\' { 2 } else { 1 }));
    }
    first
}
