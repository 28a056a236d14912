//! A page's cells, from finding them to their results.

mod exercises;
mod figures;
mod printed;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;

use crate::bridge::{self, Place, Reading, Solution, Widget};
use crate::complaint::FinishedCell;
use crate::math::Formulas;
use crate::tex::{Command, CommandKind};
use crate::{
    Cell, Diagnostic, Diagnostics, Draft, Evaluator, Job, Origin, Outcome, Pair, Settings, html,
};

pub use printed::{Printed, PrintedResult};

/// A cell's number on its page, in the order in which cells run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CellId(pub usize);

/// What takes the place of a command.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Cell(CellId),
    Link {
        text: String,
        url: String,
    },
    Nothing,
    /// The command is wrong, and its source stays.
    Literal,
}

struct Entry {
    cell: Cell,
    job: Job,
    body: String,
    origin: Option<Origin>,
    outcome: Option<Outcome>,
    figure: Option<usize>,
    /// As HTML.
    caption: Option<String>,
    /// They are reported when the page runs, unless the figure has been handed over by then.
    caption_problems: Vec<Diagnostic>,
    is_handed_over: bool,
    chapter: usize,
    solution: Option<Solution>,
    varies: bool,
    /// The formula that holds this result, with a marker for each result in it.
    formula: Option<Arc<str>>,
}

pub struct Page {
    pub settings: Settings,
    /// For the formulas of captions, as [`Formulas::new`] takes them. Set them before adding cells.
    pub macros: Vec<Pair>,
    scope: String,
    entries: Vec<Entry>,
    labels: HashMap<String, CellId>,
    figures: usize,
    chapters: usize,
}

impl Page {
    pub fn new(settings: Settings) -> Self {
        Self::in_scope(settings, "")
    }

    /// A chapter, which keeps its own sessions when a page shows several.
    pub fn in_scope(settings: Settings, scope: &str) -> Self {
        Self {
            settings,
            macros: Vec::new(),
            scope: scope.into(),
            entries: Vec::new(),
            labels: HashMap::new(),
            figures: 0,
            chapters: 0,
        }
    }

    /// For a book that is printed as one document: the cells that follow share no session with those before.
    pub fn start_chapter(&mut self) {
        self.chapters += 1;
    }

    pub fn lang(&self) -> &str {
        self.settings.lang.as_deref().unwrap_or("en")
    }

    pub fn add(
        &mut self,
        draft: Draft,
        origin: Option<Origin>,
        diagnostics: &mut Diagnostics,
    ) -> Piece {
        let reading = bridge::read_cell(&draft, &self.settings.defaults);
        let Reading { cell, problems, job, is_figure } = match reading {
            Ok(reading) => reading,
            Err(error) => {
                diagnostics.push(Diagnostic::error(format!("{error:#}")).at(origin));
                return Piece::Literal;
            }
        };
        for problem in problems {
            let line = problem.line.and_then(|line| origin.as_ref()?.line_of(&draft.body, line));
            let fault = self.settings.fault(problem.message).help(problem.help);
            diagnostics.push(fault.at(line.or(origin.clone())));
        }
        if let Some(label) = cell.label.as_deref().filter(|&label| self.labelled(label).is_some()) {
            let fault = self.settings.fault(format!("two cells have the label `{label}`"));
            diagnostics.push(fault.at(origin.clone()).help("give each its own"));
        }
        let figure = is_figure.then(|| self.count_figure());
        let caption = cell.fig_cap.as_deref().map(|it| crate::caption::html(it, &self.macros));
        let (caption, caption_problems) = caption.unzip();
        if let Some(label) = &cell.label {
            self.labels.entry(label.clone()).or_insert(CellId(self.entries.len()));
        }
        let job = Job { time_limit: Duration::from_secs_f64(cell.timelimit), ..job };
        self.entries.push(Entry {
            cell,
            job,
            body: draft.body,
            origin,
            outcome: None,
            figure,
            caption,
            caption_problems: caption_problems.unwrap_or_default(),
            is_handed_over: false,
            chapter: self.chapters,
            solution: None,
            varies: false,
            formula: None,
        });
        Piece::Cell(CellId(self.entries.len() - 1))
    }

