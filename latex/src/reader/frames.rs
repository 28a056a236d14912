//! The blocks that are being filled. A frame ends with the group in which it was opened.

use super::boxes::{Destination, FinishedBox};
use super::lists::List;
use super::tables::Table;
use super::text::{Style, is_block, paragraph};
use super::{Command, Commands, Reader};
use crate::document::{Block, COVERED, Inline, Mark, Target};
use crate::token::{Position, Token};

const MAX_FRAMES: usize = 60;

pub enum FrameKind {
    /// The document, or content that is read by itself.
    Loose,
    Division(String),
    Quote,
    Note,
    /// A note in the margin.
    Aside,
    /// A line around a few words, or around whole blocks.
    Framed,
    /// One of TeX's boxes.
    Box(Destination),
    List(List),
    Table(Table),
}

pub struct Frame {
    pub kind: FrameKind,
    /// The number of groups that were open at its start.
    depth: usize,
    pub blocks: Vec<Block>,
    pub line: Vec<(Style, Inline)>,
    /// Whether a paragraph has begun, even if nothing is in it yet.
    pub is_in_paragraph: bool,
    /// Blocks that wait for the end of the paragraph, so as not to cut it in two.
    after: Vec<Block>,
}

impl Frame {
    fn new(kind: FrameKind, depth: usize) -> Frame {
        let (blocks, line, after) = Default::default();
        Frame { kind, depth, blocks, line, is_in_paragraph: false, after }
    }

    pub fn end_paragraph(&mut self) {
        let inlines = paragraph(std::mem::take(&mut self.line));
        self.is_in_paragraph = false;
        if !inlines.is_empty() {
            self.blocks.push(Block::Paragraph(inlines));
        }
        self.blocks.append(&mut self.after);
    }

    pub fn take_blocks(&mut self) -> Vec<Block> {
        self.end_paragraph();
        std::mem::take(&mut self.blocks)
    }

    fn is_alignment(&self) -> bool {
        matches!(&self.kind, FrameKind::Division(it) if it == "center" || it.starts_with("flush"))
    }
}

pub struct Output {
    pub current: Frame,
    pub outer: Vec<Frame>,
    /// Places that begin with whatever is added next.
    pub anchors: Vec<Target>,
    /// The character just before this token, with which it may form a ligature.
    pub last_typed: Option<char>,
    /// Whether the line holds only a run-in title, which the next paragraph continues.
    pub run_in: bool,
    /// Where the token that is being obeyed stands.
    pub source: Position,
}

impl Default for Output {
    fn default() -> Output {
        Output {
            current: Frame::new(FrameKind::Loose, 0),
            outer: Vec::new(),
            anchors: Vec::new(),
            last_typed: None,
            run_in: false,
            source: Position::default(),
        }
    }
}

pub const COMMANDS: Commands = &[
    (
        "par",
        Command::Typeset(|reader, _| match reader.scope.is_one_line {
            true => reader.space(),
            false if reader.output.run_in => {}
            false => reader.end_paragraph(),
        }),
    ),
    (
        "leavevmode noindent indent",
        Command::Typeset(|reader, _| reader.output.current.is_in_paragraph = true),
    ),
    (
        "cx@runin",
        Command::Typeset(|reader, _| {
            reader.space();
            reader.output.run_in = true;
        }),
    ),
    (
        "cx@block",
        Command::Typeset(|reader, token| {
            let class = reader.plain_argument();
            let is_repeated =
                matches!(&reader.output.current.kind, FrameKind::Division(it) if *it == class);
            if !(is_repeated && reader.output.current.depth == reader.groups.len()) {
                reader.open_frame(FrameKind::Division(class), token);
            }
            reader.scope.is_one_line = false;
        }),
    ),
    (
        "cx@endblock",
        Command::Typeset(|reader, _| {
            while reader.output.current.depth == reader.groups.len()
                && !reader.output.outer.is_empty()
            {
                let is_last = !reader.output.current.is_alignment();
                if matches!(reader.output.current.kind, FrameKind::Box(_)) {
                    return;
                }
                reader.close_frame();
                if is_last {
                    return;
                }
            }
        }),
    ),
    ("cx@align", Command::Typeset(align)),
    ("cx@quote", Command::Typeset(|reader, token| reader.open_frame(FrameKind::Quote, token))),
    ("cx@framed", Command::Typeset(|reader, token| reader.open_frame(FrameKind::Framed, token))),
    ("cx@note", Command::Typeset(|reader, token| reader.open_note(FrameKind::Note, token))),
    ("cx@aside", Command::Typeset(|reader, token| reader.open_note(FrameKind::Aside, token))),
    ("cx@rule", Command::Typeset(|reader, _| reader.add_block(Block::Rule))),
    ("cx@field", Command::Typeset(field)),
];

