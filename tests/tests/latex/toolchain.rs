//! The PDF is what the author's own programs would make.

use castex_tests::Project;

use crate::drawings::EPS;
use crate::{article, document, has_in_order, printed};

const WORKS: &str = "@book{k,author={Donald Knuth},title={TAOCP},year=1968,publisher={AW}}
@book{g,author={Carl Gauss},title={Disquisitiones},year=1801,publisher={Fleischer}}";
const LIST: &str = r"\bibliographystyle{plain}\bibliography{r}";

fn citing(preamble: &str, body: &str) -> Project {
    let project = article(preamble, body);
    project.write("r.bib", WORKS);
    project
}

#[test]
fn glossaries_and_nomenclatures_are_made() {
    let preamble = r"\usepackage[acronym]{glossaries}\makeglossaries\usepackage{nomencl}\makenomenclature
        \newglossaryentry{ring}{name=ring,description={a set, as is a \gls{field}}}
        \newglossaryentry{field}{name=field,description={all divides}}\newacronym{pid}{PID}{principal domain}";
    let body = r"A \gls{ring}, a \gls{pid}. \nomenclature{$R$}{the base}\printglossaries\printnomenclature";
    has_in_order(
        &printed(&article(preamble, body)),
        &["Glossary", "field all divides", "ring a set", "Acronyms PID", "Nomenclature R the base"],
    );
}

#[test]
fn indexes_take_their_styles() {
    let body = r"A\index{alpha} b\index{beta}\index[who]{Gauss}\printindex\printindex[who]";
    for options in ["", "splitindex"] {
        let preamble = format!(
            r"\usepackage[{options}]{{imakeidx}}\makeindex[options=-s my.ist]\makeindex[name=who,title=People]"
        );
        let project = article(&preamble, body);
        project.write("my.ist", "headings_flag 1\nheading_prefix \"HEAD \"\n");
        let text = printed(&project);
        has_in_order(&text, &["HEAD A", "HEAD B", "alpha, 1", "People Gauss, 1"]);
    }
}

#[test]
fn each_chapter_has_its_own_bibliography() {
    let project = citing("", "");
    let body = r"\include{one}\include{parts/two}";
    project.write("a.tex", document("report", r"\usepackage[sectionbib]{chapterbib}", body));
    project.write("one.tex", format!(r"\chapter{{One}}See \cite{{k}}.\giacinput{{6*7}}{LIST}"));
    project.write("parts/two.tex", format!(r"\chapter{{Two}}See \cite{{g}}.{LIST}"));
    let text = printed(&project);
    has_in_order(
        &text,
        &["One See [1].", "42", "[1] Donald Knuth", "Two See [1].", "[1] Carl Gauss"],
    );
    assert_eq!([text.matches("Knuth").count(), text.matches("Gauss").count()], [1, 1]);
}

#[test]
fn a_document_may_have_several_bibliographies() {
    let body = format!(
        r"See \cite{{k}} and \citeold{{g}}.{LIST}\bibliographystyleold{{plain}}\bibliographyold{{r}}"
    );
    has_in_order(
        &printed(&citing(r"\usepackage{multibib}\newcites{old}{Old books}", &body)),
        &["See [1] and [2].", "References [1] Donald Knuth", "Old books [2] Carl Gauss"],
    );
}

#[test]
fn biblatex_runs_either_backend() {
    for backend in ["biber", "bibtex"] {
        let preamble = format!(
            r"\usepackage[style=authoryear,backend={backend}]{{biblatex}}\addbibresource{{r.bib}}"
        );
        let text = printed(&citing(&preamble, r"See \textcite{g}.\printbibliography"));
        has_in_order(&text, &["See Gauss (1801).", "Gauss, Carl (1801). Disquisitiones"]);
    }
}

#[test]
fn a_helper_that_fails_is_reported() {
    let cases = [
        (
            r"\usepackage{imakeidx}\makeindex[options=-s gone.ist]",
            r"a\index{a}\printindex",
            "gone.ist not found",
        ),
        (r"\makeindex", r"a\index{a@b@c}", r"makeindex left out \indexentry{a@b@c}"),
        ("", r"\cite{k}\bibliographystyle{gone}\bibliography{r}", "open style file gone.bst"),
        ("", r"\cite{k}\bibliographystyle{plain}\bibliography{r,bad}", "line 1 of file bad.bib"),
        (r"\usepackage{biblatex}\addbibresource{bad.bib}", r"\cite{x}", "syntax error"),
        (
            r"\usepackage{asymptote}",
            "a\\begin{asy}\nnosuch();\n\\end{asy}",
            "Asymptote: no matching",
        ),
    ];
    for (preamble, body, message) in cases {
        let project = citing(preamble, body);
        project.write("bad.bib", "@book{x, title {a}}");
        project.run("castex build a.tex -o a.pdf").ok().said(&["warning", message]);
    }
    article(r"\usepackage{pstricks}", r"\psline(1,1)\pstVerb{nosuch}")
        .run("castex build a.tex -o a.pdf")
        .failed()
        .said(&["Ghostscript", "/undefined in nosuch"]);
}

