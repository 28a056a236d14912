//! Whole LaTeX documents, built with the real Pandoc and the real LaTeX.

mod asking;
mod cells;
mod comparing;
mod drawings;
mod fixtures;
mod formulas;
mod generated;
mod manuals;
mod mistakes;
mod numbering;
mod printing;
mod reading;
mod slides;
mod toolchain;

use castex_tests::{Page, Project};

fn document(class: &str, preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass{{{class}}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}

/// A project whose `a.tex` is an article. Its body starts on line 3.
fn article(preamble: &str, body: &str) -> Project {
    let project = Project::new();
    project.write("a.tex", document("article", preamble, body));
    project
}

/// Builds `a.tex` with no warning.
#[track_caller]
fn page(project: &Project) -> Page {
    project.run("castex build a.tex -o out/a.html").quiet();
    project.page("out/a.html")
}

/// The text of `a.tex` as a PDF, built with no warning.
#[track_caller]
fn printed(project: &Project) -> String {
    project.run("castex build a.tex -o out/a.pdf").quiet();
    project.pdf_text("out/a.pdf")
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Blanks aside, `text` has each of `parts`, in this order.
#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    let whole = without_blanks(text);
    let mut rest = whole.as_str();
    for part in parts {
        let found = rest.split_once(&without_blanks(part));
        rest = found.unwrap_or_else(|| panic!("`{part}` is missing or misplaced in:\n{text}")).1;
    }
}

#[track_caller]
fn links_lead_somewhere(page: &Page) {
    let ids = page.attributes("[id]", "id");
    for address in page.attributes("a[href^='#']", "href") {
        assert_eq!(ids.iter().filter(|id| **id == address[1..]).count(), 1, "{address}");
    }
}
