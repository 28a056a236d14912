//! Reading whole numbers, lengths and glue. A length is a whole number of TeX's scaled points.

use std::rc::Rc;

use crate::token::characters;
use crate::{
    Action, Bank, Category, Kind, Machine, Meaning, Position, Register, Token, Tokens, Value,
};

pub const POINT: i64 = 65536;

/// Each unit in points, as a fraction. `em` and `ex` are those of a ten-point font.
const UNITS: [(&str, i64, i64); 13] = [
    ("pt", 1, 1),
    ("cm", 7227, 254),
    ("mm", 7227, 2540),
    ("em", 10, 1),
    ("ex", 431, 100),
    ("in", 7227, 100),
    ("bp", 7227, 7200),
    ("px", 7227, 7200),
    ("pc", 12, 1),
    ("dd", 1238, 1157),
    ("cc", 14856, 1157),
    ("mu", 10, 18),
    ("sp", 1, POINT),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Glue {
    pub width: i64,
    /// Whether it stretches without limit.
    pub fills: bool,
}

/// What `\the` can show.
#[derive(Clone)]
pub enum Quantity {
    Integer(i64),
    Dimension(i64),
    Glue(Glue),
    Tokens(Rc<[Token]>),
}

impl Quantity {
    pub fn number(&self) -> i64 {
        match self {
            Quantity::Integer(number) | Quantity::Dimension(number) => *number,
            Quantity::Glue(glue) => glue.width,
            Quantity::Tokens(_) => 0,
        }
    }

    /// As `\the` shows it.
    pub fn tokens(&self, at: Position) -> Tokens {
        let text = match self {
            Quantity::Integer(number) => number.to_string(),
            Quantity::Glue(Glue { width, fills: true }) => points(*width) + " plus 1.0fil",
            Quantity::Dimension(_) | Quantity::Glue(_) => points(self.number()),
            Quantity::Tokens(tokens) => return tokens.to_vec(),
        };
        characters(&text, at)
    }
}

/// A length with the fewest decimals that read back as the same length.
fn points(length: i64) -> String {
    let value = length as f64 / POINT as f64;
    let reads_back = |text: &String| text.parse().is_ok_and(|it: f64| scaled(it) == length);
    let mut forms = (1..=5).map(|decimals| format!("{value:.decimals$}"));
    forms.find(reads_back).unwrap_or_else(|| format!("{value:.5}")) + "pt"
}

fn scaled(factor: f64) -> i64 {
    (factor * POINT as f64).round() as i64
}

/// TeX's numbers have 32 bits, so no product of two overflows here.
pub fn within_range(value: i64) -> i64 {
    value.clamp(-i64::from(i32::MAX), i32::MAX.into())
}

pub fn roman(number: i64) -> String {
    let signs = ["m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"];
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut rest = number.max(0) as usize;
    let mut text = String::new();
    for (sign, value) in signs.iter().zip(values) {
        text += &sign.repeat(rest / value);
        rest %= value;
    }
    text
}

impl Machine {
    /// The register that `token` names, with its number if one must follow.
    pub fn register(&mut self, token: Token) -> Option<Register> {
        match self.meaning(&token) {
            Meaning::Register(register) => Some(register),
            Meaning::Primitive(_, Action::Numbered(bank)) => {
                Some(Register(bank, self.deeper(token.at, Self::integer).max(0)))
            }
            _ => None,
        }
    }

    pub fn read(&self, register: Register) -> Quantity {
        let Register(bank, index) = register;
        let character = u32::try_from(index).ok().and_then(char::from_u32).unwrap_or('\0');
        let in_case = |changed: Option<char>| {
            changed.filter(|_| character.is_alphabetic()).map_or(0, |it| it as i64)
        };
        match (bank, self.value(register)) {
            (_, Value::Glue(glue)) => Quantity::Glue(*glue),
            (_, Value::Tokens(tokens)) => Quantity::Tokens(tokens.clone()),
            (Bank::Dimen, Value::Number(length)) => Quantity::Dimension(*length),
            (_, Value::Number(number)) => Quantity::Integer(*number),
            (Bank::Dimen, _) => Quantity::Dimension(0),
            (Bank::Skip, _) => Quantity::Glue(Glue::default()),
            (Bank::Toks, _) => Quantity::Tokens(Rc::new([])),
            (Bank::Category, _) => Quantity::Integer(self.category(character) as i64),
            (Bank::LowerCase, _) => Quantity::Integer(in_case(character.to_lowercase().next())),
            (Bank::UpperCase, _) => Quantity::Integer(in_case(character.to_uppercase().next())),
            (Bank::MathCode, _) => Quantity::Integer(index),
            _ => Quantity::Integer(0),
        }
    }

    /// The value that `token` stands for. An undefined command is noted, and counts as no length.
    pub(crate) fn quantity(&mut self, token: Token) -> Option<Quantity> {
        let Kind::Command(_) = token.kind else { return None };
        match self.meaning(&token) {
            Meaning::CharCode(code) | Meaning::MathCode(code) => Some(Quantity::Integer(code)),
            Meaning::Primitive(_, Action::Quantity(value)) => {
                self.deeper(token.at, |machine| Some(value(machine)))
            }
            Meaning::Undefined | Meaning::Alias(_) => {
                self.unknown.push(token);
                Some(Quantity::Dimension(0))
            }
            _ => self.register(token).map(|register| self.read(register)),
        }
    }

    pub(crate) fn take_expanded(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let token = self.next_expanded()?;
        if wanted(&token) {
            return Some(token);
        }
        self.put_back(token);
        None
    }

    fn optional_space(&mut self) {
        let Some(token) = self.next_expanded() else { return };
        if !matches!(self.meaning(&token), Meaning::Char(_, Category::Space)) {
            self.put_back(token);
        }
    }

    pub(crate) fn skip_spaces(&mut self) {
        while self.take_expanded(Token::is_space).is_some() {}
    }

    /// The `=` that an assignment may have.
    pub fn optional_equals(&mut self) {
        self.skip_spaces();
        self.take_expanded(|token| token.is('='));
    }

    /// Reads `word` in any case, if it comes next.
    pub fn keyword(&mut self, word: &str) -> bool {
        self.skip_spaces();
        let mut taken = Vec::new();
        for letter in word.chars() {
            let is_letter = |it: &Token| it.is(letter) || it.is(letter.to_ascii_uppercase());
            let Some(token) = self.take_expanded(is_letter) else {
                self.push(&taken);
                return false;
            };
            taken.push(token);
        }
        true
    }

    fn sign(&mut self) -> i64 {
        let mut sign = 1;
        while let Some(token) = self.take_expanded(|it| it.is_space() || it.is('-') || it.is('+')) {
            sign *= if token.is('-') { -1 } else { 1 };
        }
        sign
    }

    fn digits(&mut self, base: u32) -> String {
        let is_digit =
            |it: &Token| it.plain().is_some_and(|c| c.is_digit(base) && !c.is_lowercase());
        std::iter::from_fn(|| self.take_expanded(is_digit)?.plain()).collect()
    }

    fn next_quantity(&mut self) -> Option<Quantity> {
        let token = self.next_expanded()?;
        let quantity = self.quantity(token);
        if quantity.is_none() {
            self.put_back(token);
        }
        quantity
    }

    pub fn integer(&mut self) -> i64 {
        let sign = self.sign();
        within_range(sign * self.next_quantity().map_or_else(|| self.constant(), |it| it.number()))
    }

    /// A number in digits, or as `"FF`, `'77` or `` `a ``.
    fn constant(&mut self) -> i64 {
        let prefix = self.take_expanded(|token| "`\"'".chars().any(|sign| token.is(sign)));
        let base = match prefix.and_then(|token| token.plain()) {
            Some('`') => {
                let code = match self.next_token().map(|token| token.kind) {
                    Some(Kind::Char(character, _)) => Some(character),
                    Some(Kind::Command(name)) => name.text().chars().next(),
                    _ => None,
                };
                self.optional_space();
                return code.map_or(0, |character| character as i64);
            }
            Some('"') => 16,
            Some(_) => 8,
            None => 10,
        };
        let digits = self.digits(base);
        self.optional_space();
        let overflow = if digits.is_empty() { 0 } else { i64::MAX };
        within_range(i64::from_str_radix(&digits, base).unwrap_or(overflow))
    }

    /// A decimal number with no sign, in scaled units.
    pub(crate) fn factor(&mut self) -> Option<i64> {
        let first = self.peek()?.plain()?;
        if "`\"'".contains(first) {
            return Some(self.constant() * POINT);
        }
        let whole = self.digits(10);
        let point = self.take_expanded(|token| token.is('.') || token.is(','));
        let fraction = point.map(|_| self.digits(10));
        let text = format!("0{whole}.{}0", fraction.as_deref().unwrap_or_default());
        let value = text.parse().ok().filter(|_| !whole.is_empty() || fraction.is_some())?;
        Some(scaled(f64::min(value, i32::MAX.into())))
    }

    pub fn dimension(&mut self) -> i64 {
        self.length(false).0.width
    }

    pub fn glue(&mut self) -> Glue {
        let (mut glue, is_whole) = self.length(false);
        if !is_whole && self.keyword("plus") {
            glue.fills = self.length(true).0.fills;
        }
        if !is_whole && self.keyword("minus") {
            self.length(true);
        }
        glue
    }

    /// A length, and whether it was a whole glue, after which no stretch can follow.
    fn length(&mut self, may_fill: bool) -> (Glue, bool) {
        let sign = self.sign();
        let fixed = |width: i128| {
            let width = within_range(width.clamp(i64::MIN.into(), i64::MAX.into()) as i64);
            (Glue { width: sign * width, fills: false }, false)
        };
        let factor = i128::from(match self.next_quantity() {
            Some(Quantity::Glue(glue)) => return (Glue { width: sign * glue.width, ..glue }, true),
            Some(Quantity::Integer(number)) => number * POINT,
            Some(length) => return fixed(length.number().into()),
            None => self.factor().unwrap_or(0),
        });
        self.skip_spaces();
        if let Some(unit) = self.next_quantity() {
            return fixed(factor * i128::from(unit.number()) / i128::from(POINT));
        }
        if may_fill && self.keyword("fil") {
            while self.take_expanded(|token| token.is('l')).is_some() {}
            self.optional_space();
            return (Glue { width: 0, fills: factor != 0 }, false);
        }
        self.keyword("true");
        let Some(&(_, above, below)) = UNITS.iter().find(|unit| self.keyword(unit.0)) else {
            return fixed(factor);
        };
        self.optional_space();
        fixed(factor * i128::from(above) / i128::from(below))
    }
}
