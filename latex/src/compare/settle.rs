//! Strikes out what both sides have in a gap, in any order and however it is split into words.

use std::collections::HashMap;

use super::drawings;
use super::words::{Kind, Word};

/// A picture with this many words of prose may be text in a frame.
const FRAMED_TEXT: usize = 3;

/// A word, with its index on its side. One from inside a picture has the picture's.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub word: &'a Word,
    pub index: usize,
    pub is_optional: bool,
}

/// What is not yet explained on each side.
#[derive(Clone, Default)]
pub struct Rest<'a> {
    pub page: Vec<Entry<'a>>,
    pub paper: Vec<Entry<'a>>,
}

impl<'a> Entry<'a> {
    fn on_page(word: &'a Word, index: usize) -> Self {
        Entry { word, index, is_optional: word.context.is_optional }
    }

    /// The PDF's punctuation only serves to explain the page's.
    fn on_paper(word: &'a Word, index: usize) -> Self {
        Entry { word, index, is_optional: word.context.is_optional || word.kind == Kind::Sign }
    }

    pub fn is_picture(&self) -> bool {
        matches!(self.word.kind, Kind::Picture(_) | Kind::Drawing(_) | Kind::Unconverted)
    }

    /// Whether it is an included file.
    fn is_figure(&self) -> bool {
        matches!(self.word.kind, Kind::Picture(_)) && !self.word.key.is_empty()
    }

    fn capacity(&self) -> Option<drawings::Capacity> {
        if let Kind::Drawing(capacity) = self.word.kind { Some(capacity) } else { None }
    }
}

/// How many there are of each thing.
struct Tally<T>(HashMap<T, usize>);

impl<T: Eq + std::hash::Hash + Copy> Tally<T> {
    fn of(things: impl Iterator<Item = T>) -> Self {
        let mut tally = Tally(HashMap::new());
        things.for_each(|thing| tally.add(thing));
        tally
    }

    fn add(&mut self, thing: T) {
        *self.0.entry(thing).or_default() += 1;
    }

    fn take(&mut self, thing: T) -> bool {
        self.0.get_mut(&thing).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    }

    /// Takes all of `things`, or none.
    fn take_all(&mut self, things: &[T]) -> bool {
        let taken = things.iter().take_while(|thing| self.take(**thing)).count();
        if taken < things.len() {
            things[..taken].iter().for_each(|thing| self.add(*thing));
        }
        taken == things.len()
    }
}

