//! Runs LaTeX, BibTeX and makeindex until the document stops changing.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;
use castex_core::{Diagnostic, Diagnostics, files, pattern};
use tempfile::TempDir;

use super::copy::Copies;
use super::engine::Engine;
use crate::document::Document;
use crate::{STYLES, programs};

const MAX_PASSES: usize = 6;
/// These packages only add symbols, so a document that uses none of those looks the same without them.
const SYMBOL_PACKAGES: [&str; 6] = ["stmaryrd", "dsfont", "bbm", "bbold", "fontawesome", "yhmath"];

/// A temporary folder for all that LaTeX writes. LaTeX runs in the author's folder, so that relative
/// names keep their meaning, but it looks here first.
pub struct Workshop<'a> {
    scratch: TempDir,
    document: &'a Document,
    pub job: String,
    engine: Engine<'a>,
}

impl<'a> Workshop<'a> {
    pub fn new(
        document: &'a Document,
        copies: &Copies,
        main: &str,
        job: String,
        engine: Engine<'a>,
    ) -> anyhow::Result<Self> {
        let workshop = Workshop { scratch: programs::scratch()?, document, job, engine };
        let write = |name: &Path, content: &[u8]| {
            files::write(&workshop.scratch.path().join(name), content)
        };
        STYLES.iter().try_for_each(|(name, text)| write(name.as_ref(), text.as_bytes()))?;
        write("castex-start.tex".as_ref(), include_bytes!("tex/start.tex"))?;
        write("hevea.sty".as_ref(), b"\\RequirePackage{castex}\n")?;
        for path in document.layout.companions.iter().filter(|path| files::is_inside(path)) {
            copies.recoded(document, path).map_or(Ok(()), |content| write(path, &content))?;
        }
        copies.files().iter().try_for_each(|(name, content)| write(name, content))?;
        std::fs::write(workshop.file("tex"), copies.encoded(main))?;
        // These hide whatever earlier runs left in the author's folder.
        for extension in ["aux", "toc", "lof", "lot", "out", "ind", "nav"] {
            std::fs::write(workshop.file(extension), "")?;
        }
        for inclusion in document.layout.inclusions.iter().filter(|it| it.own_pages) {
            if let Some(name) = workshop.inside(Path::new(&format!("{}.aux", inclusion.name))) {
                files::write(&name, b"")?;
            }
        }
        Ok(workshop)
    }

    pub fn file(&self, extension: &str) -> PathBuf {
        self.scratch.path().join(format!("{}.{extension}", self.job))
    }

    fn inside(&self, name: &Path) -> Option<PathBuf> {
        files::is_inside(name).then(|| self.scratch.path().join(name))
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.document.folder).env("TEXMFOUTPUT", self.scratch.path());
        for variable in ["TEXINPUTS", "BIBINPUTS"] {
            command.env(variable, programs::search_path(variable, &[self.scratch.path()]));
        }
        // Unbroken lines in the log.
        command.env("max_print_line", "100000");
        command
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> anyhow::Result<()> {
        files::write(&self.scratch.path().join(name), content.as_ref())
    }

    /// One pass of LaTeX. It finds the main file by its bare name, since TeX would read a `~` in
    /// the folder's name as a command.
    pub fn latex(&self, flags: &[&str]) -> Command {
        let mut latex = self.command(self.engine.program);
        latex
            .args(["-interaction=nonstopmode", "-file-line-error", "-no-shell-escape"])
            .args(flags);
        latex.arg(format!("-output-directory={}", self.scratch.path().display()));
        latex.arg(format!("-jobname={}", self.job));
        latex.arg(format!("\\input castex-start.tex \\input {}.tex", self.job));
        latex
    }

    /// Whether LaTeX found no error, and its log.
    pub fn pass(&self) -> anyhow::Result<(bool, String)> {
        Ok((programs::run(&mut self.latex(&[]))?, self.read("log")))
    }

    pub fn read(&self, extension: &str) -> String {
        programs::decode(&std::fs::read(self.file(extension)).unwrap_or_default())
    }

    /// Makes an empty file in place of one whose absence stopped LaTeX, and gives its name.
    pub fn replace_missing(&self, log: &str) -> Option<String> {
        let missing = pattern!(
            r"(?:LaTeX Error: File|I can't find file) `([^'\n]+)'(?s:.{0,1500}?)Emergency stop"
        );
        let name = missing.captures_iter(log).last()?.get(1)?.as_str();
        let content = match files::extension(Path::new(name)).as_str() {
            "sty" => "\\DeclareOption*{}\\ProcessOptions\\relax",
            "cls" => "\\DeclareOption*{}\\ProcessOptions\\relax\\LoadClass{article}",
            _ => "",
        };
        let file = self.inside(Path::new(name)).filter(|file| !file.exists())?;
        let content = format!("\\wlog{{castex does without \\detokenize{{{name}}}.}}{content}\n");
        files::write(&file, content.as_bytes()).ok().map(|()| name.into())
    }

