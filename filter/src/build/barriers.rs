//! Finds what a Markdown source lacks for readers with disabilities. `castex check` notes it.

use std::sync::Arc;

use castex_core::{Diagnostics, Source, access, pattern};
use serde_json::Value;

use crate::pandoc::ast;

pub fn note(
    document: &mut Value,
    has_language: bool,
    source: &Arc<Source>,
    diagnostics: &mut Diagnostics,
) {
    if !has_language && document["meta"]["lang"].is_null() {
        let note = access::missing_language("`lang: fr` or the like in the metadata");
        diagnostics.push(note.at(source.at(0..0)));
    }
    let (mut headings, mut lines) = (access::Headings::default(), Cursor::new(source));
    ast::each(&mut document["blocks"], "Header", &mut |heading| {
        let level = heading["c"][0].as_i64().unwrap_or(1);
        let first_word = ast::stringify(&heading["c"][2][0]);
        let start = pattern!(r"(?m)^[ >]*(#+) .*$|^.+\r?\n(?:=+|-+)\s*$");
        let origin = lines
            .next(start, |line| line.contains(first_word.split(' ').next().unwrap_or_default()));
        headings.next(level).into_iter().for_each(|note| diagnostics.push(note.at(origin.clone())));
    });
    let mut images = Cursor::new(source);
    ast::each(&mut document["blocks"], "Image", &mut |image| {
        let is_alternative = |pair: &Value| pair[0] == "alt" || pair[0] == "fig-alt";
        let has_attribute =
            image["c"][0][2].as_array().is_some_and(|it| it.iter().any(is_alternative));
        if image["c"][1].as_array().is_some_and(Vec::is_empty) {
            let origin = images.next(pattern!(r"!\[\s*\]"), |_| true);
            let note = access::undescribed_picture("![these words](…)").at(origin);
            (!has_attribute).then_some(note).into_iter().for_each(|it| diagnostics.push(it));
        }
    });
    let mut tags = Cursor::new(source);
    for raw in ["RawInline", "RawBlock"] {
        tags.offset = 0;
        ast::each(&mut document["blocks"], raw, &mut |node| {
            let tag = pattern!(r"(?i)<img\b[^>]*>");
            let html = node["c"][1].as_str().unwrap_or_default();
            for image in
                tag.find_iter(html).filter(|it| !pattern!(r"(?i)\salt\b").is_match(it.as_str()))
            {
                let origin = tags.next(tag, |text| text == image.as_str());
                diagnostics.push(access::undescribed_picture("alt=\"…\"").at(origin));
            }
        });
    }
}

/// Pandoc keeps no lines, so things are looked for in the source, each after the one before.
struct Cursor<'a> {
    source: &'a Arc<Source>,
    offset: usize,
}

impl<'a> Cursor<'a> {
    fn new(source: &'a Arc<Source>) -> Self {
        Cursor { source, offset: 0 }
    }

    fn next(
        &mut self,
        pattern: &regex::Regex,
        fits: impl Fn(&str) -> bool,
    ) -> Option<castex_core::Origin> {
        let found =
            pattern.find_iter(&self.source.text[self.offset..]).find(|it| fits(it.as_str()))?;
        let span = self.offset + found.start()..self.offset + found.end();
        self.offset = span.end;
        Some(self.source.at(span))
    }
}
