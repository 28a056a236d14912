//! The engine's large files in the user's cache, which only one process makes at a time.

use std::fs::{File, TryLockError};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use castex_core::cache::{age, touch};
pub use castex_core::cache::{folder, keep, key, prune, recall};

use crate::checksum;

/// Far less than the time after which an unused file is removed.
const TOUCHED_EVERY: Duration = Duration::from_secs(3 * 24 * 3600);

/// Waits until no other castex does `work`. The lock ends with the file, or with the process.
pub fn lock(work: &str) -> anyhow::Result<File> {
    let file = File::create(folder("locks")?.join(work.replace(' ', "-")))?;
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        castex_core::console::say(format!("castex: waiting for another castex, which is {work}"));
    }
    file.lock().context("cannot lock the cache")?;
    Ok(file)
}

/// The file `name` in the cache folder `kind`. If it is missing or damaged, one process makes it.
pub fn file(
    kind: &str,
    name: &str,
    work: &str,
    make: impl FnOnce() -> anyhow::Result<Vec<u8>>,
) -> anyhow::Result<PathBuf> {
    let folder = folder(kind)?;
    let path = folder.join(name);
    // A file with a new time is read whole to check it, so it is not touched at every use.
    if age(&path).is_some_and(|age| age > TOUCHED_EVERY) {
        touch(&path);
    }
    if !checksum::is_whole(&path) {
        let _lock = lock(work)?;
        if !checksum::is_whole(&path) {
            prune(&folder);
            checksum::write(&path, &make()?)?;
        }
    }
    Ok(path)
}
