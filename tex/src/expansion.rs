//! Expansion, and the primitives that steer it or turn things into characters.

use crate::input::MAX_LIST;
use crate::numbers::roman;
use crate::state::{ESCAPE_CHAR, NEW_LINE_CHAR};
use crate::token::characters;
use crate::{
    Action, Bank, Category, Fault, Kind, Lexer, Machine, Meaning, Mode, Name, Parameter,
    Primitives, Purpose, Reach, Token, Tokens,
};

/// In characters. Names are kept for as long as the program runs.
const LONGEST_NAME: usize = 2000;
/// What making a name counts towards the limits, so that a loop cannot fill the memory with names.
const NAME_COST: usize = 40;

pub const PRIMITIVES: Primitives = &[
    ("relax endcsname", Action::Relax),
    ("expandafter", Action::Expand(expand_after)),
    (
        "noexpand",
        Action::Expand(|machine, _| {
            if let Some(token) = machine.next_token() {
                machine.put_back(Token { is_held: true, ..token });
            }
        }),
    ),
    (
        "csname",
        Action::Expand(|machine, token| {
            let name = machine.command_name(token);
            if matches!(machine.meaning_of(name), Meaning::Undefined) {
                machine.spend(NAME_COST + name.text().len(), token.at);
                let relax = Meaning::Primitive(Name::new("relax"), Action::Relax);
                machine.define(name, relax, false);
            }
            machine.put_back(Token::new(Kind::Command(name), token.at));
        }),
    ),
    (
        "string",
        Action::Expand(|machine, token| {
            let next = machine.reading_for(Purpose::Definition, Machine::next_token);
            let text = next.map(|next| machine.string(&next)).unwrap_or_default();
            machine.push_text(&text, token);
        }),
    ),
    (
        "meaning",
        Action::Expand(|machine, token| {
            let next = machine.reading_for(Purpose::Definition, Machine::next_token);
            let text = next.map(|next| machine.describe(&machine.meaning(&next)));
            machine.push_text(&text.unwrap_or_default(), token);
        }),
    ),
    (
        "detokenize",
        Action::Expand(|machine, token| {
            let tokens = machine.balanced_text();
            machine.push_text(&machine.detokenized(&tokens), token);
        }),
    ),
    (
        "unexpanded the",
        Action::Expand(|machine, token| {
            let tokens = machine.unexpandable_text(token);
            machine.push(&tokens);
        }),
    ),
    (
        "expanded",
        Action::Expand(|machine, _| {
            let tokens = machine.expanded_text();
            machine.push(&tokens);
        }),
    ),
    (
        "number",
        Action::Expand(|machine, token| {
            let number = machine.integer();
            machine.push_text(&number.to_string(), token);
        }),
    ),
    (
        "romannumeral",
        Action::Expand(|machine, token| {
            let number = machine.integer();
            machine.push_text(&roman(number), token);
        }),
    ),
    (
        "pdfstrcmp strcmp",
        Action::Expand(|machine, token| {
            let [one, other] = [(); 2].map(|()| {
                let tokens = machine.expanded_text();
                machine.detokenized(&tokens)
            });
            machine.push_text(&(one.cmp(&other) as i8).to_string(), token);
        }),
    ),
    (
        "scantokens",
        Action::Expand(|machine, token| {
            let tokens = machine.balanced_text();
            let text = machine.in_lines(&tokens) + "\n";
            machine.open(Lexer::standing_at(text.into(), token.at), token.at);
        }),
    ),
    (
        "fontname",
        Action::Expand(|machine, token| {
            machine.next_expanded();
            machine.push_text("cmr10", token);
        }),
    ),
    ("topmark firstmark botmark splitfirstmark splitbotmark", Action::Expand(|_, _| {})),
];

fn expand_after(machine: &mut Machine, _: Token) {
    let first = machine.next_token();
    if let Some(second) = machine.next_marked().filter(|second| !machine.expand(*second)) {
        machine.put_back(Token { is_held: false, ..second });
    }
    first.into_iter().for_each(|first| machine.put_back(first));
}

