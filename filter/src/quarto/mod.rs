//! Cells under Quarto. `init` installs the extension in `filter/quarto/`, whose Lua filter hands each
//! document to [`filter`].
//!
//! Quarto keeps all that it does by itself. It numbers the figures, publishes the assets once for a site,
//! and shows the formulas. `chapters` tells the files of a printed book apart, and `options` reads
//! Quarto's own options for cells.

mod chapters;
mod init;
mod options;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use castex_core::files::Files;
use castex_core::{Diagnostics, Locator, Page, Settings, cache, html};
use castex_engine::Engine;
pub use init::init;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::pandoc::lift::Lifter;
use crate::pandoc::numbers::{self, Numbering, Partner};
use crate::pandoc::place::{self, Placer, Target};
use crate::pandoc::program::Caller;
use crate::pandoc::{ast, metadata};

/// The first line of standard input. The document follows it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    format: String,
    math_method: String,
    /// The file that is rendered.
    source: PathBuf,
    project: PathBuf,
}

/// Writes a line of JSON with the files that Quarto must add, and then the document if it has changed.
pub fn filter() -> anyhow::Result<()> {
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input)?;
    let misuse =
        "this command is for castex's Quarto extension: run `castex quarto init` to renew that";
    let (request, document) = input.split_once('\n').context(misuse)?;
    let request: Request = serde_json::from_str(request).context(misuse)?;
    let mut document = ast::parse(document.as_bytes()).context(misuse)?;

    let (target, mut diagnostics) = (Target::of(&request.format), Diagnostics::default());
    let mut page = Page::new(Settings::default());
    let has_changed = lift(&mut document, &request, &mut page, &mut diagnostics)?;
    if !has_changed {
        diagnostics.report()?;
        return Ok(writeln!(std::io::stdout(), "{{}}")?);
    }
    let engine = Engine::new();
    page.evaluate(&engine, &mut diagnostics)?;
    let mut placer = Placer::new(&page, target, PathBuf::new(), &mut diagnostics);
    placer.place(&mut document)?;
    let mut reply = json!({ "pictures": pictures(placer.into_files(), &document, &request) });
    diagnostics.report()?;

    if target.is_live() && !page.is_empty() {
        if let Some(folder) = &page.settings.assets_dir {
            engine.publish(&request.project.join(folder), true)?;
        }
        match &page.settings.assets_url {
            Some(url) => place::add_loader(&mut document, &page, target, url, &engine)?,
            None => reply["dependency"] = dependency(&page, &request.project, &engine)?,
        }
    }
    Ok(write!(std::io::stdout(), "{reply}\n{document}")?)
}

/// Finds the cells, and numbers the equations. Returns whether the document has changed.
fn lift(
    document: &mut Value,
    request: &Request,
    page: &mut Page,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<bool> {
    let (target, pandoc) = (Target::of(&request.format), Caller::find().pandoc);
    let (mut has_changed, mut blocks, mut all_sources) = (false, Vec::new(), Vec::new());
    let page_number = chapters::number_in_title(&document["meta"]["title"]);
    for (index, chapter) in chapters::of(document["blocks"].take(), request).into_iter().enumerate()
    {
        let sources = chapter.source(request).into_iter().collect::<Vec<_>>();
        let given = options::Given::to(&chapter, request, diagnostics);
        page.start_chapter();
        page.settings = Settings::default();
        given.apply_execute(&mut page.settings, target);
        if chapter.is_in_book {
            page.settings.lang =
                Some(ast::stringify(&document["meta"]["lang"])).filter(|it| !it.is_empty());
            given.apply_settings(&mut page.settings, diagnostics);
        } else {
            metadata::apply(document, &mut page.settings, &sources, diagnostics);
        }

        // A cell may stand in the title.
        let meta = if index == 0 { document["meta"].take() } else { json!({}) };
        let mut part = json!({ "meta": meta, "blocks": chapter.blocks });
        options::take_from_cells(&mut part["blocks"]);
        let mut locator = Locator::new(&sources);
        locator.quotes = true;
        has_changed |= Lifter::new(page, &pandoc, target, locator, diagnostics).lift(&mut part)?;
        options::fold(&mut part["blocks"], &given, page, target);
        if index == 0 {
            document["meta"] = part["meta"].take();
        }
        blocks.append(part["blocks"].as_array_mut().unwrap_or(&mut Vec::new()));
        all_sources.extend(sources);
    }
    document["blocks"] = blocks.into();

    let numbering = Numbering {
        target,
        style: numbers::style_for(target, Some(&request.math_method)),
        partner: Partner::Quarto,
        prefix: &page_number.map(|number| format!("{number}.")).unwrap_or_default(),
        sources: &all_sources,
    };
    Ok(numbering.apply(document, page, diagnostics)? || has_changed)
}

/// The pictures for Pandoc's media bag. In a book, Quarto looks for each in its chapter's folder.
fn pictures(files: Files, document: &Value, request: &Request) -> Vec<Value> {
    let mut pictures = Vec::new();
    if files.is_empty() {
        return pictures;
    }
    for mut chapter in chapters::of(document["blocks"].clone(), request) {
        let file = chapter.file.as_ref().filter(|_| chapter.is_in_book);
        let folder = file.and_then(|file| file.parent()?.strip_prefix(&request.project).ok());
        let mut add = |image: &mut Value| {
            let address = image["c"][2][0].as_str().map(Path::new);
            let Some((name, content)) = files.iter().find(|it| Some(&*it.0) == address) else {
                return;
            };
            let name =
                folder.unwrap_or(Path::new("")).join(name).to_string_lossy().replace('\\', "/");
            pictures.push(json!({ "name": name, "base64": BASE64_STANDARD.encode(content) }));
        };
        chapter.blocks.iter_mut().for_each(|block| ast::each(block, "Image", &mut add));
    }
    pictures
}

/// The assets as an HTML dependency, which Quarto copies once into a site, or embeds in a page.
fn dependency(page: &Page, project: &Path, engine: &Engine) -> anyhow::Result<Value> {
    // The version is in the published folder's name, so a new page never gets old files.
    let engine_version = engine.web_version(true)?.unwrap_or_default();
    let versions =
        ["castex.js", "castex.css", "giac.js"].map(|it| html::version(it, engine_version));
    let version = cache::key(versions.into_iter().flatten());
    let folder = project.join(".quarto/castex");
    engine.publish(&folder, true)?;

    let (mut scripts, mut stylesheets, mut resources) = (Vec::new(), Vec::new(), Vec::new());
    for (name, _) in engine.web_files(true)? {
        let mut file = json!({ "name": name, "path": folder.join(name) });
        if let Some((kind, _)) = html::LATER_SCRIPTS.iter().find(|(_, later)| *later == name) {
            file["attribs"] = json!({ "type": format!("text/x-castex-{kind}") });
            scripts.push(file);
        } else if name == "castex.js" {
            file["attribs"] = json!({ "defer": "" });
            scripts.push(file);
        } else {
            if name == "castex.css" { &mut stylesheets } else { &mut resources }.push(file);
        }
    }
    Ok(json!({
        "name": "castex",
        "version": version,
        "scripts": scripts,
        "stylesheets": stylesheets,
        "resources": resources,
        "head": html::settings_script(&page.settings),
    }))
}
