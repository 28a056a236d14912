//! `castex quarto init`: installs the extension, and names its filter in the project's `_quarto.yml`.

use std::path::Path;

use anyhow::ensure;
use castex_core::{Diagnostic, Source, console, files, pattern};
use serde_json::Value;

use crate::pandoc::arguments::read_yaml;

const FOLDER: &str = "_extensions/castex";
const EXTENSION: [(&str, &str); 3] = [
    ("_extension.yml", include_str!("../../quarto/_extension.yml")),
    ("castex.lua", include_str!("../../quarto/castex.lua")),
    ("engine.js", include_str!("../../quarto/engine.js")),
];
const NEW_PROJECT: &str = "project:\n  type: default\n";

pub fn init(project: &Path) -> anyhow::Result<()> {
    ensure!(
        project.is_dir(),
        "{} is not a folder: name that of a Quarto project",
        project.display()
    );
    let names = ["_quarto.yml", "_quarto.yaml"].map(|name| project.join(name));
    let path = names.iter().find(|path| path.exists()).unwrap_or(&names[0]);
    let text = if path.exists() { std::fs::read_to_string(path)? } else { NEW_PROJECT.into() };
    let with_filter = with_filter(&path.display().to_string(), &text)?;

    let folder = project.join(FOLDER);
    files::write_all(EXTENSION.map(|(name, content)| (folder.join(name), content)))?;
    console::say(format!("wrote {}", folder.display()));
    if with_filter != text {
        files::write(path, with_filter.as_bytes())?;
        console::say(format!("added castex to the filters of {}", path.display()));
    }
    console::say("Write a ```{giac} cell in a page, and run `quarto preview`.");
    Ok(())
}

/// The configuration with castex as its first filter. The text is edited, so that its comments stay.
fn with_filter(name: &str, text: &str) -> Result<String, Diagnostic> {
    let source = Source::new(name, text);
    let mut wanted = read_yaml(&source)?;
    let filters = wanted.get("filters").and_then(Value::as_array).cloned().unwrap_or_default();
    if filters.iter().any(|filter| filter.get("path").unwrap_or(filter) == "castex") {
        return Ok(text.into());
    }
    let has_key = wanted.contains_key("filters");
    wanted.insert("filters".into(), [vec!["castex".into()], filters].concat().into());

    let end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let list = pattern!(r"(?m)^filters:(?:[ \t]*(\[)|(?:[ \t]*(?:#.*)?\r?\n)+([ \t]*)- )");
    let edited = match list.captures(text) {
        Some(found) => {
            let (before, after) = text.split_at(found.get_match().end());
            match found.get(2) {
                Some(margin) => format!("{before}castex{end}{}- {after}", margin.as_str()),
                None if after.trim_start().starts_with(']') => format!("{before}castex{after}"),
                None => format!("{before}castex, {after}"),
            }
        }
        None if has_key => text.into(),
        None if text.is_empty() || text.ends_with('\n') => {
            format!("{text}{end}filters:{end}  - castex{end}")
        }
        None => format!("{text}{end}{end}filters:{end}  - castex{end}"),
    };
    if read_yaml(&Source::new(name, edited.as_str())).is_ok_and(|read| read == wanted) {
        return Ok(edited);
    }
    let error = Diagnostic::error("castex cannot add itself to these filters");
    Err(error
        .at(source.find("filters"))
        .help("make `filters` a list with `castex` in it, and run this again"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_filter_is_added_once_and_all_else_stays() {
        for (text, expected) in [
            ("a: 1 # b", "a: 1 # b\n\nfilters:\n  - castex\n"),
            ("filters: [a.lua]\n", "filters: [castex, a.lua]\n"),
            ("filters: []\n", "filters: [castex]\n"),
            ("filters: # a\r\n # b\r\n - c\r\n", "filters: # a\r\n # b\r\n - castex\r\n - c\r\n"),
            ("a:\n  filters: [b]\n", "a:\n  filters: [b]\n\nfilters:\n  - castex\n"),
        ] {
            assert_eq!(with_filter("q.yml", text).unwrap(), expected);
            assert_eq!(with_filter("q.yml", expected).unwrap(), expected);
        }
    }

    #[test]
    fn what_cannot_be_edited_is_an_error() {
        for text in ["filters: a.lua\n", "filters:\n", "{a: 1}\n", "a: b: c\n"] {
            assert!(with_filter("q.yml", text).is_err(), "{text}");
        }
    }
}
