//! `mdbook-castex install`.

use std::path::Path;

use anyhow::Context;
use toml_edit::{Array, DocumentMut, Item, Table};

pub fn run(book: &Path) -> anyhow::Result<()> {
    let path = book.join("book.toml");
    let text = std::fs::read_to_string(&path).with_context(|| {
        format!("cannot read {}: run this in a book's folder, or name one", path.display())
    })?;
    let installed = install(&text).with_context(|| format!("cannot edit {}", path.display()))?;
    castex_core::files::write(&path, installed.as_bytes())?;
    eprintln!(
        "castex is {} {}",
        if installed == text { "already in" } else { "now in" },
        path.display()
    );
    Ok(())
}

fn install(text: &str) -> anyhow::Result<String> {
    let mut document: DocumentMut = text.parse()?;
    let mut implicit = Table::new();
    implicit.set_implicit(true);
    let all = document.entry("preprocessor").or_insert(Item::Table(implicit));
    let all = all.as_table_like_mut().context("`preprocessor` is not a table")?;
    let ours = all.entry("castex").or_insert(toml_edit::table());
    let ours = ours.as_table_like_mut().context("`preprocessor.castex` is not a table")?;
    let after = ours.entry("after").or_insert(toml_edit::value(Array::new()));
    let after = after.as_array_mut().context("`after` is not a list")?;
    if after.iter().any(|name| name.as_str() == Some("links")) {
        return Ok(text.into());
    }
    after.push("links");
    let edited = document.to_string();
    Ok(if text.contains("\r\n") {
        edited.replace("\r\n", "\n").replace('\n', "\r\n")
    } else {
        edited
    })
}
