//! `mdbook-castex install`: adds the preprocessor to a book's `book.toml`.

use std::path::Path;

use anyhow::Context;
use castex_core::{Encoding, Source, console, files};
use toml_edit::{Array, DocumentMut, Item, Table};

pub fn run(book: &Path) -> anyhow::Result<()> {
    let path = book.join("book.toml");
    let bytes = std::fs::read(&path).with_context(|| {
        format!("cannot read {}: run this in a book's folder, or name one", path.display())
    })?;
    let source = Source::decode(path.display().to_string(), &bytes)?;
    let text = &source.text;
    let mended = if text.parse::<DocumentMut>().is_ok() { text.clone() } else { as_typed(text) };
    let installed = install(&mended).with_context(|| format!("cannot edit {}", path.display()))?;
    // mdBook reads only UTF-8, and takes no line end but LF and CRLF.
    let is_readable = source.encoding == Encoding::UTF_8 && bytes.contains(&b'\n');
    if installed != *text || !is_readable {
        let line_end = if bytes.contains(&b'\r') && bytes.contains(&b'\n') { "\r\n" } else { "\n" };
        files::write(&path, installed.replace('\n', line_end).as_bytes())?;
    }
    if source.encoding != Encoding::UTF_8 {
        let was = source.encoding.name();
        console::say(format!("note: {} was {was}, and is now UTF-8, as mdBook needs", source.name));
    }
    let state = if installed == mended { "already" } else { "now" };
    console::say(format!("castex is {state} in {}", source.name));
    Ok(())
}

/// Mends the lines that are not TOML because a word processor or a web page has changed their blanks
/// or quotes.
fn as_typed(text: &str) -> String {
    let is_toml = |line: &str| line.parse::<DocumentMut>().is_ok();
    let mend = |line: &str| {
        let spaced = line.replace(['\u{a0}', '\u{202f}'], " ");
        let quoted = spaced.replace(['“', '”', '„'], "\"");
        let forms = [line.to_string(), spaced, quoted.clone(), quoted.replace(['‘', '’'], "'")];
        forms.into_iter().find(|form| is_toml(form)).unwrap_or_else(|| line.into())
    };
    text.split_inclusive('\n').map(mend).collect()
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
    Ok(document.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_of_the_file_stays_and_a_second_time_changes_nothing() {
        let installed = install("[book] # mine\ntitle='T'\n").unwrap();
        assert_eq!(
            installed,
            "[book] # mine\ntitle='T'\n\n[preprocessor.castex]\nafter = [\"links\"]\n"
        );
        assert_eq!(install(&installed).unwrap(), installed);
        assert!(install("preprocessor = 1").is_err());
    }

    #[test]
    fn only_the_quotes_that_break_a_line_are_mended() {
        assert_eq!(as_typed("a\u{a0}= “l’an”\nb = \"“c”\"\n"), "a = \"l’an\"\nb = \"“c”\"\n");
    }
}
