//! Verdicts. Each row is an answer, a solution, and the verdict with any part of its feedback.

use castex_tests::Project;
use serde_json::{Value, json};

#[track_caller]
fn table(common: Value, rows: &str) {
    let rows: Vec<Vec<_>> =
        rows.trim().lines().map(|row| row.split(" # ").map(str::trim).collect()).collect();
    let line = |row: &Vec<&str>| {
        let mut line = json!({ "check": "equivalent", "answer": row[0], "solution": row[1] });
        line.as_object_mut().unwrap().extend(common.as_object().unwrap().clone());
        format!("{line}\n")
    };
    let input: String = rows.iter().map(line).collect();
    let marks = Project::new().feed("castex mark", &input).ok().json_lines();
    assert_eq!(marks.len(), rows.len());
    let differs = |(row, mark): &(&Vec<&str>, &Value)| {
        let (verdict, words) = row[2].split_once(": ").unwrap_or((row[2], ""));
        mark["verdict"] != verdict
            || mark["correct"] != (verdict == "right")
            || !mark["feedback"].as_str().unwrap().contains(words)
    };
    let faults: Vec<_> = rows
        .iter()
        .zip(&marks)
        .filter(differs)
        .map(|(row, mark)| format!("{row:?}: {mark}"))
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn faults_that_other_markers_have_had() {
    table(
        json!({}),
        "0=0 # y=3*x-2 # wrong
        0.3*t+0.7 # (3*t+7)/10 # right
        [1,2] # 5 # wrong: A number is expected
        a:=5 # 5 # wrong: not an assignment
        a # 5 # wrong: has no a in it
        while true do 0 od # 5 # wrong: or a program
        for(;;){} # 5 # wrong: or a program
        2x(x+1) # 2*x^2+2*x # right
        k(x+2) # k*x+2*k # right
        −3 # -3 # right
        x² # x^2 # right
        2×3 # 6 # right
        x=3 or 2*x=1 # x=1/2 or x=3 # right
        x=3 or 2*x=3 # x=1/2 or x=3 # wrong",
    );
    table(json!({ "lang": "fr" }), "2,5 # 5/2 # right: C’est juste");
}

#[test]
fn answers_are_read_as_students_type_them() {
    table(
        json!({}),
        "sin x # sin(x) # right
        2sinxcosx # sin(2*x) # right
        Sin 2x # sin(2*x) # right
        sin²x+cos^2(x) # 1 # right
        3x^2y³ # 3*x^2*y^3 # right
        (x+1)(x−1) # x^2-1 # right
        2πr # 2*pi*r # right
        2pir # 2*pi*r # right
        √2/2 # 1/sqrt(2) # right
        2√(x+1) # sqrt(4*x+4) # right
        ∛8 # 2 # right
        x⁻¹ # 1/x # right
        ½x # x/2 # right
        𝑥·𝑦 ÷ 2 # x*y/2 # right
        xe^x # x*exp(x) # right
        e^(iπ) # -1 # right
        2θ+x₁ # 2*theta+x1 # right
        {2,1} # {1,2} # right
        ∅ # set[] # right
        |x|·|y| # abs(x*y) # right
        ||x|-1| # abs(abs(x)-1) # right
        ln|x| # ln(x^2)/2 # right
        1<x<2 # x>1 and x<2 # right
        x≥1 # 1<=x # right
        x=±2 # x^2=4 # right
        (1,2) # [1,2] # right
        arctan(1) # pi/4 # right
        1.5e3 # 1500 # right
        5! # 120 # right
        -∞ # -inf # right
        log(x) # log(x) # right",
    );
}

#[test]
fn what_is_ambiguous_or_malformed_is_not_marked() {
    table(
        json!({}),
        "1/2x # x/2 # unread: Write (1/2)*x or 1/(2*x)
        e^2x # exp(2*x) # unread: Write e^(2*x) or x*e^2
        x^1/2 # sqrt(x) # unread: ambiguous
        sin x/2 # sin(x)/2 # unread: Write sin(x/2) or sin(x)/2
        ln^-1(x) # exp(x) # unread: exp(x) or 1/ln(x)
        √2x # sqrt(2)*x # unread: ambiguous
        x2 # x^2 # unread: Write x^2 or 2*x
        log(x) # ln(x) # unread: ln or log10
        acos(x) # a*cos(x) # unread: arccos or a*cos
        2e-1 # 2*exp(1)-1 # unread: ambiguous
        1 1/2 # 3/2 # unread: between 1 and 1
        1½ # 3/2 # unread
        2,5 # 5/2 # unread: with a point
        (x+1 # x+1 # unread: A closing ) is missing
        x+ # x # unread: missing at the end
        x)) # x # unread: “)” is not expected
        x$2 # x # unread: “$”
        factor(x^2-1) # x^2-1 # unread: “factor” is not a function
        sin(x,2) # x # unread: number of arguments",
    );
    table(json!({}), &format!("{}x{} # x # unread: too deeply", "(".repeat(300), ")".repeat(300)));
    table(json!({}), &format!("x{} # x # unread: too long", "+0".repeat(600)));
}

