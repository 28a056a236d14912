//! Gives each cell of a table its place, its borders and its colour.
//!
//! Brackets beside some of the rows, and the content of `@{…}`, need columns that the author did not
//! write. So each of the author's columns has five *tracks*: four for what may stand before it, and
//! one for its cells. Tracks that nothing starts in are left out when the table is written.

use std::ops::Range;

use super::blocks::Block;
use super::columns::{Align, Column, Line};
use super::rows::{Row, Rule};
use super::{Layout, Table};
use crate::math::colours::Named;
use crate::math::tree::{self, Node};

/// The tracks of one column, from the left.
#[derive(Clone, Copy)]
enum Track {
    Lead,
    ClosingBracket,
    Gap,
    OpeningBracket,
    Cells,
}

impl Track {
    const COUNT: usize = 5;

    fn of(self, column: usize) -> usize {
        column * Track::COUNT + self as usize
    }
}

/// The sides of a cell, in the order of its arrays.
pub const TOP: usize = 0;
pub const BOTTOM: usize = 1;
pub const LEFT: usize = 2;
pub const RIGHT: usize = 3;

#[derive(Clone, Default)]
pub struct Placed {
    pub rows: Range<usize>,
    pub tracks: Range<usize>,
    pub content: Vec<Node>,
    pub is_text: bool,
    pub align: Align,
    pub lines: [Option<Line>; 4],
    /// Whether it has no space at each side.
    pub is_tight: [bool; 4],
    pub fill: Option<Named>,
    pub bracket: Option<char>,
    pub class: Option<&'static str>,
}

pub struct Grid {
    /// By rows, and then from the left. Together they cover the table once.
    pub cells: Vec<Placed>,
    /// The tracks that are in use, in order.
    pub tracks: Vec<usize>,
}

fn overlap(first: &Range<usize>, second: &Range<usize>) -> bool {
    first.start < second.end && second.start < first.end
}

/// The tracks that `count` of the author's columns take, from `first` on.
fn tracks(first: usize, count: usize) -> Range<usize> {
    Track::Cells.of(first)..Track::Cells.of(first + count - 1) + 1
}

