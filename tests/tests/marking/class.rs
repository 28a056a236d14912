//! `castex mark PAGE FOLDER`. The browser tests mark files that a page has really exported.

use castex_tests::Project;
use serde_json::json;

const SHEET: &str = "```giac\n#| exercise: equivalent\n#| label: one\n-x\n```\n\n\
    ```giac\n#| exercise: factored\n(x-1)*(x+1)\n```\n";

fn work(answers: &[&str]) -> String {
    let answer = |(rank, answer)| {
        json!({ "scope": "", "solution": "other", "rank": [rank, 2], "answer": answer, "variant": 0,
                "hints": 1, "solutionSeen": false, "lang": "fr", "correct": true })
    };
    let answers: Vec<_> = answers.iter().enumerate().map(answer).collect();
    json!({ "format": "castex-work", "version": 1, "cells": [], "answers": answers }).to_string()
}

#[test]
fn a_class_is_marked_again_into_a_table_that_holds_no_formula() {
    let project = Project::new();
    let utf16 = |text: String| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    project
        .write("sheet.md", SHEET)
        .write("class/=a.json", work(&["−0,5x·2", "x^2-1"]))
        .write("class/b/work.JSON", utf16(work(&["-x"])))
        .write("class/c.json", work(&["=HYPERLINK(\"x\")", "1;=2\n@3"]))
        .write("class/d.json", "{");
    project.run("castex build sheet.md -o sheet.html").quiet();

    let run = project.run("castex mark sheet.md class").failed().said(&["d.json", "damaged"]);
    let rows: Vec<_> = run.stdout.lines().collect();
    assert_eq!(
        rows[0],
        "\u{feff}file,exercise,variant,answer,correct,verdict,feedback,hints,solution_seen"
    );
    assert_eq!(rows[1], "class/=a.json,one,0,\"−0,5x·2\",1,right,Correct.,1,0");
    assert_eq!(rows[2], "class/=a.json,2,0,x^2-1,0,wrong,\"Equal, but not fully factored.\",1,0");
    assert_eq!(rows[3], "class/b/work.JSON,one,0,'-x,1,right,Correct.,1,0");
    assert_eq!(rows[4], "class/b/work.JSON,2,0,,0,unanswered,,0,0");
    assert!(
        rows[5].starts_with("class/c.json,one,0,\"'=HYPERLINK(\"\"x\"\")\",0,unread"),
        "{}",
        rows[5]
    );
    assert!(rows[6].starts_with("class/c.json,2,0,1;'=2 @3,0,unread"), "{}", rows[6]);
    assert!(rows[7].starts_with("class/d.json,,0,,0,error"), "{}", rows[7]);

    project.run("castex mark sheet.html class -o marks.csv").failed();
    assert_eq!(project.read("marks.csv"), run.stdout);
    project.run("castex mark sheet.md nowhere").failed().said(&["nowhere does not exist"]);
}
