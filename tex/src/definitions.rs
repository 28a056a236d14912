//! Carrying out assignments, and the primitives that give a command its meaning.

use crate::{
    Action, Bank, Category, Kind, Machine, Meaning, Name, Parameter, Primitives, Purpose, Reach,
    Register, Token,
};

#[derive(Clone, Copy, Default)]
pub struct Prefixes {
    is_global: bool,
    is_protected: bool,
}

pub const PRIMITIVES: Primitives = &[
    ("global long outer protected", Action::Prefix),
    ("def gdef edef xdef", Action::Assign(def)),
    ("let futurelet", Action::Assign(let_)),
    (
        "chardef mathchardef countdef dimendef skipdef muskipdef toksdef",
        Action::Assign(|machine, token| {
            let Some(name) = machine.defined_name() else { return };
            machine.define_as_asked(name, Meaning::Primitive(Name::new("relax"), Action::Relax));
            machine.optional_equals();
            let number = machine.integer().max(0);
            let meaning = match token.name().unwrap_or_default() {
                "chardef" => Meaning::CharCode(number),
                "mathchardef" => Meaning::MathCode(number),
                "countdef" => Meaning::Register(Register(Bank::Count, number)),
                "dimendef" => Meaning::Register(Register(Bank::Dimen, number)),
                "toksdef" => Meaning::Register(Register(Bank::Toks, number)),
                _ => Meaning::Register(Register(Bank::Skip, number)),
            };
            machine.define_as_asked(name, meaning);
        }),
    ),
    ("afterassignment", Action::Assign(|it, _| it.after_assignment = it.next_token())),
    (
        "aftergroup",
        Action::Assign(|it, _| it.next_token().into_iter().for_each(|next| it.after_group(next))),
    ),
    ("uppercase lowercase", Action::Assign(change_case)),
    (
        "ignorespaces",
        Action::Assign(|machine, _| {
            while let Some(token) = machine.next_expanded() {
                if !matches!(machine.meaning(&token), Meaning::Char(_, Category::Space)) {
                    return machine.put_back(token);
                }
            }
        }),
    ),
];

impl Machine {
    /// Carries out `token` if it is an assignment or `\relax`. False if it is the host's to obey.
    pub fn execute(&mut self, mut token: Token) -> bool {
        self.prefixes = Prefixes::default();
        loop {
            let Kind::Command(name) = token.kind else { return false };
            match *self.meaning_of(name) {
                Meaning::Primitive(prefix, Action::Prefix) => {
                    self.prefixes.is_global |= prefix.text() == "global";
                    self.prefixes.is_protected |= prefix.text() == "protected";
                    let Some(next) = self.next_significant() else { return true };
                    token = next;
                    if !self.is_assignment(&next) {
                        self.defer_to_host(next);
                        return true;
                    }
                    continue;
                }
                Meaning::Primitive(name, Action::Assign(run)) => {
                    run(self, Token::new(Kind::Command(name), token.at));
                    if name.text() == "afterassignment" {
                        return true;
                    }
                }
                Meaning::Primitive(_, Action::Quantity(value)) => self.drop_assignment(value),
                Meaning::Register(_) | Meaning::Primitive(_, Action::Numbered(_)) => {
                    self.register(token).into_iter().for_each(|it| self.assign_register(it));
                }
                // What is expandable comes here only after `\noexpand`.
                Meaning::Primitive(_, action) => return !matches!(action, Action::Host(_)),
                _ => return false,
            }
            self.end_assignment();
            return true;
        }
    }

    fn is_assignment(&self, token: &Token) -> bool {
        match self.meaning(token) {
            Meaning::Primitive(_, action) => !matches!(action, Action::Host(_)),
            meaning => matches!(meaning, Meaning::Register(_)),
        }
    }

    /// Leaves a command that follows a prefix to the host, which asks [`Self::take_global`].
    fn defer_to_host(&mut self, token: Token) {
        self.is_host_global = self.prefixes.is_global && self.primitive(&token).is_some();
        self.put_back(token);
    }

    /// Whether `\global` stood before the host's command that is being obeyed.
    pub fn take_global(&mut self) -> bool {
        std::mem::take(&mut self.is_host_global)
    }

