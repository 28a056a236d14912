//! `\if…\else…\fi`, and the tests that take their two branches as arguments.

use super::input::same_kind;
use super::{Action, Commands, Meaning, Reader, Stage};
use crate::lexer::Purpose;
use crate::token::{Kind, Token, trimmed};

pub const COMMANDS: Commands = &[
    ("iftrue", Action::Condition(|_, _| true)),
    ("iffalse ifinner ifvoid ifeof ifhbox ifvbox", Action::Condition(|_, _| false)),
    ("ifhevea", Action::Condition(|reader, _| reader.rules.hevea)),
    ("ifmmode", Action::Condition(|reader, _| reader.in_formula)),
    ("ifhmode", Action::Condition(|reader, _| !reader.in_formula && reader.in_paragraph())),
    ("ifvmode", Action::Condition(|reader, _| !reader.in_formula && !reader.in_paragraph())),
    ("ifodd", Action::Condition(|reader, _| reader.integer() % 2 != 0)),
    ("ifnum", Action::Condition(|reader, _| compare(reader, |it| it.integer() as f64))),
    ("ifdim", Action::Condition(|reader, _| compare(reader, |it| it.dimension()))),
    (
        "if",
        Action::Condition(|reader, _| {
            let mut character =
                || reader.next_expanded().filter(|it| it.name().is_none()).map(|it| it.spelling());
            character() == character()
        }),
    ),
    (
        "ifcat",
        Action::Condition(|reader, _| {
            let mut class =
                || reader.next_expanded().map(|it| it.spelling().chars().all(char::is_alphabetic));
            class() == class()
        }),
    ),
    ("ifx", Action::Condition(same_meaning)),
    (
        "ifdefined",
        Action::Condition(|reader, _| {
            reader.name_argument().is_some_and(|name| reader.is_defined(&name))
        }),
    ),
    (
        "ifcsname",
        Action::Condition(|reader, _| {
            let name = reader.command_name();
            reader.is_defined(&name)
        }),
    ),
    // Reaches its own branch, and then holds.
    (
        "ifcase",
        Action::Condition(|reader, token| {
            let case = reader.integer();
            let mut passed = 0;
            while passed != case && reader.skip_branch(&["or", "else", "fi"], token) == "or" {
                passed += 1;
            }
            true
        }),
    ),
    ("else or", Action::Expand(|reader, token| _ = reader.skip_branch(&["fi"], token))),
    ("fi", Action::Expand(|_, _| {})),
    (
        "unless",
        Action::Expand(|reader, _| {
            let Some(token) = reader.next() else { return };
            if let Some(Action::Condition(test)) =
                reader.meaning(&token).map(|it| it.action.clone())
            {
                let holds = test(reader, &token);
                reader.branch(!holds, &token);
            }
        }),
    ),
    ("newif", Action::Assign(new_if)),
    (
        "ifthenelse",
        Action::Expand(|reader, _| {
            let test = reader.argument();
            let holds = reader.within(&test, proposition);
            reader.choose(holds);
        }),
    ),
    ("IfNoValueTF", Action::Expand(|reader, _| choose_by_word(reader, "NoValue"))),
    ("IfBooleanTF", Action::Expand(|reader, _| choose_by_word(reader, "BooleanTrue"))),
    (
        "ifblank IfBlankTF ifstrempty",
        Action::Expand(|reader, _| {
            let is_blank = trimmed(&reader.argument()).is_empty();
            reader.choose(is_blank);
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn branch(&mut self, holds: bool, token: &Token) {
        if !holds {
            self.skip_branch(&["else", "fi"], token);
        }
    }

    /// Keeps the first or the second of the next two arguments.
    pub(super) fn choose(&mut self, first: bool) {
        let (yes, no) = (self.argument(), self.argument());
        self.push(if first { yes } else { no });
    }

    /// Skips to one of `ends`, and says which.
    fn skip_branch(&mut self, ends: &[&'static str], start: &Token) -> &'static str {
        let mut depth = 0;
        let mut is_operand = false;
        while let Some(token) = self.reading_for(Purpose::Argument, Self::next) {
            let meaning = self.meaning(&token).cloned();
            let name = meaning.as_ref().map_or("", |meaning| &meaning.name);
            if let Some(end) = ends.iter().find(|end| depth == 0 && **end == name) {
                return end;
            }
            match &meaning {
                Some(Meaning { action: Action::Condition(_), .. }) if !is_operand => depth += 1,
                None if !is_operand && self.looks_like_condition(&token) => depth += 1,
                _ if name == "fi" => depth -= 1,
                _ => {}
            }
            is_operand = name == "newif";
        }
        self.structure_error("this condition never ends".into(), "add \\fi", start.at);
        "fi"
    }

    /// Whether an undefined command seems to be a switch of some package.
    fn looks_like_condition(&mut self, token: &Token) -> bool {
        token.name().is_some_and(|name| name.starts_with("if") && name.len() > 3)
            && self.peek().is_none_or(|next| next.kind != Kind::Open)
    }

    pub(super) fn unknown_condition(&mut self, token: &Token) -> bool {
        if !self.looks_like_condition(token) {
            return false;
        }
        if self.stage == Stage::Body {
            let message = format!("unknown condition {}", token.spelling().trim_end());
            self.warn_once(message, "it is taken to be false", token.at);
        }
        self.branch(false, token);
        true
    }
}

fn choose_by_word(reader: &mut Reader, word: &str) {
    let is_word = matches!(&reader.argument()[..], [only] if only.name() == Some(word));
    reader.choose(is_word);
}

fn compare(reader: &mut Reader, value: fn(&mut Reader) -> f64) -> bool {
    let left = value(reader);
    let relation = std::iter::from_fn(|| reader.next_expanded()).find(|token| !token.is_space());
    let right = value(reader);
    match relation.map(|token| token.kind) {
        Some(Kind::Char('<')) => left < right,
        Some(Kind::Char('>')) => left > right,
        _ => left == right,
    }
}

fn same_meaning(reader: &mut Reader, _: &Token) -> bool {
    let operands = reader.reading_for(Purpose::Definition, |it| it.next().zip(it.next()));
    let Some((one, other)) = operands else { return false };
    // `\csname` makes an undefined command equal to `\relax`.
    let action = |token: &Token| match (&token.kind, reader.meaning(token)) {
        (Kind::Command(name), _) if !reader.is_defined(name) => (None, Action::Foreign),
        (Kind::Command(name), None) => (Some(name.clone()), Action::Foreign),
        (_, Some(meaning)) => (Some(meaning.name.clone()), meaning.action.clone()),
        (kind, None) => (None, Action::Token(kind.clone())),
    };
    match (action(&one), action(&other)) {
        ((_, Action::Macro(one)), (_, Action::Macro(other))) => {
            one.parameters.len() == other.parameters.len()
                && one.body.len() == other.body.len()
                && one.body.iter().zip(&other.body).all(|(a, b)| same_kind(&a.kind, &b.kind))
        }
        ((_, Action::Token(one)), (_, Action::Token(other))) => same_kind(&one, &other),
        ((_, Action::Token(_)), _) | (_, (_, Action::Token(_))) => false,
        ((one, _), (other, _)) => one == other,
    }
}

fn new_if(reader: &mut Reader, token: &Token) {
    let Some(name) = reader.name_argument() else { return };
    // Documents declare these themselves when they cannot count on a package to do it.
    if ["ifhevea", "ifpdf"].contains(&&*name) && reader.stage != Stage::Prelude {
        return;
    }
    reader.set_action(&name, Action::Condition(|_, _| false));
    for value in ["true", "false"] {
        let setter = ["let", &name, &format!("if{value}")].map(|it| Token::command(it, token.at));
        reader.set_macro(&format!("{}{value}", name.get(2..).unwrap_or_default()), setter.into());
    }
}

/// The test of an `\ifthenelse`. As in that package, `\and` and `\or` go from left to right.
fn proposition(reader: &mut Reader) -> bool {
    let mut holds = atom(reader);
    loop {
        let word = reader.take_if(|token| token.name().is_some());
        match word.as_ref().and_then(Token::name) {
            Some("and" | "AND") => holds &= atom(reader),
            Some("or" | "OR") => holds |= atom(reader),
            _ => return holds,
        }
    }
}

fn atom(reader: &mut Reader) -> bool {
    let Some(token) = reader.take_if(|token| !token.is_space()) else { return false };
    match token.name() {
        Some("not" | "NOT") => !reader.deeper(token.at, atom),
        Some("(") => reader.deeper(token.at, proposition),
        Some("equal") => {
            let mut side = || {
                let argument = reader.argument();
                crate::token::spelling(&reader.expanded(&argument))
            };
            side() == side()
        }
        Some("isempty") => trimmed(&reader.argument()).is_empty(),
        Some("isundefined") => reader.name_argument().is_none_or(|name| !reader.is_defined(&name)),
        Some("isodd") => reader.integer_argument() % 2 != 0,
        Some("lengthtest") => {
            let test = reader.argument();
            reader.within(&test, |reader| compare(reader, |it| it.dimension()))
        }
        Some("boolean") => {
            let switch = Token::command(&format!("if{}", reader.plain_argument()), token.at);
            match reader.meaning(&switch).map(|meaning| meaning.action.clone()) {
                Some(Action::Condition(test)) => test(reader, &switch),
                _ => false,
            }
        }
        _ => {
            reader.put_back(token);
            compare(reader, |it| it.integer() as f64)
        }
    }
}
