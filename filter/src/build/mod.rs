//! `castex build`.

mod latex;
mod markdown;
mod output;
mod writer;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use castex_core::files::{self, Files};
use castex_core::{Diagnostics, Page};
use castex_engine::Engine;
pub use output::Output;
use serde_json::Value;

use crate::cli::Flags;

#[derive(clap::Args)]
pub struct Request {
    /// A .tex or .md file
    file: PathBuf,
    /// The file to write; its extension gives the format [default: FILE with .html]
    #[arg(short = 'o', value_name = "OUT")]
    out: Option<PathBuf>,
    /// Put everything, the engine too, into the one HTML file
    #[arg(long)]
    single_file: bool,
    /// The LaTeX program that makes a PDF
    #[arg(long, value_name = "PROGRAM", default_value = "pdflatex")]
    pdf_engine: String,
    #[command(flatten)]
    flags: Flags,
    /// More arguments for Pandoc
    #[arg(last = true, value_name = "PANDOC-ARGS")]
    pandoc: Vec<OsString>,
}

/// A document whose cells have run.
pub struct Document {
    /// A Pandoc document with a placeholder for each cell.
    pub ast: Value,
    pub page: Page,
    /// The images that it names.
    pub files: Files,
}

fn is_latex(file: &Path) -> anyhow::Result<bool> {
    match file.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "tex" | "ltx" | "latex" => Ok(true),
        "md" | "markdown" | "qmd" | "txt" => Ok(false),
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

pub fn run(request: &Request) -> anyhow::Result<()> {
    let output = Output::of(request)?;
    let is_source = output
        .path
        .canonicalize()
        .is_ok_and(|out| request.file.canonicalize().is_ok_and(|file| file == out));
    ensure!(
        !is_source,
        "{} would overwrite the source: give `-o` another name",
        output.path.display()
    );

    let mut diagnostics = Diagnostics::default();
    let engine = Engine::new();
    let made = make(request, &output, &engine, &mut diagnostics);
    let reported = diagnostics.report();
    let made = made?;
    reported?;
    // The output itself is last, so that it never names a file that is not there yet.
    made.iter().try_for_each(|(path, content)| files::write(&output.folder().join(path), content))
}

/// Every file of the output. Nothing is written until all has gone well.
fn make(
    request: &Request,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Files> {
    if is_latex(&request.file)? && output.is_typeset() {
        return latex::typeset(&request.file, &request.flags, output, engine, diagnostics);
    }
    let document = read(&request.file, &request.flags, output, engine, diagnostics)?;
    if diagnostics.has_errors() {
        return Ok(Files::new());
    }
    writer::write(document, &request.file, output, engine, diagnostics)
}
