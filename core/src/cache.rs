//! The user's cache folder. All in it can be made again.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::Context;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

/// How long an entry stays after its last use.
const UNUSED_FOR: Duration = Duration::from_secs(30 * 24 * 3600);

/// In hexadecimal digits.
const KEY_LENGTH: usize = 24;

/// The part of the cache called `name`, which is made if need be.
pub fn folder(name: &str) -> anyhow::Result<PathBuf> {
    let chosen =
        std::env::var_os("CASTEX_CACHE").filter(|path| !path.is_empty()).map(PathBuf::from);
    let root = chosen.or_else(|| Some(dirs::cache_dir()?.join("castex")));
    let folder = std::path::absolute(
        root.context("no cache folder is known: set CASTEX_CACHE")?.join(name),
    )?;
    std::fs::create_dir_all(&folder).with_context(|| {
        format!("cannot make {}: set CASTEX_CACHE to a folder you can write", folder.display())
    })?;
    Ok(folder)
}

/// A short name for a sequence of contents.
pub fn key<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.as_ref().len() as u64).to_le_bytes());
        hash.update(part);
    }
    format!("{:x}", hash.finalize())[..KEY_LENGTH].into()
}

/// An entry starts with a hash of its name and its content, since damaged JSON can still be JSON.
pub fn keep(path: &Path, name: &str, value: &impl Serialize) {
    if let Ok(json) = serde_json::to_string(value) {
        _ = crate::files::write(path, format!("{}\n{json}", key([name, &json])).as_bytes());
    }
}

/// What [`keep`] stored under `name`, unless it is missing or damaged.
pub fn recall<T: DeserializeOwned>(path: &Path, name: &str) -> Option<T> {
    let entry = std::fs::read_to_string(path).ok()?;
    let (_, json) = entry.split_once('\n').filter(|&(hash, json)| hash == key([name, json]))?;
    touch(path);
    serde_json::from_str(json).ok()
}

/// Notes that a file is still wanted.
pub fn touch(path: &Path) {
    let _ = File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// The time since a file was written or touched.
pub fn age(path: &Path) -> Option<Duration> {
    std::fs::metadata(path).ok()?.modified().ok()?.elapsed().ok()
}

/// Removes the files that nothing has wanted for a month.
pub fn prune(folder: &Path) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if age(&entry.path()).is_some_and(|age| age > UNUSED_FOR) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
