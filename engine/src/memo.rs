//! Keeps what this very program has made of some input, such as a finished chapter.

use std::path::PathBuf;
use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cache;

/// Tells this program from every other build of castex, without reading all of it.
static PROGRAM: LazyLock<Option<String>> = LazyLock::new(|| {
    let path = std::env::current_exe().ok()?;
    let file = std::fs::metadata(&path).ok()?;
    let script = castex_assets::version([castex_assets::build_script()]);
    let versions = [&script, &*castex_assets::SCRIPT_VERSION, &*castex_assets::STYLES_VERSION];
    Some(format!("{path:?} {} {:?} {versions:?}", file.len(), file.modified().ok()?))
});

/// A place in the cache. A cache that cannot be used only makes the next build slower.
pub struct Memo {
    key: String,
    path: PathBuf,
}

impl Memo {
    /// `input` is all that the product depends on.
    pub fn of(input: &impl Serialize) -> Option<Self> {
        let key = cache::key([PROGRAM.as_ref()?, &serde_json::to_string(input).ok()?]);
        Some(Self { path: cache::folder("made").ok()?.join(&key), key })
    }

    pub fn recall<T: DeserializeOwned>(&self) -> Option<T> {
        cache::recall(&self.path, &self.key)
    }

    pub fn keep(&self, product: &impl Serialize) {
        cache::keep(&self.path, &self.key, product);
        // Looking at every file is worth it now and then: for one in 256.
        if let Some(folder) = self.path.parent().filter(|_| self.key.starts_with("00")) {
            cache::prune(folder);
        }
    }
}
