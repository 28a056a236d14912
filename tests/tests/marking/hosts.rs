//! Exercises in each host, on paper, and under `castex check`.

use castex_tests::{Project, repository};

const MARKDOWN: &str = "```giac\n#| include: false\na:=randint(2,9)\n```\n\nFactor $x^2-\\giac{a^2}$.\n\n\
    ```giac\n#| exercise: factored\n#| hint: <b>Use</b> $u^2-v^2$.\nfactor(x^2-a^2)\n```\n\n\
    \\giacexercise[tolerance=5\\%]{approx}{271828}\n";

const LATEX: &str = r"\documentclass{article}
\usepackage{castex}
\newcommand\task[1]{\giacexercise{equivalent}{#1}}
\begin{document}
Solve it. \giacexercise[hint={First, try $x=1$.}, hint=D\'ej\`a vu]{equivalent}{x=314 or x=1/2}

\begin{enumerate}\item Which? \task{\{1,271828\}}\end{enumerate}
\end{document}
";

#[track_caller]
fn has_both_exercises(project: &Project, name: &str) {
    let page = project.page(name);
    for part in ["textarea.castex-input", "button.castex-run", ".castex-solution[hidden] math"] {
        assert_eq!(page.count(&format!(".castex-exercise {part}")), 2, "{part} in {name}");
    }
    assert_eq!(page.codes(), ["", ""]);
    assert_eq!(page.count(".castex-hint math"), 1);
}

#[test]
fn every_host_makes_answer_fields() {
    for project in Project::for_each_pandoc() {
        project
            .write("a.md", MARKDOWN)
            .run(&format!("pandoc a.md --filter castex {} -o a.html", project.mathml()))
            .quiet();
        has_both_exercises(&project, "a.html");
        assert!(project.page("a.html").texts(".castex-hint")[0].contains("<b>Use</b>"));
    }
    let project = Project::new().with_tool("mdbook-0.5");
    project.write("a.tex", LATEX).run("castex build --strict a.tex -o a.html").quiet();
    has_both_exercises(&project, "a.html");
    assert_eq!(project.page("a.html").texts(".castex-hint .castex-body")[1], "Déjà vu");

    project.write("book.toml", "[book]\ntitle = \"T\"\n[preprocessor.castex]\n");
    project.write("src/SUMMARY.md", "- [A](a.md)\n").write("src/a.md", MARKDOWN);
    project.run("mdbook build").quiet();
    has_both_exercises(&project, "book/a.html");

    let fence = |body: &str| format!("<pre><code class=\"language-giac\">{body}</code></pre>");
    let bodies = ["#| exercise: expanded\n#| hint: $x$\nx+1", "#| exercise: approx\npi"];
    project.write(
        "public/a.html",
        format!("<html><body>{}</body></html>", bodies.map(fence).concat()),
    );
    project.run("castex zola render --strict public").quiet();
    has_both_exercises(&project, "public/a.html");
}

#[test]
fn paper_has_answer_lines_unless_solutions_are_asked_for() {
    let project = Project::new();
    project.write("a.md", MARKDOWN).write("a.tex", LATEX);
    for source in ["a.md", "a.tex"] {
        project.run(&format!("castex build --strict {source} -o sheet.pdf")).quiet();
        let sheet = project.pdf_text("sheet.pdf");
        assert!(sheet.matches("Answer:").count() == 2 && !sheet.contains("271828"), "{sheet}");
        project
            .run(&format!("castex build --strict {source} --solutions --lang de -o key.pdf"))
            .quiet();
        let key = project.pdf_text("key.pdf");
        assert!(key.matches("sung:").count() == 2 && key.contains("271828"), "{key}");
    }
    project.run("castex latex-styles").ok();
    project.run("pdflatex -halt-on-error a.tex").ok();
    assert!(!project.pdf_text("a.pdf").contains("314"));
}

#[test]
fn the_page_and_the_paper_have_the_same_numbers_whatever_comes_before() {
    let question = |before: &str| {
        let project = Project::new();
        project.write("a.md", format!("{before}\n\n{}", MARKDOWN.replace("(2,9)", "(2,9999)")));
        let cells = project.run("castex check --json a.md").quiet().json_lines();
        let square = cells.iter().find(|cell| cell["code"] == "a^2").unwrap()["text"].clone();
        project.run("castex build a.md -o a.pdf").quiet();
        assert!(project.pdf_text("a.pdf").contains(square.as_str().unwrap()));
        square
    };
    assert_eq!(question(""), question("`{giac} rand(1000)`"));
}

#[test]
fn check_tries_each_solution_on_several_variants() {
    let project = Project::new();
    project.write("sheet.md", std::fs::read(repository().join("examples/worksheet.md")).unwrap());
    project.run("castex check sheet.md").quiet();
    project.run("castex build --strict --solutions sheet.md -o key.pdf").quiet();
    assert!(project.pdf_text("key.pdf").contains("0.746824"), "an estimate's solution has digits");

    let exercise =
        |check: &str, body: &str| format!("```giac\n#| exercise: {check}\n{body}\n```\n\n");
    let document = [
        exercise("factored", "x^2-1"),
        "```giac\nk:=rand(2)\n```\n\n".into(),
        exercise("factored", "x^2+(-1)^k"),
        exercise("factored", "x^2-(-1)^k"),
        exercise("factor", "x"),
        exercise("equivalent", "#| tolerance: 1\n\"text\""),
        exercise("equivalent", "solve(2*x+3>7,x)"),
        exercise("expanded, simplifed", "x"),
        exercise("approx, span", "1"),
        exercise("working", "1"),
        exercise("approx", "#| sigfigs: 0\n1"),
        exercise("units", "3"),
        "```giac\n#| hint: Lost.\n1\n```\n".into(),
    ];
    project.write("bad.md", document.concat()).run("castex check bad.md").failed().said(&[
        "bad.md:1",
        "`x^2-1` does not pass its own check: Equal, but not fully factored",
        "in variant ",
        "did you mean `factored`?",
        "`tolerance` is for `approx` and `units` only",
        "nothing that an answer can be compared with",
        "the question itself, typed back, would be marked right",
        "write `exercise: solved`",
        "did you mean `simplified`?",
        "`approx` and `span` each compare values",
        "`working` needs a `start`",
        "`sigfigs` cannot be `0`",
        "end with one quantity",
        "`hint` is for exercises",
    ]);
}

#[test]
fn latex_takes_lists_of_checks_and_their_options() {
    let project = Project::new();
    project.write(
        "sheet.tex",
        r"\documentclass{article}\usepackage{castex}\begin{document}
        \giacexercise{expanded, simplified}{expand((x+2)*(x+3))}
        \giacexercise[start={x^2=2*x}]{working}{solve(x^2=2*x,x)}
        \giacexercise[sigfigs=3]{units}{2_Ohm/3}
        \giacexercise[decimals=2]{approx}{pi*2.5^2}
        \giacexercise[constant=optional]{antiderivative}{x^2}
        \giacexercise{scientific}{0.00052}
        \end{document}",
    );
    project.run("castex check sheet.tex").quiet();
    project.run("castex build --strict --solutions sheet.tex -o key.pdf").quiet();
    let key = project.pdf_text("key.pdf");
    for digits in ["0.667", "19.63", "5.2"] {
        assert!(key.contains(digits), "{digits} is not in {key}");
    }
}
