//! Keeps the anchors of plain mdBook, which makes a heading's anchor from its text.
//!
//! A formula or a cell in a heading changes that text. So such a heading is given the anchor that it
//! had, as `{#anchor}`. The one that mdBook would have made stays as a second target, since books
//! that castex 0.1 built have it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use castex_core::{markdown, pattern, prose};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde_json::Value;

use crate::live;

pub type Edit = (Range<usize>, String);

/// What decides how mdBook makes anchors.
pub struct Rules {
    /// Version 0.4 works on a heading's HTML, and later ones on its text.
    is_old: bool,
    options: Options,
}

struct Heading {
    span: Range<usize>,
    /// Closing marks and attributes follow.
    words_end: usize,
    anchor: String,
    is_named: bool,
    /// The term of a definition has an anchor too, but cannot be given one.
    is_term: bool,
}

impl Rules {
    pub fn of(context: &Value) -> Self {
        let is_old = context["mdbook_version"].as_str().is_some_and(|it| it.starts_with("0.4."));
        let html = &context["config"]["output"]["html"];
        let is_on = |key: &str| html[key].as_bool().unwrap_or(!is_old);
        let mut options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_HEADING_ATTRIBUTES;
        let is_smart = is_on("smart-punctuation") || html["curly-quotes"] == true;
        options.set(Options::ENABLE_SMART_PUNCTUATION, is_smart);
        options.set(Options::ENABLE_DEFINITION_LIST, is_on("definition-lists"));
        Self { is_old, options }
    }

    /// The text with its edits, which are in order, and with the anchors that it had without them.
    pub fn splice(&self, text: &str, edits: Vec<Edit>) -> String {
        let plain = if edits.is_empty() { Vec::new() } else { self.headings(text) };
        // Where each heading will start.
        let mut anchors = HashMap::new();
        let (mut earlier, mut added, mut removed) = (edits.iter().peekable(), 0, 0);
        let mut is_touched = false;
        for heading in &plain {
            while let Some((span, new)) = earlier.next_if(|it| it.0.end <= heading.span.start) {
                (added, removed) = (added + new.len(), removed + span.len());
            }
            is_touched |= earlier.peek().is_some_and(|it| it.0.start < heading.span.end);
            anchors.insert(heading.span.start + added - removed, heading.anchor.as_str());
        }
        let edited = prose::splice(text, edits);
        if !is_touched {
            return edited;
        }

        let mut taken: HashSet<_> = plain.iter().map(|heading| heading.anchor.clone()).collect();
        let mut additions = Vec::new();
        // Named headings are not counted, which changes the numbers of later ones with the same text.
        let mut has_named = false;
        for heading in self.headings(&edited).into_iter().filter(|heading| !heading.is_named) {
            let Some(&anchor) = anchors.get(&heading.span.start) else { continue };
            let is_changed = anchor != heading.anchor;
            if heading.is_term {
                if is_changed && !anchor.is_empty() {
                    let start = heading.span.start;
                    additions.push((start..start, live::target(anchor)));
                }
                continue;
            }
            if !heading.anchor.is_empty() && taken.insert(heading.anchor.clone()) {
                // On a line before the heading, whose content mdBook copies into its sidebar.
                let start = heading.span.start;
                let margin = markdown::continuation_at(&edited, start);
                let line = format!("<!-- -->{}\n{margin}", live::target(&heading.anchor));
                additions.push((start..start, line));
            }
            let is_numbered = pattern!(r"-\d+$").is_match(anchor);
            if !anchor.is_empty() && (is_changed || (has_named && is_numbered)) {
                additions.push(name(&edited, &heading, anchor));
                has_named = true;
            }
        }
        prose::splice(&edited, additions)
    }

    fn headings(&self, text: &str) -> Vec<Heading> {
        let (mut headings, mut counts) = (Vec::new(), HashMap::new());
        let mut notes = HashMap::new();
        let mut open: Option<(Heading, String)> = None;
        let mut images = 0;
        for (event, span) in Parser::new_ext(text, self.options).into_offset_iter() {
            let start = |is_term, id: Option<&str>| {
                let (anchor, words_end) = (id.unwrap_or_default().into(), span.start);
                let heading = Heading {
                    span: span.clone(),
                    words_end,
                    anchor,
                    is_named: id.is_some(),
                    is_term,
                };
                Some((heading, String::new()))
            };
            let words = match event {
                Event::Start(Tag::Heading { id, .. }) => {
                    open = start(false, id.as_deref());
                    continue;
                }
                Event::Start(Tag::DefinitionListTitle) => {
                    open = start(true, None);
                    continue;
                }
                Event::End(TagEnd::Heading(_) | TagEnd::DefinitionListTitle) => {
                    let Some((mut heading, words)) = open.take() else { continue };
                    if !heading.is_named {
                        heading.anchor = self.numbered(self.anchor(&words), &mut counts);
                    }
                    headings.push(heading);
                    continue;
                }
                Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => {
                    images += if matches!(event, Event::Start(_)) { 1 } else { -1 };
                    String::new()
                }
                Event::FootnoteReference(note) => {
                    let next = notes.len() + 1;
                    notes.entry(note).or_insert(next).to_string()
                }
                _ if open.is_none() || images > 0 => String::new(),
                Event::Text(words) | Event::Code(words) => words.replace(['<', '>', '&'], "?"),
                Event::InlineHtml(html) => html.into_string(),
                Event::SoftBreak | Event::HardBreak => "\n".into(),
                _ => String::new(),
            };
            if let Some((heading, all)) = &mut open {
                heading.words_end = heading.words_end.max(span.end);
                *all += &words;
            }
        }
        headings
    }

    fn anchor(&self, html: &str) -> String {
        let words = if self.is_old {
            let words = pattern!("<.*?>|&(?:lt|gt|amp|#39|quot);").replace_all(html, "");
            words.trim().trim_start_matches('#').trim().to_ascii_lowercase()
        } else {
            pattern!("(?s)<!--.*?-->|<.*?>").replace_all(html, "").trim().to_lowercase()
        };
        let dashed = words.chars().map(|c| if c.is_whitespace() { '-' } else { c });
        dashed.filter(|&c| c.is_alphanumeric() || c == '_' || c == '-').collect()
    }

    /// Tells an anchor from earlier ones. Only later versions see that `a-1` may be taken too.
    fn numbered(&self, anchor: String, counts: &mut HashMap<String, usize>) -> String {
        loop {
            let count = counts.entry(anchor.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return anchor;
            }
            let numbered = format!("{anchor}-{}", *count - 1);
            if self.is_old {
                return numbered;
            }
            if !counts.contains_key(&numbered) {
                counts.insert(numbered.clone(), 1);
                return numbered;
            }
        }
    }
}

/// Adds `{#anchor}` to a heading, or to the braces that hold its classes.
fn name(text: &str, heading: &Heading, anchor: &str) -> Edit {
    let rest = text[heading.words_end..].lines().next().unwrap_or_default().trim_end();
    let end = heading.words_end + rest.len();
    match rest.ends_with('}') {
        true => (end - 1..end - 1, format!(" #{anchor}")),
        false => (end..end, format!(" {{#{anchor}}}")),
    }
}
