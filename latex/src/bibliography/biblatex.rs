//! What Biber does for biblatex: it chooses the cited entries, sorts them, and gives them labels.
//! `tex/packages/castex-entries.sty` words them.

use castex_core::pattern;

use super::database::{self, Entry};
use super::labels;
use super::names::{self, Name, letters, split, start};
use crate::collation::sort_key;

/// The fields that are printed. Further names in a row are BibTeX's for the same field.
const FIELDS: &str = "title, subtitle, titleaddon, shorttitle, booktitle, booksubtitle, \
    journaltitle journal, edition, version, volume, volumes, number, series, chapter, pages, \
    pagetotal, note, addendum, howpublished, type, isbn, issn, doi, url, eprint, \
    eprinttype archiveprefix, eprintclass primaryclass, keywords, shorthand, eid";
/// The kinds of work for which the standard styles print no chapter and no pages.
const WITHOUT_PAGES: [&str; 6] = ["online", "www", "electronic", "misc", "unpublished", "patent"];
/// The fields that are lists with `and` between their parts.
const LISTS: &str = "publisher, location address, institution school, organization";
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// `\cx@entry{key}{type}{fields}` for each cited entry. A field is `\cx@set{name}{value}`.
pub fn entries(
    database: &str,
    keys: &[String],
    sorting: &str,
    most_names: usize,
    label_template: &str,
) -> String {
    let label = |entry: &Entry| labels::alphabetic(entry, &date(entry)[0], label_template);
    let mut entries = database::cited(database, keys);
    if sorting != "none" {
        entries.sort_by_cached_key(|entry| order(entry, &label(entry), sorting, most_names));
    }
    let shown = |entry: &Entry| shown_names(entry, &entries, most_names);
    let families = |entry: &Entry| -> Vec<String> {
        authors(entry).iter().take(shown(entry)).map(|name| letters(&name.last)).collect()
    };
    let dated: Vec<_> = entries
        .iter()
        .map(|it| (families(it), authors(it).len() > shown(it), date(it)[0].clone()))
        .collect();
    let labels: Vec<_> = entries.iter().map(label).collect();
    let write = |(index, entry): (usize, &Entry)| {
        let has_authors = !dated[index].0.is_empty();
        let repeats = has_authors && index > 0 && authors(&entries[index - 1]) == authors(entry);
        let mut fields = fields(entry);
        fields.extend([
            ("labelalpha", labels[index].clone()),
            ("extraalpha", extra_letter(&labels, index)),
            ("extradate", if has_authors { extra_letter(&dated, index) } else { String::new() }),
            ("shownnames", shown(entry).to_string()),
            ("sameauthors", if repeats { "true" } else { "" }.into()),
        ]);
        let set = |(name, value): (&str, String)| {
            let value = pattern!(r"\\?([%#])").replace_all(&value, r"\$1");
            format!("\\cx@set{{{name}}}{{{value}}}")
        };
        let fields: String = fields.into_iter().filter(|it| !it.1.is_empty()).map(set).collect();
        format!("\\cx@entry{{{}}}{{{}}}{{{fields}}}", entry.key, entry.kind)
    };
    entries.iter().enumerate().map(write).collect()
}

fn fields(entry: &Entry) -> Vec<(&'static str, String)> {
    let first = |row: &'static str| row.split(' ').next().unwrap_or_default();
    let value = |row| entry.field(row).unwrap_or_default();
    let mut fields: Vec<_> = FIELDS.split(", ").map(|it| (first(it), value(it).into())).collect();
    if WITHOUT_PAGES.contains(&entry.kind.as_str()) {
        fields.retain(|(name, _)| !["chapter", "pages"].contains(name));
    }
    let list = |row| split(value(row), " and ").join("\\cx@and ");
    fields.extend(LISTS.split(", ").map(|row| (first(row), list(row))));
    let roles: &[_] =
        if entry.kind == "unpublished" { &["author"] } else { &["author", "editor", "translator"] };
    for &role in roles {
        let parts = |name: &Name| {
            let initial = |word: &str| format!("{}.", start(word, 1));
            let initials = |word| split(word, "-").into_iter().map(initial).collect::<Vec<_>>();
            let words = split(&name.first, " ").into_iter().filter(|word| !word.is_empty());
            let short = words.map(|it| initials(it).join("-")).collect::<Vec<_>>().join(" ");
            format!(
                "\\cx@person{{{}}}{{{short}}}{{{}}}{{{}}}",
                name.first, name.particle, name.last
            )
        };
        fields.push((role, names::parse(entry.field(role)).iter().map(parts).collect()));
    }
    fields.extend(["year", "month", "day"].into_iter().zip(date(entry)));
    fields.extend(["urlyear", "urlmonth", "urlday"].into_iter().zip(date_parts(value("urldate"))));
    for (_, pages) in fields.iter_mut().filter(|it| it.0 == "pages") {
        *pages = pattern!(r"\s*[-–]+\s*").replace_all(pages, r"\bibrangedash ").into_owned();
    }
    fields
}

