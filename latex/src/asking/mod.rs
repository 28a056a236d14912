//! Asking the author's own LaTeX about whatever castex does not know.
//!
//! The reader never waits for LaTeX. It looks each question up among the [`Answers`], notes it in
//! its [`Questions`], and guesses if there is no answer yet. LaTeX then answers all of them in one
//! run under the author's preamble, and the document is read again. An answer can lead to a new
//! question, so this may take a few rounds. The answers are cached for each document.
//!
//! There are two kinds of question. One is what a command *means* after the preamble. The other is
//! what one *use* of it prints. Uses run in the order of the document, between the settings and
//! counters that they need, so that they number themselves as in the PDF. The author's prose is no
//! part of a question: it is replaced by a numbered *hole*, and the answer says where, if at all,
//! each hole is printed. So an edit to prose asks nothing new.

mod encodings;
mod ink;
mod transcript;
mod verdict;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use castex_core::{Settings, cache};
pub use ink::{Font, Piece, Place, Print};
use serde::{Deserialize, Serialize};
pub use verdict::weigh_mistakes;

use crate::document::Document;
use crate::{print, programs};

const PROBE: &str = include_str!("probe.tex");
/// Read before the class, so that the log tells which package loads which.
const OPENING: &str = include_str!("opening.tex");
/// The key of what the packages print at the end of the document.
pub const AT_END: &str = "0";
const MAX_ROUNDS: usize = 6;
/// In one round.
const MAX_READINGS: usize = 3;
const CACHE: &str = "latex-answers";

#[derive(Default, Serialize, Deserialize)]
pub struct Answers {
    /// The hash of the preamble and of the probe under which they were given.
    context: String,
    /// What `\meaning` shows of each name. A register's value follows after `=`.
    pub meanings: BTreeMap<String, String>,
    /// The names among those that stood where a number was needed.
    pub values: BTreeSet<String>,
    pub uses: BTreeMap<String, Outcome>,
    /// The keys of environments with commands in them that work nowhere else. They are drawn whole.
    pub notations: BTreeSet<String>,
    /// The installed packages that castex runs itself, since LaTeX cannot set their commands singly.
    pub followed: BTreeSet<String>,
    /// What the last reading wrote to the `.aux` file.
    #[serde(skip)]
    pub notes: String,
    /// The files that the preamble loads, once LaTeX has run.
    pub files: Vec<Loaded>,
    /// The steps of the last run that later ones may depend on.
    steps: Vec<String>,
    /// Where the TeX distribution has each file that was looked for.
    installed: BTreeMap<String, Option<PathBuf>>,
    /// The packages without which LaTeX had to answer.
    missing: Vec<String>,
    pub obstacle: Option<Obstacle>,
}

/// Why there are no answers.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Obstacle {
    /// LaTeX sets the document itself, so that nothing is to be left out.
    NotNeeded,
    NoLatex,
    /// With LaTeX's own error.
    Failure(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Loaded {
    pub name: String,
    pub options: String,
    /// How many files were open around it.
    pub depth: usize,
}

/// What LaTeX made of one use.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub print: Print,
    pub error: Option<String>,
    /// The counters that it changed, with their new values.
    pub counters: Vec<(String, i64)>,
    /// The labels that it set, with their numbers.
    pub labels: Vec<(String, String)>,
    /// What a `\label` would name in each hole, and under the empty name after the use.
    pub numbers: BTreeMap<String, String>,
}

#[derive(Default)]
pub struct Questions {
    pub meanings: BTreeSet<String>,
    pub steps: Vec<Step>,
    /// The uses that were looked up, even those that gave way to another form of the question.
    pub consulted: HashSet<String>,
}

pub enum Step {
    Use { key: String, latex: String },
    Setting(String),
    Counter { name: String, value: i64 },
    BeginGroup,
    EndGroup,
}

