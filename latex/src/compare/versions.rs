//! Makes one text of several versions: the slides of a frame, or a document's two readings.

use std::collections::{HashMap, HashSet};

use super::align;
use super::words::{Kind, Word};

const PICTURE: &str = "(picture)";

#[derive(PartialEq)]
enum Version {
    First,
    Second,
    Both,
}

/// All words of both, in order, with those that they share only once.
fn union(first: Vec<Word>, second: Vec<Word>) -> Vec<(Word, Version)> {
    let mut runs = align::common(first.iter().map(identity), second.iter().map(identity));
    // All ink is alike, and would shuffle two unrelated texts into each other.
    runs.retain(|run| first[run.first..][..run.length].iter().any(|word| word.kind != Kind::Ink));
    let (mut first, mut second) = (first.into_iter(), second.into_iter());
    let (mut all, mut done) = (Vec::new(), (0, 0));
    for run in runs {
        all.extend(first.by_ref().take(run.first - done.0).map(|word| (word, Version::First)));
        all.extend(second.by_ref().take(run.second - done.1).map(|word| (word, Version::Second)));
        let shared = first.by_ref().zip(second.by_ref()).take(run.length);
        // A picture's later version is the fuller one.
        all.extend(shared.map(|(_, word)| (word, Version::Both)));
        done = (run.first + run.length, run.second + run.length);
    }
    all.extend(first.map(|word| (word, Version::First)));
    all.extend(second.map(|word| (word, Version::Second)));
    all
}

/// A figure goes by its file. Other pictures are all alike.
fn identity(word: &Word) -> &str {
    if word.key.is_empty() { spare_key(word) } else { &word.key }
}

/// What a word goes by among those that the page may repeat.
pub fn spare_key(word: &Word) -> &str {
    if matches!(word.kind, Kind::Picture(_) | Kind::Drawing(_)) { PICTURE } else { &word.key }
}

/// The words of the page, where what the author wrote for only the web or only paper is optional.
pub fn for_both_media(web: Vec<Word>, paper: Vec<Word>) -> Vec<Word> {
    let excuse = |(mut word, version): (Word, Version)| {
        let is_published_source = word.kind == Kind::Unconverted && version != Version::First;
        word.context.is_optional |= version != Version::Both && !is_published_source;
        word
    };
    union(paper, web).into_iter().map(excuse).collect()
}

/// The words of each frame once, and by frame the words that the page may repeat, because it shows
/// one after another what the slides show in the same place. Slides begin at the words `starts`.
pub fn frames(words: Vec<Word>, starts: &[usize]) -> (Vec<Word>, HashMap<usize, HashSet<String>>) {
    let mut frames: Vec<Vec<Word>> = Vec::new();
    let (mut places, mut spare) = (HashMap::new(), HashMap::new());
    let ends = starts.iter().skip(1).copied().chain([words.len()]);
    let mut words = words.into_iter();
    for (start, end) in starts.iter().zip(ends) {
        let slide: Vec<_> = words.by_ref().take(end - start).collect();
        let Some(sheet) = slide.first().map(|word| word.context.sheet) else { continue };
        let place = *places.entry(sheet).or_insert(frames.len());
        if place == frames.len() {
            frames.push(Vec::new());
        } else if place + 1 < frames.len() {
            // The page may show a frame again where `\againframe` does.
            let mut again = slide.clone();
            again.iter_mut().for_each(|word| word.context.is_optional = true);
            frames.push(again);
        }
        let merged = union(std::mem::take(&mut frames[place]), slide);
        let replaces = merged
            .iter()
            .any(|(word, version)| *version == Version::First && !word.context.is_optional);
        // A picture that two slides have may be two pictures, of which one replaces the other.
        let may_be_two = |(word, version): &(Word, Version)| {
            *version == Version::Both && identity(word) == PICTURE && !word.context.is_optional
        };
        if merged.iter().any(may_be_two) {
            spare.entry(sheet).or_insert_with(HashSet::new).insert(PICTURE.to_string());
        }
        frames[place] = merged.into_iter().map(|(word, _)| word).collect();
        if replaces {
            spare.insert(sheet, keys(&frames[place]));
        }
    }
    (frames.into_iter().flatten().collect(), spare)
}

/// The words' keys, and their characters, which stand alone in a formula.
pub fn keys(words: &[Word]) -> HashSet<String> {
    let mut all = HashSet::new();
    for word in words {
        all.extend(word.characters().map(String::from).chain([spare_key(word).into()]));
        if let Kind::Picture(inner) = &word.kind {
            all.extend(keys(inner));
        }
    }
    all
}
