//! Lists and their items. What the labels are is for the macros in `tex/` to say.

use castex_tex::{Machine, Meaning};

use super::frames::FrameKind;
use super::{Command, Commands, Definer, Reader};
use crate::document::{Block, Inline, Item, ListKind};
use crate::token::{Token, Tokens, braced, characters};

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
        // A list whose items have no labels only indents its text.
        if self.items.iter().all(|item| item.label.as_ref().is_some_and(Vec::is_empty)) {
            self.opening.extend(self.items.into_iter().flat_map(|item| item.blocks));
        } else {
            self.opening.push(Block::List(self.kind, self.items));
        }
        self.opening
    }
}

pub const COMMANDS: Commands = &[
    (
        "cx@list",
        Command::Typeset(|reader, token| {
            let kind = match reader.plain_argument().as_str() {
                "numbers" => ListKind::Numbers,
                "description" => ListKind::Description,
                _ => ListKind::Bullets,
            };
            let list = List { kind, items: Vec::new(), open: None, opening: Vec::new() };
            reader.open_frame(FrameKind::List(list), token);
            reader.scope.is_one_line = false;
        }),
    ),
    ("cx@item", Command::Typeset(item)),
    ("cx@labeltemplate", Command::Assign(label_template)),
];

/// `\cx@item{label}`. The label `\NoValue` stands for the list's usual bullet.
fn item(reader: &mut Reader, token: Token) {
    let label = reader.tex.argument();
    let expanded = reader.tex.expanded(&label);
    let is_bullet = matches!(crate::token::unbraced(&expanded), [only] if matches!(only.name(), Some(castex_tex::NO_VALUE | "cx@bullet")));
    let is_restyled = matches!(reader.meaning("makelabel"), Meaning::Macro(it) if it.stamp != Definer::StandIn as u8 && it.name.text() != "cx@makelabel");
    let made = [vec![Token::command("makelabel", token.at)], braced(&label, token.at)].concat();
    let label = if is_restyled && !is_bullet { made } else { label };
    let Some(between) = reader.return_to_list() else {
        reader.end_paragraph();
        if !is_bullet {
            reader.tex.put_back(Token::command("cx@runin", token.at));
            reader.tex.push(&braced(&label, token.at));
        }
        return;
    };
    let blocks = reader.output.current.take_blocks();
    let label = (!is_bullet).then(|| reader.inlines_of(&label));
    if let FrameKind::List(list) = &mut reader.output.current.kind {
        list.end_item(blocks);
        list.open = Some(label);
    }
    reader.output.run_in = false;
    between.into_iter().for_each(|(class, depth)| reader.reopen(class, depth));
}

/// `\cx@labeltemplate{short}{counter}{a)}` and `\cx@labeltemplate{starred}{counter}{\alph*)}` set
/// `\cx@label` to the label and `\cx@labelnumber` to the number in it.
fn label_template(reader: &mut Reader, token: Token) {
    let (kind, counter, template) =
        (reader.plain_argument(), reader.plain_argument(), reader.tex.argument());
    let argument = braced(&characters(&counter, token.at), token.at);
    let (mut label, mut number, mut depth) = (Tokens::new(), Tokens::new(), 0);
    for part in template {
        depth += part.nesting();
        let format =
            match part.plain().filter(|_| kind == "short" && depth == 0 && number.is_empty()) {
                Some('1') => "\\arabic",
                Some('a') => "\\alph",
                Some('A') => "\\Alph",
                Some('i') => "\\roman",
                Some('I') => "\\Roman",
                _ => "",
            };
        if !format.is_empty() {
            number = [Machine::lex(format, token.at), argument.clone()].concat();
            label.extend(&number);
        } else if part.is('*')
            && let Some(format) = label.last().filter(|it| it.name().is_some())
        {
            number = [vec![*format], argument.clone()].concat();
            label.extend(&argument);
        } else {
            label.push(part);
        }
    }
    reader.set_macro("cx@label", label);
    reader.set_macro("cx@labelnumber", number);
}
