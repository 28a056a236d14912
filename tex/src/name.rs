//! The names of commands. Each is stored once for the whole process, so that a token is cheap to copy
//! and a meaning is found by a number.

use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

#[derive(Debug)]
struct Entry {
    text: &'static str,
    is_active: bool,
    index: usize,
}

/// A control sequence without its backslash, or an active character.
#[derive(Clone, Copy, Debug)]
pub struct Name(&'static Entry);

/// Control sequences first, then active characters.
type Tables = [FxHashMap<&'static str, Name>; 2];

static NAMES: LazyLock<Mutex<Tables>> = LazyLock::new(Mutex::default);

impl Name {
    pub fn new(text: &str) -> Name {
        Name::stored(text, false)
    }

    pub fn active(character: char) -> Name {
        Name::stored(character.encode_utf8(&mut [0; 4]), true)
    }

    fn stored(text: &str, is_active: bool) -> Name {
        let mut tables = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(name) = tables[usize::from(is_active)].get(text) {
            return *name;
        }
        let (text, index) = (&*String::from(text).leak(), tables[0].len() + tables[1].len());
        let name = Name(Box::leak(Box::new(Entry { text, is_active, index })));
        tables[usize::from(is_active)].insert(text, name);
        name
    }

    pub fn text(self) -> &'static str {
        self.0.text
    }

    pub fn is_active(self) -> bool {
        self.0.is_active
    }

    pub(crate) fn index(self) -> usize {
        self.0.index
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.index.hash(state);
    }
}
