//! Arithmetic: `\numexpr` and its like, and the looser form that the package calc allows.

use crate::numbers::within_range;
use crate::{Action, Glue, Machine, POINT, Primitives, Quantity, Token};

pub const PRIMITIVES: Primitives = &[
    ("numexpr", Action::Quantity(|it| Quantity::Integer(it.expression(Unit::Integer).width))),
    ("dimexpr", Action::Quantity(|it| Quantity::Dimension(it.expression(Unit::Dimension).width))),
    ("glueexpr muexpr", Action::Quantity(|it| Quantity::Glue(it.expression(Unit::Glue)))),
];

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Integer,
    Dimension,
    Glue,
}

#[derive(Clone, Copy)]
struct Rules {
    unit: Unit,
    /// calc's division drops the remainder, where TeX's rounds. It also takes braces and decimals.
    is_calc: bool,
}

impl Machine {
    /// The value of an argument such as `2*\value{a}+1`.
    pub fn integer_of(&mut self, tokens: &[Token]) -> i64 {
        self.within(tokens, |it| it.sum(Rules { unit: Unit::Integer, is_calc: true })).width
    }

    /// The value of an argument such as `\linewidth-2cm`.
    pub fn glue_of(&mut self, tokens: &[Token]) -> Glue {
        self.within(tokens, |it| it.sum(Rules { unit: Unit::Glue, is_calc: true }))
    }

    pub fn integer_argument(&mut self) -> i64 {
        let argument = self.argument();
        self.integer_of(&argument)
    }

    pub fn glue_argument(&mut self) -> Glue {
        let argument = self.argument();
        self.glue_of(&argument)
    }

    fn expression(&mut self, unit: Unit) -> Glue {
        let value = self.sum(Rules { unit, is_calc: false });
        if let Some(next) = self.next_expanded().filter(|it| self.primitive(it) != Some("relax")) {
            self.put_back(next);
        }
        value
    }

    fn operator(&mut self, signs: &str) -> Option<char> {
        self.skip_spaces();
        self.take_expanded(|token| token.plain().is_some_and(|it| signs.contains(it)))?.plain()
    }

    fn sum(&mut self, rules: Rules) -> Glue {
        let mut sum = self.product(rules);
        while let Some(operator) = self.operator("+-") {
            let term = self.product(rules);
            let signed = if operator == '+' { term.width } else { -term.width };
            sum = Glue { width: within_range(sum.width + signed), fills: sum.fills || term.fills };
        }
        sum
    }

    fn product(&mut self, rules: Rules) -> Glue {
        let first = self.term(rules);
        // A product that is about to be divided may be too large for TeX's numbers.
        let mut value = i128::from(first.width);
        while let Some(operator) = self.operator("*/") {
            let (above, below) = self.multiplier(rules);
            let (above, below) = if operator == '*' { (above, below) } else { (below, above) };
            let limit = i128::from(i64::MAX);
            value = quotient(value * i128::from(above), below.into(), rules).clamp(-limit, limit);
        }
        Glue { width: within_range(value as i64), ..first }
    }

    /// What follows `*` or `/`, as a fraction.
    fn multiplier(&mut self, rules: Rules) -> (i64, i64) {
        self.skip_spaces();
        let is_calc = |it: &Token| rules.is_calc && matches!(it.name(), Some("real" | "ratio"));
        match self.take_expanded(is_calc).and_then(|token| token.name()) {
            Some("ratio") => (self.glue_argument().width, self.glue_argument().width),
            // A number with no unit is read as points.
            Some(_) => (self.glue_argument().width, POINT),
            None => (self.term(Rules { unit: Unit::Integer, ..rules }).width, 1),
        }
    }

    fn term(&mut self, rules: Rules) -> Glue {
        self.skip_spaces();
        if let Some(open) = self.take_expanded(|it| it.is('(') || (rules.is_calc && it.is_open())) {
            let value = self.deeper(open.at, |machine| machine.sum(rules));
            self.skip_spaces();
            self.take_expanded(|close| close.is(')') || (open.is_open() && close.is_close()));
            return value;
        }
        match rules.unit {
            Unit::Integer => Glue { width: self.integer(), fills: false },
            Unit::Dimension => Glue { width: self.dimension(), fills: false },
            Unit::Glue => self.glue(),
        }
    }
}

fn quotient(above: i128, below: i128, rules: Rules) -> i128 {
    let half = if rules.is_calc { 0 } else { below.abs() / 2 };
    (above + above.signum() * half).checked_div(below).unwrap_or(0)
}
