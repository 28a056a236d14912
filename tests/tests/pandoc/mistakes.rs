//! What the author of a Markdown document is told about a mistake.

use castex_tests::Project;
use serde_json::json;

/// Each way of running castex reports the mistake at its place.
#[track_caller]
fn check(markdown: &str, parts: &[&str]) {
    let project = Project::new();
    project.write("a.md", markdown);
    project.run("castex check a.md").failed().said(parts);
    project.run("castex build a.md --strict").failed().said(parts);
    project.run("pandoc a.md --filter castex -M castex.strict=true").failed().said(parts);
    assert!(!project.path("a.html").exists());
}

#[test]
fn a_mistake_has_a_file_a_line_and_a_fix() {
    check("Text\n\n```giac\n#| ecko: false\n1\n```\n", &["a.md:4:1", "did you mean `echo`"]);
    check(
        "- a\n\n  ```giac\n  #| echo: false\n  1;\n  2+*3\n  ```\n",
        &["a.md:6:5", "Syntax error at *"],
    );
    check("```giac\n1\n```\n\n```giac\n[1][5]\n```\n", &["a.md:6:1", "error: true"]);
    check("\n\\giaccmd{factor}{x+*1}\n", &["a.md:2:20", "Syntax error"]);
    check(
        "\n\\giacslider{a}{0}{1}{0.1}{plot(a)}\n",
        &["a.md:2:1", "takes 6 arguments, found 5", "{step}"],
    );
    check("\n\\giacimput{1}\n", &["a.md:2:1", "did you mean `giacinput`"]);
    check("\n$\\giacinput{1}$\n", &["a.md:2:2", "a formula cannot hold a cell"]);
    check("\n\\giaclink{javascript:x}\n", &["a.md:2:1", "cannot hold a script"]);
    check(
        "---\ncastex:\n  tolbar: false\n---\n\n`{giac} 1`\n",
        &["a.md:3:3", "did you mean `toolbar`"],
    );
    check(
        "```giac\n#| timelimit: 0.2\nwhile(true){k:=1;}\n```\n",
        &["a.md:3:1", "raise `timelimit`"],
    );
}

#[test]
fn a_failing_cell_shows_its_error_and_the_others_run() {
    let project = Project::new();
    project.write(
        "a.md",
        "```giac\n1+\n```\n\n```giac\n#| error: true\n[1][5]\n```\n\n```giac\n2+2\n```\n",
    );
    let run = project.run("castex build a.md").ok().said(&["warning", "a.md:2:"]);
    assert_eq!(run.stderr.matches("warning").count(), 1);
    let page = project.page("a.html");
    assert_eq!(page.attributes(".castex-cell", "data-state"), ["error", "error", "ready"]);
    assert!(page.texts(".castex-output")[0].contains("Syntax error"));
    assert_eq!(page.results()[2], "4");
}

#[test]
fn check_reports_every_cell_of_every_file() {
    let project = Project::new();
    project
        .write("a.md", "`{giac} 1+1`\n\n\\giaccmd{abs}{*}\n")
        .write("b.md", "\n```giac\n3\n```\n");
    let lines = project
        .run("castex check --json a.md missing.md b.md")
        .failed()
        .said(&["missing.md"])
        .json_lines();
    assert_eq!(
        lines,
        [
            json!({ "code": "1+1", "text": "2", "error": null, "file": "a.md", "line": 1 }),
            json!({ "code": "abs(*)", "text": null, "error": "Syntax error at *", "file": "a.md", "line": 3 }),
            json!({ "code": "3", "text": "3", "error": null, "file": "b.md", "line": 2 }),
        ]
    );
    project.run("castex check b.md").quiet();
}

#[test]
fn a_failed_build_leaves_the_earlier_output() {
    let project = Project::new();
    project.write("a.md", "`{giac} 1`").run("castex build a.md").quiet();
    let earlier = project.read("a.html");
    project.write("a.md", "`{giac} 2`").run("castex build a.md -- --no-such-option").failed();
    project
        .write("a.md", "\\giacinput{2")
        .run("castex build a.md")
        .failed()
        .said(&["no closing brace"]);
    assert_eq!(project.read("a.html"), earlier);
}

#[test]
fn a_wrong_command_line_is_explained() {
    let project = Project::new();
    project.write("a.md", "text").write("a.odt", "PK");
    project.run("castex build a.md -o a.xyz").failed().said(&[".html"]);
    project.run("castex build a.odt").failed().said(&[".tex and .md"]);
    project
        .run("castex build a.md -o a.md -- -t markdown")
        .failed()
        .said(&["overwrite the source"]);
    project.run("castex build a.md -o a.pdf --single-file").failed().said(&["HTML"]);
    project.run("castex build a.md --format svg").failed().said(&["format: math"]);
    project.run("castex biuld").failed().said(&["'build'"]);
    project.feed("castex html", "{").failed().said(&["not a Pandoc document"]);
}
