//! Makes one text of several versions: the slides of a frame, or a document's two readings.

use std::collections::{HashMap, HashSet};

use super::align;
use super::words::{Kind, Word};

#[derive(PartialEq)]
enum Found {
    InFirst,
    InSecond,
    InBoth,
}

/// All words of both, in order, with those that they share only once.
fn union(first: Vec<Word>, second: Vec<Word>) -> Vec<(Word, Found)> {
    let runs = align::common(first.iter().map(identity), second.iter().map(identity));
    let (mut first, mut second) = (first.into_iter(), second.into_iter());
    let (mut all, mut done) = (Vec::new(), (0, 0));
    for run in runs {
        all.extend(first.by_ref().take(run.first - done.0).map(|word| (word, Found::InFirst)));
        all.extend(second.by_ref().take(run.second - done.1).map(|word| (word, Found::InSecond)));
        let shared = first.by_ref().zip(second.by_ref()).take(run.length);
        // A picture's later version is the fuller one.
        all.extend(shared.map(|(_, word)| (word, Found::InBoth)));
        done = (run.first + run.length, run.second + run.length);
    }
    all.extend(first.map(|word| (word, Found::InFirst)));
    all.extend(second.map(|word| (word, Found::InSecond)));
    all
}

fn identity(word: &Word) -> &str {
    if matches!(word.kind, Kind::Picture(_) | Kind::Drawing) { "(picture)" } else { &word.key }
}

/// The words of the page, where what the author wrote for only the web or only paper is optional.
pub fn for_both_media(web: Vec<Word>, paper: Vec<Word>) -> Vec<Word> {
    let excuse = |(mut word, found): (Word, Found)| {
        let is_published_source = word.kind == Kind::Unconverted && found != Found::InFirst;
        word.context.is_optional |= found != Found::InBoth && !is_published_source;
        word
    };
    union(paper, web).into_iter().map(excuse).collect()
}

/// The words of each frame once, and by frame the words that the page may repeat, because it shows
/// one after another what the slides show in the same place. Slides begin at the words `starts`.
pub fn frames(words: Vec<Word>, starts: &[usize]) -> (Vec<Word>, HashMap<usize, HashSet<String>>) {
    let (mut all, mut spare) = (Vec::new(), HashMap::new());
    let mut frame: Vec<Word> = Vec::new();
    let ends = starts.iter().skip(1).copied().chain([words.len()]);
    let mut words = words.into_iter();
    for (start, end) in starts.iter().zip(ends) {
        let slide: Vec<_> = words.by_ref().take(end - start).collect();
        let Some(sheet) = slide.first().map(|word| word.context.sheet) else { continue };
        if frame.first().is_some_and(|word| word.context.sheet != sheet) {
            all.append(&mut frame);
        }
        let merged = union(frame, slide);
        let replaces = merged
            .iter()
            .any(|(word, found)| *found == Found::InFirst && !word.context.is_optional);
        frame = merged.into_iter().map(|(word, _)| word).collect();
        if replaces {
            spare.insert(sheet, keys(&frame));
        }
    }
    all.append(&mut frame);
    (all, spare)
}

/// The words' keys, and their characters, which stand alone in a formula.
pub fn keys(words: &[Word]) -> HashSet<String> {
    let mut all = HashSet::new();
    for word in words {
        all.extend(word.characters().map(String::from).chain([identity(word).into()]));
        if let Kind::Picture(inner) = &word.kind {
            all.extend(keys(inner));
        }
    }
    all
}
