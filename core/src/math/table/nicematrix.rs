//! nicematrix's options and blocks. What it draws with TikZ is an error here, so that LaTeX draws it.

use super::columns::{Align, Column, Line, MAX_COLUMNS, Preamble};
use super::rows::Rule;
use super::{Bracket, Layout, Table};
use crate::math::colours::Named;
use crate::math::tree::{self, Cursor, Node, spelling};

/// The options that only adjust space, or name things for drawings.
const SPACING: &str = "t b baseline margin left-margin right-margin extra-margin extra-left-margin \
    extra-right-margin columns-width cell-space-limits cell-space-top-limit cell-space-bottom-limit \
    name nullify-dots renew-dots renew-matrix parallelize-diags xdots delimiters rules colortbl-like \
    color-inside create-medium-nodes create-large-nodes create-extra-nodes allow-duplicate-names \
    rounded-corners line-width respect-arraystretch v-center transparent";
/// The rows and columns outside the brackets: at the top, right, bottom and left.
const BORDERS: [&str; 4] = ["first-row", "last-col", "last-row", "first-col"];

/// Content that lies over several cells, made by `\Block` or `\multirow`.
#[derive(Clone, Default)]
pub struct Block {
    /// A negative number of rows ends at this row. `None` goes to the table's edge.
    pub rows: Option<isize>,
    pub columns: Option<usize>,
    pub content: Vec<Node>,
    pub align: Option<Align>,
    pub fill: Option<Named>,
    pub is_framed: bool,
    /// Whether its content is text, as that of `\multirow` is in an array too.
    pub is_text: bool,
}

/// The pairs of a list such as `small, last-col=4`.
fn options(nodes: &[Node]) -> Vec<(String, &[Node])> {
    let pair = |option| {
        let mut rest = Cursor(option);
        let key = spelling(rest.until(|node| *node == Node::Char('=')));
        rest.next();
        rest.skip_spaces();
        let value = if let [Node::Group(inner)] = rest.0 { inner } else { rest.0 };
        (key.trim().to_string(), value)
    };
    nodes.split(|node| *node == Node::Char(',')).map(pair).filter(|it| !it.0.is_empty()).collect()
}

fn check_is_spacing(key: &str) -> Result<(), String> {
    let family = key.split('/').next().unwrap_or_default();
    match SPACING.split_ascii_whitespace().any(|it| it == family) {
        true => Ok(()),
        false => Err(format!("nicematrix's option {key} needs LaTeX")),
    }
}

impl Block {
    /// Reads `[options]{rows-columns}<format>{content}`.
    pub fn read(rest: &mut Cursor) -> Result<Block, String> {
        let mut block = Block::default();
        for (key, value) in options(rest.option().unwrap_or_default()) {
            match key.as_str() {
                "l" | "c" | "r" => block.align = Align::of_letter(&key),
                "draw" => block.is_framed = true,
                "fill" => block.fill = Some(Named::new(&[], value)),
                "color" => block.content = tree::filled(r"\color{#1}", &[value])?,
                _ => check_is_spacing(&key)?,
            }
        }
        let size = spelling(rest.argument());
        let (rows, columns) = size.split_once('-').unwrap_or(("1", "1"));
        block.rows = rows.trim().parse().ok();
        block.columns = columns.trim().parse().ok();
        rest.skip_spaces();
        let mut scale = "";
        if rest.eat('<') {
            let format = rest.until(|node| *node == Node::Char('>'));
            rest.next();
            if crate::pattern!(r"\\(?i:large|huge)").is_match(&spelling(format)) {
                scale = r"\displaystyle\mathlarger";
            }
            block.content.extend_from_slice(format);
        }
        match rest.argument() {
            content if tree::is_blank(content) => block.content.clear(),
            content if content.iter().any(|node| node.command() == Some("\\")) => {
                block.content.extend(tree::filled(r"\begin{matrix}#1\end{matrix}", &[content])?);
            }
            content => block.content.extend(tree::filled(&format!("{scale}{{#1}}"), &[content])?),
        }
        Ok(block)
    }

    /// Reads `[position]{rows}[struts]{width}[shift]{text}`.
    pub fn read_multirow(rest: &mut Cursor) -> Result<Block, String> {
        rest.option();
        let rows = spelling(rest.argument()).trim().parse::<f64>();
        let rows = rows.map_err(|_| "\\multirow needs a number of rows")?.round() as isize;
        _ = (rest.option(), rest.argument(), rest.option());
        let content = rest.argument().to_vec();
        Ok(Block { rows: Some(rows), columns: Some(1), content, is_text: true, ..Block::default() })
    }
}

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
