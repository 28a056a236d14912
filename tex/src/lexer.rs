//! From the characters of a file to tokens, by the category codes in force.

use std::ops::Range;
use std::rc::Rc;

use crate::state::State;
use crate::{Category, Kind, Meaning, Name, Position, Token};

/// What the tokens are being read for. A [`Scanner`] may go by it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Purpose {
    #[default]
    Text,
    Argument,
    Definition,
}

/// How the text after a command is to be read. The numbers are offsets in the file.
pub enum Scan {
    /// Up to here, the command and what follows are one [`Kind::Literal`].
    Literal(usize),
    /// Up to here, `%` and `#` are ordinary characters.
    Plain(usize),
}

/// Looks at a file's text where a command stands, so that verbatim arguments survive even inside
/// the argument of another command.
pub type Scanner = fn(&str, Range<usize>, Purpose) -> Option<Scan>;

/// What to do with a comment. The numbers are offsets from its start.
pub enum Comment {
    /// Read the line from here as if it were no comment.
    ReadFrom(usize),
    /// The comment takes in the line on which this is.
    SkipTo(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    BetweenLines,
    LineStart,
    InLine,
    AfterBlank,
}

#[derive(Clone)]
pub struct Lexer {
    text: Rc<str>,
    pub file: usize,
    /// Where the text starts in its file.
    base: usize,
    offset: usize,
    end: usize,
    /// The position of every token, if the text is in none of the host's files.
    fixed: Option<Position>,
    place: Place,
    /// Where the line ends without its trailing blanks, and where the next one starts.
    line_end: usize,
    next_line: usize,
    /// The `\endlinechar` that is still to be read.
    line_end_character: Option<char>,
    plain_until: usize,
}

impl Lexer {
    pub fn new(text: Rc<str>, file: usize) -> Lexer {
        Lexer {
            end: text.len(),
            text,
            file,
            base: 0,
            offset: 0,
            fixed: None,
            place: Place::BetweenLines,
            line_end: 0,
            next_line: 0,
            line_end_character: None,
            plain_until: 0,
        }
    }

    /// Text that is in no file of the host's, and counts as standing at `at`.
    pub fn standing_at(text: Rc<str>, at: Position) -> Lexer {
        Lexer { fixed: Some(at), ..Lexer::new(text, at.file) }
    }

    /// The stretch of a file that starts at `base`, in the middle of a line.
    pub fn part(text: &str, file: usize, base: usize) -> Lexer {
        let mut lexer = Lexer { base, ..Lexer::new(format!("{text}%").into(), file) };
        lexer.jump_to(base);
        lexer
    }

    /// In the file.
    pub fn offset(&self) -> usize {
        self.base + self.offset
    }

    pub fn reaches(&self, offset: usize) -> bool {
        offset <= self.base + self.end
    }

    /// A piece of a line: its start keeps its blanks, and its last line has no end.
    pub(crate) fn fragment(text: &str, at: Position) -> Lexer {
        let mut lexer = Lexer::standing_at(format!("{text}%").into(), at);
        lexer.jump_to(0);
        lexer
    }

    pub fn is_in_file(&self) -> bool {
        self.fixed.is_none()
    }

    pub fn rest(&self) -> &str {
        &self.text[self.offset.min(self.end)..self.end]
    }

    /// Where the blanks before `offset` start, which the lexer may have passed without a token.
    pub fn start_of_blanks(&self, offset: usize) -> usize {
        let before = self.text.get(..offset.saturating_sub(self.base));
        before.map_or(offset, |it| self.base + it.trim_end_matches([' ', '\t', '\n']).len())
    }

    /// Goes on from `offset`, as in the middle of a line.
    pub fn jump_to(&mut self, offset: usize) {
        self.offset = offset.saturating_sub(self.base).min(self.end);
        self.measure_line(Some('\r'));
        self.place = Place::InLine;
    }

    pub(crate) fn end_after_line(&mut self) {
        self.end = self.next_line.max(self.offset).min(self.end);
    }

    fn measure_line(&mut self, line_end_character: Option<char>) {
        let line = self.rest().split('\n').next().unwrap_or_default();
        (self.line_end, self.next_line) = (
            self.offset + line.trim_end_matches([' ', '\t']).len(),
            (self.offset + line.len() + 1).min(self.end),
        );
        self.line_end_character = line_end_character;
    }

    fn leave_line(&mut self) {
        (self.offset, self.place) = (self.next_line, Place::BetweenLines);
    }

