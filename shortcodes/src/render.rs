//! `castex zola render`: runs the cells in the HTML of a built site, and puts their results in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, ensure};
use castex_core::prose::{self, Part, Spot};
use castex_core::{
    Diagnostics, Locator, Page, Pair, Piece, Settings, Source, console, files, html, pattern,
};
use castex_engine::Engine;
use rayon::prelude::*;

use crate::config::Config;
use crate::scan::{self, Found};
use crate::versions;

struct Site<'a> {
    built: &'a Path,
    /// The folder of the site's sources, if it is a Zola site.
    sources: Option<PathBuf>,
    settings: Settings,
    /// From `built`.
    assets: PathBuf,
    engine: &'a Engine,
}

struct Rendered {
    path: PathBuf,
    html: String,
    had_loader: bool,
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
        let page = site.page(&path, &mut said).with_context(|| format!("in {}", path.display()));
        (page, said)
    };
    let mut pages = Vec::new();
    for (page, said) in paths.into_par_iter().map(render).collect::<Vec<_>>() {
        diagnostics.append(said);
        pages.extend(diagnostics.ok(page).flatten());
    }
    diagnostics.report()?;

    if !pages.is_empty() {
        // Assets that came with the site's own loader may have been edited.
        let are_ours = pages.iter().all(|page| !page.had_loader);
        for (name, content) in engine.web_files(true)? {
            let path = built.join(&site.assets).join(name);
            if are_ours || !path.exists() {
                files::write(&path, &content)?;
            } else if name == "castex.js" && std::fs::read(&path)? != content {
                console::say(format!(
                    "warning: {} is from another castex: run `castex zola init` again",
                    path.display()
                ));
            }
        }
    }
    files::write_all(pages.iter().map(|page| (&page.path, &page.html)))?;
    let plural = if pages.len() == 1 { "" } else { "s" };
    console::say(format!("castex put results into {} page{plural}", pages.len()));
    Ok(())
}

impl<'a> Site<'a> {
    fn open(
        built: &'a Path,
        flags: &[Pair],
        engine: &'a Engine,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Self> {
        let mut settings = Settings::default();
        let mut sources = None;
        for folder in built.parent().into_iter().chain([Path::new("")]) {
            if let Some(config) = Config::read(folder)? {
                config.apply(&mut settings, diagnostics);
                sources = Some(folder.join("content"));
                break;
            }
        }
        settings.set_all(flags, diagnostics);
        let assets = settings.assets_dir.clone().unwrap_or_else(|| "castex".into());
        Ok(Self { built, sources, settings, assets, engine })
    }

    /// The Markdown that a page probably comes from, so that messages name the author's own file.
    fn source_of(&self, page: &Path) -> Option<Arc<Source>> {
        let folder = self.sources.as_ref()?.join(page.parent()?);
        let guesses =
            [folder.with_extension("md"), folder.join("index.md"), folder.join("_index.md")];
        guesses.iter().find_map(|guess| Source::read(guess).ok())
    }

    /// `None` if there is nothing to change, as on a second run.
    fn page(&self, path: &Path, diagnostics: &mut Diagnostics) -> anyhow::Result<Option<Rendered>> {
        let bytes = std::fs::read(path)?;
        let lossy = String::from_utf8_lossy(&bytes);
        if !pattern!(r"(?i-u)giac|xcas|\\python").is_match(&lossy) {
            return Ok(None);
        }
        let text = String::from_utf8(bytes).context("the page is not UTF-8")?;
        let scan = scan::scan(&text)?;
        let relative = path.strip_prefix(self.built)?;
        let built = Source::new(path.display().to_string(), text.as_str());
        let mut locator = Locator::new(self.source_of(relative).as_slice());
        let mut page = Page::new(Settings {
            lang: self.settings.lang.clone().or(scan.lang),
            ..self.settings.clone()
        });

        let mut places = Vec::new();
        for (span, found) in scan.found {
            locator.fallback = Some(built.at(span.clone()));
            let (prose, spots) = match found {
                Found::Cell(draft) => {
                    let piece = page.add(draft.clone(), locator.cell(&draft.body), diagnostics);
                    (String::new(), vec![Spot { span: 0..0, part: Part::Block(piece) }])
                }
                Found::Prose(prose) => {
                    let spots = prose::read(&prose, &mut page, &mut locator, diagnostics);
                    (prose, spots)
                }
            };
            places.push((span, prose, spots));
        }
        page.evaluate(self.engine, diagnostics)?;

        let mut edits = Vec::new();
        for (span, prose, spots) in places {
            edits.extend(
                markup(&prose, spots, &page, text[span.clone()].starts_with("<pre"))?
                    .map(|markup| (span, markup)),
            );
        }
        if edits.is_empty() {
            return Ok(None);
        }
        if !scan.has_loader && !page.is_empty() {
            let to_root = "../".repeat(relative.components().count() - 1);
            let url =
                self.settings.assets_url.clone().unwrap_or_else(|| html::path_url(&self.assets));
            let url = if html::is_relative(&url) { to_root + &url } else { url };
            let at = scan.head_end.unwrap_or(edits[0].0.start).min(edits[0].0.start);
            edits.insert(
                0,
                (at..at, html::loader(&page.settings, &url, self.engine.web_version(true)?)),
            );
        }
        Ok(Some(Rendered {
            path: path.into(),
            html: versions::renew(&prose::splice(&text, edits), self.engine)?,
            had_loader: scan.has_loader,
        }))
    }
}

/// The HTML for a piece of text with its spots filled, unless nothing in it changes.
fn markup(
    prose: &str,
    spots: Vec<Spot>,
    page: &Page,
    is_block: bool,
) -> anyhow::Result<Option<String>> {
    let mut markup = String::new();
    let mut done = None;
    for Spot { span, part } in spots {
        let written = &prose[span.clone()];
        let replacement = match part {
            Part::Block(piece) | Part::Inline(piece) => match piece {
                Piece::Cell(id) if is_block => format!("<div>{}</div>", page.html(id)?),
                Piece::Cell(id) => page.html(id)?,
                Piece::Link { text, url } => html::link(&text, &url),
                Piece::Nothing => String::new(),
                Piece::Literal => continue,
            },
            // The site's own script typesets it.
            Part::Formula { marked, delimiter, .. } => {
                let (latex, ids) = prose::fill_formula(&marked, page);
                if ids.is_empty() {
                    continue;
                }
                let formula = format!(
                    "{}{latex}{}",
                    &written[..delimiter],
                    &written[written.len() - delimiter..]
                );
                // The page replaces the element before such a result when it draws new numbers.
                let is_redrawn = ids.iter().any(|&id| page.varies(id));
                let formula = html::escape(&formula);
                (if is_redrawn { format!("<span>{formula}</span>") } else { formula })
                    + &ids
                        .into_iter()
                        .map(|id| page.hidden_html(id))
                        .collect::<anyhow::Result<String>>()?
            }
        };
        markup += &(html::escape(&prose[done.unwrap_or(0)..span.start]) + &replacement);
        done = Some(span.end);
    }
    Ok(done.map(|done| markup + &html::escape(&prose[done..])))
}
