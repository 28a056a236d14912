//! Tells formulas from prices, shell variables and escaped brackets, which have the same delimiters.

use std::borrow::Cow;

use crate::{pattern, tex};

/// What stands between two delimiters, and around them.
pub struct Candidate<'a> {
    /// From the start of the line.
    pub before: &'a str,
    pub latex: &'a str,
    pub after: &'a str,
    /// Whether the second delimiter stands in a tag, a comment or an address.
    pub ends_in_markup: bool,
}

impl Candidate<'_> {
    pub fn is_formula(&self, left: &str) -> bool {
        !self.latex.trim().is_empty()
            && match left {
                "$" => self.is_between_dollars(),
                r"\[" => self.is_between_brackets(),
                r"\(" => has_tex(self.latex) || has_sign(self.latex) || !self.is_aside(),
                _ => true,
            }
    }

    /// Dollars that touch what they enclose, with no word after them, nearly always mark a formula.
    /// Any others must enclose something that does not read as text.
    fn is_between_dollars(&self) -> bool {
        let Self { before, latex, after, ends_in_markup } = *self;
        let starts_again = pattern!(r"^[0-9A-Za-z_{(\\]").is_match(after);
        let is_doubtful = starts_again || latex.trim() != latex;
        let holds_markup = ends_in_markup || pattern!(r"`|(?:^|[^\\])\\[(\[]").is_match(latex);
        if is_doubtful && (holds_markup || has_sentence(latex) || has_full_stop(latex)) {
            return false;
        }
        if has_tex(latex) {
            return true;
        }
        let amount = pattern!(r"[0-9]\s?$");
        let follows_amounts = amount.is_match(before) && amount.is_match(latex) && !has_sign(latex);
        if !is_doubtful {
            // As in "5$/6$", or in "$5 or 6$".
            let is_list = follows_amounts && latex.starts_with([',', '/', '-', '–']);
            let is_mixed = has_words(latex) && pattern!(r"\p{L}[,.]?\s+[0-9]+$").is_match(latex);
            return !(is_list || is_mixed || has_full_stop(latex));
        }
        let crosses_cells = before.trim_start().starts_with('|')
            && pattern!(r"\s\|\s|\n").is_match(latex)
            && !pattern!(r"^[^|]*[({\[][^|]*\|[^|]*[)}\]][^|]*$").is_match(latex);
        let crosses_blocks = pattern!(r"\n[ \t>]*(?:[-+*|]|#+|\d+[.)])\s|\n *>").is_match(latex);
        let is_prompt = before.trim().is_empty() && pattern!(r"^ \p{Ll}.*\n\s*$").is_match(latex);
        let is_text =
            follows_amounts || is_prompt || crosses_cells || crosses_blocks || has_words(latex);
        !(is_text || starts_again && self.is_first_of_two())
    }

    /// Whether this is a price or a variable, up to the dollar of the next: "$5 or $6", "$PATH:$HOME".
    fn is_first_of_two(&self) -> bool {
        let Self { latex, after, .. } = *self;
        let ends_apart = pattern!(r#"(?s)^[0-9A-Za-z_{(@?#*!].*(?:\s|\s["'(\[*]+|\s[A-Z]+=?)$"#);
        let is_price = pattern!(r"^[0-9]\S*[-–—:;/,(]$").is_match(latex)
            && after.starts_with(|c: char| c.is_ascii_digit());
        let variable =
            pattern!(r#"^(?:[A-Za-z_]\w+|\{\w+\}|\(\w{2,}\))(?:[:;/=,.]\S*)?[:;/=,._"]$"#);
        let is_name = pattern!(r"^(?:[A-Z_]{3,}|\{\w+\})-?$").is_match(latex)
            && pattern!(r"^(?:[A-Z_]{2}|\{)").is_match(after);
        ends_apart.is_match(latex) || is_price || variable.is_match(latex) || is_name
    }

    /// Markdown's own use of `\[` is for a bracket that starts no link: `\[3\]`, `a\[i\]`, `\[sic\]`.
    fn is_between_brackets(&self) -> bool {
        let Self { before, latex, after, .. } = *self;
        if has_tex(latex) {
            return true;
        }
        let has_name = pattern!(r"\p{L}{3}(?:[^\p{L}(]|$)").is_match(latex);
        let is_spaced =
            latex.starts_with(char::is_whitespace) && latex.ends_with(char::is_whitespace);
        let stands_alone = pattern!(r"^[\s>]*$").is_match(before)
            && after.lines().next().unwrap_or_default().trim().is_empty();
        let is_index = pattern!(r"[\w\])]$").is_match(before);
        if is_spaced || stands_alone {
            let is_citation = !is_spaced && pattern!(r"^\^?[\d,. –-]+$").is_match(latex);
            !is_citation && !has_sentence(latex) && (has_sign(latex) || !has_name)
        } else {
            has_sign(latex) && !has_name && !is_index
        }
    }

    /// Some editors escape every parenthesis.
    fn is_aside(&self) -> bool {
        has_words(self.latex) || pattern!(r"\p{Ll}{4}(?:[^\p{L}(]|$)").is_match(self.latex)
    }
}

/// Whether it has what only TeX has: a command, or a script.
fn has_tex(latex: &str) -> bool {
    // The first form is a path on Windows.
    let commands =
        pattern!(r"\b[A-Z]:(?:\\[A-Z]\w{3,})(?:\\\w+)*|\\([A-Za-z]+)").captures_iter(latex);
    commands.filter_map(|found| found.get(1)).any(|name| !tex::is_command(name.as_str()))
        || pattern!(r"[^\s\[]\s?\^\s?[\w{(*+-]|_\{").is_match(latex)
}

/// Whether it has a relation, an operation, or a letter with an index.
fn has_sign(latex: &str) -> bool {
    pattern!(r"[=<>+≤≥≠∈×]|\b\p{L}_\w|\p{L}\(|\\giac\b").is_match(latex)
}

/// The text without its commands, their arguments, its comments, and the names of functions.
fn bare(latex: &str) -> Cow<'_, str> {
    pattern!(r"\{[^{}]*\}?|\\[A-Za-z]+|%.*|\b(?:sin|cos|tan|log|ln|lg|exp|mod|min|max|gcd|det|deg|d[a-z])\b")
        .replace_all(latex, "#")
}

