//! The numbers of equations and figures, and the references to them, with and without pandoc-crossref.

use castex_tests::{Page, Project};

const EQUATIONS: &str = r"# Start {#sec-a}

See \eqref{last}, $\eqref{a}$ and \ref{star} in \ref{sec-a}.

\begin{equation}\label{a}
u = \giac{2+3}
\end{equation}

\begin{align}
	a &= b \nonumber \\
	c &= d \\
	e &= f \tag{S}\label{star} \\
	g &\overset{\eqref{a}}{=} h \label{last}
	\end{align}

End.
";

const WAVE: &str =
    "```giac\n#| label: fig-wave\n#| fig-cap: The *graph* of $\\sin x$\nplot(sin(x))\n```\n\n";

fn figures() -> String {
    format!(
        "![Photo](p.png){{#fig-p}}\n\n{WAVE}![Last](p.png)\n\nLook [see @fig-wave, left], [-@fig-wave].\n"
    )
}

#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let whole = squeezed(text);
    let mut rest = whole.as_str();
    for part in parts {
        let found = rest.split_once(&squeezed(part));
        rest = found.unwrap_or_else(|| panic!("`{part}` is not in its place in:\n{text}")).1;
    }
}

/// The words of a page, without the LaTeX that MathML carries along.
fn words(project: &Project, name: &str) -> String {
    let html = project.read(name);
    let parts =
        html.split("<annotation").map(|it| it.split_once("</annotation>").map_or(it, |it| it.1));
    Page::parse(&parts.collect::<String>()).texts("body").concat()
}

#[test]
fn equations_have_the_same_numbers_in_every_format() {
    let numbers = ["See (3), (1) and S in 1.", "5", "(1)", "(2)", "(S)", "(1)", "(3)", "End."];
    for project in Project::for_each_pandoc() {
        project.write("a.md", EQUATIONS).run("castex build a.md -o a.pdf -- -N").quiet();
        has_in_order(&project.pdf_text("a.pdf"), &numbers);
        let filter = format!("pandoc a.md -F castex {}", project.mathml());
        for command in ["castex build a.md", &filter] {
            project.run(&format!("{command} -o a.html")).quiet();
            has_in_order(&words(&project, "a.html"), &numbers);
            let page = project.page("a.html");
            assert_eq!(page.attributes("p > a", "href"), ["#last", "#a", "#star", "#sec-a"]);
            assert_eq!(page.count("#a, #star, #last"), 3);
            assert!(!words(&project, "a.html").contains("n}"));
        }
        project.run("castex build a.md -o a.docx").quiet();
        has_in_order(&project.run("pandoc a.docx -t markdown").ok().stdout, &numbers[1..]);
    }
}

#[test]
fn mathjax_gets_tags_and_a_page_without_cells_gets_no_assets() {
    let project = Project::new();
    let text = "\\begin{equation}a\\label{x}\\end{equation}\n";
    let html = project.write("a.md", text).run("pandoc a.md -F castex --mathjax").quiet().stdout;
    assert!(html.contains(r"\begin{equation}a\tag{1}\end{equation}"), "{html}");
    assert!(!project.path("castex").exists());
}

#[test]
fn a_reference_to_nothing_is_reported_at_its_line() {
    let project = Project::new();
    project.write("a.md", "$$a\\tag1\\label{first}$$\n\nSee \\eqref{frist}.\n");
    project.run("castex build a.md").ok().said(&["`frist`", "a.md:3", "did you mean `first`?"]);
    assert!(words(&project, "a.html").contains("See (??)."));
}

#[test]
fn cells_and_other_figures_share_one_counter() {
    let captions = ["Figure 1: Photo", "Figure 2: The graph of sin", "Figure 3: Last"];
    for project in Project::for_each_pandoc() {
        project.write("a.md", figures()).write_picture("p.png");
        let filter = format!("pandoc a.md -F castex {}", project.mathml());
        for command in ["castex build a.md", &filter] {
            project.run(&format!("{command} -o a.html")).quiet();
            has_in_order(&words(&project, "a.html"), &captions);
            has_in_order(&words(&project, "a.html"), &["Look see Figure 2, left, 2."]);
            assert_eq!(project.page("a.html").count(".castex-caption :is(em, math)"), 2);
        }
        // LaTeX lets the other figures float.
        project.run("castex build a.md -o a.pdf").quiet();
        let text = project.pdf_text("a.pdf");
        for part in captions.into_iter().chain(["Look see Figure 2, left, 2."]) {
            has_in_order(&text, &[part]);
        }
        project.run("castex build a.md -o a.docx").quiet();
        let text = project.run("pandoc a.docx -t markdown").ok().stdout;
        has_in_order(&text, &["Figure 1: Photo", "Figure 2: The *graph* of $", "Figure 3: Last"]);
    }
}

