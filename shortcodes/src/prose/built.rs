//! Reads a formula or a command from a built page alone.

use std::ops::Range;

use castex_core::markdown::{self, Notation, What};
use castex_core::tex::{self, CommandKind};
use castex_core::{Diagnostic, Settings, equations, pattern, prose};

use super::Reading;
use super::damage::SMART;
use super::text::{BLOCK, EMPHASIS, LINE_BREAK, OTHER, Text};

/// In bytes. It keeps a page of unpaired dollar signs from taking quadratic time.
const LONGEST: usize = 20_000;

pub struct Found {
    pub end: usize,
    pub reading: Reading,
    /// Why the reading may be wrong.
    pub doubt: Option<&'static str>,
}

pub fn at(text: &Text, start: usize) -> Option<Found> {
    let rest = &text.flat[start..];
    if !rest.starts_with(['$', '\\']) {
        return None;
    }
    let rest = &rest[..rest.floor_char_boundary(LONGEST)];
    let rest = &rest[..rest.find([BLOCK, OTHER]).unwrap_or(rest.len())];
    if let Some(reference) = equations::reference_at(rest) {
        let (written, doubt) = restored(text, start, start + reference.length);
        return Some(Found {
            end: start + reference.length,
            reading: Reading::Reference(written),
            doubt,
        });
    }
    if let Some(command) = tex::command_at(rest, 0) {
        let end = start + command.span.end;
        let (written, doubt) = restored(text, start, end);
        let is_malformed = matches!(command.kind, CommandKind::Malformed { .. });
        let command = if is_malformed { command } else { tex::command_at(&written, 0)? };
        return Some(Found { end, reading: Reading::Command(command), doubt });
    }
    let (delimiter, length, display) = formula(rest)?;
    if delimiter == 1 && !are_delimiters(&text.flat, start..start + length) {
        return None;
    }
    let (latex, doubt) = restored(text, start + delimiter, start + length - delimiter);
    Some(Found { end: start + length, reading: Reading::Formula { latex, display }, doubt })
}

const ENVIRONMENT: &str =
    r"^\\begin\{((?:equation|align|alignat|flalign|gather|multline|eqnarray|subequations)\*?)\}";

/// The length of each delimiter and of the whole, and whether it is displayed.
fn formula(text: &str) -> Option<(usize, usize, bool)> {
    if let Some(begin) = pattern!(ENVIRONMENT).captures(text) {
        let end = format!("\\end{{{}}}", &begin[1]);
        return Some((0, text.find(&end)? + end.len(), true));
    }
    let delimiters =
        [("$$", "$$", true), ("$", "$", false), (r"\[", r"\]", true), (r"\(", r"\)", false)];
    let (open, close, display) =
        delimiters.into_iter().find(|(open, ..)| text.starts_with(open))?;
    let inside = &text[open.len()..];
    let end = closing(inside, close)?;
    let is_formula = !inside[..end].trim().is_empty();
    is_formula.then_some((open.len(), end + 2 * open.len(), display))
}

/// A `$` inside braces belongs to `\text{…}`, unless the braces never balance.
fn closing(text: &str, close: &str) -> Option<usize> {
    let (mut depth, mut first) = (0usize, None);
    for sign in pattern!(r"(?s)\\.|[{}$]").find_iter(text) {
        match sign.as_str() {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ if !text[sign.start()..].starts_with(close) => {}
            _ if depth == 0 => return Some(sign.start()),
            _ => first = first.or(Some(sign.start())),
        }
    }
    first
}

/// Whether the dollar signs at the ends of `span` mark a formula, by the rule that holds in Markdown.
/// Those of `$5 or $6` and `$HOME/$USER` do not.
fn are_delimiters(text: &str, span: Range<usize>) -> bool {
    let amount = pattern!(r"[0-9]\s?$")
        .find(&text[text.floor_char_boundary(span.start.saturating_sub(2))..span.start]);
    let before = format!("A {}", amount.map_or("", |amount| amount.as_str()));
    let after = pattern!(r"^[\w{(]{0,2}").find(&text[span.end..]).map_or("", |next| next.as_str());
    let line = format!("{before}{}{after}", &text[span]);
    let found = markdown::find_in_book(&line, &Notation::default());
    found
        .first()
        .is_some_and(|it| it.span.start == before.len() && matches!(it.what, What::Formula(_)))
}

