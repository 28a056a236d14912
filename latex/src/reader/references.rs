//! Labels and references, headings, and the lines of the table of contents.

use std::collections::HashSet;

use super::{Action, Commands, Reader};
use crate::document::{
    Block, ContentsLine, Form, Heading, Inline, Label, Mark, Reference, Target, plain,
};
use crate::token::{Position, Token, Tokens, spelling};

#[derive(Default)]
pub struct Places {
    ids: HashSet<String>,
    /// The targets that need an id even if no label gives them one, each with words for it.
    pub wanted: Vec<(Target, String)>,
    /// The number of the latest numbered heading, and the title of the latest of any kind.
    pub section: String,
    title: Vec<Inline>,
}

pub const COMMANDS: Commands = &[
    (
        "refstepcounter",
        Action::Assign(|reader, token| {
            let counter = reader.plain_argument();
            reader.step_numbered(&counter, token.at);
        }),
    ),
    (
        "label",
        Action::Typeset(|reader, token| {
            reader.option();
            let label = reader.plain_argument();
            reader.label(label, token.at);
        }),
    ),
    (
        "phantomsection",
        Action::Typeset(|reader, _| reader.scope.numbered = Some((reader.anchor(), "".into()))),
    ),
    ("cx@float", Action::Typeset(|reader, _| reader.scope.float = Some(reader.anchor()))),
    ("cx@caption", Action::Typeset(caption)),
    (
        "cx@ref",
        Action::Typeset(|reader, token| {
            let reference = reader.reference(token);
            reader.add(Inline::Reference(reference));
        }),
    ),
    (
        "cx@linkto",
        Action::Typeset(|reader, token| {
            let label = reader.plain_argument();
            reader.scope.style.set(Mark::Reference(label.into(), token.at));
        }),
    ),
    ("cx@heading", Action::Typeset(heading)),
    ("addcontentsline", Action::Typeset(contents_line)),
    (
        "cx@contents",
        Action::Typeset(|reader, _| {
            let (list, title) = (reader.plain_argument(), reader.inlines_argument());
            reader.add_block(Block::Contents { list, title, depth: reader.counter("tocdepth") });
        }),
    ),
];

impl Reader<'_> {
    /// A new target at whatever comes next.
    pub(super) fn anchor(&mut self) -> Target {
        let target = Target(self.document.targets.len());
        self.document.targets.push(None);
        self.output.anchors.push(target);
        target
    }

    /// As `\refstepcounter`.
    pub(super) fn step_numbered(&mut self, counter: &str, at: Position) {
        self.step(counter);
        let parts =
            [format!("p@{counter}"), format!("the{counter}")].map(|name| Token::command(&name, at));
        let number = self.expanded(&parts);
        self.set_numbered(counter, number, at);
    }

    pub(super) fn set_numbered(&mut self, counter: &str, number: Tokens, at: Position) {
        self.set_macro("@currentlabel", number);
        self.set_macro("cx@noun", vec![Token::command(&format!("cx@noun@{counter}"), at)]);
        self.scope.numbered = Some((self.anchor(), counter.into()));
    }

    pub(super) fn label(&mut self, name: String, at: Position) {
        let (target, counter) =
            self.scope.numbered.clone().unwrap_or_else(|| (self.anchor(), "".into()));
        let number = self.body_of("@currentlabel");
        let has_formula = number.iter().any(|token| token.is('$'));
        let label = Label {
            target,
            number: if has_formula { spelling(&number) } else { self.plain(&number) },
            is_equation: &*counter == "equation",
            noun: self.value_of("cx@noun", at),
            section: self.places.section.clone(),
            title: self.places.title.clone(),
        };
        self.name_target(target, &name);
        if self.document.labels.insert(name.clone(), label).is_some() {
            self.warn_once(
                format!("the label {name} is defined twice"),
                "rename one; references lead to the last",
                at,
            );
        }
    }

    /// Reads the arguments of `\cx@ref{form}{label}`.
    pub(super) fn reference(&mut self, token: &Token) -> Reference {
        let form = match self.plain_argument().as_str() {
            "parenthesised" => Form::Parenthesised,
            "page" => Form::Page,
            "title" => Form::Title,
            "Named" => Form::Named,
            "named" => Form::NamedInLowerCase,
            _ => Form::Number,
        };
        Reference { label: self.plain_argument(), form, at: token.at }
    }

    /// Expands `tokens`, with the numbers of earlier labels in place of references, as a tag needs.
    pub(super) fn with_known_references(&mut self, tokens: &[Token]) -> Tokens {
        let expanded = self.expanded(tokens);
        self.within(&expanded, |reader| {
            let mut result = Tokens::new();
            while let Some(token) = reader.next() {
                if token.name() != Some("cx@ref") {
                    result.push(token);
                    continue;
                }
                let reference = reader.reference(&token);
                let text = reader
                    .document
                    .labels
                    .get(&reference.label)
                    .map(|label| label.text(reference.form));
                if text.is_none() {
                    let message = format!(
                        "a tag refers to {}, which is not defined before it",
                        reference.label
                    );
                    reader.warn_once(message, "write the number out", token.at);
                }
                result.extend(reader.lex(text.as_deref().unwrap_or("??"), token.at));
            }
            result
        })
    }

    fn name_target(&mut self, target: Target, words: &str) {
        if self.document.targets[target.0].is_some() {
            return;
        }
        let parts = words.split(|c: char| !c.is_alphanumeric() && !":._".contains(c));
        let stem = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
        // Pandoc's footnotes and castex's own parts have such ids.
        let is_reserved =
            castex_core::pattern!(r"^($|castex-|fn(ref)?\d+$|footnotes$|cb\d)").is_match(&stem);
        let stem = if is_reserved { format!("label-{stem}") } else { stem };
        let taken = &mut self.places.ids;
        let id = if taken.contains(&stem) { format!("{stem}-{}", target.0) } else { stem };
        taken.insert(id.clone());
        self.document.targets[target.0] = Some(id);
    }

    pub(super) fn name_targets(&mut self) {
        for (target, words) in std::mem::take(&mut self.places.wanted) {
            self.name_target(target, &words.to_lowercase());
        }
    }

    fn add_contents_line(&mut self, line: ContentsLine) {
        self.places.wanted.push((line.target, plain(&line.title)));
        self.document.contents.push(line);
    }

    /// The short title if the argument holds one, or else `title`.
    fn short_title(&mut self, short: &[Token], title: &[Inline]) -> Vec<Inline> {
        match short {
            [only] if only.name() == Some("NoValue") => title.to_vec(),
            _ => self.inlines_of(short),
        }
    }
}

