//! The blocks that are being filled. A frame ends with the group in which it was opened.

use super::groups::Opener;
use super::lists::List;
use super::tables::Table;
use super::text::{Style, paragraph};
use super::{Action, Commands, Reader};
use crate::document::{Block, Inline, Mark, Target};
use crate::token::Token;

const MAX_FRAMES: usize = 40;

pub enum FrameKind {
    /// The document, or content that is read by itself.
    Loose,
    Division(String),
    Quote,
    Note,
    /// A box around a few words, or around whole blocks.
    Framed,
    List(List),
    Table(Table),
}

pub struct Frame {
    pub kind: FrameKind,
    /// The number of groups that were open at its start.
    depth: usize,
    pub blocks: Vec<Block>,
    pub line: Vec<(Style, Inline)>,
}

impl Frame {
    fn new(kind: FrameKind, depth: usize) -> Frame {
        Frame { kind, depth, blocks: Vec::new(), line: Vec::new() }
    }

    pub fn end_paragraph(&mut self) {
        let inlines = paragraph(std::mem::take(&mut self.line));
        if !inlines.is_empty() {
            self.blocks.push(Block::Paragraph(inlines));
        }
    }

    pub fn take_blocks(&mut self) -> Vec<Block> {
        self.end_paragraph();
        std::mem::take(&mut self.blocks)
    }
}

pub struct Output {
    pub current: Frame,
    outer: Vec<Frame>,
    /// Places that begin with whatever is added next.
    pub anchors: Vec<Target>,
    /// The character just before this token, with which it may form a ligature.
    pub last_typed: Option<char>,
    /// Whether the line holds only a run-in title, which the next paragraph continues.
    pub run_in: bool,
}

impl Default for Output {
    fn default() -> Output {
        let current = Frame::new(FrameKind::Loose, 0);
        Output { current, outer: Vec::new(), anchors: Vec::new(), last_typed: None, run_in: false }
    }
}

pub const COMMANDS: Commands = &[
    (
        "par endgraf",
        Action::Typeset(|reader, _| {
            if !reader.output.run_in {
                reader.end_paragraph();
            }
        }),
    ),
    (
        "cx@runin",
        Action::Typeset(|reader, _| {
            reader.space();
            reader.output.run_in = true;
        }),
    ),
    (
        "cx@block",
        Action::Typeset(|reader, token| {
            let class = reader.plain_argument();
            let is_repeated =
                matches!(&reader.output.current.kind, FrameKind::Division(it) if *it == class);
            if !(is_repeated && reader.output.current.depth == reader.groups.len()) {
                reader.open_frame(FrameKind::Division(class), token);
            }
        }),
    ),
    (
        "cx@align",
        Action::Typeset(|reader, token| {
            let class = reader.plain_argument();
            let frame = &reader.output.current;
            let is_alignment = |it: &str| it == "center" || it.starts_with("flush");
            if frame.depth == reader.groups.len()
                && matches!(&frame.kind, FrameKind::Division(it) if is_alignment(it))
            {
                reader.close_frame();
            }
            if !matches!(reader.output.current.kind, FrameKind::Table(_)) {
                reader.open_frame(FrameKind::Division(class), token);
            }
        }),
    ),
    ("cx@quote", Action::Typeset(|reader, token| reader.open_frame(FrameKind::Quote, token))),
    ("cx@framed", Action::Typeset(|reader, token| reader.open_frame(FrameKind::Framed, token))),
    (
        "cx@note",
        Action::Typeset(|reader, token| {
            reader.open_frame(FrameKind::Note, token);
            reader.scope.style = Style::default();
        }),
    ),
    ("cx@rule", Action::Typeset(|reader, _| reader.add_block(Block::Rule))),
    ("cx@field", Action::Typeset(field)),
];

