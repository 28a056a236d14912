//! The HTML of a page's cells. Drawing it takes longer than running most of them, so it is shared
//! among the processors, and kept.

use castex_core::{CellId, Page};
use castex_engine::Memo;
use rayon::prelude::*;

/// Each thread must first start a QuickJS of its own, which is not worth it for fewer cells.
const LEAST_SHARE: usize = 16;

/// By the cells' numbers.
pub fn of(page: &Page) -> anyhow::Result<Vec<String>> {
    let ids: Vec<_> = page.ids().collect();
    if ids.len() < 2 * LEAST_SHARE {
        return ids.into_iter().map(|id| widget(page, id)).collect();
    }
    ids.into_par_iter().with_min_len(LEAST_SHARE).map(|id| widget(page, id)).collect()
}

fn widget(page: &Page, id: CellId) -> anyhow::Result<String> {
    let memo = page.settings.cache.then(|| Memo::of(&page.html_input(id))).flatten();
    if let Some(html) = memo.as_ref().and_then(Memo::recall) {
        return Ok(html);
    }
    let html = page.html(id)?;
    if let Some(memo) = memo {
        memo.keep(&html);
    }
    Ok(html)
}
