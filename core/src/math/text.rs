//! Words inside a formula, and the accents and symbols of LaTeX's text mode.

use unicode_normalization::UnicodeNormalization;

use super::colours::Named;
use super::decorations;
use super::lengths::{self, layout_arguments};
use super::tree::{self, Cursor, Node, spelling};
use super::writer::{Setting, Style, Writer, Written};

#[derive(Clone, Default, PartialEq)]
pub struct Font {
    bold: bool,
    italic: bool,
    typewriter: bool,
    sans: bool,
    /// Whether formulas among the words are bold, as after `\boldmath`.
    bold_formulas: bool,
    colour: Option<Named>,
}

impl Font {
    pub fn plain(bold: bool) -> Font {
        Font { bold, ..Font::default() }
    }

    /// The same colour in the plain face.
    fn upright(self) -> Font {
        Font { colour: self.colour, bold_formulas: self.bold_formulas, ..Font::default() }
    }
}

/// What a text command without arguments prints, such as `œ` for `oe`.
pub fn text_symbol(name: &str) -> Option<&'static str> {
    static SYMBOLS: std::sync::LazyLock<std::collections::HashMap<&str, &str>> =
        std::sync::LazyLock::new(|| {
            let words = include_str!("symbols.txt").split_ascii_whitespace();
            words.filter_map(|pair| pair.split_once('=')).collect()
        });
    match name {
        " " | "space" => Some(" "),
        "," | "thinspace" => Some("\u{202f}"),
        ":" | ";" | ">" | "enspace" | "enskip" => Some("\u{2005}"),
        "quad" => Some("\u{2003}"),
        "qquad" => Some("\u{2003}\u{2003}"),
        _ => SYMBOLS.get(name).copied(),
    }
}

/// `base` under the accent that the command `name` makes. Nothing if it makes none.
pub fn accented(name: &str, base: &str) -> Option<String> {
    let (mark, alone) = match name {
        "`" => ('\u{300}', '`'),
        "'" => ('\u{301}', '´'),
        "^" => ('\u{302}', '^'),
        "~" => ('\u{303}', '~'),
        "=" => ('\u{304}', '¯'),
        "u" => ('\u{306}', '˘'),
        "." => ('\u{307}', '˙'),
        "\"" => ('\u{308}', '¨'),
        "r" => ('\u{30a}', '˚'),
        "H" => ('\u{30b}', '˝'),
        "v" => ('\u{30c}', 'ˇ'),
        "d" => ('\u{323}', '.'),
        "c" => ('\u{327}', '¸'),
        "k" => ('\u{328}', '˛'),
        "b" => ('\u{331}', '_'),
        _ => return None,
    };
    let mut letters = base.trim().chars();
    let first = match letters.next() {
        None => return Some(alone.into()),
        Some('ı') => 'i',
        Some('ȷ') => 'j',
        Some(letter) => letter,
    };
    Some([first, mark].into_iter().chain(letters).nfc().collect())
}

/// Reads the letter after an accent command. Authors often give `\d` or `\v` another meaning
/// that is not known here, so those are accents only inside words.
pub fn accent(name: &str, rest: &mut Cursor) -> Option<String> {
    if name.starts_with(char::is_alphabetic) { None } else { accent_in_word(name, rest) }
}

fn accent_in_word(name: &str, rest: &mut Cursor) -> Option<String> {
    accented(name, "")?;
    let mut ahead = *rest;
    let letter = accented(name, &plain(ahead.argument())?)?;
    *rest = ahead;
    Some(letter)
}

/// The font in which the command `name` sets its argument, if it sets text. Reads up to that argument.
pub fn box_font(name: &str, font: Font, rest: &mut Cursor) -> Option<Font> {
    match name {
        "text" | "mbox" | "textsc" => {}
        "hbox" | "vbox" => _ = rest.until(|node| matches!(node, Node::Group(_))),
        "emph" => return switch("it", font),
        "textnormal" | "textup" | "textmd" => return Some(font.upright()),
        _ => return switch(name.strip_prefix("text").filter(|name| name.len() == 2)?, font),
    }
    Some(font)
}

