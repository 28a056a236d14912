//! castex's LaTeX commands and their arguments.

use super::*;

fn only(text: &str) -> CommandKind {
    let mut commands = commands_in(text);
    assert_eq!(commands.len(), 1, "{text}");
    commands.remove(0).kind
}

fn draft(text: &str) -> Draft {
    match only(text) {
        CommandKind::Cell(draft) => draft,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn arguments_are_verbatim() {
    let check = |text: &str, code: &str| assert_eq!(draft(text).body, code, "{text}");
    check(r"\giacinput{(23 % 7)^2} after", "(23 % 7)^2");
    check(r"\giacinput{23 \% 7 &lt; 1 &gt; 0}", "23 % 7 < 1 > 0");
    check(r#"\giacinput{"}"+"\"{"}"#, r#""}"+"\"{""#);
    check(r"\giacinput{%{1,2%} union %{2,3%}}", "%{1,2%} union %{2,3%}");
    check(r#"\giacinput{k\$(k=1..2); "\$"}"#, r#"k$(k=1..2); "\$""#);
    check("\\giaccmd{factor} % why\n  {x^2-1}", "x^2-1");
    check("\\giacinput{\na;\n  b;\n}", "a;\n  b;");
    check("\\begin{giacprog}\na &lt; 1\n\n  % b\n\\end{giacprog}", "a &lt; 1\n\n  % b");
    check(r"\begin{giaconload}L:=[]\end{giaconload}", "L:=[]");
    check(r"\giacinput{}", "");
}

#[test]
fn a_name_gives_options() {
    let check = |text: &str, name: &str, value: &str| {
        assert!(draft(text).attributes.contains(&(name.into(), value.into())), "{text}");
    };
    check(r"\giacinput{1}", "format", "text");
    check(r"\giaccmdbigmath{factor}{1}", "format", "math");
    check(r"\giaccmd{tourne\_gauche}{1}", "command", "tourne_gauche");
    check(r"\pythonhidden{1}{La r\'eponse \`a {\bf \c ca}}", "reveal", "La réponse à ça");
    check(r#"\giachidden{1}{L\"osung}"#, "reveal", "Lösung");
    check(r"\pythoninput{1}", "syntax", "python");
    check(r"\giacslider{a}{-5}{5}{0.1}{1}{a}", "slider", "a, -5, 5, 0.1, 1");
    check(r"\begin{giaconloadhide}1\end{giaconloadhide}", "echo", "false");
    assert_eq!(
        draft(r#"\giacinput[style="width:50%;a:[b]"]{1}"#).style.unwrap(),
        "width:50%;a:[b]"
    );
}

#[test]
fn a_link_has_a_plain_url() {
    let link = |text: &str, url: &str| CommandKind::Link { text: text.into(), url: url.into() };
    assert_eq!(only(r"\giaclink{a/\%7eb#+x^4&}"), link("Test online", "a/%7eb#+x^4&"));
    assert_eq!(only(r"\giaclink[Essayer]{a/\home{b}/c\_d}"), link("Essayer", "a/~b/c_d"));
}

#[test]
fn literal_text_has_no_command() {
    for text in [
        r"\verb|\giacinput{1}|",
        r"\lstinline{\giac{1}",
        r"% \giacinput{1}",
        r"\\giacinput{1}",
        r"\begin{lstlisting}\giacinput{1}\end{lstlisting}",
        r"\newcommand{\mine}[1]{\giacinput{#1}}",
        r"\giacinputs{1} \input{giacomo}",
    ] {
        assert_eq!(commands_in(text), [], "{text}");
    }
    assert_eq!(commands_in(r"5\% é\é \giac{1}").len(), 1);
}

#[test]
fn a_mistake_says_what_is_missing() {
    let check = |text: &str, expected: &str| match only(text) {
        CommandKind::Malformed { message, .. } => assert_eq!(message, expected),
        other => panic!("{text}: {other:?}"),
    };
    check("\\giacslider{a}{0}{1}{1}{a}\n\n{b}", r"\giacslider takes 6 arguments, found 5");
    check(r"\giacinput{f(x):={x}", r"an argument of \giacinput has no closing brace");
    check(r"\begin{giacprog} 1", r"\begin{giacprog} is never closed");
    assert_eq!(misspelt("giacimput"), Some("giacinput"));
    assert_eq!(misspelt("frac"), None);
}
