//! What a use prints, from TeX's listing of the box that holds it.
//!
//! The listing has a line for each item, after a dot for each box around it. Glyphs of text fonts
//! become words. Anything else that would leave ink is only noted, since LaTeX must draw it.

use castex_core::pattern;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::encodings;

/// In points. Narrower glue and kerns only adjust letters.
const LEAST_SPACE: f64 = 1.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Font {
    pub bold: bool,
    pub italic: bool,
    pub typewriter: bool,
    pub small_caps: bool,
    /// 1 in a superscript and −1 in a subscript.
    pub script: i8,
}

/// What kind of place a hole stands in.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    Paragraph,
    /// A box of one line.
    Line,
    Formula,
    Picture,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Piece {
    Words(String, Font),
    Space,
    LineBreak,
    ParagraphBreak,
    Hole(String, Place, Font),
    BeginNote,
    EndNote,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Print {
    pub pieces: Vec<Piece>,
    /// Whether it has lines of a drawing or an image.
    pub has_graphics: bool,
    /// Whether it has a glyph that is no letter, a fraction or a table.
    pub has_symbols: bool,
    pub has_rules: bool,
}

impl Print {
    pub fn words(&self) -> String {
        let text = |piece: &Piece| {
            if let Piece::Words(words, _) = piece { words.clone() } else { " ".into() }
        };
        self.pieces
            .iter()
            .map(text)
            .collect::<String>()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn has_digits(&self) -> bool {
        self.words().contains(|it: char| it.is_ascii_digit())
    }

    pub fn holes(&self) -> impl Iterator<Item = (&str, Place)> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Hole(id, place, _) => Some((id.as_str(), *place)),
            _ => None,
        })
    }

    pub fn has_ink(&self) -> bool {
        self.has_graphics || self.has_symbols || self.has_rules
    }

    pub fn is_empty(&self) -> bool {
        !self.has_ink() && self.words().is_empty() && self.holes().next().is_none()
    }
}

#[derive(Default)]
struct OpenBox {
    is_vertical: bool,
    script: i8,
    is_in_formula: bool,
    boxes: usize,
    /// Whether a rule follows its first box, as in a fraction.
    has_bar: bool,
}

#[derive(Default)]
pub struct Listing {
    print: Print,
    /// Whether the lines are between the marks of the use's start and end.
    is_inside: bool,
    is_in_hole: bool,
    boxes: Vec<OpenBox>,
    /// Items deeper than this belong to a hyphen or a leader.
    skipped_below: Option<usize>,
    accent: Option<char>,
}

impl Listing {
    pub fn read(&mut self, line: &str) {
        let depth = line.len() - line.trim_start_matches(['.', '|']).len();
        let Some(item) = line[depth..].strip_prefix('\\') else { return };
        if self.skipped_below.is_some_and(|limit| depth > limit)
            || (depth == 0 && !item.starts_with("vbox("))
        {
            return;
        }
        self.skipped_below = None;
        self.boxes.truncate(depth);
        let kind = item.split(|it: char| !it.is_ascii_alphabetic()).next().unwrap_or_default();
        match kind {
            "hbox" | "vbox" => self.open_box(item, kind == "vbox"),
            "mathon" | "mathoff" | "beginmath" | "endmath" => {
                let is_on = matches!(kind, "mathon" | "beginmath");
                self.boxes.last_mut().into_iter().for_each(|it| it.is_in_formula = is_on);
            }
            "special" => self.special(item.trim_start_matches("special{").trim_end_matches('}')),
            _ if !self.is_inside => {}
            "glue" | "kern" => self.gap(item),
            "penalty"
                if item.ends_with(" -10000")
                    && self.boxes.last().is_some_and(|it| !it.is_vertical) =>
            {
                self.add(Piece::LineBreak);
            }
            "leaders" | "cleaders" | "xleaders" => {
                (self.skipped_below, self.print.has_rules) = (Some(depth), true)
            }
            "discretionary" => self.skipped_below = Some(depth),
            "rule" => self.rule(item),
            "pdfliteral" | "pdfrefximage" | "pdfrefxform" | "image" | "XeTeXpicfile"
            | "XeTeXpdffile" => {
                self.print.has_graphics = true;
            }
            _ => self.glyphs(item),
        }
    }

