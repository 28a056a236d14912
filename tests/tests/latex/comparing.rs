//! `castex check --compare`: each kind of difference is found, and nothing else is reported.

use castex_tests::Project;

use crate::document;

/// `\ifpaper` is true only in the run that makes the PDF for the comparison. So a test can make the
/// two differ, however well castex reads the source.
const PAPER: &str = r"\newif\ifpaper\ifdefined\castexlabel\papertrue\fi";
const PROSE: &str = "Every bounded increasing sequence of real numbers converges to its supremum.";
const FIGURE: &str = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 90 40\n\
    /Helvetica findfont 12 scalefont setfont 5 15 moveto (figure words) show\n";

/// A project whose `a.tex` has its body from line 3.
fn project(class: &str, preamble: &str, body: &str) -> Project {
    let project = Project::new();
    project.write("a.tex", document(class, &format!("{PAPER}{preamble}"), body));
    project.write("plot.eps", FIGURE).write("other.eps", FIGURE);
    project
}

#[track_caller]
fn agrees(class: &str, preamble: &str, body: &str) {
    let run = project(class, preamble, body).run("castex check --compare a.tex");
    run.ok().said(&["the page agrees with the PDF"]);
}

/// The check fails with exactly these messages, each at its place.
#[track_caller]
fn differs(project: &Project, expected: &[(&str, &str)]) {
    let run = project.run("castex check --compare a.tex");
    let errors: Vec<_> =
        run.stderr.split("\n\n").filter_map(|it| Some(it.split_once("error: ")?.1)).collect();
    assert_eq!((run.code, errors.len()), (Some(1), expected.len()), "{}", run.stderr);
    for (error, (message, place)) in errors.iter().zip(expected) {
        let is_right = error.starts_with(message) && error.contains(&format!("--> {place}:"));
        assert!(is_right, "expected `{message}` at {place}:\n{}", run.stderr);
    }
}

/// The lines with prose around each, so that line `n` of them is line `2 + 2n` of the file.
fn among_prose(lines: &[&str]) -> String {
    format!("{PROSE}\n{}\n{PROSE}", lines.join(&format!("\n{PROSE}\n")))
}

#[test]
fn a_passage_that_one_side_lacks_is_reported_at_its_line() {
    let body = among_prose(&[
        r"\ifpaper This sentence got lost.\fi",
        r"\ifpaper\else Solution: take the limit.\fi",
        r"\ifpaper\[ a^2 + 7 \]\fi",
        r"\input{part}",
    ]);
    let project = project("article", "", &body);
    project.write(
        "part.tex",
        "Here begins another file.\n\n\\ifpaper Forgotten\\fi\n\nHere it ends.\n",
    );
    differs(
        &project,
        &[
            ("only the PDF has “This sentence got lost”", "a.tex:4"),
            ("only the page has “Solution take the limit”", "a.tex:6"),
            ("only the PDF has “a 2 7”", "a.tex:8"),
            ("only the PDF has “Forgotten”", "part.tex:3"),
        ],
    );
}

#[test]
fn stray_options_and_raw_tex_are_reported() {
    let body = among_prose(&[
        r"\ifpaper\else 0.4\fi\tikz\node[draw]{0.4};",
        r"\ifpaper\else[h]\fi",
        r"\ifpaper\else[]\fi",
        r"\ifpaper\else\textbackslash keystroke{} \fi",
    ]);
    differs(
        &project("article", r"\usepackage{tikz}", &body),
        &[
            ("only the page has “0.4”", "a.tex:4"),
            ("only the page has “[ h ]”", "a.tex:6"),
            ("only the page has “[ ]”", "a.tex:8"),
            ("only the page has “\\ keystroke”", "a.tex:10"),
        ],
    );
}

#[test]
fn wrong_numbers_and_labels_are_reported() {
    let body = among_prose(&[
        r"\ifpaper\setcounter{section}{2}\fi\section{Limits}",
        r"\ifpaper\setcounter{lemma}{4}\fi\begin{lemma}\label{key}It holds.\end{lemma}",
        r"\ifpaper\setcounter{equation}{6}\fi\begin{equation}x_1=y_7\end{equation}",
        r"\begin{enumerate}\ifpaper\setcounter{enumi}{8}\fi\item Prove it.\end{enumerate}",
    ]);
    differs(
        &project("article", r"\newtheorem{lemma}{Lemma}", &body),
        &[
            ("the page has “1” where the PDF has “3”", "a.tex:4"),
            ("the page has “1” where the PDF has “5”", "a.tex:6"),
            ("the label key is 1 on the page, and 5 in the PDF", "a.tex:6"),
            ("the page has “1” where the PDF has “7”", "a.tex:8"),
            ("the page has “1” where the PDF has “9”", "a.tex:10"),
        ],
    );
}

