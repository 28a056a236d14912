//! The steps of a frame, for slides.
//!
//! A frame is first read as for the long page, which gives its cells their order and its labels
//! their places. If it has overlays, the input is then wound back, and the frame is read once more
//! for each step, as LaTeX does it:
//!
//! ```text
//! slide ─┬─ slide-page    each thing once
//!        ├─ slide-step    page 1 of the PDF
//!        └─ slide-step    page 2 …
//! ```
//!
//! What a step covers is read too, and marked, since it keeps its room.

use std::borrow::Cow;
use std::collections::HashMap;

use castex_core::{CellId, Piece};
use castex_tex::Bookmark;

use super::frames::FrameKind;
use super::groups::Opener;
use super::text::Style;
use super::{Command, Commands, Reader};
use crate::document::{COVERED, Site};
use crate::token::{Position, Token};

/// Later steps of a frame are left out, with a warning.
const MAX_STEPS: usize = 200;

/// What covers the text until its group ends.
#[derive(Clone, Copy, Default)]
pub struct Cover {
    is_group_covered: bool,
    /// The depth of the outermost list whose current item is covered.
    item: Option<i64>,
}

/// The frame that is being read for slides.
pub struct Replay {
    start: Bookmark,
    /// How many groups were open at its start, and how deep in other text it stands.
    groups: usize,
    nesting: usize,
    counters: Vec<(String, i64)>,
    /// How many steps have been begun.
    begun: usize,
    /// Whether `\pause` or `\onslide` covers what follows, whatever groups end.
    pub is_paused: bool,
    /// The number of covering commands whose text has not ended. It may reach over cells of a table.
    open_covers: usize,
    /// The cells that each command has made, and how many of them this reading has met.
    cells: HashMap<(Site, Position), (Vec<CellId>, usize)>,
}

pub const COMMANDS: Commands = &[
    ("cx@ifslides", Command::Assign(|reader, _| reader.tex.choose(reader.is_for_slides))),
    ("cx@firststep", Command::Assign(first_step)),
    ("cx@nextstep", Command::Assign(next_step)),
    (
        "cx@leavepages",
        Command::Assign(|reader, token| {
            let message =
                format!("the pages of {} are not among the slides", reader.plain_argument());
            let help = "give each a frame, with \\includegraphics[page=2]{…}";
            reader.warn_once(message, help, token.at);
        }),
    ),
    ("cx@covergroup", Command::Assign(|reader, _| reader.scope.cover.is_group_covered = true)),
    (
        "cx@coveritem",
        Command::Assign(|reader, _| {
            let (is_covered, depth) =
                (reader.tex.integer_argument() > 0, reader.register("@listdepth"));
            let outer = reader.scope.cover.item.filter(|outer| *outer < depth);
            reader.scope.cover.item = outer.or(is_covered.then_some(depth));
        }),
    ),
    (
        "cx@coverrest",
        Command::Assign(|reader, _| {
            let is_covered = reader.tex.integer_argument() > 0;
            reader.replay.iter_mut().for_each(|it| it.is_paused = is_covered);
        }),
    ),
    (
        "cx@startcover cx@stopcover",
        Command::Assign(|reader, token| {
            let change = if token.name() == Some("cx@startcover") { 1 } else { -1 };
            if let Some(replay) = &mut reader.replay {
                replay.open_covers = replay.open_covers.saturating_add_signed(change);
            }
        }),
    ),
];

fn first_step(reader: &mut Reader, token: Token) {
    if !reader.is_for_slides {
        return;
    }
    let counters = reader.definitions.counters.iter();
    reader.replay = Some(Replay {
        start: reader.tex.bookmark(),
        groups: reader.groups.len(),
        nesting: reader.nesting,
        counters: counters.map(|name| (name.clone(), reader.counter(name))).collect(),
        begun: 0,
        is_paused: false,
        open_covers: 0,
        cells: HashMap::new(),
    });
    reader.open_version("slide-page", token);
}

fn next_step(reader: &mut Reader, token: Token) {
    // If the frame ends inside some other text than it began in, there is no way back.
    let Some(mut replay) = reader.replay.take().filter(|it| it.nesting == reader.nesting) else {
        return;
    };
    if reader.groups.len() > replay.groups {
        reader.report_open_groups(replay.groups + 1);
        reader.close_groups(replay.groups + 1);
        // A step that shows nothing is still a step.
        reader.add_anchors();
        reader.close_group();
    }
    if !reader.overlays.begin_step(replay.begun) {
        return;
    }
    if replay.begun == MAX_STEPS {
        let message = format!("a frame has more than {MAX_STEPS} steps, and the rest are left out");
        return reader.warn_once(message, "split it into several frames", token.at);
    }
    for (name, value) in &replay.counters {
        if reader.counter(name) != *value {
            reader.set_counter(name, *value);
        }
    }
    (replay.begun, replay.is_paused, replay.open_covers) = (replay.begun + 1, false, 0);
    replay.cells.values_mut().for_each(|(_, met)| *met = 0);
    reader.tex.rewind(&replay.start);
    reader.replay = Some(replay);
    reader.open_version("slide-step", token);
    reader.tex.put_back(Token::command("cx@onestep", token.at));
}

impl Reader<'_> {
    fn open_version(&mut self, class: &str, token: Token) {
        self.open_group(Opener::Command, token.at);
        self.open_frame(FrameKind::Division(class.into()), token);
    }

    /// Whether a frame is being read again, for one of its steps.
    pub(super) fn is_replaying(&self) -> bool {
        self.replay.as_ref().is_some_and(|it| it.begun > 0)
    }

    pub(super) fn is_covered(&self) -> bool {
        let Cover { is_group_covered, item } = self.scope.cover;
        let replay = self.replay.as_ref();
        replay.is_some_and(|it| it.is_paused || it.open_covers > 0)
            || is_group_covered
            || item.is_some()
    }

    /// `style`, for text that is added now.
    pub(super) fn covering<'s>(&self, style: &'s Style) -> Cow<'s, Style> {
        if self.is_covered() { Cow::Owned(style.inside(COVERED)) } else { Cow::Borrowed(style) }
    }

    /// What an earlier reading of the frame made of this command, so that all steps share one cell.
    pub(super) fn earlier_piece(&mut self, site: &Site, at: Position) -> Option<Piece> {
        let is_covered = self.is_covered();
        let (cells, met) = self.replay.as_mut()?.cells.entry((site.clone(), at)).or_default();
        *met += 1;
        let cell = cells.get(*met - 1).copied().map(Piece::Cell);
        cell.or(is_covered.then_some(Piece::Nothing))
    }

    pub(super) fn remember_piece(&mut self, site: &Site, at: Position, piece: &Piece) {
        if let (Some(replay), Piece::Cell(id)) = (&mut self.replay, piece) {
            replay.cells.entry((site.clone(), at)).or_default().0.push(*id);
        }
    }
}