impl Machine {
    /// Replaces `token` by what it expands to. False if it is not expandable.
    pub fn expand(&mut self, token: Token) -> bool {
        let (Kind::Command(name), false) = (token.kind, token.is_held) else { return false };
        match self.meaning_of(name) {
            Meaning::Macro(definition) => {
                if definition.reach == Reach::Text && self.mode == Mode::Math {
                    return false;
                }
                self.call(&definition.clone(), token);
            }
            &Meaning::Primitive(name, action) => {
                let token = Token { kind: Kind::Command(name), ..token };
                match action {
                    Action::Expand(run) => self.deeper(token.at, |machine| run(machine, token)),
                    Action::Condition(test) => self.decide(token, test, true),
                    Action::EndBranch => self.end_branch(token),
                    _ => return false,
                }
            }
            Meaning::Undefined | Meaning::Alias(_) => return self.unknown_condition(token),
            _ => return false,
        }
        true
    }

    pub(crate) fn next_expanded_marked(&mut self) -> Option<Token> {
        loop {
            let token = self.next_marked()?;
            if !self.expand(token) {
                return Some(token);
            }
        }
    }

    /// The next token that cannot be expanded, or that `\noexpand` has held back.
    pub fn next_expanded(&mut self) -> Option<Token> {
        self.next_expanded_marked().map(|token| Token { is_held: false, ..token })
    }

    /// The next token after expansion that is no space and no `\relax`.
    pub fn next_significant(&mut self) -> Option<Token> {
        loop {
            let token = self.next_expanded()?;
            let meaning = self.meaning(&token);
            let is_space = matches!(meaning, Meaning::Char(_, Category::Space));
            if !is_space && meaning.primitive() != Some("relax") {
                return Some(token);
            }
        }
    }

    /// Reads an opening brace, or a command that stands for one.
    pub fn opening_brace(&mut self) -> Option<Token> {
        let token = self.next_significant()?;
        if matches!(self.meaning(&token), Meaning::Char(_, Category::Open)) {
            return Some(token);
        }
        self.put_back(token);
        None
    }

    /// A braced list after a primitive, which macros may bring on. It is not expanded.
    pub fn balanced_text(&mut self) -> Tokens {
        self.opening_brace().map(|open| self.rest_of_group(open.at)).unwrap_or_default()
    }

    /// The same, expanded as by `\edef`.
    pub fn expanded_text(&mut self) -> Tokens {
        self.opening_brace().map(|open| self.expand_list(Some(open), false)).unwrap_or_default()
    }

    /// What `\edef` makes of `tokens`.
    pub fn expanded(&mut self, tokens: &[Token]) -> Tokens {
        self.within(tokens, |machine| machine.expand_list(None, false))
    }

    /// Expands up to the brace that closes `open`, or else to the end of the input. For a
    /// definition, each `#` that `\the` or `\unexpanded` gives is doubled, so that it stays one.
    pub(crate) fn expand_list(&mut self, open: Option<Token>, is_definition: bool) -> Tokens {
        let (mut tokens, mut depth) = (Tokens::new(), 0);
        while let Some(token) = self.next_marked() {
            let meaning = match token.kind {
                Kind::Command(name) if !token.is_held => self.meaning_of(name),
                _ => &Meaning::CharCode(0),
            };
            match meaning {
                Meaning::Macro(definition) if definition.reach != Reach::Everywhere => {
                    tokens.push(token);
                }
                &Meaning::Primitive(name, _) if matches!(name.text(), "the" | "unexpanded") => {
                    let primitive = Token::new(Kind::Command(name), token.at);
                    for part in self.deeper(token.at, |it| it.unexpandable_text(primitive)) {
                        let is_doubled =
                            is_definition && part.category() == Some(Category::Parameter);
                        tokens.extend(std::iter::repeat_n(part, 1 + usize::from(is_doubled)));
                    }
                }
                _ => {
                    if self.expand(token) {
                        continue;
                    }
                    depth += token.nesting();
                    if depth < 0 && open.is_some() {
                        return tokens;
                    }
                    tokens.push(Token { is_held: false, ..token });
                }
            }
            if tokens.len() > MAX_LIST {
                self.halt(token.at);
            }
        }
        open.into_iter().for_each(|open| self.fault(Fault::OpenArgument("}".into()), open.at));
        tokens
    }

    /// What `\the` or `\unexpanded` gives.
    fn unexpandable_text(&mut self, primitive: Token) -> Tokens {
        if primitive.name() == Some("unexpanded") {
            return self.balanced_text();
        }
        let Some(token) = self.next_expanded() else { return Tokens::new() };
        let tokens = self.quantity(token).map(|it| it.tokens(primitive.at)).unwrap_or_default();
        self.spend(tokens.len(), primitive.at);
        tokens
    }

