//! Giac's help table, `doc/aide_cas`, as the JSON that the editor loads.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Debug, Default, Serialize)]
struct Entry<'a> {
    names: Vec<&'a str>,
    args: &'a str,
    text: BTreeMap<&'static str, &'a str>,
    related: Vec<&'a str>,
    examples: Vec<&'a str>,
}

/// An entry starts with `# names`. Its other lines start with a number: 0 for the arguments, a
/// positive one for a language and a negative one for a related command. The rest are examples.
pub fn to_json(table: &str) -> serde_json::Result<Vec<u8>> {
    let mut entries: Vec<Entry> = Vec::new();
    for line in table.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        if let Some(names) = line.strip_prefix("# ") {
            entries.push(Entry { names: names.split_whitespace().collect(), ..Entry::default() });
            continue;
        }
        let Some(entry) = entries.last_mut() else { continue };
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        // An example such as `5 mod 3` starts with a number too, but comes after the arguments.
        let described = !entry.args.is_empty() || !entry.related.is_empty();
        match first.parse::<i8>() {
            Ok(0) if !described => entry.args = rest.trim(),
            Ok(number @ 1..) if !described => {
                let language = [(1, "fr"), (2, "en"), (3, "es"), (5, "de")]
                    .iter()
                    .find(|known| known.0 == number);
                entry.text.extend(language.map(|language| (language.1, rest.trim())));
            }
            Ok(..0) if entry.examples.is_empty() && !rest.trim().contains(' ') => {
                entry.related.push(rest.trim())
            }
            _ => entry.examples.push(line.trim()),
        }
    }
    serde_json::to_vec(&entries)
}

#[cfg(test)]
mod tests {
    #[test]
    fn sorts_the_lines_of_an_entry() {
        let table = "# a b\n1 un\n2 one\n4 ένα\n0 Intg\n-1 c\n a(1)\n2 mod 3\n\n# d\n";
        let json: serde_json::Value =
            serde_json::from_slice(&super::to_json(table).unwrap()).unwrap();
        let first = serde_json::json!({
            "names": ["a", "b"], "args": "Intg", "text": { "en": "one", "fr": "un" },
            "related": ["c"], "examples": ["a(1)", "2 mod 3"],
        });
        assert_eq!(json[0], first);
        assert_eq!(json[1]["names"][0], "d");
    }
}
