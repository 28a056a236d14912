//! The stream of tokens: open files, tokens put back, expansion, and arguments.

use std::rc::Rc;

use castex_core::math::{accented, text_symbol};

use super::{Action, Meaning, Reader, Stage};
use crate::lexer::{Lexer, Purpose, Rules};
use crate::token::{Kind, Position, Token, Tokens, braced, unbraced};

/// How many tokens macros may make before the next one comes from a file.
const MAX_MADE: usize = 2_000_000;
/// How many they may make in all. Giac's manual takes a twentieth of this.
const MAX_MADE_IN_ALL: usize = 50_000_000;
/// Each argument that is not closed is read to the end of the document.
const MAX_RECOVERIES: usize = 20;
/// How deep commands may be inside each other's arguments. Each level takes room on the stack.
const MAX_DEPTH: usize = 80;

#[derive(Default)]
pub struct Input {
    layers: Vec<Layer>,
    made: usize,
    made_in_all: usize,
    pub recoveries: usize,
    depth: usize,
}

/// An open file, or a list of tokens that is read by itself.
struct Layer {
    lexer: Option<Lexer>,
    /// The next token is last.
    pending: Tokens,
}

impl Input {
    pub fn open(&mut self, lexer: Lexer) {
        self.layers.push(Layer { lexer: Some(lexer), pending: Vec::new() });
    }

    /// Outermost first.
    pub fn open_files(&self) -> impl Iterator<Item = usize> {
        self.layers.iter().filter_map(|layer| Some(layer.lexer.as_ref()?.file))
    }

    /// Closes the innermost open file that is `wanted`, with all that was opened after it.
    pub fn close_innermost(&mut self, wanted: impl Fn(usize) -> bool) -> bool {
        let found = self
            .layers
            .iter()
            .rposition(|layer| layer.lexer.as_ref().is_some_and(|it| wanted(it.file)));
        self.made = 0;
        found.map(|index| self.layers.truncate(index)).is_some()
    }

    pub fn lexer(&mut self) -> Option<&mut Lexer> {
        self.layers.last_mut()?.lexer.as_mut()
    }

    pub fn pending(&mut self) -> Option<&mut Tokens> {
        Some(&mut self.layers.last_mut()?.pending)
    }
}

