//! Meanings and registers, and the groups at whose end local changes are undone.
//!
//! Each entry remembers the depth of groups at which it was set. The first local change at a deeper
//! level saves the old entry. When the group ends it comes back, unless a global change came between.

use std::any::Any;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Category, Comment, Glue, Kind, Machine, Meaning, Name, Scanner, Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bank {
    Count,
    Dimen,
    Skip,
    Toks,
    Box,
    /// The tables that have a number for each character.
    Category,
    LowerCase,
    UpperCase,
    MathCode,
    OtherCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub Bank, pub i64);

/// TeX's own parameters have negative numbers, which no document can name.
pub const END_LINE_CHAR: Register = Register(Bank::Count, -1);
pub const ESCAPE_CHAR: Register = Register(Bank::Count, -2);
pub const NEW_LINE_CHAR: Register = Register(Bank::Count, -3);
pub const EVERY_EOF: Register = Register(Bank::Toks, -1);

/// What the host has built and put into a box register. The sizes are its estimates.
#[derive(Clone)]
pub struct SavedBox {
    pub is_vertical: bool,
    /// The width, height and depth.
    pub size: [i64; 3],
    pub content: Rc<dyn Any>,
}

#[derive(Clone, Default)]
pub enum Value {
    /// Zero, an empty list, a void box, or a character's usual code.
    #[default]
    Initial,
    Number(i64),
    Glue(Glue),
    Tokens(Rc<[Token]>),
    Box(SavedBox),
}

type Entry<T> = (T, usize);

enum Saved {
    Meaning(Name, Entry<Meaning>),
    Value(Register, Entry<Value>),
    AfterGroup(Token),
}

pub struct State {
    meanings: Vec<Entry<Meaning>>,
    values: FxHashMap<Register, Entry<Value>>,
    /// A copy of the category codes of ASCII, which the lexer reads for each character.
    categories: [Category; 128],
    groups: Vec<Vec<Saved>>,
    scanners: FxHashMap<Name, Scanner>,
    pub comment_hook: Option<fn(&str) -> Option<Comment>>,
    has_unicode_letters: bool,
    watched: FxHashSet<Name>,
    redefinitions: Vec<(Name, Meaning)>,
    /// The depth of groups at which every definition is global.
    global_depth: Option<usize>,
}

impl Default for State {
    fn default() -> State {
        State {
            meanings: Vec::new(),
            values: FxHashMap::default(),
            categories: std::array::from_fn(|code| usual_category(char::from(code as u8))),
            groups: Vec::new(),
            scanners: FxHashMap::default(),
            comment_hook: None,
            has_unicode_letters: false,
            watched: FxHashSet::default(),
            redefinitions: Vec::new(),
            global_depth: None,
        }
    }
}

/// The category that LaTeX gives to a character of ASCII.
pub fn usual_category(character: char) -> Category {
    match character {
        '\\' => Category::Escape,
        '{' => Category::Open,
        '}' => Category::Close,
        '$' => Category::MathShift,
        '&' => Category::Tab,
        '\r' => Category::LineEnd,
        '#' => Category::Parameter,
        '^' => Category::Superscript,
        '_' => Category::Subscript,
        ' ' | '\t' => Category::Space,
        '~' => Category::Active,
        '%' => Category::Comment,
        '\n' => Category::Other,
        _ if character.is_ascii_alphabetic() => Category::Letter,
        _ if character.is_ascii_control() => Category::Ignored,
        _ => Category::Other,
    }
}

impl State {
    pub fn meaning(&self, name: Name) -> &Meaning {
        self.meanings.get(name.index()).map_or(&Meaning::Undefined, |entry| &entry.0)
    }

    pub fn category(&self, character: char) -> Category {
        if let Some(category) = self.categories.get(character as usize) {
            return *category;
        }
        match self.values.get(&Register(Bank::Category, character as i64)) {
            Some((Value::Number(code), _)) => Category::from_code(*code),
            _ if self.has_unicode_letters && character.is_alphabetic() => Category::Letter,
            _ => Category::Other,
        }
    }

    pub fn character_in(&self, register: Register) -> Option<char> {
        match self.values.get(&register) {
            Some((Value::Number(code @ 0..=255), _)) => Some(char::from(*code as u8)),
            _ => None,
        }
    }

    pub fn line_end_character(&self) -> Option<char> {
        self.character_in(END_LINE_CHAR)
    }

    pub fn scanner(&self, name: Name) -> Option<Scanner> {
        self.scanners.get(&name).copied()
    }

    fn store(&mut self, register: Register, entry: Entry<Value>) -> Entry<Value> {
        if let Register(Bank::Category, code @ 0..128) = register {
            self.categories[code as usize] = match entry.0 {
                Value::Number(category) => Category::from_code(category),
                _ => usual_category(char::from(code as u8)),
            };
        }
        self.values.insert(register, entry).unwrap_or_default()
    }
}