    /// Makes the token that `\afterassignment` has saved the next to be read.
    pub fn end_assignment(&mut self) {
        self.after_assignment.take().into_iter().for_each(|token| self.put_back(token));
    }

    pub(crate) fn is_global(&self) -> bool {
        self.prefixes.is_global
    }

    pub(crate) fn define_as_asked(&mut self, name: Name, meaning: Meaning) {
        self.define(name, meaning, self.prefixes.is_global);
    }

    pub(crate) fn defined_name(&mut self) -> Option<Name> {
        let is_command = |token: &Token| matches!(token.kind, Kind::Command(_));
        match self.reading_for(Purpose::Definition, |it| it.take_if(is_command))?.kind {
            Kind::Command(name) => Some(name),
            _ => None,
        }
    }
}

fn def(machine: &mut Machine, token: Token) {
    let command = token.name().unwrap_or_default();
    let Prefixes { is_global, is_protected } = machine.prefixes;
    let name = machine.defined_name();
    let (parameters, body) = machine.reading_for(Purpose::Definition, |machine| {
        let ends = |tokens: &[Token]| tokens.last().filter(|last| last.is_open()).map(|_| 1);
        let pattern = machine.collect("{", token.at, ends);
        let body = match command {
            "edef" | "xdef" => machine.expand_list(Some(token), true),
            _ => machine.rest_of_group(token.at),
        };
        (parameters_in(&pattern), body)
    });
    let Some(name) = name else { return };
    let reach = if is_protected { Reach::Protected } else { Reach::Everywhere };
    let meaning = machine.new_macro(name, parameters, &body, reach);
    machine.define(name, meaning, is_global || matches!(command, "gdef" | "xdef"));
}

/// The parameters for what stands between a macro's name and its body.
pub fn parameters_in(pattern: &[Token]) -> Vec<Parameter> {
    let kinds = |tokens: &[Token]| tokens.iter().map(|token| token.kind).collect();
    let mut pieces = pattern.split(|token| token.category() == Some(Category::Parameter));
    let prefix = pieces.next().filter(|piece| !piece.is_empty());
    let mut parameters = Vec::from_iter(prefix.map(|prefix| Parameter::Prefix(kinds(prefix))));
    for piece in pieces {
        match piece {
            // `#{` ends the last argument at a brace.
            [] if parameters.pop_if(|last| *last == Parameter::Required).is_some() => {
                parameters.push(Parameter::UntilBrace);
            }
            [] => {}
            [_] => parameters.push(Parameter::Required),
            [_, end @ ..] => parameters.push(Parameter::Until(kinds(end))),
        }
    }
    parameters
}

fn let_(machine: &mut Machine, token: Token) {
    let name = machine.defined_name();
    let value = if token.name() == Some("futurelet") {
        let (first, second) = (machine.next_token(), machine.peek());
        first.into_iter().for_each(|first| machine.put_back(first));
        second
    } else {
        machine.reading_for(Purpose::Definition, |machine| {
            let first = machine.take_if(|next| !next.is_space())?;
            let next = if first.is('=') { machine.next_token()? } else { return Some(first) };
            if next.is_space() { machine.next_token() } else { Some(next) }
        })
    };
    let Some((name, value)) = name.zip(value) else { return };
    let meaning = match (machine.meaning(&value), value.kind) {
        (Meaning::Undefined, Kind::Command(other)) if !other.text().contains("ndefined") => {
            Meaning::Alias(other)
        }
        (meaning, _) => meaning,
    };
    machine.define_as_asked(name, meaning);
}

fn change_case(machine: &mut Machine, token: Token) {
    let bank = if token.name() == Some("uppercase") { Bank::UpperCase } else { Bank::LowerCase };
    let mut tokens = machine.balanced_text();
    let changed = |character: char| {
        let code = machine.read(Register(bank, character as i64)).number();
        u32::try_from(code)
            .ok()
            .filter(|code| *code != 0)
            .and_then(char::from_u32)
            .unwrap_or(character)
    };
    for token in &mut tokens {
        token.kind = match token.kind {
            Kind::Char(character, category) => Kind::Char(changed(character), category),
            Kind::Command(name) if name.is_active() => {
                Kind::Command(name.text().chars().next().map(changed).map_or(name, Name::active))
            }
            other => other,
        };
    }
    machine.push(&tokens);
}
