//! Reading arguments, unexpanded.

use crate::input::MAX_LIST;
use crate::token::{braced, spelling, unbraced};
use crate::{Fault, Kind, Machine, Meaning, Name, Position, Purpose, Token, Tokens};

/// Each argument that is not closed is read to the end of the document, so only this many are mended.
const MAX_RECOVERIES: usize = 20;

impl Machine {
    /// Takes the next token, and the spaces before it, only if it is `wanted`.
    pub fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let mut passed = Vec::new();
        while let Some(token) = self.next_token() {
            if wanted(&token) {
                return Some(token);
            }
            if !token.is_space() {
                self.put_back(token);
                break;
            }
            passed.push(token);
        }
        passed.into_iter().rev().for_each(|token| self.put_back(token));
        None
    }

    pub fn eat(&mut self, character: char) -> bool {
        self.take_if(|token| token.is(character)).is_some()
    }

    /// A braced group without its braces, or a single token.
    pub fn argument(&mut self) -> Tokens {
        match self.take_if(|token| !token.is_space() && !token.is_close()) {
            Some(open) if open.is_open() => self.rest_of_group(open.at),
            single => single.into_iter().collect(),
        }
    }

    /// An argument that is kept for later, such as the body of a macro.
    pub fn definition_argument(&mut self) -> Tokens {
        self.reading_for(Purpose::Definition, Self::argument)
    }

    /// The command that is about to be defined.
    pub fn name_argument(&mut self) -> Option<Name> {
        self.definition_argument().into_iter().find_map(|token| match token.kind {
            Kind::Command(name) => Some(name),
            _ => None,
        })
    }

    pub fn option(&mut self) -> Option<Tokens> {
        self.between('[', ']')
    }

    /// As in LaTeX's older commands, the first `close` outside braces ends the argument.
    pub fn between(&mut self, open: char, close: char) -> Option<Tokens> {
        let open = self.take_if(|token| token.is(open))?;
        Some(unbraced(&self.until(&[Kind::other(close)], open.at)).to_vec())
    }

    /// The tokens before the brace that closes the one which has just been read.
    pub fn rest_of_group(&mut self, start: Position) -> Tokens {
        let ending = |tokens: &[Token]| tokens.last().filter(|last| last.is_close()).map(|_| 1);
        self.waiting_group().unwrap_or_else(|| self.collect("}", start, ending))
    }

    /// The rest of a group that a macro has made, as most are. It is taken in one piece, for speed.
    fn waiting_group(&mut self) -> Option<Tokens> {
        if self.halted_at().is_some() {
            return None;
        }
        let (pending, mut depth) = (self.pending()?, 0);
        let close = pending.iter().rposition(|token| {
            depth += token.nesting();
            depth < 0
        })?;
        let group = pending.drain(close + 1..).rev();
        let group = group.map(|token| Token { is_held: false, ..token }).collect();
        pending.pop();
        Some(group)
    }

    /// The tokens before the next `end` outside braces, which is dropped.
    pub fn until(&mut self, end: &[Kind], start: Position) -> Tokens {
        let last = end.last().map(|kind| Token::new(*kind, start)).filter(|_| end.len() < 3);
        let wanted = last.map_or("end".into(), |token| token.spelling());
        self.collect(wanted.trim_end(), start, |tokens| {
            let tail = &tokens[tokens.len().checked_sub(end.len())?..];
            tail.iter().zip(end).all(|(token, kind)| token.kind == *kind).then_some(end.len())
        })
    }

    /// Reads tokens until, outside braces, `ending` says how many of the last ones are the end.
    pub(crate) fn collect(
        &mut self,
        wanted: &str,
        start: Position,
        mut ending: impl FnMut(&[Token]) -> Option<usize>,
    ) -> Tokens {
        self.reading_for(Purpose::Argument, |machine| {
            let (mut tokens, mut depth) = (Tokens::new(), 0);
            while let Some(token) = machine.next_token() {
                tokens.push(token);
                if let Some(length) = (depth == 0).then(|| ending(&tokens)).flatten() {
                    tokens.truncate(tokens.len() - length);
                    return tokens;
                }
                depth += token.nesting();
                if depth < 0 {
                    tokens.pop();
                    machine.put_back(token);
                    break;
                }
                if tokens.len() > MAX_LIST {
                    machine.halt(start);
                }
            }
            machine.fault(Fault::OpenArgument(wanted.into()), start);
            machine.end_with_paragraph(tokens, start)
        })
    }

    pub(crate) fn fault(&mut self, fault: Fault, at: Position) {
        if self.halted_at().is_none() {
            self.faults.push((fault, at));
        }
    }

    /// Ends an argument that is not closed with its paragraph, so that the text after it is kept.
    fn end_with_paragraph(&mut self, mut tokens: Tokens, at: Position) -> Tokens {
        self.spend(tokens.len(), at);
        let end = tokens.iter().position(|token| matches!(token.name(), Some("par" | "end")));
        if let Some(end) = end.filter(|_| self.faults.len() <= MAX_RECOVERIES) {
            tokens.drain(end..).rev().for_each(|token| self.put_back(token));
        }
        let open: isize = tokens.iter().map(Token::nesting).sum();
        tokens.extend((0..open).map(|_| Token::new(Kind::CLOSE, at)));
        tokens
    }

    /// The tokens before the `\end` that has no `\begin` among them and whose name `ends`. That
    /// `\end` is left to be read.
    pub fn environment_body(&mut self, ends: impl Fn(&str) -> bool, at: Position) -> Tokens {
        let (mut body, mut depth) = (Tokens::new(), 0);
        while let Some(token) = self.reading_for(Purpose::Argument, Self::next_token) {
            if depth == 0 && self.stands_for_end(&token, &ends) {
                self.expand(token);
                continue;
            }
            let edge = token.name().filter(|name| matches!(*name, "begin" | "end"));
            let Some(open) = edge.and_then(|_| self.take_if(Token::is_open)) else {
                body.push(token);
                continue;
            };
            let name = self.rest_of_group(open.at);
            let whole = [vec![token], braced(&name, open.at)].concat();
            depth += if edge == Some("begin") { 1 } else { -1 };
            if depth < 0 && ends(&spelling(&name)) {
                self.push(&whole);
                return body;
            }
            depth = depth.max(0);
            body.extend(whole);
        }
        self.fault(Fault::OpenEnvironment, at);
        body
    }

    /// Whether `token` is an abbreviation, such as `\ee`, for an `\end` whose name `ends`.
    fn stands_for_end(&self, token: &Token, ends: impl Fn(&str) -> bool) -> bool {
        let Meaning::Macro(definition) = self.meaning(token) else { return false };
        let is_edge = |token: &Token| matches!(token.name(), Some("begin" | "end"));
        let edge = definition.body.iter().position(is_edge).map(|it| &definition.body[it..]);
        let Some([edge, open, rest @ ..]) = edge else { return false };
        let name = rest.split(Token::is_close).next().unwrap_or_default();
        edge.name() == Some("end") && open.is_open() && ends(&spelling(name))
    }
}
