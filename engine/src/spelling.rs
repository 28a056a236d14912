//! Finds misspelt commands. Giac takes one for an unknown function, and gives the call back unchanged.

use std::cell::LazyCell;
use std::collections::HashMap;

use castex_core::{Job, Outcome, nearest};
use serde::Deserialize;

use crate::location::Location;

/// Shorter names, such as `f` and `phi`, are usually meant to be unknown.
const SHORTEST: usize = 4;

pub fn check(engine: &Location, jobs: &[Job], outcomes: &mut [Outcome]) {
    let commands = LazyCell::new(|| commands(engine));
    let mut meanings = HashMap::new();
    for (job, outcome) in jobs.iter().zip(outcomes) {
        let text = outcome.text.as_deref().unwrap_or_default();
        let is_left = |name: &&String| {
            let call = format!("{name}(");
            name.len() >= SHORTEST && job.code.contains(&call) && text.contains(&call)
        };
        let mut unknown =
            outcome.reads.iter().filter(is_left).filter(|it| !outcome.writes.contains(it));
        outcome.misspelt = unknown.find_map(|name| {
            let meant = meanings.entry(name.clone()).or_insert_with(|| {
                let meant = nearest(name, commands.iter().map(String::as_str));
                meant.filter(|_| !commands.contains(name)).map(String::from)
            });
            Some((name.clone(), meant.clone()?))
        });
    }
}

fn commands(engine: &Location) -> Vec<String> {
    #[derive(Deserialize)]
    struct Entry {
        names: Vec<String>,
    }
    let entries: Vec<Entry> = serde_json::from_slice(&engine.help()).unwrap_or_default();
    let mut names: Vec<_> = entries.into_iter().flat_map(|entry| entry.names).collect();
    // Of `factor` and `Factor`, the first is suggested.
    names.sort_by_key(|name| name.contains(char::is_uppercase));
    names
}
