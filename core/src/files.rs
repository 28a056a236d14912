//! How front ends find and write files.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

use crate::Diagnostic;

/// Starts the name of a file that is being written.
const UNFINISHED: &str = ".castex-tmp-";

/// Files to write, by their path from the output's folder.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

/// The folder that holds a file, which is `.` for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a path stays within the folder from which it starts.
pub fn is_inside(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
}

/// Whether a document may have this file published with it from outside its own folder.
pub fn is_media(path: &Path) -> bool {
    let known = "png jpg jpeg gif svg webp avif bmp ico tif tiff emf wmf pdf eps ps mp4 webm ogv mov mp3 ogg wav m4a";
    known.split(' ').any(|known| known == extension(path))
}

/// The file that `path` names, as Windows and macOS would find it: in any letter case, and with
/// accents composed or not.
pub fn find(path: &Path) -> Option<PathBuf> {
    fn existing(path: &Path) -> Option<PathBuf> {
        if path.as_os_str().is_empty() || path.exists() {
            return Some(path.into());
        }
        let plain = |name: &std::ffi::OsStr| crate::tidy(&name.to_string_lossy()).to_lowercase();
        let (wanted, parent) = (plain(path.file_name()?), existing(path.parent()?)?);
        let entries = std::fs::read_dir(Path::new(".").join(&parent)).ok()?.flatten();
        let names = entries.map(|entry| entry.file_name());
        Some(parent.join(names.filter(|name| plain(name) == wanted).min()?))
    }
    existing(path).filter(|path| path.is_file())
}

/// The help for a file that is missing, if its folder has one with nearly that name.
pub fn suggestion(path: &Path) -> Option<String> {
    let entries = std::fs::read_dir(folder_of(path)).ok()?.flatten();
    let mut names: Vec<_> = entries.flat_map(|entry| entry.file_name().into_string()).collect();
    names.sort();
    let meant = crate::nearest(path.file_name()?.to_str()?, names.iter().map(String::as_str))?;
    Some(format!("did you mean {meant}?"))
}

/// A short name for a file's content, so that documents can share a folder.
pub fn fingerprint(content: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(content);
    format!("{:016x}", hasher.finish())
}

/// Files as they were when a build first looked at them, including those that were missing.
#[derive(Debug, Default)]
pub struct Inputs(HashMap<PathBuf, Option<(SystemTime, u64)>>);

impl Inputs {
    fn time_and_size(path: &Path) -> Option<(SystemTime, u64)> {
        let file = std::fs::metadata(path).ok().filter(|file| file.is_file())?;
        Some((file.modified().ok()?, file.len()))
    }

    pub fn add(&mut self, path: &Path) {
        self.0.entry(path.into()).or_insert_with(|| Self::time_and_size(path));
    }

    pub fn append(&mut self, other: Inputs) {
        other.0.into_iter().for_each(|(path, stamp)| _ = self.0.entry(path).or_insert(stamp));
    }

    /// The files among `paths`, which the build then depends on. If none is there as it is written,
    /// those that differ only in letter case or in how accents are stored.
    pub fn find(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        paths.iter().for_each(|path| self.add(path));
        let exact: Vec<_> = paths.iter().filter(|path| path.is_file()).cloned().collect();
        if !exact.is_empty() {
            return exact;
        }
        let loose: Vec<_> = paths.iter().filter_map(|path| find(path)).collect();
        loose.iter().for_each(|path| self.add(path));
        loose
    }

    pub fn holds(&self, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else { return false };
        let mut present = self.0.iter().filter(|(_, stamp)| stamp.is_some());
        present.any(|(input, _)| input.canonicalize().is_ok_and(|input| input == path))
    }

    /// Whether any differs now. From then on they count as they are.
    pub fn have_changed(&mut self) -> bool {
        let mut differs = false;
        for (path, stamp) in &mut self.0 {
            let now = Self::time_and_size(path);
            differs |= std::mem::replace(stamp, now) != now;
        }
        differs
    }
}

/// Writes a file whole or not at all, and makes its folder. A file that already has this content is
/// not touched, so that nothing that watches it starts again.
pub fn write(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    let written = stage(path, content).and_then(|staged| staged.map_or(Ok(()), Staged::finish));
    written.map_err(|error| refusal(path, &error))
}

/// Writes files that belong together. None is replaced until there was room for all, and then they
/// appear in order: so the one that names the others comes last.
pub fn write_all<P: AsRef<Path>, C: AsRef<[u8]>>(
    files: impl IntoIterator<Item = (P, C)>,
) -> anyhow::Result<()> {
    let (mut staged, mut swept) = (Vec::new(), HashSet::new());
    for (path, content) in files {
        let path = path.as_ref();
        if swept.insert(folder_of(path).to_path_buf()) {
            remove_leftovers(folder_of(path));
        }
        staged.extend(stage(path, content.as_ref()).map_err(|error| refusal(path, &error))?);
    }
    staged.into_iter().try_for_each(|staged| {
        let path = staged.path.clone();
        staged.finish().map_err(|error| refusal(&path, &error))
    })
}

/// Fails as `write` would, but before there is anything to write.
pub fn check_writable(path: &Path) -> anyhow::Result<()> {
    if std::fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return Ok(());
    }
    let nearest = folder_of(path).ancestors().find(|folder| folder.exists());
    unfinished(nearest.unwrap_or(Path::new("."))).map(drop).map_err(|error| refusal(path, &error))
}

fn refusal(path: &Path, error: &std::io::Error) -> anyhow::Error {
    let fix = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "make room on the disk"
        }
        ErrorKind::NotADirectory | ErrorKind::AlreadyExists => {
            "move the file that stands where a folder should be, or choose another place"
        }
        ErrorKind::PermissionDenied => {
            "close any program that has it open, or choose a folder that you may write to"
        }
        _ => "choose another place for it",
    };
    Diagnostic::error(format!("cannot write {}: {error}", path.display())).help(fix).into()
}

/// A file's content, on the disk under another name.
struct Staged {
    temporary: tempfile::TempPath,
    path: PathBuf,
}

impl Staged {
    fn finish(self) -> std::io::Result<()> {
        Ok(self.temporary.persist(self.path)?)
    }
}

fn unfinished(folder: &Path) -> std::io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(UNFINISHED).make_in(folder, |path| File::create_new(path))
}

fn stage(path: &Path, content: &[u8]) -> std::io::Result<Option<Staged>> {
    let old = std::fs::metadata(path).ok();
    // A link stays a link, and a device such as /dev/stdout stays a device.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, content).map(|()| None);
    }
    let same_size = old.as_ref().is_some_and(|old| old.len() == content.len() as u64);
    if same_size && std::fs::read(path).is_ok_and(|old| old == content) {
        return Ok(None);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    std::fs::create_dir_all(folder_of(&path))?;
    let mut file = unfinished(folder_of(&path))?;
    file.as_file_mut().write_all(content)?;
    if let Some(old) = &old {
        file.as_file().set_permissions(old.permissions())?;
        // Else a power cut could leave neither the old content nor the new.
        file.as_file().sync_data()?;
    }
    Ok(Some(Staged { temporary: file.into_temp_path(), path }))
}

/// Removes what a killed build has left.
fn remove_leftovers(folder: &Path) {
    /// No build takes ten minutes to write its files.
    const ABANDONED_AFTER_SECONDS: u64 = 600;
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_string_lossy().starts_with(UNFINISHED)
            && age().is_some_and(|age| age.as_secs() > ABANDONED_AFTER_SECONDS)
        {
            _ = std::fs::remove_file(entry.path());
        }
    }
}
