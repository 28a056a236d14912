//! Calling macros, and TeX's commands that steer expansion.

use super::input::same_kind;
use super::{Action, Commands, Reader};
use crate::token::{Kind, Token, Tokens, characters, spelling, split, trimmed, unbraced};

pub struct Macro {
    pub parameters: Vec<Parameter>,
    pub body: Tokens,
    /// Whether this is a text command of the prelude, which formulas and `\edef` leave alone.
    pub typesets: bool,
    /// Whether it was defined after the preamble.
    pub is_late: bool,
}

#[derive(Clone)]
pub enum Parameter {
    Required,
    /// Text that must follow the name, and is no argument.
    Prefix(Vec<Kind>),
    Until(Vec<Kind>),
    /// The opening and closing characters, and the default.
    Optional(char, char, Option<Tokens>),
    OptionalGroup,
    Flag(char),
    /// The content of the environment.
    Body,
}

pub const COMMANDS: Commands = &[
    ("expandafter", Action::Expand(expand_after)),
    (
        "csname",
        Action::Expand(|reader, token| {
            let name = reader.command_name();
            reader.push(vec![Token::command(&name, token.at)]);
        }),
    ),
    (
        "string",
        Action::Expand(|reader, token| {
            let text = reader.next().map(|next| next.spelling()).unwrap_or_default();
            reader.push(characters(text.trim_end(), token.at));
        }),
    ),
    (
        "detokenize",
        Action::Expand(|reader, token| {
            let text = spelling(&reader.argument());
            reader.push(characters(&text, token.at));
        }),
    ),
    (
        "unexpanded",
        Action::Assign(|reader, _| {
            let tokens = reader.argument();
            reader.push(tokens);
        }),
    ),
    ("uppercase MakeUppercase", Action::Expand(|reader, _| change_case(reader, true))),
    ("lowercase MakeLowercase", Action::Expand(|reader, _| change_case(reader, false))),
    ("@ifnextchar kernel@ifnextchar", Action::Assign(if_next)),
    ("cx@each", Action::Expand(each)),
    ("foreach", Action::Typeset(for_each)),
    ("relax protect long outer protected endcsname immediate", Action::Assign(|_, _| {})),
];

impl Reader<'_> {
    pub(super) fn call(&mut self, definition: &Macro, token: &Token) {
        let mut arguments = Vec::new();
        for parameter in &definition.parameters {
            arguments.extend(self.parameter(parameter, token));
        }
        self.push(substitute(&definition.body, &arguments, token));
    }

    fn parameter(&mut self, parameter: &Parameter, token: &Token) -> Option<Tokens> {
        let word = |name| vec![Token::command(name, token.at)];
        Some(match parameter {
            Parameter::Required => self.argument(),
            Parameter::Prefix(kinds) => {
                for kind in kinds {
                    self.take_if(|next| same_kind(&next.kind, kind));
                }
                return None;
            }
            Parameter::Until(end) => unbraced(&self.until(end, token.at)).to_vec(),
            Parameter::Optional(open, close, default) => {
                match (self.between(*open, *close), default) {
                    (Some(given), _) => given,
                    (None, Some(default)) => substitute(default, &[], token),
                    (None, None) => word("NoValue"),
                }
            }
            Parameter::OptionalGroup => match self.take_if(|next| next.kind == Kind::Open) {
                Some(open) => self.until(&[Kind::Close], open.at),
                None => word("NoValue"),
            },
            Parameter::Flag(c) => word(if self.eat(*c) { "BooleanTrue" } else { "BooleanFalse" }),
            Parameter::Body => self.environment_body(token.at),
        })
    }

    /// Reads up to `\endcsname`.
    pub(super) fn command_name(&mut self) -> String {
        let mut name = String::new();
        while let Some(token) = self.next_expanded().filter(|it| it.name() != Some("endcsname")) {
            name += &token.spelling();
        }
        name
    }
}

