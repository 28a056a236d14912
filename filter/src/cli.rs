//! The commands and flags of `castex`, and the other spellings that it accepts for them.

use std::ffi::OsString;
use std::path::PathBuf;

use castex_core::{Diagnostics, Pair, Settings, console, nearest};
use clap::{Arg, ArgMatches, Args, Command, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{build, eval, init};

/// Live computer algebra in LaTeX and Markdown.
///
/// As a Pandoc filter: pandoc lesson.md --filter castex -s --mathml -o lesson.html
#[derive(Parser)]
#[command(version, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    action: Action,
    /// Print only errors and results
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
pub enum Action {
    /// Turn a .tex or .md file into a site, or into .html, .pdf, .tex, .docx or .epub
    Build {
        #[command(flatten)]
        destination: build::Destination,
        #[command(flatten)]
        request: build::Request,
    },
    /// Show a .tex or .md file in the browser, and build it again at each save
    Serve {
        /// The port on this computer [default: the first free one from 8000]
        #[arg(short, long)]
        port: Option<u16>,
        /// Show the site that `castex build -o FOLDER/` makes. Nothing is written
        #[arg(short = 'o', value_name = "FOLDER/")]
        out: Option<PathBuf>,
        #[command(flatten)]
        request: build::Request,
    },
    /// Write a first document or book
    Init(init::Request),
    /// Run every cell and report every problem
    Check(crate::check::Request),
    /// Evaluate Giac code: the arguments, or else each line of standard input
    Eval(eval::Request),
    /// Mark answers: JSON lines on standard input, or exported work into a CSV
    Mark(crate::mark::Request),
    /// Write castex.sty, giac.tex and giacfr.tex, with which LaTeX alone compiles a source
    LatexStyles {
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Manage the Giac engine
    #[command(subcommand)]
    Engine(EngineAction),
    /// Set up a Quarto project
    #[command(subcommand)]
    Quarto(QuartoAction),
    /// Set up a Zola site, or put results into a built one
    #[command(subcommand)]
    Zola(ZolaAction),
    /// Print the script that makes a shell complete castex's commands
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub enum EngineAction {
    /// Build the engine, unless it is in the cache
    Build {
        /// A folder with the archives of Giac, GMP, MPFR, MPFI and GSL, which are otherwise fetched
        #[arg(long, value_name = "DIR")]
        sources: Option<PathBuf>,
    },
    /// Print where giac.wasm is
    Path,
    /// Print where Giac's sources are, after fetching them if need be
    Sources,
    /// Write the engine to one file, for another machine
    Export { file: PathBuf },
    /// Install an exported engine
    Import { file: PathBuf },
    /// Write the engine and its machine code into a folder, for a release
    #[command(hide = true)]
    Prepare { folder: PathBuf },
}

#[derive(Subcommand)]
pub enum QuartoAction {
    /// Install castex's extension into a project, or renew it
    Init {
        /// The project's folder
        #[arg(default_value = ".")]
        project: PathBuf,
    },
    /// Run the cells of a document, for the extension
    #[command(hide = true)]
    Filter,
}

#[derive(Subcommand)]
pub enum ZolaAction {
    /// Install the assets, the loader, the grammar and the templates into a site
    Init {
        /// The site's folder
        #[arg(default_value = ".")]
        site: PathBuf,
        /// The Zola to write templates for, such as 0.22 or 0.23 [default: the installed one]
        #[arg(long, value_name = "VERSION")]
        zola_version: Option<String>,
    },
    /// Put results into a built site, from Zola or any other generator
    Render {
        /// The built site
        #[arg(default_value = "public")]
        dir: PathBuf,
        /// Typeset the formulas in prose
        #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
        math: Option<String>,
        /// The folder of the site's Markdown, or `none` [default: that of Zola, Hugo or MkDocs]
        #[arg(long, value_name = "DIR")]
        sources: Option<String>,
        #[command(flatten)]
        flags: Flags,
    },
}

/// Each setting, with the name of its value and its help. One without a value is a switch.
const FLAGS: [(&str, &str, &str); 20] = [
    ("assets-dir", "DIR", "Where the runtime and the engine are written"),
    ("assets-url", "URL", "Where the page finds them"),
    ("lang", "TAG", "The language of the interface: en, fr, de or es"),
    ("strict", "", "Fail if a cell fails or an option is wrong"),
    ("cache", "", "Reuse the results of earlier builds [default: true]"),
    ("toolbar", "", "Show the toolbar [default: true]"),
    ("mathjax-url", "URL", "MathJax, for browsers that cannot draw MathML"),
    ("solutions", "", "Print the solutions of exercises in place of answer lines"),
    ("format", "math|text", "How cells show a result"),
    ("echo", "", "Cells show their code [default: true]"),
    ("output", "", "Cells show their result [default: true]"),
    ("include", "", "Cells show at all [default: true]"),
    ("edit", "", "Readers can change code [default: true]"),
    ("eval", "", "Cells run at build time [default: true]"),
    ("error", "", "Cells are expected to fail"),
    ("syntax", "giac|python", "The syntax of cells"),
    ("session", "NAME", "The session of cells"),
    ("timelimit", "SECONDS", "The time that a cell may take [default: 30]"),
    ("fig-width", "INCHES", "The width of pictures"),
    ("fig-height", "INCHES", "The height of pictures"),
];

/// Settings given as flags. They win over those in the document.
#[derive(Default)]
pub struct Flags(pub Vec<Pair>);

impl Flags {
    pub fn apply(&self, settings: &mut Settings, diagnostics: &mut Diagnostics) {
        settings.set_all(&self.0, diagnostics);
    }

    pub fn with(&self, name: &str, value: &str) -> Self {
        Self([self.0.as_slice(), &[(name.into(), value.into())]].concat())
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|(name, value, help)| {
            let flag =
                Arg::new(name).long(name).help(help).help_heading("Settings").overrides_with(name);
            if value.is_empty() {
                flag.value_name("BOOL")
                    .num_args(0..=1)
                    .require_equals(true)
                    .default_missing_value("true")
            } else {
                flag.value_name(value)
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |&(name, ..): &(&str, &str, &str)| {
            Some((name.into(), matches.get_one::<String>(name)?.clone()))
        };
        Ok(Self(FLAGS.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// Lets a switch be written `--cache false` and `--no-cache` too. As in Pandoc, `--output` with a file
/// name is `-o`.
fn spell_switches(arguments: Vec<OsString>) -> Vec<OsString> {
    let is_switch = |name: &str| {
        name == "math" || FLAGS.iter().any(|&(known, value, _)| known == name && value.is_empty())
    };
    let is_truth = |value: &str| Settings::flag("", value).is_ok();
    let mut spelt = Vec::new();
    let mut rest = arguments.into_iter().peekable();
    while let Some(argument) = rest.next_if(|argument| argument != "--") {
        let name = argument.to_str().and_then(|flag| flag.strip_prefix("--")).unwrap_or_default();
        let truth = rest.next_if(|next| is_switch(name) && next.to_str().is_some_and(is_truth));
        spelt.push(match (truth, name.split_once(['-', '='])) {
            (Some(truth), _) => format!("--{name}={}", truth.display()).into(),
            (_, Some(("no", switch))) if is_switch(switch) => format!("--{switch}=false").into(),
            (_, Some(("output", file))) if !is_truth(file) => format!("-o{file}").into(),
            _ if name == "output" => "-o".into(),
            _ => argument,
        });
    }
    spelt.extend(rest);
    spelt
}

/// Code may start with a minus sign, so only what starts with two is a flag of `eval`.
fn code_last(arguments: Vec<OsString>, start: usize) -> Vec<OsString> {
    let (mut flags, mut code) = (Vec::new(), Vec::new());
    let mut rest = arguments.into_iter();
    flags.extend(rest.by_ref().take(start));
    while let Some(argument) = rest.next() {
        match argument.to_str().unwrap_or_default() {
            "--" => code.extend(rest.by_ref()),
            "--timelimit" | "--syntax" | "--lang" => {
                flags.extend([argument].into_iter().chain(rest.next()))
            }
            flag if flag.starts_with("--") || flag == "-h" => flags.push(argument),
            _ => code.push(argument),
        }
    }
    [flags, vec!["--".into()], code].concat()
}

pub fn parse() -> Action {
    let arguments: Vec<_> = std::env::args_os().collect();
    let command =
        (1..arguments.len()).find(|&at| arguments[at] != "-q" && arguments[at] != "--quiet");
    let cli = Cli::parse_from(match command.filter(|&at| arguments[at] == "eval") {
        Some(at) => code_last(arguments, at + 1),
        None => spell_switches(arguments),
    });
    if cli.quiet {
        console::be_quiet();
    }
    cli.action
}

pub fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "castex", &mut script);
    script
}

/// Whether `word` is a command, or a misspelling of one rather than one of Pandoc's formats.
pub fn is_near_command(word: &str) -> bool {
    let cli = Cli::command();
    let names: Vec<_> = cli.get_subcommands().map(Command::get_name).chain(["help"]).collect();
    let from_pandoc = std::env::var_os("PANDOC_VERSION").is_some();
    names.contains(&word) || (!from_pandoc && nearest(word, names).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(line: &str) -> Vec<OsString> {
        line.split(' ').map(OsString::from).collect()
    }

    #[test]
    fn switches_take_other_spellings_up_to_the_arguments_for_pandoc() {
        for (typed, meant) in [
            ("--no-cache a.md", "--cache=false a.md"),
            ("--cache off --strict a.md", "--cache=off --strict a.md"),
            ("--output a.pdf --output=b.pdf", "-o a.pdf -ob.pdf"),
            ("--output false", "--output=false"),
            ("a.md -- --no-cache", "a.md -- --no-cache"),
        ] {
            assert_eq!(spell_switches(words(typed)), words(meant));
        }
    }

    #[test]
    fn code_may_start_with_a_minus_sign() {
        let typed = words("castex eval -1 --timelimit 5 -x --json -- --y");
        assert_eq!(code_last(typed, 2), words("castex eval --timelimit 5 --json -- -1 -x --y"));
    }
}
