//! How front ends write files.

use std::io::Write;
use std::path::{Component, Path, PathBuf};

use anyhow::Context;

/// Files to write, by their path from the output's folder.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

/// The folder that holds a file, which is `.` for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether a path stays within the folder from which it starts.
pub fn is_inside(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
}

/// Writes a file whole or not at all, and makes its folder. A file that already has this content is
/// not touched, so that nothing that watches it starts again.
pub fn write(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    let old = std::fs::metadata(path).ok();
    let same_size = old.as_ref().is_some_and(|old| old.len() == content.len() as u64);
    if same_size && std::fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    let write = || -> anyhow::Result<()> {
        // A link stays a link, and a device such as /dev/stdout stays a device.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(std::fs::write(path, content)?);
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().context("it is not a file's name")?;
        std::fs::create_dir_all(folder)?;
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".castex-").make_in(folder, create)?;
        file.write_all(content)?;
        if let Some(old) = &old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(&path)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
