//! TeX's tokens, each with the place where the author wrote it.

use std::rc::Rc;

/// A stretch of one of the document's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Command(Rc<str>),
    /// `$`, `&`, `#` and `~` have their special meaning.
    Char(char),
    /// A character that only stands for itself.
    Literal(char),
    Open,
    Close,
    /// A space or the end of a line.
    Space(char),
    /// The text of a `\verb`.
    Verbatim(Rc<str>),
    /// A whole castex command with its verbatim arguments.
    Castex(Position),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// For a token from a macro's body, the place where the macro is used.
    pub at: Position,
}

pub type Tokens = Vec<Token>;

impl Token {
    pub fn command(name: &str, at: Position) -> Token {
        Token { kind: Kind::Command(name.into()), at }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Command(name) => Some(name),
            _ => None,
        }
    }

    pub fn is(&self, c: char) -> bool {
        self.kind == Kind::Char(c)
    }

    pub fn is_space(&self) -> bool {
        matches!(self.kind, Kind::Space(_))
    }

    /// How the token changes the number of open braces.
    pub fn nesting(&self) -> isize {
        match self.kind {
            Kind::Open => 1,
            Kind::Close => -1,
            _ => 0,
        }
    }

    /// The token as LaTeX. A word ends in a space, so that it stays apart from what follows.
    pub fn spelling(&self) -> String {
        match &self.kind {
            Kind::Command(name) if name.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                format!("\\{name} ")
            }
            Kind::Command(name) => format!("\\{name}"),
            Kind::Char(c) | Kind::Literal(c) | Kind::Space(c) => c.to_string(),
            Kind::Open => "{".into(),
            Kind::Close => "}".into(),
            Kind::Verbatim(text) => {
                let delimiter = "|+!=".chars().find(|c| !text.contains(*c)).unwrap_or('"');
                format!("\\verb{delimiter}{text}{delimiter}")
            }
            Kind::Castex(_) => String::new(),
        }
    }
}

pub fn spelling(tokens: &[Token]) -> String {
    tokens.iter().map(Token::spelling).collect()
}

/// Text as tokens that have no special meaning.
pub fn characters(text: &str, at: Position) -> Tokens {
    let kind = |c| match c {
        ' ' | '\n' => Kind::Space(c),
        '$' | '&' | '#' | '~' | '%' | '\\' | '{' | '}' => Kind::Literal(c),
        _ => Kind::Char(c),
    };
    text.chars().map(|c| Token { kind: kind(c), at }).collect()
}

pub fn braced(tokens: &[Token], at: Position) -> Tokens {
    [&[Token { kind: Kind::Open, at }], tokens, &[Token { kind: Kind::Close, at }]].concat()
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

/// The entries of a list such as `width=3cm, draft`.
pub fn key_values(tokens: &[Token]) -> Vec<(String, Tokens)> {
    let entry = |entry: &[Token]| {
        let key = split(entry, '=')[0];
        let value = entry.get(key.len() + 1..).unwrap_or_default();
        (spelling(key).trim().to_string(), unbraced(trimmed(value)).to_vec())
    };
    split(tokens, ',').into_iter().map(entry).filter(|(key, _)| !key.is_empty()).collect()
}
