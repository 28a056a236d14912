//! Runs a document the way LaTeX does, but builds a [`Document`] instead of pages.
//!
//! The commands that need Rust are listed in each module's `COMMANDS`. All others are macros in
//! `prelude/`, so that authors can redefine them as they do in LaTeX.

mod cells;
mod citations;
mod colours;
mod conditions;
mod definitions;
mod drawings;
mod figures;
mod files;
mod formulas;
mod frames;
mod groups;
mod index;
mod input;
mod lists;
mod macros;
mod numbers;
mod references;
mod tables;
mod text;
mod verbatim;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use castex_core::math::{Formulas, accented, text_symbol};
use castex_core::{Diagnostic, Diagnostics, Page, Source, tex};

use crate::document::{Document, Inline, Mark};
use crate::lexer::Rules;
use crate::token::{Kind, Position, Token};

type Run = fn(&mut Reader, &Token);

/// What a command does.
#[derive(Clone)]
enum Action {
    Macro(Rc<macros::Macro>),
    /// Gives more tokens, like a macro.
    Expand(Run),
    Condition(fn(&mut Reader, &Token) -> bool),
    /// Changes definitions or counters, in the preamble and in formulas too.
    Assign(Run),
    /// Adds to the text. In a formula the command is left to the formula converter.
    Typeset(Run),
    Counter,
    Length,
    /// The result of `\let` with a character.
    Token(Kind),
    /// The result of `\let` with a command that is not defined here, such as `\sqrt`.
    Foreign,
}

#[derive(Clone)]
struct Meaning {
    /// The name under which the action was first defined.
    name: Rc<str>,
    action: Action,
}

type Commands = &'static [(&'static str, Action)];

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Prelude,
    Preamble,
    Body,
    Ended,
}

struct Reader<'a> {
    page: &'a mut Page,
    diagnostics: &'a mut Diagnostics,
    document: Document,
    stage: Stage,
    input: input::Input,
    files: files::Files,
    rules: Rules,
    meanings: HashMap<Rc<str>, Meaning>,
    /// Set by `\global` for the next definition.
    global: bool,
    groups: Vec<groups::Group>,
    scope: groups::Scope,
    counters: numbers::Counters,
    output: frames::Output,
    /// The place of the token that is being obeyed.
    at: crate::token::Position,
    in_formula: bool,
    /// Whether the document does things after which its braces and environments may be misread.
    is_unsure: bool,
    formulas: Option<Formulas>,
    places: references::Places,
    wrappers: tex::Wrappers,
    citations: citations::Citations,
    colours: HashMap<String, [u8; 3]>,
    /// The packages and files that were loaded, and the warnings that were given.
    seen: HashSet<String>,
}

/// Reads the document that starts in `source`, and adds its cells to `page`.
/// With `hevea`, the parts meant for the web are read in place of those meant for paper.
pub fn read(
    source: Arc<Source>,
    folder: PathBuf,
    hevea: bool,
    page: &mut Page,
    diagnostics: &mut Diagnostics,
) -> Document {
    let mut reader = Reader {
        page,
        diagnostics,
        document: Document { sources: vec![source], folder, ..Document::default() },
        stage: Stage::Prelude,
        input: input::Input::default(),
        files: files::Files::default(),
        rules: Rules { hevea, ..Rules::default() },
        meanings: built_in(),
        global: false,
        groups: Vec::new(),
        scope: groups::Scope::default(),
        counters: numbers::Counters::default(),
        output: frames::Output::default(),
        at: Default::default(),
        in_formula: false,
        is_unsure: false,
        formulas: Formulas::new(&[]).ok(),
        places: references::Places::default(),
        wrappers: tex::Wrappers::default(),
        citations: citations::Citations::default(),
        colours: colours::named(),
        seen: HashSet::new(),
    };
    reader.read_prelude();
    reader.read_main_file();
    reader.document
}

fn built_in() -> HashMap<Rc<str>, Meaning> {
    let tables = [
        citations::COMMANDS,
        colours::COMMANDS,
        conditions::COMMANDS,
        definitions::COMMANDS,
        drawings::COMMANDS,
        figures::COMMANDS,
        files::COMMANDS,
        formulas::COMMANDS,
        frames::COMMANDS,
        groups::COMMANDS,
        index::COMMANDS,
        lists::COMMANDS,
        macros::COMMANDS,
        numbers::COMMANDS,
        references::COMMANDS,
        tables::COMMANDS,
        text::COMMANDS,
        verbatim::COMMANDS,
    ];
    let meanings = tables.into_iter().flatten().flat_map(|(names, action)| {
        names.split(' ').map(|name| Meaning { name: name.into(), action: action.clone() })
    });
    meanings.map(|meaning| (Rc::clone(&meaning.name), meaning)).collect()
}

