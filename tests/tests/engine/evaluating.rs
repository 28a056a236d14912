//! What Giac answers, and how its failures are reported.

use castex_tests::Project;
use serde_json::{Value, json};

fn eval(flags: &str, inputs: &[&str]) -> Vec<Value> {
    let output = Project::new()
        .command(&format!("castex eval --json {flags} --"))
        .args(inputs)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines: Vec<Value> = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(lines.len(), inputs.len());
    lines
}

/// Runs the inputs in one session. An expected text that starts with `!` is part of an error.
#[track_caller]
fn check(flags: &str, cases: &[(&str, &str)]) {
    let inputs: Vec<_> = cases.iter().map(|case| case.0).collect();
    for (line, (code, expected)) in eval(flags, &inputs).iter().zip(cases) {
        match expected.strip_prefix('!') {
            Some(error) => assert!(
                line["text"].is_null()
                    && line["error"].as_str().is_some_and(|said| said.contains(error)),
                "{line}"
            ),
            None => assert_eq!(
                line,
                &json!({ "code": code, "text": (!expected.is_empty()).then_some(expected), "error": null })
            ),
        }
    }
}

#[test]
fn gives_giacs_results() {
    check(
        "--fresh",
        &[
            ("factor(x^10-1)", "(x-1)*(x+1)*(x^4-x^3+x^2-x+1)*(x^4+x^3+x^2+x+1)"),
            ("restart:; factor(x^2-2)", "x^2-2"),
            ("evalf(pi,30)", "3.14159265358979323846264338328"),
            ("si 1<2 alors 3 sinon 4 fsi", "3"),
            ("u:=4:; u^3", "64"),
            ("f(x):=x:;", ""),
            ("\"Done\"", "\"Done\""),
            ("// note", ""),
            ("/* a */ // b", ""),
            ("plot(x)", ""),
            ("gl_xtick=2; plot(x); 3", "3"),
            ("gl_xtick=2", "gl_xtick=2"),
            ("fMin(x^2-2*x+1,x)", "seq[1]"),
        ],
    );
}

/// Each of these is wrong, or crashes, without one of the fixes in `engine/port/` or a flag of the recipe.
#[test]
fn the_port_is_sound() {
    let katsura = "size(gbasis([x0^2+2*x1^2+2*x2^2+2*x3^2-x0, 2*x0*x1+2*x1*x2+2*x2*x3-x1, \
        x1^2+2*x0*x2+2*x1*x3-x2, x0+2*x1+2*x2+2*x3-1], [x0,x1,x2,x3]))";
    check(
        "--fresh",
        &[
            ("123456789012345678901234567890+1", "123456789012345678901234567891"),
            ("99999999999999999999-99999999999999999998", "1"),
            ("(2^64-1)*(2^64-3)", "340282366920938463389587631136930004995"),
            ("irem(100!,2^89-1)==irem(product(k,k,1,100),2^89-1)", "true"),
            (katsura, "7"),
            ("try { [1,2][5]; } catch (problem) { \"caught\"; }", "\"caught\""),
            ("number_of_edges(subdivide_edges(cycle_graph(3),[0,1]))", "4"),
        ],
    );
}

/// The expected values are native Giac's.
#[test]
fn has_gsl_and_mpfi() {
    check(
        "--fresh",
        &[
            ("fsolve(cos(x)=x,x,0..1,bisection_solver)", "[0.739085133215]"),
            ("fsolve(cos(x)=x,x,0..1,brent_solver)", "[0.739085133215]"),
            ("fsolve(cos(x)=x,x,0..1,falsepos_solver)", "[0.739085133215]"),
            ("fsolve(cos(x)=x,x,0,newton_solver)", "0.739085133215"),
            ("fsolve(cos(x)=x,x,0,secant_solver)", "0.739085133215"),
            ("fsolve(cos(x)=x,x,0,steffenson_solver)", "0.739085133215"),
            (
                "fsolve([x^2+y-2,x+y^2-3],[x,y],[2,2],hybrid_solver)",
                "[0.693822456505,1.51861039885]",
            ),
            (
                "fsolve([x^2+y-2,x+y^2-3],[x,y],[2,2],hybrids_solver)",
                "[0.693822456505,1.51861039885]",
            ),
            (
                "fsolve([x^2+y-2,x+y^2-3],[x,y],[2,2],hybridj_solver)",
                "[0.693822456505,1.51861039885]",
            ),
            (
                "fsolve([x^2+y-2,x+y^2-3],[x,y],[2,2],hybridsj_solver)",
                "[0.693822456505,1.51861039885]",
            ),
            (
                "fsolve([x^2+y-2,x+y^2-3],[x,y],[2,2],newtonj_solver)",
                "[0.693822456505,1.51861039885]",
            ),
            (
                "fsolve([x^2+y-2,x+y^2-3],[x,y],[2,2],dnewton_solver)",
                "[0.693822456505,1.51861039885]",
            ),
            ("Airy_Ai(1.0)", "0.135292416313"),
            ("[1..2]*[3..4]", "[3.00000000000000..8.00000000000000]"),
            ("sqrt([2..3])", "[1.41421356237309..1.73205080756888]"),
            ("[1..3] intersect [2..4]", "[2.00000000000000..3.00000000000000]"),
            ("contains([1..3],2)", "1"),
            ("Airy_Bi(1e9)", "infinity"),
            (
                "svd([[1,2],[3,4]])[0]",
                "[[-0.404553584834,-0.914514295677],[-0.914514295677,0.404553584834]]",
            ),
        ],
    );
}

