//! Finds cells, commands and formulas in Markdown source, as byte ranges.

mod escapes;
mod formula;
mod guess;
mod notation;
mod outline;

use std::ops::Range;

pub use formula::Formula;
pub use notation::{Delimiter, Escaped, Notation};
use outline::Outline;

use crate::tex::{self, Command, CommandKind};
use crate::{Diagnostic, Draft, Pair, pattern};

#[derive(Debug, PartialEq)]
pub struct Found {
    pub span: Range<usize>,
    pub what: What,
}

#[derive(Debug, PartialEq)]
pub enum What {
    Fence(Draft),
    /// A code span that starts with `{giac}`.
    Value(Draft),
    Command(Command),
    /// A name that is close to a command's.
    Misspelt(&'static str),
    Formula(Formula),
    /// The start of a formula, and the delimiter that it lacks.
    Unclosed(String),
    /// A mistake in the opening line of a fence, which may be found as a cell too.
    Slip {
        message: String,
        help: String,
    },
    /// The place where quotations and lists pass this depth.
    TooDeep(usize),
}

/// Everything of castex's in `text`, in order. Without `formulas`, a command inside a formula is
/// found like any other.
pub fn find(text: &str, formulas: bool) -> Vec<Found> {
    scan(text, None, |at, outline| formula::at(text, at, outline).filter(|_| formulas))
}

/// The same in a chapter of a book.
pub fn find_in_book(text: &str, notation: &Notation) -> Vec<Found> {
    let search = notation::Search::new(notation, text);
    scan(text, Some(notation), |at, outline| search.at(at, outline))
}

/// The matches of `pattern` that are not escaped, and stand outside code, tags and addresses.
pub fn in_prose(text: &str, pattern: &regex::Regex) -> Vec<Range<usize>> {
    let outline = Outline::of(text);
    let is_prose =
        |span: &Range<usize>| !outline.has_literal_in(span) && !text[..span.start].ends_with('\\');
    pattern.find_iter(text).map(|found| found.range()).filter(is_prose).collect()
}

/// `formula_at` is asked at each backslash and dollar, and wherever a delimiter of `notation` may start.
fn scan(
    text: &str,
    notation: Option<&Notation>,
    formula_at: impl Fn(usize, &Outline) -> Option<Found>,
) -> Vec<Found> {
    let delimiters = notation.iter().flat_map(|it| &it.delimiters);
    let starts: Vec<_> = delimiters.flat_map(|it| it.left.chars().next()).collect();
    let has_math_fences = notation.is_some_and(|it| it.has_fences);
    // mdbook-katex knows no HTML, and books use that for formulas in pseudocode.
    let may_hold_formulas = |literal: &Range<usize>| {
        notation.is_some_and(|it| it.is_certain)
            && pattern!(r"^<(?:pre|code)\b").is_match(&text[literal.clone()])
    };
    // Code and formulas are full of Markdown's punctuation. So what has been found is blotted out
    // of this copy, and the rest is parsed again wherever that could have misled the parser.
    let mut blotted = text.to_string();
    let mut outline = Outline::of(&blotted);
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(step) = text[at..].find(|c| c == '\\' || c == '$' || starts.contains(&c)) {
        at += step;
        outline.reach(&blotted, at);
        let literal = outline.literal_at(at);
        if let Some(literal) = literal.filter(|it| !may_hold_formulas(it)) {
            at = literal.end;
            continue;
        }
        let command = literal.is_none().then(|| command_at(text, at)).flatten();
        let Some(next) = command.or_else(|| formula_at(at, &outline)) else {
            let is_escape = text[at..].starts_with('\\');
            let length = if is_escape || text[at..].starts_with("$$") { 2 } else { 1 };
            let verbatim = if is_escape { tex::literal_end(text, at) } else { None };
            at = verbatim.unwrap_or(text.ceil_char_boundary(at + length));
            continue;
        };
        at = next.span.end;
        blotted.replace_range(next.span.clone(), &"x".repeat(next.span.len()));
        let starts_block = pattern!(r"\n[ \t]*(?:[-+*#>|=`~<:_\[\r\n]|[0-9]+[.)])");
        if outline.has_literal_in(&next.span) || starts_block.is_match(&text[next.span.clone()]) {
            outline.revise(&blotted, &next.span);
        }
        found.push(next);
    }
    outline.reach(&blotted, text.len());
    let is_wanted = |found: &Found| has_math_fences || !matches!(found.what, What::Formula(_));
    found.extend(outline.cells.into_iter().filter(is_wanted));
    found.sort_by_key(|found| found.span.start);
    // Where the parser and the search disagree, what starts first holds.
    let mut end = 0;
    found.retain(|found| match found.what {
        What::Slip { .. } | What::TooDeep(_) => found.span.start >= end,
        _ if found.span.start < end => false,
        _ => {
            end = found.span.end;
            true
        }
    });
    found
}

pub fn too_deep(limit: usize) -> Diagnostic {
    Diagnostic::error(format!("this is nested too deeply: the limit is {limit} levels"))
        .help("use fewer levels of lists and quotations")
}

fn command_at(text: &str, at: usize) -> Option<Found> {
    let Some(mut command) = tex::command_at(text, at) else {
        let found = pattern!(r"^\\(?:begin\{([A-Za-z]+)\}|([A-Za-z]+))").captures(&text[at..])?;
        let meant = tex::misspelt(found.get(1).or(found.get(2))?.as_str());
        let meant = meant.filter(|&meant| tex::is_command(meant) == found.get(1).is_none())?;
        return Some(Found { span: at..at + found[0].len(), what: What::Misspelt(meant) });
    };
    if let CommandKind::Cell(draft) = &mut command.kind {
        let starts_on_own_line =
            !text[at..].lines().next()?.contains(draft.body.lines().next().unwrap_or(""));
        draft.body = without_margin(&draft.body, margin_at(text, at), starts_on_own_line);
    }
    Some(Found { span: command.span.clone(), what: What::Command(command) })
}

/// The quote marks, list markers and indentation before the text of the line that holds `at`.
fn margin_at(text: &str, at: usize) -> &str {
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at];
    pattern!(r"^(?:[ \t]*(?:>[ \t]?|(?:[-+*]|\d+[.)])[ \t]+))*[ \t]*")
        .find(line)
        .map_or("", |margin| margin.as_str())
}

