//! The characters at the places of TeX's eight-bit fonts.

/// Stands for a place that has no character here.
const NONE: char = '\u{fffd}';

const OT1_LOW: &str = "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ";
const T1_LOW: &str = "`´ˆ˜¨˝˚ˇ˘¯˙¸˛‚‹›“”„«»–—\u{200c}\u{fffd}ıȷﬀﬁﬂﬃﬄ";
const T1_HIGH: &str = "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£";

fn nth(table: &str, index: u8) -> Option<char> {
    table.chars().nth(index.into()).filter(|character| *character != NONE)
}

/// Nothing for a symbol that has no place in running text.
pub fn character(encoding: &str, is_typewriter: bool, code: u8) -> Option<char> {
    let latin = char::from(code);
    match (encoding, code) {
        ("OT1" | "OT4", ..32) => nth(OT1_LOW, code),
        ("OT1" | "OT4", 32..127) if is_typewriter => Some(latin),
        ("OT1" | "OT4", 32..) => {
            let special = "\"”<¡>¿\\“^ˆ_˙{–|—}˝~˜\u{7f}¨`‘'’".chars().collect::<Vec<_>>();
            let found = special.chunks(2).find(|pair| pair[0] == latin);
            Some(found.map_or(latin, |pair| pair[1])).filter(|_| (33..128).contains(&code))
        }
        ("T1" | "T2A", ..32) => nth(T1_LOW, code),
        ("T1" | "T2A", b'`') => Some('‘'),
        ("T1" | "T2A", b'\'') => Some('’'),
        ("T1" | "T2A", 127) => Some('-'),
        ("T1" | "T2A", 32) => Some('␣'),
        ("T1" | "T2A", 33..127) => Some(latin),
        ("T1", 128..192) => nth(T1_HIGH, code - 128),
        ("T1", 215) => Some('Œ'),
        ("T1", 247) => Some('œ'),
        ("T1", 255) => Some('ß'),
        ("T1", 192..) => Some(latin),
        ("T2A", 156) => Some('Ё'),
        ("T2A", 188) => Some('ё'),
        ("T2A", 192..) => char::from_u32(u32::from('А') + u32::from(code - 192)),
        ("TS1", 36 | 162..=190) => Some(latin),
        ("TS1", 132) => Some('†'),
        ("TS1", 136) | ("OMS", 15) => Some('•'),
        ("TS1", 191) => Some('€'),
        ("OML", b'A'..=b'Z' | b'a'..=b'z') => Some(latin),
        ("OML", 58..=62) => nth(".,</>", code - 58),
        ("OMS", ..4) => nth("−·×∗", code),
        _ => None,
    }
}

/// The combining form of an accent that TeX has set over a letter.
pub fn combining(accent: char) -> Option<char> {
    let index = "`´ˆ˜¯˘˙¨˚˝ˇ".chars().position(|it| it == accent)?;
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}"
        .chars()
        .nth(index)
}