/// `engine/port/limbs.c`, at each size where it or GMP changes method. Giac finds remainders by a small
/// prime without multiplying large numbers. Bytes of 0x80, 0x7f and 0xff make its columns the largest.
#[test]
fn large_integers_are_exact() {
    let wrong = "wrong(a,b):={ local p,m; p:=2^31-1; m:=2*b+1; \
        return irem(a*b,p)!=irem(irem(a,p)*irem(b,p),p) or irem(a^2,p)!=irem(irem(a,p)^2,p) \
        or iquorem(a*m+b,m)!=[a,b] or (a+b)-b!=a or gcd(a*m,(a+1)*m)!=m \
        or iquo(a*2^77,2^45)!=a*2^32 or powmod(a,5,m)!=irem(irem(a,m)^5,m); }:;";
    let numbers = "numbers(n):={ local r; r:=iquo(2^(32*n+48),2^24-1); \
        return [2^(32*n)-1, irem(r*2^23,2^(32*n)), irem(r*(2^23-1),2^(32*n)), irem(3^(21*n),2^(32*n))]; }:;";
    let count = |sizes: &str, other: &str| {
        format!(
            "sum(map({sizes},n->sum(seq(sum(seq(wrong(numbers(n)[j],numbers({other})[k]),k,0,3)),j,0,3))))"
        )
    };
    check(
        "--timelimit 600",
        &[
            (wrong, ""),
            (numbers, ""),
            (&count("range(1,101)", "n"), "0"),
            (&count("[5,10,25,94,95,96,284,285,286,287,571,900]", "4"), "0"),
            (&count("[5,10,25,94,95,96,284,285,286,287,571,900]", "94"), "0"),
            (&count("[190,260,600,1500]", "n"), "0"),
            (
                "irem(3^400000*5^300000,1000003)-irem(powmod(3,400000,1000003)*powmod(5,300000,1000003),1000003)",
                "0",
            ),
        ],
    );
}

/// The second loop goes through more than the limit of 1 GB, in blocks of which no two have one size.
#[test]
fn freed_memory_is_used_again() {
    check(
        "--timelimit 600",
        &[
            ("s:=\"x\":; for k from 1 to 16 do s:=s+s; od:; t:=s:; size(s)", "65536"),
            ("for k from 1 to 250 do t:=t+s; od:; size(t)", "16449536"),
        ],
    );
}

#[test]
fn has_a_clock() {
    // If its clock ran fast, Giac would turn debugging on during this.
    let slow = "resultant((x+y+z+1)^5+y*x^4+3,(x-2*y+z+5)^5+x*y^3-z,x):;";
    check("", &[("time(3^30000)>0", "true"), (slow, ""), ("debug_infolevel()", "0")]);
}

#[test]
fn describes_a_command() {
    let lines = eval(
        "",
        &["findhelp(gcd)", "set_language(1):; findhelp(gcd)", "set_language(3):; findhelp(gcd)"],
    );
    for (line, words) in lines.iter().zip(["greatest common divisor", "PGCD", "greatest common"]) {
        assert!(line["text"].as_str().is_some_and(|text| text.contains(words)), "{line}");
    }
}

#[test]
fn a_line_can_end_a_statement() {
    check(
        "--fresh",
        &[
            ("a:=2\nb:=3\na*b", "2,3,6"),
            ("f(x):=x+1:;\nf(1) // two\nf(2)", "2,3"),
            ("1+\n2", "3"),
            ("[1,\n2]", "[1,2]"),
            ("if (1<2) {3}\nelse {4}", "3"),
        ],
    );
}

#[test]
fn french_names_follow_the_language() {
    check("--lang fr", &[("longueur(0,3)", "3")]);
    check("", &[("longueur(0,3)", "longueur(0,3)")]);
    let project = Project::new();
    project.write("a.md", "`{giac} longueur(0,3)`").run("castex build a.md").quiet();
    assert_eq!(project.page("a.html").results(), ["3"]);
}

