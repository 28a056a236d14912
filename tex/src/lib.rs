//! The half of TeX that runs programs: it reads files into tokens, expands macros, decides conditions
//! and keeps registers. It knows nothing of documents. For castex's own crates: not a stable API.
//!
//! A host takes tokens from [`Machine::next_expanded`] and offers each to [`Machine::execute`], which
//! carries out assignments. All else is the host's: characters, braces, and the primitives that it
//! has added as [`Action::Host`].
//!
//! Unlike TeX, the machine never stops at a mistake. It notes a [`Fault`] or an unknown name, and
//! goes on as well as it can.
#![doc(hidden)]

mod arguments;
mod conditions;
mod definitions;
mod expansion;
mod expressions;
mod input;
mod lexer;
mod macros;
mod meaning;
mod name;
mod numbers;
mod registers;
mod state;
mod streams;
pub mod token;

pub use definitions::parameters_in;
pub use input::Bookmark;
pub use lexer::{Comment, Lexer, Purpose, Scan, Scanner};
pub use macros::{Macro, NO_VALUE, Parameter, Processor, Reach};
pub use meaning::{Action, Meaning, Primitives};
pub use name::Name;
pub use numbers::{Glue, POINT, Quantity, roman};
pub use state::{Bank, END_LINE_CHAR, Register, SavedBox, Value, usual_category};
pub use token::{Category, Kind, Position, Token, Tokens};

/// What the host is building, for `\ifmmode` and its like.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Vertical,
    Horizontal,
    Math,
}

/// Something that TeX would have stopped at.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// An argument whose end is missing. This is how that end is spelt.
    OpenArgument(String),
    OpenCondition,
    OpenEnvironment,
}

#[derive(Default)]
pub struct Machine {
    input: input::Input,
    state: state::State,
    conditions: Vec<conditions::Branch>,
    streams: streams::Streams,
    prefixes: definitions::Prefixes,
    after_assignment: Option<Token>,
    is_host_global: bool,
    pub mode: Mode,
    /// Whether the host is building a box or an inline formula, for `\ifinner`.
    pub is_inner: bool,
    /// Each new macro is marked with this number, so that the host can tell who defined it.
    pub stamp: u8,
    pub faults: Vec<(Fault, Position)>,
    /// The undefined commands that stood where a number or a condition was needed.
    pub unknown: Vec<Token>,
}

impl Machine {
    pub fn new() -> Machine {
        let mut machine = Machine::default();
        let tables = [
            conditions::PRIMITIVES,
            definitions::PRIMITIVES,
            expansion::PRIMITIVES,
            expressions::PRIMITIVES,
            registers::PRIMITIVES,
            streams::PRIMITIVES,
        ];
        tables.into_iter().for_each(|table| machine.add_primitives(table));
        machine.add_parameters();
        machine
    }

    pub fn add_primitives(&mut self, table: Primitives) {
        for (names, action) in table {
            names.split_whitespace().for_each(|name| self.add_primitive(name, *action));
        }
    }

    pub fn add_primitive(&mut self, name: &str, action: Action) {
        let name = Name::new(name);
        self.define(name, Meaning::Primitive(name, action), true);
    }
}

#[cfg(test)]
mod tests;
