//! Has Pandoc write a document whose cells have run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Context;
use castex_core::{Diagnostics, files, html};
use castex_engine::Engine;
use castex_latex::nodes;
use serde_json::Value;

use super::{Document, Files, Output};
use crate::pandoc::place::{self, Placer, Target};
use crate::pandoc::program::Pandoc;
use crate::pandoc::{ast, typeset};

const TEMPLATE: &str = include_str!("../../page/template.html");
const STYLES: &str = include_str!("../../page/page.css");

pub fn write(
    document: Document,
    source: &Path,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Files> {
    let Document { mut ast, page, mut files } = document;
    let (mut pandoc, target) = (Pandoc::on_path(), output.target());
    let scratch = tempfile::tempdir()?;
    let keeps_files = !output.single_file && !target.is_package() && output.extension() != "pdf";
    let assets = match page.settings.assets_dir.as_ref().filter(|_| keeps_files) {
        Some(folder) => pathdiff::diff_paths(
            std::path::absolute(folder)?,
            std::path::absolute(output.folder())?,
        ),
        None => None,
    };
    let assets = assets.unwrap_or_else(|| PathBuf::from("castex"));

    let mut placer = Placer::new(&page, target, assets.clone(), diagnostics);
    placer.place(&mut ast)?;
    files.extend(placer.into_files());
    let typesets = target.is_live() && !output.keeps_formulas();
    let typesets_last = typesets && !output.arguments.filters.is_empty();
    if typesets && !typesets_last {
        typeset::formulas(&mut ast, source, diagnostics)?;
    }
    if target.is_live() {
        let url = page
            .settings
            .assets_url
            .clone()
            .filter(|_| keeps_files)
            .unwrap_or_else(|| html::path_url(&assets));
        place::add_loader(&mut ast, &page, target, &url, engine)?;
        let runtime = engine.web_files(!page.is_empty())?;
        files.extend(runtime.into_iter().map(|(name, content)| (assets.join(name), content)));
    }
    if let Some(lang) = page.settings.lang.as_ref().filter(|_| target.is_live()) {
        // Pandoc 2 puts it into an attribute without escaping quotes.
        ast["meta"]["lang"] = nodes::node("MetaString", lang.replace('"', ""));
    }
    if ast["pandoc-api-version"].is_null() {
        ast["pandoc-api-version"] = pandoc.read("", "markdown", &[])?["pandoc-api-version"].take();
    }
    if !keeps_files {
        files
            .drain(..)
            .try_for_each(|(path, content)| files::write(&scratch.path().join(path), &content))?;
    }

    let made = scratch.path().join(format!("castex-output.{}", output.extension()));
    let mut arguments = arguments(&ast, source, output, scratch.path())?;
    arguments.extend(["--output".into(), made.clone().into()]);
    if typesets_last {
        arguments.extend(["--filter".into(), std::env::current_exe()?.into()]);
        pandoc = pandoc.with_variable(typeset::AS_LAST_FILTER, source.into());
    }
    if target == Target::Page && output.format == "html" && output.arguments.writer.is_empty() {
        ast::join_words(&mut ast["blocks"]);
    }
    pandoc.run(&arguments, &serde_json::to_vec(&ast)?)?;
    let mut content = std::fs::read(made).context("Pandoc wrote nothing")?;
    if target == Target::Page {
        // Pandoc 2 gives footnotes a role that ARIA has withdrawn.
        content = String::from_utf8(content)?.replace(" role=\"doc-endnote\">", ">").into();
    }
    files.push((output.name(), content));
    Ok(files)
}

fn arguments(
    ast: &Value,
    source: &Path,
    output: &Output,
    scratch: &Path,
) -> anyhow::Result<Vec<OsString>> {
    let mut arguments: Vec<OsString> =
        ["--from", "json", "--standalone", "--to", &output.format].map(Into::into).into();
    let meta = &ast["meta"];
    // A folder whose name has the separator of this list cannot be in it.
    let folders = [scratch, files::folder_of(source), Path::new(".")];
    let folders = folders.into_iter().filter(|folder| std::env::join_paths([folder]).is_ok());
    let folders = std::env::join_paths(folders)?;
    arguments.extend(["--resource-path".into(), folders]);
    if ast::stringify(&meta["toc"]) == "true" {
        arguments.push("--toc".into());
    }
    if meta["title"].is_null() && meta["pagetitle"].is_null() && output.target() != Target::Latex {
        let first = ast["blocks"]
            .as_array()
            .into_iter()
            .flatten()
            .find(|block| ast::tag(block) == "Header");
        let words = first.and_then(|heading| heading["c"][2].as_array()).into_iter().flatten();
        let heading: String =
            words.filter(|word| ast::tag(word) != "RawInline").map(ast::stringify).collect();
        let title = if heading.is_empty() {
            source.file_stem().unwrap_or_default().to_string_lossy()
        } else {
            heading.into()
        };
        let key = if output.format.starts_with("epub") { "title" } else { "pagetitle" };
        arguments.push(format!("--metadata={key}:{title}").into());
    }
    if output.target() == Target::Page && !output.has_option("--template") {
        // A partial, because a variable this long would not fit every system's command line.
        files::write(&scratch.join("page.css"), STYLES.replace('$', "$$").as_bytes())?;
        files::write(&scratch.join("page.html"), TEMPLATE.as_bytes())?;
        arguments.extend([
            "--template".into(),
            scratch.join("page.html").into(),
            "--wrap=none".into(),
        ]);
    }
    if output.single_file {
        let is_recent = output.pandoc_version()? >= [2, 19].as_slice();
        arguments.push(if is_recent { "--embed-resources" } else { "--self-contained" }.into());
    }
    if output.extension() == "pdf" {
        arguments.push(format!("--pdf-engine={}", output.pdf_engine).into());
    }
    // Later versions have MathML as their default, and warn of this option.
    if output.format.starts_with("epub") && output.pandoc_version()? < [3, 11].as_slice() {
        arguments.push("--mathml".into());
    }
    if super::is_latex(source)? {
        // No earlier run of Pandoc has taken the metadata.
        arguments.extend(output.arguments.metadata.iter().cloned());
    }
    arguments.extend(output.arguments.writer.iter().cloned());
    Ok(arguments)
}
