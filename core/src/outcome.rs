//! What the engine is asked, and what it answers.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// Statements that run silently first, such as a slider's assignment.
    pub setup: String,
    pub code: String,
    pub python: bool,
    #[serde(skip)]
    pub time_limit: Duration,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    pub text: Option<String>,
    /// Math-mode LaTeX. Absent, like `mathml`, for a result that only reads as text.
    pub latex: Option<String>,
    pub mathml: Option<String>,
    pub scene: Option<Box<RawValue>>,
    /// What `print` wrote.
    pub log: String,
    /// Giac's own remarks.
    pub notes: String,
    pub error: Option<Failure>,
    /// Whether a later run could tell that this one happened.
    pub changed: bool,
    pub reads: Vec<String>,
    pub writes: Vec<String>,
    /// A fingerprint of each variable that was read or written, for the page to find stale cells.
    pub hashes: serde_json::Map<String, serde_json::Value>,
    /// Whether the run used the random stream or the turtle.
    pub ambient: bool,
    /// A function that Giac does not know, and the command that is spelt nearly so.
    #[serde(skip)]
    pub misspelt: Option<(String, String)>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Failure {
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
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
