//! Compiles and links, with no patch to Giac's C++: what it lacks under WASI is in `port/`.
//!
//! Commands name files relative to the workshop's folder. So the module holds no path of this machine,
//! and `configure` never meets a blank in one.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;
use castex_core::files;
use rayon::prelude::*;

use super::steps::{self, Progress};
use super::{PORT, SHIM, sources};
use crate::{cache, host};

const EXCEPTIONS: &str = "-fwasm-exceptions -mexception-handling";

/// `-UNDEBUG`: Zig defines `NDEBUG` when it optimises, and Giac does real work inside `assert`.
pub const FLAGS: &str = "-std=gnu++14 -Os -UNDEBUG -fno-strict-aliasing -fwrapv -DHAVE_CONFIG_H -DIN_GIAC \
    -D_WASI_EMULATED_SIGNAL -D_WASI_EMULATED_PROCESS_CLOCKS -D_WASI_EMULATED_GETPID \
    -include port/compat.h -isystem giac -isystem gmp -isystem mpfr/src";

/// For our own code. The compiler is pinned, so no new warning can break a user's build.
const WARNINGS: &str = "-Wall -Wextra -Werror -Wno-nullability-completeness";

/// The shim is C++17. Giac's headers need a few things which that standard dropped.
const SHIM_STANDARD: &str = "-std=gnu++17 -Wno-register -D_LIBCPP_ENABLE_CXX17_REMOVED_BINDERS \
    -D_LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION";

pub const GIAC_FILES: &str = "input_lexer sym2poly gausspol threaded moyal maple ti89 mathml misc permu \
    quater desolve input_parser symbolic index modpoly modfactor ezgcd derive solve intg intgab risch lin \
    series subst vecteur sparse csturm tex global ifactor alg_ext gauss isom plot plot3d rpn prog pari \
    cocoa unary usual identificateur gen tinymt32 first help lpsolve optimization signalprocessing graphe \
    graphtheory markup";

/// `configure` wants each tool as one word on the path.
const WRAPPERS: [(&str, &str); 3] = [
    (
        "wasi-cc",
        r#"cc -target wasm32-wasi -D_WASI_EMULATED_SIGNAL -include "$WORKSHOP/port/umul.h" -I"$WORKSHOP/gmp" -L"$WORKSHOP/lib""#,
    ),
    ("wasi-ar", "ar"),
    ("wasi-ranlib", "ranlib"),
];

/// One compilation: the object's name, the driver, and its arguments.
struct Unit {
    object: String,
    driver: &'static str,
    arguments: Vec<OsString>,
}

impl Unit {
    fn new(name: &str, driver: &'static str, arguments: &str) -> Self {
        let arguments = arguments.split_whitespace().map(OsString::from).collect();
        Self { object: format!("objects/{name}.o"), driver, arguments }
    }
}

pub struct Workshop {
    folder: PathBuf,
    zig: PathBuf,
}

impl Workshop {
    pub fn open(folder: PathBuf, zig: &Path) -> anyhow::Result<Self> {
        for part in ["objects", "lib"] {
            std::fs::create_dir_all(folder.join(part))?;
        }
        steps::sweep(&folder);
        for (part, list) in [("port", PORT), ("shim", SHIM)] {
            for (name, text) in list {
                files::write(&folder.join(part).join(name), text.as_bytes())?;
            }
        }
        for (name, arguments) in WRAPPERS {
            let path = folder.join("bin").join(name);
            files::write(
                &path,
                format!("#!/bin/sh\nexec \"$ZIG\" {arguments} \"$@\"\n").as_bytes(),
            )?;
            steps::run(Command::new("chmod").arg("+x").arg(path))?;
        }
        Ok(Self { folder, zig: zig.into() })
    }