/// `\cx@heading{level}{class}{printed number}{short title}{title}`. An empty short title keeps the
/// heading out of the contents.
fn heading(reader: &mut Reader, token: &Token) {
    let (level, class, number) =
        (reader.integer_argument(), reader.plain_argument(), reader.plain_argument());
    let (short, title) = (reader.argument(), reader.argument());
    let mut bare_number = String::new();
    let target = match reader.scope.numbered.clone().filter(|_| !number.is_empty()) {
        Some((target, _)) => {
            bare_number = reader.value_of(&format!("the{class}"), token.at);
            reader.places.section = bare_number.clone();
            target
        }
        None => reader.anchor(),
    };
    reader.scope.numbered = Some((target, class.as_str().into()));
    let title = reader.inlines_of(&title);
    reader.places.title = title.clone();
    if !short.is_empty() {
        let title = reader.short_title(&short, &title);
        reader.add_contents_line(ContentsLine {
            list: "toc".into(),
            level,
            number: bare_number,
            title,
            target,
        });
    }
    if level > 3 {
        reader.end_paragraph();
        let number = Inline::Text(if number.is_empty() { number } else { number + " " });
        reader.add(Inline::Marked(Mark::Bold, [vec![number], title].concat()));
        return reader.push(vec![Token::command("cx@runin", token.at)]);
    }
    reader.places.wanted.push((target, plain(&title)));
    let others =
        reader.output.anchors.drain(..).filter(|other| *other != target).map(Inline::Anchor);
    let title = others.chain(title).collect();
    reader.add_block(Block::Heading(Heading { level, class, number, title, target }));
}

/// `\cx@caption{list}{short text}{text}`, after the counter has been stepped.
fn caption(reader: &mut Reader, token: &Token) {
    let (list, short) = (reader.plain_argument(), reader.argument());
    if let Some((start, numbered)) = reader.scope.float.take().zip(reader.scope.numbered.as_mut()) {
        numbered.0 = start;
    }
    let text = reader.inlines_argument();
    let title = reader.short_title(&short, &text);
    if let Some((target, _)) = reader.scope.numbered.clone() {
        let number = reader.value_of("@currentlabel", token.at);
        reader.add_contents_line(ContentsLine { list, level: 1, number, title, target });
    }
    let name = reader.inlines_argument();
    let anchors = reader.output.anchors.drain(..).map(Inline::Anchor);
    let words = anchors.chain(name).chain([Inline::Text(" ".into())]).chain(text).collect();
    reader.add_block(Block::Division("caption".into(), vec![Block::Paragraph(words)]));
}

fn contents_line(reader: &mut Reader, _: &Token) {
    let (list, kind, title) =
        (reader.plain_argument(), reader.plain_argument(), reader.inlines_argument());
    let kinds =
        ["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph"];
    let level = kinds.iter().zip(-1..).find(|(it, _)| **it == kind).map_or(1, |(_, level)| level);
    let target = match reader.output.current.blocks.last() {
        Some(Block::Heading(heading))
            if !reader.in_paragraph() && plain(&heading.title) == plain(&title) =>
        {
            heading.target
        }
        _ => reader.anchor(),
    };
    reader.add_contents_line(ContentsLine { list, level, number: String::new(), title, target });
}
