//! Writes a site into its folder. A record there says which files are castex's, so that the next build
//! removes those that are gone, and touches nothing else.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use castex_core::files::{self, Files};
use castex_core::{console, pattern};
use serde::{Deserialize, Serialize};

const RECORD: &str = ".castex-site.json";
const VERSION: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
struct Record {
    version: u32,
    /// The fingerprint of each page and each file of data, by its path with `/`.
    files: BTreeMap<String, String>,
}

pub fn publish(site: &Files, folder: &Path) -> anyhow::Result<()> {
    let earlier = read(folder)?;
    let name = |path: &Path| path.to_string_lossy().replace('\\', "/");
    for (path, _) in
        site.iter().filter(|it| is_page(&it.0) && !earlier.files.contains_key(&name(&it.0)))
    {
        let present = std::fs::read(folder.join(path)).unwrap_or_default();
        let by_castex = pattern!(r#"<meta name="generator" content="castex">"#);
        if !present.is_empty() && !by_castex.is_match(&String::from_utf8_lossy(&present)) {
            bail!(
                "{} is not castex's, and the site has a page of that name: move it, or give `-o` another folder",
                folder.join(path).display()
            );
        }
    }
    let own = site.iter().filter(|(path, _)| is_only_this_sites(path));
    let now = own.map(|(path, content)| (name(path), files::fingerprint(content))).collect();
    let record = Record { version: VERSION, files: now };
    let json = serde_json::to_string_pretty(&record)? + "\n";
    let all = site.iter().map(|(path, content)| (folder.join(path), content.as_slice()));
    files::write_all(all.chain([(folder.join(RECORD), json.as_bytes())]))?;

    for (name, written) in earlier.files.iter().filter(|it| !record.files.contains_key(it.0)) {
        let path = folder.join(name);
        match std::fs::read(&path) {
            Ok(_) if !is_only_this_sites(name.as_ref()) => {}
            Ok(content) if files::fingerprint(&content) == *written => std::fs::remove_file(&path)
                .with_context(|| format!("cannot remove {}", path.display()))?,
            Ok(_) => console::say(format!(
                "kept {}, which is gone from the site but has your changes",
                path.display()
            )),
            Err(_) => {}
        }
    }
    Ok(())
}

/// Other documents in the folder may share the runtime and the figures, and a picture may be the original.
fn is_only_this_sites(path: &Path) -> bool {
    files::is_inside(path) && (is_page(path) || path.starts_with(super::DATA))
}

fn is_page(path: &Path) -> bool {
    files::extension(path) == "html" && path.components().count() == 1
}

fn read(folder: &Path) -> anyhow::Result<Record> {
    let path = folder.join(RECORD);
    let Ok(json) = std::fs::read(&path) else { return Ok(Record::default()) };
    let record: Record = serde_json::from_slice(&json)
        .with_context(|| format!("cannot read {}: restore or delete it", path.display()))?;
    ensure!(
        record.version <= VERSION,
        "{} comes from a newer castex: update this one",
        path.display()
    );
    Ok(record)
}
