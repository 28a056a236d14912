//! Builds the examples into `target/demo`.

use crate::setup;
use crate::shell::{self, command, output, run};

const DOCUMENTS: [(&str, &str, &str); 5] = [
    ("tour.tex", "tour-latex.html", "the tour, from LaTeX"),
    ("tour.tex", "tour-latex.pdf", "the same as PDF"),
    ("tour.md", "tour.html", "the tour, from Markdown"),
    ("worksheet.md", "worksheet.html", "exercises that mark themselves"),
    ("gallery.md", "gallery.html", "every kind of picture"),
];

pub fn build() -> anyhow::Result<()> {
    setup::castex()?;
    let demo = shell::target().join("demo");
    let _ = std::fs::remove_dir_all(&demo);
    for (source, name, _) in DOCUMENTS {
        run(command(&format!("castex build --strict examples/{source} -o")).arg(demo.join(name)))?;
    }

    // Both hosts write into their sources, so they work on copies.
    run(command("cp -r examples/book examples/site docs").arg(&demo))?;
    for (source, name) in [("book", "book/book"), ("docs", "manual")] {
        run(command("env")
            .arg(shell::target().join("tools/mdbook-0.5/mdbook"))
            .args(["build", "--dest-dir"])
            .args([demo.join(name), demo.join(source)]))?;
    }
    let site = demo.join("site");
    run(command("castex zola init").arg(&site))?;
    let base_url = format!("file://{}", site.join("public").display());
    if output("zola --version").is_some() {
        run(command("zola build --base-url").arg(base_url).current_dir(&site))?;
    } else {
        run(command("zola-stand-in 0.22").arg(&site).arg(base_url))?;
    }
    run(command("castex zola render --strict").arg(site.join("public")))?;

    let sites = [
        ("book/book/index.html", "a course in mdBook"),
        ("site/public/index.html", "a course in Zola"),
        ("manual/index.html", "the manual"),
    ];
    println!("\nOpen any of these in a browser. They need no server.\n");
    for (name, what) in DOCUMENTS.map(|(_, name, what)| (name, what)).into_iter().chain(sites) {
        println!("  {what:<32}{}", demo.join(name).display());
    }
    Ok(())
}