    /// The next character of the line and its length. `^^M` and `^^41` count as one.
    fn peek(&self, state: &State) -> Option<(char, usize)> {
        if self.offset >= self.line_end {
            return self.line_end_character.map(|character| (character, 0));
        }
        let rest = &self.text[self.offset..self.line_end];
        let first = rest.chars().next()?;
        let is_hex = |digit: &u8| matches!(digit, b'0'..=b'9' | b'a'..=b'f');
        match rest.as_bytes() {
            _ if state.category(first) != Category::Superscript => Some((first, first.len_utf8())),
            [b'^', b'^', high, low, ..] if is_hex(high) && is_hex(low) => {
                Some((u8::from_str_radix(&rest[2..4], 16).ok()?.into(), 4))
            }
            [b'^', b'^', code, ..] if code.is_ascii() => Some(((code ^ 0x40).into(), 3)),
            _ => Some((first, first.len_utf8())),
        }
    }

    fn take(&mut self, state: &State) -> Option<char> {
        let (character, length) = self.peek(state)?;
        self.offset += length;
        if length == 0 {
            self.line_end_character = None;
        }
        Some(character)
    }

    pub(crate) fn next(&mut self, state: &State, purpose: Purpose) -> Option<Token> {
        loop {
            if self.place == Place::BetweenLines {
                if self.offset >= self.end {
                    return None;
                }
                self.measure_line(state.line_end_character());
                self.place = Place::LineStart;
            }
            let start = self.offset;
            let Some(character) = self.take(state) else {
                self.leave_line();
                continue;
            };
            let place = std::mem::replace(&mut self.place, Place::InLine);
            let mut category = state.category(character);
            if start < self.plain_until && matches!(character, '%' | '#') {
                category = Category::Other;
            }
            let mut at = Position { file: self.file, start: self.base + start, end: self.offset() };
            let kind = match category {
                Category::Escape => {
                    let kind = self.command(start, state, purpose);
                    at.end = self.offset();
                    kind
                }
                Category::Comment => {
                    self.comment(start, place, state);
                    continue;
                }
                Category::LineEnd => {
                    self.leave_line();
                    match place {
                        Place::LineStart => Kind::Command(Name::new("par")),
                        Place::InLine => Kind::SPACE,
                        _ => continue,
                    }
                }
                Category::Space if place == Place::InLine => {
                    self.place = Place::AfterBlank;
                    Kind::SPACE
                }
                Category::Space | Category::Ignored | Category::Invalid => {
                    self.place = place;
                    continue;
                }
                Category::Active => Kind::Command(Name::active(character)),
                _ => Kind::Char(character, category),
            };
            let ends_line = category == Category::LineEnd && kind == Kind::SPACE;
            return Some(Token { ends_line, ..Token::new(kind, self.fixed.unwrap_or(at)) });
        }
    }

    fn comment(&mut self, start: usize, place: Place, state: &State) {
        let hook = state.comment_hook.filter(|_| self.is_in_file());
        match hook.and_then(|hook| hook(&self.text[start..self.end])) {
            Some(Comment::ReadFrom(length)) => {
                self.offset = start + length;
                self.place = if place == Place::LineStart { Place::AfterBlank } else { place };
            }
            Some(Comment::SkipTo(length)) => {
                self.jump_to(self.base + start + length);
                self.leave_line();
            }
            None => self.leave_line(),
        }
    }

    fn command(&mut self, start: usize, state: &State, purpose: Purpose) -> Kind {
        let mut text = String::new();
        while self.peek(state).is_some_and(|(next, _)| state.category(next) == Category::Letter) {
            text.extend(self.take(state));
        }
        let mut skips_blanks = true;
        if text.is_empty() {
            let symbol = self.take(state);
            skips_blanks = symbol.is_some_and(|it| state.category(it) == Category::Space);
            text.extend(symbol);
        }
        let name = Name::new(&text);
        let scan = state
            .scanner(name)
            .and_then(|scanner| scanner(&self.text[..self.end], start..self.offset, purpose));
        match scan {
            // A literal is for the host's own command, and not for one that has replaced it.
            Some(Scan::Literal(end)) if matches!(state.meaning(name), Meaning::Primitive(..)) => {
                let literal = Name::new(&self.text[start..end]);
                if end > self.line_end {
                    self.jump_to(self.base + end)
                } else {
                    self.offset = end
                }
                return Kind::Literal(literal);
            }
            Some(Scan::Plain(end)) => self.plain_until = end,
            _ => {}
        }
        if skips_blanks {
            self.place = Place::AfterBlank;
        }
        Kind::Command(name)
    }
}