fn switch(name: &str, font: Font) -> Option<Font> {
    Some(match name {
        "bf" | "bfseries" => Font { bold: true, ..font },
        "it" | "itshape" | "em" | "sl" | "slshape" => Font { italic: true, ..font },
        "tt" | "ttfamily" => Font { typewriter: true, ..font },
        "sf" | "sffamily" => Font { sans: true, ..font },
        "rm" | "rmfamily" | "upshape" | "sc" | "scshape" | "normalfont" => font.upright(),
        "boldmath" | "unboldmath" => Font { bold_formulas: name == "boldmath", ..font },
        _ => return None,
    })
}

enum Piece<'a> {
    Words(String, Font),
    Formula(&'a [Node], Font),
    /// A command such as `\underline`, and the text that is its argument.
    Decorated(&'a str, &'a [Node], Font),
}

fn pieces<'a>(nodes: &'a [Node], mut font: Font, found: &mut Vec<Piece<'a>>) {
    let mut rest = Cursor(nodes);
    loop {
        let here = rest;
        let Some(node) = rest.next() else { return };
        let words = match node {
            Node::Space | Node::Char('~') => " ".into(),
            Node::Char(c @ ('\'' | '`' | '-')) if !font.typewriter => {
                ligature(*c, &mut rest).into()
            }
            Node::Char('$') => {
                found.push(Piece::Formula(rest.until(|next| next == node), font.clone()));
                rest.next();
                continue;
            }
            Node::Char(c) => c.to_string(),
            Node::Group(inner) => {
                pieces(inner, font.clone(), found);
                continue;
            }
            Node::Command(name) => match word(name, &mut font, &mut rest) {
                Some(words) => words,
                None => {
                    nested(name, font.clone(), here, &mut rest, found);
                    continue;
                }
            },
        };
        match found.last_mut() {
            Some(Piece::Words(earlier, same)) if *same == font => *earlier += &words,
            _ if words.is_empty() => {}
            _ => found.push(Piece::Words(words, font.clone())),
        }
    }
}

/// The quotation mark or dash that starts with `first`.
fn ligature(first: char, rest: &mut Cursor) -> &'static str {
    match (first, rest.eat(first)) {
        ('`', true) => "“",
        ('`', false) => "‘",
        ('\'', true) => "”",
        ('\'', false) => "’",
        (_, true) if rest.eat(first) => "—",
        (_, true) => "–",
        (_, false) => "-",
    }
}

/// Reads the number after `\char` or `\symbol`.
pub fn numbered_character(name: &str, rest: &mut Cursor) -> Option<char> {
    let number = match name {
        "char" => tree::number(rest),
        _ => tree::number(&mut Cursor(rest.argument())),
    };
    char::from_u32(number?)
}

/// What a command adds to the running words.
fn word(name: &str, font: &mut Font, rest: &mut Cursor) -> Option<String> {
    if let Some(switched) = switch(name, font.clone()) {
        *font = switched;
        return Some(String::new());
    }
    if matches!(name, "symbol" | "char") {
        let mut ahead = *rest;
        let character = numbered_character(name, &mut ahead)?;
        *rest = ahead;
        return Some(character.into());
    }
    if name == "color" {
        font.colour = Some(Named::read(rest));
    }
    if matches!(name, "!" | "color") || layout_arguments(name) == Some(0) {
        return Some(String::new());
    }
    accent_in_word(name, rest).or_else(|| text_symbol(name).map(String::from))
}

/// A command that holds more text or a formula. `here` starts at the command, `rest` after it.
fn nested<'a>(
    name: &'a str,
    font: Font,
    here: Cursor<'a>,
    rest: &mut Cursor<'a>,
    found: &mut Vec<Piece<'a>>,
) {
    if let Some(font) = box_font(name, font.clone(), rest) {
        return pieces(rest.argument(), font, found);
    }
    match name {
        "(" => {
            found.push(Piece::Formula(rest.until(|node| node.command() == Some(")")), font));
            rest.next();
            return;
        }
        "textcolor" => {
            let colour = Some(Named::read(rest));
            return pieces(rest.argument(), Font { colour, ..font }, found);
        }
        "underline" | "phantom" | "hphantom" | "vphantom" | "smash" | "cancel" | "bcancel"
        | "xcancel" | "sout" => return found.push(Piece::Decorated(name, rest.argument(), font)),
        "begin" => {
            rest.until(|_| false);
            rest.take(2);
        }
        "verb" => _ = verbatim_text(rest),
        "hskip" | "kern" => _ = lengths::unbraced(rest),
        "raise" | "lower" => {
            lengths::unbraced(rest);
            rest.until(|node| matches!(node, Node::Group(_)));
            rest.next();
        }
        _ => {
            rest.eat('*');
            while rest.option().is_some()
                || matches!(rest.0.first(), Some(Node::Group(_))) && rest.next().is_some()
            {
            }
        }
    }
    found.push(Piece::Formula(&here.0[..here.0.len() - rest.0.len()], font));
}

