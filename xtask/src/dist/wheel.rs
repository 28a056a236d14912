//! The binary wheel. It has no Python in it: pip only copies its files into place.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use super::{PROGRAMS, VERSION};
use crate::setup;
use crate::shell::{command, read, run};

/// What every `manylinux` system has, besides the loader.
const LIBRARIES: [&str; 6] =
    ["libc.so.6", "libdl.so.2", "libgcc_s.so.1", "libm.so.6", "libpthread.so.0", "librt.so.1"];

/// Moves the files of `prefix` into a wheel in `work`, and gives its path.
pub fn pack(prefix: &Path, work: &Path) -> anyhow::Result<PathBuf> {
    let packer = setup::wheel()?;
    let glibc = glibc(&prefix.join("bin"))?;
    let tag = format!("py3-none-manylinux_2_{glibc}_{}", std::env::consts::ARCH);
    let root = work.join("wheel");
    let [data, info] =
        ["data", "dist-info"].map(|part| root.join(format!("castex-{VERSION}.{part}")));
    fs::create_dir_all(data.join("data"))?;
    fs::create_dir_all(info.join("licenses"))?;
    for name in ["LICENSE", "NOTICE.txt"] {
        fs::copy(prefix.join("share/doc/castex").join(name), info.join("licenses").join(name))?;
    }
    fs::rename(prefix.join("bin"), data.join("scripts"))?;
    fs::rename(prefix.join("share"), data.join("data/share"))?;
    fs::write(info.join("METADATA"), format!(include_str!("METADATA"), version = VERSION))?;
    fs::write(
        info.join("WHEEL"),
        format!("Wheel-Version: 1.0\nGenerator: xtask\nRoot-Is-Purelib: false\nTag: {tag}\n"),
    )?;
    run(command("python3 -m wheel pack --dest-dir")
        .args([work, &root])
        .env("PYTHONPATH", packer)
        .stdout(std::io::stderr()))?;
    Ok(work.join(format!("castex-{VERSION}-{tag}.whl")))
}

/// The minor version of the oldest glibc that runs the programs.
fn glibc(programs: &Path) -> anyhow::Result<u32> {
    let headers =
        read(command("objdump --private-headers").args(PROGRAMS.map(|name| programs.join(name))))?;
    for library in headers.lines().filter_map(|line| line.trim().strip_prefix("NEEDED")) {
        let library = library.trim();
        let is_common = LIBRARIES.contains(&library) || library.starts_with("ld-linux");
        ensure!(is_common, "a program needs {library}, which a wheel cannot count on");
    }
    let minor = |word: &str| word.strip_prefix("GLIBC_2.")?.split('.').next()?.parse().ok();
    headers.split_whitespace().filter_map(minor).max().context("the programs name no glibc")
}
