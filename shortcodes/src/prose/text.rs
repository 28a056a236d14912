//! A page's prose as one string, in which a control character stands for each tag.

use std::collections::BTreeMap;
use std::ops::Range;

use castex_core::pattern;
use html_escape::decode_html_entities;

/// What Markdown makes of `*`, `_` and `~`.
pub const EMPHASIS: char = '\u{1}';
pub const LINE_BREAK: char = '\u{2}';
/// What Markdown makes of a blank line, or of a mark at the start of a line.
pub const BLOCK: char = '\u{3}';
/// Any other tag, and all that is not prose.
pub const OTHER: char = '\u{4}';

pub fn is_tag(c: char) -> bool {
    (EMPHASIS..=OTHER).contains(&c)
}

/// The text up to its first tag.
pub fn plain_start(text: &str) -> &str {
    &text[..text.find(is_tag).unwrap_or(text.len())]
}

pub struct Tag {
    pub name: String,
    pub is_end: bool,
    /// For emphasis, the place of its other end.
    pub partner: Option<usize>,
}

pub struct Text<'a> {
    html: &'a str,
    pub flat: String,
    /// For each byte of `flat` and for its end, the place in the HTML.
    places: Vec<usize>,
    tags: BTreeMap<usize, Tag>,
    open_emphasis: Vec<usize>,
    pub letters: Letters,
}

impl<'a> Text<'a> {
    /// `nodes` are the text nodes that are prose, in order.
    pub fn new(html: &'a str, nodes: &[Range<usize>]) -> Self {
        let mut text = Self {
            html,
            flat: String::new(),
            places: Vec::new(),
            tags: BTreeMap::new(),
            open_emphasis: Vec::new(),
            letters: Letters::default(),
        };
        let mut done = 0;
        for node in nodes {
            text.add_markup(done..node.start);
            text.add_words(node.clone());
            done = node.end;
        }
        text.add_markup(done..html.len());
        text.places.push(html.len());
        text.letters = Letters::of(text.flat.char_indices());
        text
    }

    fn push(&mut self, c: char, place: usize) {
        self.flat.push(c);
        self.places.resize(self.flat.len(), place);
    }

    fn add_words(&mut self, node: Range<usize>) {
        let words = &self.html[node.clone()];
        let mut at = 0;
        while let Some(c) = words[at..].chars().next() {
            let written = entity(&words[at..]).unwrap_or(&words[at..at + c.len_utf8()]);
            let decoded = decode_html_entities(written);
            let is_entity = decoded != written;
            for c in if is_entity { &decoded } else { &words[at..at + c.len_utf8()] }.chars() {
                self.push(if is_tag(c) { char::REPLACEMENT_CHARACTER } else { c }, node.start + at);
            }
            at += if is_entity { written.len() } else { c.len_utf8() };
        }
    }

    /// Between two nodes of prose there are tags, comments, and text that is not prose.
    fn add_markup(&mut self, span: Range<usize>) {
        let parts =
            pattern!(r#"(?s)<!--.*?-->|<(/?)([A-Za-z][^\s/>]*)(?:"[^"]*"|'[^']*'|[^>])*>|[^<]+|<"#);
        for part in parts.captures_iter(&self.html[span.clone()]) {
            let name = part.get(2).map_or("", |name| name.as_str()).to_ascii_lowercase();
            let is_end = part.get(1).is_some_and(|slash| !slash.is_empty());
            let kind = match name.as_str() {
                "em" | "strong" | "del" => EMPHASIS,
                "br" => LINE_BREAK,
                "p" | "ul" | "ol" | "li" | "blockquote" | "dl" | "dt" | "dd" | "hr" => BLOCK,
                name if is_heading(name) => BLOCK,
                _ => OTHER,
            };
            let at = self.flat.len();
            let partner = if kind == EMPHASIS { self.pair(at, is_end) } else { None };
            self.tags.insert(at, Tag { name, is_end, partner });
            self.push(kind, span.start + part.get_match().start());
        }
    }

    fn pair(&mut self, at: usize, is_end: bool) -> Option<usize> {
        if !is_end {
            self.open_emphasis.push(at);
            return None;
        }
        let start = self.open_emphasis.pop()?;
        self.tags.get_mut(&start)?.partner = Some(at);
        Some(start)
    }

    pub fn in_html(&self, span: Range<usize>) -> Range<usize> {
        self.places[span.start]..self.places[span.end]
    }

    pub fn html_of(&self, span: Range<usize>) -> &'a str {
        &self.html[self.in_html(span)]
    }

    pub fn tag(&self, at: usize) -> Option<&Tag> {
        self.tags.get(&at)
    }

    /// The tags of one kind within `span`, with their places.
    pub fn tags(
        &self,
        kind: char,
        span: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (usize, &Tag)> {
        let all = self.tags.range(span).map(|(&at, tag)| (at, tag));
        all.filter(move |&(at, _)| self.flat[at..].starts_with(kind))
    }

    /// Whether the generator knew what starts here for a formula, and so kept Markdown out of it.
    pub fn is_protected(&self, at: usize) -> bool {
        let before = self.flat[..at].trim_end();
        let marks = pattern!(r#"^<\w+ [^>]*class=["']?(?:[\w-]+ )*(?:arithmatex|math)[ "'>]"#);
        before.ends_with(OTHER) && marks.is_match(self.html_of(before.len() - 1..before.len()))
    }
}

pub fn is_heading(name: &str) -> bool {
    matches!(name.as_bytes(), [b'h', b'1'..=b'6'])
}

/// The character reference that `text` starts with.
pub fn entity(text: &str) -> Option<&str> {
    let found = text.starts_with('&').then(|| pattern!(r"^&#?[0-9A-Za-z]{1,32};").find(text))?;
    Some(found?.as_str())
}

/// The letters and digits of a text. Markdown leaves those alone, so they tell a place in both forms.
#[derive(Default)]
pub struct Letters {
    letters: Vec<char>,
    places: Vec<usize>,
}

impl Letters {
    pub fn of(text: impl Iterator<Item = (usize, char)>) -> Self {
        let (places, letters) = text.filter(|(_, c)| c.is_alphanumeric()).unzip();
        Self { letters, places }
    }

    /// Up to `most` letters before the place.
    pub fn before(&self, at: usize, most: usize) -> &[char] {
        let end = self.places.partition_point(|&place| place < at);
        &self.letters[end.saturating_sub(most)..end]
    }

    pub fn after(&self, at: usize, most: usize) -> &[char] {
        let start = self.places.partition_point(|&place| place < at);
        &self.letters[start..self.letters.len().min(start + most)]
    }
}
