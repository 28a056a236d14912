//! From `.bib` databases to a `thebibliography` environment.

mod database;
mod style;

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use castex_core::Source;

use crate::programs;

/// BibTeX's own result where it is installed and knows the style, so that the labels are those of the
/// PDF. Otherwise an imitation of the standard styles.
pub fn latex(databases: &[Arc<Source>], keys: &[String], style: &str, folder: &Path) -> String {
    let text: String = databases.iter().flat_map(|database| [&database.text, "\n"]).collect();
    let by_bibtex = if text.is_empty() { None } else { bibtex(&text, keys, style, folder).ok() };
    by_bibtex
        .filter(|latex| latex.contains("\\bibitem"))
        .unwrap_or_else(|| style::write(database::parse(&text), keys, style))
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
