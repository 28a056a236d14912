//! `tabular` and its relatives. As in TeX, each cell is a group, and the column's own tokens are
//! read before and after it.

use castex_tex::{Category, Meaning};

use super::columns::{Column, MAX_COLUMNS};
use super::frames::FrameKind;
use super::groups::Opener;
use super::{Command, Commands, Reader};
use crate::document::{Block, TableCell};
use crate::token::{Token, Tokens};

#[derive(Default)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Vec<TableCell>>,
    row: Vec<TableCell>,
    cell: TableCell,
    /// What is still to be read at the end of the cell.
    after_cell: Tokens,
    /// The number of open groups outside the cells, and once the column's own tokens have been read.
    outer_depth: usize,
    cell_depth: usize,
    /// The first and last column, from 1, of each rule above the current row.
    rules: Vec<(usize, usize)>,
    row_shade: Option<[u8; 3]>,
    /// The row, the cell and the number of rows of each `\multirow` that counts upwards.
    upward_spans: Vec<(usize, usize, usize)>,
    head: usize,
    /// The rows of a long table's last foot, which the source gives before the body.
    foot: Vec<Vec<TableCell>>,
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
        self.row_shade = None;
    }

    /// A long table is one page here, so it keeps only its first head and its last foot.
    fn end_part(&mut self, part: &str) {
        if self.head == 0 && part.ends_with("head") {
            self.head = self.rows.len();
        }
        let rows = self.rows.split_off(self.head.min(self.rows.len()));
        if part == "lastfoot" {
            self.foot = rows;
        }
    }

    pub fn finish(mut self, blocks: Vec<Block>) -> Option<Block> {
        if !(blocks.is_empty() && self.row.is_empty()) {
            self.end_cell(blocks);
            self.end_row();
        }
        self.rows.append(&mut self.foot);
        draw(self.rows.last_mut()?, &self.rules, "rule-below");
        self.raise_spans();
        self.merge_rows();
        let head = if self.head < self.rows.len() { self.head } else { 0 };
        Some(Block::Table { head, rows: self.rows })
    }

    /// Moves each `\multirow` that counts upwards into the top one of its cells.
    fn raise_spans(&mut self) {
        for (bottom, index, count) in std::mem::take(&mut self.upward_spans) {
            let top = (bottom + 1).saturating_sub(count);
            let is_free =
                |row: &Vec<TableCell>| row.get(index).is_some_and(|it| it.blocks.is_empty());
            let is_whole = self.rows.get(bottom).is_some_and(|row| index < row.len());
            if is_whole && top < bottom && self.rows[top..bottom].iter().all(is_free) {
                self.rows[top][index].blocks = std::mem::take(&mut self.rows[bottom][index].blocks);
                self.rows[top][index].rows = count;
            }
        }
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
        Command::Typeset(|reader, token| {
            let specification = reader.tex.argument();
            let columns = reader.columns(&specification);
            reader.open_table(columns, token);
        }),
    ),
    ("cx@endtable", Command::Typeset(end_table)),
    ("cx@newline tabularnewline cr crcr", Command::Typeset(new_line)),
    (
        "cx@celltext",
        Command::Assign(|reader, _| {
            let depth = reader.groups.len();
            reader.table().into_iter().for_each(|table| table.cell_depth = depth);
        }),
    ),
    (
        "cx@rows",
        Command::Typeset(|reader, _| {
            let count = reader.tex.glue_argument().width / castex_tex::POINT;
            let Some(table) = reader.table() else { return };
            table.cell.rows = count.max(1) as usize;
            if count < -1 {
                table.upward_spans.push((table.rows.len(), table.row.len(), -count as usize));
            }
        }),
    ),
    (
        "cx@shade",
        Command::Typeset(|reader, _| {
            let colour = reader.colour_argument();
            reader.scope.has_background = true;
            reader.table().into_iter().for_each(|table| table.cell.shade = colour);
        }),
    ),
    // These mean something only where a cell starts.
    ("cx@hline cx@midrule omit", Command::Typeset(|_, _| {})),
    ("noalign cx@cline cx@endpart", Command::Typeset(|reader, _| _ = reader.tex.argument())),
    ("cx@rowshade", Command::Typeset(|reader, _| _ = reader.colour_argument())),
    (
        "multicolumn",
        Command::Typeset(|reader, _| _ = (reader.tex.argument(), reader.tex.argument())),
    ),
];