impl Machine {
    pub fn meaning_of(&self, name: Name) -> &Meaning {
        self.state.meaning(name)
    }

    /// A character means itself.
    pub fn meaning(&self, token: &Token) -> Meaning {
        match token.kind {
            Kind::Command(name) => self.meaning_of(name).clone(),
            Kind::Char(character, category) => Meaning::Char(character, category),
            Kind::Argument(_) => Meaning::Char('#', Category::Parameter),
            Kind::Literal(text) => Meaning::Primitive(text, crate::Action::Relax),
        }
    }

    /// The name of the primitive that `token` is, or has been `\let` to.
    pub fn primitive(&self, token: &Token) -> Option<&'static str> {
        let Kind::Command(name) = token.kind else { return None };
        self.meaning_of(name).primitive()
    }

    pub fn define(&mut self, name: Name, meaning: Meaning, is_global: bool) {
        let state = &mut self.state;
        let is_global = is_global || state.global_depth == Some(state.groups.len());
        if state.meanings.len() <= name.index() {
            state.meanings.resize(name.index() + 1, Entry::default());
        }
        let level = if is_global { 0 } else { state.groups.len() };
        let old = std::mem::replace(&mut state.meanings[name.index()], (meaning, level));
        if state.watched.contains(&name) {
            state.redefinitions.push((name, old.0.clone()));
        }
        if let Some(group) = state.groups.last_mut().filter(|_| !is_global && old.1 != level) {
            group.push(Saved::Meaning(name, old));
        }
    }

    pub fn value(&self, register: Register) -> &Value {
        self.state.values.get(&register).map_or(&Value::Initial, |entry| &entry.0)
    }

    pub fn assign(&mut self, register: Register, value: Value, is_global: bool) {
        let level = if is_global { 0 } else { self.state.groups.len() };
        let old = self.state.store(register, (value, level));
        if let Some(group) = self.state.groups.last_mut().filter(|_| !is_global && old.1 != level) {
            group.push(Saved::Value(register, old));
        }
    }

    /// Changes a register in the group in which it was last set, as TeX does when it empties a box.
    pub fn replace(&mut self, register: Register, value: Value) -> Value {
        std::mem::replace(&mut self.state.values.entry(register).or_default().0, value)
    }

    pub fn category(&self, character: char) -> Category {
        self.state.category(character)
    }

    pub fn set_category(&mut self, character: char, category: Category) {
        let register = Register(Bank::Category, character as i64);
        self.assign(register, Value::Number(category as i64), false);
    }

    pub fn open_group(&mut self) {
        self.state.groups.push(Vec::new());
    }

    pub fn group_depth(&self) -> usize {
        self.state.groups.len()
    }

    pub(crate) fn after_group(&mut self, token: Token) {
        self.state.groups.last_mut().into_iter().for_each(|it| it.push(Saved::AfterGroup(token)));
    }

    /// Whether `\aftergroup` has kept a token for the end of the innermost group.
    pub fn has_after_group(&self) -> bool {
        self.state.groups.last().into_iter().flatten().any(|it| matches!(it, Saved::AfterGroup(_)))
    }

    /// Undoes the group's local changes, and makes its `\aftergroup` tokens the next to be read.
    pub fn close_group(&mut self) {
        let mut after = Tokens::new();
        let state = &mut self.state;
        for saved in state.groups.pop().unwrap_or_default().into_iter().rev() {
            match saved {
                Saved::Meaning(name, old) if state.meanings[name.index()].1 != 0 => {
                    state.meanings[name.index()] = old;
                }
                Saved::Value(register, old) if state.values[&register].1 != 0 => {
                    state.store(register, old);
                }
                Saved::AfterGroup(token) => after.push(token),
                _ => {}
            }
        }
        after.into_iter().for_each(|token| self.put_back(token));
    }

    /// Makes all definitions global that are made directly inside so many groups. Gives the earlier setting.
    pub fn define_globally_at(&mut self, depth: Option<usize>) -> Option<usize> {
        std::mem::replace(&mut self.state.global_depth, depth)
    }

    pub fn add_scanner(&mut self, name: &str, scanner: Scanner) {
        self.state.scanners.insert(Name::new(name), scanner);
    }

    /// `hook` sees the rest of a file from the start of each comment.
    pub fn hook_comments(&mut self, hook: fn(&str) -> Option<Comment>) {
        self.state.comment_hook = Some(hook);
    }

    /// As in XeTeX and LuaTeX, any letter may then be part of a command's name.
    pub fn allow_unicode_letters(&mut self) {
        self.state.has_unicode_letters = true;
    }

    /// From now on, [`Self::take_redefinitions`] reports each change of this command.
    pub fn watch(&mut self, name: Name) {
        self.state.watched.insert(name);
    }

    /// The watched commands that have changed, each with what it meant before.
    pub fn take_redefinitions(&mut self) -> Vec<(Name, Meaning)> {
        std::mem::take(&mut self.state.redefinitions)
    }
}
