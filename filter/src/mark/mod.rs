//! `castex mark`.

mod class;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use castex_core::marking::{self, Question};
use castex_core::{CellId, Diagnostic, Diagnostics, Page, console};
use castex_engine::{Engine, Session};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::input;

#[derive(clap::Args)]
pub struct Request {
    /// The worksheet, as .tex, .md or the built .html
    #[arg(requires = "work")]
    page: Option<PathBuf>,
    /// Files that readers exported from it, or folders of them
    work: Vec<PathBuf>,
    /// Where the CSV goes [default: standard output]
    #[arg(short, long, value_name = "FILE", requires = "page")]
    output: Option<PathBuf>,
}

/// Answers the questions that marking has for Giac.
struct Marker<'a> {
    engine: &'a Engine,
    scratch: Session<'a>,
}

impl<'a> Marker<'a> {
    fn new(engine: &'a Engine) -> Self {
        Self { engine, scratch: engine.session() }
    }

    fn run<T: DeserializeOwned>(&mut self, command: &str, argument: Value) -> anyhow::Result<T> {
        marking::converse(command, argument, |Question { run, before }| {
            let mut own = self.engine.session();
            let session = if before.is_some() { &mut own } else { &mut self.scratch };
            for step in before.into_iter().flatten() {
                session.run(&step.job())?;
            }
            let outcome = session.run(&run.job())?;
            Ok(outcome.text.filter(|_| outcome.error.is_none()))
        })
    }
}

pub fn run(request: &Request) -> anyhow::Result<ExitCode> {
    let engine = Engine::new();
    let mut marker = Marker::new(&engine);
    match &request.page {
        Some(page) => class::mark(page, &request.work, request.output.as_deref(), &mut marker),
        None => lines(&mut marker),
    }
}

/// Every line gets a line back, so that a caller can pair them up.
fn lines(marker: &mut Marker) -> anyhow::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for (index, line) in input::lines().enumerate() {
        let line = line?;
        if line.trim().is_empty() {
            continue;
        }
        let marked: Value = match serde_json::from_str(&line) {
            Ok(Value::Object(line)) => marker.run("markLine", json!({ "line": line }))?,
            _ => {
                let feedback = r#"the line is not a JSON object such as {"check":"equivalent","answer":"2x","solution":"x+x"}"#;
                json!({ "correct": false, "feedback": feedback, "verdict": "error" })
            }
        };
        if marked["verdict"] == "error" {
            let reason = marked["feedback"].as_str().unwrap_or_default();
            console::fail(anyhow::anyhow!("line {}: {reason}", index + 1));
            status = ExitCode::FAILURE;
        }
        writeln!(std::io::stdout(), "{marked}")?;
    }
    Ok(status)
}

/// Marks each model solution with its own check, also on the first variants.
pub fn verify(page: &Page, engine: &Engine, diagnostics: &mut Diagnostics) -> anyhow::Result<()> {
    #[derive(Deserialize)]
    struct Complaint {
        index: usize,
        message: String,
    }
    if page.ids().all(|id| page.cell(id).exercise.is_none()) {
        return Ok(());
    }
    let complaints: Vec<Complaint> =
        Marker::new(engine).run("verify", json!({ "stamps": page.stamps()? }))?;
    for Complaint { index, message } in complaints {
        let help = "write the solution in the form that the check asks for, with `factor`, \
                    `expand`, `partfrac` or `normal` if need be, and draw only numbers that suit it";
        let origin = page.origin(CellId(index)).cloned();
        diagnostics.push(Diagnostic::error(message).at(origin).help(help));
    }
    Ok(())
}
