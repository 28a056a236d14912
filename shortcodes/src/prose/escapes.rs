//! Tells LaTeX's backslashes from those that an author added for Markdown.
//!
//! A site that has typeset its formulas in the browser has `x\_1` and `\\\\` wherever Markdown did visible
//! harm, and plain LaTeX elsewhere, often in one formula. Few of those escapes mean anything in LaTeX.

use castex_core::pattern;
use regex::Captures;

/// The text as Markdown reads its backslashes.
pub fn unescaped(written: &str) -> String {
    pattern!(r"\\([[:punct:]])").replace_all(written, "$1").into()
}

/// The LaTeX that the author meant. In a table, `\|` is the only way to write a bar.
pub fn meant(written: &str, is_in_table: bool) -> String {
    let has_single_command = pattern!(r"(?:^|[^\\])\\[A-Za-z]").is_match(written);
    if !has_single_command && pattern!(r"(?:^|[^\\])\\\\[A-Za-z]{2}").is_match(written) {
        return unescaped(written);
    }
    let has_rows = pattern!(r"\\(?:begin|substack)\b").is_match(written);
    let doubles = !has_rows || pattern!(r"\\{4}|\\{3}\s|\\\\[},;!]").is_match(written);
    let run = |found: &Captures| {
        let (count, next) = (found[1].len(), &found[2]);
        let place = found.get_match();
        let kept = match (count, next) {
            (4, _) => 2,
            (3, "" | "[") => 2 + usize::from(is_before_letter(written, place.end(), next)),
            (3, "{" | "}" | "_" | "|" | "#") if doubles => 1,
            (2, "{" | "}" | "," | ";" | ":" | "!" | "|" | "#" | "%" | "_" | "$") if doubles => 1,
            (2, "&") if !has_rows => 1,
            (1, "*" | "[" | "]" | "<" | "+" | "-") => 0,
            (1, "|") if is_in_table => 0,
            (1, "_") if is_subscript(&written[..place.start()], &written[place.end()..]) => 0,
            _ => count,
        };
        "\\".repeat(kept) + next
    };
    pattern!(r"(\\+)([[:punct:]]?)").replace_all(written, run).into()
}

/// `\\\alpha` is a line break and a command.
fn is_before_letter(written: &str, end: usize, next: &str) -> bool {
    next.is_empty() && written[end..].starts_with(char::is_alphabetic)
}

/// An underscore is meant as one in text, and in a name such as `max\_len`.
fn is_subscript(before: &str, after: &str) -> bool {
    let is_in_text = pattern!(r"\\(?:text[a-z]*|mbox)\s*\{[^{}$]*$").is_match(before);
    let is_in_name = pattern!(r"(?:^|[^\\A-Za-z])[A-Za-z]{2,}$").is_match(before)
        && pattern!("^[A-Za-z]{2}").is_match(after);
    !is_in_text && !is_in_name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_for_markdown_go() {
        for (written, latex) in [
            (r"x\_1 \* \sum\_{i} a\_ib\_i \,", r"x_1 * \sum_{i} a_ib_i \,"),
            (r"\\{ a \\,b \\}", r"\{ a \,b \}"),
            (
                r"\begin{cases} a \\\\ b \\\ \\{c\\} \end{cases}",
                r"\begin{cases} a \\ b \\ \{c\} \end{cases}",
            ),
            (r"\\alpha\_1 \\\\ \\{", r"\alpha_1 \\ \{"),
        ] {
            assert_eq!(meant(written, false), latex);
        }
        assert_eq!(meant(r"\|x\|", true), "|x|");
    }

    #[test]
    fn plain_latex_stays() {
        for latex in [
            r"\{ a \, b \} \|x\| 5\%",
            r"\begin{matrix} a\\{b}\\&c \\\alpha \\[2pt] xy\\|z| \end{matrix}",
            r"max\_len + \texttt{a\_b}",
            r"a \\ b",
        ] {
            assert_eq!(meant(latex, false), latex);
        }
    }
}
