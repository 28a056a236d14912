//! Packs the engine and its help into the files that a page loads.
//!
//! A classic script that holds the gzip as base64 is the one form that loads from `file://`, needs no
//! help from a static host, and can be embedded by Pandoc. Over HTTP a page prefers `giac.bin`, the
//! bare gzip. With a name that ends in `.gz`, some hosts would have the browser unpack it first.

use std::io::Write;

use base64::prelude::*;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::cache;
use crate::location::{LICENCE, LICENCE_TEXT, Location, NOTICE, NOTICE_TEXT};

/// `key` names the content, which is read only if its gzip is not in the cache.
fn gzip(
    name: &str,
    key: &str,
    content: impl FnOnce() -> std::io::Result<Vec<u8>>,
) -> anyhow::Result<Vec<u8>> {
    let path = cache::file("web", &format!("{name}-{key}.gz"), "packing the engine", || {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
        gzip.write_all(&content()?)?;
        Ok(gzip.finish()?)
    })?;
    Ok(std::fs::read(path)?)
}

fn script(name: &str, gzip: &[u8]) -> String {
    let data = BASE64_STANDARD.encode(gzip);
    format!("self.castexData={{...self.castexData,{name}:\"{data}\"}};")
}

pub fn files(engine: &Location) -> anyhow::Result<Vec<(&'static str, Vec<u8>)>> {
    let module = gzip("engine", &engine.id, || std::fs::read(&engine.wasm))?;
    let help = engine.help();
    let help = gzip("help", &cache::key([&help]), || Ok(help))?;
    Ok(vec![
        // The notice is in the script too, for pages that have it embedded.
        ("giac.js", format!("{}\n/*\n{NOTICE_TEXT}*/\n", script("engine", &module)).into()),
        ("giac.bin", module),
        ("giac-help.js", script("help", &help).into()),
        (NOTICE, NOTICE_TEXT.into()),
        (LICENCE, LICENCE_TEXT.into()),
    ])
}
