//! `\Block` and `\multirow`, and the lists of options that a block shares with nicematrix's tables.

use super::columns::Align;
use crate::math::colours::Named;
use crate::math::tree::{self, Cursor, Node, spelling};

/// The options that only adjust space, or name things for drawings.
const SPACING: &str = "t b baseline margin left-margin right-margin extra-margin extra-left-margin \
    extra-right-margin columns-width cell-space-limits cell-space-top-limit cell-space-bottom-limit \
    name nullify-dots renew-dots renew-matrix parallelize-diags xdots delimiters rules colortbl-like \
    color-inside create-medium-nodes create-large-nodes create-extra-nodes allow-duplicate-names \
    rounded-corners line-width respect-arraystretch v-center transparent";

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
pub fn options(nodes: &[Node]) -> Vec<(String, &[Node])> {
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

pub fn check_is_spacing(key: &str) -> Result<(), String> {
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
