//! `castex zola init` and `castex zola render`.

use castex_tests::cases::FINDING;
use castex_tests::{Page, Project, repository};

const VERSIONS: [&str; 2] = ["0.22", "0.23"];

/// The example site, set up for this Zola.
pub fn site(version: &str) -> Project {
    let project = Project::new();
    project.run(&format!("cp -r {}/. .", repository().join("examples/site").display())).ok();
    project.run(&format!("castex zola init --zola-version {version}")).quiet();
    project
}

pub fn add_page(site: &Project, name: &str, text: &str) {
    site.write(&format!("content/{name}.md"), format!("+++\ntitle = \"T\"\n+++\n\n{text}"));
}

pub fn publish(site: &Project, version: &str) -> castex_tests::Finished {
    site.run(&format!("zola-stand-in {version} . /course")).ok();
    site.run("castex zola render public")
}

fn render(html: &str) -> Page {
    let project = Project::new();
    project.write("out/a/b.html", html).run("castex zola render out").quiet();
    project.page("out/a/b.html")
}

#[test]
fn finds_cells() {
    for version in VERSIONS {
        let site = site(version);
        FINDING.iter().for_each(|case| add_page(&site, case.name, case.markdown));
        publish(&site, version).quiet();
        FINDING
            .iter()
            .for_each(|case| case.check(&site.page(&format!("public/{}/index.html", case.name))));
        assert!(site.page("public/systems/index.html").results().contains(&"[2,1]".into()));
    }
}

#[test]
fn the_templates_make_a_cell_a_slider_and_a_link() {
    let code = "#| format: text\nf(x):={\n\n    return x<2;\n}:;\nf(1), \"</pre>&amp;*a*\"";
    let shortcodes = format!(
        "{{% giac() %}}\n{code}\n{{% end %}}\n\n{{{{ giac(code=\"a*b*c\") }}}}\n\n\
         {{% giac_slider(name=\"a\", min=-5, max=5, step=0.5, value=2) %}}a^2{{% end %}}\n\n\
         See {{{{ giac_link(url=\"https://example.org/?a&b\", text=\"<*this*>\") }}}}.\n"
    );
    let components = format!(
        "{{% <giac> %}}\n{code}\n{{% </giac> %}}\n\n{{{{ <giac code=\"a*b*c\" /> }}}}\n\n\
         {{% <giac_slider name=\"a\" min={{-5}} max={{5}} step={{0.5}} value={{2}}> %}}a^2{{% </giac_slider> %}}\n\n\
         See {{{{ <giac_link url=\"https://example.org/?a&b\" text=\"<*this*>\" /> }}}}.\n"
    );
    for (version, text) in VERSIONS.into_iter().zip([shortcodes, components]) {
        let site = site(version);
        add_page(&site, "a", &text);
        publish(&site, version).quiet();
        let page = site.page("public/a/index.html");
        assert_eq!(page.codes(), [code.split_once('\n').unwrap().1, "a*b*c", "a^2"]);
        assert_eq!(page.results(), ["true,\"</pre>&amp;*a*\"", "a*b*c", "4"]);
        assert_eq!(page.attributes("input[type=range]", "min"), ["-5"]);
        assert_eq!(
            page.texts("main a[target=_blank][href='https://example.org/?a&b']"),
            ["<*this*>"]
        );
    }
}

#[test]
fn settings_reach_the_build_and_the_browser() {
    for version in VERSIONS {
        let site = site(version);
        site.write(
            "config.toml",
            site.read("config.toml") + "echo = false\ntoolbar = false\nmathjax-url = '/m/a.js'\n",
        );
        add_page(&site, "a", "```giac\n1\n```\n\n```giac,echo=true\n2+*2\n```\n");
        publish(&site, version).ok().said(&["content/a.md:10:3"]);
        let page = site.page("public/a/index.html");
        assert_eq!(page.codes(), ["2+*2"]);
        let settings: serde_json::Value =
            serde_json::from_str(&page.texts("script.castex-settings").concat()).unwrap();
        assert_eq!(
            (&settings["toolbar"], &settings["mathjaxUrl"]),
            (&false.into(), &"/m/a.js".into())
        );
        assert!(
            settings["defaults"]
                .as_array()
                .unwrap()
                .contains(&serde_json::json!(["echo", "false"]))
        );
    }
}

#[test]
fn rendering_twice_changes_nothing() {
    let site = site("0.22");
    add_page(
        &site,
        "a",
        "```giac\n\"\\giac{1} <code>{giac} 2</code>\"\n```\n\n```giac\n#| fig-cap: \\giac{3}\nplot(x)\n```\n",
    );
    publish(&site, "0.22").quiet();
    site.run("cp -r public first").ok();
    site.run("castex zola render public").quiet().said(&["0 pages"]);
    site.run("diff -r first public").ok();
}

