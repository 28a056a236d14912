//! The C libraries that Giac uses.

use std::path::Path;
use std::process::Command;

use anyhow::Context;
use castex_core::files;

use super::sources::{self, Archive};
use super::steps;
use super::workshop::{TARGET, Unit, Workshop, cores};

/// Where their headers are. GSL is first, because it must find its own `config.h`.
pub const HEADERS: &str = "-isystem gsl -isystem gmp -isystem mpfr/src -isystem mpfi/src";

/// Giac needs a tenth of GSL's files. The linker names what a change of version leaves undefined.
pub const GSL_FILES: &str = include_str!("../../port/gsl.txt");

/// What Giac does not call, and today's compilers refuse.
const NOT_OF_MPFI: [&str; 4] = ["get_version.c", "inp_str.c", "out_str.c", "z_sub.c"];

/// Gives what the linker needs, in its order.
pub fn build(shop: &Workshop) -> anyhow::Result<Vec<String>> {
    wrap_tools(shop)?;
    steps::folder(shop.folder.join("gmp"), "compiling GMP", |folder| {
        sources::GMP.unpack(folder)?;
        // Debian's archive lacks the manual, but `configure` wants its makefile.
        files::write(&folder.join("doc/Makefile.in"), b"all install:\n")?;
        make(shop, folder, "CFLAGS=-O2 --disable-assembly", ".", ".libs/libgmp.a")
    })?;
    steps::folder(shop.folder.join("mpfr"), "compiling MPFR", |folder| {
        sources::MPFR.unpack(folder)?;
        make(shop, folder, "CFLAGS=-Os --disable-thread-safe", "src", "src/.libs/libmpfr.a")
    })?;
    unpack(shop, "mpfi", &sources::MPFI, prepare_mpfi)?;
    unpack(shop, "gsl", &sources::GSL, |folder| prepare_gsl(shop, folder))?;

    let unit = |source: &str| Unit::new("cc", &format!("-Os -w {HEADERS}"), source, "");
    let gsl = GSL_FILES.lines().map(|file| unit(&format!("gsl/{file}")));
    let units = gsl.chain([unit("mpfi/mpfi.c")]).collect();
    let mut objects = shop.compile("compiling GSL and MPFI", None, units)?;
    objects.extend(["lib/libmpfr.a", "lib/libgmp.a"].map(String::from));
    Ok(objects)
}

/// `configure` wants each tool as one word on the path.
fn wrap_tools(shop: &Workshop) -> anyhow::Result<()> {
    let paths = r#"-include "$WORKSHOP/port/limbs.h" -I"$WORKSHOP/gmp" -L"$WORKSHOP/lib""#;
    let cc = format!("cc {TARGET} -D_WASI_EMULATED_SIGNAL {paths}");
    for (name, arguments) in
        [("wasi-cc", cc.as_str()), ("wasi-ar", "ar"), ("wasi-ranlib", "ranlib")]
    {
        let path = shop.folder.join("bin").join(name);
        files::write(&path, format!("#!/bin/sh\nexec \"$ZIG\" {arguments} \"$@\"\n").as_bytes())?;
        steps::run(Command::new("chmod").arg("+x").arg(path))?;
    }
    Ok(())
}

fn make(
    shop: &Workshop,
    folder: &Path,
    options: &str,
    part: &str,
    library: &str,
) -> anyhow::Result<()> {
    let configure = format!(
        "./configure --host=none-none-none --disable-shared CC=wasi-cc AR=wasi-ar \
         RANLIB=wasi-ranlib NM=true CC_FOR_BUILD=gcc LIBS=-lwasi-emulated-signal {options}"
    );
    steps::run(shop.command("sh", folder)?.args(configure.split_whitespace()))?;
    steps::run(shop.command("make", folder)?.args(["-C", part, "-j", &cores().to_string()]))?;
    let name = Path::new(library).file_name().context("a library has no name")?;
    files::write(&shop.folder.join("lib").join(name), &std::fs::read(folder.join(library))?)
}

fn unpack(
    shop: &Workshop,
    name: &str,
    archive: &Archive,
    prepare: impl FnOnce(&Path) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let what = format!("unpacking {}", name.to_uppercase());
    steps::folder(shop.folder.join(name), &what, |folder| {
        archive.unpack(folder).and_then(|()| prepare(folder))
    })
    .map(drop)
}

fn names_in(folder: &Path) -> anyhow::Result<Vec<String>> {
    let names =
        std::fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().display().to_string()));
    let mut names = names.collect::<anyhow::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

/// MPFI is many short files, which are compiled as one.
fn prepare_mpfi(folder: &Path) -> anyhow::Result<()> {
    let mut names = names_in(&folder.join("src"))?;
    names.retain(|name| name.ends_with(".c") && !NOT_OF_MPFI.contains(&name.as_str()));
    let all: String = names.iter().map(|name| format!("#include \"src/{name}\"\n")).collect();
    std::fs::write(folder.join("mpfi.c"), all)?;
    Ok(std::fs::write(folder.join("src/mpfi_config.h"), "")?)
}

/// GSL's files look for all of its public headers in one folder.
fn prepare_gsl(shop: &Workshop, folder: &Path) -> anyhow::Result<()> {
    let parts = names_in(folder)?.into_iter().filter(|name| name != "gsl");
    let parts = parts.map(|name| folder.join(name)).filter(|part| part.is_dir());
    for part in parts.chain([folder.into()]) {
        for name in names_in(&part)? {
            if name.starts_with("gsl_") && name.ends_with(".h") {
                std::fs::copy(part.join(&name), folder.join("gsl").join(name))?;
            }
        }
    }
    std::fs::copy(shop.folder.join("port/gsl_config.h"), folder.join("config.h"))?;
    Ok(())
}