#[test]
fn the_decimal_comma_follows_the_language() {
    table(
        json!({ "lang": "de-AT" }),
        "0,5x+1,25 # x/2+5/4 # right: Richtig
        2.5 # 5/2 # right
        sqrt(2,25) # 3/2 # right
        binomial(5,2) # 10 # right
        {1,5; 2} # {3/2,2} # right
        {1, 2} # {1,2} # right
        {1,2,3} # {1,2,3} # right
        [[1,2],[3,4]] # [[1,2],[3,4]] # right
        x=1 oder x=2,5 # x=1 or x=5/2 # right
        {1,2} # {1,2} # unread: 1.2 oder 1; 2",
    );
    table(json!({ "lang": " fr " }), "2,5 # 5/2 # right");
    table(json!({ "lang": "es-MX" }), "2,5 # 5/2 # unread: con punto\nx>1 y x<2 # 1<x<2 # right");
}

#[test]
fn domains_and_branches_count() {
    table(
        json!({}),
        "x # sqrt(x^2) # wrong: at x = −1
        2ln x # ln(x^2) # wrong: not a real number at x = −1
        sqrt(x)sqrt(y) # sqrt(x*y) # wrong
        x # atan(tan(x)) # wrong
        pi/2 # atan(x)+atan(1/x) # wrong
        5000-x # abs(x-5000) # wrong
        floor(x)+1 # ceil(x) # wrong: at x = 2
        z # conj(z) # wrong
        x^(2y) # (x^2)^y # wrong
        x^(2n) # (x^2)^n # right
        cos(nπ) # (-1)^n # right
        x+1 # (x^2-1)/(x-1) # right
        sqrt(4x-4000) # 2*sqrt(x-1000) # right
        ln(x/2) # ln(x)-ln(2) # right
        (x^3)^(1/3) # x # right
        2i # sqrt(-4) # right
        -2i # sqrt(-4) # wrong
        1/0 # inf # wrong: divides by zero
        X^2 # x^2 # wrong: has no X in it
        x^2+2 # x^2+x^3 # wrong: at x = 2",
    );
    table(
        json!({ "setup": "assume(x>0); assume(n,integer)" }),
        "x # sqrt(x^2) # right\n0 # sin(n*pi) # right\nx=2 # x^2=4 # right",
    );
}

#[test]
fn near_is_not_equal() {
    table(
        json!({}),
        "0.3333333333333333333333 # 1/3 # wrong
        1.41421356237309504880168872420969807856967187537694807317667973799073247846210703885038753432764157 # sqrt(2) # wrong
        262537412640768744 # exp(pi*sqrt(163)) # wrong
        cos(10^-80) # 1 # wrong
        1+e^(-500) # 1 # wrong
        1+e^(-50000) # 1 # undecided: Could not check
        e^x+|x-700|+x-700 # exp(x) # wrong
        (1+e^(2x))-e^(2x)+|x-500|+x-500 # 1 # wrong
        e^x+|x-90000|+x-90000 # exp(x) # undecided
        e^(x^2)+sin(x)/cos(x) # exp(x^2)+tan(x) # right
        sin(e^x)+|x-700|+x-700 # sin(exp(x)) # undecided
        tanh(1000x) # sign(x) # wrong
        x>1.41421356237309505 # x>sqrt(2) # wrong
        10^10^10^10 # 5 # undecided
        1.2020569031595942 # Zeta(3) # undecided
        (10^9)! # 5 # undecided",
    );
}

