//! A temporary folder in which LaTeX runs, and what can be mended there between two passes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use anyhow::ensure;
use castex_core::{Source, files, pattern};
use tempfile::TempDir;

use super::copy::Copies;
use super::engine::Engine;
use super::store::Store;
use super::{figures, log, preamble};
use crate::STYLES;
use crate::document::{Document, Inclusion};
use crate::programs::{self, Ending, Finished, Limit};

/// Each repair costs one more pass.
pub const MOST_REPAIRS: usize = 24;
/// What one pass writes and the next one reads.
pub const LISTS: [&str; 7] = ["toc", "lof", "lot", "out", "ind", "nav", "snm"];
const START: &str = "castex-start.tex";
const FIGURE_EXTENSIONS: [&str; 5] = [".pdf", ".png", ".jpg", ".jpeg", ".eps"];

/// A temporary folder for all that LaTeX writes. LaTeX runs in the author's folder, so that relative
/// names keep their meaning, but it looks here first.
pub struct Workshop<'a> {
    scratch: TempDir,
    /// The folder of the main file.
    pub home: &'a Path,
    pub sources: &'a [Arc<Source>],
    inclusions: &'a [Inclusion],
    /// The author's preamble, without comments.
    pub preamble: String,
    pub job: String,
    pub engine: Engine<'a>,
    /// The missing files that have been replaced by empty ones.
    pub replaced: Vec<String>,
    store: Store,
    /// The figures that LaTeX has asked for, by page and name, and why each could not be converted.
    pub figures: BTreeMap<(usize, String), Option<String>>,
    /// The text of the file that is read before the document.
    start: String,
}

impl<'a> Workshop<'a> {
    pub fn new(
        document: &'a Document,
        copies: &Copies,
        main: &str,
        job: String,
        engine: Engine<'a>,
    ) -> anyhow::Result<Self> {
        let workshop = Workshop {
            scratch: programs::scratch()?,
            home: &document.folder,
            sources: &document.sources,
            inclusions: &document.layout.inclusions,
            preamble: preamble::author_text(document),
            job,
            engine,
            replaced: Vec::new(),
            store: Store::default(),
            figures: BTreeMap::new(),
            start: include_str!("tex/start.tex").into(),
        };
        STYLES.iter().try_for_each(|(name, text)| workshop.write(name, text))?;
        workshop.write(START, &workshop.start)?;
        workshop.write("hevea.sty", "\\RequirePackage{castex}\n")?;
        for path in document.layout.companions.iter().filter(|path| files::is_inside(path)) {
            copies
                .recoded(document, path)
                .map_or(Ok(()), |content| workshop.write(path, content))?;
        }
        copies.files().iter().try_for_each(|(name, content)| workshop.write(name, content))?;
        std::fs::write(workshop.file("tex"), copies.encoded(main))?;
        if engine.makes_dvi() {
            workshop.remove_option("pdftex")?;
            for name in ["pst-pdf.sty", "auto-pst-pdf.sty"] {
                workshop.write(name, include_str!("tex/pst-pdf.sty"))?;
            }
        }
        workshop.forget_passes()?;
        Ok(workshop)
    }

    pub fn folder(&self) -> &Path {
        self.scratch.path()
    }

    pub fn file(&self, extension: &str) -> PathBuf {
        self.folder().join(format!("{}.{extension}", self.job))
    }

    /// What LaTeX itself makes.
    pub fn output(&self) -> PathBuf {
        self.file(if self.engine.makes_dvi() { "dvi" } else { "pdf" })
    }