impl Table {
    pub(super) fn grid(&self) -> Result<Grid, String> {
        let width = self.width();
        let mut cells = Vec::new();
        let mut blocks = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            self.place_row(index, row, width, &mut cells, &mut blocks);
        }
        for (row, column, count, block) in blocks {
            self.lay_block(&mut cells, (row, column, count), block)?;
        }
        if self.extends_dots {
            extend_dots(&mut cells);
        }
        for bracket in self.brackets.iter().filter(|bracket| !bracket.rows.is_empty()) {
            let track = if bracket.opens { Track::OpeningBracket } else { Track::ClosingBracket };
            let track = track.of(bracket.boundary.min(width));
            let (rows, tracks) = (bracket.rows.clone(), track..track + 1);
            if cells.iter().any(|it| overlap(&it.rows, &rows) && overlap(&it.tracks, &tracks)) {
                return Err("a bracket that crosses a cell needs LaTeX".into());
            }
            cells.push(Placed { rows, tracks, bracket: Some(bracket.sign), ..Placed::default() });
        }
        if !self.lead.is_empty() && !self.rows.is_empty() {
            let (rows, tracks) = (0..self.rows.len(), Track::Lead.of(0)..Track::Lead.of(0) + 1);
            cells.push(Placed { rows, tracks, content: self.lead.clone(), ..Placed::default() });
        }
        let mut grid = filled_up(cells, self.rows.len());
        grid.cells.iter_mut().for_each(|cell| self.add_rules(cell));
        Ok(grid)
    }

    fn place_row<'a>(
        &self,
        index: usize,
        row: &'a Row,
        width: usize,
        cells: &mut Vec<Placed>,
        blocks: &mut Vec<(usize, usize, usize, &'a Block)>,
    ) {
        let rows = index..index + 1;
        let mut given = row.cells.iter();
        let mut column = 0;
        // Short rows are filled up, so that rules and numbers stay in their columns.
        while column < width {
            let cell = given.next();
            let count =
                if row.is_interlude { width } else { 1 + cell.map_or(0, |it| it.more_columns) };
            let format = match cell.and_then(|cell| cell.format.clone()) {
                _ if row.is_interlude => Column { align: Align::Left, ..Column::default() },
                Some(own) => own,
                None => self.column(row, column),
            };
            let mut placed = Placed {
                rows: rows.clone(),
                tracks: tracks(column, count),
                is_text: self.is_text || format.is_text,
                align: format.align,
                lines: [None, None, format.left.line, format.right.line],
                is_tight: [false, false, format.left.is_tight, format.right.is_tight],
                fill: row.fill.clone().or(format.fill),
                ..Placed::default()
            };
            self.adjust_to_layout(&mut placed, index, column);
            if let Some(cell) = cell {
                placed.content.extend([format.before, cell.content.clone(), format.after].concat());
                placed.fill = cell.fill.clone().or(placed.fill);
                blocks.extend(cell.block.iter().map(|block| (index, column, count, block)));
                for (gap, boundary) in [(format.left, column), (format.right, column + count)] {
                    let track = Track::Gap.of(boundary);
                    let is_free =
                        cells.last().is_none_or(|last| last.rows != rows || boundary > column);
                    if !tree::is_blank(&gap.content) && is_free {
                        cells.push(Placed {
                            rows: rows.clone(),
                            tracks: track..track + 1,
                            content: gap.content,
                            is_text: self.is_text,
                            is_tight: [false, false, true, true],
                            ..Placed::default()
                        });
                    } else if !tree::is_blank(&gap.content) {
                        placed.content.splice(..0, gap.content);
                    }
                }
            }
            cells.push(placed);
            column += count;
        }
    }

    fn adjust_to_layout(&self, cell: &mut Placed, row: usize, column: usize) {
        match self.layout {
            // As in amsmath, an empty atom gives a leading relation or sign its space.
            Layout::Aligned if column % 2 == 1 => cell.content.push(Node::Group(Vec::new())),
            Layout::Aligned if column > 0 && !self.is_compact => cell.class = Some("castex-pair"),
            Layout::Multline if self.rows.len() > 1 && row == 0 => {
                (cell.align, cell.class) = (Align::Left, Some("castex-first-line"));
            }
            Layout::Multline if row > 0 => {
                cell.content.push(Node::Group(Vec::new()));
                if row + 1 == self.rows.len() {
                    (cell.align, cell.class) = (Align::Right, Some("castex-last-line"));
                }
            }
            _ => {}
        }
    }

    /// Lays a block over the cells from `row` and `column` on. Its own cell takes `count` columns.
    fn lay_block(
        &self,
        cells: &mut Vec<Placed>,
        (row, column, count): (usize, usize, usize),
        block: &Block,
    ) -> Result<(), String> {
        let rows = match block.rows {
            Some(upwards @ ..0) => (row + 1).saturating_sub(upwards.unsigned_abs())..row + 1,
            Some(rows) => row..row.saturating_add(rows.unsigned_abs().max(1)).min(self.rows.len()),
            None => row..self.rows.len(),
        };
        let room = self.width() - column;
        let tracks = tracks(column, block.columns.unwrap_or(room).max(count).min(room));
        let is_under = |cell: &Placed| overlap(&cell.rows, &rows) && overlap(&cell.tracks, &tracks);
        for cell in cells.iter_mut().filter(|cell| is_under(cell)) {
            cell.fill = block.fill.clone().or(cell.fill.take());
            let edges = edges(cell, &rows, &tracks);
            for side in (0..4).filter(|side| block.is_framed && edges[*side]) {
                cell.lines[side] = Some(Line::Solid);
            }
        }
        if block.content.is_empty() {
            return Ok(());
        }
        let covered: Vec<_> = cells.extract_if(.., |cell| is_under(cell)).collect();
        let mut whole = Placed { rows: rows.clone(), tracks: tracks.clone(), ..Placed::default() };
        for cell in covered {
            let is_own = cell.rows.start == row && cell.tracks.start == tracks.start;
            let is_inside = rows.start <= cell.rows.start
                && cell.rows.end <= rows.end
                && tracks.start <= cell.tracks.start
                && cell.tracks.end <= tracks.end;
            if !is_inside || !is_own && has_ink(&cell.content) {
                return Err("a block that lies over other content needs LaTeX".into());
            }
            let edges = edges(&cell, &rows, &tracks);
            for side in (0..4).filter(|side| edges[*side]) {
                whole.lines[side] = whole.lines[side].or(cell.lines[side]);
            }
            if is_own {
                let content = if block.is_text { r"\text{#1}" } else { "#1" };
                whole.content = tree::filled(content, &[&block.content])?;
                whole
                    .content
                    .extend(Some(cell.content).filter(|it| has_ink(it)).unwrap_or_default());
                whole.is_text = cell.is_text;
                whole.fill = cell.fill;
                let usual = if tracks.len() == 1 { cell.align } else { Align::Centre };
                whole.align = block.align.unwrap_or(usual);
            }
        }
        cells.push(whole);
        Ok(())
    }

    fn add_rules(&self, cell: &mut Placed) {
        let line = |rules: &[Rule]| {
            let reaches = |rule: &&Rule| {
                let (first, last) = rule.columns.clone().into_inner();
                overlap(&tracks(first, last.saturating_sub(first) + 1), &cell.tracks)
            };
            rules.iter().filter(reaches).fold(None, |earlier, rule| rule.line.beside(earlier))
        };
        let above = self.rows.get(cell.rows.start).and_then(|row| line(&row.rules));
        let below = line(&self.rules_below).filter(|_| cell.rows.end == self.rows.len());
        if cell.bracket.is_none() {
            cell.lines[TOP] = above.or(cell.lines[TOP]);
            cell.lines[BOTTOM] = below.or(cell.lines[BOTTOM]);
        }
    }
}

