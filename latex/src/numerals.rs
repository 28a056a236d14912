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
