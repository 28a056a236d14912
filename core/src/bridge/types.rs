//! The data that only the bridge needs. `cell.rs`, `outcome.rs` and `figure.rs` have the rest.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::{Cell, Job, Outcome};

/// A draft whose options have been understood.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Reading {
    pub cell: Cell,
    pub problems: Vec<Problem>,
    pub job: Job,
    /// Whether the cell takes the next figure number.
    pub is_figure: bool,
}

/// A mistake in a cell's options. The option is ignored and the cell is still made.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Problem {
    pub message: String,
    pub help: String,
    /// The line of the body, from 0. Absent for an attribute or a default.
    pub line: Option<usize>,
}

/// All that a cell's HTML depends on.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Widget<'a> {
    pub cell: &'a Cell,
    pub outcome: Option<&'a Outcome>,
    pub place: Place<'a>,
    /// Whether "New numbers" changes the result.
    pub varies: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub solution: Option<&'a Solution>,
    /// An exercise's hints as HTML.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub hints: Option<Vec<String>>,
    /// The caption as HTML, without its number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub caption: Option<String>,
    /// Whether the host puts a figure around the widget, which then has no caption and no `id`.
    #[serde(rename = "isInFigure")]
    pub is_in_figure: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub frame: Option<Frame>,
}

/// Where a cell stands.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Place<'a> {
    /// The cell's number in its scope, from 0, in the order in which cells run.
    pub index: usize,
    /// Names the chapter when one page shows several, each with its own sessions. Else empty.
    pub scope: &'a str,
    pub lang: &'a str,
    /// The number of a captioned figure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub figure: Option<usize>,
}

/// The whole formula around a result that variants change.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Frame {
    /// With a `data-castex-slot` for each such result.
    pub mathml: String,
    pub slot: usize,
}

/// What a run did to the session: these fields of its `Outcome`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Effects<'a> {
    pub reads: &'a [String],
    pub writes: &'a [String],
    #[cfg_attr(test, ts(type = "Record<string, string>"))]
    pub hashes: &'a Map<String, Value>,
    pub ambient: bool,
}

/// A cell that has run once.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct VariantItem<'a> {
    pub cell: &'a Cell,
    pub built: Effects<'a>,
}

/// A cell's part in the random variants of exercises.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Variant {
    /// For a random cell that an exercise rests on.
    pub seed: Option<u32>,
    /// Whether "New numbers" changes the result.
    pub varies: bool,
}

/// A solution for the page and the same for paper, or what is wrong with it.
#[derive(Deserialize)]
#[serde(untagged)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Solving {
    Solved { solution: Solution, text: String, latex: String, mathml: String },
    Failed(Problem),
}

/// How to find cells in the HTML of a site generator.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlainCodeRules {
    /// CSS selectors. A `<pre>` is a cell if it or an element in it matches one.
    pub blocks: Vec<String>,
    /// CSS selectors of what is in such a `<pre>`, but is not code.
    pub line_numbers: Vec<String>,
    /// The options, each of which a `data-` attribute may set.
    pub options: Vec<String>,
}

// The TypeScript declares these three, and Rust only carries them.

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "unknown"))]
pub struct Scene<'a>(pub &'a RawValue);

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "unknown"))]
pub struct Solution(Value);

/// The JSON in a cell's `data-castex`: what the runtime knows of it, and all that marking needs.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "unknown"))]
pub struct Stamp(pub Value);