#[test]
fn missing_surplus_and_failed_pictures_are_reported() {
    let body = among_prose(&[
        r"\ifpaper\includegraphics{plot}\fi",
        r"\ifpaper\begin{tikzpicture}\draw(0,0)circle(1);\end{tikzpicture}\fi",
        r"\ifpaper\else\includegraphics{plot}\fi",
        r"\ifpaper\else\begin{tikzpicture}\draw(0,0)circle(1);\end{tikzpicture}\fi",
        r"\begin{tikzpicture}\draw(0,0)circle(1);\ifdefined\castexlabel\else\fault\fi\end{tikzpicture}",
    ]);
    differs(
        &project("article", r"\usepackage{graphicx,tikz}", &body),
        &[
            ("only the PDF has a picture", "a.tex:4"),
            ("only the PDF has a picture", "a.tex:6"),
            ("only the page has a picture", "a.tex:8"),
            ("only the page has a picture", "a.tex:10"),
            ("only the page has the source", "a.tex:12"),
        ],
    );
}

#[test]
fn text_in_a_frame_counts_and_white_text_does_not() {
    let body = among_prose(&[
        r"\begin{tcolorbox}Remember this rule. \ifpaper Always\fi\end{tcolorbox}\newpage",
        r"{\ifpaper\color{white}\fi Secret answer}",
        r"\begin{tabular}{l}\rowcolor{black}\color{white}Head\end{tabular}\newpage",
        r"\colorbox{black}{\color{white}Plain to see}",
    ]);
    differs(
        &project("article", r"\usepackage{tcolorbox,colortbl}", &body),
        &[
            ("only the PDF has “Always”", "a.tex:4"),
            ("only the page has “Secret answer”", "a.tex:6"),
        ],
    );
}

#[test]
fn the_furniture_of_pages_is_no_difference() {
    let body = format!(
        r"\includegraphics{{plot}}\title{{A short course of analysis}}\author{{Our Teacher}}\date{{}}\maketitle
        \tableofcontents\listoffigures\chapter{{Sequences}}\section{{Bounds}}\label{{bounds}}
        \index{{bound}}\index{{bound!upper}}{}\chapter{{Series}}See page~\pageref{{bounds}}.\index{{series}}
        \index{{écart}}\index{{zero}}
        \begin{{itemize}}\item Name:\dotfill\item Date:\hrulefill\end{{itemize}}
        \begin{{figure}}\includegraphics{{plot}}\caption{{A plot}}\end{{figure}}\printindex",
        format!("{PROSE} ").repeat(120)
    );
    agrees("book", r"\usepackage{makeidx,graphicx,hyperref}\makeindex", &body);
}

#[test]
fn the_making_of_letters_is_no_difference() {
    let body = r#"\parbox{13mm}{An efficient well-known characterisation}
        \textsc{Cauchy} suffices, \'Equation, G\'EOM\'ETRIE, gar\c{c}on, naïve, Stra\ss e, \oe uvre, \L ukasiewicz,
        \LaTeX, 1\,000 and 3.5, 2\textsuperscript{nd}, \{sets\} \& [lists] at \$5, \verb|a_b\c|"#;
    for preamble in
        ["", r"\usepackage[T1]{fontenc}\usepackage{microtype}", r"\usepackage{fontspec}"]
    {
        agrees("article", preamble, body);
    }
    let project = project("article", r"\usepackage{fontspec}", body);
    project.run("castex check --compare --pdf-engine xelatex a.tex").ok();
}

#[test]
fn other_alphabets_are_read() {
    let body = among_prose(&[
        r"{\fontencoding{T2A}\selectfont Каждая последовательность сходится\ifpaper{} всегда\fi}",
        r"{\fontencoding{LGR}\selectfont Κάθε φραγμένη ακολουθία έχει όριο ως αριθμός ή ύψος}",
    ]);
    let project = project("article", r"\usepackage[LGR,T2A,T1]{fontenc}", &body);
    differs(&project, &[("only the PDF has “всегда”", "a.tex:4")]);
}

