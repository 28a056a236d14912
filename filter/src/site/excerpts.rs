//! What a reference shows in place: the equation, theorem, figure, note or work that it cites.

use std::collections::BTreeSet;

use castex_core::html;
use lol_html::element;
use scraper::{ElementRef, Html};
use serde_json::{Map, Value};

use super::{rewrite, selector};

/// In bytes. Anything larger is better read on its own page.
const LARGEST_EXCERPT: usize = 200_000;
/// Controls that would not work, and whatever the page keeps from the reader until asked.
const LEFT_OUT: &str = "[hidden], .castex-exercise, .castex-closed, .castex-buttons, .castex-slider, \
    .footnote-back, .footnote-ref, script";

/// The HTML for each of the `cited` ids of the page `file`. Nothing if there are none.
pub fn of(page: &Html, file: &str, cited: &BTreeSet<String>) -> anyhow::Result<Option<Value>> {
    let mut excerpts = Map::new();
    for target in page.select(selector!("[id]")) {
        let Some(id) = target.attr("id").filter(|id| cited.contains(*id)) else { continue };
        let subject = subject(target);
        let html =
            if subject.value().name() == "li" { subject.inner_html() } else { subject.html() };
        if html.len() <= LARGEST_EXCERPT {
            excerpts.insert(id.into(), inert(&html, file)?.into());
        }
    }
    Ok((!cited.is_empty()).then(|| excerpts.into()))
}

/// The thing that an id names. LaTeX's labels are empty elements at its start.
fn subject(target: ElementRef) -> ElementRef {
    let is_anchor = |it: &ElementRef| it.value().name() == "span" && !it.has_children();
    let is_blank = |node: &scraper::Node| node.as_text().is_some_and(|text| text.trim().is_empty());
    let following = target.next_siblings().filter(|node| !is_blank(node.value()));
    let next =
        following.map(ElementRef::wrap).find(|it| !it.as_ref().is_some_and(is_anchor)).flatten();
    let displayed = selector!("math[display=block], .wide-formula, .math.display");
    if let Some(formula) = next.filter(|it| is_anchor(&target) && displayed.matches(it)) {
        return formula;
    }
    let whole = selector!(
        "math[display=block], .wide-formula, .theorem, figure, li, .csl-entry, .castex-cell, .framed, div[id], table[id]"
    );
    let around = || std::iter::once(target).chain(target.ancestors().filter_map(ElementRef::wrap));
    let paragraph = || around().find(|it| selector!("p, dd, table").matches(it));
    around().find(|it| whole.matches(it)).or_else(paragraph).unwrap_or(target)
}

/// A copy that may stand on any page of the site.
fn inert(excerpt: &str, file: &str) -> anyhow::Result<String> {
    let left_out = element!(LEFT_OUT, |it| {
        it.remove();
        Ok(())
    });
    let unique =
        element!("span[id], div[id], figure[id], table[id], a, math, [data-castex]", |it| {
            ["id", "data-castex", "data-excerpt"]
                .into_iter()
                .for_each(|name| it.remove_attribute(name));
            Ok(())
        });
    let links = element!("a[href^='#']", |link| {
        let fragment = link.get_attribute("href").unwrap_or_default();
        Ok(link.set_attribute("href", &(html::path_url(file.as_ref()) + &fragment))?)
    });
    rewrite(excerpt, vec![left_out, unique, links])
}
