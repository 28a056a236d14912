//! Where the pages start, and which page belongs under which.

use castex_core::{Diagnostic, Diagnostics, pattern};

use super::heading::{Heading, Kind};
use super::{FRONT_PAGE, Words, addresses};

/// The smallest unit that has a page of its own.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Split {
    Part,
    Chapter,
    Section,
}

#[derive(Default)]
pub struct Page {
    pub file: String,
    /// That of the front page is empty, and has the level 0.
    pub heading: Heading,
    /// The page that it stands under in the contents. The front page is number 0.
    pub parent: usize,
    pub html: String,
    /// The headings inside it.
    pub sections: Vec<Heading>,
}

/// The front page, and then the others in their order.
pub struct Outline {
    pub pages: Vec<Page>,
}

impl Outline {
    pub fn of(
        blocks: Vec<String>,
        split: Option<Split>,
        is_latex: bool,
        words: &Words,
        diagnostics: &mut Diagnostics,
    ) -> Outline {
        let mut blocks: Vec<_> = blocks.into_iter().map(|it| (Heading::of(&it), it)).collect();
        head_bibliographies(&mut blocks, words);
        let has_title =
            blocks.iter().any(|it| it.1.starts_with("<header id=\"title-block-header\""));
        let mut headings: Vec<_> =
            blocks.iter_mut().filter_map(|it| Some(&mut it.0).filter(|it| it.is_some())).collect();
        // In Markdown, a first heading that stands above all the others is the document's title.
        if let [Some(first), rest @ ..] =
            &headings.iter().map(|it| it.as_ref()).collect::<Vec<_>>()[..]
            && !(is_latex || has_title || rest.is_empty())
            && rest.iter().flatten().all(|it| it.level > first.level || it.kind == Kind::BackMatter)
        {
            headings[0].take();
        }
        let headings: Vec<_> = headings.into_iter().filter_map(|it| it.as_ref()).collect();
        let deepest = deepest_level(&headings, split, is_latex, diagnostics);
        let top = headings.iter().map(|it| it.level).min().unwrap_or(1);

        let mut pages = vec![Page { file: FRONT_PAGE.into(), ..Page::default() }];
        for (heading, block) in blocks {
            match heading {
                Some(mut heading)
                    if heading.level <= deepest || heading.kind == Kind::BackMatter =>
                {
                    let is_above = |page: &Page| {
                        page.heading.level < heading.level && page.heading.kind != Kind::BackMatter
                    };
                    let parent = pages
                        .iter()
                        .rposition(is_above)
                        .filter(|_| heading.kind != Kind::BackMatter);
                    heading.level = heading.level.max(top);
                    pages.push(Page { heading, parent: parent.unwrap_or(0), ..Page::default() });
                }
                Some(heading) => {
                    pages.last_mut().into_iter().for_each(|it| it.sections.push(heading.clone()))
                }
                None => {}
            }
            pages.last_mut().into_iter().for_each(|page| page.html += &block);
        }
        addresses::assign(&mut pages);
        Outline { pages }
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        (parent + 1..self.pages.len()).filter(move |&child| self.pages[child].parent == parent)
    }

    /// Whether `page` is `ancestor`, or stands anywhere under it.
    pub fn is_within(&self, page: usize, ancestor: usize) -> bool {
        page == ancestor || (page > ancestor && self.is_within(self.pages[page].parent, ancestor))
    }
}

/// The last bibliography gets a page of its own, and for that a heading if it has none. Earlier ones
/// belong to their chapters.
fn head_bibliographies(blocks: &mut Vec<(Option<Heading>, String)>, words: &Words) {
    let is_list = pattern!(r#"^<div (?:id="refs"|class="references")"#);
    let lists: Vec<_> = (0..blocks.len()).filter(|&it| is_list.is_match(&blocks[it].1)).collect();
    let [only] = lists[..] else { return };
    let is_last = blocks[only + 1..].iter().all(|it| it.0.is_some());
    match blocks[..only].last_mut() {
        Some((Some(heading), _)) => heading.kind = Kind::BackMatter,
        _ if is_last => {
            let block = format!("<h2 id=\"bibliography\">{}</h2>\n", words.bibliography);
            let heading = Heading::of(&block).map(|it| Heading { kind: Kind::BackMatter, ..it });
            blocks.insert(only, (heading, block));
        }
        _ => {}
    }
}

/// The level of the smallest headings that start a page.
fn deepest_level(
    headings: &[&Heading],
    split: Option<Split>,
    is_latex: bool,
    diagnostics: &mut Diagnostics,
) -> usize {
    let level_of = |kind| headings.iter().filter(|it| it.kind == kind).map(|it| it.level).min();
    let (part, chapter, other) =
        (level_of(Kind::Part), level_of(Kind::Chapter), level_of(Kind::Other));
    // Markdown's largest headings are its chapters.
    let (chapter, section) = match chapter {
        Some(chapter) => (Some(chapter), Some(chapter + 1)),
        None if is_latex => (None, other),
        None => (other, other.map(|level| level + 1)),
    };
    let usual = chapter.or(section).or(part).unwrap_or(0);
    let (name, level) = match split {
        Some(Split::Part) => ("parts", part),
        Some(Split::Chapter) => ("chapters", chapter),
        Some(Split::Section) => ("sections", section),
        None => return usual,
    };
    level.unwrap_or_else(|| {
        let warning = Diagnostic::warning(format!("the document has no {name} to split at"));
        diagnostics.push(warning.help("it is split at its largest headings; leave out --split"));
        usual
    })
}