/// The text, if it holds no formula.
pub fn plain(nodes: &[Node]) -> Option<String> {
    let mut found = Vec::new();
    pieces(nodes, Font::default(), &mut found);
    let words = |piece| if let Piece::Words(words, _) = piece { Some(words) } else { None };
    found.into_iter().map(words).collect()
}

/// The name of an operator, if it is only letters in some upright font.
pub fn letters(nodes: &[Node]) -> Option<String> {
    let nodes = match nodes {
        [Node::Command(font), Node::Group(inner)] if font == "mathrm" => inner,
        _ => nodes,
    };
    let name = plain(nodes)?.replace(' ', "");
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '\u{202f}');
    (is_name && !name.is_empty()).then(|| name.replace('\u{202f}', "\\,"))
}

pub fn write(writer: &mut Writer, nodes: &[Node], font: Font) -> Written {
    let mut found = Vec::new();
    writer.spend(tree::size(nodes))?;
    pieces(nodes, font, &mut found);
    let mut latex = String::new();
    for piece in found {
        latex += &match piece {
            Piece::Words(words, font) => in_font(writer, &words, &font)?,
            Piece::Formula(nodes, font) => {
                // A formula among words starts afresh, in text style or smaller.
                let style = writer.setting.style;
                let style = if style == Style::Display { Style::Text } else { style };
                let template = if font.bold_formulas { r"\boldsymbol{#1}" } else { "#1" };
                let formula = writer.within(Setting { style, ..writer.setting }, |it| {
                    it.template(template, &[nodes])
                })?;
                format!("{{{}{formula}}}", colour_switch(writer, &font)?)
            }
            Piece::Decorated(name, nodes, font) => {
                let words = writer.within(writer.setting, |writer| write(writer, nodes, font))?;
                match name {
                    "smash" => words,
                    "sout" | "cancel" | "bcancel" | "xcancel" => {
                        decorations::struck(writer, name, &words)?
                    }
                    "vphantom" if !writer.makes_mathml() => String::new(),
                    "hphantom" if !writer.makes_mathml() => format!("\\phantom{words}"),
                    _ => format!("\\{name}{words}"),
                }
            }
        };
    }
    Ok(format!("{{{latex}}}"))
}

fn colour_switch(writer: &Writer, font: &Font) -> Written {
    font.colour.as_ref().map_or(Ok(String::new()), |colour| colour.switch(writer))
}

fn verbatim_text(rest: &mut Cursor) -> String {
    let delimiter = rest.next();
    let text = spelling(rest.until(|node| Some(node) == delimiter));
    rest.next();
    text
}

pub fn verbatim(writer: &mut Writer, rest: &mut Cursor) -> Written {
    in_font(writer, &verbatim_text(rest), &Font { typewriter: true, ..Font::default() })
}

/// Words in one font.
pub fn in_font(writer: &mut Writer, words: &str, font: &Font) -> Written {
    let faces =
        [(font.typewriter, "tt"), (font.bold, "bf"), (font.italic, "it"), (font.sans, "sf")];
    let mut faces = faces.iter().filter(|(on, _)| *on).map(|(_, face)| *face);
    if !writer.makes_mathml() {
        let escape = |c| match c {
            '\\' => "\\textbackslash ".into(),
            '{' | '}' | '$' | '%' | '&' | '#' | '_' => format!("\\{c}"),
            _ => String::from(c),
        };
        let words: String = words.chars().map(escape).collect();
        return Ok(format!("\\text{}{{{words}}}", faces.next().unwrap_or_default()));
    }
    let classes: Vec<_> = faces.map(|face| format!("castex-{face}")).collect();
    let class =
        if classes.is_empty() { "".into() } else { format!(" class=\"{}\"", classes.join(" ")) };
    let words = crate::html::escape(words).replace(' ', "\u{a0}");
    let words = writer.insert(format!("<mtext{class}>{words}</mtext>"));
    Ok(match font.colour {
        Some(_) => format!("{{{}{words}}}", colour_switch(writer, font)?),
        None => words,
    })
}
