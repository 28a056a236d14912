//! A table as MathML or as amsmath.

use super::columns::{Align, Line};
use super::grid::{BOTTOM, Grid, LEFT, Placed, RIGHT, TOP};
use super::{Layout, Table};
use crate::math::text::{self, Font};
use crate::math::tree::{self, Node};
use crate::math::writer::{Style, Writer, Written};

/// Each side of a cell, with the class of a line there and its name in CSS.
const SIDES: [(usize, &str, &str); 4] = [
    (TOP, "castex-above", "top"),
    (BOTTOM, "castex-below", "bottom"),
    (LEFT, "castex-before", "left"),
    (RIGHT, "castex-after", "right"),
];
/// The stylesheet's space below a cell, in ems.
const USUAL_GAP: f64 = 0.25;

/// Each bracket with its shape in the stylesheet, and its top, middle and bottom pieces in Unicode.
const BRACKETS: [(char, &str, [char; 3]); 8] = [
    ('(', "round", ['⎛', '⎜', '⎝']),
    (')', "round castex-mirrored", ['⎞', '⎟', '⎠']),
    ('[', "square", ['⎡', '⎢', '⎣']),
    (']', "square castex-mirrored", ['⎤', '⎥', '⎦']),
    ('{', "curly", ['⎧', '⎪', '⎩']),
    ('}', "curly castex-mirrored", ['⎫', '⎪', '⎭']),
    ('|', "straight", ['|'; 3]),
    ('‖', "double", ['‖'; 3]),
];

impl Table {
    pub fn write(&self, writer: &mut Writer) -> Written {
        // Laying a block or a bracket looks at every cell.
        let blocks = self.rows.iter().flat_map(|row| &row.cells).filter(|it| it.block.is_some());
        let passes = 1 + (blocks.count() + self.brackets.len()) / 10;
        let preamble: usize = self.preamble.columns.iter().map(|it| it.size()).sum();
        writer.spend(self.rows.len().saturating_mul(self.width() * passes + preamble))?;
        let grid = self.grid()?;
        let table = writer.in_style(self.style(), |writer| match writer.makes_mathml() {
            true => self.mathml(writer, &grid).map(|mathml| writer.insert(mathml)),
            false => self.amsmath(writer, &grid),
        })?;
        Ok(match &self.fences {
            Some((open, close)) => format!("\\left{open}{table}\\right{close}"),
            None => table,
        })
    }

    fn style(&self) -> Style {
        match self.layout {
            Layout::Small => Style::Script,
            Layout::Array | Layout::Matrix | Layout::Cases if !self.is_display => Style::Text,
            _ => Style::Display,
        }
    }

    fn content(&self, writer: &mut Writer, cell: &Placed) -> Written {
        if tree::is_blank(&cell.content) {
            return Ok(String::new());
        }
        let latex = match cell.is_text {
            true => text::write(writer, trimmed(&cell.content), Font::default())?,
            false => writer.list(&cell.content)?,
        };
        let is_small = self.layout == Layout::Small && writer.makes_mathml();
        Ok(if is_small { format!("{{\\scriptstyle {latex}}}") } else { latex })
    }

    fn amsmath(&self, writer: &mut Writer, grid: &Grid) -> Written {
        let mut lines = vec![vec![String::new(); grid.tracks.len()]; self.rows.len()];
        let mut letters = vec!["c"; grid.tracks.len()];
        for cell in grid.cells.iter().rev() {
            let columns = grid.columns(cell);
            if let Some((.., pieces)) = BRACKETS.iter().find(|it| Some(it.0) == cell.bracket) {
                for row in cell.rows.clone() {
                    let piece =
                        usize::from(row > cell.rows.start) + usize::from(row + 1 == cell.rows.end);
                    lines[row][columns.start] = format!("\\text{{{}}}", pieces[piece]);
                }
                continue;
            }
            lines[cell.rows.start][columns.start] = self.content(writer, cell)?;
            match cell.align {
                Align::Left if columns.len() == 1 => letters[columns.start] = "l",
                Align::Right if columns.len() == 1 => letters[columns.start] = "r",
                _ => {}
            }
        }
        let mut written = Vec::new();
        for (row, cells) in self.rows.iter().zip(lines) {
            let mut line = cells.join("&");
            if let Some(tag) = &row.tag {
                line += &format!("\\qquad{}", text::write(writer, tag, Font::default())?);
            }
            // A bracket would be taken for the option of the `\\` before it.
            written.push(if line.trim_start().starts_with('[') {
                format!("{{}}{line}")
            } else {
                line
            });
        }
        let is_centred = letters.iter().all(|letter| *letter == "c");
        let (name, letters) = match self.layout {
            Layout::Gathered | Layout::Multline if written.len() == 1 && letters.len() == 1 => {
                return Ok(written.concat());
            }
            Layout::Aligned => ("aligned", String::new()),
            Layout::Matrix | Layout::Small if is_centred => ("matrix", String::new()),
            _ => ("array", format!("{{{}}}", letters.concat())),
        };
        Ok(format!("\\begin{{{name}}}{letters}{}\\end{{{name}}}", written.join("\\\\ ")))
    }