/// Whether it has a word that stands apart from something else.
fn has_words(latex: &str) -> bool {
    pattern!(r"(?:^|\s)\p{L}{2,}[,.]?\s+[\w(\x22]|[\w,.)\x22]\s+\p{L}{2,}[,.:]?(?:\s|$)|\p{Han}")
        .is_match(&bare(latex))
}

/// Whether three words follow each other.
fn has_sentence(latex: &str) -> bool {
    pattern!(r"\p{L}{2,},? +\p{L}{2,},? +\p{L}{2,}").is_match(&bare(latex))
}

/// Whether a sentence ends in it, and another starts.
fn has_full_stop(latex: &str) -> bool {
    pattern!(r"\w[.?]\s+\p{Lu}(?:\p{Ll}+\s|\s\[?\p{Ll}{3})|\p{Ll}{3}\.\s+\p{Lu}")
        .is_match(&bare(latex))
}

pub fn has_blank_line(latex: &str) -> bool {
    pattern!(r"\n[ \t>]*\r?\n").is_match(latex)
}

/// Whether this is one formula, and not the text between two delimiters that have lost their partners.
pub fn may_hold_blank_lines(latex: &str, is_display: bool) -> bool {
    let is_mathematics = has_tex(latex) || has_sign(latex) || !has_words(latex);
    (is_display || latex.contains(r"\begin")) && is_mathematics && !has_sentence(latex)
}

/// Whether a formula seems to start with `rest`, after a delimiter that nothing closes.
pub fn starts_formula(left: &str, rest: &str) -> bool {
    let first_word = || pattern!(r"^[^\s`]{0,80}").find(rest).map_or("", |word| word.as_str());
    let first_line = || pattern!(r"^\s*[^\n`]{0,200}").find(rest).map_or("", |line| line.as_str());
    match left {
        // `$HOME\bin` is a path.
        "$" => has_tex(first_word()) && !pattern!(r"^\w{2,}[\\:]").is_match(rest),
        "$$" => has_tex(first_line()) || has_sign(first_line()),
        _ => has_tex(first_line()),
    }
}
