//! Pictures and converted figures in the user's cache.

use std::path::PathBuf;
use std::sync::Once;

use castex_core::{Settings, cache, files};
use serde_json::Value;

/// Without a folder nothing is kept, which only makes the next build slower.
#[derive(Clone, Default)]
pub struct Store {
    folder: Option<PathBuf>,
    /// Whether entries are made again, so that a build without the cache replaces a kept failure.
    renews: bool,
}

impl Store {
    pub fn new(settings: &Settings) -> Self {
        Store { folder: cache::folder("pictures").ok(), renews: !settings.cache }
    }

    /// An entry is a checksum and a line of facts in JSON, followed by the content.
    pub fn keep(&self, key: &str, facts: &Value, content: &[u8]) {
        static PRUNED: Once = Once::new();
        let Some(folder) = &self.folder else { return };
        PRUNED.call_once(|| cache::prune(folder));
        let facts = facts.to_string();
        let checksum = cache::key([key.as_bytes(), facts.as_bytes(), content]);
        let head = format!("{checksum}\n{facts}\n");
        _ = files::write(&folder.join(key), &[head.as_bytes(), content].concat());
    }

    pub fn recall(&self, key: &str) -> Option<(Value, Vec<u8>)> {
        let path = self.folder.as_ref().filter(|_| !self.renews)?.join(key);
        let entry = std::fs::read(&path).ok()?;
        let mut parts = entry.splitn(3, |&byte| byte == b'\n');
        let (checksum, facts, content) = (parts.next()?, parts.next()?, parts.next()?);
        if checksum != cache::key([key.as_bytes(), facts, content]).as_bytes() {
            return None;
        }
        cache::touch(&path);
        Some((serde_json::from_slice(facts).ok()?, content.to_vec()))
    }
}
