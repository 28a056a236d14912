//! The environments that make tables, and the arguments of each.

use super::columns::{Align, Column, Preamble, bracket_sign};
use super::rows::Bracket;
use super::{Layout, Table, diagrams, nicematrix};
use crate::math::tree::{self, Cursor, Node, spelling};
use crate::pattern;

/// What follows an environment's name, before its rows.
#[derive(Clone, Copy, PartialEq)]
enum Arguments {
    /// An optional position, such as `[t]`.
    Position,
    /// A position and a preamble.
    Columns,
    /// A position, and a number of columns that MathML has no use for.
    Count,
    /// An optional alignment or preamble, such as `[r]` or `[cc|c]`.
    Matrix,
    Ieee,
    /// What stands to the left of the brace.
    Lead,
    Nicematrix,
    Diagram,
    None,
}

/// The delimiters that the first letter of a name such as `pmatrix` stands for.
pub fn fences(letter: &str) -> Option<(String, String)> {
    let (open, close) = match letter {
        "p" => ("(", ")"),
        "b" => ("[", "]"),
        "B" => ("\\{", "\\}"),
        "v" => ("|", "|"),
        "V" => ("\\|", "\\|"),
        _ => return None,
    };
    Some((open.into(), close.into()))
}

/// The empty table that the environment `name` starts with.
fn start(name: &str) -> Option<(Table, Arguments)> {
    let bare = name.strip_suffix('*').unwrap_or(name);
    let of = |layout| Table { layout, ..Table::default() };
    if let Some(found) =
        pattern!("^([pbBvV]?)(matrix|smallmatrix|NiceMatrix|NiceArray)$").captures(bare)
    {
        let (layout, arguments) = match &found[2] {
            "matrix" => (Layout::Matrix, Arguments::Matrix),
            "smallmatrix" => (Layout::Small, Arguments::Matrix),
            _ => (Layout::Array, Arguments::Nicematrix),
        };
        return Some((Table { fences: fences(&found[1]), ..of(layout) }, arguments));
    }
    Some(match bare {
        "array" | "blockarray" => (of(Layout::Array), Arguments::Columns),
        "darray" => (Table { is_display: true, ..of(Layout::Array) }, Arguments::Columns),
        "tabular" => (Table { is_text: true, ..of(Layout::Array) }, Arguments::Columns),
        "subarray" | "crampedsubarray" => (of(Layout::Small), Arguments::Columns),
        "bordermatrix" | "kbordermatrix" => {
            let fences = fences(if bare == "bordermatrix" { "p" } else { "b" });
            (Table { fences, ..of(Layout::Array) }, Arguments::None)
        }
        "cases" | "dcases" | "rcases" | "drcases" => {
            let (open, close) = if bare.contains('r') { (".", "\\}") } else { ("\\{", ".") };
            let fences = Some((open.into(), close.into()));
            (Table { fences, ..cases(bare.starts_with('d'), name != bare) }, Arguments::None)
        }
        "numcases" | "subnumcases" => (cases(true, true), Arguments::Lead),
        "align" | "flalign" | "split" => (of(Layout::Aligned), Arguments::None),
        "aligned" => (of(Layout::Aligned), Arguments::Position),
        "alignat" | "alignedat" => {
            (Table { is_compact: true, ..of(Layout::Aligned) }, Arguments::Count)
        }
        "xalignat" | "xxalignat" => (of(Layout::Aligned), Arguments::Count),
        "eqnarray" => (of(Layout::Eqnarray), Arguments::None),
        "IEEEeqnarray" | "IEEEeqnarraybox" => (of(Layout::Eqnarray), Arguments::Ieee),
        "gather" | "equation" | "displaymath" => (of(Layout::Gathered), Arguments::None),
        "gathered" => (of(Layout::Gathered), Arguments::Position),
        "lgathered" => (Table { align: Align::Left, ..of(Layout::Gathered) }, Arguments::Position),
        "rgathered" => (Table { align: Align::Right, ..of(Layout::Gathered) }, Arguments::Position),
        "multline" => (of(Layout::Multline), Arguments::None),
        "multlined" => (of(Layout::Multline), Arguments::Position),
        "NiceArrayWithDelims" => (of(Layout::Array), Arguments::Nicematrix),
        "CD" => (Table { is_display: true, ..of(Layout::Array) }, Arguments::Diagram),
        _ => return None,
    })
}

