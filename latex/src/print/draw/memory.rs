//! Each picture in the cache, with the state of the files that it may depend on.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use castex_core::{cache, files};
use serde_json::{Value, json};

use super::{Drawn, Job, Picture};
use crate::programs;

/// Raise this when the same input gives other pictures, and no file in `RECIPE` shows that.
const REVISION: &str = "1";
const RECIPE: [&str; 4] = [
    REVISION,
    include_str!("../tex/draw.tex"),
    include_str!("../tex/figures.tex"),
    include_str!("../tex/pages.tex"),
];

pub struct Memory<'a> {
    job: &'a Job<'a>,
    /// Stands for all that the pictures have in common.
    common_key: String,
    /// The state of each file that has been looked at.
    states: Mutex<HashMap<String, String>>,
}

impl<'a> Memory<'a> {
    pub fn new(job: &'a Job, preamble_key: &str) -> Self {
        let setting = format!("{} {} {}", job.format, job.seconds, programs::has_ghostscript());
        let common_key = cache::key(RECIPE.into_iter().chain([preamble_key, &setting]));
        Memory { job, common_key, states: Mutex::default() }
    }

    /// A hash of one of the author's files, or else whether a package has been installed by now.
    fn state(&self, name: &str) -> String {
        let look = || match std::fs::read(self.job.home.join(name)) {
            Ok(content) => cache::key([content]),
            Err(_) if files::is_media(Path::new(name)) => String::new(),
            Err(_) => programs::find_in_tex_tree(name).map_or("", |_| "installed").into(),
        };
        let mut states = self.states.lock().unwrap_or_else(PoisonError::into_inner);
        states.entry(name.into()).or_insert_with(look).clone()
    }

    /// The names of all files that the pictures were found to depend on.
    pub fn files(self) -> Vec<String> {
        self.states.into_inner().unwrap_or_else(PoisonError::into_inner).into_keys().collect()
    }

    pub fn keep(&self, piece: &str, drawn: &Drawn, files: &BTreeSet<String>) {
        let (mut facts, content) = match drawn {
            Drawn::Picture(it) => {
                (json!({ "size": [it.width, it.depth, it.font_size] }), &*it.content)
            }
            Drawn::Blank => (json!({}), &[][..]),
            Drawn::Failed(reason) => (json!({ "failed": reason }), &[][..]),
            Drawn::Blocked(reason) => (json!({ "blocked": reason }), &[][..]),
            Drawn::Lacks(_) => return,
        };
        facts["files"] = files.iter().map(|name| (name.as_str(), self.state(name))).collect();
        self.job.store.keep(&cache::key([&self.common_key, piece]), &facts, content);
    }

    pub fn recall(&self, piece: &str) -> Option<Drawn> {
        let (facts, content) = self.job.store.recall(&cache::key([&self.common_key, piece]))?;
        let is_unchanged = |(name, state): (&String, &Value)| *state == self.state(name);
        if !facts["files"].as_object()?.iter().all(is_unchanged) {
            return None;
        }
        let size = serde_json::from_value(facts["size"].clone()).ok();
        Some(match (size, facts["failed"].as_str(), facts["blocked"].as_str()) {
            (Some((width, depth, font_size)), ..) => {
                Drawn::Picture(Picture { content, width, depth, font_size })
            }
            (_, Some(reason), _) => Drawn::Failed(reason.into()),
            (.., Some(reason)) => Drawn::Blocked(reason.into()),
            _ => Drawn::Blank,
        })
    }
}
