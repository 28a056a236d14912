//! Files as people save them give the same results as a clean file.

use castex_core::Encoding;
use castex_tests::Project;

use crate::{article, fences};

const PROSE: &str = "Déjà vu: l’élève «\u{a0}dérive\u{a0}» à côté";
const CODE: &str = "f(é):={\n  return é+1;\n}:;\nf(2), size(\"été\")==size(\"\"+\"été\"), \"où\"";
const RESULT: &str = "3,true,\"où\"";

fn one_byte(option: &str, text: &str) -> Vec<u8> {
    let (encoding, _) = Encoding::declared(&format!("\\usepackage[{option}]{{inputenc}}")).unwrap();
    let byte = |c| encoding.bytes().find(|it| it.0 == c).map_or(c as u8, |it| it.1);
    text.chars().map(byte).collect()
}

fn wide(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Each with what the note calls its encoding, if there is to be one.
fn forms(text: &str) -> [(Vec<u8>, Option<&'static str>); 9] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        (text.into(), None),
        (marked.clone().into(), None),
        (text.replace('\n', "\r").into(), None),
        (text.replace('é', "e\u{301}").replace('ù', "u\u{300}").into(), None),
        (text.replace("\n  ", "\n\t").into(), None),
        (wide(&marked, u16::to_le_bytes), None),
        (wide(&marked, u16::to_be_bytes), None),
        (one_byte("ansinew", &text.replace('\n', "\r\n")), Some("Windows-1252")),
        (one_byte("applemac", &text.replace('\n', "\r")), Some("Mac Roman")),
    ]
}

#[test]
fn every_encoding_and_line_end_gives_the_same_page() {
    let markdown = format!("{PROSE}\n\n{}", fences([CODE]));
    let latex = article("", &format!("{PROSE}\n\n\\begin{{giacprog}}\n{CODE}\n\\end{{giacprog}}"));
    for (name, text) in [("a.md", markdown), ("a.tex", latex)] {
        for (bytes, note) in forms(&text) {
            let project = Project::new();
            let run = project.write(name, &bytes).run(&format!("castex build {name}")).quiet();
            assert_eq!(run.stderr.contains("note:"), note.is_some(), "{}", run.stderr);
            run.said(note.as_slice());
            let page = project.page("a.html");
            assert_eq!(page.results(), [RESULT], "{bytes:?}");
            assert_eq!(page.codes()[0].replace('\t', "  "), CODE);
            assert_eq!(page.texts("main p")[0], PROSE);
        }
    }
}

#[test]
fn inputenc_holds_for_included_files_on_the_web_and_on_paper() {
    for (declared, saved) in
        [("latin1", "ansinew"), ("applemac", "applemac"), ("utf8", "ansinew"), ("latin1", "utf8")]
    {
        let project = Project::new();
        let write = |name: &str, text: &str| {
            project.write(name, if saved == "utf8" { text.into() } else { one_byte(saved, text) })
        };
        write(
            "head.tex",
            &format!("\\usepackage[T1]{{fontenc}}\\usepackage[{declared}]{{inputenc}}"),
        );
        write("own.sty", "\\newcommand\\season{été}");
        write("part.tex", "l’élève \\giacinput{\"où\"}");
        write(
            "a.tex",
            &article("\\input{head}\\usepackage{own,lmodern}", "Déjà \\season{} \\input{part}"),
        );
        let run = project.run("castex build a.tex").quiet();
        assert_eq!(run.stderr.contains("note:"), declared == "utf8", "{}", run.stderr);
        assert!(project.page("a.html").texts("main p")[0].starts_with("Déjà été l’élève"));
        project.run("castex build a.tex -o a.pdf").quiet();
        let printed = project.pdf_text("a.pdf");
        assert!(printed.contains("Déjà été l’élève") && printed.contains("\"où\""), "{printed}");
    }
}

#[test]
fn names_may_have_capitals_blanks_and_accents() {
    let project = Project::new();
    let folder = "Cours d'été: 1";
    project.write("plot.md", fences(["plot(x)"])).run("castex build plot.md -o plot.docx").quiet();
    project.run("pandoc plot.docx --extract-media media -o plot.txt").ok();
    let picture = std::fs::read_dir(project.path("media/media")).unwrap().next().unwrap();
    project
        .write(
            &format!("{folder}/Images/Vue ge\u{301}ne\u{301}rale.PNG"),
            std::fs::read(picture.unwrap().path()).unwrap(),
        )
        .write(&format!("{folder}/Partie une\u{300}.TEX"), "\\giacinput{6*7}")
        .write(
            &format!("{folder}/Leçon 1.TEX"),
            article(
                "\\usepackage{graphicx}",
                "\\input{partie unè} \\includegraphics{images/vue générale}",
            ),
        )
        .write(&format!("{folder}/Leçon 1.MD"), "`{giac} 6*7` ![a](<images/vue générale.png>)");
    for source in ["Leçon 1.TEX", "Leçon 1.MD"] {
        for output in ["à voir/A.HTML", "à voir/A.PDF"] {
            let mut build = project.command("castex build");
            let run = build.args([&format!("{folder}/{source}"), "-o", output]).output().unwrap();
            let said = String::from_utf8_lossy(&run.stderr);
            assert!(run.status.success() && !said.contains("warning"), "{source}: {said}");
        }
        let page = project.page("à voir/A.HTML");
        assert_eq!(page.results(), ["42"]);
        assert_eq!(page.attributes("img", "src"), ["Images/Vue%20ge%CC%81ne%CC%81rale.PNG"]);
        std::fs::rename(project.path("à voir/A.PDF"), project.path("a.pdf")).unwrap();
        assert!(project.pdf_text("a.pdf").contains("42"));
        assert!(project.run("pdfimages -list a.pdf").ok().stdout.contains(" image "));
    }
}

const SPELLINGS: &str = "```Giac\n#| ECHO: \"No\"\n2−3×4\n```\n\n```xcas\n#| Format: 'TEXT'\n#|\tedit: Yes\n“a”\u{a0}+\u{a0}“×”\n```\n\n`{XCAS} 6÷2`\n";
const SPELT_RESULTS: [&str; 3] = ["-10", "\"a×\"", "3"];

#[test]
fn fences_options_and_pasted_code_may_be_spelt_in_other_ways() {
    for project in Project::for_each_pandoc() {
        project.write("a.md", format!("---\nCastex:\n  Strict: Yes\n---\n\n{SPELLINGS}"));
        for command in ["castex build a.md --toolbar NO", "pandoc a.md --filter castex -o a.html"] {
            project.run(command).quiet();
            let page = project.page("a.html");
            assert_eq!(page.results(), SPELT_RESULTS);
            assert_eq!(page.count(".castex-output math"), 1);
        }
    }
    let site = Project::new();
    let html = "<pre><code class=\"language-Xcas\">1+1</code></pre><code>{Giac} 2+2</code>";
    site.write("out/A.HTML", html).run("castex zola render out").quiet();
    assert_eq!(site.page("out/A.HTML").results(), ["2", "4"]);
}

#[test]
fn a_book_may_be_saved_in_the_same_ways() {
    let config = format!(
        "[book]\ntitle = \"{PROSE}\"\n\n[preprocessor.castex]\nSTRICT = \"Yes\"\nMath = 'no'\n"
    );
    let pasted = (config.replace(" = \"Yes\"", "\u{a0}= “Yes”").into(), None);
    for (index, (bytes, _)) in forms(&config).into_iter().chain([pasted]).enumerate() {
        let book = Project::new().with_tool(["mdbook-0.4", "mdbook-0.5"][index % 2]);
        let chapter =
            format!("\u{feff}$x$\n\n{SPELLINGS}").replace('\n', ["\n", "\r\n", "\r"][index % 3]);
        book.write("book.toml", bytes).write("src/SUMMARY.md", "- [A](<é a.md>)\n");
        book.write("src/é a.md", chapter).run("mdbook-castex install").ok();
        book.run("mdbook build").quiet();
        let page = book.page("book/é a.html");
        assert_eq!(page.results(), SPELT_RESULTS);
        assert_eq!(page.texts("main p:not(:has(noscript))")[0], "$x$");
        assert_eq!(page.texts(".menu-title"), [PROSE]);
    }
}

#[test]
fn standard_input_may_be_saved_in_the_same_ways() {
    for (bytes, _) in forms("a:=\"déjà été\"\na+\"où\"\n") {
        let project = Project::new();
        let input = std::fs::File::open(project.write("in", bytes).path("in")).unwrap();
        let output = project.command("castex eval").stdin(input).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), "\"déjà été\"\n\"déjà étéoù\"\n");
    }
}
