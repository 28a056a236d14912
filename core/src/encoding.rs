//! How the bytes of a file stand for characters.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::pattern;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Standard(&'static encoding_rs::Encoding),
    /// Code page 850, whose letters include those of 437.
    Dos,
}

const DOS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";

/// So many bytes at the start of a file tell whether it is UTF-16.
const SAMPLE: usize = 400;
/// A text is not Western European if it has at least so many unlikely characters, and if they are one
/// in so many of those beyond ASCII.
const LEAST_ODD: usize = 4;
const ODD_ONE_IN: usize = 5;

impl Encoding {
    pub const UTF_8: Self = Self::Standard(UTF_8);
    pub const WINDOWS: Self = Self::Standard(WINDOWS_1252);

    pub fn name(self) -> &'static str {
        match self {
            Self::Dos => "DOS code page 850",
            _ if self == Self::WINDOWS => "Latin-1 (Windows-1252)",
            Self::Standard(encoding) if encoding == MACINTOSH => "Mac Roman",
            Self::Standard(encoding) => encoding.name(),
        }
    }

    /// The form of Unicode that the bytes are in, if any.
    pub fn unicode(bytes: &[u8]) -> Option<Self> {
        let start = &bytes[..bytes.len().min(SAMPLE)];
        let zeros = |from| start.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
        // In UTF-16, most high bytes are zero, and few low ones.
        let is_wide = |high| zeros(high) > start.len() / 4 && zeros(1 - high) <= zeros(high) / 8;
        Some(Self::Standard(match encoding_rs::Encoding::for_bom(bytes) {
            Some((encoding, _)) if encoding != UTF_8 => encoding,
            _ if is_wide(1) => UTF_16LE,
            _ if is_wide(0) => UTF_16BE,
            _ => std::str::from_utf8(bytes).ok().map(|_| UTF_8)?,
        }))
    }

    /// The one-byte encoding that LaTeX is told, and the place of its name.
    pub fn declared(latex: &str) -> Option<(Self, std::ops::Range<usize>)> {
        let declaration = pattern!(
            r"(?m)^[^%\n]*\\(?:(?:usepackage|RequirePackage)\s*\[([^\]]*)\]\s*\{[^}]*inputenc[^}]*\}|inputencoding\s*\{([^}]*)\})"
        );
        let options = declaration.captures(latex)?.iter().skip(1).flatten().next()?;
        // The last option wins.
        let option = pattern!(r"[\w-]+").find_iter(options.as_str()).last()?;
        let encoding = match option.as_str() {
            "cp850" | "cp858" | "cp437" | "cp437de" => Self::Dos,
            "ansinew" => Self::WINDOWS,
            "applemac" => Self::Standard(MACINTOSH),
            "latin9" => Self::Standard(encoding_rs::ISO_8859_15),
            "latin10" => Self::Standard(encoding_rs::ISO_8859_16),
            label => Self::Standard(
                encoding_rs::Encoding::for_label(label.as_bytes())
                    .filter(|encoding| encoding.is_single_byte() && label != "ascii")?,
            ),
        };
        Some((encoding, options.start() + option.start()..options.start() + option.end()))
    }

    /// The encoding in which the bytes look most like words. Libraries know no Mac Roman, so they are
    /// asked only about a text that is not Western European.
    pub(crate) fn guess(bytes: &[u8]) -> Self {
        let western = [Self::Dos, Self::Standard(MACINTOSH), Self::WINDOWS].map(|encoding| {
            let text: Vec<_> = format!(" {} ", encoding.decode(bytes)).chars().collect();
            let scores = text.windows(3).filter(|three| !three[1].is_ascii()).map(likelihood);
            (encoding, scores.collect::<Vec<_>>())
        });
        let total = |(encoding, scores): &(Self, Vec<i64>)| {
            scores.iter().map(|&score| score - i64::from(*encoding == Self::Dos)).sum::<i64>()
        };
        let (best, scores) =
            western.into_iter().max_by_key(total).unwrap_or((Self::WINDOWS, vec![]));
        let odd = scores.iter().filter(|&&score| score < 0).count();
        if odd < LEAST_ODD || odd < scores.len() / ODD_ONE_IN {
            return best;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        Self::Standard(detector.guess(None, Utf8Detection::Deny))
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0.into(),
            Self::Dos => {
                let table: Vec<_> = ('\0'..'\u{80}').chain(DOS.chars()).collect();
                bytes.iter().map(|&byte| table[usize::from(byte)]).collect()
            }
        }
    }

    /// Each character beyond ASCII of a one-byte encoding, with its byte.
    pub fn bytes(self) -> impl Iterator<Item = (char, u8)> {
        (0x80..=0xff).filter_map(move |byte| Some((self.decode(&[byte]).chars().next()?, byte)))
    }
}

/// How usual the middle one of three characters is in that place, from -3 to 3.
fn likelihood(three: &[char]) -> i64 {
    let &[before, c, after] = three else { return 0 };
    let neighbours = i64::from(before.is_alphabetic()) + i64::from(after.is_alphabetic());
    match c {
        _ if !before.is_ascii() && !after.is_ascii() && neighbours == 2 => -1,
        'é' | 'è' | 'à' => 3,
        _ if "êçùâîôûëïüöäßñáíóúãõœ".contains(c) => {
            [0, 2, 3][neighbours as usize]
        }
        _ if "ìòåøæ".contains(c) => neighbours.min(1),
        _ if "ÉÈÀÇÄÖÜÑÁÓÍÊÔÂÎŒÚÅØÆ".contains(c) => {
            if before.is_lowercase() {
                -3
            } else {
                neighbours.min(1) + i64::from(c == 'É')
            }
        }
        '’' => 1 + neighbours,
        _ if "“‘«„¿¡".contains(c) && !before.is_alphanumeric() => 2,
        _ if "”“»…°²³€§£ºª".contains(c) && !after.is_alphabetic() => 2,
        _ if "\u{a0}–—×÷·±µ•½©".contains(c) => 2 - neighbours / 2,
        _ => -3,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_option_of_inputenc_names_the_encoding() {
        for (latex, expected) in [
            (r"\usepackage[utf8, latin1]{inputenc}", Some(("Latin-1 (Windows-1252)", "latin1"))),
            (r"\inputencoding{applemac}", Some(("Mac Roman", "applemac"))),
            (r"\RequirePackage [cp850] {a,inputenc}", Some(("DOS code page 850", "cp850"))),
            (r"% \usepackage[latin1]{inputenc}", None),
            (r"\usepackage[utf8]{inputenc}", None),
        ] {
            let found = Encoding::declared(latex).map(|(it, name)| (it.name(), &latex[name]));
            assert_eq!(found, expected, "{latex}");
        }
    }
}