    /// All that one pass hands to the next.
    fn state(&self) -> Vec<Vec<u8>> {
        let paths = std::fs::read_dir(self.scratch.path())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let is_state = |path: &PathBuf| {
            path.extension().is_some_and(|it| {
                !["log", "pdf", "tex", "sty", "ilg", "blg"].iter().any(|other| it == *other)
            })
        };
        let mut paths: Vec<_> = paths.filter(is_state).collect();
        paths.sort();
        paths.iter().map(|path| std::fs::read(path).unwrap_or_default()).collect()
    }

    /// Makes an empty package in place of a missing font of symbols that LaTeX stopped at.
    fn do_without(&self, log: &str, diagnostics: &mut Diagnostics) -> bool {
        let is_missing = |name: &&str| log.contains(&format!("File `{name}.sty' not found"));
        let Some(name) = SYMBOL_PACKAGES.into_iter().find(is_missing) else { return false };
        let file = self.scratch.path().join(format!("{name}.sty"));
        let warning =
            Diagnostic::warning(format!("the package {name} is not installed, and is left out"));
        let origin = super::log::request_for(name, self.document);
        diagnostics.push(warning.at(origin).help("install it if the document uses its symbols"));
        !file.exists() && std::fs::write(file, "\\DeclareOption*{}\\ProcessOptions\n").is_ok()
    }

    pub fn typeset(&self, diagnostics: &mut Diagnostics) -> anyhow::Result<(bool, String)> {
        let mut before = Vec::new();
        let mut number = 0;
        loop {
            let (succeeded, log) = self.pass()?;
            if !succeeded && self.do_without(&log, diagnostics) {
                continue;
            }
            number += 1;
            if succeeded && number == 1 {
                self.make_bibliography(diagnostics);
            }
            if succeeded {
                self.make_indexes().context("cannot make the index")?;
            }
            let after = self.state();
            let is_plain = number == 1 && !self.needs_second_pass(&log);
            if !succeeded
                || is_plain
                || number == MAX_PASSES
                || (after == before && !log.contains("Rerun to"))
            {
                return Ok((succeeded, log));
            }
            before = after;
        }
    }

    fn needs_second_pass(&self, log: &str) -> bool {
        let has_lists = ["toc", "lof", "lot", "out", "ind", "nav", "bbl"]
            .iter()
            .any(|it| !self.read(it).is_empty());
        has_lists
            || log.contains("Rerun")
            || log.contains("undefined references")
            || self.read("aux").contains("pgfsyspdfmark")
    }

    fn make_bibliography(&self, diagnostics: &mut Diagnostics) {
        let program = match self.file("bcf").exists() {
            true => "biber",
            false if self.read("aux").contains("\\bibdata") => "bibtex",
            false => return,
        };
        let mut command = self.command(program);
        if program == "biber" {
            command.arg("--output-directory").arg(self.scratch.path());
        }
        let ran = programs::run(command.arg(self.scratch.path().join(&self.job)));
        if self.read("bbl").contains("\\bibitem") || self.read("bbl").contains("\\entry") {
            return;
        }
        // An empty bibliography is an error to LaTeX, and would hide a `.bbl` of the author's.
        _ = std::fs::remove_file(self.file("bbl"));
        let own = Path::new(&self.document.sources[0].name).with_extension("bbl");
        if std::fs::copy(own, self.file("bbl")).is_err() {
            let log = self.read("blg");
            let complaint =
                log.lines().find(|line| line.starts_with("I ") || line.contains("ERROR"));
            let reason = ran
                .err()
                .map_or(complaint.unwrap_or("it is empty").into(), |error| format!("{error:#}"));
            let origin =
                self.document.sources.iter().find_map(|source| source.find("\\bibliography{"));
            diagnostics.push(
                Diagnostic::warning(format!("{program} made no bibliography: {reason}")).at(origin),
            );
        }
    }

    fn make_indexes(&self) -> anyhow::Result<()> {
        for entry in std::fs::read_dir(self.scratch.path())? {
            let path = entry?.path();
            if path.extension().is_some_and(|it| it == "idx") && path.metadata()?.len() > 0 {
                programs::run(self.command("makeindex").arg(path))?;
            }
        }
        Ok(())
    }
}