impl Reader<'_> {
    pub(super) fn next(&mut self) -> Option<Token> {
        while self.stage != Stage::Ended {
            let is_last = self.input.layers.len() == 1;
            let layer = self.input.layers.last_mut()?;
            if let Some(token) = layer.pending.pop() {
                return Some(token);
            }
            if let Some(token) = layer.lexer.as_mut()?.next(&self.rules) {
                self.input.made = 0;
                return Some(token);
            }
            if is_last {
                break;
            }
            self.input.layers.pop();
        }
        None
    }

    /// Makes `tokens` the next to be read.
    pub(super) fn push(&mut self, tokens: Tokens) {
        self.input.made += tokens.len() + 1;
        self.input.made_in_all += tokens.len() + 1;
        if self.input.made > MAX_MADE || self.input.made_in_all > MAX_MADE_IN_ALL {
            return self.give_up(tokens.first().map(|token| token.at).unwrap_or_default());
        }
        if let Some(pending) = self.input.pending() {
            pending.extend(tokens.into_iter().rev());
        }
    }

    pub(super) fn put_back(&mut self, token: Token) {
        if let Some(pending) = self.input.pending() {
            pending.push(token);
        }
    }

    pub(super) fn give_up(&mut self, at: Position) {
        if self.stage != Stage::Ended {
            self.files.stopped_at = Some(at);
        }
        self.stage = Stage::Ended;
    }

    /// LaTeX that is written in this crate, as if it stood at `at`.
    pub(super) fn lex(&self, latex: &str, at: Position) -> Tokens {
        self.lex_by(
            latex,
            at,
            &Rules { at_is_letter: true, purpose: Purpose::Definition, ..Rules::default() },
        )
    }

    pub(super) fn lex_by(&self, latex: &str, at: Position, rules: &Rules) -> Tokens {
        let mut lexer = Lexer::new(latex.into(), at.file);
        lexer.jump_to(0);
        std::iter::from_fn(|| lexer.next(rules)).map(|token| Token { at, ..token }).collect()
    }

    /// Makes `\name{…}{…}` the next to be read.
    pub(super) fn push_call(&mut self, name: &str, arguments: &[&[Token]], at: Position) {
        let arguments = arguments.iter().flat_map(|argument| braced(argument, at));
        self.push(std::iter::once(Token::command(name, at)).chain(arguments).collect());
    }

    /// Runs `work` one level deeper, unless that is too deep.
    pub(super) fn deeper<T: Default>(
        &mut self,
        at: Position,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.input.depth > MAX_DEPTH {
            self.give_up(at);
            return T::default();
        }
        self.input.depth += 1;
        let result = work(self);
        self.input.depth -= 1;
        result
    }

    /// Runs `work` with nothing but `tokens` to read.
    pub(super) fn within<T: Default>(
        &mut self,
        tokens: &[Token],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.input.layers.len();
        self.input
            .layers
            .push(Layer { lexer: None, pending: tokens.iter().rev().cloned().collect() });
        let result = self.deeper(tokens.first().map(|token| token.at).unwrap_or_default(), work);
        self.input.layers.truncate(outer);
        result
    }

    pub(super) fn reading_for<T>(
        &mut self,
        purpose: Purpose,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.rules.purpose;
        if outer != Purpose::Definition {
            self.rules.purpose = purpose;
        }
        let result = work(self);
        self.rules.purpose = outer;
        result
    }

    pub(super) fn meaning(&self, token: &Token) -> Option<&Meaning> {
        self.meanings.get(token.name()?)
    }

    /// Replaces `token` by what it expands to. False if it is not expandable.
    pub(super) fn expand(&mut self, token: &Token) -> bool {
        let Some(action) = self.meaning(token).map(|meaning| meaning.action.clone()) else {
            return self.unknown_condition(token);
        };
        match action {
            Action::Macro(definition) if !definition.typesets => self.call(&definition, token),
            Action::Expand(run) => self.deeper(token.at, |reader| run(reader, token)),
            Action::Condition(test) => {
                let holds = self.deeper(token.at, |reader| test(reader, token));
                self.branch(holds, token);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn next_expanded(&mut self) -> Option<Token> {
        loop {
            let token = self.next()?;
            if token.name() == Some("noexpand") {
                return self.next();
            }
            if !self.expand(&token) {
                return Some(token);
            }
        }
    }

    /// As in `\edef`.
    pub(super) fn expanded(&mut self, tokens: &[Token]) -> Tokens {
        self.within(tokens, |reader| {
            let mut result = Vec::new();
            while let Some(token) = reader.next_expanded() {
                match token.name() {
                    Some("unexpanded") => result.extend(reader.argument()),
                    Some("protect") => result.extend(reader.next()),
                    _ => result.push(token),
                }
            }
            result
        })
    }

    /// The characters that `tokens` would print, for names, numbers and addresses.
    pub(super) fn plain(&mut self, tokens: &[Token]) -> String {
        let text = self.within(tokens, |reader| {
            let mut text = String::new();
            while let Some(token) = reader.next_expanded() {
                match (&token.kind, reader.meaning(&token).map(|meaning| meaning.action.clone())) {
                    (_, Some(Action::Macro(definition))) => reader.call(&definition, &token),
                    (Kind::Command(name), Some(_)) if name.starts_with("cx@") => {
                        reader.skip_arguments()
                    }
                    (Kind::Command(name), _) if accented(name, "").is_some() => {
                        text.extend(accented(name, &reader.plain_argument()));
                    }
                    (Kind::Command(name), _) => text.extend(text_symbol(name)),
                    (Kind::Char(c) | Kind::Literal(c), _) => text.push(*c),
                    (Kind::Space(_), _) => text.push(' '),
                    (Kind::Verbatim(verbatim), _) => text += verbatim,
                    _ => {}
                }
            }
            text
        });
        text.trim_matches(' ').into()
    }

    pub(super) fn plain_argument(&mut self) -> String {
        let argument = self.argument();
        self.plain(&argument)
    }

    /// The text of the macro `name`, or nothing if there is none.
    pub(super) fn value_of(&mut self, name: &str, at: Position) -> String {
        self.plain(&[Token::command(name, at)])
    }

    pub(super) fn peek(&mut self) -> Option<Token> {
        let token = self.next()?;
        self.put_back(token.clone());
        Some(token)
    }

    /// Takes the next token, and the spaces before it, only if it is `wanted`.
    pub(super) fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let mut passed = Vec::new();
        while let Some(token) = self.next() {
            if wanted(&token) {
                return Some(token);
            }
            let is_space = token.is_space();
            passed.push(token);
            if !is_space {
                break;
            }
        }
        passed.into_iter().rev().for_each(|token| self.put_back(token));
        None
    }

    pub(super) fn eat(&mut self, c: char) -> bool {
        self.take_if(|token| token.is(c)).is_some()
    }

    /// A braced group without its braces, or a single token.
    pub(super) fn argument(&mut self) -> Tokens {
        match self.take_if(|token| !token.is_space() && token.kind != Kind::Close) {
            Some(open @ Token { kind: Kind::Open, .. }) => self.until(&[Kind::Close], open.at),
            single => single.into_iter().collect(),
        }
    }

    pub(super) fn option(&mut self) -> Option<Tokens> {
        self.between('[', ']')
    }

    pub(super) fn between(&mut self, open: char, close: char) -> Option<Tokens> {
        let open = self.take_if(|token| token.is(open))?;
        Some(unbraced(&self.until(&[Kind::Char(close)], open.at)).to_vec())
    }

    /// The tokens before the next `end` outside braces, which is dropped.
    pub(super) fn until(&mut self, end: &[Kind], start: Position) -> Tokens {
        self.reading_for(Purpose::Argument, |reader| {
            let (mut tokens, mut depth) = (Tokens::new(), 0);
            while let Some(token) = reader.next() {
                let (outside, nesting) = (depth == 0, token.nesting());
                tokens.push(token);
                let tail = tokens.len().saturating_sub(end.len());
                let same = |(token, kind): (&Token, &Kind)| same_kind(&token.kind, kind);
                if outside && tokens.len() >= end.len() && tokens[tail..].iter().zip(end).all(same)
                {
                    tokens.truncate(tail);
                    return tokens;
                }
                depth += nesting;
                if depth < 0 {
                    tokens.pop().into_iter().for_each(|token| reader.put_back(token));
                    break;
                }
            }
            let wanted = end.iter().map(|kind| Token { kind: kind.clone(), at: start }.spelling());
            let help = format!("add the missing {}", wanted.collect::<String>());
            reader.structure_error("this argument never ends".into(), help.trim_end(), start);
            reader.recover(tokens, start)
        })
    }

    /// Ends an argument that is not closed with its paragraph, so that later mistakes are found too.
    fn recover(&mut self, mut tokens: Tokens, at: Position) -> Tokens {
        self.input.recoveries += 1;
        let end = tokens.iter().position(|token| matches!(token.name(), Some("par" | "end")));
        if let Some(end) = end.filter(|_| self.input.recoveries <= MAX_RECOVERIES) {
            tokens.drain(end..).rev().for_each(|token| self.put_back(token));
        }
        let open: isize = tokens.iter().map(Token::nesting).sum();
        tokens.extend((0..open).map(|_| Token { kind: Kind::Close, at }));
        tokens
    }

    /// Skips what look like the arguments of a command that is not obeyed.
    pub(super) fn skip_arguments(&mut self) {
        while let Some(token) = self.peek() {
            match token.kind {
                Kind::Open => _ = self.reading_for(Purpose::Definition, Self::argument),
                Kind::Char('[') => _ = self.option(),
                Kind::Char('*') => _ = self.next(),
                Kind::Space(_) if self.stage != Stage::Body => _ = self.next(),
                _ => break,
            }
        }
    }

    /// The command that is about to be defined.
    pub(super) fn name_argument(&mut self) -> Option<Rc<str>> {
        let argument = self.reading_for(Purpose::Definition, Self::argument);
        argument.into_iter().find_map(|token| match token.kind {
            Kind::Command(name) => Some(name),
            _ => None,
        })
    }
}

pub fn same_kind(one: &Kind, other: &Kind) -> bool {
    one == other || matches!((one, other), (Kind::Space(_), Kind::Space(_)))
}
