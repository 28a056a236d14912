//! castex reads a document as Pandoc alone does, and finds the cells that Pandoc alone cannot.

use castex_tests::{Page, Project};

const BRACES: &str = "```{giac}\n#| format: text\na:=2\n```\n\n\
    ```{giac}\n#| exercise: factored\nfactor(x^2-1)\n```\n\n`{giac} a`\n\n";
const WITH_BLANK_LINE: &str =
    "- item\n\n  ```{giac echo=false}\n  b:=1:;\n\n  a+b\n  ```\n\nEnd.\n";

#[test]
fn a_fence_with_braces_is_a_cell() {
    for project in Project::for_each_pandoc() {
        project.write("a.md", format!("{BRACES}{WITH_BLANK_LINE}"));
        for command in ["castex build a.md -o a.html", "pandoc a.md -F castex -o a.html"] {
            project.run(command).quiet();
            let page = project.page("a.html");
            assert_eq!(page.results(), ["2", "2", "3"], "{command}");
            assert_eq!(page.codes(), ["a:=2", ""]);
            assert_eq!(page.count(".castex-exercise, .castex-value, li .castex-cell"), 3);
            assert_eq!(page.texts("p").last().unwrap(), "End.");
        }
    }
}

#[test]
fn after_another_filter_a_fence_with_braces_is_a_cell_or_an_error() {
    let project = Project::new().with_tool("pandoc-3");
    project.write("first.lua", "function Emph(it) return pandoc.Strong(it.content) end");
    let command = "pandoc a.md -L first.lua -F castex";
    let page =
        Page::parse(&project.write("a.md", format!("*a*\n\n{BRACES}")).run(command).quiet().stdout);
    assert_eq!(
        (page.codes(), page.count("strong, .castex-exercise, .castex-value")),
        (vec!["a:=2".into(), "".into()], 3)
    );

    project
        .write("a.md", format!("*a*\n\n{WITH_BLANK_LINE}"))
        .run(command)
        .failed()
        .said(&["a.md:5", "without braces"]);
    project.feed("pandoc -F castex", BRACES).failed().said(&["without braces"]);
    project.feed("pandoc -F castex", "```{giac}\n1\n```\n").ok().said(&["may have been a cell"]);
}

#[test]
fn a_tab_is_read_as_pandoc_reads_it_but_stays_in_a_cell() {
    let text =
        "\\begin{align*}\n\ta&=b\n\t\\end{align*}\n\n```c\na\tb\n```\n\n```giac\n1\t+1\n```\n";
    for project in Project::for_each_pandoc() {
        project.write("a.md", text).run("castex build a.md").quiet();
        let page = project.page("a.html");
        assert_eq!(page.texts("math[display], pre"), ["a=b", "a   b"]);
        assert_eq!(page.codes(), ["1\t+1"]);
        assert!(!page.texts("main")[0].contains("*}"));
    }
}

#[test]
fn options_and_defaults_files_reach_the_run_that_reads() {
    let text = "# A\n\n<!-- secret --> :smile:\n\n```giac\n1+1\n```\n";
    for project in Project::for_each_pandoc() {
        project.write("a.md", text).run("castex build a.md -- --strip-comments").quiet();
        assert!(!project.read("a.html").contains("secret"));

        project
            .write(
                "conf/base.yaml",
                "from: markdown+emoji\nstrip-comments: true\nshift-heading-level-by: 1\n",
            )
            .write("conf/twice.lua", "function Header(it) it.content:insert('!') return it end")
            .write(
                "conf/d.yaml",
                "defaults: ${.}/base\ninput-files: [other.md]\noutput-file: other.pdf\nto: html5\n\
                 filters: ['${.}/twice.lua']\nmetadata:\n  castex: {echo: false}\n",
            );
        project.run("castex build a.md -- -d conf/d").quiet();
        let page = project.page("a.html");
        assert_eq!((page.texts("h2"), page.results()), (vec!["A!".into()], vec!["2".into()]));
        assert_eq!((page.count("span.emoji"), page.codes().len()), (1, 0));
        assert!(!project.read("a.html").contains("secret"));
    }
}

#[test]
fn a_wrong_defaults_file_is_an_error() {
    let project = Project::new();
    project
        .write("a.md", "a")
        .write("loop.yaml", "defaults: loop")
        .write("bad.yaml", "to: html\na: b: c\n");
    for (name, message) in
        [("loop", "includes itself"), ("bad", "bad.yaml:2"), ("none", "none.yaml")]
    {
        project.run(&format!("castex build a.md -- --defaults={name}")).failed().said(&[message]);
    }
}
