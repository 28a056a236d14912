//! `cargo xtask test`: all tests, only the quick ones, or one group.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use crate::setup;
use crate::shell::{command, root, run};

/// Always the whole workspace, so that every way of testing shares one build.
const CARGO_TEST: &str = "cargo test --workspace --locked --no-fail-fast";
/// In the name of a unit test that runs LaTeX. Only the full run has it.
const NEEDS_TEX: &str = "needs_tex";
/// Each file of browser tests has a browser of its own, and most have an engine at work in it.
const MOST_FILES_AT_ONCE: usize = 4;

pub fn all() -> anyhow::Result<()> {
    setup::linters()?;
    crate::lint()?;
    setup::everything()?;
    let rust = run(&mut command(CARGO_TEST));
    let scripts = [script_tests(&root().join("assets"))?, script_tests(&root().join("tests"))?];
    rust.and(node(&scripts.concat(), None))
}

/// The unit tests, which stand beside the code. They need no engine, browser, TeX or `sudo`.
pub fn quick() -> anyhow::Result<()> {
    setup::node_packages()?;
    let rust =
        run(command(CARGO_TEST).args(["--lib", "--bins", "--quiet", "--", "--skip", NEEDS_TEX]));
    rust.and(node(&script_tests(&root().join("assets"))?, None))
}

/// A folder of `tests/tests/` or of `tests/`, or one file of scripts such as `browser/reading`.
/// With `filter`, only the tests that have it in their name.
pub fn group(name: &str, filter: Option<&str>) -> anyhow::Result<()> {
    let is_rust = rust_groups()?.iter().any(|group| group == name);
    let mut scripts = script_tests(&root().join("tests"))?;
    scripts.retain(|file| {
        let group = root().join("tests").join(name);
        file.parent() == Some(&group) || *file == group.with_added_extension("test.js")
    });
    ensure!(
        is_rust || !scripts.is_empty(),
        "no group of tests is called `{name}`\nhelp: the groups are {}",
        group_names()?.join(", ")
    );
    setup::everything()?;
    let rust = match is_rust {
        true => run(command(CARGO_TEST).args(["--test", name]).args(filter)),
        false => Ok(()),
    };
    rust.and(node(&scripts, filter))
}

fn rust_groups() -> std::io::Result<Vec<String>> {
    let folders = entries(&root().join("tests/tests"))?;
    Ok(folders.iter().filter(|folder| folder.join("main.rs").exists()).map(name_of).collect())
}

fn group_names() -> std::io::Result<Vec<String>> {
    let scripts = script_tests(&root().join("tests"))?;
    let mut names = rust_groups()?;
    names.extend(scripts.iter().filter_map(|file| file.parent()).map(name_of));
    names.sort();
    names.dedup();
    Ok(names)
}

fn name_of(path: impl AsRef<Path>) -> String {
    path.as_ref().file_name().unwrap_or_default().to_string_lossy().into()
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// Every `*.test.js` in a folder and below it.
fn script_tests(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in entries(folder)? {
        if path.is_dir() {
            files.extend(script_tests(&path)?);
        } else if name_of(&path).ends_with(".test.js") {
            files.push(path);
        }
    }
    Ok(files)
}

fn node(files: &[PathBuf], filter: Option<&str>) -> anyhow::Result<()> {
    // Given no file, Node would look for tests by itself.
    if files.is_empty() {
        return Ok(());
    }
    let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get());
    run(command("node --test --test-reporter=spec")
        .arg(format!("--test-concurrency={}", cores.min(MOST_FILES_AT_ONCE)))
        .args(filter.map(|filter| format!("--test-name-pattern={filter}")))
        .args(files))
}
