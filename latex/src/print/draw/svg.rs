//! Splits the SVG that pdftocairo writes for many pages into one for each.
//!
//! Starting pdftocairo for each page would take longer than all the rest. Its file has one `<defs>`
//! with the glyphs, clips and images of all pages, and then a `<page>` for each. A page takes the
//! definitions that it refers to, directly or not. They are numbered afresh, so that a picture's
//! file does not depend on which others were drawn with it.

use std::collections::HashMap;
use std::fmt::Write;

use castex_core::pattern;

pub struct Pages<'a> {
    definitions: HashMap<&'a str, &'a str>,
    pub bodies: Vec<&'a str>,
}

impl<'a> Pages<'a> {
    pub fn read(svg: &'a str) -> Option<Self> {
        let content = svg.split_once("<svg")?.1.split_once('>')?.1.rsplit_once("</svg>")?.0;
        let (definitions, rest) = content.rsplit_once("</defs>").unwrap_or(("", content));
        let bodies = match rest.split_once("<pageSet>") {
            None => vec![rest],
            Some((_, pages)) => {
                let pages = pages.split("<page>").skip(1);
                pages.map(|page| Some(page.split_once("</page>")?.0)).collect::<Option<_>>()?
            }
        };
        Some(Pages { definitions: elements_by_id(definitions), bodies })
    }

    /// The top left corner of a page, of this size in big points.
    pub fn alone(&self, body: &'a str, width: f64, height: f64) -> String {
        let mut ids = Ids::default();
        let body = ids.renumber(body);
        let mut definitions = String::new();
        let mut done = 0;
        while let Some(id) = ids.in_order.get(done) {
            done += 1;
            if let Some(element) = self.definitions.get(id) {
                definitions += &ids.renumber(element);
            }
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width:.2}pt\" height=\"{height:.2}pt\" viewBox=\"0 0 {width:.2} {height:.2}\">\n\
             <defs>{definitions}</defs>{body}</svg>\n"
        )
    }
}

#[derive(Default)]
struct Ids<'a> {
    numbers: HashMap<&'a str, usize>,
    in_order: Vec<&'a str>,
}

impl<'a> Ids<'a> {
    fn renumber(&mut self, markup: &'a str) -> String {
        let (mut renumbered, mut rest) = (String::with_capacity(markup.len()), markup);
        while let Some(start) = pattern!(r##" id="|href="#|url\(#"##).find(rest) {
            let (before, after) = rest.split_at(start.end());
            let (id, after) = after.split_at(after.find(['"', ')']).unwrap_or(0));
            let number = *self.numbers.entry(id).or_insert(self.in_order.len());
            if number == self.in_order.len() {
                self.in_order.push(id);
            }
            _ = write!(renumbered, "{before}p{number}");
            rest = after;
        }
        renumbered + rest
    }
}

/// The outermost elements that have an id. Cairo writes no text, comments or `>` in attributes.
fn elements_by_id(markup: &str) -> HashMap<&str, &str> {
    let mut elements = HashMap::new();
    // The id and the start of the element that is being read, and how many tags are open in it.
    let (mut current, mut depth) = (None, 0);
    for (start, _) in markup.match_indices('<') {
        let Some(length) = markup[start..].find('>') else { break };
        let tag = &markup[start..=start + length];
        if current.is_none() {
            let id = tag.split_once(" id=\"").and_then(|(_, rest)| rest.split_once('"'));
            (current, depth) = (id.map(|(id, _)| (id, start)), 0);
        }
        depth += if tag.starts_with("</") { -1 } else { i32::from(!tag.ends_with("/>")) };
        if let Some((id, from)) = current.take_if(|_| depth == 0) {
            elements.insert(id, &markup[from..=start + length]);
        }
    }
    elements
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_takes_only_the_definitions_that_it_needs() {
        let svg = r##"<svg version="1.2"><defs><g><symbol id="a"><path d="A"/></symbol></g>
            <image id="b" x="B"/><mask id="c"><g><use xlink:href="#b"/></g></mask></defs>
            <pageSet><page><use xlink:href="#a"/></page><page><g mask="url(#c)"/></page></pageSet></svg>"##;
        let pages = Pages::read(svg).unwrap();
        assert_eq!(pages.bodies.len(), 2);
        let second = pages.alone(pages.bodies[1], 3.0, 4.5);
        let expected = r##"viewBox="0 0 3.00 4.50">
<defs><mask id="p0"><g><use xlink:href="#p1"/></g></mask><image id="p1" x="B"/></defs><g mask="url(#p0)"/></svg>"##;
        assert!(second.contains(expected), "{second}");
    }
}
