//! Whole LaTeX documents, as a Pandoc document or as a PDF made by LaTeX itself.
//! For castex's own crates: not a stable API.
#![doc(hidden)]

mod asking;
mod bibliography;
mod calendar;
mod collation;
mod compare;
mod document;
mod notation;
mod numerals;
mod pandoc;
mod print;
mod programs;
mod reader;
mod stand_ins;
mod token;

use std::path::Path;
use std::sync::Arc;

use castex_core::files::{Files, folder_of};
use castex_core::math::Formulas;
use castex_core::{Diagnostic, Diagnostics, Page, Source, files, pattern};
pub use pandoc::{Options, nodes};
pub use print::{printed_code, snippets};
pub use programs::check_program;

/// The files with which LaTeX alone compiles a document that has castex commands.
pub const STYLES: [(&str, &str); 3] = [
    ("castex.sty", include_str!("../styles/castex.sty")),
    ("giac.tex", include_str!("../styles/giac.tex")),
    ("giacfr.tex", include_str!("../styles/giacfr.tex")),
];

/// Who a document is read for, which decides `\ifhevea` and its like.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Web,
    /// The web, with each step of each frame.
    Slides,
    /// A format that Pandoc writes.
    Paper,
    /// LaTeX itself sets the document.
    Pdf,
}

/// A document that has been read. Its page must be evaluated before it is written.
pub struct Manuscript(document::Document);

impl Manuscript {
    /// Adds the document's cells to `page`. `program` is the LaTeX that is asked about what castex
    /// does not know; if it is empty, none is.
    pub fn read(
        path: &Path,
        medium: Medium,
        program: &str,
        page: &mut Page,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Self> {
        let source = read_main(path)?;
        source.note_guess(diagnostics);
        let folder = folder_of(path);
        let chosen = page.settings.lang.clone();
        let converter = Formulas::new(&[]).map_err(anyhow::Error::msg)?;
        let kind = match medium {
            Medium::Web => "web",
            Medium::Slides => "slides",
            Medium::Paper => "paper",
            Medium::Pdf => "pdf",
        };
        let reading = asking::read_with_answers(path, program, &page.settings, kind, |answers| {
            let (mut page, mut found) = (Page::new(page.settings.clone()), Diagnostics::default());
            let (document, questions) = reader::read(
                source.clone(),
                folder.into(),
                medium,
                &converter,
                answers,
                &mut page,
                &mut found,
            );
            // In a PDF, the answers only decide which cells run.
            let needs_answers =
                (medium != Medium::Pdf || page.ids().len() > 0) && !found.has_errors();
            asking::Reading { document, questions, needs_answers, rest: (page, found) }
        });
        let (mut document, (cells, found)) = (reading.document, reading.rest);
        *page = cells;
        diagnostics.append(found);
        if medium != Medium::Pdf {
            asking::weigh_mistakes(&mut document, program, &page.settings);
        }
        page.settings.lang =
            chosen.or(document.lang.map(String::from)).or(page.settings.lang.take());
        Ok(Self(document))
    }

    /// The mistakes in braces, environments and names, for a build that does not get as far as LaTeX.
    pub fn report_mistakes(&self, diagnostics: &mut Diagnostics) {
        self.0.mistakes().for_each(|mistake| diagnostics.push(mistake.clone()));
    }

    /// Fails if the program that [`Self::to_pdf`] needs is missing.
    pub fn check_program(&self, program: &str) -> Result<(), Diagnostic> {
        check_program(self.0.program(program))
    }

    /// A Pandoc document without its API version, and the figures that it names.
    pub fn to_pandoc(
        &self,
        page: &Page,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<(serde_json::Value, Files)> {
        pandoc::write(&self.0, page, options, diagnostics).map(|it| (it.ast, it.files))
    }

    /// The source with the results in it, last and named as `output` is, and all that LaTeX needs with it.
    pub fn to_tex(
        &self,
        page: &Page,
        output: &Path,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Files> {
        print::tex(&self.0, page, output, diagnostics)
    }

    /// Nothing if LaTeX found errors, which are then in `diagnostics`.
    pub fn to_pdf(
        &self,
        page: &Page,
        program: &str,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Option<Vec<u8>>> {
        print::pdf(&self.0, page, program, diagnostics)
    }

    /// Gives what [`Self::to_pandoc`] does, and reports where that differs from the PDF of the same
    /// source as it was read for paper.
    pub fn compare(
        &self,
        page: &Page,
        (printed, cells): (&Manuscript, &Page),
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<(serde_json::Value, Files)> {
        let published = pandoc::write(&self.0, page, options, diagnostics)?;
        if diagnostics.ok(printed.check_program(options.latex_program)).is_some() {
            compare::run((&self.0, &published), (&printed.0, cells), options, diagnostics)?;
        }
        Ok((published.ast, published.files))
    }
}

/// What seemed to be the author's mistake, in a source that LaTeX may well accept.
fn not_understood(problem: &Diagnostic) -> Diagnostic {
    let warning = Diagnostic::warning(format!(
        "castex did not understand this: as it reads it, {}",
        problem.message
    ));
    warning
        .at(problem.origin.clone())
        .help("look at this part of the page, or run `castex check --compare`")
}

/// Its encoding may be declared in a preamble that it includes.
fn read_main(path: &Path) -> anyhow::Result<Arc<Source>> {
    let source = Source::read(path)?;
    if !source.is_guessed {
        return Ok(source);
    }
    let preamble = source.text.split("\\begin{document}").next().unwrap_or_default();
    let request = pattern!(r"\\(?:input|usepackage|documentclass)\s*(?:\[[^\]]*\])?\{?([^{}\s%]+)");
    let names = request.captures_iter(preamble).flat_map(|request| {
        ["", ".tex", ".sty", ".cls"].map(|extension| format!("{}{extension}", &request[1]))
    });
    let mut included = names.filter_map(|name| files::find(&folder_of(path).join(name)));
    match included.find_map(|file| Source::read(&file).ok()?.declared()) {
        Some(declared) => Source::read_as(path, Some(declared)),
        None => Ok(source.clone()),
    }
}
