//! `castex build -o site/`: the files. `tests/browser/course.test.js` has what readers do with them.

use std::collections::BTreeMap;
use std::time::SystemTime;

use castex_tests::Project;

const SETS: &str = r"\chapter{Sets}\label{ch:sets}\section{Unions}\giacinput{f(x):=x^2+1}
    \begin{thm}[Cantor]\label{cantor}No set lists its subsets\index{subset}.\footnote{First note.}\end{thm}
    \section{Exercises}Count them.";
const MAPS: &str = r"\chapter{Maps}\section{Exercises}\label{more}By \ref{cantor} in \ref{ch:sets} and \cite{book},
    a map\index{map} is not onto.\footnote{Second note.}\giacinput{f(3)}";

fn book(chapters: &[&str]) -> String {
    format!(
        r"\documentclass{{book}}\usepackage{{makeidx}}\makeindex\newtheorem{{thm}}{{Theorem}}[chapter]
        \title{{Course}}\begin{{document}}\maketitle\tableofcontents\part{{Basics}}{}
        \begin{{thebibliography}}{{9}}\bibitem{{book}} A first course.\end{{thebibliography}}\printindex\end{{document}}",
        chapters.join("\n")
    )
}

fn build(project: &Project, chapters: &[&str], flags: &str) {
    project.write("a.tex", book(chapters));
    project.run(&format!("castex build a.tex -o site/ {flags}")).quiet();
}

fn pages(project: &Project) -> Vec<String> {
    let names = written(project).into_keys();
    names.filter_map(|name| Some(name.strip_suffix(".html")?.into())).collect()
}

/// When each file of the site was last written.
fn written(project: &Project) -> BTreeMap<String, SystemTime> {
    let (root, mut files) = (project.path("site"), BTreeMap::new());
    let mut folders = vec![root.clone()];
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy().into_owned();
            match path.is_dir() {
                true => folders.push(path),
                false => _ = files.insert(name, path.metadata().unwrap().modified().unwrap()),
            }
        }
    }
    files
}

#[track_caller]
fn no_link_is_dead(project: &Project) {
    for name in pages(project) {
        for link in project.page(&format!("site/{name}.html")).attributes("a[href]", "href") {
            let (file, id) = link.split_once('#').unwrap_or((&link, ""));
            let file = if file.is_empty() { format!("{name}.html") } else { file.into() };
            let ids = project.page(&format!("site/{file}")).attributes("[id]", "id");
            let count = ids.iter().filter(|it| *it == id).count();
            assert!(id.is_empty() || count == 1, "{link} on {name} has {count} targets");
        }
    }
}

#[test]
fn a_book_has_a_page_for_each_chapter_with_its_own_notes() {
    for project in Project::for_each_pandoc() {
        build(&project, &[SETS, MAPS], "");
        assert_eq!(
            pages(&project),
            ["basics", "bibliography", "ch-sets", "index-page", "index", "maps"]
        );
        no_link_is_dead(&project);
        let maps = project.page("site/maps.html");
        assert_eq!(
            maps.texts("title, h1, h2"),
            ["2 Maps – Course", "Chapter 2 Maps", "2.1 Exercises"]
        );
        assert_eq!(
            (maps.results(), maps.texts(".footnote-ref")),
            (vec!["10".into()], vec!["1".into()])
        );
        assert!(maps.texts(".footnotes li").concat().starts_with("Second note."));
        assert_eq!(maps.count(".footnotes li"), 1);
        let links = ["ch-sets.html#cantor", "ch-sets.html", "bibliography.html#ref-book", "#fn1"];
        assert_eq!(maps.attributes("main > p a", "href"), links);
        assert_eq!(maps.attributes("a[rel]", "href"), ["ch-sets.html", "bibliography.html"]);
        let index = project.page("site/index-page.html");
        assert_eq!(
            index.attributes(".index-entries a", "href"),
            ["maps.html#index-1", "ch-sets.html#index-1"]
        );
    }
}

#[test]
fn the_pages_together_have_the_text_of_the_single_page() {
    let project = Project::new();
    build(&project, &[SETS, MAPS], "--split section");
    project.run("castex build a.tex -o one.html").quiet();
    let text = |name: &str| {
        let blocks = project.page(name).texts("main > :not(nav, script, .footnotes)").concat();
        blocks.replace(|c: char| c.is_whitespace() || c.is_numeric(), "")
    };
    let order = [
        "index",
        "basics",
        "ch-sets",
        "ch-sets-unions",
        "ch-sets-exercises",
        "maps",
        "more",
        "bibliography",
        "index-page",
    ];
    assert_eq!(order.map(|name| text(&format!("site/{name}.html"))).concat(), text("one.html"));
    assert_eq!(pages(&project).len(), order.len());
    no_link_is_dead(&project);
    build(&project, &[SETS, MAPS], "--split part");
    assert_eq!(pages(&project), ["basics", "bibliography", "index-page", "index"]);
}

