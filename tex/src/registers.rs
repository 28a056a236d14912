//! Assignments to registers, and TeX's other named values.
//!
//! The machine sets no type, so what TeX knows about fonts and the last item of a list has a fixed
//! value here.

use std::rc::Rc;

use crate::numbers::within_range;
use crate::state::{END_LINE_CHAR, ESCAPE_CHAR, EVERY_EOF, NEW_LINE_CHAR};
use crate::{
    Action, Bank, Category, Glue, Machine, Meaning, Name, POINT, Primitives, Quantity, Register,
    Token, Value,
};

pub const PRIMITIVES: Primitives = &[
    ("count", Action::Numbered(Bank::Count)),
    ("dimen", Action::Numbered(Bank::Dimen)),
    ("skip muskip", Action::Numbered(Bank::Skip)),
    ("toks", Action::Numbered(Bank::Toks)),
    ("catcode", Action::Numbered(Bank::Category)),
    ("lccode", Action::Numbered(Bank::LowerCase)),
    ("uccode", Action::Numbered(Bank::UpperCase)),
    ("mathcode", Action::Numbered(Bank::MathCode)),
    ("sfcode delcode", Action::Numbered(Bank::OtherCode)),
    ("advance multiply divide", Action::Assign(arithmetic)),
    ("wd", Action::Quantity(|machine| machine.box_size(0))),
    ("ht", Action::Quantity(|machine| machine.box_size(1))),
    ("dp", Action::Quantity(|machine| machine.box_size(2))),
    ("currentgrouplevel", Action::Quantity(|it| Quantity::Integer(it.group_depth() as i64))),
    ("eTeXversion", Action::Quantity(|_| Quantity::Integer(2))),
    ("lastskip", Action::Quantity(|_| Quantity::Glue(Glue::default()))),
    ("lastkern", Action::Quantity(|_| Quantity::Dimension(0))),
    (
        "lastpenalty lastnodetype badness inputlineno currentgrouptype currentiflevel",
        Action::Quantity(|_| Quantity::Integer(0)),
    ),
    ("font", Action::Quantity(|_| font())),
    ("textfont scriptfont scriptscriptfont", Action::Quantity(|it| (it.integer(), font()).1)),
    (
        "hyphenchar skewchar",
        Action::Quantity(|machine| (machine.font_name(), Quantity::Integer('-' as i64)).1),
    ),
    (
        "fontdimen",
        Action::Quantity(|it| (it.integer(), it.font_name(), Quantity::Dimension(3 * POINT)).2),
    ),
    (
        "fontcharwd fontcharht fontchardp",
        Action::Quantity(|it| (it.font_name(), it.integer(), Quantity::Dimension(5 * POINT)).2),
    ),
    (
        "parshape",
        Action::Assign(|machine, _| {
            machine.optional_equals();
            (0..machine.integer().min(1000) * 2).for_each(|_| _ = machine.dimension());
        }),
    ),
];

/// A font is a command that does nothing.
fn font() -> Quantity {
    Quantity::Tokens(Rc::new([Token::command("relax", Default::default())]))
}

impl Machine {
    pub(crate) fn add_parameters(&mut self) {
        let parameters = [
            ("endlinechar", END_LINE_CHAR, Value::Number('\r' as i64)),
            ("escapechar", ESCAPE_CHAR, Value::Number('\\' as i64)),
            ("newlinechar", NEW_LINE_CHAR, Value::Number('\n' as i64)),
            ("everyeof", EVERY_EOF, Value::Initial),
        ];
        for (name, register, value) in parameters {
            self.define(Name::new(name), Meaning::Register(register), true);
            self.assign(register, value, true);
        }
    }

    fn font_name(&mut self) {
        self.skip_spaces();
        if let Some(token) = self.next_expanded().filter(|it| self.primitive(it).is_some()) {
            self.quantity(token);
        }
    }

    fn box_size(&mut self, side: usize) -> Quantity {
        let register = Register(Bank::Box, self.integer());
        let Value::Box(saved) = self.value(register) else { return Quantity::Dimension(0) };
        Quantity::Dimension(saved.size[side])
    }

    /// Reads an assignment to something that has a fixed value here.
    pub(crate) fn drop_assignment(&mut self, value: fn(&mut Self) -> Quantity) {
        let old = value(self);
        let defined = matches!(old, Quantity::Tokens(_)).then(|| self.defined_name()).flatten();
        self.optional_equals();
        match (old, defined) {
            // `\font\name=file at 12pt`
            (_, Some(name)) => {
                self.define_as_asked(
                    name,
                    Meaning::Primitive(Name::new("nullfont"), Action::Relax),
                );
                self.skip_spaces();
                while self.take_expanded(|token| token.plain().is_some()).is_some() {}
                _ = (self.keyword("at") && self.dimension() > 0)
                    || (self.keyword("scaled") && self.integer() > 0);
            }
            (Quantity::Tokens(_), _) => self.font_name(),
            (Quantity::Integer(_), _) => _ = self.integer(),
            _ => _ = self.glue(),
        }
    }

    pub(crate) fn assign_register(&mut self, register: Register) {
        let is_global = self.is_global();
        self.optional_equals();
        let value = match register.0 {
            Bank::Dimen => Value::Number(self.dimension()),
            Bank::Skip => Value::Glue(self.glue()),
            Bank::Toks => self.token_list(),
            _ => Value::Number(self.integer()),
        };
        self.assign(register, value, is_global);
    }

    fn token_list(&mut self) -> Value {
        let Some(token) = self.next_significant() else { return Value::Initial };
        if matches!(self.meaning(&token), Meaning::Char(_, Category::Open)) {
            return Value::Tokens(self.rest_of_group(token.at).into());
        }
        match self.quantity(token) {
            Some(Quantity::Tokens(tokens)) => Value::Tokens(tokens),
            _ => Value::Initial,
        }
    }
}

fn arithmetic(machine: &mut Machine, token: Token) {
    let is_global = machine.is_global();
    let Some(target) = machine.next_significant() else { return };
    let register = machine.register(target);
    if register.is_none() {
        machine.quantity(target);
    }
    machine.keyword("by");
    let operand = match (token.name(), register.map(|register| register.0)) {
        (Some("advance"), Some(Bank::Dimen)) => machine.dimension(),
        (Some("advance"), Some(Bank::Skip) | None) => machine.glue().width,
        _ => machine.integer(),
    };
    let Some(register) = register.filter(|register| register.0 != Bank::Toks) else { return };
    let old = machine.read(register);
    let new = within_range(match token.name() {
        Some("advance") => old.number() + operand,
        Some("multiply") => old.number() * operand,
        _ => old.number().checked_div(operand).unwrap_or(0),
    });
    let value = match old {
        Quantity::Glue(glue) => Value::Glue(Glue { width: new, ..glue }),
        _ => Value::Number(new),
    };
    machine.assign(register, value, is_global);
}