/// As in TeX, an alignment holds for the whole paragraph in which it is asked for.
fn align(reader: &mut Reader, token: Token) {
    let class = reader.plain_argument();
    if reader.align_cell(&class) || reader.scope.is_one_line {
        return;
    }
    let line = std::mem::take(&mut reader.output.current.line);
    if reader.output.current.depth == reader.groups.len() && reader.output.current.is_alignment() {
        reader.close_frame();
    }
    reader.open_frame(FrameKind::Division(class), token);
    reader.output.current.line = line;
}

impl Reader<'_> {
    pub(super) fn in_paragraph(&self) -> bool {
        self.output.current.is_in_paragraph || !self.output.current.line.is_empty()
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
        let style = if self.is_covered() { style.inside(COVERED) } else { style };
        self.output.current.line.push((style, inline));
    }

    pub(super) fn add_block(&mut self, block: Block) {
        self.end_paragraph();
        self.output.run_in = false;
        // The other blocks are made of text, which is marked already.
        let block = match block {
            Block::Code { .. }
            | Block::Html(_)
            | Block::Rule
            | Block::Contents { .. }
            | Block::Later(_)
                if self.is_covered() =>
            {
                Block::Division(COVERED.into(), vec![block])
            }
            _ => block,
        };
        self.output.current.blocks.push(block);
    }

    /// Adds content that was read apart and has its own fonts. A lone paragraph joins the line.
    pub(super) fn add_content(&mut self, mut blocks: Vec<Block>) {
        let [Block::Paragraph(inlines)] = &mut blocks[..] else {
            return blocks.into_iter().for_each(|block| self.add_block(block));
        };
        let style = std::mem::take(&mut self.scope.style);
        std::mem::take(inlines).into_iter().for_each(|inline| self.add(inline));
        self.scope.style = style;
    }

    /// Puts the waiting anchors here, where no text follows that could take them.
    pub(super) fn add_anchors(&mut self) {
        let anchors = self.output.anchors.drain(..).map(Inline::Anchor).collect();
        self.add_block(Block::Paragraph(anchors));
    }

    pub(super) fn open_frame(&mut self, kind: FrameKind, token: Token) {
        if self.output.outer.len() >= MAX_FRAMES {
            return self.tex.halt(token.at);
        }
        let frame = Frame::new(kind, self.groups.len());
        self.output.outer.push(std::mem::replace(&mut self.output.current, frame));
    }

    fn open_note(&mut self, kind: FrameKind, token: Token) {
        self.open_frame(kind, token);
        (self.scope.style, self.scope.is_one_line) = (Style::default(), false);
    }

    /// A note of a few words stands in the line, in brackets. A longer one follows the paragraph.
    fn add_aside(&mut self, mut blocks: Vec<Block>) {
        let marked = |class: &str, inlines| Inline::Marked(Mark::Class(class.into()), inlines);
        let bracket = |text: &str| vec![marked("aside-bracket", vec![Inline::Text(text.into())])];
        match &mut blocks[..] {
            [Block::Paragraph(words)] if !words.iter().any(is_block) => {
                let note = [bracket(" ["), std::mem::take(words), bracket("]")].concat();
                self.output.current.line.push((Style::default(), marked("aside", note)));
            }
            _ => self.output.current.after.push(Block::Division("aside".into(), blocks)),
        }
    }

    /// Closes the frames that were opened inside `depth` groups or more. Gives the boxes among them
    /// that go into a register once their group has ended.
    pub(super) fn close_frames(&mut self, depth: usize) -> Vec<FinishedBox> {
        let mut saved = Vec::new();
        while self.output.current.depth >= depth && !self.output.outer.is_empty() {
            saved.extend(self.close_frame());
        }
        saved
    }

    fn close_frame(&mut self) -> Option<FinishedBox> {
        let outer = self.output.outer.pop()?;
        let mut frame = std::mem::replace(&mut self.output.current, outer);
        // A box of one line keeps the blanks at its ends.
        if matches!(frame.kind, FrameKind::Box(Destination::Line)) && frame.blocks.is_empty() {
            let is_own_line = !self.in_paragraph();
            self.output.current.line.append(&mut frame.line);
            self.output.current.after.append(&mut frame.after);
            if is_own_line {
                self.end_paragraph();
            }
            return None;
        }
        let mut blocks = frame.take_blocks();
        match frame.kind {
            FrameKind::Box(destination) => return self.finish_box(destination, blocks),
            FrameKind::List(list) => {
                list.finish(blocks).into_iter().for_each(|it| self.add_block(it))
            }
            FrameKind::Table(table) => {
                table.finish(blocks).into_iter().for_each(|it| self.add_block(it))
            }
            FrameKind::Note => self.add(Inline::Note(blocks)),
            _ if blocks.is_empty() => {}
            FrameKind::Aside => self.add_aside(blocks),
            FrameKind::Loose => blocks.into_iter().for_each(|block| self.add_block(block)),
            FrameKind::Division(class) => self.add_block(Block::Division(class, blocks)),
            FrameKind::Quote => self.add_block(Block::Quote(blocks)),
            FrameKind::Framed => match &mut blocks[..] {
                [Block::Paragraph(words)] if !words.iter().any(is_block) => {
                    let boxed = Inline::Marked(Mark::Class("boxed".into()), std::mem::take(words));
                    self.output.current.line.push((Style::default(), boxed));
                    self.output.run_in = false;
                }
                _ => self.add_block(Block::Division("framed".into(), blocks)),
            },
        }
        None
    }

    /// Makes the nearest list current, if only alignments and the like are in the way. They begin
    /// again in the next item, so their classes are the result, outermost first.
    pub(super) fn return_to_list(&mut self) -> Option<Vec<(String, usize)>> {
        let frames = std::iter::once(&self.output.current).chain(self.output.outer.iter().rev());
        let mut between = Vec::new();
        for frame in frames {
            match &frame.kind {
                FrameKind::Division(class) => between.push((class.clone(), frame.depth)),
                FrameKind::List(_) => {
                    (0..between.len()).for_each(|_| _ = self.close_frame());
                    between.reverse();
                    return Some(between);
                }
                _ => break,
            }
        }
        None
    }

    pub(super) fn reopen(&mut self, class: String, depth: usize) {
        let frame = Frame::new(FrameKind::Division(class), depth);
        self.output.outer.push(std::mem::replace(&mut self.output.current, frame));
    }

    /// Reads `tokens` apart from the running text, with the blanks at their ends if `keeps_blanks`.
    pub(super) fn read_apart(&mut self, tokens: &[Token], keeps_blanks: bool) -> Vec<Block> {
        let Some(first) = tokens.first() else { return Vec::new() };
        let outer = std::mem::take(&mut self.output);
        let groups = self.begin_apart(first.at);
        (self.scope.style, self.scope.is_kept_apart) = (Style::default(), true);
        self.scope.is_one_line = keeps_blanks;
        // An empty piece of code at each end keeps the blanks beside it from being trimmed.
        let edge = || keeps_blanks.then(|| (Style::default(), Inline::Code(String::new())));
        self.output.current.line.extend(edge());
        self.run_list(tokens);
        self.close_groups(groups);
        self.close_frames(0);
        self.output.current.line.extend(edge());
        let mut inner = std::mem::replace(&mut self.output, outer);
        self.output.anchors.append(&mut inner.anchors);
        inner.current.take_blocks()
    }

    pub(super) fn blocks_of(&mut self, tokens: &[Token]) -> Vec<Block> {
        self.read_apart(tokens, false)
    }

    pub(super) fn inlines_of(&mut self, tokens: &[Token]) -> Vec<Inline> {
        lines(self.blocks_of(tokens)).join(&Inline::LineBreak)
    }

    pub(super) fn inlines_argument(&mut self) -> Vec<Inline> {
        let argument = self.tex.argument();
        self.inlines_of(&argument)
    }
}