    fn open_box(&mut self, item: &str, is_vertical: bool) {
        let shift: Option<f64> =
            pattern!(r"shifted (-?[\d.]+)").captures(item).and_then(|it| it[1].parse().ok());
        let (mut script, mut is_in_formula) = (0, false);
        if let Some(outer) = self.boxes.last_mut() {
            outer.boxes += 1;
            is_in_formula = outer.is_in_formula;
            self.print.has_symbols |= self.is_inside && outer.has_bar && is_in_formula;
            let is_script = is_in_formula && !is_vertical && !outer.is_vertical;
            script =
                shift.filter(|_| is_script).map_or(outer.script, |shift| -shift.signum() as i8);
            if outer.is_vertical && outer.boxes > 1 {
                self.add(Piece::Space);
            }
        }
        self.boxes.push(OpenBox { is_vertical, script, is_in_formula, ..OpenBox::default() });
    }

    fn special(&mut self, text: &str) {
        let words: Vec<_> = text.split(' ').collect();
        match words[..] {
            ["castex", edge @ ("start" | "stop")] => self.is_inside = edge == "start",
            ["castex", "note"] => self.add(Piece::BeginNote),
            ["castex", "end", "note"] => self.add(Piece::EndNote),
            ["castex", "end", "hole"] => self.is_in_hole = false,
            ["castex", "hole", id, place] => {
                let places = [("m", Place::Formula), ("p", Place::Picture), ("h", Place::Line)];
                let place =
                    places.iter().find(|it| it.0 == place).map_or(Place::Paragraph, |it| it.1);
                self.add(Piece::Hole(id.into(), place, Font::default()));
                self.is_in_hole = true;
            }
            _ => {
                let draws = pattern!(
                    r#"^(?:"|ps:|PSfile|pdf:(?:code|literal|content|bcontent|image|epdf|uxobj))"#
                );
                self.print.has_graphics |=
                    self.is_inside && draws.is_match(text) && !text.contains("SDict");
            }
        }
    }

    fn gap(&mut self, item: &str) {
        if item.ends_with("(for accent)") || item.ends_with("(accent)") {
            // The first such kern comes before the accent, and the second after it.
            if self.accent == Some(' ') {
                self.accent = self.take_accent();
            } else {
                self.accent = Some(' ');
            }
            return;
        }
        let width: Option<f64> = pattern!(r"(?:\)|^[a-z]+) ?(-?[\d.]+)")
            .captures(item)
            .and_then(|it| it[1].parse().ok());
        match self.boxes.last() {
            _ if item.contains("\\parskip") => self.add(Piece::ParagraphBreak),
            _ if item.contains("\\tabskip") => self.add(Piece::Space),
            Some(outer)
                if outer.is_vertical
                    || item.contains("\\parfillskip")
                    || item.contains("\\rightskip") => {}
            _ if width.is_some_and(|width| width >= LEAST_SPACE) || item.contains("fill") => {
                self.add(Piece::Space)
            }
            _ => {}
        }
    }

    fn take_accent(&mut self) -> Option<char> {
        let Some(Piece::Words(words, _)) = self.print.pieces.last_mut() else { return None };
        encodings::combining(words.pop()?)
    }

    fn rule(&mut self, item: &str) {
        let Some(size) = pattern!(r"^rule\((\S+?)\+(\S+?)\)x([^,\s]+)").captures(item) else {
            return;
        };
        // A star stands for the size of the box around the rule.
        let [height, depth, width] = [1, 2, 3].map(|index| size[index].parse().unwrap_or(1.0_f64));
        if width > 0.0 && height + depth > 0.0 {
            self.print.has_rules = true;
            let outer = self.boxes.last_mut().filter(|it| it.is_vertical && it.boxes > 0);
            outer.into_iter().for_each(|outer| outer.has_bar = true);
        }
    }

