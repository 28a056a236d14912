//! Lines up the page and the PDF by their prose, and gives what stands between.
//!
//! A diff pairs the words of prose that come in the same order. Among those that it leaves, phrases
//! that both sides have are paired too, since they have only moved. Formulas, numbers and pictures
//! are never paired here, because their order on paper is not that of the source. They fall into
//! the gaps between paired words, where order does not matter.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

use super::words::Word;

/// Fewer words than this may be alike by chance.
const PHRASE: usize = 3;
/// How many places of a phrase are tried on each side of where it is expected.
const CANDIDATES: usize = 8;

/// Items that two sequences share, by where they start in each.
pub struct Match {
    pub first: usize,
    pub second: usize,
    pub length: usize,
}

pub fn common<T: Eq + Hash + Default>(
    first: impl Iterator<Item = T>,
    second: impl Iterator<Item = T>,
) -> Vec<Match> {
    let mut input = InternedInput::default();
    input.update_before(first);
    input.update_after(second);
    let diff = Diff::compute(Algorithm::Myers, &input);
    let changes = diff.hunks().map(|hunk| (hunk.before, hunk.after));
    let end = |length: usize| length as u32..length as u32;
    let (mut runs, mut first, mut second) = (Vec::new(), 0, 0);
    for (before, after) in changes.chain([(end(input.before.len()), end(input.after.len()))]) {
        runs.push(Match { first, second, length: before.start as usize - first });
        (first, second) = (before.end as usize, after.end as usize);
    }
    runs
}

/// The words that stand between the same paired words, as indexes.
#[derive(Default)]
pub struct Gap {
    pub page: Vec<usize>,
    pub paper: Vec<usize>,
    /// The number of paired words before it on the page.
    pub rank: usize,
    /// Where it is on each side, even if it has no word there.
    pub page_start: usize,
    pub paper_start: usize,
    pub paper_end: usize,
}

/// The partner of each word of prose, on both sides.
struct Pairs {
    of_page: Vec<Option<usize>>,
    of_paper: Vec<Option<usize>>,
}

impl Pairs {
    fn are_free(&self, page: usize, paper: usize) -> bool {
        self.of_page.get(page) == Some(&None) && self.of_paper.get(paper) == Some(&None)
    }

    fn add(&mut self, run: &Match) {
        for (page, paper) in (run.first..).zip(run.second..).take(run.length) {
            if self.are_free(page, paper) {
                (self.of_page[page], self.of_paper[paper]) = (Some(paper), Some(page));
            }
        }
    }

    /// Gives each unpaired phrase of the page its longest match near where it is expected.
    fn add_moved(&mut self, page: &[&str], paper: &[&str]) {
        let mut places: HashMap<&[&str], Vec<usize>> = HashMap::new();
        for (start, phrase) in paper.windows(PHRASE).enumerate() {
            if self.of_paper[start..start + PHRASE].iter().all(Option::is_none) {
                places.entry(phrase).or_default().push(start);
            }
        }
        let mut expected = 0;
        for (first, phrase) in page.windows(PHRASE).enumerate() {
            if let Some(partner) = self.of_page[first] {
                expected = partner;
                continue;
            }
            let Some(places) = places.get(phrase) else { continue };
            let middle = places.partition_point(|place| *place < expected);
            let near = places.iter().skip(middle.saturating_sub(CANDIDATES)).take(2 * CANDIDATES);
            let runs = near.map(|&second| {
                let fits =
                    |&(one, other): &_| self.are_free(one, other) && page[one] == paper[other];
                Match { first, second, length: (first..).zip(second..).take_while(fits).count() }
            });
            let best =
                runs.max_by_key(|run| (run.length, usize::MAX - run.second.abs_diff(expected)));
            if let Some(run) = best.filter(|run| run.length >= PHRASE) {
                self.add(&run);
            }
        }
    }
}

/// The indexes of the paired words, in the order of the page.
pub fn pairs(page: &[Word], paper: &[Word]) -> Vec<(usize, usize)> {
    fn prose(words: &[Word], is_wanted: fn(&Word) -> bool) -> (Vec<usize>, Vec<&str>) {
        let prose = words.iter().enumerate().filter(|(_, word)| word.is_prose() && is_wanted(word));
        prose.map(|(index, word)| (index, word.key.as_str())).unzip()
    }
    let (on_page, page) = prose(page, |_| true);
    // The PDF's optional words are mostly repetitions, which would take the partners of the originals.
    let (on_paper, paper) = prose(paper, |word| !word.context.is_optional);
    let mut pairs = Pairs { of_page: vec![None; page.len()], of_paper: vec![None; paper.len()] };
    let runs = common(page.iter().copied(), paper.iter().copied());
    runs.iter().filter(|run| run.length >= PHRASE).for_each(|run| pairs.add(run));
    pairs.add_moved(&page, &paper);
    runs.iter().filter(|run| run.length < PHRASE).for_each(|run| pairs.add(run));
    let partners = on_page.into_iter().zip(pairs.of_page);
    partners.filter_map(|(index, partner)| Some((index, on_paper[partner?]))).collect()
}

/// The stretches before, between and after the words at `indexes`.
fn stretches(indexes: impl Iterator<Item = usize>, length: usize) -> Vec<Range<usize>> {
    let mut start = 0;
    indexes.chain([length]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
}

/// The gaps that hold any word, in the order of the page.
///
/// What follows a paired word on the page belongs with what follows its partner, and likewise for
/// what precedes. Where a passage has moved, that joins the stretches at both its ends and the one
/// that it has left.
pub fn gaps(pairs: &[(usize, usize)], page: &[Word], paper: &[Word]) -> Vec<Gap> {
    let mut paper_order: Vec<usize> = (0..pairs.len()).collect();
    paper_order.sort_by_key(|pair| pairs[*pair].1);
    let mut paper_ranks = vec![0; pairs.len()];
    paper_order.iter().enumerate().for_each(|(rank, pair)| paper_ranks[*pair] = rank);
    let on_page = stretches(pairs.iter().map(|pair| pair.0), page.len());
    let on_paper = stretches(paper_order.iter().map(|pair| pairs[*pair].1), paper.len());

    let mut is_taken = vec![false; on_page.len()];
    let mut gaps = Vec::new();
    for start in 0..on_page.len() {
        let mut parts = Vec::new();
        let mut rank = start;
        while !std::mem::replace(&mut is_taken[rank], true) {
            let partner = rank.checked_sub(1).map_or(0, |pair| paper_ranks[pair] + 1);
            parts.push((rank, on_page[rank].clone(), on_paper[partner].clone()));
            rank = paper_order.get(partner).copied().unwrap_or(pairs.len());
        }
        let Some((rank, page, paper)) = parts.iter().max_by_key(|part| part.1.len() + part.2.len())
        else {
            continue;
        };
        let mut gap = Gap {
            rank: *rank,
            page_start: page.start,
            paper_start: paper.start,
            paper_end: paper.end,
            ..Gap::default()
        };
        for (_, page, paper) in parts {
            gap.page.extend(page);
            gap.paper.extend(paper);
        }
        if !(gap.page.is_empty() && gap.paper.is_empty()) {
            gaps.push(gap);
        }
    }
    gaps.sort_by_key(|gap| gap.rank);
    gaps
}
