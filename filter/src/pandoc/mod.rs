//! Cells in a Pandoc document.
//!
//! `lift` turns each cell into a placeholder. `numbers` numbers figures and equations. When the page has
//! run, `place` turns each placeholder into what the output format can show.

pub mod arguments;
pub mod ast;
pub mod definitions;
mod fences;
pub mod lift;
pub mod metadata;
pub mod numbers;
pub mod place;
mod print;
pub mod program;
mod shield;
pub mod typeset;
mod widgets;

use std::io::{Read, Write};
use std::path::PathBuf;

use anyhow::Context;
use castex_core::{Diagnostic, Diagnostics, Locator, Page, Settings, files, html};
use castex_engine::Engine;
use lift::Lifter;
use numbers::{Numbering, Partner};
use place::{Placer, Target};
use program::Caller;

/// Reads a document from standard input, and writes it to standard output with its cells run.
pub fn filter(format: &str) -> anyhow::Result<()> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    // Until 1.18, a document was a list.
    if input.starts_with(b"[{\"unMeta\"") {
        program::supported("1")?;
    }
    let mut document = ast::parse(&input).with_context(|| {
        format!("`{format}` is not a command of castex, and standard input is not a Pandoc document; see `castex --help`")
    })?;

    let mut diagnostics = Diagnostics::default();
    if let Some(source) = std::env::var_os(typeset::AS_LAST_FILTER) {
        typeset::formulas(&mut document, source.as_ref(), &mut diagnostics)?;
        diagnostics.report()?;
        return Ok(std::io::stdout().write_all(&serde_json::to_vec(&document)?)?);
    }
    let target = Target::of(format);
    let caller = Caller::find();
    let has_read_again = fences::read_again(&mut document, &caller);
    let Caller { pandoc, arguments, sources } = caller;
    let mut settings = Settings::default();
    metadata::apply(&document, &mut settings, &sources, &mut diagnostics);
    if let Err(too_old) = program::supported(&std::env::var("PANDOC_VERSION").unwrap_or_default()) {
        diagnostics.push(Diagnostic { severity: settings.fault("").severity, ..too_old });
    }
    let is_pandoc_3 = std::env::var("PANDOC_VERSION").is_ok_and(|it| !it.starts_with("2."));
    if is_pandoc_3 && sources.is_empty() {
        fences::doubts(&mut document).into_iter().for_each(|doubt| diagnostics.push(doubt));
    }
    let mut page = Page::new(settings);
    let mut locator = Locator::new(&sources);
    locator.quotes = true;
    let mut lifter = Lifter::new(&mut page, &pandoc, target, locator, &mut diagnostics);
    if !has_read_again {
        lifter.spans = fences::Spans::of(&sources);
    }
    let has_cells = lifter.lift(&mut document)?;
    let numbering = Numbering {
        target,
        style: numbers::style_for(
            target,
            arguments.as_ref().and_then(|it| it.math_method.as_deref()),
        ),
        partner: Partner::of(&mut document, arguments.as_ref().map(|it| it.has_crossref())),
        prefix: "",
        sources: &sources,
    };
    let has_numbers = numbering.apply(&mut document, &mut page, &mut diagnostics)?;
    if !has_cells && !has_numbers {
        diagnostics.report()?;
        return Ok(std::io::stdout().write_all(&input)?);
    }

    let engine = Engine::new();
    page.evaluate(&engine, &mut diagnostics)?;
    let folder = page.settings.assets_dir.clone().unwrap_or_else(|| PathBuf::from("castex"));
    // The pages of chunked HTML go into a folder of their own.
    let is_below = target == Target::Chunks && folder.is_relative();
    let url = format!("{}{}", if is_below { "../" } else { "" }, html::path_url(&folder));
    let url = page.settings.assets_url.clone().unwrap_or(url);
    let mut placer = Placer::new(&page, target, folder.clone(), &mut diagnostics);
    placer.place(&mut document)?;
    let figures = placer.into_files();
    diagnostics.report()?;

    if target.is_live() && !page.is_empty() {
        place::add_loader(&mut document, &page, target, &url, &engine)?;
        engine.publish(&folder, true)?;
    }
    files::write_all(figures)?;
    Ok(std::io::stdout().write_all(&serde_json::to_vec(&document)?)?)
}
