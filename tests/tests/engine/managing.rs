//! Finding, exporting and importing the engine.

use std::path::PathBuf;

use castex_tests::Project;

fn with_empty_cache() -> Project {
    let project = Project::new();
    let cache = project.path("a cache");
    project.with_variable("CASTEX_CACHE", cache)
}

fn engine() -> PathBuf {
    Project::new().run("castex engine path").ok().stdout.trim().into()
}

#[test]
fn an_exported_engine_can_be_imported() {
    let (here, there) = (Project::new(), with_empty_cache());
    here.run("castex engine export engine.tgz").ok();
    let packed = std::fs::read(here.path("engine.tgz")).unwrap();
    there.write("cut.tgz", &packed[..packed.len() / 2]).write("engine.tgz", &packed);
    there.run("castex engine import cut.tgz").failed().said(&["cut.tgz is not a whole file"]);
    there.run("castex engine import engine.tgz").ok();

    let imported = PathBuf::from(there.run("castex engine path").ok().stdout.trim());
    assert!(imported.starts_with(there.path("a cache")));
    for name in
        ["giac.wasm", "giac-host.wasm", "giac-help.json", "giac-NOTICE.txt", "giac-LICENSE.txt"]
    {
        let read = |wasm: &PathBuf| std::fs::read(wasm.with_file_name(name)).unwrap();
        assert!(read(&imported) == read(&engine()), "{name}");
    }
}

/// An export of the first release has these files, and a module that does not end by naming its recipe.
#[test]
fn an_engine_from_an_earlier_castex_stands_in() {
    let project = with_empty_cache();
    let read = |name: &str| std::fs::read(engine().with_file_name(name)).unwrap();
    let mut wasm = read("giac.wasm");
    let stamp = wasm.windows(7).rposition(|bytes| bytes == b"castex-").unwrap();
    wasm.truncate(stamp - 3);
    project.write("old/castex-engine.json", r#"{"version":1}"#).write("old/giac.wasm", &wasm);
    let others = "giac-host.wasm giac-help.json giac-NOTICE.txt giac-LICENSE.txt";
    for name in others.split(' ') {
        project.write(&format!("old/{name}"), read(name));
    }
    project.run(&format!("tar -czf old.tgz -C old castex-engine.json giac.wasm {others}")).ok();
    project.run("castex engine import old.tgz").ok().said(&["another version", "engine build"]);
    let path = || std::fs::read(project.run("castex engine path").ok().stdout.trim()).unwrap();
    assert!(path() == wasm);

    // It does not pass for this version's engine, which is still to be built, and is then preferred.
    let bare = format!("env PATH=/nowhere {}", castex_tests::program("castex").display());
    project.run(&format!("{bare} engine build")).failed().said(&["apt-get install"]);
    Project::new().run(&format!("castex engine export {}", project.path("new.tgz").display())).ok();
    project.run("castex engine import new.tgz").quiet();
    assert!(path() == read("giac.wasm"));
}

#[test]
fn looks_in_the_variable_and_then_beside_the_program() {
    let project = with_empty_cache();
    project.write("bin/giac.wasm", std::fs::read(engine()).unwrap());
    project.run(&format!("cp {} bin/castex", castex_tests::program("castex").display())).ok();
    let command = format!("{} engine path", project.path("bin/castex").display());
    assert_eq!(
        project.run(&command).ok().stdout.trim(),
        project.path("bin/giac.wasm").to_str().unwrap()
    );

    let project = project.with_variable("CASTEX_ENGINE", engine().parent().unwrap());
    assert_eq!(project.run(&command).ok().stdout.trim(), engine().to_str().unwrap());
    let project = project.with_variable("CASTEX_ENGINE", "nowhere");
    project.run(&command).failed().said(&["CASTEX_ENGINE", "nowhere"]);
}

#[test]
fn says_what_a_build_lacks() {
    let project = with_empty_cache();
    project.write("old/giac_1.9.0.35+dfsg2.orig.tar.xz", "something else");
    project
        .run("castex engine build --sources old")
        .failed()
        .said(&["SHA-256", "castex engine import"]);
    let bare = format!("env PATH=/nowhere {} eval 1", castex_tests::program("castex").display());
    project.run(&bare).failed().said(&["apt-get install", "flex", "castex engine import"]);
}

#[test]
fn a_document_without_cells_needs_no_engine() {
    let project = with_empty_cache();
    project.write("a.md", "# Title\n\n$x^2$\n").run("castex build a.md").quiet();
    assert_eq!(project.page("a.html").count("math"), 1);
    assert!(!project.path("a cache/engines").exists() && !project.path("castex/giac.js").exists());
}
