//! The engine as pages load it.
//!
//! A classic script that holds the gzip as base64 is the one form that loads from `file://`, needs no
//! help from a static host, and can be embedded by Pandoc.

use std::io::Write;
use std::path::Path;

use base64::prelude::*;
use castex_core::files;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::cache;
use crate::location::{LICENCE, LICENCE_TEXT, Location, NOTICE, NOTICE_TEXT};

fn script(name: &str, content: &[u8]) -> anyhow::Result<Vec<u8>> {
    let file = format!("{name}-{}.js", cache::key([content]));
    let path = cache::file("web", &file, "packing the engine", || {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
        gzip.write_all(content)?;
        let data = BASE64_STANDARD.encode(gzip.finish()?);
        Ok(format!("self.castexData={{...self.castexData,{name}:\"{data}\"}};").into_bytes())
    })?;
    Ok(std::fs::read(path)?)
}

pub fn publish(engine: &Location, folder: &Path) -> anyhow::Result<()> {
    files::write(&folder.join("giac.js"), &script("engine", &std::fs::read(&engine.wasm)?)?)?;
    files::write(&folder.join("giac-help.js"), &script("help", &engine.help())?)?;
    files::write(&folder.join(NOTICE), NOTICE_TEXT.as_bytes())?;
    files::write(&folder.join(LICENCE), LICENCE_TEXT.as_bytes())
}
