//! Sorts Pandoc's arguments. castex has Pandoc read and write in two runs, and each option must reach the
//! run that uses it. A defaults file is split in the same way.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use castex_core::{Diagnostic, Settings, Source, files};
use serde_json::{Map, Value};

/// The options with a value that belong to the reading run.
const FOR_READER: [&str; 8] = [
    "-f",
    "-r",
    "--from",
    "--read",
    "--tab-stop",
    "--abbreviations",
    "--indented-code-classes",
    "--default-image-extension",
];
const METADATA: [&str; 3] = ["-M", "--metadata", "--metadata-file"];
const FOR_BOTH: [&str; 2] = ["--columns", "--data-dir"];
const SWITCHES_FOR_READER: [&str; 3] = ["--strip-comments", "--preserve-tabs", "-p"];
const SWITCHES_FOR_BOTH: [&str; 3] = ["--sandbox", "--quiet", "--fail-if-warnings"];
const FILTERS: [&str; 4] = ["-F", "--filter", "-L", "--lua-filter"];

/// The keys of a defaults file that castex must see, with the option that each stands for.
/// The files that it includes come first, so that its own keys win.
const KEYS: [(&str, &str); 21] = [
    ("defaults", "--defaults"),
    ("from", "--from"),
    ("reader", "--from"),
    ("to", "--to"),
    ("writer", "--to"),
    ("tab-stop", "--tab-stop"),
    ("abbreviations", "--abbreviations"),
    ("indented-code-classes", "--indented-code-classes"),
    ("default-image-extension", "--default-image-extension"),
    ("metadata-file", "--metadata-file"),
    ("metadata-files", "--metadata-file"),
    ("columns", "--columns"),
    ("data-dir", "--data-dir"),
    ("strip-comments", "--strip-comments"),
    ("preserve-tabs", "--preserve-tabs"),
    ("sandbox", "--sandbox"),
    ("fail-if-warnings", "--fail-if-warnings"),
    ("pdf-engine", "--pdf-engine"),
    ("template", "--template"),
    ("embed-resources", "--embed-resources"),
    ("self-contained", "--self-contained"),
];
/// castex names the source and the output itself.
const UNUSED_KEYS: [&str; 4] = ["input-file", "input-files", "output-file", "file-scope"];
/// How many defaults files may name one another in a row.
const DEEPEST_DEFAULTS: usize = 16;
const USUAL_TAB_STOP: usize = 4;

#[derive(Default)]
pub struct Arguments {
    /// With `metadata` among them.
    pub reader: Vec<OsString>,
    pub metadata: Vec<OsString>,
    pub writer: Vec<OsString>,
    pub format: Option<String>,
    pub pdf_engine: Option<String>,
    pub embeds_resources: bool,
    /// Such as `mathjax`, if one is asked for.
    pub math_method: Option<String>,
    pub filters: Vec<String>,
    /// The defaults files that were read.
    pub defaults: Vec<PathBuf>,
    /// The halves of defaults files, which exist as long as this does.
    halves: Vec<tempfile::TempPath>,
}

/// The option's name and value, if it is one of `names`. A value that stands alone is taken from `rest`.
fn option<'a>(
    argument: &OsString,
    names: &[&'a str],
    rest: &mut impl Iterator<Item = OsString>,
) -> Option<(&'a str, OsString)> {
    let argument = argument.to_str()?;
    names.iter().find_map(|&name| match argument.strip_prefix(name)? {
        "" => Some((name, rest.next().unwrap_or_default())),
        value if name.len() == 2 => Some((name, value.into())),
        value => Some((name, value.strip_prefix('=')?.into())),
    })
}

impl Arguments {
    pub fn of(arguments: &[OsString]) -> anyhow::Result<Self> {
        let mut sorted = Self::default();
        sorted.sort(arguments.into(), 0)?;
        Ok(sorted)
    }

    /// The value of one of the writer's options.
    pub fn value_of(&self, name: &str) -> Option<String> {
        let mut rest = self.writer.iter().cloned();
        while let Some(argument) = rest.next() {
            if let Some((_, value)) = option(&argument, &[name], &mut rest) {
                return Some(value.to_string_lossy().into());
            }
        }
        None
    }