/// What a line must start with to stay in the same list item or quotation as the text at `at`.
pub fn continuation_at(text: &str, at: usize) -> String {
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at];
    if pattern!(r"^\[\^[^\]]*\]:").is_match(line) {
        return "    ".into();
    }
    margin_at(text, at).chars().map(|c| if c == '>' || c == '\t' { c } else { ' ' }).collect()
}

/// Removes a list's or a quotation's margin from the lines of something inside it.
fn without_margin(body: &str, margin: &str, from_first_line: bool) -> String {
    let is_quoted = margin.contains('>');
    let mut lines: Vec<_> = body.split('\n').collect();
    for line in lines.iter_mut().skip(usize::from(!from_first_line)) {
        let is_margin = |byte: &u8| b" \t".contains(byte) || (is_quoted && *byte == b'>');
        *line = &line[line.bytes().take(margin.len()).take_while(is_margin).count()..];
    }
    // The margin of the line that closes a program is left over.
    if is_quoted && lines.len() > 1 && lines.last().is_some_and(|line| line.is_empty()) {
        lines.pop();
    }
    lines.join("\n")
}

/// The options in a fence's info string, if it marks a cell: `giac`, `{giac}`, `giac,echo=false` or
/// `{.giac #label echo=false}`.
pub fn fence_options(info: &str) -> Option<Vec<Pair>> {
    let mut is_giac = false;
    let mut options = Vec::new();
    let words = pattern!(r#"([^\s,{}=]+)(?:=(?:["“]([^"”]*)["”]|['‘]([^'’]*)['’]|([^\s,{}]*)))?"#);
    for (index, word) in words.captures_iter(info).enumerate() {
        match (&word[1], word.iter().skip(2).flatten().next()) {
            (name, Some(value)) => options.push((name.into(), value.as_str().into())),
            (name, None) if name.strip_prefix('.').is_some_and(Draft::is_language) => {
                is_giac = true
            }
            (name, None) if index == 0 && Draft::is_language(name) => is_giac = true,
            (name, None) => {
                options.extend(name.strip_prefix('#').map(|id| ("label".into(), id.into())))
            }
        }
    }
    is_giac.then_some(options)
}

/// The language of a fence that is one slip away from a cell's, and that name.
fn misspelt_fence(info: &str) -> Option<(&str, &'static str)> {
    let name = pattern!(r"\w+").find(info)?.as_str();
    let is_near = |known: &&str| strsim::osa_distance(&name.to_lowercase(), known) == 1;
    // `gac` and `cas` are more likely to be other languages.
    const SHORTEST: usize = 4;
    Draft::LANGUAGES
        .into_iter()
        .find(is_near)
        .filter(|_| name.len() >= SHORTEST)
        .map(|meant| (name, meant))
}

/// One line of HTML that stays as it is inside a Markdown paragraph or table, where the text between
/// tags is still read as Markdown.
pub fn inert_html(html: &str) -> String {
    let mut inert = String::with_capacity(html.len());
    let (mut in_tag, mut in_entity) = (false, false);
    for c in html.chars() {
        in_tag |= c == '<';
        in_entity |= c == '&';
        let is_markup = match c {
            '\n' | '\r' | '|' | '$' | '`' | '\\' | '{' | '}' => true,
            _ => c.is_ascii_punctuation() && !in_tag && !in_entity,
        };
        if is_markup {
            inert += &format!("&#{};", u32::from(c));
        } else {
            inert.push(c);
        }
        in_tag &= c != '>';
        in_entity &= c == '&' || c == '#' || c.is_ascii_alphanumeric();
    }
    inert
}

#[cfg(test)]
mod tests;
