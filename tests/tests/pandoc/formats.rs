//! Formats that run no script: PDF, LaTeX, Word, EPUB and Typst.

use castex_tests::Project;

const DOCUMENT: &str = "---\ntitle: T\n---\n\n# Results\n\n\
    ```giac\n(23 % 7)^2\n```\n\n\
    ```giac\n\"</textarea><b>a_b & 5% \\\\end{document}\"\n```\n\n\
    Inline `{giac} 6*7`, \\giacinputmath{1/3+1/4} and $x=\\giac{2+3}$.[^n] \\giaclink{http://example.org}\n\n\
    [^n]: \\giacinput{100+11}\n\n\
    | a |\n|---|\n| \\giacinput{200+22} |\n\n\
    # Picture\n\n\
    ```giac\n#| slider: a, 0, 5, 1, 2\n#| fig-cap: A wave\nplot(sin(a*x))\n```\n\n\
    ```giac\n#| include: false\nsecret:=1\n```\n";

#[track_caller]
fn check_text(text: &str) {
    let text: String = text.split_whitespace().collect();
    for part in ["(23%7)^2", "</textarea><b>a_b&5%", "42", "111", "222", "a:=2;", "Figure1:Awave"] {
        assert!(text.contains(part), "`{part}` is not in {text}");
    }
    assert!(!text.contains("secret"));
}

#[test]
fn pdf_has_results_and_vector_pictures() {
    for project in Project::for_each_pandoc() {
        project.write("a.md", DOCUMENT);
        for command in [
            "castex build a.md -o a.pdf",
            "pandoc a.md --filter castex -o a.pdf",
            "pandoc a.md --filter castex -t beamer -o a.pdf",
        ] {
            project.run(command).quiet();
            let text = project.pdf_text("a.pdf");
            check_text(&text);
            assert!(text.contains("−3 % 7") && !text.contains("Test online"), "{text}");
            assert_eq!(
                project.run("pdfimages -list a.pdf").ok().stdout.lines().count(),
                2,
                "only the heading"
            );
        }
    }
}

#[test]
fn latex_compiles_where_it_is_written() {
    let project = Project::new();
    project.write("a.md", DOCUMENT).run("castex build a.md -o out/a.tex").quiet();
    project.run("env -C out pdflatex -interaction=nonstopmode -halt-on-error a.tex").ok();
    check_text(&project.pdf_text("out/a.pdf"));
}

#[test]
fn long_code_and_results_stay_inside_the_margins() {
    let project = Project::new();
    let long = (1..60).map(|n| format!("x^{n}")).collect::<Vec<_>>().join("+");
    let cells = [
        long.as_str(),
        "expand((x+y+1)^12)",
        "#| format: text\n300!",
        "300!",
        "seq(1/k,k,1,60)",
        "idn(30)",
        "tabvar(x^2,x)",
        "print(\"α→é 漢\"); \"π≤漢\"",
    ];
    project.write("a.md", cells.map(|code| format!("```giac\n{code}\n```\n\n")).concat());
    project.run("castex build a.md -o a.tex").quiet();
    let log = project.run("pdflatex -interaction=nonstopmode -halt-on-error a.tex").ok().stdout;
    assert!(!log.contains("Overfull \\hbox"), "{log}");
}

#[test]
fn packages_have_native_formulas_and_images() {
    for project in Project::for_each_pandoc() {
        project.write("a.md", DOCUMENT);
        for (format, formula) in [("docx", "<m:f>"), ("odt", "<mfrac>"), ("epub", "<mfrac>")] {
            for command in ["castex build a.md", "pandoc a.md --filter castex"] {
                project.run(&format!("{command} -o a.{format}")).quiet();
                project.run("rm -rf parts").ok();
                project.run(&format!("python3 -m zipfile -e a.{format} parts")).ok();
                project.run(&format!("grep -rq {formula} parts")).ok();
                assert_eq!(
                    project
                        .run("find parts -name *.png -not -name thumbnail.png")
                        .ok()
                        .stdout
                        .lines()
                        .count(),
                    1,
                    "{format}"
                );
                project.run("grep -rq <script parts").failed();
            }
        }
        check_text(&project.run("pandoc a.docx -t plain --wrap=none").ok().stdout);
        assert!(!project.path("castex").exists());
    }
}

#[test]
fn typst_gets_formulas_and_an_image_file() {
    let project = Project::new().with_tool("pandoc-3");
    let typst =
        project.write("a.md", DOCUMENT).run("pandoc a.md --filter castex -t typst").quiet().stdout;
    assert!(typst.contains("$ 7 / 12 $"), "{typst}");
    let image = typst.split("image(\"").nth(1).unwrap().split('"').next().unwrap();
    assert!(project.read(image).starts_with("<svg"));
}

#[test]
fn a_wide_result_and_a_foreign_character_can_stand_on_a_slide_and_in_a_heading() {
    let project = Project::new();
    project.write("a.md", "# A `{giac} \"漢\"`\n\n```giac\nprint(\"字\"); idn(30)\n```\n");
    for format in ["latex", "beamer"] {
        project.run(&format!("pandoc a.md --filter castex --toc -t {format} -o a.pdf")).quiet();
        let text = project.pdf_text("a.pdf");
        assert!(text.contains("[U+6F22]") && text.contains("[U+5B57]"), "{text}");
    }
}
