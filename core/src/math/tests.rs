use super::Formulas;

fn formulas() -> Formulas {
    let macros =
        [("norm", r"\left\|#1\right\|"), ("again", r"\again x"), ("twice", r"\twice{#1#1}")];
    Formulas::new(&macros.map(|(name, body)| (name.into(), body.into()))).unwrap()
}

#[track_caller]
fn check(latex: &str, part: &str) {
    let mathml = formulas().mathml(latex, true).unwrap();
    assert!(mathml.contains(part), "{latex} gives {mathml}");
}

#[track_caller]
fn check_error(latex: &str, part: &str) {
    let error = formulas().mathml(latex, true).unwrap_err();
    assert!(error.contains(part), "{latex} gives {error}");
}

#[test]
fn old_style_input() {
    check(r"{\bf v}+w", "<mi>𝐯</mi>");
    check(r"{\cal C}", "𝒞");
    check(r"\left( \tt a \right) b", "<mi>b</mi>");
    check(r"{1 \over 2}", "<mfrac><mn>1</mn><mn>2</mn></mfrac>");
    check(r"\root 3 \of x", "<mroot><mi>x</mi><mn>3</mn></mroot>");
    check(r"\mathop{\rm Ker}\nolimits f", ">Ker<");
    check(r"\pmatrix{1&2\cr 3&4\cr}", "<mtd><mn>4</mn></mtd></mtr></mtable>");
    check(r"a \eqno(3)", "castex-tag");
    check(r"\not\!\exists", "∄");
    check(r"2\not\!\!R", "R\u{338}");
    check(r"\not{\frac12}", "<menclose");
    check(r"\o", "ø");
    check(r"\left<a\right>", "⟨");
    check(r"\frac1{a+b}\tag1", "<mi>a</mi><mo>+</mo>");
    check(r"\pi*2", "<mi>π</mi>");
}

#[test]
fn words() {
    check(r"\mbox{si $x>0$ d\'ej\`a}", "<mtext>\u{a0}déjà</mtext>");
    check(r"\mbox{si $x>0$}", "<mi>x</mi><mo>&gt;</mo>");
    check(r"\hbox{\tt x\^{}2<b>}", "<mtext class=\"castex-tt\">x^2&lt;b&gt;</mtext>");
    check(r"\href{\#one}{1}", "<a href=\"#one\">1</a>");
    check(r"\href{javascript:x}{1}", "\"block\"><mn>1</mn>");
}

#[test]
fn accents_and_brackets() {
    check(r"\vec u", "castex-vector");
    check(r"\overline{z+1}", "‾</mo></mover>");
    check(r"f'", "castex-prime");
    check(r"\left(a\right)", "stretchy=\"false\"");
    check(r"\left(\frac ab\right)", "<mo>(</mo>");
}

#[test]
fn tables() {
    check(
        r"\begin{array}{@{}r|*{2}{l}}1&2&3\\[2pt]\hline\end{array}",
        "castex-below castex-after\" columnalign=\"right\"",
    );
    check(
        r"\begin{array}{cc}\multicolumn{2}{l}{a}\\1&2\end{array}",
        "columnspan=\"2\"><mi>a</mi></mtd></mtr>",
    );
    check(r"\begin{eqnarray*}a&=&b\\&=&c\end{eqnarray*}", "<mtd columnalign=\"left\"><mi>c</mi>");
    check(
        r"\begin{align}a&=b\tag{1.2}\\c\end{align}",
        "<mtd class=\"castex-tag\" columnalign=\"right\"><mtext>(1.2)</mtext>",
    );
    check(r"\sum_{\substack{i<n\\j<n}}", "castex-small");
    check(r"\boxed{x}", "<mrow class=\"castex-boxed\"><mi>x</mi></mrow>");
}

#[test]
fn macros_and_mistakes() {
    check(r"\norm x", "‖");
    check_error(r"\nosuch", "nosuch");
    check_error(r"\again", "never stops");
    check_error(r"\twice a", "never stops");
    check_error(r"\frac{1", "never closed");
    check_error(r"\begin{matrix}1", "never ended");
    check_error(&format!("{}x{}", "{".repeat(5000), "}".repeat(5000)), "too deeply");
}

#[test]
fn long_inline_formulas_can_wrap() {
    let wraps = |latex| formulas().mathml(latex, false).unwrap().contains("castex-wrap");
    assert!(wraps("a+b+c+d+e+f+g+h+i+j=k"));
    assert!(!wraps("a+b=c"));
}

#[test]
fn amsmath_for_other_writers() {
    let amsmath = formulas().amsmath(r"{\bf v}={1\over 2}\mbox{ if $x$}\tag{3}", true).unwrap();
    assert_eq!(amsmath, r"{\mathbf{v}}={\frac{1}{2}}{\text{ if }{x}}\qquad{\text{(3)}}");
}

#[test]
fn says_what_it_knows() {
    let formulas = formulas();
    for name in ["alpha", "frac", "left", "norm", "hline", "multicolumn", "mbox", "bf", ","] {
        assert!(formulas.knows(name) && formulas.knows(name), "{name}");
    }
    for name in ["nosuch", "cx@ref", "", "section"] {
        assert!(!formulas.knows(name), "{name}");
    }
    assert!(formulas.knows_environment("pmatrix") && formulas.knows_environment("align*"));
    assert!(!formulas.knows_environment("tikzcd"));
}
