//! The ways to define a command or an environment.

use std::rc::Rc;

use castex_core::tex;

use super::macros::{Macro, Parameter};
use super::{Action, Commands, Meaning, Reader, Stage};
use crate::lexer::Purpose;
use crate::token::{Kind, Token, Tokens, key_values, spelling};

pub const COMMANDS: Commands = &[
    ("def gdef edef xdef protected@edef protected@xdef", Action::Assign(def)),
    ("let", Action::Assign(let_)),
    ("futurelet", Action::Assign(future_let)),
    ("global", Action::Assign(|reader, _| reader.global = true)),
    (
        "newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd renewrobustcmd",
        Action::Assign(|reader, token| command(reader, token, latex_parameters)),
    ),
    (
        "NewDocumentCommand RenewDocumentCommand ProvideDocumentCommand DeclareDocumentCommand \
         NewExpandableDocumentCommand cx@def",
        Action::Assign(|reader, token| command(reader, token, document_parameters)),
    ),
    (
        "newenvironment renewenvironment",
        Action::Assign(|reader, token| environment(reader, token, latex_parameters)),
    ),
    (
        "NewDocumentEnvironment RenewDocumentEnvironment DeclareDocumentEnvironment cx@env",
        Action::Assign(|reader, token| environment(reader, token, document_parameters)),
    ),
    ("NewEnviron RenewEnviron", Action::Assign(environ)),
    ("g@addto@macro gappto appto addto", Action::Assign(append)),
    ("cx@ignore", Action::Assign(ignore)),
    (
        "cx@keys",
        Action::Assign(|reader, _| {
            for (key, value) in key_values(&reader.argument()) {
                reader.set_macro(&format!("cx@key@{key}"), value);
            }
        }),
    ),
    (
        "chardef mathchardef",
        Action::Assign(|reader, token| {
            let name = reader.name_argument();
            reader.eat('=');
            let character = char::from(reader.integer() as u8);
            let body =
                reader.lex(&format!("\\text{{\\symbol{{{}}}}}", u32::from(character)), token.at);
            reader.set_macro(&name.unwrap_or_default(), body);
        }),
    ),
    ("makeatletter", Action::Assign(|reader, _| reader.rules.at_is_letter = true)),
    ("makeatother", Action::Assign(|reader, _| reader.rules.at_is_letter = false)),
    (
        "catcode",
        Action::Assign(|reader, _| {
            let character = reader.integer();
            reader.eat('=');
            let is_letter = reader.integer() == 11;
            if character == '@' as i64 {
                reader.rules.at_is_letter = is_letter;
            } else {
                reader.is_unsure = true;
            }
        }),
    ),
];

/// Commands whose meaning here must survive a class or an author who restyles them for paper.
const KEPT: &str = "begin end par item label ref eqref cite index caption footnote document \
    tableofcontents printindex thebibliography endthebibliography theindex equation endequation \
    tabular endtabular verbatim bibitem chapter part maketitle newtheorem \\ [ ] ( )";

/// Where a macro is expanded.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Everywhere,
    Text,
}

fn reach(definer: &Token) -> Reach {
    if matches!(definer.name(), Some("cx@def" | "cx@env")) {
        Reach::Text
    } else {
        Reach::Everywhere
    }
}

