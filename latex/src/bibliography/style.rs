//! Sorts, labels and writes entries much as the styles plain, unsrt and alpha do.

use castex_core::pattern;

use super::database::Entry;
use crate::collation::sort_key;

struct Name {
    first: String,
    last: String,
}

/// Cuts at each `separator` outside braces.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let is_outside = |at: usize| text[..at].matches('{').count() == text[..at].matches('}').count();
    let cuts = text.match_indices(separator).map(|(at, _)| at).filter(|at| is_outside(*at));
    let mut start = 0;
    let part = |end: usize| &text[std::mem::replace(&mut start, end + separator.len())..end];
    cuts.chain([text.len()]).map(part).collect()
}

fn names(entry: &Entry) -> Vec<Name> {
    let name = |text: &str| match &split(text, ",")[..] {
        [last, .., first] => Name { first: first.trim().into(), last: last.trim().into() },
        _ => {
            let words = split(text.trim(), " ");
            let particle = words.iter().position(|word| word.starts_with(char::is_lowercase));
            let (first, last) = words.split_at(particle.unwrap_or(words.len() - 1));
            Name { first: first.join(" "), last: last.join(" ") }
        }
    };
    entry
        .field("author editor")
        .map(|it| split(it, " and "))
        .unwrap_or_default()
        .into_iter()
        .map(name)
        .collect()
}

fn letters(latex: &str) -> String {
    pattern!(r"\\[a-zA-Z]+|\\.|[{}]").replace_all(latex, "").into_owned()
}

fn year(entry: &Entry) -> &str {
    entry.field("year date").and_then(|date| date.split('-').next()).unwrap_or_default()
}

fn label(entry: &Entry, style: &str) -> String {
    let names = names(entry);
    if !style.contains("alpha") {
        let authors = match &names[..] {
            [one, two] => format!("{} and {}", one.last, two.last),
            [one] => one.last.clone(),
            [one, ..] => format!("{} et al.", one.last),
            [] => entry.key.clone(),
        };
        return format!("{{{authors}}}({})", year(entry));
    }
    let start = |text: &str, count| letters(text).chars().take(count).collect::<String>();
    let initials = match &names[..] {
        [] => start(&entry.key, 3),
        [one] => start(&one.last, 3),
        _ if names.len() > 4 => {
            names[..3].iter().map(|name| start(&name.last, 1)).collect::<String>() + "+"
        }
        _ => names.iter().map(|name| start(&name.last, 1)).collect(),
    };
    initials + year(entry).get(2..).unwrap_or_default()
}

fn text(entry: &Entry) -> String {
    let full = |name: &Name| {
        if name.last == "others" { "et al".into() } else { format!("{} {}", name.first, name.last) }
    };
    let authors: Vec<String> = names(entry).iter().map(full).collect();
    let container =
        entry.field("journal journaltitle booktitle").map(|it| format!("\\emph{{{it}}}"));
    let title = entry
        .field("title")
        .map(|it| if container.is_some() { it.into() } else { format!("\\emph{{{it}}}") });
    let volume = entry.field("volume").map(|volume| match entry.field("number") {
        Some(number) => format!("{volume}({number})"),
        None => volume.into(),
    });
    let others =
        ["pages", "howpublished", "publisher school institution organization", "address location"];
    let others =
        others.iter().filter_map(|names| entry.field(names)).chain([year(entry)]).map(String::from);
    let details: Vec<_> =
        container.into_iter().chain(volume).chain(others).filter(|it| !it.is_empty()).collect();
    let address = entry
        .field("url")
        .map(String::from)
        .or(entry.field("doi").map(|doi| format!("https://doi.org/{doi}")));
    let sentences = [
        Some(authors.join(", ")),
        title,
        Some(details.join(", ")),
        entry.field("note").map(String::from),
    ];
    let sentences = sentences.into_iter().flatten().filter(|sentence| !sentence.is_empty());
    let sentences: String =
        sentences.map(|sentence| format!("{}. ", sentence.trim_end_matches('.'))).collect();
    sentences + &address.map(|address| format!("\\url{{{address}}}")).unwrap_or_default()
}

pub fn write(mut entries: Vec<Entry>, keys: &[String], style: &str) -> String {
    let rank = |entry: &Entry| {
        keys.iter().position(|key| *key == entry.key).or(keys.iter().position(|key| key == "*"))
    };
    entries.retain(|entry| rank(entry).is_some());
    if style.contains("unsrt") || style.to_lowercase().contains("ieee") {
        entries.sort_by_key(rank);
    } else {
        entries.sort_by_cached_key(|entry| {
            let authors: String =
                names(entry).iter().map(|name| format!("{} {} ", name.last, name.first)).collect();
            let lead = if style.contains("alpha") { label(entry, style) } else { authors };
            let title = entry.field("title").unwrap_or_default();
            // biblatex puts the title before the year.
            let rest = if style.starts_with("biblatex") {
                [title, year(entry)]
            } else {
                [year(entry), title]
            };
            [&lead, rest[0], rest[1]].map(|part| sort_key(&letters(part)))
        });
    }
    let item = |entry: &Entry| {
        format!("\\bibitem[{}]{{{}}} {}\n", label(entry, style), entry.key, text(entry))
    };
    format!(
        "\\begin{{thebibliography}}{{9}}\n{}\\end{{thebibliography}}",
        entries.iter().map(item).collect::<String>()
    )
}