    fn sort(&mut self, arguments: Vec<OsString>, depth: usize) -> anyhow::Result<()> {
        let mut rest = arguments.into_iter();
        while let Some(argument) = rest.next() {
            let written = argument.to_string_lossy().into_owned();
            let switch = written.split('=').next().unwrap_or_default();
            let mut take = |names| option(&argument, names, &mut rest);
            let text = |value: &OsString| value.to_string_lossy().into_owned();
            if let Some((name, value)) = take(&FOR_READER[..]) {
                self.reader.extend([name.into(), value]);
            } else if let Some((name, value)) = take(&METADATA) {
                self.add_metadata([name.into(), value]);
            } else if let Some((name, value)) = take(&FOR_BOTH) {
                self.reader.extend([name.into(), value.clone()]);
                self.writer.extend([name.into(), value]);
            } else if let Some((_, name)) = take(&["-d", "--defaults"]) {
                self.read_defaults(Path::new(&name), depth)?;
            } else if let Some((_, format)) = take(&["-t", "-w", "--to", "--write"]) {
                self.format = Some(text(&format));
            } else if let Some((_, engine)) = take(&["--pdf-engine"]) {
                self.pdf_engine = Some(text(&engine));
            } else if let Some((name, filter)) = take(&FILTERS) {
                self.filters.push(text(&filter));
                self.writer.extend([name.into(), filter]);
            } else if let Some((name, method)) = take(&["--math-method"]) {
                self.math_method = text(&method).split(':').next().map(String::from);
                self.writer.extend([name.into(), method]);
            } else if matches!(switch, "--embed-resources" | "--self-contained") {
                self.embeds_resources = !written.ends_with("=false");
            } else if SWITCHES_FOR_READER.contains(&switch) || switch.starts_with("--strip-c") {
                self.reader.push(argument);
            } else {
                if matches!(switch, "--mathjax" | "--katex" | "--webtex" | "--mathml") {
                    self.math_method = Some(switch.trim_start_matches('-').into());
                }
                self.reader.extend(SWITCHES_FOR_BOTH.contains(&switch).then(|| argument.clone()));
                self.writer.push(argument);
            }
        }
        Ok(())
    }

    fn add_metadata(&mut self, pair: [OsString; 2]) {
        self.reader.extend(pair.clone());
        self.metadata.extend(pair);
    }

    /// The value of the last reader's option with one of these names.
    fn reader_value(&self, names: &[&str]) -> Option<&OsString> {
        let pair = self.reader.windows(2).rfind(|pair| names.iter().any(|name| pair[0] == *name));
        pair.map(|pair| &pair[1])
    }

    /// `None` if tabs are to be kept.
    pub fn tab_stop(&self) -> Option<usize> {
        let keeps = |it: &OsString| it == "-p" || it == "--preserve-tabs";
        let given = self.reader_value(&["--tab-stop"]).and_then(|it| it.to_str()?.parse().ok());
        (!self.reader.iter().any(keeps)).then(|| given.unwrap_or(USUAL_TAB_STOP).clamp(1, 64))
    }

    pub fn has_crossref(&self) -> bool {
        self.filters.iter().any(|filter| filter.contains("pandoc-crossref"))
    }

    /// Pandoc's own folder of the user's files.
    fn data_folder(&self) -> PathBuf {
        if let Some(given) = self.reader_value(&["--data-dir"]) {
            return given.into();
        }
        let home = std::env::home_dir().unwrap_or_default();
        let data = ["APPDATA", "XDG_DATA_HOME"].into_iter().find_map(std::env::var_os);
        let usual = data.map_or(home.join(".local/share"), PathBuf::from).join("pandoc");
        if usual.exists() { usual } else { home.join(".pandoc") }
    }

