//! The parts of a formula that a step of a slide covers.
//!
//! The reader leaves a sign in the LaTeX wherever covering starts or stops, which may be in another
//! cell or group. The signs pass through the converter as text, and what lies between them is marked.

use castex_core::pattern;

use crate::document::{START_COVER, STOP_COVER};

/// Private-use characters, which stand for the signs in MathML.
const STARTED: &str = "\u{e8a0}";
const STOPPED: &str = "\u{e8a1}";

/// Moves the signs past what must be first in a table's row, and drops one that nothing follows.
pub fn settled(latex: String) -> String {
    if !latex.contains(START_COVER) {
        return latex;
    }
    let before_rule = pattern!(
        r"((?:\\csname pgfsys@(?:begin|end)invisible\\endcsname\s*)+)((?:(?:\\hline|\\(?:cline|end) *\{[^{}]*\})\s*)+)"
    );
    let moved = before_rule.replace_all(&latex, "$2$1");
    let last = pattern!(r"(?:\\csname pgfsys@(?:begin|end)invisible\\endcsname\s*)+$");
    last.replace(&moved, "").into()
}

/// Gives the MathML that `convert` makes, with `data-covered` on each element that is wholly covered.
pub fn mathml(
    latex: &str,
    convert: impl Fn(&str) -> Result<String, String>,
) -> Result<String, String> {
    if !latex.contains(START_COVER) {
        return convert(latex);
    }
    let as_text = |sign| format!("\\text{{{sign}}}");
    let latex =
        latex.replace(START_COVER, &as_text(STARTED)).replace(STOP_COVER, &as_text(STOPPED));
    let marked = mark(&convert(&latex)?);
    match marked.contains(STARTED) || marked.contains(STOPPED) {
        true => Err("an overlay stands where only LaTeX can follow it".into()),
        false => Ok(marked),
    }
}

fn mark(mathml: &str) -> String {
    let (mut marked, mut is_covered) = (String::new(), false);
    // For each open element that has been covered so far, where its attribute would go.
    let mut open: Vec<Option<usize>> = Vec::new();
    let part = pattern!(r"<mtext[^>]*>([\u{e8a0}\u{e8a1}])</mtext>|<[^>]*>|[^<]+");
    for found in part.captures_iter(mathml) {
        let text = &found[0];
        if let Some(sign) = found.get(1) {
            is_covered = sign.as_str() == STARTED;
            open.iter_mut().filter(|_| !is_covered).for_each(|it| *it = None);
            // It may be the base of a power, so something must stay.
            marked += "<mrow></mrow>";
            continue;
        }
        if text.starts_with("</") {
            open.pop().flatten().into_iter().for_each(|at| marked.insert_str(at, " data-covered"));
        } else if text.starts_with('<') && !text.ends_with("/>") {
            open.push(is_covered.then(|| marked.len() + text.len() - 1));
        }
        marked += text;
    }
    marked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_elements_that_are_covered_from_start_to_end_are_marked() {
        let signs = format!(
            "<mi>a</mi><mtext>{STARTED}</mtext><mfrac><mi>b</mi><mrow><mtext>{STOPPED}</mtext><mi>c</mi></mrow></mfrac>"
        );
        let expected = "<mi>a</mi><mrow></mrow><mfrac><mi data-covered>b</mi><mrow><mrow></mrow><mi>c</mi></mrow></mfrac>";
        assert_eq!(mark(&signs), expected);
    }

    #[test]
    fn a_sign_never_comes_before_a_rule_or_last() {
        let latex = format!("a\\\\ {START_COVER}\\hline b\\\\ {STOP_COVER}\\end{{array}}");
        assert_eq!(settled(latex), format!("a\\\\ \\hline {START_COVER}b\\\\ \\end{{array}}"));
    }
}
