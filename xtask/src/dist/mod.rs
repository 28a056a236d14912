//! Packs a release: an archive and a wheel, which hold the same files.
//!
//! Both install like a Unix prefix. The programs go in `bin`, and find the engine in `../share/castex`.

mod notices;
mod wheel;

use std::fs;
use std::path::Path;

use anyhow::{Context, ensure};

use crate::shell::{command, run};

const PROGRAMS: [&str; 2] = ["castex", "mdbook-castex"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// `programs` is the folder of the built programs.
pub fn pack(programs: &Path, into: &Path) -> anyhow::Result<()> {
    ensure!(cfg!(all(target_os = "linux", target_env = "gnu")), "releases are made on GNU/Linux");
    let (programs, into) = (std::path::absolute(programs)?, std::path::absolute(into)?);
    let work = into.join("unfinished");
    let _ = fs::remove_dir_all(&work);
    let name = format!("castex-{VERSION}-{}-linux", std::env::consts::ARCH);
    let prefix = work.join(&name);
    fill(&prefix, &programs)?;

    let archive = work.join(format!("{name}.tar.gz"));
    run(command("tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner --file")
        .arg(&archive)
        .arg(&name)
        .current_dir(&work))?;
    let wheel = wheel::pack(&prefix, &work)?;

    for made in [archive, wheel] {
        let path = into.join(made.file_name().context("a file has no name")?);
        fs::rename(made, &path)?;
        println!("{}", path.display());
    }
    Ok(fs::remove_dir_all(work)?)
}

fn fill(prefix: &Path, programs: &Path) -> anyhow::Result<()> {
    let (bin, documents) = (prefix.join("bin"), prefix.join("share/doc/castex"));
    fs::create_dir_all(&bin)?;
    for name in PROGRAMS {
        let program = programs.join(name);
        fs::copy(&program, bin.join(name))
            .with_context(|| format!("cannot copy {}", program.display()))?;
    }
    run(command("env")
        .arg(programs.join("castex"))
        .args(["engine", "prepare"])
        .arg(prefix.join("share/castex")))?;
    fs::create_dir_all(&documents)?;
    notices::write(&documents)
}