#[test]
fn a_figure_and_a_book_can_share_brackets() {
    let project = Project::new();
    let book = "references: [{id: k, title: T, author: [{family: Kay}], issued: 1984}]";
    project.write("a.md", format!("---\n{book}\n---\n\n{WAVE}See [@fig-wave; @k, p. 3].\n"));
    project.run("castex build a.md -- --citeproc").quiet();
    has_in_order(&words(&project, "a.html"), &["See Figure 1 (Kay 1984, 3)."]);
}

#[test]
fn typst_numbers_the_figures_itself() {
    let project = Project::new().with_tool("quarto");
    project.write("a.md", figures()).write_picture("p.png");
    project.run("castex build a.md -o a.typ").quiet();
    project.run("quarto typst compile a.typ").ok();
    let parts =
        ["Figure 1: Photo", "Figure 2: The graph of sin", "Figure 3: Last", "Figure 2, left, 2."];
    has_in_order(&project.pdf_text("a.pdf"), &parts);
}

#[test]
fn figures_get_numbers_only_where_a_cell_or_a_reference_needs_them() {
    let project = Project::new();
    project
        .write_picture("p.png")
        .write("a.md", "![A](p.png)\n\n![B\\label{b}](p.png)\n\n`{giac} 1`\n");
    project.run("castex build a.md").quiet();
    assert_eq!(project.page("a.html").texts("figcaption"), ["A", "B"]);
    project.write("a.md", project.read("a.md") + "See \\ref{b}.").run("castex build a.md").quiet();
    assert_eq!(
        project.page("a.html").texts("figcaption, a[href='#b'], #b"),
        ["Figure 1: A", "Figure 2: B", "", "2"]
    );
}

const FOR_CROSSREF: &str = "$$ y = \\giac{2+3} $$ {#eq:five}\n\n$$ z = 1 $$ {#eq:one}\n\n\
    ![Photo](p.png){#fig:p}\n\n```giac\n#| label: fig:wave\n#| fig-cap: A wave\nplot(sin(x))\n```\n\n\
    See @eq:five, @eq:one, @fig:p and @fig:wave.\n";

#[test]
fn pandoc_crossref_works_before_and_after_castex() {
    let project = Project::new().with_tool("quarto");
    project.write("a.md", FOR_CROSSREF).write_picture("p.png");
    for command in [
        "pandoc a.md --mathml -F castex -F pandoc-crossref",
        "pandoc a.md --mathml -F pandoc-crossref -F castex",
        "castex build a.md",
    ] {
        let rest = if command.starts_with("castex") { "-- -F pandoc-crossref" } else { "" };
        project.run(&format!("{command} -o a.html {rest}")).ok();
        project.run(&format!("{command} -o a.pdf {rest}")).ok();
        for text in [words(&project, "a.html"), project.pdf_text("a.pdf")] {
            has_in_order(&text, &["5", "(1)", "1", "(2)", "See eq. 1, eq. 2, fig. 1 and fig. 2."]);
            has_in_order(&text, &["Figure 1: Photo"]);
            has_in_order(&text, &["Figure 2: A wave"]);
            assert!(!text.contains("{#"), "{command}: {text}");
        }
        assert_eq!(project.page("a.html").count("[id='fig:wave'] svg[role=img]"), 1, "{command}");
    }
}

#[test]
fn a_cell_before_a_figure_of_pandoc_crossref_is_first_or_is_reported() {
    let project = Project::new().with_tool("quarto");
    project.write("a.md", format!("{WAVE}![Photo](p.png){{#fig:p}}\n\nSee @fig-wave."));
    project.run("pandoc a.md --mathml -F castex -F pandoc-crossref -o a.html").ok();
    has_in_order(&words(&project, "a.html"), &["Figure 1: The", "Figure 2: Photo", "See fig. 1."]);
    let run = project.run("pandoc a.md --mathml -F pandoc-crossref -F castex -o a.html");
    run.ok().said(&["a.md:1", "put castex before pandoc-crossref"]);
    has_in_order(
        &words(&project, "a.html"),
        &["Figure 2: The", "Figure 1: Photo", "See Figure 2."],
    );
}