    /// Notes that the cells from the number `first` on stand in this formula.
    pub(crate) fn stand_in_formula(&mut self, first: usize, marked: &str) {
        let marked: Arc<str> = marked.into();
        self.entries[first..].iter_mut().for_each(|entry| entry.formula = Some(marked.clone()));
    }

    /// Notes that a formula with results in it has been rewritten.
    pub(crate) fn restate_formula(&mut self, id: CellId, marked: &str) {
        self.entries[id.0].formula = Some(marked.into());
    }

    pub fn accept(
        &mut self,
        command: Command,
        origin: impl Into<Option<Origin>>,
        diagnostics: &mut Diagnostics,
    ) -> Piece {
        let origin = origin.into();
        match command.kind {
            CommandKind::Cell(draft) => return self.add(draft, origin, diagnostics),
            CommandKind::Link { text, url } if html::is_safe_url(&url) => {
                return Piece::Link { text, url };
            }
            CommandKind::Link { .. } => {
                let error = Diagnostic::error("a link cannot hold a script");
                diagnostics.push(error.at(origin).help("give a web address or a relative path"));
                return Piece::Literal;
            }
            CommandKind::Malformed { message, help } => {
                diagnostics.push(Diagnostic::error(message).at(origin).help(help));
                return Piece::Literal;
            }
            CommandKind::Wrapper { warn_of_pari: true } => diagnostics.push(
                Diagnostic::warning(
                    "castex's engine has no PARI, so commands that need it will fail",
                )
                .at(origin)
                .help("use `giacjshere`, or no wrapper, if the document does not need PARI"),
            ),
            CommandKind::Setup { french: true } => {
                self.settings.lang.get_or_insert_with(|| "fr".into());
            }
            CommandKind::Python => self.settings.defaults.push(("syntax".into(), "python".into())),
            CommandKind::Wrapper { .. } | CommandKind::Setup { .. } => {}
        }
        Piece::Nothing
    }

