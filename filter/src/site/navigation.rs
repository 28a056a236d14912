//! What surrounds a page's text: the bar with the search, the contents, and the links to its neighbours.

use std::fmt::Write;

use castex_core::{html, pattern};

use super::frame::Frame;
use super::heading::{Heading, Kind};
use super::links::fragment;
use super::outline::Outline;
use super::{DATA, FRONT_PAGE, Words};

const STYLES: &str = include_str!("../../page/site.css");

pub struct Navigation<'a> {
    pub outline: &'a Outline,
    pub frame: &'a Frame,
    pub words: &'a Words,
}

impl Navigation<'_> {
    /// The content of a page's `<main>`. One that has pages under it lists them.
    pub fn main(&self, page: usize) -> String {
        let text = &self.outline.pages[page].html;
        let title = if page == 0 { &self.words.contents } else { &self.words.on_this_page };
        let has_title = page > 0 || text.contains("<h1");
        let heading = if has_title {
            String::new()
        } else {
            format!("<h1 class=\"title\">{}</h1>\n", self.frame.title)
        };
        let list = self.list(page, None);
        if list.is_empty() {
            return heading + text;
        }
        format!(
            "{heading}{text}<nav class=\"list-of site-list\" aria-labelledby=\"castex-list\">\n\
             <p class=\"contents-title\" id=\"castex-list\">{title}</p>\n{list}</nav>\n"
        )
    }

    pub fn plain_title(&self, page: usize) -> String {
        match page {
            0 => html_escape::decode_html_entities(&self.frame.title).into(),
            _ => self.outline.pages[page].heading.plain(),
        }
    }

    pub fn whole(&self, page: usize, main: &str, has_cells: bool) -> String {
        let (Frame { title, head, before, after, .. }, words) = (self.frame, self.words);
        let own_title = match page {
            0 => title.clone(),
            _ => format!("{} – {title}", html::escape(&self.plain_title(page))),
        };
        let own_title = format!("<title>{own_title}</title>");
        let head = pattern!(r"(?s)<title>.*?</title>").replace(head, regex::NoExpand(&own_title));
        // After the page's own styles, and before the author's.
        let head = match head.split_once("</style>") {
            Some((first, rest)) => format!("{first}{STYLES}</style>{rest}"),
            None => format!("{head}<style>{STYLES}</style>\n"),
        };
        let file = html::escape(&self.outline.pages[page].file);
        let version = &*castex_assets::SITE_VERSION;
        let course = match has_cells {
            true => format!(
                "<script type=\"text/x-castex-course\" src=\"{DATA}/cells.js\" data-page=\"{file}\"></script>\n"
            ),
            false => String::new(),
        };
        let Words { contents, search, skip, pages, .. } = words;
        format!(
            r##"{head}
{course}<script defer="" src="{DATA}/castex-site.js?v={version}" data-page="{file}"></script>
</head>{before}<header class="site-bar">
<a class="site-skip" href="#castex-text">{skip}</a>
<a class="site-menu" href="#castex-contents" aria-label="{contents}"></a>
<a class="site-title" href="{FRONT_PAGE}">{title}</a>
<form class="site-search" role="search"><input type="search" placeholder="{search}" aria-label="{search}" autocomplete="off" autocapitalize="off" spellcheck="false" enterkeyhint="search"></form>
</header>
<nav id="castex-contents" role="doc-toc" aria-label="{pages}">
{}</nav>
<main id="castex-text">
{main}{}</main>{after}"##,
            self.list(0, Some(page)),
            self.neighbours(page),
        )
    }

    /// The pages under `parent`. Beside the `current` page, only its own branch and the parts are open.
    fn list(&self, parent: usize, current: Option<usize>) -> String {
        let mut items = String::new();
        for number in self.outline.children(parent) {
            let page = &self.outline.pages[number];
            let is_open = page.heading.kind == Kind::Part
                || current.is_none_or(|current| self.outline.is_within(current, number));
            let mut inner = if is_open { self.list(number, current) } else { String::new() };
            let mut attributes = format!("href=\"{}\"", html::path_url(page.file.as_ref()));
            if current == Some(number) {
                attributes += " aria-current=\"page\"";
                inner.insert_str(0, &sections(&page.sections));
            }
            let class = if page.heading.kind == Kind::Part { " class=\"site-part\"" } else { "" };
            _ = writeln!(
                items,
                "<li{class}><a {attributes}>{}</a>{inner}</li>",
                label(&page.heading)
            );
        }
        bullets(&items)
    }

    fn neighbours(&self, page: usize) -> String {
        let link = |number: Option<usize>, relation: &str, word: &str| {
            let other = self.outline.pages.get(number?)?;
            let title = if number? == 0 { self.frame.title.clone() } else { label(&other.heading) };
            let address = html::path_url(other.file.as_ref());
            Some(format!(
                "<a rel=\"{relation}\" href=\"{address}\"><small>{word}</small> <span>{title}</span></a>\n"
            ))
        };
        let Words { previous, next, .. } = self.words;
        let links =
            [link(page.checked_sub(1), "prev", previous), link(Some(page + 1), "next", next)];
        let links: String = links.into_iter().flatten().collect();
        match links.is_empty() {
            true => links,
            false => format!(
                "<nav class=\"site-neighbours\" aria-label=\"{previous}, {next}\">\n{links}</nav>\n"
            ),
        }
    }
}

/// Links to the largest headings inside a page.
fn sections(headings: &[Heading]) -> String {
    let top = headings.iter().map(|it| it.level).min();
    let listed = headings.iter().filter(|it| Some(it.level) == top && !it.id.is_empty());
    let item =
        |it: &Heading| format!("<li><a href=\"{}\">{}</a></li>\n", fragment(&it.id), label(it));
    bullets(&listed.map(item).collect::<String>())
}

fn bullets(items: &str) -> String {
    if items.is_empty() { String::new() } else { format!("<ul>\n{items}</ul>\n") }
}

fn label(heading: &Heading) -> String {
    match html::escape(&heading.number).as_str() {
        "" if heading.html.is_empty() => "…".into(),
        "" => format!("<span>{}</span>", heading.html),
        number => format!(
            "<span class=\"toc-section-number\">{number}</span> <span>{}</span>",
            heading.html
        ),
    }
}
