//! Compares a document's web page with its PDF.
//!
//! ```text
//! Pandoc document ──page──────────────▶ words ─┐
//!                                              ├─align─▶ gaps ─settle─▶ differences ─locate, report─▶ errors
//! LaTeX with marks.tex ──boxes, paper─▶ words ─┘
//! ```
//!
//! The PDF's text is taken from TeX's own listing of the pages that it ships out, not from the file.
//! That needs no Unicode maps, has no text of included figures, and keeps the order of the source.

mod align;
mod boxes;
mod drawings;
mod fonts;
mod ground;
mod locate;
mod page;
mod paper;
mod report;
mod settle;
mod versions;
mod words;

use castex_core::{Diagnostic, Diagnostics, Page, pattern};

use crate::document::Document;
use crate::pandoc::{self, Written};
use crate::{Options, print};
use align::Gap;
use locate::Locator;
use paper::Paper;
use settle::{Entry, Rest};
use words::{Kind, Word, Words};

/// Gaps with at most this many paired words between them may explain each other, and are one passage.
const NEIGHBOURHOOD: usize = 4;

/// A passage in which the two sides differ.
struct Difference<'a> {
    rest: Rest<'a>,
    /// The number of paired words before its end.
    rank: usize,
    /// The same before its start.
    first_rank: usize,
    page_start: usize,
    /// Those of the paired words around it.
    sheets: Vec<usize>,
}

