//! Each mistake names the file, the line and the fix, and one run reports them all.

use castex_tests::{Finished, Project};

use crate::{article, fences, stand_in, with_only_bin};

/// Each of `expected` is the parts of one message.
#[track_caller]
fn check(run: Finished, expected: &[&[&str]]) {
    let messages: Vec<_> = run.stderr.split("\n\n").collect();
    for parts in expected {
        let has_all = |message: &&str| parts.iter().all(|part| message.contains(part));
        assert!(messages.iter().any(has_all), "no message has {parts:?}:\n{}", run.stderr);
    }
}

#[test]
fn one_run_reports_all_in_latex() {
    let lines = [
        r"\textbf{never closed",
        r"\giacinput{1} \giacinput{1+{2}",
        r"\giaccmd{factor}",
        r"\giacimput{1}",
        r"\giacslider{a}{0}{1}{0}{0}{a}",
        r"\giacslider{a}{5}{1}{1}{2}{a}",
        r"\input{chaptre}",
        r"\input{one}",
        "\\begin{giacprog}\n1;\n  2+*3\n\\end{giacprog}",
        r"\begin{itemize}\item a",
    ];
    let project = Project::new();
    project.write("a.tex", article("", &lines.join("\n\n")));
    project
        .write("chapter.tex", "")
        .write("one.tex", "\\input{two}")
        .write("two.tex", "\n\\input{one}");
    for command in ["check a.tex", "build a.tex", "build a.tex -o a.pdf"] {
        check(
            project.run(&format!("castex {command}")).failed(),
            &[
                &["a.tex:3:8", "never ends", "add the missing }"],
                &["a.tex:5:25", "never ends", "add the missing }"],
                &["a.tex:7:1", "takes 2 arguments, found 1", r"\giaccmd{name}{args}"],
                &["a.tex:9:1", r"did you mean \giacinput?"],
                &["a.tex:11:1", "step (0)", "give a step such as"],
                &["a.tex:13:1", "min (5)", "smaller bound first"],
                &["a.tex:15:1", "cannot find the file chaptre", "did you mean chapter.tex?"],
                &["two.tex:2:1", "includes itself", "one.tex → two.tex → one.tex"],
                &["a.tex:21:5", "Syntax error at *"],
                &["a.tex:24:1", "never ended", r"add \end{itemize}"],
            ],
        );
    }
}

#[test]
fn one_run_reports_all_in_markdown() {
    let text = "\\giacinput{1+{2}\n\n\\giaccmd{factor}\n\n```gaic\n1\n```\n\n\
        ```giac\n#| slider: a, 1, 0, 1, 0\n#| ehco: no\na:=1;\nirem(a,[1,2],3,4)[9]\n```\n\n\
        \\begin{giacprog}\n\n![a](plto.png)\n\n```giac\n1\n";
    for project in Project::for_each_pandoc() {
        project.write("a.md", text).write("plot.png", "");
        check(
            project.run("castex build a.md -o a.md/a.html").failed(),
            &[
                &["cannot write a.md/a.html", "choose another place"],
                &["a.md:1:1", "no closing brace"],
                &["a.md:3:1", "takes 2 arguments"],
                &["a.md:5:1", "did you mean `giac`?"],
                &["a.md:10:1", "smaller bound first"],
                &["a.md:11:1", "did you mean `echo`?"],
                &["a.md:13:1", "a cell fails"],
                &["a.md:16:1", r"add \end{giacprog}"],
                &["a.md:18:6", "did you mean plot.png?"],
                &["a.md:20:1", "never closed", "add a line with only ```"],
            ],
        );
    }
}

#[test]
fn wrong_metadata_has_its_line() {
    for project in Project::for_each_pandoc() {
        project.write("a.md", "---\nlang: en\ntitle: a: b\nauthor: c\n---\n\n\\giacimput{1}");
        let run = project.run("castex build a.md").failed();
        check(run, &[&["a.md:3:1", "not YAML", "put quotes"], &["a.md:7:1", "did you mean"]]);
    }
}

#[test]
fn a_brace_that_latex_misses_has_its_line() {
    let project = Project::new();
    project.write("a.tex", article("", "a\n\\footnote{b\n\nc\n\nd"));
    check(project.run("castex build a.tex -o a.pdf").failed(), &[&["a.tex:4:10", "missing }"]]);
}

