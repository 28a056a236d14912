//! Line breaks in long inline formulas, which MathML Core does not make by itself.

/// Formulas with fewer symbols fit a phone's line, and are better kept whole.
const SHORT: usize = 16;
const BREAKS_AFTER: &str = "&lt;&gt;⩽⩾∼=+−,;≤≥≠≈≡⇒⇔⟹⟺→∈⊂×∪∩";

/// An inline `<math>`. A long one is a series of `<mrow>`s, which the stylesheet lets wrap.
pub fn inline(content: &str) -> String {
    let symbols: usize =
        ["</mi>", "</mn>", "</mo>"].iter().map(|end| content.matches(end).count()).sum();
    let parts = parts(content);
    if symbols + content.matches('\u{a0}').count() * 4 < SHORT || parts.len() < 2 {
        return format!("<math>{content}</math>");
    }
    format!("<math class=\"castex-wrap\"><mrow>{}</mrow></math>", parts.join("</mrow><mrow>"))
}

/// Cuts after each relation or sign that is not inside another element.
fn parts(content: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let (mut start, mut end, mut depth) = (0, 0, 0);
    for piece in content.split_inclusive('>') {
        end += piece.len();
        let (text, tag) = piece.rsplit_once('<').unwrap_or_default();
        if tag.starts_with('/') {
            depth -= 1;
        } else if !tag.ends_with("/>") {
            depth += 1;
        }
        let is_break = tag == "/mo>" && !text.is_empty() && BREAKS_AFTER.contains(text);
        let has_operand = content[start..end].matches("</").count() > 1;
        if depth == 0 && is_break && has_operand || end == content.len() {
            parts.push(&content[start..end]);
            start = end;
        }
    }
    parts
}