    /// Gives the path of the module.
    pub fn build(&self, giac_sources: &Path) -> anyhow::Result<PathBuf> {
        self.libraries()?;
        steps::folder(self.folder.join("giac"), "generating Giac's parser", |to| {
            self.prepare(giac_sources, to)
        })?;
        let giac = GIAC_FILES.split_whitespace();
        let giac = giac
            .map(|name| Unit::new(name, "c++", &format!("{FLAGS} {EXCEPTIONS} -w giac/{name}.cc")));
        let mut objects = self.compile("compiling the shim", self.own_units())?;
        objects.extend(self.compile("compiling Giac", giac.collect())?);

        let mut link = self.zig("c++")?;
        link.args(EXCEPTIONS.split(' ')).args([
            "-Os",
            "-s",
            "-mexec-model=reactor",
            "-Wl,-z,stack-size=8388608",
        ]);
        // Browsers have no other limit, and a tab that runs out of memory is killed.
        link.arg(format!("-Wl,--max-memory={}", host::MEMORY_LIMIT));
        link.args(objects).args(["lib/libmpfr.a", "lib/libgmp.a", "-o", "giac.wasm"]);
        link.args(
            ["signal", "process-clocks", "getpid"].map(|part| format!("-lwasi-emulated-{part}")),
        );
        steps::announce("linking", || steps::run(&mut link))?;
        Ok(self.folder.join("giac.wasm"))
    }

