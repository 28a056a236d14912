//! The preamble of an array: its columns, and what stands between them.

use crate::math::colours::Named;
use crate::math::tree::{self, Cursor, Node, spelling};

/// More columns than any page holds, and more nodes than any preamble needs once `*` is spelled out.
pub const MAX_COLUMNS: usize = 200;
const MAX_NODES: usize = 10_000;
/// Stands for a count that is a register, as in `*{\c@MaxMatrixCols}{c}`. Spare columns do no harm.
const UNKNOWN_COUNT: usize = 20;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Align {
    Left,
    #[default]
    Centre,
    Right,
}

impl Align {
    pub fn of_letter(letter: &str) -> Option<Align> {
        match letter.trim() {
            "l" => Some(Align::Left),
            "c" => Some(Align::Centre),
            "r" => Some(Align::Right),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Line {
    Solid,
    Dashed,
    Double,
}

impl Line {
    /// This line, drawn where there may already be one.
    pub fn beside(self, earlier: Option<Line>) -> Option<Line> {
        Some(if earlier.is_some() { Line::Double } else { self })
    }
}

/// What stands between two columns, or at a table's edge.
#[derive(Clone, Default)]
pub struct Gap {
    pub line: Option<Line>,
    /// The content of `@{…}` and `!{…}`.
    pub content: Vec<Node>,
    /// Whether `@{…}` has taken the place of the usual space.
    pub is_tight: bool,
}

#[derive(Clone, Default)]
pub struct Column {
    pub align: Align,
    pub is_text: bool,
    /// The content of `>{…}` and `<{…}`.
    pub before: Vec<Node>,
    pub after: Vec<Node>,
    pub fill: Option<Named>,
    pub left: Gap,
    pub right: Gap,
}

#[derive(Clone, Default)]
pub struct Preamble {
    pub columns: Vec<Column>,
    /// The brackets of blkarray and nicematrix: the sign, whether it opens, and the columns before it.
    pub brackets: Vec<(char, bool, usize)>,
}

/// The sign of a delimiter that can be drawn beside some of a table's rows.
pub fn bracket_sign(delimiter: &str) -> Option<char> {
    Some(match delimiter.trim() {
        "(" | "\\lgroup" => '(',
        ")" | "\\rgroup" => ')',
        "[" | "\\lbrack" => '[',
        "]" | "\\rbrack" => ']',
        "\\{" | "\\lbrace" => '{',
        "\\}" | "\\rbrace" => '}',
        "|" | "\\vert" | "\\lvert" | "\\rvert" => '|',
        "\\|" | "\\Vert" | "\\lVert" | "\\rVert" => '‖',
        _ => return None,
    })
}

/// `nodes` with each `*{3}{c}` spelled out.
fn repeated(nodes: &[Node]) -> Result<Vec<Node>, String> {
    let mut written = Vec::new();
    let mut rest = Cursor(nodes);
    while let Some(node) = rest.next() {
        if *node != Node::Char('*') {
            written.push(node.clone());
            continue;
        }
        let count: usize = spelling(rest.argument()).trim().parse().unwrap_or(UNKNOWN_COUNT);
        let part = repeated(rest.argument())?;
        if count.saturating_mul(tree::size(&part).max(1)).saturating_add(tree::size(&written))
            > MAX_NODES
        {
            return Err("an array has too many columns".into());
        }
        written.extend(std::iter::repeat_n(part, count).flatten());
    }
    Ok(written)
}

impl Preamble {
    pub fn read(nodes: &[Node]) -> Result<Preamble, String> {
        let nodes = repeated(nodes)?;
        let mut rest = Cursor(&nodes);
        let mut preamble = Preamble::default();
        // What has been read of the column that is still to come.
        let mut next = Column::default();
        while let Some(node) = rest.next() {
            let gap = preamble.columns.last_mut().map_or(&mut next.left, |last| &mut last.right);
            match node {
                Node::Char('|') => gap.line = Line::Solid.beside(gap.line),
                Node::Char(':' | ';') => gap.line = Line::Dashed.beside(gap.line),
                Node::Char(sign @ ('@' | '!')) => gap.add(rest.argument(), *sign == '@'),
                Node::Char('>') => next.add_before(rest.argument()),
                Node::Char('<') => {
                    let after = rest.argument().iter().cloned();
                    if let Some(last) = preamble.columns.last_mut() {
                        last.after.splice(..0, after);
                    }
                }
                Node::Char(letter) if letter.is_alphabetic() => {
                    next.read_type(*letter, &mut rest);
                    if let Some(last) = preamble.columns.last() {
                        next.left.is_tight = last.right.is_tight;
                    }
                    preamble.columns.push(std::mem::take(&mut next));
                }
                Node::Space | Node::Group(_) => {}
                Node::Command(name) if matches!(name.as_str(), "left" | "right") => {}
                _ => {
                    let spelled = spelling(std::slice::from_ref(node));
                    match bracket_sign(&spelled) {
                        Some(sign) => {
                            let opens = "([{".contains(sign);
                            preamble.brackets.push((sign, opens, preamble.columns.len()));
                        }
                        None if spelled == "." => {}
                        None => return Err(format!("{spelled} in an array's columns needs LaTeX")),
                    }
                }
            }
        }
        Ok(preamble)
    }

    /// IEEEtrantools' columns. Capitals give a sign its space, and `s`, `t` and `u` hold text.
    pub fn read_ieee(nodes: &[Node]) -> Preamble {
        let tight = Gap { is_tight: true, ..Gap::default() };
        let mut columns: Vec<Column> = Vec::new();
        for node in nodes {
            let Node::Char(letter) = node else { continue };
            let align = match letter {
                'l' | 'L' | 's' => Align::Left,
                'r' | 'R' | 'u' => Align::Right,
                _ if letter.is_alphabetic() => Align::Centre,
                _ => {
                    let space = match letter {
                        ',' | ':' | ';' | '!' => letter.to_string(),
                        '.' | '/' => ";".into(),
                        '"' => "qquad".into(),
                        _ => "quad".into(),
                    };
                    if let Some(last) = columns.last_mut() {
                        last.right.content.push(Node::Command(space));
                    }
                    continue;
                }
            };
            let atom =
                if letter.is_uppercase() { vec![Node::Group(Vec::new())] } else { Vec::new() };
            columns.push(Column {
                align,
                is_text: "stu".contains(*letter),
                before: atom.clone(),
                after: atom,
                fill: None,
                left: tight.clone(),
                right: tight.clone(),
            });
        }
        Preamble { columns, brackets: Vec::new() }
    }
}

impl Gap {
    fn add(&mut self, content: &[Node], is_tight: bool) {
        if content.iter().any(|node| matches!(node.command(), Some("vline" | "vrule"))) {
            self.line = Line::Solid.beside(self.line);
        } else {
            self.content.extend_from_slice(content);
            self.is_tight |= is_tight;
        }
    }
}

impl Column {
    /// The number of nodes that it adds to each row.
    pub fn size(&self) -> usize {
        [&self.before, &self.after, &self.left.content, &self.right.content]
            .map(|it| tree::size(it))
            .iter()
            .sum()
    }

    fn add_before(&mut self, nodes: &[Node]) {
        let mut before = Vec::new();
        let mut rest = Cursor(nodes);
        while let Some(node) = rest.next() {
            if matches!(node.command(), Some("columncolor" | "cellcolor")) {
                self.fill = Some(Named::read(&mut rest));
                while rest.option().is_some() {}
            } else {
                before.push(node.clone());
            }
        }
        self.before.splice(..0, before);
    }

    /// A type that an author or a package has defined is taken for a centred one.
    fn read_type(&mut self, letter: char, rest: &mut Cursor) {
        self.is_text = "pmb".contains(letter);
        self.align = match letter {
            'l' | 'p' | 'm' | 'b' => Align::Left,
            'r' => Align::Right,
            'w' | 'W' => Align::of_letter(&spelling(rest.argument())).unwrap_or_default(),
            _ => Align::Centre,
        };
        if letter == 'S' {
            rest.option();
        }
    }
}
