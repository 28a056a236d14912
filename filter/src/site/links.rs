//! Makes each page stand alone: links lead to the page that has their target, and headings start at `<h1>`.

use std::collections::{BTreeSet, HashMap, HashSet};

use castex_core::{html, pattern};
use lol_html::element;
use percent_encoding::percent_decode_str;

use super::heading::Heading;
use super::outline::Page;
use super::{FRONT_PAGE, rewrite};

/// Links in these lead somewhere, but cite nothing.
const SIGNPOSTS: &str = "nav a, .index-entries a, .list-of a, a.footnote-back";

/// An element with an id.
struct Target {
    page: usize,
    /// Its id on that page.
    id: String,
    is_heading: bool,
}

/// Gives, for each page, the ids on it that the text cites. Those links get `data-excerpt`.
pub fn mend(pages: &mut [Page]) -> anyhow::Result<Vec<BTreeSet<String>>> {
    let ids = pages.iter().map(|page| ids_in(&page.html)).collect::<anyhow::Result<Vec<_>>>()?;
    let known: HashSet<_> = ids.iter().flatten().map(|it| it.0.as_str()).collect();
    let own: Vec<_> =
        ids.iter().enumerate().map(|(page, ids)| targets(page, ids, &known)).collect();
    let anywhere: HashMap<_, _> = own.iter().rev().flatten().collect();
    let starts: Vec<_> =
        pages.iter().map(|page| (page.file.clone(), page.heading.id.clone())).collect();
    let mut cited = vec![BTreeSet::new(); pages.len()];
    for (number, page) in pages.iter_mut().enumerate() {
        let signposts = element!(SIGNPOSTS, |link| Ok(link.set_attribute("data-signpost", "")?));
        let links = element!("[href^='#']", |link| {
            let written = decoded(&link.get_attribute("href").unwrap_or_default()[1..]);
            let unescaped = percent_decode_str(&written).decode_utf8_lossy().into_owned();
            let find = |id: &String| {
                Some((id.clone(), own[number].get(id).or(anywhere.get(id).copied())?))
            };
            let Some((old, target)) = find(&written).or_else(|| find(&unescaped)) else {
                if written == "castex-contents" {
                    link.set_attribute("href", FRONT_PAGE)?;
                }
                return Ok(());
            };
            let (file, start) = &starts[target.page];
            let address = match () {
                () if target.page == number => fragment(&target.id),
                () if old == *start => html::path_url(file.as_ref()),
                () => html::path_url(file.as_ref()) + &fragment(&target.id),
            };
            link.set_attribute("href", &address)?;
            if link.tag_name() == "a" && !target.is_heading && !link.has_attribute("data-signpost")
            {
                link.set_attribute("data-excerpt", "")?;
                cited[target.page].insert(target.id.clone());
            }
            Ok(())
        });
        let tidy = element!(SIGNPOSTS, |link| {
            link.remove_attribute("data-signpost");
            Ok(())
        });
        let rename = element!("[id]", |it| {
            let old = decoded(&it.get_attribute("id").unwrap_or_default());
            if let Some(target) = own[number].get(&old).filter(|target| target.id != old) {
                it.set_attribute("id", &html::escape(&target.id))?;
            }
            Ok(())
        });
        let lift = page.heading.level.saturating_sub(1);
        let mut is_first = number > 0;
        let headings = element!("h1, h2, h3, h4, h5, h6", |heading| {
            let level: usize = heading.tag_name()[1..].parse()?;
            let level = if std::mem::take(&mut is_first) {
                1
            } else {
                level.saturating_sub(lift).max(level.min(2))
            };
            Ok(heading.set_tag_name(&format!("h{level}"))?)
        });
        page.html = rewrite(&page.html, vec![signposts, links, tidy, rename, headings])?;
        for Heading { id, .. } in &mut page.sections {
            *id = own[number].get(id).map_or(id.clone(), |target| target.id.clone());
        }
    }
    Ok(cited)
}

/// What follows a page's name in a link to this id, as HTML.
pub fn fragment(id: &str) -> String {
    format!("#{}", html::escape(&id.replace('%', "%25").replace(' ', "%20")))
}

fn decoded(attribute: &str) -> String {
    html_escape::decode_html_entities(attribute).into_owned()
}

/// Each with whether it is a heading's.
fn ids_in(html: &str) -> anyhow::Result<Vec<(String, bool)>> {
    let mut ids = Vec::new();
    let note = element!("[id]", |it| {
        let is_heading = pattern!(r"^(h\d|section)$").is_match(&it.tag_name());
        ids.extend(it.get_attribute("id").map(|id| (decoded(&id), is_heading)));
        Ok(())
    });
    rewrite(html, vec![note])?;
    Ok(ids)
}

/// By their ids in the whole document. The ids that count through all of it, those of index entries
/// and of headings with the same title, are counted anew, so that no page depends on the others.
fn targets(page: usize, ids: &[(String, bool)], known: &HashSet<&str>) -> HashMap<String, Target> {
    let base = |(id, is_heading): &(String, bool)| {
        let base = pattern!(r"^(.+)-\d+$").captures(id)?.get(1)?.as_str();
        (if *is_heading { known.contains(base) } else { base == "index" }).then(|| base.to_string())
    };
    let mut taken: HashSet<_> =
        ids.iter().filter(|it| base(it).is_none()).map(|it| it.0.clone()).collect();
    let mut counts = HashMap::<String, usize>::new();
    let mut target = |entry: &(String, bool)| {
        let Some(base) = base(entry) else { return entry.0.clone() };
        let count = counts.entry(base.clone()).or_default();
        loop {
            *count += 1;
            let id = if *count == 1 && entry.1 { base.clone() } else { format!("{base}-{count}") };
            if taken.insert(id.clone()) {
                return id;
            }
        }
    };
    ids.iter().map(|it| (it.0.clone(), Target { page, id: target(it), is_heading: it.1 })).collect()
}
