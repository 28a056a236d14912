//! Finds Pandoc, checks its version, and runs it with a time limit.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use castex_core::{Diagnostic, Source, console, files, pattern};
use serde_json::Value;

use super::arguments::Arguments;
use super::ast;

const INSTALL: &str =
    "install Pandoc 2.17 or later, from pandoc.org or on Debian with `sudo apt-get install pandoc`";

/// How deep brackets can be before Pandoc slows down.
const USUAL_BRACKETS: usize = 5;
/// The seconds that Pandoc has to read a text: for any, and more for each megabyte.
const USUAL_TIME: (u64, u64) = (60, 120);
const TIME_WITH_DEEP_BRACKETS: (u64, u64) = (5, 40);
const OLDEST_VERSION: [u32; 2] = [2, 17];

pub struct Pandoc {
    program: PathBuf,
    variable: Option<(&'static str, OsString)>,
}

/// The Pandoc that runs this filter, with its arguments and the files that it reads. Pandoc tells a filter
/// none of them, but Linux does. Elsewhere, messages quote the cell instead of naming its line.
pub struct Caller {
    pub pandoc: Pandoc,
    pub arguments: Option<Arguments>,
    pub sources: Vec<Arc<Source>>,
}

impl Caller {
    pub fn find() -> Self {
        let Some((program, command_line)) = parent() else {
            return Self { pandoc: Pandoc::on_path(), arguments: None, sources: Vec::new() };
        };
        let words: Vec<_> = command_line.split('\0').collect();
        let is_input = |pair: &&[&str]| {
            let not_input = ["-o", "--output", "--template", "-H", "-B", "-A"];
            let extension = files::extension(Path::new(pair[1]));
            let is_text = matches!(&*extension, "md" | "markdown" | "qmd" | "txt" | "tex");
            is_text
                && !not_input.contains(&pair[0])
                && !pair[0].starts_with("--include")
                && Path::new(pair[1]).is_file()
        };
        let sources = words.windows(2).filter(is_input);
        Self {
            pandoc: Pandoc { program, variable: None },
            arguments: Arguments::of(&words.iter().map(OsString::from).collect::<Vec<_>>()).ok(),
            sources: sources.filter_map(|pair| Source::read(Path::new(pair[1])).ok()).collect(),
        }
    }
}

impl Pandoc {
    pub fn on_path() -> Self {
        Self { program: "pandoc".into(), variable: None }
    }

    /// The same Pandoc, which passes a variable on to its filters.
    pub fn with_variable(self, name: &'static str, value: OsString) -> Self {
        Self { variable: Some((name, value)), ..self }
    }

    /// Gives what Pandoc prints. Its warnings are passed on, and its error is the one returned.
    pub fn run(&self, arguments: &[OsString], input: &[u8]) -> anyhow::Result<Vec<u8>> {
        self.run_within(Duration::MAX, arguments, input)
    }

