//! Marks the work that readers exported again, into a table.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail, ensure};
use castex_core::bridge::Stamp;
use castex_core::bridge::marking::{self, Marked, MarkedWork, Row};
use castex_core::{Diagnostics, Source, console, files, pattern};
use serde_json::Value;

use super::Marker;
use crate::build;
use crate::cli::Flags;

/// In bytes, as for a file that the page imports.
const LARGEST_WORK: u64 = 5_000_000;

const COLUMNS: [&str; 9] = [
    "file",
    "exercise",
    "variant",
    "answer",
    "correct",
    "verdict",
    "feedback",
    "hints",
    "solution_seen",
];

pub(super) fn mark(
    page: &Path,
    work: &[PathBuf],
    output: Option<&Path>,
    marker: &mut Marker,
) -> anyhow::Result<ExitCode> {
    let stamps = stamps(page, marker)?;
    let has_exercise = stamps.iter().any(|stamp| stamp.0["cell"]["exercise"].is_object());
    ensure!(has_exercise, "{} has no exercise\nhelp: name the worksheet first", page.display());
    let mut found = Vec::new();
    work.iter().try_for_each(|path| collect(path, &mut found))?;
    ensure!(!found.is_empty(), "found no .json file\nhelp: readers make one with Tools, Export");

    // Without the byte order mark, Excel takes the file for a legacy encoding.
    let mut table = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    table.write_record(COLUMNS)?;
    let mut status = ExitCode::SUCCESS;
    for file in found {
        let _task = console::Task::start(format!("marking {}", file.display()));
        let marked = match read(&file) {
            Ok(text) => {
                marking::mark_work(&stamps, &text, &mut |question| marker.answer(question))?
            }
            Err(error) => MarkedWork::Refused(format!("{error:#}")),
        };
        let rows = match marked {
            MarkedWork::Rows(rows) => rows,
            MarkedWork::Refused(feedback) => {
                vec![Row { marked: Marked::error(feedback), ..Row::default() }]
            }
        };
        for row in rows {
            if row.marked.is_error() {
                console::fail(anyhow::anyhow!("{}: {}", file.display(), row.marked.feedback));
                status = ExitCode::FAILURE;
            }
            let fields = [
                file.display().to_string(),
                row.exercise,
                row.variant.to_string(),
                row.answer,
                u8::from(row.marked.correct).to_string(),
                row.marked.verdict,
                row.marked.feedback,
                row.hints.to_string(),
                u8::from(row.solution_seen).to_string(),
            ];
            table.write_record(fields.map(|field| inert(&field)))?;
        }
    }
    let bytes = table.into_inner()?;
    match output {
        Some(path) => files::write(path, &bytes)?,
        None => std::io::stdout().write_all(&bytes)?,
    }
    Ok(status)
}

/// Keeps a spreadsheet from taking text for a formula, also one that splits at semicolons.
fn inert(field: &str) -> String {
    let line = pattern!(r"[\p{Cc}\u2028\u2029]").replace_all(field, " ");
    let line = pattern!(r#";(\s*"*[-=+@＝＋－＠])"#).replace_all(&line, ";'$1");
    let is_formula = pattern!(r#"^\s*"*[-=+@＝＋－＠]"#).is_match(&line);
    format!("{}{line}", if is_formula { "'" } else { "" })
}

/// The solutions come from the teacher's page, and never from a reader's file.
fn stamps(page: &Path, marker: &Marker) -> anyhow::Result<Vec<Stamp>> {
    if let Some(stamps) = crate::site::stamps_of(page)? {
        return Ok(stamps.into_iter().map(Stamp).collect());
    }
    if pattern!(r"(?i)\.html?$").is_match(&page.to_string_lossy()) {
        let html = &Source::read(page)?.text;
        let attributes = pattern!(r#"\sdata-castex=(?:"([^"]*)"|'([^']*)')"#).captures_iter(html);
        let mut stamps = Vec::new();
        for found in attributes {
            let json = found.get(1).or(found.get(2)).map_or("", |it| it.as_str());
            let stamp: Value = serde_json::from_str(&html_escape::decode_html_entities(json))
                .with_context(|| format!("{} is damaged: build it again", page.display()))?;
            stamps.push(stamp);
        }
        // Cells in footnotes and in a table of contents stand out of order, or twice.
        let place = |it: &Value| (it["scope"].to_string(), it["index"].as_u64());
        stamps.sort_by_key(place);
        stamps.dedup_by_key(|stamp| place(stamp));
        return Ok(stamps.into_iter().map(Stamp).collect());
    }
    let mut diagnostics = Diagnostics::default();
    let output = build::Output::html();
    let document = build::read(page, &Flags::default(), &output, marker.engine, &mut diagnostics);
    let document = diagnostics.ok(document);
    diagnostics.report()?;
    document.context("the worksheet cannot be read")?.page.stamps()
}

fn collect(path: &Path, found: &mut Vec<PathBuf>) -> anyhow::Result<()> {
    if !path.exists() {
        bail!("{} does not exist\nhelp: name a folder of exported work", path.display());
    }
    if !path.is_dir() {
        found.push(path.into());
        return Ok(());
    }
    let entries = std::fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.with_context(|| format!("cannot read {}", path.display()))?;
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        // Learning platforms hand out a folder for each student, and macOS adds hidden twins.
        let is_wanted = entry.file_type()?.is_dir() || name.ends_with(".json");
        if is_wanted && !name.starts_with('.') {
            collect(&entry.path(), found)?;
        } else if !name.starts_with('.') {
            console::say(format!("note: {} is no .json file", entry.path().display()));
        }
    }
    Ok(())
}

fn read(file: &Path) -> anyhow::Result<String> {
    let metadata = std::fs::metadata(file)?;
    ensure!(metadata.is_file() && metadata.len() <= LARGEST_WORK, "it is no file of up to 5 MB");
    Ok(Source::decode(file.display().to_string(), &std::fs::read(file)?)?.text.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_never_a_spreadsheet_formula() {
        for (answer, field) in
            [("x+1", "x+1"), ("-x", "'-x"), (" \"=1", "' \"=1"), ("1;=2", "1;'=2"), ("1\n2", "1 2")]
        {
            assert_eq!(inert(answer), field);
        }
    }
}
