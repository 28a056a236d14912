//! Finding cells, in HTML and in PDF.

use crate::{article, has_in_order, page, printed};

const FONTS: &str = r"\usepackage[T1]{fontenc}\usepackage{lmodern,listings}";

/// Each cell is its code and its result, which both the page and the PDF must show.
#[track_caller]
fn check(preamble: &str, body: &str, cells: &[(&str, &str)]) -> castex_tests::Page {
    let project = article(&format!("{FONTS}{preamble}"), body);
    let page = page(&project);
    assert_eq!(page.codes(), cells.iter().map(|cell| cell.0).collect::<Vec<_>>());
    assert_eq!(page.results(), cells.iter().map(|cell| cell.1).collect::<Vec<_>>());
    has_in_order(
        &printed(&project),
        &cells.iter().flat_map(|cell| [cell.0, cell.1]).collect::<Vec<_>>(),
    );
    page
}

#[test]
fn literal_commands_make_no_cell() {
    let body = "\\verb|\\giacinput{1}| % \\giacinput{2}\n\\begin{verbatim}\n\\giacinput{3}\n\\end{verbatim}
\\begin{lstlisting}\n\\giacinput{4}\n\\end{lstlisting}\n\\iffalse\\giacinput{5}\\fi
\\begin{rawhtml}<!-- \\giacinput{6} -->\\end{rawhtml}";
    let kept = [r"\giacinput{1}", r"\giacinput{3}", r"\giacinput{4}"];
    has_in_order(&check("", body, &[]).texts("main").concat(), &kept);
    has_in_order(&printed(&article(FONTS, body)), &kept);
}

#[test]
fn containers() {
    let body = r"\begin{enumerate}\item one \begin{itemize}\item \giacinput{ifactor(84)}\\ \item two
        \begin{giacprog}1+2\end{giacprog}\end{itemize}\item three\end{enumerate}
        \begin{quote}\giacinput{ifactor(84)}\end{quote}
        \begin{tabular}{lp{4cm}}\giacinput{7 % 5} & \giacinput{2+2}\\ a & b\end{tabular}
        \textbf{\giacinput{8 % 5}}\footnote{\giacinput{9 % 5}}";
    let factors = ("ifactor(84)", "2^2*3*7");
    let cells = [
        factors,
        ("1+2", "3"),
        factors,
        ("7 % 5", "2 % 5"),
        ("2+2", "4"),
        ("8 % 5", "-2 % 5"),
        ("9 % 5", "-1 % 5"),
    ];
    let page = check("", body, &cells);
    assert_eq!((page.count("main > ol > li"), page.count("li li .castex-cell")), (2, 2));
}

