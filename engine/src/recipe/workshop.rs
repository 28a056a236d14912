//! The folder in which the engine is built, and the compiler that works there.
//!
//! Commands name files relative to that folder. So the module holds no path of this machine, and
//! `configure` never meets a blank in one.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use castex_core::files;
use rayon::prelude::*;

use super::steps::{self, Progress};
use super::{PORT, SHIM, tuning};
use crate::cache;

/// Every browser that can unpack the engine has SIMD. `port/bytes.c` says why bulk memory is off.
pub const TARGET: &str = "-target wasm32-wasi -mcpu=lime1+simd128+exception_handling-bulk_memory_opt \
    -g0 -fomit-frame-pointer";

pub const EXCEPTIONS: &str = "-fwasm-exceptions";

/// One compilation.
pub struct Unit {
    /// Its name changes with all that it is made from, but for what `objects_key` covers.
    object: String,
    driver: &'static str,
    arguments: Vec<OsString>,
    is_tuned: bool,
}

impl Unit {
    /// `text` is whatever of our own code the source holds or includes.
    pub fn new(driver: &'static str, flags: &str, source: &str, text: &str) -> Self {
        let name = Path::new(source).file_stem().unwrap_or_default().display();
        let object = format!("objects/{name}-{}.o", cache::key([flags, source, text]));
        let arguments = flags.split_whitespace().chain([source]).map(OsString::from).collect();
        Self { object, driver, arguments, is_tuned: false }
    }

    /// Has it go through [`tuning`].
    pub fn tuned(self) -> Self {
        Self { is_tuned: true, ..self }
    }
}

/// Headers that many units start with. Reading them is most of the work of compiling a small file.
pub struct Prelude<'a> {
    pub flags: &'a str,
    pub header: &'a str,
}

pub struct Workshop {
    pub folder: PathBuf,
    zig: PathBuf,
}

impl Workshop {
    pub fn open(folder: PathBuf, zig: &Path) -> anyhow::Result<Self> {
        for part in ["objects", "lib"] {
            std::fs::create_dir_all(folder.join(part))?;
        }
        steps::remove_leftovers(&folder);
        for (part, list) in [("port", PORT), ("shim", SHIM)] {
            for (name, text) in list {
                files::write(&folder.join(part).join(name), text.as_bytes())?;
            }
        }
        let link = folder.join("zig");
        let _ = std::fs::remove_file(&link);
        steps::run(Command::new("ln").arg("-s").arg(zig).arg(link))?;
        Ok(Self { folder, zig: zig.into() })
    }

    pub fn command(&self, program: impl AsRef<OsStr>, folder: &Path) -> anyhow::Result<Command> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths(
            [self.folder.join("bin")].into_iter().chain(std::env::split_paths(&path)),
        )?;
        let mut command = Command::new(program);
        command
            .current_dir(folder)
            .env("PATH", path)
            .env("ZIG", self.zig.join("zig"))
            .env("WORKSHOP", &self.folder);
        for name in ["ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"] {
            command.env(name, self.folder.join("zig-cache"));
        }
        for name in
            ["CPPFLAGS", "LDFLAGS", "CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "MAKEFLAGS"]
        {
            command.env_remove(name);
        }
        Ok(command)
    }

    pub fn zig(&self, driver: &str) -> anyhow::Result<Command> {
        let mut zig = self.command(self.zig.join("zig"), &self.folder)?;
        zig.arg(driver).args(TARGET.split_whitespace());
        Ok(zig)
    }

    /// Compiles the units that have no object yet, and gives the objects of all.
    pub fn compile(
        &self,
        what: &str,
        prelude: Option<Prelude>,
        units: Vec<Unit>,
    ) -> anyhow::Result<Vec<String>> {
        let missing: Vec<_> =
            units.iter().filter(|unit| !self.folder.join(&unit.object).exists()).collect();
        if !missing.is_empty() {
            let progress = Progress::start(what, missing.len());
            let scratch = steps::scratch(&self.folder)?;
            let start = prelude.map(|prelude| self.precompile(&prelude, scratch.path()));
            let start = start.transpose()?.unwrap_or_default();
            let compile = |unit| self.compile_one(unit, &start).map(|()| progress.advance());
            let pool = rayon::ThreadPoolBuilder::new().num_threads(cores()).build()?;
            pool.install(|| missing.into_iter().par_bridge().try_for_each(compile))?;
        }
        Ok(units.into_iter().map(|unit| unit.object).collect())
    }

    /// Zig keeps a copy of all that it compiles, which here would be gigabytes.
    fn zig_in(&self, driver: &str, scratch: &Path) -> anyhow::Result<Command> {
        let mut zig = self.zig(driver)?;
        zig.env("ZIG_GLOBAL_CACHE_DIR", scratch).env("ZIG_LOCAL_CACHE_DIR", scratch);
        Ok(zig)
    }

    /// Gives the arguments that make a unit start with the prelude.
    fn precompile(&self, prelude: &Prelude, scratch: &Path) -> anyhow::Result<Vec<OsString>> {
        let file = scratch.join("prelude.pch");
        let mut zig = self.zig_in("c++", scratch)?;
        zig.args(prelude.flags.split_whitespace());
        zig.args(["-fpch-instantiate-templates", "-x", "c++-header", prelude.header, "-o"]);
        steps::run(zig.arg(&file))?;
        Ok(vec!["-include-pch".into(), file.into()])
    }

    fn compile_one(&self, unit: &Unit, start: &[OsString]) -> anyhow::Result<()> {
        let scratch = steps::scratch(&self.folder)?;
        let (code, object) = (scratch.path().join("code.ll"), scratch.path().join("object.o"));
        let mut zig = self.zig_in(unit.driver, scratch.path())?;
        zig.args(start).args(&unit.arguments);
        if unit.is_tuned {
            steps::run(zig.args(tuning::UNOPTIMISED.split(' ')).arg("-o").arg(&code))?;
            std::fs::write(&code, tuning::tune(&std::fs::read_to_string(&code)?))?;
            zig = self.zig_in(unit.driver, scratch.path())?;
            zig.args(["-O2", "-w", EXCEPTIONS]).arg(code);
        }
        steps::run(zig.args(["-c", "-o"]).arg(&object))?;
        Ok(std::fs::rename(object, self.folder.join(&unit.object))?)
    }
}

pub fn cores() -> usize {
    /// A compiler can take a gigabyte, so a large machine does not get one for each core.
    const MOST_COMPILERS: usize = 8;
    std::thread::available_parallelism().map_or(2, |cores| cores.get().min(MOST_COMPILERS))
}