fn substitute(body: &[Token], arguments: &[Tokens], call: &Token) -> Tokens {
    let mut result = Vec::with_capacity(body.len());
    let mut tokens = body.iter().peekable();
    while let Some(token) = tokens.next() {
        let is_parameter =
            |next: &&Token| token.is('#') && matches!(next.kind, Kind::Char('#' | '1'..='9'));
        match tokens.next_if(is_parameter).map(|next| &next.kind) {
            Some(Kind::Char(digit @ '1'..='9')) => {
                let argument = arguments.get(*digit as usize - '1' as usize);
                result.extend(argument.into_iter().flatten().cloned());
            }
            _ => result.push(Token { kind: token.kind.clone(), at: call.at }),
        }
    }
    result
}

fn expand_after(reader: &mut Reader, _: &Token) {
    let first = reader.next();
    if let Some(second) = reader.next().filter(|second| !reader.expand(second)) {
        reader.put_back(second);
    }
    reader.push(first.into_iter().collect());
}

fn change_case(reader: &mut Reader, upper: bool) {
    let argument = reader.argument();
    let mut tokens = reader.expanded(&argument);
    let mut in_formula = false;
    let mut is_key = false;
    for token in &mut tokens {
        in_formula ^= token.is('$');
        is_key = matches!(token.name(), Some("ref" | "label" | "cite" | "color" | "textcolor"))
            || (is_key && token.kind != Kind::Close);
        if let (Kind::Char(c), false) = (&mut token.kind, in_formula || is_key) {
            *c =
                if upper { c.to_uppercase().next() } else { c.to_lowercase().next() }.unwrap_or(*c);
        }
    }
    reader.push(tokens);
}

fn if_next(reader: &mut Reader, _: &Token) {
    let wanted = reader.argument().pop().map(|token| match reader.meaning(&token) {
        Some(super::Meaning { action: Action::Token(kind), .. }) => kind.clone(),
        _ => token.kind,
    });
    let (yes, no) = (reader.argument(), reader.argument());
    let found = reader.take_if(|next| Some(&next.kind) == wanted.as_ref());
    reader.push(if found.is_some() { yes.into_iter().chain(found).collect() } else { no });
}

/// `\cx@each\command{a,b}` gives `\command{a}\command{b}`.
fn each(reader: &mut Reader, token: &Token) {
    let (command, list) = (reader.argument(), reader.argument());
    let items = split(&list, ',').into_iter().map(trimmed).filter(|item| !item.is_empty());
    let calls = items.flat_map(|item| [command.clone(), crate::token::braced(item, token.at)]);
    reader.push(calls.flatten().collect());
}

/// `\foreach \a/\b in {1/x, 2/y} {…}`, with whole-number ranges such as `1,3,...,9`.
fn for_each(reader: &mut Reader, token: &Token) {
    let mut variables = Vec::new();
    while let Some(variable) = reader.take_if(|next| next.name().is_some() || next.is('/')) {
        variables.extend(variable.name().map(String::from));
    }
    reader.option();
    _ = reader.eat('i') && reader.eat('n');
    let (list, body) = (reader.argument(), reader.argument());
    let list = reader.expanded(&list);
    let mut items: Vec<Tokens> = Vec::new();
    let number = |item: &[Token]| spelling(item).trim().parse::<i32>().ok().map(i64::from);
    let entries = split(&list, ',');
    for (index, entry) in entries.iter().enumerate() {
        let earlier = |back| index.checked_sub(back).and_then(|index| number(entries[index]));
        let last = entries.get(index + 1).and_then(|entry| number(entry));
        let Some((from, to)) = earlier(1).zip(last).filter(|_| spelling(entry).trim() == "...")
        else {
            items.push(trimmed(entry).to_vec());
            continue;
        };
        let step = earlier(2).map_or((to - from).signum(), |before| from - before);
        let between = (1..10_000).map(|n| from + n * step).take_while(|n| (to - n) * step > 0);
        items.extend(between.map(|n| characters(&n.to_string(), token.at)));
    }
    let mut tokens = Vec::new();
    for item in items {
        let values = if variables.len() > 1 { split(&item, '/') } else { vec![&item[..]] };
        let mut round = Vec::new();
        for (variable, value) in variables.iter().zip(values) {
            round.extend([Token::command("def", token.at), Token::command(variable, token.at)]);
            round.extend(crate::token::braced(unbraced(value), token.at));
        }
        round.extend(body.iter().cloned());
        tokens.extend(crate::token::braced(&round, token.at));
    }
    reader.push(tokens);
}
