//! LaTeX's ways to define a command, an environment or a register, and the redefinitions that the
//! page does not follow.

use std::collections::HashMap;

use castex_core::tex;
use castex_tex::{Action, Bank, Kind, Machine, Meaning, Name, Parameter, Reach, Register};

use super::{Command, Commands, Definer, Reader, SYMBOL, Stage};
use crate::token::{Token, Tokens, are_equal, braced, key_values};

/// Documents may use the registers below this by their numbers.
const FIRST_FREE_REGISTER: i64 = 256;

#[derive(Default)]
pub struct Definitions {
    registers: i64,
    /// The author's own lengths and numbers.
    pub own_registers: Vec<Name>,
    /// LaTeX's counters, in the order of their declaration.
    pub counters: Vec<String>,
    /// What stand-ins have made of the commands that `\cx@keep` names.
    kept: HashMap<Name, Meaning>,
}

/// How many macros deep an author's code is searched.
const DEEPEST_LOOK: usize = 3;

pub const COMMANDS: Commands = &[
    (
        "newcommand renewcommand providecommand DeclareRobustCommand",
        Command::Assign(|reader, token| command(reader, token, latex_parameters)),
    ),
    (
        "NewDocumentCommand RenewDocumentCommand ProvideDocumentCommand DeclareDocumentCommand \
         NewExpandableDocumentCommand RenewExpandableDocumentCommand \
         DeclareExpandableDocumentCommand cx@def",
        Command::Assign(|reader, token| command(reader, token, document_parameters)),
    ),
    (
        "newenvironment renewenvironment",
        Command::Assign(|reader, token| environment(reader, token, latex_parameters)),
    ),
    (
        "NewDocumentEnvironment RenewDocumentEnvironment ProvideDocumentEnvironment \
         DeclareDocumentEnvironment cx@env",
        Command::Assign(|reader, token| environment(reader, token, document_parameters)),
    ),
    ("cx@ignore", Command::Assign(ignore)),
    ("cx@append cx@prepend cx@patch", Command::Assign(patch)),
    (
        "newcount newdimen newskip newmuskip newtoks newbox newread newwrite",
        Command::Assign(allocate),
    ),
    (
        "cx@counter",
        Command::Assign(|reader, _| {
            let name = reader.plain_argument();
            reader.definitions.counters.push(name);
        }),
    ),
    (
        "cx@keys",
        Command::Assign(|reader, _| {
            let (family, list) = (reader.plain_argument(), reader.tex.argument());
            for (key, value) in key_values(&list) {
                reader.set_macro(&format!("cx@{family}@{key}"), value);
            }
        }),
    ),
    (
        "cx@formulacommands",
        Command::Assign(|reader, _| {
            for name in reader.names_argument() {
                reader.tex.define(name, Meaning::Primitive(name, Action::Host(SYMBOL)), true);
            }
        }),
    ),
    (
        "cx@ifauthors",
        Command::Assign(|reader, _| {
            let name = reader.tex.name_argument();
            let is_authors = name.is_some_and(|name| reader.is_followable(name));
            reader.tex.choose(is_authors);
        }),
    ),
    (
        "cx@ifmentions",
        Command::Assign(|reader, _| {
            let [commands, code] = [(); 2].map(|()| reader.tex.definition_argument());
            reader.tex.choose(reader.mentions(&commands, &code, 0));
        }),
    ),
    (
        "cx@ifdrawn",
        Command::Assign(|reader, _| {
            let code = reader.tex.definition_argument();
            reader.tex.choose(reader.draws(&code, 0));
        }),
    ),
    (
        "cx@keep",
        Command::Assign(|reader, _| {
            for name in reader.names_argument() {
                reader.tex.watch(name);
                reader.definitions.kept.insert(name, reader.tex.meaning_of(name).clone());
            }
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn names_argument(&mut self) -> Vec<Name> {
        let name = |token: Token| if let Kind::Command(it) = token.kind { Some(it) } else { None };
        self.tex.definition_argument().into_iter().filter_map(name).collect()
    }

    /// Looks at changes to castex's own commands, and to those that `\cx@keep` names.
    pub(super) fn review_redefinitions(&mut self) {
        for (name, earlier) in self.tex.take_redefinitions() {
            let meaning = self.tex.meaning_of(name).clone();
            if tex::is_command(name.text()) {
                // Stand-ins let LaTeX alone compile the source. A bare `\giac` is a logo.
                let is_stand_in = matches!(&meaning, Meaning::Macro(it)
                    if name.text().starts_with("giac") && (name.text() != "giac" || !it.parameters.is_empty()));
                if is_stand_in {
                    self.tex.define(name, earlier, true);
                }
            } else if self.tex.stamp == Definer::StandIn as u8 {
                self.definitions.kept.insert(name, meaning);
            } else if self.stage == Stage::Body && self.uses_unknown_internals(&meaning) {
                self.tex.define(name, earlier, false);
            }
        }
        self.tex.take_redefinitions();
    }

    /// Puts back the kept commands that the preamble has restyled with means that are unknown here.
    pub(super) fn restore_kept(&mut self) {
        for (name, meaning) in self.definitions.kept.clone() {
            if !meaning.is_free() && self.uses_unknown_internals(self.tex.meaning_of(name)) {
                self.tex.define(name, meaning, true);
            }
        }
        self.tex.take_redefinitions();
    }

    /// Whether the author has defined `name` with means that are known here, and that draw nothing.
    fn is_followable(&self, name: Name) -> bool {
        let meaning = self.tex.meaning_of(name);
        matches!(meaning, Meaning::Macro(it) if it.stamp != Definer::StandIn as u8 && !self.draws(&it.body, 0))
            && !self.uses_unknown_internals(meaning)
    }

    /// Whether `code`, or one of the author's macros in it, makes a picture.
    fn draws(&self, code: &[Token], depth: usize) -> bool {
        let inner = |token: &Token| match self.tex.meaning(token) {
            Meaning::Macro(it) if it.stamp != Definer::StandIn as u8 && depth < DEEPEST_LOOK => {
                self.draws(&it.body, depth + 1)
            }
            _ => false,
        };
        castex_core::pattern!(r"picture\}|\\tikz |\\[ru]put ")
            .is_match(&crate::token::spelling(code))
            || code.iter().any(inner)
    }

    /// Whether `code` or the author's macros in it have one of `commands`, apart from the branches
    /// that a switch of `\newif` rules out.
    fn mentions(&self, commands: &[Token], code: &[Token], depth: usize) -> bool {
        // For each open condition, whether its current branch is known to be taken, or not to be.
        let mut branches: Vec<Option<bool>> = Vec::new();
        code.iter().any(|token| {
            let meaning = self.tex.meaning(token);
            match (meaning.primitive(), branches.last_mut()) {
                (Some("iftrue"), _) => branches.push(Some(true)),
                (Some("iffalse"), _) => branches.push(Some(false)),
                (Some(name), _) if name.starts_with("if") => branches.push(None),
                (Some("else"), Some(Some(is_taken))) => *is_taken = !*is_taken,
                (Some("fi"), _) => _ = branches.pop(),
                _ => {}
            }
            let in_macro = || match meaning {
                Meaning::Macro(it)
                    if it.stamp != Definer::StandIn as u8 && depth < DEEPEST_LOOK =>
                {
                    self.mentions(commands, &it.body, depth + 1)
                }
                _ => false,
            };
            !branches.contains(&Some(false))
                && (commands.iter().any(|it| it.kind == token.kind) || in_macro())
        })
    }

    fn uses_unknown_internals(&self, meaning: &Meaning) -> bool {
        let mut seen = Vec::new();
        let mut pending = vec![meaning];
        while let Some(meaning) = pending.pop() {
            let Meaning::Macro(definition) = meaning else { continue };
            if definition.stamp == Definer::StandIn as u8 {
                continue;
            }
            let mut before = "";
            for name in definition.body.iter().map(|token| token.name().unwrap_or_default()) {
                let is_operand = before.ends_with("def") || matches!(before, "let" | "ifx");
                before = name;
                if !name.contains('@') || seen.contains(&name) {
                    continue;
                }
                seen.push(name);
                match self.meaning(name) {
                    Meaning::Undefined if !is_operand && !name.contains("ndefined") => return true,
                    inner => pending.push(inner),
                }
            }
        }
        false
    }

    /// Whether LaTeX would refuse `\newcommand` for `name`. Stand-ins define more than the real
    /// packages do, so their macros do not count. In a `%HEVEA` line the author's own do not either,
    /// since such a line gives a command another meaning on the web.
    fn is_taken(&self, name: Name, definer: Token) -> bool {
        let before = self.document.sources[definer.at.file].text.get(..definer.at.start);
        match self.tex.meaning_of(name) {
            _ if self.tex.stamp == Definer::StandIn as u8 => false,
            Meaning::Macro(it) if it.stamp != Definer::StandIn as u8 => !before
                .is_some_and(|it| it.rsplit('\n').next().is_some_and(|it| it.contains("HEVEA"))),
            Meaning::Primitive(own, Action::Host(SYMBOL)) => *own == name,
            _ => false,
        }
    }

    fn is_wanted(&self, name: Name, definer: Token) -> bool {
        match definer.name().unwrap_or_default().to_lowercase() {
            it if it.starts_with("new") => !self.is_taken(name, definer),
            it if it.starts_with("provide") => {
                self.tex.meaning_of(name).is_free()
                    && castex_core::math::accented(name.text(), "").is_none()
            }
            _ => true,
        }
    }
}

/// `[2][default]`
fn latex_parameters(tex: &mut Machine) -> Vec<Parameter> {
    let count = tex.option().map_or(0, |count| tex.integer_of(&count)).clamp(0, 9);
    let mut parameters = vec![Parameter::Required; count as usize];
    let default = tex.reading_for(castex_tex::Purpose::Definition, Machine::option);
    if let Some((first, default)) = parameters.first_mut().zip(default) {
        *first = Parameter::in_brackets(&default);
    }
    parameters
}

/// `{s O{default} m}`
fn document_parameters(tex: &mut Machine) -> Vec<Parameter> {
    let specification = tex.definition_argument();
    tex.parameters_for(&specification)
}

fn reach(definer: Token, parameters: &[Parameter]) -> Reach {
    match definer.name().unwrap_or_default() {
        "cx@def" | "cx@env" => Reach::Text,
        name if name.contains("Expandable") => Reach::Everywhere,
        name if name.contains("Document") || name.contains("Robust") => Reach::Protected,
        _ if matches!(parameters.first(), Some(Parameter::Optional { .. })) => Reach::Protected,
        _ => Reach::Everywhere,
    }
}

fn command(reader: &mut Reader, token: Token, parameters: fn(&mut Machine) -> Vec<Parameter>) {
    let is_global = reader.tex.take_global();
    reader.tex.reading_for(castex_tex::Purpose::Definition, |tex| tex.eat('*'));
    let name = reader.tex.name_argument();
    let parameters = parameters(&mut reader.tex);
    let (body, reach) = (reader.tex.definition_argument(), reach(token, &parameters));
    if let Some(name) = name.filter(|name| reader.is_wanted(*name, token)) {
        let meaning = reader.tex.new_macro(name, parameters, &body, reach);
        reader.tex.define(name, meaning, is_global);
    }
}

fn environment(reader: &mut Reader, token: Token, parameters: fn(&mut Machine) -> Vec<Parameter>) {
    reader.tex.eat('*');
    let name = reader.plain_argument();
    let parameters = parameters(&mut reader.tex);
    let (mut body, end) = (reader.tex.definition_argument(), reader.tex.definition_argument());
    let (start, ending) = (Name::new(&name), Name::new(&format!("end{name}")));
    if !reader.is_wanted(start, token) {
        return;
    }
    let reach = reach(token, &parameters);
    let mut end = reader.tex.new_macro(ending, Vec::new(), &end, reach);
    if let Meaning::Macro(code) = &end
        && code.body.iter().any(|it| matches!(it.kind, Kind::Argument(_)))
    {
        // The end code sees the arguments, so each use saves it with them in it.
        let saved = Token::command(&format!("cx@end@{name}"), token.at);
        let saving = [Token::command("edef", token.at), saved];
        let code = [vec![Token::command("unexpanded", token.at)], braced(&code.body, token.at)];
        body = [&saving[..], &braced(&code.concat(), token.at), &body].concat();
        end = reader.tex.compiled_macro(ending, Vec::new(), vec![saved], reach);
    }
    let meaning = reader.tex.new_macro(start, parameters, &body, reach);
    reader.tex.define(start, meaning, false);
    reader.tex.define(ending, end, false);
}

/// `\cx@ignore{o m}{\a\b}` makes `\a` and `\b` drop such arguments, in formulas too.
fn ignore(reader: &mut Reader, _: Token) {
    let parameters = document_parameters(&mut reader.tex);
    for name in reader.names_argument() {
        let meaning =
            reader.tex.compiled_macro(name, parameters.clone(), Vec::new(), Reach::Protected);
        reader.tex.define(name, meaning, false);
    }
}

/// `\cx@append\a{code}`, `\cx@prepend\a{code}` and `\cx@patch\a{old}{new}` change a macro's body.
/// `#1` in the code is the macro's own argument.
fn patch(reader: &mut Reader, token: Token) {
    let tex = &mut reader.tex;
    let (is_global, Some(name)) = (tex.take_global(), tex.name_argument()) else { return };
    let code = |tex: &mut Machine| {
        let typed = tex.definition_argument();
        let Meaning::Macro(it) = tex.new_macro(name, Vec::new(), &typed, Reach::Text) else {
            return Tokens::new();
        };
        it.body.clone()
    };
    let old = if token.name() == Some("cx@patch") { code(tex) } else { Tokens::new() };
    let new = code(tex);
    let Meaning::Macro(definition) = tex.meaning_of(name) else { return };
    let mut definition = (**definition).clone();
    let start = match token.name() {
        Some("cx@append") => Some(definition.body.len()),
        _ if old.is_empty() => Some(0),
        _ => definition.body.windows(old.len()).position(|part| are_equal(part, &old)),
    };
    if let Some(start) = start {
        definition.body.splice(start..start + old.len(), new);
        tex.spend(definition.body.len(), token.at);
        tex.define(name, Meaning::Macro(definition.into()), is_global);
    }
}

fn allocate(reader: &mut Reader, token: Token) {
    let Some(name) = reader.tex.name_argument() else { return };
    let bank = match token.name() {
        Some("newcount") => Some(Bank::Count),
        Some("newdimen") => Some(Bank::Dimen),
        Some("newskip" | "newmuskip") => Some(Bank::Skip),
        Some("newtoks") => Some(Bank::Toks),
        _ => None,
    };
    reader.new_register(name, bank);
    if reader.tex.stamp != Definer::StandIn as u8 && !name.text().starts_with("c@") {
        reader.definitions.own_registers.push(name);
    }
}

impl Reader<'_> {
    /// Boxes and streams have no bank: their names stand for their numbers.
    pub(super) fn new_register(&mut self, name: Name, bank: Option<Bank>) {
        let number = FIRST_FREE_REGISTER + self.definitions.registers;
        self.definitions.registers += 1;
        let register = bank.map(|bank| Meaning::Register(Register(bank, number)));
        self.tex.define(name, register.unwrap_or(Meaning::CharCode(number)), true);
    }
}
