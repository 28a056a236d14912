//! `castex check` notes what stands in the way of readers with disabilities.

use castex_tests::Project;

const PICTURE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>"#;

/// The criterion and the line of each note, in the order of the lines.
fn notes(project: &Project, name: &str, text: &str) -> Vec<(String, usize)> {
    project.write("p.svg", PICTURE).write(name, text);
    let checked = project.run(&format!("castex check {name}")).ok();
    let note = regex::Regex::new(r"WCAG ([\d.]+)\)\s+--> [\w.]+:(\d+)").unwrap();
    let found = note.captures_iter(&checked.stderr);
    let mut notes: Vec<(String, usize)> =
        found.map(|it| (it[1].into(), it[2].parse().unwrap())).collect();
    notes.sort_by_key(|note| note.1);
    notes
}

fn expected<const N: usize>(notes: [(&str, usize); N]) -> Vec<(String, usize)> {
    notes.map(|(criterion, line)| (criterion.into(), line)).into()
}

#[test]
fn in_markdown() {
    let text = "# Sets\n\n![A square](p.svg) ![](p.svg){alt=\"A square\"}\n\n### Sets\n\nSee ![](p.svg)\n\n\
        ## Maps\n\n<img src=\"p.svg\" alt=\"\">\n\n<img src=\"p.svg\">\n";
    for project in Project::for_each_pandoc() {
        assert_eq!(
            notes(&project, "a.md", text),
            expected([("3.1.1", 1), ("1.3.1", 5), ("1.1.1", 7), ("1.1.1", 13)])
        );
        assert_eq!(notes(&project, "a.md", "---\nlang: fr\n---\n\n# A\n\n## B\n\n# C\n"), []);
    }
}

#[test]
fn in_latex_and_not_in_a_build() {
    let text = r"\documentclass{article}\usepackage{graphicx}
        \begin{document}\section{Sets}\subsection{Unions}\section{Maps}
        \subsubsection{Images}\includegraphics[alt={A square}]{p.svg}
        \includegraphics{p.svg}
        \begin{figure}\includegraphics{p.svg}\caption{A square}\end{figure}\end{document}";
    let project = Project::new();
    assert_eq!(
        notes(&project, "a.tex", text),
        expected([("3.1.1", 2), ("1.3.1", 3), ("1.1.1", 4)])
    );
    assert!(!project.run("castex build a.tex").ok().stderr.contains("WCAG"));
    let english =
        r"\documentclass{article}\usepackage[english]{babel}\begin{document}Text.\end{document}";
    assert_eq!(notes(&project, "a.tex", english), []);
}
