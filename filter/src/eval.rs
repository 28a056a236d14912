//! `castex eval`: runs Giac code from the command line or from standard input.

use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

use castex_core::{Job, Outcome, console};
use castex_engine::Engine;
use serde_json::{Value, json};

use crate::input;

#[derive(clap::Args)]
pub struct Request {
    code: Vec<String>,
    /// Give each input a session of its own
    #[arg(long)]
    fresh: bool,
    /// Print a line of JSON for each input
    #[arg(long)]
    json: bool,
    /// The time that an input may take
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    timelimit: Duration,
    /// The syntax of the input
    #[arg(long, default_value = "giac", value_parser = ["giac", "python"], ignore_case = true)]
    syntax: String,
    /// With `fr`, French names such as `milieu` are commands, as they are in every document
    #[arg(long, value_name = "TAG", default_value = "en")]
    lang: String,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const LEAST_SECONDS: f64 = 0.001;
    let seconds =
        text.parse().ok().filter(|seconds| (LEAST_SECONDS..=Job::MOST_SECONDS).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give seconds, above 0 and up to 86400")
}

/// The line that `--json` prints, here and in `castex check`.
pub fn json_line(code: &str, outcome: Option<&Outcome>) -> Value {
    let text = outcome.and_then(|outcome| outcome.text.as_deref());
    let error = outcome.and_then(|outcome| Some(&outcome.error.as_ref()?.message));
    json!({ "code": code, "text": text, "error": error })
}

pub fn run(request: &Request) -> anyhow::Result<ExitCode> {
    let inputs: Box<dyn Iterator<Item = std::io::Result<String>>> = if request.code.is_empty() {
        input::lines()
    } else {
        Box::new(request.code.iter().cloned().map(Ok))
    };
    // Native Giac has the French names only in French.
    let setup = if request.lang.starts_with("fr") { "" } else { "remove_language(1)" };
    let engine = Engine::new();
    let mut session = engine.session();
    let mut status = ExitCode::SUCCESS;
    for (index, code) in inputs.enumerate() {
        let python = request.syntax.eq_ignore_ascii_case("python");
        let job = Job { setup: setup.into(), code: code?, python, time_limit: request.timelimit };
        let outcome = session.run(&job)?;
        if request.fresh {
            session = engine.session();
        }
        outcome.notes.lines().for_each(console::say);
        if request.json {
            outcome.log.lines().for_each(console::say);
            writeln!(std::io::stdout(), "{}", json_line(&job.code, Some(&outcome)))?;
        } else {
            print(&outcome, index + 1)?;
        }
        // With `--json` an error is data.
        if outcome.error.is_some() && !request.json {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

fn print(outcome: &Outcome, number: usize) -> std::io::Result<()> {
    let mut out = std::io::stdout().lock();
    write!(out, "{}", outcome.log)?;
    if let Some(text) = &outcome.text {
        writeln!(out, "{text}")?;
    }
    if outcome.scene.is_some() {
        console::say(format!(
            "note: input {number} draws a picture, which only a document can show"
        ));
    }
    if let Some(failure) = &outcome.error {
        let column = failure.column.map(|column| format!(", column {column}")).unwrap_or_default();
        console::fail(anyhow::anyhow!("input {number}{column}: {}", failure.message));
    }
    Ok(())
}
