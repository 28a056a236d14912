//! The author's colours, made readable on the light and on the dark page.

/// The luminances that keep a contrast of 4.5 with each page's tinted boxes.
const LIGHTEST_ON_LIGHT: f64 = 0.15;
const DARKEST_ON_DARK: f64 = 0.28;

fn luminance(colour: [u8; 3]) -> f64 {
    let linear = |part: u8| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4);
    0.2126 * linear(colour[0]) + 0.7152 * linear(colour[1]) + 0.0722 * linear(colour[2])
}

/// The first colour on the way to the grey `end` that `is_readable`.
fn towards(colour: [u8; 3], end: u16, is_readable: impl Fn(f64) -> bool) -> String {
    let mixed =
        |step: u16| colour.map(|part| ((u16::from(part) * (20 - step) + end * step) / 20) as u8);
    let [red, green, blue] =
        (0..=20).map(mixed).find(|it| is_readable(luminance(*it))).unwrap_or(colour);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A CSS declaration.
pub fn declaration(colour: [u8; 3]) -> String {
    if colour == [0; 3] {
        return "color:var(--page-ink)".into();
    }
    let light = towards(colour, 0, |luminance| luminance <= LIGHTEST_ON_LIGHT);
    let dark = towards(colour, 255, |luminance| luminance >= DARKEST_ON_DARK);
    format!("color:light-dark({light},{dark})")
}

pub fn adapt_mathml(mathml: &str) -> String {
    let adapted = |found: &regex::Captures| {
        let [_, red, green, blue] = u32::from_str_radix(&found[1], 16).unwrap_or(0).to_be_bytes();
        format!("style=\"{}", declaration([red, green, blue]))
    };
    castex_core::pattern!("style=\"color:#([0-9A-Fa-f]{6})")
        .replace_all(mathml, adapted)
        .into_owned()
}
