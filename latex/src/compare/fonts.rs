//! What the characters of TeX's fonts are. Accents are left off, since they are not compared.

use unicode_normalization::UnicodeNormalization;

/// In the tables, a sign that is not compared.
const OTHER: char = ' ';
/// In the tables, a part of the letter beside it.
const ACCENT: char = '\u{301}';

/// Unicode's general punctuation ends here.
const FIRST_SYMBOL: char = '\u{2070}';

const CAPITAL_GREEK: &str = "ΓΔΘΛΞΠΣΥΦΨΩ";
const MATH_GREEK: &str = "αβγδεζηθικλμνξπρστυφχψωεθπρσφ";
const CORK_UPPER_HALF: &str = concat!(
    "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£",
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖŒØÙÚÛÜÝÞẞàáâãäåæçèéêëìíîïðñòóôõöœøùúûüýþß",
);
const CYRILLIC_UPPER_HALF: &str = concat!(
    "ҐҒЂЋҺҖҘЉЇҚҠҜӔҢҤЅӨҪЎҮҰҲЏҸҶЄӘЊЁ№  ґғђћһҗҙљїқҡҝӕңҥѕөҫўүұҳџҹҷєәњё   ",
    "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюя",
);
/// In the places of a to z. That of v has an invisible letter.
const GREEK_LETTERS: &str = "αβσδεφγηιθκλμνοπχρστυ\u{301}ωξψζ";
const GREEK_UPPER_HALF: &str = concat!(
    "ααααααααααααααααα ααα   ηηη ηηη ηηηηηηηηηηηηηηηηωωωωωωωωωωωωωωωω",
    "ωωω ωωω ιιιιυυυυιιιιυυυυιιιΙυυυΥεεεεοοοοεεεεοοοοιιιιυυυυαηωρρ   ",
);

/// Whether what [`character`] gave is neither part of a word nor plain punctuation.
pub fn is_symbol(c: char) -> bool {
    // Some signs, such as ℃, are spelt with letters.
    let is_spelt = || std::iter::once(c).nfkd().any(char::is_alphanumeric);
    c == OTHER || (c >= FIRST_SYMBOL && !is_spelt() && !c.is_whitespace())
}

/// Whether fonts of this encoding have the letters of formulas.
pub fn is_math_italic(encoding: &str) -> bool {
    matches!(encoding, "OML" | "FML")
}

/// The character at `code` in a font of LaTeX's `encoding`, if that is known.
pub fn character(encoding: &str, code: char) -> Option<char> {
    let from = |table: &str, first: usize| table.chars().nth(code as usize - first);
    match (encoding, code as u32) {
        // Unicode's private use areas.
        (_, 0xe000..=0xf8ff | 0xf0000..) => None,
        ("TU" | "EU1" | "EU2", _) | (_, 256..) => Some(code),
        ("OML" | "FML" | "OT1" | "OT4", 0..=10) => from(CAPITAL_GREEK, 0),
        ("OML" | "FML", 11..=39) => from(MATH_GREEK, 11),
        ("OML" | "FML", 58) => Some('.'),
        ("OML" | "FML", 96) => Some('ℓ'),
        ("OML" | "FML", 123..=124) => from("ij", 123),
        ("OML" | "FML", 48..=57 | 60 | 62 | 65..=90 | 97..=122) => Some(code),
        ("OML" | "FML", 63) | ("OMS" | "FMS", 3) => Some('*'),
        ("OMS" | "FMS", 60..=64) => from("RI  ℵ", 60),
        ("OMS" | "FMS", 65..=90) => Some(code),
        ("OMS" | "FMS", 102..=110) => from("{}      \\", 102),
        ("OML" | "FML" | "OMS" | "FMS", 0..=127) | ("OMX" | "FMX" | "LMX", _) => Some(OTHER),
        ("TS1", 36 | 42 | 46 | 48..=57 | 170 | 178 | 179 | 181 | 185 | 186 | 188..=190) => {
            Some(code)
        }
        ("TS1", 87) => Some('Ω'),
        ("TS1", 137) => Some('℃'),
        ("TS1", 151) => Some('™'),
        ("TS1", 155) => Some('№'),
        ("TS1", _) => Some(OTHER),
        ("OT1" | "OT4", 11..=15) => from("ﬀﬁﬂﬃﬄ", 11),
        ("OT1" | "OT4", 16..=17) => from("ij", 16),
        ("T1" | "T2A", 2) => Some('^'),
        ("OT1" | "OT4", 18..=24 | 32) | ("T1" | "T2A", 0..=12 | 23) => Some(ACCENT),
        ("OT1" | "OT4", 25..=31) => from("ßæœøÆŒØ", 25),
        ("T1" | "T2A", 25..=31) => from("ijﬀﬁﬂﬃﬄ", 25),
        ("T1" | "T2A", 127) => Some('-'),
        ("T1", 128..) => from(CORK_UPPER_HALF, 128),
        ("T2A", 128..) => from(CYRILLIC_UPPER_HALF, 128),
        ("LY1", 192..) => Some(code),
        ("LGR", 65..=90) => from(GREEK_LETTERS, 65)?.to_uppercase().next(),
        ("LGR", 97..=122) => from(GREEK_LETTERS, 97),
        ("LGR", 34 | 39 | 60 | 62 | 96 | 124 | 126) => Some(ACCENT),
        ("LGR", 128..) => from(GREEK_UPPER_HALF, 128),
        ("T1" | "T2A", 13..=24) => Some(OTHER),
        (
            "OT1" | "OT4" | "T1" | "T2A" | "T2B" | "T2C" | "T5" | "LY1" | "LGR" | "QX" | "L7x"
            | "IL2",
            32..=126,
        ) => Some(code),
        _ => None,
    }
}