#[test]
fn chapters_are_found_inside_an_alignment_or_a_division() {
    for project in Project::for_each_pandoc() {
        build(&project, &[r"\raggedright", SETS, MAPS], "");
        assert_eq!(
            pages(&project),
            ["basics", "bibliography", "ch-sets", "index-page", "index", "maps"]
        );
        assert_eq!(project.page("site/maps.html").count(".flushleft .castex-cell"), 1);
        no_link_is_dead(&project);
        project.write(
            "a.md",
            "::: wide\n# One\n\nSee [this](#two).\n\n# Two\n\nAnd [that](#one).\n:::\n",
        );
        project.run("castex build a.md -o site/").quiet();
        assert_eq!(pages(&project), ["index", "one", "two"]);
        assert_eq!(project.page("site/two.html").attributes(".wide a", "href"), ["one.html"]);
    }
}

#[test]
fn an_edit_rewrites_only_its_chapter_and_the_data() {
    let project = Project::new();
    build(&project, &[SETS, MAPS], "");
    let before = written(&project);
    let edited = SETS.replace("Count them.", r"Count\footnote{New.} them all: \giacinput{2^3}");
    build(&project, &[&edited, MAPS], "");
    let changed: Vec<_> = written(&project)
        .into_iter()
        .filter(|(name, time)| before.get(name) != Some(time))
        .collect();
    let expected = [
        ".castex-site.json",
        "castex/site/cells.js",
        "castex/site/excerpts/ch-sets.js",
        "castex/site/search.js",
        "ch-sets.html",
    ];
    assert_eq!(changed.iter().map(|it| &it.0).collect::<Vec<_>>(), expected);
}

#[test]
fn addresses_survive_a_new_chapter_and_only_castexs_own_pages_are_removed() {
    let project = Project::new();
    build(&project, &[r"\chapter{Gone}\chapter{Kept}", SETS, MAPS], "");
    project.write("site/notes.html", "mine").write("site/kept.html", "changed by hand");
    project.write("a.tex", book(&[r"\chapter{Logic}\section{Exercises}", SETS, MAPS]));
    project.run("castex build a.tex -o site").ok().said(&["kept site/kept.html"]);
    let expected = [
        "basics",
        "bibliography",
        "ch-sets",
        "index-page",
        "index",
        "kept",
        "logic",
        "maps",
        "notes",
    ];
    assert_eq!(pages(&project), expected);
    assert_eq!(project.page("site/ch-sets.html").attributes("h2", "id"), ["unions", "exercises"]);

    project.write("a.tex", book(&[r"\chapter{Notes}", MAPS]));
    project.run("castex build a.tex -o site/").failed().said(&["site/notes.html is not castex's"]);
    assert_eq!(
        (pages(&project), project.read("site/notes.html")),
        (expected.map(String::from).into(), "mine".into())
    );
}

#[test]
fn a_record_removes_nothing_outside_the_site() {
    let project = Project::new();
    build(&project, &[SETS, MAPS], "");
    let record =
        project.read("site/.castex-site.json").replace("\"maps.html\"", "\"../maps.html\"");
    project
        .write("site/.castex-site.json", record)
        .write("maps.html", project.read("site/maps.html"));
    build(&project, &[SETS], "");
    assert!(project.path("maps.html").exists());
}

#[test]
fn markdown_is_split_under_its_title_and_citations_get_a_page() {
    let text = "# Course\n\nWelcome.\n\n## Dérivées\n\nSee [below](#limits) and @zed.[^n]\n\n[^n]: A note.\n\n\
        ## Suites {#seq}\n\n### Limits\n\n::: note\n## In a box\n:::\n";
    for project in Project::for_each_pandoc() {
        project
            .write("a.md", text)
            .write("a.bib", "@book{zed, author={Zoe Zed}, title={Rings}, year=1999}");
        project.run("castex build a.md -o site/ -- --citeproc --bibliography a.bib -M link-citations=true").quiet();
        assert_eq!(pages(&project), ["bibliography", "derivees", "index", "seq"]);
        assert_eq!(
            project.page("site/index.html").texts("main > h1, main > p"),
            ["Course", "Welcome."]
        );
        let links = project.page("site/derivees.html").attributes("main > p a", "href");
        assert_eq!(links, ["seq.html#limits", "bibliography.html#ref-zed", "#fn1"]);
        no_link_is_dead(&project);
    }
}

#[test]
fn the_search_and_the_excerpts_give_no_answer_away() {
    let project = Project::new();
    let theorem = r"\chapter{Sets}\begin{thm}\label{t}Visible. \giacexercise[hint=SECRET]{equivalent}{424242}\end{thm}See \ref{t}.";
    build(&project, &[theorem], "");
    for data in
        ["search", "excerpts/sets"].map(|name| project.read(&format!("site/castex/site/{name}.js")))
    {
        assert!(
            data.contains("Visible.") && !data.contains("SECRET") && !data.contains("424242"),
            "{data}"
        );
    }
}

#[test]
fn flags_that_do_not_fit_a_site_are_explained() {
    let project = Project::new();
    project.write("a.md", "# One\n\n# Two\n");
    project
        .run("castex build a.md -o a.html --split chapter")
        .failed()
        .said(&["give `-o` a folder"]);
    project
        .run("castex build a.md -o site/ --single-file")
        .failed()
        .said(&["leave out `--single-file`"]);
    project.run("castex build a.md --split part").ok().said(&["has no parts"]);
    assert!(project.path("a-site/two.html").exists());
}
