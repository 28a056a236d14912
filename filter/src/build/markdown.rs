//! Reads a Markdown source for `castex build` and `castex check`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use castex_core::files::{folder_of, is_inside};
use castex_core::{Diagnostic, Diagnostics, Page, Settings, Source, html, pattern};
use castex_engine::Engine;
use serde_json::Value;

use super::{Document, Files, Output};
use crate::cli::Flags;
use crate::pandoc::lift::{self, Lifter};
use crate::pandoc::program::Pandoc;
use crate::pandoc::{ast, metadata};

/// A page with fewer headings needs no contents.
const HEADINGS_FOR_CONTENTS: usize = 3;

pub fn read(
    file: &Path,
    flags: &Flags,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Document> {
    let source = Source::read(file)?;
    source.note_guess(diagnostics);
    let sources = [source.clone()];
    let pandoc = Pandoc::on_path();
    let read = lift::read_markdown(&source, &pandoc, &output.reader_arguments)?;

    let mut settings = Settings::default();
    metadata::apply(&read.document, &mut settings, &sources, diagnostics);
    flags.apply(&mut settings, diagnostics);
    let mut page = Page::new(settings);
    let mut ast =
        Lifter::new(&mut page, &pandoc, output.target(), &sources, diagnostics).lift_read(read)?;
    page.evaluate(engine, diagnostics)?;

    let blocks = ast["blocks"].as_array().into_iter().flatten();
    let headings = blocks.filter(|block| ast::tag(block) == "Header").count();
    if output.format == "html" && headings >= HEADINGS_FOR_CONTENTS && ast["meta"]["toc"].is_null()
    {
        ast["meta"]["toc"] = ast::branch("MetaBool", true);
    }
    let files = images(&mut ast, &source, folder_of(file), diagnostics);
    Ok(Document { ast, page, files })
}

/// Reads the local images, so that they go beside the output wherever that is.
fn images(
    ast: &mut Value,
    source: &Arc<Source>,
    folder: &Path,
    diagnostics: &mut Diagnostics,
) -> Files {
    let mut files = Files::new();
    ast::each(ast, "Image", &mut |image| {
        let Value::String(url) = &mut image["c"][2][0] else { return };
        if pattern!(r"^([A-Za-z][\w+.-]+:|//)").is_match(url) {
            return;
        }
        let written =
            PathBuf::from(percent_encoding::percent_decode_str(url).decode_utf8_lossy().as_ref());
        match std::fs::read(folder.join(&written)) {
            Ok(content) => {
                let name = written.file_name().unwrap_or_default().display();
                let path = if is_inside(&written) {
                    written.clone()
                } else {
                    format!("castex/image-{}-{name}", files.len()).into()
                };
                *url = html::path_url(&path);
                files.push((path, content));
            }
            // A path from the root may be meant for the web server.
            Err(_) if written.is_absolute() => {}
            Err(error) => {
                let warning = Diagnostic::warning(format!(
                    "cannot read the image {}: {error}",
                    written.display()
                ));
                diagnostics.push(
                    warning.at(source.find(url)).help("give its path from the document's folder"),
                );
            }
        }
    });
    files
}
