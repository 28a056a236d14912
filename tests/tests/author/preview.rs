//! `castex serve` over HTTP. `tests/browser/preview.test.js` has what the author sees.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use castex_tests::{Page, Project};

use crate::{article, fences};

struct Preview {
    server: Child,
    address: String,
}

impl Preview {
    fn start(project: &Project, words: &str) -> Self {
        let mut command = project.command(&format!("castex serve --port 0 {words}"));
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { server, address: url.trim_start_matches("http://").trim_end_matches('/').into() }
    }

    fn ask(&self, request: &str, host: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        write!(stream, "{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        let mut answer = Vec::new();
        stream.read_to_end(&mut answer).unwrap();
        let answer = String::from_utf8_lossy(&answer);
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.ask(&format!("GET {path}"), &self.address)
    }

    #[track_caller]
    fn wait_for(&self, path: &str, part: &str) {
        let start = Instant::now();
        while !self.get(path).1.contains(part) {
            assert!(start.elapsed().as_secs() < 300, "{path} never has `{part}`");
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

const STATE: &str = "/castex-preview/state.json";

#[test]
fn it_serves_only_the_output_and_only_here() {
    let project = Project::new();
    project.write("in/a.md", "`{giac} 6*7` ![](é%20a.svg)").write("in/é a.svg", "<svg/>");
    project
        .write("in/own.css", "p{}")
        .write("in/marks.txt", "private")
        .write("above.txt", "private");
    let preview = Preview::start(&project, "in/a.md --assets-url /elsewhere -- --css own.css");
    assert!(preview.address.starts_with("127.0.0.1:"));
    preview.wait_for("/a.html", "data-text=\"42\"");
    let page = Page::parse(&preview.get("/a.html").1);
    let scripts = page.attributes("script[src], img", "src");
    for path in scripts.into_iter().chain(page.attributes("link[rel=stylesheet]", "href")) {
        assert_eq!(preview.get(&format!("/{}", path.trim_start_matches('/'))).0, 200, "{path}");
    }
    assert_eq!(preview.get("/").0, 302);
    let absolute = format!("/{}", project.path("above.txt").display());
    for path in ["/a.md", "/marks.txt", "/../above.txt", "/%2e%2e/above.txt", "/castex/", &absolute]
    {
        assert_eq!(preview.get(path).0, 404, "{path}");
    }
    assert_eq!(preview.ask("GET /a.html", "localhost.example").0, 403);
    assert_eq!(preview.ask("DELETE /a.html", "localhost").0, 405);
    assert!(!project.path("in/a.html").exists() && !project.path("in/castex").exists());

    let port = preview.address.rsplit(':').next().unwrap();
    project
        .run(&format!("castex serve in/a.md --port {port}"))
        .failed()
        .said(&["leave out `--port`"]);
    project.run("castex serve in/b.md").failed().said(&["did you mean a.md?"]);
}

#[test]
fn it_follows_includes_and_images_and_keeps_the_last_good_page() {
    let project = Project::new();
    project.write("a.tex", article("", "\\input{parts/one} \\includegraphics{plot}"));
    let preview = Preview::start(&project, "a.tex");
    preview.wait_for(STATE, "cannot find the file parts/one");
    project.write("parts/one.tex", "\\giac{6*7}");
    preview.wait_for("/a.html", "data-text=\"42\"");
    for picture in ["<svg id='first'/>", "<svg id='second'/>"] {
        project.write("plot.svg", picture);
        preview.wait_for("/plot.svg", picture);
    }
    // As editors save: under another name first.
    project.write("new", "\\giac{6*8");
    std::fs::rename(project.path("new"), project.path("parts/one.tex")).unwrap();
    preview.wait_for(STATE, "one.tex:1:1");
    assert_eq!(Page::parse(&preview.get("/a.html").1).results(), ["42"]);
    std::fs::remove_file(project.path("a.tex")).unwrap();
    preview.wait_for(STATE, "cannot read a.tex");
    project.write("a.tex", "\\giac{6*9}");
    preview.wait_for("/a.html", "data-text=\"54\"");
}

#[test]
fn a_save_ends_the_build_of_an_endless_loop() {
    let project = Project::new().with_own_results();
    project.write("a.md", fences(["1", "#| timelimit: 80000\nwhile(true){k:=1;}"]));
    std::fs::create_dir(project.path("cache/results")).unwrap();
    let preview = Preview::start(&project, "a.md");
    while project.cached_results().is_empty() {
        assert!(preview.get(STATE).1.contains("\"isBuilding\":true"));
        std::thread::sleep(Duration::from_millis(50));
    }
    project.write("a.md", fences(["1", "6*7"]));
    preview.wait_for("/a.html", "data-text=\"42\"");
}

#[test]
fn a_site_is_served_page_by_page_and_nothing_is_written() {
    let project = Project::new();
    project.write("a.md", "# Sets\n\nFirst.\n\n# Maps\n\nSecond.\n");
    let preview = Preview::start(&project, "a.md -o site/");
    preview.wait_for("/maps.html", "Second.");
    assert!(preview.get("/maps.html").1.contains("preview.js"));
    assert!(preview.get("/castex/site/search.js").1.contains("First."));
    project.write("a.md", "# Sets\n\nFirst.\n\n# Maps\n\nChanged.\n");
    preview.wait_for("/maps.html", "Changed.");
    assert!(!project.path("site").exists());
}
