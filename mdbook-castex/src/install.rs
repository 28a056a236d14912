//! `mdbook-castex install`: adds the preprocessor to a book's `book.toml`.

use std::path::Path;

use anyhow::Context;
use castex_core::{Encoding, Source, console, files, pattern};
use toml_edit::{Array, DocumentMut, Item, Table, TableLike};

use crate::config::DELIMITER_KEYS;

pub fn run(book: &Path, takes_math: bool) -> anyhow::Result<()> {
    let path = book.join("book.toml");
    let bytes = std::fs::read(&path).with_context(|| {
        format!("cannot read {}: run this in a book's folder, or name one", path.display())
    })?;
    let source = Source::decode(path.display().to_string(), &bytes)?;
    let text = &source.text;
    let mended = if text.parse::<DocumentMut>().is_ok() { text.clone() } else { as_typed(text) };
    let installed =
        install(&mended, takes_math).with_context(|| format!("cannot edit {}", path.display()))?;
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
    if pattern!(r"(?m)^\s*(?:\[preprocessor\.katex\]|mathjax-support\s*=\s*true)")
        .is_match(&installed)
    {
        console::say(
            "note: the book keeps its maths tool; `mdbook-castex install --math` puts castex in its place",
        );
    }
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

fn install(text: &str, takes_math: bool) -> anyhow::Result<String> {
    let mut document: DocumentMut = text.parse()?;
    let untouched = document.to_string();
    let taken = if takes_math { take_math(&mut document) } else { Vec::new() };
    let mut implicit = Table::new();
    implicit.set_implicit(true);
    let all = document.entry("preprocessor").or_insert(Item::Table(implicit));
    let all = all.as_table_like_mut().context("`preprocessor` is not a table")?;
    let has_katex = all.contains_key("katex");
    let ours = all.entry("castex").or_insert(toml_edit::table());
    let ours = ours.as_table_like_mut().context("`preprocessor.castex` is not a table")?;
    add_to_list(ours, "after", "links")?;
    // KaTeX must not meet a `\giac` in a formula.
    if has_katex {
        add_to_list(ours, "before", "katex")?;
    }
    for (key, value) in taken {
        match value.as_array() {
            Some(names) => {
                let mut names = names.iter().filter_map(|name| name.as_str());
                names.try_for_each(|name| match name {
                    "castex" => Ok(()),
                    _ => add_to_list(ours, key, name),
                })?;
            }
            None if key == "math" => _ = ours.insert(key, value),
            None => _ = ours.entry(key).or_insert(value),
        }
    }
    let installed = document.to_string();
    Ok(if installed == untouched { text.into() } else { installed })
}

fn add_to_list(table: &mut dyn TableLike, key: &str, name: &str) -> anyhow::Result<()> {
    let list = table.entry(key).or_insert(toml_edit::value(Array::new()));
    let list = list.as_array_mut().with_context(|| format!("`{key}` is not a list"))?;
    if list.iter().all(|listed| listed.as_str() != Some(name)) {
        list.push(name);
    }
    Ok(())
}

/// Removes mdbook-katex and MathJax, and gives the settings by which castex does as they did.
fn take_math(document: &mut DocumentMut) -> Vec<(&'static str, Item)> {
    let mut remove = |path: &[&str], key: &str| {
        let mut table: &mut dyn TableLike = document.as_table_mut();
        for name in path {
            table = table.get_mut(name)?.as_table_like_mut()?;
        }
        table.remove(key)
    };
    let mathjax = remove(&["output", "html"], "mathjax-support");
    // Early versions of mdbook-katex were a renderer too.
    remove(&["output"], "katex");
    let Some(katex) = remove(&["preprocessor"], "katex") else {
        let had_mathjax = mathjax.is_some_and(|it| it.as_bool() == Some(true));
        return had_mathjax.then(|| ("math", toml_edit::value("mathjax"))).into_iter().collect();
    };
    // What ran before or after katex now does so for castex.
    let others = document.get_mut("preprocessor").and_then(Item::as_table_like_mut);
    for (name, table) in others.into_iter().flat_map(|all| all.iter_mut()) {
        let keys = table.as_table_like_mut().into_iter().flat_map(|table| table.iter_mut());
        let orders = keys.filter(|(key, _)| ["before", "after"].contains(&key.get()));
        for list in orders.filter_map(|(_, list)| list.as_array_mut()) {
            let Some(index) = list.iter().position(|it| it.as_str() == Some("katex")) else {
                continue;
            };
            match name.get() {
                "castex" => _ = list.remove(index),
                _ => _ = list.replace(index, "castex"),
            }
        }
    }
    let kept = ["after", "before", "macros"].into_iter().chain(DELIMITER_KEYS);
    let kept = kept.filter_map(|key| Some((key, katex.get(key)?.clone())));
    [("math", toml_edit::value("katex"))].into_iter().chain(kept).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_of_the_file_stays_and_a_second_time_changes_nothing() {
        let installed = install("[book] # mine\ntitle='T'\n", false).unwrap();
        assert_eq!(
            installed,
            "[book] # mine\ntitle='T'\n\n[preprocessor.castex]\nafter = [\"links\"]\n"
        );
        assert_eq!(install(&installed, false).unwrap(), installed);
        assert!(install("preprocessor = 1", false).is_err());
    }

    #[test]
    fn castex_takes_the_place_of_katex() {
        let before = "[preprocessor.a]\nbefore = ['katex']\n[preprocessor.katex]\nafter = ['b']\nmacros = 'm'\n";
        let after = "[preprocessor.a]\nbefore = [\"castex\"]\n\n[preprocessor.castex]\n\
            after = [\"links\", \"b\"]\nmath = \"katex\"\nmacros = 'm'\n";
        assert_eq!(install(before, true).unwrap(), after);
        assert_eq!(install(after, true).unwrap(), after);
    }

    #[test]
    fn only_the_quotes_that_break_a_line_are_mended() {
        assert_eq!(as_typed("a\u{a0}= “l’an”\nb = \"“c”\"\n"), "a = \"l’an\"\nb = \"“c”\"\n");
    }
}
