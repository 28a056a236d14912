//! Running TeX's programs and the figure converters.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, bail, ensure};
use castex_core::Diagnostic;
use castex_core::console::Task;

/// TeX can loop for ever, but no real document needs this long for one pass.
const TIME_LIMIT: Duration = Duration::from_secs(300);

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

/// Runs a program that writes to files, and says whether it succeeded.
pub fn run(command: &mut Command) -> anyhow::Result<bool> {
    let name = command.get_program().to_string_lossy().into_owned();
    let child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("cannot run {name}"))?;
    let (start, _task) = (Instant::now(), Task::start(format!("running {name}")));
    while start.elapsed() < TIME_LIMIT {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success());
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill()?;
    child.wait()?;
    bail!("{name} did not finish in {} minutes", TIME_LIMIT.as_secs() / 60)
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

/// A PostScript figure as PDF.
pub fn distil(figure: &Path) -> anyhow::Result<Vec<u8>> {
    let scratch = scratch()?;
    let pdf = scratch.path().join("figure.pdf");
    let mut ghostscript = Command::new("gs");
    ghostscript.args([
        "-q",
        "-dSAFER",
        "-dBATCH",
        "-dNOPAUSE",
        "-dEPSCrop",
        "-dAutoRotatePages=/None",
    ]);
    ghostscript.args(["-sDEVICE=pdfwrite", "-o"]).arg(pdf.to_string_lossy().replace('%', "%%"));
    ensure!(run(ghostscript.arg(std::path::absolute(figure)?))?, "Ghostscript cannot read it");
    Ok(std::fs::read(pdf)?)
}

/// One page of a PDF, from 1, as `svg` or `png`.
pub fn convert_page(pdf: &[u8], page: usize, format: &str) -> anyhow::Result<Vec<u8>> {
    let scratch = scratch()?;
    let whole = scratch.path().join("whole.pdf");
    std::fs::write(&whole, pdf)?;
    let made = scratch.path().join(format!("page.{format}"));
    let mut poppler = Command::new("pdftocairo");
    poppler.args([&format!("-{format}"), "-f", &page.to_string(), "-l", &page.to_string()]);
    match format {
        "png" => poppler.args(["-r", "200", "-singlefile"]).arg(whole).arg(made.with_extension("")),
        _ => poppler.arg(whole).arg(&made),
    };
    ensure!(run(&mut poppler)?, "pdftocairo cannot read it");
    Ok(std::fs::read(made)?)
}
