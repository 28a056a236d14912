//! Giac's own documents, unchanged, and the tour.

use castex_tests::{Page, Project, giac_sources, repository};

use crate::printing::right_edge;
use crate::{has_in_order, links_lead_somewhere, page, printed};

fn copy_of(name: &str) -> Project {
    let project = Project::new();
    project.write("a.tex", std::fs::read(giac_sources().join("doc").join(name)).unwrap());
    project
}

fn built(project: &Project) -> Page {
    let run = project.run("castex build a.tex").ok();
    assert!(!run.stderr.contains("unknown") && !run.stderr.contains("undefined"), "{}", run.stderr);
    let page = project.page("a.html");
    links_lead_somewhere(&page);
    page
}

#[test]
fn the_paper_has_its_results() {
    let project = copy_of("castex.tex");
    let page = built(&project);
    assert_eq!(page.count(".castex-cell"), 28);
    let results = page.results().concat().replace("matrix", "");
    has_in_order(
        &results,
        &[
            "(x-1)*(x+1)*(x^4-x^3+x^2-x+1)*(x^4+x^3+x^2+x+1)",
            "(x-1)*(x^4+x^3+x^2+x+1)*(x^20+x^15+x^10+x^5+1)",
            "[[2,0,0],[2,1,0],[3,0,1]],[[0,0,0],[11,-4,-1],[-44,16,4]],[[0,0,0],[0,0,0],[0,0,0]],[[2,0,0],[2,1,0],[3,0,1]]",
            "74,x5*x7*x8^4+6710886*x4*x8^5-3938997*x5*x8^5",
            "74,18489624116678107161957583274880000*x5*x7*x8^4+14791699293342485729566066619904000*x4*x8^5",
        ],
    );
    project.run("castex build a.tex -o a.pdf").ok();
    has_in_order(
        &project.pdf_text("a.pdf"),
        &["Contents", "Index", "giacslider", "6710886", "18489624116678107161957583274880000"],
    );
    // The class article ends its lines here, on letter paper.
    assert!(right_edge(&project, "a.pdf", r"[^<]*\d{6}") < 479.0);
}

#[test]
fn the_samples_lose_no_cell() {
    for (name, cells, lang) in
        [("test.tex", 15, "en"), ("testfr.tex", 19, "fr"), ("tortue.tex", 4, "fr")]
    {
        let project = copy_of(name);
        let page = built(&project);
        assert_eq!(
            (page.count(".castex-cell"), page.count(".castex-cell[data-state=error]")),
            (cells, 0),
            "{name}"
        );
        assert_eq!(page.attributes("html", "lang"), [lang]);
        let run = project.run("castex build a.tex -o a.pdf").ok();
        assert!(!run.stderr.contains("without its result"), "{}", run.stderr);
    }
}

#[test]
fn the_tutorial_has_all_its_formulas_and_references() {
    let page = built(&copy_of("en/tutoriel.tex"));
    // Before its first `\end{document}`, the source has 434 inline and 166 displayed formulas.
    assert_eq!((page.count("math"), page.count("math[display=block]")), (600, 166));
    // Giac's sources lack the screenshots.
    assert_eq!(page.texts(".unconverted").iter().find(|text| !text.ends_with(".png]")), None);
    assert_eq!(page.count("img"), 0);
}

#[test]
fn the_tour_builds() {
    let project = Project::new();
    project.write("a.tex", std::fs::read(repository().join("examples/tour.tex")).unwrap());
    links_lead_somewhere(&page(&project));
    has_in_order(&printed(&project), &["2598960", "Theorem 2.1", "577/408"]);
}
