//! Formulas, and the MathML or amsmath that they become.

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
    check(r"2\not\!\!R", "<mi>R</mi><mtext>\u{338}</mtext>");
    check(r"\not{\frac12}", "<menclose");
    check(r"\o", "ø");
    check(r"\left<a\right>", "⟨");
    check("\\left\u{3008}a\\right\u{3009}", "⟨");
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

/// The characters that a reader sees, without those of phantoms.
fn visible(latex: &str) -> String {
    let mathml = formulas().mathml(latex, true).unwrap_or_else(|error| panic!("{latex}: {error}"));
    crate::pattern!("<mphantom>.*?</mphantom>|<[^>]*>|\u{2063}")
        .replace_all(&mathml, "")
        .replace('\u{a0}', " ")
}

#[test]
fn symbols_of_packages() {
    let cases = [
        (r"\uptau\Updelta\piup\upvarphi\BbbR\mbfx", "τΔπφℝ𝐱"),
        (r"\sqint\ointclockwise\Mapsto\boxslash\smiley\parallelslant", "⨖∲⤇⧄☺⫽"),
        (r"\text{\textalpha\CYRZH\cyrya\textwon}\celsius", "αЖя₩℃"),
        (r#"\mathchar"2D\mathchar"3214\mathchar"010B\mathchar'1101\char65"#, "-≤α𝒜A"),
        (r"\^{}\~{}\text{a--b ``c''}", "^~a–b “c”"),
        (r"a+\dots+b", "a+⋯+b"),
    ];
    for (latex, expected) in cases {
        assert_eq!(visible(latex).replace('\u{fe00}', ""), expected, "{latex}");
    }
    check(r"\uptau", "<mi mathvariant=\"normal\">τ</mi>");
    check(r"\bm{\upmu\mathrm d}", "𝛍");
    check(r#"\mathaccent"7016 x"#, "<mover accent");
    check(r"a\nll b", "castex-negated");
    check_error(r#"\mathchar"0362"#, "only to LaTeX");
}

#[test]
fn every_listed_name_converts() {
    let formulas = formulas();
    let signs = include_str!("signs.txt").lines().filter(|line| !line.starts_with('%'));
    let pairs = signs.flat_map(str::split_whitespace).filter_map(|word| word.split_once('='));
    for (name, sign) in pairs {
        let mathml = formulas.mathml(&format!("a\\{name} b"), true).unwrap();
        let sign = crate::html::escape(sign.trim_end_matches('\u{338}'));
        assert!(mathml.contains(&sign), "{name} gives {mathml}");
    }
    let synonyms = include_str!("synonyms.txt").lines().filter_map(|line| line.split(' ').next());
    for name in synonyms.filter(|name| !["", "%"].contains(name)) {
        let cell = format!(r"\begin{{matrix}}\{name}{{1}}{{c}}{{c}}\end{{matrix}}");
        let result = formulas.mathml(&cell, true);
        assert!(!result.is_err_and(|error| error.contains("nknown")), "{name}");
    }
}

#[test]
fn scripts() {
    check(r"x^2^3", "</msup><msup><mrow></mrow><mn>3</mn>");
    check(r"f'^2_1", "<msubsup><mi>f</mi>");
    check(r"x⁻¹", "<mn>1</mn></mrow></msup>");
    check(r"x_\mathrm a y", "</msub><mi>y</mi>");
    check(r"\cup\limits_i", "<msub>");
    check(r"\sum\limits_i", "<munder>");
    check(r"\prescript{14}{6}{C}", "<mprescripts/><mn>6</mn><mn>14</mn>");
    check(r"\tensor{T}{^a_b}", "<msup><mi>T</mi><mi>a</mi></msup><msub><mrow></mrow><mi>b</mi>");
    check(r"\tensor*{T}{^a_b^c}", "<msubsup><mi>T</mi><mi>b</mi><mrow><mi>a</mi><mi>c</mi>");
    check(r"\sideset{}{'}\sum_i", "<munder>");
    check(r"3{,}14", "<mn>3,14</mn>");
    check(r"\sqrt2{,}5", "<msqrt><mn>2</mn></msqrt>");
}

#[test]
fn styles() {
    let choice = r"\mathchoice DTSs";
    let all =
        format!(r"{choice}\frac{{{choice}^{{{choice}_{{{choice}}}}}}}{{\displaystyle{choice}}}");
    assert_eq!(visible(&all), "DTSsD");
    check(r"\mathlarger x", "font-size:120%");
    check(r"\mathsmaller\sum", "displaystyle=\"false\"");
    check(r"\mathbf{\boxed x}", "𝐱");
    check(r"\mbox{\boldmath$x$}", "𝒙");
    assert!(formulas().mathml(r"\mathop{X}_a", false).unwrap().contains("<msub>"));
    check(r"\mathop{X}_a", "<munder>");
}

#[test]
fn fractions_and_fences() {
    check(r"{a\atop b}", "<mfrac linethickness=\"0\"><mi>a</mi><mi>b</mi>");
    check(r"{a\above 2pt b}", "<mfrac linethickness=\"0.2em\">");
    assert_eq!(visible(r"{n\brace k}{n\brack k}{a\atopwithdelims<>b}"), "{nk}[nk]⟨ab⟩");
    assert_eq!(visible(r"{\buildrel a\over =}\big.\big{(}\Big<\bigg\star"), "=a(⟨⋆");
    check(r"\mathrel{\Big|}", "stretchy=\"true\"");
    assert_eq!(visible(r"\Set{x||x|}\Braket{a|b|c}"), "{x‖x|}⟨a|b|c⟩");
    check_error(r"\left(a", "no \\right");
}

#[test]
fn decorations_and_boxes() {
    check(r"\xLongleftrightarrow[a]{b}", ">⇔</mo><munder>");
    check(r"\cancelto0x", "<msup><mrow class=\"castex-cancel-to\"><mi>x</mi></mrow><mn>0</mn>");
    check(r"\overbracket[1pt][2pt]{a}", "<mi>a</mi><mo>⎴</mo>");
    check(r"\text{\underline{a b}}", "<mtext>a\u{a0}b</mtext>");
    check(r"\text{1\textsuperscript{er}}", "<mtext>er</mtext></msup>");
    check(r"\sqrt[\color[RGB]{1,2,3}n]x", "color:#010203");
    check(r"a{\color{red}=}b", "padding-left:0.2778em");
    check(r"\text{\color{red}a}", "color:#FF0000");
    check(r"\color{red!50!blue}a", "color:#800080");
    check(r"\colorbox[RGB]{255,255,204}{a}", "background:rgb(255 255 128/0.40)");
    check(r"\rule{1cm}{1pt}", "class=\"castex-rule\" width=\"2.845em\" height=\"0.100em\"");
    check(r"a\kern-\nulldelimiterspace b", "-0.12em");
    assert_eq!(visible(r"a\hskip 1em plus 2fill b\\[x]"), "ab[x]");
    check_error(r"\rule{\linewidth}{1pt}", "only to LaTeX");
    check_error(r"\rotatebox{90}{long words}", "needs LaTeX");
}

#[test]
fn columns_and_spans() {
    let array = |columns, body| format!(r"\begin{{array}}{{{columns}}}{body}\end{{array}}");
    assert_eq!(visible(&array("@{(}r@{.}l@{)}", r"1&2\\3")), "(1.2)(3.");
    assert_eq!(visible(&array(r">{$}l<{$}p{1cm}>{-}c<{!}", "a b&c d&1")), "a bc d−1!");
    check(&array(r">{{}}c<{{}}", "="), "<mi></mi><mo>=</mo><mi></mi>");
    check(&array("c||c:c", "1&2&3"), "border-right:0.25em double");
    check(&array("cc", r"\multirow{2}{*}{a}&1\\&2"), "rowspan=\"2\"><mtext>a</mtext>");
    check(&array("cc", r"\rowcolor[rgb]{1,1,0}1&2"), "background:rgb(255 255 0/0.45)\"><mn>2");
    check_error(&array("cc", r"\multirow{2}{*}{a}&1\\b&2"), "needs LaTeX");
    assert_eq!(visible(&array("c", r"1\\\noalign{\vskip2pt\hbox{or}}2")), "1or2");
    check(r"\begin{alignedat}{2}1&2&3&4\end{alignedat}", "<mtd columnalign=\"right\"><mn>3");
    check(r"\begin{pmatrix}[c|c]1&2\end{pmatrix}", "castex-after\"><mn>1");
    check(r"\begin{bmatrix*}[r]1\end{bmatrix*}", "columnalign=\"right\"");
    assert_eq!(visible(r"\begin{matrix}[a]\\ [b]\end{matrix}"), "[a][b]");
}

#[test]
fn environments_of_packages() {
    let cases = [
        (r"\begin{dcases*}1&if $x$ is odd\end{dcases*}", "{1if x is odd"),
        (r"\begin{numcases}{f=}1&a b\tag1\\2&c\tag2\end{numcases}", "f={1a b(1)2c(2)"),
        (r"\begin{IEEEeqnarray*}{rCls}a&=&b&so on\end{IEEEeqnarray*}", "a=bso on"),
        (r"\begin{CD}A@>f>g>B\\@VhVV@|\\C@=D\end{CD}", "A→gfBh↓‖C=D"),
        (r"\begin{gather*}\tablelayout{numcases}{f}1&a b\end{gather*}", "f{1a b"),
        (r"\bordermatrix{&a\cr x&1\cr}", "ax(1)"),
        (r"\begin{blockarray}{cc}a\\\begin{block}{[c]c}1&x\\\end{block}\end{blockarray}", "a[1]x"),
        (r"\begin{align}\Aboxed{a&=b}\\\ArrowBetweenLines c&=d\end{align}", "a=b⇕c=d"),
        (r"\begin{pNiceMatrix}[first-row,last-col]a\\1&x\end{pNiceMatrix}", "a(1)x"),
        (r"\begin{NiceMatrix}1&\Cdots&&2\\&\Ddots\\\\&&&3\end{NiceMatrix}", "1⋯⋯2⋱⋱3"),
    ];
    for (latex, expected) in cases {
        assert_eq!(visible(latex), expected, "{latex}");
    }
    let block = r"\begin{NiceArray}{cc}[hvlines]\Block{2-2}{A}&\\&\\1&2\end{NiceArray}";
    check(block, "castex-above castex-before castex-after\" columnspan=\"2\" rowspan=\"2\"");
    check_error(r"\begin{NiceMatrix}1\CodeAfter\line{1-1}{1-1}\end{NiceMatrix}", "needs LaTeX");
    check_error(r"\begin{NiceMatrix}[corners]1\end{NiceMatrix}", "needs LaTeX");
}

#[test]
fn work_is_bounded() {
    check_error(&(r"\sqrt".repeat(5000) + " x"), "too deeply");
    check_error(&r"a\over ".repeat(500), "too deeply");
    let doubled =
        (0..22).fold("x".to_string(), |inner, _| format!(r"\sideset{{a}}{{}}{{{inner}}}"));
    check_error(&doubled, "too ");
    check_error(r"\begin{array}{*{999}{*{999}{c}}}1\end{array}", "too many columns");
}

#[test]
fn amsmath_has_only_what_pandoc_reads() {
    let cases = [
        (r"\ch\varDelta\hspace{1.5em}\euro", r"\operatorname{ch}Δ\quad \,\,\,\text{€}"),
        (r"{n\brack k}", r"{\left[\begin{matrix}{n}\\{{k}}\end{matrix}\right]}"),
        (r"\xmapsto{f}", r"\overset{f}{↦}"),
        (r"\begin{array}{r@{.}l}1&2\end{array}", r"\begin{array}{rcl}1&.&2\end{array}"),
    ];
    for (latex, expected) in cases {
        assert_eq!(formulas().amsmath(latex, true).unwrap(), expected);
    }
}