/// The text with stars for emphasis and with plain punctuation, and why that may be wrong.
fn restored(text: &Text, start: usize, end: usize) -> (String, Option<&'static str>) {
    let (mut written, mut doubt) = (String::new(), None);
    for (offset, c) in text.flat[start..end].char_indices() {
        let at = start + offset;
        match (c, text.tag(at)) {
            (EMPHASIS, Some(tag)) if tag.name == "del" => doubt = Some("its `~` are lost"),
            (EMPHASIS, Some(tag)) => {
                written += if tag.name == "em" { "*" } else { "**" };
                if ![Some(at), tag.partner].into_iter().flatten().any(|at| is_star(text, at)) {
                    doubt = Some("its emphasis may have been `*` or `_`");
                }
            }
            (LINE_BREAK, _) => {}
            _ => match SMART.iter().find(|(made, _)| *made == c && !matches!(c, '«' | '»')) {
                Some((_, plain)) => written += plain,
                None => written.push(c),
            },
        }
    }
    (written, doubt)
}

/// An underscore makes no emphasis inside a word, and makes no sense after `^` or before a bracket.
fn is_star(text: &Text, at: usize) -> bool {
    let before = text.flat[..at].trim_end_matches(EMPHASIS).chars().next_back().unwrap_or(' ');
    let after = text.flat[at..].trim_start_matches(EMPHASIS).chars().next().unwrap_or(' ');
    let outer = if text.tag(at).is_some_and(|tag| tag.is_end) { after } else { before };
    outer.is_alphanumeric() || before == '^' || (before == ')' && after == '(')
}

/// At the end of a line, one backslash is what Markdown has left of two.
pub fn with_line_breaks(latex: &str) -> String {
    pattern!(r"([^\\])\\[ \t]*\n").replace_all(latex, "$1\\\\\n").into()
}

/// The sign that a formula has lost a backslash.
pub fn lost_backslash(latex: &str) -> Option<&'static str> {
    if pattern!(r"(?:^|[=(,+]|\\(?:left|in|cup|cap|subset|setminus))\s*\{[^\\]").is_match(latex) {
        Some(r"`{` may have been `\{`")
    } else if latex.contains(r"\begin")
        && pattern!(r"[^\\]\\[ &\d]").is_match(latex)
        && !latex.contains(r"\\")
    {
        Some(r"`\` may have been `\\`")
    } else {
        pattern!(r"[^\\\s]\s*%").is_match(latex).then_some(r"`%` may have been `\%`")
    }
}

/// What is wrong with a `$` or a backslash that starts nothing.
pub fn stray(rest: &str, settings: &Settings, math: bool) -> Option<Diagnostic> {
    if let Some(name) = pattern!(r"^\\(?:begin\{([A-Za-z]+)\}|([A-Za-z]+))").captures(rest) {
        let written = name.get(1).or(name.get(2))?.as_str();
        let meant =
            tex::misspelt(written).filter(|&it| tex::is_command(it) == name.get(1).is_none());
        if let Some(meant) = meant {
            return Some(prose::misspelling(
                &castex_core::Page::new(settings.clone()),
                written,
                meant,
            ));
        }
    }
    let opens = pattern!(
        r"^(?:\$\$\s|\$\$?[^$\x03\x04]{0,80}(?:\\[A-Za-z]|\^)|\$[a-z]\s*[-+=<>\x03]|\\[\[(])"
    );
    (math && (opens.is_match(rest) || pattern!(ENVIRONMENT).is_match(rest))).then(|| {
        Diagnostic::warning("a formula seems to start or end here, but its other end is missing")
            .help("close it, and start none of its lines with `+`, `-`, `*`, `>` or `#`")
    })
}
