//! `castex zola render`: puts results and formulas into the HTML of a built site.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use castex_core::{Diagnostic, Diagnostics, Pair, Source, console, files, html, pattern, prose};
use castex_engine::Engine;
use rayon::prelude::*;

use crate::scan::{self, Found, Scan};
use crate::site::Site;
use crate::{page, versions};

/// Ends a page whose formulas are set. The dollar signs that are left in it are text.
const TYPESET: &str = "<!-- castex has set the formulas -->";

#[derive(Default)]
struct Visit {
    path: PathBuf,
    /// `None` if there is nothing to change, as on a second run.
    html: Option<String>,
    /// Whether the change is only the loader, for the sake of other pages.
    only_loads: bool,
    had_loader: bool,
    has_cells: bool,
    was_rendered: bool,
    /// For a page whose code blocks have no language that castex knows.
    hint: Option<Diagnostic>,
}

pub fn render(built: &Path, flags: &[Pair], engine: &Engine) -> anyhow::Result<()> {
    ensure!(
        built.is_dir(),
        "{} is not a folder: build the site first, with `zola build`",
        built.display()
    );
    let mut diagnostics = Diagnostics::default();
    let site = Site::open(built, flags, engine, &mut diagnostics)?;
    diagnostics.report()?;

    let entries = walkdir::WalkDir::new(built)
        .sort_by_file_name()
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?;
    let is_page =
        |path: &PathBuf| path.is_file() && matches!(&*files::extension(path), "html" | "htm");
    let paths: Vec<_> =
        entries.into_iter().map(|entry| entry.into_path()).filter(is_page).collect();
    let render = |path: PathBuf| {
        let mut said = Diagnostics::default();
        let page = visit(&site, &path, &mut said).with_context(|| format!("in {}", path.display()));
        (page, said)
    };
    let mut visits = Vec::new();
    for (page, said) in paths.into_par_iter().map(render).collect::<Vec<_>>() {
        // One page's mistake must not keep the site from being published.
        for problem in said.iter().cloned() {
            let severity = if problem.is_error() {
                site.settings.fault("").severity
            } else {
                problem.severity
            };
            diagnostics.push(Diagnostic { severity, ..problem });
        }
        visits.extend(diagnostics.ok(page));
    }
    if !visits.iter().any(|visit| visit.was_rendered) {
        site.sources.report_lost(site.math, &mut diagnostics);
    }
    let has_cells = visits.iter().any(|visit| visit.has_cells);
    let mut hints = visits.iter().filter_map(|visit| visit.hint.clone());
    // Without the Markdown, a plain block is a sign only in a site that has no cell at all.
    hints
        .find(|_| !has_cells || !site.sources.is_empty())
        .into_iter()
        .for_each(|hint| diagnostics.push(hint));
    diagnostics.report()?;

    visits.retain(|visit| visit.html.is_some() && (has_cells || !visit.only_loads));
    if !visits.is_empty() {
        publish_assets(&site, has_cells, visits.iter().all(|visit| !visit.had_loader))?;
    }
    files::write_all(visits.iter().filter_map(|visit| Some((&visit.path, visit.html.as_ref()?))))?;
    let count = visits.iter().filter(|visit| !visit.only_loads).count();
    let (what, plural) = (
        if site.math { "results and formulas" } else { "results" },
        if count == 1 { "" } else { "s" },
    );
    console::say(format!("castex put {what} into {count} page{plural}"));
    Ok(())
}

/// Assets that came with the site's own loader are not `ours`, and may have been edited.
fn publish_assets(site: &Site, with_engine: bool, are_ours: bool) -> anyhow::Result<()> {
    for (name, content) in site.engine.web_files(with_engine)? {
        let path = site.built.join(&site.assets).join(name);
        if are_ours || !path.exists() {
            files::write(&path, &content)?;
        } else if name == "castex.js" && std::fs::read(&path)? != content {
            console::say(format!(
                "warning: {} is from another castex: run `castex zola init` again",
                path.display()
            ));
        }
    }
    Ok(())
}

