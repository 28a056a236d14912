//! Builds Giac and its libraries for WebAssembly.
//!
//! Every stage writes under a temporary name and renames its product into the cache when it is whole.
//! So an interrupted build resumes, and a change to the shim only compiles the shim and links.

mod giac;
mod libraries;
mod sources;
mod steps;
mod tools;
mod tuning;
mod workshop;

use std::path::{Path, PathBuf};

use anyhow::Context;
use castex_core::files;
use workshop::Workshop;

use crate::location::{HELP, HOST_WASM, LICENCE, LICENCE_TEXT, NOTICE, NOTICE_TEXT, WASM};
use crate::{cache, help};

include!(concat!(env!("OUT_DIR"), "/files.rs"));

pub(crate) const WORK: &str = "building the engine";

/// Raise this when a change to the recipe alters Giac's objects or the libraries, and no flag or file
/// shows that.
const REVISION: &str = "2";

/// Names the workshop: what every object in it depends on.
fn objects_key() -> String {
    let pins = [REVISION, tools::ZIG, workshop::TARGET];
    let hashes = sources::ALL.iter().map(|source| source.sha256);
    let headers = PORT.iter().filter(|(name, _)| name.ends_with(".h")).map(|file| file.1);
    cache::key(pins.into_iter().chain(hashes).chain(headers))
}

/// Names the engine that goes with this castex.
fn key() -> String {
    let objects = objects_key();
    let parts = [objects.as_str(), tools::BINARYEN, SHRINKING].into_iter().chain(giac::INPUTS);
    cache::key(parts.chain(PORT.iter().chain(SHIM).map(|file| file.1)))
}

/// A custom section that ends the module, and says which recipe made it.
fn recipe_section() -> Vec<u8> {
    let name = format!("castex-{}", key());
    [&[0, name.len() as u8 + 1, name.len() as u8], name.as_bytes()].concat()
}

/// Whether this castex's recipe made the module.
pub(crate) fn is_from_this_recipe(wasm: &[u8]) -> bool {
    wasm.ends_with(&recipe_section())
}

/// Where the engine that goes with this castex is kept.
pub(crate) fn engine_folder() -> anyhow::Result<PathBuf> {
    Ok(cache::folder("engines")?.join(key()))
}

/// Where an engine that was imported from another version of castex is kept. It stands in until this
/// version's own is built.
pub(crate) fn stand_in_folder() -> anyhow::Result<PathBuf> {
    Ok(engine_folder()?.with_extension("imported"))
}

/// The path of `giac.wasm` in the cache. It is built if there is none.
pub(crate) fn find_or_build() -> anyhow::Result<PathBuf> {
    let kept = [engine_folder()?, stand_in_folder()?].map(|folder| folder.join(WASM));
    kept.into_iter().find(|wasm| wasm.exists()).map_or_else(|| build(None), Ok)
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
    let linked = giac::build(&Workshop::open(folder, &tools::zig()?)?, &giac)?;
    let wasm = linked.with_file_name(WASM);
    files::write(
        &wasm,
        &[rewrite(&linked, SHRINKING, "shrinking the engine")?, recipe_section()].concat(),
    )?;
    let table =
        std::fs::read(giac.join("doc/aide_cas")).context("Giac's sources lack the help table")?;
    let help = help::to_json(&String::from_utf8_lossy(&table))?;
    let path = install(&engine_folder()?, &std::fs::read(&wasm)?, &translate(&wasm)?, &help)?;
    eprintln!("castex: the engine is built");
    Ok(path)
}

pub(crate) fn install(
    folder: &Path,
    wasm: &[u8],
    host_wasm: &[u8],
    help: &[u8],
) -> anyhow::Result<PathBuf> {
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
    rewrite(wasm, "--translate-to-exnref", "translating exceptions for wasmtime")
}

/// Binaryen's quick passes.
const SHRINKING: &str =
    "--strip-debug --strip-dwarf --strip-producers --duplicate-function-elimination";

fn rewrite(wasm: &Path, passes: &str, what: &str) -> anyhow::Result<Vec<u8>> {
    const FEATURES: &str = "exception-handling reference-types bulk-memory bulk-memory-opt \
        nontrapping-float-to-int sign-ext mutable-globals multivalue simd extended-const call-indirect-overlong";
    let mut command = tools::wasm_opt()?;
    let scratch = tempfile::tempdir()?;
    let out = scratch.path().join(HOST_WASM);
    command.args(FEATURES.split_whitespace().map(|feature| format!("--enable-{feature}")));
    command.args(passes.split_whitespace()).arg(wasm).arg("-o").arg(&out);
    steps::announce(what, || steps::run(&mut command))?;
    Ok(std::fs::read(out)?)
}

/// The folder of Giac's unpacked sources, beside the archives.
pub fn sources() -> anyhow::Result<PathBuf> {
    sources::giac()
}
