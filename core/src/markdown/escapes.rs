//! Formulas that were written to pass through Markdown, on their way to MathJax.

use crate::{pattern, tex};

/// Whether a formula makes sense only once Markdown has read it.
pub fn are_evident(latex: &str) -> bool {
    let runs = || pattern!(r"\\{2,}").find_iter(latex).map(|run| run.len());
    let has_doubled_rows = runs().next().is_some() && runs().all(|length| length == 4);
    has_doubled_rows || (latex.contains(r"\\{") && latex.contains(r"\\}"))
}

/// Whether a formula ends its rows as LaTeX does, which would not have reached MathJax.
pub fn has_plain_rows(latex: &str) -> bool {
    pattern!(r"(?s)(?:^|[^\\])\\begin.*\\\\").is_match(latex) && !latex.contains(r"\\\")
}

/// The LaTeX that is meant. That is what Markdown makes of it, except where Markdown would spoil
/// plain LaTeX: `\{`, `\,` and the `\\` that ends a row stay. So does the code of a result.
pub fn undo(latex: &str) -> String {
    let has_rows = latex.contains(r"\begin");
    let escape = pattern!(
        r"\\\\\\[\\\s]|\\\\[ \t]*\r?\n|\\\\\[[\d.-]+[a-z]{2}\]|\\\\[\s0-9]?|\\[_*\[\]<>`~^+=().|-]|&(?:lt|gt|amp);"
    );
    let undo = |found: &regex::Captures| match &found[0] {
        "&lt;" => "<".to_string(),
        "&gt;" => ">".into(),
        "&amp;" => "&".into(),
        r"\\\\" => r"\\".into(),
        row if row.starts_with(r"\\\") => row[1..].into(),
        row if row.ends_with('\n') || row.starts_with(r"\\[") => row.into(),
        row if row.ends_with(|c: char| c.is_ascii_digit() || (has_rows && c.is_whitespace())) => {
            row.into()
        }
        escaped => escaped[1..].into(),
    };
    let (mut meant, mut done) = (String::new(), 0);
    for command in tex::commands_in(latex) {
        meant += &escape.replace_all(&latex[done..command.span.start], undo);
        meant += &latex[command.span.clone()];
        done = command.span.end;
    }
    meant + &escape.replace_all(&latex[done..], undo)
}