#[test]
fn the_setting_of_formulas_is_no_difference() {
    let body = r"Let $x_1^{23}\leqslant\sqrt[3]{\alpha\Omega}$ and $\hat f'(\mathbf{AB})\neq\pmb{v}$ in $\mathbb R$.
        \begin{align}\sum_{k=0}^{n}\int_0^\infty\frac{\sin t}{10.5}\,\mathrm dt&=\overbrace{\mathcal L}^{\text{the limit}}\\
        \left(\begin{matrix}1&0\\0&\ell\end{matrix}\right)&\mapsto\lim_{\varepsilon\to0}\mathfrak g\phantom{77}\label{last}
        \end{align} That was \eqref{last}, with $\Re z$, $\aleph_0$ and $\hbar$.";
    agrees("article", r"\usepackage{amsmath,amssymb}", body);
}

#[test]
fn what_moves_or_repeats_on_paper_is_no_difference() {
    let rows: String = (1..=70).map(|row| format!("{row} & row\\\\\n")).collect();
    let body = format!(
        r"{PROSE}\footnote{{Ibid.}} \marginpar{{Note}}
        \begin{{table}}[p]\begin{{tabular}}{{ll}}1&2\\3&4\end{{tabular}}\caption{{Values}}\end{{table}}
        \begin{{minipage}}{{5cm}}Inner text\footnote{{A remark of its own.}}\end{{minipage}}
        \begin{{multicols}}{{2}}{PROSE} {PROSE}\end{{multicols}}
        \begin{{longtable}}{{ll}}Number & Name\\\endhead {rows}\end{{longtable}}
        \begin{{tikzpicture}}\node{{words that are drawn}};\end{{tikzpicture}}
\begin{{lstlisting}}[numbers=left]
total = first
print(total)
\end{{lstlisting}}"
    );
    agrees("article", r"\usepackage{multicol,longtable,listings,tikz}", &body);
}

#[test]
fn labels_that_are_set_after_their_text_are_no_difference_unless_they_are_wrong() {
    let list = |options: &str| {
        let item = |verb| format!(r"\task {verb} the sum of all the whole numbers below ten.");
        format!(
            r"\begin{{tasks}}[{options}](2){}\end{{tasks}}",
            ["Guess", "Find", "Check"].map(item).concat()
        )
    };
    agrees("article", r"\usepackage{tasks}", &list(""));
    let shifted = format!(r"\ifpaper{}\else{}\fi", list(""), list("start=2"));
    let run =
        project("article", r"\usepackage{tasks}", &shifted).run("castex check --compare a.tex");
    assert_eq!(run.code, Some(1), "{}", run.stderr);
    run.said(&["“d”"]);
}

#[test]
fn page_numbers_of_theorems_and_empty_pictures_are_no_difference() {
    let body = format!(
        r"\setcounter{{page}}{{70}}\begin{{law}}[Monotony]{PROSE}\end{{law}}
        \begin{{picture}}(50,50)\end{{picture}}{PROSE}\par\listtheorems{{law}}"
    );
    agrees("article", r"\usepackage{ntheorem}\newtheorem{law}{Law}", &body);
}

#[test]
fn cells_and_parts_for_one_medium_are_no_difference() {
    let body = r"\giacinput{factor(x^4-1)} The value is \giac{6*7}, or $y=\giac{2^10}$.
        \giacinput{plot(sin(x))} \giaclink{1+1}
%HEVEA Only on the web, with $z_9$.
        \begin{latexonly}Only on paper, with $w_8$.\end{latexonly}
        \ifhevea Click here.\else Turn over.\fi";
    agrees("article", "", body);
}

#[test]
fn slides_count_once_and_a_fault_in_them_is_found() {
    let frames = r"\section{Limits}\begin{frame}{Outline}\tableofcontents\end{frame}
        \begin{frame}[label=steps]{Steps}First this. \pause Then that.
        \begin{enumerate}\item<3-> One more. \item<4-> The last.\end{enumerate}\end{frame}
        \begin{frame}{Change}\only<1>{The value is small.}\only<2>{The value is large.}
        \begin{block}{Rule}Keep going.\end{block}\end{frame}
        \begin{frame}{Figures}\only<1>{\includegraphics{plot}}\only<2>{\includegraphics{other}}\end{frame}
        \begin{frame}{Drawings}\only<1>{\tikz\draw(0,0)circle(1);}\only<2>{\tikz\draw(0,0)circle(2);}\end{frame}
        \ifpaper\againframe<2>{steps}\fi";
    agrees("beamer", r"\usetheme{Warsaw}\usepackage{tikz}", frames);
    let hidden = among_prose(&[r"\ifpaper\expandafter\invisible\fi{Never shown}"]);
    let project = project("beamer", "", &format!(r"\begin{{frame}}{hidden}\end{{frame}}"));
    differs(&project, &[("only the page has “Never shown”", "a.tex:4")]);
}

