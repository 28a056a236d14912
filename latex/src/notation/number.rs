//! One number, as siunitx reads, rounds and prints it. Digits stay digits, so nothing is lost to binary.

use castex_core::pattern;

use super::options::{MAX_DIGITS, Options};

/// Digits with a point among them. `places` of them stand after it.
#[derive(Clone)]
struct Decimal {
    digits: Vec<u8>,
    places: usize,
}

impl Decimal {
    fn read(text: &str) -> Decimal {
        let places = text.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
        let digits = text.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
        Decimal { digits, places }
    }

    /// The power of ten of the first digit that is not zero.
    fn magnitude(&self) -> Option<i32> {
        let first = self.digits.iter().position(|digit| *digit != 0)?;
        Some((self.digits.len() - first) as i32 - 1 - self.places as i32)
    }

    fn pad_to(&mut self, places: usize) {
        self.digits.extend(std::iter::repeat_n(0, places.saturating_sub(self.places)));
        self.places = self.places.max(places);
    }

    /// Multiplies by a power of ten.
    fn shift(&mut self, power: i32) {
        self.pad_to(power.max(0) as usize);
        self.places = (self.places as i32 - power) as usize;
        let missing = self.places.saturating_sub(self.digits.len());
        self.digits.splice(..0, std::iter::repeat_n(0, missing));
    }

    /// Rounds to `places`, which is negative for tens and hundreds. It adds no zeros after the point.
    fn round(&mut self, places: i32, half_to_even: bool) {
        let Ok(count @ 1..) = usize::try_from(self.places as i32 - places) else { return };
        // Zeros in front take the carry, and stand for the digits that a small number lacks.
        let room = count.saturating_sub(self.digits.len()) + 1;
        self.digits.splice(..0, std::iter::repeat_n(0, room));
        let dropped = self.digits.split_off(self.digits.len() - count);
        let is_half = dropped[0] == 5 && dropped[1..].iter().all(|digit| *digit == 0);
        let is_even = self.digits.last().is_some_and(|digit| digit % 2 == 0);
        if dropped[0] >= 5 && !(is_half && half_to_even && is_even) {
            for digit in self.digits.iter_mut().rev() {
                *digit = (*digit + 1) % 10;
                if *digit != 0 {
                    break;
                }
            }
        }
        self.digits.extend(std::iter::repeat_n(0, (-places).max(0) as usize));
        self.places = places.max(0) as usize;
    }

    /// The digits before the point, without leading zeros, and those after it.
    fn parts(&self) -> (String, String) {
        let text: String = self.digits.iter().map(|digit| char::from(b'0' + digit)).collect();
        let (integer, fraction) = text.split_at(text.len() - self.places);
        (integer.trim_start_matches('0').into(), fraction.into())
    }

    fn write(&self, options: &Options) -> String {
        let (integer, mut fraction) = self.parts();
        if options.is_on("drop-zero-decimal", false) && fraction.bytes().all(|it| it == b'0') {
            fraction.clear();
        }
        let has_zero = fraction.is_empty() || options.is_on("print-zero-integer", true);
        let width = options.count("minimum-integer-digits", 0).max(has_zero.into()) as usize;
        let integer = format!("{integer:0>width$}");
        let width = options.count("minimum-decimal-digits", 0).max(0) as usize;
        let fraction = format!("{fraction:0<width$}");
        let marker = options.sign("output-decimal-marker", ".");
        let longest = integer.len().max(fraction.len());
        let integer = grouped(&integer, "integer", longest, options);
        match fraction.is_empty() {
            true => integer,
            false => integer + &marker + &grouped(&fraction, "decimal", longest, options),
        }
    }
}

/// The digits of one `part` in groups, counted from the point. numprint groups both parts or neither,
/// by the length of the `longest`.
fn grouped(digits: &str, part: &str, longest: usize, options: &Options) -> String {
    let length = if options.is_on("group-together", false) { longest } else { digits.len() };
    if !["all", part].contains(&options.text("group-digits", "all"))
        || (length as i32) < options.count("group-minimum-digits", 5)
    {
        return digits.into();
    }
    let size = options.count("digit-group-size", 3).max(1) as usize;
    let separator = options.sign("group-separator", "\\,");
    let mut written = String::new();
    for (index, digit) in digits.chars().enumerate() {
        let distance = if part == "integer" { digits.len() - index } else { index };
        if index > 0 && distance.is_multiple_of(size) {
            written += &separator;
        }
        written.push(digit);
    }
    written
}

pub struct Number {
    comparator: String,
    sign: String,
    /// Absent in `e3`.
    mantissa: Option<Decimal>,
    /// It has as many places as the mantissa.
    uncertainty: Option<Decimal>,
    exponent: Option<i32>,
}

/// A number in the parts between which a unit may stand.
pub struct Printed {
    pub value: String,
    /// What follows `\pm`, if the uncertainty is written apart.
    pub uncertainty: Option<String>,
    pub exponent: String,
}

