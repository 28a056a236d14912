//! The page's numbers are LaTeX's.

use castex_tests::Project;
use regex::Regex;

use crate::{document, links_lead_somewhere, page, printed, without_blanks};

/// Gives each `@` in the body a label, refers to them all, and compares the page with the PDF.
#[track_caller]
fn check(class: &str, preamble: &str, body: &str, expected: &str) {
    let count = body.matches('@').count();
    let labelled = (0..count)
        .fold(body.to_string(), |body, n| body.replacen('@', &format!("\\label{{l{n}}}"), 1));
    let references: String = (0..count).map(|n| format!("\\ref{{l{n}}}; ")).collect();
    let project = Project::new();
    project.write(
        "a.tex",
        document(class, preamble, &format!("{labelled}\n\n\\raggedright FROM {references}TO")),
    );
    let numbers = |text: &str| {
        Regex::new("FROM(.*);TO").unwrap().captures(&without_blanks(text)).unwrap()[1]
            .replace(';', " ")
    };
    let (page, pdf) = (page(&project), printed(&project));
    assert_eq!(numbers(&pdf), expected, "in the PDF");
    assert_eq!(numbers(&page.texts("main").concat()), expected, "in the page");
    links_lead_somewhere(&page);
    let shown = page.texts(".castex-tag, .header-section-number, .theorem > p > strong");
    assert!(shown.len() > 2);
    for number in shown {
        assert!(
            without_blanks(&pdf).contains(&without_blanks(&number)),
            "{number} is not in {pdf}"
        );
    }
}

#[test]
fn article() {
    let preamble = r"\usepackage{amsmath,amsthm}\numberwithin{equation}{section}
        \newtheorem{thm}{Theorem}[section]\newtheorem{lem}[thm]{Lemma}\newtheorem{rem}{Remark}\newtheorem*{aside}{Aside}";
    let body = r"\section{A}@\begin{equation}@a\end{equation}\begin{equation*}b\end{equation*}
        \begin{align}a&=b@\\c&=d\nonumber\\e&=\begin{cases}1\\2\end{cases}@\\f&=g\tag{T}@\\\intertext{so}h&=i@\end{align}
        \begin{gather}a\notag\\b@\end{gather}\begin{multline}a\\b@\end{multline}
        \begin{thm}@t\end{thm}\begin{aside}x\end{aside}\begin{lem}@l\end{lem}\begin{rem}@r\end{rem}
        \section*{B}\section{C}\subsection{D}@\subsubsection{E}@\paragraph{F}@
        \begin{subequations}@\begin{eqnarray}a&=&b@\\&=&c\nonumber\\&=&d@\end{eqnarray}\end{subequations}
        \begin{equation}\begin{split}a\\b\end{split}@\end{equation}\begin{lem}@l\end{lem}\begin{rem}@r\end{rem}
        \begin{enumerate}\item a\item@\begin{enumerate}\item@\begin{enumerate}\item@ x\end{enumerate}\end{enumerate}\end{enumerate}
        \appendix\section{G}@\begin{equation}@z\end{equation}";
    let expected = "1 1.1 1.2 1.3 T 1.4 1.5 1.6 1.1 1.2 1 2.1 2.1.1 2.1.1 2.1 2.1a 2.1b 2.2 2.1 2 2 2a 2(a)i A A.1";
    check("article", preamble, body, expected);
}

#[test]
fn book() {
    let preamble = r"\usepackage{enumitem}\newcounter{exo}[chapter]\renewcommand\theexo{\Roman{chapter}-\arabic{exo}}
        \newtheorem{thm}{Theorem}[chapter]\renewcommand\thesubsection{\thesection.\alph{subsection}}";
    let body = r"\frontmatter\chapter{P}\mainmatter\part{Q}@\chapter{A}@\section{B}@\subsection{C}@\subsubsection{D}@
        \begin{equation}@a\end{equation}\refstepcounter{exo}@\setcounter{chapter}{3}\chapter{E}\refstepcounter{exo}@
        \begin{figure}[h]x\caption{F}@\end{figure}\begin{table}[h]\caption{T@}\end{table}\begin{thm}@t\end{thm}
        \begin{enumerate}[label=(\roman*),start=3]\item@ x\end{enumerate}\begin{enumerate}[resume]\item@ x\end{enumerate}
        \appendix\chapter{Z}@\begin{equation}@a\end{equation}";
    check("book", preamble, body, "I 1 1.1 1.1.a 1.1.a 1.1 I-1 IV-1 4.1 4.1 4.1 (iii) 4 A A.1");
}

#[test]
fn references_in_formulas() {
    let body = r"$a\stackrel{\eqref{e}}{=}b$ (\(\ref{e}\)) \begin{equation}\label{e}x\end{equation}\[y\tag{\ref{e}b}\]";
    let page = page(&crate::article("", body));
    assert_eq!(page.texts("a[href='#e']"), ["(1)", "1"]);
    assert_eq!(page.texts(".castex-tag"), ["(1)", "(1b)"]);
}
