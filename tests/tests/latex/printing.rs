//! PDF, the processed source, and LaTeX without castex.

use castex_tests::{Project, repository};
use regex::Regex;

use crate::{article, has_in_order, printed};

/// The right edge of the text of a PDF, in points.
pub fn right_edge(project: &Project, pdf: &str, word: &str) -> f64 {
    let boxes = project.run(&format!("pdftotext -bbox {pdf} -")).ok().stdout;
    let edges = Regex::new(&format!(r#"xMax="([\d.]+)"[^>]*>{word}"#)).unwrap();
    edges.captures_iter(&boxes).map(|found| found[1].parse().unwrap()).reduce(f64::max).unwrap()
}

#[test]
fn long_code_and_results_stay_inside_the_margins() {
    let sum = (1..60).map(|n| format!("abc{n}")).collect::<Vec<_>>().join("*");
    let results = [
        "200!",
        "expand((x+y)^40)",
        "3^300/7^200",
        "hilbert(22)",
        "sqrt(expand((x+2)^30+1))",
        "sin(expand((x+2)^30))",
        "seq(1/k,k,1,99)",
        &sum,
    ];
    let body: String = results.iter().map(|code| format!("\\giacinputmath{{{code}}}\n")).collect();
    let project = article("", &format!("\\noindent\\hfill EDGE{body}\\giacinput{{200!}}"));
    printed(&project);
    assert!(
        right_edge(&project, "out/a.pdf", "") <= right_edge(&project, "out/a.pdf", "EDGE") + 1.0
    );
}

#[test]
fn every_kind_of_cell_is_printed() {
    let body = r#"\giacslider{a}{0}{9}{1}{4}{a^2}\giachidden{6*7}{Show}\giaccmd{print}{"hi"}\giaclink[LINK]{http://a.org}
        \begin{giaconloadhide}secret:=1:;\end{giaconloadhide}\giacinput{"π≤é中"}\giacinput{plot(sin(x))}"#;
    let project = article("", body);
    let text = printed(&project);
    has_in_order(
        &text,
        &[
            "a:=4",
            "a^2",
            "16",
            "6*7",
            "42",
            "print(\"hi\")",
            "hi",
            "π≤",
            "[U+4E2D]",
            "plot(sin(x))",
        ],
    );
    assert!(!text.contains("LINK") && !text.contains("secret"), "{text}");
    assert_eq!(
        project.run("pdfimages -list out/a.pdf").ok().stdout.lines().count(),
        2,
        "the plot is no bitmap"
    );
}

#[test]
fn latex_has_no_shell_and_leaves_no_files() {
    let project = article("", r"\immediate\write18{touch made}Shell \the\pdfshellescape");
    has_in_order(&printed(&project), &["Shell 0"]);
    assert_eq!(
        project.run("ls . out").ok().stdout.split_whitespace().collect::<Vec<_>>(),
        [".:", "a.tex", "out", "out:", "a.pdf"]
    );
}

#[test]
fn the_processed_source_compiles_by_itself() {
    let project = article(
        r"\usepackage{own,import}",
        r"\include{parts/one}\get{two}\import{parts/}{three}\giacinput{plot(x)}",
    );
    project.write("own.sty", r"\newcommand\get[1]{\input{parts/#1}}");
    project
        .write("parts/one.tex", r"\giacinput{100+1}")
        .write("parts/two.tex", "\\giacinput{200+2}\n\\endinput\nunread");
    project.write("parts/three.tex", r"\input{four}").write("parts/four.tex", r"\giacinput{400+4}");
    project.run("castex build a.tex -o out/b.tex").quiet();
    assert!(
        project
            .command("pdflatex -interaction=batchmode b")
            .current_dir(project.path("out"))
            .output()
            .unwrap()
            .status
            .success()
    );
    has_in_order(&project.pdf_text("out/b.pdf"), &["101", "202", "404", "plot(x)"]);
}

#[test]
fn latex_alone_shows_the_code() {
    let body = "\\begin{giacjshere}\\giacinput[style=\"width:50%\"]{7 % 5 & a_b}\\giacslider{a}{0}{9}{1}{4}{a^2}$\\giac{2+3}$
\\begin{giacprog}\nf(x):={\n  return \"é\";\n}\n\\end{giacprog}\\end{giacjshere}";
    let project = article(
        r"\usepackage[T1]{fontenc}\usepackage{lmodern}\input{giacfr.tex}\giacmathjax",
        body,
    );
    project.write("tour.tex", std::fs::read(repository().join("examples/tour.tex")).unwrap());
    project.run("castex latex-styles").ok();
    project.run("pdflatex -interaction=batchmode a").ok();
    has_in_order(
        &project.pdf_text("a.pdf"),
        &["7 % 5 & a_b", "a:=4; a^2", "2+3", "f(x):={ return \"é\"; }"],
    );
    project.run("pdflatex -interaction=batchmode tour").ok();
    has_in_order(
        &project.pdf_text("tour.pdf"),
        &["factor(x^6 - 1)", "partfrac(1/(x^3 - x))", "def heron"],
    );
}

#[test]
fn other_programs_typeset_on_request() {
    let body = r"\giacinputmath{ifactor(84)} \giacinput{plot(x)} Ωμέγα";
    for (flag, producer) in [("", "LuaTeX"), ("--pdf-engine xelatex", "xdvipdfmx")] {
        let project = article(r"\usepackage{fontspec}\setmainfont{DejaVu Serif}", body);
        project.run(&format!("castex build a.tex -o a.pdf {flag}")).quiet();
        assert!(project.run("pdfinfo a.pdf").ok().stdout.contains(producer));
        has_in_order(&project.pdf_text("a.pdf"), &["ifactor(84)", "plot(x)", "Ωμέγα"]);
    }
}

#[test]
fn the_ohm_sign_prints_as_latex_prints_it() {
    has_in_order(&printed(&article("", "R is 5 \u{2126} here")), &["R is 5", "here"]);
}
