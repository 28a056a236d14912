//! Finding and opening the files that a document includes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use castex_core::{Diagnostic, Encoding, Source, files, pattern};
use castex_tex::Lexer;

use super::packages::is_layout_program;
use super::{Command, Commands, Definer, Reader, Stage};
use crate::document::Inclusion;
use crate::token::{Position, Token, characters};
use crate::{programs, stand_ins};

const MAX_OPEN_FILES: usize = 30;
/// In bytes, towards the limit on a document's size.
const LEAST_FILE_COST: usize = 1000;

#[derive(Default)]
pub struct Files {
    /// The documents inside the document, as the package subfiles makes them.
    pub inner_documents: usize,
    /// What `inputenc` has been told.
    pub encoding: Option<Encoding>,
    pub bytes_read: usize,
    /// How often macros have run away.
    pub recoveries: usize,
    pub groups_opened: usize,
}

pub const COMMANDS: Commands = &[
    ("input include", Command::Assign(input)),
    ("endinput", Command::Assign(|reader, token| reader.end_file(token.at))),
    (
        "IfFileExists",
        Command::Assign(|reader, _| {
            let name = reader.plain_argument();
            let exists = reader.is_own_file(&name)
                || stand_ins::for_file(&name).is_some()
                || reader.find_installed(&name).is_some();
            reader.tex.choose(exists);
        }),
    ),
    (
        "cx@ifownfile",
        Command::Assign(|reader, _| {
            let name = reader.plain_argument();
            let exists = reader.is_own_file(&name);
            reader.tex.choose(exists);
        }),
    ),
    (
        "openin",
        Command::Assign(|reader, token| {
            let stream = reader.tex.integer();
            reader.tex.optional_equals();
            let name = reader.tex.file_name();
            let source = reader.load(&name, "tex", token.at);
            reader.tex.open_stream(stream, source.as_ref().map(|source| source.text.as_str()));
        }),
    ),
    ("cx@mainpreamble", Command::Assign(main_preamble)),
    (
        "ExplSyntaxOn ProvidesExplPackage ProvidesExplClass ProvidesExplFile",
        // Code in expl3 is not followed. LaTeX is asked about the commands that it defines.
        Command::Assign(|reader, token| {
            reader.unknown_package("expl3", token.at);
            let is_direct = reader.tex.pending().is_some_and(|pending| pending.is_empty());
            match reader.tex.lexer().filter(|_| is_direct) {
                Some(lexer) => {
                    let length = lexer.rest().find("\\ExplSyntaxOff").unwrap_or(lexer.rest().len());
                    lexer.jump_to(lexer.offset() + length);
                }
                None => {
                    _ = reader
                        .tex
                        .until(&[Token::command("ExplSyntaxOff", token.at).kind], token.at)
                }
            }
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn end_file(&mut self, at: Position) {
        if self.tex.lexer().is_some_and(|lexer| lexer.is_in_file()) {
            self.document.layout.early_ends.push(at);
        }
        self.tex.end_file();
    }

    /// The file that LaTeX would open for `name`, unless it belongs to the TeX distribution.
    pub(super) fn find(&mut self, name: &str, extension: &str) -> Option<PathBuf> {
        let names = [format!("{name}.{extension}"), name.to_string()];
        let mut folders = self.folders_in("input@path");
        folders.extend(["".to_string(), self.value_of("cx@folder")]);
        let paths = folders
            .iter()
            .rev()
            .flat_map(|folder| names.iter().map(move |name| Path::new(folder).join(name)));
        let paths: Vec<_> = paths.map(|path| self.document.folder.join(path)).collect();
        let found = self.diagnostics.inputs.find(&paths).into_iter().next();
        let found =
            found.or_else(|| names.iter().find_map(|name| programs::find_personal(name)))?;
        self.diagnostics.inputs.add(&found);
        Some(found)
    }

    /// Whether the author has this file, or the document has written it.
    fn is_own_file(&mut self, name: &str) -> bool {
        self.tex.written_file(name).is_some() || self.find(name, "tex").is_some()
    }

    /// A file of the TeX distribution.
    pub(super) fn find_installed(&mut self, name: &str) -> Option<PathBuf> {
        self.answers.find_installed(name)
    }

    /// The value of a macro such as `{a/}{b/}`.
    pub(super) fn folders_in(&mut self, name: &str) -> Vec<String> {
        let list = self.body_of(name, Position::default());
        list.split(Token::is_close).map(|folder| self.plain(folder)).collect()
    }

    pub(super) fn load(
        &mut self,
        name: &str,
        extension: &str,
        at: Position,
    ) -> Option<Arc<Source>> {
        let names = [format!("{name}.{extension}"), name.to_string()];
        if let Some((name, text)) =
            names.iter().find_map(|it| Some((it, self.tex.written_file(it)?)))
        {
            return Some(Source::new(name, text));
        }
        let path = self.find(name, extension)?;
        let read = Source::read_as(path.strip_prefix(".").unwrap_or(&path), self.files.encoding);
        let read = read.map_err(|error| Diagnostic::from(error).at(self.document.origin(at)));
        let source = self.diagnostics.ok(read)?;
        source.note_guess(self.diagnostics);
        self.files.encoding = self.files.encoding.or_else(|| source.declared());
        Some(source)
    }

    pub(super) fn load_required(
        &mut self,
        name: &str,
        extension: &str,
        at: Position,
    ) -> Option<Arc<Source>> {
        let source = self.load(name, extension, at);
        if source.is_none()
            && self.find(name, extension).is_none()
            && self.find_installed(name).is_none()
        {
            let names = [format!("{name}.{extension}"), name.into()];
            let near =
                names.iter().find_map(|it| files::suggestion(&self.document.folder.join(it)));
            let help = near.as_deref().unwrap_or("names start from the folder of the main file");
            self.structure_error(format!("cannot find the file {name}"), help, at);
        }
        source
    }

    pub(super) fn note_companion(&mut self, name: &str) {
        if self.document.folder.join(name).is_file() {
            self.document.layout.companions.push(name.into());
        }
    }

    /// Makes `source` the next to be read, and gives its number, unless that would never end.
    pub(super) fn open(&mut self, source: Arc<Source>, at: Position) -> Option<usize> {
        let sources = &mut self.document.sources;
        let is_same = |known: &Arc<Source>| known.name == source.name && known.text == source.text;
        let file = sources.iter().position(is_same).unwrap_or(sources.len());
        if file == sources.len() {
            sources.push(Arc::clone(&source));
        }
        if let Some(cycle) = self.cycle(file) {
            let help = format!("remove one step of {cycle}");
            self.error(format!("{} includes itself", source.name), &help, at);
            return None;
        }
        // Files that each include the next one twice would be read millions of times.
        self.files.bytes_read += source.text.len().max(LEAST_FILE_COST);
        if let Err(error) = Source::check_size("the document", self.files.bytes_read) {
            self.diagnostics.push(Diagnostic::from(error).at(self.document.origin(at)));
            self.stage = Stage::Ended;
        } else if self.tex.open_files().count() >= MAX_OPEN_FILES {
            self.tex.halt(at);
        }
        self.tex.open(Lexer::new(source.text.as_str().into(), file), at);
        Some(file)
    }

    /// The names of the files through which `file` is about to include itself without end.
    fn cycle(&self, file: usize) -> Option<String> {
        let open: Vec<_> = self.tex.open_files().collect();
        let cycle = &open[open.iter().rposition(|&other| other == file)?..];
        let sources = cycle.iter().chain([&file]).map(|&file| &self.document.sources[file]);
        // A condition may end it, as in a file that reads itself once for each version of a test.
        let may_end =
            sources.clone().any(|it| pattern!(r"\\(@?if|If|endinput)").is_match(&it.text));
        let names: Vec<_> = sources.map(|source| source.name.as_str()).collect();
        (!may_end || open.len() >= MAX_OPEN_FILES).then(|| names.join(" → "))
    }

    /// The stretch of a file from `token` to here, if it is being read from there.
    fn written_since(&mut self, token: Token) -> Option<Position> {
        let is_direct = self.tex.pending()?.is_empty();
        let lexer = self.tex.lexer().filter(|it| it.is_in_file() && it.file == token.at.file)?;
        let written = Position { end: lexer.offset(), ..token.at };
        let command = pattern!(r"^\\(input|include)\b\s*(\{[^{}]*\}|[^{}\s]+\s*)$");
        let text = self.document.text(written);
        let end = written.start + text.trim_end().len();
        (is_direct && command.is_match(text)).then_some(Position { end, ..written })
    }
}

/// `\cx@mainpreamble{main}` reads another file up to its `\begin{document}`.
fn main_preamble(reader: &mut Reader, token: Token) {
    let name = reader.plain_argument();
    let Some(source) = reader.load_required(&name, "tex", token.at) else { return };
    let end = pattern!(r"(?m)^[^%\n]*\\begin *\{document\}")
        .find(&source.text)
        .map_or(0, |it| it.start());
    let folder = Path::new(&name).parent().unwrap_or(Path::new("")).to_string_lossy();
    reader.define_macro(
        "input@path",
        crate::token::braced(&characters(&format!("{folder}/"), token.at), token.at),
        true,
    );
    reader.as_authors_code(token.at);
    reader.open(Source::new(&source.name, &source.text[..end]), token.at);
}

fn input(reader: &mut Reader, token: Token) {
    let own_pages = token.name() == Some("include");
    let name = match reader.tex.take_if(Token::is_open) {
        Some(open) => {
            let name = reader.tex.rest_of_group(open.at);
            reader.plain(&name).replace('"', "")
        }
        None => reader.tex.file_name(),
    };
    let written = reader.written_since(token);
    if name.ends_with(".hva") || reader.accept_styles(&name, token.at) {
        return;
    }
    if reader.tex.stamp == Definer::StandIn as u8 {
        // An installed package reads more of its own files.
        return reader.tex.push_call(
            "cx@installed",
            &[&characters(&name, token.at), &[]],
            token.at,
        );
    }
    if own_pages {
        reader.end_paragraph();
        let only = reader.value_of("cx@includeonly");
        if reader.is_defined("cx@includeonly") && !only.split(',').any(|it| it.trim() == name) {
            return;
        }
        let name = characters(&name, token.at);
        reader.tex.push_call("cx@afterinclude", &[&name], token.at);
        reader.run_list(
            &[
                &[Token::command("cx@beforeinclude", token.at)][..],
                &crate::token::braced(&name, token.at),
            ]
            .concat(),
        );
    }
    // LaTeX goes on without a file that `\include` names.
    let source = match own_pages && !reader.is_own_file(&name) {
        true => {
            return reader.warn_once(
                format!("cannot find the file {name}"),
                "it is left out",
                token.at,
            );
        }
        false => reader.load_required(&name, "tex", token.at),
    };
    if reader.stage == Stage::Preamble && source.as_deref().is_some_and(is_layout_program) {
        [name.clone(), format!("{name}.tex")].iter().for_each(|it| reader.note_companion(it));
        return reader.unknown_package(&name, token.at);
    }
    let is_written = reader.tex.written_file(&name).is_some();
    if let Some(file) =
        source.and_then(|source| reader.open(source, token.at)).filter(|_| !is_written)
    {
        reader.document.layout.inclusions.push(Inclusion { written, name, file, own_pages });
    }
}
