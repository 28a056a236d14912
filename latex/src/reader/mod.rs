//! Runs a document the way LaTeX does, but builds a [`Document`] instead of pages.
//!
//! The TeX machine expands macros and carries out assignments. What is left comes here: characters,
//! braces, and the primitives in each module's `COMMANDS`. All other commands are macros in `tex/`,
//! so that authors can redefine them as they do in LaTeX. docs/packages.md describes both.

mod boxes;
mod cells;
mod citations;
mod colours;
mod columns;
mod definitions;
mod drawings;
mod figures;
mod files;
mod formula_text;
mod formulas;
mod frames;
mod groups;
mod included_pages;
mod index;
mod later;
mod lists;
mod loops;
mod mistakes;
mod overlay_specification;
mod overlays;
mod packages;
mod postponed;
mod programming;
mod references;
mod scanners;
mod stages;
mod steps;
mod surroundings;
mod tables;
mod text;
mod unknown;
mod verbatim;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use castex_core::math::{Formulas, accented, text_symbol};
use castex_core::{Diagnostics, Page, Source, tex};
use castex_tex::{Action, Category, Kind, Machine, Meaning, Mode, Name, Position, Token, Tokens};

use crate::Medium;
use crate::asking::{Answers, Questions};
use crate::document::{Document, Inline, Mark};
pub(crate) use formula_text::escaped;
use groups::Opener;

type Handler = fn(&mut Reader, Token);

/// What one of the reader's primitives does.
#[derive(Clone, Copy)]
enum Command {
    /// Changes the reader's state, in the preamble and in formulas too.
    Assign(Handler),
    /// Adds to the text. In the preamble it is skipped.
    Typeset(Handler),
    /// Is the formula converter's to set.
    Symbol,
}

/// Each row has names, apart by blanks, and what they do.
type Commands = &'static [(&'static str, Command)];

const TABLES: &[Commands] = &[
    boxes::COMMANDS,
    cells::COMMANDS,
    citations::COMMANDS,
    colours::COMMANDS,
    columns::COMMANDS,
    definitions::COMMANDS,
    drawings::COMMANDS,
    figures::COMMANDS,
    files::COMMANDS,
    stages::COMMANDS,
    steps::COMMANDS,
    formulas::COMMANDS,
    frames::COMMANDS,
    groups::COMMANDS,
    included_pages::COMMANDS,
    index::COMMANDS,
    later::COMMANDS,
    lists::COMMANDS,
    overlays::COMMANDS,
    packages::COMMANDS,
    postponed::COMMANDS,
    references::COMMANDS,
    tables::COMMANDS,
    text::COMMANDS,
    unknown::COMMANDS,
    verbatim::COMMANDS,
];

/// The number of [`Command::Symbol`] among the primitives.
const SYMBOL: usize = 0;

/// How deep text may be read inside other text. Each level takes room on the stack.
const MAX_NESTING: usize = 80;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Preamble,
    Body,
    Ended,
}

/// Who defined a macro, as its stamp tells.
#[derive(Clone, Copy, PartialEq)]
enum Definer {
    StandIn,
    Preamble,
    Body,
}

struct Reader<'a> {
    tex: Machine,
    /// By the number that the machine has for each.
    commands: Vec<Command>,
    page: &'a mut Page,
    diagnostics: &'a mut Diagnostics,
    converter: &'a Formulas,
    answers: &'a mut Answers,
    unknown: unknown::Unknown,
    document: Document,
    /// Whether the parts meant for the web are read in place of those meant for paper.
    is_for_web: bool,
    is_for_slides: bool,
    stage: Stage,
    nesting: usize,
    files: files::Files,
    packages: packages::Packages,
    definitions: definitions::Definitions,
    preamble: surroundings::Preamble,
    groups: Vec<groups::Group>,
    scope: groups::Scope,
    output: frames::Output,
    /// Whether the document does things after which its braces and environments may be misread.
    is_unsure: bool,
    places: references::Places,
    wrappers: tex::Wrappers,
    citations: citations::Citations,
    later: later::Later,
    overlays: overlays::Overlays,
    replay: Option<steps::Replay>,
    colours: HashMap<String, [u8; 3]>,
    /// The warnings that were given.
    seen: HashSet<String>,
}

