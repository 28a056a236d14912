//! Commands, environments and packages that castex does not know. `asking` tells how LaTeX is asked
//! about them; this is the reader's side.

mod commands;
mod environments;
mod failures;
mod meanings;
mod outcomes;
mod questions;
mod survey;

use std::collections::HashMap;

use castex_core::{Diagnostic, tex};
use castex_tex::{Action, Meaning, Purpose, Reach};
pub use questions::Content;

use super::{Command, Commands, Reader};
use crate::asking::{AT_END, Obstacle, Questions};
use crate::token::{Position, Token};

#[derive(Default)]
pub struct Unknown {
    pub questions: Questions,
    /// How often each question has been put so far.
    repeats: HashMap<String, usize>,
    /// The prose that each hole stands for. A later use may print it, as a list of solutions does.
    holes: HashMap<String, Content>,
    /// The groups that are open in LaTeX's run, by the reader's numbers for them.
    groups: Vec<usize>,
    /// The values that LaTeX's run has for the counters.
    counters: HashMap<String, i64>,
    /// Whether the preamble does things that may change how LaTeX numbers and names.
    needs_survey: bool,
    has_unknown_class: bool,
    /// The files of the unknown packages that the document loads.
    packages: Vec<String>,
}

pub const COMMANDS: Commands = &[
    (
        "cx@hole",
        Command::Typeset(|reader, token| {
            let id = reader.plain_argument();
            reader.read_hole(&id, token.at);
        }),
    ),
    (
        "cx@ask",
        Command::Typeset(|reader, token| {
            let (code, otherwise) = (reader.tex.argument(), reader.tex.argument());
            if !reader.ask_for_words(&code, token.at) {
                reader.tex.push(&otherwise);
            }
        }),
    ),
    (
        "cx@deferred",
        // What packages print at the end counts if it is the author's prose, such as solutions.
        Command::Typeset(|reader, token| {
            let outcome =
                reader.answers.uses.get(AT_END).filter(|it| it.print.holes().next().is_some());
            if let Some(outcome) = outcome.cloned() {
                let tokens = reader.printed(&outcome, "environment", token.at);
                reader.tex.push(&tokens);
            }
        }),
    ),
    ("cx@startup", Command::Assign(|reader, token| reader.take_survey(token.at))),
    (
        "cx@unknownsetting",
        Command::Assign(|reader, _| {
            reader.tex.argument();
            reader.unknown.needs_survey = true;
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn undefined(&mut self, token: Token) {
        let name = self.original_name(&token);
        if token.name().is_none() {
            return if self.is_typesetting() {
                self.write(name)
            };
        }
        if self.load_for(name, token.at) {
            return self.tex.put_back(Token::command(name, token.at));
        }
        if !self.is_typesetting() {
            // The preamble is full of settings for the printed page.
            return self.skip_arguments();
        }
        if !self.write_symbol(name) && !self.is_misspelt(name, "command", token.at) {
            self.is_unsure |= self.answers.meanings.get(name).is_none_or(|it| it != "undefined");
            self.unknown_command(token);
        }
    }

    /// Reports a name that is nearly one of castex's own, and that LaTeX does not know either.
    fn is_misspelt(&mut self, name: &str, kind: &str, at: Position) -> bool {
        let Some(meant) = tex::misspelt(name).filter(|_| !self.is_defined_in_latex(name)) else {
            return false;
        };
        let sign = if kind == "command" { "\\" } else { "" };
        self.misspelt(format!("unknown {kind} {sign}{name}"), &format!("{sign}{meant}"), at);
        true
    }

    /// Says, once, why LaTeX has not been asked.
    fn explain_obstacle(&mut self, at: Position) {
        let note = match &self.answers.obstacle {
            Some(Obstacle::NoLatex) => Diagnostic::note("LaTeX is not installed").help(
                "with TeX Live or MiKTeX, castex asks it what unknown commands print and which \
                 environments are hidden, and has it draw the pictures",
            ),
            Some(Obstacle::Failure(error)) => Diagnostic::warning(format!(
                "LaTeX could not be asked about unknown commands: {error}"
            ))
            .help("build the PDF to see the place, and then build with --no-cache"),
            _ => return,
        };
        if self.first_time(note.message.clone()) {
            self.document.remarks.push(note.at(self.document.origin(at)));
        }
    }

    /// Skips what look like the arguments of a command that is not obeyed.
    pub(super) fn skip_arguments(&mut self) {
        while let Some(token) = self.tex.peek() {
            let would_typeset = match self.tex.meaning(&token) {
                Meaning::Macro(definition) => definition.reach == Reach::Text,
                Meaning::Primitive(name, Action::Host(number)) => {
                    name.text() != "par" && matches!(self.commands[number], Command::Typeset(_))
                }
                _ => false,
            };
            match token.plain() {
                _ if token.is_open() => {
                    _ = self.tex.reading_for(Purpose::Definition, |tex| tex.argument())
                }
                Some('[') => _ = self.tex.option(),
                Some('*') => _ = self.tex.next_token(),
                _ if token.is_space() || would_typeset => _ = self.tex.next_token(),
                _ => break,
            }
        }
    }
}
