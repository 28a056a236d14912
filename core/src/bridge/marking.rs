//! The commands of `assets/src/build/commands.ts`, which mark answers.
//!
//! Marking needs Giac, which the TypeScript cannot reach. So a command stops at each question, and
//! goes on when the caller has answered it.

use std::time::Duration;

use anyhow::Context;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Stamp, request, resume_command, start_command};
use crate::Job;

/// Gives Giac's plain result, or `None` if it failed or took too long.
pub type Answerer<'a> = &'a mut dyn FnMut(Question) -> anyhow::Result<Option<String>>;

/// As `calls!` does, but each function also takes an [`Answerer`].
macro_rules! commands {
    ($(
        $(#[doc = $doc:literal])*
        pub fn $name:ident($($argument:ident: $type:ty),*) -> $reply:ty = $script:literal;
    )*) => {
        $(
            $(#[doc = $doc])*
            pub fn $name($($argument: $type,)* answer: Answerer) -> anyhow::Result<$reply> {
                run($script, Argument(request!($($argument),*)), answer)
            }
        )*

        #[cfg(test)]
        pub(super) fn signatures() -> Vec<super::declarations::Signature> {
            use super::declarations::signature;
            vec![$(signature!($script, [$($doc)*], ($($argument: $type),*), $reply)),*]
        }
    };
}

commands! {
    pub fn mark_line(line: &Line) -> Marked = "markLine";
    /// Marks each model solution with its own check, also on the first variants.
    pub fn verify(stamps: &[Stamp]) -> Vec<WrongSolution> = "verify";
    /// Marks the text of a file that a reader exported from the page.
    pub fn mark_work(stamps: &[Stamp], text: &str) -> MarkedWork = "markWork";
}

fn run<T: DeserializeOwned>(name: &str, argument: Argument, answer: Answerer) -> anyhow::Result<T> {
    let mut turn = start_command(name, argument)?;
    loop {
        turn = match turn {
            Turn::Question(question) => resume_command(answer(question)?.as_deref())?,
            Turn::Result(result) => {
                return T::deserialize(result).with_context(|| super::quickjs::fault_in(name));
            }
        };
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "unknown"))]
pub(super) struct Argument(Box<RawValue>);

/// Where a command has got to.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) enum Turn {
    Question(Question),
    Result(#[cfg_attr(test, ts(type = "unknown"))] Value),
}

/// A job with its time limit.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TimedJob {
    #[serde(flatten)]
    job: Job,
    /// In seconds.
    timelimit: f64,
}

impl TimedJob {
    pub fn job(self) -> Job {
        // A page that was edited by hand may ask for any time.
        let time_limit = Duration::from_secs_f64(self.timelimit.clamp(0.0, Job::MOST_SECONDS));
        Job { time_limit, ..self.job }
    }
}

/// What marking asks Giac.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Question {
    pub run: TimedJob,
    /// The author's set-up, to run first in a new session. Without it, any session will do that has
    /// no definitions.
    pub before: Option<Vec<TimedJob>>,
}

/// A line of the input of `castex mark`, with whatever fields it has.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "Record<string, unknown>"))]
pub struct Line(serde_json::Map<String, Value>);

/// A line of the output of `castex mark`.
#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Marked {
    pub correct: bool,
    pub feedback: String,
    pub verdict: String,
}

impl Marked {
    /// An answer that could not be marked at all.
    pub fn error(feedback: String) -> Self {
        Self { correct: false, feedback, verdict: "error".into() }
    }

    pub fn is_error(&self) -> bool {
        self.verdict == "error"
    }
}

/// One exercise of one reader.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Row {
    /// Its label, or else its number.
    pub exercise: String,
    pub variant: u64,
    pub answer: String,
    /// How many the reader has seen.
    pub hints: u64,
    pub solution_seen: bool,
    #[serde(flatten)]
    pub marked: Marked,
}

/// The rows of a reader's file, or why it cannot be read.
#[derive(Deserialize)]
#[serde(untagged)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum MarkedWork {
    Rows(Vec<Row>),
    Refused(String),
}

/// A model solution that does not pass its own check, or whose check is too lenient.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct WrongSolution {
    /// The cell's number on its page.
    pub index: usize,
    pub message: String,
    /// Whether the solution passes, but so would the question.
    pub is_lenient: bool,
}
