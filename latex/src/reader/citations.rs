//! `\cite`, and the bibliography from `thebibliography`, a `.bib` or a `.bbl`.

use std::sync::Arc;

use castex_core::Source;
use castex_tex::Machine;

use super::{Command, Commands, Reader};
use crate::bibliography;
use crate::document::{Block, Citation, CitationForm, Inline, Work};
use crate::token::{Position, Token, characters, split, unbraced};

#[derive(Default)]
pub struct Citations {
    /// In the order of their first use.
    keys: Vec<String>,
    /// Where the bibliography from the databases goes.
    wanted_at: Option<Position>,
}

pub const COMMANDS: Commands = &[
    ("cx@cite", Command::Typeset(cite)),
    ("nocite", Command::Assign(|reader, _| _ = reader.keys_argument())),
    ("bibitem", Command::Typeset(item)),
    (
        "cx@bibliography",
        Command::Typeset(|reader, token| {
            reader.citations.wanted_at = Some(token.at);
            reader.add_anchors();
            reader.add_block(Block::Bibliography);
        }),
    ),
];

impl Reader<'_> {
    fn keys_argument(&mut self) -> Vec<String> {
        let keys: Vec<_> =
            self.plain_argument().split(',').map(|key| key.trim().to_string()).collect();
        for key in &keys {
            if !self.citations.keys.contains(key) {
                self.citations.keys.push(key.clone());
            }
        }
        keys
    }

    /// Runs at the end, when all citations are known.
    pub(super) fn read_bibliography(&mut self) {
        let Some(at) = self.citations.wanted_at else { return };
        let names = self.value_of("cx@databases");
        let mut databases: Vec<Arc<Source>> = Vec::new();
        let mut missing = Vec::new();
        for name in names.split(',').map(str::trim).filter(|name| !name.is_empty()) {
            let name = format!("{}.bib", name.trim_end_matches(".bib"));
            self.note_companion(&name);
            match self.load(&name, "bib", at) {
                Some(database) => databases.push(database),
                None => missing.push(name),
            }
        }
        let (style, job) = (self.value_of("cx@bibliographystyle"), self.value_of("jobname"));
        self.note_companion(&format!("{style}.bst"));
        let ready =
            self.load(&format!("{job}.bbl"), "bbl", at).filter(|it| it.text.contains("\\bibitem"));
        let latex = match ready {
            Some(ready) if !missing.is_empty() => ready.text.clone(),
            _ => {
                self.document.lacks_database = !missing.is_empty();
                for name in missing {
                    self.warn_once(
                        format!("cannot find the bibliography {name}"),
                        "put it beside the main file",
                        at,
                    );
                }
                bibliography::latex(&databases, &self.citations.keys, &style, &self.document.folder)
            }
        };
        let tokens = Machine::lex(&latex, at);
        self.document.bibliography = self.blocks_of(&tokens);
    }
}

/// `\cx@cite{form}{before}{after}{keys}`
fn cite(reader: &mut Reader, token: Token) {
    let form = match reader.plain_argument().as_str() {
        "parenthetical" => CitationForm::Parenthetical,
        "textual" => CitationForm::Textual,
        "author" => CitationForm::Author,
        "year" => CitationForm::Year,
        _ => CitationForm::Plain,
    };
    let (before, after) = (reader.inlines_argument(), reader.inlines_argument());
    let keys = reader.keys_argument();
    reader.add(Inline::Citation(Citation { keys, form, before, after, at: token.at }));
}

fn item(reader: &mut Reader, token: Token) {
    let given = reader.tex.option();
    let key = reader.plain_argument();
    // natbib's labels read `Author(Year)Full list of authors`.
    let parts = split(given.as_deref().unwrap_or_default(), '(');
    let is_dated = parts.len() > 1;
    let author = reader.inlines_of(if is_dated { unbraced(parts[0]) } else { &[] });
    let year = reader.inlines_of(parts.get(1).map_or(&[], |rest| split(rest, ')')[0]));
    let label = match given {
        Some(_) if is_dated && reader.is_defined("cx@authoryear") => None,
        Some(label) if !is_dated => Some(label),
        _ => {
            reader.perform("\\stepcounter{cx@work}", token.at);
            Some(characters(&reader.counter("cx@work").to_string(), token.at))
        }
    };
    let target = reader.anchor();
    reader.places.wanted.push((target, format!("ref-{key}")));
    match &label {
        Some(label) => reader.tex.push_call("cx@labelledwork", &[label], token.at),
        None => reader.tex.put_back(Token::command("cx@work", token.at)),
    }
    let label = label.map(|label| reader.inlines_of(&label));
    reader.document.works.insert(key, Work { target, label, author, year });
}
