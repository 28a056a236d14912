//! Each stand-in in `latex/tex` has a fixture beside it. docs/packages.md gives their form.
//! With `FIXTURE=exam`, only the fixtures whose names start so are checked.

use std::path::{Path, PathBuf};

use castex_tests::{Project, repository};

use crate::{has_in_order, links_lead_somewhere, without_blanks};

/// The other files that the documents in `cases` read.
const COMPANIONS: [(&str, &str); 3] = [
    ("other.aux", include_str!("cases/other.aux")),
    ("parts/picture.tex", include_str!("cases/parts/picture.tex")),
    ("parts/piece.tex", include_str!("cases/parts/piece.tex")),
];

/// Documents in the same form, each for a kind of fault.
fn cases() -> PathBuf {
    repository().join("tests/tests/latex/cases")
}

fn files() -> Vec<PathBuf> {
    let folders = ["classes", "packages"].map(|name| repository().join("latex/tex").join(name));
    let entries =
        folders.into_iter().chain([cases()]).flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

fn is_fixture(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "tex")
}

fn check(fixture: &Path) {
    let source = std::fs::read_to_string(fixture).unwrap();
    let lines = |key: &'static str| source.lines().filter_map(move |line| line.strip_prefix(key));
    let project = Project::new();
    for (name, text) in COMPANIONS.iter().filter(|_| fixture.starts_with(cases())) {
        project.write(name, text);
    }
    let run = project.write("a.tex", &source).run("castex build a.tex");
    match lines("% warns:").next() {
        Some(warning) => run.ok().said(&[warning.trim()]),
        None => run.quiet(),
    };
    let page = project.page("a.html");
    let text = page.texts("main > :not(script)").concat();
    let shown: Vec<_> = lines("% shows:").collect();
    let checks = shown.len() + lines("% is:").count() + lines("% has:").count();
    assert!(checks > 0, "it says nothing of the page");
    has_in_order(&text, &shown);
    lines("% is:").for_each(|whole| assert_eq!(without_blanks(&text), without_blanks(whole)));
    for hidden in lines("% hides:") {
        let is_shown = without_blanks(&project.read("a.html")).contains(&without_blanks(hidden));
        assert!(!is_shown, "{hidden} is shown");
    }
    lines("% has:").for_each(|it| assert!(page.count(it) > 0, "nothing matches {it}"));
    lines("% lacks:").for_each(|it| assert_eq!(page.count(it), 0, "{it}"));
    links_lead_somewhere(&page);
    if lines("% differs:").next().is_none() {
        project.run("castex check --compare a.tex").ok();
    }
}

/// Checks every `parts`-th fixture, so that the parts can run side by side.
fn check_part(part: usize, parts: usize) {
    let wanted = std::env::var("FIXTURE").unwrap_or_default();
    let is_wanted =
        |path: &PathBuf| path.file_name().unwrap().to_string_lossy().starts_with(&wanted);
    let fixtures = files().into_iter().filter(|path| is_fixture(path) && is_wanted(path));
    let fails = |path: &PathBuf| std::panic::catch_unwind(|| check(path)).is_err();
    let failed: Vec<_> = fixtures.skip(part).step_by(parts).filter(fails).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}

#[test]
fn even_fixtures_are_right() {
    check_part(0, 2);
}

#[test]
fn odd_fixtures_are_right() {
    check_part(1, 2);
}

/// The files `castex-….sty` are shared parts, which the fixtures of their users cover.
#[test]
fn each_stand_in_has_a_fixture() {
    let is_shared =
        |path: &PathBuf| path.file_name().unwrap().to_string_lossy().starts_with("castex-");
    let lacks = |path: &PathBuf| {
        !is_shared(path) && !path.starts_with(cases()) && !path.with_extension("tex").exists()
    };
    assert_eq!(files().into_iter().filter(lacks).collect::<Vec<_>>(), Vec::<PathBuf>::new());
}