    fn mathml(&self, writer: &mut Writer, grid: &Grid) -> Written {
        let class = match self.layout {
            Layout::Array | Layout::Matrix => "array",
            Layout::Cases => "cases",
            Layout::Small => "small",
            Layout::Aligned => "aligned",
            Layout::Eqnarray | Layout::Gathered | Layout::Multline => "lines",
        };
        let style = match self.style() {
            Style::Display => " displaystyle=\"true\"",
            Style::Text => "",
            _ => " scriptlevel=\"1\"",
        };
        let is_numbered = self.is_numbered();
        let numbered = if is_numbered { " castex-numbered" } else { "" };
        let mut mathml = format!("<mtable class=\"castex-{class}{numbered}\"{style}>");
        let mut cells = grid.cells.iter().peekable();
        for (index, row) in self.rows.iter().enumerate() {
            mathml +=
                if is_numbered { "<mtr><mtd class=\"castex-margin\"></mtd>" } else { "<mtr>" };
            let own: Vec<_> =
                std::iter::from_fn(|| cells.next_if(|it| it.rows.start == index)).collect();
            for (place, cell) in own.iter().enumerate() {
                let columns = grid.columns(cell);
                // Beside a cell of an earlier row, a row's first or last cell is not at the edge.
                let inner = [
                    (place == 0 && columns.start > 0, "castex-not-first"),
                    (place + 1 == own.len() && columns.end < grid.tracks.len(), "castex-not-last"),
                ];
                let classes = inner.iter().filter(|it| it.0).map(|it| it.1.into()).collect();
                mathml += &self.cell(writer, cell, classes, columns.len(), row.gap)?;
            }
            if is_numbered {
                let tag = text::write(writer, row.tag.as_deref().unwrap_or(&[]), Font::default())?;
                let tag = writer.finish(&tag)?.replace("</mtext><mtext>", "");
                mathml += &format!("<mtd class=\"castex-tag\" columnalign=\"right\">{tag}</mtd>");
            }
            mathml += "</mtr>";
        }
        Ok(mathml + "</mtable>")
    }

    fn cell(
        &self,
        writer: &mut Writer,
        cell: &Placed,
        mut classes: Vec<String>,
        columns: usize,
        gap: f64,
    ) -> Written {
        let mut styles = Vec::new();
        for (side, class, name) in SIDES {
            classes.extend(cell.lines[side].map(|_| class.to_string()));
            match cell.lines[side] {
                Some(Line::Dashed) => styles.push(format!("border-{name}-style:dashed")),
                Some(Line::Double) => styles.push(format!("border-{name}:0.25em double")),
                _ => {}
            }
            if cell.is_tight[side] {
                styles.push(format!("padding-{name}:0"));
            }
        }
        classes.extend(cell.class.map(String::from));
        if gap > 0.0 && cell.rows.len() == 1 {
            styles.push(format!("padding-bottom:{:.2}em", USUAL_GAP + gap));
        }
        if let Some(fill) = &cell.fill {
            styles.push(fill.resolve(writer)?.background());
        }
        let content = match BRACKETS.iter().find(|it| Some(it.0) == cell.bracket) {
            Some((sign, shape, _)) => {
                classes.push(format!("castex-bracket castex-{shape}"));
                format!("<mo>{sign}</mo>")
            }
            None => spaced(self.content(writer, cell).and_then(|latex| writer.finish(&latex))?),
        };
        let span = |count: usize| if count > 1 { count.to_string() } else { String::new() };
        let align = match cell.align {
            Align::Left => "left",
            Align::Centre => "",
            Align::Right => "right",
        };
        let attributes = [
            ("class", classes.join(" ")),
            ("columnalign", align.into()),
            ("columnspan", span(columns)),
            ("rowspan", span(cell.rows.len())),
            ("style", styles.join(";")),
        ];
        let given = attributes.iter().filter(|(_, value)| !value.is_empty());
        let attributes: String =
            given.map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
        Ok(format!("<mtd{attributes}>{content}</mtd>"))
    }
}

/// A cell's content. Browsers give a lone sign its space, as `{}={}` asks, only beside an identifier.
fn spaced(mathml: String) -> String {
    const EMPTY: &str = "<mrow></mrow>";
    let sign = mathml.trim_start_matches(EMPTY).trim_end_matches(EMPTY);
    let is_lone = crate::pattern!("^<mo[^>]*>[^<]*</mo>$").is_match(sign);
    if is_lone { mathml.replace(EMPTY, "<mi></mi>") } else { mathml }
}

fn trimmed(mut nodes: &[Node]) -> &[Node] {
    while let [Node::Space, rest @ ..] | [rest @ .., Node::Space] = nodes {
        nodes = rest;
    }
    nodes
}
