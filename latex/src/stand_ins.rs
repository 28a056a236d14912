//! The files in `tex/`, which stand in for LaTeX's kernel, classes and packages.

use std::rc::Rc;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/stand_ins.rs"));

/// The text of a file such as `packages/amsmath.sty`.
pub fn text(path: &str) -> Option<Rc<str>> {
    if let Some(folder) = std::env::var_os("CASTEX_DEV_LATEX").filter(|_| cfg!(debug_assertions)) {
        return std::fs::read_to_string(std::path::Path::new(&folder).join(path))
            .ok()
            .map(Rc::from);
    }
    FILES.iter().find(|(known, _)| *known == path).map(|(_, text)| Rc::from(*text))
}

/// The stand-in for a file such as `amsmath.sty`.
pub fn for_file(name: &str) -> Option<Rc<str>> {
    let folder = if name.ends_with(".cls") { "classes" } else { "packages" };
    text(&format!("{folder}/{name}"))
}
