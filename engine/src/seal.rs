//! Tells whether a large file in the cache is as it was written, mostly without reading it.
//!
//! Its seal, in a file beside it, has its hash, and its size and time when that was last checked.

use std::path::{Path, PathBuf};

use castex_core::files;

use crate::cache;

fn seal_of(path: &Path) -> PathBuf {
    path.with_added_extension("seal")
}

fn stamp(path: &Path) -> Option<String> {
    let file = std::fs::metadata(path).ok()?;
    Some(format!("{} {:?}", file.len(), file.modified().ok()?))
}

/// The seal comes first, so that a killed build leaves no file under another's seal.
pub fn write(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    files::write(&seal_of(path), cache::key([content]).as_bytes())?;
    files::write(path, content)
}

/// A file with no seal is from an earlier castex, and gets one.
pub fn is_whole(path: &Path) -> bool {
    let Some(now) = stamp(path) else { return false };
    let seal =
        std::fs::read(seal_of(path)).ok().map(|it| String::from_utf8_lossy(&it).into_owned());
    let seal = seal.as_deref().map(|seal| seal.split_once('\n').unwrap_or((seal, "")));
    if seal.is_some_and(|(_, checked)| checked == now) {
        return true;
    }
    let Ok(hash) = std::fs::read(path).map(|content| cache::key([content])) else { return false };
    let is_whole = seal.is_none_or(|(expected, _)| expected == hash);
    if is_whole {
        _ = files::write(&seal_of(path), format!("{hash}\n{now}").as_bytes());
    }
    is_whole
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_byte_breaks_the_seal_and_a_new_time_does_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.cwasm");
        let set = |content: &str, seconds| {
            std::fs::write(&path, content).unwrap();
            let time = std::time::UNIX_EPOCH + std::time::Duration::from_secs(seconds);
            std::fs::File::open(&path).unwrap().set_modified(time).unwrap();
            is_whole(&path)
        };
        assert!(!is_whole(&path));
        write(&path, b"code").unwrap();
        assert_eq!(
            [set("code", 1), set("cose", 2), set("", 3), set("code", 4)],
            [true, false, false, true]
        );
    }
}
