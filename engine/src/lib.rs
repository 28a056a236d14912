//! Giac as WebAssembly: how it is built, found, run at build time and published beside a page.
//! For castex's own crates: not a stable API.
#![doc(hidden)]

mod archive;
mod cache;
mod checksum;
mod help;
mod host;
mod location;
mod memo;
mod recipe;
mod release;
mod results;
mod session;
mod spelling;
mod web;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::anyhow;
pub use archive::import;
use castex_core::{Evaluator, Job, Outcome};
use location::Location;
pub use memo::Memo;
pub use recipe::{build, sources};
pub use session::Session;

/// Nothing is looked for, built or compiled until it is needed, and then only once.
#[derive(Default)]
pub struct Engine {
    is_interrupted: AtomicBool,
    location: OnceLock<Result<Location, String>>,
    program: OnceLock<Result<host::Program, String>>,
    web: OnceLock<Result<Web, String>>,
}

/// The engine's files as pages load them.
struct Web {
    files: Vec<(&'static str, Vec<u8>)>,
    version: String,
}

fn once<T>(
    cell: &OnceLock<Result<T, String>>,
    make: impl FnOnce() -> anyhow::Result<T>,
) -> anyhow::Result<&T> {
    let made = cell.get_or_init(|| make().map_err(|error| format!("{error:#}")));
    made.as_ref().map_err(|error| anyhow!("{error}"))
}

impl Engine {
    pub fn new() -> Self {
        Self::default()
    }

    fn location(&self) -> anyhow::Result<&Location> {
        once(&self.location, Location::find)
    }

    fn program(&self) -> anyhow::Result<&host::Program> {
        once(&self.program, || host::Program::load(self.location()?))
    }

    fn web(&self) -> anyhow::Result<&Web> {
        once(&self.web, || {
            let files = web::files(self.location()?)?;
            let version = castex_assets::version(files.iter().map(|(_, content)| content));
            Ok(Web { files, version })
        })
    }

    /// The version in the addresses of the engine's files, for a page that has cells.
    pub fn web_version(&self, has_cells: bool) -> anyhow::Result<Option<&str>> {
        has_cells.then(|| Ok(self.web()?.version.as_str())).transpose()
    }

    /// Where `giac.wasm` is.
    pub fn path(&self) -> anyhow::Result<PathBuf> {
        Ok(self.location()?.wasm.clone())
    }

    /// While this is set, every session fails at once. It ends the runs in progress too.
    pub fn set_interrupted(&self, is_interrupted: bool) {
        self.is_interrupted.store(is_interrupted, Ordering::Relaxed);
        if let Some(Ok(program)) = self.program.get().filter(|_| is_interrupted) {
            program.interrupt();
        }
    }

    pub fn session(&self) -> Session<'_> {
        Session::new(self)
    }

    /// What goes into a site's assets folder: the runtime, and the engine too if a page has cells.
    pub fn web_files(&self, has_cells: bool) -> anyhow::Result<Vec<(&'static str, Vec<u8>)>> {
        let runtime = castex_assets::runtime()
            .into_iter()
            .map(|(name, content)| (name, content.into_owned()));
        let engine = if has_cells { self.web()?.files.clone() } else { Vec::new() };
        Ok(runtime.chain(engine).collect())
    }

    pub fn publish(&self, folder: &Path, has_cells: bool) -> anyhow::Result<()> {
        let files = self.web_files(has_cells)?.into_iter();
        castex_core::files::write_all(files.map(|(name, content)| (folder.join(name), content)))
    }

    /// Writes the engine into a folder, as a release holds it.
    pub fn prepare(&self, folder: &Path) -> anyhow::Result<()> {
        release::prepare(self.location()?, folder)
    }

    pub fn export(&self, file: &Path) -> anyhow::Result<()> {
        archive::export(self.location()?, file)
    }
}

impl Evaluator for Engine {
    fn run(&self, jobs: &[Job], cached: bool) -> anyhow::Result<Vec<Outcome>> {
        let id = if cached { Some(self.location()?.id.as_str()) } else { None };
        let mut outcomes = results::run(id, &mut self.session(), jobs)?;
        spelling::check(self.location()?, jobs, &mut outcomes);
        Ok(outcomes)
    }
}
