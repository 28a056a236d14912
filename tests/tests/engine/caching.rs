//! Which results are reused, and which are worked out again.

use std::fs::File;
use std::time::{Duration, SystemTime};

use castex_tests::Project;

fn results(project: &Project, flags: &str, codes: &[&str]) -> Vec<String> {
    project.write(
        "a.md",
        codes.iter().map(|code| format!("```giac\n{code}\n```\n\n")).collect::<String>(),
    );
    project.run(&format!("castex build a.md {flags}")).ok();
    project.page("a.html").results()
}

#[test]
fn a_result_depends_on_all_that_ran_before() {
    let project = Project::new().with_own_results();
    assert_eq!(results(&project, "", &["c:=3", "c^2"]), ["3", "9"]);
    assert_eq!(results(&project, "", &["c:=5", "c^2"]), ["5", "25"]);
    // The first two come from the cache, and the session is rebuilt for the third.
    assert_eq!(results(&project, "", &["c:=5", "c^2", "ans()+c"])[2], "30");
}

#[test]
fn the_cache_is_used_unless_it_is_turned_off() {
    let project = Project::new().with_own_results();
    assert_eq!(results(&project, "", &["6*7"]), ["42"]);
    let [kept] = project.cached_results().try_into().unwrap();
    // An entry gets a new time when it is used, and not when it is written again unchanged.
    let is_used = |flags| {
        let (file, earlier) =
            (File::open(&kept).unwrap(), SystemTime::now() - Duration::from_secs(9999));
        file.set_modified(earlier).unwrap();
        assert_eq!(results(&project, flags, &["6*7"]), ["42"]);
        kept.metadata().unwrap().modified().unwrap() > earlier + Duration::from_secs(9)
    };
    assert!(is_used(""));
    for flag in ["--no-cache", "--cache false", "--cache=false"] {
        assert!(!is_used(flag));
    }
}

#[test]
fn a_time_out_is_not_kept() {
    let project = Project::new().with_own_results();
    assert_eq!(
        results(&project, "", &["m:=8", "#| timelimit: 0.5\nwhile(true){m:=1;}", "m+1"]),
        ["8", "", "9"]
    );
    assert_eq!(project.cached_results().len(), 2);
}

#[test]
fn a_long_page_is_the_same_with_the_caches_as_without() {
    let project = Project::new().with_own_results();
    let cell =
        |n| format!("Step *{n}* of\nmany.\n\n```giac\n#| fig-cap: Line\nplot({n}*x)\n```\n\n");
    let page = |first: usize, flags: &str| {
        project.write("a.md", (first..40).map(cell).collect::<String>());
        project.run(&format!("castex build a.md {flags}")).quiet();
        project.read("a.html")
    };
    page(0, "");
    // Each figure now has another number. With an argument, Pandoc gets the words one by one.
    for flags in ["", "--lang fr"] {
        assert!(
            page(1, flags) == page(1, &format!("{flags} --no-cache -- --wrap=none")),
            "{flags}"
        );
    }
}