impl Reader<'_> {
    pub(super) fn in_paragraph(&self) -> bool {
        !self.output.current.line.is_empty()
    }

    pub(super) fn end_paragraph(&mut self) {
        self.output.current.end_paragraph();
    }

    pub(super) fn add(&mut self, inline: Inline) {
        let output = &mut self.output;
        output.run_in = false;
        let anchors = output.anchors.drain(..).map(|it| (Style::default(), Inline::Anchor(it)));
        output.current.line.extend(anchors);
        let style = match inline {
            Inline::Cell { is_block: true, .. } | Inline::Note(_) => Style::default(),
            _ => self.scope.style.clone(),
        };
        output.current.line.push((style, inline));
    }

    pub(super) fn add_block(&mut self, block: Block) {
        self.end_paragraph();
        self.output.run_in = false;
        self.output.current.blocks.push(block);
    }

    /// Puts the waiting anchors here, where no text follows that could take them.
    pub(super) fn add_anchors(&mut self) {
        let anchors = self.output.anchors.drain(..).map(Inline::Anchor).collect();
        self.add_block(Block::Paragraph(anchors));
    }

    pub(super) fn open_frame(&mut self, kind: FrameKind, token: &Token) {
        if self.output.outer.len() >= MAX_FRAMES {
            return self.give_up(token.at);
        }
        let outer =
            std::mem::replace(&mut self.output.current, Frame::new(kind, self.groups.len()));
        self.output.outer.push(outer);
    }

    /// Closes the frames that were opened inside `depth` groups or more.
    pub(super) fn close_frames(&mut self, depth: usize) {
        while self.output.current.depth >= depth && !self.output.outer.is_empty() {
            self.close_frame();
        }
    }

    fn close_frame(&mut self) {
        let Some(outer) = self.output.outer.pop() else { return };
        let mut frame = std::mem::replace(&mut self.output.current, outer);
        let mut blocks = frame.take_blocks();
        match frame.kind {
            FrameKind::List(list) => {
                list.finish(blocks).into_iter().for_each(|it| self.add_block(it))
            }
            FrameKind::Table(table) => {
                table.finish(blocks).into_iter().for_each(|it| self.add_block(it))
            }
            FrameKind::Note => self.add(Inline::Note(blocks)),
            _ if blocks.is_empty() => {}
            FrameKind::Loose => blocks.into_iter().for_each(|block| self.add_block(block)),
            FrameKind::Division(class) => self.add_block(Block::Division(class, blocks)),
            FrameKind::Quote => self.add_block(Block::Quote(blocks)),
            FrameKind::Framed => match &mut blocks[..] {
                [Block::Paragraph(words)] if !words.iter().any(super::text::is_block) => {
                    let boxed = Inline::Marked(Mark::Class("boxed".into()), std::mem::take(words));
                    self.output.current.line.push((Style::default(), boxed));
                }
                _ => self.add_block(Block::Division("framed".into(), blocks)),
            },
        }
    }

    /// Makes the nearest list or table current, if only alignments and the like are in the way.
    pub(super) fn return_to(&mut self, wanted: fn(&FrameKind) -> bool) -> bool {
        let frames = std::iter::once(&self.output.current).chain(self.output.outer.iter().rev());
        let mut kinds = frames.map(|frame| &frame.kind).enumerate();
        let nearest = kinds.find(|(_, kind)| !matches!(kind, FrameKind::Division(_)));
        let Some((between, _)) = nearest.filter(|(_, kind)| wanted(kind)) else { return false };
        (0..between).for_each(|_| self.close_frame());
        true
    }

    /// Reads `tokens` apart from the running text.
    pub(super) fn blocks_of(&mut self, tokens: &[Token]) -> Vec<Block> {
        let Some(first) = tokens.first() else { return Vec::new() };
        let groups = self.groups.len();
        let outer = std::mem::take(&mut self.output);
        self.open_group(Opener::Internal, first.at);
        self.scope.style = Style::default();
        self.within(tokens, Self::run);
        self.close_groups(groups);
        self.close_frames(0);
        let mut inner = std::mem::replace(&mut self.output, outer);
        self.output.anchors.append(&mut inner.anchors);
        inner.current.take_blocks()
    }

    pub(super) fn inlines_of(&mut self, tokens: &[Token]) -> Vec<Inline> {
        lines(self.blocks_of(tokens)).join(&Inline::LineBreak)
    }

    pub(super) fn inlines_argument(&mut self) -> Vec<Inline> {
        let argument = self.argument();
        self.inlines_of(&argument)
    }
}

/// The paragraphs of blocks that stand where only a line of text can.
fn lines(blocks: Vec<Block>) -> Vec<Vec<Inline>> {
    let of_block = |block| match block {
        Block::Paragraph(inlines) => vec![inlines],
        Block::Heading(heading) => vec![heading.title],
        Block::Code { text, .. } => vec![vec![Inline::Code(text)]],
        Block::Html(html) => vec![vec![Inline::Html(html)]],
        Block::Quote(blocks) | Block::Division(_, blocks) => lines(blocks),
        Block::List(_, items) => items.into_iter().flat_map(|item| lines(item.blocks)).collect(),
        Block::Table { rows, .. } => {
            rows.into_iter().flatten().flat_map(|cell| lines(cell.blocks)).collect()
        }
        _ => Vec::new(),
    };
    blocks.into_iter().flat_map(of_block).collect()
}

/// `\cx@field{author}{A \and B}`
fn field(reader: &mut Reader, _: &Token) {
    let (name, value) = (reader.plain_argument(), reader.argument());
    let value = reader.body_of(value.first().and_then(Token::name).unwrap_or_default());
    reader.document.fields.retain(|(other, _)| *other != name);
    for part in value.split(|token| token.name() == Some("and")) {
        let inlines = reader.inlines_of(part);
        if !inlines.is_empty() {
            reader.document.fields.push((name.clone(), inlines));
        }
    }
}
