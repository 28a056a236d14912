//! What a page does for its exercises. `assets/src/marking/` has the rules.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{CellId, Entry, Page};
use crate::math::Formulas;
use crate::{Failure, Job, Outcome, html, pattern, script};

/// A solution for the page, and the same for paper.
#[derive(Deserialize)]
struct Solved {
    solution: Value,
    latex: String,
    mathml: String,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Solving {
    Solved(Solved),
    Problem { message: String, help: String },
}

/// Gives a seed to each random cell that an exercise rests on. If there are any, returns the
/// session's jobs, which must then run again.
pub(super) fn seed(
    entries: &mut [&mut Entry],
    outcomes: &[Outcome],
) -> anyhow::Result<Option<Vec<Job>>> {
    #[derive(Deserialize)]
    struct Plan {
        seed: Option<u32>,
        varies: bool,
    }
    let has_chance = outcomes.iter().any(|outcome| outcome.ambient);
    if !has_chance || entries.iter().all(|entry| entry.cell.exercise.is_none()) {
        return Ok(None);
    }
    let item = |(entry, it): (&&mut Entry, &Outcome)| {
        let built = json!({ "reads": it.reads, "writes": it.writes, "ambient": it.ambient });
        json!({ "cell": entry.cell, "built": built })
    };
    let items: Vec<_> = entries.iter().zip(outcomes).map(item).collect();
    let plans: Vec<Plan> = script::call("planVariants", &json!({ "items": items }))?;
    let mut jobs = Vec::new();
    for (entry, Plan { seed, varies }) in entries.iter_mut().zip(&plans) {
        (entry.cell.seed, entry.varies) = (*seed, *varies);
        let job: Job = script::call("jobOf", &json!({ "cell": entry.cell }))?;
        jobs.push(Job { time_limit: entry.job.time_limit, ..job });
    }
    Ok(plans.iter().any(|plan| plan.seed.is_some()).then_some(jobs))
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
    match script::call("solve", &json!({ "cell": entry.cell, "text": text, "lang": lang }))? {
        Solving::Solved(Solved { solution, latex, mathml }) => {
            outcome.text = solution["text"].as_str().map(String::from);
            (outcome.latex, outcome.mathml) = (Some(latex), Some(mathml));
            entry.solution = Some(solution);
        }
        Solving::Problem { message, help } => {
            outcome.error = Some(Failure { message, help: Some(help), ..Failure::default() });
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
    pub(super) fn frame(&self, id: CellId, marked: &str, formulas: &Formulas) -> Option<Value> {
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
        Some(json!({ "mathml": mathml, "slot": id.0 }))
    }

    /// What the runtime knows of each cell, which is also all that marking needs.
    pub fn stamps(&self) -> anyhow::Result<Vec<Value>> {
        self.ids().map(|id| script::call("stampOf", &self.widget(id, self.cell(id)))).collect()
    }
}
