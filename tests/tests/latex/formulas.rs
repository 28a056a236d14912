//! Formulas that use packages, TeX's primitives and notations of their own.

use castex_tests::Project;

use super::{article, has_in_order, page};

#[test]
fn commands_of_packages_become_mathml() {
    let preamble = r"\usepackage{mathtools,physics,cancel,upgreek,relsize}
        \DeclarePairedDelimiterX\pair[2]{(}{)}{#1;#2}";
    let body = r"$\tr A$, $\cancelto{0}{x}$, $\uptau$, $\pair{a}{b}$, $\mathlarger{x}$, $\asin x$";
    assert_eq!(
        page(&article(preamble, body)).texts("math"),
        ["trA", "x0", "τ", "(a;b)", "x", "asinx"]
    );
}

#[test]
fn a_decimal_comma_is_part_of_its_number() {
    let page = page(&article(r"\usepackage{icomma}", "$3,5$ $(1, 2)$"));
    assert_eq!(page.texts("mn"), ["3,5", "1", "2"]);
}

#[test]
fn a_matrix_that_needs_drawing_is_a_picture() {
    let body =
        r"\[\begin{pNiceMatrix}1&0&0\\0&&0\\0&0&1\CodeAfter\line{1-1}{3-3}\end{pNiceMatrix}\]";
    let project = article(r"\usepackage{nicematrix,tikz}", body);
    project.run("castex build a.tex -o out/a.html").ok();
    let page = project.page("out/a.html");
    assert_eq!((page.count("math"), page.count("img")), (0, 1));
}

#[test]
fn primitives_work_in_formulas() {
    let preamble =
        r"\def\mybar{\mathpalette\dobar}\def\dobar#1#2{\setbox2=\hbox{$#1\overline{#2}$}\box2}";
    let page =
        page(&article(preamble, r"$\mybar{x}+1$ is small. $g=\kern-\nulldelimiterspace f|_A$"));
    assert_eq!(page.texts("math"), ["x‾+1", "g=f|A"]);
    assert_eq!(page.attributes("mspace", "style"), ["margin-left:-0.12em;"]);
}

#[test]
fn siunitx_follows_the_language_and_leaves_qty_to_physics() {
    let preamble =
        r"\usepackage[ngerman]{babel}\usepackage{physics}\usepackage[locale=DE]{siunitx}";
    let page = page(&article(preamble, r"\SIrange{1.5}{2}{\kg} $\qty(x)$"));
    has_in_order(&page.texts("math").concat(), &["1,5 kg bis 2 kg", "(x)"]);
}

#[test]
fn word_processors_get_real_formulas() {
    let preamble = r"\usepackage{siunitx,systeme,mathtools}\usepackage[version=4]{mhchem}";
    let body = r"\SI{3e8}{\metre\per\second} \ce{2H2 + O2 -> 2H2O} $\systeme{x+y=1,y=2}$
        \[A\xmapsto{f}\begin{bmatrix*}[r]-1\\2\end{bmatrix*}\]";
    for project in Project::for_each_pandoc() {
        project.write("a.tex", super::document("article", preamble, body));
        project.run("castex build a.tex -o a.docx").quiet();
        let read_back = project.run("pandoc a.docx -t native").ok();
        assert_eq!(read_back.stdout.matches("InlineMath").count(), 3);
        assert_eq!(read_back.stdout.matches("DisplayMath").count(), 1);
    }
}
