//! Documents, websites and books that real Quarto renders, with castex's extension.

use castex_tests::Project;

fn project(config: &str) -> Project {
    let project = Project::new().with_tool("quarto");
    if !config.is_empty() {
        project.write("_quarto.yml", config);
    }
    project.run("castex quarto init").quiet();
    project
}

const WAVE: &str = "```{giac}\n#| label: fig-wave\n#| fig-cap: A *wave*\nplot(sin(t),t)\n```\n\n";

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn init_can_run_twice() {
    let project = project("# Mine\nproject:\n  type: website\nfilters:\n  - mine.lua\n");
    let files = ["_quarto.yml", "_extensions/castex/castex.lua"];
    let first = files.map(|name| project.read(name));
    assert_eq!(first[0], "# Mine\nproject:\n  type: website\nfilters:\n  - castex\n  - mine.lua\n");
    project.write(files[1], "-- of an earlier release").run("castex quarto init .").quiet();
    assert_eq!(files.map(|name| project.read(name)), first);
    project.run("castex quarto init nowhere").failed().said(&["nowhere is not a folder"]);
}

#[test]
fn a_document_has_cells_and_quartos_references_in_every_format() {
    let project = project("");
    let text = format!(
        "---\ntitle: T\npdf-engine: pdflatex\nlatex-auto-install: false\n---\n\n![Photo](p.png){{#fig-p}}\n\n{WAVE}\
        ```{{giac echo=false}}\n#| slider: a, 0, 5, 1, 2\nc:=100:;\n\na+3+c\n```\n\n\
        ```giac\n#| warning: false\nifactor(90)\n```\n\n````\n```{{giac}}\nshown\n```\n````\n\n\
        $$ y = \\giac{{6*7}} $$ {{#eq-y}}\n\nSee @fig-wave, @eq-y and `{{giac}} c+11`.\n"
    );
    project.write("a.qmd", text).write_picture("p.png");
    project.run("quarto render a.qmd --to html").quiet();
    let page = project.page("a.html");
    assert_eq!(page.results(), ["", "105", "2*3^2*5", "42", "111"]);
    assert_eq!(page.codes(), ["plot(sin(t),t)", "ifactor(90)"]);
    assert_eq!(squeezed(&page.texts("#fig-wave figcaption").concat()), "Figure2:Awave");
    assert_eq!(page.count("#fig-wave svg[role=img], #fig-wave figcaption em, .castex-caption"), 2);
    assert_eq!(page.texts("a.quarto-xref"), ["Figure\u{a0}2", "Equation\u{a0}1"]);
    assert_eq!(page.texts("pre code"), ["```{giac}\nshown\n```"]);

    for format in ["pdf", "typst", "docx"] {
        project.run(&format!("quarto render a.qmd --to {format}")).ok();
        let text = squeezed(&match format {
            "docx" => project.run("pandoc a.docx -t plain --wrap=none").ok().stdout,
            _ => project.pdf_text("a.pdf"),
        });
        for part in ["plot(sin(t),t)", "Figure2:Awave", "105", "42", "SeeFigure2,Equation1and111."]
        {
            assert!(text.contains(part), "{format} lacks {part}: {text}");
        }
        assert!(!text.contains("a+3+c"), "{format}");
    }
    project.run("python3 -m zipfile -e a.docx parts").ok();
    assert_eq!(std::fs::read_dir(project.path("parts/word/media")).unwrap().count(), 2);
}

#[test]
fn a_website_has_the_assets_once_and_follows_quartos_options() {
    let project = project("project:\n  type: website\nexecute:\n  echo: false\n");
    let cells = "```{giac}\n1+1\n```\n\n```{giac}\n#| echo: true\n#| code-fold: show\n#| code-summary: \"How <b>\"\n2+2\n```\n";
    project
        .write("index.qmd", cells)
        .write(
            "deep/b.qmd",
            "---\nexecute: {echo: true, eval: false}\ncode-fold: true\n---\n\n```giac\n3\n```\n",
        )
        .write("plain.qmd", "\\begin{equation}a\\label{x}\\end{equation}\n\nSee \\eqref{x}.\n")
        .run("quarto render")
        .quiet();
    let page = project.page("_site/index.html");
    assert_eq!((page.results(), page.codes()), (vec!["2".into(), "4".into()], vec!["2+2".into()]));
    assert_eq!(page.texts("details.castex-fold[open]"), ["How <b>"]);
    let page = project.page("_site/deep/b.html");
    assert_eq!((page.results(), page.codes()), (vec!["".into()], vec!["3".into()]));
    assert_eq!(page.texts("details.castex-fold:not([open])"), ["Code"]);

    let engines = project.run("find _site -name giac.js").ok().stdout;
    let script = page.attributes("script[type='text/x-castex-engine']", "src").concat();
    assert_eq!(engines.trim(), script.replace("..", "_site"));
    let page = project.page("_site/plain.html");
    assert_eq!(
        (page.texts("a[href='#x']"), page.count("script[src*=castex]")),
        (vec!["(1)".into()], 0)
    );
}

#[test]
fn each_chapter_has_its_own_session_and_options_in_every_format() {
    let project = project(
        "project: {type: book}\nbook: {title: B, output-file: b, chapters: [index.qmd, ch/a.qmd, ch/b.qmd]}\n\
         format: {html: default, pdf: {pdf-engine: pdflatex, latex-auto-install: false}}\n",
    );
    project
        .write("index.qmd", "# I\n\n```{giac}\nx:=3\n```\n")
        .write("ch/a.qmd", format!("# A\n\n{WAVE}```{{giac}}\n#| format: text\nexpand((x+1)^2)\n```\n"))
        .write(
            "ch/b.qmd",
            "---\nexecute: {echo: false}\ncastex: {format: text}\n---\n\n# B\n\nSee @fig-wave.\n\n```{giac}\nnormal(x^5/x)\n```\n",
        )
        .run("quarto render")
        .ok();
    assert_eq!(project.page("_book/ch/a.html").results(), ["", "x^2+2*x+1"]);
    let page = project.page("_book/ch/b.html");
    assert_eq!(page.texts("a[href$='a.html#fig-wave']"), ["Figure\u{a0}2.1"]);
    let text = squeezed(&project.pdf_text("_book/b.pdf"));
    for part in ["expand((x+1)^2)", "x^2+2*x+1", "Figure2.1", "SeeFigure2.1.", "x^4"] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(!text.contains("normal"), "{text}");
}

#[test]
fn a_mistake_is_reported_with_its_line_or_its_fix() {
    let project = project("");
    project
        .write("a.qmd", "---\ncastex: {strict: true}\n---\n\n```{giac}\n#| ehco: false\n1\n```\n");
    project.run("quarto render a.qmd").failed().said(&["a.qmd:6", "did you mean `echo`?"]);
    project
        .run("env CASTEX_BIN=absent quarto render a.qmd")
        .failed()
        .said(&["put castex on the PATH"]);
    project.write("a.qmd", "```{giac}\n1\n```\n\n```{python}\n1\n```\n");
    project.run("quarto render a.qmd").failed().said(&["{python}", "without braces"]);
}
