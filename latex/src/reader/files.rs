//! The files of a document: the prelude, the main file, inputs, packages and classes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use castex_core::{Diagnostic, Encoding, Source, files, pattern};

use super::{Action, Commands, Reader, Stage};
use crate::document::{Block, Inclusion, plain};
use crate::lexer::Lexer;
use crate::token::{Kind, Position, Token, characters};
use crate::{calendar, programs};

const PRELUDE: [&str; 6] = [
    include_str!("../prelude/kernel.tex"),
    include_str!("../prelude/text.tex"),
    include_str!("../prelude/structure.tex"),
    include_str!("../prelude/theorems.tex"),
    include_str!("../prelude/languages.tex"),
    include_str!("../prelude/packages.tex"),
];

const MAX_OPEN_FILES: usize = 30;
/// In bytes, towards the limit on a document's size.
const LEAST_FILE_COST: usize = 1000;

#[derive(Default)]
pub struct Files {
    /// What `filecontents` would write.
    pub made: HashMap<String, String>,
    /// The documents inside the document, as the package subfiles makes them.
    inner_documents: usize,
    /// Where expansion ran away.
    pub stopped_at: Option<Position>,
    /// What `inputenc` has been told.
    encoding: Option<Encoding>,
    bytes_read: usize,
}

pub const COMMANDS: Commands = &[
    ("input include @input", Action::Expand(input)),
    ("endinput", Action::Assign(|reader, token| reader.end_file(token.at))),
    (
        "IfFileExists",
        Action::Expand(|reader, _| {
            let name = reader.plain_argument();
            let exists =
                reader.find(&name, "tex").is_some() || programs::find_in_tex_tree(&name).is_some();
            reader.choose(exists);
        }),
    ),
    ("cx@load", Action::Assign(load_package)),
    (
        "cx@innerdocument",
        Action::Assign(|reader, _| {
            while let Some(next) = reader.next() {
                if next.name() == Some("begin") && reader.plain_argument() == "document" {
                    break;
                }
            }
            reader.files.inner_documents += 1;
        }),
    ),
    ("cx@body", Action::Assign(|reader, _| reader.stage = Stage::Body)),
    ("cx@finish", Action::Assign(|reader, _| reader.finish())),
];

