//! A Giac session that outlives a time-out or a crash.

use anyhow::Context;
use castex_core::{Failure, Job, Outcome};

use crate::Engine;
use crate::host::{Instance, MEMORY_LIMIT, Stop};

pub struct Session<'a> {
    engine: &'a Engine,
    /// Absent until a job runs, and after one that damaged it.
    instance: Option<Instance>,
    /// The jobs so far, and whether each changed the session.
    history: Vec<(Job, bool)>,
    /// How much of the history the instance has seen.
    seen: usize,
    cut_short: bool,
}

impl<'a> Session<'a> {
    pub(crate) fn new(engine: &'a Engine) -> Self {
        Self { engine, instance: None, history: Vec::new(), seen: 0, cut_short: false }
    }

    /// Takes a job as done. It runs only if a later one has to.
    pub(crate) fn assume(&mut self, job: &Job, outcome: &Outcome) {
        self.history.push((job.clone(), outcome.changed));
    }

    pub(crate) fn was_cut_short(&self) -> bool {
        self.cut_short
    }

    pub fn run(&mut self, job: &Job) -> anyhow::Result<Outcome> {
        let answer =
            self.catch_up(job)?.and_then(|mut instance| Ok((instance.run(job)?, instance)));
        self.cut_short = answer.is_err();
        let (json, instance) = match answer {
            Ok(answer) => answer,
            Err(stop) => {
                return Ok(Outcome { error: Some(failure(stop, job)), ..Outcome::default() });
            }
        };
        let outcome: Outcome =
            serde_json::from_slice(&json).context("cannot read the engine's answer")?;
        self.assume(job, &outcome);
        self.seen = self.history.len();
        self.instance = Some(instance);
        Ok(outcome)
    }

    /// Gives an instance that has replayed what changed the session.
    fn catch_up(&mut self, next: &Job) -> anyhow::Result<Result<Instance, Stop>> {
        let (mut instance, seen) = match self.instance.take() {
            Some(instance) => (instance, self.seen),
            None => (self.engine.program()?.start()?, 0),
        };
        // `ans` and `quest` can reach any earlier result, also one that changed nothing.
        let uses_history = |job: &Job| job.code.contains("ans(") || job.code.contains("quest(");
        let all =
            uses_history(next) || self.history[seen..].iter().any(|(job, _)| uses_history(job));
        for (job, _) in self.history[seen..].iter().filter(|(_, changed)| *changed || all) {
            // It finished in time once, so a busy machine must not stop it now.
            let patient = Job { time_limit: job.time_limit * 10, ..job.clone() };
            if let Err(stop) = instance.run(&patient) {
                return Ok(Err(stop));
            }
        }
        Ok(Ok(instance))
    }
}

fn failure(stop: Stop, job: &Job) -> Failure {
    let (message, help) = match stop {
        Stop::Time => (
            format!("Stopped at the time limit of {} s", job.time_limit.as_secs_f64()),
            "look for an endless loop, or raise `timelimit`",
        ),
        Stop::Memory => (
            format!("Out of memory: the limit is {} MB", MEMORY_LIMIT >> 20),
            "look for an endless recursion, or try a smaller case",
        ),
        Stop::Stack => ("Too deep a recursion".into(), "check that the recursion has an end"),
        Stop::Crash => {
            ("Giac crashed".into(), "check the arguments, or write the computation another way")
        }
    };
    Failure { message, help: Some(help.into()), ..Failure::default() }
}
