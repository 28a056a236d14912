//! The body of a table: its rows and cells, the rules between them, and their numbers.

use std::ops::RangeInclusive;
use std::rc::Rc;

use std::ops::Range;

use super::blocks::Block;
use super::columns::{Column, Line, MAX_COLUMNS, Preamble};
use crate::math::colours::Named;
use crate::math::tree::{self, Cursor, Node, spelling};
use crate::math::{boxes, lengths};

const ALL_COLUMNS: RangeInclusive<usize> = 0..=MAX_COLUMNS;
/// How far `\MoveEqLeft` moves a line, in ems.
const MOVED_LEFT: f64 = 2.0;

/// The commands that end a cell or a row, or stand between rows.
const BETWEEN_CELLS: &str = "\\ cr crcr tabularnewline hline Hline BAhline toprule midrule \
    bottomrule hdashline hdottedline cline cmidrule cdashline noalign tag eqno leqno intertext \
    shortintertext rowcolor Aboxed MoveEqLeft ArrowBetweenLines shortvdotswithin";
/// The commands that say how a cell is set.
const IN_CELLS: &str = "multicolumn multirow cellcolor hdotsfor Hdotsfor Block";

/// A bracket beside some of a table's rows, between two of its columns.
#[derive(Clone)]
pub struct Bracket {
    pub sign: char,
    pub opens: bool,
    /// The number of columns to its left.
    pub boundary: usize,
    pub rows: Range<usize>,
}

/// Whether the command `name` has a meaning only in a table.
pub fn is_structure(name: &str) -> bool {
    is_among(name, BETWEEN_CELLS) || is_among(name, IN_CELLS) || name == "tablelayout"
}

fn is_among(name: &str, names: &str) -> bool {
    names.split_ascii_whitespace().any(|it| it == name)
}

/// A line above a row.
#[derive(Clone)]
pub struct Rule {
    /// Counted from 0.
    pub columns: RangeInclusive<usize>,
    pub line: Line,
}

impl Rule {
    pub fn across(line: Line) -> Rule {
        Rule { columns: ALL_COLUMNS, line }
    }
}

#[derive(Clone, Default)]
pub struct Cell {
    pub content: Vec<Node>,
    /// How many more columns it takes, as a `\multicolumn` does.
    pub more_columns: usize,
    /// The format that a `\multicolumn` gives it.
    pub format: Option<Column>,
    pub fill: Option<Named>,
    /// What it lays over the cells to its right and below.
    pub block: Option<Block>,
}

#[derive(Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub rules: Vec<Rule>,
    pub tag: Option<Vec<Node>>,
    pub fill: Option<Named>,
    /// More space below, in ems.
    pub gap: f64,
    /// The columns of the blkarray block that it is in.
    pub preamble: Option<Rc<Preamble>>,
    /// Whether it is words between equations, which take all columns.
    pub is_interlude: bool,
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.tag.is_none()
            && matches!(&self.cells[..], [cell] if tree::is_blank(&cell.content) && cell.block.is_none() && cell.format.is_none())
    }

    pub fn width(&self) -> usize {
        self.cells.iter().map(|cell| 1 + cell.more_columns).sum()
    }
}

#[derive(Default)]
struct Reader {
    rows: Vec<Row>,
    brackets: Vec<Bracket>,
    row: Row,
    cell: Vec<Node>,
}

/// The rows, of which the last may be blank, and the brackets of blkarray's blocks.
pub fn read(body: &[Node]) -> Result<(Vec<Row>, Vec<Bracket>), String> {
    let mut reader = Reader::default();
    reader.body(body)?;
    reader.end_row()?;
    Ok((reader.rows, reader.brackets))
}

