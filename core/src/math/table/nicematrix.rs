//! nicematrix's environments. What it draws with TikZ is an error here, so that LaTeX draws it.

use super::blocks::{check_is_spacing, options};
use super::columns::{Align, Column, Line, MAX_COLUMNS, Preamble};
use super::rows::{Bracket, Rule};
use super::{Layout, Table};
use crate::math::tree::{self, Cursor, Node, spelling};

/// The rows and columns outside the brackets: at the top, right, bottom and left.
const BORDERS: [&str; 4] = ["first-row", "last-col", "last-row", "first-col"];

/// Reads the arguments and the body of the environment `name`.
pub fn read(mut table: Table, name: &str, mut body: Cursor) -> Result<Table, String> {
    if name == "NiceArrayWithDelims" {
        let [open, close] = [(); 2].map(|()| spelling(body.argument()) + " ");
        table.fences = Some((open, close));
    }
    let mut given = options(body.option().unwrap_or_default());
    if name.contains("Array") {
        table.preamble = Preamble::read(body.argument())?;
        body.skip_spaces();
        given.extend(options(body.option().unwrap_or_default()));
    }
    if body.0.iter().any(|node| matches!(node.command(), Some("CodeBefore" | "CodeAfter"))) {
        return Err("what nicematrix draws before or after a matrix needs LaTeX".into());
    }
    table.extends_dots = true;
    table.read_rows(body.0)?;
    let outside = BORDERS.map(|border| given.iter().any(|(key, _)| key == border));
    let [top, right, bottom, left] = outside.map(usize::from);
    let rows = top..table.rows.len().saturating_sub(bottom);
    let width = table.width().saturating_sub(left + right).min(MAX_COLUMNS);
    for (key, _) in &given {
        table.align = Align::of_letter(key).unwrap_or(table.align);
    }
    let usual = Column { align: table.align, ..Column::default() };
    // With a preamble, a last column may be there although no row reaches it.
    let has_last_column = right == 1
        && (table.preamble.columns.is_empty()
            || table.width() > left + table.preamble.columns.len());
    let width = if right == 1 && !has_last_column { width + 1 } else { width };
    table.preamble.columns.resize(width, usual);
    for (key, value) in &given {
        match key.as_str() {
            "small" => table.layout = Layout::Small,
            "hlines" | "vlines" | "hvlines" | "hvlines-except-borders" if tree::is_blank(value) => {
                table.add_lines(key, &rows, left..=(left + width).saturating_sub(1));
            }
            "l" | "c" | "r" => {}
            _ if BORDERS.contains(&key.trim_start_matches("code-for-")) => {}
            _ => check_is_spacing(key)?,
        }
    }
    let rules = table.rows.iter_mut().flat_map(|row| &mut row.rules).chain(&mut table.rules_below);
    for rule in rules.filter(|rule| *rule.columns.end() == MAX_COLUMNS) {
        rule.columns = left..=(left + width).saturating_sub(1);
    }
    table.add_outer_columns(left == 1, has_last_column, &rows);
    for (key, code) in &given {
        table.add_code(key, code, &rows, left + width);
    }
    for &(sign, opens, boundary) in &table.preamble.brackets {
        table.brackets.push(Bracket { sign, opens, boundary: boundary + left, rows: rows.clone() });
    }
    if outside.contains(&true) {
        table.set_border([top == 1, has_last_column, bottom == 1, left == 1])?;
    }
    Ok(table)
}

impl Table {
    /// The lines of `hlines` and its like. Beside a bracket there is none.
    fn add_lines(
        &mut self,
        key: &str,
        rows: &std::ops::Range<usize>,
        columns: std::ops::RangeInclusive<usize>,
    ) {
        let has_frame = !key.ends_with("borders");
        if key.starts_with('h') {
            let rule = Rule { columns, line: Line::Solid };
            let edge = usize::from(!has_frame);
            for index in rows.start + edge..(rows.end + 1 - edge) {
                let rules =
                    self.rows.get_mut(index).map_or(&mut self.rules_below, |it| &mut it.rules);
                rules.push(rule.clone());
            }
        }
        if key != "hlines" {
            let edge = (has_frame && self.fences.is_none()).then_some(Line::Solid);
            let columns = &mut self.preamble.columns;
            columns.iter_mut().for_each(|column| column.right.line = Some(Line::Solid));
            columns.first_mut().into_iter().for_each(|first| first.left.line = edge);
            columns.last_mut().into_iter().for_each(|last| last.right.line = edge);
        }
    }

    /// The columns outside the brackets lean towards them, and the outer rows have no vertical lines.
    fn add_outer_columns(
        &mut self,
        has_first: bool,
        has_last: bool,
        rows: &std::ops::Range<usize>,
    ) {
        let column = |align| Column { align, ..Column::default() };
        if has_first {
            self.preamble.columns.insert(0, column(Align::Right));
        }
        if has_last {
            self.preamble.columns.push(column(Align::Left));
        }
        let mut unruled = self.preamble.clone();
        for column in &mut unruled.columns {
            (column.left.line, column.right.line) = (None, None);
        }
        let unruled = std::rc::Rc::new(unruled);
        for (_, row) in self.rows.iter_mut().enumerate().filter(|it| !rows.contains(&it.0)) {
            row.preamble = Some(unruled.clone());
        }
    }

    /// Puts the value of an option such as `code-for-first-row` at the start of each of its cells.
    fn add_code(&mut self, key: &str, code: &[Node], rows: &std::ops::Range<usize>, last: usize) {
        for (index, row) in self.rows.iter_mut().enumerate() {
            for (column, cell) in row.cells.iter_mut().enumerate() {
                let applies = match key {
                    "code-for-first-row" => index < rows.start,
                    "code-for-last-row" => index >= rows.end,
                    "code-for-first-col" => column == 0 && self.preamble.columns.len() > 1,
                    "code-for-last-col" => column == last,
                    _ => false,
                };
                if applies && !tree::is_blank(&cell.content) {
                    cell.content.splice(..0, code.iter().cloned());
                }
            }
        }
    }
}