/// These change with most edits, and few commands depend on them.
const RUNNING_COUNTERS: [&str; 9] = [
    "enumi",
    "enumii",
    "enumiii",
    "enumiv",
    "footnote",
    "equation",
    "figure",
    "table",
    "parentequation",
];

impl Answers {
    /// Where the TeX distribution has a file. Its search program takes long, so the result is kept.
    pub fn find_installed(&mut self, name: &str) -> Option<PathBuf> {
        let is_current = |found: &&Option<PathBuf>| found.as_deref().is_none_or(Path::is_file);
        if let Some(found) = self.installed.get(name).filter(is_current) {
            return found.clone();
        }
        // The files of one package lie together.
        let beside = self.installed.values().flatten().map(|known| known.with_file_name(name));
        let found = beside
            .into_iter()
            .find(|path| path.is_file())
            .or_else(|| programs::find_in_tex_tree(name));
        if found.is_some() || programs::is_installed("kpsewhich") {
            self.installed.insert(name.into(), found.clone());
        }
        found
    }

    fn in_context(&mut self, context: String) -> Answers {
        let mut installed = std::mem::take(&mut self.installed);
        installed.retain(|_, path| path.is_some());
        Answers { context, installed, ..Answers::default() }
    }

    /// The steps that the answers depend on, each as a short text.
    fn dependencies(&self, questions: &Questions) -> Vec<String> {
        let outcomes = || questions.consulted.iter().filter_map(|key| self.uses.get(key));
        let changes = |name: &str| outcomes().any(|it| it.counters.iter().any(|it| it.0 == name));
        let shows_numbers = outcomes().any(|it| !it.counters.is_empty() || it.print.has_digits());
        let running: Vec<_> = RUNNING_COUNTERS.into_iter().filter(|name| !changes(name)).collect();
        let last = questions.steps.iter().rposition(|step| matches!(step, Step::Use { .. }));
        let text = |step: &Step| match step {
            Step::Use { key, .. } => Some(key.clone()),
            Step::Setting(latex) => Some(cache::key([latex])),
            Step::Counter { name, value } if shows_numbers && !running.contains(&&**name) => {
                Some(format!("{name}={value}"))
            }
            _ => None,
        };
        questions.steps[..last.map_or(0, |it| it + 1)].iter().filter_map(text).collect()
    }

    /// Whether all is answered, and LaTeX would answer the same if it ran these steps. They may lack
    /// uses of the last run that changed nothing.
    fn settle(&self, questions: &Questions) -> bool {
        let is_inert = |key: &String| {
            self.uses.get(key).is_some_and(|it| it.counters.is_empty() && it.error.is_none())
        };
        let mut earlier = self.steps.iter();
        let mut has_run =
            |step: &String| earlier.find(|it| *it == step || !is_inert(it)) == Some(step);
        questions.meanings.iter().all(|name| self.meanings.contains_key(name))
            && questions.consulted.iter().all(|key| self.uses.contains_key(key))
            && self.dependencies(questions).iter().all(&mut has_run)
    }

    fn ask(&mut self, questions: &Questions, document: &Document, program: &str) {
        let mut body = String::from(PROBE);
        for name in questions.meanings.iter().filter(|name| !self.meanings.contains_key(*name)) {
            body += &format!("\\castexmeaning{{{name}}}\n");
        }
        for step in &questions.steps {
            body += &match step {
                Step::Use { key, latex } => {
                    format!("\\castexask{{{key}}}{latex}\\castexafter\\castexdone\n")
                }
                Step::Setting(latex) => format!("{latex}\n"),
                Step::Counter { name, value } => format!("\\castexcounter{{{name}}}{{{value}}}\n"),
                Step::BeginGroup => "\\begingroup\n".into(),
                Step::EndGroup => "\\endgroup\n".into(),
            };
        }
        body += &format!(
            "\\castexask{{{AT_END}}}\\UseOneTimeHook{{enddocument}}\\castexafter\\castexdone"
        );
        self.obstacle = match print::trial(document, program, OPENING, &body) {
            Ok(log) => transcript::read(&log, self).err().map(Obstacle::Failure),
            Err(_) if !programs::is_installed(document.program(program)) => Some(Obstacle::NoLatex),
            Err(error) => Some(Obstacle::Failure(format!("{error:#}"))),
        };
        for name in &questions.meanings {
            self.meanings.entry(name.clone()).or_default();
        }
        self.steps = self.dependencies(questions);
    }
}

