//! TeX's boxes, glue and rules. A box keeps its content, and only an estimate of its size.

use std::rc::Rc;

use castex_tex::{Bank, POINT, Register, SavedBox, Value};

use super::frames::{FrameKind, lines};
use super::groups::Opener;
use super::{Command, Commands, Reader};
use crate::document::{Block, Inline, plain};
use crate::token::Token;

pub const LETTER_WIDTH: i64 = 5 * POINT;
const LINE_HEIGHT: i64 = 12 * POINT;
/// A rule that takes this share of the line parts the text, and a shorter one is a blank to fill in.
const WIDE_RULE: f64 = 0.6;

/// Where a box goes when it ends.
#[derive(Clone, Copy)]
pub enum Destination {
    /// Into the running line, or else onto a line of its own.
    Line,
    /// Into the text, as paragraphs.
    Text,
    Register {
        register: Register,
        is_global: bool,
        is_vertical: bool,
    },
    /// It is a leader's pattern, or a page.
    Nowhere,
}

pub struct FinishedBox(Register, bool, SavedBox);

pub const COMMANDS: Commands = &[
    ("hbox vbox vtop vcenter", Command::Typeset(|reader, token| reader.open_box(token, None))),
    ("setbox", Command::Assign(set_box)),
    (
        "box copy unhbox unhcopy unvbox unvcopy vsplit lastbox",
        Command::Typeset(|reader, token| {
            let is_own_line =
                !reader.in_paragraph() && matches!(token.name(), Some("box" | "copy"));
            let blocks = reader.fetch_box(token).map(|saved| content(&saved)).unwrap_or_default();
            let is_vertical = token.name().is_some_and(|name| name.starts_with("unv"));
            if is_vertical {
                reader.end_paragraph();
            }
            reader.add_content(blocks);
            if is_vertical || is_own_line {
                reader.end_paragraph();
            }
        }),
    ),
    ("raise lower moveleft moveright", Command::Typeset(|reader, _| _ = reader.tex.dimension())),
    ("penalty", Command::Typeset(|reader, _| _ = reader.tex.integer())),
    (
        "hskip kern",
        Command::Typeset(|reader, token| {
            let glue = reader.tex.glue();
            if token.name() == Some("hskip") || reader.in_paragraph() {
                reader.gap(if glue.fills { 10.0 } else { points(glue.width) });
            }
        }),
    ),
    (
        "vskip",
        Command::Typeset(|reader, token| {
            reader.tex.glue();
            reader.tex.put_back(Token::command("@@par", token.at));
        }),
    ),
    ("hrule vrule", Command::Typeset(rule)),
    ("leaders cleaders xleaders shipout", Command::Typeset(leaders)),
];

pub fn points(length: i64) -> f64 {
    length as f64 / POINT as f64
}

pub fn content(saved: &SavedBox) -> Vec<Block> {
    saved.content.downcast_ref::<Vec<Block>>().cloned().unwrap_or_default()
}

