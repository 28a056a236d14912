//! A cell: as a host found it, and with its options understood. The TypeScript's types are made
//! from these.

use serde::{Deserialize, Serialize};

/// An option as the author wrote it: its name and its value.
pub type Pair = (String, String);

/// `line` runs on Enter, `program` on Ctrl+Enter, and `value` is a bare result in prose.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Kind {
    Line,
    Program,
    Value,
}

/// A cell as a host found it, before its options are understood.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Draft {
    pub body: String,
    /// Without it, a body of several lines is a `program` and any other a `line`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    /// Whether `#|` lines at the top of the body are options.
    pub header: bool,
    /// Options from outside the body. `#|` lines win over them.
    pub attributes: Vec<Pair>,
    pub onload: bool,
    pub wide: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub style: Option<String>,
}

impl Draft {
    /// The names that mark code as a cell, in any letter case.
    pub(crate) const LANGUAGES: [&str; 2] = ["giac", "xcas"];

    pub fn is_language(name: &str) -> bool {
        Self::LANGUAGES.iter().any(|known| known.eq_ignore_ascii_case(name))
    }

    /// A `giac` code block.
    pub fn fence(body: &str, attributes: Vec<Pair>) -> Self {
        Self { body: body.into(), header: true, attributes, wide: true, ..Self::default() }
    }

    /// A result in prose.
    pub fn value(code: &str) -> Self {
        Self { body: code.trim().into(), kind: Some(Kind::Value), ..Self::default() }
    }

    /// The result that a code span such as `{giac} 1+1` stands for.
    pub fn from_code_span(text: &str) -> Option<Self> {
        let (name, code) = text.strip_prefix('{')?.split_once('}')?;
        (Self::is_language(name) && !code.trim().is_empty()).then(|| Self::value(code))
    }

    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.attributes.push((name.into(), value.into()));
        self
    }
}

/// Names only the options that Rust acts on.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Cell {
    pub kind: Kind,
    /// Without `#|` lines. With the option `command`, only the arguments.
    pub code: String,
    pub format: Format,
    pub echo: bool,
    pub output: bool,
    pub include: bool,
    pub eval: bool,
    /// An error is expected.
    pub error: bool,
    /// Empty for the page's main session.
    pub session: String,
    /// In seconds.
    pub timelimit: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fig_cap: Option<String>,
    /// With it, `code` is the model solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "ExerciseInRust"))]
    pub exercise: Option<Exercise>,
    /// For a random cell that an exercise rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) seed: Option<u32>,
    /// The options that only the TypeScript acts on.
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    rest: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Exercise {
    pub(crate) hints: Vec<String>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    rest: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Format {
    Math,
    Text,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_span_is_a_result_if_it_names_the_language_and_has_code() {
        let code = |span| Draft::from_code_span(span).map(|draft| draft.body);
        assert_eq!(code("{giac} 1+1 ").as_deref(), Some("1+1"));
        assert_eq!(code("{Xcas}%{1%}").as_deref(), Some("%{1%}"));
        assert_eq!(["{giac} ", "{python} 1", " {giac} 1", "giac 1"].map(code), [const { None }; 4]);
    }
}
