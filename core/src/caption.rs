//! The markup of a cell's caption: `$formulas$`, `*emphasis*`, `**strong**` and `` `code` ``.
//!
//! This is less than Markdown on purpose. Captions quote Giac, and there `2*x*y` has no emphasis: so a
//! mark counts only at the edge of a word.

use crate::math::Formulas;
use crate::{Diagnostic, Pair, html, pattern, prose};

#[derive(Debug, PartialEq)]
pub enum Phrase {
    Text(String),
    Formula(String),
    Code(String),
    Emphasis(Vec<Phrase>),
    Strong(Vec<Phrase>),
}

pub fn parse(caption: &str) -> Vec<Phrase> {
    let mut phrases = Vec::new();
    let mut at = 0;
    while let Some(c) = caption[at..].chars().next() {
        let rest = &caption[at..];
        let starts_word = caption[..at].chars().next_back().is_none_or(is_before_word);
        if let Some((phrase, length)) = verbatim(rest).or_else(|| marked(rest, starts_word)) {
            phrases.push(phrase);
            at += length;
            continue;
        }
        let is_escape = pattern!(r"^\\[$*_`]").is_match(rest);
        let text = if is_escape { &rest[1..2] } else { &rest[..c.len_utf8()] };
        at += text.len() + usize::from(is_escape);
        match phrases.last_mut() {
            Some(Phrase::Text(words)) => words.push_str(text),
            _ => phrases.push(Phrase::Text(text.into())),
        }
    }
    phrases
}

fn is_before_word(c: char) -> bool {
    c.is_whitespace() || "([\"'“‘’«".contains(c)
}

/// The formula or code that `text` starts with, and its length. `$5 and $6` is no formula.
fn verbatim(text: &str) -> Option<(Phrase, usize)> {
    let forms = pattern!(r"^(?:\$([^$\s](?:[^$]*[^$\s])?)\$(\d)?|\\\((.+?)\\\)|`([^`]+)`)");
    let found = forms.captures(text).filter(|found| found.get(2).is_none())?;
    let phrase = match found.get(1).or(found.get(3)) {
        Some(latex) => Phrase::Formula(latex.as_str().into()),
        None => Phrase::Code(found[4].into()),
    };
    Some((phrase, found[0].len()))
}

/// The emphasis that `text` starts with, and its length.
fn marked(text: &str, starts_word: bool) -> Option<(Phrase, usize)> {
    let mark = ["**", "__", "*", "_"].into_iter().find(|it| starts_word && text.starts_with(it))?;
    let inside = text.strip_prefix(mark).filter(|it| !it.starts_with(char::is_whitespace))?;
    let mut at = inside.chars().next().map(|c| verbatim(inside).map_or(c.len_utf8(), |it| it.1))?;
    loop {
        let rest = &inside[at..];
        let ends_word = |after: &str| {
            after.chars().next().is_none_or(|c| c.is_whitespace() || ".,;:!?)]\"'”’»".contains(c))
        };
        let is_after_word = !inside[..at].ends_with(|c: char| c.is_whitespace() || c == '\\');
        if is_after_word && rest.strip_prefix(mark).is_some_and(ends_word) {
            let phrase = if mark.len() == 1 { Phrase::Emphasis } else { Phrase::Strong };
            return Some((phrase(parse(&inside[..at])), at + 2 * mark.len()));
        }
        at += verbatim(rest).map(|it| it.1).or(rest.chars().next().map(char::len_utf8))?;
    }
}

/// The caption as HTML, and a warning for each formula that stays as its source.
pub(crate) fn html(caption: &str, macros: &[Pair]) -> (String, Vec<Diagnostic>) {
    let mut problems = Vec::new();
    (html_of(&parse(caption), macros, &mut problems), problems)
}

fn html_of(phrases: &[Phrase], macros: &[Pair], problems: &mut Vec<Diagnostic>) -> String {
    let html = |phrase: &Phrase| match phrase {
        Phrase::Text(text) => html::escape(text),
        // Hosts colour every `<code>` in their own way, and the page takes some for cells.
        Phrase::Code(code) => format!("<samp>{}</samp>", html::escape(code)),
        Phrase::Emphasis(inner) => format!("<em>{}</em>", html_of(inner, macros, problems)),
        Phrase::Strong(inner) => format!("<strong>{}</strong>", html_of(inner, macros, problems)),
        Phrase::Formula(latex) => {
            Formulas::new(macros).and_then(|it| it.mathml(latex, false)).unwrap_or_else(|reason| {
                problems.push(prose::unread_formula(&reason));
                html::escape(&format!("${latex}$"))
            })
        }
    };
    phrases.iter().map(html).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caption_has_formulas_emphasis_and_code() {
        for (caption, expected) in [
            ("Graph of $x$, \\(y\\)", "Graph of <math><mi>x</mi></math>, <math><mi>y</mi></math>"),
            (
                "*A* (_b c_) **d *e* f**.",
                "<em>A</em> (<em>b c</em>) <strong>d <em>e</em> f</strong>.",
            ),
            ("*é `a* b`*", "<em>é <samp>a* b</samp></em>"),
            (r"\*a\* \$x$ <b>", "*a* $x$ &lt;b&gt;"),
        ] {
            assert_eq!(html(caption, &[]).0, expected);
        }
    }

    #[test]
    fn products_names_and_prices_stay_text() {
        for text in ["2*x*y", "a * b * c", "(a+b)*(c+d)*(e)", "u_n and v_n", "$5 and $6", "*", "**"]
        {
            assert_eq!(parse(text), [Phrase::Text(text.into())]);
        }
    }

    #[test]
    fn a_formula_takes_macros_or_is_reported() {
        assert_eq!(html(r"$\foo$", &[("foo".into(), "x".into())]).0, "<math><mi>x</mi></math>");
        let (shown, problems) = html(r"$\foo<$", &[]);
        assert_eq!((shown.as_str(), problems.len()), (r"$\foo&lt;$", 1));
    }
}
