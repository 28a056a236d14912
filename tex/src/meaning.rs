//! What a command stands for.

use std::rc::Rc;

use crate::{Bank, Category, Machine, Macro, Name, Quantity, Register, Token};

/// What a primitive does.
#[derive(Clone, Copy)]
pub enum Action {
    /// Gives more tokens, like a macro.
    Expand(fn(&mut Machine, Token)),
    Condition(fn(&mut Machine, Token) -> bool),
    /// `\else`, `\or` and `\fi`.
    EndBranch,
    /// Changes the machine's state.
    Assign(fn(&mut Machine, Token)),
    /// `\global` and its like.
    Prefix,
    /// A register that is named by the number after it, as in `\count3`.
    Numbered(Bank),
    /// A value that can only be read. An assignment to it is read and dropped.
    Quantity(fn(&mut Machine) -> Quantity),
    Relax,
    /// The host's own, with a number by which it knows it.
    Host(usize),
}

/// Each row has names, apart by blanks, and what they do.
pub type Primitives = &'static [(&'static str, Action)];

#[derive(Clone, Default)]
pub enum Meaning {
    #[default]
    Undefined,
    /// Undefined too, but made by `\let` from this name, which the host may know.
    Alias(Name),
    Macro(Rc<Macro>),
    /// With the name under which it was first defined.
    Primitive(Name, Action),
    /// The result of `\let` with a character.
    Char(char, Category),
    /// The result of `\chardef`.
    CharCode(i64),
    /// The result of `\mathchardef`.
    MathCode(i64),
    Register(Register),
}

impl Meaning {
    pub fn is_undefined(&self) -> bool {
        matches!(self, Meaning::Undefined | Meaning::Alias(_))
    }

    /// Whether LaTeX takes the command to be free, as it does one that `\csname` has made.
    pub fn is_free(&self) -> bool {
        self.is_undefined() || self.primitive() == Some("relax")
    }

    pub fn primitive(&self) -> Option<&'static str> {
        match self {
            Meaning::Primitive(name, _) => Some(name.text()),
            _ => None,
        }
    }

    /// As `\ifx` compares.
    pub fn is_same(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Macro(one), Meaning::Macro(other)) => one.is_same(other),
            (Meaning::Primitive(one, _), Meaning::Primitive(other, _)) => one == other,
            (Meaning::Char(a, one), Meaning::Char(b, other)) => (a, one) == (b, other),
            (Meaning::CharCode(one), Meaning::CharCode(other))
            | (Meaning::MathCode(one), Meaning::MathCode(other)) => one == other,
            (Meaning::Register(one), Meaning::Register(other)) => one == other,
            _ => self.is_undefined() && other.is_undefined(),
        }
    }
}
