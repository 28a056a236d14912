//! Formulas, commands, numbers and references in the prose of a built site.

use castex_tests::Project;

use crate::zola::{add_page, publish, site};

fn math_site(text: &str) -> Project {
    let site = site("0.23");
    site.write(
        "config.toml",
        site.read("config.toml") + "math = true\nmacros = { half = '\\frac12' }\n",
    );
    add_page(&site, "a", text);
    site
}

#[test]
fn formulas_are_typeset_as_they_were_written_and_only_once() {
    let site =
        math_site("For $5: $a*b*c$, $\\{\\half\\}$, $y=\\giac{2*3*4}$, \\$z\\$ and `$x$`.\n");
    publish(&site, "0.23").quiet();
    let page = site.page("public/a/index.html");
    assert_eq!(page.texts("main p"), ["For $5: a∗b∗c, {12}, y=24, $z$ and $x$."]);
    assert_eq!((page.count("main math"), page.count("main em")), (3, 0));
    assert!(!page.texts("script.castex-settings").concat().contains("macros"));
    site.run("cp -r public first").ok();
    site.run("castex zola render public").quiet().said(&["0 pages"]);
    site.run("diff -r first public").ok();
}

#[test]
fn without_the_setting_formulas_are_left_to_the_site() {
    let site = site("0.23");
    add_page(&site, "a", "$a*b*c$, \\giac{2*3*4} and $x_1=\\giac{2*2*2}$.\n");
    publish(&site, "0.23").quiet();
    assert_eq!(site.page("public/a/index.html").texts("main p"), ["$abc$, 24 and $x_1={8}$."]);
}

#[test]
fn a_mistake_is_reported_at_its_line_and_stops_only_a_strict_site() {
    let site = math_site("Bad \\giac{1+\n\n$\\nosuch_1$\n\n```giac\n6*7\n```\n");
    publish(&site, "0.23").ok().said(&[
        "content/a.md:5:5",
        "closing brace",
        "content/a.md:7:1",
        "nosuch",
    ]);
    let page = site.page("public/a/index.html");
    assert_eq!(page.results(), ["42"]);
    assert_eq!(page.texts("main p"), [r"Bad \giac{1+", r"$\nosuch_1$"]);
    site.run("zola-stand-in 0.23 . /course").ok();
    site.run("castex zola render public --strict").failed().said(&["closing brace"]);
}

#[test]
fn equations_and_figures_are_numbered_and_referred_to() {
    let site = math_site(
        r#"See \eqref{b}, \eqref{t} and figure \ref{fig-c}.

$$\begin{align} a &= 1 \\ b &= 2 \label{b} \end{align}$$

$$c = 3 \tag{T} \label{t}$$

<figure><figcaption>Figure 1: By hand</figcaption></figure>

```giac
#| label: fig-c
#| fig-cap: The *graph* of $x^2$
plot(x^2)
```

<figure><figcaption><span class="castex-figure-number"></span> Counted</figcaption></figure>

<figure><figcaption>Figure 2: Taken</figcaption></figure>

And \eqref{nowhere}.
"#,
    );
    publish(&site, "0.23").ok().said(&[
        "label `nowhere`",
        "content/a.md:23:",
        "figure 2 too",
        "content/a.md:21:",
    ]);
    let page = site.page("public/a/index.html");
    assert_eq!(page.texts("main p")[0], "See (2), (T) and figure 2.");
    assert_eq!(page.attributes("main p > a", "href"), ["#b", "#t", "#fig-c"]);
    assert_eq!(page.count("#b, #t, #fig-c"), 3);
    let equations = page.texts("math[display=block]");
    assert!(
        ["(1)", "(2)"].iter().all(|it| equations[0].contains(it)) && equations[1].contains("(T)")
    );
    assert_eq!(page.texts(".castex-figure-number"), ["Figure 2:", "Figure 3:"]);
    assert_eq!(page.count(".castex-caption em, .castex-caption msup"), 2);
}

#[test]
fn a_list_page_finds_each_post_s_markdown_and_numbers_it_alone() {
    let site = Project::new();
    let mut list = String::new();
    for (name, braces) in [("first", r"\{a\}"), ("second", "{a}")] {
        let words = format!("These are the opening words of the {name} post:");
        site.write(
            &format!("text/{name}.md"),
            format!("{words} $$\\begin{{equation}}{braces}\\end{{equation}}$$"),
        );
        list +=
            &format!("<article><p>{words} $$\\begin{{equation}}{{a}}\\end{{equation}}$$</article>");
    }
    site.write("out/index.html", list).run("castex zola render out --math --sources text").quiet();
    let page = site.page("out/index.html");
    assert_eq!(page.texts("math"), ["{a}(1)", "a(1)"]);
    assert!(
        site.path("out/castex/castex.css").exists() && !site.path("out/castex/giac.js").exists()
    );
    site.run("castex zola render out --sources nowhere")
        .failed()
        .said(&["nowhere is not a folder"]);
}

#[test]
fn a_macro_that_a_formula_defines_holds_for_the_rest_of_the_page() {
    let site = math_site("$\\newcommand\\two{22}$ So $\\two$.\n");
    publish(&site, "0.23").quiet();
    assert_eq!(site.page("public/a/index.html").texts("main p"), [" So 22."]);
}