#[test]
fn statements_are_compared_by_what_satisfies_them() {
    table(
        json!({}),
        "3x-y=2 # y=3*x-2 # right
        3x-2 # y=3*x-2 # wrong: An equation is expected
        x^2=-2 # x^2=-1 # wrong
        x^3=8 # x=2 # wrong
        x=ln 2 # exp(x)=2 # right
        x=ln(4)/2 # x=ln(2) # right
        y=1 and x=2 # x+y=3 and x-y=1 # right
        y=2 and x=1 # x+y=3 and x-y=1 # wrong
        x>=1 # x>1 # wrong: This holds at x = 1
        x>2 # x^2>4 # wrong: This does not hold at
        x!=1 # (x-1)^2>0 # right
        x>-1 # (x^2-1)/(x-1)>0 # wrong: at x = 1
        0<x<1 # 1/x>1 # right
        x<1 # ln(x)<0 # wrong
        -1<=x<=3 # abs(x-1)<=2 # right
        y>x^2 # x^2-y<0 # right
        y>=x^2 # x^2-y<0 # wrong
        x>0 and y>0 or x<0 and y<0 # x*y>0 # right
        x>0 and y>0 # x*y>0 # wrong
        not p or q # p implies q # right
        p or q # p xor q # wrong",
    );
}

#[test]
fn collections_say_which_entry_is_wrong() {
    table(
        json!({}),
        "[1,2] # {1,2} # wrong: A set is expected
        {1,2,2} # {2,1} # right
        {1} # {1,2} # wrong: too few
        {1,3} # {1,2} # wrong: Entry 2: This does not belong
        [2,1] # [1,2] # wrong: Entry 1
        [[1,2],[3,5]] # [[1,2],[3,4]] # wrong: Entry 2, 2
        5 # [[1,2],[3,4]] # wrong: A matrix is expected
        [[-2,1],[1.5,-0.5]] # inv([[1,2],[3,4]]) # right
        x=2 or x=-2 # solve(x^2=4) # right
        2, -2 # solve(x^2=4) # right
        ±2 # solve(x^2=4) # right
        2 # solve(x^2=4) # wrong: too few
        {} # solve(x^2=-4) # right
        |x|>2 # solve(x^2>4) # right
        (2,1) # solve([x+y=3,x-y=1],[x,y]) # right",
    );
}

#[test]
fn forms_are_checked_after_values() {
    let check = |name: &str, rows| table(json!({ "check": name }), rows);
    check(
        "factored",
        "3x(x-2)(x+2) # 3*x^3-12*x # right
        3x(x^2-4) # 3*x^3-12*x # wrong: not fully factored: look at x^2-4
        x(3x-6)(x+2) # 3*x^3-12*x # wrong: look at 3*x-6
        3x^3-12x # 3*x^3-12*x # wrong: Equal, but not fully factored
        3x(x-2)^2 # 3*x^3-12*x # wrong: differs
        (x^2+1)(1-x)/(x+3)^2 # (1-x)*(x^2+1)/(x^2+6*x+9) # right
        (x-1)(x+1)=0 # x^2=1 # right
        7·3·2² # ifactor(84) # right
        4·3·7 # ifactor(84) # wrong: look at 4
        (x+1)x+(x+1) # (x+1)^2 # wrong",
    );
    check(
        "expanded",
        "1+2x+x^2 # (x+1)^2 # right
        x(x+2)+1 # (x+1)^2 # wrong: not multiplied out
        -(x+1) # -x-1 # wrong
        (2x)^2+1 # 4*x^2+1 # wrong
        x sin(x+1)+1/(x+1) # x*sin(x+1)+1/(x+1) # right",
    );
    check(
        "partial-fractions",
        "1/(2(x-1))-1/(2x+2) # 1/(x^2-1) # right
        (1/2)(1/(x-1)-1/(x+1)) # 1/(x^2-1) # right
        1/(x^2-1) # 1/(x^2-1) # wrong: is not a partial fraction
        1+1/(t-1) # t/(t-1) # right
        t/(t-1) # t/(t-1) # wrong
        (x+1)/(x^2+1)^2 # (x+1)/(x^2+1)^2 # right",
    );
    check(
        "single-fraction",
        "(x+1)/x # 1+1/x # right
        1+x^-1 # 1+1/x # wrong: not a single fraction
        (1+1/x)/1 # 1+1/x # wrong: a fraction inside
        x # x^2/x # right",
    );
    check(
        "lowest-terms",
        "5/6 # 5/6 # right
        10/12 # 5/6 # wrong: 10/12 is not in lowest terms
        1/2+1/3 # 5/6 # wrong: arithmetic left to do
        (1/2)/3 # 1/6 # wrong
        1/√2 # sqrt(2)/2 # wrong: a root in a denominator
        √2/2 # sqrt(2)/2 # right
        1/(1+i) # (1-i)/2 # wrong: an i in a denominator
        (1-i)/2 # (1-i)/2 # right
        (x^2-1)/(x-1) # x+1 # wrong
        (2+2√3)/4 # (1+sqrt(3))/2 # wrong",
    );
}

