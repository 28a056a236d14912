//! The machine's tokens, and braces in text that has not become tokens.

pub use castex_tex::token::*;

/// The offset of the brace that closes the one with which `text` starts.
pub fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.starts_with('{').then_some(())?;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })
}

/// LaTeX source without its comments. An escaped `\%` stays.
pub fn without_comments(text: &str) -> std::borrow::Cow<'_, str> {
    castex_core::pattern!(r"(\\.)|%.*").replace_all(text, "$1")
}
