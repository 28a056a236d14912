//! Colours of symbols and of backgrounds, in xcolor's models and mixtures.

use super::tree::{Cursor, Node, spelling};
use super::writer::{Handled, Writer, Written};
use crate::pattern;

/// A background stays this transparent, so that the page's ink can be read on it in any theme.
const MAX_OPACITY: f64 = 0.45;
const WHITE: Colour = Colour([1.0; 3]);

/// Red, green and blue, from 0 to 1.
#[derive(Clone, Copy, PartialEq)]
pub struct Colour([f64; 3]);

/// A colour as it was written.
#[derive(Clone, Default, PartialEq)]
pub struct Named {
    model: String,
    value: String,
}

impl Named {
    /// Reads `[model]{value}`.
    pub fn read(rest: &mut Cursor) -> Named {
        let model = rest.option().unwrap_or_default();
        Named::new(model, rest.argument())
    }

    pub fn new(model: &[Node], value: &[Node]) -> Named {
        Named { model: spelling(model).trim().into(), value: spelling(value).trim().into() }
    }

    pub fn resolve(&self, writer: &Writer) -> Result<Colour, String> {
        let colour = match self.model.is_empty() {
            true => mixture(writer, &self.value).or_else(|| of_the_web(&self.value)),
            false => self.in_model(),
        };
        colour.ok_or_else(|| format!("Unknown color \"{}\".", self.value))
    }

    fn in_model(&self) -> Option<Colour> {
        if self.model == "HTML" {
            return hexadecimal(&self.value);
        }
        let numbers = self.value.split([',', ' ']).filter(|it| !it.is_empty());
        let numbers: Vec<f64> = numbers.map(|it| it.parse().ok()).collect::<Option<_>>()?;
        Some(Colour(match (self.model.as_str(), &numbers[..]) {
            ("rgb", &[red, green, blue]) => [red, green, blue],
            ("RGB", &[red, green, blue]) => [red, green, blue].map(|it| it / 255.0),
            ("gray", &[level]) => [level; 3],
            ("cmyk", &[cyan, magenta, yellow, black]) => {
                [cyan, magenta, yellow].map(|it| 1.0 - it - black)
            }
            _ => return None,
        }))
    }

    /// The switch to this colour, or nothing where the output has no colours.
    pub fn switch(&self, writer: &Writer) -> Result<String, String> {
        if !writer.makes_mathml() {
            return Ok(String::new());
        }
        let [red, green, blue] = self.resolve(writer)?.bytes();
        Ok(format!("\\color[RGB]{{{red},{green},{blue}}}"))
    }
}

impl Colour {
    pub fn bytes(self) -> [u8; 3] {
        self.0.map(|part| (part * 255.0).round() as u8)
    }

    /// The CSS of a background that lets the page show through. On white, a pale colour is itself.
    pub fn background(self) -> String {
        let parts = self.0.map(|part| part.clamp(0.0, 1.0));
        let least_opacity = 1.0 - parts.into_iter().fold(1.0, f64::min);
        // With the least opacity a grey would be black, which a dark page hides.
        let opacity = (2.0 * least_opacity).min(MAX_OPACITY);
        let strength = opacity.max(least_opacity).max(f64::EPSILON);
        let [red, green, blue] = Colour(parts.map(|part| 1.0 - (1.0 - part) / strength)).bytes();
        format!("background:rgb({red} {green} {blue}/{opacity:.2})")
    }
}

fn hexadecimal(digits: &str) -> Option<Colour> {
    let [_, parts @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some(Colour(parts.map(|part| f64::from(part) / 255.0)))
}

/// A colour as KaTeX and MathJax take it: `#f00`, `F00000`, or one of CSS's names.
fn of_the_web(value: &str) -> Option<Colour> {
    if pattern!("^[0-9A-Fa-f]{6}$").is_match(value) {
        return hexadecimal(value);
    }
    let written = pattern!("^(#[0-9A-Fa-f]+|[a-z]+)$").find(value)?.as_str();
    let colour = written.parse::<svgtypes::Color>().ok().filter(|it| it.alpha == u8::MAX)?;
    Some(Colour([colour.red, colour.green, colour.blue].map(|part| f64::from(part) / 255.0)))
}

/// A name, or a mixture such as `red!30!blue`. `math-core` knows the names.
fn mixture(writer: &Writer, expression: &str) -> Option<Colour> {
    let named = |name: &str| {
        let is_name = name.chars().all(|c| c.is_ascii_alphanumeric());
        let mathml = writer.convert(&format!("\\color{{{name}}}x")).ok().filter(|_| is_name)?;
        hexadecimal(&pattern!("color:#([0-9A-Fa-f]{6})").captures(&mathml)?[1])
    };
    let mut steps = expression.split('!').map(str::trim);
    let mut colour = named(steps.next()?)?;
    while let Some(percentage) = steps.next() {
        let share = percentage.parse::<f64>().ok()? / 100.0;
        let other = steps.next().map_or(Some(WHITE), named)?;
        colour = Colour([0, 1, 2].map(|it| colour.0[it] * share + other.0[it] * (1.0 - share)));
    }
    Some(colour)
}

pub fn command(writer: &mut Writer, name: &str, rest: &mut Cursor) -> Handled {
    Ok(Some(match name {
        "color" => Named::read(rest).switch(writer)?,
        "textcolor" | "mathcolor" => coloured(writer, &Named::read(rest), rest.argument())?,
        _ => return Ok(None),
    }))
}

/// `nodes` in a colour. In TeX `\textcolor` makes no group, so a coloured sign keeps its space.
pub fn coloured(writer: &mut Writer, colour: &Named, nodes: &[Node]) -> Written {
    let (switch, content) = (colour.switch(writer)?, writer.list(nodes)?);
    Ok(match class(writer, &content).filter(|_| writer.makes_mathml()) {
        Some(class) => format!("\\{class}{{{switch}{content}}}"),
        None => format!("{{{switch}{content}}}"),
    })
}

/// The class of `latex`, if it is one of the usual relations or binary signs.
fn class(writer: &Writer, latex: &str) -> Option<&'static str> {
    let mathml =
        pattern!(r"^(\\[a-zA-Z]+|.)$").find(latex.trim()).map(|it| writer.convert(it.as_str()))?;
    let sign = pattern!("^<mo[^>]*>(.|&lt;|&gt;)</mo>$").captures(mathml.as_ref().ok()?)?.get(1)?;
    match sign.as_str() {
        sign if "+−±∓×÷·⋅∘∪∩".contains(sign) => Some("mathbin"),
        sign if "=≠≈≡≤≥⩽⩾&lt;&gt;∈∉⊂⊆→⇒⇔∼".contains(sign) && sign != ";" => {
            Some("mathrel")
        }
        _ => None,
    }
}
