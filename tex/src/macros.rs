//! Macros: their parameters, in TeX's form and in the richer one of `\NewDocumentCommand`, and calls.

use std::rc::Rc;

use crate::token::{are_equal, braced, characters, split, trimmed, unbraced};
use crate::{Category, Kind, Machine, Meaning, Name, Token, Tokens};

/// What a missing optional argument is.
pub const NO_VALUE: &str = "NoValue";

/// Where a macro is expanded.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Everywhere,
    /// Not in `\edef` and `\write`.
    Protected,
    /// Nor in formulas, where the host takes it by its name.
    Text,
}

#[derive(Clone)]
pub struct Macro {
    /// The name under which it was defined.
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub body: Tokens,
    pub reach: Reach,
    /// The value of [`Machine::stamp`] when it was defined.
    pub stamp: u8,
}

#[derive(Clone, PartialEq)]
pub enum Parameter {
    Required,
    /// Text that must follow the name, and is no argument.
    Prefix(Vec<Kind>),
    Until(Vec<Kind>),
    /// Everything before the next opening brace.
    UntilBrace,
    Optional {
        open: Kind,
        close: Kind,
        default: Option<Vec<Kind>>,
        /// Whether inner pairs of the same signs are part of the argument.
        nests: bool,
        /// Whether blanks may stand before it.
        skips_blanks: bool,
    },
    Flag(Kind),
    /// Arguments that each follow a sign, such as `^` and `_`, in any order.
    Embellishments(Vec<(Kind, Option<Vec<Kind>>)>),
    Verbatim,
    /// The content of the environment.
    Body,
    /// No argument, but what is done to the next one.
    Processed(Processor),
}

/// What `>{…}` asks for in a specification.
#[derive(Clone, Copy, PartialEq)]
pub enum Processor {
    TrimSpaces,
    ReverseBoolean,
    /// Cuts at the sign, into braced pieces. If their number is given, missing ones have no value.
    Split(char, Option<usize>),
}

impl Processor {
    const MOST_PIECES: i64 = 100;

    fn read(machine: &mut Machine) -> Option<Processor> {
        let name = machine.take_if(|next| next.name().is_some())?.name()?;
        let pieces = match name {
            "TrimSpaces" => return Some(Processor::TrimSpaces),
            "ReverseBoolean" => return Some(Processor::ReverseBoolean),
            "SplitList" => None,
            "SplitArgument" => {
                Some(machine.integer_argument().clamp(0, Self::MOST_PIECES) as usize + 1)
            }
            _ => return None,
        };
        let Kind::Char(sign, _) = machine.argument().first()?.kind else { return None };
        Some(Processor::Split(sign, pieces))
    }

    /// As it stands in a specification.
    pub fn spelling(self) -> String {
        match self {
            Processor::TrimSpaces => "\\TrimSpaces".into(),
            Processor::ReverseBoolean => "\\ReverseBoolean".into(),
            Processor::Split(sign, None) => format!("\\SplitList{{{sign}}}"),
            Processor::Split(sign, Some(pieces)) => {
                format!("\\SplitArgument{{{}}}{{{sign}}}", pieces - 1)
            }
        }
    }

    fn apply(self, argument: &[Token], at: crate::Position) -> Tokens {
        let is = |word| matches!(argument, [only] if only.name() == Some(word));
        let word = |name| vec![Token::command(name, at)];
        match self {
            Processor::TrimSpaces => trimmed(argument).to_vec(),
            Processor::ReverseBoolean if is("BooleanTrue") => word("BooleanFalse"),
            Processor::ReverseBoolean => word("BooleanTrue"),
            Processor::Split(_, None) if is(NO_VALUE) => argument.to_vec(),
            Processor::Split(sign, count) => {
                let pieces = split(argument, sign).into_iter();
                let mut pieces: Vec<_> = pieces.map(|it| unbraced(trimmed(it)).to_vec()).collect();
                pieces.resize(count.unwrap_or(pieces.len()), word(NO_VALUE));
                pieces.iter().flat_map(|piece| braced(piece, at)).collect()
            }
        }
    }
}

impl Macro {
    pub(crate) fn is_same(&self, other: &Macro) -> bool {
        self.reach == other.reach
            && self.parameters == other.parameters
            && are_equal(&self.body, &other.body)
    }
}

fn kinds(tokens: &[Token]) -> Vec<Kind> {
    tokens.iter().map(|token| token.kind).collect()
}

