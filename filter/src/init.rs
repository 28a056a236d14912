//! `castex init`: writes a first document or book to start from.

use std::path::{Path, PathBuf};

use anyhow::bail;
use castex_core::{Source, console, files};

const LATEX: &str = include_str!("../starters/lesson.tex");
const MARKDOWN: &str = include_str!("../starters/lesson.md");
const BOOK: &str = include_str!("../starters/book.toml");
const SUMMARY: &str = "# Summary\n\n- [A first lesson](lesson.md)\n";

#[derive(clap::Args)]
pub struct Request {
    /// latex, markdown or mdbook; or the name of a new .tex or .md file
    #[arg(default_value = "markdown")]
    kind: PathBuf,
    /// The folder to write to
    #[arg(value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    folder: Option<PathBuf>,
}

pub fn run(Request { kind, folder }: &Request) -> anyhow::Result<()> {
    let folder = folder.as_deref().unwrap_or(Path::new(""));
    match (kind.to_string_lossy().to_lowercase().as_str(), files::extension(kind).as_str()) {
        ("latex" | "tex", _) => document(&folder.join("lesson.tex"), LATEX),
        ("markdown" | "md", _) => document(&folder.join("lesson.md"), MARKDOWN),
        ("mdbook" | "book", _) => book(folder),
        (_, "tex") => document(&folder.join(kind), LATEX),
        (_, "md") => document(&folder.join(kind), MARKDOWN),
        _ => bail!(
            "there is no starter called `{}`: give latex, markdown or mdbook, and then a folder if you like",
            kind.display()
        ),
    }
}

fn document(path: &Path, text: &str) -> anyhow::Result<()> {
    add(path, text)?;
    console::say(format!("To see it as you write, run: castex serve {}", quoted(path)));
    Ok(())
}

fn book(folder: &Path) -> anyhow::Result<()> {
    let (config, summary) = (folder.join("book.toml"), folder.join("src/SUMMARY.md"));
    let argument = quoted(files::folder_of(&config));
    if config.exists() && !Source::read(&config)?.text.contains("preprocessor.castex") {
        bail!(
            "there is a book already: to add castex to it, run `mdbook-castex install {argument}`"
        );
    }
    if !summary.exists() {
        let lesson = MARKDOWN.split_once("---\n\n").map_or(MARKDOWN, |(_, body)| body);
        add(&folder.join("src/lesson.md"), &format!("# A first lesson\n\n{lesson}"))?;
    }
    add(&summary, SUMMARY)?;
    add(&config, BOOK)?;
    console::say(format!("To see it as you write, run: mdbook serve {argument}"));
    Ok(())
}

/// Never replaces a file.
fn add(path: &Path, text: &str) -> anyhow::Result<()> {
    if path.symlink_metadata().is_ok() {
        console::say(format!("kept {}, which is there already", path.display()));
    } else {
        files::write(path, text.as_bytes())?;
        console::say(format!("wrote {}", path.display()));
    }
    Ok(())
}

/// As it must be typed.
fn quoted(path: &Path) -> String {
    let name = path.display().to_string();
    if name.contains([' ', '\'', '(', '&']) { format!("\"{name}\"") } else { name }
}
