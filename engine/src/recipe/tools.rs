//! The compilers, at pinned versions, installed into the cache.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, ensure};

use super::steps;
use crate::cache;

pub const ZIG: &str = "0.17.1";
pub const BINARYEN: &str = "132.0.0";

/// Each command that must work, with the Debian package that has it.
const NEEDED: [(&str, &str); 10] = [
    ("gcc", "gcc"),
    ("make", "make"),
    ("m4", "m4"),
    ("flex", "flex"),
    ("bison", "bison"),
    ("tar", "tar"),
    ("xz", "xz-utils"),
    ("python3 -m pip", "python3-pip"),
    ("node", "nodejs"),
    ("npm", "npm"),
];

pub fn check() -> anyhow::Result<()> {
    let fails = |command: &str| {
        let mut words = command.split(' ');
        steps::run(Command::new(words.next().unwrap_or_default()).args(words).arg("--version"))
            .is_err()
    };
    let (commands, packages): (Vec<_>, Vec<_>) =
        NEEDED.into_iter().filter(|(command, _)| fails(command)).unzip();
    ensure!(
        commands.is_empty(),
        "it needs {}\nhelp: on Debian, run `sudo apt-get install {}`",
        commands.join(", "),
        packages.join(" ")
    );
    Ok(())
}

/// The folder that holds `zig`, which is Clang with a C and C++ library for WASI.
pub fn zig() -> anyhow::Result<PathBuf> {
    let folder = steps::folder(
        cache::folder("tools")?.join(format!("zig-{ZIG}")),
        "installing Zig",
        |folder| {
            let mut pip = Command::new("python3");
            pip.args(["-m", "pip", "install", "--no-deps", "--only-binary=:all:", "--target"]);
            steps::run(pip.arg(folder).arg(format!("ziglang=={ZIG}"))).map(drop)
        },
    )?;
    Ok(folder.join("ziglang"))
}

pub fn wasm_opt() -> anyhow::Result<Command> {
    let product = cache::folder("tools")?.join(format!("binaryen-{BINARYEN}"));
    let folder = steps::folder(product, "installing Binaryen", |folder| {
        let mut npm = Command::new("npm");
        npm.args(["install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix"]);
        steps::run(npm.arg(folder).arg(format!("binaryen@{BINARYEN}"))).map(drop)
    });
    let folder = folder.context(
        "Binaryen needs Node.js and npm; an engine from `castex engine import` does not",
    )?;
    let mut node = Command::new("node");
    node.arg(folder.join("node_modules/binaryen/bin/wasm-opt"));
    Ok(node)
}
