//! `castex zola init`: adds castex's templates and assets to a Zola site.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};
use castex_core::{console, files, pattern};
use castex_engine::Engine;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::config::Config;
use crate::versions;

macro_rules! file {
    ($path:literal) => {
        ($path, include_str!(concat!("../", $path)))
    };
}

const LOADER: (&str, &str) = file!("templates/castex.html");
const GRAMMAR: (&str, &str) = file!("syntaxes/giac.json");
const COMPONENTS: &[(&str, &str)] = &[file!("templates/components/castex.html")];
const SHORTCODES: &[(&str, &str)] = &[
    file!("templates/shortcodes/giac.html"),
    file!("templates/shortcodes/giac_slider.html"),
    file!("templates/shortcodes/giac_link.html"),
];

const RECORD: &str = ".castex-files.json";

/// The hash of each file as castex wrote it. One that differs now is the user's.
#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    files: BTreeMap<String, String>,
}

pub fn init(site: &Path, zola_version: Option<&str>, engine: &Engine) -> anyhow::Result<()> {
    let config = Config::read(site)?.with_context(|| {
        format!(
            "{} has no zola.toml or config.toml: run this in a Zola site, or name one",
            site.display()
        )
    })?;
    let templates = own_templates(site);
    let kind =
        if has_components(zola_version, site, &templates)? { COMPONENTS } else { SHORTCODES };
    let loader = versions::renew(LOADER.1, engine)?;
    let texts = [(LOADER.0, loader.as_str()), GRAMMAR].into_iter().chain(kind.iter().copied());
    let assets = engine
        .web_files(true)?
        .into_iter()
        .map(|(name, content)| (format!("static/castex/{name}"), content));
    install(site, texts.map(|(path, text)| (path.into(), text.into())).chain(assets).collect())?;
    config.add_grammar(GRAMMAR.0)?;

    if !templates.contains("castex.html") {
        console::say(
            "\nFor live cells under `zola serve`, add this to the head of your base template:\n",
        );
        console::say("    {% include \"castex.html\" %}");
    }
    console::say("\nTo publish, run `zola build` and then `castex zola render public`.");
    Ok(())
}

/// The text of the site's and its themes' templates.
fn own_templates(site: &Path) -> String {
    let entries = ["templates", "themes"]
        .into_iter()
        .flat_map(|folder| walkdir::WalkDir::new(site.join(folder)))
        .flatten();
    let is_own = |path: &Path| {
        path.extension().is_some_and(|kind| kind == "html") && !path.ends_with(LOADER.0)
    };
    entries
        .filter(|entry| is_own(entry.path()))
        .flat_map(|entry| std::fs::read_to_string(entry.path()))
        .collect()
}

/// Zola 0.23 has components in place of shortcodes. Without a Zola to ask, a site is taken to be for the
/// present one, unless it has what only older ones read.
fn has_components(given: Option<&str>, site: &Path, templates: &str) -> anyhow::Result<bool> {
    let is_recent = |version: &str| {
        let numbers = pattern!(r"(\d+)\.(\d+)").captures(version)?;
        Some((numbers[1].parse::<u32>().ok()?, numbers[2].parse::<u32>().ok()?) >= (0, 23))
    };
    if let Some(version) = given {
        return is_recent(version)
            .with_context(|| format!("`{version}` is not a version, such as 0.23"));
    }
    let installed = Command::new("zola").arg("--version").output().ok();
    if let Some(recent) =
        installed.and_then(|output| is_recent(&String::from_utf8_lossy(&output.stdout)))
    {
        return Ok(recent);
    }
    let recent = !site.join("templates/shortcodes").is_dir()
        && !pattern!(r"\{%-?\s*(?:macro|import)\s").is_match(templates);
    let (meant, other) =
        if recent { ("0.23 and later", "0.22") } else { ("0.22 and older", "0.23") };
    console::say(format!(
        "note: `zola` is not on the path, so these templates are for {meant}; else give `--zola-version {other}`"
    ));
    Ok(recent)
}

fn install(site: &Path, wanted: BTreeMap<String, Vec<u8>>) -> anyhow::Result<()> {
    let hash = |content: &[u8]| format!("{:x}", Sha256::digest(content));
    let mut record = match std::fs::read(site.join(RECORD)) {
        Ok(json) => serde_json::from_slice(&json)
            .with_context(|| format!("cannot read {RECORD}: restore or delete it"))?,
        Err(_) => Record { version: 1, files: BTreeMap::new() },
    };
    ensure!(record.version == 1, "{RECORD} comes from a newer castex: update this one");
    let on_disk = |path: &str| std::fs::read(site.join(path)).ok().map(|content| hash(&content));

    // The templates of the other kind go when Zola's version changes.
    for (path, _) in [COMPONENTS, SHORTCODES]
        .concat()
        .into_iter()
        .filter(|(path, _)| !wanted.contains_key(*path))
    {
        if record.files.remove(path).is_some_and(|written| on_disk(path) == Some(written)) {
            std::fs::remove_file(site.join(path))?;
            console::say(format!("removed {path}"));
        }
    }
    for (path, content) in wanted {
        let (present, fresh) = (on_disk(&path), hash(&content));
        if present.as_ref() != Some(&fresh) {
            if present.is_some() && present.as_ref() != record.files.get(&path) {
                console::say(format!(
                    "kept {path}, which you have changed; delete it to get castex's"
                ));
                continue;
            }
            files::write(&site.join(&path), &content)?;
            console::say(format!("wrote {path}"));
        }
        record.files.insert(path, fresh);
    }
    files::write(&site.join(RECORD), (serde_json::to_string_pretty(&record)? + "\n").as_bytes())
}
