//! Cells for mdBook's HTML renderer.

use castex_core::markdown::inert_html;
use castex_core::{CellId, Kind, Page, Piece, html, pattern};

use crate::config::Config;

/// Stands for the way from the page to the book's root, which only the page knows: a chapter is
/// rendered at its own path, in `print.html` and perhaps as `index.html`.
const ROOT: &str = "castex-root:";

/// Hides markup from mdBook's search index, which would list every tick label and exponent.
///
/// mdBook sees one comment. A browser sees the markup, between two `<style>` elements that hold only
/// a comment's delimiter, which CSS ignores. The markup must not start its line.
fn unindexed(inert: &str) -> String {
    format!("<style><!--</style>{}<style>--></style>", inert.replace("--", "-&#45;"))
}

fn widget(id: CellId, page: &Page) -> anyhow::Result<String> {
    let widget = inert_html(&page.html(id)?);
    if page.cell(id).kind == Kind::Value || page.cell(id).exercise.is_some() {
        return Ok(format!("<span>{}</span>", unindexed(&widget)));
    }
    let Some(start) = widget.find("<span class=\"castex-output\"") else { return Ok(widget) };
    let mut depth = 0;
    let last = pattern!("<span|</span>").find_iter(&widget[start..]).find(|tag| {
        depth += if tag.as_str() == "<span" { 1 } else { -1 };
        depth == 0
    });
    let end = last.map_or(start, |tag| start + tag.end());
    Ok(format!("{}{}{}", &widget[..start], unindexed(&widget[start..end]), &widget[end..]))
}

pub fn inline(piece: &Piece, page: &Page) -> anyhow::Result<String> {
    Ok(match piece {
        Piece::Cell(id) => widget(*id, page)?,
        Piece::Link { text, url } => inert_html(&html::link(text, url)),
        Piece::Nothing | Piece::Literal => String::new(),
    })
}

pub fn block(piece: &Piece, page: &Page) -> anyhow::Result<String> {
    Ok(paragraph(&inline(piece, page)?))
}

/// Comments set it apart, where blank lines would loosen a tight list.
pub fn paragraph(inline: &str) -> String {
    format!("<!-- -->\n{inline}\n<!-- -->")
}

pub fn formula(mathml: &str) -> String {
    format!("<span>{}</span>", unindexed(&inert_html(mathml)))
}

/// What a link to `#anchor` leads to.
pub fn target(anchor: &str) -> String {
    format!("<span id=\"{}\"></span>", html::escape(anchor))
}

pub fn literal(text: &str) -> String {
    inert_html(&html::escape(text))
}

pub fn hidden(ids: &[CellId], page: &Page) -> anyhow::Result<String> {
    ids.iter().map(|&id| Ok(inert_html(&page.hidden_html(id)?))).collect()
}

/// Adds a script that loads the runtime from the book's root, and the styles for readers without scripts.
pub fn add_loader(
    content: &mut String,
    page: &Page,
    config: &Config,
    to_root: &str,
    is_first: bool,
    engine: Option<&str>,
) {
    let from_root =
        |url: &str| if html::is_relative(url) { format!("{ROOT}{url}") } else { url.into() };
    let mut settings = page.settings.clone();
    settings.mathjax_url = settings.mathjax_url.as_deref().map(from_root);
    let base =
        from_root(&settings.assets_url.clone().unwrap_or_else(|| html::path_url(config.assets())));
    let tags = html::script_json(&html::loader(&settings, &base, engine).into());
    let script = format!(
        "<script>if(!document.querySelector(\"script.castex-settings\"))document.head.append(\
         document.createRange().createContextualFragment({tags}.split(\"{ROOT}\")\
         .join(typeof path_to_root==\"string\"?path_to_root:\"{to_root}\")))</script>"
    );
    let link = |root: &str| html::stylesheet(&base.replace(ROOT, root));
    let links =
        link(to_root) + &if is_first && !to_root.is_empty() { link("") } else { String::new() };
    // As a block of HTML, the links would be text to the search index of 0.4.
    // Early, so that the styles come before the cells; but the title stays first, where themes expect it.
    let title = pattern!(r"\A\s*(?:#[^\n]*|[^\n]+\n=+[ \t\r]*)\n").find(content);
    content.insert_str(
        title.map_or(0, |title| title.end()),
        &format!("{script}\n<span><noscript>{links}</noscript></span>\n\n"),
    );
}
