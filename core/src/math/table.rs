//! Arrays, matrices and aligned equations with their numbers.

use super::rewrite::{Writer, Written};
use super::text::{self, Font};
use super::tree::{Cursor, Node, spelling};

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Array,
    Tabular,
    Matrix,
    Small,
    Cases,
    /// Pairs of columns that meet at a relation.
    Aligned,
    Eqnarray,
    Gathered,
}

#[derive(Clone, Copy, Default)]
struct Column {
    align: Option<&'static str>,
    rule_before: bool,
    rule_after: bool,
}

#[derive(Default)]
struct Row {
    cells: Vec<Vec<Node>>,
    /// The first and last column, from 1, of each rule above the row.
    rules: Vec<(usize, usize)>,
    tag: Option<Vec<Node>>,
}

pub struct Table {
    layout: Layout,
    fences: (&'static str, &'static str),
    columns: Vec<Column>,
    rows: Vec<Row>,
    rules_below: Vec<(usize, usize)>,
}

/// The formula as a table, if it has a number or several lines but no environment for them.
pub fn of_formula(nodes: &[Node], display: bool) -> Option<Table> {
    let table = Table::new(Layout::Gathered, ("", ""), Vec::new(), nodes);
    let has_columns = table.rows.iter().any(|row| row.cells.len() > 1);
    let layout = if has_columns { Layout::Aligned } else { Layout::Gathered };
    (display && (table.rows.len() > 1 || table.is_numbered())).then_some(Table { layout, ..table })
}

/// Reads from just after `\begin` to the end of the environment.
pub fn environment(rest: &mut Cursor) -> Result<Table, String> {
    let name = spelling(rest.argument());
    let mut body = Cursor(rest.until(|_| false));
    if rest.next().and_then(Node::command) != Some("end") || spelling(rest.argument()) != name {
        return Err(format!("\\begin{{{name}}} is never ended"));
    }
    let (layout, fences) = layout(&name).ok_or_else(|| format!("unknown environment {name}"))?;
    let mut ahead = body;
    if ahead.option().is_some_and(|it| matches!(it, [Node::Char('t' | 'b' | 'c' | 'l' | 'r')])) {
        body = ahead;
    }
    let has_columns = matches!(layout, Layout::Array | Layout::Tabular) || name == "subarray";
    let columns = if has_columns { columns(body.argument()) } else { Vec::new() };
    if name.trim_end_matches('*').ends_with("at") {
        body.argument();
    }
    Ok(Table::new(layout, fences, columns, body.0))
}

/// How the environment `name` is set, and its brackets.
pub fn layout(name: &str) -> Option<(Layout, (&'static str, &'static str))> {
    Some(match name.trim_end_matches('*') {
        "array" | "darray" => (Layout::Array, ("", "")),
        "tabular" => (Layout::Tabular, ("", "")),
        "matrix" => (Layout::Matrix, ("", "")),
        "pmatrix" => (Layout::Matrix, ("(", ")")),
        "bmatrix" => (Layout::Matrix, ("[", "]")),
        "Bmatrix" => (Layout::Matrix, ("\\{", "\\}")),
        "vmatrix" => (Layout::Matrix, ("|", "|")),
        "Vmatrix" => (Layout::Matrix, ("\\|", "\\|")),
        "smallmatrix" | "subarray" => (Layout::Small, ("", "")),
        "psmallmatrix" => (Layout::Small, ("(", ")")),
        "bsmallmatrix" => (Layout::Small, ("[", "]")),
        "cases" | "dcases" => (Layout::Cases, ("\\{", ".")),
        "rcases" | "drcases" => (Layout::Cases, (".", "\\}")),
        "align" | "aligned" | "alignat" | "alignedat" | "flalign" | "split" => {
            (Layout::Aligned, ("", ""))
        }
        "eqnarray" => (Layout::Eqnarray, ("", "")),
        "gather" | "gathered" | "multline" | "multlined" | "equation" | "displaymath" => {
            (Layout::Gathered, ("", ""))
        }
        _ => return None,
    })
}

/// Whether the command `name` has a meaning only in a table.
pub fn is_structure(name: &str) -> bool {
    matches!(name, "cr" | "hline" | "cline" | "eqno" | "leqno" | "intertext" | "multicolumn")
}