fn visit(site: &Site, path: &Path, diagnostics: &mut Diagnostics) -> anyhow::Result<Visit> {
    let bytes = std::fs::read(path)?;
    let lossy = String::from_utf8_lossy(&bytes);
    let relative = path.strip_prefix(site.built)?;
    let own = site.sources.at(relative);
    let has_code = pattern!(r"(?i-u)giac|xcas|\\python|castex-figure-number").is_match(&lossy);
    let is_plain =
        pattern!(r#"language-(?:text|plain|fallback)|data-lang="?plain"#).is_match(&lossy);
    let fence = own.and_then(|own| own.first_fence.clone());
    // Such a site runs no script of the next page, so the reader's first page must bring the runtime.
    let swaps_pages = pattern!(
        r"navigation\.instant|hx-boost|astro-view-transitions|<script[^>]*\b(?:turbo|swup|barba)"
    )
    .is_match(&lossy);
    let has_cells = lossy.contains(" data-castex=");
    let was_rendered = lossy.contains(TYPESET) || (has_cells && !site.math);
    let mut visit = Visit { path: path.into(), was_rendered, has_cells, ..Visit::default() };
    if lossy.contains(TYPESET)
        || !(site.math || has_code || is_plain || swaps_pages || fence.is_some())
    {
        return Ok(visit);
    }
    let Ok(text) = std::str::from_utf8(&bytes) else {
        if has_code || (site.math && lossy.contains('$')) {
            let fault = site
                .settings
                .fault(format!("{} is left as it is, since it is not UTF-8", path.display()));
            diagnostics.push(fault.help("save its source as UTF-8"));
        }
        return Ok(visit);
    };
    let scan = scan::scan(text)?;
    let built = Source::new(path.display().to_string(), text);
    let has_block = scan.found.iter().any(|(span, found)| {
        matches!(found, Found::Cell(_)) && text[span.clone()].starts_with("<pre")
    });
    if !has_block && !has_cells && (fence.is_some() || (is_plain && site.sources.is_empty())) {
        visit.hint = Some(unmarked(text).at(fence));
    }

    let page::Filled { mut edits, has_cells } = page::fill(site, &built, &scan, own, diagnostics)?;
    visit.has_cells |= has_cells;
    visit.only_loads = edits.is_empty();
    visit.had_loader = scan.has_loader;
    let needs_runtime = has_cells || swaps_pages || (site.math && !edits.is_empty());
    if needs_runtime && !scan.has_loader {
        let first = edits.first().map(|(span, _)| span.start);
        let at = scan.head_end.into_iter().chain(first).min().unwrap_or(text.len());
        edits.insert(0, (at..at, loader(site, &scan, relative, has_cells)?));
    }
    if !edits.is_empty() {
        let html =
            prose::splice(text, edits) + if site.math && !visit.only_loads { TYPESET } else { "" };
        visit.html =
            Some(if scan.has_loader { versions::renew(&html, site.engine)? } else { html });
    }
    Ok(visit)
}

fn loader(site: &Site, scan: &Scan, page: &Path, with_engine: bool) -> anyhow::Result<String> {
    let to_root = "../".repeat(page.components().count() - 1);
    let url = site.settings.assets_url.clone().unwrap_or_else(|| html::path_url(&site.assets));
    let url = if html::is_relative(&url) { to_root + &url } else { url };
    Ok(html::loader(&site.settings_for(scan), &url, site.engine.web_version(with_engine)?))
}

/// Names the setting that makes the page's generator mark a `giac` block.
fn unmarked(page: &str) -> Diagnostic {
    let help = if pattern!("(?i)mkdocs|language-text").is_match(page) {
        "in mkdocs.yml, add this under `markdown_extensions`:\n\
         - pymdownx.superfences:\n    custom_fences:\n      \
         - {name: giac, class: giac, format: !!python/name:pymdownx.superfences.fence_code_format ''}"
    } else if page.contains("language-fallback") {
        "in Hugo's configuration, set `markup.highlight.guessSyntax` to false"
    } else {
        "under Zola, run `castex zola init`, and do not set `data_attr_position` to \"none\"; \
         other generators must give the block the class `language-giac`"
    };
    Diagnostic::warning("the generator has not marked code blocks as `giac`, so they are not cells")
        .help(help)
}
