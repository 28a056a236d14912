//! What is wrong or cannot be converted is reported once, with its place.

use crate::{article, has_in_order};

#[track_caller]
fn check_warning(body: &str, message: &str, kept: &str) {
    let project = article("", &format!("first\n{body}"));
    let run = project.run("castex build a.tex").ok().said(&[message, "a.tex:4:"]);
    assert_eq!(run.stderr.matches("warning:").count(), 1, "{}", run.stderr);
    has_in_order(&project.page("a.html").texts("main").concat(), &["first", kept]);
}

#[track_caller]
fn check_error(body: &str, format: &str, parts: &[&str]) {
    let project = article("", &format!("\\giacinput{{1+1}}\n{body}"));
    project
        .write("part.tex", "\\giacinput{seq(k,k,1,99)}\n\n\\nosuch\n")
        .write("loop.tex", "\\input{loop}");
    project.write(&format!("a.{format}"), "earlier");
    project.run(&format!("castex build a.tex -o a.{format}")).failed().said(parts);
    assert_eq!(project.read(&format!("a.{format}")), "earlier");
}

#[test]
fn warnings() {
    check_warning(r"\odd{words} \odd{more}", r"unknown command \odd", "words more");
    check_warning(r"\odd", r"unknown command \odd", r"\odd");
    check_warning(r"\giacinptu{1}", r"did you mean \giacinput?", "1");
    check_warning(r"\begin{odd}words\end{odd}", "unknown environment odd", "words");
    check_warning(r"$\odd x$ $\odd y$", r"\odd", r"\odd x");
    check_warning(
        r"\begin{tikzpicture}\draw;\end{tikzpicture}",
        "tikzpicture cannot be drawn: LaTeX: Environment tikzpicture undefined",
        r"\draw",
    );
    check_warning(r"\label{here}\ref{hree}", "did you mean here?", "??");
    check_warning(r"\cite{nobody}", "undefined citation nobody", "nobody?");
    check_warning(r"\includegraphics{gone}", "cannot find the figure gone", "gone");
}

#[test]
fn errors() {
    check_error(r"\input{gone}", "html", &["cannot find the file gone", "a.tex:4"]);
    check_error(r"\begin{itemize}\item a", "html", &["is never ended", "a.tex:4"]);
    check_error("$x\n\ny", "html", &["formula never ends", "a.tex:4"]);
    check_error(r"\textbf{a", "html", &["argument never ends", "a.tex:4"]);
    check_error(r"\giacslider{a}{1}", "html", &["takes 6 arguments", "a.tex:4"]);
    check_error(r"\def\a{\a}\a", "pdf", &["never ends", "a.tex:4"]);
    check_error(r"\def\a#1{\a{#1#1}}\a x", "html", &["never ends", "a.tex:4"]);
    check_error(r"\input{loop}", "html", &["includes itself", "loop.tex:1"]);
    check_error(&"\\begin{quote}".repeat(500), "html", &["nested too deeply"]);
}

#[test]
fn latex_errors_are_at_the_authors_line() {
    check_error("\n\\nosuch", "pdf", &[r"Undefined control sequence \nosuch", "a.tex:5"]);
    check_error(r"\input{part}", "pdf", &["part.tex:3"]);
    check_error(r"\def\get#1{\input{#1}}\get{part}", "pdf", &["part.tex:3"]);
    article("\n\\usepackage{nosuchpackage}", "a")
        .run("castex build a.tex -o a.pdf")
        .failed()
        .said(&["nosuchpackage", "a.tex:2"]);
    article("", "a")
        .run("castex build a.tex -o a.pdf --pdf-engine nosuch")
        .failed()
        .said(&["install TeX Live"]);
}

#[test]
fn a_package_that_cannot_be_followed_does_not_stop_the_page() {
    let project = article(r"\usepackage{own}", r"\early");
    project.write("own.sty", r"\def\early{kept}\def\a{\a}\a");
    project.run("castex build a.tex").ok().said(&["cannot follow this package", "own.sty:1"]);
    assert_eq!(project.page("a.html").texts("main p"), ["kept"]);
}
