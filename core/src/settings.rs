//! Settings, which have the same names in Pandoc metadata, `book.toml`, `config.toml` and flags.

use std::path::PathBuf;

use crate::{Diagnostic, Diagnostics, Draft, Pair, Severity, bridge, nearest};

const NAMES: [&str; 8] =
    ["assets-dir", "assets-url", "lang", "strict", "cache", "toolbar", "mathjax-url", "solutions"];

#[derive(Clone, Debug)]
pub struct Settings {
    pub assets_dir: Option<PathBuf>,
    pub assets_url: Option<String>,
    pub lang: Option<String>,
    /// A failing cell or a wrong option is an error, and not a warning.
    pub strict: bool,
    pub cache: bool,
    pub toolbar: bool,
    pub mathjax_url: Option<String>,
    /// On paper, exercises show their solutions.
    pub solutions: bool,
    /// Defaults for cell options.
    pub defaults: Vec<Pair>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            assets_dir: None,
            assets_url: None,
            lang: None,
            strict: false,
            cache: true,
            toolbar: true,
            mathjax_url: None,
            solutions: false,
            defaults: Vec::new(),
        }
    }
}

impl Settings {
    /// The usual spelling of a name such as `Assets_Dir`.
    pub fn name(written: &str) -> String {
        written.trim().to_lowercase().replace(['_', '.'], "-")
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Diagnostic> {
        let (name, value) = (&Self::name(name), unquoted(value));
        let text = || Some(value.trim().to_string()).filter(|text| !text.is_empty());
        match name.as_str() {
            "assets-dir" => self.assets_dir = text().map(PathBuf::from),
            "assets-url" => self.assets_url = text(),
            "mathjax-url" => self.mathjax_url = text(),
            "lang" => self.lang = text(),
            "strict" => self.strict = Self::flag(name, value)?,
            "cache" => self.cache = Self::flag(name, value)?,
            "toolbar" => self.toolbar = Self::flag(name, value)?,
            "solutions" => self.solutions = Self::flag(name, value)?,
            _ => return self.set_default(name, value),
        }
        Ok(())
    }

    pub fn set_all(&mut self, pairs: &[Pair], diagnostics: &mut Diagnostics) {
        for (name, value) in pairs {
            self.set(name, value).unwrap_or_else(|error| diagnostics.push(error));
        }
    }

    pub fn flag(name: &str, value: &str) -> Result<bool, Diagnostic> {
        match unquoted(value).to_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(Diagnostic::error(format!("the setting `{name}` cannot be `{value}`"))
                .help("write `true` or `false`")),
        }
    }

    fn set_default(&mut self, name: &str, value: &str) -> Result<(), Diagnostic> {
        let reading = bridge::read_cell(&Draft::default().with(name, value), &[]);
        let reading = reading.map_err(|error| Diagnostic::error(format!("{error:#}")))?;
        let Some(problem) = reading.problems.into_iter().next() else {
            self.defaults.push((name.into(), value.into()));
            return Ok(());
        };
        let error = Diagnostic::error(format!("in the settings: {}", problem.message));
        Err(match nearest(name, NAMES) {
            Some(known) => error.help(format!("did you mean `{known}`?")),
            None => error.help(problem.help),
        })
    }

    /// A problem that the page can be built with, unless `strict` is set.
    pub fn fault(&self, message: impl Into<String>) -> Diagnostic {
        let severity = if self.strict { Severity::Error } else { Severity::Warning };
        Diagnostic { severity, ..Diagnostic::warning(message) }
    }
}

/// Without straight or curly quotes around the whole.
fn unquoted(value: &str) -> &str {
    let value = value.trim();
    let pairs = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’'), ('„', '“'), ('«', '»')];
    let inside = |(open, close)| value.strip_prefix(open)?.strip_suffix(close);
    pairs.into_iter().find_map(inside).map_or(value, str::trim)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_values_may_be_spelt_freely() {
        let mut settings = Settings::default();
        for (name, value) in
            [("Assets_Dir", "“a b”"), ("strict", "'Yes'"), ("time.limit", ""), ("echo", "no")]
        {
            assert_eq!(settings.set(name, value).is_ok(), name != "time.limit", "{name}");
        }
        assert_eq!((settings.assets_dir, settings.strict), (Some("a b".into()), true));
        assert_eq!(settings.defaults, [("echo".into(), "no".into())]);
    }

    #[test]
    fn a_wrong_setting_says_what_to_write() {
        for (name, value, help) in [
            ("tolbar", "no", "did you mean `toolbar`?"),
            ("ehco", "no", "did you mean `echo`?"),
            ("cache", "perhaps", "write `true` or `false`"),
        ] {
            assert_eq!(Settings::default().set(name, value).unwrap_err().help.unwrap(), help);
        }
    }
}
