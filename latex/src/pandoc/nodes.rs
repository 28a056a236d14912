//! Builds Pandoc's nodes, for this crate and for the filter. None of them differs between API
//! versions 1.22 and 1.23.

use serde_json::{Value, json};

pub fn leaf(tag: &str) -> Value {
    json!({ "t": tag })
}

pub fn node(tag: &str, content: impl Into<Value>) -> Value {
    let mut node = leaf(tag);
    node["c"] = content.into();
    node
}

/// Unlike `json!`, this moves its parts instead of copying them.
pub fn tuple<const N: usize>(tag: &str, parts: [Value; N]) -> Value {
    node(tag, Vec::from(parts))
}

pub fn attributes(id: &str, classes: &str, pairs: &[(&str, &str)]) -> Value {
    json!([id, classes.split_whitespace().collect::<Vec<_>>(), pairs])
}

/// One `Str`, whatever blanks the text has.
pub fn text(text: &str) -> Value {
    node("Str", text)
}

pub fn space() -> Value {
    leaf("Space")
}

pub fn words(text: &str) -> Vec<Value> {
    let word = |word: &str| [Some(space()), (!word.is_empty()).then(|| node("Str", word))];
    text.split(' ').flat_map(word).flatten().skip(1).collect()
}

pub fn code(text: &str) -> Value {
    tuple("Code", [attributes("", "", &[]), text.into()])
}

pub fn code_block(text: &str) -> Value {
    tuple("CodeBlock", [attributes("", "", &[]), text.into()])
}

pub fn math(latex: &str, display: bool) -> Value {
    tuple("Math", [leaf(if display { "DisplayMath" } else { "InlineMath" }), latex.into()])
}

pub fn span(classes: &str, inlines: Vec<Value>) -> Value {
    tuple("Span", [attributes("", classes, &[]), inlines.into()])
}

pub fn division(id: &str, classes: &str, blocks: Vec<Value>) -> Value {
    tuple("Div", [attributes(id, classes, &[]), blocks.into()])
}

pub fn link(address: &str, inlines: Vec<Value>) -> Value {
    tuple("Link", [attributes("", "", &[]), inlines.into(), json!([address, ""])])
}

pub fn raw_inline(format: &str, text: &str) -> Value {
    node("RawInline", [format, text])
}

pub fn raw_block(format: &str, text: &str) -> Value {
    node("RawBlock", [format, text])
}

pub fn html_inline(html: &str) -> Value {
    raw_inline("html", html)
}

pub fn html_block(html: &str) -> Value {
    raw_block("html", html)
}

/// Source that is shown because it could not be converted.
pub fn unconverted(source: &str) -> Value {
    span("unconverted", vec![code(source)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_are_the_json_that_pandoc_writes() {
        let str = |text| json!({ "t": "Str", "c": text });
        assert_eq!(
            words("a b "),
            [str("a"), json!({ "t": "Space" }), str("b"), json!({ "t": "Space" })]
        );
        assert_eq!(math("x", true), json!({ "t": "Math", "c": [{ "t": "DisplayMath" }, "x"] }));
        assert_eq!(
            division("i", "a b", vec![]),
            json!({ "t": "Div", "c": [["i", ["a", "b"], []], []] })
        );
    }
}
