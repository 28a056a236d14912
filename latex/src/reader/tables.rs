//! `tabular` and its relatives. Each cell is a group, as in TeX.

use super::frames::FrameKind;
use super::groups::Opener;
use super::{Action, Commands, Reader};
use crate::document::{Block, TableCell};
use crate::token::{Kind, Token, Tokens, spelling};

const MAX_COLUMNS: usize = 200;

#[derive(Clone, Default)]
struct Column {
    align: char,
    rules: Vec<&'static str>,
    before: Tokens,
    after: Tokens,
    is_formula: bool,
}

#[derive(Default)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Vec<TableCell>>,
    row: Vec<TableCell>,
    cell: TableCell,
    after_cell: Tokens,
    /// The first and last column, from 1, of each rule above the current row.
    rules: Vec<(usize, usize)>,
    head: usize,
}

fn width(row: &[TableCell]) -> usize {
    row.iter().map(|cell| cell.columns).sum()
}

fn draw(row: &mut [TableCell], rules: &[(usize, usize)], class: &'static str) {
    let mut column = 1;
    for cell in row {
        cell.rules.extend(
            rules.iter().any(|(first, last)| (first..=last).contains(&&column)).then_some(class),
        );
        column += cell.columns;
    }
}

impl Table {
    fn end_cell(&mut self, blocks: Vec<Block>) {
        self.row.push(TableCell { blocks, ..std::mem::take(&mut self.cell) });
    }

    fn end_row(&mut self) {
        let mut row = std::mem::take(&mut self.row);
        if let [only] = &mut row[..]
            && matches!(&only.blocks[..], [Block::Division(class, _)] if class == "caption")
        {
            *only = TableCell {
                columns: self.columns.len().max(1),
                align: 'c',
                rules: Vec::new(),
                ..only.clone()
            };
        }
        draw(&mut row, &std::mem::take(&mut self.rules), "rule-above");
        self.rows.push(row);
    }

    pub fn finish(mut self, blocks: Vec<Block>) -> Option<Block> {
        if !(blocks.is_empty() && self.row.is_empty()) {
            self.end_cell(blocks);
            self.end_row();
        }
        draw(self.rows.last_mut()?, &self.rules, "rule-below");
        self.merge_rows();
        let head = if self.head < self.rows.len() { self.head } else { 0 };
        Some(Block::Table { head, rows: self.rows })
    }

    /// Removes the empty cells under each `\multirow`, which then spans only those.
    fn merge_rows(&mut self) {
        let starts =
            |row: &Vec<TableCell>| (0..row.len()).map(|index| width(&row[..index])).collect();
        let starts: Vec<Vec<usize>> = self.rows.iter().map(starts).collect();
        for (top, row) in starts.iter().enumerate() {
            for (index, start) in row.iter().enumerate() {
                let (wanted, columns) = (self.rows[top][index].rows, self.rows[top][index].columns);
                let end =
                    if top < self.head { self.head } else { self.rows.len() }.min(self.rows.len());
                let mut spanned = wanted.min(1);
                while spanned < wanted
                    && top + spanned < end
                    && let Some(below) = starts[top + spanned].iter().position(|it| it == start)
                    && let cell = &mut self.rows[top + spanned][below]
                    && cell.blocks.is_empty()
                    && cell.columns == columns
                {
                    cell.rows = 0;
                    spanned += 1;
                }
                self.rows[top][index].rows = spanned;
            }
        }
        self.rows.iter_mut().for_each(|row| row.retain(|cell| cell.rows > 0));
    }
}

pub const COMMANDS: Commands = &[
    (
        "cx@table",
        Action::Typeset(|reader, token| {
            let specification = reader.argument();
            let columns = reader.columns(&specification);
            reader.open_frame(FrameKind::Table(Table { columns, ..Table::default() }), token);
            reader.begin_cell(token);
        }),
    ),
    ("\\ tabularnewline cr", Action::Typeset(new_line)),
    (
        "cx@rows",
        Action::Typeset(|reader, _| {
            let rows = reader.integer_argument().max(1) as usize;
            reader.table().into_iter().for_each(|table| table.cell.rows = rows);
        }),
    ),
];

fn new_line(reader: &mut Reader, token: &Token) {
    reader.eat('*');
    // `\\` followed by `[a,b]` on the next line is meant as text.
    if let Some(open) = reader.take_if(|next| next.is('[')) {
        let is_length = reader
            .peek()
            .is_some_and(|next| !matches!(next.kind, Kind::Char(c) if c.is_alphabetic()));
        reader.put_back(open);
        if is_length {
            reader.option();
        }
    }
    if !reader.end_cell() {
        return reader.line_break();
    }
    reader.table().into_iter().for_each(Table::end_row);
    reader.begin_cell(token);
}