#[test]
fn reads_python_syntax() {
    check(
        "--syntax python",
        &[
            ("def f(n):\n    return n**2", ""),
            ("[f(k) for k in range(4)]", "[0,1,4,9]"),
            ("7//2", "3"),
            ("# note", ""),
        ],
    );
}

#[test]
fn an_error_does_not_stop_the_rest() {
    check(
        "--timelimit 2",
        &[
            ("m:=8", "8"),
            ("1+", "!Syntax error: the code ends too early"),
            ("2+*3", "!Syntax error at *"),
            ("def square(n):\n  return n", "!square, which is one of Giac's own words"),
            ("[1,2][5]", "!Index outside range"),
            ("while(true){k:=1;}", "!time limit of 2 s"),
            ("m+1", "9"),
            ("k", "k"),
        ],
    );
}

#[test]
fn an_error_in_a_loop_is_said_once() {
    let lines = eval("", &["for j from 1 to 2 do for k from 1 to 2 do if (z>2) {1}; od; od;"]);
    assert_eq!(lines[0]["error"], "Ifte: Unable to check test Error: Bad Argument Value");
}

#[test]
fn memory_is_limited() {
    check(
        "--timelimit 600",
        &[("m:=8", "8"), ("s:=\"x\":; while(true){s:=s+s;}", "!Out of memory"), ("m+1", "9")],
    );
}

#[test]
fn files_are_out_of_reach() {
    let project = Project::new();
    project.write("secret.txt", "12345");
    let run = project
        .feed("castex eval --json", "read(\"secret.txt\")\na:=1; write(\"made.txt\",a)\n")
        .ok();
    assert!(!run.stdout.contains("12345") && run.json_lines().len() == 2, "{}", run.stdout);
    assert!(!project.path("made.txt").exists());
}

#[test]
fn sessions_are_fresh_only_on_request() {
    check("", &[("a:=5", "5"), ("a", "5"), ("ans()+1", "6")]);
    check("--fresh", &[("a:=5", "5"), ("a", "a")]);
}

#[test]
fn chance_repeats_between_runs_and_not_within_one() {
    let draws = ["rand(10^9)", "rand(10^9)", "restart:; rand(10^9)"];
    let first = eval("", &draws);
    assert_eq!(first, eval("", &draws));
    assert_ne!(first[0]["text"], first[1]["text"]);
    // The page skips a cell that changes nothing, so such a cell must not move the stream.
    assert_eq!(eval("", &[draws[0], "factor(x^12+x+1 % 101)", draws[1]])[2], first[1]);
}

#[test]
fn standard_output_holds_only_results() {
    let project = Project::new();
    let input = "\u{feff}integrate(sqrt(h(x)),x)\r\nprint(\"hello\")\r\n\r\nfactor(x^4-1\r\n";
    assert_eq!(
        project.feed("castex eval --json", input).ok().said(&["hello"]).json_lines().len(),
        4
    );
    assert_eq!(
        project
            .run("castex eval 1+1 1+ -x --timelimit 9")
            .failed()
            .said(&["input 2, column 3"])
            .stdout,
        "2\n-x\n"
    );
}

#[test]
fn pasted_code_reads_as_it_was_typed() {
    check(
        "--fresh",
        &[
            ("2−3×4–1÷2", "-21/2"),
            ("a\u{a0}:=\u{202f}2\u{a0}:\u{a0};\u{200b}a·a", "4"),
            ("“a” + „b“ + «\u{a0}c\u{a0}» + \"d”", "\"abcd\""),
            ("f(x):=x^2:; f’(3)", "6"),
            ("g:=x→x²:; g(3)", "9"),
            ("2→k:; k", "2"),
            ("𝑥³*x⁻¹+½", "x^3/x+1/2"),
            ("diﬀ(xˆ2,x)", "2*x"),
            ("sum(k,k=1…3) // it’s “six", "6"),
            ("\"2×3 − x²1 ≤ → “a”\u{a0}\"", "\"2×3 − x²1 ≤ → “a”\u{a0}\""),
        ],
    );
    check("--syntax python", &[("def f(x):\n\u{a0}\u{a0}return x+‘−’\nf('×')", "\"×−\"")]);
}

#[test]
fn a_result_has_a_limited_size() {
    check(
        "",
        &[("L:=seq(k,k,1,10^6)", "!too long to show: the limit is 4 MB"), ("size(L)", "1000000")],
    );
    let lines = eval("", &["error(seq(k,k,1,10^5))"]);
    assert!(lines[0]["error"].as_str().unwrap().len() < 1100);
}
