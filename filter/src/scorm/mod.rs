//! A SCORM package: a page or a site in a zip, which a school's platform such as Moodle can take in.
//!
//! The platform opens the launcher. That shows the course in a frame, and talks to the platform for as
//! long as the student stays, whichever page is open. `assets/src/scorm/` has its script.

mod manifest;

use std::io::{Cursor, Write};
use std::path::Path;

use anyhow::Context;
use castex_core::files::Files;
use castex_core::{Page, html, pattern};
use serde_json::{Value, json};
use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

use crate::site::FRONT_PAGE;

const LAUNCHER: &str = "castex-launch.html";
const SCRIPT: &str = "castex/castex-scorm.js";

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Version {
    #[default]
    #[value(name = "1.2")]
    V1_2,
    #[value(name = "2004")]
    V2004,
}

/// What tells the exercises apart, so that the launcher can find their saved answers.
pub fn exercises(page: &Page) -> anyhow::Result<Value> {
    let stamps = page.stamps()?;
    let cells = stamps.iter().map(|stamp| &stamp.0["cell"]).filter(|it| !it["exercise"].is_null());
    let identity = |cell: &Value| {
        let known = ["label", "code"].into_iter().filter(|name| !cell[name].is_null());
        Value::Object(known.map(|name| (name.into(), cell[name].clone())).collect())
    };
    Ok(cells.map(identity).collect())
}

/// `files` are those of a page or a site, whose front page is last.
pub fn package(mut files: Files, exercises: Value, version: Version) -> anyhow::Result<Vec<u8>> {
    let front = String::from_utf8_lossy(&files.last().context("there is no page")?.1).into_owned();
    let found =
        |pattern: &regex::Regex| pattern.captures(&front).map_or("", |it| it.extract::<1>().1[0]);
    let title = html_escape::decode_html_entities(found(pattern!(r"(?s)<title>(.*?)</title>")));
    let lang = found(pattern!(r#"<html[^>]* lang="([^"]*)""#));
    let is_page = |path: &&Path| castex_core::files::extension(path) == "html";
    let pages: Vec<_> = files.iter().rev().map(|it| it.0.as_path()).filter(is_page).collect();
    let edition = if version == Version::V2004 { "2004" } else { "1.2" };
    let course = json!({ "edition": edition, "pages": pages, "exercises": exercises });
    let launcher = format!(
        include_str!("../../page/launch.html"),
        lang = lang,
        title = html::escape(&title),
        front_page = FRONT_PAGE,
        course = html::script_json(&course),
        script = SCRIPT,
    );
    files.push((LAUNCHER.into(), launcher.into()));
    files.push((SCRIPT.into(), castex_assets::scorm_script().into()));
    files.sort_by(|one, other| one.0.cmp(&other.0));
    files.dedup_by(|one, other| one.0 == other.0);
    let manifest = manifest::write(version, &title, files.iter().map(|it| it.0.as_path()));
    files.insert(0, ("imsmanifest.xml".into(), manifest.into()));
    zipped(&files)
}

fn zipped(files: &Files) -> anyhow::Result<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in files {
        let is_packed =
            pattern!(r"^(bin|woff2|png|jpe?g)$").is_match(&castex_core::files::extension(path));
        let method =
            if is_packed { CompressionMethod::Stored } else { CompressionMethod::Deflated };
        // With no date, the same course gives the same bytes.
        zip.start_file_from_path(path, SimpleFileOptions::default().compression_method(method))?;
        zip.write_all(content)?;
    }
    Ok(zip.finish()?.into_inner())
}
