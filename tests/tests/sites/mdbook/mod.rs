//! The preprocessor, under real mdBook.

mod formulas;
mod references;

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use castex_tests::cases::{COMMANDS, FINDING};
use castex_tests::{Project, repository};
use serde_json::{Value, json};

/// The same book for each version. `settings` follows `[preprocessor.castex]`.
fn books(settings: &str, chapters: &[(&str, &str)]) -> [Project; 2] {
    ["mdbook-0.4", "mdbook-0.5"].map(|version| {
        let project = Project::new().with_tool(version);
        project.write(
            "book.toml",
            format!("[book]\ntitle = \"T\"\n\n[preprocessor.castex]\n{settings}\n"),
        );
        project.write(
            "src/SUMMARY.md",
            chapters.iter().map(|(path, _)| format!("- [{path}]({path})\n")).collect::<String>(),
        );
        for (path, text) in chapters {
            project.write(&format!("src/{path}"), text);
        }
        project
    })
}

/// What the preprocessor makes of one chapter.
fn preprocess(config: Value, renderer: &str, text: &str) -> (Project, String) {
    let project = Project::new();
    let chapter = json!({ "Chapter": { "content": text, "path": "a/b.md", "sub_items": [] } });
    let input = json!([{ "root": project.path(""), "config": config, "renderer": renderer }, { "items": [chapter] }]);
    let book = project.feed("mdbook-castex", &input.to_string()).quiet().json_lines().remove(0);
    (project, book["items"][0]["Chapter"]["content"].as_str().unwrap().into())
}

#[test]
fn finds_cells() {
    let cases: Vec<_> =
        FINDING.iter().chain(COMMANDS).map(|case| (format!("{}.md", case.name), case)).collect();
    for book in books(
        "",
        &cases.iter().map(|(path, case)| (path.as_str(), case.markdown)).collect::<Vec<_>>(),
    ) {
        book.run("mdbook build").quiet();
        cases
            .iter()
            .for_each(|(_, case)| case.check(&book.page(&format!("book/{}.html", case.name))));
    }
}

#[test]
fn cells_stand_in_tables_notes_and_tight_lists() {
    let text = "| a | b |\n|---|---|\n| \\giacinput{abs(-1)} | $|x|$ |\n\n- one\n  ```giac\n  2\n  ```\n- two[^n]\n\n[^n]: `{giac} 3`\n";
    for book in books("", &[("a.md", text)]) {
        book.run("mdbook build").quiet();
        let page = book.page("book/a.html");
        assert_eq!(page.results(), ["1", "2", "3"]);
        assert_eq!(
            (page.count("td"), page.count("td math"), page.count("main ul > li > p")),
            (2, 1, 0)
        );
    }
}

#[test]
fn all_else_in_the_book_is_unchanged() {
    let text = "#  Title\r\n\r\n*  odd   *spacing*\\\n&amp; [a][b] \\$5 and $6\n\n[b]: <c>\n";
    for key in ["items", "sections"] {
        let book = json!({ "future": 1, key: [
            { "PartTitle": "Part" },
            "Separator",
            { "Chapter": { "name": "Draft", "content": "", "path": null, "sub_items": [] } },
            { "Chapter": { "name": "A", "content": text, "path": "a.md", "sub_items": [], "future": [2] } },
        ] });
        let project = Project::new();
        let input = json!([{ "root": project.path(""), "config": {}, "renderer": "html" }, book]);
        assert_eq!(project.feed("mdbook-castex", &input.to_string()).quiet().json_lines(), [book]);
        assert!(!project.path("src").exists());
    }
    let (_, content) = preprocess(json!({}), "markdown", &format!("{text}\n`{{giac}} 1+1`  end"));
    assert_eq!(content, format!("{text}\n`2`  end"));
}

#[test]
fn only_pages_that_need_it_load_the_runtime() {
    for book in books(
        "",
        &[
            ("a.md", "# A\n\n```giac\nintegrate(sqrt(h(x)),x)\n```\n"),
            ("b.md", "Text"),
            ("c.md", "$x$"),
        ],
    ) {
        book.write(
            "src/SUMMARY.md",
            "# Part\n\n- [A](a.md)\n- [Draft]()\n\n---\n\n- [B](b.md)\n- [C](c.md)\n",
        );
        book.run("mdbook build").quiet();
        let has = |page: &str, file: &str| book.read(&format!("book/{page}.html")).contains(file);
        assert!(
            has("a", "giac.js")
                && !has("b", "castex")
                && has("c", "castex.js")
                && !has("c", "giac.js")
        );
        assert_eq!(book.page("book/a.html").count("main > h1:first-child"), 1);
        assert_eq!(book.read("src/castex/.gitignore"), "*\n");
    }
}

