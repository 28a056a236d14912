//! Characters, spaces and fonts, and their gathering into a paragraph.

use std::mem::discriminant;

use castex_tex::{Category, Meaning, Name};

use super::{Command, Commands, Reader};
use crate::document::{Inline, Mark};
use crate::token::Token;

const NO_BREAK: char = '\u{a0}';
const NARROW_NO_BREAK: char = '\u{202f}';

#[derive(Clone, Default, PartialEq)]
pub struct Style {
    /// Outermost first.
    marks: Vec<Mark>,
    typewriter: bool,
    /// Whether the text is white on white, which is how some sheets hide their answers.
    pub is_invisible: bool,
}

impl Style {
    /// Adds `mark` in place of any other of its kind.
    pub fn set(&mut self, mark: Mark) {
        if !self.marks.contains(&mark) {
            self.unset(&mark);
            self.marks.push(mark);
        }
    }

    /// This style, with a class around all its marks.
    pub fn inside(&self, class: &str) -> Style {
        Style { marks: [&[Mark::Class(class.into())], &self.marks[..]].concat(), ..*self }
    }

    pub fn unset(&mut self, mark: &Mark) {
        let is_link =
            |it: &Mark| matches!(it, Mark::Link(_) | Mark::NewTab(_) | Mark::Reference(..));
        self.marks.retain(|other| match mark {
            Mark::Class(_) => other != mark,
            _ => discriminant(other) != discriminant(mark) && !(is_link(mark) && is_link(other)),
        });
    }
}

pub const COMMANDS: Commands = &[
    ("cx@on cx@off", Command::Typeset(switch)),
    (
        "em",
        Command::Typeset(|reader, _| {
            let style = &mut reader.scope.style;
            if style.marks.contains(&Mark::Italic) {
                style.unset(&Mark::Italic)
            } else {
                style.set(Mark::Italic)
            }
        }),
    ),
    (
        "cx@link",
        Command::Typeset(|reader, token| {
            let address = reader.address_argument();
            if !castex_core::html::is_safe_url(&address) {
                let help = "its text is kept; give a web address or a relative path";
                reader.warn_once("a link cannot hold a script".into(), help, token.at);
            }
            reader.scope.style.set(Mark::Link(address.into()));
        }),
    ),
    (
        "cx@address",
        Command::Typeset(|reader, _| {
            let address = reader.address_argument();
            reader.add(Inline::Code(address));
        }),
    ),
    (
        "cx@language",
        Command::Assign(|reader, _| {
            let code = reader.plain_argument();
            let lang = Some(Name::new(&code).text()).filter(|code| !code.is_empty());
            reader.scope.french_spacing = lang == Some("fr");
            if reader.stage != super::Stage::Body {
                reader.document.lang = lang.or(reader.document.lang);
            }
            match lang.filter(|_| lang != reader.document.lang) {
                Some(lang) => reader.scope.style.set(Mark::Language(lang)),
                None => reader.scope.style.unset(&Mark::Language("")),
            }
        }),
    ),
    ("cx@nofrenchspacing", Command::Assign(|reader, _| reader.scope.french_spacing = false)),
    (
        "char",
        Command::Typeset(|reader, _| {
            let code = reader.tex.integer();
            reader.write_code(code);
        }),
    ),
    (
        "cx@words",
        Command::Typeset(|reader, _| {
            let words = crate::token::spelling(&reader.tex.argument());
            reader.write(&words);
        }),
    ),
    (
        "cx@character",
        Command::Typeset(|reader, _| {
            let (previous, text) = (reader.last_character(), reader.plain_argument());
            text.chars().for_each(|character| reader.character(character, previous));
        }),
    ),
    (
        "nobreakspace",
        Command::Typeset(|reader, _| {
            reader.remove_last(" ");
            reader.write("\u{a0}");
        }),
    ),
    (
        "cx@ifafterstop",
        Command::Assign(|reader, _| {
            let is_after_stop = reader.last_character().is_some_and(|last| ".:;,!?".contains(last));
            reader.tex.choose(is_after_stop);
        }),
    ),
    ("newline", Command::Typeset(|reader, _| reader.line_break())),
    ("unskip", Command::Typeset(|reader, _| _ = reader.remove_last(" "))),
    (
        "xspace",
        Command::Typeset(|reader, _| {
            let next = reader.tex.peek();
            let is_word = |next: Token| match reader.tex.meaning(&next) {
                Meaning::Char(c, category) => {
                    !",.'/?;:!-)".contains(c)
                        && !matches!(category, Category::Open | Category::Close)
                }
                _ => !matches!(next.name(), None | Some(" " | "/" | "footnote" | "footnotemark")),
            };
            if next.is_some_and(is_word) {
                reader.space();
            }
        }),
    ),
];

