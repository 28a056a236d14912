//! The licences of all that is in a release, and its source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::Context;
use serde_json::Value;

use super::VERSION;
use crate::shell::{command, read, root, run};

pub fn write(folder: &Path) -> anyhow::Result<()> {
    fs::copy(root().join("LICENSE"), folder.join("LICENSE"))?;
    let runtime = fs::read_to_string(root().join("assets/rust/NOTICE.txt"))?;
    fs::write(
        folder.join("NOTICE.txt"),
        format!(include_str!("NOTICE.txt"), version = VERSION) + &runtime,
    )?;
    fs::write(folder.join("LIBRARIES.txt"), libraries()?)?;
    source(&folder.join("castex-source.tar.gz"))
}

/// The files as they are on the disk, which is what was built. Outside a checkout, those are the
/// files of an unpacked source archive.
fn source(archive: &Path) -> anyhow::Result<()> {
    let mut tar = command("tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner");
    tar.arg(format!(r"--transform=s,^\(\./\)\?,castex-{VERSION}/,S")).arg("--file").arg(archive);
    if root().join(".git").exists() {
        let tracked = read(&mut command("git ls-files -z"))?;
        tar.arg("--")
            .args(tracked.split_terminator('\0').filter(|name| root().join(name).exists()));
    } else {
        tar.args(["--exclude=./target", "--exclude=./node_modules", "."]);
    }
    run(&mut tar)
}

/// Each crate that is linked in, and then each different licence file once.
fn libraries() -> anyhow::Result<String> {
    let tree = read(&mut command(
        "cargo tree --locked -p castex -p mdbook-castex --edges normal,no-proc-macro --prefix none",
    ))?;
    let linked: BTreeSet<_> =
        tree.lines().map(|line| line.split(" (").next().unwrap_or_default()).collect();
    let metadata = "cargo metadata --locked --format-version 1 --filter-platform host-tuple";
    let metadata: Value = serde_json::from_str(&read(&mut command(metadata))?)?;

    let mut notice =
        String::from("castex's programs hold these Rust libraries, from crates.io.\n\n");
    let mut texts = BTreeMap::<String, BTreeSet<String>>::new();
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if package["source"].is_null() || !linked.contains(name.as_str()) {
            continue;
        }
        notice += &format!("{name}, {}, {}\n", field("license"), field("repository"));
        let folder = Path::new(field("manifest_path")).parent().context("a crate has no folder")?;
        for text in licences(folder)? {
            texts.entry(text).or_default().insert(name.clone());
        }
    }
    for (text, names) in texts {
        notice += &format!("\n==== {} ====\n\n{text}\n", Vec::from_iter(names).join(", "));
    }
    Ok(notice)
}

/// Also those in a crate's folders, where a C library that it wraps has its own.
fn licences(folder: &Path) -> anyhow::Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            texts.extend(licences(&path)?);
        } else if ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"]
            .iter()
            .any(|start| name.to_uppercase().starts_with(start))
        {
            texts.push(String::from_utf8_lossy(&fs::read(&path)?).trim().into());
        }
    }
    Ok(texts)
}
