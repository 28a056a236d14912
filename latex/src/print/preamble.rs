//! The author's preamble by itself, under which LaTeX answers questions and draws pictures.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;

use castex_core::{Page, cache, files, pattern};

use super::copy::Copies;
use super::engine::Engine;
use super::run::Workshop;
use crate::STYLES;
use crate::document::Document;
use crate::token::without_comments;

/// The files that only a preamble reads.
const PACKAGE_EXTENSIONS: [&str; 7] = ["sty", "cls", "clo", "def", "cfg", "ldf", "fd"];

pub struct Preamble<'a> {
    pub document: &'a Document,
    pub copies: Copies,
    pub engine: Engine<'a>,
}

impl<'a> Preamble<'a> {
    /// Without a page, the cells in it print nothing.
    pub fn new(
        document: &'a Document,
        page: Option<&Page>,
        program: &'a str,
    ) -> anyhow::Result<Self> {
        let sources = sources(document);
        let copies = Copies::of_preamble(document, page, |file| sources.contains(&file))?;
        Ok(Preamble { document, copies, engine: Engine::choose(document, program) })
    }

    /// A folder in which only the body is still to be written. `opening` comes before the class.
    pub fn workshop(&self, opening: &str) -> anyhow::Result<Workshop<'a>> {
        let main = format!("{opening}\n{}", self.copies.main.text);
        let job = super::stem(Path::new(&self.document.sources[0].name));
        Workshop::new(self.document, &self.copies, &main, job, self.engine)
    }

    /// A hash of all of the author's that LaTeX reads before the body, and of the program.
    pub fn key(&self) -> String {
        let document = self.document;
        let mut parts: Vec<Cow<[u8]>> = vec![self.copies.encoded(&self.copies.main.text).into()];
        // Some classes print solutions or not by the name of the job.
        let job = super::stem(Path::new(&document.sources[0].name));
        let fixed = [self.engine.program, &job, STYLES[0].1, include_str!("tex/start.tex")];
        parts.extend(fixed.map(|text| text.as_bytes().into()));
        parts.extend(self.copies.others.iter().map(|(_, copy)| copy.text.as_bytes().into()));
        parts.extend(texts(document).map(|text| text.as_bytes().into()));
        // LaTeX also reads packages that castex does not, such as a theme or a copy of a known one.
        let entries = std::fs::read_dir(&document.folder).into_iter().flatten().flatten();
        let companions = document.layout.companions.iter().map(|path| document.folder.join(path));
        let packages: BTreeSet<_> =
            entries.map(|it| it.path()).chain(companions).filter(|it| is_package(it)).collect();
        parts.extend(packages.iter().filter_map(|path| Some(std::fs::read(path).ok()?.into())));
        cache::key(parts)
    }
}

fn is_package(path: &Path) -> bool {
    PACKAGE_EXTENSIONS.contains(&files::extension(path).as_str())
}

/// The text of a source, without any that follows `\begin{document}`.
fn early_text(document: &Document, file: usize) -> &str {
    let text = document.sources[file].text.as_str();
    match document.layout.begin_document {
        _ if document.layout.is_fragment => "",
        Some(end) if end.file == file => text.get(..end.start).unwrap_or(text),
        // The main file goes on as the body after it has included the one that begins it.
        Some(end) if file == 0 => {
            let inclusion = document.layout.inclusions.iter().find(|it| it.file == end.file);
            let written = inclusion.and_then(|it| it.written).filter(|at| at.file == 0);
            written.and_then(|at| text.get(..at.end)).unwrap_or(text)
        }
        _ => text,
    }
}

/// The sources that are read before `\begin{document}`. Where a macro includes a file, the place
/// is not known, and the file counts if it is a package or the preamble mentions it.
fn sources(document: &Document) -> BTreeSet<usize> {
    let begins = document.layout.begin_document.map(|at| at.file);
    let mut early: BTreeSet<_> = [0].into_iter().chain(begins).collect();
    for inclusion in &document.layout.inclusions {
        let path = Path::new(&document.sources[inclusion.file].name);
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_mentioned = |&file: &usize| {
            let text = early_text(document, file);
            text.split(&*stem).skip(1).any(|after| !after.starts_with(char::is_alphanumeric))
        };
        let is_early = match inclusion.written {
            Some(at) => early.contains(&at.file) && at.start < early_text(document, at.file).len(),
            None => is_package(path) || early.iter().any(is_mentioned),
        };
        if is_early {
            early.insert(inclusion.file);
        }
    }
    early
}

fn texts(document: &Document) -> impl Iterator<Item = &str> {
    sources(document).into_iter().map(|file| early_text(document, file))
}

/// The preamble and the files that it reads, without comments.
pub fn author_text(document: &Document) -> String {
    texts(document).map(|text| without_comments(text) + "\n").collect()
}

/// Where LaTeX looks for a figure: in the document's folder, and in those of `\graphicspath`.
pub fn figure_folders(preamble: &str) -> Vec<String> {
    let paths = pattern!(r"\\graphicspath\s*\{((?:\s*\{[^{}]*\})*)").captures_iter(preamble);
    let folders = paths.flat_map(|found| {
        found[1].split('}').map(|folder| folder.replace('{', "").trim().into()).collect::<Vec<_>>()
    });
    let folders: BTreeSet<String> = folders.chain([String::new()]).collect();
    folders.into_iter().collect()
}
