//! Marks the accents and scripts that browsers misplace, so that they can be mended.

use crate::pattern;

pub fn mark(mathml: &str) -> String {
    let marked = |found: &regex::Captures| {
        let (class, sign) = match (&found[1], &found[2]) {
            // A combining character has no width, and so is not centred.
            ("\u{20d7}", _) => ("castex-vector\" stretchy=\"false", "→"),
            ("\u{302}", _) => ("castex-hat\" stretchy=\"true", "^"),
            ("\u{332}", "</munder>") => ("castex-bar\" stretchy=\"true", "_"),
            ("\u{332}", _) => ("castex-bar\" stretchy=\"true", "‾"),
            (primes, _) => ("castex-prime\" lspace=\"0\" rspace=\"0", primes),
        };
        format!("<mo class=\"{class}\">{sign}</mo>{}", &found[2])
    };
    let accents = pattern!("<mo[^>]*>([\u{20d7}\u{302}\u{332}′″‴⁗])</mo>(</mover>|</munder>|)");
    // An index would hang from the bottom of a plain bracket, and not stand where it does after a letter.
    let bracket = pattern!(r#"<msub>(<mo stretchy="false">[)\]}]</mo>)"#);
    let mathml = bracket.replace_all(mathml, r#"<msub><mpadded depth="0">$1</mpadded>"#);
    // Fonts centre a combining stroke only on a sign as wide as `=`, and a letter that has one turns upright.
    // So the stylesheet draws it, and the character stays for those who copy or hear the formula.
    let negated = pattern!("(<m[oi][^>]*>[^<])\u{338}(</m[oi]>)");
    let struck = "<mrow class=\"castex-negated\">$1$2<mtext>\u{338}</mtext></mrow>";
    accents.replace_all(&negated.replace_all(&mathml, struck), marked).into_owned()
}