    fn inside(&self, name: &Path) -> Option<PathBuf> {
        files::is_inside(name).then(|| self.folder().join(name))
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> anyhow::Result<()> {
        let path = self.folder().join(name);
        std::fs::create_dir_all(files::folder_of(&path))?;
        Ok(std::fs::write(path, content)?)
    }

    pub fn read(&self, extension: &str) -> String {
        read(&self.file(extension))
    }

    /// All files in the folder and below it, in order.
    pub fn contents(&self) -> Vec<PathBuf> {
        let (mut folders, mut found) = (vec![self.folder().to_path_buf()], Vec::new());
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
                let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
                if is_folder { &mut folders } else { &mut found }.push(entry.path());
            }
        }
        found.sort();
        found
    }

    /// Empty files hide whatever earlier runs left, here or in the author's folder.
    pub fn forget_passes(&self) -> anyhow::Result<()> {
        for extension in LISTS.into_iter().chain(["aux"]) {
            std::fs::write(self.file(extension), "")?;
        }
        for inclusion in self.inclusions.iter().filter(|it| it.own_pages) {
            let name = format!("{}.aux", inclusion.name.trim_end_matches(".tex"));
            self.inside(name.as_ref()).map_or(Ok(()), |path| self.write(path, ""))?;
        }
        let figures = self.contents().into_iter().filter(|path| files::extension(path) == "asy");
        Ok(figures.into_iter().try_for_each(std::fs::remove_file)?)
    }

    /// Takes an option away from the class and the packages that the main file loads.
    pub fn remove_option(&self, option: &str) -> anyhow::Result<()> {
        let command = r"\\(?:documentclass|usepackage|RequirePackage)\s*";
        let given = format!(r"(?-u)({command}\[(?:[^\]]*,)?\s*){option}(\s*[,\]])");
        let main = std::fs::read(self.file("tex"))?;
        let main = regex::bytes::Regex::new(&given)?.replace_all(&main, &b"$1$2"[..]);
        Ok(std::fs::write(self.file("tex"), main)?)
    }

    /// A program of TeX's, which finds files as LaTeX does.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.home).env("TEXMFOUTPUT", self.folder());
        for variable in ["TEXINPUTS", "BIBINPUTS", "BSTINPUTS", "INDEXSTYLE"] {
            command.env(variable, programs::search_path(variable, &[self.folder()]));
        }
        // Unbroken lines in the log.
        command.env("max_print_line", "100000");
        command
    }

    /// One pass of LaTeX. It finds the main file by its bare name, since TeX would read a `~` in
    /// the folder's name as a command.
    pub fn latex(&self, flags: &[&str]) -> Command {
        let mut latex = self.command(self.engine.program);
        latex.args(["-interaction=nonstopmode", "-file-line-error", "-no-shell-escape"]);
        latex.args(flags).arg(format!("-output-directory={}", self.folder().display()));
        latex.arg(format!("-jobname={}", self.job));
        latex.arg(format!("\\input {START} \\input {}.tex", self.job));
        latex
    }

    /// Whether LaTeX found no error, and its log. An error that set off a loop says more than the
    /// time limit does.
    pub fn pass(&self) -> anyhow::Result<(bool, String)> {
        let run = programs::watch(&mut self.latex(&[]), Limit::USUAL)?;
        if run.ending != Ending::Stopped {
            return Ok((run.ending == Ending::Succeeded, self.read("log")));
        }
        let (program, seconds) = (self.engine.program, Limit::USUAL.time.as_secs());
        ensure!(log::first_error(&run.output).is_some(), "{program} did not finish in {seconds} s");
        Ok((false, run.output))
    }

    /// A pass that may be stopped, and that notes which files it reads.
    pub fn watch_pass(&self, limit: Limit) -> anyhow::Result<Finished> {
        _ = std::fs::remove_file(self.output());
        programs::watch(&mut self.latex(&["-recorder"]), limit)
    }

    /// The author's files that the last watched pass read or missed, from the document's folder.
    pub fn files_used(&self, output: &str) -> BTreeSet<String> {
        let record = self.read("fls");
        let is_authors = |path: &&Path| {
            let is_working_file = path.file_stem().is_some_and(|stem| *stem == *self.job)
                && self.folder().join(path).exists();
            path.is_relative() && !is_working_file && self.home.join(path).is_file()
        };
        let read = record.lines().filter_map(|line| line.strip_prefix("INPUT ")).map(Path::new);
        let read = read.map(|path| path.strip_prefix(self.folder()).unwrap_or(path));
        let mut names: BTreeSet<String> =
            read.filter(is_authors).map(|path| path.to_string_lossy().into()).collect();
        names.extend(self.figures.keys().map(|(_, name)| name.clone()));
        names.extend(self.replaced.iter().cloned());
        let missing =
            pattern!(r"(?:File|find file|read table file) [`']([^'\n]+)'(?: not found|\.| in)");
        for (_, [name]) in missing.captures_iter(output).map(|found| found.extract()) {
            for folder in preamble::figure_folders(&self.preamble) {
                let endings = FIGURE_EXTENSIONS.into_iter().filter(|_| !name.contains('.'));
                names.extend(endings.chain([""]).map(|ending| format!("{folder}{name}{ending}")));
            }
        }
        names
    }

    /// From now on LaTeX asks for the figures that it cannot take, and [`Self::mend`] converts them.
    pub fn convert_figures(&mut self, store: Store) -> anyhow::Result<()> {
        self.store = store;
        self.start += include_str!("tex/figures.tex");
        self.write(START, &self.start)
    }

    /// Supplies what the author's own run would have had, and says whether another pass may do better.
    pub fn mend(&mut self, log: &str) -> bool {
        self.make_folder(log) | self.supply_figures(log)
    }

    /// The document writes to a folder of the author's, which is not here.
    fn make_folder(&self, log: &str) -> bool {
        let file = pattern!(r#"I can't write on file `"?([^'"\n]+)"#).captures(log);
        let file = file.and_then(|found| self.inside(found[1].as_ref()));
        let folder = file.as_deref().and_then(Path::parent);
        folder.is_some_and(|folder| !folder.exists() && std::fs::create_dir_all(folder).is_ok())
    }

    fn supply_figures(&mut self, log: &str) -> bool {
        let format = if self.engine.makes_dvi() { "eps" } else { "pdf" };
        let mut is_supplied = false;
        for found in pattern!(r"(?m)^castex wants the figure (\d+)@(.*)\.\r?$").captures_iter(log) {
            let (page, name) = (found[1].parse().unwrap_or(1), &found[2]);
            if self.figures.contains_key(&(page, name.into())) {
                continue;
            }
            let places = [self.folder(), self.home].map(|folder| folder.join(name));
            let path = places.into_iter().find(|path| path.is_file());
            let path = path.or_else(|| programs::find_in_tex_tree(name)).unwrap_or(name.into());
            let copy = format!("castex-figure-{}", self.figures.len());
            let written = figures::convert(&path, page, format, &self.store)
                .and_then(|content| self.write(format!("{copy}.{format}"), content));
            if written.is_ok() {
                self.start += &format!("\\castexconverted{{{page}}}{{{name}}}{{{copy}}}\n");
                is_supplied = true;
            }
            self.figures.insert((page, name.into()), written.err().map(|it| format!("{it:#}")));
        }
        is_supplied && self.write(START, &self.start).is_ok()
    }

    /// Makes an empty file in place of one whose absence stopped LaTeX, if there is such a one.
    pub fn replace_missing(&mut self, log: &str) -> bool {
        let Some(name) = missing_file(log) else { return false };
        let content = match files::extension(Path::new(name)).as_str() {
            "sty" => "\\DeclareOption*{}\\ProcessOptions\\relax",
            "cls" => "\\DeclareOption*{}\\ProcessOptions\\relax\\LoadClass{article}",
            _ => "",
        };
        let Some(file) = self.inside(name.as_ref()).filter(|it| !it.exists()) else { return false };
        self.replaced.push(name.into());
        let notice = format!("\\wlog{{castex does without \\detokenize{{{name}}}.}}");
        self.write(file, format!("{notice}{content}\n")).is_ok()
    }
}

/// The file for want of which LaTeX stopped.
pub fn missing_file(log: &str) -> Option<&str> {
    let before = log.rsplit_once("Emergency stop")?.0;
    let missing = pattern!(r"(?:LaTeX Error: File|I can't find file) `([^'\n]+)'");
    let found = missing.captures_iter(before).last()?;
    let asks_for_name = pattern!(r"Enter file name|type another input file name");
    asks_for_name.is_match(&before[found.get_match().end()..]).then_some(found.get(1)?.as_str())
}

/// What a program of TeX's wrote, or nothing.
pub fn read(path: &Path) -> String {
    programs::decode(&std::fs::read(path).unwrap_or_default())
}
