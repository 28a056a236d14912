//! Running a stage of the build, and telling the user about it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, bail};
use indicatif::{ProgressBar, ProgressStyle};

/// So many of a failed tool's last lines are shown.
const QUOTED_LINES: usize = 30;
const TICK: Duration = Duration::from_millis(200);
/// A log gets a line for every so many finished parts.
const PARTS_PER_LOG_LINE: u64 = 5;

/// Runs a tool quietly. Its standard output is returned, because castex's own may be a Pandoc document.
pub fn run(command: &mut Command) -> anyhow::Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output =
        command.stdin(Stdio::null()).output().with_context(|| format!("cannot run {program}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(if output.stderr.is_empty() {
            &output.stdout
        } else {
            &output.stderr
        });
        let lines: Vec<_> = said.lines().collect();
        bail!(
            "{program} failed ({}):\n{}",
            output.status,
            lines[lines.len().saturating_sub(QUOTED_LINES)..].join("\n")
        );
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// A moving line on a terminal, and plain lines in a log.
pub struct Progress {
    bar: ProgressBar,
    what: String,
}

impl Progress {
    pub fn start(what: &str, parts: usize) -> Self {
        let template = if parts > 1 {
            "castex: {msg} {bar:30} {pos}/{len} {elapsed}"
        } else {
            "castex: {msg} {spinner} {elapsed}"
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(parts as u64).with_style(style).with_message(what.to_string());
        let bar = bar.with_finish(indicatif::ProgressFinish::AndLeave);
        bar.enable_steady_tick(TICK);
        if bar.is_hidden() {
            eprintln!("castex: {what}");
        }
        Self { bar, what: what.into() }
    }

    pub fn advance(&self) {
        self.bar.inc(1);
        if self.bar.is_hidden() && self.bar.position().is_multiple_of(PARTS_PER_LOG_LINE) {
            eprintln!(
                "castex: {}, {}/{}",
                self.what,
                self.bar.position(),
                self.bar.length().unwrap_or(0)
            );
        }
    }
}

pub fn announce<T>(what: &str, work: impl FnOnce() -> anyhow::Result<T>) -> anyhow::Result<T> {
    let _progress = Progress::start(what, 1);
    work().with_context(|| format!("while {what}"))
}

/// The folder `product`, which `make` fills under another name if it does not exist.
pub fn folder(
    product: PathBuf,
    what: &str,
    make: impl FnOnce(&Path) -> anyhow::Result<()>,
) -> anyhow::Result<PathBuf> {
    if !product.exists() {
        let scratch = scratch(product.parent().context("a stage has no folder")?)?;
        announce(what, || make(scratch.path()))?;
        // It fails harmlessly if another castex was quicker.
        std::fs::rename(scratch.path(), &product)
            .or_else(|error| if product.exists() { Ok(()) } else { Err(error) })?;
    }
    Ok(product)
}

const SCRATCH: &str = "unfinished-";

pub fn scratch(parent: &Path) -> anyhow::Result<tempfile::TempDir> {
    Ok(tempfile::Builder::new().prefix(SCRATCH).tempdir_in(parent)?)
}

/// Removes what an interrupted build left. Only for the holder of the build's lock.
pub fn remove_leftovers(parent: &Path) {
    for entry in std::fs::read_dir(parent).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(SCRATCH) {
            let _ = std::fs::remove_dir_all(entry.path());
        }
    }
}
