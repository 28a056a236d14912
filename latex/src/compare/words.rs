//! The words, numbers and pictures to which both the page and the PDF are reduced.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::drawings::Capacity;

/// In a page's text, these may be the remains of a command. Other punctuation is not compared.
const TEX_SIGNS: &str = "\\{}[]$&#^@=*<>";
/// From here on, scripts leave no space between words.
const FIRST_IDEOGRAPH: char = '\u{2e80}';

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Letters,
    Number,
    /// One of [`TEX_SIGNS`].
    Sign,
    /// A character of the PDF whose font does not say what it is. Its key is a guess.
    Unreadable,
    /// A rule, a symbol or paint in the PDF, which only a drawing on the page could show.
    Ink,
    /// A figure, or a picture with the words that are in it.
    Picture(Vec<Word>),
    /// A picture on the page that LaTeX drew. In the PDF it may be text, or a formula.
    Drawing(Capacity),
    /// Source that the page shows because it could not be converted.
    Unconverted,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub kind: Kind,
    /// What is compared: the text in lower case, without accents, ligatures and hyphens.
    pub key: String,
    pub text: String,
    pub context: Context,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Context {
    /// Whether the other side may lack the word.
    pub is_optional: bool,
    /// In the PDF, this is known only of the letters of a font for formulas.
    pub in_formula: bool,
    /// Known only on the page, which has its title first even if the PDF has something above it.
    pub in_title: bool,
    /// The two sides may sort an index in different ways.
    pub in_index: bool,
    /// Which of the PDF's pages has it. All slides of a frame count as one.
    pub sheet: usize,
}

impl Word {
    /// Whether it is telling enough to line up the two sides by.
    pub fn is_prose(&self) -> bool {
        let mut letters = self.key.chars();
        self.kind == Kind::Letters
            && !self.context.in_formula
            && !self.context.in_index
            && (letters.next() >= Some(FIRST_IDEOGRAPH) || letters.next().is_some())
    }

    /// Its letters or digits.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        let is_spelt = matches!(self.kind, Kind::Letters | Kind::Number | Kind::Unreadable);
        self.key.chars().filter(move |c| is_spelt && *c != '.')
    }
}

/// Splits characters into words. In a formula each character is a word.
#[derive(Default)]
pub struct Words {
    pub words: Vec<Word>,
    /// That of the words to come.
    pub context: Context,
    is_open: bool,
    /// A hyphen after a letter or a point after a digit, which does not end the word if more follows.
    joiner: Option<char>,
}

impl Words {
    pub fn of(text: &str) -> Vec<Word> {
        let mut words = Words::default();
        words.write(text);
        words.words
    }

    pub fn write(&mut self, text: &str) {
        text.chars().for_each(|c| self.character(c));
    }

    pub fn character(&mut self, c: char) {
        match c {
            '-' | '\u{2010}' | '\u{2011}' => self.join(Kind::Letters, '-'),
            '.' => self.join(Kind::Number, '.'),
            // Soft hyphens, and joiners of no width.
            '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}' => {}
            _ if c.is_ascii_alphanumeric() => self.extend(c.to_ascii_lowercase(), Some(c)),
            _ if TEX_SIGNS.contains(c) => self.add(Kind::Sign, &c.to_string()),
            _ if c.is_ascii() => self.end(),
            _ => {
                let mut shown = Some(c);
                for part in std::iter::once(c).nfkd().flat_map(char::to_lowercase) {
                    match plain_letter(part) {
                        Some(letter) => self.extend(letter, shown.take()),
                        None if is_combining_mark(part) => {}
                        None => self.end(),
                    }
                }
            }
        }
    }

    fn last_is(&self, kind: &Kind) -> bool {
        self.is_open && self.words.last().is_some_and(|last| last.kind == *kind)
    }

    fn join(&mut self, kind: Kind, joiner: char) {
        match self.last_is(&kind) && self.joiner.is_none() {
            true => self.joiner = Some(joiner),
            false => self.end(),
        }
    }

    fn extend(&mut self, c: char, shown: Option<char>) {
        let kind = if c.is_numeric() { Kind::Number } else { Kind::Letters };
        let stands_alone = self.context.in_formula || c >= FIRST_IDEOGRAPH;
        if stands_alone || !self.last_is(&kind) {
            self.add(kind, "");
        }
        self.is_open = !stands_alone;
        let Some(word) = self.words.last_mut() else { return };
        let joiner = self.joiner.take();
        word.key.extend(joiner.filter(|it| *it == '.'));
        word.key.push(c);
        word.text.extend(joiner);
        word.text.extend(shown);
    }

    /// Takes away a hyphen at the end of a line, and says whether there was one.
    pub fn unhyphenate(&mut self) -> bool {
        self.joiner.take_if(|joiner| *joiner == '-').is_some()
    }

    pub fn end(&mut self) {
        self.is_open = false;
        self.joiner = None;
    }

    /// Adds a whole word.
    pub fn add(&mut self, kind: Kind, text: &str) {
        self.end();
        let mut context = self.context;
        context.is_optional |= matches!(kind, Kind::Unreadable | Kind::Ink)
            || (kind == Kind::Sign && context.in_formula);
        self.words.push(Word { kind, key: text.to_lowercase(), text: text.into(), context });
    }
}

/// A letter or digit in lower case, as TeX's older fonts build it.
fn plain_letter(c: char) -> Option<char> {
    match c {
        'ı' => Some('i'),
        'ȷ' => Some('j'),
        'ł' => Some('l'),
        'đ' | 'ð' => Some('d'),
        'ħ' => Some('h'),
        'ς' => Some('σ'),
        // Accents that stand alone, which Unicode counts as letters.
        '\u{2b0}'..='\u{2ff}' => None,
        _ => Some(c).filter(|c| c.is_alphanumeric() && !is_combining_mark(*c)),
    }
}
