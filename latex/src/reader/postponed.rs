//! Blocks whose content is known only later, such as the table of an exam's points on its cover.

use super::{Command, Commands, Reader};
use crate::document::Block;

pub const COMMANDS: Commands = &[
    // `\cx@reserve{class}` makes an empty division, which `\cx@supply{class}{content}` fills.
    (
        "cx@reserve",
        Command::Typeset(|reader, _| {
            let class = reader.plain_argument();
            reader.add_block(Block::Division(class, Vec::new()));
        }),
    ),
    ("cx@supply", Command::Typeset(|reader, _| reader.supply())),
];

impl Reader<'_> {
    fn supply(&mut self) {
        let (class, content) = (self.plain_argument(), self.tex.argument());
        let content = self.blocks_of(&content);
        let frames = self.output.outer.iter_mut().chain([&mut self.output.current]);
        frames.for_each(|frame| fill(&mut frame.blocks, &class, &content));
    }
}

fn fill(blocks: &mut [Block], class: &str, content: &[Block]) {
    for block in blocks {
        match block {
            Block::Division(name, inner) if name == class => *inner = content.to_vec(),
            Block::Division(_, inner) | Block::Quote(inner) => fill(inner, class, content),
            Block::List(_, items) => {
                items.iter_mut().for_each(|item| fill(&mut item.blocks, class, content))
            }
            Block::Table { rows, .. } => {
                rows.iter_mut().flatten().for_each(|cell| fill(&mut cell.blocks, class, content))
            }
            _ => {}
        }
    }
}
