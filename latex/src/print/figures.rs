//! Converts the author's figures, for a page or a LaTeX program that cannot take them as they are.

use std::path::Path;
use std::process::Command;

use anyhow::{anyhow, bail};
use castex_core::{cache, files};
use serde_json::Value;

use super::store::Store;
use crate::programs::{self, Ending, Limit};

/// In dots per inch, for formats that take no SVG.
pub const BITMAP_RESOLUTION: &str = "200";

/// A converter's own reason for rejecting a file. Unlike a missing program, it holds next time too.
#[derive(Debug)]
struct Rejection(String);

impl std::fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}

/// One page of a figure, from 1, as `svg`, `png`, `pdf` or `eps`.
pub fn convert(figure: &Path, page: usize, format: &str, store: &Store) -> anyhow::Result<Vec<u8>> {
    let (original, extension) = (std::fs::read(figure)?, files::extension(figure));
    let key = cache::key([format!("{extension} {page} {format}").as_bytes(), &original]);
    match store.recall(&key) {
        Some((Value::String(reason), _)) => return Err(anyhow!(reason)),
        Some((_, content)) => return Ok(content),
        None => {}
    }
    let converted = convert_anew(&original, &extension, page, format);
    match converted.as_ref().map_err(|error| error.downcast_ref()) {
        Ok(content) => store.keep(&key, &Value::Null, content),
        Err(Some(Rejection(reason))) => store.keep(&key, &reason.as_str().into(), &[]),
        Err(None) => {}
    }
    converted
}

/// Every conversion goes by way of PDF.
fn convert_anew(
    original: &[u8],
    extension: &str,
    page: usize,
    format: &str,
) -> anyhow::Result<Vec<u8>> {
    let scratch = programs::scratch()?;
    let step = |command: &mut Command| run_converter(command.current_dir(&scratch));
    let name = format!("original.{extension}");
    std::fs::write(scratch.path().join(&name), original)?;
    match extension {
        "pdf" => std::fs::write(scratch.path().join("whole.pdf"), original)?,
        "eps" | "ps" => step(programs::distiller().args(["-dEPSCrop", "-o", "whole.pdf", &name]))?,
        _ => {
            let wrapper = format!("{}\\wrap{{{name}}}\\end\n", include_str!("tex/pages.tex"));
            std::fs::write(scratch.path().join("whole.tex"), wrapper)?;
            step(programs::plain_tex().arg("whole.tex"))?;
        }
    }
    let (page, made) = (page.to_string(), format!("page.{format}"));
    let poppler = |program: &str, options: &[&str], output: &str| {
        let pages = ["-f", &page, "-l", &page];
        step(Command::new(program).args(options).args(pages).args(["whole.pdf", output]))
    };
    match format {
        "pdf" => return Ok(std::fs::read(scratch.path().join("whole.pdf"))?),
        "eps" => poppler("pdftops", &["-eps", "-level3"], &made)?,
        "png" => poppler("pdftocairo", &["-png", "-r", BITMAP_RESOLUTION, "-singlefile"], "page")?,
        _ => poppler("pdftocairo", &["-svg"], &made)?,
    }
    Ok(std::fs::read(scratch.path().join(made))?)
}

/// Fails with the program's own complaint.
pub fn run_converter(command: &mut Command) -> anyhow::Result<()> {
    let run = programs::run_to_end(command, Limit::USUAL)?;
    if run.ending == Ending::Failed {
        let program = command.get_program().to_string_lossy();
        bail!(Rejection(format!("{program} cannot read it: {}", run.complaint())));
    }
    Ok(())
}
