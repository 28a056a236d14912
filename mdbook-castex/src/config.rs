//! What `book.toml` says.

use std::path::{Path, PathBuf};

use castex_core::markdown::{Delimiter, Escaped, Notation};
use castex_core::math::{self, Formulas};
use castex_core::{Diagnostic, Diagnostics, Pair, Settings, Source};
use serde_json::Value;

use crate::{anchors, macros};

/// The keys that mdBook itself reads in a preprocessor's table.
const MDBOOK_KEYS: [&str; 5] = ["command", "after", "before", "renderers", "optional"];

/// mdbook-katex's keys for displayed formulas, and for those in a line.
pub const DELIMITER_KEYS: [&str; 2] = ["block-delimiter", "inline-delimiter"];
/// Its keys for how KaTeX works. They do nothing here, but its table can be renamed as it is.
const KATEX_KEYS: [&str; 13] = [
    "output",
    "leqno",
    "fleqn",
    "throw-on-error",
    "error-color",
    "min-rule-thickness",
    "max-size",
    "max-expand",
    "trust",
    "no-css",
    "static-css",
    "include-src",
    "pre-render",
];

/// The tool whose rules the book's formulas follow.
#[derive(Clone, Copy, PartialEq)]
pub enum WrittenFor {
    Any,
    Katex,
    MathJax,
}

/// Who typesets the formulas in prose.
pub enum Typesetter {
    Castex(Box<Formulas>),
    /// It reads the page, so LaTeX must get through Markdown whole.
    MathJax,
    /// A later preprocessor or renderer, which reads the Markdown.
    Other,
}

pub struct Config {
    pub settings: Settings,
    pub math: Typesetter,
    pub macros: Vec<Pair>,
    pub written_for: WrittenFor,
    pub notation: Notation,
    pub anchors: anchors::Rules,
    pub is_html: bool,
    /// The book's `src` folder, from the working directory where that is possible.
    pub sources: PathBuf,
    /// All of the above as text, for the key of the cache.
    pub written: String,
}

impl Config {
    pub fn read(context: &Value, diagnostics: &mut Diagnostics) -> Self {
        let config = &context["config"];
        let root = Path::new(context["root"].as_str().unwrap_or("."));
        let here = std::env::current_dir().unwrap_or_default();
        let root = root.strip_prefix(here).unwrap_or(root);
        let toml = Source::read(&root.join("book.toml")).ok();

        let lang = config["book"]["language"].as_str().map(String::from);
        let mut settings = Settings { lang, ..Settings::default() };
        let (ours, katex) = (&config["preprocessor"]["castex"], &config["preprocessor"]["katex"]);
        let (mut wanted, mut macros) = (Some(WrittenFor::Any), math::web_macros());
        for (name, value) in ours.as_object().into_iter().flatten() {
            let text = value.as_str().map_or(value.to_string(), String::from);
            let set = match Settings::name(name).as_str() {
                "math" => written_for(name, &text).map(|read| wanted = read),
                "macros" => macros::read(value, root, diagnostics).map(|read| macros.extend(read)),
                _ if DELIMITER_KEYS.contains(&name.as_str()) => delimiter(name, value).map(drop),
                _ if MDBOOK_KEYS.contains(&name.as_str()) => Ok(()),
                _ if KATEX_KEYS.contains(&name.as_str()) => Ok(()),
                _ => settings.set(name, &text),
            };
            if let Err(error) = set {
                diagnostics.push(error.at(toml.as_ref().and_then(|toml| toml.key("castex", name))));
            }
        }

        let is_html = context["renderer"] == "html";
        let has_mathjax = config["output"]["html"]["mathjax-support"] == true;
        let math = match Formulas::new(&macros) {
            _ if !is_html || !katex.is_null() => Typesetter::Other,
            _ if has_mathjax => Typesetter::MathJax,
            Ok(formulas) if wanted.is_some() => Typesetter::Castex(Box::new(formulas)),
            _ => Typesetter::Other,
        };
        let has_delimiters = |table: &Value| DELIMITER_KEYS.iter().any(|key| !table[key].is_null());
        let written_for = wanted.unwrap_or(WrittenFor::Any);
        let mut notation = match written_for {
            _ if has_delimiters(katex) => katex_notation(katex),
            _ if has_delimiters(ours) => katex_notation(ours),
            WrittenFor::Katex => katex_notation(ours),
            WrittenFor::MathJax => Notation { escaped: Escaped::All, ..Notation::default() },
            WrittenFor::Any => Notation::default(),
        };
        notation.has_fences = matches!(math, Typesetter::Castex(_));
        match math {
            Typesetter::Castex(_) => {}
            Typesetter::MathJax => notation.escaped = Escaped::All,
            Typesetter::Other => notation.escaped = Escaped::None,
        }
        Self {
            settings,
            math,
            written_for,
            notation,
            anchors: anchors::Rules::of(context),
            is_html,
            written: format!(
                "{} {} {config} {macros:?}",
                context["renderer"], context["mdbook_version"]
            ),
            macros,
            sources: root.join(config["book"]["src"].as_str().unwrap_or("src")),
        }
    }

