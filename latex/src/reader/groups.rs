//! Groups and environments, which limit the reach of definitions and fonts.

use std::collections::HashMap;
use std::rc::Rc;

use castex_core::Diagnostic;

use super::text::Style;
use super::{Action, Commands, Meaning, Reader, Stage};
use crate::document::Target;
use crate::lexer::Purpose;
use crate::token::{Kind, Position, Token, Tokens, braced, characters, spelling};

const MAX_GROUPS: usize = 255;

#[derive(Clone, PartialEq)]
pub enum Opener {
    Brace,
    Environment(String),
    /// A group that the reader opens and closes itself.
    Internal,
}

pub struct Group {
    pub opener: Opener,
    pub at: Position,
    /// The meanings to put back at the end.
    pub replaced: HashMap<Rc<str>, Option<Meaning>>,
    outer: Scope,
}

/// What else ends with a group.
#[derive(Clone, Default)]
pub struct Scope {
    pub style: Style,
    pub french_spacing: bool,
    /// The numbered thing that a `\label` would name, and its counter.
    pub numbered: Option<(Target, Rc<str>)>,
    /// The start of the figure or table, where its caption's label should lead.
    pub float: Option<Target>,
    pub enumerations: i64,
    pub drawing_settings: Rc<str>,
    /// The number of groups that are open directly in the current cell of a table.
    pub cell: Option<usize>,
    /// The share of the text's width that the current box has.
    pub width: Option<f64>,
}

