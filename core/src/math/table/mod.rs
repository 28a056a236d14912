//! Arrays, matrices and aligned equations with their numbers.
//!
//! `environments` says what kind of table a name makes. `columns` reads its preamble and `rows` its
//! body. `grid` gives each cell its place, and `write` makes MathML or amsmath of the grid.

mod blocks;
mod columns;
mod diagrams;
mod environments;
mod grid;
mod nicematrix;
mod rows;
mod write;

use columns::{Align, Column, Preamble};
pub use environments::{environment, is_environment};
pub use rows::is_structure;
use rows::{Bracket, Row, Rule};

use super::tree::Node;

#[derive(Clone, Copy, Default, PartialEq)]
enum Layout {
    #[default]
    Array,
    Matrix,
    Small,
    Cases,
    /// Pairs of columns that meet at a relation.
    Aligned,
    Eqnarray,
    Gathered,
    /// The first line to the left and the last to the right.
    Multline,
}

#[derive(Default)]
pub struct Table {
    layout: Layout,
    /// Whether cells are in display style although the layout's are not, as in `dcases`.
    is_display: bool,
    /// Whether pairs of columns have no space between them, as in `alignat`.
    is_compact: bool,
    /// Whether all cells are text, as in `tabular`.
    is_text: bool,
    /// The delimiters around the whole table, as they follow `\left` and `\right`.
    fences: Option<(String, String)>,
    brackets: Vec<Bracket>,
    /// What stands to the left of all rows, as in `numcases`.
    lead: Vec<Node>,
    preamble: Preamble,
    /// The alignment of the columns that the preamble does not name.
    align: Align,
    rows: Vec<Row>,
    rules_below: Vec<Rule>,
    /// Whether nicematrix's dots run on through empty cells.
    extends_dots: bool,
}

/// The formula as a table, if it has a number or several lines but no environment for them.
pub fn of_formula(nodes: &[Node], display: bool) -> Result<Option<Table>, String> {
    if !display {
        return Ok(None);
    }
    let mut table = Table::default();
    table.read_rows(nodes)?;
    table.layout = if table.width() > 1 { Layout::Aligned } else { Layout::Gathered };
    Ok((table.rows.len() > 1 || table.is_numbered()).then_some(table))
}

impl Table {
    fn read_rows(&mut self, body: &[Node]) -> Result<(), String> {
        (self.rows, self.brackets) = rows::read(body)?;
        let last = self.rows.pop_if(|row| row.is_blank());
        self.rules_below = last.map(|row| row.rules).unwrap_or_default();
        Ok(())
    }

    fn is_numbered(&self) -> bool {
        self.rows.iter().any(|row| row.tag.is_some())
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Row::width).max().unwrap_or(1)
    }

    /// The format of the column `index`, counted from 0, in `row`.
    fn column(&self, row: &Row, index: usize) -> Column {
        let align = match (self.layout, index) {
            (Layout::Aligned, _) if index.is_multiple_of(2) => Align::Right,
            (Layout::Eqnarray, 0) => Align::Right,
            (Layout::Aligned | Layout::Cases, _) | (Layout::Eqnarray, 2) => Align::Left,
            _ => self.align,
        };
        let preamble = row.preamble.as_deref().unwrap_or(&self.preamble);
        preamble.columns.get(index).cloned().unwrap_or(Column { align, ..Column::default() })
    }

    /// Moves the fences inside the table, so that `outside` rows and columns stand beyond them: at the
    /// top, right, bottom and left.
    fn set_border(&mut self, outside: [bool; 4]) -> Result<(), String> {
        let [top, right, bottom, left] = outside.map(usize::from);
        let rows = top..self.rows.len().saturating_sub(bottom);
        let Some((open, close)) = self.fences.take() else { return Ok(()) };
        let sides = [(open, true, left), (close, false, self.width().saturating_sub(right))];
        for (fence, opens, boundary) in sides.into_iter().filter(|side| side.0 != ".") {
            let sign = columns::bracket_sign(&fence).ok_or("this bordered matrix needs LaTeX")?;
            self.brackets.push(Bracket { sign, opens, boundary, rows: rows.clone() });
        }
        Ok(())
    }
}
