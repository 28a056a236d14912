//! The works that a document cites, and their entries from a `.bib` or a `.bbl`. How a citation and an
//! entry look is for the macros in `tex/` to say.
//!
//! A document may have several bibliographies, such as one for each chapter. Each is a unit, with a
//! name. The usual one's is empty.

use std::collections::HashMap;

use castex_tex::Machine;

use super::{Command, Commands, Reader};
use crate::bibliography::{self, Request, biblatex};
use crate::token::{Position, Token, spelling};

#[derive(Default)]
pub struct Citations {
    /// For each unit, in the order of their first use.
    keys: HashMap<String, Vec<String>>,
}

pub const COMMANDS: Commands = &[
    (
        "cx@notecited",
        Command::Assign(|reader, _| {
            let (unit, cited) = (reader.plain_argument(), reader.list_argument());
            let keys = reader.citations.keys.entry(unit).or_default();
            for key in cited {
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
        }),
    ),
    (
        "cx@nowork",
        Command::Typeset(|reader, token| {
            let key = reader.plain_argument();
            if !reader.document.lacks_database {
                let help = "add it to the bibliography";
                reader.warn_once(format!("undefined citation {key}"), help, token.at);
            }
            reader.add_unconverted(format!("{key}?"));
        }),
    ),
    ("cx@bibtex", Command::Typeset(bibtex)),
    ("cx@biblatexentries", Command::Assign(biblatex_entries)),
];

impl Reader<'_> {
    /// Reads a list of databases. Gives their joined text, and the names of those that are missing.
    fn databases_argument(&mut self, at: Position) -> (String, Vec<String>) {
        let (mut text, mut missing) = (String::new(), Vec::new());
        for name in self.plain_argument().split(',').map(str::trim).filter(|it| !it.is_empty()) {
            let name = format!("{}.bib", name.trim_end_matches(".bib"));
            self.note_companion(&name);
            match self.load(&name, "bib", at) {
                Some(database) => text.extend([&database.text, "\n"]),
                None => missing.push(name),
            }
        }
        (text, missing)
    }

    fn report_missing(&mut self, databases: &[String], at: Position) {
        for name in databases {
            self.document.lacks_database = true;
            let help = "put it beside the main file";
            self.warn_once(format!("cannot find the bibliography {name}"), help, at);
        }
    }

    fn cited_in(&self, unit: &str) -> Vec<String> {
        self.citations.keys.get(unit).cloned().unwrap_or_default()
    }
}

/// `\cx@bibtex{unit}{style}{databases}` reads the environment `thebibliography` that BibTeX writes.
fn bibtex(reader: &mut Reader, token: Token) {
    let [unit, style] = [(); 2].map(|()| reader.plain_argument());
    let (database, missing) = reader.databases_argument(token.at);
    reader.note_companion(&format!("{style}.bst"));
    let job = if unit.is_empty() { reader.value_of("jobname") } else { unit.clone() };
    let ready = reader.load(&format!("{job}.bbl"), "bbl", token.at);
    let latex = match ready.filter(|it| it.text.contains("\\bibitem") && !missing.is_empty()) {
        Some(ready) => ready.text.clone(),
        None => {
            reader.report_missing(&missing, token.at);
            bibliography::latex(&Request {
                database: &database,
                keys: &reader.cited_in(&unit),
                style: &style,
                folder: &reader.document.folder,
                wants_authors: reader.is_defined("ver@natbib.sty"),
                may_cache: reader.page.settings.cache,
            })
        }
    };
    reader.tex.push(&Machine::lex(&latex, token.at));
}

/// `\cx@biblatexentries{unit}{sorting}{most names in a citation}{databases}`
fn biblatex_entries(reader: &mut Reader, token: Token) {
    let [unit, sorting] = [(); 2].map(|()| reader.plain_argument());
    let most_names = usize::try_from(reader.tex.integer_argument()).unwrap_or(1);
    let (database, missing) = reader.databases_argument(token.at);
    reader.report_missing(&missing, token.at);
    let template = spelling(&reader.body_of("cx@blx@labeltemplate", token.at));
    let keys = reader.cited_in(&unit);
    let latex = biblatex::entries(&database, &keys, &sorting, most_names, &template);
    reader.tex.push(&Machine::lex(&latex, token.at));
}
