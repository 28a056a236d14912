use super::*;
use crate::math::Formulas;

fn numbered(style: Style, formulas: &[&str]) -> (Equations, Vec<String>) {
    let mut equations = Equations::new("", style);
    let latex = formulas.iter().map(|latex| equations.number(latex).latex).collect();
    (equations, latex)
}

#[test]
fn lines_are_numbered_as_amsmath_numbers_them() {
    for (written, expected) in [
        (r"\begin{equation}a\label{x}\end{equation}", r"\begin{equation}a\tag{1}\end{equation}"),
        (r"\begin{multline}a\\b\end{multline}", r"\begin{multline}a\\b\tag{1}\end{multline}"),
        (
            r"\begin{align}a\\b\nonumber\\c\tag{$*$}\\[2pt]d\end{align}",
            r"\begin{align}a\tag{1}\\b\nonumber\\c\tag{$*$}\\[2pt]d\tag{2}\end{align}",
        ),
        (
            r"\begin{gather}\begin{cases}a\\b\end{cases}\sum_{\substack{a\\b}}\end{gather}",
            r"\begin{gather}\begin{cases}a\\b\end{cases}\sum_{\substack{a\\b}}\tag{1}\end{gather}",
        ),
        (
            r"\begin{equation}\begin{split}a\tag*A\\b\end{split}\end{equation}",
            r"\begin{equation}\begin{split}a\\b\end{split}\tag*{A}\end{equation}",
        ),
        (
            "\\begin{align}a % \\\\ \\nonumber\n\\end{align}",
            "\\begin{align}a % \\\\ \\nonumber\n\\tag{1}\\end{align}",
        ),
        (r"\tag{7}\alpha\label{x}b % c", r"\alpha b \tag{7}% c"),
        (
            r"\begin{subequations}\label{x}\begin{align}a\\b\end{align}\end{subequations}",
            r"\begin{align}a\tag{1a}\\b\tag{1b}\end{align}",
        ),
    ] {
        assert_eq!(numbered(Style::Tag, &[written]).1, [expected]);
        Formulas::new(&[]).unwrap().mathml(expected, true).unwrap();
    }
}

#[test]
fn a_formula_with_no_number_stays_as_it_is() {
    let formulas = [
        r"a\\b",
        r"\begin{align*}a\\b\end{align*}",
        r"\begin{equation}a\notag\end{equation}",
        r"\begin{aligned}a\tag1\\b\tag2\end{aligned}",
        r"}\end{align}\begin\label{\tag",
    ];
    let (equations, latex) = numbered(Style::Tag, &formulas);
    assert_eq!((equations.count(), latex), (0, formulas.map(String::from).into()));
}

#[test]
fn for_pandocs_writers_numbers_are_text_in_a_column_of_their_own() {
    let (equations, latex) =
        numbered(Style::Text, &[r"\begin{align}a&=b\label{x}\\c\notag\\d\tag{$*$}\end{align}"]);
    let rows = r"a&=b&\qquad{\text{(1)}}\\c\\d&&\qquad{\text{(}{*}\text{)}}";
    assert_eq!(latex, [format!("\\begin{{align*}}{rows}\\end{{align*}}")]);
    assert_eq!(equations.resolve(r"\eqref{x}").0, r"{\text{(1)}}");
}

#[test]
fn a_reference_finds_labels_of_this_page_and_of_others() {
    let (mut first, mut second) =
        (Equations::new("1.", Style::Tag), Equations::new("2.", Style::Tag));
    first.number(r"\begin{align}a\label{a}\nonumber\\b\\c\label{b c}\end{align}");
    let anchors = second.number(r"\begin{equation}\label{b c}\end{equation}").anchors;
    first.labels().for_each(|(name, label)| second.import(name, label, "a%20b.html"));
    assert_eq!(anchors, ["b-c"]);

    let link = |text| second.reference(reference_at(text).unwrap()).map(|it| it.text + &it.address);
    assert_eq!(link(r"\eqref{a}.").as_deref(), Some("(1.1)a%20b.html#a"));
    assert_eq!(link(r"\ref {b c}").as_deref(), Some("2.1#b-c"));
    assert_eq!(link(r"\ref{c}"), None);

    let (latex, unknown) = second.resolve(r"\overset{\eqref{a}}=\text{by \eqref{a}}\ref{bc}");
    assert_eq!(unknown, ["bc"]);
    let mathml = Formulas::new(&[]).unwrap().mathml(&latex, false).unwrap();
    for part in [r#"href="a%20b.html#a""#, "by\u{a0}(1.1)", "??"] {
        assert!(mathml.contains(part), "{part} is not in {mathml}");
    }
}

#[test]
fn a_label_that_names_nothing_or_is_used_twice_is_reported() {
    let mut equations = Equations::default();
    let mut problems = |latex| -> Vec<_> {
        equations.number(latex).problems.into_iter().map(|it| it.message).collect()
    };
    assert_eq!(problems(r"a\label{x}"), ["the label `x` is on no numbered line"]);
    assert!(problems(r"a\tag1\label{x}").is_empty());
    assert_eq!(problems(r"a\tag2\label{x}"), ["two equations have the label `x`"]);
}
