//! From the characters of a file to tokens.

use std::rc::Rc;

use castex_core::{pattern, tex};

use crate::token::{Kind, Position, Token};

/// What the tokens are being read for, which decides whether a castex command is taken whole.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Purpose {
    #[default]
    Text,
    Argument,
    Definition,
}

/// The few things that a document can change about how it is read.
#[derive(Clone, Default)]
pub struct Rules {
    pub at_is_letter: bool,
    /// Whether `%HEVEA` lines count and `%BEGIN LATEX` parts do not.
    pub hevea: bool,
    pub short_verb: Option<char>,
    pub purpose: Purpose,
    /// The castex commands to which the author has given another meaning.
    pub redefined: Vec<Rc<str>>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    LineStart,
    InLine,
    AfterBlank,
}

pub struct Lexer {
    text: Rc<str>,
    pub file: usize,
    pub offset: usize,
    state: State,
    /// Up to here the text is a web address, in which `%` starts no comment.
    address_end: usize,
}

const TAKE_ADDRESS: [&str; 8] =
    ["url", "href", "ahref", "footahref", "ahrefurl", "nolinkurl", "path", "imgsrc"];

impl Lexer {
    pub fn new(text: Rc<str>, file: usize) -> Lexer {
        Lexer { text, file, offset: 0, state: State::LineStart, address_end: 0 }
    }

    pub fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    pub fn jump_to(&mut self, offset: usize) {
        self.offset = offset;
        self.state = State::InLine;
    }

    pub fn end_after_line(&mut self) {
        let end = if self.state == State::LineStart {
            self.offset
        } else {
            self.offset + self.line().len()
        };
        self.text = self.text[..end].into();
    }

    pub fn next(&mut self, rules: &Rules) -> Option<Token> {
        loop {
            let start = self.offset;
            let c = self.rest().chars().next()?;
            self.offset += c.len_utf8();
            let state = std::mem::replace(&mut self.state, State::InLine);
            let kind = match c {
                '\\' => self.command(start, rules),
                '%' | '#' if start < self.address_end => Kind::Literal(c),
                '%' => {
                    self.comment(rules, state);
                    continue;
                }
                '\n' => {
                    self.state = State::LineStart;
                    match state {
                        State::LineStart => Kind::Command("par".into()),
                        State::InLine => Kind::Space('\n'),
                        State::AfterBlank => continue,
                    }
                }
                ' ' | '\t' if state == State::InLine => {
                    self.state = State::AfterBlank;
                    let ends_line = self.rest().trim_start_matches([' ', '\t']).starts_with('\n');
                    Kind::Space(if ends_line { '\n' } else { ' ' })
                }
                _ if c == ' ' || c.is_control() => {
                    self.state = state;
                    continue;
                }
                '{' => Kind::Open,
                '}' => Kind::Close,
                _ if rules.short_verb == Some(c) => self.delimited(c).unwrap_or(Kind::Char(c)),
                _ => Kind::Char(c),
            };
            return Some(Token { kind, at: Position { file: self.file, start, end: self.offset } });
        }
    }

    fn line(&self) -> &str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn comment(&mut self, rules: &Rules, state: State) {
        let words = self.line().trim_start_matches(['%', ' ']);
        if rules.hevea
            && let Some(rest) = words.strip_prefix("HEVEA")
        {
            self.offset += self.line().len() - rest.len();
            self.state = if state == State::LineStart { State::AfterBlank } else { state };
            return;
        }
        if rules.hevea && pattern!("^%* *BEGIN +LATEX").is_match(self.line()) {
            self.offset +=
                pattern!("% *END +LATEX").find(self.rest()).map_or(0, |found| found.end());
        }
        self.offset = (self.offset + self.line().len() + 1).min(self.text.len());
        self.state = State::LineStart;
    }

    fn command(&mut self, start: usize, rules: &Rules) -> Kind {
        let text = Rc::clone(&self.text);
        let rest = &text[self.offset..];
        let is_letter = |c: char| c.is_ascii_alphabetic() || (c == '@' && rules.at_is_letter);
        let name = &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len())];
        if name.is_empty() {
            let symbol = rest.chars().next().filter(|c| *c != '\n');
            self.offset += symbol.map_or(0, char::len_utf8);
            if symbol.is_none_or(char::is_whitespace) {
                self.state = State::AfterBlank;
                return Kind::Command(" ".into());
            }
            return Kind::Command(symbol.unwrap_or(' ').to_string().into());
        }
        self.offset += name.len();
        if let Some(kind) = self.castex(name, start, rules).or_else(|| self.verbatim(name, rules)) {
            return kind;
        }
        if TAKE_ADDRESS.contains(&name) && rules.purpose != Purpose::Definition {
            let line = self.line().trim_start();
            let has_parameter = rules.purpose == Purpose::Argument && line.starts_with("{#");
            let length = closing_brace(line).filter(|_| !has_parameter).unwrap_or(0);
            self.address_end = self.offset + length;
        }
        self.state = State::AfterBlank;
        Kind::Command(name.into())
    }

    /// In a definition the arguments are not known yet, so the command stays in pieces.
    fn castex(&mut self, name: &str, start: usize, rules: &Rules) -> Option<Kind> {
        if rules.purpose == Purpose::Definition || rules.redefined.iter().any(|it| **it == *name) {
            return None;
        }
        let command = tex::command_at(&self.text, start)?;
        let is_unfinished = matches!(command.kind, tex::CommandKind::Malformed { .. })
            || pattern!("#[1-9]").is_match(&self.text[command.span.clone()]);
        if rules.purpose == Purpose::Argument && is_unfinished {
            return None;
        }
        self.offset = command.span.end.max(self.offset);
        Some(Kind::Castex(Position { file: self.file, start, end: self.offset }))
    }

    fn verbatim(&mut self, name: &str, rules: &Rules) -> Option<Kind> {
        let mut rest = self.line();
        match name {
            "verb" => rest = rest.strip_prefix('*').unwrap_or(rest),
            "lstinline" | "Verb" | "mintinline" => {
                if rest.starts_with('[') {
                    rest = rest.split_once(']')?.1;
                }
                if name == "mintinline" {
                    rest = &rest[closing_brace(rest)? + 1..];
                }
            }
            _ => return None,
        }
        let delimiter = rest.chars().next()?;
        let body = &rest[delimiter.len_utf8()..];
        let length = match delimiter {
            '{' => closing_brace(rest)? - 1,
            '}' | '\\' => return None,
            _ => body.find(delimiter)?,
        };
        if rules.purpose == Purpose::Definition && body[..length].contains('#') {
            return None;
        }
        let kind = Kind::Verbatim(body[..length].into());
        self.offset += self.line().len() - body.len() + length + delimiter.len_utf8();
        Some(kind)
    }

    fn delimited(&mut self, delimiter: char) -> Option<Kind> {
        let text: Rc<str> = self.line().split_once(delimiter)?.0.into();
        self.offset += text.len() + delimiter.len_utf8();
        Some(Kind::Verbatim(text))
    }
}

/// The offset of the brace that closes the one with which `text` starts.
pub fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.starts_with('{').then_some(())?;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })
}
