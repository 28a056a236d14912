//! A killed build, a full disk, a damaged cache and two builds at once lose nothing.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use castex_tests::Project;

use crate::fences;

fn names(project: &Project, folder: &str) -> Vec<std::ffi::OsString> {
    let mut names: Vec<_> = std::fs::read_dir(project.path(folder))
        .unwrap()
        .map(|it| it.unwrap().file_name())
        .collect();
    names.sort();
    names
}

#[test]
fn a_killed_build_leaves_the_earlier_output_and_a_sound_cache() {
    let project = Project::new().with_own_results();
    project.write("a.md", fences(["c:=3", "c^2"])).run("castex build a.md").quiet();
    let earlier = project.read("a.html");
    project.write("a.md", fences(["c:=5", "#| timelimit: 600\nwhile(true){c:=1;}"]));
    let mut build = project.command("castex build a.md").stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(build.stderr.take().unwrap()).lines();
    assert!(said.any(|line| line.unwrap().contains("running cell 2 of 2")), "no progress is shown");
    build.kill().unwrap();
    build.wait().unwrap();
    assert_eq!(project.read("a.html"), earlier);
    project.write("a.md", fences(["c:=5", "c^2"])).run("castex build a.md").quiet();
    assert_eq!(project.page("a.html").results(), ["5", "25"]);
}

#[test]
fn a_disk_that_fills_up_changes_no_file() {
    let project = Project::new();
    project.write("a.md", "![](a.svg) `{giac} 1`").write("a.svg", "<svg/>");
    project.run("castex build a.md -o out/a.html").quiet();
    std::fs::remove_file(project.path("out/castex/giac.js")).unwrap();
    let state = || {
        (
            project.read("out/a.html"),
            project.read("out/a.svg"),
            names(&project, "out"),
            names(&project, "out/castex"),
        )
    };
    let earlier = state();
    // There is room for the image and the page, but not for the engine.
    project.write("a.md", "![](a.svg) `{giac} 2`").write("a.svg", "<svg></svg>");
    project.write("full.sh", "trap '' XFSZ; ulimit -f 1000; exec castex build a.md -o out/a.html");
    project.run("sh full.sh").failed().said(&["cannot write out/castex/", "make room"]);
    assert_eq!(state(), earlier);
}

#[test]
fn a_damaged_result_is_computed_again() {
    let project = Project::new().with_own_results();
    project.write("a.md", fences(["c:=6", "c*7"])).run("castex build a.md").quiet();
    let paths = project.cached_results();
    let whole: Vec<_> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let damages: [&dyn Fn(usize) -> String; 5] = [
        &|_| String::new(),
        &|_| "{}".into(),
        &|index| whole[index][..60].into(),
        &|index| whole[index].replace("\"42\"", "\"43\""),
        &|index| whole[1 - index].clone(),
    ];
    for damage in damages {
        (0..2).for_each(|index| std::fs::write(&paths[index], damage(index)).unwrap());
        project.run("castex build a.md").quiet();
        assert_eq!(project.page("a.html").results(), ["6", "42"]);
    }
}

#[test]
fn builds_at_once_share_a_cache_and_a_folder() {
    let project = Project::new().with_own_results();
    for n in 0..4 {
        let cells = (0..30).map(|k| if k == 15 { format!("c:={n}") } else { format!("c+{k}") });
        project.write(&format!("{n}/in/a.md"), fences(cells) + "![](../logo.svg)");
        project.write(&format!("{n}/logo.svg"), format!("<svg id='{n}'/>"));
    }
    std::thread::scope(|scope| {
        for n in [0, 1, 2, 3, 0, 1] {
            let project = &project;
            scope.spawn(move || {
                project.run(&format!("castex build {n}/in/a.md -o out/{n}.html")).quiet()
            });
        }
    });
    for n in 0..4 {
        let page = project.page(&format!("out/{n}.html"));
        assert_eq!([&page.results()[1], &page.results()[29]], ["c+1", &(n + 29).to_string()]);
        let logo = project.read(&format!("out/{}", page.attributes("img", "src")[0]));
        assert_eq!(logo, format!("<svg id='{n}'/>"));
    }
    assert!(
        names(&project, "out/castex").iter().all(|name| !name.to_string_lossy().starts_with('.'))
    );
}

#[test]
fn an_earlier_answer_is_the_same_from_the_cache() {
    let project = Project::new().with_own_results();
    project.write("a.md", fences(["10", "20"])).run("castex build a.md").quiet();
    project.write("a.md", fences(["10", "20", "30", "ans(-3)"])).run("castex build a.md").quiet();
    assert_eq!(project.page("a.html").results()[3], "10");
}
