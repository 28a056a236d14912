//! Formulas as books write them: for mdbook-katex, for MathJax, or for GitHub.

use std::ops::Range;

use super::outline::Outline;
use super::{Formula, Found, What, escapes, guess, margin_at, without_margin};
use crate::{equations, math, pattern, tex};

/// In bytes: how far the end of a formula is looked for.
const LONGEST: usize = 20_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Delimiter {
    pub left: String,
    pub right: String,
    pub display: bool,
}

impl Delimiter {
    pub fn new(left: &str, right: &str, display: bool) -> Self {
        Self { left: left.into(), right: right.into(), display }
    }
}

/// Which formulas have been written to pass through Markdown, as in `\\{ a\_1 \\}`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Escaped {
    None,
    /// Those whose delimiters are, as in `\\(…\\)`.
    Marked,
    /// Those that show signs of it.
    Some,
    All,
}

/// How a book marks its formulas. Environments, and GitHub's dollars with backticks, always do.
#[derive(Clone, Debug, PartialEq)]
pub struct Notation {
    /// The first that fits holds.
    pub delimiters: Vec<Delimiter>,
    /// Whether the delimiters never mean anything else, such as a price or a plain bracket.
    pub is_certain: bool,
    pub escaped: Escaped,
    /// Whether a `math` code block is a formula.
    pub has_fences: bool,
}

impl Default for Notation {
    fn default() -> Self {
        let delimiter = |&(left, right, display)| Delimiter::new(left, right, display);
        Self {
            delimiters: super::formula::DELIMITERS.iter().map(delimiter).collect(),
            is_certain: false,
            escaped: Escaped::Some,
            has_fences: true,
        }
    }
}

/// A notation at work on one text.
pub struct Search<'a> {
    notation: &'a Notation,
    text: &'a str,
    /// Whether the text has `\\(…\\)`, and so was written for MathJax.
    is_for_mathjax: bool,
}

impl<'a> Search<'a> {
    pub fn new(notation: &'a Notation, text: &'a str) -> Self {
        Self { notation, text, is_for_mathjax: pattern!(r"\\\\\(.*\\\\\)").is_match(text) }
    }

    /// The formula that opens at `start`. A `\ref` in prose is one too, with no delimiters.
    pub fn at(&self, start: usize, outline: &Outline) -> Option<Found> {
        let rest = &self.text[start..];
        if let Some(quoted) = pattern!(r"^\$`([^`]+)`\$").captures(rest) {
            let latex = without_margin(&quoted[1], margin_at(self.text, start), false);
            let formula = Formula { latex, display: false, delimiter: 2, closing: 2 };
            return Some(Found {
                span: start..start + quoted[0].len(),
                what: What::Formula(formula),
            });
        }
        if let Some(reference) = equations::reference_at(rest) {
            let span = start..start + reference.length;
            return Some(self.found(span.clone(), span, false));
        }
        match self.notation.delimiters.iter().find(|it| rest.starts_with(&it.left)) {
            Some(delimiter) => self.delimited(start, delimiter, outline),
            None => self.environment(start, outline),
        }
    }

    fn delimited(&self, start: usize, delimiter: &Delimiter, outline: &Outline) -> Option<Found> {
        let Delimiter { left, right, display } = delimiter;
        let (text, inside) = (self.text, start + left.len());
        let end = closing(text, inside, left, right).filter(|&end| {
            let latex = &text[inside..end];
            let is_whole = !guess::has_blank_line(latex)
                || guess::may_hold_blank_lines(latex, *display || self.notation.is_certain);
            is_whole && !outline.is_code(end)
        });
        let Some(end) = end else {
            let is_meant = self.notation.is_certain || guess::starts_formula(left, &text[inside..]);
            return is_meant.then(|| unclosed(start..inside, right));
        };
        let span = start..end + right.len();
        let candidate = guess::Candidate {
            before: text[..start].rsplit('\n').next().unwrap_or_default(),
            latex: &text[inside..end],
            after: &text[span.end..],
            ends_in_markup: outline.literal_at(end).is_some(),
        };
        if self.notation.is_certain || candidate.is_formula(left) {
            return Some(self.found(span, inside..end, *display));
        }
        (left == "$" && guess::starts_formula(left, candidate.latex))
            .then(|| unclosed(start..inside, right))
    }

