//! Reads the boxes that TeX lists in its log.
//!
//! A listing has one node on each line, with a dot for each box around it:
//!
//! ```text
//! \hbox(6.9+0.0)x345.0
//! .\write-{castex notes}
//! .\OT1/cmr/m/n/10 a
//! .\glue 3.33333 plus 1.66666 minus 1.11111
//! ```

use std::borrow::Cow;

/// In points.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub width: f64,
    /// With the depth.
    pub height: f64,
}

pub enum Node<'a> {
    /// A page starts.
    Page,
    Box(Size),
    /// Characters by their places in a font. The encoding is empty if it is not known.
    Text {
        encoding: &'a str,
        codes: Cow<'a, str>,
    },
    /// Glue or a kern, with its width.
    Space(f64),
    LineEnd,
    FormulaEdge,
    /// One of the two kerns between which an accent stands.
    AccentKern,
    /// Its inner nodes are not printed, or are only a pattern that fills a space.
    Alternative,
    Rule(Size),
    /// Code for the PDF or for PostScript, which may paint anything.
    Paint,
    PushColour {
        is_white: bool,
    },
    PopColour,
    /// One of those in `marks.tex`.
    Mark(&'a str),
    Other,
}

/// Calls `visit` with the depth of each node of the pages and labels in `log`, and the node.
pub fn read(log: &[u8], mut visit: impl FnMut(usize, Node)) {
    let mut is_wanted = false;
    let mut is_announced = false;
    // The depth of a node whose inner nodes are being skipped.
    let mut skipped = usize::MAX;
    // Otherwise a carriage return is a character, such as γ, that was written as it is.
    let has_returns = log.split(|byte| *byte == b'\n').next().is_some_and(|it| it.ends_with(b"\r"));
    for line in log.split(|byte| *byte == b'\n') {
        let line = line.strip_suffix(b"\r").filter(|_| has_returns).unwrap_or(line);
        let depth = line.iter().take_while(|byte| matches!(byte, b'.' | b'|')).count();
        if depth == 0 {
            if line.starts_with(b"\\vbox(") || line.starts_with(b"\\hbox(") {
                is_wanted = std::mem::take(&mut is_announced);
            } else if line.starts_with(b"Completed box being shipped out") {
                is_announced = true;
                visit(0, Node::Page);
            }
            continue;
        }
        is_wanted |= line.starts_with(b".\\write-{castex label ");
        if !is_wanted {
            continue;
        }
        // pdfTeX writes a character's code as one byte.
        let latin = |_| line[depth..].iter().map(|byte| char::from(*byte)).collect();
        let line: Cow<str> = str::from_utf8(&line[depth..]).map_or_else(latin, Cow::Borrowed);
        // LuaTeX lists in this way what is printed where a word is not broken.
        if let Some(unbroken) = line.strip_prefix("= ").filter(|_| depth - 1 == skipped) {
            visit(depth - 1, node(unbroken));
        } else if depth - 1 == skipped && line.starts_with("\\rule(*+*)") {
            // Leaders of full height are the ground of a table's cell.
            visit(depth - 1, Node::Paint);
        } else if depth <= skipped {
            let node = node(&line);
            skipped = if matches!(node, Node::Alternative) { depth } else { usize::MAX };
            visit(depth, node);
        }
    }
}

