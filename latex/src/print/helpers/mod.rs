//! The programs that run between two passes of LaTeX.
//!
//! Each module looks at what LaTeX wrote, and lists the [`Step`]s that it calls for. A step runs
//! again only if its input has changed. The document never chooses a program, and only such options
//! as cannot run one.

mod bibliographies;
mod indexes;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use castex_core::{Diagnostic, Diagnostics, files, pattern};

use super::run::{self, Workshop};
use crate::programs::{self, Ending, Limit};

/// One run of a helper program.
struct Step<'a> {
    /// The file that it is for.
    subject: PathBuf,
    /// All that it reads of LaTeX's.
    input: String,
    /// Does it, and gives a warning if it went wrong.
    run: Box<dyn FnOnce() -> Option<Diagnostic> + 'a>,
}

/// For each subject, the input of its last run and what went wrong in that.
#[derive(Default)]
pub struct Helpers(BTreeMap<PathBuf, (String, Option<Diagnostic>)>);

impl Helpers {
    /// Whether any had to run.
    pub fn run(&mut self, workshop: &Workshop, log: &str) -> bool {
        let mut steps = bibliographies::steps(workshop, log);
        steps.extend(indexes::steps(workshop, log));
        steps.extend(asymptote_figures(workshop).map(|figure| asymptote_step(workshop, figure)));
        steps.retain(|step| self.0.get(&step.subject).is_none_or(|last| last.0 != step.input));
        let has_work = !steps.is_empty();
        self.0.extend(steps.into_iter().map(|step| (step.subject, (step.input, (step.run)()))));
        has_work
    }

    pub fn report(self, diagnostics: &mut Diagnostics) {
        self.0.into_values().filter_map(|last| last.1).for_each(|it| diagnostics.push(it));
    }
}

/// What the program printed, or why it failed.
fn attempt(command: &mut Command, limit: Limit) -> Result<String, String> {
    let run = programs::run_to_end(command, limit).map_err(|error| format!("{error:#}"))?;
    if run.ending == Ending::Succeeded { Ok(run.output) } else { Err(run.complaint()) }
}

/// A warning at the first use of one of `commands`.
fn warning(workshop: &Workshop, message: String, commands: &[&str]) -> Diagnostic {
    let sources = workshop.sources;
    let find = |command: &&str| sources.iter().find_map(|source| source.find(command));
    let message = message.replace(&format!("{}/", workshop.folder().display()), "");
    Diagnostic::warning(message).at(commands.iter().find_map(find))
}

fn asymptote_figures(workshop: &Workshop) -> impl Iterator<Item = PathBuf> {
    workshop.contents().into_iter().filter(|path| files::extension(path) == "asy")
}

/// In safe mode it runs no command and writes only to its own folder, and its LaTeX has no shell.
fn asymptote(workshop: &Workshop, figure: &Path, time: Duration) -> Result<String, String> {
    let authors = std::path::absolute(workshop.home).unwrap_or_default();
    let mut asy = Command::new("asy");
    asy.args(["-safe", "-noglobalwrite", "-noView", "-render=0", "-dir"]).arg(&authors);
    asy.arg(Path::new(".").join(figure.file_name().unwrap_or_default()));
    asy.current_dir(files::folder_of(figure)).env("shell_escape", "f");
    // Its LaTeX takes the document's name, but not its packages. So it must not find that `.aux`.
    let blank = workshop.folder().join("castex-blank");
    let hidden = workshop.write(format!("castex-blank/{}.aux", workshop.job), "");
    hidden.map_err(|error| format!("{error:#}"))?;
    let folders = [&blank, workshop.folder(), &authors];
    asy.env("TEXINPUTS", programs::search_path("TEXINPUTS", &folders));
    let run = programs::run_to_end(&mut asy, Limit { time, progress: None });
    let run = run.map_err(|error| format!("{error:#}"))?;
    let error = pattern!(r"(?m)^\S+\.asy: \d+\.\d+: (.+)$").captures(&run.output);
    match run.ending {
        Ending::Succeeded => Ok(run.output),
        _ => Err(format!("Asymptote: {}", error.map_or(run.complaint(), |it| it[1].into()))),
    }
}

fn asymptote_step<'a>(workshop: &'a Workshop, figure: PathBuf) -> Step<'a> {
    let (subject, input) = (figure.clone(), run::read(&figure));
    let run = move || {
        let message = match programs::is_installed("asy") {
            true => asymptote(workshop, &figure, Limit::USUAL.time).err()?,
            false => "the asy figures are left out, since Asymptote is not installed".into(),
        };
        Some(warning(workshop, message, &["\\begin{asy}"]))
    };
    Step { subject, input, run: Box::new(run) }
}

/// Draws the figures that `asy` environments have written, if there are any, and gives the errors
/// by the numbers of the figures.
pub fn run_asymptote(workshop: &Workshop, time: Duration) -> Option<Vec<(usize, String)>> {
    let figures: Vec<_> = asymptote_figures(workshop).collect();
    let error = |figure: &PathBuf| {
        let error = asymptote(workshop, figure, time).err()?;
        Some((figure.file_stem()?.to_str()?.rsplit('-').next()?.parse().ok()?, error))
    };
    (!figures.is_empty()).then(|| figures.iter().filter_map(error).collect())
}