/// Reads the document that starts in `source`, and adds its cells to `page`.
pub fn read(
    source: Arc<Source>,
    folder: PathBuf,
    medium: Medium,
    converter: &Formulas,
    answers: &mut Answers,
    page: &mut Page,
    diagnostics: &mut Diagnostics,
) -> (Document, Questions) {
    let is_for_web = matches!(medium, Medium::Web | Medium::Slides);
    let (tex, commands) = machine(is_for_web);
    let mut reader = Reader {
        tex,
        commands,
        page,
        diagnostics,
        converter,
        answers,
        unknown: unknown::Unknown::default(),
        document: Document { sources: vec![source], folder, ..Document::default() },
        is_for_web,
        is_for_slides: medium == Medium::Slides,
        stage: Stage::Preamble,
        nesting: 0,
        files: files::Files::default(),
        packages: packages::Packages::default(),
        definitions: definitions::Definitions::default(),
        preamble: surroundings::Preamble::default(),
        groups: Vec::new(),
        scope: groups::Scope::default(),
        output: frames::Output::default(),
        is_unsure: false,
        places: references::Places::default(),
        wrappers: tex::Wrappers::default(),
        citations: citations::Citations::default(),
        later: later::Later::default(),
        overlays: overlays::Overlays::default(),
        replay: None,
        colours: colours::basic(),
        seen: HashSet::new(),
    };
    reader.read_kernel();
    reader.read_main_file();
    reader.answers.notes = reader.tex.written_file("castex-notes.aux").unwrap_or_default().into();
    // What the author has defined after all needs no answer.
    let mut questions = std::mem::take(&mut reader.unknown.questions);
    questions.meanings.retain(|name| {
        !(name.starts_with("if") && reader.is_defined(name))
            || reader.answers.meanings.contains_key(name)
    });
    (reader.document, questions)
}

fn machine(is_for_web: bool) -> (Machine, Vec<Command>) {
    let mut tex = Machine::new();
    tex.add_primitives(programming::PRIMITIVES);
    let mut commands = vec![Command::Symbol];
    for (names, command) in TABLES.iter().copied().flatten() {
        names.split_whitespace().for_each(|it| tex.add_primitive(it, Action::Host(commands.len())));
        commands.push(*command);
    }
    cells::castex_commands().for_each(|name| tex.add_primitive(name, Action::Host(commands.len())));
    commands.push(Command::Assign(cells::assembled));
    scanners::install(&mut tex, is_for_web);
    (tex, commands)
}

