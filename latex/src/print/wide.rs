//! Makes a long result fit the line. TeX only breaks between the outermost parts of a formula.

use castex_core::pattern;

use crate::token::closing_brace;

/// A part with more symbols than this is shrunk if it is wider than the line.
const MAY_BE_WIDE: usize = 30;
/// A fraction or a root with more symbols than this is written on the line, where it can break.
const TOO_WIDE: usize = 90;

fn symbols(latex: &str) -> usize {
    pattern!(r"\\[a-zA-Z]+|[{}^_ ]").replace_all(latex, "").len()
}

/// Takes a group from the start of `rest`.
pub fn group<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let masked = rest.replace("\\{", "..").replace("\\}", "..");
    let end = closing_brace(&masked)?;
    let content = &rest[1..end];
    *rest = &rest[end + 1..];
    Some(content)
}

/// The length of the `\left…\right` or the environment with which `latex` starts.
fn enclosure_length(latex: &str) -> Option<usize> {
    let mut depth = 0;
    let edges = pattern!(r"\\(left|begin)\b|\\right *(\\[a-zA-Z]+|\\.|[^a-zA-Z])|\\end\{\w+\}");
    let mut edges = edges.captures_iter(latex);
    let last = edges.find(|edge| {
        depth += if edge.get(1).is_some() { 1 } else { -1 };
        depth == 0
    });
    Some(last?.get_match().end())
}

pub fn breakable(latex: &str) -> String {
    let mut result = String::new();
    let mut rest = latex;
    while let Some(next) = pattern!(r"^(?s:\\[a-zA-Z]+|\\.|\d+|.)").find(rest) {
        let (start, word) = (rest, next.as_str());
        rest = &rest[word.len()..];
        let rewritten = match word {
            "\\frac" => fraction(&mut rest),
            "\\sqrt" => group(&mut rest)
                .filter(|it| symbols(it) > TOO_WIDE)
                .map(|it| format!("\\surd({})", breakable(it))),
            "\\left" | "\\begin" => {
                rest = &start[enclosure_length(start).unwrap_or(word.len())..];
                fenced(&start[..start.len() - rest.len()])
            }
            "{" => {
                rest = start;
                group(&mut rest).or_else(|| rest.get(..1).inspect(|_| rest = &start[1..]));
                Some(start[..start.len() - rest.len()].into())
            }
            _ if word.len() > MAY_BE_WIDE => Some(digits(word)),
            _ => Some(word.into()),
        };
        let whole = &start[..start.len() - rest.len()];
        result += &rewritten.unwrap_or_else(|| {
            if symbols(whole) > MAY_BE_WIDE {
                format!("\\castexfit{{{whole}}}")
            } else {
                whole.into()
            }
        });
    }
    result
}

fn digits(number: &str) -> String {
    let chunks: Vec<_> = number.as_bytes().chunks(5).map(String::from_utf8_lossy).collect();
    chunks.join("\\penalty900 ")
}

fn fraction(rest: &mut &str) -> Option<String> {
    let parts = [group(rest)?, group(rest)?];
    let [above, below] = parts.map(|part| match part.bytes().all(|byte| byte.is_ascii_digit()) {
        true => breakable(part),
        false => format!("({})", breakable(part)),
    });
    parts
        .iter()
        .any(|part| symbols(part) > TOO_WIDE)
        .then(|| format!("{above}/\\allowbreak {below}"))
}

/// Stretching brackets hold their content on one line, so long content gets plain ones.
fn fenced(whole: &str) -> Option<String> {
    let parts = pattern!(r"(?s)^\\left *(\\[a-zA-Z]+|\\.|.)(.*)\\right *(\\[a-zA-Z]+|\\.|.)$")
        .captures(whole)?;
    let can_break = symbols(whole) > TOO_WIDE && !parts[2].trim_start().starts_with("\\begin");
    can_break.then(|| format!("\\bigl{} {}\\bigr{} ", &parts[1], breakable(&parts[2]), &parts[3]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_short_stays_as_it_is() {
        let latex = r"\frac{a}{b}+\left\{\sqrt{x}\right.^{2}\{";
        assert_eq!(breakable(latex), latex);
    }

    #[test]
    fn what_may_be_wide_is_shrunk_and_what_is_wider_can_break() {
        let [wide, wider] = [20, 50].map(|terms| "x+".repeat(terms));
        for (latex, expected) in [
            (format!(r"\frac{{{wide}}}{{2}}"), format!(r"\castexfit{{\frac{{{wide}}}{{2}}}}")),
            (format!(r"\frac{{{wider}}}{{2}}"), format!(r"({wider})/\allowbreak 2")),
            (format!(r"\sqrt{{{wider}}}"), format!(r"\surd({wider})")),
            (format!(r"\left[{wider}\right]"), format!(r"\bigl[ {wider}\bigr] ")),
            ("1".repeat(35), ["11111"; 7].join(r"\penalty900 ")),
        ] {
            assert_eq!(breakable(&latex), expected);
        }
    }
}