impl Reader {
    fn body(&mut self, body: &[Node]) -> Result<(), String> {
        let mut rest = Cursor(body);
        let stops = |node: &Node| {
            *node == Node::Char('&')
                || node.command().is_some_and(|it| it == "begin" || is_among(it, BETWEEN_CELLS))
        };
        loop {
            self.cell.extend_from_slice(rest.until(stops));
            let here = rest;
            let Some(node) = rest.next() else { return Ok(()) };
            match node.command() {
                None => self.end_cell()?,
                Some("begin") => {
                    let name = spelling(rest.argument());
                    let inside = rest.until(|_| false);
                    rest.next();
                    rest.argument();
                    if name == "block" {
                        self.block(Cursor(inside))?;
                    } else {
                        self.cell.extend_from_slice(&here.0[..here.0.len() - rest.0.len()]);
                    }
                }
                Some(name) if is_among(name, BETWEEN_CELLS) => self.command(name, &mut rest)?,
                // A stray `\right` or `\end`, which the converter reports.
                Some(_) => self.cell.push(node.clone()),
            }
        }
    }

    fn end_cell(&mut self) -> Result<(), String> {
        self.row.cells.push(cell(&std::mem::take(&mut self.cell))?);
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), String> {
        self.end_cell()?;
        if self.row.width() > MAX_COLUMNS {
            return Err("an array has too many columns".into());
        }
        self.rows.push(std::mem::take(&mut self.row));
        Ok(())
    }

    /// Ends the row, unless nothing of it has been read.
    fn end_begun_row(&mut self) -> Result<(), String> {
        let is_begun = !self.row.cells.is_empty() || !tree::is_blank(&self.cell);
        if is_begun { self.end_row() } else { Ok(()) }
    }

    fn add_row(&mut self, cells: Vec<Vec<Node>>, is_interlude: bool) -> Result<(), String> {
        self.end_begun_row()?;
        let cells = cells.into_iter().map(|content| Cell { content, ..Cell::default() }).collect();
        self.rows.push(Row { cells, is_interlude, ..Row::default() });
        Ok(())
    }

    /// blkarray's `block`: rows with columns and brackets of their own.
    fn block(&mut self, mut inside: Cursor) -> Result<(), String> {
        let preamble = Rc::new(Preamble::read(inside.argument())?);
        let first = self.rows.len();
        self.body(inside.0)?;
        self.end_begun_row()?;
        for row in &mut self.rows[first..] {
            row.preamble.get_or_insert_with(|| preamble.clone());
        }
        let rows = first..self.rows.len();
        self.brackets.extend(preamble.brackets.iter().map(|&(sign, opens, boundary)| Bracket {
            sign,
            opens,
            boundary,
            rows: rows.clone(),
        }));
        Ok(())
    }

    fn command(&mut self, name: &str, rest: &mut Cursor) -> Result<(), String> {
        match name {
            "\\" | "cr" | "tabularnewline" => {
                self.row.gap = lengths::row_gap(rest).unwrap_or(0.0);
                self.end_row()?;
            }
            "crcr" => self.end_begun_row()?,
            "cline" | "cmidrule" | "cdashline" => self.partial_rule(name, rest),
            "noalign" => self.between_rows(rest.argument())?,
            "rowcolor" => {
                self.row.fill = Some(Named::read(rest));
                while lengths::row_gap(rest).is_some() {}
            }
            "tag" if rest.eat('*') => self.row.tag = Some(rest.argument().to_vec()),
            "tag" => self.row.tag = Some(tree::filled("({#1})", &[rest.argument()])?),
            "eqno" | "leqno" => {
                self.row.tag = Some(tree::filled(r"\ensuremath{#1}", &[rest.take(usize::MAX)])?);
            }
            "intertext" | "shortintertext" => {
                self.add_row(vec![tree::filled(r"\text{#1}", &[rest.argument()])?], true)?;
            }
            "ArrowBetweenLines" => {
                rest.eat('*');
                let usual = [Node::Command("Updownarrow".into())];
                let arrow = tree::filled(r"#1\quad", &[rest.option().unwrap_or(&usual)])?;
                self.add_row(vec![arrow], false)?;
            }
            "shortvdotswithin" => {
                rest.eat('*');
                rest.argument();
                self.add_row(vec![Vec::new(), tree::parse(r"\hspace{.5em}\vdots")?], false)?;
            }
            "Aboxed" => {
                let [left, right] = boxes::halves_of_box(rest.argument())?;
                self.cell.extend(left);
                self.end_cell()?;
                self.cell = right;
            }
            "MoveEqLeft" => {
                let mut ahead = *rest;
                let ems = ahead.option().and_then(|it| spelling(it).trim().parse::<f64>().ok());
                if ems.is_some() {
                    *rest = ahead;
                }
                let ems = ems.unwrap_or(MOVED_LEFT);
                self.cell.extend(tree::parse(&format!("\\hspace{{{ems}em}}"))?);
                self.end_cell()?;
                self.cell = tree::parse(&format!("\\hspace{{{}em}}", -ems))?;
            }
            _ => {
                lengths::row_gap(rest);
                let is_dashed = matches!(name, "hdashline" | "hdottedline");
                self.row.rules.push(Rule::across(if is_dashed {
                    Line::Dashed
                } else {
                    Line::Solid
                }));
            }
        }
        Ok(())
    }

