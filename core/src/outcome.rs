//! What the engine is asked, and what it answers.
//!
//! The TypeScript's types are made from these. `engine/shim/session.cc` writes an [`Outcome`] by hand,
//! and `tests/engine/contract.test.js` holds it to the same fields.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// What the engine is asked to do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Job {
    /// Statements that run silently first, such as a slider's assignment.
    pub setup: String,
    pub code: String,
    pub python: bool,
    #[serde(skip)]
    pub time_limit: Duration,
}

impl Job {
    /// A day. The option `timelimit` has the same limit.
    pub const MOST_SECONDS: f64 = 86_400.0;
}

/// What the engine answers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outcome {
    /// Giac's plain result, without the graphics in it. Null when there is nothing to show.
    pub text: Option<String>,
    /// Math-mode LaTeX. Null, like `mathml`, for a result that only reads as text.
    pub latex: Option<String>,
    /// A `<math>` element of MathML Core. Its children are `<mrow>`s between which a line may break.
    pub mathml: Option<String>,
    #[cfg_attr(test, ts(type = "Scene | null"))]
    pub scene: Option<Box<RawValue>>,
    /// What `print` wrote.
    pub log: String,
    /// Giac's own remarks and warnings.
    pub notes: String,
    pub error: Option<Failure>,
    /// Whether a later run could tell that this one happened.
    pub changed: bool,
    /// The names that the result depends on, also through the functions it calls.
    pub reads: Vec<String>,
    /// The names that the code assigns, and any others whose value differs afterwards.
    pub writes: Vec<String>,
    /// A fingerprint of the new value of each name in `writes`, except those that were purged.
    #[cfg_attr(test, ts(type = "Record<string, string>"))]
    pub hashes: serde_json::Map<String, serde_json::Value>,
    /// Whether the run used state that has no name: the random stream or the turtle.
    pub ambient: bool,
    /// A function that Giac does not know, and the command that is spelt nearly so.
    #[serde(skip)]
    pub misspelt: Option<(String, String)>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Failure {
    pub message: String,
    /// From 1, in the job's `code`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// From 1, in characters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// What the author can do about it.
    #[serde(skip)]
    pub help: Option<String>,
}

/// The one way in which core runs Giac.
pub trait Evaluator: Sync {
    /// Runs the jobs in order in a new session, and gives an outcome for each. A job that fails is an
    /// outcome with an error; `Err` means that the engine itself cannot run. With `cached`, the
    /// outcomes of an earlier build may stand in.
    fn run(&self, jobs: &[Job], cached: bool) -> anyhow::Result<Vec<Outcome>>;
}
