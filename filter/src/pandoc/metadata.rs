//! Settings in a document's metadata.

use std::sync::Arc;

use castex_core::{Diagnostic, Diagnostics, Origin, Settings, Source};
use serde_json::Value;

use super::ast;

/// Reads the `castex:` map, keys such as `castex.strict` that `-M` can set, and `lang`.
pub fn apply(
    document: &Value,
    settings: &mut Settings,
    sources: &[Arc<Source>],
    diagnostics: &mut Diagnostics,
) {
    let meta = &document["meta"];
    settings.lang = Some(ast::stringify(&meta["lang"])).filter(|lang| !lang.is_empty());
    let table = &meta["castex"];
    if ast::tag(table) != "MetaMap" && !ast::stringify(table).is_empty() {
        let error = Diagnostic::error("the `castex` metadata is not a map of settings");
        diagnostics
            .push(error.at(key_in(sources, "castex")).help("indent each setting below `castex:`"));
    }
    fn entries(map: &Value) -> impl Iterator<Item = (&str, &Value)> {
        map.as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value))
    }
    let dotted =
        entries(meta).filter_map(|(name, value)| Some((name.strip_prefix("castex.")?, value)));
    for (name, value) in entries(&table["c"]).chain(dotted) {
        // Pandoc reads a value as Markdown, and makes dashes of hyphens.
        let value = ast::stringify(value).replace('–', "--").replace('—', "---");
        if let Err(error) = settings.set(name, &value) {
            diagnostics.push(error.at(key_in(sources, name)));
        }
    }
}

fn key_in(sources: &[Arc<Source>], name: &str) -> Option<Origin> {
    sources.iter().find_map(|source| source.key("castex:", name))
}
