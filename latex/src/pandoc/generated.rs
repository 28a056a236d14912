//! The table of contents and the index.

use std::collections::HashMap;

use serde_json::Value;

use super::Writer;
use super::nodes::{attributes, division, html_block, leaf, node, span, tuple, words};
use crate::collation::sort_key;
use crate::document::{ContentsLine, IndexEntry, Inline, Mark, plain};

impl Writer<'_> {
    /// `id` the first time, since an id must be unique.
    fn fresh_id<'a>(&mut self, id: &'a str) -> &'a str {
        if self.seen.insert(id.into()) { id } else { "" }
    }

    pub(super) fn contents(
        &mut self,
        list: &str,
        title: &[Inline],
        depth: i64,
        within: Option<(usize, i64)>,
    ) -> Vec<Value> {
        let is_listed = |line: &&ContentsLine| {
            line.list == list && line.level <= depth.max((list != "toc").into())
        };
        let (first, level) = within.unwrap_or((0, i64::MIN));
        let lines = self.document.contents.iter().skip(first);
        let lines = lines.take_while(|line| line.list != "toc" || line.level > level);
        let lines: Vec<_> = lines.filter(is_listed).collect();
        if lines.is_empty() {
            return Vec::new();
        }
        let parts = vec![
            division("", "contents-title", vec![node("Plain", self.inlines(title))]),
            self.outline(&lines),
        ];
        let is_main = list == "toc" && within.is_none();
        let id = if is_main { self.fresh_id("castex-contents") } else { "" };
        if id.is_empty() || !self.options.is_html {
            return vec![division(id, "list-of", parts)];
        }
        let name = castex_core::html::escape(&plain(title));
        let open = html_block(&format!("<nav id=\"{id}\" role=\"doc-toc\" aria-label=\"{name}\">"));
        [vec![open], parts, vec![html_block("</nav>")]].concat()
    }

    fn outline(&mut self, mut lines: &[&ContentsLine]) -> Value {
        let mut items = Vec::new();
        while let Some((line, rest)) = lines.split_first() {
            let (inner, later) =
                rest.split_at(rest.iter().take_while(|next| next.level > line.level).count());
            let mut title = self.repeated(&line.title);
            if !line.number.is_empty() {
                title
                    .splice(0..0, [span("toc-section-number", words(&line.number)), leaf("Space")]);
            }
            let mut item = vec![node("Plain", self.link_to(line.target, title))];
            item.extend((!inner.is_empty()).then(|| self.outline(inner)));
            items.push(item);
            lines = later;
        }
        node("BulletList", items)
    }

    pub(super) fn index(
        &mut self,
        name: &str,
        title: &[Inline],
        heads: &HashMap<char, Vec<Inline>>,
    ) -> Vec<Value> {
        let mut entries: Vec<_> = self
            .document
            .index
            .iter()
            .filter(|entry| entry.index == name && !entry.path.is_empty())
            .collect();
        if entries.is_empty() {
            return Vec::new();
        }
        entries.sort_by_cached_key(|entry| {
            (0..entry.path.len()).map(|level| rank(entry, level)).collect::<Vec<_>>()
        });
        let mut lists = Vec::new();
        for group in entries.chunk_by(|one, other| one.initial() == other.initial()) {
            let head = group[0].initial().and_then(|initial| heads.get(&initial));
            lists.extend(head.map(|head| node("Para", self.inlines(head))));
            lists.push(self.index_list(group, 0));
        }
        let level = self.level(0).into();
        let id = self.fresh_id("castex-index");
        let heading_id = &match id {
            "" => format!("castex-index-{}", self.seen.len()),
            _ => "castex-index-title".into(),
        };
        self.seen.insert(heading_id.clone());
        let heading = tuple(
            "Header",
            [level, attributes(heading_id, "unnumbered", &[]), self.inlines(title).into()],
        );
        let parts = vec![heading, division("", "index-entries", lists)];
        if !self.options.is_html {
            return parts;
        }
        // Pandoc would merge a division with the heading that it starts with.
        vec![division(id, "", [vec![html_block("")], parts].concat())]
    }

    fn index_list(&mut self, entries: &[&IndexEntry], level: usize) -> Value {
        let mut items = Vec::new();
        for alike in entries.chunk_by(|one, other| rank(one, level) == rank(other, level)) {
            let (own, deeper) =
                alike.split_at(alike.iter().take_while(|it| it.path.len() == level + 1).count());
            let mut line = self.repeated(&alike[0].path[level].1);
            let mut shown = Vec::new();
            for entry in own {
                let name = entry.see.as_deref().map_or(entry.section.clone(), plain);
                if !name.is_empty() && shown.contains(&name) {
                    continue;
                }
                line.extend(words(", "));
                line.extend(match &entry.see {
                    Some(see) => self.repeated(see),
                    None => {
                        self.link_to(entry.target, words(if name.is_empty() { "→" } else { &name }))
                    }
                });
                shown.push(name);
            }
            let mut item = vec![node("Plain", line)];
            item.extend((!deeper.is_empty()).then(|| self.index_list(deeper, level + 1)));
            items.push(item);
        }
        node("BulletList", items)
    }
}

/// As in makeindex: symbols, then numbers, then words. A command comes after the word that it spells.
fn rank(entry: &IndexEntry, level: usize) -> (u8, String, String, bool) {
    let (key, shown) = &entry.path[level];
    let key = sort_key(key);
    let class = key
        .chars()
        .next()
        .map_or(0, |c| u8::from(c.is_alphanumeric()) + u8::from(c.is_alphabetic()));
    let is_code = |it: &Inline| match it {
        Inline::Marked(Mark::Class(class), _) => &**class == "typewriter",
        _ => matches!(it, Inline::Code(_)),
    };
    (class, key, plain(shown), shown.iter().any(is_code))
}
