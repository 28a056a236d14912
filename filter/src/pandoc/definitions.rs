//! Macros that one formula defines and later ones use. Pandoc leaves them, and LaTeX forgets them.

use castex_core::math::Definitions;
use castex_latex::nodes;
use serde_json::Value;

use super::ast;

/// Expands them in every formula of a document, in reading order.
pub fn expand(node: &mut Value, definitions: &mut Definitions) {
    let tag = ast::tag(node);
    let is_math = tag == "Math";
    let is_environment = matches!(tag, "RawInline" | "RawBlock")
        && node["c"][0] == "tex"
        && ast::is_formula_environment(&ast::stringify(node));
    if is_math || is_environment {
        let latex = definitions.apply(node["c"][1].as_str().unwrap_or_default());
        match latex.is_empty() && is_math {
            true => *node = nodes::node("Str", ""),
            false => node["c"][1] = latex.into(),
        }
        return;
    }
    match node {
        Value::Array(items) => items.iter_mut().for_each(|item| expand(item, definitions)),
        Value::Object(fields) => fields.values_mut().for_each(|field| expand(field, definitions)),
        _ => {}
    }
}
