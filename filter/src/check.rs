//! `castex check`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use castex_core::{Diagnostics, Page, console};
use castex_engine::Engine;

use crate::cli::Flags;
use crate::{build, eval, mark};

pub fn run(files: &[PathBuf], json: bool, flags: &Flags) -> anyhow::Result<ExitCode> {
    let flags = flags.with("strict", "true");
    let engine = Engine::new();
    let mut status = ExitCode::SUCCESS;
    let output = build::Output::html();
    for file in files {
        let mut diagnostics = Diagnostics::default();
        let document = build::read(file, &flags, &output, &engine, &mut diagnostics);
        let document = diagnostics.ok(document);
        if let Some(document) = &document {
            mark::verify(&document.page, &engine, &mut diagnostics)?;
        }
        let is_sound = diagnostics.report().is_ok();
        if !is_sound {
            status = ExitCode::FAILURE;
        }
        match document {
            Some(document) if json => print_cells(&document.page, file)?,
            Some(document) if is_sound => {
                let count = document.page.ids().len();
                let plural = if count == 1 { "" } else { "s" };
                console::say(format!("{}: {count} cell{plural}, no error", file.display()));
            }
            _ => {}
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
