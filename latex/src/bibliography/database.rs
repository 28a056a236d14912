//! Reads a `.bib` file. Values stay LaTeX.

use std::collections::{HashMap, HashSet};

use castex_core::pattern;

use crate::token::closing_brace;

#[derive(Clone)]
pub struct Entry {
    pub key: String,
    /// As "article".
    pub kind: String,
    fields: HashMap<String, String>,
}

impl Entry {
    /// The first of the fields `names` that the entry has.
    pub fn field(&self, names: &str) -> Option<&str> {
        names.split(' ').find_map(|name| self.fields.get(name)).map(String::as_str)
    }
}

/// The entries that `keys` name, in their order, with what they inherit. The key `*` names all.
pub fn cited(text: &str, keys: &[String]) -> Vec<Entry> {
    let all = parse(text);
    let rank = |entry: &Entry| {
        keys.iter().position(|key| *key == entry.key).or(keys.iter().position(|key| key == "*"))
    };
    let mut entries: Vec<_> = all.iter().filter(|entry| rank(entry).is_some()).cloned().collect();
    entries.sort_by_cached_key(rank);
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.key.clone()));
    for entry in &mut entries {
        let parent = all.iter().find(|it| Some(it.key.as_str()) == entry.field("crossref"));
        for (name, value) in parent.iter().flat_map(|parent| &parent.fields) {
            let name = if name == "title" { "booktitle" } else { name };
            entry.fields.entry(name.into()).or_insert_with(|| value.clone());
        }
    }
    entries
}

fn parse(text: &str) -> Vec<Entry> {
    let mut strings = HashMap::new();
    let mut entries = Vec::new();
    let mut rest = text;
    while let Some(head) = pattern!(r"@\s*(\w+)\s*[{(]\s*(?:([^\s,={}]+)\s*,)?").captures(rest) {
        rest = &rest[head.get_match().end()..];
        let mut fields = HashMap::new();
        while let Some(name) = pattern!(r"^[\s,]*([\w.:-]+)\s*=").captures(rest) {
            rest = &rest[name[0].len()..];
            fields.insert(name[1].to_lowercase(), value(&mut rest, &strings));
        }
        match (head[1].to_lowercase().as_str(), head.get(2)) {
            ("string", _) => strings.extend(fields),
            ("comment", _) | (_, None) => {}
            (kind, Some(key)) => {
                entries.push(Entry { key: key.as_str().into(), kind: kind.into(), fields })
            }
        }
    }
    entries
}

/// Pieces joined by `#`, each in braces, in quotes, or a bare word.
fn value(rest: &mut &str, strings: &HashMap<String, String>) -> String {
    let mut value = String::new();
    loop {
        let text = rest.trim_start();
        let quoted = || {
            pattern!(r#"^"(?:[^"{\\]|\\.|\{(?:[^{}]|\{[^{}]*\})*\})*""#)
                .find(text)
                .map(|it| it.end() - 1)
        };
        let length = match closing_brace(text).or_else(quoted) {
            Some(end) => {
                value += &text[1..end];
                end + 1
            }
            None => {
                let word = pattern!(r"^[\w.:-]*").find(text).map_or("", |word| word.as_str());
                value += strings.get(&word.to_lowercase()).map_or(word, String::as_str);
                word.len()
            }
        };
        *rest = text[length..].trim_start();
        match rest.strip_prefix('#') {
            Some(more) => *rest = more,
            None => return value.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DATABASE: &str = r#"@String{pub = "Big {P}ress"} @comment{b, title = {No}}
    @Book(whole, TITLE = {The {W}hole}, year = 1999, publisher = pub # ", " # {Paris})
    @incollection{part, title = "A {"}part
        of it", crossref = {whole},}"#;

    fn entries(keys: &[&str]) -> Vec<Entry> {
        cited(DATABASE, &keys.iter().map(|&key| key.into()).collect::<Vec<_>>())
    }

    #[test]
    fn entries_come_in_the_order_of_their_citations() {
        let keys = |cited| entries(cited).into_iter().map(|it| it.key).collect::<Vec<_>>();
        assert_eq!(keys(&["part", "b", "*"]), ["part", "whole"]);
        assert_eq!(keys(&["whole"]), ["whole"]);
    }

    #[test]
    fn values_are_joined_and_inherited() {
        let part = &entries(&["part"])[0];
        assert_eq!(
            ["title", "booktitle", "date year", "publisher"].map(|name| part.field(name).unwrap()),
            [r#"A {"}part of it"#, "The {W}hole", "1999", "Big {P}ress, Paris"]
        );
    }
}
