//! What the preview shows: the last good build, and the problems of the last build.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use castex_core::files::{self, Files, Inputs};
use castex_core::{Diagnostics, html, pattern};
use percent_encoding::percent_decode_str;
use serde_json::json;

const SCRIPT: &str = include_str!("../../page/preview.js");
const SCRIPT_PATH: &str = "castex-preview/preview.js";
const STATE_PATH: &str = "castex-preview/state.json";
const NO_PAGE: &str = "<!DOCTYPE html><html lang=\"en\"><meta charset=\"utf-8\">\
    <meta name=\"viewport\" content=\"width=device-width\"><meta name=\"color-scheme\" content=\"light dark\">\
    <title>castex</title><link rel=\"icon\" href=\"data:,\"><main><p>There is no page yet.</p></main>";
/// The terminal has all.
const MOST_PROBLEMS: usize = 50;

pub struct Site {
    /// The page's path. Browsers keep a reader's work under it, so each document has its own.
    pub page: PathBuf,
    pub is_building: bool,
    files: HashMap<PathBuf, Arc<[u8]>>,
    /// Changes with the files, and differs from that of any earlier server.
    version: u128,
    problems: Vec<serde_json::Value>,
}

impl Site {
    pub fn new(page: &Path) -> Self {
        let version = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
        let files = [(page.into(), NO_PAGE.as_bytes().into())].into();
        Self { page: page.into(), is_building: true, files, version, problems: Vec::new() }
    }

    pub fn update(&mut self, files: Files, diagnostics: &Diagnostics) {
        self.is_building = false;
        let mut problems = diagnostics.sorted();
        problems.sort_by_key(|problem| !problem.is_error());
        self.problems = (problems.iter().take(MOST_PROBLEMS))
            .map(|problem| json!({ "isError": problem.is_error(), "text": problem.render(false) }))
            .collect();
        if diagnostics.has_errors() {
            return;
        }
        let plain = |path: &Path| path.components().filter(|it| *it != Component::CurDir).collect();
        let files =
            files.into_iter().map(|(path, content)| (plain(&path), content.into())).collect();
        self.version += u128::from(files != self.files);
        self.files = files;
    }

    /// The path is only ever a key, so nothing on the disk can be reached through it.
    pub fn get(&self, path: &Path) -> Option<Arc<[u8]>> {
        let version = self.version.to_string();
        if path == Path::new(SCRIPT_PATH) {
            return Some(SCRIPT.as_bytes().into());
        }
        if path == Path::new(STATE_PATH) {
            let state = json!({ "version": version, "isBuilding": self.is_building, "problems": self.problems });
            return Some(state.to_string().as_bytes().into());
        }
        let content = self.files.get(path)?;
        if files::extension(path) != "html" {
            return Some(content.clone());
        }
        let mut page = String::from_utf8_lossy(content).into_owned();
        let tag = format!(r#"<script type="module" src="/{SCRIPT_PATH}?{version}"></script>"#);
        page.insert_str(page.rfind("</body>").unwrap_or(page.len()), &tag);
        Some(page.as_bytes().into())
    }
}

/// Adds the author's own style sheets that the page, which is the last file, links to.
pub fn add_stylesheets(files: &mut Files, folder: &Path, inputs: &mut Inputs) {
    let page = files.last().map(|(_, page)| String::from_utf8_lossy(page).into_owned());
    let links = pattern!(r#"<link rel="stylesheet" href="([^"]+\.css)""#);
    for link in links.captures_iter(page.as_deref().unwrap_or_default()) {
        let path = PathBuf::from(percent_decode_str(&link[1]).decode_utf8_lossy().as_ref());
        let is_own = html::is_relative(&link[1]) && files::is_inside(&path);
        if is_own && files.iter().all(|(built, _)| *built != path) {
            let found = inputs.find(&[folder.join(&path)]).pop();
            files.splice(0..0, found.and_then(|found| Some((path, std::fs::read(found).ok()?))));
        }
    }
}
