//! Small programs, each with what TeX itself prints for it.

use crate::{Category, Fault, Kind, Lexer, Machine, Meaning, Position};

/// The smallest host: it prints characters and undefined commands, and keeps groups.
fn run(program: &str) -> (String, Machine) {
    let (mut machine, mut text) = (Machine::new(), String::new());
    machine.open(Lexer::new(program.into(), 0), Position::default());
    while let Some(token) = machine.next_expanded() {
        match (machine.execute(token), machine.meaning(&token)) {
            (true, _) => {}
            (_, Meaning::Char(_, Category::Open)) => machine.open_group(),
            (_, Meaning::Char(_, Category::Close)) => machine.close_group(),
            (_, Meaning::Char(character, _)) => text.push(character),
            _ => text += &machine.string(&token),
        }
    }
    (text.trim().into(), machine)
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        let (text, machine) = run(program);
        assert_eq!(text, *expected, "{program}");
        assert!(machine.faults.is_empty() && machine.halted_at().is_none(), "{program}");
    }
}

#[test]
fn characters_and_categories() {
    check(&[
        ("a  b% c\n   d\n\ne", r"a bd \pare"),
        (r"^^41^^7a", "Az"),
        (r"\catcode`\!=0 !def!a{b}!a", "b"),
        (r"\catcode`\*=13 \def*{star}*{\catcode`\*=12 *}*", "star*star"),
        ("{\\catcode`\\^^M=12 \\gdef\\line#1^^M{(#1)}\\line a b\n}c", "(a b)c"),
        ("\\endlinechar=-1 \na\nb", "ab"),
        (r"\def\a{b}\scantokens{\catcode`\/=0 /a}", "b"),
        (r"\lccode`\~=`\+ \lowercase{\def~}{plus}\catcode`\+=13 +\uppercase{é}", "plusÉ"),
    ]);
}

#[test]
fn macros() {
    check(&[
        (r"\def\a#1.#2\b{[#2|#1]}\a{x.}y.{z}\b", "[z|x.y]"),
        (r"\def\a#1#{(#1)}\a xy{z}", "(xy)z"),
        (r"\def\a{1}\edef\b{\a\noexpand\a\unexpanded{\a#}}\meaning\b", r"macro:->1\a \a ##"),
        (r"\protected\def\a{1}\edef\b{\a}\def\a{2}\b", "2"),
        (r"\def\a{1}{\def\a{2}\global\let\b\a\def\b{3}}\a\b", "12"),
        (r"\def\a{\meaning\b}\futurelet\b\a x", "the letter xx"),
        (r"\def\a{A}\afterassignment\a\count1=5 {\aftergroup\a b}", "AbA"),
        (r"\expandafter\ifx\csname new\endcsname\relax y\fi\ifdefined\new y\fi", "yy"),
        (r"\toks0={\a#}\edef\b{\the\toks0}\escapechar=-1 \meaning\b", "macro:->a ##"),
    ]);
}

#[test]
fn conditions() {
    check(&[
        (r"\ifnum1=1\else b\fi\ifnum2<1\iftrue\fi a\else c\fi", "c"),
        (r"\ifcase2 a\or b\or c\else d\fi\ifcase-1 a\or b\else e\fi", "ce"),
        (r"\if\iftrue aa\else b\fi y\else n\fi\if\iftrue ab\fi y\else n\fi", "yn"),
        (r"\unless\ifcat a1y\fi\ifcat\relax\noexpand\a y\fi", "yy"),
        (r"\ifdim1in>72pt y\fi\ifvoid3 v\fi\ifeof1 e\fi", "yve"),
    ]);
}

#[test]
fn numbers() {
    check(&[
        (r#"\number"1F \number'17 \number`\a \romannumeral1984"#, "311597mcmlxxxiv"),
        (r"\the\numexpr(7+2)/2*-3\relax,\the\numexpr-7/2\relax", "-15,-4"),
        (r"\dimen0=1cm \the\dimen0,\dimen2=-.5\dimen0 \the\dimen2", "28.45274pt,-14.22636pt"),
        (r"\count1=7 \divide\count1 by 2 {\multiply\count1 5 \the\count1}\the\count1", "153"),
        (r"\skip0=1pt plus 1fil minus 2pt \the\dimexpr\skip0*3/2\relax", "1.5pt"),
        (r"\font\big=cmr10 at 20pt \big\fontdimen2\font=1pt x", "x"),
    ]);
}

#[test]
fn what_is_written_can_be_read() {
    let (_, mut machine) = run(r"\def\a{1}\openout1=notes \write1{\a\noexpand\a}\write2{\a}");
    assert_eq!(machine.written_file("notes.tex"), Some("1\\a \n"));
    machine.open_stream(3, Some("{a\nb}c"));
    machine.push(&Machine::lex(r"\read3 to\b\meaning\b", Position::default()));
    let first = machine.next_expanded().unwrap();
    assert!(machine.execute(first));
    let rest: String =
        std::iter::from_fn(|| machine.next_expanded()).map(|it| it.spelling()).collect();
    assert_eq!(rest, "macro:->{a b}c ");
}

#[test]
fn mistakes_are_noted_and_passed() {
    let (text, machine) = run("\\def\\a#1{(#1)}\\a{b\n\nc");
    assert_eq!(text, r"(b )\parc");
    assert_eq!(machine.faults[0].0, Fault::OpenArgument("}".into()));
    let (text, machine) = run(r"\ifdraft a\else b\fi\count1=\size c");
    assert_eq!(text, "bc");
    let names: Vec<_> = machine.unknown.iter().filter_map(|token| token.name()).collect();
    assert_eq!(names, ["ifdraft", "size"]);
}

#[test]
fn runaway_macros_halt_and_the_file_goes_on() {
    let programs = [
        r"\def\a{\a}\a",
        r"\def\a#1{\a{#1#1}}\a x",
        r"\def\a{\number\a}\a",
        r"\def\a{x\a}\edef\b{\a",
        r"\def\a{\iftrue\a}\a",
        r"\def\a{x\a}\csname\a",
        r"\def\a{\scantokens{\a}}\a",
    ];
    for program in programs {
        let (_, mut machine) = run(&format!("{program}!"));
        assert!(machine.halted_at().is_some(), "{program}");
        machine.recover();
        assert_eq!(
            machine.next_token().map(|token| token.kind),
            Some(Kind::other('!')),
            "{program}"
        );
    }
}
