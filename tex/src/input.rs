//! The stream of tokens: open files, tokens that wait to be read, and the limits on runaway macros.

use crate::conditions::Branch;
use crate::state::{EVERY_EOF, State};
use crate::token::braced;
use crate::{Bank, Category, Lexer, Machine, Position, Purpose, Register, Token, Tokens, Value};

/// How many tokens macros may make before the next one comes from a file.
const MAX_MADE: usize = 20_000_000;
/// How many they may make in all.
const MAX_MADE_IN_ALL: usize = 200_000_000;
/// How many tokens may wait to be read, or stand in one list.
pub const MAX_LIST: usize = 4_000_000;
/// How deep commands may be inside each other's arguments. Each level takes room on the stack.
const MAX_DEPTH: usize = 200;
const MAX_LAYERS: usize = 300;

#[derive(Default)]
pub struct Input {
    layers: Vec<Layer>,
    made: usize,
    made_in_all: usize,
    depth: usize,
    pub purpose: Purpose,
    /// Where a limit was reached. No token comes until the host recovers.
    halted_at: Option<Position>,
}

/// An open file, or a list of tokens that is read by itself.
#[derive(Clone)]
struct Layer {
    lexer: Option<Lexer>,
    /// The next token is last.
    pending: Tokens,
    /// Whether `\everyeof` has been read.
    is_ending: bool,
}

/// A place in the input, from which it can be read again.
pub struct Bookmark {
    layers: Vec<Layer>,
    conditions: Vec<Branch>,
}