    fn environment(&self, start: usize, outline: &Outline) -> Option<Found> {
        let begin =
            pattern!(r"^(\\\\?)begin\{([A-Za-z]+(?:\\?\*)?)\}").captures(&self.text[start..])?;
        let name = begin[2].replace('\\', "");
        if name == "tabular" || !math::is_environment(&name) {
            return None;
        }
        let (inside, right) =
            (start + begin[0].len(), format!("{}end{{{}}}", &begin[1], &begin[2]));
        let Some(end) = closing(self.text, inside, "", &right).filter(|&end| !outline.is_code(end))
        else {
            let starts_line =
                self.text[..start].rsplit('\n').next()? == margin_at(self.text, start);
            return starts_line.then(|| unclosed(start..inside, &right));
        };
        // A sentence may name both ends.
        let is_named = pattern!(r"^ [\p{L} ]{2,} $").is_match(&self.text[inside..end]);
        let span = start..end + right.len();
        (!is_named).then(|| self.found(span.clone(), span, true))
    }

    fn found(&self, span: Range<usize>, inside: Range<usize>, display: bool) -> Found {
        let text = self.text;
        let latex = without_margin(&text[inside.clone()], margin_at(text, span.start), false);
        let is_marked = text[span.start..].starts_with(r"\\");
        let is_escaped = match self.notation.escaped {
            Escaped::None => false,
            Escaped::Marked => is_marked,
            Escaped::All => true,
            Escaped::Some => {
                let is_shared = display && !text[span.start..].starts_with(r"\[");
                is_marked
                    || (is_shared && self.is_for_mathjax && !escapes::has_plain_rows(&latex))
                    || escapes::are_evident(&latex)
            }
        };
        let formula = Formula {
            latex: if is_escaped { escapes::undo(&latex) } else { latex },
            display,
            delimiter: inside.start - span.start,
            closing: span.end - inside.end,
        };
        Found { span, what: What::Formula(formula) }
    }
}

fn unclosed(span: Range<usize>, right: &str) -> Found {
    Found { span, what: What::Unclosed(right.into()) }
}

/// Where `right` ends the formula whose content starts at `inside`. No formula goes past a code
/// block, or a heading after a blank line.
fn closing(text: &str, inside: usize, left: &str, right: &str) -> Option<usize> {
    let ends_search = pattern!(r"^\n[ \t>]*(?:```|~~~|\r?\n[ \t>]*#+ )");
    let ends_paragraph = pattern!(r"^\n[ \t>]*\r?\n");
    // A delimiter inside braces belongs to `\text{…}`, unless the braces never balance.
    let (mut at, mut depth, mut first) = (inside, 0usize, None);
    let mut environments = 0usize;
    while let Some(c) = text[at..].chars().next().filter(|_| at - inside < LONGEST) {
        let rest = &text[at..];
        if rest.starts_with(right) {
            if depth == 0 && (environments == 0 || !left.is_empty()) {
                return Some(at);
            }
            first = first.or(Some(at));
        } else if !left.is_empty() && rest.starts_with(left) && depth == 0 && environments == 0 {
            break;
        }
        match c {
            '\n' if ends_search.is_match(rest) => break,
            '\n' if first.is_some() && ends_paragraph.is_match(rest) => break,
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            '\\' if rest.starts_with(r"\begin{") => environments += 1,
            '\\' if rest.starts_with(r"\end{") => environments = environments.saturating_sub(1),
            _ => {}
        }
        let command = tex::command_at(text, at).map(|command| command.span.end);
        at = command.unwrap_or(text.ceil_char_boundary(at + if c == '\\' { 2 } else { 1 }));
    }
    first
}