impl Reader<'_> {
    /// Obeys tokens until there are none.
    fn run(&mut self) {
        while self.stage != Stage::Ended {
            self.tex.mode = if self.in_paragraph() { Mode::Horizontal } else { Mode::Vertical };
            let Some(token) = self.tex.next_expanded() else { break };
            self.obey(token);
        }
    }

    /// Obeys `tokens`, apart from what follows in the input.
    fn run_list(&mut self, tokens: &[Token]) {
        let Some(first) = tokens.first() else { return };
        let mode = self.tex.mode;
        self.within(tokens, |reader| match reader.nesting > MAX_NESTING {
            true => reader.tex.halt(first.at),
            false => reader.run(),
        });
        self.tex.mode = mode;
    }

    /// Obeys LaTeX that is written in this crate, as if it stood at `at`.
    fn perform(&mut self, latex: &str, at: Position) {
        self.run_list(&Machine::lex(latex, at));
    }

    /// Runs `work` with nothing but `tokens` to read.
    fn within<T>(&mut self, tokens: &[Token], work: impl FnOnce(&mut Self) -> T) -> T {
        let list = self.tex.enter_list(tokens);
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        self.tex.leave_list(list);
        result
    }

    fn obey(&mut self, token: Token) {
        let previous = self.output.last_typed.take();
        if self.assigns(token) {
            return;
        }
        self.output.source = token.at;
        match (token.kind, self.tex.meaning(&token)) {
            (Kind::Literal(text), _) => self.literal(text.text(), token),
            (_, Meaning::Char(_, Category::Open)) => self.open_brace(token),
            (_, Meaning::Char(_, Category::Close)) => self.close_brace(token.at),
            (_, Meaning::Primitive(name, Action::Host(number))) => {
                let token = Token::new(Kind::Command(name), token.at);
                match self.commands[number] {
                    Command::Assign(run) => run(self, token),
                    // A group after a blank line is no argument.
                    _ if !self.is_typesetting() && name.text() == "par" => {}
                    _ if !self.is_typesetting() => self.skip_arguments(),
                    Command::Typeset(run) => run(self, token),
                    Command::Symbol => self.symbol_in_text(token),
                }
            }
            (_, Meaning::Undefined | Meaning::Alias(_)) => self.undefined(token),
            _ if !self.is_typesetting() => {}
            (_, Meaning::Char(_, Category::Space)) => self.space(),
            (_, Meaning::Char(_, Category::MathShift)) => self.dollar(token),
            (_, Meaning::Char(_, Category::Tab)) => self.next_column(token),
            (_, Meaning::Char(character, _)) => self.typed(character, previous, token),
            (_, Meaning::CharCode(code)) => self.write_code(code),
            _ => {}
        }
    }

    /// Has the machine carry out `token` if it is an assignment.
    fn assigns(&mut self, token: Token) -> bool {
        let is_done = self.tex.execute(token);
        self.review_redefinitions();
        self.report_faults();
        is_done
    }

    /// Whether text is kept. In the preamble only boxes and titles hold any.
    fn is_typesetting(&self) -> bool {
        self.stage == Stage::Body || self.scope.is_kept_apart
    }

    /// A symbol such as `\vdots` may stand in the text as well.
    fn symbol_in_text(&mut self, token: Token) {
        match token.name().and_then(text_symbol) {
            Some(symbol) => self.write(symbol),
            None => {
                let symbol = [vec![token], self.attached_arguments()].concat();
                self.tex.push_call("ensuremath", &[&symbol], token.at);
            }
        }
    }

    /// The name by which an undefined command may still be known.
    fn original_name(&self, token: &Token) -> &'static str {
        match (self.tex.meaning(token), token.kind) {
            (Meaning::Alias(name), _) | (_, Kind::Command(name)) => name.text(),
            _ => "",
        }
    }

    /// Writes an accent or a symbol of the text. False if `name` is neither.
    fn write_symbol(&mut self, name: &str) -> bool {
        if accented(name, "").is_some() {
            let base = self.plain_argument();
            self.write(&accented(name, &base).unwrap_or_default());
            return true;
        }
        let symbol = text_symbol(name);
        symbol.map(|it| if it == " " { self.space() } else { self.write(it) }).is_some()
    }

    fn add_unconverted(&mut self, source: String) {
        self.add(Inline::Marked(Mark::Class("unconverted".into()), vec![Inline::Code(source)]));
    }

    fn plain(&mut self, tokens: &[Token]) -> String {
        programming::plain(&mut self.tex, tokens)
    }

    fn plain_argument(&mut self) -> String {
        let argument = self.tex.argument();
        self.plain(&argument)
    }

    /// The text of the macro `name`, or nothing if there is none.
    fn value_of(&mut self, name: &str) -> String {
        self.plain(&[Token::command(name, Position::default())])
    }

    fn meaning(&self, name: &str) -> &Meaning {
        self.tex.meaning_of(Name::new(name))
    }

    fn is_defined(&self, name: &str) -> bool {
        !self.meaning(name).is_free()
    }

    /// The body of the macro `name`, as if it were used at `at`.
    fn body_of(&self, name: &str, at: Position) -> Tokens {
        let Meaning::Macro(definition) = self.meaning(name) else { return Tokens::new() };
        let moved = |token: &Token| match token.kind {
            Kind::Literal(_) => *token,
            kind => Token::new(kind, at),
        };
        definition.body.iter().map(moved).collect()
    }

    fn set_macro(&mut self, name: &str, body: Tokens) {
        self.define_macro(name, body, false);
    }

    fn define_macro(&mut self, name: &str, body: Tokens, is_global: bool) {
        let name = Name::new(name);
        let meaning =
            self.tex.compiled_macro(name, Vec::new(), body, castex_tex::Reach::Everywhere);
        self.tex.define(name, meaning, is_global);
    }

    /// The value of a register, such as `c@section` or `linewidth`.
    fn register(&self, name: &str) -> i64 {
        let Meaning::Register(register) = self.meaning(name) else { return 0 };
        self.tex.read(*register).number()
    }

    fn counter(&self, name: &str) -> i64 {
        self.register(&format!("c@{name}"))
    }

    fn set_counter(&mut self, name: &str, value: i64) {
        self.perform(&format!("\\setcounter{{{name}}}{{{value}}}"), Position::default());
    }

    /// Opens a group of the reader's own, and gives what [`Self::close_groups`] needs to end it.
    fn begin_apart(&mut self, at: Position) -> usize {
        let count = self.groups.len();
        self.open_group(Opener::Internal, at);
        count
    }
}