#[test]
fn antiderivatives_need_their_constant_and_their_domain() {
    table(
        json!({ "check": "antiderivative" }),
        "sin²x+C # -cos(x)^2 # right
        (x^3+c_1)/3 # x^3/3 # right
        x^3/3+1 # x^3/3 # wrong: The constant of integration is missing
        x^3/3+C^2 # x^3/3 # wrong: any value
        Cx^3/3 # x^3/3 # wrong: derivative
        x^3+C # x^3/3 # wrong: derivative differs from the given function at x = 2
        ax^2/2+a # a*x^2/2 # wrong: missing
        ln|2t|+K # ln(abs(t)) # right
        ln x+C # ln(abs(x)) # wrong: not a real number at x = −1
        ln|x|+C # ln(x) # right
        int(x^2,x)+C # x^3/3 # wrong: without int
        erf(x)+C # erf(x) # right",
    );
    table(
        json!({ "setup": "f(x):=x*sin(x)" }),
        "diff(x sin x,x) # diff(f(x),x) # wrong: without diff",
    );
}

#[test]
fn tolerances_include_their_limit() {
    let within =
        |tolerance: &str, rows| table(json!({ "check": "approx", "tolerance": tolerance }), rows);
    within(
        "0.1",
        "0.4 # 0.3 # right\n0.40000000000000001 # 0.3 # wrong: not close enough\nx # 1 # wrong",
    );
    within(
        "5%",
        "-95 # -100 # right\n-94.9 # -100 # wrong\n[1.4,9] # [sqrt(2),pi] # wrong: Entry 2",
    );
    within("1%", "x=1.41 or x=-1.41 # x=-sqrt(2) or x=sqrt(2) # right\n0.84 # erf(1) # right");
}

#[test]
fn an_authors_function_gives_the_verdict_and_the_message() {
    let setup = r#"s:=7; odd_prime(a,b):={ if (a==2) return [false,"2 is ""even"" <b>"]; if (a==9) { while (a>0) { b:=a; } } return type(a)==DOM_INT and isprime(a); }"#;
    table(
        json!({ "check": "odd_prime", "setup": setup }),
        r#"11 # s # right
        2 # s # wrong: 2 is "even" <b>
        8 # s # wrong: Not correct
        s # s # wrong
        9 # s # undecided"#,
    );
}

#[test]
fn a_bad_line_gets_an_error_and_the_others_their_verdicts() {
    let lines = [
        "not json",
        r#"{"check":"factorised","answer":"1","solution":"1"}"#,
        r#"{"check":"approx","answer":"1","solution":"1","tolerance":"much"}"#,
        r#"{"check":"equivalent","answer":"1"}"#,
        r#"{"check":"equivalent","answer":"1","solution":"1","setup":"a:=[1][5]"}"#,
        "",
        r#"{"check":"Lowest_Terms","answer":"1/2","solution":"0.5"}"#,
    ];
    let run = Project::new().feed("castex mark", &format!("\u{feff}{}", lines.join("\r\n")));
    let run = run.failed().said(&["line 1", "line 2", "`factored`", "line 3", "needs `solution`"]);
    let correct: Vec<_> = run.json_lines().iter().map(|line| line["correct"] == true).collect();
    assert_eq!(correct, [false, false, false, false, false, true]);
}
