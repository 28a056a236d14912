//! Words inside a formula, and the accents and symbols of LaTeX's text mode.

use unicode_normalization::UnicodeNormalization;

use super::rewrite::{Writer, Written, layout_arguments};
use super::tree::{Cursor, Node, spelling};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Font {
    bold: bool,
    italic: bool,
    typewriter: bool,
    sans: bool,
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
        "makebox" => while rest.option().is_some() {},
        "parbox" | "raisebox" | "scalebox" | "colorbox" => {
            rest.option();
            rest.argument();
            while rest.option().is_some() {}
        }
        "emph" => return switch("it", font),
        "textnormal" | "textup" | "textmd" => return Some(Font::default()),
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
        "rm" | "rmfamily" | "upshape" | "sc" | "scshape" => Font::default(),
        _ => return None,
    })
}

enum Piece<'a> {
    Words(String, Font),
    Formula(&'a [Node]),
}

fn pieces<'a>(nodes: &'a [Node], mut font: Font, found: &mut Vec<Piece<'a>>) {
    let mut rest = Cursor(nodes);
    loop {
        let here = rest;
        let Some(node) = rest.next() else { return };
        let words = match node {
            Node::Space | Node::Char('~') => " ".into(),
            Node::Char('\'') if !font.typewriter => "’".into(),
            Node::Char('$') => {
                found.push(Piece::Formula(rest.until(|next| next == node)));
                rest.next();
                continue;
            }
            Node::Char(c) => c.to_string(),
            Node::Group(inner) => {
                pieces(inner, font, found);
                continue;
            }
            Node::Command(name) => match word(name, &mut font, &mut rest) {
                Some(words) => words,
                None => {
                    nested(name, font, here, &mut rest, found);
                    continue;
                }
            },
        };
        match found.last_mut() {
            Some(Piece::Words(earlier, same)) if *same == font => *earlier += &words,
            _ if words.is_empty() => {}
            _ => found.push(Piece::Words(words, font)),
        }
    }
}

/// What a command adds to the running words.
fn word(name: &str, font: &mut Font, rest: &mut Cursor) -> Option<String> {
    if let Some(switched) = switch(name, *font) {
        *font = switched;
        return Some(String::new());
    }
    if matches!(name, "symbol" | "char") {
        let digits = |node: &Node| matches!(node, Node::Char('0'..='9'));
        let number =
            if name == "char" { rest.until(|node| !digits(node)) } else { rest.argument() };
        return spelling(number).parse().ok().and_then(char::from_u32).map(String::from);
    }
    if name == "color" {
        _ = (rest.option(), rest.argument());
    }
    if matches!(name, "!" | "color") || layout_arguments(name) == Some(0) {
        return Some(String::new());
    }
    accent_in_word(name, rest).or_else(|| text_symbol(name).map(String::from))
}

/// A command that holds more text or a formula. `here` starts at the command, `rest` after it.
fn nested<'a>(
    name: &str,
    font: Font,
    here: Cursor<'a>,
    rest: &mut Cursor<'a>,
    found: &mut Vec<Piece<'a>>,
) {
    if let Some(font) = box_font(name, font, rest) {
        return pieces(rest.argument(), font, found);
    }
    match name {
        "(" => {
            found.push(Piece::Formula(rest.until(|node| node.command() == Some(")"))));
            rest.next();
            return;
        }
        "begin" => {
            rest.until(|_| false);
            rest.take(2);
        }
        "verb" => _ = verbatim_text(rest),
        "textcolor" => {
            rest.option();
            rest.take(2);
        }
        _ => _ = rest.until(|node| !matches!(node, Node::Group(_))),
    }
    found.push(Piece::Formula(&here.0[..here.0.len() - rest.0.len()]));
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
    pieces(nodes, font, &mut found);
    let mut latex = String::new();
    for piece in found {
        latex += &match piece {
            Piece::Words(words, font) => run(writer, &words, font),
            Piece::Formula(nodes) => format!("{{{}}}", writer.list(nodes)?),
        };
    }
    Ok(format!("{{{latex}}}"))
}

fn verbatim_text(rest: &mut Cursor) -> String {
    let delimiter = rest.next();
    let text = spelling(rest.until(|node| Some(node) == delimiter));
    rest.next();
    text
}

pub fn verbatim(writer: &mut Writer, rest: &mut Cursor) -> Written {
    Ok(run(writer, &verbatim_text(rest), Font { typewriter: true, ..Font::default() }))
}

/// Words in one font.
pub fn run(writer: &mut Writer, words: &str, font: Font) -> String {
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
        return format!("\\text{}{{{words}}}", faces.next().unwrap_or_default());
    }
    let classes: Vec<_> = faces.map(|face| format!("castex-{face}")).collect();
    let class =
        if classes.is_empty() { "".into() } else { format!(" class=\"{}\"", classes.join(" ")) };
    writer.insert(format!(
        "<mtext{class}>{}</mtext>",
        crate::html::escape(words).replace(' ', "\u{a0}")
    ))
}
