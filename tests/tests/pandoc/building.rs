//! `castex build` of Markdown.

use castex_tests::cases::{COMMANDS, FINDING};
use castex_tests::{Page, Project};

fn build(project: &Project, markdown: &str) -> Page {
    project.write("a.md", markdown).run("castex build a.md -o a.html").quiet();
    project.page("a.html")
}

#[test]
fn finds_cells() {
    for project in Project::for_each_pandoc() {
        for case in FINDING.iter().chain(COMMANDS) {
            case.check(&build(&project, case.markdown));
        }
    }
}

#[test]
fn reads_the_commands_that_pandoc_loses() {
    let text = "\\giacinput{23 % 7} \\giacinput[style=\"width:50%\"]{1}\\giacinput{\"}\"}{x}\n\\giaccmd{abs}\n{-2}\n\n\
        left          right\n------------  -----\n\\giac{3+4}    cell\n";
    for project in Project::for_each_pandoc() {
        let page = build(&project, text);
        assert_eq!(page.results(), ["2 % 7", "1", "\"}\"", "2", "7"]);
        assert_eq!(page.texts("td")[1], "cell");
        assert!(!project.read("a.html").contains('\u{e0c5}'));
    }
}

#[test]
fn macros_can_wrap_commands() {
    let text = "\\newcommand{\\R}{\\mathbb{R}}\n\\newcommand{\\twice}[1]{\\giacinput{2*#1}}\n\n$\\R$ \\twice{21}\n";
    let page = build(&Project::new(), text);
    assert_eq!((page.results(), page.texts("math")), (vec!["42".into()], vec!["ℝ".into()]));
}

#[test]
fn sessions_are_separate() {
    let text = "```giac\na:=1\n```\n\n```giac\n#| session: other\na\n```\n\n```giac\n#| eval: false\na:=9\n```\n\n`{giac} a`";
    assert_eq!(build(&Project::new(), text).results(), ["1", "a", "", "1"]);
}

#[test]
fn a_captioned_picture_is_a_figure() {
    let text = "See @fig-b.\n\n```giac\n#| fig-cap: A\nplot(x)\n```\n\n```giac\n#| label: fig-b\n#| fig-cap: B\nplot(x^2)\n```\n";
    let page = build(&Project::new(), text);
    assert_eq!(page.texts(".castex-caption"), ["Figure 1: A", "Figure 2: B"]);
    assert_eq!(page.texts("a[href='#fig-b']"), ["Figure 2"]);
    assert_eq!(page.count("#fig-b svg[role=img]"), 1);
}

#[test]
fn assets_and_images_go_beside_the_output() {
    let project = Project::new();
    project
        .write("in/a.md", "![x](pics/a%20b.svg) ![y](../up.svg) `{giac} 1`")
        .write("in/pics/a b.svg", "one")
        .write("up.svg", "two");
    project.run("castex build in/a.md -o out/deep/a.html").quiet();
    let sources = project.page("out/deep/a.html").attributes("img", "src");
    let contents: Vec<_> = sources
        .iter()
        .map(|source| project.read(&format!("out/deep/{}", source.replace("%20", " "))))
        .collect();
    assert_eq!(contents, ["one", "two"]);
    assert!(project.path("out/deep/castex/giac.js").exists());

    project
        .run("castex build in/a.md -o out/deep/b.html --assets-dir out/shared -- --css my.css")
        .quiet();
    assert_eq!(
        project
            .page("out/deep/b.html")
            .count("script[src^='../shared/castex.js?v='], link[href='my.css']"),
        2
    );
    assert!(project.path("out/shared/giac.js").exists());
}

#[test]
fn a_single_file_needs_no_other() {
    for project in Project::for_each_pandoc() {
        project
            .write("a.md", "`{giac} 1+1`")
            .run("castex build a.md -o out/a.html --single-file")
            .quiet();
        assert_eq!(std::fs::read_dir(project.path("out")).unwrap().count(), 1);
        let page = project.page("out/a.html");
        assert_eq!(page.count("[src]:not([src^='data:']), link:not([href^='data:'])"), 0);
        assert!(project.read("out/a.html").len() > 4_000_000);
    }
}

#[test]
fn a_build_is_reproducible() {
    let project = Project::new();
    project.write("a.md", "```giac\nranm(3,3)\n```\n\n```giac\nplot(sin(x))\n```\n");
    project.run("castex build a.md -o one.html --no-cache").quiet();
    project.run("castex build a.md -o two.html --no-cache").quiet();
    assert_eq!(project.read("one.html"), project.read("two.html"));
}

#[test]
fn reads_files_as_editors_save_them() {
    let text = "Été\r\n\r\n```giac\r\n#| format: text\r\n\"é\"\r\n```\r\n";
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let project = Project::new();
    for (bytes, warning) in
        [(format!("\u{feff}{text}").into_bytes(), ""), (utf16, ""), (latin1, "read as Latin-1")]
    {
        project.write("a.md", bytes).run("castex build a.md").ok().said(&[warning]);
        assert_eq!(project.page("a.html").results(), ["\"é\""]);
    }
}

#[test]
fn the_author_can_choose_how_formulas_are_shown() {
    let [old, recent] = Project::for_each_pandoc();
    for (project, flags, is_mathml) in [
        (&old, "--katex", false),
        (&recent, "--math-method=katex", false),
        (&recent, "--math-method mathjax:local.js", false),
        (&recent, "--math-method=mathml", true),
    ] {
        project.write("a.md", "$x^2$").write("b.tex", "$x^2$");
        for source in ["a.md", "b.tex"] {
            project.run(&format!("castex build {source} -o a.html -- {flags}")).quiet();
            let page = project.page("a.html");
            let counts = [page.count("math"), page.count("span.math")];
            assert_eq!(counts, if is_mathml { [1, 0] } else { [0, 1] }, "{source} {flags}");
        }
    }
}

#[test]
fn a_formula_defines_macros_for_later_ones() {
    let text = r"$$\newcommand{\K}{\mathbb{K}}$$

A field $\K$. $$\def\arraystretch{1.5}\begin{array}{c}1\\2\end{array}$$";
    for project in Project::for_each_pandoc() {
        project.write("a.md", text).run("castex build a.md -o a.html").quiet();
        assert_eq!(project.page("a.html").texts("math"), ["𝕂", "12"]);
        project.run("castex build a.md -o b.tex").quiet();
        let latex = project.read("b.tex");
        assert!(latex.contains(r"\(\mathbb{K}\)") && latex.contains(r"\def\arraystretch{1.5}"));
    }
}
