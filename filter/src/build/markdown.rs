//! Reads a Markdown source for `castex build` and `castex check`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use castex_core::equations::Style;
use castex_core::files::{self, folder_of, is_inside};
use castex_core::{Diagnostic, Diagnostics, Locator, Page, Settings, Source, html, pattern, prose};
use castex_engine::Engine;
use castex_latex::nodes;
use serde_json::Value;

use super::{Document, Files, Output};
use crate::cli::Flags;
use crate::pandoc::lift::{self, Lifter};
use crate::pandoc::numbers::{self, Numbering, Partner};
use crate::pandoc::program::Pandoc;
use crate::pandoc::{ast, definitions, metadata};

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
    let (pandoc, mut locator) = (Pandoc::on_path(), Locator::new(&sources));
    let mut page = Page::new(Settings::default());
    let read = (output.has_pandoc(diagnostics) && !locator.has_errors()).then(|| {
        std::thread::scope(|scope| {
            // The engine's files are read meanwhile. If that fails, it fails again where they are needed.
            if output.target().is_live() {
                scope.spawn(|| engine.web_version(locator.lost().next().is_some()));
            }
            diagnostics.ok(lift::read_markdown(&source, &pandoc, &output.arguments))
        })
    });
    let Some(read) = read.flatten() else {
        // The other mistakes can be found without Pandoc. Cells do not run, as their settings are unknown.
        flags.apply(&mut page.settings, diagnostics);
        prose::read(&source.text, &mut page, &mut locator, diagnostics);
        return Ok(Document { ast: Value::Null, page, files: Files::new() });
    };

    metadata::apply(&read.document, &mut page.settings, &sources, diagnostics);
    flags.apply(&mut page.settings, diagnostics);
    let mut ast =
        Lifter::new(&mut page, &pandoc, output.target(), locator, diagnostics).lift_read(read)?;
    definitions::expand(&mut ast, &mut Default::default());
    for key in ["bibliography", "csl"] {
        let named = &ast["meta"][key];
        let list = named["c"].as_array().filter(|_| ast::tag(named) == "MetaList");
        for name in list.map_or(std::slice::from_ref(named), Vec::as_slice) {
            diagnostics.inputs.find(&[folder_of(file).join(ast::stringify(name))]);
        }
    }
    if output.notes_barriers {
        super::barriers::note(&mut ast, page.settings.lang.is_some(), &source, diagnostics);
    }
    let files = images(&mut ast, &source, folder_of(file), diagnostics);
    let (target, method) = (output.target(), output.arguments.math_method.as_deref());
    let is_typeset_here = target.is_live() && !output.keeps_formulas();
    let numbering = Numbering {
        target,
        style: if is_typeset_here { Style::Tag } else { numbers::style_for(target, method) },
        partner: Partner::of(&mut ast, Some(output.arguments.has_crossref())),
        prefix: "",
        sources: &sources,
    };
    numbering.apply(&mut ast, &mut page, diagnostics)?;
    page.evaluate(engine, diagnostics)?;

    let blocks = ast["blocks"].as_array().into_iter().flatten();
    let headings = blocks.filter(|block| ast::tag(block) == "Header").count();
    if output.format == "html"
        && !output.is_slides
        && headings >= HEADINGS_FOR_CONTENTS
        && ast["meta"]["toc"].is_null()
    {
        ast["meta"]["toc"] = nodes::node("MetaBool", true);
    }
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
        let path = folder.join(&written);
        let found = diagnostics.inputs.find(std::slice::from_ref(&path)).pop();
        let (reason, help) = match found.as_ref().map(std::fs::read) {
            // A path from the root may be meant for the web server.
            None if written.is_absolute() => return,
            None => ("there is no such file".into(), files::suggestion(&path)),
            Some(Err(error)) => (error.to_string(), None),
            Some(Ok(_)) if !is_inside(&written) && !files::is_media(&written) => {
                url.clear();
                ("it is outside the document's folder, and is no picture".into(), None)
            }
            Some(Ok(content)) => {
                let name = written.file_name().unwrap_or_default().display();
                let path = match found.as_ref().map(|found| found.strip_prefix(folder)) {
                    Some(Ok(inside)) if is_inside(&written) => inside.into(),
                    _ => PathBuf::from(format!(
                        "castex/image-{}-{name}",
                        files::fingerprint(&content)
                    )),
                };
                *url = html::path_url(&path);
                return files.push((path, content));
            }
        };
        let written = written.to_string_lossy();
        let warning = Diagnostic::warning(format!("cannot read the image {written}: {reason}"));
        let help = help.unwrap_or_else(|| "give its path from the document's folder".into());
        diagnostics.push(warning.at(source.find(&written).or(source.find(url))).help(help));
    });
    files
}
