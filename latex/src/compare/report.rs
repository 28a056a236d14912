//! Puts a difference into words.

use castex_core::Diagnostic;

use super::Difference;
use super::locate::Locator;
use super::settle::Entry;
use super::words::{Kind, Word};

/// A longer passage is cut to this many words.
const QUOTED_WORDS: usize = 16;
/// Source is cut to this many characters.
const QUOTED_SOURCE: usize = 60;
/// Up to this many words that both sides have are quoted between two that differ.
const BRIDGED_WORDS: usize = 2;
/// The words before a difference that are quoted to place it.
const LEADING_WORDS: usize = 4;
/// Commands that make a picture, by which one that the page lacks is found in the source.
const PICTURE_COMMANDS: [&str; 5] =
    ["includegraphics", "tikzpicture", "pspicture", "picture", "tikz"];

pub fn passage(
    difference: &Difference,
    page: &[Word],
    paper: &[Word],
    locator: &Locator,
) -> Diagnostic {
    let (on_page, on_paper) = (&difference.rest.page, &difference.rest.paper);
    let message = match (quote(on_page, page), quote(on_paper, paper)) {
        (Some(page), Some(paper)) => format!("the page has {page} where the PDF has {paper}"),
        (Some(page), None) => format!("only the page has {page}"),
        (None, paper) => format!("only the PDF has {}", paper.unwrap_or_default()),
    };
    let index = on_page.first().map_or(difference.page_start, |entry| entry.index);
    let is_drawing = |entry: &Entry| matches!(entry.word.kind, Kind::Drawing(_));
    let sought =
        if on_page.iter().all(is_drawing) && !on_paper.is_empty() { on_paper } else { on_page };
    let texts: Vec<&str> = match sought.first().map(|entry| entry.word) {
        Some(Word { kind: Kind::Unconverted, text, .. }) => {
            text.trim_matches(['[', ']']).split_whitespace().collect()
        }
        Some(Word { kind: Kind::Picture(_) | Kind::Drawing(_), .. }) => PICTURE_COMMANDS.into(),
        _ => sought.iter().map(|entry| entry.word.text.as_str()).collect(),
    };
    let error = Diagnostic::error(message).at(locator.find(index, !on_page.is_empty(), &texts));
    let (side, index) = on_paper.first().map_or((page, index), |entry| (paper, entry.index));
    let before = side[..index].iter().rev().filter(|word| is_quoted(word)).take(LEADING_WORDS);
    let mut leading: Vec<_> = before.map(shown).collect();
    leading.reverse();
    if leading.is_empty() {
        error
    } else {
        error.help(format!("it follows “{}”", leading.join(" ")))
    }
}

fn is_quoted(word: &Word) -> bool {
    !matches!(word.kind, Kind::Unreadable | Kind::Ink)
}

fn shown(word: &Word) -> String {
    match word.kind {
        Kind::Picture(_) | Kind::Drawing(_) => "(picture)".into(),

        Kind::Unconverted => {
            let source = word.text.split_whitespace().collect::<Vec<_>>().join(" ");
            let cut = source.char_indices().nth(QUOTED_SOURCE);
            cut.map_or(source.clone(), |(end, _)| format!("{}…", &source[..end]))
        }
        _ => word.text.clone(),
    }
}

fn quote(entries: &[Entry], side: &[Word]) -> Option<String> {
    match entries {
        [] => return None,
        [only] if only.word.kind == Kind::Unconverted => {
            return Some(format!("the source “{}”", shown(only.word)));
        }
        [only] if only.is_picture() => return Some("a picture".into()),
        _ => {}
    }
    let mut words = Vec::new();
    let mut next = entries[0].index;
    for entry in entries.iter().take(QUOTED_WORDS) {
        match side.get(next..entry.index).unwrap_or_default() {
            between if between.len() <= BRIDGED_WORDS => {
                words.extend(between.iter().filter(|word| is_quoted(word)).map(shown))
            }
            _ => words.push("…".into()),
        }
        words.push(shown(entry.word));
        next = entry.index + 1;
    }
    Some(match entries.len().saturating_sub(QUOTED_WORDS) {
        0 => format!("“{}”", words.join(" ")),
        more => format!("“{} …” and {more} more", words.join(" ")),
    })
}
