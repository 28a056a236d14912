//! Takes a page apart: the blocks of its text, and the frame around them that every page of the site has.

use anyhow::Context;
use castex_core::pattern;
use lol_html::element;
use lol_html::html_content::ContentType;

/// Stands before each block while the page is cut. No HTML that Pandoc writes has it.
const CUT: &str = "\0";

pub struct Frame {
    pub lang: String,
    /// The text of `<title>`, as HTML.
    pub title: String,
    /// Up to `</head>`. It has the tags that load the runtime.
    pub head: String,
    /// From `</head>` to `<main>`, and from `</main>` on.
    pub before: String,
    pub after: String,
}

impl Frame {
    /// Each block is an element of `<main>`, with any text after it.
    pub fn of(page: &str) -> anyhow::Result<(Frame, Vec<String>)> {
        let parts = || {
            let (head, body) = page.split_once("</head>")?;
            let start = pattern!(r"<main\b[^>]*>").find(body)?;
            let (main, after) = body[start.end()..].rsplit_once("</main>")?;
            Some((head, &body[..start.start()], main, after))
        };
        let (head, before, main, after) = parts().context(
            "a site needs a template with <head> and <main>: add them, or leave out --template",
        )?;
        let found = |pattern: &regex::Regex| pattern.captures(head).map(|it| it[1].to_string());
        let mut frame = Frame {
            lang: found(pattern!(r#"<html[^>]* lang="([^"]*)""#)).unwrap_or_default(),
            title: found(pattern!(r"(?s)<title>(.*?)</title>")).unwrap_or_default(),
            head: head.into(),
            before: before.into(),
            after: after.into(),
        };
        let is_loader = pattern!(
            r#"^<(?:link rel="stylesheet" href="[^"]*/castex\.css|script [^>]*(?:"castex-settings"|"text/x-castex-|/castex\.js))"#
        );
        let is_contents = pattern!(r#"^<nav id="(?:castex-contents|TOC)""#);
        let mut blocks = unwrapped(blocks(main)?)?;
        frame.head.extend(blocks.extract_if(.., |block| is_loader.is_match(block)));
        blocks.retain(|block| !is_contents.is_match(block));
        Ok((frame, blocks))
    }
}

fn blocks(main: &str) -> anyhow::Result<Vec<String>> {
    let cut = element!("castex-text > *", |element| {
        element.before(CUT, ContentType::Html);
        Ok(())
    });
    let marked = super::rewrite(&format!("<castex-text>{}", main.replace(CUT, "")), vec![cut])?;
    let blocks = marked.trim_start_matches("<castex-text>").split(CUT);
    Ok(blocks.filter(|block| !block.trim().is_empty()).map(String::from).collect())
}

/// Opens the divisions that hold whole chapters or sections, as `\raggedright` makes one around all that
/// follows. Their headings become blocks, and the text between gets a division of the same kind.
fn unwrapped(outer: Vec<String>) -> anyhow::Result<Vec<String>> {
    let division =
        pattern!(r#"(?s)^<(?:div|section)( id="[^"]*")?([^>]*)>(.*)</(?:div|section)>\s*$"#);
    let heading = pattern!(r"^<h[1-6]");
    let mut all = Vec::new();
    for block in outer {
        let may_hold = |found: &regex::Captures| {
            pattern!(r"<h[1-6]").is_match(&found[3]) && !found[2].contains("\"slide")
        };
        let Some(found) = division.captures(&block).filter(may_hold) else {
            all.push(block);
            continue;
        };
        let mut inner = unwrapped(blocks(&found[3])?)?;
        // A box has one heading, which is its title.
        let is_chapter = pattern!(r#"^<h[1-6][^>]* class="(?:chapter|part)\b"#);
        if inner.iter().filter(|it| heading.is_match(it)).count() < 2
            && !inner.iter().any(|it| is_chapter.is_match(it))
        {
            all.push(block);
            continue;
        }
        // Pandoc gives a division the id of the heading that it starts with.
        let id = found.get(1).map_or("", |it| it.as_str());
        match pattern!(r#"^<h[1-6]( class="[^"]*")?>"#).is_match(&inner[0]) {
            true => inner[0].insert_str("<h1".len(), id),
            false => all.extend((!id.is_empty()).then(|| format!("<span{id}></span>"))),
        }
        // It gives it the heading's classes too.
        let attributes = pattern!(r"\b(chapter|part|unnumbered)\b").replace_all(&found[2], "");
        let starts_page = pattern!(r#"^<(?:h[1-6]|div id="castex-index"|div class="references")"#);
        for run in
            inner.chunk_by(|one, other| !starts_page.is_match(one) && !starts_page.is_match(other))
        {
            all.push(match starts_page.is_match(&run[0]) {
                true => run.concat(),
                false => format!("<div{attributes}>\n{}</div>\n", run.concat()),
            });
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_outermost_elements_are_blocks() {
        let main =
            "\n<h2>A</h2>\n<div><h2>B</h2><img src=a></div> loose <hr />\n<textarea><p></textarea>";
        let expected = [
            "<h2>A</h2>\n",
            "<div><h2>B</h2><img src=a></div> loose ",
            "<hr />\n",
            "<textarea><p></textarea>",
        ];
        assert_eq!(blocks(main).unwrap(), expected);
    }
}