impl Reader<'_> {
    pub(super) fn set(&mut self, name: Rc<str>, meaning: Option<Meaning>) {
        if tex::is_command(&name) && !self.rules.redefined.contains(&name) {
            self.rules.redefined.push(Rc::clone(&name));
        }
        let old = match meaning {
            Some(meaning) => self.meanings.insert(Rc::clone(&name), meaning),
            None => self.meanings.remove(&name),
        };
        if std::mem::take(&mut self.global) {
            self.groups.iter_mut().for_each(|group| _ = group.replaced.remove(&name));
        } else if let Some(group) = self.groups.last_mut() {
            group.replaced.entry(name).or_insert(old);
        }
    }

    pub(super) fn set_action(&mut self, name: &str, action: Action) {
        self.set(name.into(), Some(Meaning { name: name.into(), action }));
    }

    pub(super) fn set_macro(&mut self, name: &str, body: Tokens) {
        self.define(name, Vec::new(), body, Reach::Everywhere);
    }

    fn define(&mut self, name: &str, parameters: Vec<Parameter>, body: Tokens, reach: Reach) {
        let definition = Macro {
            parameters,
            body,
            typesets: reach == Reach::Text,
            is_late: self.stage == Stage::Body,
        };
        let is_internal = |token: &Token| {
            token.name().is_some_and(|name| {
                name.contains('@') && !name.starts_with("cx@") && !self.meanings.contains_key(name)
            })
        };
        let is_kept = self.stage != Stage::Prelude
            && KEPT.split_whitespace().any(|kept| kept == name)
            && self.meanings.contains_key(name)
            && definition.body.iter().any(is_internal);
        // Stand-ins for castex's commands let LaTeX alone compile the source. A bare `\giac` is a logo.
        let is_stand_in = name.starts_with("giac")
            && tex::is_command(name)
            && (name != "giac" || !definition.parameters.is_empty());
        if is_kept || is_stand_in {
            self.global = false;
        } else {
            self.set_action(name, Action::Macro(Rc::new(definition)));
        }
    }

    pub(super) fn body_of(&self, name: &str) -> Tokens {
        match self.meanings.get(name).map(|meaning| &meaning.action) {
            Some(Action::Macro(definition)) => definition.body.clone(),
            _ => Vec::new(),
        }
    }

    pub(super) fn is_macro(&self, name: &str) -> bool {
        matches!(self.meanings.get(name), Some(Meaning { action: Action::Macro(it), .. }) if !it.typesets)
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        match self.meanings.get(name) {
            Some(meaning) => &*meaning.name != "relax",
            None => tex::is_command(name) || castex_core::math::text_symbol(name).is_some(),
        }
    }

    fn definition_argument(&mut self) -> Tokens {
        self.reading_for(Purpose::Definition, Self::argument)
    }
}

fn def(reader: &mut Reader, token: &Token) {
    let command = token.name().unwrap_or_default();
    let global = std::mem::take(&mut reader.global)
        || command.ends_with("gdef")
        || command.ends_with("xdef");
    let name = reader.name_argument();
    let mut pattern = Vec::new();
    while let Some(next) = reader.reading_for(Purpose::Definition, Reader::next) {
        if next.kind == Kind::Open {
            reader.put_back(next);
            break;
        }
        pattern.push(next.kind);
    }
    let mut body = reader.definition_argument();
    if command.ends_with("edef") || command.ends_with("xdef") {
        body = reader.expanded(&body);
    }
    let mut pieces = pattern.split(|kind| *kind == Kind::Char('#'));
    let prefix = pieces.next().filter(|it| !it.is_empty()).map(|it| Parameter::Prefix(it.to_vec()));
    let parameters = pieces.filter_map(|piece| match piece.get(1..)? {
        [] => Some(Parameter::Required),
        end => Some(Parameter::Until(end.to_vec())),
    });
    let parameters = prefix.into_iter().chain(parameters).collect();
    if let Some(name) = name {
        reader.global = global;
        reader.define(&name, parameters, body, Reach::Everywhere);
    }
}

fn let_(reader: &mut Reader, _: &Token) {
    let name = reader.name_argument();
    reader.reading_for(Purpose::Definition, |it| it.eat('='));
    let value = reader.reading_for(Purpose::Definition, |it| it.take_if(|next| !next.is_space()));
    if let Some((name, value)) = name.zip(value) {
        alias(reader, name, &value);
    }
}

fn future_let(reader: &mut Reader, _: &Token) {
    let (name, first) = (reader.name_argument(), reader.next());
    if let Some((name, value)) = name.zip(reader.peek()) {
        alias(reader, name, &value);
    }
    reader.push(first.into_iter().collect());
}

fn alias(reader: &mut Reader, name: Rc<str>, value: &Token) {
    let meaning = match &value.kind {
        Kind::Command(other) if other.ends_with("undefined") => None,
        Kind::Command(other) => {
            let foreign = Meaning { name: Rc::clone(other), action: Action::Foreign };
            Some(reader.meanings.get(other).cloned().unwrap_or(foreign))
        }
        kind => Some(Meaning { name: Rc::clone(&name), action: Action::Token(kind.clone()) }),
    };
    reader.set(name, meaning);
}

