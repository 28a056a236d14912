//! Pandoc's nodes. None of these differs between API versions 1.22 and 1.23.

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

pub fn words(text: &str) -> Vec<Value> {
    let word = |word: &str| [Some(leaf("Space")), (!word.is_empty()).then(|| node("Str", word))];
    text.split(' ').flat_map(word).flatten().skip(1).collect()
}

pub fn code(text: &str) -> Value {
    tuple("Code", [attributes("", "", &[]), text.into()])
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

pub fn html_inline(html: &str) -> Value {
    node("RawInline", ["html", html])
}

pub fn html_block(html: &str) -> Value {
    node("RawBlock", ["html", html])
}

/// Source that is shown because it could not be converted.
pub fn unconverted(source: &str) -> Value {
    span("unconverted", vec![code(source)])
}
