//! The ways LaTeX writes a counter.

pub fn roman(number: i64) -> String {
    let signs = ["m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"];
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut rest = number.clamp(0, 100_000) as usize;
    let mut text = String::new();
    for (sign, value) in signs.iter().zip(values) {
        text += &sign.repeat(rest / value);
        rest %= value;
    }
    text
}

pub fn letter(number: i64) -> String {
    ('a'..='z').zip(1..).filter(|(_, n)| *n == number).map(|(letter, _)| letter).collect()
}

/// A number as the packages siunitx and numprint set it: digits in threes, and `e` as a power of ten.
pub fn typeset(number: &str, decimal_comma: bool) -> String {
    let number = number.replace(' ', "");
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((&number, ""));
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let mut latex = String::new();
    for (index, c) in whole.char_indices() {
        let is_gap = whole.len() > 4 && (whole.len() - index) % 3 == 0;
        if is_gap && latex.ends_with(|last: char| last.is_ascii_digit()) {
            latex += "\\,";
        }
        latex.push(c);
    }
    if !fraction.is_empty() {
        latex += &format!("{}{fraction}", if decimal_comma { "{,}" } else { "." });
    }
    if !exponent.is_empty() {
        latex += &format!("{}10^{{{exponent}}}", if latex.is_empty() { "" } else { "\\times" });
    }
    format!("\\ensuremath{{{latex}}}")
}
