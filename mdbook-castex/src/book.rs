//! The book as mdBook sends it. It is changed in place, so that unknown fields survive.

use std::path::{Component, PathBuf};

use anyhow::ensure;
use castex_core::{Diagnostics, files};
use castex_engine::Engine;
use rayon::prelude::*;
use serde_json::Value;

use crate::chapter::{Chapter, Needs};
use crate::config::Config;
use crate::numbers::Numbers;

pub fn process(context: &Value, book: &mut Value) -> anyhow::Result<()> {
    let mut diagnostics = Diagnostics::default();
    let config = Config::read(context, &mut diagnostics);
    diagnostics.report()?;
    let is_inside = config.assets().components().all(|part| matches!(part, Component::Normal(_)));
    ensure!(
        is_inside,
        "`assets-dir` must be a folder inside the book's sources, such as \"castex\""
    );

    // 0.5 has `items`, and 0.4 `sections`.
    let key = if book.get("items").is_some() { "items" } else { "sections" };
    let mut chapters = Vec::new();
    collect(book.get_mut(key), &mut chapters);
    let engine = Engine::new();
    let numbers = Numbers::of(&chapters, &config);
    let chapters = chapters.into_par_iter().zip(numbers);
    let outcomes: Vec<_> =
        chapters.map(|(chapter, numbers)| chapter.process(&config, &numbers, &engine)).collect();

    let mut needs = Needs::default();
    for outcome in outcomes {
        let Some((more, said)) = diagnostics.ok(outcome) else { continue };
        diagnostics.append(said);
        needs.runtime |= more.runtime;
        needs.engine |= more.engine;
        needs.figures.extend(more.figures);
    }
    diagnostics.report()?;

    let folder = config.sources.join(config.assets());
    if needs.runtime {
        engine.publish(&folder, needs.engine)?;
    }
    files::write_all(needs.figures.iter().map(|(name, svg)| (folder.join(name), svg)))?;
    if (needs.runtime || !needs.figures.is_empty()) && !folder.join(".gitignore").exists() {
        files::write(&folder.join(".gitignore"), b"*\n")?;
    }
    Ok(())
}

/// Draft chapters, part titles and separators have no text, and are passed over.
fn collect<'a>(items: Option<&'a mut Value>, chapters: &mut Vec<Chapter<'a>>) {
    for item in items.and_then(Value::as_array_mut).into_iter().flatten() {
        let Some(fields) = item.get_mut("Chapter").and_then(Value::as_object_mut) else { continue };
        let path_at = |key: &str| fields.get(key).and_then(Value::as_str).map(PathBuf::from);
        let paths =
            path_at("path").map(|path| (path_at("source_path").unwrap_or(path.clone()), path));
        let number = fields.get("number").and_then(Value::as_array);
        let number = number.map(|parts| parts.iter().map(|part| format!("{part}.")).collect());
        let (mut content, mut children) = (None, None);
        for (key, value) in fields {
            match (key.as_str(), value) {
                ("content", Value::String(text)) => content = Some(text),
                ("sub_items", items) => children = Some(items),
                _ => {}
            }
        }
        if let (Some((source_path, path)), Some(content)) = (paths, content) {
            chapters.push(Chapter {
                path,
                source_path,
                number,
                content,
                is_first: chapters.is_empty(),
            });
        }
        collect(children, chapters);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn chapters_are_found_at_any_depth_and_drafts_are_not() {
        let inner = json!({ "Chapter": { "path": "b/index.md", "source_path": "b/README.md", "content": "B" } });
        let mut items = json!([
            "Separator",
            { "Chapter": { "path": null, "content": "", "sub_items": [inner] } },
            { "Chapter": { "path": "a.md", "content": "A", "sub_items": [] } },
        ]);
        let mut chapters = Vec::new();
        collect(Some(&mut items), &mut chapters);
        let found = chapters.iter().map(|it| (it.source_path.to_str().unwrap(), it.is_first));
        assert_eq!(found.collect::<Vec<_>>(), [("b/README.md", true), ("a.md", false)]);
    }
}
