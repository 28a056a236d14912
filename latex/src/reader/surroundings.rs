//! What LaTeX must be told, besides the preamble, to set a piece of the body by itself: the macros,
//! lengths, counters and switches that the piece uses, and the settings in force.

use std::collections::{HashMap, HashSet};

use castex_tex::{Bank, Kind, Machine, Macro, Meaning, Name, Parameter, Quantity};

use super::{Definer, Reader, Stage};
use crate::token::{Position, Token, spelling};

/// What was so when the preamble ended.
#[derive(Default)]
pub struct Preamble {
    pub text_width: i64,
    /// The values of the author's own registers.
    registers: HashMap<Name, i64>,
    /// What has filled each saved box since.
    boxes: HashMap<Name, Vec<Token>>,
}

impl Preamble {
    pub fn note_box(&mut self, name: Option<Name>, source: Vec<Token>) {
        self.boxes.extend(name.map(|name| (name, source)));
    }
}

/// LaTeX's own lengths that shape a picture.
const PICTURE_LENGTHS: [&str; 1] = ["unitlength"];

impl Reader<'_> {
    pub(super) fn remember_preamble(&mut self) {
        self.definitions.own_registers.extend(PICTURE_LENGTHS.map(Name::new));
        let values =
            self.definitions.own_registers.iter().map(|it| (*it, self.register(it.text())));
        self.preamble = Preamble {
            text_width: self.register("textwidth"),
            registers: values.collect(),
            boxes: HashMap::new(),
        };
    }

    /// Keeps a setting for the pictures in this group. Those of the preamble they get anyway.
    pub(super) fn keep_setting(&mut self, setting: &str) {
        if self.stage == Stage::Body {
            let whole = self.keep_for_drawings(setting);
            self.note_step(&whole);
        }
    }

    /// Gives the setting with the definitions that it needs.
    pub(super) fn keep_for_drawings(&mut self, setting: &str) -> String {
        let tokens = Machine::lex(setting, Position::default());
        let setting = format!("{}{setting}\n", self.definitions_for(&tokens, false));
        // A setting that is made again need not be made twice, unless it builds on its last value.
        let builds_on_itself = setting.contains("pgfmath");
        let earlier = if builds_on_itself {
            self.scope.settings.to_string()
        } else {
            self.scope.settings.replace(&setting, "")
        };
        self.tex.spend(earlier.len() / 20, self.output.source);
        self.scope.settings = (earlier + &setting).into();
        setting
    }

    /// All that must come before `tokens`.
    pub(super) fn surroundings(&mut self, tokens: &[Token]) -> String {
        let mut setup = self.scope.settings.to_string();
        let share = self.share_of_text(self.register("linewidth"));
        if share < 1.0 && self.stage == Stage::Body {
            setup += &format!(
                "\\textwidth{share:.3}\\textwidth\\linewidth\\textwidth\\columnwidth\\textwidth\n"
            );
        }
        // A file that has been imported finds its own figures and inputs in its folder.
        let folder = self.value_of("cx@folder");
        for paths in ["Ginput@path", "input@path"].iter().filter(|_| !folder.is_empty()) {
            let earlier = format!("\\ifcsname {paths}\\endcsname\\csname {paths}\\endcsname\\fi");
            setup += &format!(
                "\\expandafter\\edef\\csname {paths}\\endcsname{{{{\\detokenize{{{folder}}}}}{earlier}}}\n"
            );
        }
        let unit = [Token::command(PICTURE_LENGTHS[0], Position::default())];
        setup + &self.definitions_for(&[tokens, &unit].concat(), true)
    }

    /// LaTeX that gives the commands in `tokens`, and those that they use, what they mean here.
    pub(super) fn definitions_for(&mut self, tokens: &[Token], with_counters: bool) -> String {
        let (mut pending, mut seen) = (names_in(tokens), HashSet::new());
        let (mut setup, mut boxes, mut words) = (String::new(), String::new(), spelling(tokens));
        while let Some(name) = pending.pop() {
            if name.text().contains("cx@") || !seen.insert(name) {
                continue;
            }
            let command = format!("\\csname {}\\endcsname", name.text());
            match self.tex.meaning_of(name) {
                Meaning::Macro(it) if it.stamp != Definer::StandIn as u8 && !name.is_active() => {
                    let is_stand_ins_work =
                        it.body.iter().any(|it| it.name().is_some_and(|it| it.contains("cx@")));
                    if it.stamp == Definer::Body as u8 && !is_stand_ins_work {
                        setup += &self.definition(name, it);
                    } else if it.name != name && !is_stand_ins_work {
                        setup += &format!(
                            "\\ifcsname {}\\endcsname\\else\\expandafter\\let{command}\\{} \\fi",
                            name.text(),
                            it.name.text()
                        );
                    }
                    pending.extend(names_in(&it.body));
                    words += &spelling(&it.body);
                }
                Meaning::Primitive(value, _)
                    if *value != name
                        && matches!(value.text(), "iftrue" | "iffalse")
                        && !name.text().contains(['@', 'T'])
                        && self.is_own_switch(name) =>
                {
                    setup += &format!(
                        "\\expandafter\\let\\csname {}\\expandafter\\endcsname\\csname {}\\endcsname",
                        name.text(),
                        value.text()
                    );
                }
                Meaning::CharCode(_) if self.preamble.boxes.contains_key(&name) => {
                    let source = &self.preamble.boxes[&name];
                    boxes += &format!(
                        "\\ifcsname {}\\endcsname\\else\\expandafter\\newsavebox{command}\\fi{}",
                        name.text(),
                        spelling(source)
                    );
                    pending.extend(names_in(source));
                }
                Meaning::Register(register) if self.definitions.own_registers.contains(&name) => {
                    let value = self.tex.read(*register);
                    if self.preamble.registers.get(&name) != Some(&value.number())
                        && !matches!(value, Quantity::Tokens(_))
                    {
                        let kind = if register.0 == Bank::Count { "newcount" } else { "newskip" };
                        let value = spelling(&value.tokens(Position::default()));
                        setup += &format!(
                            "\\ifcsname {}\\endcsname\\else\\csname {kind}\\expandafter\\endcsname{command}\\fi{command}={value}\\relax",
                            name.text()
                        );
                    }
                }
                _ => {}
            }
        }
        let is_used = |counter: &&String| {
            with_counters
                && [format!("{{{counter}}}"), format!("\\the{counter} "), format!("\\c@{counter} ")]
                    .iter()
                    .any(|it| words.contains(it))
        };
        for counter in self.definitions.counters.iter().filter(is_used) {
            setup +=
                &format!("\\ifcsname c@{counter}\\endcsname\\else\\newcounter{{{counter}}}\\fi");
            setup += &format!("\\setcounter{{{counter}}}{{{}}}", self.counter(counter));
        }
        setup + &boxes
    }

    /// Whether the author has made this switch, and not a stand-in.
    fn is_own_switch(&self, name: Name) -> bool {
        let setter = format!("{}true", name.text().trim_start_matches("if"));
        matches!(self.meaning(&setter), Meaning::Macro(it) if it.stamp != Definer::StandIn as u8)
    }

    fn definition(&self, name: Name, definition: &Macro) -> String {
        let double = |token: &Token| match token.category() {
            Some(castex_tex::Category::Parameter) => "##".into(),
            _ => token.spelling(),
        };
        let body: String = definition.body.iter().map(double).collect();
        let kinds = |kinds: &[Kind]| {
            spelling(
                &kinds.iter().map(|it| Token::new(*it, Position::default())).collect::<Vec<_>>(),
            )
        };
        let letter = |parameter: &Parameter| match parameter {
            Parameter::Optional { open, close, default, .. } => {
                let default = default.as_deref().map(|it| format!("{{{}}}", kinds(it)));
                let letter = if default.is_some() { 'D' } else { 'd' };
                format!("{letter}{}{}", kinds(&[*open, *close]), default.unwrap_or_default())
            }
            Parameter::Flag(sign) => format!("t{}", kinds(&[*sign])),
            Parameter::Processed(processor) => format!(">{{{}}}", processor.spelling()),
            _ => "+m".into(),
        };
        let command = format!("\\csname {}\\endcsname", name.text());
        let is_plain = |it: &Parameter| {
            !matches!(it, Parameter::Optional { .. } | Parameter::Flag(_) | Parameter::Processed(_))
        };
        let latex = match definition.parameters.iter().all(is_plain) {
            true => format!(
                "\\long\\expandafter\\def{command}{}{{{body}}}",
                self.tex.parameter_text(&definition.parameters)
            ),
            false => {
                let specification: String = definition.parameters.iter().map(letter).collect();
                format!(
                    "\\expandafter\\DeclareDocumentCommand{command}{{{specification}}}{{{body}}}"
                )
            }
        };
        let has_internals = definition
            .body
            .iter()
            .any(|it| it.name().is_some_and(|it| it.len() > 1 && it.contains('@')));
        if has_internals { format!("\\makeatletter{latex}\\makeatother ") } else { latex }
    }
}

/// The commands among `tokens`, with those that `\begin{name}` and `\boolean{name}` stand for.
fn names_in(tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let Kind::Command(name) = token.kind else { continue };
        names.push(name);
        let argument = || {
            spelling(
                tokens[index + 1..]
                    .split(Token::is_close)
                    .next()
                    .and_then(|it| it.get(1..))
                    .unwrap_or_default(),
            )
        };
        match name.text() {
            "begin" => {
                names.extend([Name::new(&argument()), Name::new(&format!("end{}", argument()))])
            }
            "boolean" | "ifbool" => names.push(Name::new(&format!("if{}", argument()))),
            _ => {}
        }
    }
    names
}
