//! Finds the place in the sources of a difference.
//!
//! The reader's trace gives a line to most words of the page. A difference lies between two such
//! words, and the sources between their lines are searched for its own words.

use std::ops::Range;

use castex_core::Origin;

use super::align;
use super::words::{Word, Words};
use crate::document::Document;
use crate::token::Position;

/// In bytes. Words further from their neighbours than this are taken for another passage.
const FURTHEST: usize = 20_000;
/// How many of a difference's words are looked for.
const TRIED_WORDS: usize = 5;

pub struct Locator<'a> {
    document: &'a Document,
    /// The words of the page whose line is known, by their index.
    known: Vec<(usize, Position)>,
}

impl<'a> Locator<'a> {
    pub fn new(document: &'a Document, page: &[Word]) -> Self {
        let (mut traced, mut places) = (Words::default(), Vec::new());
        for (at, text) in &document.trace {
            traced.end();
            traced.write(text);
            places.resize(traced.words.len(), *at);
        }
        let pairs = align::pairs(page, &traced.words).into_iter();
        Locator { document, known: pairs.map(|(word, traced)| (word, places[traced])).collect() }
    }

    /// The place of `texts`, which stand at the page's word `index`, or would stand before it.
    pub fn find(&self, index: usize, is_on_page: bool, texts: &[&str]) -> Origin {
        let next = self.known.partition_point(|(word, _)| *word < index);
        let before = self.known[..next].last().map(|(_, at)| self.line(*at));
        let after = self.known.get(next).map(|(_, at)| self.line(*at));
        let is_traced = is_on_page && self.known.get(next).is_some_and(|(word, _)| *word == index);
        let start = self.document.layout.begin_document.unwrap_or_default();
        let (fallback, regions) = match (before.unwrap_or(start), after) {
            (_, Some(at)) if is_traced => (at, vec![at]),
            (before, Some(after)) if before.file == after.file && before.start <= after.start => (
                if is_on_page { after } else { before },
                vec![Position { end: after.end, ..before }],
            ),
            (before, after) => {
                let onward = Position { end: before.end + FURTHEST, ..before };
                let backward =
                    after.map(|at| Position { start: at.start.saturating_sub(FURTHEST), ..at });
                (before, [onward].into_iter().chain(backward).collect())
            }
        };
        let found = regions.iter().find_map(|region| self.search(*region, texts));
        self.document.origin(found.unwrap_or(fallback))
    }

    /// The place of `\label{name}`.
    pub fn label(&self, name: &str) -> Option<Origin> {
        let spellings = [format!("\\label{{{name}}}"), format!("{{{name}}}"), name.into()];
        spellings
            .iter()
            .find_map(|text| self.document.sources.iter().find_map(|source| source.find(text)))
    }

    /// From `at` to the end of its line.
    fn line(&self, at: Position) -> Position {
        let rest = self.document.sources[at.file].text.get(at.start..).unwrap_or_default();
        Position { end: at.start + rest.find('\n').unwrap_or(rest.len()), ..at }
    }

    /// The first of `texts` in the first line that has the most of them.
    fn search(&self, region: Position, texts: &[&str]) -> Option<Position> {
        let source = &self.document.sources[region.file].text;
        let mut start = source.floor_char_boundary(region.start);
        let mut best: Option<(usize, Position)> = None;
        for line in source.get(start..source.floor_char_boundary(region.end))?.split_inclusive('\n')
        {
            let found: Vec<_> =
                texts.iter().take(TRIED_WORDS).filter_map(|text| whole_word(line, text)).collect();
            let weight = found.iter().map(Range::len).sum();
            if let Some(span) = found.first().filter(|_| best.is_none_or(|(most, _)| weight > most))
            {
                best = Some((
                    weight,
                    Position { start: start + span.start, end: start + span.end, ..region },
                ));
            }
            start += line.len();
        }
        best.map(|(_, at)| at)
    }
}

fn whole_word(line: &str, text: &str) -> Option<Range<usize>> {
    let spans = line.match_indices(text).map(|(start, _)| start..start + text.len());
    spans.filter(|span| !span.is_empty()).find(|span| {
        !line[..span.start].ends_with(char::is_alphanumeric)
            && !line[span.end..].starts_with(char::is_alphanumeric)
    })
}