    fn read_defaults(&mut self, name: &Path, depth: usize) -> anyhow::Result<()> {
        ensure!(depth < DEEPEST_DEFAULTS, "the defaults file {} includes itself", name.display());
        let name =
            if name.extension().is_some() { name.into() } else { name.with_extension("yaml") };
        let installed = self.data_folder().join("defaults").join(&name);
        let path = if !name.exists() && installed.exists() { installed } else { name };
        let source = Source::read(&path)?;
        let mut keys = read_yaml(&source)?;
        let folder = std::path::absolute(files::folder_of(&path))?;
        let places = [("${.}", folder), ("${USERDATA}", self.data_folder())];
        keys.values_mut().for_each(|value| fill_places(value, &places));
        self.defaults.push(path);

        keys.retain(|key, _| !UNUSED_KEYS.contains(&key.as_str()));
        for (key, option) in KEYS {
            let values = keys.remove(key).map_or(Vec::new(), |value| match value {
                Value::Array(classes) if key == "indented-code-classes" => {
                    vec![
                        classes
                            .iter()
                            .filter_map(Value::as_str)
                            .collect::<Vec<_>>()
                            .join(",")
                            .into(),
                    ]
                }
                Value::Array(values) => values,
                value => vec![value],
            });
            let words = values.into_iter().filter_map(|value| match value {
                Value::Bool(is_on) => is_on.then(|| option.into()),
                Value::Null => None,
                // Pandoc takes these for truth values, as YAML 1.1 did.
                Value::String(text) if let Ok(is_on) = Settings::flag(key, &text) => {
                    is_on.then(|| option.into())
                }
                Value::String(text) => Some(format!("{option}={text}").into()),
                other => Some(format!("{option}={other}").into()),
            });
            self.sort(words.collect(), depth + 1)?;
        }
        if let Some(metadata) = keys.remove("metadata") {
            let half = self.half(Map::from_iter([("metadata".into(), metadata)]))?;
            self.add_metadata(half);
        }
        let named = |value: &Value, key| value.get(key).unwrap_or(value).as_str().map(String::from);
        let method = keys.get("html-math-method").or(keys.get("math-method"));
        self.math_method = method.and_then(|it| named(it, "method")).or(self.math_method.take());
        let filters = keys.get("filters").and_then(Value::as_array).into_iter().flatten();
        self.filters.extend(filters.filter_map(|filter| named(filter, "path")));
        let half = self.half(keys)?;
        self.writer.extend(half);
        Ok(())
    }

    /// The arguments that name a new defaults file with these keys. JSON is YAML.
    fn half(&mut self, keys: Map<String, Value>) -> anyhow::Result<[OsString; 2]> {
        let file =
            tempfile::Builder::new().prefix("castex-defaults-").suffix(".yaml").tempfile()?;
        serde_json::to_writer(&file, &keys).context("cannot write a defaults file")?;
        let arguments = ["--defaults".into(), file.path().into()];
        self.halves.push(file.into_temp_path());
        Ok(arguments)
    }
}

/// A YAML file that holds a map, or nothing.
pub fn read_yaml(source: &std::sync::Arc<Source>) -> Result<Map<String, Value>, Diagnostic> {
    let read = serde_norway::from_str::<Option<Map<String, Value>>>(&source.text);
    read.map(Option::unwrap_or_default).map_err(|error| {
        let lines = error.location().map_or(0, |place| place.line().saturating_sub(1));
        let start = source.text.split_inclusive('\n').take(lines).map(str::len).sum();
        let said = error.to_string();
        Diagnostic::error(format!("this is not a YAML map: {}", said.trim()))
            .at(source.at(start..source.text.len()))
            .help("indent with spaces, and put quotes around a value that holds a colon")
    })
}

/// Replaces the variables that mean a folder, which Pandoc could not do for a file that has been moved.
fn fill_places(value: &mut Value, places: &[(&str, PathBuf)]) {
    if let Value::String(text) = value {
        for (variable, folder) in places {
            *text = text.replace(variable, &folder.to_string_lossy());
        }
    }
    super::ast::children(value).for_each(|child| fill_places(child, places));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sorted(line: &str) -> Arguments {
        Arguments::of(&line.split(' ').map(OsString::from).collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn an_option_of_pandoc_has_its_value_in_any_of_three_places() {
        let formats = ["-t docx", "-tdocx", "--to=docx", "--toc"].map(|line| sorted(line).format);
        assert_eq!(
            formats.each_ref().map(Option::as_deref),
            [Some("docx"), Some("docx"), Some("docx"), None]
        );
    }

    #[test]
    fn each_option_goes_to_the_run_that_uses_it() {
        let arguments =
            sorted("--strip-comments --columns=40 -N -Ma=b --katex=k/ -F pandoc-crossref");
        assert_eq!(arguments.reader, ["--strip-comments", "--columns", "40", "-M", "a=b"]);
        assert_eq!(
            arguments.writer,
            ["--columns", "40", "-N", "--katex=k/", "-F", "pandoc-crossref"]
        );
        assert_eq!(arguments.math_method.as_deref(), Some("katex"));
        assert!(arguments.has_crossref());
    }
}
