//! `\if…\else…\fi`.
//!
//! Each open condition has an entry on a stack. A test may expand other conditions, which can stay
//! open after it, so a condition remembers its own place on that stack.

use std::cmp::Ordering;

use crate::{
    Action, Bank, Category, Fault, Kind, Machine, Meaning, Mode, Primitives, Purpose, Register,
    Token, Value,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    /// The test is still being read.
    Undecided,
    Taken,
}

/// More open conditions than this come only from a macro that runs away.
const MAX_OPEN: usize = 100_000;

pub const PRIMITIVES: Primitives = &[
    ("iftrue", Action::Condition(|_, _| true)),
    ("iffalse ifincsname", Action::Condition(|_, _| false)),
    ("ifmmode", Action::Condition(|machine, _| machine.mode == Mode::Math)),
    ("ifhmode", Action::Condition(|machine, _| machine.mode == Mode::Horizontal)),
    ("ifvmode", Action::Condition(|machine, _| machine.mode == Mode::Vertical)),
    ("ifinner", Action::Condition(|machine, _| machine.is_inner)),
    ("ifodd", Action::Condition(|machine, _| machine.integer() % 2 != 0)),
    ("ifnum", Action::Condition(|machine, _| machine.compare(Machine::integer))),
    ("ifdim", Action::Condition(|machine, _| machine.compare(Machine::dimension))),
    ("if", Action::Condition(|it, _| it.character().map(|c| c.0) == it.character().map(|c| c.0))),
    (
        "ifcat",
        Action::Condition(|it, _| it.character().map(|c| c.1) == it.character().map(|c| c.1)),
    ),
    ("ifx", Action::Condition(|machine, _| machine.operand().is_same(&machine.operand()))),
    ("ifdefined", Action::Condition(|machine, _| !machine.operand().is_undefined())),
    (
        "ifcsname",
        Action::Condition(|machine, token| {
            let name = machine.command_name(token);
            !machine.meaning_of(name).is_undefined()
        }),
    ),
    (
        "ifvoid ifhbox ifvbox",
        Action::Condition(|machine, token| {
            let register = Register(Bank::Box, machine.integer());
            token.name()
                == Some(match machine.value(register) {
                    Value::Box(saved) if saved.is_vertical => "ifvbox",
                    Value::Box(_) => "ifhbox",
                    _ => "ifvoid",
                })
        }),
    ),
    ("iffontchar", Action::Condition(|it, _| it.next_expanded().is_some() && it.integer() >= 0)),
    // `decide` reads its number itself.
    ("ifcase", Action::Condition(|_, _| true)),
    ("else or fi", Action::EndBranch),
    (
        "unless",
        Action::Expand(|machine, _| {
            let Some(token) = machine.next_token() else { return };
            match machine.meaning(&token) {
                Meaning::Primitive(name, Action::Condition(test)) => {
                    machine.decide(Token::new(Kind::Command(name), token.at), test, false);
                }
                _ => {
                    machine.unknown.push(token);
                    machine.decide(token, |_, _| true, true);
                }
            }
        }),
    ),
];

impl Machine {
    /// Takes the first branch if `test` gives `wanted`.
    pub(crate) fn decide(
        &mut self,
        token: Token,
        test: fn(&mut Self, Token) -> bool,
        wanted: bool,
    ) {
        let own = self.conditions.len();
        self.conditions.push(Branch::Undecided);
        self.spend(1, token.at);
        if own > MAX_OPEN {
            return self.halt(token.at);
        }
        let is_case = token.name() == Some("ifcase");
        let mut to_skip = self.deeper(token.at, |machine| match is_case {
            true => machine.integer(),
            false => i64::from(test(machine, token) != wanted),
        });
        while to_skip != 0 {
            let end = self.skip_branch(token);
            if self.conditions.len() > own + 1 {
                self.conditions.truncate(self.conditions.len() - usize::from(end == "fi"));
            } else if end == "fi" {
                return self.conditions.truncate(own);
            } else if end == "else" {
                break;
            } else if is_case {
                to_skip -= 1;
            }
        }
        self.conditions.get_mut(own).into_iter().for_each(|branch| *branch = Branch::Taken);
    }

