//! Giac as WebAssembly: how it is built, found, run at build time and published beside a page.
//! For castex's own crates: not a stable API.
#![doc(hidden)]

mod archive;
mod cache;
mod help;
mod host;
mod location;
mod recipe;
mod results;
mod session;
mod web;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::anyhow;
pub use archive::import;
use castex_core::{Evaluator, Job, Outcome};
use location::Location;
pub use recipe::{build, sources};
pub use session::Session;

/// Nothing is looked for, built or compiled until it is needed, and then only once.
pub struct Engine {
    cache_results: bool,
    location: OnceLock<Result<Location, String>>,
    program: OnceLock<Result<host::Program, String>>,
}

fn once<T>(
    cell: &OnceLock<Result<T, String>>,
    make: impl FnOnce() -> anyhow::Result<T>,
) -> anyhow::Result<&T> {
    let made = cell.get_or_init(|| make().map_err(|error| format!("{error:#}")));
    made.as_ref().map_err(|error| anyhow!("{error}"))
}

impl Engine {
    pub fn new(cache_results: bool) -> Self {
        Self { cache_results, location: OnceLock::new(), program: OnceLock::new() }
    }

    fn location(&self) -> anyhow::Result<&Location> {
        once(&self.location, Location::find)
    }

    fn program(&self) -> anyhow::Result<&host::Program> {
        once(&self.program, || host::Program::load(self.location()?))
    }

    /// Where `giac.wasm` is.
    pub fn path(&self) -> anyhow::Result<PathBuf> {
        Ok(self.location()?.wasm.clone())
    }

    pub fn session(&self) -> Session<'_> {
        Session::new(self)
    }

    /// Writes the runtime into a site's assets folder, and the engine too if a page has cells.
    pub fn publish(&self, folder: &Path, has_cells: bool) -> anyhow::Result<()> {
        castex_core::files::write_runtime(folder)?;
        if has_cells { web::publish(self.location()?, folder) } else { Ok(()) }
    }

    pub fn export(&self, file: &Path) -> anyhow::Result<()> {
        archive::export(self.location()?, file)
    }
}

impl Evaluator for Engine {
    fn run(&self, jobs: &[Job]) -> anyhow::Result<Vec<Outcome>> {
        let mut session = self.session();
        if !self.cache_results {
            return jobs.iter().map(|job| session.run(job)).collect();
        }
        results::run(&self.location()?.id, &mut session, jobs)
    }
}
