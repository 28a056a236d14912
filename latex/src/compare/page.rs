//! The words of the web page, from the Pandoc document that it is written from.

use castex_core::pattern;
use serde_json::Value;

use super::drawings::{self, Capacities, Capacity};
use super::words::{Kind, Word, Words};
use crate::numerals::{letter, roman};
use crate::pandoc::Written;

/// What stands above the text, in the template's order.
const TITLE_FIELDS: [&str; 5] = ["title", "subtitle", "author", "institute", "date"];
/// HTML elements whose content is not shown.
const UNSHOWN: [&str; 5] = ["annotation", "mphantom", "script", "style", "template"];

#[derive(Default)]
struct Scanner<'a> {
    words: Words,
    notes: Vec<&'a Value>,
    /// Slides do not print the titles of their sections.
    is_slides: bool,
    drawings: Capacities,
}

/// Footnotes come last.
pub fn read(written: &Written, is_slides: bool) -> Vec<Word> {
    let (document, drawings) = (&written.ast, drawings::capacities(written));
    let mut scanner = Scanner { is_slides, drawings, ..Scanner::default() };
    scanner.words.context.in_title = true;
    TITLE_FIELDS.iter().for_each(|field| scanner.apart(&document["meta"][field]));
    scanner.words.context.in_title = false;
    scanner.visit(&document["blocks"]);
    let mut next = 0;
    while let Some(note) = scanner.notes.get(next) {
        scanner.apart(note);
        next += 1;
    }
    scanner.words.words
}

fn has_class(attributes: &Value, class: &str) -> bool {
    attributes[1].as_array().is_some_and(|classes| classes.iter().any(|it| it == class))
}

/// Whether a link opens in a new tab, as those of `\giaclink` do.
fn is_online_test(link: &Value) -> bool {
    link[0][2].as_array().is_some_and(|pairs| pairs.iter().any(|pair| pair[0] == "target"))
}

/// The text of inlines, as it is typed.
fn typed(value: &Value) -> String {
    match (value, value["t"].as_str()) {
        (Value::Array(nodes), _) => nodes.iter().map(typed).collect(),
        (_, Some("Str")) => value["c"].as_str().unwrap_or_default().into(),
        (_, Some("Code")) => value["c"][1].as_str().unwrap_or_default().into(),
        (_, Some("Space")) => " ".into(),
        _ => String::new(),
    }
}

impl<'a> Scanner<'a> {
    fn apart(&mut self, value: &'a Value) {
        self.words.end();
        self.visit(value);
        self.words.end();
    }

    fn optional(&mut self, value: &'a Value) {
        let outer = std::mem::replace(&mut self.words.context.is_optional, true);
        self.apart(value);
        self.words.context.is_optional = outer;
    }

    fn visit(&mut self, value: &'a Value) {
        if let Value::Array(items) = value {
            return items.iter().for_each(|item| self.visit(item));
        }
        let (Some(tag), content) = (value["t"].as_str(), &value["c"]) else { return };
        let text = |value: &'a Value| value.as_str().unwrap_or_default();
        match tag {
            "Str" => self.text(text(content)),
            "Code" => self.words.write(text(&content[1])),
            "CodeBlock" => self.words.write(&format!(" {} ", text(&content[1]))),
            "RawInline" | "RawBlock" => self.html(text(&content[1])),
            "Note" => self.notes.push(content),
            "Image" => {
                let address = text(&content[2][0]);
                match self.drawings.get(address) {
                    Some(capacity) => self.words.add(Kind::Drawing(*capacity), ""),
                    None => self.words.add(Kind::Picture(Vec::new()), address),
                }
            }
            "Link" if self.words.context.in_index => self.optional(content),
            // The link that opens a cell in Xcas is not printed.
            "Link" if is_online_test(content) => self.optional(content),
            "Header" if self.is_slides => self.optional(content),
            "Span" | "Div" => self.container(&content[0], &content[1], tag == "Div"),
            "OrderedList" => self.numbered(&content[0], &content[1]),
            "Emph" | "Strong" | "Underline" | "Strikeout" | "SmallCaps" | "Link" => {
                self.visit(content)
            }
            _ => self.apart(content),
        }
    }

    /// In place of a page number the page names a section, as in "§2.1".
    fn text(&mut self, text: &str) {
        let outer = self.words.context.is_optional;
        self.words.context.is_optional |= text.starts_with('§');
        self.words.write(text);
        self.words.context.is_optional = outer;
    }

    fn container(&mut self, attributes: &Value, content: &'a Value, is_block: bool) {
        let is = |class| has_class(attributes, class);
        if is("unconverted") {
            // LaTeX too prints question marks for a label or a work that does not exist.
            let source = typed(content);
            if !source.trim_end_matches(')').ends_with('?') {
                self.words.add(Kind::Unconverted, &source);
            }
        } else if is("index-entries") {
            self.words.context.in_index = true;
            self.apart(content);
            self.words.context.in_index = false;
        } else if self.is_slides && (is("contents-title") || is("toc-section-number")) {
            self.optional(content);
        } else if is("labelled") && content[0]["t"] == "OrderedList" {
            // The items bring their own labels.
            self.apart(&content[0]["c"][1]);
        } else if is("aside-bracket") {
            self.optional(content);
        } else if is_block {
            self.apart(content);
        } else if !is("unseen") {
            self.visit(content);
        }
    }

    /// The browser numbers these items.
    fn numbered(&mut self, numbering: &Value, items: &'a Value) {
        let start = numbering[0].as_i64().unwrap_or(1);
        for (item, number) in items.as_array().into_iter().flatten().zip(start..) {
            self.words.end();
            self.words.write(&match numbering[1]["t"].as_str() {
                Some("LowerRoman" | "UpperRoman") => roman(number),
                Some("LowerAlpha" | "UpperAlpha") => letter(number),
                _ => number.to_string(),
            });
            self.apart(item);
        }
    }

    /// A formula, or the author's own HTML. A cell that stands in a formula is hidden.
    fn html(&mut self, html: &str) {
        if pattern!(r"^<[^>]*\shidden[\s>=]").is_match(html) {
            return;
        }
        let outer = self.words.context;
        let mut unshown = 0_usize;
        for piece in pattern!(r"(?s)<!--.*?-->|<(/?)([\w-]+)[^>]*>|([^<]+)").captures_iter(html) {
            self.words.end();
            let is_start = piece.get(1).is_some_and(|slash| slash.is_empty());
            match (piece.get(2).map(|name| name.as_str()), piece.get(3)) {
                (Some("math"), _) => self.words.context.in_formula = is_start,
                (Some(name), _) if UNSHOWN.contains(&name) && !piece[0].ends_with("/>") => {
                    unshown = if is_start { unshown + 1 } else { unshown.saturating_sub(1) }
                }
                (Some("img" | "svg"), _) if is_start => {
                    self.words.add(Kind::Drawing(Capacity::UNKNOWN), "")
                }
                // An equation's number is compared whole.
                (Some("mtd"), _) if piece[0].contains("castex-tag") => {
                    self.words.context.in_formula = false
                }
                (Some("mtd"), _) => self.words.context.in_formula = true,
                (_, Some(text)) if unshown == 0 => {
                    self.text(&html_escape::decode_html_entities(text.as_str()))
                }
                _ => {}
            }
        }
        self.words.context = outer;
    }
}
