//! From `.bib` databases to a `thebibliography` environment.

pub mod biblatex;
mod database;
mod labels;
mod names;
mod style;

use std::path::Path;
use std::process::Command;

use castex_core::cache;

use crate::programs;

pub struct Request<'a> {
    /// The text of the `.bib` files.
    pub database: &'a str,
    pub keys: &'a [String],
    pub style: &'a str,
    /// Where the author's own style may be.
    pub folder: &'a Path,
    /// Whether the labels must hold authors and years, as natbib needs.
    pub wants_authors: bool,
    pub may_cache: bool,
}

/// BibTeX's own result where it is installed and knows the style, so that the labels are those of the
/// PDF. Otherwise an imitation of the standard styles.
pub fn latex(request: &Request) -> String {
    let has_work = !request.database.is_empty() && !request.keys.is_empty();
    let by_bibtex = has_work.then(|| cached_bibtex(request)).flatten();
    by_bibtex.filter(|latex| latex.contains("\\bibitem")).unwrap_or_else(|| style::write(request))
}

fn cached_bibtex(
    &Request { database, keys, style, folder, may_cache, .. }: &Request,
) -> Option<String> {
    let own_style = std::fs::read(folder.join(format!("{style}.bst"))).unwrap_or_default();
    let key =
        cache::key([database.as_bytes(), keys.join(",").as_bytes(), style.as_bytes(), &own_style]);
    let store = may_cache.then(|| cache::folder("bibliographies").ok()).flatten();
    if let Some(latex) = store.as_ref().and_then(|it| cache::recall(&it.join(&key), &key)) {
        return Some(latex);
    }
    let latex = bibtex(database, keys, style, folder).ok()?;
    if let Some(store) = store {
        cache::prune(&store);
        cache::keep(&store.join(&key), &key, &latex);
    }
    Some(latex)
}

fn bibtex(database: &str, keys: &[String], style: &str, folder: &Path) -> anyhow::Result<String> {
    let scratch = programs::scratch()?;
    let citations: String = keys.iter().map(|key| format!("\\citation{{{key}}}\n")).collect();
    std::fs::write(
        scratch.path().join("works.aux"),
        format!("{citations}\\bibstyle{{{style}}}\n\\bibdata{{works}}\n"),
    )?;
    std::fs::write(scratch.path().join("works.bib"), database)?;
    let styles = programs::search_path("BSTINPUTS", &[folder]);
    let databases = programs::search_path("BIBINPUTS", &[scratch.path()]);
    let mut bibtex = Command::new("bibtex");
    programs::run(
        bibtex
            .arg("works")
            .current_dir(&scratch)
            .env("BSTINPUTS", styles)
            .env("BIBINPUTS", databases),
    )?;
    Ok(String::from_utf8_lossy(&std::fs::read(scratch.path().join("works.bbl"))?).into_owned())
}