impl Reader<'_> {
    /// Obeys tokens until there are none.
    fn run(&mut self) {
        while let Some(token) = self.next_expanded() {
            self.obey(token);
        }
    }

    fn obey(&mut self, token: Token) {
        let previous = self.output.last_typed.take();
        self.at = token.at;
        match &token.kind {
            Kind::Open => self.open_group(groups::Opener::Brace, token.at),
            Kind::Close => self.close_brace(token.at),
            Kind::Castex(site) => {
                let piece = self.accept_written(*site);
                self.add_piece(piece, *site);
            }
            Kind::Command(name) => self.command(name, &token),
            _ if self.stage != Stage::Body => {}
            Kind::Space(_) => self.space(),
            Kind::Char('$') => self.dollar(&token),
            Kind::Char('&') => self.next_column(&token),
            Kind::Char(c) => self.character(*c, previous),
            Kind::Literal(c) => self.write(&c.to_string()),
            Kind::Verbatim(text) => self.add(Inline::Code(text.to_string())),
        }
    }

    fn command(&mut self, name: &str, token: &Token) {
        let Some(Meaning { name, action }) = self.meanings.get(name).cloned() else {
            return self.other_command(name, token);
        };
        let token = Token { kind: Kind::Command(Rc::clone(&name)), at: token.at };
        match action {
            Action::Assign(run) => run(self, &token),
            Action::Counter => self.assign_counter(&name),
            Action::Length => self.assign_length(),
            Action::Token(kind) => self.push(vec![Token { kind, at: token.at }]),
            Action::Foreign => self.other_command(&name, &token),
            Action::Typeset(_) | Action::Macro(_) if self.stage != Stage::Body => {
                self.skip_arguments();
            }
            Action::Typeset(run) => run(self, &token),
            Action::Macro(definition) => self.call(&definition, &token),
            // These come after `\noexpand`.
            Action::Expand(_) | Action::Condition(_) => {}
        }
    }

    fn other_command(&mut self, name: &str, token: &Token) {
        if let Some(piece) = self.accept_assembled(name, token) {
            return self.add_piece(piece, token.at);
        }
        if self.stage != Stage::Body {
            // The preamble is full of settings for the printed page.
            return self.skip_arguments();
        }
        if accented(name, "").is_some() {
            let base = self.plain_argument();
            return self.write(&accented(name, &base).unwrap_or_default());
        }
        if let Some(symbol) = text_symbol(name) {
            return if symbol == " " { self.space() } else { self.write(symbol) };
        }
        if self.formulas.as_ref().is_some_and(|it| {
            it.mathml(&token.spelling(), false).is_ok_and(|it| it.matches("</m").count() > 1)
        }) {
            // Some symbols, such as \vdots, may stand in the text as well.
            return self.push_call("ensuremath", &[std::slice::from_ref(token)], token.at);
        }
        let message = format!("unknown command \\{name}");
        let help = "its text is kept; define it for the web in a %HEVEA\\newcommand line";
        match tex::misspelt(name) {
            Some(meant) => self.misspelt(message, &format!("\\{meant}"), token.at),
            None => self.warn_once(message, help, token.at),
        }
        if self.peek().is_none_or(|next| next.kind != Kind::Open) {
            self.add_unconverted(format!("\\{name}"));
        }
    }

    fn add_unconverted(&mut self, source: String) {
        self.add(Inline::Marked(Mark::Class("unconverted".into()), vec![Inline::Code(source)]));
    }

    /// Whether this is the first time that `key` is met.
    fn first_time(&mut self, key: String) -> bool {
        self.seen.insert(key)
    }

    /// Warns about something that only matters outside LaTeX's own output.
    fn warn_once(&mut self, message: String, help: &str, at: Position) {
        if self.stage != Stage::Ended && self.first_time(message.clone()) {
            let warning = Diagnostic::warning(message).at(self.document.origin(at)).help(help);
            self.document.remarks.push(warning);
        }
    }

    /// A cell is lost at each of these, so each is reported.
    fn misspelt(&mut self, message: String, meant: &str, at: Position) {
        let fault = self.page.settings.fault(message).help(format!("did you mean {meant}?"));
        self.diagnostics.push(fault.at(self.document.origin(at)));
    }

    fn error(&mut self, message: String, help: &str, at: Position) {
        if self.stage != Stage::Ended && self.first_time(format!("{message} {at:?}")) {
            self.diagnostics
                .push(Diagnostic::error(message).at(self.document.origin(at)).help(help));
        }
    }
}