#[test]
fn a_heading_that_slides_do_not_print_takes_no_word_from_the_text() {
    let frames = r"\begin{frame}{Rank}Subtract $C_4$ and $C_5$\end{frame}\section{Rank and inverse}
        \subsection{Defining conditional probability}
        \begin{frame}{Conditional probability}Conditional probability\par It is a ratio.\end{frame}
        \begin{frame}{Heights}From $180$ to $185$\end{frame}\section{From bars to curves}
        \begin{frame}{Curves}They are smooth.\end{frame}";
    agrees("beamer", "", frames);
    let outline = r"\ifpaper\AtBeginSection{\begin{frame}{Plan}\tableofcontents\end{frame}}\fi";
    agrees("beamer", outline, frames);
}

#[test]
fn signs_and_index_entries_that_paper_spells_otherwise_are_no_difference() {
    let body = r"At 20\textcelsius{} it is $\mathcal{o}(t)$, so \ding{172} 1 holds.
        \index{abs}\index{affix}\index{affix!real}\index{affix@\texttt{affix}}\index{bound}\printindex";
    agrees("article", r"\usepackage{makeidx,pifont}\makeindex", body);
}

#[test]
fn text_in_formulas_does_not_shift_what_is_around_it() {
    let body = among_prose(&[
        r"If $x>0$, $x|a$ and $x|b$, and $\forall m\Subset\mathbb{R}, m|a\text{ and }m|b$, then $x=d$.",
        r"$s\xrightarrow{\text{7.3}}t\xrightarrow{\text{§7}}u$",
    ]);
    agrees("article", r"\usepackage{amsmath,amssymb}", &body);
}

#[test]
fn references_to_pages_are_no_difference() {
    let body =
        r"\section{Sets}\label{sets}Of \pageref{LastPage} pages.\newpage See~\vref{sets} now.";
    agrees("article", r"\usepackage{lastpage,varioref}", body);
}

#[test]
fn names_in_formulas_are_not_taken_for_prose_that_has_moved() {
    let body = among_prose(&[
        r"$comb(n,1)+comb(n,2)+comb(n,3)$",
        r"$Proba(1)$ comb(5,4) $Proba(2)$ comb(6,7) $Proba(3)$ comb(8,9) $Proba(4)$",
    ]);
    agrees("article", "", &body);
}

#[test]
fn kerning_in_large_type_splits_no_word() {
    let project = project("article", "", &among_prose(&[r"\ifpaper{\Huge Tables}\fi{}"]));
    differs(&project, &[("only the PDF has “Tables”", "a.tex:4")]);
}

#[test]
fn a_listing_in_fixed_columns_has_words() {
    let listing = r"\begin{lstlisting}";
    let body =
        among_prose(&[&format!("\\ifpaper\n{listing}\ntotal = 125\n\\end{{lstlisting}}\n\\fi")]);
    let run =
        project("article", r"\usepackage{listings}", &body).run("castex check --compare a.tex");
    run.failed().said(&["only the PDF has “total = 125”"]);
}

#[test]
fn a_footnote_that_has_no_room_on_its_page_is_no_difference() {
    let body = r"Avant.\par\vspace*{\dimexpr\textheight-2\baselineskip}Texte\footnote{Une note.}\par Suite.";
    agrees("article", r"\usepackage[T1]{fontenc}\usepackage[french]{babel}", body);
}

#[test]
fn characters_that_end_a_line_of_the_log_are_read() {
    agrees("article", r"\usepackage{fontspec}", r"Let $\gamma$ be small, and $\Omega$ be large.");
}

#[test]
fn the_order_of_digits_counts_in_the_number_of_an_equation() {
    let equation = r"\setcounter{equation}{\ifpaper20\else11\fi}\begin{equation}x=y\end{equation}";
    let project = project("article", "", &among_prose(&[equation]));
    let run = project.run("castex check --compare a.tex").failed();
    run.said(&["the page has “12” where the PDF has “21”"]);
}

