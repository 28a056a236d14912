//! The names of the pages' files. They come from labels and titles, and never from numbers, so a link
//! to a page stays good when a chapter is put before it.

use std::collections::HashSet;

use castex_core::pattern;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::heading::Kind;
use super::outline::Page;

/// In characters, for one label or title.
const LONGEST_NAME: usize = 48;

pub fn stem(file: &str) -> &str {
    file.trim_end_matches(".html")
}

/// Names all pages but the first.
pub fn assign(pages: &mut [Page]) {
    let mut taken = HashSet::new();
    for number in 1..pages.len() {
        let (heading, parent) = (&pages[number].heading, &pages[pages[number].parent]);
        let (title, id) = (slug(&heading.title), slug(&heading.id));
        // An id that was made from the title may have had a number added, to tell it from a twin.
        let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).collect::<String>();
        let is_label =
            !id.starts_with("castex-") && letters(&id) != letters(&title) && !id.is_empty();
        let is_section = parent.heading.level > 0 && parent.heading.kind != Kind::Part;
        let name = match () {
            () if is_label => id,
            // Many chapters have a section called "Exercises".
            () if is_section => format!("{}-{title}", slug(stem(&parent.file))),
            () if title.is_empty() => slug(&heading.number),
            () => title,
        };
        // Windows has devices of these names.
        let is_reserved = pattern!(r"^(|index|con|prn|aux|nul|(com|lpt)\d)$").is_match(&name);
        let name =
            if is_reserved { format!("{name}-page").trim_start_matches('-').into() } else { name };
        let twins = (2..).map(|count| format!("{name}-{count}"));
        let free = std::iter::once(name.clone()).chain(twins).find(|it| !taken.contains(it));
        pages[number].file = format!("{}.html", free.as_deref().unwrap_or(&name));
        taken.extend(free);
    }
}

/// Lower-case words without accents, joined by hyphens.
fn slug(text: &str) -> String {
    let plain: String = text.nfkd().filter(|c| !is_combining_mark(*c)).nfc().collect();
    let plain = plain.to_lowercase().replace('ß', "ss").replace('œ', "oe");
    let words: Vec<_> =
        plain.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    words.join("-").chars().take(LONGEST_NAME).collect::<String>().trim_end_matches('-').into()
}

#[cfg(test)]
mod tests {
    use super::super::heading::Heading;
    use super::*;

    #[test]
    fn names_come_from_labels_or_titles_and_are_fit_for_any_disk() {
        let page = |(parent, id, title): (usize, &str, &str)| {
            let heading =
                Heading { level: 1, id: id.into(), title: title.into(), ..Heading::default() };
            Page { heading, parent, ..Page::default() }
        };
        let headings = [
            (0, "ch:Über", "Sets"),
            (0, "dérivées", "Dérivées"),
            (2, "exercices-17", "Exercices"),
            (0, "castex-index-title", "Index"),
            (0, "aux", "AUX"),
            (0, "dérivées-1", "Dérivées"),
            (0, "../../x", "?"),
            (0, "", "?"),
        ];
        let mut pages: Vec<_> = [Page::default()].into_iter().chain(headings.map(page)).collect();
        assign(&mut pages);
        let names: Vec<_> = pages[1..].iter().map(|it| stem(&it.file)).collect();
        let expected = [
            "ch-uber",
            "derivees",
            "derivees-exercices",
            "index-page",
            "aux-page",
            "derivees-2",
            "x",
            "page",
        ];
        assert_eq!(names, expected);
    }
}