impl Number {
    pub fn read(text: &str) -> Option<Number> {
        let text = text.replace("{,}", ",").replace("\\,", "").replace([' ', '~', '{', '}'], "");
        let text =
            text.replace("+-", "\\pm").replace("-+", "\\mp").replace('±', "\\pm").replace('−', "-");
        let found = pattern!(
            r"(?x)^ (?<comparator> <=|>=|<<|>>|[<>=]|\\(?:approx|sim|leq|geq|le|ge|ll|gg))?
            (?<sign> [-+]|\\pm|\\mp)? (?<mantissa> [0-9]+[.,]?[0-9]*|[.,][0-9]+)?
            (?: \((?<compact>[0-9]*[.,]?[0-9]+)\) | \\pm(?<apart>[0-9]*[.,]?[0-9]+) )?
            (?: [eEdD](?<exponent>[-+]?[0-9]{1,9}) )? $"
        )
        .captures(&text)
        .filter(|_| text.len() <= 2 * MAX_DIGITS as usize)?;
        let part = |name| found.name(name).map(|it| it.as_str());
        let mut mantissa = part("mantissa").map(Decimal::read);
        let mut uncertainty = part("compact").or(part("apart")).map(Decimal::read);
        match (&mut mantissa, &mut uncertainty) {
            (Some(mantissa), Some(uncertainty)) => {
                if part("compact").is_some() && uncertainty.places == 0 {
                    uncertainty.shift(-(mantissa.places as i32));
                }
                mantissa.pad_to(uncertainty.places);
                uncertainty.pad_to(mantissa.places);
            }
            (None, uncertainty) if uncertainty.is_some() || part("exponent").is_none() => {
                return None;
            }
            _ => {}
        }
        let comparator = match part("comparator").unwrap_or_default() {
            "<=" => "\\le",
            ">=" => "\\ge",
            "<<" => "\\ll",
            ">>" => "\\gg",
            other => other,
        };
        Some(Number {
            comparator: comparator.into(),
            sign: part("sign").unwrap_or_default().into(),
            mantissa,
            uncertainty,
            exponent: part("exponent").and_then(|exponent| exponent.parse().ok()),
        })
    }

    fn decimals(&mut self) -> impl Iterator<Item = &mut Decimal> {
        self.mantissa.iter_mut().chain(&mut self.uncertainty)
    }

    fn choose_exponent(&mut self, options: &Options) {
        let given = self.exponent.unwrap_or(0);
        let Some(magnitude) = self.mantissa.as_ref().and_then(Decimal::magnitude) else { return };
        let wanted = match options.text("exponent-mode", "input") {
            "scientific" => given + magnitude,
            "engineering" => (given + magnitude).div_euclid(3) * 3,
            "fixed" => options.count("fixed-exponent", 0),
            _ => return,
        };
        if (given - wanted).abs() <= MAX_DIGITS {
            self.decimals().for_each(|decimal| decimal.shift(given - wanted));
            self.exponent = Some(wanted);
        }
    }

    fn round(&mut self, options: &Options) {
        let precision = options.count("round-precision", 2);
        let mode = options.text("round-mode", "none");
        // Rounding 9.99 adds a digit in front, which the second pass takes from the end.
        for _ in 0..2 {
            let figures = |decimal: &Decimal| Some(precision - 1 - decimal.magnitude()?);
            let places = match (mode, &self.mantissa, &self.uncertainty) {
                ("places", _, None) => Some(precision),
                ("figures", Some(mantissa), None) => figures(mantissa),
                ("uncertainty", _, Some(uncertainty)) => figures(uncertainty),
                _ => None,
            };
            let Some(places) = places else { return };
            for decimal in self.decimals() {
                decimal.round(places, options.get("round-half") == Some("even"));
                if options.is_on("round-pad", true) {
                    decimal.pad_to(places.max(0) as usize);
                }
            }
            self.choose_exponent(options);
        }
    }

    pub fn print(mut self, options: &Options) -> Printed {
        self.uncertainty
            .take_if(|it| options.is_on("drop-uncertainty", false) || it.magnitude().is_none());
        self.choose_exponent(options);
        self.round(options);
        let exponent = self.exponent.filter(|exponent| {
            let is_shown = options.is_on("print-zero-exponent", false) || self.mantissa.is_none();
            (*exponent != 0 || is_shown) && !options.is_on("drop-exponent", false)
        });
        let mut digits = self.mantissa.as_ref().map(|it| it.write(options)).unwrap_or_default();
        let is_bare_one = digits == "1" && exponent.is_some() && self.uncertainty.is_none();
        if is_bare_one && !options.is_on("print-unity-mantissa", true) {
            digits.clear();
        }
        let mut uncertainty = None;
        match (&self.uncertainty, options.text("uncertainty-mode", "compact")) {
            (None, _) => {}
            (Some(apart), "separate") => uncertainty = Some(apart.write(options)),
            (Some(full), "full") => digits += &format!("({})", full.write(options)),
            (Some(compact), _) => {
                let (integer, fraction) = compact.parts();
                digits += &format!("({})", (integer + &fraction).trim_start_matches('0'));
            }
        }
        let exponent = exponent.map(|power| write_exponent(power, !digits.is_empty(), options));
        let value = self.prefix(options) + &digits;
        Printed { value, uncertainty, exponent: exponent.unwrap_or_default() }
    }

    fn prefix(&self, options: &Options) -> String {
        let is_zero = self.mantissa.as_ref().is_some_and(|it| it.magnitude().is_none());
        let sign = match self.sign.as_str() {
            "-" if is_zero && !options.is_on("retain-negative-zero", false) => "",
            "+" if !options.is_on("retain-explicit-plus", false) => "",
            sign => sign,
        };
        let sign =
            if sign.is_empty() && options.is_on("print-implicit-plus", false) { "+" } else { sign };
        let comparator =
            if self.comparator.is_empty() { "".into() } else { format!("{{{}}}", self.comparator) };
        comparator + &super::tokens::spelled(sign)
    }
}

fn write_exponent(power: i32, has_mantissa: bool, options: &Options) -> String {
    if options.get("output-exponent-marker").is_some_and(|marker| !marker.is_empty()) {
        let sign = if power < 0 { "{-}" } else { "" };
        return format!("{}{sign}{}", options.sign("output-exponent-marker", ""), power.abs());
    }
    let product =
        if has_mantissa { options.sign("exponent-product", "\\times") } else { "".into() };
    format!("{product}{}^{{{power}}}", options.text("exponent-base", "10"))
}