    pub(crate) fn end_branch(&mut self, token: Token) {
        match self.conditions.last() {
            // A number in the test ends here.
            Some(Branch::Undecided) => self.push(&[Token::command("relax", token.at), token]),
            Some(Branch::Taken) => {
                while token.name() != Some("fi") && self.skip_branch(token) != "fi" {}
                self.conditions.pop();
            }
            None => {}
        }
    }

    /// Skips to the next `\else`, `\or` or `\fi` of this condition, and says which.
    fn skip_branch(&mut self, start: Token) -> &'static str {
        let (mut depth, mut is_operand) = (0, false);
        while let Some(token) = self.reading_for(Purpose::Argument, Self::next_token) {
            let Kind::Command(name) = token.kind else { continue };
            match *self.meaning_of(name) {
                Meaning::Primitive(end, Action::EndBranch) if depth == 0 => return end.text(),
                Meaning::Primitive(end, Action::EndBranch) if end.text() == "fi" => depth -= 1,
                Meaning::Primitive(_, Action::Condition(_)) if !is_operand => depth += 1,
                Meaning::Undefined if !is_operand => {
                    let is_condition = self.looks_like_condition(token);
                    self.unknown.extend(is_condition.then_some(token));
                    depth += i32::from(is_condition);
                }
                _ => {}
            }
            is_operand = name.text() == "newif";
        }
        self.fault(Fault::OpenCondition, start.at);
        "fi"
    }

    /// Whether an undefined command seems to be a switch of some package.
    fn looks_like_condition(&mut self, token: Token) -> bool {
        token.name().is_some_and(|name| name.starts_with("if") && name.len() > 3)
            && self.peek().is_none_or(|next| !next.is_open())
    }

    /// Takes an undefined switch to be false, and notes it.
    pub(crate) fn unknown_condition(&mut self, token: Token) -> bool {
        let is_condition = self.looks_like_condition(token);
        if is_condition {
            self.unknown.push(token);
            self.decide(token, |_, _| false, true);
        }
        is_condition
    }

    /// Reads `a < b`, `a = b` or `a > b`.
    pub fn compare(&mut self, value: fn(&mut Self) -> i64) -> bool {
        let left = value(self);
        let relation = std::iter::from_fn(|| self.next_expanded()).find(|token| !token.is_space());
        let wanted = match relation.and_then(|token| token.plain()) {
            Some('<') => Ordering::Less,
            Some('>') => Ordering::Greater,
            Some('=') => Ordering::Equal,
            _ => {
                relation.into_iter().for_each(|token| self.put_back(token));
                Ordering::Equal
            }
        };
        left.cmp(&value(self)) == wanted
    }

    /// What `\if` and `\ifcat` see in the next token. All commands are alike to them.
    fn character(&mut self) -> Option<(char, Category)> {
        let token = self.next_expanded_marked()?;
        match (token.kind, self.meaning(&token)) {
            (Kind::Command(name), _) if name.is_active() && token.is_held => {
                Some((name.text().chars().next()?, Category::Active))
            }
            (_, Meaning::Char(character, category)) => Some((character, category)),
            _ => None,
        }
    }

    fn operand(&mut self) -> Meaning {
        let Some(token) = self.reading_for(Purpose::Definition, Self::next_marked) else {
            return Meaning::Undefined;
        };
        match self.meaning(&token) {
            Meaning::Macro(_) | Meaning::Undefined if token.is_held => {
                Meaning::Primitive(crate::Name::new("noexpand"), Action::Relax)
            }
            meaning => meaning,
        }
    }

    /// Keeps the first or the second of the next two arguments.
    pub fn choose(&mut self, first: bool) {
        let (yes, no) = (self.argument(), self.argument());
        self.push(if first { &yes } else { &no });
    }
}