impl Reader<'_> {
    pub(super) fn read_prelude(&mut self) {
        let (year, month, day) = calendar::today();
        let date = format!("\\year={year} \\month={month} \\day={day} ");
        let job = Path::new(&self.document.sources[0].name).file_stem().unwrap_or_default();
        self.set_macro("jobname", characters(&job.to_string_lossy(), Position::default()));
        for part in PRELUDE.into_iter().chain([date.as_str()]) {
            let tokens = self.lex(part, Position::default());
            self.within(&tokens, Self::run);
        }
    }

    pub(super) fn read_main_file(&mut self) {
        let text = &self.document.sources[0].text;
        let is_whole = pattern!(r"(?m)^[^%\n]*\\(document(class|style)|begin *\{document)");
        let starts_with_input = pattern!(r"\\end *\{document").is_match(text);
        let is_fragment = !is_whole.is_match(text) && !starts_with_input;
        self.document.layout.is_fragment = is_fragment;
        self.files.encoding = self.document.sources[0].declared();
        self.files.bytes_read = text.len();
        self.stage = Stage::Preamble;
        self.input.open(Lexer::new(text.as_str().into(), 0));
        if is_fragment {
            self.push(vec![Token::command("cx@begindocument", Position::default())]);
        }
        self.run();
        while self.leave_package() {
            self.run();
        }
        if self.stage != Stage::Ended && !is_fragment {
            let end = self.document.sources[0].text.trim_end().len();
            let at = Position { file: 0, start: end, end };
            let missing =
                if self.stage == Stage::Body { "\\end{document}" } else { "\\begin{document}" };
            self.report_open_groups(0);
            self.structure_error(format!("the file ends without {missing}"), "add it", at);
        }
        self.finish();
        std::mem::take(&mut self.wrappers).mistakes().for_each(|it| self.diagnostics.push(it));
    }

    pub(super) fn begin_document(&mut self, token: &Token) {
        if self.stage == Stage::Preamble {
            self.document.layout.begin_document = Some(token.at);
            self.push(vec![Token::command("cx@begindocument", token.at)]);
        }
    }

    pub(super) fn end_document(&mut self, at: Position) {
        if self.files.inner_documents > 0 {
            self.files.inner_documents -= 1;
            return self.end_file(at);
        }
        self.push(vec![Token::command("cx@enddocument", at)]);
    }

    fn finish(&mut self) {
        if self.stage == Stage::Ended {
            return;
        }
        self.report_open_groups(0);
        self.close_groups(0);
        self.close_frames(0);
        self.read_bibliography();
        let title = self.document.fields.iter().find(|(name, _)| name == "title");
        self.document.name = match title {
            Some((_, title)) => plain(title),
            None => self.value_of("@title", Position::default()).replace('$', ""),
        };
        self.add_anchors();
        self.document.blocks = self.output.current.take_blocks();
        if self.document.name.is_empty() {
            self.document.name = handmade_title(&self.document.blocks).unwrap_or_default();
        }
        self.name_targets();
        self.stage = Stage::Ended;
    }

    /// As in TeX, the rest of the line is still read.
    fn end_file(&mut self, at: Position) {
        if let Some(lexer) = self.input.lexer() {
            lexer.end_after_line();
            self.document.layout.early_ends.push(at);
        }
    }

    /// The file that LaTeX would open for `name`, unless it belongs to the TeX distribution.
    pub(super) fn find(&mut self, name: &str, extension: &str) -> Option<PathBuf> {
        let names = [format!("{name}.{extension}"), name.to_string()];
        let mut folders = self.folders_in("input@path");
        folders.extend(["".to_string(), self.value_of("cx@folder", Position::default())]);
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

    /// The value of a macro such as `{a/}{b/}`.
    pub(super) fn folders_in(&mut self, name: &str) -> Vec<String> {
        self.body_of(name)
            .split(|token| token.kind == Kind::Close)
            .map(|folder| self.plain(folder))
            .collect()
    }

    pub(super) fn load(
        &mut self,
        name: &str,
        extension: &str,
        at: Position,
    ) -> Option<Arc<Source>> {
        let names = [format!("{name}.{extension}"), name.to_string()];
        if let Some((name, text)) =
            names.iter().find_map(|name| self.files.made.get_key_value(name))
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
            && programs::find_in_tex_tree(name).is_none()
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
        let file =
            sources.iter().position(|known| known.name == source.name).unwrap_or(sources.len());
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
        } else if self.input.open_files().count() >= MAX_OPEN_FILES {
            self.give_up(at);
        }
        self.input.open(Lexer::new(source.text.as_str().into(), file));
        Some(file)
    }

    /// The names of the files through which `file` is about to include itself without end.
    fn cycle(&self, file: usize) -> Option<String> {
        let open: Vec<_> = self.input.open_files().collect();
        let cycle = &open[open.iter().rposition(|&other| other == file)?..];
        let sources = cycle.iter().chain([&file]).map(|&file| &self.document.sources[file]);
        // A condition may end it, as in a file that reads itself once for each version of a test.
        let may_end =
            sources.clone().any(|it| pattern!(r"\\(@?if|If|endinput)").is_match(&it.text));
        let names: Vec<_> = sources.map(|source| source.name.as_str()).collect();
        (!may_end || open.len() >= MAX_OPEN_FILES).then(|| names.join(" → "))
    }

    /// The stretch of a file from `token` to here, if it is being read from there.
    fn written_since(&mut self, token: &Token) -> Option<Position> {
        let is_direct = self.input.pending()?.is_empty();
        let end = self.input.lexer().filter(|lexer| lexer.file == token.at.file)?.offset;
        let written = Position { end, ..token.at };
        let command = pattern!(r"^\\(input|include)\b\s*(\{[^{}]*\}|[^{}\s]+\s?)$");
        let text = self.document.text(written);
        let end = written.start + text.trim_end().len();
        (is_direct && command.is_match(text)).then_some(Position { end, ..written })
    }

    /// Goes on after the package in which reading had to stop, if it was in one.
    fn leave_package(&mut self) -> bool {
        let Some(at) = self.files.stopped_at.take() else { return false };
        let is_package = |file: usize| self.document.sources[file].is_a(&["sty", "cls"]);
        if self.document.layout.begin_document.is_none() && self.input.close_innermost(is_package) {
            self.stage = Stage::Preamble;
            self.close_groups(0);
            self.warn_once(
                "castex cannot follow this package from here".into(),
                "its later definitions are unknown on the web",
                at,
            );
            return true;
        }
        let error = Diagnostic::error("this never ends, or is nested too deeply")
            .at(self.document.origin(at));
        self.diagnostics.push(
            error.help("look for a macro that uses itself, or for groups that are not closed"),
        );
        false
    }

    fn file_name(&mut self) -> String {
        if let Some(open) = self.take_if(|next| next.kind == Kind::Open) {
            let name = self.until(&[Kind::Close], open.at);
            return self.plain(&name).replace('"', "");
        }
        let mut name = String::new();
        while let Some(token) = self.next_expanded() {
            match token.kind {
                Kind::Char(c) => name.push(c),
                Kind::Space(_) => break,
                _ => {
                    self.put_back(token);
                    break;
                }
            }
        }
        name
    }
}

