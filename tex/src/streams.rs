//! `\write` and `\read`. What is written stays in memory, where the host can have it read again.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::{Action, Lexer, Machine, Primitives, Reach, Token, Tokens};

#[derive(Default)]
pub struct Streams {
    /// The name of the file that each open stream writes to.
    outputs: FxHashMap<i64, String>,
    written: FxHashMap<String, String>,
    /// The lines that each open stream has still to give.
    inputs: FxHashMap<i64, VecDeque<String>>,
}

pub const PRIMITIVES: Primitives = &[
    ("immediate", Action::Relax),
    (
        "openout",
        Action::Assign(|machine, _| {
            let stream = machine.integer();
            machine.optional_equals();
            let name = machine.file_name();
            machine.write_file(&name, String::new());
            machine.streams.outputs.insert(stream, name);
        }),
    ),
    (
        "closeout closein",
        Action::Assign(|machine, token| {
            let stream = machine.integer();
            match token.name() {
                Some("closein") => _ = machine.streams.inputs.remove(&stream),
                _ => _ = machine.streams.outputs.remove(&stream),
            }
        }),
    ),
    (
        "write",
        Action::Assign(|machine, token| {
            let (stream, tokens) = (machine.integer(), machine.balanced_text());
            let Some(name) = machine.streams.outputs.get(&stream).cloned() else { return };
            let tokens = machine.expanded(&tokens);
            let line = machine.in_lines(&tokens) + "\n";
            machine.spend(line.len(), token.at);
            *machine.streams.written.entry(with_extension(&name)).or_default() += &line;
        }),
    ),
    ("read", Action::Assign(read)),
    (
        "ifeof",
        Action::Condition(|machine, _| {
            let stream = machine.integer();
            !machine.streams.inputs.contains_key(&stream)
        }),
    ),
    (
        "message errmessage special mark hyphenation patterns showtokens",
        Action::Assign(|machine, _| _ = machine.balanced_text()),
    ),
];

fn with_extension(name: &str) -> String {
    let name = name.trim_start_matches("./");
    if name.contains('.') { name.into() } else { format!("{name}.tex") }
}

impl Machine {
    /// The name after `\input` or `\openout`: in braces, or up to a space.
    pub fn file_name(&mut self) -> String {
        self.skip_spaces();
        if self.peek().is_some_and(|next| next.is_open()) {
            let tokens = self.expanded_text();
            return self.detokenized(&tokens).trim().replace('"', "");
        }
        let (mut name, mut is_quoted) = (String::new(), false);
        while let Some(token) = self.take_expanded(|it| it.category().is_some() && !it.is_close()) {
            match token.kind {
                _ if token.is('"') => is_quoted = !is_quoted,
                _ if token.is_space() && !is_quoted => break,
                _ => name += &token.spelling(),
            }
        }
        name
    }

    pub fn write_file(&mut self, name: &str, text: String) {
        self.streams.written.insert(with_extension(name), text);
    }

    /// The text of a file that has been written.
    pub fn written_file(&self, name: &str) -> Option<&str> {
        self.streams.written.get(&with_extension(name)).map(String::as_str)
    }

    pub fn written_files(&self) -> impl Iterator<Item = &str> {
        self.streams.written.keys().map(String::as_str)
    }

    /// As `\openin`, with the text that the host has found, if any.
    pub fn open_stream(&mut self, stream: i64, text: Option<&str>) {
        match text {
            Some(text) => {
                self.streams.inputs.insert(stream, text.lines().map(String::from).collect())
            }
            None => self.streams.inputs.remove(&stream),
        };
    }
}

/// Reads a line, or as many as it takes to balance the braces.
fn read(machine: &mut Machine, token: Token) {
    let stream = machine.integer();
    machine.keyword("to");
    let Some(name) = machine.defined_name() else { return };
    let mut tokens = Tokens::new();
    loop {
        let line = machine.streams.inputs.get_mut(&stream).and_then(VecDeque::pop_front);
        let text = format!("{}\n", line.as_deref().unwrap_or_default());
        machine.spend(text.len(), token.at);
        tokens.extend(machine.lex_all(Lexer::standing_at(text.into(), token.at)));
        if line.is_none() {
            machine.streams.inputs.remove(&stream);
        }
        if line.is_none() || tokens.iter().map(Token::nesting).sum::<isize>() <= 0 {
            break;
        }
    }
    let meaning = machine.compiled_macro(name, Vec::new(), tokens, Reach::Everywhere);
    machine.define_as_asked(name, meaning);
}
