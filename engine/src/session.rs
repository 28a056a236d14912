//! A Giac session that outlives a time-out or a crash.
//!
//! Either of those damages the engine's memory, so the instance is thrown away. The session keeps the
//! list of its jobs, and before the next one a new instance runs again those that changed something.
//! A job whose outcome came from the cache joins the list without running.

use std::sync::atomic::Ordering;

use anyhow::{Context, ensure};
use castex_core::{Failure, Job, Outcome};

use crate::Engine;
use crate::host::{Instance, MEMORY_LIMIT, Stop};

/// A job that finished in time once gets this many times as long when it is replayed, so that a busy
/// machine does not stop it.
const REPLAY_TIME_FACTOR: u32 = 10;

pub struct Session<'a> {
    engine: &'a Engine,
    /// Absent until a job runs, and after one that damaged it.
    instance: Option<Instance>,
    /// The jobs so far, and whether each changed the session.
    history: Vec<(Job, bool)>,
    /// How much of the history the instance has seen.
    seen: usize,
    /// Whether the instance has missed a job that changed nothing.
    has_skipped: bool,
    /// Whether a job has `ans` or `quest`, which can reach any earlier result.
    uses_history: bool,
    cut_short: bool,
}

impl<'a> Session<'a> {
    pub(crate) fn new(engine: &'a Engine) -> Self {
        let (history, has_skipped, uses_history) = (Vec::new(), false, false);
        Self {
            engine,
            instance: None,
            history,
            seen: 0,
            has_skipped,
            uses_history,
            cut_short: false,
        }
    }

    /// The job runs only if a later one has to.
    pub(crate) fn take_as_done(&mut self, job: &Job, outcome: &Outcome) {
        self.uses_history |= uses_history(job);
        self.history.push((job.clone(), outcome.changed));
    }

    pub(crate) fn was_cut_short(&self) -> bool {
        self.cut_short
    }

    pub fn run(&mut self, job: &Job) -> anyhow::Result<Outcome> {
        ensure!(!self.engine.is_interrupted.load(Ordering::Relaxed), "interrupted");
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
        self.take_as_done(job, &outcome);
        self.seen = self.history.len();
        self.instance = Some(instance);
        Ok(outcome)
    }

    /// Gives an instance that has replayed what changed the session.
    fn catch_up(&mut self, next: &Job) -> anyhow::Result<Result<Instance, Stop>> {
        let all = self.uses_history || uses_history(next);
        let (mut instance, seen) = match self.instance.take().filter(|_| !(all && self.has_skipped))
        {
            Some(instance) => (instance, self.seen),
            None => (self.engine.program()?.start()?, 0),
        };
        self.has_skipped =
            !all && (self.has_skipped || self.history[seen..].iter().any(|(_, changed)| !changed));
        for (job, _) in self.history[seen..].iter().filter(|(_, changed)| *changed || all) {
            let replayed = Job { time_limit: job.time_limit * REPLAY_TIME_FACTOR, ..job.clone() };
            if let Err(stop) = instance.run(&replayed) {
                return Ok(Err(stop));
            }
        }
        Ok(Ok(instance))
    }
}

fn uses_history(job: &Job) -> bool {
    job.code.contains("ans(") || job.code.contains("quest(")
}

fn failure(stop: Stop, job: &Job) -> Failure {
    let (message, help) = match stop {
        Stop::Time => (
            format!("Stopped at the time limit of {} s", job.time_limit.as_secs_f64()),
            "look for an endless loop or recursion, or raise `timelimit`",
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