/// Which sides of `cell` lie on the edge of an area.
fn edges(cell: &Placed, rows: &Range<usize>, tracks: &Range<usize>) -> [bool; 4] {
    [
        cell.rows.start == rows.start,
        cell.rows.end == rows.end,
        cell.tracks.start == tracks.start,
        cell.tracks.end == tracks.end,
    ]
}

/// Whether a cell has more than blanks and what `>{\displaystyle}` and its like put there.
fn has_ink(content: &[Node]) -> bool {
    content.iter().any(|node| match node {
        Node::Space | Node::Char('$') => false,
        Node::Command(name) => !name.ends_with("style"),
        Node::Group(inner) => has_ink(inner),
        Node::Char(_) => true,
    })
}

/// Repeats nicematrix's dots in the empty cells that their line runs through.
fn extend_dots(cells: &mut [Placed]) {
    let places: std::collections::HashMap<_, _> =
        cells.iter().enumerate().map(|(at, it)| ((it.rows.start, it.tracks.start), at)).collect();
    let direction = |node: &Node| match node.command()? {
        "Cdots" | "Ldots" => Some((node.clone(), 0, 1)),
        "Vdots" => Some((node.clone(), 1, 0)),
        "Ddots" => Some((node.clone(), 1, 1)),
        "Iddots" => Some((node.clone(), 1, -1)),
        _ => None,
    };
    let starts: Vec<_> = cells
        .iter()
        .filter_map(|it| {
            Some(((it.rows.start, it.tracks.start), it.content.iter().find_map(direction)?))
        })
        .collect();
    for (start, (dots, down, across)) in starts {
        for way in [1, -1] {
            let step = |(row, track): (usize, usize)| {
                let track = track.checked_add_signed(way * across * Track::COUNT as isize)?;
                Some((row.checked_add_signed(way * down)?, track))
            };
            let mut place = step(start);
            while let Some(at) = place.and_then(|place| places.get(&place))
                && !has_ink(&cells[*at].content)
            {
                cells[*at].content.push(dots.clone());
                place = place.and_then(step);
            }
        }
    }
}

/// The cells in order, with an empty one wherever a track in use has none.
fn filled_up(mut cells: Vec<Placed>, height: usize) -> Grid {
    let mut tracks: Vec<_> = cells.iter().map(|cell| cell.tracks.start).collect();
    tracks.sort_unstable();
    tracks.dedup();
    let mut is_covered = vec![vec![false; tracks.len()]; height];
    for cell in &cells {
        let [first, end] = [cell.tracks.start, cell.tracks.end]
            .map(|it| tracks.partition_point(|track| *track < it));
        is_covered[cell.rows.clone()].iter_mut().for_each(|row| row[first..end].fill(true));
    }
    for (row, is_covered) in is_covered.iter().enumerate() {
        for (track, _) in tracks.iter().zip(is_covered).filter(|it| !it.1) {
            let (rows, tracks) = (row..row + 1, *track..track + 1);
            cells.push(Placed {
                rows,
                tracks,
                is_tight: [false, false, true, true],
                ..Placed::default()
            });
        }
    }
    cells.sort_by_key(|cell| (cell.rows.start, cell.tracks.start));
    Grid { cells, tracks }
}

impl Grid {
    /// The places, among the tracks in use, that a cell takes.
    pub fn columns(&self, cell: &Placed) -> Range<usize> {
        let place = |end| self.tracks.partition_point(|track| *track < end);
        place(cell.tracks.start)..place(cell.tracks.end)
    }
}