    fn command(
        &self,
        program: impl AsRef<std::ffi::OsStr>,
        folder: &Path,
    ) -> anyhow::Result<Command> {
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

    fn zig(&self, driver: &str) -> anyhow::Result<Command> {
        let mut zig = self.command(self.zig.join("zig"), &self.folder)?;
        zig.args([driver, "-target", "wasm32-wasi"]);
        Ok(zig)
    }

    fn libraries(&self) -> anyhow::Result<()> {
        steps::folder(self.folder.join("gmp"), "compiling GMP", |folder| {
            sources::GMP.unpack(folder)?;
            // Debian's archive lacks the manual, but `configure` wants its makefile.
            files::write(&folder.join("doc/Makefile.in"), b"all install:\n")?;
            self.make(folder, "--disable-assembly", ".", ".libs/libgmp.a")
        })?;
        steps::folder(self.folder.join("mpfr"), "compiling MPFR", |folder| {
            sources::MPFR.unpack(folder)?;
            self.make(folder, "--disable-thread-safe", "src", "src/.libs/libmpfr.a")
        })?;
        Ok(())
    }

    fn make(&self, folder: &Path, option: &str, part: &str, library: &str) -> anyhow::Result<()> {
        let common = "./configure --host=none-none-none --disable-shared CC=wasi-cc AR=wasi-ar \
            RANLIB=wasi-ranlib NM=true CC_FOR_BUILD=gcc CFLAGS=-O2 LIBS=-lwasi-emulated-signal";
        steps::run(self.command("sh", folder)?.args(common.split_whitespace()).arg(option))?;
        steps::run(self.command("make", folder)?.args(["-C", part, "-j", &cores().to_string()]))?;
        let name = Path::new(library).file_name().context("a library has no name")?;
        files::write(&self.folder.join("lib").join(name), &std::fs::read(folder.join(library))?)
    }

    fn prepare(&self, giac: &Path, folder: &Path) -> anyhow::Result<()> {
        for entry in std::fs::read_dir(giac.join("src"))? {
            let entry = entry?;
            // Giac's `fenv.h` would hide the C library's.
            if entry.path().is_file() && entry.file_name() != "fenv.h" {
                std::fs::copy(entry.path(), folder.join(entry.file_name()))?;
            }
        }
        std::fs::copy(giac.join("path.h"), folder.join("path.h"))?;
        std::fs::copy(self.folder.join("port/config.h"), folder.join("config.h"))?;
        std::fs::write(folder.join("wince_replacements.h"), "")?;

        // Today's Bison must be told that the lexer takes the scanner.
        let grammar =
            String::from_utf8_lossy(&std::fs::read(folder.join("input_parser.yy"))?).into_owned();
        if !grammar.contains("\n%lex-param") {
            let told = grammar.replacen(
                "\n%parse-param",
                "\n%lex-param {void * scanner}\n%parse-param",
                1,
            );
            std::fs::write(folder.join("input_parser.yy"), told)?;
        }
        steps::run(self.command("bison", folder)?.args([
            "-d",
            "-p",
            "giac_yy",
            "-y",
            "input_parser.yy",
        ]))?;
        std::fs::rename(folder.join("y.tab.c"), folder.join("input_parser.cc"))?;
        std::fs::copy(folder.join("y.tab.h"), folder.join("input_parser.h"))?;
        steps::run(self.command("flex", folder)?.arg("input_lexer.ll")).map(drop)
    }

    /// The shim, the port, and the exception runtime, which Zig ships as source but leaves out for WASI.
    fn own_units(&self) -> Vec<Unit> {
        let mut units = vec![
            Unit::new("port-stubs", "cc", &format!("-Os {WARNINGS} port/stubs.c")),
            Unit::new("port-tag", "cc", "-mexception-handling port/tag.s"),
        ];
        let cxx = "-std=c++23 -D_LIBCXXABI_BUILDING_LIBRARY -D_LIBCPP_BUILDING_LIBRARY";
        for (name, driver, flags, file) in [
            ("cxa-exception", "c++", cxx, "libcxxabi/src/cxa_exception.cpp"),
            ("cxa-personality", "c++", cxx, "libcxxabi/src/cxa_personality.cpp"),
            ("unwind", "cc", "-D_LIBUNWIND_HIDE_SYMBOLS", "libunwind/src/Unwind-wasm.c"),
        ] {
            let mut unit = Unit::new(
                name,
                driver,
                &format!("{flags} {EXCEPTIONS} -Os -w -D__WASM_EXCEPTIONS__ -DNDEBUG"),
            );
            for headers in ["libcxxabi/include", "libcxx/src", "libunwind/include"] {
                unit.arguments.extend(["-I".into(), self.zig.join("lib").join(headers).into()]);
            }
            unit.arguments.push(self.zig.join("lib").join(file).into());
            units.push(unit);
        }
        let headers = SHIM.iter().filter(|(name, _)| name.ends_with(".h")).map(|file| file.1);
        let headers = cache::key(headers);
        for (name, text) in SHIM.iter().filter(|(name, _)| name.ends_with(".cc")) {
            let object = format!("shim-{}", cache::key([headers.as_str(), text]));
            units.push(Unit::new(
                &object,
                "c++",
                &format!("{FLAGS} {EXCEPTIONS} {WARNINGS} {SHIM_STANDARD} shim/{name}"),
            ));
        }
        units
    }

    /// Compiles the units that have no object yet, and gives the objects of all.
    fn compile(&self, what: &str, units: Vec<Unit>) -> anyhow::Result<Vec<String>> {
        let missing: Vec<_> =
            units.iter().filter(|unit| !self.folder.join(&unit.object).exists()).collect();
        if !missing.is_empty() {
            let progress = Progress::start(what, missing.len());
            let compile = |unit: &Unit| -> anyhow::Result<()> {
                let scratch = steps::scratch(&self.folder)?;
                let object = scratch.path().join("object.o");
                steps::run(
                    self.zig(unit.driver)?.arg("-c").args(&unit.arguments).arg("-o").arg(&object),
                )?;
                std::fs::rename(object, self.folder.join(&unit.object))?;
                progress.advance();
                Ok(())
            };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(cores()).build()?;
            pool.install(|| missing.into_iter().par_bridge().try_for_each(compile))?;
        }
        Ok(units.into_iter().map(|unit| unit.object).collect())
    }
}

/// A compiler can take a gigabyte, so a large machine does not get one for each core.
fn cores() -> usize {
    std::thread::available_parallelism().map_or(2, |cores| cores.get().min(8))
}