    fn glyphs(&mut self, item: &str) {
        let glyph = pattern!(
            r"^(\w+)/([^/]*)/([^/]*)/([^/]*)/[\d.]+\S* (?:\([+-]\d+\) )?(.+?)(?: \(ligature .*\))?$"
        );
        let Some((_, [encoding, family, series, shape, shown])) =
            glyph.captures(item).map(|it| it.extract())
        else {
            // A font that LaTeX's scheme does not name has one glyph after its name.
            self.print.has_symbols |=
                !item.starts_with("penalty") && pattern!(r"^\S+ (?:\^\^..?|\S)$").is_match(item);
            return;
        };
        let font = Font {
            bold: series.contains('b'),
            italic: shape.contains("it") || shape.contains("sl"),
            typewriter: pattern!(r"(?i)tt$|mono|pcr|cursor|zi4").is_match(family),
            small_caps: shape.contains("sc"),
            script: self.boxes.last().map_or(0, |it| it.script),
        };
        if let (true, Some(Piece::Hole(.., own))) = (self.is_in_hole, self.print.pieces.last_mut())
        {
            *own = font;
            return;
        }
        let is_symbol_font = pattern!(r"(?i)awesome|icons|emoji|symbol|ding").is_match(family);
        let text = match encoding {
            "TU" | "EU1" | "EU2" if is_symbol_font || shown.contains("glyph#") => None,
            "TU" | "EU1" | "EU2" => Some(shown.to_string())
                .filter(|it| !it.contains(|c| ('\u{e000}'..='\u{f8ff}').contains(&c))),
            _ => code(shown)
                .and_then(|code| encodings::character(encoding, font.typewriter, code))
                .map(String::from),
        };
        let Some(mut text) = text else { return self.print.has_symbols = true };
        if let Some(mark) = self.accent.take_if(|accent| *accent != ' ') {
            text = text
                .replace('ı', "i")
                .chars()
                .take(1)
                .chain([mark])
                .chain(text.chars().skip(1))
                .nfc()
                .collect();
        }
        let is_ligature = |it: char| ('ﬀ'..='ﬄ').contains(&it);
        let text = if text.contains(is_ligature) { text.nfkc().collect() } else { text };
        self.add(Piece::Words(text, font));
    }

    fn add(&mut self, piece: Piece) {
        let is_gap = |piece: &Piece| {
            matches!(piece, Piece::Space | Piece::LineBreak | Piece::ParagraphBreak)
        };
        match (self.print.pieces.last_mut(), piece) {
            _ if !self.is_inside => {}
            (Some(Piece::Words(earlier, font)), Piece::Words(words, same)) if *font == same => {
                *earlier += &words
            }
            (Some(last), Piece::Space) if is_gap(last) => {}
            (Some(last @ (Piece::Space | Piece::LineBreak)), piece) if is_gap(&piece) => {
                *last = piece
            }
            (Some(Piece::ParagraphBreak), piece) if is_gap(&piece) => {}
            (_, piece) => self.print.pieces.push(piece),
        }
    }

    pub fn finish(self) -> Print {
        self.print
    }
}

/// The place in its font of a glyph as the log shows it: itself, `^^L` or `^^e9`.
fn code(shown: &str) -> Option<u8> {
    match shown.strip_prefix("^^").filter(|rest| !rest.is_empty()) {
        Some(rest) if rest.len() == 2 => u8::from_str_radix(rest, 16).ok(),
        Some(rest) => Some(rest.bytes().next()? ^ 0x40),
        None => u8::try_from(shown.chars().next()?).ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print(items: &str) -> Print {
        let mut listing = Listing::default();
        let lines = format!(
            "\\vbox(1+0)x1\n.\\hbox(1+0)x1\n..\\special{{castex start}}\n{items}\n..\\special{{castex stop}}\n..\\OT1/cmr/m/n/10 Z"
        );
        lines.lines().for_each(|line| listing.read(line.trim_start()));
        listing.finish()
    }

    #[test]
    fn glyphs_become_words() {
        let found = print(
            r"..\OT1/cmr/bx/n/10 ^^L (ligature fi)
            ..\kern -0.3 (for accent)
            ..\OT1/cmr/bx/n/10 ^^S
            ..\kern -4.7 (for accent)
            ..\OT1/cmr/bx/n/10 e
            ..\glue 3.3 plus 1.6
            ..\discretionary
            ...\T1/cmr/m/n/10 -
            ..\T1/cmr/m/n/10 (+10) ^^ff
            ..\rule(8.4+3.6)x0.0
            ..\TU/lmr/m/it/10 λόγος",
        );
        assert_eq!(found.words(), "fié ßλόγος");
        assert!(!found.has_ink() && matches!(&found.pieces[0], Piece::Words(_, font) if font.bold));
    }

    #[test]
    fn other_ink_is_noted() {
        assert!(print(r"..\U/fontawesomefree1/solid/n/10 A").has_symbols);
        assert!(print(r"..\pdfliteral{0 0 m}").has_graphics);
        assert!(print(r"..\rule(0.4+0.0)x*").has_rules);
        assert!(print(r"..\special{color push gray 0}").is_empty());
    }
}