#[test]
fn typesets_prose() {
    let text = "$a_1*b_2$, \\(\\R\\), \\[\\norm{x}\\] $$\n\\frac12\n$$ cost $5 and $6.\n\n$\\nosuch{a_b} *c*$\n";
    for book in books("macros = { R = '\\mathbb{R}', '\\norm' = '\\|#1\\|' }", &[("a.md", text)]) {
        book.run("mdbook build").ok().said(&["src/a.md:5:1", "nosuch"]);
        let page = book.page("book/a.html");
        assert_eq!(
            (page.count("math"), page.count("math[display=block]"), page.count("main em")),
            (4, 2, 0)
        );
        assert_eq!(page.texts("math")[1], "ℝ");
        let prose = page.texts("main p").concat();
        assert!(
            prose.contains("cost $5 and $6.") && prose.contains("$\\nosuch{a_b} *c*$"),
            "{prose}"
        );
    }
}

#[test]
fn stands_aside_for_other_typesetters() {
    let check = |config: Value, expected: &str| {
        let (_, content) = preprocess(config, "html", "$a_b$ \\\\(x=\\giac{1/2}\\\\)");
        assert!(content.contains(expected) && !content.contains("<math"), "{content}");
    };
    let kept = "$a_b$ \\\\(x={\\frac{1}{2}}\\\\)";
    check(json!({ "preprocessor": { "castex": { "math": false } } }), kept);
    check(json!({ "preprocessor": { "katex": {} } }), kept);
    check(
        json!({ "output": { "html": { "mathjax-support": true } } }),
        "$a_b$ \\\\(x&#61;&#123;&#92;frac",
    );
}

#[test]
fn other_renderers_get_static_results() {
    let (project, content) = preprocess(
        json!({}),
        "markdown",
        "> ```giac\n> ifactor(84)\n> ```\n\n```giac\nplot(x)\n```\n",
    );
    assert!(content.contains("> ```text\n> 2^2*3*7\n> ```") && !content.contains('<'), "{content}");
    let image = content.split("](../").nth(1).unwrap().split(')').next().unwrap();
    assert!(project.read(&format!("src/{image}")).starts_with("<svg"));
    project.run("mdbook-castex supports html").ok();
    project.run("mdbook-castex supports epub").ok();
    project.run("mdbook-castex supports not-supported").failed();
}

#[test]
fn search_finds_code_and_no_noise() {
    let text = "# A\n\n```giac\nifactor(1234*1001)\n```\n\n```giac\nplot(x,x=0..9000)\n```\n\n$\\mathrm{noisy}$\n";
    for book in books("", &[("a.md", text)]) {
        book.run("mdbook build").quiet();
        let name = book.run("find book -name searchindex*.js").ok().stdout;
        let index = book.read(name.trim());
        assert!(index.contains("ifactor(1234*1001)") && index.contains("plot(x,x=0..9000)"));
        for noise in ["617", "4000", "noisy", "castex"] {
            assert!(book.read("book/a.html").contains(noise) && !index.contains(noise), "{noise}");
        }
    }
}

#[test]
fn diagnostics_name_the_file_and_line() {
    let chapter = "{{#include part.md}}\n\n```giac\n1+*2\n```\n";
    for book in books("after = ['links']\nstrict = true", &[("deep/a.md", chapter)]) {
        book.write("src/deep/part.md", "One\n\nTwo\n\n\\giacinput{3+*4}\n");
        book.run("mdbook build").failed().said(&["src/deep/a.md:4:3", "src/deep/part.md:5:14"]);
        book.write("book.toml", "[preprocessor.castex]\n")
            .run("mdbook build")
            .ok()
            .said(&["a.md:1:1", "after = [\"links\"]"]);
        book.write("book.toml", "[preprocessor.castex]\ntolbar = false\n")
            .run("mdbook build")
            .failed()
            .said(&["book.toml:2:1", "`toolbar`"]);
    }
}

