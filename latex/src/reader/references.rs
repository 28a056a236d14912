//! Labels and references, headings, and the lines of the table of contents.

use std::collections::HashSet;

use castex_tex::Machine;

use super::{Command, Commands, Reader};
use crate::document::{
    Block, ContentsLine, Form, Heading, Inline, Label, Mark, Part, Reference, Target, plain,
};
use crate::token::{Position, Token, Tokens, characters, spelling};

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
        "cx@numbered",
        Command::Assign(|reader, token| {
            let counter = reader.plain_argument();
            reader.set_numbered(&counter, token.at);
        }),
    ),
    ("cx@aboutlabel", Command::Assign(about_label)),
    ("cx@externallabels", Command::Assign(external_labels)),
    (
        "label",
        Command::Typeset(|reader, token| {
            let kind = reader.tex.option().map(|kind| reader.plain(&kind));
            let name = reader.plain_argument();
            reader.label(name.clone(), token.at);
            if let Some((label, kind)) = reader.document.labels.get_mut(&name).zip(kind) {
                label.kind = kind;
            }
        }),
    ),
    (
        "phantomsection",
        Command::Typeset(|reader, _| reader.scope.numbered = Some((reader.anchor(), "".into()))),
    ),
    ("cx@float", Command::Typeset(|reader, _| reader.scope.float = Some(reader.anchor()))),
    ("cx@caption", Command::Typeset(caption)),
    (
        "cx@ref",
        Command::Typeset(|reader, token| {
            let reference = reader.reference(token);
            reader.add(Inline::Reference(reference));
        }),
    ),
    (
        "cx@linkto",
        Command::Typeset(|reader, token| {
            let label = reader.plain_argument();
            reader.scope.style.set(Mark::Reference(label.into(), token.at));
        }),
    ),
    ("cx@heading", Command::Typeset(heading)),
    ("addcontentsline", Command::Typeset(contents_line)),
    (
        "cx@contents",
        Command::Typeset(|reader, _| {
            let (list, title) = (reader.plain_argument(), reader.inlines_argument());
            let depth = reader.counter("tocdepth");
            // An outline on a slide is not the page's navigation.
            let within = reader.is_for_slides.then_some((0, i64::MIN));
            reader.add_block(Block::Contents { list, title, depth, within });
        }),
    ),
    (
        "cx@localcontents",
        Command::Typeset(|reader, _| {
            let last = reader.document.contents.iter().rfind(|line| line.list == "toc");
            let current = last.map_or(0, |line| line.level);
            let level = reader.plain_argument().parse().unwrap_or(current);
            let (counter, title) = (reader.plain_argument(), reader.inlines_argument());
            let within = Some((reader.document.contents.len(), level));
            let (list, depth) = ("toc".into(), reader.counter(&counter));
            reader.add_block(Block::Contents { list, title, depth, within });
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

    /// Makes what comes next the thing that a `\label` names.
    pub(super) fn set_numbered(&mut self, counter: &str, at: Position) {
        self.set_macro("cx@noun", vec![Token::command(&format!("cx@noun@{counter}"), at)]);
        self.scope.numbered = Some((self.anchor(), counter.into()));
    }

    pub(super) fn label(&mut self, name: String, at: Position) {
        if self.is_replaying() && self.document.labels.contains_key(&name) {
            return;
        }
        let (target, counter) =
            self.scope.numbered.clone().unwrap_or_else(|| (self.anchor(), "".into()));
        let label = Label {
            target,
            number: self.number_text(&[Token::command("@currentlabel", at)]),
            counter: match self.is_defined(&format!("c@{counter}")) {
                true => counter.to_string(),
                false => self.value_of("@currentcounter"),
            },
            kind: counter.to_string(),
            is_in_appendix: self.is_defined("cx@inappendix"),
            noun: self.value_of("cx@noun"),
            section: self.places.section.clone(),
            title: match self.value_of("cx@labelname") {
                name if name.is_empty() => self.places.title.clone(),
                name => vec![Inline::Text(name)],
            },
        };
        self.name_target(target, &name);
        let earlier = self.document.labels.insert(name.clone(), label);
        if earlier.is_some_and(|it| self.document.targets[it.target.0].is_some()) {
            self.warn_once(
                format!("the label {name} is defined twice"),
                "rename one; references lead to the last",
                at,
            );
        }
    }

    /// A number as plain text, or as LaTeX if it holds a formula.
    fn number_text(&mut self, tokens: &[Token]) -> String {
        fn text(inline: &Inline) -> String {
            match inline {
                Inline::Formula(formula) => match &formula.parts[..] {
                    [Part::Latex(latex)] => format!("${latex}$"),
                    _ => String::new(),
                },
                Inline::Marked(_, inner) => inner.iter().map(text).collect(),
                _ => plain(std::slice::from_ref(inline)),
            }
        }
        let expanded = self.tex.expanded(tokens);
        if expanded.iter().all(|token| token.plain().is_some_and(|it| !"-'`".contains(it))) {
            return spelling(&expanded);
        }
        let anchors = std::mem::take(&mut self.output.anchors);
        let inlines = self.inlines_of(&expanded);
        self.output.anchors = anchors;
        inlines.iter().map(text).collect()
    }

    /// Reads the arguments of `\cx@ref{form}{label}`, or of `\cx@ref{later}{code}`.
    pub(super) fn reference(&mut self, token: Token) -> Reference {
        let form = match self.plain_argument().as_str() {
            "parenthesised" => Form::Parenthesised,
            "page" => Form::Page,
            "title" => Form::Title,
            "later" => {
                let code = self.tex.argument();
                let form = Form::Later(self.postpone_phrase(code));
                return Reference { label: String::new(), form, at: token.at };
            }
            _ => Form::Number,
        };
        Reference { label: self.plain_argument(), form, at: token.at }
    }

    /// Expands `tokens`, with the numbers of earlier labels in place of references, as a tag needs.
    pub(super) fn with_known_references(&mut self, tokens: &[Token]) -> Tokens {
        let prepare = Machine::lex(
            "\\def\\ref{\\cx@ref{number}}\\def\\eqref{\\cx@ref{parenthesised}}",
            Position::default(),
        );
        let groups = self.begin_apart(Position::default());
        self.run_list(&prepare);
        let expanded = self.tex.expanded(tokens);
        self.close_groups(groups);
        self.within(&expanded, |reader| {
            let mut result = Tokens::new();
            while let Some(token) = reader.tex.next_token() {
                if token.name() != Some("cx@ref") {
                    result.push(token);
                    continue;
                }
                let reference = reader.reference(token);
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
                result.extend(Machine::lex(text.as_deref().unwrap_or("??"), token.at));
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
        if self.is_replaying() {
            return;
        }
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
fn heading(reader: &mut Reader, token: Token) {
    let (level, class) = (reader.tex.integer_argument(), reader.plain_argument());
    let number = reader.inlines_argument();
    let (short, title) = (reader.tex.argument(), reader.tex.argument());
    let (mut bare_number, is_numbered) = (
        String::new(),
        reader
            .scope
            .numbered
            .as_ref()
            .is_some_and(|it| *it.1 == *class && reader.output.anchors.contains(&it.0)),
    );
    let target = match reader.scope.numbered.clone().filter(|_| is_numbered) {
        Some((target, _)) => {
            bare_number = reader.number_text(&[Token::command(&format!("the{class}"), token.at)]);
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
        let gap = vec![Inline::Text(if number.is_empty() { "" } else { " " }.into())];
        reader.add(Inline::Marked(Mark::Bold, [number, gap, title].concat()));
        return reader.tex.put_back(Token::command("cx@runin", token.at));
    }
    reader.places.wanted.push((target, plain(&title)));
    let others =
        reader.output.anchors.drain(..).filter(|other| *other != target).map(Inline::Anchor);
    let title = others.chain(title).collect();
    reader.add_block(Block::Heading(Heading { level, class, number, title, target, at: token.at }));
}

/// `\cx@caption{list}{short text}{text}`, after the counter has been stepped.
fn caption(reader: &mut Reader, token: Token) {
    let (list, short) = (reader.plain_argument(), reader.tex.argument());
    if let Some((start, numbered)) = reader.scope.float.take().zip(reader.scope.numbered.as_mut()) {
        numbered.0 = start;
    }
    let text = reader.inlines_argument();
    let title = reader.short_title(&short, &text);
    if let Some((target, _)) = reader.scope.numbered.clone() {
        let number = reader.number_text(&[Token::command("@currentlabel", token.at)]);
        reader.add_contents_line(ContentsLine { list, level: 1, number, title, target });
    }
    let name = reader.inlines_argument();
    let anchors = reader.output.anchors.drain(..).map(Inline::Anchor);
    let words = anchors.chain(name).chain([Inline::Text(" ".into())]).chain(text).collect();
    reader.add_block(Block::Division("caption".into(), vec![Block::Paragraph(words)]));
}

/// `\cx@aboutlabel{label}` defines `\cx@label@kind` and its like. They are empty for an unknown label.
fn about_label(reader: &mut Reader, token: Token) {
    let name = reader.plain_argument();
    let facts = reader.document.labels.get(&name).map(|it| {
        let appendix = if it.is_in_appendix { "true" } else { "" };
        [&it.kind, &it.counter, &it.number, &it.noun, appendix].map(|it| characters(it, token.at))
    });
    let names = ["kind", "counter", "number", "noun", "appendix"];
    for (name, fact) in names.into_iter().zip(facts.unwrap_or_default()) {
        reader.set_macro(&format!("cx@label@{name}"), fact);
    }
}

/// `\cx@externallabels{prefix}{document}` takes the labels of another document from its `.aux` file.
fn external_labels(reader: &mut Reader, token: Token) {
    let (prefix, name) = (reader.plain_argument(), reader.plain_argument());
    let Some(source) = reader.load(&format!("{name}.aux"), "aux", token.at) else {
        let help = "run LaTeX on that document first, so that its labels are known";
        return reader.warn_once(format!("cannot find {name}.aux"), help, token.at);
    };
    reader.note_companion(&format!("{name}.aux"));
    let entry = castex_core::pattern!(r"(?m)^\\newlabel\{([^{}]*)\}\{(.*)$");
    for (_, [key, rest]) in entry.captures_iter(&source.text).map(|found| found.extract()) {
        let number = reader.tex.within(&Machine::lex(rest, token.at), Machine::argument);
        let label = Label {
            target: Target(reader.document.targets.len()),
            number: reader.number_text(&number),
            counter: String::new(),
            kind: String::new(),
            is_in_appendix: false,
            noun: String::new(),
            section: String::new(),
            title: Vec::new(),
        };
        reader.document.targets.push(None);
        reader.document.labels.entry(format!("{prefix}{key}")).or_insert(label);
    }
}

fn contents_line(reader: &mut Reader, _: Token) {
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
