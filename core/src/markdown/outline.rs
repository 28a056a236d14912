//! What a real Markdown parser knows of a text: its code, and where nothing may be replaced.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::{Formula, Found, What, fence_options, misspelt_fence};
use crate::{Draft, pattern};

/// In bytes: how much is parsed again at first after a change.
const SHORT_STRETCH: usize = 256;
/// Of quotations and lists. Pandoc's time grows steeply with it.
const DEEPEST: usize = 100;

/// It knows one stretch of the text at a time, so that a change does not cost the whole text's parse.
#[derive(Default)]
pub struct Outline {
    /// Fences and code spans that are cells, `math` fences, and mistakes, up to the end of the stretch.
    pub cells: Vec<Found>,
    /// Code, comments, tags and addresses, in order and apart.
    literals: Vec<Range<usize>>,
    /// The code spans and fences among them.
    code: Vec<Range<usize>>,
    /// The starts of the outermost blocks and list items, from which parsing can start afresh.
    starts: Vec<usize>,
    stretch: Range<usize>,
}

impl Outline {
    pub fn of(text: &str) -> Self {
        let mut outline = Self::default();
        outline.read(text, 0, text.len(), 0);
        outline
    }

    /// Takes into account that `text` has changed within `span`.
    pub fn revise(&mut self, text: &str, span: &Range<usize>) {
        let start = self.starts.iter().rfind(|&&start| start <= span.start);
        let start = start.copied().unwrap_or(self.stretch.start);
        self.read(text, start, span.end - start + SHORT_STRETCH, span.end);
    }

    /// Moves on to the stretch that holds `at`.
    pub fn reach(&mut self, text: &str, at: usize) {
        if at >= self.stretch.end && self.stretch.end < text.len() {
            self.read(text, self.stretch.end, 2 * self.stretch.len(), at);
        }
    }

    /// Parses about `length` bytes from `start`, and more until the block that holds `at` is whole.
    fn read(&mut self, text: &str, start: usize, mut length: usize, at: usize) {
        let open = self.literal_at(start).filter(|literal| literal.start < start).cloned();
        self.cells.truncate(self.cells.partition_point(|cell| cell.span.start < start));
        loop {
            let end = text.ceil_char_boundary(start + length.max(SHORT_STRETCH));
            let mut part = Self { literals: open.iter().cloned().collect(), ..Self::default() };
            part.parse(text, start..end);
            // The last block may be cut short, and so may the line that seems to start it.
            let is_sure = |&&start: &&usize| text[start..end].contains('\n');
            let whole =
                if end == text.len() { Some(&end) } else { part.starts.iter().rfind(is_sure) };
            if let Some(&whole) = whole.filter(|&&whole| whole > at || whole == text.len()) {
                self.cells.extend(part.cells.drain(..).filter(|cell| cell.span.start < whole));
                part.starts.retain(|&start| start < whole);
                *self =
                    Self { cells: std::mem::take(&mut self.cells), stretch: start..whole, ..part };
                return;
            }
            length = 2 * (end - start);
        }
    }

