//! TeX's tokens, each with the place where the author wrote it, and work on lists of them.

use crate::Name;

/// A stretch of one of the host's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

/// In the order of TeX's category codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Escape,
    Open,
    Close,
    MathShift,
    Tab,
    LineEnd,
    Parameter,
    Superscript,
    Subscript,
    Ignored,
    Space,
    Letter,
    Other,
    Active,
    Comment,
    Invalid,
}

impl Category {
    pub fn from_code(code: i64) -> Category {
        use Category::*;
        const FIRST: [Category; 8] =
            [Escape, Open, Close, MathShift, Tab, LineEnd, Parameter, Superscript];
        const LAST: [Category; 8] =
            [Subscript, Ignored, Space, Letter, Other, Active, Comment, Invalid];
        match code {
            0..8 => FIRST[code as usize],
            8..16 => LAST[code as usize - 8],
            _ => Other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A control sequence or an active character.
    Command(Name),
    Char(char, Category),
    /// In a macro's body, the place of an argument, from 1.
    Argument(u8),
    /// A command with its verbatim arguments, as the host's [`crate::Scanner`] cut it from a file.
    Literal(Name),
}

impl Kind {
    pub const OPEN: Kind = Kind::Char('{', Category::Open);
    pub const CLOSE: Kind = Kind::Char('}', Category::Close);
    pub const SPACE: Kind = Kind::Char(' ', Category::Space);

    pub fn other(character: char) -> Kind {
        Kind::Char(character, Category::Other)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// For a token from a macro's body, the place where the macro is used.
    pub at: Position,
    /// Whether this is a space that was the end of a line.
    pub ends_line: bool,
    /// Whether `\noexpand` holds it back.
    pub(crate) is_held: bool,
}

pub type Tokens = Vec<Token>;

impl Token {
    pub fn new(kind: Kind, at: Position) -> Token {
        Token { kind, at, ends_line: false, is_held: false }
    }

    pub fn command(name: &str, at: Position) -> Token {
        Token::new(Kind::Command(Name::new(name)), at)
    }

    /// The name of a control sequence.
    pub fn name(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Command(name) if !name.is_active() => Some(name.text()),
            _ => None,
        }
    }

    pub fn category(&self) -> Option<Category> {
        match self.kind {
            Kind::Char(_, category) => Some(category),
            _ => None,
        }
    }

    /// The character, if this is a letter or a sign with no special meaning.
    pub fn plain(&self) -> Option<char> {
        match self.kind {
            Kind::Char(character, Category::Letter | Category::Other) => Some(character),
            _ => None,
        }
    }

    pub fn is(&self, character: char) -> bool {
        self.plain() == Some(character)
    }

    pub fn is_space(&self) -> bool {
        self.category() == Some(Category::Space)
    }

    pub fn is_open(&self) -> bool {
        self.category() == Some(Category::Open)
    }

    pub fn is_close(&self) -> bool {
        self.category() == Some(Category::Close)
    }

    pub fn is_dollar(&self) -> bool {
        self.category() == Some(Category::MathShift)
    }

    /// How the token changes the number of open braces.
    pub fn nesting(&self) -> isize {
        isize::from(self.is_open()) - isize::from(self.is_close())
    }

    /// The token as source. A word ends in a space, so that it stays apart from what follows.
    pub fn spelling(&self) -> String {
        match self.kind {
            Kind::Command(name) if name.is_active() => name.text().into(),
            Kind::Command(name) if is_word(name.text()) => format!("\\{} ", name.text()),
            Kind::Command(name) => format!("\\{}", name.text()),
            Kind::Char(..) if self.ends_line => "\n".into(),
            Kind::Char(character, _) => character.into(),
            Kind::Argument(number) => format!("#{number}"),
            Kind::Literal(text) => text.text().into(),
        }
    }
}

fn is_word(name: &str) -> bool {
    name.chars().nth(1).is_some() || name.starts_with(|c: char| c.is_ascii_alphabetic())
}

pub fn spelling(tokens: &[Token]) -> String {
    tokens.iter().map(Token::spelling).collect()
}

pub fn are_equal(one: &[Token], other: &[Token]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a.kind == b.kind)
}

/// Text as tokens that have no special meaning, as `\string` makes them.
pub fn characters(text: &str, at: Position) -> Tokens {
    let kind = |c| if c == ' ' { Kind::SPACE } else { Kind::other(c) };
    text.chars().map(|c| Token::new(kind(c), at)).collect()
}

pub fn braced(tokens: &[Token], at: Position) -> Tokens {
    [&[Token::new(Kind::OPEN, at)], tokens, &[Token::new(Kind::CLOSE, at)]].concat()
}

/// Cuts at each `separator` outside braces.
pub fn split(tokens: &[Token], separator: char) -> Vec<&[Token]> {
    let mut depth = 0;
    let cuts = |token: &Token| {
        depth += token.nesting();
        depth == 0 && token.is(separator)
    };
    tokens.split(cuts).collect()
}

/// Without the spaces at its ends.
pub fn trimmed(tokens: &[Token]) -> &[Token] {
    let start = tokens.iter().take_while(|token| token.is_space()).count();
    let end = tokens.iter().rposition(|token| !token.is_space()).map_or(start, |last| last + 1);
    &tokens[start..end]
}

/// Without the braces, if one pair holds everything.
pub fn unbraced(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let first_end = tokens.iter().position(|token| {
        depth += token.nesting();
        depth == 0
    });
    match first_end {
        Some(end) if end > 0 && end + 1 == tokens.len() => &tokens[1..end],
        _ => tokens,
    }
}

/// The entries of a list such as `width=3cm, draft`. A key with no `=` has no value.
pub fn entries(tokens: &[Token]) -> Vec<(&[Token], Option<&[Token]>)> {
    let is_blank = |token: &Token| token.is_space() || token.name() == Some("par");
    let entries = split(tokens, ',').into_iter().filter(|entry| !entry.iter().all(is_blank));
    let entries = entries.map(|entry| &entry[entry.iter().take_while(|it| is_blank(it)).count()..]);
    entries
        .map(|entry| {
            let key = split(entry, '=')[0];
            (trimmed(key), entry.get(key.len() + 1..).map(|value| unbraced(trimmed(value))))
        })
        .collect()
}

/// As [`entries`], with each key as text.
pub fn key_values(tokens: &[Token]) -> Vec<(String, Tokens)> {
    let owned = |(key, value): (&[Token], Option<&[Token]>)| {
        (spelling(key).trim().replace('\n', " "), value.unwrap_or_default().to_vec())
    };
    entries(tokens).into_iter().map(owned).collect()
}
