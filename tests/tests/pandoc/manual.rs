//! The examples in the manual and in `examples/` run.

use castex_tests::{Project, repository};
use regex::Regex;

#[test]
fn every_example_in_the_syntax_reference_runs() {
    let manual = std::fs::read_to_string(repository().join("docs/syntax.md")).unwrap();
    let mut count = 0;
    for example in Regex::new(r"(?s)````markdown\n(.*?)\n````|```latex\n(.*?)\n```")
        .unwrap()
        .captures_iter(&manual)
    {
        let (name, text) = match example.get(1) {
            None => (
                "a.tex",
                format!(
                    "\\documentclass{{article}}\n\\begin{{document}}\n{}\n\\end{{document}}\n",
                    &example[2]
                ),
            ),
            Some(markdown) => ("a.md", markdown.as_str().into()),
        };
        let project = Project::new();
        let cells = project
            .write(name, &text)
            .run(&format!("castex check --json {name}"))
            .quiet()
            .json_lines();
        assert!(!cells.is_empty(), "{text}");
        count += 1;
    }
    assert!(count >= 8, "only {count} examples were found");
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