#[test]
fn reads_the_blocks_of_other_generators() {
    for block in [
        "<pre><code class=\"hljs language-giac\">1&lt;2;\n3</code></pre>",
        "<pre data-lang=giac><code><span>1&#x3C;2;<br></span><span>3\n</span></code></pre>",
        "<pre class=giac><code>1&lt;2;\n3</code></pre>",
        "<pre data-lang=giac><code><table><tbody><tr><td>1<td>1&lt;2;\n<tr><td><mark>2</mark><td><mark>3\n</mark></table></code></pre>",
        "<div class='language-giac highlighter-rouge'><div><pre><code>1&lt;2;\n3\n</code></pre></div></div>",
        "<pre><code data-lang=giac><span class=giallo-ln>1</span>1&lt;2;\n<span class=giallo-ln>2</span>3</code></pre>",
    ] {
        let page = render(&format!(
            "<html lang=fr><head><title>T</title></head><p>Text{block}<pre><code>4</code></pre>"
        ));
        assert_eq!(
            (page.codes(), page.results()),
            (vec!["1<2;\n3".into()], vec!["true,3".into()]),
            "{block}"
        );
        assert_eq!(page.count("pre, head script[src^='../castex/castex.js?v=']"), 2, "{block}");
    }
    let inert = render(
        "<script>'<pre class=giac>1</pre> \\giac{1}'</script><textarea>\\giac{1}</textarea><!-- <pre class=giac>1</pre> -->",
    );
    assert_eq!(inert.count(".castex-cell, .castex-value, link"), 0);
}

#[test]
fn init_can_run_twice_and_keeps_changes() {
    let site = site("0.22");
    let config = site.read("config.toml");
    assert!(config.contains("extra_grammars = [\"syntaxes/giac.json\"]"));
    site.write("templates/shortcodes/giac.html", "mine");
    let again = site
        .run("castex zola init --zola-version 0.22")
        .ok()
        .said(&["kept templates/shortcodes/giac.html"]);
    assert!(!again.stderr.contains("wrote") && site.read("config.toml") == config);

    site.run("castex zola init --zola-version 0.23.1").ok();
    assert!(
        site.path("templates/components/castex.html").exists()
            && !site.path("templates/shortcodes/giac_link.html").exists()
    );
    assert_eq!(site.read("templates/shortcodes/giac.html"), "mine");
    Project::new().run("castex zola init").failed().said(&["config.toml"]);
}

#[test]
fn a_loader_that_the_user_has_changed_still_gets_the_new_versions() {
    let site = site("0.22");
    let loader = site.read("templates/castex.html");
    let version = regex::Regex::new(r"\?v=[0-9a-f]{12}").unwrap();
    let versions =
        |text: &str| Vec::from_iter(version.find_iter(text).map(|v| v.as_str().to_string()));
    assert_eq!(versions(&loader).len(), 4);
    site.write("templates/castex.html", version.replace_all(&loader, "?v=000000000000").as_ref());
    publish(&site, "0.22").quiet();
    assert_eq!(versions(&site.read("public/systems/index.html")), versions(&loader));
}

#[test]
fn init_without_zola_takes_a_site_for_the_present_one_unless_it_has_shortcodes() {
    for (file, written) in
        [("a.html", "components/castex"), ("shortcodes/a.html", "shortcodes/giac")]
    {
        let site = Project::new().with_variable("PATH", castex_tests::program(""));
        site.write("config.toml", "").write(&format!("templates/{file}"), "");
        site.run("castex zola init").quiet().said(&[&format!("wrote templates/{written}.html")]);
    }
}

#[test]
fn each_article_of_a_list_has_its_own_session() {
    let article =
        |title, code| format!("<article><h2>{title}</h2><pre class=giac>{code}</pre></article>");
    let list =
        render(&[("A", "x:=3"), ("B", "x^2"), ("B", "x+1")].map(|it| article(it.0, it.1)).concat());
    assert_eq!(list.results(), ["3", "x^2", "x+1"]);
    let parts = article("A", "x:=3") + &article("B", "x^2");
    let post = render(&format!("<article>{parts}</article><pre class=giac>x+1</pre>"));
    assert_eq!(post.results(), ["3", "9", "4"]);
}

#[test]
fn blocks_that_lost_their_language_get_a_hint_with_the_setting() {
    let site = Project::new();
    site.write(
        "site/a/index.html",
        "<div class=\"language-text highlight\"><pre><code>1+1</code></pre></div>",
    );
    site.run("castex zola render site").ok().said(&["custom_fences", "class: giac"]);
    site.write("mkdocs.yml", "").write("docs/a.md", "# A\n\n```giac\n1+1\n```\n");
    site.run("castex zola render site").ok().said(&["docs/a.md:3:1", "custom_fences"]);
    site.write("docs/a.md", "```text\n1+1\n```\n").run("castex zola render site").quiet();
}
