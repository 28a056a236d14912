//! Whether Markdown could have turned a piece of source into a piece of a page.

use castex_core::pattern;
use html_escape::decode_html_entities;

use super::text::{self, BLOCK, EMPHASIS, LINE_BREAK, OTHER, Text};

/// What smart punctuation makes, and of what.
pub const SMART: [(char, &str); 9] = [
    ('‘', "'"),
    ('’', "'"),
    ('“', "\""),
    ('”', "\""),
    ('—', "---"),
    ('–', "--"),
    ('…', "..."),
    ('«', "<<"),
    ('»', ">>"),
];

pub struct Match {
    pub end: usize,
    /// Whether backslashes were taken for Markdown's escapes. In a block of HTML they are not.
    pub lost_backslashes: bool,
}

/// Follows `written` through the text from `start`.
pub fn follow(written: &str, text: &Text, start: usize) -> Option<Match> {
    let walk = |halves| Walk { text, written, at: start, halves, lost_backslashes: false }.finish();
    walk(true).or_else(|| written.contains(r"\\").then(|| walk(false))?)
}

struct Walk<'a> {
    text: &'a Text<'a>,
    /// What is left of the source.
    written: &'a str,
    at: usize,
    /// Whether two backslashes have become one.
    halves: bool,
    lost_backslashes: bool,
}

impl Walk<'_> {
    fn finish(mut self) -> Option<Match> {
        while !self.written.is_empty() {
            if self.written.starts_with(char::is_whitespace) {
                self.blanks();
                continue;
            }
            let (in_source, in_text) = self.step()?;
            self.written = &self.written[in_source..];
            self.at += in_text;
        }
        Some(Match { end: self.at, lost_backslashes: self.lost_backslashes })
    }

    /// Passes white space, and at the start of a line the marks of the blocks that begin or go on there.
    fn blanks(&mut self) {
        let rest = self.written.trim_start();
        let is_new_line = self.written[..self.written.len() - rest.len()].contains('\n');
        let shown = &self.text.flat[self.at..];
        let is_blank =
            |c: char| c.is_whitespace() || (is_new_line && [BLOCK, LINE_BREAK].contains(&c));
        let after = shown.trim_start_matches(is_blank);
        let passed = &shown[..shown.len() - after.len()];
        let marks = if passed.contains(BLOCK) {
            pattern!(r"^(?:(?:>|(?:[-+*:]|#{1,6}|\d{1,9}[.)])\s|(?:=+|-+)[ \t]*\n)\s*)+").find(rest)
        } else if is_new_line && !after.starts_with('>') {
            pattern!(r"^(?:>\s*)+").find(rest)
        } else {
            None
        };
        self.written = &rest[marks.map_or(0, |marks| marks.end())..];
        self.at += passed.len();
    }

    /// The lengths of the next piece of source, and of what it has become.
    fn step(&mut self) -> Option<(usize, usize)> {
        let (written, shown) = (self.written, &self.text.flat[self.at..]);
        let (mut source, first) = (written.chars(), shown.chars().next()?);
        let (c, next) = (source.next()?, source.next());
        if let ('\\', Some(next)) = (c, next) {
            let is_escape = if next == '\\' { self.halves } else { next.is_ascii_punctuation() };
            if is_escape && first == next {
                self.lost_backslashes = true;
                return Some((2, 1));
            }
            if next == '\n' && first == LINE_BREAK {
                return Some((1, 0));
            }
            if next == '\\' {
                return (!self.halves && shown.starts_with(r"\\")).then_some((2, 2));
            }
        }
        if let Some(entity) = text::entity(written).filter(|&entity| !shown.starts_with(entity)) {
            let decoded = decode_html_entities(entity);
            return shown.starts_with(&*decoded).then_some((entity.len(), decoded.len()));
        }
        if c == first {
            return Some((c.len_utf8(), c.len_utf8()));
        }
        let ends_heading =
            |at| self.text.tag(at).is_some_and(|it| it.is_end && text::is_heading(&it.name));
        if c == '{' && ends_heading(self.at) {
            // Zola takes the last braces of a heading for its attributes.
            return Some((pattern!(r"^\{[^{}\n]*\}").find(written)?.end(), 0));
        }
        let cause = match first {
            EMPHASIS | OTHER => self.cause_of_tag()?,
            _ => SMART.iter().find(|(made, of)| *made == first && written.starts_with(of))?.1.len(),
        };
        Some((cause, first.len_utf8()))
    }

    fn cause_of_tag(&self) -> Option<usize> {
        let (tag, html) = (self.text.tag(self.at)?, self.text.html_of(self.at..self.at + 1));
        if self.written.starts_with(html) {
            return Some(html.len());
        }
        let cause = match (tag.name.as_str(), tag.is_end) {
            ("em", _) => pattern!(r"^[*_]"),
            ("strong", _) => pattern!(r"^(?:\*\*|__)"),
            ("del", _) => pattern!("^~~?"),
            ("a", false) => pattern!(r"^\["),
            ("a", true) => pattern!(r"^\]\((?:[^()]|\([^()]*\))*\)"),
            _ => return None,
        };
        cause.find(self.written).map(|cause| cause.end())
    }
}