    /// The assets' folder, from `src`.
    pub fn assets(&self) -> &Path {
        self.settings.assets_dir.as_deref().unwrap_or(Path::new("castex"))
    }
}

/// The value of `math`.
fn written_for(name: &str, value: &str) -> Result<Option<WrittenFor>, Diagnostic> {
    match value {
        "katex" => Ok(Some(WrittenFor::Katex)),
        "mathjax" => Ok(Some(WrittenFor::MathJax)),
        _ => Settings::flag(name, value)
            .map(|is_on| is_on.then_some(WrittenFor::Any))
            .map_err(|error| error.help(r#"write true, false, "katex" or "mathjax""#)),
    }
}

fn delimiter(name: &str, value: &Value) -> Result<Delimiter, Diagnostic> {
    let side = |side: &str| value[side].as_str().filter(|text| !text.trim().is_empty());
    let (left, right) = side("left").zip(side("right")).ok_or_else(|| {
        Diagnostic::error(format!("`{name}` needs a left and a right side"))
            .help(format!(r"write {name} = {{ left = '\[', right = '\]' }}"))
    })?;
    Ok(Delimiter::new(left, right, name == DELIMITER_KEYS[0]))
}

/// mdbook-katex's notation, with the delimiters that `table` sets.
fn katex_notation(table: &Value) -> Notation {
    let usual = [Delimiter::new("$$", "$$", true), Delimiter::new("$", "$", false)];
    let delimiters = DELIMITER_KEYS.iter().zip(usual);
    let delimiters = delimiters.map(|(key, usual)| delimiter(key, &table[key]).unwrap_or(usual));
    // Some books have MathJax too.
    let of_mathjax = [Delimiter::new(r"\\[", r"\\]", true), Delimiter::new(r"\\(", r"\\)", false)];
    let delimiters = delimiters.chain(of_mathjax).collect();
    Notation { delimiters, is_certain: true, escaped: Escaped::Marked, has_fences: true }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn read(renderer: &str, config: Value) -> (Config, Vec<String>) {
        let mut diagnostics = Diagnostics::default();
        let context = json!({ "root": "no-book", "renderer": renderer, "config": config });
        let config = Config::read(&context, &mut diagnostics);
        (config, diagnostics.iter().map(|it| it.message.clone()).collect())
    }

    #[test]
    fn castex_sets_formulas_only_if_nothing_else_does() {
        let math = |renderer, config| read(renderer, config).0.math;
        assert!(matches!(math("html", json!({})), Typesetter::Castex(_)));
        assert!(matches!(math("epub", json!({})), Typesetter::Other));
        assert!(matches!(
            math("html", json!({ "preprocessor": { "katex": {} } })),
            Typesetter::Other
        ));
        let mathjax = json!({ "output": { "html": { "mathjax-support": true } } });
        assert!(matches!(math("html", mathjax), Typesetter::MathJax));
    }

    #[test]
    fn the_keys_of_mdbook_itself_are_no_settings() {
        let table = json!({ "command": "a", "after": ["links"], "timelimit": 5, "macros": 1 });
        let (config, messages) = read("html", json!({ "preprocessor": { "castex": table } }));
        assert_eq!(config.settings.defaults, [("timelimit".into(), "5".into())]);
        assert_eq!(messages, ["`macros` is not a table"]);
    }
}
