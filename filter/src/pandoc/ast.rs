//! Reads and walks Pandoc's JSON. `castex_latex::nodes` builds it.
//!
//! The document stays a `Value`, so that nodes of any Pandoc version pass through whole.

use castex_core::CellId;
use castex_latex::nodes::{attributes, tuple};
use serde::Deserialize;
use serde_json::Value;

const LIFTED: &str = "castex-lifted";

/// Nodes of our own, which exist only between lifting and placing: a `\giaclink` with its text and
/// URL, and an environment such as `align` that holds a result.
pub const SCREEN_LINK: &str = "CastexLink";
pub const RAW_FORMULA: &str = "CastexFormula";
/// A cell whose figure another tool numbers: its form, its label, its caption and its placeholder.
pub const CELL_FIGURE: &str = "CastexFigure";

pub fn parse(json: &[u8]) -> anyhow::Result<Value> {
    let mut reader = serde_json::Deserializer::from_slice(json);
    reader.disable_recursion_limit();
    let document = Value::deserialize(&mut reader)?;
    anyhow::ensure!(
        document["blocks"].is_array() && document["meta"].is_object(),
        "it has no blocks"
    );
    Ok(document)
}

pub fn tag(node: &Value) -> &str {
    node["t"].as_str().unwrap_or_default()
}

pub fn is_blank(node: &Value) -> bool {
    matches!(tag(node), "Space" | "SoftBreak" | "LineBreak")
}

pub fn placeholder(id: CellId) -> Value {
    tuple("Code", [attributes("", LIFTED, &[("cell", &id.0.to_string())]), "".into()])
}

pub fn placeholder_id(node: &Value) -> Option<CellId> {
    let attributes = &node["c"][0];
    (tag(node) == "Code" && attributes[1][0] == LIFTED).then_some(())?;
    attributes[2][0][1].as_str()?.parse().ok().map(CellId)
}

/// Whether raw TeX is one displayed formula, which Pandoc leaves raw in Markdown.
pub fn is_formula_environment(latex: &str) -> bool {
    let name = castex_core::pattern!(
        r"(?x)^\\begin\s*(\{(?:(?:sub)?equations?|(?:fl|x)?align(?:ed)?(?:at)?|gather(?:ed)?|multline
        |(?:eqn|sub)?array|displaymath|split|d?cases|(?:[pbBvV]|small)?matrix|CD)\*?\})"
    );
    name.captures(latex.trim()).is_some_and(|name| latex.trim().ends_with(&name[1]))
}

/// The text of a node, without its markup.
pub fn stringify(node: &Value) -> String {
    match (tag(node), &node["c"]) {
        ("Str" | "MetaString", Value::String(text)) => text.clone(),
        ("MetaBool", truth) => truth.to_string(),
        ("Space" | "SoftBreak" | "LineBreak", _) => " ".into(),
        ("Code" | "Math" | "RawInline" | "RawBlock", content) => {
            content[1].as_str().unwrap_or_default().into()
        }
        ("", _) => node.as_array().into_iter().flatten().map(stringify).collect(),
        (_, content) => stringify(content),
    }
}

pub fn children(node: &mut Value) -> Box<dyn Iterator<Item = &mut Value> + '_> {
    match node {
        Value::Array(items) => Box::new(items.iter_mut()),
        Value::Object(fields) => Box::new(fields.values_mut()),
        _ => Box::new(std::iter::empty()),
    }
}

/// Calls `visit` on every node with this tag.
pub fn each(node: &mut Value, wanted: &str, visit: &mut impl FnMut(&mut Value)) {
    children(node).for_each(|child| each(child, wanted, visit));
    if tag(node) == wanted {
        visit(node);
    }
}

/// Puts in the place of each node of a list what `replacement` gives for it, in reading order.
pub fn replace(node: &mut Value, replacement: &mut impl FnMut(&Value) -> Option<Vec<Value>>) {
    let Value::Array(items) = node else {
        return children(node).for_each(|child| replace(child, replacement));
    };
    let mut at = 0;
    while let Some(item) = items.get_mut(at) {
        match item.is_object().then(|| replacement(item)).flatten() {
            Some(nodes) => {
                let count = nodes.len();
                items.splice(at..=at, nodes);
                at += count;
            }
            None => {
                replace(item, replacement);
                at += 1;
            }
        }
    }
}

/// The first node that is wanted.
pub fn find<'a>(node: &'a Value, is_wanted: &impl Fn(&Value) -> bool) -> Option<&'a Value> {
    match node {
        Value::Array(items) => items.iter().find_map(|item| find(item, is_wanted)),
        Value::Object(_) if is_wanted(node) => Some(node),
        Value::Object(fields) => fields.values().find_map(|field| find(field, is_wanted)),
        _ => None,
    }
}

/// A place that a link can lead to.
pub fn anchor(id: &str) -> Value {
    tuple("Span", [attributes(id, "castex-anchor", &[]), Value::Array(vec![])])
}

/// Makes one `Str` of each run of words, which Pandoc reads and writes three times as fast. Only for a
/// writer that breaks no lines, with no filter before it.
pub fn join_words(node: &mut Value) {
    children(node).for_each(join_words);
    let Value::Array(items) = node else { return };
    for item in std::mem::take(items) {
        let more = match tag(&item) {
            "Str" => item["c"].as_str(),
            "Space" | "SoftBreak" => Some(" "),
            _ => None,
        };
        let words = items.last_mut().filter(|last| tag(last) == "Str").map(|last| &mut last["c"]);
        match (words, more) {
            (Some(Value::String(words)), Some(more)) => words.push_str(more),
            _ => items.push(item),
        }
    }
}

#[cfg(test)]
mod tests {
    use castex_latex::nodes::{code, node, text, words};

    use super::*;

    #[test]
    fn only_a_document_is_read() {
        assert!(parse(br#"{"meta":{},"blocks":[{"t":"Unheard-of"}]}"#).is_ok());
        assert!(["[]", "{}", "text"].iter().all(|json| parse(json.as_bytes()).is_err()));
    }

    #[test]
    fn a_placeholder_keeps_its_cell_and_other_code_is_none() {
        assert_eq!(placeholder_id(&placeholder(CellId(7))), Some(CellId(7)));
        assert_eq!(placeholder_id(&code("7")), None);
    }

    #[test]
    fn words_are_joined_only_up_to_other_markup() {
        let mut line = node("Para", [words("a b"), vec![code("c d")], words("e f")].concat());
        assert_eq!(stringify(&line), "a bc de f");
        join_words(&mut line);
        assert_eq!(line, node("Para", vec![text("a b"), code("c d"), text("e f")]));
    }

    #[test]
    fn a_formula_environment_is_one_that_ends_as_it_began() {
        let texts =
            [r"\begin{align*}a\end{align*} ", r"\begin{align}a\end{align}b", r"\begin{a}\end{a}"];
        assert_eq!(texts.map(is_formula_environment), [true, false, false]);
    }
}
