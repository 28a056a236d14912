//! Any text as ASCII LaTeX that prints it, whatever the document's fonts, language and encoding.

use unicode_normalization::UnicodeNormalization;

/// In bytes. TeX's input lines have a limited length.
pub const LONGEST_INPUT_LINE: usize = 200;
/// Code may break after these.
const BREAKS_AFTER: &str = " ,;+=";
/// A word of more characters than this may break too, and from then on at every `LATER_BREAKS`th.
const LONGEST_WORD: usize = 24;
const LATER_BREAKS: usize = 5;

const MATHS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu µmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta \
    ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ≤leq ≥geq ≠neq ≈approx ≡equiv ∞infty √surd ×times ÷div \
    ±pm ·cdot →to ↗nearrow ↘searrow ↑uparrow ↓downarrow \
    ←leftarrow ⇒Rightarrow ↦mapsto ∈in ∪cup ∩cap ∂partial ∫smallint ∑Sigma ∅emptyset «ll »gg";
const WORDS: &str = "œoe ŒOE æae ÆAE ßss øo ØO łl ŁL …dots €texteuro °textdegree ²texttwosuperior \
    ³textthreesuperior §S £pounds –textendash —textemdash ‘textquoteleft ’textquoteright \
    “textquotedblleft ”textquotedblright ¡textexclamdown ¿textquestiondown";

fn command(table: &'static str, c: char) -> Option<&'static str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

/// A character outside ASCII, for text and for formulas alike.
fn foreign(c: char) -> String {
    let accent = |mark| {
        "`'^~=u.\"rHvc".chars().zip("\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}".chars()).find(|it| it.1 == mark)
    };
    match c.nfd().collect::<Vec<_>>()[..] {
        _ if let Some(name) = command(MATHS, c) => format!("\\ensuremath{{\\{name}}}"),
        _ if let Some(name) = command(WORDS, c) => format!("\\mbox{{\\{name}}}"),
        [base, mark]
            if base.is_ascii_alphabetic()
                && let Some((accent, _)) = accent(mark) =>
        {
            format!("\\mbox{{\\{accent}{{{base}}}}}")
        }
        ['−'] => "-".into(),
        _ if c.is_whitespace() => "~".into(),
        _ => format!("\\castexchar{{{:04X}}}", u32::from(c)),
    }
}

pub fn formula(latex: &str) -> String {
    latex.chars().map(|c| if c.is_ascii() { c.into() } else { foreign(c) }).collect()
}

/// Code of any number of lines as one.
pub fn code_in_line(text: &str) -> String {
    code(&text.replace('\n', " "))
}

/// One line in a typewriter font. It may break after a blank or an operator, and failing that anywhere.
pub fn code(line: &str) -> String {
    let mut latex = String::new();
    let mut unbroken = 0;
    let mut characters = line.chars().peekable();
    while let Some(c) = characters.next() {
        latex += &match c {
            ' ' => "~".into(),
            '\t' => "~~~~".into(),
            '\'' => "\\textquotesingle{}".into(),
            '`' => "\\textasciigrave{}".into(),
            // These are markup, or shorthands of some language.
            '\\' | '{' | '}' | '^' | '_' | '~' | '<' | '>' | '|' | '"' | '$' | '&' | '#' | '%'
            | ':' | ';' | '!' | '?' => {
                format!("{{\\char{}}}", u32::from(c))
            }
            '-' | ',' if characters.peek() == Some(&c) => format!("{c}\\kern0pt "),
            _ if c.is_control() => String::new(),
            _ if c.is_ascii() => c.into(),
            _ => foreign(c),
        };
        unbroken += 1;
        if BREAKS_AFTER.contains(c) || unbroken > LONGEST_WORD {
            latex += if latex.len() - latex.rfind('\n').unwrap_or(0) > LONGEST_INPUT_LINE {
                "\\allowbreak\n"
            } else {
                "\\allowbreak "
            };
            unbroken = if BREAKS_AFTER.contains(c) { 0 } else { LONGEST_WORD + 1 - LATER_BREAKS };
        }
    }
    latex
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_holds_no_markup_and_no_ligature() {
        for (text, latex) in [
            (r"\a{%}", r"{\char92}a{\char123}{\char37}{\char125}"),
            ("a--b", r"a-\kern0pt -b"),
            ("f'(x)+1", r"f\textquotesingle{}(x)+\allowbreak 1"),
            ("\u{7}éπ漢", r"\mbox{\'{e}}\ensuremath{\pi}\castexchar{6F22}"),
        ] {
            assert_eq!(code(text), latex);
        }
    }

    #[test]
    fn a_long_word_may_break_and_a_long_line_is_cut() {
        let word = |length| "a".repeat(length);
        assert_eq!(code(&word(31)), [word(25), word(5), word(1)].join(r"\allowbreak "));
        assert!(code(&word(5000)).lines().all(|line| line.len() < 2 * LONGEST_INPUT_LINE));
    }
}
