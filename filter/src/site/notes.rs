//! Footnotes, which Pandoc gathers at the end. Each goes to the page that cites it, and they count from 1 there.

use std::collections::BTreeMap;

use castex_core::pattern;
use regex::Captures;

use super::outline::Page;

/// By Pandoc's number, the HTML of each after its `<li id="…"`.
pub type Notes = BTreeMap<usize, String>;

pub fn take(blocks: &mut Vec<String>) -> Notes {
    let is_list = pattern!(r#"^<(?:section|aside|div) [^>]*class="footnotes\b"#);
    let mut notes = Notes::new();
    for list in blocks.extract_if(.., |block| is_list.is_match(block)) {
        let list = list.rsplit_once("</ol>").map_or(list.as_str(), |it| it.0);
        let starts: Vec<_> = pattern!(r#"<li id="fn(\d+)""#).captures_iter(list).collect();
        let ends = starts.iter().skip(1).map(|next| next.get_match().start()).chain([list.len()]);
        for (start, end) in starts.iter().zip(ends) {
            let number = start[1].parse().unwrap_or_default();
            notes.insert(number, list[start.get_match().end()..end].into());
        }
    }
    notes
}

pub fn hand_out(notes: &Notes, pages: &mut [Page]) {
    let mark = pattern!(r##"<a href="#fn(\d+)"([^>]*) id="fnref\d+"([^>]*)><sup>\d+</sup>"##);
    let mut left = notes.clone();
    // The front page is last, since it takes any note whose mark is gone.
    for (place, page) in pages.iter_mut().enumerate().rev() {
        let mut own = Vec::new();
        let html = mark.replace_all(&page.html, |found: &Captures| {
            let Some(note) = found[1].parse().ok().and_then(|old| left.remove_entry(&old)) else {
                return found[0].to_string();
            };
            own.push(note);
            let number = own.len();
            format!(
                r##"<a href="#fn{number}"{} id="fnref{number}"{}><sup>{number}</sup>"##,
                &found[2], &found[3]
            )
        });
        page.html = html.into_owned();
        if place == 0 {
            own.extend(std::mem::take(&mut left));
        }
        if own.is_empty() {
            continue;
        }
        page.html += "<section class=\"footnotes\" role=\"doc-endnotes\">\n<hr />\n<ol>\n";
        for ((old, note), number) in own.into_iter().zip(1..) {
            let note =
                note.replace(&format!("href=\"#fnref{old}\""), &format!("href=\"#fnref{number}\""));
            page.html += &format!("<li id=\"fn{number}\"{note}");
        }
        page.html += "</ol>\n</section>\n";
    }
}