fn columns(specification: &[Node]) -> Vec<Column> {
    let mut found: Vec<Column> = Vec::new();
    let mut rule_before = false;
    let mut rest = Cursor(specification);
    while let Some(node) = rest.next() {
        let Node::Char(letter) = node else { continue };
        let align = match letter {
            '|' | ':' => {
                *found.last_mut().map_or(&mut rule_before, |last| &mut last.rule_after) = true;
                continue;
            }
            '*' => {
                let count = spelling(rest.argument()).trim().parse().unwrap_or(1).min(100);
                let repeated: Vec<_> =
                    std::iter::repeat_n(rest.argument(), count).flatten().collect();
                let flat = repeated.into_iter().filter(|node| **node != Node::Char('*'));
                let more = columns(&flat.cloned().collect::<Vec<_>>());
                if let (Some(last), Some(first)) = (found.last_mut(), more.first()) {
                    last.rule_after |= first.rule_before;
                }
                found.extend(more);
                continue;
            }
            'l' | 'p' | 'm' | 'b' => Some("left"),
            'r' => Some("right"),
            letter if letter.is_alphabetic() => None,
            _ => continue,
        };
        found.push(Column { align, ..Column::default() });
    }
    if let Some(first) = found.first_mut() {
        first.rule_before |= rule_before;
    }
    found
}

fn rows(body: &[Node]) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut row = Row { cells: vec![Vec::new()], ..Row::default() };
    let mut rest = Cursor(body);
    let is_structure = |node: &Node| {
        let names =
            ["\\", "cr", "hline", "hdashline", "cline", "tag", "eqno", "leqno", "intertext"];
        *node == Node::Char('&') || node.command().is_some_and(|name| names.contains(&name))
    };
    loop {
        let content = rest.until(is_structure);
        row.cells.last_mut().into_iter().for_each(|cell| cell.extend_from_slice(content));
        let Some(node) = rest.next() else { break };
        match node.command() {
            None => row.cells.push(Vec::new()),
            Some("\\" | "cr") => {
                rest.eat('*');
                rest.option();
                let next = Row { cells: vec![Vec::new()], ..Row::default() };
                rows.push(std::mem::replace(&mut row, next));
            }
            Some("hline" | "hdashline") => row.rules.push((1, usize::MAX)),
            Some("cline") => {
                let range = spelling(rest.argument());
                let ends = range.split('-').filter_map(|end| end.trim().parse::<usize>().ok());
                row.rules.extend(ends.clone().min().zip(ends.max()));
            }
            Some("tag") if rest.eat('*') => row.tag = Some(rest.argument().to_vec()),
            Some("tag") => {
                let number = Node::Group(rest.argument().to_vec());
                row.tag = Some(vec![Node::Char('('), number, Node::Char(')')]);
            }
            Some("eqno" | "leqno") => {
                let number = Node::Group(rest.take(usize::MAX).to_vec());
                row.tag = Some(vec![Node::Command("ensuremath".into()), number]);
            }
            Some("intertext") => {
                let words =
                    vec![Node::Command("text".into()), Node::Group(rest.argument().to_vec())];
                rows.push(Row { cells: vec![words], ..Row::default() });
            }
            // A stray `\right` or `\end`, which the converter reports.
            Some(_) => row.cells.last_mut().into_iter().for_each(|cell| cell.push(node.clone())),
        }
    }
    rows.push(row);
    rows
}

impl Table {
    fn new(
        layout: Layout,
        fences: (&'static str, &'static str),
        columns: Vec<Column>,
        body: &[Node],
    ) -> Table {
        let mut rows = rows(body);
        let is_blank = |row: &mut Row| {
            row.tag.is_none()
                && matches!(&row.cells[..], [cell] if cell.iter().all(|it| *it == Node::Space))
        };
        let rules_below = rows.pop_if(is_blank).map(|row| row.rules).unwrap_or_default();
        Table { layout, fences, columns, rows, rules_below }
    }

    fn is_numbered(&self) -> bool {
        self.rows.iter().any(|row| row.tag.is_some())
    }

    fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(1)
    }

    fn column(&self, index: usize) -> Column {
        let align = match (self.layout, index) {
            (Layout::Aligned, _) if index.is_multiple_of(2) => Some("right"),
            (Layout::Eqnarray, 0) => Some("right"),
            (Layout::Aligned | Layout::Cases, _) | (Layout::Eqnarray, 2) => Some("left"),
            _ => None,
        };
        self.columns.get(index).copied().unwrap_or(Column { align, ..Column::default() })
    }

    pub fn write(&self, writer: &mut Writer) -> Written {
        let table = if writer.makes_mathml() {
            let is_display =
                matches!(self.layout, Layout::Aligned | Layout::Eqnarray | Layout::Gathered);
            let outer = std::mem::replace(&mut writer.display, is_display);
            let mathml = self.mathml(writer)?;
            writer.display = outer;
            writer.insert(mathml)
        } else {
            self.amsmath(writer)?
        };
        Ok(match self.fences {
            ("", "") => table,
            (open, close) => format!("\\left{open}{table}\\right{close}"),
        })
    }

    fn content(&self, writer: &mut Writer, nodes: &[Node], index: usize) -> Written {
        let group = [Node::Group(nodes.to_vec())];
        match self.layout {
            Layout::Tabular => text::write(writer, nodes, Font::default()),
            Layout::Small if writer.makes_mathml() => {
                Ok(format!("{{\\scriptstyle {}}}", writer.list(nodes)?))
            }
            // As in amsmath, an empty atom gives a leading relation or sign its space.
            Layout::Aligned if index % 2 == 1 => Ok(format!("{{}}{}", writer.list(nodes)?)),
            _ if nodes.iter().any(|node| node.command() == Some("over")) => writer.list(&group),
            _ => writer.list(nodes),
        }
    }

    fn amsmath(&self, writer: &mut Writer) -> Written {
        let mut lines = Vec::new();
        for row in &self.rows {
            let mut cells = Vec::new();
            for (index, nodes) in row.cells.iter().enumerate() {
                let (span, _, content) = spanning(nodes);
                cells.push(self.content(writer, content, index)? + &"&".repeat(span - 1));
            }
            let mut line = cells.join("&");
            if let Some(tag) = &row.tag {
                line += &format!("\\qquad{}", text::write(writer, tag, Font::default())?);
            }
            lines.push(line);
        }
        let letters = (0..self.width()).map(|index| &self.column(index).align.unwrap_or("c")[..1]);
        let (name, letters) = match self.layout {
            Layout::Gathered if lines.len() == 1 => return Ok(lines.concat()),
            Layout::Aligned => ("aligned", String::new()),
            Layout::Matrix | Layout::Small => ("matrix", String::new()),
            _ => ("array", format!("{{{}}}", letters.collect::<String>())),
        };
        Ok(format!("\\begin{{{name}}}{letters}{}\\end{{{name}}}", lines.join("\\\\ ")))
    }

    fn mathml(&self, writer: &mut Writer) -> Written {
        let (class, style) = match self.layout {
            Layout::Array | Layout::Tabular | Layout::Matrix => ("array", ""),
            Layout::Cases => ("cases", ""),
            Layout::Small => ("small", " scriptlevel=\"1\""),
            Layout::Aligned => ("aligned", " displaystyle=\"true\""),
            Layout::Eqnarray | Layout::Gathered => ("lines", " displaystyle=\"true\""),
        };
        let numbered = if self.is_numbered() { " castex-numbered" } else { "" };
        let mut mathml = format!("<mtable class=\"castex-{class}{numbered}\"{style}>");
        for (index, row) in self.rows.iter().enumerate() {
            let below = if index + 1 == self.rows.len() { &self.rules_below[..] } else { &[] };
            let cells = self.cells(writer, row, below)?;
            mathml += &if self.is_numbered() {
                let tag = text::write(writer, row.tag.as_deref().unwrap_or(&[]), Font::default())?;
                let tag = format!(
                    "<mtd class=\"castex-tag\" columnalign=\"right\">{}</mtd>",
                    writer.finish(&tag)?
                );
                format!("<mtr><mtd class=\"castex-margin\"></mtd>{cells}{tag}</mtr>")
            } else {
                format!("<mtr>{cells}</mtr>")
            };
        }
        Ok(mathml + "</mtable>")
    }

    fn cells(&self, writer: &mut Writer, row: &Row, below: &[(usize, usize)]) -> Written {
        let mut mathml = String::new();
        let mut cells = row.cells.iter();
        let mut index = 0;
        // Short rows are filled up, so that rules and numbers stay in their columns.
        while cells.len() > 0 || index < self.width() {
            let (span, own, nodes) = spanning(cells.next().map_or(&[], Vec::as_slice));
            let column = own.unwrap_or(self.column(index));
            let ruled = |rules: &[(usize, usize)]| {
                rules.iter().any(|it| (it.0..=it.1).contains(&(index + 1)))
            };
            let sides = [
                (ruled(&row.rules), "castex-above"),
                (ruled(below), "castex-below"),
                (column.rule_before, "castex-before"),
                (column.rule_after, "castex-after"),
                (self.layout == Layout::Aligned && index % 2 == 0 && index > 0, "castex-pair"),
            ];
            let classes: Vec<_> = sides.iter().filter(|side| side.0).map(|side| side.1).collect();
            mathml += "<mtd";
            if !classes.is_empty() {
                mathml += &format!(" class=\"{}\"", classes.join(" "));
            }
            if let Some(align) = column.align {
                mathml += &format!(" columnalign=\"{align}\"");
            }
            if span > 1 {
                mathml += &format!(" columnspan=\"{span}\"");
            }
            let latex = self.content(writer, nodes, index)?;
            mathml += &format!(">{}</mtd>", writer.finish(&latex)?);
            index += span;
        }
        Ok(mathml)
    }
}

/// A cell's width in columns, its own format if it is a `\multicolumn`, and its content.
fn spanning(cell: &[Node]) -> (usize, Option<Column>, &[Node]) {
    let mut rest = Cursor(cell);
    rest.skip_spaces();
    if rest.next().and_then(Node::command) != Some("multicolumn") {
        return (1, None, cell);
    }
    let span = spelling(rest.argument()).trim().parse().unwrap_or(1).clamp(1, 100);
    (span, columns(rest.argument()).pop(), rest.argument())
}