fn new_line(reader: &mut Reader, token: Token) {
    let depth = reader.groups.len();
    let is_row_end =
        |table: &mut Table| token.name() != Some("cx@newline") || depth <= table.cell_depth;
    if !reader.table().is_some_and(is_row_end) {
        reader.skip_row_space();
        return reader.line_break();
    }
    if !reader.leave_cell(token) {
        if !matches!(token.name(), Some("cr" | "crcr")) {
            reader.skip_row_space();
        }
        reader.end_cell();
        reader.table().into_iter().for_each(Table::end_row);
        reader.begin_cell(token);
    }
}

fn end_table(reader: &mut Reader, token: Token) {
    if !reader.leave_cell(token)
        && let Some(depth) = reader.table().map(|table| table.outer_depth)
    {
        reader.close_groups(depth);
        reader.close_frames(depth);
    }
}

impl Reader<'_> {
    pub(super) fn open_table(&mut self, columns: Vec<Column>, token: Token) {
        let table = Table { columns, outer_depth: self.groups.len(), ..Table::default() };
        self.open_frame(FrameKind::Table(table), token);
        self.begin_cell(token);
    }

    /// The innermost table.
    fn table(&mut self) -> Option<&mut Table> {
        let mut frames =
            std::iter::once(&mut self.output.current).chain(self.output.outer.iter_mut().rev());
        frames.find_map(|frame| match &mut frame.kind {
            FrameKind::Table(table) => Some(table),
            _ => None,
        })
    }

    /// Sets the alignment of the cell, if the text is directly in one.
    pub(super) fn align_cell(&mut self, class: &str) -> bool {
        let FrameKind::Table(table) = &mut self.output.current.kind else { return false };
        table.cell.align = match class {
            "center" => 'c',
            "flushright" => 'r',
            _ => 'l',
        };
        true
    }

    /// Has the column's closing tokens read before `token`, unless they have been. They may end a formula.
    pub(super) fn leave_cell(&mut self, token: Token) -> bool {
        let after =
            self.table().map(|table| std::mem::take(&mut table.after_cell)).unwrap_or_default();
        if !after.is_empty() {
            self.tex.put_back(token);
            self.tex.push(&after);
        }
        !after.is_empty()
    }

    /// Drops the `*` and the `[2pt]` after `\\`. A bracket that holds no length is meant as text.
    pub(super) fn skip_row_space(&mut self) {
        if self.tex.peek().is_some_and(|next| next.is('*')) {
            self.tex.next_token();
        }
        let Some(open) = self.tex.take_if(|next| next.is('[')) else { return };
        let mut option = Tokens::new();
        while option.len() < 40 && self.tex.peek().is_some_and(|it| !it.is(']') && !it.is_dollar())
        {
            option.extend(self.tex.next_token());
        }
        let length = castex_core::pattern!(
            r"^[-+\s]*(?:[\d.,\s]*\d[.,]?\s*(?i:pt|cm|mm|em|ex|in|pc|bp|mu)\b.*|[\d.,\s]*\\[a-zA-Z@]+ ?)\s*$"
        );
        let is_symbol = |it: &Token| {
            matches!(
                self.tex.meaning(it),
                Meaning::Primitive(_, castex_tex::Action::Host(super::SYMBOL))
            )
        };
        let is_length =
            length.is_match(&crate::token::spelling(&option)) && !option.iter().any(is_symbol);
        if !(is_length && self.tex.eat(']')) {
            self.tex.push(&option);
            self.tex.put_back(open);
        }
    }

    pub(super) fn next_column(&mut self, token: Token) {
        if self.table().is_none() {
            self.write("&");
        } else if !self.leave_cell(token) {
            self.end_cell();
            self.begin_cell(token);
        }
    }

    fn end_cell(&mut self) {
        let Some(depth) = self.table().map(|table| table.outer_depth) else { return };
        self.close_groups(depth);
        let blocks = self.output.current.take_blocks();
        self.table().into_iter().for_each(|table| table.end_cell(blocks.clone()));
    }

    fn begin_cell(&mut self, token: Token) {
        let first = self.read_between_rows();
        let Some(table) = self.table() else { return };
        let fallback = Column { align: 'l', ..Column::default() };
        let mut column = table.columns.get(width(&table.row)).cloned().unwrap_or(fallback.clone());
        let mut span = 1;
        match first.map(|first| (first, self.tex.primitive(&first))) {
            Some((_, Some("multicolumn"))) => {
                span = self.tex.integer_argument().clamp(1, MAX_COLUMNS as i64) as usize;
                let specification = self.tex.argument();
                column = self.columns(&specification).pop().unwrap_or(column);
            }
            Some((_, Some("omit"))) => column = fallback,
            Some((first, name)) => {
                // No cell begins after the last row.
                let is_last = matches!(name, Some("end" | "cx@endtable")) || first.is_close();
                if is_last && self.table().is_some_and(|table| table.row.is_empty()) {
                    self.tex.put_back(first);
                    return;
                }
                self.tex.put_back(first);
            }
            None => return,
        }
        let Some(table) = self.table() else { return };
        let (align, rules, shade) = (column.align, column.rules, table.row_shade);
        table.cell = TableCell { columns: span, rows: 1, align, rules, shade, blocks: Vec::new() };
        table.after_cell = column.after;
        self.open_group(Opener::Internal, token.at);
        self.scope.is_one_line = !column.has_paragraphs;
        self.scope.has_background |= shade.is_some();
        self.tex.put_back(Token::command("cx@celltext", token.at));
        self.tex.push(&column.before);
    }

    /// An author's thick rule is often a copy of LaTeX's `\hline`, which hides the closing brace of
    /// its `\noalign` in a test and goes on to `\@xhline`. Drops the rest of such a macro.
    fn skip_own_rule(&mut self, content: &[Token]) -> bool {
        let Some(pending) = self.tex.pending() else { return false };
        let end = pending.iter().rposition(|next| next.name() == Some("@xhline"));
        let hides_brace = content.last().is_some_and(|last| last.is('`'));
        end.filter(|_| hides_brace).map(|end| pending.truncate(end)).is_some()
    }

    /// Reads rules and the like, and gives the first token of the cell. As in TeX, a protected macro
    /// is not expanded for this, since the column may put it into a formula.
    fn read_between_rows(&mut self) -> Option<Token> {
        loop {
            let token = self.tex.next_token()?;
            let is_protected = matches!(self.tex.meaning(&token), Meaning::Macro(it) if it.reach != castex_tex::Reach::Everywhere);
            let is_mode_test = self.tex.primitive(&token) == Some("ifmmode");
            if !is_protected && !is_mode_test && self.tex.expand(token) {
                continue;
            }
            match self.tex.primitive(&token) {
                None if token.category() == Some(Category::Space) => {}
                Some("par") => {}
                Some("crcr") if self.table()?.row.is_empty() => {}
                Some(rule @ ("cx@hline" | "cx@midrule")) => {
                    let table = self.table()?;
                    table.rules.push((1, usize::MAX));
                    if rule == "cx@midrule" && table.head == 0 {
                        table.head = table.rows.len();
                    }
                }
                Some("cx@cline") => {
                    let range = self.plain_argument();
                    let ends = range.split('-').filter_map(|end| end.trim().parse::<usize>().ok());
                    self.table()?.rules.extend(ends.clone().min().zip(ends.max()));
                }
                Some("cx@rowshade") => {
                    let colour = self.colour_argument();
                    self.table()?.row_shade = colour;
                }
                Some("noalign") => {
                    let content = self.tex.balanced_text();
                    if self.skip_own_rule(&content)
                        || self.blocks_of(&content).iter().any(|it| matches!(it, Block::Rule))
                    {
                        self.table()?.rules.push((1, usize::MAX));
                    }
                }
                Some("cx@endpart") => {
                    let part = self.plain_argument();
                    self.table()?.end_part(&part);
                }
                Some("input") => self.obey(token),
                _ => return Some(token),
            }
        }
    }
}