impl Parameter {
    /// The optional first argument of `\newcommand`.
    pub fn in_brackets(default: &[Token]) -> Parameter {
        let (open, close, default) = (Kind::other('['), Kind::other(']'), Some(kinds(default)));
        Parameter::Optional { open, close, default, nests: false, skips_blanks: true }
    }
}

impl Machine {
    /// A macro whose `body` still has its `#1` and `##` as they were typed.
    pub fn new_macro(
        &self,
        name: Name,
        parameters: Vec<Parameter>,
        body: &[Token],
        reach: Reach,
    ) -> Meaning {
        let is_sign = |token: &Token| token.category() == Some(Category::Parameter);
        let (mut compiled, mut rest) = (Tokens::with_capacity(body.len()), body.iter().peekable());
        while let Some(token) = rest.next() {
            let is_number = |next: &&Token| matches!(next.kind, Kind::Char('1'..='9', _));
            let second = rest.next_if(|next| is_sign(token) && (is_sign(next) || is_number(next)));
            compiled.push(match second.map(|second| second.kind) {
                Some(Kind::Char(digit @ '1'..='9', _)) => {
                    Token::new(Kind::Argument(digit as u8 - b'0'), token.at)
                }
                _ => *token,
            });
        }
        self.compiled_macro(name, parameters, compiled, reach)
    }

    /// A macro that gives `body` just as it is.
    pub fn compiled_macro(
        &self,
        name: Name,
        parameters: Vec<Parameter>,
        body: Tokens,
        reach: Reach,
    ) -> Meaning {
        Meaning::Macro(Rc::new(Macro { name, parameters, body, reach, stamp: self.stamp }))
    }

    /// The parameters for a specification such as `s O{default} m`.
    pub fn parameters_for(&mut self, specification: &[Token]) -> Vec<Parameter> {
        self.within(specification, |machine| {
            let sign = |it: &mut Machine| it.argument().first().map_or(Kind::SPACE, |it| it.kind);
            let (mut parameters, mut skips_blanks) = (Vec::new(), true);
            while let Some(letter) = machine.next_token() {
                let Some(letter) = letter.plain() else { continue };
                let (open, close) = match letter.to_ascii_lowercase() {
                    'd' | 'r' => (sign(machine), sign(machine)),
                    'g' => (Kind::OPEN, Kind::CLOSE),
                    _ => (Kind::other('['), Kind::other(']')),
                };
                parameters.push(match letter {
                    'm' => Parameter::Required,
                    'o' | 'O' | 'd' | 'D' | 'r' | 'R' | 'g' | 'G' => {
                        let default = letter.is_uppercase().then(|| kinds(&machine.argument()));
                        Parameter::Optional { open, close, default, nests: true, skips_blanks }
                    }
                    's' => Parameter::Flag(Kind::other('*')),
                    't' => Parameter::Flag(sign(machine)),
                    'u' => Parameter::Until(kinds(&machine.argument())),
                    'l' => Parameter::UntilBrace,
                    'v' => Parameter::Verbatim,
                    'b' => Parameter::Body,
                    'e' | 'E' => {
                        let mut signs = machine.argument();
                        signs.retain(|sign| !sign.is_space());
                        let defaults = if letter == 'E' { machine.argument() } else { Vec::new() };
                        Parameter::Embellishments(machine.within(&defaults, |machine| {
                            let mut default = || machine.peek().map(|_| kinds(&machine.argument()));
                            signs.iter().map(|sign| (sign.kind, default())).collect()
                        }))
                    }
                    _ => {
                        skips_blanks &= letter != '!';
                        if matches!(letter, '>' | '=') {
                            let code = machine.argument();
                            let processor = machine.within(&code, Processor::read);
                            parameters.extend(processor.map(Parameter::Processed));
                        }
                        continue;
                    }
                });
                skips_blanks = true;
            }
            parameters
        })
    }

    pub fn call(&mut self, definition: &Macro, token: Token) {
        let arguments = self.arguments(&definition.parameters, token);
        self.substitute(definition, &arguments, token);
    }

    /// Makes the macro's body, with these arguments in it, the next to be read.
    pub fn substitute(&mut self, definition: &Macro, arguments: &[Tokens], token: Token) {
        let Some(pending) = self.pending() else { return };
        let before = pending.len();
        for part in definition.body.iter().rev() {
            match part.kind {
                Kind::Argument(number) if pending.len() <= crate::input::MAX_LIST => {
                    let argument = arguments.get(usize::from(number) - 1);
                    pending.extend(argument.into_iter().flatten().rev());
                }
                Kind::Literal(_) => pending.push(*part),
                _ => pending.push(Token { at: token.at, ..*part }),
            }
        }
        let made = pending.len() - before;
        self.spend(made, token.at);
    }

