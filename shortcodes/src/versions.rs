//! Keeps the `?v=` in the addresses of castex's files equal to the version of each file.

use castex_core::{html, pattern};
use castex_engine::Engine;

/// Brings each `?v=` up to date, in the loader's template or in a page that was built from it. Such a
/// page needs it when the user has changed the template, which castex then no longer writes.
pub fn renew(text: &str, engine: &Engine) -> anyhow::Result<String> {
    let engine = engine.web_version(true)?.unwrap_or_default();
    let address =
        pattern!(r"(/(castex\.(?:js|css)|giac(?:-help)?\.js)(?:'\) \| safe \}\})?\?v=)([0-9a-f]*)");
    let renew = |found: &regex::Captures| {
        format!("{}{}", &found[1], html::version(&found[2], engine).unwrap_or(&found[3]))
    };
    Ok(address.replace_all(text, renew).into())
}
