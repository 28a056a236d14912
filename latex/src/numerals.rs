//! The ways LaTeX writes a counter.

pub use castex_tex::roman;

pub fn letter(number: i64) -> String {
    ('a'..='z').zip(1..).filter(|(_, n)| *n == number).map(|(letter, _)| letter).collect()
}