    /// Runs each session's cells in document order. A page with nothing to run never starts the engine.
    pub fn evaluate(
        &mut self,
        evaluator: &dyn Evaluator,
        diagnostics: &mut Diagnostics,
    ) -> anyhow::Result<()> {
        let lang = self.lang().to_string();
        for Entry { caption_problems, origin, .. } in &mut self.entries {
            caption_problems.drain(..).for_each(|it| diagnostics.push(it.at(origin.clone())));
        }
        let mut sessions: Vec<Vec<&mut Entry>> = Vec::new();
        let mut numbers = HashMap::new();
        for entry in self.entries.iter_mut().filter(|it| it.cell.eval && it.outcome.is_none()) {
            let session = (entry.chapter, entry.cell.session.clone());
            let number = *numbers.entry(session).or_insert(sessions.len());
            sessions.resize_with(numbers.len(), Vec::new);
            sessions[number].push(entry);
        }
        for mut entries in sessions {
            let jobs: Vec<_> = entries.iter().map(|entry| entry.job.clone()).collect();
            let mut outcomes = evaluator.run(&jobs, self.settings.cache)?;
            if let Some(seeded) = exercises::seed(&mut entries, &outcomes)? {
                outcomes = evaluator.run(&seeded, self.settings.cache)?;
            }
            anyhow::ensure!(outcomes.len() == jobs.len(), "the engine skipped a cell");
            for (entry, mut outcome) in entries.into_iter().zip(outcomes) {
                if entry.cell.exercise.is_some() {
                    exercises::solve(entry, &mut outcome, &lang)?;
                }
                let Entry { cell, job, body, origin, .. } = &*entry;
                let origin = origin.as_ref();
                let finished = FinishedCell { cell, job, body, origin, outcome: &outcome };
                if let Some(diagnostic) = finished.complaint(&self.settings) {
                    diagnostics.push(diagnostic);
                }
                entry.outcome = Some(outcome);
            }
        }
        Ok(())
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = CellId> + use<> {
        (0..self.entries.len()).map(CellId)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn cell(&self, id: CellId) -> &Cell {
        &self.entries[id.0].cell
    }

    /// The code as Giac gets it, or an exercise's solution as it was written.
    pub fn code(&self, id: CellId) -> &str {
        let Entry { cell, job, .. } = &self.entries[id.0];
        if cell.exercise.is_some() { &cell.code } else { &job.code }
    }

    pub fn origin(&self, id: CellId) -> Option<&Origin> {
        self.entries[id.0].origin.as_ref()
    }

    /// Absent for a cell with `eval: false`.
    pub fn outcome(&self, id: CellId) -> Option<&Outcome> {
        self.entries[id.0].outcome.as_ref()
    }

    pub fn labelled(&self, label: &str) -> Option<CellId> {
        self.labels.get(label).copied()
    }

    /// The widget with its result: one line of phrasing content.
    pub fn html(&self, id: CellId) -> anyhow::Result<String> {
        bridge::cell_html(&self.widget(id, self.cell(id)))
    }

    /// All that [`Self::html`] depends on.
    pub fn html_input(&self, id: CellId) -> impl Serialize {
        self.widget(id, self.cell(id))
    }

    /// What follows a formula that holds this cell's result: nothing to see, but the page can run it.
    pub fn hidden_html(&self, id: CellId) -> anyhow::Result<String> {
        let marked = self.entries[id.0].formula.as_deref().filter(|_| self.varies(id));
        let formulas = marked.and_then(|_| Formulas::new(&self.macros).ok());
        self.hidden_html_in(id, marked.zip(formulas.as_ref()))
    }

    /// The same for a host that has macros: the formula, with a marker for each result, and its setter.
    pub fn hidden_html_in(
        &self,
        id: CellId,
        formula: Option<(&str, &Formulas)>,
    ) -> anyhow::Result<String> {
        let mut cell = self.cell(id).clone();
        cell.include = false;
        let formula = formula.filter(|_| self.varies(id));
        let frame = formula.and_then(|(marked, formulas)| self.frame(id, marked, formulas));
        bridge::cell_html(&Widget { frame, ..self.widget(id, &cell) })
    }

    fn widget<'a>(&'a self, id: CellId, cell: &'a Cell) -> Widget<'a> {
        let Entry { outcome, solution, varies, figure, caption, .. } = &self.entries[id.0];
        let place = Place { index: id.0, scope: &self.scope, lang: self.lang(), figure: *figure };
        let hints = cell
            .exercise
            .as_ref()
            .map(|it| it.hints.iter().map(|hint| exercises::hint_html(hint)).collect());
        Widget {
            cell,
            outcome: outcome.as_ref(),
            place,
            varies: *varies,
            solution: solution.as_ref(),
            hints,
            caption: caption.clone(),
            is_in_figure: self.entries[id.0].is_handed_over,
            frame: None,
        }
    }

    /// The LaTeX that takes the place of `\giac{…}` inside a formula, as one group.
    pub fn formula(&self, id: CellId) -> String {
        let latex = self.outcome(id).and_then(|outcome| outcome.latex.as_deref());
        let silent = self
            .outcome(id)
            .is_some_and(|outcome| outcome.error.is_none() && outcome.text.is_none());
        let latex = latex.unwrap_or(if silent { "" } else { r"\text{?}" });
        format!("{{{}}}", without_breaks(latex))
    }
}

/// A result's LaTeX without its hints for line breaks, which only TeX itself understands.
pub fn without_breaks(latex: &str) -> String {
    latex.replace("\\allowbreak", " ")
}