/// The characters after which babel and its like may have a macro read.
const SHORTHANDS: &str = "\"<>'`=^.:;!?,-";

fn switch(reader: &mut Reader, token: Token) {
    let on = token.name() == Some("cx@on");
    let name = reader.plain_argument();
    let style = &mut reader.scope.style;
    let mark = match name.as_str() {
        "typewriter" => return style.typewriter = on,
        "bold" => Mark::Bold,
        "italic" => Mark::Italic,
        "smallcaps" => Mark::SmallCaps,
        "underline" => Mark::Underline,
        "strikeout" => Mark::Strikeout,
        "superscript" => Mark::Superscript,
        "subscript" => Mark::Subscript,
        "small" | "large" | "huge" => Mark::Size(name.into()),
        _ => Mark::Class(name.into()),
    };
    if on { style.set(mark) } else { style.unset(&mark) }
}

impl Reader<'_> {
    pub(super) fn write(&mut self, text: &str) {
        if self.scope.style.is_invisible && !text.trim().is_empty() {
            return self.hide();
        }
        let (current, output) = (self.covering(&self.scope.style), &mut self.output);
        match output.current.line.last_mut() {
            Some((style, Inline::Text(earlier)))
                if *style == *current && output.anchors.is_empty() =>
            {
                earlier.push_str(text);
                output.run_in = false;
            }
            _ => {
                self.document.add_to_trace(self.output.source, " ");
                self.add(Inline::Text(text.into()));
            }
        }
        self.document.add_to_trace(self.output.source, text);
    }

    /// Adds something that is not to be seen if the text is white on white.
    pub(super) fn add_shown(&mut self, inline: Inline) {
        if self.scope.style.is_invisible { self.hide() } else { self.add(inline) }
    }

    fn hide(&mut self) {
        self.note_invisible(self.output.source);
        if self.last_character() != Some('\u{2003}') {
            self.remove_last(" ");
            self.write("\u{2003}\u{2003}");
        }
    }

    pub(super) fn write_code(&mut self, code: i64) {
        let character = u32::try_from(code).ok().and_then(char::from_u32);
        self.write(&character.filter(|it| !it.is_control()).map(String::from).unwrap_or_default());
    }

    fn last_character(&self) -> Option<char> {
        let mut shown =
            self.output.current.line.iter().rev().filter(|it| !matches!(it.1, Inline::Anchor(_)));
        match &shown.next()?.1 {
            Inline::Text(text) => text.chars().next_back(),
            inline if is_block(inline) || matches!(inline, Inline::LineBreak) => None,
            _ => Some('x'),
        }
    }

    /// Removes the last character if it is one of `characters`.
    fn remove_last(&mut self, characters: &str) -> bool {
        let line = &mut self.output.current.line;
        let Some((_, Inline::Text(text))) = line.last_mut() else { return false };
        let found = text.ends_with(|c| characters.contains(c));
        if found && text.pop().is_some() && text.is_empty() {
            line.pop();
        }
        found
    }

    pub(super) fn space(&mut self) {
        match self.last_character() {
            None | Some(' ') => {}
            Some('\u{a0}' | '\u{202f}') if self.scope.french_spacing => {}
            Some('«') if self.scope.french_spacing => self.write("\u{a0}"),
            Some(_) => {
                // A space belongs before the places that wait for the next word.
                let anchors = std::mem::take(&mut self.output.anchors);
                self.write(" ");
                self.output.anchors = anchors;
            }
        }
    }

    /// Horizontal space that the author asks for.
    pub(super) fn gap(&mut self, points: f64) {
        match points {
            ..1.0 => {}
            ..7.0 => self.space(),
            _ => self.write(&"\u{2003}".repeat((points / 10.0).round().min(4.0) as usize)),
        }
    }

    pub(super) fn line_break(&mut self) {
        self.remove_last(" ");
        if self.last_character().is_some() {
            self.add(Inline::LineBreak);
        }
    }

    /// A character of the source, which may be one of a language's shorthands.
    pub(super) fn typed(&mut self, c: char, previous: Option<char>, token: Token) {
        let may_be_short = SHORTHANDS.contains(c) && token.category() == Some(Category::Other);
        let shorthand = may_be_short.then(|| format!("cx@shorthand@{c}"));
        match shorthand.filter(|name| !self.scope.style.typewriter && self.is_defined(name)) {
            Some(name) => self.tex.put_back(Token::command(&name, token.at)),
            None if c == '\n' || c == '\r' => self.space(),
            None => self.character(c, previous),
        }
    }

    fn character(&mut self, c: char, previous: Option<char>) {
        if self.scope.style.typewriter {
            return self.write(c.encode_utf8(&mut [0; 4]));
        }
        let ligature = match (previous, c) {
            (Some('-'), '-') => Some('–'),
            (Some('–'), '-') => Some('—'),
            (Some('‘'), '`') => Some('“'),
            (Some('’'), '\'') => Some('”'),
            (Some('<'), '<') => Some('«'),
            (Some('>'), '>') => Some('»'),
            (Some(','), ',') => Some('„'),
            (Some('!'), '`') => Some('¡'),
            (Some('?'), '`') => Some('¿'),
            _ => None,
        };
        if let Some(previous) = ligature.and(previous) {
            self.remove_last(previous.encode_utf8(&mut [0; 4]));
        }
        let c = ligature.unwrap_or(match c {
            '`' => '‘',
            '\'' => '’',
            _ => c,
        });
        if self.scope.french_spacing && ";:!?»".contains(c) {
            self.french_space(c);
        }
        self.write(c.encode_utf8(&mut [0; 4]));
        self.output.last_typed = Some(c);
    }

    /// The unbreakable space that French puts before high punctuation.
    fn french_space(&mut self, c: char) {
        let had_space = self.remove_last(" ");
        let is_inside_word = !had_space
            && self.tex.peek().is_some_and(|next| {
                next.plain().is_some_and(|c| c.is_alphanumeric() || "/=".contains(c))
            });
        let follows_word = self
            .last_character()
            .is_some_and(|last| !last.is_whitespace() && !"!?([".contains(last));
        if follows_word && !is_inside_word {
            self.write(&String::from(if ":»".contains(c) { NO_BREAK } else { NARROW_NO_BREAK }));
        }
    }

    pub(super) fn address_argument(&mut self) -> String {
        let mut tokens = self.tex.argument();
        for token in tokens.iter_mut().filter(|token| token.name() == Some("~")) {
            token.kind = castex_tex::Kind::other('~');
        }
        self.plain(&tokens)
    }
}