#[test]
fn a_file_may_include_itself_under_a_condition() {
    let project = Project::new();
    project.write("a.tex", "\\giac{1}\\ifx\\again\\undefined\\def\\again{}\\input{a}\\fi");
    assert_eq!(project.run("castex check --json a.tex").quiet().json_lines().len(), 2);
    project.write("a.tex", "\\iftrue\\input{a}\\input{b}\\fi").write("b.tex", "");
    project.run("castex check a.tex").failed().said(&["a.tex includes itself"]);
}

#[test]
fn no_source_is_overwritten() {
    let project = Project::new();
    project.write("a.tex", article("", "\\input{b}")).write("b.tex", "mine");
    project.run("castex build a.tex -o b.tex").failed().said(&["b.tex would overwrite"]);
    assert_eq!(project.read("b.tex"), "mine");
    project.run("castex build c.tex").failed().said(&["cannot read c.tex", "did you mean a.tex?"]);
}

#[test]
fn a_missing_or_old_program_is_named_with_the_other_mistakes() {
    let project = with_only_bin();
    project.write("a.md", "\\giacimput{1}").write("a.tex", article("", "\\giacimput{1}"));
    let (no_pandoc, no_latex) =
        (["cannot run Pandoc", "install"], ["pdflatex", "install TeX Live"]);
    let run = |words: &str| project.run(&format!("castex build {words}")).failed();
    check(run("a.md -o a.pdf"), &[&no_pandoc, &no_latex, &["a.md:1:1"]]);
    check(run("a.tex"), &[&no_pandoc, &["a.tex:3:1"]]);
    check(run("a.tex -o a.pdf"), &[&no_latex, &["a.tex:3:1"]]);

    stand_in(&project, "pandoc", "echo pandoc 2.9.2.1");
    for source in ["a.md", "a.tex"] {
        check(run(source), &[&["Pandoc 2.9.2.1 is too old", "2.17 or later"], &["did you mean"]]);
    }
    let script = "for a; do case $a in -output-directory=*) echo 'LaTeX2e <2017-04-15>' > \"${a#*=}/a.log\";; esac; done; exit 1";
    stand_in(&project, "pdflatex", script);
    check(run("a.tex -o a.pdf"), &[&["from 2017", "too old", "install TeX Live 2021"]]);

    let document = r#"{"pandoc-api-version":[1,20],"meta":{},"blocks":[]}"#;
    let old = Project::new().with_variable("PANDOC_VERSION", "2.9.2");
    old.feed("castex html", document).ok().said(&["Pandoc 2.9.2 is too old"]);
}

#[test]
fn the_filter_quotes_the_cell_and_its_heading() {
    let text = format!("# One\n\n## The *second* part\n\n{}# Three\n", fences(["a:=1;\nb:=2+*3"]));
    for project in Project::for_each_pandoc() {
        let run = project.feed("pandoc --filter castex", &text).ok();
        check(run, &[&["Syntax error", "a:=1;", "b:=2+*3", "heading \"The second part\""]]);
        let run = project.write("a.md", &text).run("pandoc a.md --filter castex").ok();
        check(run, &[&["a.md:7:6", "a:=1;", "heading \"The second part\""]]);
    }
}

#[test]
fn a_misspelt_command_of_giac_gets_a_note() {
    let project = Project::new();
    let cells = [
        "1;\n2*factr(x^2-1)",
        "diff(u(x),x)+velocity(t)",
        "facter(x):=x",
        "facter(2)",
        "integrate(h(x),x)",
    ];
    let run = project.write("a.md", fences(cells)).run("castex check a.md --lang en").ok();
    assert_eq!(run.stderr.matches("note:").count(), 1, "{}", run.stderr);
    check(run, &[&["a.md:3:3", "`factr`", "did you mean `factor`?"]]);
}

#[test]
fn a_mistake_far_into_a_long_line_has_its_column() {
    let project = Project::new();
    project.write("a.tex", format!("\n\\giacimput{{1}}{}\\giacimput{{1}}", "é".repeat(9000)));
    let run = project.run("castex check a.tex").failed();
    check(run, &[&["a.tex:2:1", "did you mean"], &["a.tex:2:9014", "did you mean"]]);
}
