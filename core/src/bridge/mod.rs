//! Every call from Rust into the TypeScript, which runs in QuickJS. The browser runs the same
//! TypeScript, so the rules for options, markup, pictures and marking are written once.
//!
//! To add a call, add it to the table below, and run `cargo xtask test --quick`. That writes the
//! TypeScript for the table and its types (see `declarations.rs`), and the type checker then asks
//! for the function in `assets/src/build/main.ts`.

#[cfg(test)]
mod declarations;
pub mod marking;
mod quickjs;
mod types;

use crate::{Cell, Draft, Figure, Job, Pair};
use marking::Turn;
pub(crate) use types::{
    Effects, Frame, Place, Reading, Scene, Solution, Solving, Variant, VariantItem, Widget,
};
pub use types::{PlainCodeRules, Stamp};

/// The arguments of a call as one JSON object.
macro_rules! request {
    ($($argument:ident),*) => {
        $crate::bridge::quickjs::object(&[
            $((stringify!($argument), serde_json::value::to_raw_value(&$argument)?)),*
        ])?
    };
}
use request;

/// Makes a Rust function of each line. The name after `=` is that of the TypeScript function.
macro_rules! calls {
    ($(
        $(#[doc = $doc:literal])*
        $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $reply:ty = $script:literal;
    )*) => {
        $(
            $(#[doc = $doc])*
            $visibility fn $name($($argument: $type),*) -> anyhow::Result<$reply> {
                quickjs::call($script, &request!($($argument),*))
            }
        )*

        #[cfg(test)]
        fn signatures() -> Vec<declarations::Signature> {
            vec![$(declarations::signature!($script, [$($doc)*], ($($argument: $type),*), $reply)),*]
        }
    };
}

calls! {
    /// Applies the rules for options. `defaults` come from the settings.
    pub(crate) fn read_cell(draft: &Draft, defaults: &[Pair]) -> Reading = "readCell";
    /// The job of a cell that has changed since it was read.
    pub(crate) fn job_of(cell: &Cell) -> Job = "jobOf";
    /// The widget with its result: one line of phrasing content.
    pub(crate) fn cell_html(widget: &Widget<'_>) -> String = "cellHtml";
    pub(crate) fn stamp_of(widget: &Widget<'_>) -> Stamp = "stampOf";
    /// A picture that stands alone, for formats that run no script.
    pub(crate) fn figure_of(cell: &Cell, scene: Scene<'_>, lang: &str) -> Figure = "figureOf";
    /// What goes before a caption, such as "Figure 1:".
    pub(crate) fn figure_prefix(figure: usize, lang: &str) -> String = "figurePrefix";
    /// The words before a printed exercise's solution, or before its line for an answer.
    pub(crate) fn exercise_prompt(solved: bool, lang: &str) -> String = "exercisePrompt";
    /// The solution of an exercise whose job gave `text`.
    pub(crate) fn solve(cell: &Cell, text: Option<&str>, lang: &str) -> Solving = "solve";
    /// One for each cell of a session.
    pub(crate) fn plan_variants(items: &[VariantItem<'_>]) -> Vec<Variant> = "planVariants";
    /// One of the texts in `assets/locales/`.
    pub fn message(key: &str, lang: &str) -> String = "message";
    pub fn plain_code_rules() -> PlainCodeRules = "plainCodeRules";
    /// Starts one of the commands that have questions for Giac.
    fn start_command(command: &str, argument: marking::Argument) -> Turn = "startCommand";
    /// Gives the running command Giac's answer to its last question.
    fn resume_command(reply: Option<&str>) -> Turn = "resumeCommand";
}