pub const COMMANDS: Commands = &[
    ("begingroup", Action::Assign(|reader, token| reader.open_group(Opener::Brace, token.at))),
    ("endgroup", Action::Assign(|reader, token| reader.close_brace(token.at))),
    (
        "begin",
        Action::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.begin(&name, token);
        }),
    ),
    (
        "end",
        Action::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.end(&name, token.at);
        }),
    ),
    (
        "cx@endenvironment",
        Action::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.close_environment(&name, token.at);
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn open_group(&mut self, opener: Opener, at: Position) {
        if self.groups.len() >= MAX_GROUPS {
            return self.give_up(at);
        }
        self.groups.push(Group { opener, at, replaced: HashMap::new(), outer: self.scope.clone() });
    }

    /// Closes groups until `count` are left.
    pub(super) fn close_groups(&mut self, count: usize) {
        while self.groups.len() > count {
            self.close_frames(self.groups.len());
            let Some(group) = self.groups.pop() else { return };
            self.scope = group.outer;
            for (name, meaning) in group.replaced {
                match meaning {
                    Some(meaning) => self.meanings.insert(name, meaning),
                    None => self.meanings.remove(&name),
                };
            }
        }
    }

    pub(super) fn close_brace(&mut self, at: Position) {
        if self.groups.last().is_some_and(|group| group.opener == Opener::Brace) {
            self.close_groups(self.groups.len() - 1);
        } else {
            self.structure_error("this } closes nothing".into(), "remove it, or add a {", at);
        }
    }

    /// Reports braces or environments that do not match. LaTeX has the last word on these.
    pub(super) fn structure_error(&mut self, message: String, help: &str, at: Position) {
        if self.stage != Stage::Ended && self.first_time(format!("{message} {at:?}")) {
            // A package's macros may do tricks with groups that are not followed here.
            let is_certain = self.document.sources[at.file].is_a(&["tex", "ltx", "latex"])
                && !self.is_unsure
                && !message.contains("closes nothing")
                && !self.is_macro(self.document.text(at).trim_start_matches('\\'));
            let problem =
                if is_certain { Diagnostic::error(message) } else { Diagnostic::warning(message) };
            self.document.remarks.push(problem.at(self.document.origin(at)).help(help));
        }
    }

    pub(super) fn begin(&mut self, name: &str, token: &Token) {
        if name == "document" {
            return self.begin_document(token);
        }
        let name_tokens = characters(name, token.at);
        self.open_group(Opener::Environment(name.into()), token.at);
        self.set_macro("@currenvir", name_tokens.clone());
        if self.assembled_environment(name, token) {
            return;
        }
        if self.meanings.contains_key(name) {
            let hook = self.body_of(&format!("cx@atbegin@{name}"));
            self.push([hook, vec![Token::command(name, token.at)]].concat());
        } else if self.stage == Stage::Body {
            self.is_unsure = true;
            let message = format!("unknown environment {name}");
            let help = "its text is kept; define it for the web in a %HEVEA\\newenvironment line";
            match castex_core::tex::misspelt(name) {
                Some(meant) => self.misspelt(message, meant, token.at),
                None => self.warn_once(message, help, token.at),
            }
            self.push_call("cx@unknownenvironment", &[&name_tokens], token.at);
        } else {
            self.environment_body(token.at);
        }
    }

    pub(super) fn end(&mut self, name: &str, at: Position) {
        if name == "document" {
            return self.end_document(at);
        }
        self.push_call("cx@endenvironment", &[&characters(name, at)], at);
        let ending = format!("end{name}");
        if self.meanings.contains_key(ending.as_str()) {
            self.push(vec![Token::command(&ending, at)]);
        }
    }

    fn close_environment(&mut self, name: &str, at: Position) {
        let opener = Opener::Environment(name.into());
        match self.groups.iter().rposition(|group| group.opener == opener) {
            Some(index) => {
                self.report_open_groups(index + 1);
                self.close_groups(index);
            }
            None => {
                let help = format!("remove it, or add \\begin{{{name}}}");
                self.structure_error(format!("\\end{{{name}}} ends nothing"), &help, at);
            }
        }
    }

    /// Reports the environments after the first `count` groups.
    pub(super) fn report_open_groups(&mut self, count: usize) {
        let open: Vec<_> =
            self.groups[count..].iter().map(|it| (it.opener.clone(), it.at)).collect();
        for (opener, at) in open {
            match opener {
                Opener::Environment(name) => {
                    let help = format!("add \\end{{{name}}}");
                    self.structure_error(format!("\\begin{{{name}}} is never ended"), &help, at);
                }
                // LaTeX lets a brace stay open at the end of the document.
                Opener::Brace if count > 0 => {
                    self.structure_error("this { is never closed".into(), "add a }", at)
                }
                _ => {}
            }
        }
    }

    /// The names of the open environments that one command at one place began, innermost first.
    pub(super) fn environments_begun_together(&self) -> Vec<String> {
        let name = |group: &Group| match &group.opener {
            Opener::Environment(name) => Some((name.clone(), group.at)),
            _ => None,
        };
        let open: Vec<_> = self.groups.iter().rev().filter_map(name).collect();
        open.iter().take_while(|(_, at)| *at == open[0].1).map(|(name, _)| name.clone()).collect()
    }

    /// The tokens up to and with the `\end` of `name`, which has been begun but not opened.
    pub(super) fn rest_of_environment(&mut self, name: &str, at: Position) -> Tokens {
        let groups = self.groups.len();
        self.open_group(Opener::Environment(name.into()), Position { end: at.start, ..at });
        let mut tokens = self.environment_body(at);
        self.close_groups(groups);
        tokens.extend(self.next());
        tokens.extend(braced(&self.argument(), at));
        tokens
    }

    /// The tokens up to the end of the current environment, which is left to be read.
    pub(super) fn environment_body(&mut self, at: Position) -> Tokens {
        let names = self.environments_begun_together();
        let (mut body, mut depth) = (Tokens::new(), 0);
        while let Some(token) = self.reading_for(Purpose::Argument, Self::next) {
            let edge = token.name().filter(|name| matches!(*name, "begin" | "end"));
            if edge.is_none() || self.peek().is_none_or(|next| next.kind != Kind::Open) {
                body.push(token);
                continue;
            }
            let argument = self.argument();
            let whole = [vec![token.clone()], braced(&argument, token.at)].concat();
            depth += if edge == Some("begin") { 1 } else { -1 };
            if depth < 0
                && (names.contains(&spelling(&argument)) || spelling(&argument) == "document")
            {
                self.push(whole);
                return body;
            }
            depth = depth.max(0);
            body.extend(whole);
        }
        self.structure_error("this environment never ends".into(), "add its \\end", at);
        body
    }
}
