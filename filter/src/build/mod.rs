//! `castex build`: reads a source, runs its cells, and writes a page, a PDF or another format.

mod barriers;
mod latex;
mod markdown;
mod output;
mod writer;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use castex_core::files::{self, Files};
use castex_core::{Diagnostic, Diagnostics, Page};
use castex_engine::Engine;
pub use latex::compare;
pub use output::Output;
use serde_json::Value;

use crate::cli::Flags;
use crate::{scorm, site};

/// What `castex build` and `castex serve` are both told.
#[derive(clap::Args)]
pub struct Request {
    /// A .tex or .md file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    /// The LaTeX program that makes a PDF, or draws a TikZ picture
    #[arg(long, value_name = "PROGRAM", default_value = "pdflatex")]
    pdf_engine: String,
    /// Make a site, with a page for each of these [default for a folder: chapters, or an article's sections]
    #[arg(long, value_name = "UNIT")]
    pub split: Option<site::Split>,
    /// Make slides: of a beamer source's frames, or of a Markdown source's sections
    #[arg(long)]
    slides: bool,
    #[command(flatten)]
    pub flags: Flags,
    /// More arguments for Pandoc
    #[arg(last = true, value_name = "PANDOC-ARGS")]
    pandoc: Vec<OsString>,
}

#[derive(clap::Args)]
pub struct Destination {
    /// The file to write, whose extension gives the format; or a folder for a site [default: FILE with .html]
    #[arg(short = 'o', value_name = "OUT")]
    out: Option<PathBuf>,
    /// Put everything, the engine too, into the one HTML file
    #[arg(long)]
    single_file: bool,
    /// The edition of SCORM for `-o NAME.zip`, a package for a school's platform [default: 1.2]
    #[arg(long, value_name = "EDITION")]
    scorm: Option<scorm::Version>,
}

/// A document whose cells have run.
pub struct Document {
    /// A Pandoc document with a placeholder for each cell.
    pub ast: Value,
    pub page: Page,
    /// The images that it names.
    pub files: Files,
}

pub fn is_latex(file: &Path) -> anyhow::Result<bool> {
    match files::extension(file).as_str() {
        "tex" | "ltx" | "latex" => Ok(true),
        "md" | "markdown" | "qmd" | "txt" => Ok(false),
        _ if file.ends_with("book.toml") || file.join("book.toml").exists() => {
            bail!("{} is a book: use `mdbook build` or `mdbook serve`", file.display())
        }
        _ => bail!("cannot tell what {} is: castex reads .tex and .md files", file.display()),
    }
}

pub fn read(
    file: &Path,
    flags: &Flags,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Document> {
    let read = if is_latex(file)? { latex::read } else { markdown::read };
    read(file, flags, output, engine, diagnostics)
}

pub fn run(request: &Request, destination: &Destination) -> anyhow::Result<()> {
    let is_zip = |out: &&PathBuf| files::extension(out) == "zip" && !out.is_dir();
    if let Some(archive) = destination.out.as_ref().filter(is_zip) {
        return package(request, archive, destination.scorm.unwrap_or_default());
    }
    ensure!(
        destination.scorm.is_none(),
        "`--scorm` is for a package: end the name after `-o` in .zip"
    );
    let output = Output::of(request, destination.out.clone(), destination.single_file)?;

    let mut diagnostics = Diagnostics::default();
    diagnostics.ok(files::check_writable(&output.path));
    let made = make(request, &output, &Engine::new(), &mut diagnostics);
    if diagnostics.inputs.holds(&output.path) {
        let error = format!("{} would overwrite the source", output.path.display());
        diagnostics.push(Diagnostic::error(error).help("give `-o` another name"));
    }
    diagnostics.report()?;
    if output.is_site {
        return site::publish(&made, output.folder());
    }
    // The output itself is last, so that it never names a file that is not there yet.
    files::write_all(made.iter().map(|(path, content)| (output.folder().join(path), content)))
}

/// Writes a SCORM package. It has a site if the source is a book, and otherwise one page.
fn package(request: &Request, archive: &Path, version: scorm::Version) -> anyhow::Result<()> {
    let mut output = Output::of(request, Some("package/".into()), false)?;
    output.is_site = false;
    // A package holds all that it needs.
    let flags = request.flags.with("assets-dir", "").with("assets-url", "");
    let (engine, mut diagnostics) = (Engine::new(), Diagnostics::default());
    diagnostics.ok(files::check_writable(archive));
    let mut make = || {
        let document = read(&request.file, &flags, &output, &engine, &mut diagnostics)?;
        if diagnostics.has_errors() {
            return Ok(Vec::new());
        }
        let exercises = scorm::exercises(&document.page)?;
        let mut files = writer::write(document, &request.file, &output, &engine, &mut diagnostics)?;
        if request.split.is_some() || site::has_chapters(&files) {
            files = site::split(files, request.split, is_latex(&request.file)?, &mut diagnostics)?;
        }
        let folder = files::folder_of(&request.file);
        crate::serve::add_stylesheets(&mut files, folder, &mut diagnostics.inputs);
        scorm::package(files, exercises, version)
    };
    let made = make();
    let zip = diagnostics.ok(made).unwrap_or_default();
    diagnostics.report()?;
    files::write(archive, &zip)
}

/// Every file of the output, in memory. They are good only if `diagnostics` has no error.
pub fn make(
    request: &Request,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> Files {
    let Request { file, flags, .. } = request;
    diagnostics.inputs.add(file);
    for argument in request.pandoc.iter().filter_map(|argument| argument.to_str()) {
        diagnostics.inputs.add(Path::new(argument.rsplit('=').next().unwrap_or_default()));
    }
    output.arguments.defaults.iter().for_each(|file| diagnostics.inputs.add(file));
    let mut make = || {
        let is_latex = is_latex(file)?;
        if is_latex && output.is_typeset() {
            return latex::typeset(file, flags, output, engine, diagnostics);
        }
        if is_latex {
            output.has_pandoc(diagnostics);
        } else if output.extension() == "pdf" {
            diagnostics.ok(castex_latex::check_program(&output.pdf_engine));
        }
        let mut document = read(file, flags, output, engine, diagnostics)?;
        if output.is_slides && !diagnostics.has_errors() {
            crate::slides::arrange(&mut document, file, output, diagnostics)?;
        }
        if diagnostics.has_errors() {
            return Ok(Files::new());
        }
        let files = writer::write(document, file, output, engine, diagnostics)?;
        if output.is_site {
            site::split(files, request.split, is_latex, diagnostics)
        } else {
            Ok(files)
        }
    };
    let made = make();
    diagnostics.ok(made).unwrap_or_default()
}
