//! What links lead to: headings, equations and figures.

use super::books;

const HEADINGS: &str = r"# T

## Case $n=1$

## Case $n=2$ ##

## $L^p$

## Case n1

## Case $n=1$ {.wide}

## Named $x$ {#mine}

Über $\alpha_i < 1$ -- *so* `a<b>`
---

> ### \*The value `{giac} 1+1`[^n]

## Case

- ## Listed $z$
- item

[^n]: A note.
";

#[test]
fn anchors_are_those_of_plain_mdbook() {
    for book in books("", &[("a.md", HEADINGS)]) {
        let anchors = || {
            book.run("mdbook build").quiet();
            book.page("book/a.html").attributes("main :is(h1, h2, h3)", "id")
        };
        let with_castex = anchors();
        assert_eq!(with_castex[1..6], ["case-n1", "case-n2", "lp", "case-n1-1", "case-n1-2"]);
        let page = book.page("book/a.html");
        assert_eq!((page.count("h2 math"), page.count("h2.wide")), (7, 1));
        assert!(page.texts("main h2, main h3").iter().all(|text| !text.contains(['{', '#'])));
        book.write("book.toml", "");
        assert_eq!(anchors(), with_castex);
    }
}

#[test]
fn links_to_the_anchors_of_the_first_release_still_work() {
    let text = "# T\n\n## Case $n=1$\n\n## Case $n=2$\n";
    let anchors = [["case-n611--", "case-n612--"], ["case", "case-1"]];
    for (book, anchors) in books("", &[("a.md", text)]).iter().zip(anchors) {
        book.run("mdbook build").quiet();
        assert_eq!(book.page("book/a.html").attributes("main span[id]:has(+ h2)", "id"), anchors);
    }
}

const EQUATIONS: &str = r"See \eqref{e:b}, $\eqref{e:a}$ and \ref{star}.

\begin{equation}\label{e:a}
u = v
\end{equation}

$$\begin{align} a &= b \nonumber \\ c &= d \label{e:b} \end{align}$$

$$ x \tag{A} \label{star} $$ and $$ y $$
";

#[test]
fn equations_are_numbered_and_referred_to() {
    for book in books(
        "",
        &[("a.md", EQUATIONS), ("b.md", r"\begin{equation} w \end{equation} \eqref{e:c}")],
    ) {
        book.run("mdbook build").ok().said(&["b.md:1:35", "no equation has the label `e:c`"]);
        let page = book.page("book/a.html");
        assert_eq!(page.texts("math[display=block]"), ["u=v(1)", "a=bc=d(2)", "x(A)", "y"]);
        assert_eq!(page.texts("main p a"), ["(2)", "(1)", "A"]);
        assert_eq!(page.attributes("main p a", "href"), ["#e:b", "#e:a", "#star"]);
        assert_eq!(page.attributes("main span[id]", "id"), ["e:a", "e:b", "star"]);
        assert_eq!(book.page("book/b.html").texts("math"), ["w(1)"]);
    }
}

#[test]
fn a_reference_to_another_chapter_has_its_number() {
    let chapters = [("one/b.md", r"By \eqref{e:b} and $\eqref{e:a}$."), ("a.md", EQUATIONS)];
    for book in books("", &chapters) {
        book.run("mdbook build").quiet();
        let page = book.page("book/one/b.html");
        assert_eq!(page.texts("main p a"), ["(2.2)", "(2.1)"]);
        assert_eq!(page.attributes("main p a", "href"), ["../a.html#e:b", "../a.html#e:a"]);
        assert_eq!(book.page("book/a.html").texts("math[display=block]")[0], "u=v(2.1)");
        // The chapter that refers has not changed, and yet must not come from the cache.
        book.write("src/a.md", format!("\\begin{{equation}} o \\end{{equation}}\n\n{EQUATIONS}"));
        book.run("mdbook build").quiet();
        assert_eq!(book.page("book/one/b.html").texts("main p a"), ["(2.3)", "(2.2)"]);
    }
}

#[test]
fn a_book_for_katex_has_the_numbers_that_katex_gives() {
    let text = r"$$\begin{align} a \\ b \nonumber \\ c \end{align}$$ $$\begin{aligned} d \end{aligned}$$
$$\begin{gather*} e \end{gather*}$$ $$ f $$ $$\begin{equation} g \end{equation}$$";
    let [_, book] = books("math = 'katex'", &[("a.md", text)]);
    let book = book.with_tool("katex");
    book.run("mdbook build").quiet();
    assert_eq!(book.page("book/a.html").texts("math"), ["a(1)bc(2)", "d", "e", "f", "g(3)"]);
    book.write("book.toml", "[preprocessor.katex]\n").run("mdbook build").ok();
    assert_eq!(book.page("book/a.html").count(".eqn-num"), 3);
}

#[test]
fn figures_have_numbers_captions_and_links() {
    let cell = |label, caption| {
        format!("```giac\n#| label: {label}\n#| fig-cap: {caption}\nplot(x)\n```\n\n")
    };
    let text = cell("fig-a", "A line") + &cell("fig-b", r"*All* of $\K$");
    let text = text + r"See @fig-b, [@fig-a], \ref{fig-b}, `@fig-a`, me@fig-a and @other.";
    for book in books(r"macros = { K = '\mathbb{K}' }", &[("a.md", &text)]) {
        book.run("mdbook build").quiet();
        let page = book.page("book/a.html");
        assert_eq!(
            page.texts("main p").last().unwrap(),
            "See Figure 2, Figure 1, 2, @fig-a, me@fig-a and @other."
        );
        assert_eq!(page.attributes("main p > a", "href"), ["#fig-b", "#fig-a", "#fig-b"]);
        assert_eq!(
            (page.texts("#fig-b em"), page.texts("#fig-b math")),
            (vec!["All".into()], vec!["𝕂".into()])
        );
    }
}
