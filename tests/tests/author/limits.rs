//! Past a limit there is a clear refusal, and a cell that reaches one costs only itself.

use castex_tests::Project;

use crate::{article, fences};

#[test]
fn a_source_has_a_limited_size() {
    let project = Project::new();
    for name in ["a.md", "a.tex"] {
        project.write(name, "word ".repeat(4_000_001));
        project.run(&format!("castex build {name}")).failed().said(&["the limit is 20 MB"]);
    }
    for level in 0..25 {
        project.write(&format!("f{level}.tex"), format!("\\input{{f{}}}", level + 1).repeat(2));
    }
    project.write("f25.tex", "").run("castex check f0.tex").failed().said(&["the limit is 20 MB"]);
}

#[test]
fn nesting_is_limited() {
    let project = Project::new();
    let deep = |open: &str, close: &str| format!("\n{}a{}", open.repeat(5000), close.repeat(5000));
    for text in [deep("> ", ""), deep("- ", ""), deep("[0,1[ ", "")] {
        project
            .write("a.md", text)
            .run("castex build a.md")
            .failed()
            .said(&["too deeply", "a.md:2:"]);
    }
    for text in [deep("{", "}"), deep("\\emph{", "}"), deep("\\footnote{", "}")] {
        project.write("a.tex", article("", &text));
        project.run("castex build a.tex").failed().said(&["too deeply", "a.tex:4:"]);
    }
    let code = format!("{}1{}", "abs(".repeat(100_000), ")".repeat(100_000));
    let lines = project.feed("castex eval --json", &format!("{code}\n1+1")).ok().json_lines();
    assert!(lines[0]["error"].is_string() && lines[1]["text"] == "2");
}

#[test]
fn a_cell_that_does_not_come_back_costs_only_itself() {
    let hostile = [
        ("#| timelimit: 0.5\nm:=0; while(true){k:=1;}", "time limit of 0.5 s"),
        ("#| timelimit: 120\nm:=0; s:=\"x\":; while(true){s:=s+s;}", "Out of memory"),
        ("#| timelimit: 120\nm:=0; size(expr(\"x\"+300000*\"!\"))", "Too deep a recursion"),
        ("seq(k,k,1,10^6)", "too long to show"),
    ];
    let cells = hostile.iter().flat_map(|(code, _)| [code, "f(m)"]);
    let project = Project::new();
    project.write("a.md", fences(["m:=8:; f(x):=x+1:;"].into_iter().chain(cells)));
    project.run("castex build a.md").ok().said(&hostile.map(|(_, message)| message));
    assert_eq!(project.page("a.html").results(), ["", "", "9", "", "9", "", "9", "", "9"]);
}
