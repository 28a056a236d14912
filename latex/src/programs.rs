//! Running TeX's programs and the figure converters.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use castex_core::console::Task;
use castex_core::{Diagnostic, pattern};

/// How often a running program is looked at.
const POLL: Duration = Duration::from_millis(5);
/// In bytes. A program that prints more is in a loop, and would fill the disk.
const MOST_OUTPUT: usize = 50_000_000;
/// In characters.
const LONGEST_COMPLAINT: usize = 200;

/// A temporary folder. TeX's programs refuse to write in one whose name starts with a dot.
pub fn scratch() -> std::io::Result<tempfile::TempDir> {
    tempfile::TempDir::with_prefix("castex-")
}

/// Fails if a program that makes a PDF is not installed.
pub fn check_program(name: &str) -> Result<(), Diagnostic> {
    run(Command::new(name).arg("--version")).map(drop).map_err(|error| {
        Diagnostic::error(format!("a PDF needs LaTeX: {error:#}")).help(
            "install TeX Live (on Debian, `sudo apt-get install texlive-latex-extra`), \
             or name another program with --pdf-engine",
        )
    })
}

/// Whether a program can be run, found without starting it.
pub fn is_installed(name: &str) -> bool {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let path = std::env::var_os("PATH").unwrap_or_default();
    Path::new(name).is_absolute() && Path::new(name).is_file()
        || std::env::split_paths(&path).any(|folder| folder.join(&file).is_file())
}

/// How long a program may run.
#[derive(Clone, Copy)]
pub struct Limit {
    pub time: Duration,
    /// The time starts again whenever the program prints this.
    pub progress: Option<&'static str>,
}

impl Limit {
    /// TeX can loop for ever, but no real document needs this long for one pass.
    pub const USUAL: Limit = Limit { time: Duration::from_secs(300), progress: None };
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Succeeded,
    Failed,
    /// It passed its limit, or printed without end.
    Stopped,
}

/// How a program ended, and what it printed on both of its outputs.
pub struct Finished {
    pub ending: Ending,
    pub output: String,
}

impl Finished {
    /// The line that most likely says what went wrong.
    pub fn complaint(&self) -> String {
        let lines = || self.output.lines().map(str::trim).filter(|line| !line.is_empty());
        let sign = pattern!(r"^!|^I |---line|\b(Error|ERROR|error:|fatal|not found)");
        let line = lines().find(|line| sign.is_match(line)).or_else(|| lines().next_back());
        line.unwrap_or("it gave no reason").chars().take(LONGEST_COMPLAINT).collect()
    }
}

/// Runs a program that writes to files, and says whether it succeeded.
pub fn run(command: &mut Command) -> anyhow::Result<bool> {
    Ok(run_to_end(command, Limit::USUAL)?.ending == Ending::Succeeded)
}

/// As [`watch`], but a program that has to be stopped is an error.
pub fn run_to_end(command: &mut Command, limit: Limit) -> anyhow::Result<Finished> {
    let run = watch(command, limit)?;
    let name = command.get_program().to_string_lossy();
    ensure!(run.ending != Ending::Stopped, "{name} did not finish in {} s", limit.time.as_secs());
    Ok(run)
}

/// Runs a program until it ends or passes its limit. Fails only if it cannot be started.
///
/// Its output goes to a file, since a pipe would stay open for as long as any of its children.
pub fn watch(command: &mut Command, limit: Limit) -> anyhow::Result<Finished> {
    let name = command.get_program().to_string_lossy().into_owned();
    let transcript = tempfile::NamedTempFile::with_prefix("castex-")?;
    let (mut reader, writer) = (transcript.reopen()?, transcript.as_file());
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer.try_clone()?);
    let mut child = command.spawn().with_context(|| format!("cannot run {name}"))?;
    let _task = Task::start(format!("running {name}"));
    let (mut since, mut output) = (Instant::now(), Vec::new());
    let ending = loop {
        let status = child.try_wait()?;
        // The sign of progress may have been cut in two.
        let unseen = output.len().saturating_sub(limit.progress.map_or(0, |sign| sign.len() - 1));
        reader.read_to_end(&mut output)?;
        if limit.progress.is_some_and(|sign| decode(&output[unseen..]).contains(sign)) {
            since = Instant::now();
        }
        match status {
            Some(status) if status.success() => break Ending::Succeeded,
            Some(_) => break Ending::Failed,
            None if since.elapsed() < limit.time && output.len() < MOST_OUTPUT => sleep(POLL),
            None => {
                child.kill()?;
                child.wait()?;
                break Ending::Stopped;
            }
        }
    };
    Ok(Finished { ending, output: decode(&output) })
}

/// Text that TeX wrote. Bytes that are not UTF-8 become U+0080 to U+00FF.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

pub fn find_in_tex_tree(name: &str) -> Option<PathBuf> {
    let output = Command::new("kpsewhich").args(["--", name]).stdin(Stdio::null()).output().ok()?;
    let path = String::from_utf8(output.stdout).ok()?;
    Some(PathBuf::from(path.lines().next()?)).filter(|path| path.is_absolute())
}

/// A file in the author's own `~/texmf`, `TEXINPUTS` or `BIBINPUTS`.
pub fn find_personal(name: &str) -> Option<PathBuf> {
    let trees = std::env::home_dir()
        .into_iter()
        .flat_map(|home| [home.join("texmf"), home.join("Library/texmf")]);
    let listed: Vec<_> = ["TEXINPUTS", "BIBINPUTS"].iter().filter_map(std::env::var_os).collect();
    let folders = trees.chain(listed.iter().flat_map(std::env::split_paths));
    let folders: Vec<_> =
        folders.filter(|folder| folder.is_absolute() && folder.is_dir()).collect();
    let found = if folders.is_empty() { None } else { find_in_tex_tree(name) };
    found.filter(|path| folders.iter().any(|folder| path.starts_with(folder)))
}

/// A search path for TeX's programs: `folders`, and then what `variable` gives already.
pub fn search_path(variable: &str, folders: &[&Path]) -> std::ffi::OsString {
    let inherited = std::env::var_os(variable).unwrap_or_default();
    let folders = folders.iter().filter_map(|folder| std::path::absolute(folder).ok());
    let all = folders.chain(std::env::split_paths(&inherited));
    std::env::join_paths(all).unwrap_or(inherited)
}

fn ghostscript_name() -> Option<&'static str> {
    ["gs", "gswin64c", "gswin32c", "mgs"].into_iter().find(|name| is_installed(name))
}

pub fn has_ghostscript() -> bool {
    ghostscript_name().is_some()
}

/// Ghostscript, which lets a document open no file and run no command.
pub fn ghostscript() -> Command {
    let mut command = Command::new(ghostscript_name().unwrap_or("gs"));
    command.args(["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE"]);
    command
}

/// Ghostscript, set to turn PostScript into PDF with no loss.
pub fn distiller() -> Command {
    let mut command = ghostscript();
    command.args(["-sDEVICE=pdfwrite", "-dAutoRotatePages=/None", "-dALLOWPSTRANSPARENCY"]);
    for kind in ["Color", "Gray"] {
        command.arg(format!("-dAutoFilter{kind}Images=false"));
        command.arg(format!("-d{kind}ImageFilter=/FlateEncode"));
    }
    command
}

/// pdfTeX without LaTeX, which starts fast.
pub fn plain_tex() -> Command {
    let mut command = Command::new("pdftex");
    command.args(["-interaction=nonstopmode", "-no-shell-escape"]).env("max_print_line", "1000");
    command
}