    fn parse(&mut self, text: &str, stretch: Range<usize>) {
        let options =
            Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_DEFINITION_LIST;
        let place = |span: &Range<usize>| stretch.start + span.start..stretch.start + span.end;
        let events = Parser::new_ext(&text[stretch.clone()], options).into_offset_iter();
        self.literals
            .extend(events.reference_definitions().iter().map(|(_, link)| place(&link.span)));
        let mut events = events.map(|(event, span)| (event, place(&span)));
        let (mut html, mut previous_end, mut depth, mut containers) = (Vec::new(), 0, 0, 0);
        while let Some((event, span)) = events.next() {
            if let Event::Start(tag) = &event {
                if depth == 0 || (depth == 1 && *tag == Tag::Item) {
                    self.starts.push(text[..span.start].rfind('\n').map_or(0, |end| end + 1));
                }
                depth += i32::from(!matches!(tag, Tag::CodeBlock(_)));
            }
            depth -= i32::from(matches!(event, Event::End(_)));
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let body = events.by_ref().map_while(|(event, _)| match event {
                        Event::Text(line) => Some(line.into_string()),
                        _ => None,
                    });
                    self.code_block(text, &kind, &body.collect::<String>(), span.clone());
                }
                Event::Code(code) => {
                    let cell = Draft::from_code_span(&code).map(What::Value);
                    self.cells.extend(cell.map(|what| Found { span: span.clone(), what }));
                    self.code.push(span.clone());
                }
                Event::Start(Tag::BlockQuote(_) | Tag::Item) => {
                    containers += 1;
                    if containers == DEEPEST + 1 {
                        self.cells.push(Found {
                            span: span.start..span.start,
                            what: What::TooDeep(DEEPEST),
                        });
                    }
                }
                Event::End(TagEnd::BlockQuote(_) | TagEnd::Item) => containers -= 1,
                Event::Start(
                    Tag::Image { .. } | Tag::Link { link_type: LinkType::Autolink, .. },
                ) => self.literals.push(span.clone()),
                Event::End(TagEnd::Link) => self.literals.push(previous_end..span.end),
                Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => html.push(span.clone()),
                _ => {}
            }
            previous_end = span.end;
        }
        self.literal_html(text, &html);
        merge(&mut self.literals);
        self.cells.retain(|cell| holder(&self.literals, cell.span.start).is_none());
        self.cells.sort_by_key(|cell| cell.span.start);
        self.literals.extend(self.code.iter().cloned());
        merge(&mut self.literals);
    }

    fn code_block(&mut self, text: &str, kind: &CodeBlockKind, body: &str, span: Range<usize>) {
        let CodeBlockKind::Fenced(info) = kind else { return self.literals.push(span) };
        self.code.push(span.clone());
        let written = text[span.clone()].trim_end();
        if info.trim() == "math" {
            let formula = Formula { latex: body.into(), display: true, delimiter: 0, closing: 0 };
            let span = span.start..span.start + written.len();
            return self.cells.push(Found { span, what: What::Formula(formula) });
        }
        let opening = span.start..span.start + written.lines().next().unwrap_or_default().len();
        let mut slip = |message: String, help: String| {
            self.cells.push(Found { span: opening.clone(), what: What::Slip { message, help } });
        };
        let Some(options) = fence_options(info) else {
            if let Some((name, meant)) = misspelt_fence(info) {
                slip(format!("`{name}` marks no cell"), format!("did you mean `{meant}`?"));
            }
            return;
        };
        let mark = pattern!("`{3,}|~{3,}").find(written).map_or("```", |mark| mark.as_str());
        let is_mark = |line: &str| line.trim_start_matches([' ', '\t', '>']).starts_with(mark);
        if !written.lines().skip(1).last().is_some_and(is_mark) || body.lines().any(is_mark) {
            slip(
                "this code block is never closed".into(),
                format!("add a line with only {mark} after its code"),
            );
        }
        let body = body.strip_suffix('\n').unwrap_or(body).trim_end_matches('\r');
        let span = span.start..span.start + written.len();
        self.cells.push(Found { span, what: What::Fence(Draft::fence(body, options)) });
    }

    /// Of the HTML, only text is open to replacement, and not that of comments, code or scripts.
    fn literal_html(&mut self, text: &str, html: &[Range<usize>]) {
        let markup = pattern!(
            r#"(?is)^(?:<!--.*?-->|<pre\b.*?</pre>|<code\b.*?</code>|<script\b.*?</script>|<style\b.*?</style>|<textarea\b.*?</textarea>|<math\b.*?</math>|</?[a-z](?:"[^"]*"|'[^']*'|[^<>])*>)"#
        );
        for span in html {
            for (offset, _) in text[span.clone()].match_indices('<') {
                let start = span.start + offset;
                self.literals
                    .extend(markup.find(&text[start..]).map(|found| start..start + found.end()));
            }
        }
    }

    pub fn literal_at(&self, at: usize) -> Option<&Range<usize>> {
        holder(&self.literals, at)
    }

    /// Whether one overlaps `span`.
    pub fn has_literal_in(&self, span: &Range<usize>) -> bool {
        let next = self.literals.partition_point(|literal| literal.end <= span.start);
        self.literals.get(next).is_some_and(|literal| literal.start < span.end)
    }

    pub fn is_code(&self, at: usize) -> bool {
        holder(&self.code, at).is_some()
    }
}

fn merge(ranges: &mut Vec<Range<usize>>) {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
}

fn holder(ranges: &[Range<usize>], at: usize) -> Option<&Range<usize>> {
    ranges.get(ranges.partition_point(|range| range.end <= at)).filter(|range| range.contains(&at))
}