#[test]
fn pstricks_is_printed_with_no_flag_beside_any_figure() {
    let body = r"\begin{pspicture}(2,2)\pscircle[linecolor=red](1,1){1}\end{pspicture}
        \pstree[treemode=R]{\TR{Root}}{\TR{Leaf}}\par\giacinput{plot(x)}
        \includegraphics{line}\includegraphics{dot}\includegraphics{photo.jpg}\href{https://a.org}{link}";
    let project = article(r"\usepackage{pstricks,pst-tree}\usepackage[dvips]{hyperref}", body);
    project.write("line.eps", EPS);
    project.run("gs -q -dEPSCrop -sDEVICE=png16m -o dot.png line.eps").ok();
    project.run("gs -q -dEPSCrop -sDEVICE=jpeg -o photo.jpg line.eps").ok();
    has_in_order(&printed(&project), &["Root Leaf", "plot(x)", "link"]);
    let shapes = project.run("pdftocairo -svg out/a.pdf -").ok().stdout.replace(' ', "");
    assert!(shapes.contains("rgb(100%,0%,0%)"), "the circle is there");
    let bitmaps = project.run("pdfimages -list out/a.pdf").ok().stdout.replace(' ', "");
    assert_eq!(bitmaps.matches("image4020").count(), 2, "{bitmaps}");
    assert!(project.run("pdfinfo -url out/a.pdf").ok().stdout.contains("https://a.org"));
}

#[test]
fn the_document_shows_which_program_it_needs() {
    let cases = [
        ("% !TEX program = xelatex\n", "", "xdvipdfmx"),
        ("%!TEX TS-program = lualatex\n", "", "LuaTeX"),
        ("% !TEX program = touch made\n", "", "pdfTeX"),
        ("", r"\usepackage{mathspec}", "xdvipdfmx"),
        ("", r"\usepackage{luacode}", "LuaTeX"),
        ("", r"\usepackage{iftex}\ifxetex\usepackage{xltxtra}\fi", "pdfTeX"),
        ("", r"\usepackage[dvips]{hyperref}", "Ghostscript"),
        ("", r"\usepackage[ps2pdf]{hyperref}", "Ghostscript"),
        ("", r"\usepackage[dvipsnames]{xcolor}\usepackage{pstricks}", "pdfTeX"),
    ];
    for (comment, preamble, producer) in cases {
        let project = Project::new();
        project.write("a.tex", format!("{comment}{}", document("article", preamble, "Words")));
        has_in_order(&printed(&project), &["Words"]);
        let facts = project.run("pdfinfo out/a.pdf").ok().stdout;
        assert!(facts.contains(producer), "{comment}{preamble}: {facts}");
    }
}

#[test]
fn what_needs_a_shell_is_done_without() {
    let preamble =
        r"\usepackage{tikz,minted}\usetikzlibrary{external}\tikzexternalize[prefix=cache/]";
    let body = "\\tikz\\node{Node};\n\\begin{minted}{python}\nx = 1\n\\end{minted}";
    let project = article(preamble, body);
    project.run("castex build a.tex -o a.pdf").ok().said(&["without colours"]);
    has_in_order(&project.pdf_text("a.pdf"), &["Node", "x = 1"]);
}

#[test]
fn a_running_head_shows_its_result() {
    let body = r"\giacinput{n:=41}\pagestyle{fancy}\fancyhead[R]{Sheet $\giac{n+1}$}
        \title{No. $\giac{n+2}$}\author{A}\date{}\maketitle\thispagestyle{fancy}\section{Case \giac{n+3}}";
    let text = printed(&article(r"\usepackage{fancyhdr}", body));
    has_in_order(&text, &["Sheet 42", "No. 43", "Case 44"]);
}

#[test]
fn the_temporary_folder_may_have_any_name() {
    let project = citing(
        r"\usepackage{makeidx}\makeindex",
        &format!(r"\cite{{k}}\index{{a}}{LIST}\printindex"),
    );
    project.write("AUTHOR~1 é/file", "");
    let folder = project.path("AUTHOR~1 é");
    has_in_order(&printed(&project.with_variable("TMPDIR", folder)), &["[1] Donald Knuth", "a, 1"]);
}

#[test]
fn a_label_that_is_defined_twice_is_a_warning() {
    let project =
        article(r"\usepackage{cleveref}", "\\section{A}\\label{x}\n\\section{B}\\label{x}");
    let run = project.run("castex build a.tex -o a.pdf").ok();
    let run = run.said(&["the label x is defined twice", "a.tex:4:"]);
    assert_eq!(run.stderr.matches("warning:").count(), 1, "{}", run.stderr);
}