#[test]
fn slides_that_replace_each_others_text_are_not_shuffled() {
    let frame = r"\begin{frame}{Sets}\only<1>{David Hilbert \dag\ 1943 \includegraphics{plot} Emmy Noether \dag\ 1935}
        \only<2>{There are very many natural numbers, $1, 2, \ldots$, and $\aleph_0+1\geq\aleph_0$.}\end{frame}";
    agrees("beamer", "", frame);
}

#[test]
fn a_tree_and_the_label_before_a_picture_are_no_difference() {
    let body = r"\begin{enumerate}\item Here is a tree:
        \pstree{\Tdot}{\Tdot\naput{$\frac19$}\Tdot\nbput{\begin{pspicture}(1,1)\psline(1,1)\end{pspicture}}}
        \item\begin{pspicture}(3,2)\psframe(3,2)\end{pspicture} has which perimeter?\end{enumerate}";
    agrees("article", r"\usepackage{pst-tree}", body);
}

/// With these, the page has pictures that the PDF does not have as one picture each.
const DRAWN: &str = r"\usepackage{graphicx,tikz,menukeys,pgfgantt}";

#[test]
fn what_latex_draws_for_the_page_is_no_difference() {
    let task = "Every pupil has to hand in its first draft of the essay";
    let rows = format!(r"\ganttbar{{{task}}}{{1}}{{2}}\\").repeat(5);
    let body = among_prose(&[
        r"Press \keys{Ctrl + Shift + Every}",
        &format!(r"\begin{{ganttchart}}{{1}}{{3}}{rows}\end{{ganttchart}}"),
        &format!(r"$\xymatrix{{{}}}$", format!(r"*\txt<3cm>{{{task}}}\\").repeat(5)),
        r"\includegraphics[angle=90]{plot} \includegraphics[trim=5 5 5 5,clip]{other}",
    ]);
    agrees("article", &format!(r"{DRAWN}\usepackage[all]{{xy}}"), &body);
}

#[test]
fn a_drawing_does_not_cover_a_loss_beside_it() {
    let body = among_prose(&[
        r"$\xymatrix{A\ar[r]&B}$ \ifpaper This sentence got lost.\fi",
        r"\keys{Ctrl + C} \ifpaper\includegraphics{plot}\includegraphics{other}\fi",
        r"\tikz\draw(0,0)circle(1); \ifpaper\tikz\draw(0,0)circle(2);\fi",
    ]);
    differs(
        &project("article", &format!(r"{DRAWN}\usepackage[all]{{xy}}"), &body),
        &[
            ("the page has a picture where the PDF has “A … B This sentence got lost”", "a.tex:4"),
            ("only the PDF has “(picture)", "a.tex:6"),
            ("only the PDF has a picture", "a.tex:8"),
        ],
    );
}

#[test]
fn white_text_may_be_left_out_unless_it_stands_on_a_colour() {
    let body = among_prose(&[
        r"\includegraphics{plot} \colorbox{red}{Question} \textcolor{white}{Secret answer}",
        r"\colorbox{black}{\color{white}Plain \ifpaper warning\fi}",
    ]);
    let project = project("article", r"\usepackage{graphicx,xcolor}", &body);
    differs(&project, &[("only the PDF has “warning”", "a.tex:6")]);
}

#[test]
fn an_error_of_only_the_first_pass_stops_nothing() {
    let preamble =
        r"\usepackage{perpage}\MakePerPage{footnote}\renewcommand\thefootnote{\fnsymbol{footnote}}";
    let body = r"Text.\footnote{A note.}\newpage ".repeat(12);
    let project = project("article", preamble, &body);
    project.run("castex check --compare a.tex").ok().said(&["the page agrees with the PDF"]);
    project.run("castex build a.tex -o a.pdf").ok();
}

#[test]
fn pages_that_latex_makes_in_spite_of_errors_are_compared() {
    let body = among_prose(&[
        r"\ifpaper\fault\fi See section~\ref{last}.",
        r"\ifpaper Forgotten\fi\section{Last}\label{last}",
    ]);
    differs(
        &project("article", "", &body),
        &[("LaTeX", "a.tex:4"), ("only the PDF has “Forgotten”", "a.tex:6")],
    );
}

#[test]
fn a_source_that_gives_no_pdf_is_not_compared() {
    let project = project("article", "", "Text.\n\\ifpaper\\fault\\fi");
    let run = project.write("b.md", "Text.").run("castex check --compare a.tex b.md").failed();
    let run = run.said(&["a.tex:4", "--compare is for LaTeX sources"]);
    assert!(!run.stderr.contains("agrees"), "{}", run.stderr);
}
