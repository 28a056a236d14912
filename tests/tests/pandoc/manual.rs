//! The examples in the manual give the results that stand beside them, and the tour builds.

use std::path::PathBuf;

use castex_core::pattern;
use castex_tests::{Project, repository};
use serde_json::{Value, json};

/// An example, and the comment after it that says what it gives.
const EXAMPLE: &str = r"(?s)(?:````markdown\n(?<md>.*?)\n````|```latex\n(?<tex>.*?)\n```)(?:\s*<!-- gives (?<gives>.*?) -->)?";
const BEGINNING: &str = "\\documentclass{article}\n\\begin{document}";

fn pages_in(folder: PathBuf) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let pages = paths.flat_map(|path| if path.is_dir() { pages_in(path) } else { vec![path] });
    pages.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

/// `results` has each cell's plain result or null. The other fields are there only if they have a value.
fn what_it_gives(name: &str, text: &str) -> Value {
    let project = Project::new();
    let cells = project.write(name, text).run(&format!("castex check --json {name}")).quiet();
    let field = |name: &'static str| cells.json_lines().into_iter().map(move |it| it[name].clone());
    project.run(&format!("castex build {name}")).quiet();
    let page = project.page("a.html");
    let mut gives = json!({ "results": field("text").collect::<Vec<_>>() });
    let errors = field("error").filter(Value::is_string).count();
    for (name, count) in [("errors", errors), ("pictures", page.count(".castex-picture:has(svg)"))]
    {
        if count > 0 {
            gives[name] = count.into();
        }
    }
    if page.count(".castex-log") > 0 {
        gives["printed"] = page.texts(".castex-log").into();
    }
    gives
}

#[test]
fn every_example_in_the_manual_gives_what_it_says() {
    let (mut count, mut wrong) = (0, Vec::new());
    for page in [pages_in(repository().join("docs")), vec![repository().join("README.md")]].concat()
    {
        let manual = std::fs::read_to_string(&page).unwrap();
        for example in pattern!(EXAMPLE).captures_iter(&manual) {
            let (name, text) = match example.name("tex").map(|body| body.as_str()) {
                Some(body) => ("a.tex", format!("{BEGINNING}\n{body}\n\\end{{document}}\n")),
                None => ("a.md", example["md"].to_string()),
            };
            if !text.contains("giac") {
                continue;
            }
            let said =
                example.name("gives").map(|json| serde_json::from_str(json.as_str()).unwrap());
            let given = what_it_gives(name, &text);
            if said.as_ref() != Some(&given) {
                wrong.push(format!("in {}:\n{text}\n<!-- gives {given} -->\n", page.display()));
            }
            count += 1;
        }
    }
    assert!(
        wrong.is_empty(),
        "these lack their comment, or give something else:\n\n{}",
        wrong.join("\n")
    );
    assert!(count >= 14, "only {count} examples were found");
}

#[test]
fn the_tour_builds_in_every_format() {
    let project = Project::new();
    project.write("tour.md", std::fs::read(repository().join("examples/tour.md")).unwrap());
    for format in ["html", "pdf", "docx", "epub"] {
        project.run(&format!("castex build --strict tour.md -o tour.{format}")).quiet();
    }
    let results = project.page("tour.html").results();
    for result in ["641*6700417", "111", "[6,28,496]"] {
        assert!(results.iter().any(|found| found == result), "{result} is not in {results:?}");
    }
}
