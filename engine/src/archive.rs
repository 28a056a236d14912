//! The file that `castex engine export` writes: a gzipped tar with a version.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use castex_core::files;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use crate::location::{self, HELP, HOST_WASM, Location, WASM};
use crate::{cache, recipe};

const MANIFEST: &str = "castex-engine.json";
const VERSION: u32 = 1;
const LARGEST_FILE: u64 = 200 << 20;

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
}

pub fn export(engine: &Location, file: &Path) -> anyhow::Result<()> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    let manifest = (MANIFEST, serde_json::to_vec(&Manifest { version: VERSION })?);
    for (name, content) in [manifest].into_iter().chain(engine.files()?) {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        header.set_mode(0o644);
        archive.append_data(&mut header, name, content.as_slice())?;
    }
    files::write(file, &archive.into_inner()?.finish()?)
}

/// Puts an exported engine into the cache, and gives the path of its `giac.wasm`.
pub fn import(file: &Path) -> anyhow::Result<PathBuf> {
    let packed = std::fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    let refusal = || format!("{} is not a whole file from `castex engine export`", file.display());
    let mut contents = unpack(&packed).with_context(refusal)?;
    let mut take = |name: &str| contents.remove(name).with_context(refusal);
    let manifest: Manifest = serde_json::from_slice(&take(MANIFEST)?).with_context(refusal)?;
    ensure!(
        manifest.version <= VERSION,
        "{} comes from a newer castex: update this one",
        file.display()
    );
    let (wasm, host_wasm, help) = (take(WASM)?, take(HOST_WASM)?, take(HELP)?);
    ensure!(location::is_engine(&wasm) && location::is_engine(&host_wasm), refusal());
    let _lock = cache::lock(recipe::WORK)?;
    if recipe::is_from_this_recipe(&wasm) {
        return recipe::install(&recipe::engine_folder()?, &wasm, &host_wasm, &help);
    }
    castex_core::console::print(&format!(
        "note: {} comes from another version of castex. It is used until `castex engine build` \
         makes this version's engine, which may have more commands.",
        file.display()
    ));
    recipe::install(&recipe::stand_in_folder()?, &wasm, &host_wasm, &help)
}

/// Reads into memory, so no name in the archive ever becomes a path.
fn unpack(packed: &[u8]) -> anyhow::Result<HashMap<String, Vec<u8>>> {
    let mut tar = Vec::new();
    GzDecoder::new(packed).take(LARGEST_FILE).read_to_end(&mut tar)?;
    let mut contents = HashMap::new();
    for entry in tar::Archive::new(tar.as_slice()).entries()? {
        let (mut entry, mut content) = (entry?, Vec::new());
        entry.read_to_end(&mut content)?;
        contents.insert(entry.path()?.display().to_string(), content);
    }
    Ok(contents)
}
