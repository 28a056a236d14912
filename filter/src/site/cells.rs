//! The cells of all pages, for the runtime. With them a page has the whole document's session, saved
//! work and exercises. `assets/src/page/course.ts` takes them in.

use std::path::Path;

use anyhow::Context;
use castex_core::{files, html};
use lol_html::element;
use serde_json::Value;

use super::outline::Page;
use super::{DATA, DATA_START, FRONT_PAGE, rewrite};

/// Numbers each page's cells from 0, and gives their stamps, page by page, in the order in which they run.
pub fn renumber(pages: &mut [Page]) -> anyhow::Result<Vec<Vec<Value>>> {
    pages.iter_mut().map(|page| renumber_page(&mut page.html)).collect()
}

/// Those of all pages, if `path` is a built site or one of its pages.
pub fn stamps_of(path: &Path) -> anyhow::Result<Option<Vec<Value>>> {
    let page = if path.is_dir() { path.join(FRONT_PAGE) } else { path.into() };
    let script = format!("src=\"{DATA}/castex-site.js");
    if !std::fs::read_to_string(&page).is_ok_and(|html| html.contains(&script)) {
        return Ok(None);
    }
    let file = files::folder_of(&page).join(DATA).join("cells.js");
    let read = || -> Option<Vec<Value>> {
        let script = std::fs::read_to_string(&file).ok()?;
        serde_json::from_str(script.strip_prefix(DATA_START)?.trim_end().strip_suffix(';')?).ok()
    };
    let pages = read().with_context(|| {
        format!("cannot read {}: build the site again, with its exercises", file.display())
    })?;
    let stamps = pages.iter().filter_map(|page| page["stamps"].as_array()).flatten();
    let numbered = |(index, stamp): (usize, &Value)| {
        let mut stamp = stamp.clone();
        stamp.as_object_mut()?.insert("index".into(), index.into());
        Some(stamp)
    };
    Ok(Some(stamps.enumerate().filter_map(numbered).collect()))
}

fn renumber_page(page: &mut String) -> anyhow::Result<Vec<Value>> {
    let stamp_of = |cell: &lol_html::html_content::Element| -> serde_json::Result<Value> {
        let json = cell.get_attribute("data-castex").unwrap_or_default();
        serde_json::from_str(&html_escape::decode_html_entities(&json))
    };
    let rank = |stamp: &Value| stamp["index"].as_u64();
    let mut stamps = Vec::new();
    let gather = element!("[data-castex]", |cell| {
        stamps.push(stamp_of(cell)?);
        Ok(())
    });
    rewrite(page, vec![gather])?;
    // A cell in a caption may stand in a list of figures too.
    stamps.sort_by_key(rank);
    stamps.dedup_by_key(|stamp| rank(stamp));
    let number = element!("[data-castex]", |cell| {
        let mut stamp = stamp_of(cell)?;
        stamp["index"] = stamps.partition_point(|other| rank(other) < rank(&stamp)).into();
        Ok(cell.set_attribute("data-castex", &html::escape(&stamp.to_string()))?)
    });
    *page = rewrite(page, vec![number])?;
    for stamp in stamps.iter_mut().filter_map(Value::as_object_mut) {
        // Other pages neither show a cell's result nor number it as this one does.
        stamp.shift_remove("frame");
        stamp.shift_remove("index");
        stamp
            .get_mut("built")
            .and_then(|built| built.as_object_mut()?.insert("latex".into(), Value::Null));
    }
    Ok(stamps)
}
