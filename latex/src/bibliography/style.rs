//! Sorts, labels and writes entries much as the styles plain, unsrt and alpha do.

use super::Request;
use super::database::{self, Entry};
use super::names::{self, Name, letters};
use crate::collation::sort_key;

fn names(entry: &Entry) -> Vec<Name> {
    let whole = |name: Name| Name { last: name.family(), ..name };
    names::parse(entry.field("author editor")).into_iter().map(whole).collect()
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

pub fn write(request: &Request) -> String {
    let style = request.style;
    let mut entries = database::cited(request.database, request.keys);
    if !style.contains("unsrt") && !style.to_lowercase().contains("ieee") {
        entries.sort_by_cached_key(|entry| {
            let authors: String =
                names(entry).iter().map(|name| format!("{} {} ", name.last, name.first)).collect();
            let lead = if style.contains("alpha") { label(entry, style) } else { authors };
            let title = entry.field("title").unwrap_or_default();
            [&lead, year(entry), title].map(|part| sort_key(&letters(part)))
        });
    }
    let item = |entry: &Entry| {
        let has_label = request.wants_authors || style.contains("alpha");
        let label = if has_label { format!("[{}]", label(entry, style)) } else { String::new() };
        format!("\\bibitem{label}{{{}}} {}\n", entry.key, text(entry))
    };
    format!(
        "\\begin{{thebibliography}}{{9}}\n{}\\end{{thebibliography}}",
        entries.iter().map(item).collect::<String>()
    )
}
