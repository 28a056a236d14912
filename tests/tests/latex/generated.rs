//! Contents, index, bibliography and figures.

use castex_tests::Project;

use crate::{article, has_in_order, links_lead_somewhere, page, printed};

const WORKS: &str = r#"@string{house = "Sample Press"}
@book{z, author = {Zo\'e Zed}, title = {Rings}, publisher = house, year = 1999}
@article{a, author = "Ann Able and de Baker, Bob", title = "On {G}roups", journal = {J}, year = 2001}
@misc{unused, title = {Unused}}"#;

/// A project in which castex finds Pandoc, but no other program.
pub fn without_tex(project: Project) -> Project {
    let pandoc = project.run("which pandoc").ok().stdout;
    std::fs::create_dir(project.path("bin")).unwrap();
    std::os::unix::fs::symlink(pandoc.trim(), project.path("bin/pandoc")).unwrap();
    std::os::unix::fs::symlink(castex_tests::program("castex"), project.path("bin/castex"))
        .unwrap();
    let bin = project.path("bin");
    project.with_variable("PATH", bin)
}

#[test]
fn contents_and_index() {
    let body = r#"\tableofcontents\section[Short]{Long\footnote{n}}a\index{zeta}\index{group!free}\index{\'etale}
        \subsection{Sub}\index{group}\index{alpha@\textbf{Beta}}\index{ring|see{group}}\index{a"!}
        \section*{Extra}\addcontentsline{toc}{section}{Extra}\section{Last}\index{zeta|textbf}\printindex"#;
    let project = article(r"\usepackage{makeidx}\makeindex", body);
    let page = page(&project);
    assert_eq!(page.texts("#castex-contents a"), ["1 Short", "1.1 Sub", "Extra", "2 Last"]);
    let entries = ["a!, 1.1 Beta, 1.1 étale, 1 group, 1.1 free, 1 ring, see group zeta, 1, 2"];
    has_in_order(&page.texts("#castex-index").concat(), &entries);
    assert_eq!(page.texts("#castex-index li li"), ["free, 1"]);
    links_lead_somewhere(&page);
    has_in_order(&printed(&project), &["Contents", "Short", "Index", "group", "free"]);
}

#[test]
fn citations_from_a_database() {
    let body = r"\cite[p.~3]{z} \bibliographystyle{alpha}\bibliography{works} \cite{a,z}";
    let with_bibtex = article("", body);
    with_bibtex.write("works.bib", WORKS);
    let expected = ["[Zed99, p. 3]", "References", "Ann Able", "Rings", "Sample Press", "Zed99]"];
    has_in_order(&page(&with_bibtex).texts("main").concat(), &expected);
    has_in_order(&printed(&with_bibtex), &expected);

    let alone = without_tex(article("", &body.replace("alpha", "plain")));
    let page = page(alone.write("works.bib", WORKS));
    assert_eq!(page.texts(".citation"), ["[2, p.\u{a0}3]", "[1, 2]"]);
    has_in_order(
        &page.texts(".references").concat(),
        &["[1] Ann Able, Bob de Baker. On Groups. J, 2001. [2] Zoé Zed"],
    );
    links_lead_somewhere(&page);
}

#[test]
fn citations_from_a_bbl_and_by_author() {
    let project = article(
        r"\usepackage[round]{natbib}",
        r"\citet{k} \citep[see][p.~1]{k}\bibliographystyle{plainnat}\bibliography{gone}",
    );
    project.write(
        "a.bbl",
        r"\begin{thebibliography}{1}\bibitem[Kay(2003)]{k} Kay. Words.\end{thebibliography}",
    );
    let expected = ["Kay (2003) (see Kay, 2003, p. 1)", "Kay. Words."];
    has_in_order(&page(&project).texts("main").concat(), &expected);
    has_in_order(&printed(&project), &expected);
}

#[test]
fn a_rebuild_does_not_need_bibtex() {
    let project = article("", r"\cite{a}\bibliographystyle{abbrv}\bibliography{works}");
    let project = project.with_own_results();
    let expected = ["[1] A. Able and B. de Baker."];
    has_in_order(&page(project.write("works.bib", WORKS)).texts(".references").concat(), &expected);
    has_in_order(&page(&without_tex(project)).texts(".references").concat(), &expected);
}

#[test]
fn each_chapter_has_its_own_bibliography() {
    let project = Project::new();
    let chapter = |key| {
        format!(
            r"\chapter{{C}}See \cite{{{key}}}.\bibliographystyle{{plain}}\bibliography{{works}}"
        )
    };
    project.write("works.bib", WORKS).write("one.tex", chapter("z")).write("two.tex", chapter("a"));
    let main = r"\documentclass{report}\usepackage[sectionbib]{chapterbib}
        \begin{document}\include{one}\include{two}\end{document}";
    let page = page(project.write("a.tex", main));
    assert_eq!(page.texts(".citation"), ["[1]", "[1]"]);
    let works = page.texts(".references li");
    assert_eq!(works.len(), 2);
    has_in_order(&works.concat(), &["[1] Zoé Zed", "[1] Ann Able"]);
    links_lead_somewhere(&page);
}

#[test]
fn two_bibliographies() {
    let body = r"\cite{z} \citeold{a}\bibliographystyle{plain}\bibliography{works}
        \bibliographystyleold{plain}\bibliographyold{works}";
    let project = article(r"\usepackage{multibib}\newcites{old}{Old books}", body);
    let expected = ["[1] [2] References [1] Zoé Zed", "Old books [2] Ann Able"];
    has_in_order(&page(project.write("works.bib", WORKS)).texts("main").concat(), &expected);
}

#[test]
fn glossary_and_nomenclature() {
    let preamble = r"\usepackage{glossaries}\makeglossaries\usepackage{nomencl}\makenomenclature
        \newglossaryentry{ring}{name=ring,description={a set with two operations}}";
    let body = r"A \gls{ring}.\nomenclature{R}{the ring}\printglossaries\printnomenclature";
    let expected = ["A ring. Glossary ring a set with two operations. Nomenclature R the ring"];
    has_in_order(&page(&article(preamble, body)).texts("main").concat(), &expected);
}

#[test]
fn an_index_has_the_headings_of_its_style() {
    let preamble = r"\usepackage{imakeidx}\makeindex[options=-s own.ist]";
    let project = article(preamble, r"Words\index{beta}\index{alpha}\printindex");
    project.write(
        "own.ist",
        "headings_flag 1\nheading_prefix \"\\\\textbf{HEAD \"\nheading_suffix \"}\\n\"\n",
    );
    let page = page(&project);
    assert_eq!(page.texts("#castex-index strong"), ["HEAD A", "HEAD B"]);
    has_in_order(&page.texts("#castex-index").concat(), &["HEAD A alpha", "HEAD B beta"]);
}

#[test]
fn results_in_a_title_and_a_heading_but_no_running_head() {
    let body = r"\giacinput{n:=41}\pagestyle{fancy}\fancyhead[R]{Sheet $\giac{n+1}$}
        \title{No. $\giac{n+2}$}\author{A}\date{}\maketitle\section{Case \giac{n+3}}text";
    let text = page(&article(r"\usepackage{fancyhdr}", body)).texts("main > :not(script)").concat();
    has_in_order(&text, &["No.", "43", "Case", "44"]);
    assert!(!text.contains("Sheet"), "{text}");
}

#[test]
fn german_shorthands() {
    let project = article(r"\usepackage[ngerman]{babel}", r#"Die Gr"o"se hei"st "`Ma"s"'."#);
    assert_eq!(page(&project).texts("main p"), ["Die Größe heißt „Maß“."]);
}

fn with_figures() -> Project {
    let body = "\\begin{figure}\\includegraphics[width=.5\\textwidth]{line}\\includegraphics{dot}\\caption{Two}\\end{figure}
        \\def\\r{2}\\begin{tikzpicture}[alt={A circle}]\\draw circle(\\r) node{\\giac{6*7}};\\end{tikzpicture}";
    let project = article(r"\usepackage{graphicx,tikz}\graphicspath{{art/}}", body);
    project.write(
        "art/line.eps",
        "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 40 20\n0 0 moveto 40 20 lineto stroke\n",
    );
    project.run("gs -q -dEPSCrop -sDEVICE=png16m -o art/dot.png art/line.eps").ok();
    project
}

#[test]
fn figures_are_copied_converted_and_drawn() {
    let project = with_figures();
    let page = page(&project);
    let sources = page.attributes("img", "src");
    assert_eq!(sources[1], "art/dot.png");
    assert!(project.path("out/art/dot.png").is_file());
    for drawn in [&sources[0], &sources[2]] {
        assert!(project.read(&format!("out/{drawn}")).contains("<path"), "{drawn}");
    }
    assert_eq!(
        page.attributes("img", "alt"),
        ["Figure\u{a0}1: Two", "Figure\u{a0}1: Two", "A circle"]
    );
    has_in_order(&printed(&project), &["42"]);
}

#[test]
fn figures_without_converters_are_reported() {
    let project = without_tex(with_figures());
    project.run("castex build a.tex --no-cache").ok().said(&[
        "cannot convert the figure art/line.eps",
        "a.tex:3",
        "tikzpicture",
        "a.tex:4",
    ]);
    has_in_order(
        &project.page("a.html").texts(".unconverted").concat(),
        &["line.eps", "\\draw circle"],
    );
}
