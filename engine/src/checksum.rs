//! Tells whether a large file in the cache is as it was written, mostly without reading it.
//!
//! A checksum file beside it has its hash, and its size and time when the hash was last checked.

use std::path::{Path, PathBuf};

use castex_core::files;

use crate::cache;

fn checksum_file(path: &Path) -> PathBuf {
    path.with_added_extension("checksum")
}

fn size_and_time(path: &Path) -> Option<String> {
    let file = std::fs::metadata(path).ok()?;
    Some(format!("{} {:?}", file.len(), file.modified().ok()?))
}

/// The checksum comes first, so that a killed build leaves no file beside another's checksum.
pub fn write(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    files::write(&checksum_file(path), cache::key([content]).as_bytes())?;
    files::write(path, content)
}

/// A file with no checksum is from an earlier castex, and gets one.
pub fn is_whole(path: &Path) -> bool {
    let Some(now) = size_and_time(path) else { return false };
    let stored =
        std::fs::read(checksum_file(path)).ok().map(|it| String::from_utf8_lossy(&it).into_owned());
    let stored = stored.as_deref().map(|stored| stored.split_once('\n').unwrap_or((stored, "")));
    if stored.is_some_and(|(_, checked)| checked == now) {
        return true;
    }
    let Ok(hash) = std::fs::read(path).map(|content| cache::key([content])) else { return false };
    let is_whole = stored.is_none_or(|(expected, _)| expected == hash);
    if is_whole {
        _ = files::write(&checksum_file(path), format!("{hash}\n{now}").as_bytes());
    }
    is_whole
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_byte_is_damage_and_a_new_time_is_not() {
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
