//! Groups and environments, which limit the reach of definitions and fonts.

use std::rc::Rc;

use castex_tex::Kind;

use super::text::Style;
use super::{Command, Commands, Reader};
use crate::document::Target;
use crate::token::{Position, Token, Tokens, braced, characters};

const MAX_GROUPS: usize = 255;

#[derive(Clone, PartialEq)]
pub enum Opener {
    Brace,
    /// `\begingroup`
    Command,
    Environment(String),
    /// A group that the reader opens and closes itself.
    Internal,
}

pub struct Group {
    pub opener: Opener,
    pub at: Position,
    outer: Scope,
}

/// What else ends with a group.
#[derive(Clone, Default)]
pub struct Scope {
    /// No other group of the document has this number.
    pub number: usize,
    pub style: Style,
    pub cover: super::steps::Cover,
    pub french_spacing: bool,
    /// Whether the text goes into a box or a title, and not straight to the page.
    pub is_kept_apart: bool,
    /// Whether the text is in a box of one line, where `$$` is an empty formula.
    pub is_one_line: bool,
    /// Whether the text may stand on a colour, so that white can be seen.
    pub has_background: bool,
    /// The numbered thing that a `\label` would name, and its counter.
    pub numbered: Option<(Target, Rc<str>)>,
    /// The start of the figure or table, where its caption's label should lead.
    pub float: Option<Target>,
    /// The commands since the preamble that change how LaTeX draws.
    pub settings: Rc<str>,
    /// The name of the unknown environment that the text is in, and the key of its question.
    pub unknown_environment: Option<(Rc<str>, Rc<str>)>,
}

