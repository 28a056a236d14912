//! What a page does for its exercises. `assets/src/marking/` has the rules.

use super::{CellId, Entry, Page};
use crate::bridge::{self, Effects, Frame, Solving, Stamp, Variant, VariantItem};
use crate::math::Formulas;
use crate::{Failure, Job, Outcome, html, pattern};

/// Gives a seed to each random cell that an exercise rests on. If there are any, returns the
/// session's jobs, which must then run again.
pub(super) fn seed(
    entries: &mut [&mut Entry],
    outcomes: &[Outcome],
) -> anyhow::Result<Option<Vec<Job>>> {
    let may_be_random = outcomes.iter().any(|outcome| outcome.ambient);
    if !may_be_random || entries.iter().all(|entry| entry.cell.exercise.is_none()) {
        return Ok(None);
    }
    let items = entries.iter().zip(outcomes).map(|(entry, outcome)| {
        let Outcome { reads, writes, hashes, ambient, .. } = outcome;
        VariantItem {
            cell: &entry.cell,
            built: Effects { reads, writes, hashes, ambient: *ambient },
        }
    });
    let variants = bridge::plan_variants(&items.collect::<Vec<_>>())?;
    let mut jobs = Vec::new();
    for (entry, Variant { seed, varies }) in entries.iter_mut().zip(&variants) {
        (entry.cell.seed, entry.varies) = (*seed, *varies);
        let job = bridge::job_of(&entry.cell)?;
        jobs.push(Job { time_limit: entry.job.time_limit, ..job });
    }
    Ok(variants.iter().any(|variant| variant.seed.is_some()).then_some(jobs))
}

/// Makes the outcome of an exercise's job the outcome of its solution.
pub(super) fn solve(entry: &mut Entry, outcome: &mut Outcome, lang: &str) -> anyhow::Result<()> {
    let text = outcome.text.take();
    (outcome.latex, outcome.mathml, outcome.scene) = (None, None, None);
    if let Some(failure) = &mut outcome.error {
        // The job's last line is not the author's.
        failure.column = None;
        return Ok(());
    }
    match bridge::solve(&entry.cell, text.as_deref(), lang)? {
        Solving::Solved { solution, text, latex, mathml } => {
            outcome.text = Some(text);
            (outcome.latex, outcome.mathml) = (Some(latex), Some(mathml));
            entry.solution = Some(solution);
        }
        Solving::Failed(problem) => {
            let (message, help) = (problem.message, Some(problem.help));
            outcome.error = Some(Failure { message, help, ..Failure::default() });
        }
    }
    Ok(())
}

/// A hint as HTML. A formula that cannot be set stays as it was written.
pub(super) fn hint_html(hint: &str) -> String {
    let formulas = Formulas::new(&[]).ok();
    let mut markup = String::new();
    let mut done = 0;
    for found in pattern!(r"\$([^$\s](?:[^$]*[^$\s])?)\$|\\\((.+?)\\\)").captures_iter(hint) {
        let (whole, latex) = (found.get_match(), found.get(1).or(found.get(2)));
        let set = formulas.as_ref().zip(latex).map(|(it, latex)| it.mathml(latex.as_str(), false));
        if let Some(Ok(mathml)) = set {
            markup += &(html::escape(&hint[done..whole.start()]) + &mathml);
            done = whole.end();
        }
    }
    (markup + &html::escape(&hint[done..])).replace('\n', " ")
}

impl Page {
    /// Whether "New numbers" changes this cell's result.
    pub fn varies(&self, id: CellId) -> bool {
        self.entries[id.0].varies
    }

    /// For a result that varies: the formula around it, with a marked place for each such result.
    /// `marked` is the formula with a marker for every result in it.
    pub(super) fn frame(&self, id: CellId, marked: &str, formulas: &Formulas) -> Option<Frame> {
        let latex = crate::prose::fill_markers(marked, self, |id| match self.varies(id) {
            true => format!("{{\\text{{castexslot{}}}}}", id.0),
            false => self.formula(id),
        });
        let slot = |found: &regex::Captures| {
            let outcome = found[1].parse().ok().and_then(|id: usize| self.entries.get(id));
            let mathml = outcome.and_then(|entry| entry.outcome.as_ref()?.mathml.as_deref());
            let inside = pattern!("</?math[^>]*>").replace_all(mathml.unwrap_or_default(), "");
            format!("<mrow data-castex-slot=\"{}\"><mrow>{inside}</mrow></mrow>", &found[1])
        };
        let mathml = formulas.mathml(&latex, true).ok()?;
        let mathml = pattern!(r"<mtext[^>]*>castexslot(\d+)</mtext>").replace_all(&mathml, slot);
        Some(Frame { mathml: mathml.into_owned(), slot: id.0 })
    }

    /// What the runtime knows of each cell, which is also all that marking needs.
    pub fn stamps(&self) -> anyhow::Result<Vec<Stamp>> {
        self.ids().map(|id| bridge::stamp_of(&self.widget(id, self.cell(id)))).collect()
    }
}
