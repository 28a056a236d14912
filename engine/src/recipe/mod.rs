//! Builds Giac, GMP and MPFR for WebAssembly.
//!
//! Every stage writes under a temporary name and renames its product into the cache when it is whole.
//! So an interrupted build resumes, and a change to the shim only compiles the shim and links.

mod compile;
mod sources;
mod steps;
mod tools;

use std::path::{Path, PathBuf};

use anyhow::Context;
use castex_core::files;
use compile::Workshop;

use crate::location::{HELP, HOST_WASM, LICENCE, LICENCE_TEXT, NOTICE, NOTICE_TEXT, WASM};
use crate::{cache, help};

include!(concat!(env!("OUT_DIR"), "/files.rs"));

pub(crate) const WORK: &str = "building the engine";

/// Raise this when a change to the recipe alters what it makes, and no flag or file shows that.
const REVISION: &str = "1";

/// Names the objects of Giac and its libraries.
fn objects_key() -> String {
    let pins = [REVISION, tools::ZIG, compile::FLAGS, compile::GIAC_FILES];
    let hashes = sources::ALL.iter().map(|source| source.sha256);
    cache::key(pins.into_iter().chain(hashes).chain(PORT.iter().map(|file| file.1)))
}

/// Where the engine that goes with this castex is kept.
pub(crate) fn engine_folder() -> anyhow::Result<PathBuf> {
    let objects = objects_key();
    let parts =
        [objects.as_str(), tools::BINARYEN].into_iter().chain(SHIM.iter().map(|file| file.1));
    Ok(cache::folder("engines")?.join(cache::key(parts)))
}

/// Builds the engine unless it is in the cache, and gives the path of `giac.wasm`. `archives` is a
/// folder that holds the source archives, which are otherwise fetched.
pub fn build(archives: Option<&Path>) -> anyhow::Result<PathBuf> {
    let wasm = engine_folder()?.join(WASM);
    if wasm.exists() {
        return Ok(wasm);
    }
    let _lock = cache::lock(WORK)?;
    if wasm.exists() {
        return Ok(wasm);
    }
    build_locked(archives).map_err(|error| {
        anyhow::anyhow!(
            "cannot build the engine: {error:#}\n\
             help: an engine from another machine works too: run `castex engine export FILE` there, \
             and `castex engine import FILE` here"
        )
    })
}

fn build_locked(archives: Option<&Path>) -> anyhow::Result<PathBuf> {
    tools::check()?;
    let folder = cache::folder("build")?.join(objects_key());
    eprintln!(
        "castex: building Giac, the computer algebra engine. From nothing this takes about 10 minutes on \
         two cores. It happens once, and resumes if it is interrupted."
    );
    sources::fetch(archives)?;
    let giac = sources::giac()?;
    let wasm = Workshop::open(folder, &tools::zig()?)?.build(&giac)?;
    let table =
        std::fs::read(giac.join("doc/aide_cas")).context("Giac's sources lack the help table")?;
    let help = help::to_json(&String::from_utf8_lossy(&table))?;
    let path = install(&std::fs::read(&wasm)?, &translate(&wasm)?, &help)?;
    eprintln!("castex: the engine is built");
    Ok(path)
}

pub(crate) fn install(wasm: &[u8], host_wasm: &[u8], help: &[u8]) -> anyhow::Result<PathBuf> {
    let folder = engine_folder()?;
    let (notice, licence) = (NOTICE_TEXT.as_bytes(), LICENCE_TEXT.as_bytes());
    // `giac.wasm` is last, because it is the sign of a whole engine.
    for (name, content) in
        [(HOST_WASM, host_wasm), (HELP, help), (NOTICE, notice), (LICENCE, licence), (WASM, wasm)]
    {
        files::write(&folder.join(name), content)?;
    }
    Ok(folder.join(WASM))
}

/// Browsers take the legacy form of exceptions, which Safari has had for longest, and wasmtime only
/// the new one.
pub(crate) fn translate(wasm: &Path) -> anyhow::Result<Vec<u8>> {
    const FEATURES: &str = "exception-handling reference-types bulk-memory bulk-memory-opt \
        nontrapping-float-to-int sign-ext mutable-globals multivalue extended-const call-indirect-overlong";
    let mut command = tools::wasm_opt()?;
    let scratch = tempfile::tempdir()?;
    let out = scratch.path().join(HOST_WASM);
    command.args(FEATURES.split_whitespace().map(|feature| format!("--enable-{feature}")));
    command.arg("--translate-to-exnref").arg(wasm).arg("-o").arg(&out);
    steps::announce("translating exceptions for wasmtime", || steps::run(&mut command))?;
    Ok(std::fs::read(out)?)
}

/// The folder of Giac's unpacked sources, beside the three archives.
pub fn sources() -> anyhow::Result<PathBuf> {
    sources::giac()
}
