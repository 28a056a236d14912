//! Settings in a document's metadata.

use std::sync::Arc;

use castex_core::{Diagnostic, Diagnostics, Origin, Settings, Source, pattern};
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
    let table = entries(meta).find(|(name, _)| name.eq_ignore_ascii_case("castex"));
    let table = table.map_or(&Value::Null, |(_, table)| table);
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

/// Pandoc's error at its place in `source`, if it is about the metadata there.
pub fn placed(error: anyhow::Error, source: &Arc<Source>) -> anyhow::Error {
    let said = error.to_string();
    let found =
        pattern!(r"(?s)YAML parse exception at line (\d+), column \d+[,:]?(.*)").captures(&said);
    let Some(found) = found.filter(|_| source.text.starts_with("---")) else { return error };
    // Pandoc counts from 0.
    let line = found[1].parse::<usize>().unwrap_or_default();
    let start = source.text.split_inclusive('\n').take(line).map(str::len).sum();
    let reason = found[2].split_whitespace().collect::<Vec<_>>().join(" ");
    Diagnostic::error(format!("the metadata is not YAML: {reason}"))
        .at(source.at(start..source.text.len()))
        .help("indent with spaces, and put quotes around a value that holds a colon")
        .into()
}

#[cfg(test)]
mod tests {
    use castex_latex::nodes::{node, words};
    use serde_json::json;

    use super::*;

    #[test]
    fn settings_come_from_the_map_and_from_dotted_keys() {
        let map = json!({ "assets-dir": node("MetaInlines", words("a–b")), "cache": node("MetaBool", false) });
        let meta = json!({
            "lang": node("MetaString", "fr"),
            "Castex": node("MetaMap", map),
            "castex.strict": node("MetaString", "true"),
            "castex.tolbar": node("MetaBool", false),
        });
        let (mut settings, mut diagnostics) = (Settings::default(), Diagnostics::default());
        apply(&json!({ "meta": meta }), &mut settings, &[], &mut diagnostics);
        assert_eq!((settings.lang, settings.assets_dir), (Some("fr".into()), Some("a--b".into())));
        assert_eq!((settings.cache, settings.strict), (false, true));
        let help: Vec<_> = diagnostics.iter().map(|it| it.help.as_deref()).collect();
        assert_eq!(help, [Some("did you mean `toolbar`?")]);
    }
}
