//! The mdBook preprocessor.

mod anchors;
mod book;
mod chapter;
mod config;
mod formulas;
mod install;
mod live;
mod macros;
mod numbers;
mod print;

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use clap::{Parser, Subcommand};

/// Live computer algebra in mdBook. mdBook runs this program with no arguments.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    action: Option<Action>,
    /// Print only errors
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Action {
    /// Add the preprocessor to book.toml
    Install {
        /// The book's folder
        #[arg(default_value = ".")]
        book: PathBuf,
        /// Let castex typeset the formulas, in place of mdbook-katex or MathJax
        #[arg(long)]
        math: bool,
    },
    /// Answer mdBook: HTML gets live cells, and every other renderer their results
    Supports { renderer: String },
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    if cli.quiet {
        castex_core::console::be_quiet();
    }
    let done = match cli.action {
        None => preprocess(),
        Some(Action::Install { book, math }) => install::run(&book, math),
        // This is the name by which mdBook's own examples ask for a refusal.
        Some(Action::Supports { renderer }) if renderer == "not-supported" => {
            return ExitCode::FAILURE;
        }
        Some(Action::Supports { .. }) => Ok(()),
    };
    if let Err(error) = done {
        castex_core::console::fail(error);
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn preprocess() -> anyhow::Result<()> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let (context, mut book): (serde_json::Value, serde_json::Value) =
        serde_json::from_slice(&input).context(
            "standard input is not a book from mdBook; to set one up, run `mdbook-castex install`",
        )?;
    book::process(&context, &mut book)?;
    Ok(std::io::stdout().write_all(&serde_json::to_vec(&book)?)?)
}
