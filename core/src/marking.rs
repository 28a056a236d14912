//! Runs a command of `assets/src/build/commands.ts`, which asks for each computation that it needs.

use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Job, script};

#[derive(Deserialize)]
pub struct Run {
    #[serde(flatten)]
    job: Job,
    timelimit: f64,
}

impl Run {
    pub fn job(self) -> Job {
        Job { time_limit: Duration::from_secs_f64(self.timelimit.clamp(0.0, 86_400.0)), ..self.job }
    }
}

#[derive(Deserialize)]
pub struct Question {
    pub run: Run,
    /// The author's set-up, to run first in a new session. Without it, any session will do that has
    /// no definitions.
    pub before: Option<Vec<Run>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Turn<T> {
    Question(Question),
    Result(T),
}

/// `answer` gives Giac's plain result, or `None` if there is none.
pub fn converse<T: DeserializeOwned>(
    command: &str,
    argument: Value,
    mut answer: impl FnMut(Question) -> anyhow::Result<Option<String>>,
) -> anyhow::Result<T> {
    let mut input = json!({ "command": command, "argument": argument });
    loop {
        match script::call("converse", &input)? {
            Turn::Question(question) => input = json!({ "reply": answer(question)? }),
            Turn::Result(result) => return Ok(result),
        }
    }
}
