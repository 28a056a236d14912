//! What is a formula in a book, with the real mdbook-katex as the judge.

use castex_tests::{Page, Project};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use super::{books, preprocess};

/// The text of a page, with `§` for each match of `formula`.
fn outline(mut page: Page, formula: &str) -> String {
    let mut replace = |selector: &str, text: &str| {
        let selector = scraper::Selector::parse(selector).unwrap();
        for id in page.0.select(&selector).map(|it| it.id()).collect::<Vec<_>>() {
            let mut node = page.0.tree.get_mut(id).unwrap();
            node.insert_before(scraper::Node::Text(scraper::node::Text { text: text.into() }));
            node.detach();
        }
    };
    replace("script, style, noscript", "");
    replace(formula, "§");
    page.texts("main").concat().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The signs of each formula.
fn signs(page: &Page) -> Vec<String> {
    page.texts("math").iter().map(|it| it.replace(['\u{a0}', '\u{fe00}', '\u{fe0e}'], "")).collect()
}

/// Builds a chapter with mdbook-katex, switches the book to castex, and compares the pages.
fn switch(keys: &str, text: &str, switch: impl Fn(&Project)) -> Page {
    let [_, book] = books("", &[("a.md", text)]);
    let book = book.with_tool("katex");
    book.write("macros.txt", "# Sets\n\n\\K:{\\mathbb{K}}\r\n\\pair:{(#1:#2)}\n");
    book.write("book.toml", format!("[preprocessor.katex]\n{keys}\n")).run("mdbook build").ok();
    let expected = outline(book.page("book/a.html"), ".katex");
    switch(&book);
    book.run("mdbook build").quiet();
    assert_eq!(outline(book.page("book/a.html"), "math"), expected);
    book.page("book/a.html")
}

fn install(book: &Project) {
    book.run("mdbook-castex install --math").ok();
}

fn rename_table(book: &Project) {
    book.write("book.toml", book.read("book.toml").replace("katex", "castex"));
}

const FOR_KATEX: &str = r"# The field $\K$

Let $ u_1 $ be small, and $v^2 $ too, for $ n $ and $ab$cd. It costs \$5, and $2$3 is $\$$.
Both $a$$b$ and $\pair{x}{y}$, but not `$c$` or ``a`$d$``. The $n$th of $x
+ y$ is $a<b$ and $c>d$, in [$e$](b.md).

$$
\begin{aligned}
a &= b \\

c &= d
\end{aligned}
$$

$$
a
=
b
- c
$$

- one $$
  \red{x} \textcolor{#228B22}{y}

  + \htmlId{here}{z}
  $$
- two

| a | b |
|---|---|
| $\lvert x\rvert$ | $ P(a | b) $ |

<div>$q$</div>

```sh
echo $A $B
```
";

#[test]
fn a_book_for_katex_switches_with_no_edit() {
    for way in [install, rename_table] {
        let page = switch("macros = 'macros.txt'\ntrust = true\nno-css = true", FOR_KATEX, way);
        assert_eq!((page.count("math"), page.count("math[display=block]")), (21, 3));
        assert_eq!(signs(&page)[..3], ["𝕂", "u1", "v2"]);
        assert!(signs(&page).contains(&"(x:y)".into()) && page.count("math #here") == 1);
    }
}

#[test]
fn a_book_that_is_known_to_be_for_katex_has_no_prices() {
    let page = switch("", "$5 and $6 <code>$x$</code>\n\n<pre>\nlet $y$\n</pre>\n", install);
    assert_eq!(signs(&page), ["5and", "x", "y"]);
}

#[test]
fn the_delimiters_can_be_set() {
    let keys = r"block-delimiter = { left = '\[', right = '\]' }
inline-delimiter = { left = '@(', right = ')@@' }";
    for way in [install, rename_table] {
        let page = switch(keys, r"\[3\] and @(f(x))@@, but $y$ and \(z\).", way);
        assert_eq!(signs(&page), ["3", "f(x)"]);
    }
}

#[test]
fn castex_runs_before_katex() {
    let [_, book] = books("", &[("a.md", r"$y=\giac{2+3}$")]);
    let book = book.with_tool("katex");
    // Without `after`, katex would be the first.
    book.write("book.toml", "[preprocessor.katex]\n");
    book.run("mdbook-castex install").ok().said(&["install --math"]);
    let built = book.run("mdbook build").ok();
    assert!(!built.stderr.contains("Rendering failed"), "{}", built.stderr);
    assert_eq!(book.page("book/a.html").texts(".katex"), ["y=5"]);
}

#[test]
fn a_book_for_mathjax_switches_with_no_edit() {
    let text = r"\\( \\{ u\_1, u\_2 \\} \\) and \\( a \* c \\)

\\[ \begin{pmatrix} 1 & 2 \\\\ 3 & 4 \end{pmatrix} \\]

$$ v\_1 &lt; \\alpha $$

\\[ \begin{align} p \\\\ q \end{align} \\]
";
    for book in books("", &[("a.md", text)]) {
        let check = || {
            book.run("mdbook build").quiet();
            let page = book.page("book/a.html");
            assert_eq!(signs(&page), ["{u1,u2}", "a∗c", "(1234)", "v1<α", "pq"]);
            assert_eq!((page.count("msub"), page.count("mtr")), (3, 4));
        };
        check();
        book.write("book.toml", "[output.html]\nmathjax-support = true\n");
        install(&book);
        check();
        assert!(!book.read("book/a.html").contains("MathJax.js"));
    }
}

#[test]
fn a_book_for_both_tools_keeps_the_formulas_of_both() {
    let [_, book] = books("", &[("a.md", r"$\mathrm{a\_b}$ and \\( c\_1 \\)")]);
    book.write("book.toml", "[preprocessor.katex]\n[output.html]\nmathjax-support = true\n");
    install(&book);
    book.run("mdbook build").quiet();
    assert_eq!(signs(&book.page("book/a.html")), ["a_b", "c1"]);
}

#[test]
fn mathjax_gets_the_latex_that_was_meant() {
    for book in books(
        "[output.html]\nmathjax-support = true",
        &[("a.md", r"\\( \\{ a\_1, \giac{1+1} \\} \\)")],
    ) {
        book.run("mdbook build").quiet();
        let text = outline(book.page("book/a.html"), "math");
        assert!(text.starts_with(r"\( \{ a_1, {2} \} \)"), "{text}");
    }
}

#[test]
fn environments_fences_and_backticks_are_formulas() {
    let text = "\\begin{align*}\na &= b \\\\\n\nc &= d\n\\end{align*}\n\n- x\n  ```math\n  u^\\giac{1+1}\n  ```\n- y\n\nAs on GitHub, $`w^2`$.\n";
    for book in books("", &[("a.md", text)]) {
        book.run("mdbook build").quiet();
        let page = book.page("book/a.html");
        assert_eq!(signs(&page), ["a=bc=d", "u2", "w2"]);
        assert_eq!((page.count("main code"), page.count("main li")), (0, 2));
    }
}

#[test]
fn a_formula_defines_macros_for_the_rest_of_its_chapter() {
    let text = r"$$\newcommand{\K}{\mathbb{K}}$$ A field $\K$. $$\def\arraystretch{1.5}\begin{array}{c}1\\2\end{array}$$";
    for book in books("", &[("a.md", text), ("b.md", r"$\K$")]) {
        book.run("mdbook build").ok().said(&["src/b.md:1:1"]);
        let page = book.page("book/a.html");
        assert_eq!(signs(&page), ["", "𝕂", "12"]);
        assert_eq!(page.count("math[display=block]"), 1);
    }
}

#[test]
fn what_cannot_be_converted_gets_a_warning() {
    let text = "$$\nx\n$$\n\n$$\n\\nosuch\n$$\n\nA $\\alpha + 1.\n\n$$ a^2\n\nand then comes more\n\n$$ b $$\n";
    let [_, book] = books("macros = 'macros.txt'", &[("a.md", text)]);
    book.run("mdbook build").failed().said(&["book.toml:5:1", "macros.txt"]);
    book.write("macros.txt", "\\a:{x}\n\\b{y}\n\\c:{z\n");
    let places = ["macros.txt:2:1", "macros.txt:3:1", "a.md:6:1", "a.md:9:3", "a.md:11:1"];
    book.run("mdbook build").ok().said(&places).said(&["never closed"]);
    assert_eq!(signs(&book.page("book/a.html")), ["x", "b"]);
    book.write("macros.txt", "\\nosuch:{n}\n").run("mdbook build").ok();
    assert_eq!(signs(&book.page("book/a.html")), ["x", "n", "b"]);
    book.write("book.toml", "[preprocessor.castex]\nblock-delimiter = '$$'\n");
    book.run("mdbook build").failed().said(&["book.toml:2:1", "left = "]);
}

#[test]
fn a_kept_chapter_follows_the_file_of_macros() {
    let [_, book] = books("macros = 'macros.txt'", &[("a.md", r"$\m$")]);
    for letter in ["a", "b"] {
        book.write("macros.txt", format!("\\m:{letter}")).run("mdbook build").quiet();
        assert_eq!(signs(&book.page("book/a.html")), [letter]);
    }
}

/// Prose with the characters that formulas and cells have too.
const PHRASES: &[&str] = &[
    "It costs $5 and $6.",
    "From $5-$10, or $1,000.50/$2.",
    "Pay US$5 or CA$7 there.",
    "Il faut 5 $ ou 6 $ au plus.",
    "Only 5$ for all.",
    "Use PATH=$PATH:$HOME/bin here.",
    "Then cp $src $dst runs.",
    "Try \"$a\" and \"$b\" too.",
    "Set ${HOME}/${USER} and $(pwd) first.",
    "The $ sign ends a line.",
    r"As shown in \[3\], a\[i\] is sorted.",
    r"See \[Knuth, 1984\] and \[sic\] and \[^1\].",
    r"An aside \(see above\) and \$x\$ too.",
    r"The file C:\Users\me is here.",
    "With `$x$` and `\\giac{1}` in code.",
    "Some <!-- $x$ --> and <code>$y$</code> and <a title='$z$'>it</a>.",
    "A [link](a$b$c) and ![$x$](p.png) here.",
    "Odd   *spacing*, é, 𝑥, &amp; and me@example.org\\\n",
];
const BREAKS: &[&str] = &[
    " ",
    " ",
    "\n",
    "\r\n",
    "\n\n",
    "\n\n## ",
    "\n\n> ",
    "\n- ",
    "\n\n```sh\necho $a$ \\[x^2\\]\n```\n\n",
    "\n\n---\n\n    $x$\n\n",
    "\n\n| a | $ |\n|---|---|\n| $5 | $6 |\n\n",
];

#[test]
fn a_chapter_with_no_cell_and_no_formula_comes_out_byte_for_byte() {
    let mut runner =
        TestRunner::new(Config { rng_seed: RngSeed::Fixed(2017), ..Config::default() });
    let chapter = prop::collection::vec((select(PHRASES), select(BREAKS)), 1..12)
        .prop_map(|pairs| pairs.iter().flat_map(|&(a, b)| [a, b]).collect::<String>());
    let texts: Vec<_> =
        (0..1000).map(|_| chapter.new_tree(&mut runner).unwrap().current()).collect();
    let item = |text| json!({ "Chapter": { "content": text, "path": "a.md" } });
    let project = Project::new();
    let config = json!({ "preprocessor": { "castex": { "cache": false } } });
    let context = json!({ "root": project.path(""), "config": config, "renderer": "html" });
    let input = json!([context, { "items": texts.iter().map(item).collect::<Vec<_>>() }]);
    let book = project.feed("mdbook-castex", &input.to_string()).ok();
    let (said, book) = (book.stderr.clone(), book.json_lines().remove(0));
    for (index, text) in texts.iter().enumerate() {
        assert_eq!(book["items"][index]["Chapter"]["content"], *text, "{text}");
    }
    assert_eq!(said, "");
    // The same words do not hide a formula.
    for phrase in PHRASES {
        let (_, content) = preprocess(json!({}), "html", &format!("{phrase} So $x$ and $ y_1 $."));
        assert_eq!(content.matches("<math>").count(), 2, "{phrase}");
        assert!(content.contains(phrase), "{content}");
    }
}
