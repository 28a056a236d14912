//! Characters, spaces and fonts, and their gathering into a paragraph.

use std::mem::discriminant;

use super::{Action, Commands, Reader};
use crate::document::{Inline, Mark};
use crate::token::{Kind, Token};

const NO_BREAK: char = '\u{a0}';
const NARROW_NO_BREAK: char = '\u{202f}';

#[derive(Clone, Default, PartialEq)]
pub struct Style {
    /// Outermost first.
    marks: Vec<Mark>,
    typewriter: bool,
}

impl Style {
    /// Adds `mark` in place of any other of its kind.
    pub fn set(&mut self, mark: Mark) {
        if !self.marks.contains(&mark) {
            self.unset(&mark);
            self.marks.push(mark);
        }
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
    ("cx@on cx@off", Action::Typeset(switch)),
    (
        "em",
        Action::Typeset(|reader, _| {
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
        Action::Typeset(|reader, token| {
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
        Action::Typeset(|reader, _| {
            let address = reader.address_argument();
            reader.add(Inline::Code(address));
        }),
    ),
    (
        "cx@language",
        Action::Assign(|reader, _| {
            let lang = language_code(&reader.plain_argument());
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
    (
        "NoAutoSpacing NoAutoSpaceBeforeFDP",
        Action::Assign(|reader, _| reader.scope.french_spacing = false),
    ),
    (
        "cx@number",
        Action::Expand(|reader, token| {
            let number = reader.plain_argument();
            let latex = crate::numerals::typeset(&number, reader.document.lang == Some("fr"));
            reader.push(reader.lex(&latex, token.at));
        }),
    ),
    ("newline", Action::Typeset(|reader, _| reader.line_break())),
    ("unskip", Action::Typeset(|reader, _| _ = reader.remove_last(" "))),
    (
        "ignorespaces",
        Action::Typeset(|reader, _| {
            let next = std::iter::from_fn(|| reader.next_expanded()).find(|next| !next.is_space());
            reader.push(next.into_iter().collect());
        }),
    ),
    (
        "xspace",
        Action::Typeset(|reader, _| {
            let is_word = |next: Token| match next.kind {
                Kind::Char(c) => !",.'/?;:!~-)".contains(c),
                Kind::Command(name) => !matches!(&*name, " " | "/" | "footnote" | "footnotemark"),
                _ => false,
            };
            if reader.peek().is_some_and(is_word) {
                reader.space();
            }
        }),
    ),
];

fn switch(reader: &mut Reader, token: &Token) {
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

/// The code for one of babel's names of a language.
pub fn language_code(name: &str) -> Option<&'static str> {
    Some(match name {
        "french" | "francais" | "frenchb" | "acadian" | "canadien" => "fr",
        "english" | "american" | "british" | "UKenglish" | "USenglish" => "en",
        "german" | "ngerman" | "germanb" => "de",
        "spanish" => "es",
        "italian" => "it",
        "portuguese" | "portuges" | "brazil" | "brazilian" => "pt",
        "greek" => "el",
        "dutch" => "nl",
        "catalan" => "ca",
        "polish" => "pl",
        "russian" => "ru",
        _ => return None,
    })
}

impl Reader<'_> {
    pub(super) fn write(&mut self, text: &str) {
        let output = &mut self.output;
        match output.current.line.last_mut() {
            Some((style, Inline::Text(earlier)))
                if *style == self.scope.style && output.anchors.is_empty() =>
            {
                earlier.push_str(text);
                output.run_in = false;
            }
            _ => {
                self.document.add_to_trace(self.at, " ");
                self.add(Inline::Text(text.into()));
            }
        }
        self.document.add_to_trace(self.at, text);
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

    pub(super) fn character(&mut self, c: char, previous: Option<char>) {
        if c == '~' {
            self.remove_last(" ");
            return self.write("\u{a0}");
        }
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
            && self.peek().is_some_and(|next| matches!(next.kind, Kind::Char(c) if c.is_alphanumeric() || "/=".contains(c)));
        let follows_word = self
            .last_character()
            .is_some_and(|last| !last.is_whitespace() && !"!?([".contains(last));
        if follows_word && !is_inside_word {
            self.write(&String::from(if ":»".contains(c) { NO_BREAK } else { NARROW_NO_BREAK }));
        }
    }

    pub(super) fn address_argument(&mut self) -> String {
        let mut tokens = self.argument();
        for token in tokens.iter_mut().filter(|token| token.name() == Some("~")) {
            token.kind = Kind::Literal('~');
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
