//! Cells whose opening line Pandoc cannot read, such as ```` ```{giac} ````.
//!
//! Pandoc 3 takes such a block for a code span, whose lines it joins, or for prose if it has a blank
//! line. Pandoc 2 does so if the line has options. So castex gives Pandoc the line in Pandoc's own form.
//! A filter comes too late for that: it has the source read again, if it can find it.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use castex_core::markdown::{self, What};
use castex_core::{Diagnostic, Draft, Origin, Source, pattern, prose};
use serde_json::Value;

use super::ast;
use super::program::Caller;

/// The place of the text after a fence's backticks, if Pandoc may not read it.
fn unreadable_info(text: &str, fence: &Range<usize>) -> Option<Range<usize>> {
    let opening = pattern!(r"^[^`~\n]*(?:`{3,}|~{3,})[ \t]*([^\r\n]*?)[ \t]*\r?(?:\n|$)");
    let info = opening.captures(&text[fence.clone()])?.get(1)?;
    let is_readable = pattern!(r"^(?:[^\s{}]+|(?:\w+ +)?\{\s*[.#].*\})$").is_match(info.as_str());
    (!is_readable).then(|| fence.start + info.start()..fence.start + info.end())
}

/// The text with the opening line of each cell in a form that Pandoc reads.
pub fn readable(text: &str) -> String {
    let edits = markdown::find(text, false).into_iter().filter_map(|found| {
        let What::Fence(draft) = found.what else { return None };
        let quoted = |value: &str| pattern!(r#"["\\]"#).replace_all(value, r"\$0").into_owned();
        let options =
            draft.attributes.iter().map(|(it, value)| format!(r#" {it}="{}""#, quoted(value)));
        let options: String = options.collect();
        let info = if options.is_empty() { "giac".into() } else { format!("{{.giac{options}}}") };
        Some((unreadable_info(text, &found.span)?, info))
    });
    prose::splice(text, edits)
}

/// Gives the document the blocks that Pandoc would have read from readable fences. It does nothing if an
/// earlier filter has changed them, since its work would be lost. Returns whether it has done so.
pub fn read_again(document: &mut Value, caller: &Caller) -> bool {
    let (Some(arguments), Caller { pandoc, sources, .. }) = (&caller.arguments, caller) else {
        return false;
    };
    let text = sources.iter().map(|source| source.text.as_str()).collect::<Vec<_>>().join("\n\n");
    let mended = readable(&text);
    if mended == text {
        return false;
    }
    let quietly = [arguments.reader.as_slice(), &["--quiet".into()]].concat();
    let blocks = |text: &str| Some(pandoc.read_as_asked(text, &quietly).ok()?["blocks"].take());
    let is_first = blocks(&text).is_some_and(|blocks| blocks == document["blocks"]);
    let mended = is_first.then(|| blocks(&mended)).flatten();
    mended.map(|blocks| document["blocks"] = blocks).is_some()
}

/// What each code span that starts with `{giac}` was in the sources: a fence, or else truly a span.
#[derive(Default)]
pub struct Spans(HashMap<String, VecDeque<Option<Draft>>>);

fn key(code: &str) -> String {
    code.split_whitespace().collect()
}

impl Spans {
    pub fn of(sources: &[Arc<Source>]) -> Self {
        let mut spans = Self::default();
        for text in sources.iter().map(|source| &source.text) {
            for found in markdown::find(text, false) {
                let fence = match found.what {
                    What::Fence(draft) if unreadable_info(text, &found.span).is_some() => {
                        Some(draft)
                    }
                    What::Value(_) => None,
                    _ => continue,
                };
                let code = text[found.span].trim().trim_matches('`');
                spans.0.entry(key(code)).or_default().push_back(fence);
            }
        }
        spans
    }

    /// The fence that has become this code span.
    pub fn fence(&mut self, code: &str) -> Option<Draft> {
        self.0.get_mut(&key(code))?.pop_front()?
    }
}

/// Whether a word of prose, or a code span, can only be what is left of a fence.
pub fn is_remains(text: &str) -> bool {
    pattern!(r"(?i)^(?:(?:```+|~~~+)\{(?:giac|xcas)\b|\{(?:giac|xcas)\b[^}]*\}\s*#\|)")
        .is_match(text)
}

/// An error, since the options of such a cell may hide an answer.
pub fn unread() -> Diagnostic {
    Diagnostic::error("Pandoc has not read this `{giac}` block as a code block")
        .help("write ```giac without braces, or use `castex build`, which reads the source itself")
}

/// A warning for each paragraph that is only a `{giac}` code span. Without the source, that cannot be told
/// from what Pandoc 3 makes of a fence.
pub fn doubts(document: &mut Value) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    ast::each(&mut document["blocks"], "Para", &mut |paragraph| {
        let Some([only]) = paragraph["c"].as_array().map(Vec::as_slice) else { return };
        let code = ast::stringify(only);
        if ast::tag(only) == "Code" && Draft::from_code_span(&code).is_some() && !is_remains(&code)
        {
            let warning =
                Diagnostic::warning("this is shown as a bare result, and may have been a cell");
            let help =
                "for a cell, write ```giac without braces; for a result, write `code`{.giac}";
            doubts.push(warning.at(Origin::quoting(None, &code, None)).help(help));
        }
    });
    doubts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_lines_that_pandoc_cannot_read_are_rewritten() {
        for (info, expected) in [
            ("{giac}", "giac"),
            ("{xcas echo=false, fig-cap='a \"b\"'} ", r#"{.giac echo="false" fig-cap="a \"b\""} "#),
            ("giac echo=false", r#"{.giac echo="false"}"#),
            ("giac,echo=false", "giac,echo=false"),
            ("{#a .giac}", "{#a .giac}"),
            ("{python}", "{python}"),
        ] {
            let fence = |info| format!("> ```{info}\n> 1\n> ```\n\n````\n```{{giac}}\n````\n");
            assert_eq!(readable(&fence(info)), fence(expected));
        }
    }
}
