//! The cell model. `assets/src/model/model.ts` describes the same JSON, field by field.

use serde::{Deserialize, Serialize};

/// An option as the author wrote it: its name and its value.
pub type Pair = (String, String);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Line,
    Program,
    /// A bare result in prose.
    Value,
}

/// A cell as a host found it, before its options are understood.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Draft {
    pub body: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    /// Whether `#|` lines at the top of the body are options.
    pub header: bool,
    pub attributes: Vec<Pair>,
    pub onload: bool,
    pub wide: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub style: Option<String>,
}

impl Draft {
    /// The names that mark code as a cell, in any letter case.
    pub const LANGUAGES: [&str; 2] = ["giac", "xcas"];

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

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Cell {
    pub kind: Kind,
    pub code: String,
    pub format: Format,
    pub echo: bool,
    pub output: bool,
    pub include: bool,
    pub eval: bool,
    /// An error is expected.
    pub error: bool,
    pub session: String,
    pub timelimit: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fig_cap: Option<String>,
    /// With it, `code` is the model solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exercise: Option<Exercise>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) seed: Option<u32>,
    /// The options that only the shared TypeScript acts on.
    #[serde(flatten)]
    rest: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Exercise {
    pub(crate) hints: Vec<String>,
    #[serde(flatten)]
    rest: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Math,
    Text,
}