/// Reports as errors where `published`, which was written from `web`, differs from the PDF of
/// `printed`, whose cells are in `cells`.
pub fn run(
    (web, published): (&Document, &Written),
    (printed, cells): (&Document, &Page),
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<()> {
    let labels = comparable_labels(web);
    let mut setup = include_str!("marks.tex").to_string();
    for (index, (name, _)) in labels.iter().enumerate() {
        setup += &format!("\\castexlabel{{{index}}}{{{name}}}\n");
    }
    let Some(log) = print::log_with(printed, cells, options.latex_program, &setup, diagnostics)?
    else {
        return Ok(());
    };
    let paper = paper::read(&log);
    let mut page = page::read(published, paper.is_slides);
    if has_two_readings(web) {
        let other = pandoc::write(printed, cells, options, &mut Diagnostics::default())?;
        page = versions::for_both_media(page, page::read(&other, paper.is_slides));
    }
    let locator = Locator::new(web, &page);
    for difference in differences(&page, &paper) {
        diagnostics.push(report::passage(&difference, &page, &paper.words, &locator));
    }
    for (index, (name, on_page)) in labels.into_iter().enumerate() {
        if let Some(printed) = paper.labels.get(&index).filter(|it| is_other_number(on_page, it)) {
            let on_paper =
                printed.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ");
            let message =
                format!("the label {name} is {on_page} on the page, and {on_paper} in the PDF");
            diagnostics.push(Diagnostic::error(message).at(locator.label(name)));
        }
    }
    Ok(())
}

/// The names and numbers of the labels whose number is plain text, and whose name TeX can be given.
fn comparable_labels(document: &Document) -> Vec<(&str, &str)> {
    let labels = document.labels.iter().map(|(name, label)| (name.as_str(), label.number.as_str()));
    let is_plain =
        |text: &str| !text.is_empty() && !text.contains(['\\', '{', '}', '%', '#', '\n']);
    let mut labels: Vec<_> =
        labels.filter(|(name, number)| is_plain(name) && is_plain(number)).collect();
    labels.sort_unstable();
    labels
}

fn is_other_number(on_page: &str, on_paper: &[Word]) -> bool {
    let characters = |words: &[Word]| words.iter().flat_map(Word::characters).collect::<String>();
    // A label that only serves `\pageref` has no number.
    !on_paper.is_empty()
        && on_paper.iter().all(|word| word.kind != Kind::Unreadable)
        && characters(&Words::of(on_page)) != characters(on_paper)
}

/// Whether the author has written parts for only the web, or only paper.
fn has_two_readings(document: &Document) -> bool {
    let marks = pattern!(
        r"% *HEVEA|% *BEGIN +LATEX|\\ifhevea|\{hevea\}|latexonly|verblatex|htmlonly|rawhtml"
    );
    document.sources.iter().any(|source| marks.is_match(&source.text))
}

fn differences<'a>(page: &'a [Word], paper: &'a Paper) -> Vec<Difference<'a>> {
    let mut differences: Vec<Difference> = Vec::new();
    let title_end = page.iter().rposition(|word| word.context.in_title).map_or(0, |last| last + 1);
    let pairs = align::pairs(page, &paper.words);
    let gaps = align::gaps(&pairs, page, &paper.words);
    for gap in &gaps {
        let mut rest = Rest::default();
        rest.extend((page, &gap.page), (&paper.words, &gap.paper));
        rest.settle();
        let around = [gap.paper_start.saturating_sub(1), gap.paper_end];
        let sheets =
            around.into_iter().filter_map(|index| Some(paper.words.get(index)?.context.sheet));
        // The order within a frame is lost when its slides are made one.
        let is_same_frame = |last: &Difference| {
            paper.is_slides && last.sheets.first().copied() == sheets.clone().next()
        };
        let is_near = |last: &Difference| {
            gap.rank - last.rank <= NEIGHBOURHOOD
                || gap.page_start <= title_end
                || is_same_frame(last)
        };
        match differences.last_mut() {
            _ if rest.is_settled() => {}
            Some(last) if is_near(last) => {
                last.rest.page.append(&mut rest.page);
                last.rest.paper.append(&mut rest.paper);
                last.rank = gap.rank;
                last.sheets.extend(sheets);
                last.sheets.dedup();
            }
            _ => {
                differences.push(Difference {
                    rest,
                    rank: gap.rank,
                    first_rank: gap.rank,
                    page_start: gap.page_start,
                    sheets: sheets.collect(),
                });
            }
        }
    }
    for Difference { rest, sheets, .. } in &mut differences {
        rest.settle();
        rest.page.retain(|entry| !entry.is_optional);
        rest.paper.retain(|entry| !entry.is_optional);
        let spare: Vec<_> = sheets.iter().filter_map(|sheet| paper.spare.get(sheet)).collect();
        let is_spare =
            |entry: &Entry| spare.iter().any(|it| it.contains(versions::spare_key(entry.word)));
        let has_prose = rest.page.iter().any(|entry| entry.word.is_prose());
        if rest.page.iter().all(is_spare) && (has_prose || paper.is_slides) {
            rest.page.clear();
        }
    }
    differences.retain(|it| !is_misaligned(it, (&pairs, &gaps), page, &paper.words));
    strike_moved(&mut differences);
    differences.retain(|difference| !difference.rest.is_settled());
    strike_rearranged(&mut differences);
    differences
}

/// Whether a word is left over only because a like one nearby took its partner: one in a heading
/// that slides do not print, in a formula or in a drawing. All then settles if the pairs are undone.
fn is_misaligned(
    difference: &Difference,
    (pairs, gaps): (&[(usize, usize)], &[Gap]),
    page: &[Word],
    paper: &[Word],
) -> bool {
    let Difference { rest, first_rank, rank, .. } = difference;
    let has_prose = rest.page.iter().chain(&rest.paper).any(|entry| entry.word.is_prose());
    let is_formula = rest.page.iter().all(|entry| entry.word.context.in_formula)
        && !rest.paper.iter().any(Entry::is_picture);
    // A stray number or picture must not be explained by the optional ones around it.
    if !has_prose && !is_formula {
        return false;
    }
    let (start, end) = (first_rank.saturating_sub(NEIGHBOURHOOD), rank + NEIGHBOURHOOD);
    let mut around = Rest::default();
    for &(on_page, on_paper) in &pairs[start..end.min(pairs.len())] {
        around.extend((page, &[on_page]), (paper, &[on_paper]));
    }
    let onward = &gaps[gaps.partition_point(|gap| gap.rank < start)..];
    for gap in onward.iter().take_while(|gap| gap.rank <= end) {
        around.extend((page, &gap.page), (paper, &gap.paper));
    }
    around.settle();
    around.is_settled()
}

/// Drops the runs of differences on neighbouring sheets that hold no prose or picture, and cancel out. A label may be set
/// after the text of its item, a chapter's number after its title, and a table before its caption.
fn strike_rearranged<'a>(differences: &mut Vec<Difference<'a>>) {
    let is_bare = |it: &&Difference| {
        let mut entries = it.rest.page.iter().chain(&it.rest.paper);
        !entries.any(|entry| entry.word.is_prose() || entry.is_picture())
    };
    let mut start = 0;
    while let Some(first) = differences.get(start) {
        let is_near = |it: &&Difference| {
            it.sheets.iter().any(|one| first.sheets.iter().any(|other| one.abs_diff(*other) <= 1))
        };
        let mut together = Rest::default();
        let settles = |next: &Difference<'a>| {
            together.page.extend(&next.rest.page);
            together.paper.extend(&next.rest.paper);
            let mut trial = together.clone();
            trial.settle();
            trial.is_settled()
        };
        match differences[start..].iter().take_while(is_bare).take_while(is_near).position(settles)
        {
            Some(last) if last > 0 => _ = differences.drain(start..=start + last),
            _ => start += 1,
        }
    }
}

/// Strikes out the passages that have moved whole, but are too short to have been paired.
fn strike_moved(differences: &mut [Difference]) {
    let phrase = |entries: &[Entry]| {
        let has_prose = entries.iter().any(|entry| entry.word.is_prose());
        has_prose
            .then(|| entries.iter().flat_map(|entry| entry.word.characters()).collect::<String>())
    };
    let mut on_paper = std::collections::HashMap::<_, Vec<usize>>::new();
    for (index, difference) in differences.iter().enumerate() {
        phrase(&difference.rest.paper)
            .into_iter()
            .for_each(|phrase| on_paper.entry(phrase).or_default().push(index));
    }
    for index in 0..differences.len() {
        if let Some(other) =
            phrase(&differences[index].rest.page).and_then(|it| on_paper.get_mut(&it)?.pop())
        {
            differences[index].rest.page.retain(Entry::is_picture);
            differences[other].rest.paper.retain(Entry::is_picture);
        }
    }
}