impl Reader<'_> {
    /// Reads what follows `\hbox`, up to and with its opening brace.
    pub(super) fn box_start(&mut self) -> bool {
        if self.tex.keyword("to") || self.tex.keyword("spread") {
            self.tex.dimension();
        }
        self.tex.opening_brace().is_some()
    }

    fn open_box(&mut self, token: Token, destination: Option<Destination>) {
        let is_horizontal = token.name() == Some("hbox");
        if !self.box_start() {
            return;
        }
        self.open_group(Opener::Brace, token.at);
        self.scope.is_one_line = is_horizontal;
        self.scope.is_kept_apart |= destination.is_some();
        self.tex.end_assignment();
        // In a paragraph, a box of one line is only a group.
        if is_horizontal && destination.is_none() && self.in_paragraph() {
            return;
        }
        let usual = if is_horizontal { Destination::Line } else { Destination::Text };
        self.open_frame(FrameKind::Box(destination.unwrap_or(usual)), token);
        self.output.current.is_in_paragraph = is_horizontal;
    }

    pub(super) fn finish_box(
        &mut self,
        to: Destination,
        blocks: Vec<Block>,
    ) -> Option<FinishedBox> {
        match to {
            Destination::Line | Destination::Text => {
                let is_own_line = !self.in_paragraph();
                self.add_content(blocks);
                if is_own_line {
                    self.end_paragraph();
                }
                None
            }
            Destination::Register { register, is_global, is_vertical } => {
                let saved = self.measured(blocks, is_vertical);
                Some(FinishedBox(register, is_global, saved))
            }
            Destination::Nowhere => None,
        }
    }

    pub(super) fn measured(&mut self, blocks: Vec<Block>, is_vertical: bool) -> SavedBox {
        let lines = lines(blocks.clone());
        let is_seen = |line: &Vec<Inline>| line.iter().any(|it| !matches!(it, Inline::Anchor(_)));
        let letters: usize =
            lines.iter().filter(|it| is_seen(it)).map(|it| plain(it).chars().count().max(1)).sum();
        // A box that is copied into itself doubles each time.
        self.tex.spend(letters + 10 * lines.len(), self.output.source);
        let (width, line) = (letters as i64 * LETTER_WIDTH, self.register("linewidth").max(POINT));
        let size = match is_vertical {
            _ if letters == 0 => [0; 3],
            true => [line, (width / line + lines.len() as i64) * LINE_HEIGHT, 0],
            false => [width, 7 * POINT, 2 * POINT],
        };
        let size = size.map(|side| side.min(i64::from(i32::MAX / 2)));
        SavedBox { is_vertical, size, content: Rc::new(blocks) }
    }

    pub(super) fn store_box(&mut self, FinishedBox(register, is_global, saved): FinishedBox) {
        self.tex.assign(register, Value::Box(saved), is_global);
    }

    /// The box that `\box3` and its like name. Only the commands that copy leave it in its register.
    pub(super) fn fetch_box(&mut self, token: Token) -> Option<SavedBox> {
        let name = token.name().filter(|name| *name != "lastbox")?;
        let register = Register(Bank::Box, self.tex.integer());
        if name == "vsplit" && self.tex.keyword("to") {
            self.tex.dimension();
        }
        let value = match name.ends_with("copy") {
            true => self.tex.value(register).clone(),
            false => self.tex.replace(register, Value::Initial),
        };
        let Value::Box(saved) = value else { return None };
        self.tex.spend((saved.size[0] / LETTER_WIDTH) as usize, token.at);
        Some(saved)
    }

    /// The width, height and depth after `\hrule` or `\vrule`.
    pub(super) fn rule_size(&mut self) -> [Option<i64>; 3] {
        let mut size = [None; 3];
        while let Some(side) =
            ["width", "height", "depth"].iter().position(|it| self.tex.keyword(it))
        {
            size[side] = Some(self.tex.dimension());
        }
        size
    }

    /// The next primitive, under its own name.
    fn next_primitive(&mut self) -> Option<Token> {
        let token = self.tex.next_significant()?;
        let Some(name) = self.tex.primitive(&token) else {
            self.tex.put_back(token);
            return None;
        };
        Some(Token::command(name, token.at))
    }
}

fn set_box(reader: &mut Reader, _: Token) {
    let is_global = reader.tex.take_global();
    let register = Register(Bank::Box, reader.tex.integer());
    reader.tex.optional_equals();
    let Some(token) = reader.next_primitive() else { return };
    let is_vertical = token.name() != Some("hbox");
    let value = match token.name() {
        Some("box" | "copy" | "vsplit" | "lastbox") => reader.fetch_box(token),
        _ if reader.tex.mode == castex_tex::Mode::Math => {
            let tokens =
                if reader.box_start() { reader.tex.rest_of_group(token.at) } else { Vec::new() };
            let blocks = reader.blocks_of(&tokens);
            Some(reader.measured(blocks, is_vertical))
        }
        _ => {
            let destination = Destination::Register { register, is_global, is_vertical };
            return reader.open_box(token, Some(destination));
        }
    };
    reader.tex.assign(register, value.map_or(Value::Initial, Value::Box), is_global);
}

fn rule(reader: &mut Reader, token: Token) {
    let [width, height, depth] = reader.rule_size();
    let thickness = points(height.unwrap_or(POINT) + depth.unwrap_or(0));
    let is_wide =
        width.is_none_or(|it| it as f64 > WIDE_RULE * reader.register("textwidth") as f64);
    match width.map(points) {
        _ if thickness <= 0.0 || width == Some(0) => {}
        _ if token.name() == Some("hrule") && !reader.scope.is_one_line => {
            reader.add_block(Block::Rule)
        }
        None => {}
        Some(_) if is_wide => reader.add_block(Block::Rule),
        Some(width) if width > 2.0 && thickness > 2.0 => reader.write("■"),
        Some(width) if width > 8.0 => {
            reader.write(&"_".repeat((width / 6.0).clamp(3.0, 24.0) as usize))
        }
        Some(_) => {}
    }
}

/// Leaders are dots if they repeat a box, and else a line to write on.
fn leaders(reader: &mut Reader, start: Token) {
    let Some(token) = reader.next_primitive() else { return };
    let is_rule = matches!(token.name(), Some("hrule" | "vrule"));
    if start.name() != Some("shipout") {
        let filler = if is_rule { "cx@rulefill" } else { "cx@dotfill" };
        reader.run_list(&[Token::command(filler, start.at)]);
    }
    match token.name() {
        _ if is_rule => _ = reader.rule_size(),
        Some("box" | "copy") => _ = reader.fetch_box(token),
        _ => reader.open_box(token, Some(Destination::Nowhere)),
    }
}
