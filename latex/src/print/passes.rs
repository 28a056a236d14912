//! Runs LaTeX and its helper programs until the document stops changing.

use std::path::PathBuf;

use castex_core::{Diagnostic, Diagnostics, cache, files, pattern};

use super::helpers::Helpers;
use super::log;
use super::run::{self, LISTS, MOST_REPAIRS, Workshop};

const MOST_PASSES: usize = 6;
/// These packages only add symbols, so a document that uses none of those looks the same without them.
const SYMBOL_PACKAGES: [&str; 6] = ["stmaryrd", "dsfont", "bbm", "bbold", "fontawesome", "yhmath"];
/// The files that no pass hands to the next, or that differ each time.
const NOT_STATE: [&str; 9] = ["log", "pdf", "dvi", "eps", "png", "jpg", "sty", "ilg", "blg"];

/// What to do when a pass has the same error as the one before.
#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    /// The pages are wanted all the same, with their references.
    Persist,
}

/// Whether LaTeX found no error in its last pass, and the log of that. An earlier pass may have
/// errors only for want of what the passes hand on.
pub fn typeset(
    workshop: &mut Workshop,
    on_error: OnError,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<(bool, String)> {
    let mut helpers = Helpers::default();
    let (mut before, mut passes, mut repairs) = (String::new(), 0, 0);
    let mut last_error = None;
    let outcome = loop {
        let (succeeded, log) = workshop.pass()?;
        if !succeeded {
            repairs += 1;
            if repairs <= MOST_REPAIRS
                && (workshop.mend(&log) || do_without(workshop, &log, diagnostics))
            {
                continue;
            }
            let error = log::first_error(&log);
            if !has_pages(&log) || (on_error == OnError::Stop && error == last_error) {
                break (false, log);
            }
            last_error = error;
        }
        passes += 1;
        let has_helped = helpers.run(workshop, &log);
        let after = state(workshop);
        let is_settled = match passes {
            1 => !has_helped && !needs_second_pass(workshop, &log),
            _ => after == before && !has_helped && !log.contains("Rerun to"),
        };
        if is_settled || passes == MOST_PASSES {
            break (succeeded, log);
        }
        before = after;
    };
    helpers.report(diagnostics);
    for ((_, name), reason) in &workshop.figures {
        if let Some(reason) = reason {
            let error = Diagnostic::error(format!("cannot convert the figure {name}: {reason}"));
            diagnostics.push(error.at(log::request_for(name, workshop.sources)));
        }
    }
    Ok(outcome)
}

/// Whether the pass came to the end of the document, and made pages.
pub fn has_pages(log: &str) -> bool {
    log.contains("\nOutput written on ") && !log.contains("Emergency stop")
}

/// Makes an empty package in place of a missing font of symbols that LaTeX stopped at.
fn do_without(workshop: &mut Workshop, log: &str, diagnostics: &mut Diagnostics) -> bool {
    let name = run::missing_file(log).and_then(|file| file.strip_suffix(".sty"));
    let Some(name) = name.filter(|name| SYMBOL_PACKAGES.contains(name)) else { return false };
    let warning =
        Diagnostic::warning(format!("the package {name} is not installed, and is left out"));
    let origin = log::request_for(name, workshop.sources);
    diagnostics.push(warning.at(origin).help("install it if the document uses its symbols"));
    workshop.replace_missing(log)
}

/// A hash of all that one pass hands to the next.
fn state(workshop: &Workshop) -> String {
    let is_state = |path: &&PathBuf| !NOT_STATE.contains(&files::extension(path).as_str());
    let paths = workshop.contents();
    cache::key(paths.iter().filter(is_state).map(|path| std::fs::read(path).unwrap_or_default()))
}

/// Many packages read their notes from the `.aux` without asking for another pass. So one pass is
/// enough only if every line there is known to change nothing.
fn needs_second_pass(workshop: &Workshop, log: &str) -> bool {
    let idle = pattern!(
        r"^\\(relax|@writefile|gdef ?\\@abspage@last|providecommand|babel@aux|@nameuse\{bbl@|catcode)"
    );
    LISTS.iter().any(|list| !workshop.read(list).is_empty())
        || log.contains("Rerun")
        || log.contains("undefined references")
        || !workshop.read("aux").lines().all(|line| idle.is_match(line))
        // Any other list, such as one of theorems, was looked for and is there now.
        || pattern!(r"(?m)^No file (.*)\.\r?$")
            .captures_iter(log)
            .any(|found| workshop.folder().join(&found[1]).exists())
}
