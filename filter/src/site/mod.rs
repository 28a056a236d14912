//! A document as a site of many pages. It is cut from the one page that Pandoc writes, so both have
//! the same text, numbers and results.
//!
//! ```text
//! one page ─frame─▶ blocks ─outline─▶ pages ─notes, links─▶ pages that stand alone ─navigation─▶ files
//!                                                            └─▶ search, excerpts, cells: data for scripts
//! ```
//!
//! A page holds nothing that depends on the text of another, apart from titles and the numbers that it
//! cites. So an edit to one chapter changes only that chapter's files, and the search index.

mod addresses;
mod cells;
mod excerpts;
mod frame;
mod heading;
mod links;
mod navigation;
mod notes;
mod outline;
mod record;
mod search;

use std::path::PathBuf;

use anyhow::Context;
use castex_core::files::Files;
use castex_core::{Diagnostics, bridge, html};
pub use cells::stamps_of;
use lol_html::RewriteStrSettings;
pub use outline::Split;
use outline::{Outline, Page};
use rayon::prelude::*;
pub use record::publish;
use serde_json::Value;

pub const FRONT_PAGE: &str = "index.html";
/// The folder of the site's script and its data.
const DATA: &str = "castex/site";
const DATA_START: &str = "self.castexSiteData=";

/// A selector that is parsed once.
macro_rules! selector {
    ($text:expr) => {{
        static PARSED: std::sync::LazyLock<scraper::Selector> =
            std::sync::LazyLock::new(|| scraper::Selector::parse($text).expect("it is valid"));
        &*PARSED
    }};
}
use selector;

/// Whether the page of a build, which is its last file, is a LaTeX book.
pub fn has_chapters(files: &Files) -> bool {
    let chapter = castex_core::pattern!(r#"<h\d [^>]*class="chapter\b"#);
    files.last().is_some_and(|(_, page)| chapter.is_match(&String::from_utf8_lossy(page)))
}

/// Takes the files of a build whose page is last, and gives those of the site. Its front page is last.
pub fn split(
    mut files: Files,
    split: Option<Split>,
    is_latex: bool,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Files> {
    let Some((_, whole)) = files.pop() else { return Ok(files) };
    let whole = String::from_utf8(whole).context("the page is not UTF-8")?;
    let (frame, mut blocks) = frame::Frame::of(&whole)?;
    let words = Words::of(&frame.lang)?;
    let footnotes = notes::take(&mut blocks);
    let mut outline = Outline::of(blocks, split, is_latex, &words, diagnostics);
    notes::hand_out(&footnotes, &mut outline.pages);
    let cited = links::mend(&mut outline.pages)?;
    let stamps = cells::renumber(&mut outline.pages)?;

    let navigation = navigation::Navigation { outline: &outline, frame: &frame, words: &words };
    let finish = |(number, page): (usize, &Page)| {
        let main = navigation.main(number);
        let tree = scraper::Html::parse_fragment(&main);
        let excerpts = excerpts::of(&tree, &page.file, &cited[number])?;
        let whole = navigation.whole(number, &main, !stamps[number].is_empty());
        anyhow::Ok((whole, excerpts, search::passages(&tree)))
    };
    let finished: Vec<_> =
        outline.pages.par_iter().enumerate().map(finish).collect::<Result<_, _>>()?;

    let (mut pages, mut index, mut course) = (Files::new(), Vec::new(), Vec::new());
    for (number, ((whole, excerpts, passages), stamps)) in
        finished.into_iter().zip(stamps).enumerate()
    {
        let file = &outline.pages[number].file;
        files.extend(
            excerpts.map(|it| data_file(&format!("excerpts/{}", addresses::stem(file)), it)),
        );
        let title = navigation.plain_title(number);
        index.push(serde_json::json!({ "file": file, "title": title, "passages": passages }));
        course.extend(
            (!stamps.is_empty()).then(|| serde_json::json!({ "file": file, "stamps": stamps })),
        );
        pages.push((file.into(), whole.into()));
    }
    files.push(data_file("search", index.into()));
    files.extend((!course.is_empty()).then(|| data_file("cells", course.into())));
    files.push((format!("{DATA}/castex-site.js").into(), castex_assets::site_script().into()));
    files.extend(pages.into_iter().rev());
    Ok(files)
}

/// Data as a script, since a page on a disk can load nothing else. `browser/site-data.ts` reads it.
fn data_file(name: &str, data: Value) -> (PathBuf, Vec<u8>) {
    let script = format!("{DATA_START}{data};\n");
    (format!("{DATA}/{name}.js").into(), script.into())
}

/// Changes HTML by these handlers, and keeps all else byte for byte.
fn rewrite<'a>(
    html: &str,
    handlers: Vec<(std::borrow::Cow<'a, lol_html::Selector>, lol_html::ElementContentHandlers<'a>)>,
) -> anyhow::Result<String> {
    let settings = handlers.into_iter().fold(
        RewriteStrSettings::new().with_strict(false),
        RewriteStrSettings::append_element_content_handler,
    );
    Ok(lol_html::rewrite_str(html, settings)?)
}

/// The site's own words in the document's language, as HTML.
struct Words {
    contents: String,
    on_this_page: String,
    search: String,
    previous: String,
    next: String,
    pages: String,
    skip: String,
    bibliography: String,
}

impl Words {
    fn of(lang: &str) -> anyhow::Result<Words> {
        let say = |key| bridge::message(key, lang).map(|text| html::escape(&text));
        Ok(Words {
            contents: say("toolbar.contents")?,
            on_this_page: say("site.inside")?,
            search: say("site.search")?,
            previous: say("site.previous")?,
            next: say("site.next")?,
            pages: say("site.pages")?,
            skip: say("site.skip")?,
            bibliography: say("site.bibliography")?,
        })
    }
}
