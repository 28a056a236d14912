//! The heading with which a block starts.

use castex_core::pattern;
use lol_html::element;
use scraper::Html;

use super::search::text_of;
use super::selector;

#[derive(Clone, Default)]
pub struct Heading {
    /// From 1, as in `<h1>`.
    pub level: usize,
    pub id: String,
    pub kind: Kind,
    /// As short as it can be: "2" for "Chapter 2".
    pub number: String,
    /// Without the number, and as plain text.
    pub title: String,
    /// The title with its formulas and fonts, fit to stand in a link.
    pub html: String,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    Part,
    Chapter,
    /// An index or a bibliography, which belongs to no part.
    BackMatter,
    #[default]
    Other,
}

impl Heading {
    pub fn of(block: &str) -> Option<Heading> {
        let start = pattern!(
            r#"(?s)^(?:(<div id="castex-index">)|<section( [^>]*\blevel\d[^>]*)>)?\s*<h([1-6])\b([^>]*)>(.*?)</h[1-6]>"#
        );
        let found = start.captures(block)?;
        let attributes = format!("{}{}", found.get(2).map_or("", |it| it.as_str()), &found[4]);
        let value = |pattern: &regex::Regex| {
            let value =
                pattern.captures(&attributes).map(|it| it.get(1).map_or("", |it| it.as_str()));
            html_escape::decode_html_entities(value.unwrap_or_default()).into_owned()
        };
        let classes = value(pattern!(r#" class="([^"]*)""#));
        let has_class = |class| classes.split(' ').any(|it| it == class);
        let kind = match () {
            () if found.get(1).is_some() => Kind::BackMatter,
            () if has_class("part") => Kind::Part,
            () if has_class("chapter") => Kind::Chapter,
            () => Kind::Other,
        };
        let whole = Html::parse_fragment(&found[5]);
        let number = whole.select(selector!(".header-section-number")).next().map(text_of);
        let html = bare(&found[5]).ok()?;
        let title = text_of(Html::parse_fragment(&html).root_element());
        let number = number.unwrap_or_default();
        Some(Heading {
            level: found[3].parse().ok()?,
            id: value(pattern!(r#" id="([^"]*)""#)),
            number: if kind == Kind::Part || title.is_empty() {
                number
            } else {
                shortened(&number).into()
            },
            kind,
            title,
            html,
        })
    }

    pub fn plain(&self) -> String {
        format!("{} {}", self.number, self.title).trim().into()
    }
}

fn shortened(number: &str) -> &str {
    pattern!(r"^\w+\s+([\dA-Z]\S{0,6})$")
        .captures(number)
        .and_then(|it| it.get(1))
        .map_or(number, |it| it.as_str())
}

/// Without what may stand only once in a site, or not inside a link.
fn bare(title: &str) -> anyhow::Result<String> {
    let unwanted = element!(".header-section-number, .footnote-ref, .aside, [hidden]", |it| {
        it.remove();
        Ok(())
    });
    let links = element!("a", |link| {
        if !link.removed() {
            link.remove_and_keep_content();
        }
        Ok(())
    });
    let unique = element!("[id], [data-castex]", |it| {
        it.remove_attribute("id");
        it.remove_attribute("data-castex");
        Ok(())
    });
    Ok(super::rewrite(title, vec![unwanted, links, unique])?.trim().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_loses_its_links_notes_and_the_word_before_its_number() {
        let block = "<h3 class=\"chapter\" id=\"a&amp;b\"><span class=\"header-section-number\">Chapter 2</span> \
            <a href=\"#x\">On</a> <em id=\"y\">sets</em><a class=\"footnote-ref\">1</a></h3>\n";
        let heading = Heading::of(block).unwrap();
        assert_eq!(
            (heading.level, heading.id.as_str(), heading.plain()),
            (3, "a&b", "2 On sets".into())
        );
        assert_eq!(heading.html, "On <em>sets</em>");
        assert!(Heading::of("<section class=\"note\"><h2>Inside a box</h2></section>").is_none());
    }
}
