//! Reads `\giacexercise[options]{check}{solution}`.

use super::text::{code, plain_text};
use crate::{Draft, pattern};

pub fn draft(options: &str, check: &str, solution: &str) -> Draft {
    let draft = Draft { body: code(solution), ..Draft::default() };
    let options = items(options).into_iter().filter(|item| !item.trim().is_empty());
    options.fold(draft.with("exercise", &code(check)), |draft, item| {
        let (name, value) = item.split_once(['=', ':']).unwrap_or((item, ""));
        let (name, value) = (name.trim(), value.trim());
        let value = value.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(value);
        let is_hint = name.eq_ignore_ascii_case("hint");
        draft.with(name, &if is_hint { hint(value) } else { code(value).replace("{,}", ".") })
    })
}

/// Splits at each comma outside braces and formulas that the name of an option follows.
fn items(options: &str) -> Vec<&str> {
    let (mut items, mut start, mut depth, mut is_math) = (Vec::new(), 0, 0, false);
    let name = pattern!(r"^\s*([A-Za-z-]+\s*[=:]|$)");
    for sign in pattern!(r"(?s)\\.|[{}$,]").find_iter(options) {
        match sign.as_str() {
            "{" => depth += 1,
            "}" => depth -= 1,
            "$" => is_math = !is_math,
            "," if depth == 0 && !is_math && name.is_match(&options[sign.end()..]) => {
                items.push(&options[start..sign.start()]);
                start = sign.end();
            }
            _ => {}
        }
    }
    items.push(&options[start..]);
    items
}

/// Its words lose their markup, and its formulas stay.
fn hint(latex: &str) -> String {
    let latex = latex.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(latex);
    let formula = pattern!(r"(?s)\$[^$]+\$|\\\(.+?\\\)");
    let mut formulas = formula.find_iter(latex).map(|found| found.as_str());
    let words = plain_text(&formula.replace_all(latex, "\u{fffc}"));
    let restore = |_: &regex::Captures| formulas.next().unwrap_or_default().replace('\n', " ");
    pattern!("\u{fffc}").replace_all(&words, restore).into_owned()
}