    fn partial_rule(&mut self, name: &str, rest: &mut Cursor) {
        // The thickness and the trimming of booktabs' rules.
        rest.option();
        if rest.eat('(') {
            rest.until(|node| *node == Node::Char(')'));
            rest.next();
        }
        let range = spelling(rest.argument());
        let ends = range.split('-').filter_map(|end| end.trim().parse::<usize>().ok());
        let ends = ends.map(|end| end.clamp(1, MAX_COLUMNS) - 1);
        let line = if name == "cdashline" { Line::Dashed } else { Line::Solid };
        let ends = ends.clone().min().zip(ends.max());
        self.row.rules.extend(ends.map(|(first, last)| Rule { columns: first..=last, line }));
    }

    /// The argument of `\noalign`: space, a rule, or words.
    fn between_rows(&mut self, nodes: &[Node]) -> Result<(), String> {
        let mut rest = Cursor(nodes);
        loop {
            rest.skip_spaces();
            let words = rest.0;
            match rest.next().map(Node::command) {
                None => return Ok(()),
                Some(Some("vskip" | "kern")) => _ = lengths::unbraced(&mut rest),
                Some(Some("vspace")) => _ = (rest.eat('*'), rest.argument()),
                Some(Some("hrule")) => {
                    self.row.rules.push(Rule::across(Line::Solid));
                    rest.until(|node| matches!(node, Node::Command(_)));
                }
                _ => return self.add_row(vec![tree::filled(r"\text{#1}", &[words])?], true),
            }
        }
    }
}

fn cell(nodes: &[Node]) -> Result<Cell, String> {
    let mut cell = Cell::default();
    cell.read(nodes)?;
    Ok(cell)
}

impl Cell {
    fn read(&mut self, nodes: &[Node]) -> Result<(), String> {
        let more =
            |count: &[Node]| spelling(count).trim().parse().unwrap_or(1).clamp(1, MAX_COLUMNS) - 1;
        let mut rest = Cursor(nodes);
        loop {
            let content = rest.until(|it| it.command().is_some_and(|it| is_among(it, IN_CELLS)));
            self.content.extend_from_slice(content);
            let Some(node) = rest.next() else { return Ok(()) };
            match node.command() {
                Some("multicolumn") => {
                    self.more_columns = more(rest.argument());
                    self.format = Preamble::read(rest.argument())?.columns.into_iter().next();
                    self.read(rest.argument())?;
                }
                Some("hdotsfor" | "Hdotsfor") => {
                    rest.option();
                    self.more_columns = more(rest.argument());
                    self.format = Some(Column::default());
                    let dots = Node::Command("ldots".into());
                    self.content.extend(std::iter::repeat_n(dots, 1 + 2 * self.more_columns));
                }
                Some("cellcolor") => self.fill = Some(Named::read(&mut rest)),
                Some("multirow") => self.block = Some(Block::read_multirow(&mut rest)?),
                Some("Block") if self.block.is_none() => self.block = Some(Block::read(&mut rest)?),
                Some("Block") => return Err("two blocks in one cell need LaTeX".into()),
                _ => self.content.push(node.clone()),
            }
        }
    }
}
