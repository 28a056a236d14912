//! Macros, conditions and prose.

use castex_tests::Project;

use crate::{article, document, has_in_order, page};

/// Builds each case as a paragraph of one document, and compares its text.
#[track_caller]
fn check(preamble: &str, cases: &[(&str, &str)]) {
    let body: String = cases
        .iter()
        .map(|(latex, _)| format!("\\begin{{quote}}{latex}\n\\end{{quote}}\n"))
        .collect();
    let texts = page(&article(preamble, &body)).texts("blockquote");
    assert_eq!(texts.len(), cases.len());
    for ((latex, expected), text) in cases.iter().zip(texts) {
        assert_eq!(
            text.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
            *expected,
            "{latex}"
        );
    }
}

#[test]
fn characters() {
    check(
        "",
        &[
            (r"d\'ej\`a", "déjà"),
            (r#"na\"\i ve \c ca c\oe ur \^{}\~{}"#, "naïve ça cœur ^~"),
            ("``a'' -- b --- c -{}- d", "“a” – b — c -- d"),
            (r"\texttt{--a 'b'} 5\% \& \$ \_ \{\} \textbackslash", r"--a 'b' 5% & $ _ {} \"),
            (r"\LaTeX\ a\symbol{65}\char`\B", "LaTeX aAB"),
            ("a% comment\n   b", "ab"),
            (r"\verb|a%\b{| \lstinline{x}", r"a%\b{ x"),
            ("<b>x</b> <script>", "<b>x</b> <script>"),
        ],
    );
}

#[test]
fn macros() {
    check(
        r"\newcommand\two[2][d]{#1-#2}\def\pair(#1,#2){#2#1}\newif\ifdraft\newcounter{n}",
        &[
            (r"\two{a} \two[b]c \pair(x,{y,z})", "d-a b-c y,zx"),
            (r"\def\a{1}{\def\a{2}\a}\a{\gdef\a{3}}", "21"),
            (r"\def\x{1}\let\y\x\edef\z{\x\x}\def\x{2}\x\y\z", "2111"),
            (r"\def\make#1{\def\inner##1{#1##1}}\make a\inner b", "ab"),
            (r"\expandafter\def\csname a b\endcsname{c}\csname a b\endcsname", "c"),
            (r"\newenvironment{e}[1]{(#1}{)}\begin{e}{a}b\end{e}", "(ab)"),
            (
                r"\NewDocumentCommand\n{s o m}{\IfBooleanT{#1}{*}\IfValueT{#2}{#2}#3}\n*[a]b\n c",
                "*abc",
            ),
            (r"\providecommand\two{no}\two{b}", "d-b"),
            (
                r"\ifdraft a\else b\fi\drafttrue\ifdraft c\ifx\nosuch\undefined d\fi\else e\fi",
                "bcd",
            ),
            (r"\setcounter{n}{2*(3+4)}\Roman{n} \alph{n} \ifnum\value{n}>9 big\fi", "XIV n big"),
            (r"\ifcase 2 a\or b\or c\else d\fi\ifthenelse{\equal{a}{a}\and 1>2}{y}{n}", "cn"),
            (r"\foreach \k in {1,3,...,7}{\k}", "1357"),
            (r"\makeatletter\def\s{\@ifstar{a}{b}}\makeatother\s*\s", "ab"),
        ],
    );
}

#[test]
fn formulas_use_the_authors_macros() {
    let preamble = r"\def\R{{\mathbb R}}\newcommand\half{\ensuremath{\frac12}}\DeclareMathOperator\Ker{Ker}
        \let\oldsqrt\sqrt\renewcommand\sqrt[1]{\oldsqrt{#1}!}\def\be{\begin{equation}}\def\ee{\end{equation}}";
    check(
        preamble,
        &[
            (r"$x\in\R$ \half\ $\half$", "x∈ℝ 12 12"),
            (r"$\sqrt 2$", "2!"),
            (r"\be a \ee", "a(1)"),
            (r"$$\mbox{if $x$}$$ and $a$$b$", "if\u{a0}xand ab"),
            (r"\def\m{\ifmmode m\else t\fi}$\m\text{\m}$\m", "mtt"),
        ],
    );
}

#[test]
fn french() {
    check(
        r"\usepackage[english,french]{babel}",
        &[
            ("Oui! Non ? Voici: 10:30", "Oui\u{202f}! Non\u{202f}? Voici\u{a0}: 10:30"),
            (r"\og a \fg{} et << b >>", "«\u{a0}a\u{a0}» et «\u{a0}b\u{a0}»"),
            (r"\texttt{a:=1;} \foreignlanguage{english}{No!}", "a:=1; No!"),
            (r"\contentsname, \proofname, 1\ier", "Table des matières, Démonstration, 1er"),
        ],
    );
}

#[test]
fn latin_1() {
    let project = Project::new();
    let source = document(
        "article",
        r"\usepackage[latin1]{inputenc}\usepackage[T1]{fontenc}\usepackage{lmodern,listings}",
        "été \\giacinput{\"à\"}\n\\begin{lstlisting}\né\n\\end{lstlisting}",
    );
    project.write("a.tex", source.chars().map(|c| c as u8).collect::<Vec<_>>());
    has_in_order(&page(&project).texts("main").concat(), &["été", "\"à\"", "é"]);
    has_in_order(&crate::printed(&project), &["été", "\"à\"", "é"]);
}

#[test]
fn hevea() {
    let body = r"\ahref{http://a.org/\home{me}/x%20y#z}{one} \footahref{http://b.org}{two} \ahrefurl{http://c.org/a_b}
        \ifhevea web\else paper\fi \begin{htmlonly}screen\end{htmlonly} \begin{latexonly}sheet\end{latexonly}
        %HEVEA extra
        %BEGIN LATEX
        hidden
        %END LATEX
        \begin{rawhtml}<kbd>raw</kbd>\end{rawhtml} last";
    let project = article(r"\usepackage{hyperref}", body);
    let page = page(&project);
    assert_eq!(
        page.attributes("main a", "href"),
        ["http://a.org/~me/x%20y#z", "http://b.org", "http://c.org/a_b"]
    );
    assert_eq!(
        crate::without_blanks(&page.texts("main p").concat()),
        "onetwohttp://c.org/a_bwebscreenextrarawlast"
    );
    assert_eq!(page.texts("kbd"), ["raw"]);
    let text = crate::printed(&project);
    has_in_order(&text, &["one", "two", "paper sheet hidden last", "http://b.org"]);
}

#[test]
fn structure_under_both_pandocs() {
    let body = r"\maketitle\begin{abstract}Short.\end{abstract}\section{One}{\bf a\par b}\footnote{Note.}
        \begin{enumerate}\item x\begin{itemize}\item y\end{itemize}\item z\end{enumerate}
        \begin{description}\item[term] sense\end{description}
        \begin{table}\begin{tabular}{|>{$}c<{$}|lr}\hline \alpha & \multicolumn{2}{c}{wide}\\
        1 & \multirow{2}{*}{tall} & c\\ 2 & & d\\\hline\end{tabular}\caption{Values}\end{table}";
    for project in Project::for_each_pandoc() {
        project.write("a.tex", document("article", r"\title{T}\author{A \and B}", body));
        let page = page(&project);
        assert_eq!(page.texts("h1, .author, h2"), ["T", "A", "B", "1 One"]);
        assert_eq!(page.texts("p > strong"), ["a", "b"]);
        assert_eq!(
            page.texts("ol li ul li, dt, td[colspan='2'], td[rowspan='2']"),
            ["y", "term", "wide", "tall"]
        );
        assert_eq!((page.count("td"), page.count("td math"), page.count(".rule-above")), (7, 3, 2));
        has_in_order(
            &page.texts("main").concat(),
            &["Abstract Short.", "Table 1: Values", "Note."],
        );
        project.run("castex build a.tex -o a.docx").quiet();
        project.run("castex build a.tex -o a.epub -- -M title=Other").quiet();
        has_in_order(
            &project.run("pandoc a.docx -t plain").ok().stdout,
            &["1 One", "sense", "Values"],
        );
        has_in_order(&project.run("pandoc a.epub -s -t markdown").ok().stdout, &["Other", "sense"]);
    }
}

#[test]
fn slides_exams_and_algorithms() {
    let text = |class, preamble, body| {
        let project = Project::new();
        project.write("a.tex", document(class, preamble, body));
        page(&project).texts("main > :not(script)").concat()
    };
    let slides = r"\begin{frame}[t]{Title}\begin{itemize}\item<2-> a\pause\end{itemize}\begin{block}{B}c\end{block}\end{frame}";
    assert_eq!(crate::without_blanks(&text("beamer", "", slides)), "TitleaBc");
    let exam = r"\begin{questions}\question[2] q\begin{parts}\part p\end{parts}\begin{solution}s\end{solution}\end{questions}";
    assert_eq!(crate::without_blanks(&text("exam", "", exam)), "(2points)q(a)p");
    let steps = r"\begin{algorithm}\Pour{$i$}{\eSi{a}{b\;}{c\;}}\end{algorithm}";
    has_in_order(
        &text("article", r"\usepackage{algorithm2e}", steps),
        &["pour i faire si a alors b; sinon c; fin fin"],
    );
    let steps = r"\begin{algorithmic}\While{a}\State b\EndWhile\end{algorithmic}";
    has_in_order(
        &text("article", r"\usepackage{algpseudocode}", steps),
        &["while a do b end while"],
    );
    let boxes = r"\usepackage{thmtools,tcolorbox,siunitx}\declaretheorem[numberwithin=section]{lemma}
        \newtcbtheorem{rule}{Rule}{}{r}\newtcolorbox{note}[1]{title=#1}";
    let body = r"\section{S}\begin{lemma}\SI{12345.6}{\kilo\metre}\end{lemma}\begin{rule}{N}{x}\ref{r:x}\end{rule}\begin{note}{T}u\end{note}";
    has_in_order(&text("article", boxes, body), &["Lemma 1.1 12345.6km Rule 1: N 1 T u"]);
}

#[test]
fn zeros_that_pad_a_file_are_no_text() {
    let project = Project::new();
    project.write("a.tex", document("article", "", "Whole.") + "\0\0\0");
    assert_eq!(page(&project).texts("main p"), ["Whole."]);
}
