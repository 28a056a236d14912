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
