//! `castex check`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use castex_core::{Diagnostics, Page};
use castex_engine::Engine;

use crate::cli::Flags;
use crate::{build, eval};

pub fn run(files: &[PathBuf], json: bool, flags: &Flags) -> anyhow::Result<ExitCode> {
    let flags = flags.with("strict", "true");
    let engine = Engine::new();
    let mut status = ExitCode::SUCCESS;
    for file in files {
        let mut diagnostics = Diagnostics::default();
        let document = build::read(file, &flags, &build::Output::html(), &engine, &mut diagnostics);
        let is_sound = diagnostics.report().is_ok();
        if document.is_err() || !is_sound {
            status = ExitCode::FAILURE;
        }
        match document {
            Ok(document) if json => print_cells(&document.page, file)?,
            Ok(document) if is_sound => {
                let count = document.page.ids().count();
                eprintln!(
                    "{}: {count} cell{}, no error",
                    file.display(),
                    if count == 1 { "" } else { "s" }
                );
            }
            Ok(_) => {}
            Err(error) => eprintln!("error: {error:#}"),
        }
    }
    Ok(status)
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