/// The paragraphs of blocks that stand where only a line of text can.
pub fn lines(blocks: Vec<Block>) -> Vec<Vec<Inline>> {
    let of_block = |block| match block {
        Block::Paragraph(inlines) => vec![inlines],
        Block::Heading(heading) => vec![heading.title],
        Block::Code { text, .. } => vec![vec![Inline::Code(text)]],
        Block::Html(html) => vec![vec![Inline::Html(html)]],
        Block::Quote(blocks) | Block::Division(_, blocks) => lines(blocks),
        Block::List(_, items) => {
            let item = |it: crate::document::Item| it.label.into_iter().chain(lines(it.blocks));
            items.into_iter().flat_map(item).collect()
        }
        Block::Table { rows, .. } => {
            rows.into_iter().flatten().flat_map(|cell| lines(cell.blocks)).collect()
        }
        _ => Vec::new(),
    };
    blocks.into_iter().flat_map(of_block).collect()
}

/// `\cx@field{author}\@author` sets a part of the page's title. `\and` stands between authors.
fn field(reader: &mut Reader, token: Token) {
    let (name, value) = (reader.plain_argument(), reader.tex.argument());
    let value = reader.body_of(value.first().and_then(Token::name).unwrap_or_default(), token.at);
    reader.document.fields.retain(|(other, _)| *other != name);
    let mut depth = 0;
    let is_between_authors = |token: &Token| {
        depth += token.nesting();
        depth == 0 && token.name() == Some("and")
    };
    for part in value.split(is_between_authors) {
        let inlines = reader.inlines_of(part);
        if !inlines.is_empty() {
            reader.document.fields.push((name.clone(), inlines));
        }
    }
}
