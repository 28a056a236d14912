//! Copies of the sources in which each castex command is replaced by what it prints.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use castex_core::{CellId, Diagnostics, Encoding, Page, Source, files};

use super::engine::Engine;
use super::results::Results;
use super::store::Store;
use super::{figures, preamble};
use crate::Files;
use crate::document::{Document, Effect, Inclusion, Site, Use};
use crate::token::Position;

/// The file with `\begin{document}` and all after it, for a copy of the preamble alone.
pub const BODY: &str = "castex-body.tex";
/// What the results need.
const PACKAGES: &str = "\\usepackage{graphicx}\\usepackage{castex}\n";
const NOTHING: &str = "\\relax{}";

/// A file for LaTeX, which remembers where its lines come from.
#[derive(Default)]
pub struct Copy {
    pub text: String,
    /// For each line, the place of its first character that is not blank.
    pub lines: Vec<Option<Position>>,
    preamble_end: Option<usize>,
}

impl Copy {
    /// Adds text that is at `at`, or that stands for what is at `at`.
    fn add(&mut self, text: &str, at: Position, is_original: bool) {
        let mut start = at.start;
        for line in text.split_inclusive('\n') {
            if self.text.is_empty() || self.text.ends_with('\n') {
                self.lines.push(None);
            }
            let place = if is_original {
                Position { start, end: start + line.trim_end().len(), ..at }
            } else {
                at
            };
            if let Some(known) =
                self.lines.last_mut().filter(|known| known.is_none_or(|it| it.start == it.end))
            {
                *known = Some(place);
            }
            self.text += line;
            start += line.len();
        }
    }
}

enum Edit {
    Text(String),
    Insert(String),
    File { file: usize, own_pages: bool },
}

pub struct Copies {
    pub main: Copy,
    /// The files that a macro includes, which cannot be spliced into the main one.
    pub others: Vec<(String, Copy)>,
    pictures: Files,
    /// The bytes of the author's characters, if the document is in a one-byte encoding.
    bytes: HashMap<char, u8>,
}

type Edits = Vec<(Position, Edit)>;

