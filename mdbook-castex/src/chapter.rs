//! One chapter: its cells are found, run and replaced, and all else stays byte for byte.

use std::path::PathBuf;
use std::sync::Arc;

use castex_core::markdown::{self, What};
use castex_core::prose::{self, Part};
use castex_core::{Diagnostics, Locator, Page, Piece, Source, pattern};
use castex_engine::{Engine, Memo};
use serde::{Deserialize, Serialize};

use crate::anchors::Edit;
use crate::config::{Config, Typesetter};
use crate::formulas::{Setter, Written};
use crate::numbers::Numbers;
use crate::{live, print};

pub struct Chapter<'a> {
    /// Where it is rendered, from `src`.
    pub path: PathBuf,
    pub source_path: PathBuf,
    /// As the table of contents has it, such as `2.1.`.
    pub number: Option<String>,
    pub content: &'a mut String,
    /// The first chapter is `index.html` too.
    pub is_first: bool,
}

/// What must be written beside the chapters.
#[derive(Default, Serialize, Deserialize)]
pub struct Needs {
    pub runtime: bool,
    pub engine: bool,
    /// SVG files, by name.
    pub figures: Vec<(String, String)>,
}

/// A chapter with its cells in place.
#[derive(Serialize, Deserialize)]
struct Made {
    content: String,
    needs: Needs,
    /// The version of the engine that gave the results, if there are any.
    engine: Option<String>,
    /// A cell that failed may have run out of time, and may not when it runs again.
    has_no_failure: bool,
}

