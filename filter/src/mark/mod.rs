//! `castex mark`: marks answers that come as lines of JSON, or as the files that readers exported.

mod class;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use castex_core::bridge::marking::{self, Marked, Question, WrongSolution};
use castex_core::{CellId, Diagnostic, Diagnostics, Page, console};
use castex_engine::{Engine, Session};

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

    fn answer(&mut self, Question { run, before }: Question) -> anyhow::Result<Option<String>> {
        let mut own = self.engine.session();
        let session = if before.is_some() { &mut own } else { &mut self.scratch };
        for step in before.into_iter().flatten() {
            session.run(&step.job())?;
        }
        let outcome = session.run(&run.job())?;
        Ok(outcome.text.filter(|_| outcome.error.is_none()))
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
        let marked = match serde_json::from_str(&line) {
            Ok(line) => marking::mark_line(&line, &mut |question| marker.answer(question))?,
            _ => {
                let feedback = r#"the line is not a JSON object such as {"check":"equivalent","answer":"2x","solution":"x+x"}"#;
                Marked::error(feedback.into())
            }
        };
        if marked.is_error() {
            console::fail(anyhow::anyhow!("line {}: {}", index + 1, marked.feedback));
            status = ExitCode::FAILURE;
        }
        writeln!(std::io::stdout(), "{}", serde_json::to_string(&marked)?)?;
    }
    Ok(status)
}

/// Marks each model solution with its own check, also on the first variants.
pub fn verify(page: &Page, engine: &Engine, diagnostics: &mut Diagnostics) -> anyhow::Result<()> {
    if page.ids().all(|id| page.cell(id).exercise.is_none()) {
        return Ok(());
    }
    let mut marker = Marker::new(engine);
    let wrong = marking::verify(&page.stamps()?, &mut |question| marker.answer(question))?;
    for WrongSolution { index, message, is_lenient } in wrong {
        let help = "write the solution in the form that the check asks for, with `factor`, \
                    `expand`, `partfrac` or `normal` if need be, and draw only numbers that suit it";
        let origin = page.origin(CellId(index)).cloned();
        let diagnostic = if is_lenient {
            Diagnostic::warning(message).help("write `exercise: solved`")
        } else {
            Diagnostic::error(message).help(help)
        };
        diagnostics.push(diagnostic.at(origin));
    }
    Ok(())
}
