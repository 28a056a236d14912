//! Where the engine's files are.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use crate::{cache, recipe};

/// The module as browsers run it.
pub const WASM: &str = "giac.wasm";
/// The same with the new form of exceptions, which wasmtime needs.
pub const HOST_WASM: &str = "giac-host.wasm";
pub const HELP: &str = "giac-help.json";
pub const NOTICE: &str = "giac-NOTICE.txt";
pub const LICENCE: &str = "giac-LICENSE.txt";

pub const NOTICE_TEXT: &str = include_str!("NOTICE.txt");
pub const LICENCE_TEXT: &str = include_str!("../LICENSE");

pub struct Location {
    pub wasm: PathBuf,
    /// A hash of the module.
    pub id: String,
}

impl Location {
    /// Looks in `CASTEX_ENGINE`, where castex is installed and in the cache, and else builds the engine.
    pub fn find() -> anyhow::Result<Self> {
        if let Some(chosen) = std::env::var_os("CASTEX_ENGINE").filter(|path| !path.is_empty()) {
            let chosen = PathBuf::from(chosen);
            let wasm = if chosen.is_dir() { chosen.join(WASM) } else { chosen };
            return Self::at(&wasm).context("CASTEX_ENGINE must name giac.wasm or its folder");
        }
        if let Some(folder) = installed() {
            return Self::at(&folder.join(WASM));
        }
        Self::at(&recipe::find_or_build()?)
    }

    fn at(wasm: &Path) -> anyhow::Result<Self> {
        let bytes =
            std::fs::read(wasm).with_context(|| format!("cannot read {}", wasm.display()))?;
        ensure!(is_engine(&bytes), "{} is not castex's engine", wasm.display());
        Ok(Self { wasm: std::path::absolute(wasm)?, id: cache::key([bytes]) })
    }

    /// A file of this engine. When `giac.wasm` was copied alone, the cache may still have its companions.
    fn companion(&self, name: &str) -> Option<Vec<u8>> {
        std::fs::read(self.wasm.with_file_name(name)).ok().or_else(|| {
            let cached = Self::at(&recipe::engine_folder().ok()?.join(WASM)).ok()?;
            std::fs::read(cached.wasm.with_file_name(name)).ok().filter(|_| cached.id == self.id)
        })
    }

    /// All that another machine needs.
    pub fn files(&self) -> anyhow::Result<Vec<(&'static str, Vec<u8>)>> {
        Ok(vec![
            (WASM, std::fs::read(&self.wasm)?),
            (HOST_WASM, self.host_wasm()?),
            (HELP, self.help()),
            (NOTICE, NOTICE_TEXT.into()),
            (LICENCE, LICENCE_TEXT.into()),
        ])
    }

    pub fn host_wasm(&self) -> anyhow::Result<Vec<u8>> {
        self.companion(HOST_WASM).map_or_else(|| recipe::translate(&self.wasm), Ok)
    }

    pub fn help(&self) -> Vec<u8> {
        self.companion(HELP).unwrap_or_else(|| {
            eprintln!(
                "warning: {HELP} is not beside {}, so pages have no help on commands",
                self.wasm.display()
            );
            b"[]".into()
        })
    }
}

/// The folder of an engine that came with this program: its own, or `../share/castex`.
pub fn installed() -> Option<PathBuf> {
    let program = std::env::current_exe().and_then(|program| program.canonicalize()).ok()?;
    let beside = program.parent()?;
    let shared = beside.parent().map(|prefix| prefix.join("share/castex"));
    [beside.to_path_buf()].into_iter().chain(shared).find(|folder| folder.join(WASM).is_file())
}

pub fn is_engine(bytes: &[u8]) -> bool {
    let export = b"castex_run";
    bytes.starts_with(b"\0asm") && bytes.windows(export.len()).any(|window| window == export)
}
