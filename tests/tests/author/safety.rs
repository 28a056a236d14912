//! Text stays text, and a document reaches no file or program through the engine.

use castex_tests::Project;

use crate::{article, fences};

const MARKUP: &str =
    "'></textarea></script></svg><img src=x onerror=alert(1)><script>alert(1)</script>";
/// It prints a word that the sources do not hold.
const TEX: &str = r"\input{secret} ^^5cinput{secret} $ & % # ~ _";

fn hostile_cells(text: &str) -> Vec<String> {
    let string = format!("\"{}\"", text.replace('\\', r"\\"));
    vec![
        string.clone(),
        format!("[{string},1/2]"),
        format!("print({string})"),
        format!("#| error: true\nerror({string})"),
        format!("`{text}`+1/2"),
        format!(
            "#| fig-cap: {text}\n#| fig-alt: {text}\nlegend(1+i,{string}); point(0,legend={string})"
        ),
        format!("title={string}; labels=[{string},{string}]; plot(x)"),
        format!("point([1,2,3],legend={string})"),
        format!("#| reveal: {text}\n1"),
    ]
}

#[track_caller]
fn has_no_markup(page: &castex_tests::Page) {
    assert_eq!(
        page.count(
            "img[src=x], [onerror*='alert(1)'], [onclick], [href^='javascript' i], [style*=url]"
        ),
        0
    );
    assert!(
        page.texts("script:not([type])")
            .iter()
            .all(|script| !script.contains("alert(1)") || script.contains("\\u003cscript>alert"))
    );
}

#[test]
fn strings_names_legends_and_labels_hold_no_markup() {
    let cells = hostile_cells(MARKUP);
    let text = format!("{}$x=\\giac{{\"{MARKUP}\"}}$ `{{giac}} \"{MARKUP}\"`", fences(&cells));
    let project = Project::new().with_tool("mdbook-0.5");
    project.write("src/a.md", &text).write("src/SUMMARY.md", "- [A](a.md)");
    project.write("book.toml", "[preprocessor.castex]").run("mdbook build").ok();
    let lang = format!("--lang=\"{MARKUP}");
    assert!(
        project.command("castex build src/a.md -o a.html").arg(lang).status().unwrap().success()
    );
    for page in ["a.html", "book/a.html"].map(|name| project.page(name)) {
        has_no_markup(&page);
        assert_eq!(page.count(".castex-cell"), cells.len());
        assert_eq!(page.results()[0], format!("\"{MARKUP}\""));
        assert!(page.texts("svg text").iter().any(|label| label.contains("<img")));
    }
}

#[test]
fn styles_labels_and_links_in_latex_hold_no_script() {
    let body = format!(
        "\\giacinput[style='color:red\" onclick=\"a;background:url(x)']{{1}}\n\
         \\section{{a}}\\label{{\"{MARKUP}}}\\ref{{\"{MARKUP}}}\\index{{{MARKUP}}}\n\
         \\giachidden{{1}}{{{MARKUP}}} \\giaclink[{MARKUP}]{{a\"{MARKUP}}}\n\
         \\href{{ JavaScript:alert(1)}}{{a}} \\url{{javascript:alert(1)}} $\\href{{javascript:a}}{{b}}$\n\
         $\\text{{{MARKUP}}}$ \\textcolor{{red\" onclick=\"a}}{{b}} \\begin{{a\" onclick=\"a}}b\\end{{a\" onclick=\"a}}"
    );
    let project = Project::new();
    project
        .write("a.tex", article("", &body))
        .run("castex build a.tex")
        .ok()
        .said(&["cannot hold a script"]);
    has_no_markup(&project.page("a.html"));
}

#[test]
fn results_hold_no_latex_commands() {
    let cells = hostile_cells(TEX);
    let programs = cells.iter().map(|cell| {
        format!("\\begin{{giacprog}}\n{}\n\\end{{giacprog}}\n", cell.lines().last().unwrap())
    });
    let typeset =
        format!("$\\giac{{{0}}}$ \\giac{{{0}}} \\giacinputmath{{{1}}}", cells[0], cells[4]);
    let project = Project::new();
    project.write("secret.tex", "Hidden").write("a.md", fences(&cells) + &typeset);
    project.write("a.tex", article("", &(programs.collect::<String>() + &typeset)));
    for source in ["a.md", "a.tex"] {
        project.run(&format!("castex build {source} -o a.pdf")).ok();
        let printed = project.pdf_text("a.pdf");
        assert!(!printed.contains("Hidden") && printed.matches("secret").count() > 20, "{printed}");
    }
}

#[test]
fn the_engine_reaches_no_file_and_starts_no_program() {
    let project = Project::new();
    let (secret, made) = (project.path("secret.txt"), project.path("made.txt"));
    let (secret, made) = (secret.display(), made.display());
    let attempts = [
        format!("read(\"{secret}\")"),
        format!("csv2gen(\"{secret}\")"),
        format!("unarchive(\"{secret}\")"),
        format!("a:=1; write(\"{made}\",a)"),
        format!("archive(\"{made}\")"),
        format!("f:=fopen(\"{made}\"); fprint(f,1); fclose(f)"),
        format!("system(\"touch {made}\")"),
        format!("system_no_deprecation(\"touch {made}\")"),
        "getenv(\"CASTEX_SECRET\")".into(),
        "6*7".into(),
    ];
    let project = project.with_variable("CASTEX_SECRET", "12345");
    project.write("secret.txt", "12345").write("a.md", fences(attempts));
    project.run("castex build a.md").ok();
    let results = project.page("a.html").results();
    assert!(results.last().unwrap() == "42" && !results.concat().contains("12345"), "{results:?}");
    assert!(!project.path("made.txt").exists());
}

#[test]
fn only_pictures_are_published_from_outside_the_folder() {
    let project = Project::new();
    project.write("private.txt", "12345").write("logo.svg", "<svg/>");
    project.write("in/a.md", "![](../private.txt) ![](../logo.svg)");
    project.write("in/a.tex", "\\includegraphics{../private.txt} \\includegraphics{../logo.svg}");
    for source in ["a.md", "a.tex"] {
        project
            .run(&format!("castex build in/{source} -o out/a.html"))
            .ok()
            .said(&["is no picture"]);
        assert_eq!(project.page("out/a.html").count("img[src$='.svg']"), 1);
        project.run("grep -rlx 12345 out").failed();
    }
}
