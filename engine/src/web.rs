//! The engine as pages load it.
//!
//! A classic script that holds the gzip as base64 is the one form that loads from `file://`, needs no
//! help from a static host, and can be embedded by Pandoc.

use std::io::Write;

use base64::prelude::*;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::cache;
use crate::location::{LICENCE, LICENCE_TEXT, Location, NOTICE, NOTICE_TEXT};

/// `key` names the content, which is read only if its script is not in the cache.
fn script(
    name: &str,
    key: &str,
    content: impl FnOnce() -> std::io::Result<Vec<u8>>,
) -> anyhow::Result<Vec<u8>> {
    let file = format!("{name}-{key}.js");
    let path = cache::file("web", &file, "packing the engine", || {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
        gzip.write_all(&content()?)?;
        let data = BASE64_STANDARD.encode(gzip.finish()?);
        Ok(format!("self.castexData={{...self.castexData,{name}:\"{data}\"}};").into_bytes())
    })?;
    Ok(std::fs::read(path)?)
}

pub fn files(engine: &Location) -> anyhow::Result<Vec<(&'static str, Vec<u8>)>> {
    // The notice is in the script too, for pages that have it embedded.
    let notice = format!("\n/*\n{NOTICE_TEXT}*/\n").into_bytes();
    let help = engine.help();
    Ok(vec![
        (
            "giac.js",
            [script("engine", &engine.id, || std::fs::read(&engine.wasm))?, notice].concat(),
        ),
        ("giac-help.js", script("help", &cache::key([&help]), || Ok(help))?),
        (NOTICE, NOTICE_TEXT.into()),
        (LICENCE, LICENCE_TEXT.into()),
    ])
}
