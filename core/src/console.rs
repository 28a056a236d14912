//! Standard error, which all threads of a process share: its colours, `--quiet`, and progress.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Shorter work shows no progress.
const SHOWN_AFTER: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(200);
/// How often a log gets a line, where none can be written over.
const LOG_INTERVAL: Duration = Duration::from_secs(10);

static QUIET: AtomicBool = AtomicBool::new(false);
static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { tasks: Vec::new(), count: 0, since: None, logged: None, line: None });

/// The work in progress.
struct Progress {
    /// The number and the description of each task, oldest first.
    tasks: Vec<(usize, String)>,
    count: usize,
    /// When the first of an unbroken series of tasks began.
    since: Option<Instant>,
    logged: Option<Instant>,
    /// The line on the terminal, while there is one.
    line: Option<ProgressBar>,
}

fn progress() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

fn is_terminal() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn has_colour() -> bool {
    is_terminal() && !is_set("NO_COLOR")
}

pub fn be_quiet() {
    QUIET.store(true, Ordering::Relaxed);
}

/// Pandoc and mdBook pass no flags, so a variable does the same.
pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed) || is_set("CASTEX_QUIET")
}

/// Text from a document, without the characters that would steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// Prints a line, even under `--quiet`. A standard error that is closed or full is no reason to stop.
pub fn print(line: &str) {
    let mut progress = progress();
    progress.erase();
    _ = writeln!(std::io::stderr(), "{line}");
}

/// Prints the error that ends a program.
pub fn fail(error: anyhow::Error) {
    print(&crate::Diagnostic::from(error).render(has_colour()));
}

/// Says what is being done or was done, unless `--quiet` is set.
pub fn say(line: impl AsRef<str>) {
    if !is_quiet() {
        print(&printable(line.as_ref()));
    }
}

/// Work that is shown if it takes long. It ends when it is dropped.
pub struct Task(usize);

impl Task {
    pub fn start(description: impl Into<String>) -> Self {
        static TICKER: Once = Once::new();
        TICKER.call_once(|| {
            _ = std::thread::Builder::new().spawn(|| {
                while !is_quiet() {
                    std::thread::sleep(TICK);
                    progress().show();
                }
            });
        });
        let mut progress = progress();
        progress.count += 1;
        let number = progress.count;
        progress.since.get_or_insert_with(Instant::now);
        progress.tasks.push((number, description.into()));
        Self(number)
    }

    pub fn describe(&self, description: String) {
        if let Some(task) = progress().tasks.iter_mut().find(|task| task.0 == self.0) {
            task.1 = description;
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        let mut progress = progress();
        progress.tasks.retain(|task| task.0 != self.0);
        if progress.tasks.is_empty() {
            progress.erase();
            (progress.since, progress.logged) = (None, None);
        }
    }
}

impl Progress {
    fn show(&mut self) {
        let (Some(since), Some((_, newest))) = (self.since, self.tasks.last()) else { return };
        if since.elapsed() < SHOWN_AFTER {
            return;
        }
        let line = format!("castex: {} s, {newest}", since.elapsed().as_secs());
        let line = printable(&line).replace(['\n', '\t'], " ");
        // A line that is written over takes escape codes, as colours do.
        if has_colour() {
            let style = ProgressStyle::with_template("{wide_msg}").expect("a valid template");
            let shown = self.line.get_or_insert_with(|| ProgressBar::no_length().with_style(style));
            shown.set_message(line);
        } else if self.logged.is_none_or(|logged| logged.elapsed() >= LOG_INTERVAL) {
            _ = writeln!(std::io::stderr(), "{line}");
            self.logged = Some(Instant::now());
        }
    }

    fn erase(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}
