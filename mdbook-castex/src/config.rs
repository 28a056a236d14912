//! What `book.toml` says.

use std::path::{Path, PathBuf};

use castex_core::math::Formulas;
use castex_core::{Diagnostic, Diagnostics, Settings, Source};
use serde_json::Value;

/// The keys that mdBook itself reads in a preprocessor's table.
const MDBOOK_KEYS: [&str; 5] = ["command", "after", "before", "renderers", "optional"];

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
    pub is_html: bool,
    /// The book's `src` folder, from the working directory where that is possible.
    pub sources: PathBuf,
    /// All of the above as mdBook sent it.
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
        let (mut wants_math, mut formulas) = (true, formulas_of(&Value::Null));
        for (name, value) in config["preprocessor"]["castex"].as_object().into_iter().flatten() {
            let text = value.as_str().map_or(value.to_string(), String::from);
            let set = match Settings::name(name).as_str() {
                "math" => Settings::flag(name, &text).map(|math| wants_math = math),
                "macros" => formulas_of(value).map(|read| formulas = Ok(read)),
                _ if MDBOOK_KEYS.contains(&name.as_str()) => Ok(()),
                _ => settings.set(name, &text),
            };
            if let Err(error) = set {
                diagnostics.push(error.at(toml.as_ref().and_then(|toml| toml.key("castex", name))));
            }
        }

        let is_html = context["renderer"] == "html";
        let math = match formulas {
            _ if !is_html || !config["preprocessor"]["katex"].is_null() => Typesetter::Other,
            _ if config["output"]["html"]["mathjax-support"] == true => Typesetter::MathJax,
            Ok(formulas) if wants_math => Typesetter::Castex(Box::new(formulas)),
            _ => Typesetter::Other,
        };
        Self {
            settings,
            math,
            is_html,
            written: format!("{} {config}", context["renderer"]),
            sources: root.join(config["book"]["src"].as_str().unwrap_or("src")),
        }
    }

    /// The assets' folder, from `src`.
    pub fn assets(&self) -> &Path {
        self.settings.assets_dir.as_deref().unwrap_or(Path::new("castex"))
    }
}

fn formulas_of(macros: &Value) -> Result<Formulas, Diagnostic> {
    let wrong = |message: String| {
        Diagnostic::error(message)
            .help(r"write a table, such as macros = { R = '\mathbb{R}', norm = '\|#1\|' }")
    };
    if !macros.is_object() && !macros.is_null() {
        return Err(wrong("`macros` is not a table".into()));
    }
    let mut pairs = Vec::new();
    for (name, body) in macros.as_object().into_iter().flatten() {
        let body =
            body.as_str().ok_or_else(|| wrong(format!("the macro `{name}` is not a string")))?;
        pairs.push((name.trim_start_matches('\\').to_string(), body.to_string()));
    }
    Formulas::new(&pairs).map_err(|reason| wrong(format!("in `macros`: {reason}")))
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