fn authors(entry: &Entry) -> Vec<Name> {
    names::parse(entry.field("author editor"))
}

/// The year, month and day of a date such as 2001-03-04. Those that it lacks are empty.
fn date_parts(date: &str) -> [String; 3] {
    let mut parts = date.split('/').next().unwrap_or_default().split('-');
    [(); 3].map(|()| {
        parts
            .next()
            .and_then(|it| it.parse::<u32>().ok())
            .map(|it| it.to_string())
            .unwrap_or_default()
    })
}

fn date(entry: &Entry) -> [String; 3] {
    if let Some(date) = entry.field("date") {
        return date_parts(date);
    }
    let month = entry.field("month").unwrap_or_default().to_lowercase();
    let by_name = MONTHS.iter().position(|it| month.starts_with(it)).map(|index| index + 1);
    let month = by_name.or(month.parse().ok()).map(|it| it.to_string()).unwrap_or_default();
    [entry.field("year").unwrap_or_default().into(), month, String::new()]
}

/// Each letter of the scheme is a criterion: n for names, t title, y year, a label, and d turns the
/// years round.
fn order(entry: &Entry, label: &str, scheme: &str, most_names: usize) -> Vec<String> {
    let title = entry.field("sorttitle title").unwrap_or_default();
    let people = names::parse(entry.field("sortname author editor"));
    let whole = |name: &Name| format!("{}\u{2}{}\u{1}", name.last, name.first);
    let names = match &people[..] {
        [] => title.into(),
        // A list that is cut short comes after those that start with the same name.
        [first, ..] if people.len() > most_names => whole(first) + "\u{10fffd}",
        _ => people.iter().map(whole).collect::<String>(),
    };
    let year = date(entry)[0].parse().unwrap_or(9999);
    let criterion = |letter| match letter {
        'n' => entry.field("sortkey").map_or(names.clone(), String::from),
        't' => title.into(),
        'a' => label.into(),
        'y' if scheme.contains('d') => format!("{:04}", 9999 - year),
        'y' => format!("{year:04}"),
        _ => String::new(),
    };
    scheme.chars().map(|letter| sort_key(&letters(&criterion(letter)))).collect()
}

/// How many names a citation shows: one of a long list, or as many as tell it from the other lists.
fn shown_names(entry: &Entry, all: &[Entry], most: usize) -> usize {
    let own = authors(entry);
    if own.len() <= most {
        return own.len();
    }
    let shared =
        |other: &Vec<Name>| own.iter().zip(other).take_while(|it| it.0.last == it.1.last).count();
    let others = all.iter().map(authors).filter(|other| other.len() > 1);
    let differing = others.filter(|other| shared(other) < own.len().max(other.len()));
    differing.map(|other| shared(&other) + 1).max().unwrap_or(1).min(own.len())
}

/// The letter that tells an entry from others with the same label, if there are any.
fn extra_letter<T: PartialEq>(labels: &[T], index: usize) -> String {
    let count = |some: &[T]| some.iter().filter(|other| **other == labels[index]).count();
    match count(labels) {
        1 => String::new(),
        _ => crate::numerals::letter(count(&labels[..=index]) as i64).to_lowercase(),
    }
}