/// One reading of a document.
pub struct Reading<T> {
    pub document: Document,
    pub questions: Questions,
    /// Whether the answers are wanted at all.
    pub needs_answers: bool,
    pub rest: T,
}

/// Reads the document at `path` until LaTeX has answered all of the reader's questions.
/// With no `program`, LaTeX is taken not to be installed.
pub fn read_with_answers<T>(
    path: &Path,
    program: &str,
    settings: &Settings,
    medium: &str,
    mut read: impl FnMut(&mut Answers) -> Reading<T>,
) -> Reading<T> {
    let name = cache::key([
        std::path::absolute(path).unwrap_or_default().to_string_lossy().as_ref(),
        medium,
    ]);
    let folder = (!program.is_empty()).then(|| cache::folder(CACHE).ok()).flatten();
    let file = folder.as_ref().map(|folder| folder.join(&name));
    // Without the cache the answers are still kept, so that the next build does not go back to older ones.
    let mut answers: Answers = file
        .as_ref()
        .filter(|_| settings.cache)
        .and_then(|file| cache::recall(file, &name))
        .unwrap_or_default();
    if answers.missing.iter().any(|name| programs::find_in_tex_tree(name).is_some()) {
        answers = Answers::default();
    }
    if program.is_empty() {
        answers.obstacle = Some(Obstacle::NoLatex);
    }
    let before = serde_json::to_string(&answers).ok();
    // What a reading finds out about an environment, a package or a total applies from the start.
    let mut read = |answers: &mut Answers| {
        let findings = |it: &Answers| (it.notations.len(), it.followed.len(), it.notes.clone());
        let mut readings = 0;
        loop {
            let (earlier, reading) = (findings(answers), read(answers));
            readings += 1;
            if findings(answers) == earlier || readings == MAX_READINGS {
                return reading;
            }
        }
    };
    let mut reading = read(&mut answers);
    for round in 1..=MAX_ROUNDS {
        let Reading { document, questions, needs_answers, .. } = &reading;
        let is_fresh = answers.context.is_empty();
        if is_fresh && (answers.obstacle.is_some() || answers.settle(questions)) {
            break;
        }
        let context = cache::key([
            &print::preamble_key(document, program),
            PROBE,
            OPENING,
            env!("CARGO_PKG_VERSION"),
        ]);
        if !needs_answers && answers.obstacle != Some(Obstacle::NotNeeded) {
            answers = Answers {
                obstacle: Some(Obstacle::NotNeeded),
                ..answers.in_context(String::new())
            };
        } else if !is_fresh && answers.context != context && round == 1 {
            answers = answers.in_context(String::new());
        } else if answers.obstacle.is_some() || answers.settle(questions) {
            answers.context = context;
            break;
        } else {
            answers.ask(questions, document, program);
            answers.context = context;
        }
        reading = read(&mut answers);
    }
    answers.uses.retain(|key, _| {
        key == AT_END || reading.questions.consulted.contains(key) || answers.steps.contains(key)
    });
    if matches!(answers.obstacle, Some(Obstacle::NoLatex | Obstacle::NotNeeded)) {
        answers = answers.in_context(String::new());
    }
    if let Some((folder, file)) =
        folder.zip(file).filter(|_| serde_json::to_string(&answers).ok() != before)
    {
        cache::prune(&folder);
        cache::keep(&file, &name, &answers);
    }
    reading
}