    /// Reads up to `\endcsname`.
    pub(crate) fn command_name(&mut self, start: Token) -> Name {
        let mut name = String::new();
        while let Some(token) = self.next_expanded() {
            match token.kind {
                Kind::Char(character, _) => name.push(character),
                _ if self.primitive(&token) == Some("endcsname") => break,
                _ => name += &self.string(&token),
            }
            if name.len() > LONGEST_NAME {
                self.halt(start.at);
            }
        }
        Name::new(&name)
    }

    pub fn push_text(&mut self, text: &str, token: Token) {
        self.push(&characters(text, token.at));
    }

    fn escaped(&self, name: &str) -> String {
        self.state.character_in(ESCAPE_CHAR).into_iter().chain(name.chars()).collect()
    }

    /// As `\string`.
    pub fn string(&self, token: &Token) -> String {
        match token.kind {
            Kind::Command(name) if !name.is_active() => self.escaped(name.text()),
            Kind::Char(character, _) => character.into(),
            _ => token.spelling(),
        }
    }

    /// As `\detokenize`.
    pub fn detokenized(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for token in tokens {
            text += &self.string(token);
            let mut letters = token.name().unwrap_or_default().chars();
            match (letters.next(), letters.next(), token.kind) {
                (Some(only), None, _) if self.category(only) != Category::Letter => {}
                (Some(_), ..) => text.push(' '),
                (.., Kind::Char(sign, Category::Parameter)) => text.push(sign),
                _ => {}
            }
        }
        text
    }

    /// As `\write` puts tokens into a file.
    pub(crate) fn in_lines(&self, tokens: &[Token]) -> String {
        let new_line = self.state.character_in(NEW_LINE_CHAR).unwrap_or('\n');
        self.detokenized(tokens).replace([new_line, '\r'], "\n")
    }

    /// As `\meaning`.
    pub fn describe(&self, meaning: &Meaning) -> String {
        match meaning {
            Meaning::Undefined | Meaning::Alias(_) => "undefined".into(),
            Meaning::Primitive(name, _) => self.escaped(name.text()),
            Meaning::CharCode(code) => self.escaped(&format!("char\"{code:X}")),
            Meaning::MathCode(code) => self.escaped(&format!("mathchar\"{code:X}")),
            Meaning::Register(register) => {
                let bank = match register.0 {
                    Bank::Dimen => "dimen",
                    Bank::Skip => "skip",
                    Bank::Toks => "toks",
                    _ => "count",
                };
                self.escaped(&format!("{bank}{}", register.1))
            }
            Meaning::Char(character, category) => {
                let kind = match category {
                    Category::Open => "begin-group character",
                    Category::Close => "end-group character",
                    Category::MathShift => "math shift character",
                    Category::Tab => "alignment tab character",
                    Category::Parameter => "macro parameter character",
                    Category::Superscript => "superscript character",
                    Category::Subscript => "subscript character",
                    Category::Space => "blank space",
                    Category::Letter => "the letter",
                    _ => "the character",
                };
                format!("{kind} {character}")
            }
            Meaning::Macro(definition) => {
                let is_protected = definition.reach != Reach::Everywhere;
                let prefix = if is_protected { self.escaped("protected ") } else { String::new() };
                let parameters = self.parameter_text(&definition.parameters);
                format!("{prefix}macro:{parameters}->{}", self.detokenized(&definition.body))
            }
        }
    }

    /// The parameters as they stand after `\def`.
    pub fn parameter_text(&self, parameters: &[Parameter]) -> String {
        let spell = |kinds: &[Kind]| {
            let tokens = kinds.iter().map(|kind| Token::new(*kind, Default::default()));
            self.detokenized(&tokens.collect::<Tokens>())
        };
        let (mut text, mut number) = (String::new(), 0);
        for parameter in parameters.iter().filter(|it| !matches!(it, Parameter::Processed(_))) {
            number += usize::from(!matches!(parameter, Parameter::Prefix(_)));
            text += &match parameter {
                Parameter::Prefix(kinds) => spell(kinds),
                Parameter::Until(kinds) => format!("#{number}{}", spell(kinds)),
                _ => format!("#{number}"),
            };
        }
        text
    }
}
