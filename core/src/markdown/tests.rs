//! What is found in Markdown, and what is left alone.

use super::*;

/// Cells give their code, and formulas their LaTeX between dollars.
fn check(text: &str, expected: &[&str]) {
    let describe = |found: Found| match found.what {
        What::Fence(draft) | What::Value(draft) => draft.body,
        What::Command(Command { kind: CommandKind::Cell(draft), .. }) => draft.body,
        What::Formula(formula) => format!("${}$", formula.latex),
        other => format!("{other:?}"),
    };
    assert_eq!(find(text, true).into_iter().map(describe).collect::<Vec<_>>(), expected, "{text}");
}

#[test]
fn finds_cells_in_containers() {
    check("- a\n  - b\n\n    ```giac\n    1\n      2\n    ```", &["1\n  2"]);
    check("> ~~~{.giac}\n> 1\n> ~~~", &["1"]);
    check("> \\begin{giacprog}\n> a\n>\n>   b\n> \\end{giacprog}", &["a\n\n  b"]);
    check("1. \\begin{giacprog}\n   a\n     b\n   \\end{giacprog}", &["a\n  b"]);
    check("|a|\n|-|\n|`{giac} 1`|\n\n[^n]: \\giac{2}", &["1", "2"]);
    check("<details>\n\\giac{1}\n</details>", &["1"]);
}

#[test]
fn leaves_literal_text() {
    check("````\n```giac\n1\n```\n````", &[]);
    check("`\\giac{1}` <!-- \\giac{1} --> <code>\\giac{1}</code> \\\\giac{1}", &[]);
    check("<!--\n\n```giac\n1\n```\n\n$x$ -->", &[]);
    check("    \\giac{1}", &[]);
    check(r"\verb|\giac{1}| \begin{verbatim}\giac{1}\end{verbatim}", &[]);
    check("[a](x$y$z) ![$a$](b) <a title='$x$'> <http://a/$b$c>\n\n[r]: a$b$c", &[]);
}

#[test]
fn code_does_not_mislead_the_parser() {
    check("\\giac{\"`\"} and \\giac{2} and `x`", &["\"`\"", "2"]);
    check("\\giac{a<b} \\giac{c>d}", &["a<b", "c>d"]);
    check("\\begin{giacprog}\na\n\n    b\n\\end{giacprog} `{giac} 3`", &["a\n\n    b", "3"]);
    check("\\giac{k$(k=1..4)} \\giac{k$(k=1..4)}", &["k$(k=1..4)", "k$(k=1..4)"]);
}

#[test]
fn tells_formulas_from_prices() {
    check("$a$, $$b$$, \\(c\\), \\[d\\], \\\\(e\\\\)", &["$a$", "$b$", "$c$", "$d$", "$e$"]);
    check("$5 and $6, or $5-$6, or \\$a\\$", &[]);
    check("$5 and `a$b`", &[]);
    check("$a\n\nb$", &[]);
    check("$5 for $x$", &["$x$"]);
    check("$\\text{if $x$}+\\giac{k$2}$", &["$\\text{if $x$}+\\giac{k$2}$"]);
    check("> $$\n> a\n> - b\n> $$", &["$\na\n- b$"]);
}

#[test]
fn reads_info_strings() {
    let pair = |name: &str, value: &str| (name.to_string(), value.to_string());
    assert_eq!(fence_options("giac,echo=false"), Some(vec![pair("echo", "false")]));
    assert_eq!(
        fence_options("{#a .giac fig-cap=\"b, c\"}"),
        Some(vec![pair("label", "a"), pair("fig-cap", "b, c")])
    );
    assert_eq!(fence_options("{giac}"), Some(vec![]));
    assert_eq!(fence_options("text giac"), None);
}

#[test]
fn inert_html_has_no_markdown() {
    assert_eq!(
        inert_html("<b title=\"a|b\">*&lt;\n&#10;_</b>"),
        "<b title=\"a&#124;b\">&#42;&lt;&#10;&#10;&#95;</b>"
    );
}

/// The LaTeX of each formula in a book, and `?` for one that is never closed.
#[track_caller]
fn check_book(text: &str, expected: &[&str]) {
    let describe = |found: Found| match found.what {
        What::Formula(formula) => formula.latex,
        What::Unclosed(_) => "?".into(),
        other => format!("{other:?}"),
    };
    let found = find_in_book(text, &Notation::default()).into_iter().map(describe);
    assert_eq!(found.collect::<Vec<_>>(), expected, "{text}");
}

#[test]
fn a_book_tells_formulas_from_prices_and_variables() {
    check_book(
        "$ a $, $b $, $ n log n + 1$, $2$3, $x=$5",
        &[" a ", "b ", " n log n + 1", "2", "x="],
    );
    check_book(r"$5 and then $\alpha$, $1 + 2 $.", &[r"\alpha", "1 + 2 "]);
    check_book("$A$B, $AB$-$CD$, $n$th, $64-$bit", &["A", "AB", "CD", "n", "64-"]);
    for text in
        ["$5/$6", "- 5$\n- 6$", "$HOME$PATH", "$a and $b", "$ ls\n$ cd a", "$$ or\n\nso much $$"]
    {
        check_book(text, &[]);
    }
}

#[test]
fn a_book_tells_formulas_from_escaped_brackets() {
    check_book(r"\[ x^2 \] \[x=1\] \[ y \] \[\pi\] \(z\)", &[" x^2 ", "x=1", " y ", r"\pi", "z"]);
    check_book("\\[x\\]\n\n\\[\nabc = 1\n\\]", &["x", "\nabc = 1\n"]);
    check_book(r"\[3\] a\[i+1\] \[my_name\] \[T; N\] \[ see also \] \(optional\) \[", &[]);
    check_book("\\[1\\]\n\n\\[TODO\\]", &[]);
}

#[test]
fn a_formula_that_is_never_closed_takes_no_prose() {
    check_book("$$ a^2\n\nhere is some prose\n\n$$b$$", &["?", "b"]);
    check_book("$$ a^2\n\n# Title\n\n$$b$$", &["?", "b"]);
    check_book("\\begin{align}\na\n\nUse \\begin{cases} and \\end{cases}.", &["?"]);
}

#[test]
fn escapes_are_undone_as_they_were_meant() {
    for (written, meant) in [
        (r"\\{ a\_1 \* \\alpha \\, \\}", r"\{ a_1 * \alpha \, \}"),
        (r"\{ a_1 \, \% \}", r"\{ a_1 \, \% \}"),
        (
            r"\begin{a} 1 \\\\ 2 \\\ 3 \\ 4 \\[2pt] \end{a}",
            r"\begin{a} 1 \\ 2 \\ 3 \\ 4 \\[2pt] \end{a}",
        ),
        (r#"a\\ b &lt; \giac{"\_"}"#, r#"a\ b < \giac{"\_"}"#),
    ] {
        check_book(&format!(r"\\({written}\\)"), &[meant]);
    }
    check_book(
        r"\\(a\\) $$\begin{b}c\\d\end{b}$$ \\[1\\2\\]",
        &["a", r"\begin{b}c\\d\end{b}", r"1\\2"],
    );
    check_book(r"$\mathsf{a\_b}$ $$c \\ d\_e$$", &[r"\mathsf{a\_b}", r"c \\ d\_e"]);
}
