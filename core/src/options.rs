//! Turns a draft into a cell. The rules are in the shared TypeScript, which the browser runs too.

use serde::Deserialize;
use serde_json::json;

use crate::{Cell, Draft, Pair, script};

/// A mistake in an option, which is then ignored.
#[derive(Deserialize)]
pub struct Problem {
    pub message: String,
    pub help: String,
    /// The line of the body, from 0.
    pub line: Option<usize>,
}

#[derive(Deserialize)]
pub struct Reading {
    pub cell: Cell,
    pub problems: Vec<Problem>,
}

pub fn read(draft: &Draft, defaults: &[Pair]) -> anyhow::Result<Reading> {
    script::call("readCell", &json!({ "draft": draft, "defaults": defaults }))
}
