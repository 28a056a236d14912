//! `castex init`, completions, colours and `--quiet`.

use castex_tests::Project;

use crate::fences;

#[test]
fn each_starter_builds_and_init_keeps_what_is_there() {
    let project = Project::new().with_tool("mdbook-0.5");
    for (words, source) in
        [("", "lesson.md"), ("LaTeX new", "new/lesson.tex"), ("notes.md", "notes.md")]
    {
        project
            .run(&format!("castex init {words}"))
            .ok()
            .said(&[&format!("castex serve {source}")]);
        for output in ["a.html", "a.pdf"] {
            project.run(&format!("castex build --strict {source} -o {output}")).quiet();
        }
        assert!(project.page("a.html").results().contains(&"(x-1)^2*(x+2)".into()));
        project.run(&format!("castex check {source}")).quiet();
        project.write(source, "mine").run(&format!("castex init {words}")).ok().said(&["kept"]);
        assert_eq!(project.read(source), "mine");
    }
    for said in ["wrote", "kept"] {
        project.run("castex init mdbook course").ok().said(&[said, "mdbook serve course"]);
    }
    project.run("mdbook build course").quiet();
    assert_eq!(project.page("course/book/lesson.html").count("input[type=range]"), 1);
    project
        .write("book.toml", "")
        .run("castex init mdbook")
        .failed()
        .said(&["mdbook-castex install"]);
    project.run("castex init word").failed().said(&["latex, markdown or mdbook"]);
}

#[test]
fn a_shell_completes_commands_and_flags() {
    let project = Project::new();
    let script = project.run("castex completions bash").ok().stdout;
    let ask = "COMP_WORDS=(castex \"$@\"); COMP_CWORD=$#; \
        _castex castex \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[@]}\"";
    project.write("ask.sh", script + ask);
    assert_eq!(project.run("bash ask.sh se").ok().stdout, "serve\n");
    assert_eq!(project.run("bash ask.sh build --sing").ok().stdout, "--single-file\n");
    for shell in ["zsh", "fish", "powershell"] {
        assert!(
            project.run(&format!("castex completions {shell}")).ok().stdout.contains("single-file")
        );
    }
}

#[test]
fn only_a_terminal_gets_colours_and_not_under_no_color() {
    for (prefix, no_color, has_colour) in
        [("script", "", true), ("script", "1", false), ("sh", "", false)]
    {
        let project =
            Project::new().with_variable("NO_COLOR", no_color).with_variable("TERM", "xterm");
        project.write("a.md", "\\giacimput{1}");
        for words in ["castex check a.md 2>&1", "castex --help"] {
            let mut command = project.command(prefix);
            command.args(if prefix == "sh" {
                vec!["-c", words]
            } else {
                vec!["-qc", words, "log"]
            });
            let output = command.output().unwrap().stdout;
            assert!(output.len() > 100);
            assert_eq!(output.contains(&0x1b), has_colour, "{prefix} {words}");
        }
    }
}

#[test]
fn quiet_leaves_only_errors_and_results() {
    let project = Project::new();
    project.write("a.md", fences(["1+"])).write("b.md", "text");
    for words in ["build a.md --quiet", "-q build a.md", "check b.md -q", "init -q"] {
        assert_eq!(project.run(&format!("castex {words}")).ok().stderr, "");
    }
    let run = project.run("castex --quiet eval plot(x) -q").ok();
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("-q\n", ""));
    project.run("castex check -q a.md").failed().said(&["a.md:2:"]);
    let project = project.with_variable("CASTEX_QUIET", "1");
    assert_eq!(project.run("pandoc a.md --filter castex").ok().stderr, "");
}