#[test]
fn code_stays_as_typed() {
    let program = "f(x):={\n\n    return (x % 7)^2;\n}:;\nf(23)";
    let body = format!(
        "\\begin{{giacprog}}\r\nu:=4:;\r\nu^3\r\n\\end{{giacprog}}\r\n\\begin{{giacprog}}\n{program}\n\\end{{giacprog}}
        \\giacinput{{}}\\giacinput{{// note}}\\giacinput{{1<2}}\\giacinput{{\"</textarea><b>x\"}}\\giacinput{{\"a_b & 5% #1 --~\"}}
        \\giacinput{{(k^2)$(k=1..4)}} and \\giacinput{{(k^2)$(k=1..4)}}\\giacinput{{[[1,2],[3,4]]*[1,1]}}\\giacinput{{a*b*c}}
        \\giacinput{{%{{1,2%}} union %{{2,3%}}}}"
    );
    let page = check(
        r"\usepackage[french]{babel}",
        &body,
        &[
            ("u:=4:;\nu^3", "64"),
            (program, "-3 % 7"),
            ("", ""),
            ("// note", ""),
            ("1<2", "true"),
            ("\"</textarea><b>x\"", "\"</textarea><b>x\""),
            ("\"a_b & 5% #1 --~\"", "\"a_b & 5% #1 --~\""),
            ("(k^2)$(k=1..4)", "1,4,9,16"),
            ("(k^2)$(k=1..4)", "1,4,9,16"),
            ("[[1,2],[3,4]]*[1,1]", "[3,7]"),
            ("a*b*c", "a*b*c"),
            ("%{1,2%} union %{2,3%}", "set[1,2,3]"),
        ],
    );
    assert_eq!(page.count("main b, main em"), 0);
}

#[test]
fn the_authors_macros_wrap_cells() {
    let preamble = r"\newcommand\factored[1]{\giacinput{factor(#1)}}\let\alias\giacinput
        \newcommand\more{\giacinput{c:=c+1}}\newenvironment{code}{\begin{giacprog}}{\end{giacprog}}
        \newcommand\twice[1]{#1#1}";
    let body = "\\factored{x^2 - 1}\\factored{x^2-4}\\giacinput{c:=10}\\more\\more\\twice{\\giacinput{c:=2*c}}
        \\begin{code}\nc % 5\n\\end{code}";
    check(
        &format!("\\input{{giac.tex}}{preamble}"),
        &format!("{body}\\alias{{c+1}}"),
        &[
            ("factor(x^2 - 1)", "(x-1)*(x+1)"),
            ("factor(x^2-4)", "(x-2)*(x+2)"),
            ("c:=10", "10"),
            ("c:=c+1", "11"),
            ("c:=c+1", "12"),
            ("c:=2*c", "24"),
            ("c:=2*c", "48"),
            ("c % 5", "-2 % 5"),
            ("c+1", "49"),
        ],
    );
}

#[test]
fn results_in_prose_formulas_and_headings() {
    let body = r"\tableofcontents\section{In \giac{6*7}} It is \giac{2+3}, and $x=\giac{2+3}$.
        \begin{align}y&=\val{3^4}\end{align}";
    let project = article(r"\usepackage{amsmath}\newcommand\val[1]{\giac{#1}}", body);
    let page = page(&project);
    assert_eq!(page.results(), ["42", "5", "5", "81"]);
    let expected = ["In 42", "In 42", "It is 5, and x=5", "y=81"];
    has_in_order(&page.texts("main").concat(), &["In 42", "In 42", "It is 5", "x=5", "y=81"]);
    has_in_order(&printed(&project), &expected);
}

#[test]
fn an_older_giac_macro_stays_the_authors() {
    let project =
        article(r"\input{giac}\newcommand\giac{Giac}", r"\giac{} computes \giacinput{1+1}");
    assert_eq!(page(&project).results(), ["2"]);
    has_in_order(&printed(&project), &["Giac computes", "1+1", "2"]);
}

#[test]
fn check_names_the_file_and_line() {
    let project = article(r"\def\c#1{\giacinput{#1}}", "\\input{part}\n\\c{1+}");
    project.write("part.tex", "text\n\\giacinput{2+2}\n");
    let lines = project.run("castex check a.tex --json").failed().said(&["a.tex:4"]).json_lines();
    let places: Vec<_> = lines
        .iter()
        .map(|line| format!("{}:{}", line["file"].as_str().unwrap(), line["line"]))
        .collect();
    assert_eq!(places, ["part.tex:2", "a.tex:4"]);
}

#[test]
fn a_command_written_as_an_environment_is_a_cell_with_a_note() {
    let project = article("", r"\begin{giacinput}ifactor(84)+0\end{giacinput}");
    project.run("castex build a.tex").ok().said(&["note: giacinput is a command", "a.tex:3"]);
    assert_eq!(project.page("a.html").codes(), ["ifactor(84)+0"]);
}

#[test]
fn the_french_macros_name_their_link_in_french() {
    let page = page(&article(r"\input{giacfr.tex}", r"\giaclink{https://example.org/x}"));
    assert_eq!(page.texts("a[href='https://example.org/x']"), ["Tester en ligne"]);
}