impl Chapter<'_> {
    /// mdBook sends the whole book after each edit, so a chapter that is as it was comes from the cache.
    pub fn process(
        self,
        config: &Config,
        numbers: &Numbers,
        engine: &Engine,
    ) -> anyhow::Result<(Needs, Diagnostics)> {
        let mut diagnostics = Diagnostics::default();
        // Markdown's parser ends no code block at a bare CR.
        if !self.content.contains('\n') {
            *self.content = self.content.replace('\r', "\n");
        }
        Source::check_size(&self.scope(), self.content.len())?;
        let sources = self.sources(config, &mut diagnostics);

        let input =
            (&config.written, &self.path, &self.source_path, self.is_first, &self.content, numbers);
        let memo = config.settings.cache.then(|| Memo::of(&input)).flatten();
        let is_current = |made: &Made| {
            engine.web_version(made.engine.is_some()).is_ok_and(|now| now == made.engine.as_deref())
        };
        let made = match memo.as_ref().and_then(Memo::recall).filter(is_current) {
            Some(made) => made,
            None => {
                let made = self.make(&sources, config, numbers, engine, &mut diagnostics)?;
                // What the author is told must be told again at each build.
                let is_clean = made.has_no_failure && diagnostics.iter().next().is_none();
                if let Some(memo) = memo.filter(|_| is_clean) {
                    memo.keep(&made);
                }
                made
            }
        };
        *self.content = made.content;
        Ok((made.needs, diagnostics))
    }

    fn scope(&self) -> String {
        self.source_path.to_string_lossy().replace('\\', "/")
    }

    fn make(
        &self,
        sources: &[Arc<Source>],
        config: &Config,
        numbers: &Numbers,
        engine: &Engine,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<Made> {
        let mut page = Page::in_scope(config.settings.clone(), &self.scope());
        page.macros = config.macros.clone();
        let text = self.content.as_str();
        let mut locator = Locator::new(sources);
        let mut found = markdown::find_in_book(text, &config.notation);
        if !matches!(config.math, Typesetter::Castex(_)) {
            found.retain(|found| !matches!(found.what, What::Unclosed(_)));
        }
        let spots = prose::add(text, found, &mut page, &mut locator, diagnostics);
        page.evaluate(engine, diagnostics)?;

        let to_root = "../".repeat(self.path.components().count().saturating_sub(1));
        let mut printer = print::Printer::new(
            &page,
            format!("{to_root}{}", castex_core::html::path_url(config.assets())),
        );
        let mut setter = Setter::new(config, &page, numbers);
        let mut edits = Vec::new();
        for spot in spots {
            let margin = markdown::continuation_at(text, spot.span.start);
            let written = &text[spot.span.clone()];
            let replacement = match spot.part {
                Part::Block(Piece::Literal) | Part::Inline(Piece::Literal) => continue,
                Part::Block(piece) if config.is_html => live::block(&piece, &page)?,
                Part::Inline(piece) if config.is_html => live::inline(&piece, &page)?,
                Part::Block(piece) => printer.block(&piece, diagnostics)?,
                Part::Inline(piece) => {
                    printer.inline(&piece, stands_alone(text, &spot.span), diagnostics)?
                }
                Part::Formula { marked, display, delimiter, closing } => {
                    let formula = Written { source: written, marked, display, delimiter, closing };
                    match setter.set(&formula, &mut locator, diagnostics)? {
                        Some(replacement) => replacement,
                        None => continue,
                    }
                }
            };
            edits.push((spot.span, replacement.replace('\n', &format!("\n{margin}"))));
        }

        if config.is_html {
            edits.extend(figure_links(text, &page, &edits)?);
            edits.sort_by_key(|(span, _)| span.start);
        }

        let runtime = config.is_html && (setter.has_typeset || !page.is_empty());
        let mut content = if config.is_html {
            config.anchors.splice(text, edits)
        } else {
            prose::splice(text, edits)
        };
        let version = engine.web_version(!page.is_empty())?;
        if runtime {
            live::add_loader(&mut content, &page, config, &to_root, self.is_first, version);
        }
        Ok(Made {
            content,
            needs: Needs { runtime, engine: runtime && !page.is_empty(), figures: printer.figures },
            engine: version.map(String::from),
            has_no_failure: page
                .ids()
                .flat_map(|id| page.outcome(id))
                .all(|outcome| outcome.error.is_none()),
        })
    }

    /// Where the chapter's text may come from: its file, what that includes, and failing those the
    /// text as earlier preprocessors have left it.
    fn sources(&self, config: &Config, diagnostics: &mut Diagnostics) -> Vec<Arc<Source>> {
        let path = config.sources.join(&self.source_path);
        let Ok(file) = Source::read(&path) else {
            return vec![Source::new(path.display().to_string(), self.content.as_str())];
        };
        let mut sources = vec![file.clone()];
        let fences: Vec<_> = markdown::find(&file.text, false)
            .into_iter()
            .filter(|found| matches!(found.what, What::Fence(_)))
            .collect();
        for include in
            pattern!(r"(\\?)\{\{\s*#include\s+([^}:\s]+)[^}]*\}\}").captures_iter(&file.text)
        {
            let (span, is_escaped) = (include.get_match().range(), !include[1].is_empty());
            let included =
                Source::read(&path.with_file_name(&include[2])).ok().filter(|_| !is_escaped);
            let Some(included) = included else { continue };
            let has_math = matches!(config.math, Typesetter::Castex(_));
            let matters = fences.iter().any(|fence| fence.span.contains(&span.start))
                || (included.is_a(&["md"]) && !markdown::find(&included.text, has_math).is_empty());
            if matters && self.content.contains(&include[0]) {
                let fault = config
                    .settings
                    .fault("castex runs before this file is included, and so misses what is in it");
                let help = "add `after = [\"links\"]` to [preprocessor.castex], or run `mdbook-castex install`";
                diagnostics.push(fault.at(file.at(span)).help(help));
            }
            sources.push(included);
        }
        if file.text != *self.content {
            sources
                .push(Source::new(format!("{} (preprocessed)", file.name), self.content.as_str()));
        }
        sources
    }
}

/// A link for each `@label` in prose that names a figure of this chapter.
fn figure_links(text: &str, page: &Page, edits: &[Edit]) -> anyhow::Result<Vec<Edit>> {
    let mut links = Vec::new();
    if page.ids().all(|id| page.figure(id).is_none()) {
        return Ok(links);
    }
    for span in markdown::in_prose(text, pattern!(r"\[@[\w:.-]*\w\]|\B@[\w:.-]*\w")) {
        let label = text[span.clone()].trim_matches(['[', '@', ']']);
        let is_free = edits.iter().all(|(it, _)| it.end <= span.start || span.end <= it.start);
        let Some(id) = page.labelled(label).filter(|_| is_free) else { continue };
        if let Some(name) = page.figure_name(id)? {
            links.push((span, format!("[{name}](#{label})")));
        }
    }
    Ok(links)
}

/// Whether nothing but a margin shares the span's first and last lines.
fn stands_alone(text: &str, span: &std::ops::Range<usize>) -> bool {
    let before = text[..span.start].rsplit('\n').next().unwrap_or_default();
    let after = text[span.end..].lines().next().unwrap_or_default();
    before.len() == markdown::continuation_at(text, span.start).len() && after.trim().is_empty()
}