fn node(line: &str) -> Node<'_> {
    let Some(line) = line.strip_prefix('\\') else { return Node::Other };
    let (name, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_alphanumeric).count());
    if rest.starts_with('/') {
        return text(name, rest);
    }
    let starts = |starts: &[&str]| starts.iter().any(|start| rest.starts_with(start));
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "hbox" | "vbox" => Node::Box(size(rest)),
        "rule" => Node::Rule(size(rest)),
        "glue" if rest.starts_with("(\\rightskip)") => Node::LineEnd,
        "glue" if rest.contains("fil") => Node::Space(f64::INFINITY),
        "kern" if rest.ends_with("(for accent)") || rest.ends_with("(accent)") => Node::AccentKern,
        "kern" if rest.ends_with("margin)") => Node::Other,
        // With no space after its name it is the font's own, however wide in large type.
        "kern" if rest.starts_with('-') => Node::Other,
        "glue" | "kern" => {
            let numbers = line["glue".len()..].split(' ').find_map(|word| word.parse().ok());
            Node::Space(numbers.unwrap_or_default())
        }
        "mathon" | "mathoff" => Node::FormulaEdge,

        "discretionary" | "leaders" | "cleaders" | "xleaders" | "gleaders" => Node::Alternative,
        "write" => rest
            .strip_prefix("-{castex ")
            .map_or(Node::Other, |mark| Node::Mark(mark.trim_end_matches('}'))),
        "pdfcolorstack" | "special" if starts(&[" 0 pop", "{color pop"]) => Node::PopColour,
        "pdfcolorstack" | "special" if starts(&[" 0 push", "{color push"]) => {
            let whites = [
                "{1 g 1 G}",
                "{1 1 1 rg 1 1 1 RG}",
                "{0 0 0 0 k 0 0 0 0 K}",
                "gray 1}",
                "rgb 1 1 1}",
                "cmyk 0 0 0 0}",
            ];
            Node::PushColour { is_white: whites.iter().any(|white| rest.ends_with(white)) }
        }
        "pdfliteral" | "pdfrefximage" | "pdfrefxform" | "image" | "XeTeXpicfile"
        | "XeTeXpdffile" => Node::Paint,
        "special"
            if starts(&[
                "{pdf:code",
                "{pdf:literal",
                "{pdf:content",
                "{\"",
                "{background",
                "{PSfile",
            ]) =>
        {
            Node::Paint
        }
        "penalty" => Node::Other,
        // A font that was loaded without LaTeX's help.
        _ => match text("", rest) {
            Node::Text { encoding, codes } if codes.chars().count() == 1 && rest.contains(' ') => {
                Node::Text { encoding, codes }
            }
            _ => Node::Other,
        },
    }
}

/// `(6.9+0.0)x345.0`. A rule's `*` takes the size of the box around it.
fn size(text: &str) -> Size {
    let number =
        |part: &str| if part == "*" { f64::INFINITY } else { part.parse().unwrap_or_default() };
    let mut numbers = text.split(['(', '+', ')', 'x', ',']).filter(|it| !it.is_empty()).map(number);
    let mut next = || numbers.next().unwrap_or_default();
    Size { height: next() + next(), width: next() }
}

/// `/cmr/m/n/10 (+20) ^^L (ligature fi)`, where the number tells how far the font is stretched.
fn text<'a>(encoding: &'a str, rest: &'a str) -> Node<'a> {
    let mut codes = rest.split_once(' ').map_or("", |(_, codes)| codes);
    while let Some((_, after)) =
        codes.split_once(") ").filter(|(before, _)| before.len() > 1 && before.starts_with('('))
    {
        codes = after;
    }
    if let Some((_, parts)) = codes.split_once(" (ligature ") {
        codes = parts.strip_suffix(')').unwrap_or(parts).trim_matches('|');
    }
    match codes {
        // The character was written as it is, and so ended the line.
        "" => Node::Text { encoding, codes: "\n".into() },
        _ if codes.starts_with("glyph#") => Node::Text { encoding: "", codes: "?".into() },
        _ if codes.contains("^^") => Node::Text { encoding, codes: unescaped(codes).into() },
        _ => Node::Text { encoding, codes: codes.into() },
    }
}

/// Undoes TeX's `^^e9` and `^^L`.
fn unescaped(codes: &str) -> String {
    const CONTROL_BIT: u8 = 0x40;
    let code = |found: &regex::Captures| match found[1].as_bytes() {
        [letter] => char::from(letter ^ CONTROL_BIT).to_string(),
        _ => char::from(u8::from_str_radix(&found[1], 16).unwrap_or_default()).to_string(),
    };
    castex_core::pattern!(r"\^\^([0-9a-f]{2}|[?-_])").replace_all(codes, code).into_owned()
}
