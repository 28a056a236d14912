//! What the end-to-end tests share: a scratch folder, the real programs, and a reader of built pages.
//! `cargo xtask test` installs the programs.

pub mod cases;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use scraper::{Html, Selector};

const PIXEL: &[u8] =
    b"\x89PNG\x0d\x0a\x1a\x0a\0\0\0\x0dIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0\x3a\x7e\x9bU\
    \0\0\0\x0aIDATx\x9cch\0\0\0\x82\0\x81w\xcdr\xb6\0\0\0\0IEND\xaeB\x60\x82";

/// Cargo's `target` folder.
fn target() -> PathBuf {
    std::env::current_exe().unwrap().ancestors().nth(3).unwrap().into()
}

pub fn program(name: &str) -> PathBuf {
    target().join("debug").join(name)
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Giac's unpacked sources.
pub fn giac_sources() -> PathBuf {
    Project::new().run("castex engine sources").ok().stdout.trim().into()
}

/// A folder to work in, which goes when the test ends.
pub struct Project {
    folder: tempfile::TempDir,
    tools: Vec<PathBuf>,
    variables: Vec<(String, PathBuf)>,
}

impl Default for Project {
    fn default() -> Self {
        Self::new()
    }
}

impl Project {
    pub fn new() -> Self {
        let folder = tempfile::Builder::new().prefix("castex-test-").tempdir().unwrap();
        Self { folder, tools: vec![target().join("debug")], variables: Vec::new() }
    }

    /// Puts `pandoc-3`, `quarto`, `mdbook-0.4` or `mdbook-0.5` first on the path.
    pub fn with_tool(mut self, name: &str) -> Self {
        let folder = target().join("tools").join(name);
        assert!(folder.exists(), "{name} is not installed: run `cargo xtask setup`");
        self.tools.push(folder);
        self
    }

    /// Puts a folder of programs before those that are installed.
    pub fn with_programs(mut self, folder: PathBuf) -> Self {
        self.tools.push(folder);
        self
    }

    pub fn with_variable(mut self, name: &str, value: impl Into<PathBuf>) -> Self {
        self.variables.push((name.into(), value.into()));
        self
    }

    /// Gives the project an empty cache of results. It still shares the engine.
    pub fn with_own_results(self) -> Self {
        let wasm = PathBuf::from(self.run("castex engine path").ok().stdout.trim());
        let (shared, own) = (wasm.ancestors().nth(3).unwrap(), self.path("cache"));
        std::fs::create_dir(&own).unwrap();
        for part in ["engines", "compiled", "locks", "web"].map(|part| shared.join(part)) {
            std::fs::create_dir_all(&part).unwrap();
            std::os::unix::fs::symlink(&part, own.join(part.file_name().unwrap())).unwrap();
        }
        self.with_variable("CASTEX_CACHE", own)
    }

    pub fn cached_results(&self) -> Vec<PathBuf> {
        std::fs::read_dir(self.path("cache/results"))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect()
    }

    /// One for Debian's Pandoc 2.17, and one for Pandoc 3.
    pub fn for_each_pandoc() -> [Self; 2] {
        [Self::new(), Self::new().with_tool("pandoc-3")]
    }

    /// What makes this project's Pandoc write MathML, with no warning.
    pub fn mathml(&self) -> &str {
        let is_recent = self.tools.iter().any(|tool| tool.ends_with("pandoc-3"));
        if is_recent { "--math-method=mathml" } else { "--mathml" }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    /// Writes a PNG of one grey pixel.
    pub fn write_picture(&self, name: &str) -> &Self {
        self.write(name, PIXEL)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn page(&self, name: &str) -> Page {
        Page::parse(&self.read(name))
    }

    /// A command from words that hold no blank.
    pub fn command(&self, words: &str) -> Command {
        let mut words = words.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        let path = std::env::var_os("PATH").unwrap();
        let path =
            std::env::join_paths(self.tools.iter().cloned().chain(std::env::split_paths(&path)))
                .unwrap();
        command
            .args(words)
            .current_dir(self.folder.path())
            .env("PATH", path)
            .envs(self.variables.clone());
        command
    }

    pub fn run(&self, words: &str) -> Finished {
        self.feed(words, "")
    }

    /// Runs a command with this standard input.
    pub fn feed(&self, words: &str, input: &str) -> Finished {
        let mut command = self.command(words);
        let child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.unwrap_or_else(|error| panic!("cannot run `{words}`: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let run = Finished {
            words: words.into(),
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        };
        assert!(!run.stderr.contains("panicked"), "`{words}` panicked:\n{}", run.stderr);
        run
    }

    pub fn pdf_text(&self, name: &str) -> String {
        self.run(&format!("pdftotext -layout {name} -")).ok().stdout
    }
}

/// A program that has ended, with what it printed.
pub struct Finished {
    words: String,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, Some(0), "`{}` failed:\n{}", self.words, self.stderr);
        self
    }

    /// Succeeded, with no warning.
    #[track_caller]
    pub fn quiet(self) -> Self {
        assert!(
            !self.stderr.to_lowercase().contains("warn"),
            "`{}` warned:\n{}",
            self.words,
            self.stderr
        );
        self.ok()
    }

    #[track_caller]
    pub fn failed(self) -> Self {
        assert!(
            self.code.is_some_and(|code| code != 0),
            "`{}` did not fail:\n{}",
            self.words,
            self.stderr
        );
        self
    }

    /// Standard error has each of these.
    #[track_caller]
    pub fn said(self, parts: &[&str]) -> Self {
        for part in parts {
            assert!(
                self.stderr.contains(part),
                "`{}` did not say `{part}`:\n{}",
                self.words,
                self.stderr
            );
        }
        self
    }

    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// HTML, as a browser's parser reads it.
pub struct Page(pub Html);

impl Page {
    pub fn parse(html: &str) -> Self {
        Self(Html::parse_document(html))
    }

    fn select(&self, selector: &str) -> Vec<scraper::ElementRef<'_>> {
        self.0.select(&Selector::parse(selector).unwrap()).collect()
    }

    pub fn count(&self, selector: &str) -> usize {
        self.select(selector).len()
    }

    pub fn texts(&self, selector: &str) -> Vec<String> {
        self.select(selector).iter().map(|element| element.text().collect()).collect()
    }

    /// The attribute of each match, or an empty string.
    pub fn attributes(&self, selector: &str, name: &str) -> Vec<String> {
        self.select(selector)
            .iter()
            .map(|element| element.attr(name).unwrap_or_default().into())
            .collect()
    }

    /// The plain result of each cell and inline value, in order.
    pub fn results(&self) -> Vec<String> {
        self.attributes(".castex-output, .castex-value", "data-text")
    }

    pub fn codes(&self) -> Vec<String> {
        self.texts("textarea.castex-input")
    }
}
