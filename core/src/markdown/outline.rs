//! What a real Markdown parser knows of a text: its code, and where nothing may be replaced.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::{Found, What, fence_options};
use crate::{Draft, pattern};

#[derive(Default)]
pub struct Outline {
    /// Fences and code spans that are cells.
    pub cells: Vec<Found>,
    /// Code, comments, tags and addresses.
    literals: Vec<Range<usize>>,
    /// The code spans and fences among them.
    code: Vec<Range<usize>>,
}

impl Outline {
    pub fn of(text: &str) -> Self {
        let options =
            Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_DEFINITION_LIST;
        let mut events = Parser::new_ext(text, options).into_offset_iter();
        let mut outline = Self::default();
        outline
            .literals
            .extend(events.reference_definitions().iter().map(|(_, link)| link.span.clone()));
        let mut html = Vec::new();
        let mut previous_end = 0;
        while let Some((event, span)) = events.next() {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let body = events.by_ref().map_while(|(event, _)| match event {
                        Event::Text(line) => Some(line.into_string()),
                        _ => None,
                    });
                    outline.code_block(text, &kind, &body.collect::<String>(), span.clone());
                }
                Event::Code(code) => {
                    let cell = Draft::from_code_span(&code).map(What::Value);
                    outline.cells.extend(cell.map(|what| Found { span: span.clone(), what }));
                    outline.code.push(span.clone());
                }
                Event::Start(
                    Tag::Image { .. } | Tag::Link { link_type: LinkType::Autolink, .. },
                ) => {
                    outline.literals.push(span.clone());
                }
                Event::End(TagEnd::Link) => outline.literals.push(previous_end..span.end),
                Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => html.push(span.clone()),
                _ => {}
            }
            previous_end = span.end;
        }
        outline.literal_html(text, &html);
        let hidden = &outline.literals;
        outline
            .cells
            .retain(|cell| !hidden.iter().any(|literal| literal.contains(&cell.span.start)));
        outline.literals.extend(outline.code.iter().cloned());
        outline
    }

    fn code_block(&mut self, text: &str, kind: &CodeBlockKind, body: &str, span: Range<usize>) {
        if let CodeBlockKind::Fenced(info) = kind {
            if let Some(options) = fence_options(info) {
                let body = body.strip_suffix('\n').unwrap_or(body).trim_end_matches('\r');
                let span = span.start..span.start + text[span.clone()].trim_end().len();
                self.cells.push(Found { span, what: What::Fence(Draft::fence(body, options)) });
            }
            self.code.push(span);
        } else {
            self.literals.push(span);
        }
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
        self.literals.iter().find(|literal| literal.contains(&at))
    }

    pub fn is_code(&self, at: usize) -> bool {
        self.code.iter().any(|code| code.contains(&at))
    }
}