/// `[2][default]`
fn latex_parameters(reader: &mut Reader) -> Vec<Parameter> {
    let count = reader.option().and_then(|it| spelling(&it).trim().parse().ok()).unwrap_or(0);
    let mut parameters = vec![Parameter::Required; usize::min(count, 9)];
    let default = reader.reading_for(Purpose::Definition, Reader::option);
    if let Some((first, default)) = parameters.first_mut().zip(default) {
        *first = Parameter::Optional('[', ']', Some(default));
    }
    parameters
}

/// `{s O{default} m}`
fn document_parameters(reader: &mut Reader) -> Vec<Parameter> {
    let specification = reader.argument();
    reader.within(&specification, |reader| {
        let character =
            |reader: &mut Reader| spelling(&reader.argument()).chars().next().unwrap_or(' ');
        let mut parameters = Vec::new();
        while let Some(letter) = reader.next() {
            parameters.push(match letter.kind {
                Kind::Char('m' | 'v') => Parameter::Required,
                Kind::Char('o') => Parameter::Optional('[', ']', None),
                Kind::Char('O') => Parameter::Optional('[', ']', Some(reader.argument())),
                Kind::Char(letter @ ('d' | 'r' | 'D' | 'R')) => {
                    let (open, close) = (character(reader), character(reader));
                    Parameter::Optional(
                        open,
                        close,
                        letter.is_uppercase().then(|| reader.argument()),
                    )
                }
                Kind::Char('g') => Parameter::OptionalGroup,
                Kind::Char('s') => Parameter::Flag('*'),
                Kind::Char('t') => Parameter::Flag(character(reader)),
                Kind::Char('b') => Parameter::Body,
                _ => continue,
            });
        }
        parameters
    })
}

fn command(reader: &mut Reader, token: &Token, parameters: fn(&mut Reader) -> Vec<Parameter>) {
    let command = token.name().unwrap_or_default();
    reader.reading_for(Purpose::Definition, |it| it.eat('*'));
    let name = reader.name_argument();
    let parameters = parameters(reader);
    let body = reader.definition_argument();
    let only_if_new = command.to_lowercase().starts_with("provide");
    if let Some(name) = name.filter(|name| !(only_if_new && reader.is_defined(name))) {
        reader.define(&name, parameters, body, reach(token));
    }
}

fn environment(reader: &mut Reader, token: &Token, parameters: fn(&mut Reader) -> Vec<Parameter>) {
    reader.eat('*');
    let name = reader.plain_argument();
    let parameters = parameters(reader);
    let (mut body, mut end) = (reader.definition_argument(), reader.definition_argument());
    let reach = reach(token);
    if token.name().is_some_and(|name| name.contains("Document")) && end.iter().any(|it| it.is('#'))
    {
        // The end code sees the arguments, so each use defines it anew.
        let define =
            [Token::command("def", token.at), Token::command(&format!("end{name}"), token.at)];
        body = [&define[..], &crate::token::braced(&std::mem::take(&mut end), token.at), &body]
            .concat();
    }
    reader.define(&name, parameters, body, reach);
    reader.define(&format!("end{name}"), Vec::new(), end, reach);
}

/// An environment of the package environ, whose content is `\BODY`.
fn environ(reader: &mut Reader, token: &Token) {
    let name = reader.plain_argument();
    let mut parameters = latex_parameters(reader);
    parameters.push(Parameter::Body);
    let mut body = reader.lex(&format!("\\def\\BODY{{#{}}}", parameters.len()), token.at);
    body.extend(reader.definition_argument());
    reader.option();
    reader.define(&name, parameters, body, Reach::Everywhere);
}

fn append(reader: &mut Reader, _: &Token) {
    let Some(name) = reader.name_argument() else { return };
    let body = [reader.body_of(&name), reader.definition_argument()].concat();
    reader.global = true;
    reader.set_macro(&name, body);
}

/// `\cx@ignore{o m}{\a\b}` makes `\a` and `\b` drop such arguments, in formulas too.
fn ignore(reader: &mut Reader, _: &Token) {
    let parameters = document_parameters(reader);
    let action = Action::Macro(Rc::new(Macro {
        parameters,
        body: Vec::new(),
        typesets: false,
        is_late: false,
    }));
    for token in reader.definition_argument() {
        token.name().into_iter().for_each(|name| reader.set_action(name, action.clone()));
    }
}