/// Whether this takes lines of its own, though it stands in a paragraph.
pub fn is_block(inline: &Inline) -> bool {
    match inline {
        Inline::Cell { is_block, .. } => *is_block,
        Inline::Formula(formula) => formula.display,
        _ => false,
    }
}

pub fn paragraph(line: Vec<(Style, Inline)>) -> Vec<Inline> {
    let mut runs: Vec<(Style, Inline)> = Vec::new();
    for run in line {
        if is_block(&run.1) {
            trim_end(&mut runs);
        }
        runs.push(run);
    }
    trim_end(&mut runs);
    nest(&mut runs, 0)
}

fn trim_end(runs: &mut Vec<(Style, Inline)>) {
    while let Some((_, last)) = runs.last_mut() {
        match last {
            Inline::Text(text) if !text.trim().is_empty() => {
                return text.truncate(text.trim_end().len());
            }
            Inline::Text(_) | Inline::LineBreak => runs.pop(),
            _ => return,
        };
    }
}

/// Wraps neighbours that share their mark number `level`.
fn nest(runs: &mut [(Style, Inline)], level: usize) -> Vec<Inline> {
    let mut inlines = Vec::new();
    for alike in runs.chunk_by_mut(|one, other| one.0.marks.get(level) == other.0.marks.get(level))
    {
        if let Some(mark) = alike[0].0.marks.get(level).cloned() {
            inlines.push(Inline::Marked(mark, nest(alike, level + 1)));
            continue;
        }
        for (style, inline) in alike {
            inlines.push(match std::mem::replace(inline, Inline::LineBreak) {
                Inline::Text(text) if style.typewriter => Inline::Code(text),
                other => other,
            });
        }
    }
    inlines
}
