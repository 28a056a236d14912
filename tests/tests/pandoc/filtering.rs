//! castex as a filter that Pandoc runs.

use castex_tests::cases::{COMMANDS, FINDING};
use castex_tests::{Page, Project};

fn filter(project: &Project, flags: &str, markdown: &str) -> Page {
    let run = project
        .write("a.md", markdown)
        .run(&format!("pandoc a.md --filter castex {} {flags}", project.mathml()))
        .quiet();
    Page::parse(&format!("<main>{}</main>", run.stdout))
}

#[test]
fn finds_cells() {
    for project in Project::for_each_pandoc() {
        for case in FINDING.iter().chain(COMMANDS) {
            case.check(&filter(&project, "", case.markdown));
        }
    }
}

const EVERYWHERE: &str = "---\ntitle: Title `{giac} 0`\n---\n\n# Heading `{giac} 1`\n\n\
    Term\n\n:   ```giac\n    2\n    ```\n\nText\n\n\
    | a |\n|---|\n| \\giacinput{3} |\n\n\
    +---------+\n| ```giac |\n| 4       |\n| ```     |\n+---------+\n\n\
    Note[^n] and *\\giac{6}*\n\n[^n]: `{giac} 5`\n\n\
    ![Caption `{giac} 7`](x.png)\n\n\
    ::: note\n```{.giac echo=false}\n8\n```\n:::\n\n\
    \\begin{center}\n\\giacinput{9}\n\\end{center}\n";

#[test]
fn a_cell_can_stand_anywhere() {
    for project in Project::for_each_pandoc() {
        let page = filter(&project, "", EVERYWHERE);
        assert_eq!(page.results(), ["1", "2", "3", "4", "6", "7", "8", "9", "5"]);
        assert!(["Caption ", "Caption 7"].contains(&page.attributes("img", "alt")[0].as_str()));
        let checked = project.write("x.png", "").run("castex check --json a.md").ok().json_lines();
        let texts: Vec<_> = checked.iter().map(|line| line["text"].as_str().unwrap()).collect();
        assert_eq!(texts, ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"]);
    }
}

#[test]
fn a_document_without_cells_is_untouched() {
    let nested: String = (0..150).map(|depth| format!("{}- item\n", "  ".repeat(depth))).collect();
    let text = format!(
        "{nested}\n| a | b |\n|--|-------|\n| {} | $x$ |\n\n```python\n1\n```\n\n\\foo{{x}}\n",
        "long ".repeat(30)
    );
    for project in Project::for_each_pandoc() {
        let json = project.write("a.md", &text).run("pandoc a.md -t json").ok().stdout;
        assert_eq!(project.feed("castex html", &json).quiet().stdout, json);
        assert!(!project.path("castex").exists());
    }
}

#[test]
fn the_loader_survives_every_way_of_writing_html() {
    for project in Project::for_each_pandoc() {
        project.write("head.html", "<meta name=x>");
        for flags in ["", "-s -M title=T", "-s -M title=T -H head.html", "-f gfm", "-t revealjs"] {
            let page = filter(&project, flags, "```giac\n#| format: text\n1+1\n```\n");
            assert_eq!(page.results(), ["2"], "{flags}");
            assert_eq!(page.count("script[src^='castex/castex.js?v=']"), 1, "{flags}");
        }
        for name in ["castex.js", "castex.css", "giac.js", "giac-NOTICE.txt", "giac-LICENSE.txt"] {
            assert!(project.path("castex").join(name).exists(), "{name}");
        }
    }
}

#[test]
fn settings_come_from_the_metadata() {
    let text = "---\nlang: fr\ncastex:\n  assets-dir: out/my_assets\n  assets-url: /a--b/\n  echo: false\n---\n\n\
        ```giac\n1\n```\n\n```giac\n#| echo: true\n2\n```\n";
    for project in Project::for_each_pandoc() {
        let page = filter(&project, "", text);
        assert_eq!(page.codes(), ["2"]);
        assert_ne!(page.texts("button.castex-run"), ["Run"]);
        assert_eq!(page.count("script[src^='/a--b/castex.js?v=']"), 1);
        assert!(project.path("out/my_assets/giac.js").exists() && !project.path("castex").exists());
    }
}

#[test]
fn a_wrapper_is_read_again_as_markdown() {
    let text = "\\begin{giacjshere}\n\n# Title\n\n*Text* \\giacinput{1+1}\\giacinput{2+2}\n\n```giac\n5\n```\n\n\\end{giacjshere}\n";
    for project in Project::for_each_pandoc() {
        let page = filter(&project, "", text);
        assert_eq!(
            (page.results(), page.count("h1, em")),
            (vec!["2".into(), "4".into(), "5".into()], 2)
        );
    }
}

const LATEX: &str = "\\documentclass{article}\n\\begin{document}\n\\begin{giacjshere}\n\\section{One}\n\
    \\giacinput{a:=2}\n% \\giacinput{0}\n\\verb|\\giacinput{0}| \\textbf{\\giac{a+1}} $x=\\giac{a+2}$\n\
    \\begin{giacprog}\n(23 % 7)^2\n\\end{giacprog}\n\\unknown{\\giacinput{a+3}}\n\\end{giacjshere}\n\\end{document}\n";

#[test]
fn reads_latex_with_raw_tex() {
    for project in Project::for_each_pandoc() {
        let run = project
            .write("a.tex", LATEX)
            .run(&format!("pandoc a.tex -f latex+raw_tex --filter castex {}", project.mathml()))
            .ok();
        let page = Page::parse(&run.stdout);
        assert_eq!(page.results(), ["2", "3", "4", "-3 % 7", "5"]);
        assert_eq!(page.count("h1, strong .castex-value"), 2);
    }
}

#[test]
fn warns_of_what_pandoc_has_lost() {
    for project in Project::for_each_pandoc() {
        project
            .write("a.tex", LATEX)
            .run("pandoc a.tex --filter castex")
            .ok()
            .said(&["a.tex:5:1", "castex build"]);
        project
            .feed("pandoc -f latex --filter castex", LATEX)
            .ok()
            .said(&["giacjshere", "castex build"]);
        for (flags, text) in [
            ("", "Text\n\n\\giacinput{23 % 7}\n"),
            ("-f gfm", "Text\n\n\\giacinput{1}\n"),
            ("-f markdown_strict", "Text\n\n```giac\n1\n```\n"),
        ] {
            let run =
                project.write("a.md", text).run(&format!("pandoc a.md {flags} --filter castex"));
            run.ok().said(&["a.md:3:1", "castex build"]);
        }
    }
}
