//! How results are set, and which names a run reads and writes.

use castex_tests::{Page, Project};
use serde_json::Value;

/// A page with a cell for each piece of code, and what the engine said of each.
fn build(codes: &[&str]) -> (Page, Vec<Value>) {
    let project = Project::new();
    project.write(
        "a.md",
        codes.iter().map(|code| format!("```giac\n{code}\n```\n\n")).collect::<String>(),
    );
    project.run("castex build a.md").quiet();
    let page = project.page("a.html");
    let stamps = page.attributes(".castex-cell", "data-castex");
    let built = stamps
        .iter()
        .map(|stamp| serde_json::from_str::<Value>(stamp).unwrap()["built"].take())
        .collect();
    (page, built)
}

#[test]
fn results_are_set_as_in_a_textbook() {
    let cases = [
        ("ifactor(84)", r"2^{2}\cdot3\cdot7"),
        ("-2/3", r"-\frac{2}{3}"),
        ("quote(a-(b+c))", "a-(b+c)"),
        ("-(a+b)/c", r"\frac{-a-b}{c}"),
        ("quote(-(a+b)*c)", "-(a+b)c"),
        ("quote(a*(-b))", r"a\cdot(-b)"),
        ("quote((-2)^x+(1/2)^x+(a^b)^c)", r"(-2)^{x}+\left(\frac{1}{2}\right)^{x}+(a^{b})^{c}"),
        ("(1-2*i)*x", "(1-2i)x"),
        ("x*(x+1)", r"x\cdot(x+1)"),
        ("sqrt(2)/2", r"\frac{\sqrt{2}}{2}"),
        ("exp(-x^2)*sin(x)^2", r"e^{-x^{2}}\,\mathrm{sin}^{2}(x)"),
        ("alpha*x1+u_n", r"\alpha x_{1}+u_{n}"),
        ("2.5e-20", r"2.5\times10^{-20}"),
        ("-inf", r"-\infty"),
        ("series(cos(x),x,0,2)", r"1-\frac{x^{2}}{2}+O(x^{3})"),
        ("solve(x^2<=1)", r"[x\geq-1\wedge x\leq1]"),
        ("%{1,2%}", r"\{1,2\}"),
        ("[[1,2],[3,4]]", r"\left(\begin{array}{cc}1&2\\3&4\end{array}\right)"),
        ("(23 % 7)^2", r"-3\mathbin{\%}7"),
        ("[[x,\"+\"]]", r"\left(\begin{array}{cc}x&\text{+}\end{array}\right)"),
        ("surd(x,3)", r"\sqrt[{3}]{x}"),
        ("1..2", r"1\mathbin{..}2"),
        ("3_m", r"3\,\mathrm{m}"),
        ("x->abs(x)", r"x\mapsto\lvert x\rvert "),
        ("quote(integrate(g(t),t,0,1))", r"\int_{0}^{1}g(t)\,\mathrm{d}t"),
        (r#""\\input{x}$""#, r#"\texttt{"\textbackslash{}input\{x\}\$"}"#),
    ];
    let (page, built) = build(&cases.map(|case| case.0));
    let latex =
        built.iter().map(|built| built["latex"].as_str().unwrap().replace(r"\allowbreak", ""));
    let wrong: Vec<_> = cases.iter().zip(latex).filter(|(case, latex)| case.1 != latex).collect();
    assert_eq!(wrong, []);
    assert_eq!(page.count(".castex-output math"), cases.len());
    assert_eq!(page.count("mfenced, [mathvariant]:not([mathvariant=normal])"), 0);
}

#[test]
fn a_long_result_has_places_to_break() {
    for code in ["expand((x+1)^30)", "factor(x^100-1)", "500!", "seq(1/k,k,1,40)"] {
        assert!(build(&[code]).0.count(".castex-output math > mrow") > 8, "{code}");
    }
}

#[test]
fn a_run_says_what_it_reads_and_writes() {
    let cases = [
        ("a:=2", "", "a"),
        ("a:=2", "", "a"),
        ("f(x):={local y; y:=a*x; return y+b;}", "", "f"),
        ("f(1)", "a b f", ""),
        ("c:=1; c+d", "d", "c"),
        ("L:=[1,2]", "", "L"),
        ("L[0]=<5", "L", "L"),
        ("integrate(x,x)", "x", ""),
        ("assume(z>0)", "z", "z"),
        ("purge(a)", "a", "a"),
        ("Digits:=20", "", "(settings)"),
    ];
    for (built, (code, reads, writes)) in build(&cases.map(|case| case.0)).1.iter().zip(cases) {
        let names = |key: &str| {
            built[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|name| name.as_str().unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(names("reads").replace("(settings)", "").trim(), reads, "{code}");
        assert_eq!(names("writes"), writes, "{code}");
    }
}