    fn run_within(
        &self,
        limit: Duration,
        arguments: &[OsString],
        input: &[u8],
    ) -> anyhow::Result<Vec<u8>> {
        let _task = console::Task::start("running Pandoc");
        let mut command = Command::new(&self.program);
        command.envs(self.variable.clone());
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(|error| {
            Diagnostic::error(format!("cannot run Pandoc: {error}")).help(INSTALL)
        })?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut stdin, mut stdout), mut stderr) = pipes.context("cannot talk to Pandoc")?;
        let (mut printed, mut said) = (Vec::new(), Vec::new());
        let (done, ended) = std::sync::mpsc::channel();
        let read = std::thread::scope(|scope| {
            // If Pandoc stops reading, its exit status says why.
            scope.spawn(move || stdin.write_all(input));
            scope.spawn(|| stderr.read_to_end(&mut said));
            scope.spawn(|| done.send(stdout.read_to_end(&mut printed)));
            ended.recv_timeout(limit).inspect_err(|_| _ = child.kill())
        });
        let status = child.wait()?;
        read??;
        let said = String::from_utf8_lossy(&said);
        ensure!(status.success(), "Pandoc failed: {}", said.trim_end());
        said.lines().for_each(console::say);
        Ok(printed)
    }

    /// Pandoc's time doubles with each level of brackets or quotation marks, so there is a limit.
    /// It is short if the text has a place where that may happen.
    pub fn read(&self, text: &str, format: &str, arguments: &[OsString]) -> anyhow::Result<Value> {
        let ours = ["--from", format, "--preserve-tabs"].map(OsString::from);
        self.read_as_asked(text, &[&ours, arguments].concat())
    }

    /// Reads with no options but these.
    pub fn read_as_asked(&self, text: &str, arguments: &[OsString]) -> anyhow::Result<Value> {
        let ours = ["--to", "json"].map(OsString::from);
        let (start, per_megabyte) =
            if deepest_bracket(text).is_some() { TIME_WITH_DEEP_BRACKETS } else { USUAL_TIME };
        let limit = Duration::from_secs(start + per_megabyte * text.len() as u64 / 1_000_000);
        ast::parse(&self.run_within(limit, &[&ours, arguments].concat(), text.as_bytes())?)
    }

    /// Fails if it is missing or too old.
    pub fn version(&self) -> anyhow::Result<Vec<u32>> {
        let output = self.run(&["--version".into()], b"")?;
        let output = String::from_utf8_lossy(&output);
        Ok(supported(output.split_whitespace().nth(1).unwrap_or_default())?)
    }
}

/// The offset of the bracket that has most others open before it in its paragraph, if they are many.
pub fn deepest_bracket(markdown: &str) -> Option<usize> {
    let (mut depth, mut deepest) = (0usize, (USUAL_BRACKETS, None));
    for found in pattern!(r"\\.|`[^`\n]*`|\$[^$\n]+\$|\n[ \t]*\n|[\[\]]").find_iter(markdown) {
        match found.as_str().as_bytes()[0] {
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            b'\n' => depth = 0,
            _ => {}
        }
        if depth > deepest.0 {
            deepest = (depth, Some(found.start()));
        }
    }
    deepest.1
}

/// The numbers of a version, unless it is too old.
pub fn supported(version: &str) -> Result<Vec<u32>, Diagnostic> {
    let numbers: Vec<_> = version.split('.').map_while(|part| part.parse().ok()).collect();
    if !numbers.is_empty() && numbers.as_slice() < OLDEST_VERSION.as_slice() {
        return Err(Diagnostic::error(format!("Pandoc {version} is too old")).help(INSTALL));
    }
    Ok(numbers)
}

#[cfg(unix)]
fn parent() -> Option<(PathBuf, String)> {
    let process = PathBuf::from(format!("/proc/{}", std::os::unix::process::parent_id()));
    let program = std::fs::read_link(process.join("exe")).ok()?;
    program.file_name()?.to_str()?.starts_with("pandoc").then_some(())?;
    Some((program, std::fs::read_to_string(process.join("cmdline")).ok()?))
}

#[cfg(not(unix))]
fn parent() -> Option<(PathBuf, String)> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_brackets_that_are_open_in_prose_count_as_deep() {
        assert_eq!(deepest_bracket("a [[[[[[[b]"), Some(8));
        for text in
            ["[[[[[", "[[[\n\n[[[", "`[[[[[[[`", "$[[[[[[[$", r"[[[[[\[\[", "[][][][][][][]"]
        {
            assert_eq!(deepest_bracket(text), None, "{text}");
        }
    }

    #[test]
    fn versions_are_compared_as_numbers() {
        let versions = ["2.9.2", "2.17", "2.17.1.1", "10.0", ""];
        assert_eq!(versions.map(|it| supported(it).is_ok()), [false, true, true, true, true]);
    }
}
