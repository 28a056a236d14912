//! Cells, their syntax, diagnostics and rendering. Knows no host, and runs Giac only through an
//! [`Evaluator`]. For castex's own crates: not a stable API.
#![doc(hidden)]

pub mod access;
pub mod bridge;
pub mod cache;
pub mod caption;
mod cell;
mod complaint;
pub mod console;
mod diagnostic;
mod encoding;
pub mod equations;
mod figure;
pub mod files;
pub mod html;
mod locator;
pub mod markdown;
pub mod math;
mod outcome;
mod page;
pub mod prose;
mod settings;
mod source;
pub mod tex;

pub use cell::{Cell, Draft, Format, Kind, Pair};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, nearest};
pub use encoding::Encoding;
pub use figure::Figure;
pub use locator::Locator;
pub use outcome::{Evaluator, Failure, Job, Outcome};
pub use page::{CellId, Page, Piece, Printed, PrintedResult, without_breaks};
pub use settings::Settings;
pub use source::{Origin, Source, tidy};

/// A regular expression that is compiled once.
#[macro_export]
macro_rules! pattern {
    ($pattern:expr) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("a valid pattern"));
        &*PATTERN
    }};
}
