//! A list of `key=value`. The older names of siunitx's options become the present ones here.

use std::collections::HashMap;

use super::tokens;

/// An option that stands for others. A pattern without a value passes its own on, in the place of `#`.
const MEANINGS: [(&str, &str); 37] = [
    ("locale=DE", r"output-decimal-marker={,},exponent-product=\cdot"),
    ("locale=FR", r"output-decimal-marker={,},exponent-product=\times"),
    ("locale=BR", r"output-decimal-marker={,},exponent-product=\times"),
    ("locale=IT", r"output-decimal-marker={,},exponent-product=\times"),
    ("locale=PL", r"output-decimal-marker={,},exponent-product=\cdot"),
    ("locale=SI", r"output-decimal-marker={,},exponent-product=\times"),
    ("locale=ZA", r"output-decimal-marker={,},exponent-product=\times"),
    ("locale", r"output-decimal-marker=.,exponent-product=\times"),
    ("decimalsymbol=comma", "output-decimal-marker={,}"),
    ("separate-uncertainty=true", "uncertainty-mode=separate"),
    ("separate-uncertainty=false", "uncertainty-mode=compact"),
    ("multi-part-units", "separate-uncertainty-units=#"),
    ("scientific-notation=true", "exponent-mode=scientific"),
    ("scientific-notation=false", "exponent-mode=input"),
    ("scientific-notation", "exponent-mode=#"),
    ("group-four-digits=true", "group-minimum-digits=4"),
    ("group-digits=true", "group-digits=all"),
    ("group-digits=false", "group-digits=none"),
    ("round-mode=off", "round-mode=none"),
    ("retain-unity-mantissa", "print-unity-mantissa=#"),
    ("retain-zero-exponent", "print-zero-exponent=#"),
    ("zero-decimal-to-integer", "drop-zero-decimal=#"),
    ("omit-uncertainty", "drop-uncertainty=#"),
    ("add-integer-zero", "print-zero-integer=#"),
    ("explicit-sign=+", "print-implicit-plus=true"),
    ("print-mantissa-implicit-plus", "print-implicit-plus=#"),
    ("number-unit-product", "quantity-product=#"),
    ("number-unit-separator", "quantity-product=#"),
    ("inter-unit-separator", "inter-unit-product=#"),
    ("output-product", "product-symbol=#"),
    ("per=slash", "per-mode=symbol"),
    ("per=frac", "per-mode=fraction"),
    ("per", "per-mode=#"),
    ("per-mode=reciprocal", "per-mode=power"),
    ("per-mode=reciprocal-positive-first", "per-mode=power-positive-first"),
    ("fraction-function", "fraction-command=#"),
    ("quotient-mode=symbol", "quotient-mode=slash"),
];

/// Counts of digits beyond this are mistakes, and would fill the memory with zeros.
pub const MAX_DIGITS: i32 = 400;

#[derive(Clone, Default)]
pub struct Options(HashMap<String, String>);

fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    tokens::split(list, &[","]).into_iter().map(|option| {
        let (key, value) = option.split_once('=').unwrap_or((option, "true"));
        let trimmed = value.trim();
        // The blank of a final `\ ` belongs to the value.
        let value = if trimmed.ends_with('\\') { value.trim_start() } else { trimmed };
        (key.trim(), tokens::unbraced(value))
    })
}

impl Options {
    pub fn read(list: &str) -> Options {
        Options::default().with(list)
    }

    /// These options, and then those of `list`.
    pub fn with(&self, list: &str) -> Options {
        let mut options = self.0.clone();
        for (key, value) in pairs(list) {
            let whole = format!("{key}={value}");
            match MEANINGS.iter().find(|(pattern, _)| *pattern == whole || *pattern == key) {
                Some((_, meaning)) => options.extend(pairs(meaning).map(|(key, meant)| {
                    (key.into(), if meant == "#" { value } else { meant }.into())
                })),
                None => _ = options.insert(key.into(), value.into()),
            }
        }
        Options(options)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    pub fn text<'a>(&'a self, key: &str, default: &'a str) -> &'a str {
        self.get(key).unwrap_or(default)
    }

    pub fn is_on(&self, key: &str, default: bool) -> bool {
        self.get(key).map_or(default, |value| value != "false")
    }

    pub fn count(&self, key: &str, default: i32) -> i32 {
        let count = self.get(key).and_then(|value| value.trim().parse().ok());
        count.unwrap_or(default).clamp(-MAX_DIGITS, MAX_DIGITS)
    }

    /// A value that is a sign in a formula, in the form in which anything may follow it.
    pub fn sign(&self, key: &str, default: &str) -> String {
        match tokens::unbraced(self.text(key, default)) {
            "," => "{,}".into(),
            " " => "\\ ".into(),
            "'" => "\\text{'}".into(),
            sign => {
                tokens::all(sign).into_iter().filter(|it| *it != "$").map(tokens::spelled).collect()
            }
        }
    }
}