pub const COMMANDS: Commands = &[
    ("begingroup", Command::Assign(|reader, token| reader.open_group(Opener::Command, token.at))),
    (
        "endgroup",
        Command::Assign(|reader, token| match reader.groups.last().map(|group| &group.opener) {
            // Some environments end their own group, and begin another for their `\end`.
            Some(Opener::Command | Opener::Environment(_)) => reader.close_group(),
            _ => reader.close_brace(token.at),
        }),
    ),
    (
        "begin",
        Command::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.begin(&name, token);
        }),
    ),
    (
        "end",
        Command::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.end(&name, token.at);
        }),
    ),
    (
        "cx@beginenvironment",
        Command::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.open_environment(&name, token);
        }),
    ),
    (
        "cx@endenvironment",
        Command::Assign(|reader, token| {
            let name = reader.plain_argument();
            reader.close_environment(&name, token.at);
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn open_group(&mut self, opener: Opener, at: Position) {
        if self.groups.len() >= MAX_GROUPS {
            self.tex.halt(at);
        }
        self.tex.open_group();
        self.groups.push(Group { opener, at, outer: self.scope.clone() });
        self.files.groups_opened += 1;
        self.scope.number = self.files.groups_opened;
    }

    pub(super) fn close_group(&mut self) {
        let saved = self.close_frames(self.groups.len());
        let Some(group) = self.groups.pop() else { return };
        self.scope = group.outer;
        self.tex.close_group();
        saved.into_iter().for_each(|finished| self.store_box(finished));
    }

    /// Closes groups until `count` are left.
    pub(super) fn close_groups(&mut self, count: usize) {
        while self.groups.len() > count {
            self.close_group();
        }
    }

    /// The numbers of the open groups.
    pub(super) fn group_numbers(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().map(|group| group.outer.number).chain([self.scope.number])
    }

    pub(super) fn open_brace(&mut self, token: Token) {
        self.open_group(Opener::Brace, token.at);
    }

    pub(super) fn close_brace(&mut self, at: Position) {
        let innermost = self.groups.iter().rposition(|group| group.opener != Opener::Command);
        match innermost.filter(|index| self.groups[*index].opener == Opener::Brace) {
            Some(index) => self.close_groups(index),
            None => {
                self.structure_error("this } closes nothing".into(), "remove it, or add a {", at)
            }
        }
    }

    fn hook(&self, environment: &str, moment: &str, at: Position) -> Tokens {
        self.body_of(&format!("cx@hook@env/{environment}/{moment}"), at)
    }

    pub(super) fn begin(&mut self, name: &str, token: Token) {
        if name == "document" {
            return self.begin_document(token);
        }
        self.load_for(name, token.at);
        self.tex.push_call("cx@beginenvironment", &[&characters(name, token.at)], token.at);
        let before = self.hook(name, "before", token.at);
        self.tex.push(&before);
    }

    fn open_environment(&mut self, name: &str, token: Token) {
        self.open_group(Opener::Environment(name.into()), token.at);
        self.set_macro("@currenvir", Self::name_tokens(name, token.at));
        if self.castex_environment(name, token) {
            return;
        }
        if self.meaning(name).is_undefined() && !self.is_formula_environment(name) {
            return self.unknown_environment(name, token);
        }
        self.tex.put_back(Token::command(name, token.at));
        let hook = self.hook(name, "begin", token.at);
        self.tex.push(&hook);
    }

    /// A name as it is typed, so that `\ifx` finds it equal to the author's own copy.
    pub(super) fn name_tokens(name: &str, at: Position) -> Tokens {
        let kind = |it: char| match it.is_ascii_alphabetic() {
            true => Kind::Char(it, castex_tex::Category::Letter),
            false if it == ' ' => Kind::SPACE,
            false => Kind::other(it),
        };
        name.chars().map(|character| Token::new(kind(character), at)).collect()
    }

    pub(super) fn end(&mut self, name: &str, at: Position) {
        if name == "document" {
            return self.end_document(at);
        }
        let (hook, after) = (self.hook(name, "end", at), self.hook(name, "after", at));
        self.tex.push(&after);
        self.tex.push_call("cx@endenvironment", &[&characters(name, at)], at);
        let ending = format!("end{name}");
        if self.is_defined(&ending) {
            self.tex.put_back(Token::command(&ending, at));
        }
        self.tex.push(&hook);
    }

    fn close_environment(&mut self, name: &str, at: Position) {
        let opener = Opener::Environment(name.into());
        // Macros may have begun the environment by hand, or have given it another name.
        let is_current = self.value_of("@currenvir") == name;
        let innermost = self.groups.iter().rposition(|group| group.opener != Opener::Brace);
        let by_hand =
            innermost.filter(|it| is_current && self.groups[*it].opener != Opener::Internal);
        match self.groups.iter().rposition(|group| group.opener == opener).or(by_hand) {
            Some(index) => {
                self.report_open_groups(index + 1);
                // Macros that run after an environment look for the last tokens of LaTeX's `\end`.
                if self.tex.has_after_group() {
                    self.tex.push(&castex_tex::Machine::lex("\\iffalse\\ignorespaces\\fi", at));
                }
                self.close_groups(index);
            }
            None => {
                let help = format!("remove it, or add \\begin{{{name}}}");
                self.structure_error(format!("\\end{{{name}}} ends nothing"), &help, at);
            }
        }
    }

    /// Reports the environments after the first `count` groups. LaTeX lets other groups stay open.
    pub(super) fn report_open_groups(&mut self, count: usize) {
        let open: Vec<_> =
            self.groups[count..].iter().map(|it| (it.opener.clone(), it.at)).collect();
        for (opener, at) in open {
            match opener {
                Opener::Environment(name) => {
                    let help = format!("add \\end{{{name}}}");
                    self.structure_error(format!("\\begin{{{name}}} is never ended"), &help, at);
                }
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
        let mut tokens = self.tex.environment_body(|end| end == name || end == "document", at);
        tokens.extend(self.tex.next_token());
        tokens.extend(braced(&self.tex.argument(), at));
        tokens
    }

    /// The tokens up to the end of the current environment, which is left to be read. If one of the
    /// author's environments has begun it, that one's end code is brought in up to the inner `\end`.
    pub(super) fn environment_body(&mut self, at: Position) -> Tokens {
        let mut names = self.environments_begun_together();
        let mut body = Tokens::new();
        loop {
            let ends = |end: &str| end == "document" || names.iter().any(|name| name == end);
            body.extend(self.tex.environment_body(ends, at));
            let Some(end) = self.tex.next_token() else { return body };
            let name = self.plain_argument();
            let code = self.body_of(&format!("end{name}"), end.at);
            let inner = names.iter().position(|it| *it == name).filter(|it| *it > 0);
            let Some(inner) = inner.filter(|_| self.leads_to_end(&code)) else {
                self.tex.push_call("end", &[&Self::name_tokens(&name, end.at)], end.at);
                return body;
            };
            self.tex.push_call("cx@endenvironment", &[&characters(&name, end.at)], end.at);
            self.tex.push(&code);
            names.truncate(inner);
        }
    }

    /// Whether `code` has an `\end` in it, or a macro that has.
    fn leads_to_end(&self, code: &[Token]) -> bool {
        let has_end = |tokens: &[Token]| tokens.iter().any(|it| it.name() == Some("end"));
        let is_abbreviation = |token: &Token| matches!(self.tex.meaning(token), castex_tex::Meaning::Macro(it) if has_end(&it.body));
        has_end(code) || code.iter().any(is_abbreviation)
    }
}