fn cases(is_display: bool, has_text: bool) -> Table {
    let column = |is_text| Column { align: Align::Left, is_text, ..Column::default() };
    let preamble =
        Preamble { columns: vec![column(false), column(has_text)], brackets: Vec::new() };
    Table { layout: Layout::Cases, is_display, preamble, ..Table::default() }
}

pub fn is_environment(name: &str) -> bool {
    name == "block" || start(name).is_some()
}

/// Reads from just after `\begin` to the end of the environment.
pub fn environment(rest: &mut Cursor) -> Result<Table, String> {
    let mut name = spelling(rest.argument());
    let mut body = Cursor(rest.until(|_| false));
    if rest.next().and_then(Node::command) != Some("end") || spelling(rest.argument()) != name {
        return Err(format!("\\begin{{{name}}} is never ended"));
    }
    // The reader numbers the rows of few environments. A stand-in uses one of those, and says by
    // `\tablelayout{numcases}` how the rows are to be set.
    let mut ahead = body;
    ahead.skip_spaces();
    if ahead.eat_command(|command| command == "tablelayout").is_some() {
        name = spelling(ahead.argument());
        body = ahead;
    }
    let (mut table, arguments) =
        start(&name).ok_or_else(|| format!("unknown environment {name}"))?;
    match arguments {
        Arguments::Nicematrix => return nicematrix::read(table, &name, body),
        Arguments::Diagram => {
            table.read_rows(&diagrams::as_array(body)?)?;
            return Ok(table);
        }
        Arguments::Matrix => table.read_matrix_option(&mut body)?,
        Arguments::Lead => table.lead = tree::filled("#1{}", &[body.argument()])?,
        Arguments::Ieee => {
            while body.option().is_some() {}
            table.preamble = Preamble::read_ieee(body.argument());
        }
        Arguments::None => {}
        Arguments::Position | Arguments::Count | Arguments::Columns => skip_position(&mut body),
    }
    match arguments {
        Arguments::Count => _ = body.argument(),
        Arguments::Columns => table.read_columns(&mut body)?,
        _ => {}
    }
    table.read_rows(body.0)?;
    let rows = 0..table.rows.len();
    if arguments == Arguments::Lead {
        table.brackets.push(Bracket { sign: '{', opens: true, boundary: 0, rows });
    } else if name.ends_with("bordermatrix") {
        table.set_border([true, false, false, true])?;
    }
    Ok(table)
}

/// Skips `[t]`, and the width that `multlined` may have. Other brackets belong to the first cell.
fn skip_position(body: &mut Cursor) {
    let mut ahead = *body;
    ahead.skip_spaces();
    if matches!(ahead.option(), Some([Node::Char('t' | 'b' | 'c')])) {
        *body = ahead;
    }
    crate::math::lengths::row_gap(&mut ahead).inspect(|_| *body = ahead);
}

impl Table {
    fn read_matrix_option(&mut self, body: &mut Cursor) -> Result<(), String> {
        let mut ahead = *body;
        let Some(option) = ahead.option() else { return Ok(()) };
        let spelled = spelling(option);
        if let Some(align) = Align::of_letter(&spelled) {
            self.align = align;
        } else if pattern!(r"^([lcr|: ]|\*\{?\d+\}?\{?[lcr|]+\}?|[@!]\{[^{}]*\})+$")
            .is_match(&spelled)
        {
            self.preamble = Preamble::read(option)?;
        } else {
            return Ok(());
        }
        *body = ahead;
        Ok(())
    }

    /// Reads a preamble, which delarray lets stand between delimiters: `\begin{array}({cc})`.
    fn read_columns(&mut self, body: &mut Cursor) -> Result<(), String> {
        body.skip_spaces();
        let is_fence = |node| {
            let spelled = spelling(std::slice::from_ref(node));
            (spelled == "." || bracket_sign(&spelled).is_some()).then_some(spelled + " ")
        };
        if let [open, Node::Group(columns), close, ..] = body.0
            && let Some(fences) = is_fence(open).zip(is_fence(close))
        {
            self.fences = Some(fences);
            self.preamble = Preamble::read(columns)?;
            body.take(3);
        } else {
            self.preamble = Preamble::read(body.argument())?;
        }
        Ok(())
    }
}