impl Machine {
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { layers: self.input.layers.clone(), conditions: self.conditions.clone() }
    }

    /// Definitions and registers stay as they are.
    pub fn rewind(&mut self, bookmark: &Bookmark) {
        self.input.layers.clone_from(&bookmark.layers);
        self.conditions.clone_from(&bookmark.conditions);
    }

    /// The next token, as `\noexpand` may have marked it.
    pub(crate) fn next_marked(&mut self) -> Option<Token> {
        while self.input.halted_at.is_none() {
            let is_last = self.input.layers.len() == 1;
            let layer = self.input.layers.last_mut()?;
            if let Some(token) = layer.pending.pop() {
                return Some(token);
            }
            let lexer = layer.lexer.as_mut()?;
            if let Some(token) = lexer.next(&self.state, self.input.purpose) {
                if lexer.is_in_file() {
                    self.input.made = 0;
                }
                return Some(token);
            }
            if is_last {
                break;
            }
            if std::mem::replace(&mut layer.is_ending, true) {
                self.input.layers.pop();
            } else if let Value::Tokens(tokens) = self.value(EVERY_EOF).clone() {
                self.push(&tokens);
            }
        }
        None
    }

    /// The next token, unexpanded. Nothing at the end of the input.
    pub fn next_token(&mut self) -> Option<Token> {
        self.next_marked().map(|token| Token { is_held: false, ..token })
    }

    pub fn peek(&mut self) -> Option<Token> {
        let token = self.next_marked()?;
        self.put_back(token);
        Some(token)
    }

    /// Counts work towards the limits.
    pub fn spend(&mut self, tokens: usize, at: Position) {
        self.input.made += tokens + 1;
        self.input.made_in_all += tokens + 1;
        let waiting = self.input.layers.last().map_or(0, |layer| layer.pending.len());
        if self.input.made > MAX_MADE || self.is_exhausted() || waiting > MAX_LIST {
            self.halt(at);
        }
    }

    /// Makes `tokens` the next to be read.
    pub fn push(&mut self, tokens: &[Token]) {
        if let Some((layer, first)) = self.input.layers.last_mut().zip(tokens.first()) {
            layer.pending.extend(tokens.iter().rev());
            self.spend(tokens.len(), first.at);
        }
    }

    pub fn put_back(&mut self, token: Token) {
        if let Some(layer) = self.input.layers.last_mut() {
            layer.pending.push(token);
        }
    }

    /// The tokens that wait in the innermost file or list. The next is last.
    pub fn pending(&mut self) -> Option<&mut Tokens> {
        Some(&mut self.input.layers.last_mut()?.pending)
    }

    /// Makes `\name{…}{…}` the next to be read.
    pub fn push_call(&mut self, name: &str, arguments: &[&[Token]], at: Position) {
        arguments.iter().rev().for_each(|argument| self.push(&braced(argument, at)));
        self.put_back(Token::command(name, at));
    }

    /// Text as tokens that stand at `at`, by LaTeX's usual category codes with `@` as a letter.
    pub fn lex(text: &str, at: Position) -> Tokens {
        thread_local!(static USUAL: State = {
            let mut machine = Machine::default();
            machine.add_parameters();
            machine.assign(Register(Bank::Category, '@' as i64), Value::Number(Category::Letter as i64), true);
            machine.state
        });
        let mut lexer = Lexer::fragment(text, at);
        USUAL.with(|state| std::iter::from_fn(|| lexer.next(state, Purpose::Text)).collect())
    }

    /// All the tokens of a text, by the category codes in force.
    pub fn lex_all(&self, mut lexer: Lexer) -> Tokens {
        std::iter::from_fn(|| lexer.next(&self.state, Purpose::Argument)).collect()
    }

    pub fn open(&mut self, lexer: Lexer, at: Position) {
        if self.input.layers.len() >= MAX_LAYERS {
            return self.halt(at);
        }
        self.spend(if lexer.is_in_file() { 0 } else { lexer.rest().len() }, at);
        self.input.layers.push(Layer { lexer: Some(lexer), pending: Vec::new(), is_ending: false });
    }

    /// The host's files that are being read, outermost first.
    pub fn open_files(&self) -> impl Iterator<Item = usize> {
        let lexers = self.input.layers.iter().filter_map(|layer| layer.lexer.as_ref());
        lexers.filter(|lexer| lexer.is_in_file()).map(|lexer| lexer.file)
    }

    /// The innermost file, unless a list is being read by itself.
    pub fn lexer(&mut self) -> Option<&mut Lexer> {
        self.input.layers.last_mut()?.lexer.as_mut()
    }

    /// As `\endinput`: the rest of the line is still read.
    pub fn end_file(&mut self) {
        self.lexer().into_iter().for_each(Lexer::end_after_line);
    }

    /// Closes the innermost of the host's files that is `wanted`, with all that was opened after it.
    pub fn close_innermost(&mut self, wanted: impl Fn(usize) -> bool) -> bool {
        let is_wanted = |lexer: &Lexer| lexer.is_in_file() && wanted(lexer.file);
        let found =
            self.input.layers.iter().rposition(|it| it.lexer.as_ref().is_some_and(is_wanted));
        found.map(|index| self.input.layers.truncate(index)).is_some()
    }

    /// Ends the input, since a limit has been reached at `at`.
    pub fn halt(&mut self, at: Position) {
        self.input.halted_at.get_or_insert(at);
    }

    pub fn halted_at(&self) -> Option<Position> {
        self.input.halted_at
    }

    /// Whether the limit on all expansion has been reached, after which there is no recovery.
    pub fn is_exhausted(&self) -> bool {
        self.input.made_in_all > MAX_MADE_IN_ALL
    }

    /// After a halt, drops what macros were doing, and goes on in the innermost of the host's files.
    pub fn recover(&mut self) {
        let is_file = |layer: &Layer| layer.lexer.as_ref().is_some_and(Lexer::is_in_file);
        let count = self.input.layers.iter().rposition(is_file).map_or(0, |index| index + 1);
        self.input.layers.truncate(count);
        self.pending().into_iter().for_each(Vec::clear);
        self.conditions.clear();
        (self.input.halted_at, self.input.made) = (None, 0);
    }

    /// Goes one level deeper, unless that is too deep. [`Self::ascend`] must follow if it did.
    pub fn descend(&mut self, at: Position) -> bool {
        let has_room = self.input.depth < MAX_DEPTH;
        if has_room {
            self.input.depth += 1
        } else {
            self.halt(at)
        }
        has_room
    }

    pub fn ascend(&mut self) {
        self.input.depth -= 1;
    }

    pub fn deeper<T: Default>(&mut self, at: Position, work: impl FnOnce(&mut Self) -> T) -> T {
        if !self.descend(at) {
            return T::default();
        }
        let result = work(self);
        self.ascend();
        result
    }

    /// Leaves nothing but `tokens` to read, until [`Self::leave_list`] is given the result.
    pub fn enter_list(&mut self, tokens: &[Token]) -> usize {
        let pending = tokens.iter().rev().copied().collect();
        self.input.layers.push(Layer { lexer: None, pending, is_ending: false });
        self.spend(tokens.len(), tokens.first().map(|token| token.at).unwrap_or_default());
        self.input.layers.len() - 1
    }

    pub fn leave_list(&mut self, list: usize) {
        self.input.layers.truncate(list);
    }

    /// Runs `work` with nothing but `tokens` to read.
    pub fn within<T: Default>(&mut self, tokens: &[Token], work: impl FnOnce(&mut Self) -> T) -> T {
        let list = self.enter_list(tokens);
        let result = self.deeper(tokens.first().map(|token| token.at).unwrap_or_default(), work);
        self.leave_list(list);
        result
    }

    pub fn reading_for<T>(&mut self, purpose: Purpose, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.input.purpose;
        if outer != Purpose::Definition {
            self.input.purpose = purpose;
        }
        let result = work(self);
        self.input.purpose = outer;
        result
    }
}
