//! Lists, with the labels of the packages enumerate and enumitem.

use super::frames::FrameKind;
use super::{Action, Commands, Reader};
use crate::document::{Block, Inline, Item, ListKind};
use crate::numerals::roman;
use crate::token::{Kind, Token, Tokens, characters, key_values, spelling, split, trimmed};

pub struct List {
    kind: ListKind,
    items: Vec<Item>,
    /// The label of the item that is being read, once there is one.
    open: Option<Option<Vec<Inline>>>,
    /// What comes before the first item.
    opening: Vec<Block>,
}

impl List {
    fn end_item(&mut self, blocks: Vec<Block>) {
        match self.open.take() {
            Some(label) => self.items.push(Item { label, blocks }),
            None => self.opening.extend(blocks),
        }
    }

    pub fn finish(mut self, blocks: Vec<Block>) -> Vec<Block> {
        self.end_item(blocks);
        if !self.items.is_empty() {
            self.opening.push(Block::List(self.kind, self.items));
        }
        self.opening
    }
}

pub const COMMANDS: Commands = &[
    ("cx@list", Action::Typeset(list)),
    ("item", Action::Typeset(item)),
    (
        "cx@setlist",
        Action::Assign(|reader, _| {
            let (lists, options) = (reader.plain_argument().replace(' ', ""), reader.argument());
            reader.set_macro(&format!("cx@setlist@{lists}"), options);
        }),
    ),
];

/// `\cx@list{enumerate}{options}`. Its items read `\@listctr` and `\@itemlabel`.
fn list(reader: &mut Reader, token: &Token) {
    let (name, options) = (reader.plain_argument(), reader.argument());
    let kind = match name.as_str() {
        "enumerate" => ListKind::Numbers,
        "description" => ListKind::Description,
        _ => ListKind::Bullets,
    };
    reader.open_frame(
        FrameKind::List(List { kind, items: Vec::new(), open: None, opening: Vec::new() }),
        token,
    );
    reader.set_macro("@listctr", Vec::new());
    reader.set_macro("@itemlabel", Vec::new());
    if kind == ListKind::Numbers {
        enumerate(reader, &options, token);
    } else if let Some((_, label)) = key_values(&options).pop_if(|(key, _)| key == "label") {
        reader.set_macro("@itemlabel", label);
    }
}

fn enumerate(reader: &mut Reader, options: &[Token], token: &Token) {
    reader.scope.enumerations += 1;
    let level = reader.scope.enumerations;
    let counter = format!("enum{}", roman(level.min(4)));
    reader.set_macro("@listctr", characters(&counter, token.at));
    reader.set_macro("@itemlabel", vec![Token::command(&format!("label{counter}"), token.at)]);
    let name = reader.value_of("@currenvir", token.at);
    let defaults =
        [format!("{name},{level}"), name].map(|it| reader.body_of(&format!("cx@setlist@{it}")));
    let mut last = 0;
    for entry in
        defaults.iter().rev().map(Vec::as_slice).chain([options]).flat_map(|it| split(it, ','))
    {
        let Some((key, value)) = key_values(entry).pop() else { continue };
        let mut define = |name: &str, body: &[Token]| {
            let body = with_counter(reader, body, &counter);
            reader.set_macro(&format!("{name}{counter}"), body);
        };
        match key.as_str() {
            "label" | "label*" | "ref" => {
                let outer = [Token::command(&format!("theenum{}", roman(level - 1)), token.at)];
                let label =
                    [if key == "label*" && level > 1 { &outer[..] } else { &[] }, &value].concat();
                if key != "ref" {
                    define("label", &label);
                }
                define("the", &label);
                define("p@", &[]);
            }
            "start" => last = reader.within(&value, Reader::integer) - 1,
            "resume" | "resume*" => last = reader.counter(&counter),
            _ if value.is_empty() && !key.chars().all(|c| c.is_ascii_lowercase() || c == '*')
                || key.len() == 1 =>
            {
                short_label(reader, trimmed(entry), &counter);
            }
            _ => {}
        }
    }
    reader.set_counter(&counter, last);
}

/// Puts the counter in place of the star of `\alph*`.
fn with_counter(reader: &Reader, label: &[Token], counter: &str) -> Tokens {
    let replace = |(index, token): (usize, &Token)| match index.checked_sub(1) {
        Some(before) if token.is('*') && label[before].name().is_some() => {
            reader.lex(&format!("{{{counter}}}"), token.at)
        }
        _ => vec![token.clone()],
    };
    label.iter().enumerate().flat_map(replace).collect()
}

/// A label by example, such as `a)`.
fn short_label(reader: &mut Reader, example: &[Token], counter: &str) {
    let mut depth = 0;
    let sample = example.iter().position(|token| {
        depth += token.nesting();
        depth == 0 && matches!(token.kind, Kind::Char('1' | 'a' | 'A' | 'i' | 'I'))
    });
    let mut label = example.to_vec();
    if let Some(index) = sample {
        let format = match spelling(&example[index..=index]).as_str() {
            "a" => "alph",
            "A" => "Alph",
            "i" => "roman",
            "I" => "Roman",
            _ => "arabic",
        };
        let mut number = reader.lex(&format!("\\{format}{{{counter}}}"), example[index].at);
        label.splice(index..=index, number.clone());
        if reader.is_defined("ver@enumitem.sty") {
            number = label.clone();
            reader.set_macro(&format!("p@{counter}"), Vec::new());
        }
        reader.set_macro(&format!("the{counter}"), number);
    }
    reader.set_macro(&format!("label{counter}"), label);
}

fn item(reader: &mut Reader, token: &Token) {
    if reader.is_defined("cx@slides") {
        reader.between('<', '>');
    }
    let given = reader.option();
    if !reader.return_to(|kind| matches!(kind, FrameKind::List(_))) {
        reader.end_paragraph();
        return reader.push(
            given.map(|label| [label, characters(" ", token.at)].concat()).unwrap_or_default(),
        );
    }
    let blocks = reader.output.current.take_blocks();
    let counter = reader.value_of("@listctr", token.at);
    if given.is_none() && !counter.is_empty() {
        reader.step_numbered(&counter, token.at);
    }
    let label = given.or(Some(reader.body_of("@itemlabel")).filter(|label| !label.is_empty()));
    let label = label.map(|label| reader.inlines_of(&label));
    if let FrameKind::List(list) = &mut reader.output.current.kind {
        list.end_item(blocks);
        list.open = Some(label);
    }
}
