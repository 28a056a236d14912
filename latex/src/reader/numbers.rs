//! Counters, whole numbers and lengths.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Action, Commands, Reader};
use crate::numerals;
use crate::token::{Kind, Token, characters};

/// The width of the text in points, to which relative widths refer.
pub const TEXT_WIDTH: f64 = 400.0;

#[derive(Default)]
pub struct Counters {
    /// By register: `c@section`.
    values: HashMap<Rc<str>, i64>,
    /// Each counter with one that resets it.
    resets: Vec<(String, String)>,
}

pub const COMMANDS: Commands = &[
    ("newcount", Action::Assign(|reader, _| new_register(reader, Action::Counter))),
    (
        "newlength newdimen newskip newmuskip",
        Action::Assign(|reader, _| new_register(reader, Action::Length)),
    ),
    (
        "setcounter addtocounter",
        Action::Assign(|reader, token| {
            let (name, value) = (reader.plain_argument(), reader.integer_argument());
            let old = if token.name() == Some("setcounter") { 0 } else { reader.counter(&name) };
            reader.set_counter(&name, old + value);
        }),
    ),
    (
        "stepcounter",
        Action::Assign(|reader, _| {
            let name = reader.plain_argument();
            reader.step(&name);
        }),
    ),
    (
        "@addtoreset @removefromreset",
        Action::Assign(|reader, token| {
            let pair = (reader.plain_argument(), reader.plain_argument());
            reader.counters.resets.retain(|other| *other != pair);
            reader.counters.resets.extend((token.name() == Some("@addtoreset")).then_some(pair));
        }),
    ),
    ("advance multiply divide", Action::Assign(arithmetic)),
    ("number the @arabic", Action::Expand(|reader, token| show(reader, token, |n| n.to_string()))),
    ("romannumeral @roman", Action::Expand(|reader, token| show(reader, token, numerals::roman))),
    (
        "@Roman",
        Action::Expand(|reader, token| show(reader, token, |n| numerals::roman(n).to_uppercase())),
    ),
    ("@alph", Action::Expand(|reader, token| show(reader, token, numerals::letter))),
    (
        "@Alph",
        Action::Expand(|reader, token| show(reader, token, |n| numerals::letter(n).to_uppercase())),
    ),
    (
        "hskip vskip kern",
        Action::Typeset(|reader, token| {
            let points = reader.glue();
            if token.name() == Some("vskip") { reader.end_paragraph() } else { reader.gap(points) }
        }),
    ),
    (
        "hspace",
        Action::Typeset(|reader, _| {
            reader.eat('*');
            let length = reader.argument();
            let points = reader.within(&length, Reader::dimension);
            reader.gap(if crate::token::spelling(&length).contains("fil") { 10.0 } else { points });
        }),
    ),
    ("raise lower moveleft moveright", Action::Typeset(|reader, _| _ = reader.dimension())),
    (
        "hbox vbox vtop hrule vrule",
        Action::Typeset(|reader, token| {
            while ["to", "spread", "width", "height", "depth"]
                .iter()
                .any(|word| reader.keyword(word))
            {
                reader.dimension();
            }
            if token.name() == Some("hrule") {
                reader.add_block(crate::document::Block::Rule);
            }
        }),
    ),
    (
        "char",
        Action::Typeset(|reader, _| {
            let code = u32::try_from(reader.integer()).ok().and_then(char::from_u32);
            reader.write(&code.filter(|c| !c.is_control()).map(String::from).unwrap_or_default());
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn counter(&self, name: &str) -> i64 {
        self.counters.values.get(format!("c@{name}").as_str()).copied().unwrap_or(0)
    }

    pub(super) fn set_counter(&mut self, name: &str, value: i64) {
        self.counters.values.insert(format!("c@{name}").into(), within_range(value));
    }

    /// Adds one, and resets the counters within it and within those.
    pub(super) fn step(&mut self, name: &str) {
        self.set_counter(name, self.counter(name) + 1);
        let mut changed = vec![name.to_string()];
        while let Some((inner, _)) = (self.counters.resets.iter())
            .find(|(inner, outer)| changed.contains(outer) && !changed.contains(inner))
        {
            changed.push(inner.clone());
        }
        changed[1..].iter().for_each(|inner| self.set_counter(inner, 0));
    }

    pub(super) fn assign_counter(&mut self, register: &Rc<str>) {
        self.global = false;
        self.eat('=');
        let value = self.integer();
        self.counters.values.insert(Rc::clone(register), value);
    }

    /// Lengths shape the printed page, so their values are dropped.
    pub(super) fn assign_length(&mut self) {
        self.global = false;
        self.eat('=');
        self.glue();
    }

    fn take_expanded(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let token = self.next_expanded()?;
        if wanted(&token) {
            return Some(token);
        }
        self.put_back(token);
        None
    }

    fn sign(&mut self) -> i64 {
        let mut sign = 1;
        while let Some(token) = self.take_expanded(|it| it.is_space() || it.is('-') || it.is('+')) {
            sign *= if token.is('-') { -1 } else { 1 };
        }
        sign
    }

    fn digits(&mut self, is_digit: impl Fn(char) -> bool) -> String {
        let mut digits = String::new();
        // Expanding a `\fi` or `\else` here would act before the condition is decided.
        while self.peek().is_some_and(|next| !matches!(next.name(), Some("fi" | "else" | "or")))
            && let Some(token) =
                self.take_expanded(|it| matches!(it.kind, Kind::Char(c) if is_digit(c)))
        {
            digits += &token.spelling();
        }
        if self.peek().is_some_and(|next| next.is_space()) {
            self.next();
        }
        digits
    }

    pub(super) fn integer(&mut self) -> i64 {
        let sign = self.sign();
        let Some(token) = self.next_expanded() else { return 0 };
        let in_base = |reader: &mut Self, base| {
            let digits = reader.digits(|c| c.is_digit(base) && !c.is_lowercase());
            i64::from_str_radix(&digits, base).unwrap_or(0)
        };
        let value = match (&token.kind, self.meaning(&token).cloned()) {
            (Kind::Char('`'), _) => {
                let text = self.next().map(|next| next.spelling()).unwrap_or_default();
                text.chars()
                    .nth(usize::from(text.len() > 1 && text.starts_with('\\')))
                    .map_or(0, |c| c as i64)
            }
            (Kind::Char('"'), _) => in_base(self, 16),
            (Kind::Char('\''), _) => in_base(self, 8),
            (Kind::Open, _) => {
                self.put_back(token);
                self.integer_argument()
            }
            (Kind::Command(name), _) if &**name == "numexpr" => {
                let value = self.deeper(token.at, Self::sum);
                self.take_if(|next| next.name() == Some("relax"));
                value
            }
            (_, Some(meaning)) if matches!(meaning.action, Action::Counter | Action::Length) => {
                self.counters.values.get(&meaning.name).copied().unwrap_or(0)
            }
            (Kind::Command(_), None) => 0,
            _ => {
                self.put_back(token);
                in_base(self, 10)
            }
        };
        within_range(sign * value)
    }

    pub(super) fn integer_argument(&mut self) -> i64 {
        let argument = self.argument();
        self.within(&argument, Self::sum)
    }

    fn sum(&mut self) -> i64 {
        let mut value = self.product();
        while let Some(operator) = self.take_if(|token| token.is('+') || token.is('-')) {
            value = within_range(value + self.product() * if operator.is('+') { 1 } else { -1 });
        }
        value
    }

    fn product(&mut self) -> i64 {
        let mut value = self.factor();
        while let Some(operator) = self.take_if(|token| token.is('*') || token.is('/')) {
            let other = self.factor();
            let quotient = (value as f64 / other as f64).round() as i64;
            value = within_range(if operator.is('*') { value * other } else { quotient });
        }
        value
    }

    fn factor(&mut self) -> i64 {
        let Some(open) = self.take_if(|token| token.is('(')) else { return self.integer() };
        let value = self.deeper(open.at, Self::sum);
        self.eat(')');
        value
    }

    fn keyword(&mut self, word: &str) -> bool {
        let mut taken = Vec::new();
        for letter in word.chars() {
            let Some(token) = self.take_if(|token| token.is(letter)) else {
                self.push(taken);
                return false;
            };
            taken.push(token);
        }
        true
    }

    /// A length in points.
    pub(super) fn dimension(&mut self) -> f64 {
        let sign = self.sign() as f64;
        let number = self.digits(|c| c.is_ascii_digit() || c == '.' || c == ',');
        let factor = sign * number.replace(',', ".").parse().unwrap_or(1.0);
        let is_register = |reader: &Self, token: &Token| match reader.meaning(token) {
            Some(meaning) => matches!(meaning.action, Action::Length | Action::Counter),
            None => token.name().is_some(),
        };
        if let Some(register) = self.peek().filter(|next| is_register(self, next)) {
            self.next();
            return match register.name() {
                Some("textwidth" | "linewidth" | "columnwidth" | "hsize") => factor * TEXT_WIDTH,
                Some("textheight") => factor * TEXT_WIDTH * 1.5,
                _ => 0.0,
            };
        }
        self.keyword("true");
        let units =
            [("pt", 1.0), ("bp", 1.0), ("px", 1.0), ("cm", 28.45), ("mm", 2.845), ("in", 72.27)];
        let others = [("em", 10.0), ("ex", 4.3), ("pc", 12.0), ("mu", 0.55), ("sp", 0.0)];
        let stretches = [("filll", 0.0), ("fill", 0.0), ("fil", 0.0)];
        let unit =
            units.iter().chain(&others).chain(&stretches).find(|(unit, _)| self.keyword(unit));
        unit.map_or(0.0, |(_, points)| factor * points)
    }

    fn glue(&mut self) -> f64 {
        let points = self.dimension();
        for word in ["plus", "minus"] {
            if self.keyword(word) {
                self.dimension();
            }
        }
        points
    }
}

/// TeX's numbers have 32 bits, so no product of two overflows here.
fn within_range(value: i64) -> i64 {
    value.clamp(-i64::from(i32::MAX), i32::MAX.into())
}

fn new_register(reader: &mut Reader, action: Action) {
    if let Some(name) = reader.name_argument() {
        reader.global = true;
        reader.set_action(&name, action);
    }
}

fn show(reader: &mut Reader, token: &Token, format: fn(i64) -> String) {
    let value = reader.integer();
    reader.push(characters(&format(value), token.at));
}

fn arithmetic(reader: &mut Reader, token: &Token) {
    reader.global = false;
    let register = reader.next_expanded().and_then(|register| reader.meaning(&register).cloned());
    reader.keyword("by");
    let Some(register) = register.filter(|it| matches!(it.action, Action::Counter)) else {
        reader.glue();
        return;
    };
    let operand = reader.integer();
    let value = reader.counters.values.entry(register.name).or_default();
    *value = within_range(match token.name() {
        Some("advance") => *value + operand,
        Some("multiply") => *value * operand,
        _ => value.checked_div(operand).unwrap_or(0),
    });
}