impl Reader<'_> {
    fn table(&mut self) -> Option<&mut Table> {
        match &mut self.output.current.kind {
            FrameKind::Table(table) => Some(table),
            _ => None,
        }
    }

    pub(super) fn next_column(&mut self, token: &Token) {
        if self.end_cell() { self.begin_cell(token) } else { self.write("&") }
    }

    /// False if no cell can end here.
    fn end_cell(&mut self) -> bool {
        if self.scope.cell != Some(self.groups.len()) {
            return false;
        }
        let after =
            self.table().map(|table| std::mem::take(&mut table.after_cell)).unwrap_or_default();
        self.within(&after, Self::run);
        self.close_groups(self.groups.len().saturating_sub(1));
        let blocks = self.output.current.take_blocks();
        self.table().map(|table| table.end_cell(blocks)).is_some()
    }

    fn begin_cell(&mut self, token: &Token) {
        let first = self.read_rules();
        let Some(table) = self.table() else { return };
        let fallback = Column { align: 'l', ..Column::default() };
        let mut column = table.columns.get(width(&table.row)).cloned().unwrap_or(fallback);
        let mut span = 1;
        match first {
            Some(first) if first.name() == Some("multicolumn") => {
                span = self.integer_argument().clamp(1, MAX_COLUMNS as i64) as usize;
                let specification = self.argument();
                column = self.columns(&specification).pop().unwrap_or(column);
            }
            Some(first) => {
                if first.name() == Some("end") {
                    (column.before, column.is_formula) = (Vec::new(), false);
                }
                self.put_back(first);
            }
            None => {}
        }
        let Some(table) = self.table() else { return };
        table.cell = TableCell {
            columns: span,
            rows: 1,
            align: column.align,
            rules: column.rules,
            blocks: Vec::new(),
        };
        table.after_cell = column.after;
        self.open_group(Opener::Internal, token.at);
        self.scope.cell = Some(self.groups.len());
        self.push(column.before);
        if column.is_formula {
            self.push(vec![Token::command("cx@mathcell", token.at)]);
        }
    }

    /// Reads what stands between rows, and gives the first token of the cell.
    fn read_rules(&mut self) -> Option<Token> {
        loop {
            let token = self.next_expanded()?;
            match token.name() {
                None if token.is_space() => {}
                Some("par") => {}
                Some("hline" | "toprule" | "bottomrule" | "midrule" | "hdashline") => {
                    if token.name() != Some("hline") {
                        self.option();
                    }
                    let table = self.table()?;
                    table.rules.push((1, usize::MAX));
                    if token.name() == Some("midrule") && table.head == 0 {
                        table.head = table.rows.len();
                    }
                }
                Some("cline" | "cmidrule") => {
                    _ = (self.option(), self.between('(', ')'));
                    let range = self.plain_argument();
                    let ends = range.split('-').filter_map(|end| end.trim().parse::<usize>().ok());
                    self.table()?.rules.extend(ends.clone().min().zip(ends.max()));
                }
                // A long table is one page here, so its repeated heads and feet go.
                Some(end @ ("endfirsthead" | "endhead" | "endfoot" | "endlastfoot")) => {
                    let table = self.table()?;
                    if table.head == 0 && end.ends_with("head") {
                        table.head = table.rows.len();
                    }
                    table.rows.truncate(table.head);
                }
                _ => return Some(token),
            }
        }
    }

    fn columns(&mut self, specification: &[Token]) -> Vec<Column> {
        self.within(specification, |reader| {
            let mut columns: Vec<Column> = Vec::new();
            let mut next = Column::default();
            while let Some(token) = reader.next_expanded().filter(|_| columns.len() < MAX_COLUMNS) {
                let Kind::Char(letter) = token.kind else { continue };
                let custom = Token::command(&format!("cx@column@{letter}"), token.at);
                match (letter, columns.last_mut()) {
                    _ if reader.meaning(&custom).is_some() => reader.put_back(custom),
                    ('|' | ':', Some(last)) => last.rules.push("rule-after"),
                    ('|' | ':', None) => next.rules.push("rule-before"),
                    ('>', _) => next.before.extend(reader.argument()),
                    ('<', Some(last)) => last.after.extend(reader.argument()),
                    ('@' | '!', _) => _ = reader.argument(),
                    ('*', _) => {
                        let (count, part) = (reader.integer_argument(), reader.argument());
                        (0..count.min(MAX_COLUMNS as i64)).for_each(|_| reader.push(part.clone()));
                    }
                    _ if letter.is_alphabetic() => {
                        reader.skip_arguments();
                        next.align = if "cr".contains(letter) { letter } else { 'l' };
                        columns.push(std::mem::take(&mut next));
                    }
                    _ => {}
                }
            }
            columns.into_iter().map(settled).collect()
        })
    }
}

/// Takes the alignment and the formula marks out of the column's extra tokens.
fn settled(mut column: Column) -> Column {
    let is_formula_mark = |token: &Token| token.is('$') || matches!(token.name(), Some("(" | ")"));
    column.is_formula = column.before.iter().filter(|it| is_formula_mark(it)).count() % 2 == 1;
    if column.is_formula {
        column.before.retain(|token| !is_formula_mark(token));
        column.after.retain(|token| !is_formula_mark(token));
    }
    for (command, align) in [("\\centering", 'c'), ("\\raggedleft", 'r')] {
        if spelling(&column.before).contains(command) {
            column.align = align;
        }
    }
    column
}