impl Copies {
    /// The whole document. Pictures and other files are named in the folder `{stem}-files`.
    pub fn new(
        document: &Document,
        page: &Page,
        stem: &str,
        engine: Engine,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Copies> {
        let folder = format!("{stem}-files");
        let mut results = Results::new(page, &folder, diagnostics);
        let (edits, mut setup) = cell_edits(document.layout.uses.iter(), |id| results.cell(id))?;
        setup += &copy_figures(
            document,
            &folder,
            engine,
            &Store::new(&page.settings),
            &mut results.pictures,
        );
        let copies = Copies::assemble(document, edits, &setup, &folder, |_| true);
        Ok(Copies { pictures: results.pictures, ..copies })
    }

    /// The preamble alone, which ends by reading the file [`BODY`]. `is_read` tells the sources
    /// that it reads. Without a page, its cells print nothing.
    pub fn of_preamble(
        document: &Document,
        page: Option<&Page>,
        is_read: impl Fn(usize) -> bool,
    ) -> anyhow::Result<Copies> {
        const FOLDER: &str = "castex-preamble";
        let end = document.layout.begin_document;
        let is_early = |run: &&Use| match run.site {
            Site::Written(at) | Site::Wrapped(at) => match end {
                Some(end) if end.file == at.file => at.start < end.start,
                _ => is_read(at.file),
            },
            Site::Assembled(_) => false,
        };
        let mut unheard = Diagnostics::default();
        let mut results = page.map(|page| Results::new(page, FOLDER, &mut unheard));
        let print = |id| results.as_mut().map_or(Ok(NOTHING.into()), |results| results.cell(id));
        let (edits, setup) = cell_edits(document.layout.uses.iter().filter(is_early), print)?;
        let setup = format!("{setup}\\input{{{BODY}}}\n");
        let mut copies = Copies::assemble(document, edits, &setup, FOLDER, is_read);
        let others = copies.others.iter_mut().map(|(_, copy)| copy);
        for copy in others.chain([&mut copies.main]) {
            copy.text.truncate(copy.preamble_end.unwrap_or(usize::MAX));
        }
        if end.is_none() && !document.layout.is_fragment {
            copies.main.add(&format!("\n{PACKAGES}{setup}"), Position::default(), false);
        }
        Ok(Copies { pictures: results.map(|it| it.pictures).unwrap_or_default(), ..copies })
    }

    /// `setup` goes at the end of the preamble.
    fn assemble(
        document: &Document,
        mut edits: Edits,
        setup: &str,
        folder: &str,
        is_read: impl Fn(usize) -> bool,
    ) -> Copies {
        let bytes = encoding_edits(document, &mut edits);
        let mut apart = inclusion_edits(document, &mut edits);
        apart.retain(|inclusion| is_read(inclusion.file));
        let (names, mut opening) = redirections(document, &apart, &edits, folder);
        if document.sources.iter().any(|source| source.text.contains("\\ifhevea")) {
            opening += "\\expandafter\\newif\\csname ifhevea\\endcsname\n";
        }
        let setup = format!("{PACKAGES}{setup}");
        let mut main = Copy::default();
        main.add(&opening, Position::default(), false);
        match document.layout.begin_document {
            _ if document.layout.is_fragment => {
                main.add(
                    &format!("\\documentclass{{article}}\\usepackage{{amsmath,amssymb}}{setup}"),
                    Position::default(),
                    false,
                );
                main.preamble_end = Some(main.text.len());
                main.add("\\begin{document}\n", Position::default(), false);
            }
            Some(at) => edits.push((Position { end: at.start, ..at }, Edit::Insert(setup))),
            None => {}
        }
        edits.sort_by_key(|(at, _)| (at.start, at.end));
        splice(document, 0, &edits, &mut main);
        if document.layout.is_fragment {
            main.add("\n\\end{document}\n", Position::default(), false);
        }
        let other = |(name, file): (String, usize)| {
            let mut copy = Copy::default();
            splice(document, file, &edits, &mut copy);
            (name, copy)
        };
        Copies {
            main,
            others: names.into_iter().map(other).collect(),
            pictures: Files::new(),
            bytes,
        }
    }

    /// In the encoding that the document declares. What castex adds is ASCII.
    pub fn encoded(&self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(text.len());
        for c in text.chars() {
            match self.bytes.get(&c) {
                Some(byte) => bytes.push(*byte),
                None => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        bytes
    }

    /// A package, bibliography or listing in the encoding of the copies, unless it is so already.
    pub fn recoded(&self, document: &Document, path: &Path) -> Option<Vec<u8>> {
        let path = document.folder.join(path);
        let declared = document.sources.iter().find_map(|source| source.declared());
        let source = (!files::is_media(&path)).then(|| Source::read_as(&path, declared).ok())??;
        let content = self.encoded(&source.text);
        (std::fs::read(path).ok()? != content).then_some(content)
    }

    /// All but the main file.
    pub fn files(&self) -> Files {
        let others = self.others.iter().map(|(name, copy)| (name.into(), self.encoded(&copy.text)));
        others.chain(self.pictures.iter().cloned()).collect()
    }
}

/// A command that stands in a file and runs once is replaced. Any other finds its result by name,
/// among those that the second value defines.
fn cell_edits<'a>(
    uses: impl Iterator<Item = &'a Use>,
    mut print: impl FnMut(CellId) -> anyhow::Result<String>,
) -> anyhow::Result<(Edits, String)> {
    let mut runs: Vec<(&Site, Vec<String>)> = Vec::new();
    let mut indexes = HashMap::new();
    for run in uses {
        let printed = match run.effect {
            Effect::Cell(id) => print(id)?,
            _ if matches!(run.site, Site::Assembled(_)) => continue,
            Effect::Styles => "\\usepackage{listings,fancyvrb,castex}".into(),
            Effect::None => NOTHING.into(),
        };
        let index = *indexes.entry(&run.site).or_insert(runs.len());
        if index == runs.len() {
            runs.push((&run.site, Vec::new()));
        }
        runs[index].1.push(printed);
    }
    let (mut edits, mut setup) = (Edits::new(), String::new());
    for (index, (site, printed)) in runs.into_iter().enumerate() {
        if matches!(site, Site::Wrapped(_)) && !setup.contains("\\castexopenprograms") {
            setup += "\\castexopenprograms\n";
        }
        let key = match site {
            Site::Written(at) | Site::Wrapped(at) if printed.iter().all(|it| *it == printed[0]) => {
                edits.push((*at, Edit::Text(printed[0].clone())));
                continue;
            }
            Site::Written(at) | Site::Wrapped(at) => {
                edits.push((*at, Edit::Text(format!("\\castexrecall{{{index}}}{{}}"))));
                index.to_string()
            }
            Site::Assembled(key) => key.clone(),
        };
        setup.extend(printed.iter().map(|printed| format!("\\castexsave{{{key}}}{{{printed}}}\n")));
    }
    Ok((edits, setup))
}

/// pdfLaTeX would need shell escape for PostScript. If a figure cannot be converted, LaTeX says so.
fn copy_figures(
    document: &Document,
    folder: &str,
    engine: Engine,
    store: &Store,
    pictures: &mut Files,
) -> String {
    let (mut setup, mut seen) = (String::new(), HashSet::new());
    for (index, (name, path)) in document.layout.redirected_figures.iter().enumerate() {
        let path = document.folder.join(path);
        let (content, extension) = match files::extension(&path).as_str() {
            _ if !seen.insert(name) => continue,
            "eps" | "ps" if !engine.makes_dvi() => {
                (figures::convert(&path, 1, "pdf", store).ok(), "pdf".into())
            }
            other => (std::fs::read(&path).ok(), other.to_string()),
        };
        if let Some(content) = content {
            let file = format!("{folder}/figure-{}.{extension}", index + 1);
            setup += &format!("\\castexfigure{{{name}}}{{{file}}}\n");
            pictures.push((file.into(), content));
        }
    }
    setup
}

/// Gives the map back to the declared encoding, which packages such as listings depend on. If the
/// files are not in that encoding, it declares the one in which their copies are.
fn encoding_edits(document: &Document, edits: &mut Edits) -> HashMap<char, u8> {
    let declared = document.sources.iter().enumerate().find_map(|(file, source)| {
        let (encoding, span) = Encoding::declared(&source.text)?;
        Some((encoding, Position { file, start: span.start, end: span.end }))
    });
    let Some((encoding, at)) = declared else { return HashMap::new() };
    let bytes: HashMap<_, _> = encoding.bytes().collect();
    let characters = document.sources.iter().flat_map(|source| source.text.chars());
    let used: Option<HashSet<_>> =
        characters.filter(|c| !c.is_ascii()).map(|c| bytes.get(&c)).collect();
    let is_in_use = document.sources.iter().any(|source| source.encoding == encoding);
    let Some(used) = used.filter(|used| is_in_use || used.is_empty()) else {
        edits.push((at, Edit::Text("utf8".into())));
        return HashMap::new();
    };
    // What Windows saves as Latin-1 has curly quotes and dashes, which LaTeX's Latin-1 has not.
    if encoding == Encoding::WINDOWS && used.iter().any(|&&byte| byte < 0xa0) {
        edits.push((at, Edit::Text("cp1252".into())));
    }
    bytes
}

/// Splices in the files that are plainly included, and gives the others.
fn inclusion_edits<'a>(document: &'a Document, edits: &mut Edits) -> Vec<&'a Inclusion> {
    let layout = &document.layout;
    let mut apart: Vec<&Inclusion> = Vec::new();
    let mut counts = vec![0; document.sources.len()];
    layout.inclusions.iter().for_each(|inclusion| counts[inclusion.file] += 1);
    // This package gives each file that `\include` reads a bibliography of its own.
    let keeps_chapters = preamble::author_text(document).contains("chapterbib");
    for inclusion in &layout.inclusions {
        let Inclusion { file, own_pages, .. } = *inclusion;
        let is_whole =
            layout.early_ends.iter().all(|end| end.file != file) && !(own_pages && keeps_chapters);
        let is_once = counts[file] == 1;
        match inclusion.written.filter(|_| is_whole && is_once && file != 0) {
            Some(at) => edits.push((at, Edit::File { file, own_pages })),
            None if apart
                .iter()
                .any(|other| other.file == file && other.name == inclusion.name) => {}
            None => apart.push(inclusion),
        }
    }
    apart
}

