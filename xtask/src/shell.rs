//! Running programs from the project's root.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the project")
}

/// Cargo's `target` folder, wherever it has been put.
pub fn target() -> PathBuf {
    let this = std::env::current_exe().expect("xtask knows its own path");
    this.ancestors().nth(2).expect("xtask is in target/debug").into()
}

/// A command from words that hold no blank. castex's own programs are first on its path.
pub fn command(words: &str) -> Command {
    let mut words = words.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    let programs = target().join("debug");
    let path = std::env::var_os("PATH").unwrap_or_default();
    let path =
        std::env::join_paths([programs.clone()].into_iter().chain(std::env::split_paths(&path)));
    command.args(words).current_dir(root()).env("CASTEX_BIN", programs.join("castex"));
    command.env("PATH", path.expect("the path is well formed"));
    // `cargo run` describes xtask in these, and build scripts that read them would run again.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"]
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
        {
            command.env_remove(name);
        }
    }
    command
}

pub fn run(command: &mut Command) -> anyhow::Result<()> {
    // A list of files can be long.
    const SHOWN_ARGUMENTS: usize = 8;
    let words = [command.get_program()].into_iter().chain(command.get_args().take(SHOWN_ARGUMENTS));
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    eprintln!("$ {line}");
    let status = command.status().with_context(|| format!("cannot run `{line}`"))?;
    ensure!(status.success(), "`{line}` failed");
    Ok(())
}

/// What a command prints. It is an error if it fails.
pub fn read(command: &mut Command) -> anyhow::Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// What a command prints, if it runs and succeeds.
pub fn output(words: &str) -> Option<String> {
    Some(read(&mut command(words)).ok()?.trim().into())
}
