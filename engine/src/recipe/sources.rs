//! The source archives: Debian's, pinned by hash.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, bail, ensure};
use castex_core::files;
use sha2::{Digest, Sha256};

use super::steps;
use crate::cache;

pub struct Archive {
    /// Its folder in a Debian mirror.
    pool: &'static str,
    name: &'static str,
    pub sha256: &'static str,
}

pub const GIAC: Archive = Archive {
    pool: "pool/main/g/giac",
    name: "giac_1.9.0.35+dfsg2.orig.tar.xz",
    sha256: "c3a3280162f3b0f6682809b3b344a21a7a61d4ae5c1ed0a34140f9d1649b6a2e",
};
pub const GMP: Archive = Archive {
    pool: "pool/main/g/gmp",
    name: "gmp_6.2.1+dfsg1.orig.tar.xz",
    sha256: "471b9e463e04362a0124f215afc5f0a4b99caedeeb62634c61bbc12988efa64c",
};
pub const MPFR: Archive = Archive {
    pool: "pool/main/m/mpfr4",
    name: "mpfr4_4.2.0.orig.tar.xz",
    sha256: "06a378df13501248c1b2db5aa977a2c8126ae849a9d9b7be2546fb4a9c26d993",
};
pub const GSL: Archive = Archive {
    pool: "pool/main/g/gsl",
    name: "gsl_2.7.1+dfsg.orig.tar.gz",
    sha256: "e560d6b9c6e254e46769bbb03583c00ecafbdd51b062c55db23b3b9612868567",
};
/// Debian 13's.
pub const MPFI: Archive = Archive {
    pool: "pool/main/m/mpfi",
    name: "mpfi_1.5.4+ds.orig.tar.xz",
    sha256: "4026d2d0562c23cdf6b9cf8857839c0689c44b62e8ce4062de9c1f3d04aa3587",
};
pub const ALL: [Archive; 5] = [GIAC, GMP, MPFR, GSL, MPFI];

fn names() -> String {
    ALL.map(|archive| archive.name).join(", ")
}

/// Brings every archive into the cache, from `folder` or else from the system's Debian mirror.
pub fn fetch(folder: Option<&Path>) -> anyhow::Result<()> {
    if let Some(folder) = folder {
        let holds = |archive: &Archive| folder.join(archive.name).exists();
        ensure!(ALL.iter().any(holds), "{} has none of {}", folder.display(), names());
    }
    for archive in ALL {
        // A folder that was filled for an earlier castex lacks the newer archives.
        match folder.map(|folder| folder.join(archive.name)).filter(|file| file.exists()) {
            Some(file) => archive.keep(&file)?,
            None if archive.path()?.exists() => {}
            None => steps::announce(&format!("fetching {}", archive.name), || archive.download())
                .map_err(|error| {
                anyhow::anyhow!(
                    "{error:#}\nhelp: put {} from Debian's source packages into a folder, and run \
                     `castex engine build --sources DIR`",
                    names()
                )
            })?,
        }
    }
    Ok(())
}

/// Giac's sources, as they are in the archive.
pub fn giac() -> anyhow::Result<PathBuf> {
    fetch(None)?;
    steps::folder(cache::folder("sources")?.join("giac-1.9.0"), "unpacking Giac", |folder| {
        GIAC.unpack(folder)
    })
}

impl Archive {
    fn path(&self) -> anyhow::Result<PathBuf> {
        Ok(cache::folder("sources")?.join(self.name))
    }

    fn keep(&self, file: &Path) -> anyhow::Result<()> {
        let bytes =
            std::fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
        let hash = format!("{:x}", Sha256::digest(&bytes));
        ensure!(
            hash == self.sha256,
            "{} has the SHA-256 hash {hash}, not {}",
            file.display(),
            self.sha256
        );
        files::write(&self.path()?, &bytes)
    }

    /// APT does it, because it knows this machine's mirror and proxy. That needs no root.
    fn download(&self) -> anyhow::Result<()> {
        let mut list = Command::new("apt-get");
        let mirrors = steps::run(list.args([
            "indextargets",
            "--no-release-info",
            "--format",
            "$(REPO_URI)",
        ]))?;
        let is_debian = |mirror: &&str| mirror.contains("debian") && !mirror.contains("security");
        let mut mirrors: Vec<_> = mirrors.lines().filter(is_debian).collect();
        mirrors.dedup();
        let scratch = tempfile::tempdir()?;
        let file = scratch.path().join(self.name);
        let mut refusal = "APT knows no Debian mirror".to_string();
        for mirror in mirrors {
            let url = format!("{}/{}/{}", mirror.trim_end_matches('/'), self.pool, self.name);
            let mut get = Command::new("/usr/lib/apt/apt-helper");
            match steps::run(
                get.args(["-o", "Acquire::Retries=3", "download-file", &url]).arg(&file),
            ) {
                Ok(_) => return self.keep(&file),
                Err(error) => refusal = format!("{error:#}"),
            }
        }
        bail!(refusal)
    }

    pub fn unpack(&self, folder: &Path) -> anyhow::Result<()> {
        let mut tar = Command::new("tar");
        tar.args(["--no-same-owner", "--strip-components=1", "-xf"]).arg(self.path()?);
        steps::run(tar.current_dir(folder)).map(drop)
    }
}