    pub fn arguments(&mut self, parameters: &[Parameter], token: Token) -> Vec<Tokens> {
        let word = |name| vec![Token::command(name, token.at)];
        let or_default = |given: Option<Tokens>, default: &Option<Vec<Kind>>| {
            let tokens =
                |kinds: &Vec<Kind>| kinds.iter().map(|it| Token::new(*it, token.at)).collect();
            given.or_else(|| default.as_ref().map(tokens)).unwrap_or_else(|| word(NO_VALUE))
        };
        let (mut arguments, mut processors) = (Vec::new(), Vec::new());
        for parameter in parameters {
            let argument = match parameter {
                Parameter::Required => self.argument(),
                Parameter::Prefix(kinds) => {
                    kinds.iter().for_each(|kind| _ = self.take_if(|next| next.kind == *kind));
                    continue;
                }
                Parameter::Until(end) => unbraced(&self.until(end, token.at)).to_vec(),
                Parameter::UntilBrace => {
                    let ends =
                        |tokens: &[Token]| tokens.last().filter(|it| it.is_open()).map(|_| 1);
                    let argument = self.collect("{", token.at, ends);
                    self.put_back(Token::new(Kind::OPEN, token.at));
                    argument
                }
                Parameter::Optional { open, close, default, nests, skips_blanks } => {
                    let is_apart = !skips_blanks && self.peek().is_some_and(|it| it.is_space());
                    let given = if is_apart { None } else { self.delimited(*open, *close, *nests) };
                    or_default(given, default)
                }
                Parameter::Flag(kind) => match self.take_if(|next| next.kind == *kind) {
                    Some(_) => word("BooleanTrue"),
                    None => word("BooleanFalse"),
                },
                Parameter::Embellishments(signs) => {
                    let given = self.embellishments(signs).into_iter().zip(signs);
                    arguments.extend(given.map(|(given, sign)| or_default(given, &sign.1)));
                    continue;
                }
                Parameter::Processed(processor) => {
                    processors.push(*processor);
                    continue;
                }
                Parameter::Verbatim => self.verbatim_argument(token),
                Parameter::Body => {
                    crate::token::trimmed(&self.environment_body(|_| true, token.at)).to_vec()
                }
            };
            let process = |argument: Tokens, it: Processor| it.apply(&argument, token.at);
            arguments.push(processors.drain(..).rev().fold(argument, process));
        }
        arguments
    }

    fn delimited(&mut self, open: Kind, close: Kind, nests: bool) -> Option<Tokens> {
        let start = self.take_if(|next| next.kind == open)?.at;
        if open == Kind::OPEN {
            return Some(self.rest_of_group(start));
        }
        let mut inner = 0;
        let wanted = Token::new(close, start).spelling();
        let argument = self.collect(&wanted, start, |tokens| {
            let last = tokens.last()?.kind;
            inner += i32::from(nests && last == open && open != close) - i32::from(last == close);
            (inner < 0).then_some(1)
        });
        Some(unbraced(&argument).to_vec())
    }

    fn embellishments<T>(&mut self, signs: &[(Kind, T)]) -> Vec<Option<Tokens>> {
        let mut given = vec![None; signs.len()];
        loop {
            let free = |next: &Token| {
                (0..signs.len()).find(|&it| signs[it].0 == next.kind && given[it].is_none())
            };
            let Some(index) = self.take_if(|next| free(next).is_some()).and_then(|it| free(&it))
            else {
                return given;
            };
            given[index] = Some(self.argument());
        }
    }

    /// Between braces or two equal signs, with no special character.
    pub fn verbatim_argument(&mut self, token: Token) -> Tokens {
        self.open_group();
        "\\$&#^_%~".chars().for_each(|special| self.set_category(special, Category::Other));
        let tokens = match self.take_if(|next| !next.is_space()) {
            Some(open) if open.is_open() => self.rest_of_group(open.at),
            Some(sign) => {
                "{}".chars().for_each(|brace| self.set_category(brace, Category::Other));
                self.until(&[sign.kind], sign.at)
            }
            None => braced(&[], token.at),
        };
        self.close_group();
        characters(&crate::token::spelling(&tokens).replace('\n', " "), token.at)
    }
}
