//! `castex check`: runs every cell and reports every problem, without writing a file.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use castex_core::{Diagnostics, Page, console};
use castex_engine::Engine;

use crate::cli::Flags;
use crate::{build, eval, mark};

#[derive(clap::Args)]
pub struct Request {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Print a line of JSON for each cell
    #[arg(long)]
    json: bool,
    /// Report where the web page of a LaTeX source differs from its PDF
    #[arg(long)]
    compare: bool,
    /// The LaTeX program that makes the PDF, or draws a picture
    #[arg(long, value_name = "PROGRAM", default_value = "pdflatex")]
    pdf_engine: String,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(request: &Request) -> anyhow::Result<ExitCode> {
    let flags = request.flags.with("strict", "true");
    let engine = Engine::new();
    let mut status = ExitCode::SUCCESS;
    let mut output = build::Output::html();
    output.notes_barriers = !request.compare;
    output.pdf_engine.clone_from(&request.pdf_engine);
    let read = if request.compare { compare } else { build::read };
    for file in &request.files {
        let mut diagnostics = Diagnostics::default();
        let document = read(file, &flags, &output, &engine, &mut diagnostics);
        let document = diagnostics.ok(document);
        if let Some(document) = &document {
            mark::verify(&document.page, &engine, &mut diagnostics)?;
        }
        let is_sound = diagnostics.report().is_ok();
        if !is_sound {
            status = ExitCode::FAILURE;
        }
        match document {
            Some(document) if request.json => print_cells(&document.page, file)?,
            Some(document) if is_sound => {
                let count = document.page.ids().len();
                let plural = if count == 1 { "" } else { "s" };
                let agreement =
                    if request.compare { ", and the page agrees with the PDF" } else { "" };
                console::say(format!(
                    "{}: {count} cell{plural}, no error{agreement}",
                    file.display()
                ));
            }
            _ => {}
        }
    }
    Ok(status)
}

fn compare(
    file: &Path,
    flags: &Flags,
    output: &build::Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<build::Document> {
    anyhow::ensure!(
        build::is_latex(file)?,
        "--compare is for LaTeX sources, and {} is Markdown",
        file.display()
    );
    build::compare(file, flags, output, engine, diagnostics)
}

fn print_cells(page: &Page, file: &Path) -> std::io::Result<()> {
    for id in page.ids() {
        let mut line = eval::json_line(page.code(id), page.outcome(id));
        let origin = page.origin(id);
        line["file"] =
            origin.map_or(file.display().to_string(), |origin| origin.source.name.clone()).into();
        line["line"] = origin.map(|origin| origin.line()).into();
        writeln!(std::io::stdout(), "{line}")?;
    }
    Ok(())
}