/// Names a copy of each file in `apart`, and gives the LaTeX that has it read in place of the original.
fn redirections(
    document: &Document,
    apart: &[&Inclusion],
    edits: &Edits,
    folder: &str,
) -> (Vec<(String, usize)>, String) {
    let (mut names, mut latex) = (Vec::new(), String::new());
    for inclusion in apart {
        let source = Path::new(&document.sources[inclusion.file].name);
        let extension = files::extension(source);
        let is_named_so = source.ends_with(&inclusion.name);
        if extension != "tex"
            && is_named_so
            && edits.iter().all(|(at, _)| at.file != inclusion.file)
        {
            continue;
        }
        let name = format!("{folder}/{}-{}.{extension}", inclusion.file, super::stem(source));
        let relative = source
            .strip_prefix(&document.folder)
            .unwrap_or(source)
            .to_string_lossy()
            .replace("//", "/");
        let spellings = [&inclusion.name, &relative]
            .map(|asked| asked.trim_end_matches(&format!(".{extension}")));
        for asked in BTreeSet::from(spellings) {
            latex += &format!("\\castexredirect{{{asked}}}{{.{extension}}}{{{name}}}\n");
        }
        names.push((name, inclusion.file));
    }
    if !names.is_empty() {
        latex.insert_str(0, include_str!("tex/redirect.tex"));
    }
    (names, latex)
}

fn splice(document: &Document, file: usize, edits: &Edits, copy: &mut Copy) {
    let text = &document.sources[file].text;
    let mut start = 0;
    for (at, edit) in edits.iter().filter(|(at, _)| at.file == file) {
        let Some(before) = text.get(start..at.start) else { continue };
        copy.add(before, Position { file, start, end: at.start }, true);
        start = at.end;
        match edit {
            Edit::Text(replacement) => copy.add(replacement, *at, false),
            Edit::Insert(setup) => {
                copy.add(setup, *at, false);
                copy.preamble_end = Some(copy.text.len());
            }
            Edit::File { file, own_pages } => {
                let edge = if *own_pages { "\\clearpage\n" } else { "%\n" };
                copy.add(edge, *at, false);
                splice(document, *file, edits, copy);
                copy.add(if copy.text.ends_with('\n') { "" } else { "\n" }, *at, false);
                // The rest of the line must not become an empty line, which would end a paragraph.
                let is_alone =
                    text[start..].lines().next().is_none_or(|rest| rest.trim().is_empty());
                copy.add(if is_alone { edge.trim_end() } else { edge }, *at, false);
            }
        }
    }
    copy.add(&text[start..], Position { file, start, end: text.len() }, true);
}
