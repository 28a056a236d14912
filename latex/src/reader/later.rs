//! Text that depends on what comes later, as a citation does on the bibliography.
//!
//! LaTeX gets it right by running twice. Here its place is kept, and its code runs at the end of the
//! document, when every label and every citation is known.

use super::{Command, Commands, Reader};
use crate::collation::{follows, natural_key};
use crate::document::Block;
use crate::token::{Token, Tokens, braced};

/// The code for [`crate::document::Document::passages`] and for its `phrases`, in their order.
#[derive(Default)]
pub struct Later {
    /// Each has the number of lines of the contents that come before it.
    passages: Vec<(Tokens, usize)>,
    phrases: Vec<Tokens>,
}

pub const COMMANDS: Commands = &[
    (
        "cx@laterblocks",
        Command::Typeset(|reader, _| {
            let code = reader.tex.argument();
            reader.add_anchors();
            reader.add_block(Block::Later(reader.later.passages.len()));
            reader.later.passages.push((code, reader.document.contents.len()));
        }),
    ),
    // `\cx@prefix{text}` puts the text at the start of the current paragraph, as the number of a line.
    (
        "cx@prefix",
        Command::Typeset(|reader, _| {
            let prefix = reader.inlines_argument().into_iter().map(|it| (Default::default(), it));
            reader.output.current.line.splice(0..0, prefix);
        }),
    ),
    ("cx@sorted", Command::Assign(sorted)),
    (
        "cx@iffollows",
        Command::Assign(|reader, _| {
            let [earlier, later] = [(); 2].map(|()| reader.plain_argument());
            reader.tex.choose(follows(&earlier, &later));
        }),
    ),
];

impl Reader<'_> {
    /// Gives the number of the phrase that `code` will make.
    pub(super) fn postpone_phrase(&mut self, code: Tokens) -> usize {
        self.later.phrases.push(code);
        self.later.phrases.len() - 1
    }

    /// Passages come first, since a bibliography gives the citations their numbers.
    pub(super) fn read_postponed(&mut self) {
        let mut added_lines = 0;
        loop {
            if let Some((code, place)) =
                self.later.passages.get(self.document.passages.len()).cloned()
            {
                let earlier_lines = self.document.contents.len();
                let blocks = self.blocks_of(&code);
                let count = self.document.contents.len() - earlier_lines;
                self.document.contents[(place + added_lines).min(earlier_lines)..]
                    .rotate_right(count);
                added_lines += count;
                self.document.passages.push(blocks);
            } else if let Some(code) = self.later.phrases.get(self.document.phrases.len()) {
                let inlines = self.inlines_of(&code.clone());
                self.document.phrases.push(inlines);
            } else {
                return;
            }
        }
    }
}

/// `\cx@sorted\command{{key}{item}{key}{item}}` gives `\command{key}{item}` in the order of the keys.
fn sorted(reader: &mut Reader, token: Token) {
    let (command, list) = (reader.tex.argument(), reader.tex.argument());
    let mut pairs = reader.within(&list, |reader| {
        let mut pairs = Vec::new();
        while let Some(first) = reader.tex.take_if(|next| !next.is_space()) {
            reader.tex.put_back(first);
            pairs.push([(); 2].map(|()| reader.tex.argument()));
        }
        pairs
    });
    pairs.sort_by_cached_key(|[key, _]| natural_key(&reader.plain(key)));
    for part in pairs.iter().rev() {
        part.iter().rev().for_each(|it| reader.tex.push(&braced(it, token.at)));
        reader.tex.push(&command);
    }
}