#[test]
fn an_edit_evaluates_only_its_chapter() {
    let [_, book] = books("", &[("a.md", "`{giac} c:=3` `{giac} c^2`"), ("b.md", "`{giac} c+1`")]);
    let book = book.with_own_results();
    book.run("mdbook build").quiet();
    assert_eq!(book.cached_results().len(), 3);
    book.cached_results().iter().for_each(|kept| std::fs::remove_file(kept).unwrap());
    book.write("src/a.md", "`{giac} c:=5` `{giac} c^2`").run("mdbook build").quiet();
    assert_eq!(book.page("book/print.html").results(), ["5", "25", "c+1"]);
    assert_eq!(book.cached_results().len(), 2);
}

#[test]
fn serving_rebuilds_only_for_the_authors_edits() {
    for book in books("", &[("a.md", "`{giac} 1`")]) {
        let mut watcher =
            book.command("mdbook serve -n 127.0.0.1 -p 0").stderr(Stdio::piped()).spawn().unwrap();
        let (sender, log) = std::sync::mpsc::channel();
        let lines = BufReader::new(watcher.stderr.take().unwrap()).lines();
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let (mut changes, mut is_watching) = (Vec::new(), false);
        // An edit whenever mdBook falls silent. It misses one that comes before its first look.
        for edit in 0..300 {
            match log.recv_timeout(std::time::Duration::from_secs(1)) {
                Ok(line) if line.contains("Files changed") => changes.push(line),
                Ok(line) => is_watching |= line.contains("Watching"),
                Err(_) if is_watching => {
                    book.write("src/a.md", format!("`{{giac}} {edit}`"));
                }
                Err(_) => {}
            }
            if changes.len() == 3 {
                break;
            }
        }
        watcher.kill().unwrap();
        watcher.wait().unwrap();
        assert_eq!(changes.len(), 3);
        assert!(changes.iter().all(|line| !line.contains("src/castex")), "{changes:?}");
    }
}

#[test]
fn install_keeps_comments_and_can_run_twice() {
    let project = Project::new();
    project.run("mdbook-castex install").failed().said(&["book.toml"]);
    let check = |before: &str, after: &str| {
        project.write("book.toml", before);
        for _ in 0..2 {
            project.run("mdbook-castex install").ok();
            assert_eq!(project.read("book.toml"), after);
        }
    };
    check(
        "# mine\n[book]\ntitle = 'T' # too\n",
        "# mine\n[book]\ntitle = 'T' # too\n\n[preprocessor.castex]\nafter = [\"links\"]\n",
    );
    check(
        "[preprocessor.castex]\r\nafter = ['x'] # why\r\n",
        "[preprocessor.castex]\r\nafter = ['x', \"links\"] # why\r\n",
    );
    check(
        "[preprocessor.katex]\n",
        "[preprocessor.katex]\n\n[preprocessor.castex]\nafter = [\"links\"]\nbefore = [\"katex\"]\n",
    );
}

#[test]
fn the_example_builds() {
    for book in books("", &[]) {
        book.run(&format!("cp -r {}/. .", repository().join("examples/book").display())).ok();
        book.run("mdbook build").quiet();
        assert!(book.page("book/calculus/integrals.html").results().contains(&"8/3".into()));
    }
}

#[test]
fn a_kept_chapter_follows_the_settings_and_the_engine_and_repeats_its_warnings() {
    let chapters = [("a.md", "```giac\n#| eval: false\n6*7\n```\n"), ("b.md", r"$\nonsense$")];
    let [_, book] = books("", &chapters);
    let book = book.with_own_results();
    let build = |book: &Project| {
        book.run("mdbook build").ok().said(&["a formula stays as its source"]);
        book.read("book/a.html")
    };
    let first = build(&book);
    let kept: Vec<_> = std::fs::read_dir(book.path("cache/made")).unwrap().flatten().collect();
    assert_eq!((kept.len(), build(&book)), (1, first.clone()));
    let damaged = std::fs::read_to_string(kept[0].path()).unwrap().replace('7', "8");
    std::fs::write(kept[0].path(), damaged).unwrap();
    assert_eq!(build(&book), first);

    let wasm = book.run("castex engine path").ok().stdout;
    book.run(&format!("cp -r {} other", wasm.trim().trim_end_matches("giac.wasm"))).ok();
    let other = book.write("other/giac-help.json", "[]").path("other");
    let book = book.with_variable("CASTEX_ENGINE", other);
    assert_ne!(build(&book), first);
    book.write("book.toml", book.read("book.toml") + "lang = 'fr'\n");
    assert!(build(&book).contains("Exécuter"));
}
