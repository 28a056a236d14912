//! What castex does not know, it asks LaTeX. The package `strange` is installed for these tests, so
//! castex does not read it.

use std::os::unix::fs::PermissionsExt;

use castex_tests::{Page, Project};

use crate::{article, document, has_in_order, page, without_blanks};

const STRANGE: &str = r"\RequirePackage{enumitem,amsmath,tikz}
\newif\ifteacher \DeclareOption{teacher}{\teachertrue}\ProcessOptions
\newcounter{task}[section] \renewcommand\thetask{\thesection-\alph{task}}
\renewcommand\figurename{Picture} \numberwithin{equation}{section}
\newenvironment{task}[1][]{\par\refstepcounter{task}\textbf{Task \thetask} (#1)\par\itshape}{\par}
\newbox\strange@kept \newbox\strange@lost
\newenvironment{reply}{\ifteacher\par Reply:\else\setbox\strange@lost\vbox\bgroup\fi}{\ifteacher\else\egroup\fi}
\newenvironment{later}{\global\setbox\strange@kept\vbox\bgroup\unvbox\strange@kept}{\egroup}
\def\replies{\par Replies\par\unvbox\strange@kept}
\newenvironment{countdown}{\list{<\arabic{enumi}>}{\usecounter{enumi}}}{\endlist}
\newenvironment{sketch}{\tikzpicture}{\endtikzpicture}
\def\setmood#1{\def\strange@mood{#1}} \setmood{calm} \def\mood{\csname strange@mood\endcsname}
\def\twice#1{\hbox{#1, #1}} \def\ring#1{\tikz\node[draw,circle]{#1};}
\def\word{\hbox{Gr\^o\ss e \'etoffe}} \DeclareMathOperator\rank{rank} \def\marker#1{\csname relax\endcsname}
\newlength\stride \stride=12pt \def\broken{\strange@nothing}";

/// A project with a LaTeX that counts its runs, and a cache of its own.
fn project(options: &str, body: &str) -> Project {
    let project = article(&format!(r"\usepackage[{options}]{{strange}}"), body).with_own_results();
    let real = project.run("which pdflatex").ok().stdout;
    let counting = format!(
        "#!/bin/sh\necho >> {}\nexec {} \"$@\"\n",
        project.path("runs").display(),
        real.trim()
    );
    project
        .write("tree/tex/latex/strange.sty", STRANGE)
        .write("bin/pdflatex", counting)
        .write("runs", "");
    std::fs::set_permissions(project.path("bin/pdflatex"), std::fs::Permissions::from_mode(0o755))
        .unwrap();
    let (tree, bin) = (project.path("tree"), project.path("bin"));
    project.with_variable("TEXMFHOME", tree).with_programs(bin)
}

fn text(page: &Page) -> String {
    without_blanks(&page.texts("main > :not(script)").concat())
}

#[track_caller]
fn check(options: &str, body: &str, expected: &str) -> Page {
    let project = project(options, body);
    let page = page(&project);
    assert_eq!(text(&page), without_blanks(expected));
    project.run("castex check --compare a.tex").ok();
    page
}

#[test]
fn a_body_is_shown_only_if_latex_prints_it() {
    let body = r"Ask. \begin{reply}SECRET $x$\end{reply} \ifteacher Yes\else No\fi";
    check("", body, "Ask. No");
    assert_eq!(check("teacher", body, "Ask. Reply: SECRET x Yes").count("math"), 1);
    check(
        "",
        r"\begin{later}One.\end{later}Text.\begin{later}Two.\end{later}\replies",
        "Text. Replies One. Two.",
    );
}

#[test]
fn headings_and_labels_have_latexs_numbers() {
    let body = r"\section{A}\begin{task}[on $y$]\label{a}First \giac{6*7}\end{task}\begin{task}[b]Second\end{task}
        \section{B}\begin{task}[c]\label{c}Third\end{task}\ref{a} \ref{c}
        \begin{equation}z\end{equation}\begin{figure}[h]\caption{D}\end{figure}";
    let expected = "1 A Task 1-a (on y) First 42 Task 1-b (b) Second 2 B Task 2-a (c) Third 1-a 2-a z(2.1) Picture 1: D";
    let page = check("", body, expected);
    assert_eq!(page.texts("a[href='#c']"), ["2-a"]);
    assert_eq!(page.results(), ["42"]);
    assert_eq!(page.texts(".environment strong").join(" "), "Task 1-a Task 1-b Task 2-a");
}

#[test]
fn a_command_is_dropped_or_set_as_words_or_drawn() {
    let body = r"\mood{} {\setmood{glad}\mood} \mood{} \word{} \twice{a few more words} $\rank A\marker{b}$
        \ifdim\stride>10pt long\fi \ring{7}\begin{sketch}\draw (0,0) -- (1,1);\end{sketch}";
    let page = check(
        "",
        body,
        "calm glad calm Grôße étoffe a few more words, a few more words rank A long",
    );
    assert!(page.texts("math mo").contains(&"rank".to_string()));
    assert_eq!(page.attributes("img.sketch", "alt"), ["7", "Figure"]);
}

#[test]
fn lists_and_code_keep_their_form() {
    let body = "\\begin{countdown}\\item a \\item b\\end{countdown}\\begin{task}[t]\n\\begin{verbatim}\n  1 % {\n\\end{verbatim}\n\\end{task}";
    let project = project(
        "",
        &format!("{body}\\begin{{enumerate}}[label=(\\Alph*)]\\item c\\end{{enumerate}}"),
    );
    let page = page(&project);
    assert_eq!((page.count("li"), page.texts("pre")), (3, vec!["  1 % {".to_string()]));
    has_in_order(&text(&page), &["1", "a", "2", "b", "(A) c"]);
}

#[test]
fn an_edit_to_prose_starts_no_latex() {
    let body = r"Old words. \begin{task}[a]Old task.\end{task}\twice{some old words here}\ring{7}";
    let project = project("", body);
    page(&project);
    let runs = project.read("runs").len();
    assert!(runs > 0);
    project
        .write("a.tex", project.read("a.tex").replace("Old", "New $x$\n\n").replace("old", "new"));
    has_in_order(&text(&page(&project)), &["New x words", "New x task", "some new words here"]);
    assert_eq!(project.read("runs").len(), runs);

    project.write("a.tex", project.read("a.tex").replace("[a]", "[b]"));
    has_in_order(&text(&page(&project)), &["(b)"]);
    project.write(
        "a.tex",
        document("article", r"\usepackage{amsmath,geometry,microtype}", r"\section{A}$x$"),
    );
    let runs = project.read("runs").len();
    page(&project);
    assert_eq!(project.read("runs").len(), runs);
}

#[test]
fn a_changed_preamble_is_asked_again() {
    let project = project("teacher", r"\begin{reply}SECRET\end{reply}Text.");
    assert_eq!(text(&page(&project)), "Reply:SECRETText.");
    project.write("a.tex", project.read("a.tex").replace("[teacher]", ""));
    assert_eq!(text(&page(&project)), "Text.");
}

#[test]
fn a_use_that_fails_costs_only_itself() {
    let project = project("", "\\word\n\\broken{kept} \\mood");
    project.run("castex build a.tex").ok().said(&[
        r"unknown command \broken",
        "Undefined control sequence",
        "a.tex:4",
    ]);
    assert_eq!(text(&project.page("a.html")), "Grôßeétoffekeptcalm");
}

#[test]
fn without_latex_text_is_kept_and_solutions_are_not() {
    let body = r"\begin{task}[a=b]Add.\end{task}\begin{Solutions}SECRET\end{Solutions}\twice{words}\setmood{2cm}\word";
    let project = crate::generated::without_tex(article(r"\usepackage{strange}", body));
    let run = project
        .run("castex build a.tex")
        .ok()
        .said(&["may be a solution", r"unknown command \word"]);
    assert_eq!(run.stderr.matches("LaTeX is not installed").count(), 1, "{}", run.stderr);
    assert_eq!(text(&project.page("a.html")), "Add.words");
}

#[test]
fn the_author_is_not_blamed_for_what_latex_accepts() {
    // castex has no `\prevgraf`, so it takes the branch that leaves a list open.
    let project = article("", "Words.\\par\\ifnum\\prevgraf=0 \\begin{itemize}\\item\\fi More.");
    project.run("castex build a.tex").ok().said(&["castex did not understand", "a.tex:3"]);
    assert_eq!(text(&project.page("a.html")), "Words.More.");
}

#[test]
fn an_authors_package_that_only_lays_out_boxes_is_left_to_latex() {
    let measuring = r"\setbox2\hbox{x}\dimen2\wd2 ".repeat(15);
    let rule = r"\def\infer{\setbox0\hbox\bgroup}\def\gives#1{\egroup\vbox{\box0\hrule\hbox{#1}}}";
    let project = crate::article(r"\usepackage{rules}", r"Since $\infer A\gives{B}$ holds.");
    project.write("rules.sty", format!("\\def\\measure{{{measuring}}}{rule}"));
    project.run("castex build a.tex").ok();
    let page = project.page("a.html");
    assert_eq!((page.count("main p img"), page.count(".unconverted")), (1, 0));
}

#[test]
fn a_renamed_copy_of_a_known_package_gets_its_stand_in() {
    let body = r"\begin{wrapfigure}{r}{3cm}Dots\caption{A plot}\end{wrapfigure}Text.";
    let project = crate::article(r"\usepackage{mywrap}", body);
    let measuring = r"\setbox2\hbox{x}\dimen2\wd2 ".repeat(15);
    project.write(
        "mywrap.sty",
        format!(r"\def\wrapfigure{{{measuring}}}\def\endwrapfigure{{}}")
            + "\n\\endinput\n\\section{Manual}",
    );
    crate::has_in_order(
        &crate::page(&project).texts("main").concat(),
        &["Dots Figure 1: A plot Text."],
    );
}
