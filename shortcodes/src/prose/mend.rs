//! Takes out the tags that Markdown made of a formula, also where their other ends lie outside it.

use std::ops::Range;

use castex_core::{Diagnostic, Diagnostics};

use super::Passage;
use super::text::{BLOCK, EMPHASIS, Text, is_heading};

/// A range of the HTML, and what takes its place.
type Edit = (Range<usize>, String);

pub struct Mender<'a> {
    text: &'a Text<'a>,
    /// In order.
    replaced: Vec<(&'a Passage, String)>,
}

impl<'a> Mender<'a> {
    pub fn new(text: &'a Text<'a>) -> Self {
        Self { text, replaced: Vec::new() }
    }

    /// Whether the blocks around the passage can be made whole. Warns if not.
    pub fn can_replace(&self, passage: &Passage, diagnostics: &mut Diagnostics) -> bool {
        let can = self.blocks(&passage.span).is_some();
        if !can {
            let warning =
                Diagnostic::warning("this stays as it is, since Markdown has cut it into blocks");
            let help = "start none of its lines with `+`, `-`, `*`, `>`, `#` or `=`";
            diagnostics.push(warning.at(passage.origin.clone()).help(help));
        }
        can
    }

    pub fn replace(&mut self, passage: &'a Passage, html: String) {
        self.replaced.push((passage, html));
    }

    pub fn edits(mut self, diagnostics: &mut Diagnostics) -> Vec<Edit> {
        self.replaced.sort_by_key(|(passage, _)| passage.span.start);
        let mut edits = Vec::new();
        for (passage, html) in &self.replaced {
            let mut warn = |message: &str, help: &str| {
                diagnostics
                    .push(Diagnostic::warning(message).at(passage.origin.clone()).help(help));
            };
            let kept: String = self
                .text
                .tags(EMPHASIS, passage.span.clone())
                .filter(|(_, tag)| tag.partner.is_some_and(|at| !self.is_replaced(at)))
                .map(|(at, _)| self.text.html_of(at..at + 1))
                .collect();
            if !kept.is_empty() {
                warn(
                    "Markdown has paired a `*` or `_` in here with one outside, so the emphasis nearby is wrong",
                    "put blanks around it",
                );
            }
            if self.text.tags(BLOCK, passage.span.clone()).any(|(_, tag)| is_heading(&tag.name)) {
                warn(
                    "Markdown has made a heading of this, which a table of contents may still show",
                    "leave no `=` or `-` alone on a line, and start none with `#`",
                );
            }
            edits.push((self.text.in_html(passage.span.clone()), format!("{html}{kept}")));
            let outside = self.blocks(&passage.span).into_iter().flatten();
            let outside = outside.filter(|&(at, _)| !self.is_replaced(at));
            edits.extend(outside.map(|(at, tag)| (self.text.in_html(at..at + 1), tag.into())));
        }
        edits
    }

    fn is_replaced(&self, at: usize) -> bool {
        let next = self.replaced.partition_point(|(passage, _)| passage.span.end <= at);
        self.replaced.get(next).is_some_and(|(passage, _)| passage.span.contains(&at))
    }

    /// The tags outside `span` that must change when those inside it go. A minifier leaves out `</p>`
    /// and `</li>`.
    fn blocks(&self, span: &Range<usize>) -> Option<Vec<(usize, &'static str)>> {
        let (mut opened, mut closed) = (Vec::<&str>::new(), Vec::new());
        for (_, tag) in self.text.tags(BLOCK, span.clone()).filter(|(_, tag)| tag.name != "hr") {
            let name = tag.name.as_str();
            if !tag.is_end {
                opened.pop_if(|last| *last == "p");
                opened.pop_if(|last| *last == "li" && name == "li");
                opened.push(name);
            } else if let Some(depth) = opened.iter().rposition(|&open| open == name) {
                opened.truncate(depth);
            } else {
                closed.push(name);
            }
        }
        let is_sibling = closed.is_empty() && matches!(opened[..], ["p"] | ["li"]);
        if is_sibling || opened.iter().eq(closed.iter().rev()) {
            return Some(Vec::new());
        }
        let mut changes = Vec::new();
        match closed[..] {
            [] | ["p"] => {}
            [heading] if is_heading(heading) => {
                let (at, _) = self.text.tags(BLOCK, 0..span.start).next_back()?;
                changes.push((at, "<p>"));
            }
            _ => return None,
        }
        // What follows in the last false block belongs to the paragraph of the formula.
        let mut later = self.text.tags(BLOCK, span.end..self.text.flat.len());
        while !opened.is_empty() {
            let next = later.next().filter(|(_, tag)| tag.is_end);
            let end = next
                .and_then(|(at, tag)| Some((at, opened.iter().rposition(|&it| it == tag.name)?)));
            let Some((at, depth)) = end else { return (opened == ["p"]).then_some(changes) };
            opened.truncate(depth);
            changes.push((at, if depth == 0 && !closed.is_empty() { "</p>" } else { "" }));
        }
        Some(changes)
    }
}