impl<'a> Rest<'a> {
    /// Adds the words of each side at these indexes.
    pub fn extend(
        &mut self,
        (page, on_page): (&'a [Word], &[usize]),
        (paper, on_paper): (&'a [Word], &[usize]),
    ) {
        self.page.extend(on_page.iter().map(|&index| Entry::on_page(&page[index], index)));
        self.paper.extend(on_paper.iter().map(|&index| Entry::on_paper(&paper[index], index)));
    }

    pub fn is_settled(&self) -> bool {
        self.page.iter().chain(&self.paper).all(|entry| entry.is_optional)
    }

    /// Optional words are used last, so that they never take the partner of one that needs it.
    pub fn settle(&mut self) {
        self.strike_dingbats();
        self.strike_equal(false, false);
        self.open_frames();
        for (on_page, on_paper) in [(false, false), (false, true), (true, false)] {
            if self.is_settled() {
                return;
            }
            self.strike_equal(on_page, on_paper);
            spell(&mut self.paper, on_paper, &mut self.page, on_page);
            spell(&mut self.page, on_page, &mut self.paper, on_paper);
        }
        self.strike_split_numbers();
        self.strike_split_words();
        self.strike_unreadable();
        self.strike_script_letters();
        self.strike_drawn();
        self.strike_pictures();
    }

    /// A circled number comes from a font of symbols, and must not take the partner of a plain one.
    fn strike_dingbats(&mut self) {
        let is_circled = |entry: &Entry| entry.word.text.starts_with(|c| matches!(c, '①'..='⑳'));
        let is_symbol = |entry: &Entry| entry.word.kind == Kind::Unreadable;
        while let Some(on_page) = self.page.iter().position(is_circled)
            && let Some(on_paper) = self.paper.iter().position(is_symbol)
        {
            self.page.remove(on_page);
            self.paper.remove(on_paper);
        }
    }

    /// Only entries that are optional or not, as told for each side, are looked at.
    fn strike_equal(&mut self, on_page: bool, on_paper: bool) {
        let key = |entry: &Entry<'a>, is_optional| {
            (entry.is_optional == is_optional && !entry.is_picture())
                .then_some(entry.word.key.as_str())
        };
        let mut offered = Tally::of(self.paper.iter().filter_map(|entry| key(entry, on_paper)));
        let mut used = Tally::of(std::iter::empty());
        self.page.retain(|entry| {
            key(entry, on_page).filter(|key| offered.take(key)).map(|key| used.add(key)).is_none()
        });
        self.paper.retain(|entry| !key(entry, on_paper).is_some_and(|key| used.take(key)));
    }

    /// Puts a picture's words in its place if the page has most of them as text.
    fn open_frames(&mut self) {
        let count = |side: &[Entry]| side.iter().filter(|entry| entry.is_picture()).count();
        let mut lacking = count(&self.paper).saturating_sub(count(&self.page));
        let mut offered = Tally::of(self.page.iter().flat_map(|entry| entry.word.characters()));
        let mut pending: Vec<_> = self.paper.drain(..).rev().collect();
        while let Some(entry) = pending.pop() {
            if let Kind::Picture(inner) = &entry.word.kind
                && (lacking > 0
                    || inner.iter().filter(|word| word.is_prose()).count() >= FRAMED_TEXT)
                && has_most(&mut offered, inner)
            {
                lacking = lacking.saturating_sub(1);
                for word in inner.iter().rev() {
                    let mut inner = Entry::on_paper(word, entry.index);
                    inner.is_optional |= entry.is_optional;
                    lacking += usize::from(inner.is_picture());
                    pending.push(inner);
                }
            } else {
                self.paper.push(entry);
            }
        }
    }

    /// `1 000` is `1000`, but 1.2 is not 2.1.
    fn strike_split_numbers(&mut self) {
        let is_number = |entry: &Entry| !entry.is_optional && entry.word.kind == Kind::Number;
        let digits = |side: &[Entry]| -> Vec<char> {
            side.iter()
                .filter(|entry| is_number(entry))
                .flat_map(|entry| entry.word.characters())
                .collect()
        };
        let is_formula =
            self.page.iter().any(|entry| is_number(entry) && entry.word.context.in_formula);
        let (mut page, mut paper) = (digits(&self.page), digits(&self.paper));
        if is_formula {
            page.sort_unstable();
            paper.sort_unstable();
        }
        if page == paper {
            self.page.retain(|entry| !is_number(entry));
            self.paper.retain(|entry| !is_number(entry));
        }
    }

    /// Logos, spaced letters and built accents split a word on paper. Where the PDF has characters
    /// that cannot be read, the page may have as many more in words that are not ASCII.
    fn strike_split_words(&mut self) {
        let is_word = |entry: &Entry| !entry.is_optional && entry.word.kind == Kind::Letters;
        let letters = |side: &[Entry]| -> Vec<char> {
            side.iter()
                .filter(|entry| is_word(entry))
                .flat_map(|entry| entry.word.characters())
                .collect()
        };
        let (page, paper) = (letters(&self.page), letters(&self.paper));
        let unusual = self
            .page
            .iter()
            .filter(|entry| is_word(entry))
            .map(|entry| unusual_characters(entry.word));
        if page.len() <= paper.len() + self.unreadable().min(unusual.sum())
            && Tally::of(page.into_iter()).take_all(&paper)
        {
            self.page.retain(|entry| !is_word(entry));
            self.paper.retain(|entry| !is_word(entry));
        }
    }

    fn unreadable(&self) -> usize {
        self.paper.iter().filter(|entry| entry.word.kind == Kind::Unreadable).count()
    }

    /// Each character of the PDF that cannot be read may be a sign, or one of a formula.
    fn strike_unreadable(&mut self) {
        let mut unreadable = self.unreadable();
        self.page.retain(|entry| {
            let is_symbol = entry.word.kind == Kind::Sign
                || (entry.word.text.chars().count() <= 1 && unusual_characters(entry.word) > 0);
            let is_struck = is_symbol && !entry.is_optional && unreadable > 0;
            unreadable -= usize::from(is_struck);
            !is_struck
        });
    }

    /// TeX's calligraphic font has symbols in the places of the small letters.
    fn strike_script_letters(&mut self) {
        let is_script = |c| matches!(c, '𝒶'..='𝓏' | 'ℯ' | 'ℊ' | 'ℴ');
        if self.paper.iter().any(|entry| entry.word.kind == Kind::Ink) {
            self.page.retain(|entry| !entry.word.text.starts_with(is_script));
        }
    }

    /// Drawings that are more than one marked picture each stand for all that the PDF has left, if
    /// they can hold it.
    fn strike_drawn(&mut self) {
        let count = |side: &[Entry<'a>], is_counted: fn(&Entry<'a>) -> bool| {
            side.iter().filter(|entry| !entry.is_optional && is_counted(entry)).count()
        };
        let drawn: Vec<_> = self.page.iter().filter_map(Entry::capacity).collect();
        let are_marked = drawn.iter().all(|it| it.is_one_picture)
            && count(&self.page, Entry::is_picture) <= count(&self.paper, Entry::is_picture);
        if drawn.is_empty() || are_marked {
            return;
        }
        let needed = self.paper.iter().filter(|entry| !entry.is_optional);
        let glyphs: usize = needed.map(|entry| drawings::glyphs(entry.word)).sum();
        let own_figures = count(&self.page, Entry::is_figure);
        let figures = count(&self.paper, Entry::is_figure);
        // The figures on the page need partners too, and the drawings more than those.
        if self.paper.len() <= figures.min(own_figures)
            || glyphs > drawn.iter().map(|it| it.glyphs).sum()
            || figures > own_figures + drawn.iter().map(|it| it.figures).sum::<usize>()
        {
            return;
        }
        // A drawing's own letters may have taken the partners of those in a formula beside it.
        let mut letters = Tally::of(self.paper.iter().flat_map(|entry| entry.word.characters()));
        self.page.retain(|entry| {
            let Entry { word, .. } = entry;
            let is_explained =
                word.context.in_formula && word.characters().all(|c| letters.take(c));
            entry.capacity().is_none() && !is_explained
        });
        let mut partners = count(&self.page, Entry::is_picture);
        self.paper.retain(|entry| {
            let is_partner = entry.is_picture() && partners > 0;
            partners -= usize::from(is_partner);
            is_partner
        });
    }

    /// Pictures pair in order. Source that the page shows stands for a picture too, and is still a
    /// difference.
    fn strike_pictures(&mut self) {
        for (on_page, on_paper) in [(false, false), (false, true), (true, false)] {
            let count = |side: &[Entry], is_optional| {
                side.iter()
                    .filter(|entry| entry.is_picture() && entry.is_optional == is_optional)
                    .count()
            };
            let pairs = count(&self.page, on_page).min(count(&self.paper, on_paper));
            remove_pictures(&mut self.page, on_page, pairs);
            remove_pictures(&mut self.paper, on_paper, pairs);
        }
    }
}

fn unusual_characters(word: &Word) -> usize {
    word.text.chars().filter(|c| word.context.in_formula || !c.is_ascii()).count()
}

fn remove_pictures(side: &mut Vec<Entry>, is_optional: bool, mut count: usize) {
    // Figures go first, since a drawing may be needed for something else.
    for is_drawing in [false, true] {
        side.retain(|entry| {
            let is_paired = entry.is_picture()
                && entry.is_optional == is_optional
                && entry.capacity().is_some() == is_drawing
                && count > 0;
            count -= usize::from(is_paired);
            !is_paired || entry.word.kind == Kind::Unconverted
        });
    }
}

/// Takes the characters of `words` from `offered`, if it has more than half of them.
fn has_most(offered: &mut Tally<char>, words: &[Word]) -> bool {
    let readable = words.iter().filter(|word| word.kind != Kind::Unreadable);
    let (found, missing): (Vec<_>, Vec<_>) =
        readable.flat_map(Word::characters).partition(|c| offered.take(*c));
    let has_most = found.len() > missing.len();
    if !has_most {
        found.into_iter().for_each(|c| offered.add(c));
    }
    has_most
}

/// Strikes out the `words` that can be spelt with the single characters among `others`, and those.
fn spell(
    words: &mut Vec<Entry>,
    is_optional: bool,
    others: &mut Vec<Entry>,
    other_is_optional: bool,
) {
    let single = |entry: &Entry| {
        let mut characters = entry.word.characters();
        characters
            .next()
            .filter(|_| (other_is_optional || !entry.is_optional) && characters.next().is_none())
    };
    let mut offered = Tally::of(others.iter().filter_map(single));
    let mut used = Tally::of(std::iter::empty());
    words.retain(|entry| {
        let characters: Vec<_> = entry.word.characters().collect();
        let is_spelt = entry.is_optional == is_optional
            && !characters.is_empty()
            && offered.take_all(&characters);
        characters.into_iter().filter(|_| is_spelt).for_each(|c| used.add(c));
        !is_spelt
    });
    for is_optional in [false, true] {
        others.retain(|entry| {
            entry.is_optional != is_optional || !single(entry).is_some_and(|c| used.take(c))
        });
    }
}