/// The centred words with which a document without `\title` opens.
fn handmade_title(blocks: &[Block]) -> Option<String> {
    let Block::Division(class, inner) = blocks.first()? else { return None };
    let Block::Paragraph(words) = inner.first().filter(|_| class == "center")? else { return None };
    Some(plain(words)).filter(|title| title.len() < 120)
}

fn input(reader: &mut Reader, token: &Token) {
    let own_pages = token.name() == Some("include");
    let name = reader.file_name();
    let written = reader.written_since(token);
    if name.ends_with(".hva") {
        return;
    }
    if reader.accept_styles(&name, token.at) {
        return;
    }
    let only = reader.value_of("cx@includeonly", token.at);
    let is_left_out =
        reader.is_defined("cx@includeonly") && !only.split(',').any(|it| it.trim() == name);
    if own_pages {
        reader.end_paragraph();
    }
    if !(own_pages && is_left_out)
        && let Some(source) = reader.load_required(&name, "tex", token.at)
        && let Some(file) = reader.open(source, token.at)
    {
        reader.document.layout.inclusions.push(Inclusion { written, name, file, own_pages });
    }
}

/// `\cx@load{sty}{options}{name}` runs the prelude's stand-in for a package or a class, or else
/// reads the author's own file.
fn load_package(reader: &mut Reader, token: &Token) {
    let (extension, options) = (reader.plain_argument(), reader.argument());
    let name = reader.plain_argument();
    if !reader.first_time(format!("{name}.{extension}")) {
        return;
    }
    reader.document.layout.needs_unicode_engine |=
        ["fontspec", "unicode-math", "polyglossia"].contains(&&*name);
    reader.global = true;
    reader.set_macro(&format!("ver@{name}.{extension}"), Vec::new());
    let file_name = format!("{name}.{extension}");
    if name != "castex" {
        reader.note_companion(&file_name);
    }
    let stand_in = format!("cx@{extension}@{name}");
    if reader.is_defined(&stand_in) {
        return reader.push_call(&stand_in, &[&options], token.at);
    }
    if let Some(source) = reader.load(&file_name, &extension, token.at) {
        let after = if reader.rules.at_is_letter { "makeatletter" } else { "makeatother" };
        reader.push(vec![Token::command(after, token.at)]);
        let Some(file) = reader.open(source, token.at) else { return };
        reader.document.layout.inclusions.push(Inclusion {
            written: None,
            name: file_name,
            file,
            own_pages: false,
        });
        reader.push_call("cx@beginpackage", &[&options], token.at);
    }
}
