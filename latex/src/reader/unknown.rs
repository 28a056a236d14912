//! Commands, environments and packages that castex does not know.

use castex_core::tex;
use castex_tex::{Action, Meaning, Purpose, Reach};

use super::{Command, Reader, Stage};
use crate::token::{Position, Token, Tokens};

impl Reader<'_> {
    pub(super) fn undefined(&mut self, token: Token) {
        let name = self.original_name(&token);
        if token.name().is_none() {
            return if self.is_typesetting() {
                self.write(name)
            };
        }
        if self.load_for(name, token.at) {
            return self.tex.put_back(Token::command(name, token.at));
        }
        if !self.is_typesetting() {
            // The preamble is full of settings for the printed page.
            return self.skip_arguments();
        }
        if self.write_symbol(name) {
            return;
        }
        let message = format!("unknown command \\{name}");
        let help = "its text is kept; define it for the web in a %HEVEA\\newcommand line";
        match tex::misspelt(name) {
            Some(meant) => self.misspelt(message, &format!("\\{meant}"), token.at),
            None => self.warn_once(message, help, token.at),
        }
    }

    pub(super) fn unknown_environment(&mut self, name: &str, token: Token) {
        if !self.is_typesetting() {
            self.environment_body(token.at);
            return;
        }
        self.is_unsure = true;
        let message = format!("unknown environment {name}");
        let help = "its text is kept; define it for the web in a %HEVEA\\newenvironment line";
        match tex::misspelt(name) {
            Some(meant) => self.misspelt(message, meant, token.at),
            None => self.warn_once(message, help, token.at),
        }
        self.perform("\\cx@block{environment}", token.at);
        self.tex.option();
    }

    /// True if the command has been dealt with, and is not to be left in the formula.
    pub(super) fn unknown_in_formula(&mut self, name: &str, token: Token) -> bool {
        let is_loaded = self.load_for(name, token.at);
        if is_loaded {
            self.tex.put_back(Token::command(name, token.at));
        }
        is_loaded
    }

    /// A command that stood where a number or a condition was needed.
    pub(super) fn unknown_value(&mut self, token: Token) {
        if self.stage == Stage::Body && token.name().is_some_and(|name| name.starts_with("if")) {
            let message = format!("unknown condition {}", token.spelling().trim_end());
            self.warn_once(message, "it is taken to be false", token.at);
        }
    }

    pub(super) fn unknown_package(&mut self, file: String, _: Position) {
        self.packages.unknown.push(file);
    }

    pub(super) fn note_step(&mut self, _: &str) {}

    /// Skips what look like the arguments of a command that is not obeyed.
    pub(super) fn skip_arguments(&mut self) {
        while let Some(token) = self.tex.peek() {
            let would_typeset = match self.tex.meaning(&token) {
                Meaning::Macro(definition) => definition.reach == Reach::Text,
                Meaning::Primitive(name, Action::Host(number)) => {
                    name.text() != "par" && matches!(self.commands[number], Command::Typeset(_))
                }
                _ => false,
            };
            match token.plain() {
                _ if token.is_open() => {
                    _ = self.tex.reading_for(Purpose::Definition, |tex| tex.argument())
                }
                Some('[') => _ = self.tex.option(),
                Some('*') => _ = self.tex.next_token(),
                _ if token.is_space() || would_typeset => _ = self.tex.next_token(),
                _ => break,
            }
        }
    }

    /// The groups and options that follow with no blank between, as they were typed.
    pub(super) fn attached_arguments(&mut self) -> Tokens {
        let mut tokens = Tokens::new();
        while let Some(first) = self.tex.peek() {
            let close = match first.plain() {
                _ if first.is_open() => castex_tex::Kind::CLOSE,
                Some('[') => castex_tex::Kind::other(']'),
                Some('*') if tokens.is_empty() => {
                    tokens.extend(self.tex.next_token());
                    continue;
                }
                _ => break,
            };
            tokens.extend(self.tex.next_token());
            tokens.extend(self.tex.until(&[close], first.at));
            tokens.push(Token::new(close, first.at));
        }
        tokens
    }
}
