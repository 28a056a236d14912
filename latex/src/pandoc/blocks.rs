//! Headings, lists, figures and tables.

use serde_json::{Value, json};

use super::Writer;
use super::nodes::{attributes, division, html_block, leaf, node, span, tuple, words};
use crate::document::{Block, Heading, Inline, Item, ListKind, TableCell, plain};
use crate::numerals::{letter, roman};

impl Writer<'_> {
    pub(super) fn blocks(&mut self, blocks: &[Block]) -> Vec<Value> {
        blocks.iter().flat_map(|block| self.block(block)).collect()
    }

    /// A lone paragraph takes no space around it.
    fn tight(&mut self, blocks: &[Block]) -> Vec<Value> {
        let mut nodes = self.blocks(blocks);
        if let [only] = &mut nodes[..]
            && only["t"] == "Para"
        {
            only["t"] = "Plain".into();
        }
        nodes
    }

    fn block(&mut self, block: &Block) -> Vec<Value> {
        vec![match block {
            Block::Paragraph(inlines) => {
                let nodes = self.inlines(inlines);
                let is_seen = inlines.iter().any(|inline| !matches!(inline, Inline::Anchor(_)));
                if nodes.is_empty() {
                    return Vec::new();
                }
                node(if is_seen { "Para" } else { "Plain" }, nodes)
            }
            Block::Heading(heading) => self.heading(heading),
            Block::Code { language, text } => {
                tuple("CodeBlock", [attributes("", language, &[]), text.as_str().into()])
            }
            Block::Html(html) => html_block(html),
            Block::Quote(blocks) => node("BlockQuote", self.blocks(blocks)),
            Block::Division(class, blocks) if class == "figure" || class == "table" => {
                return self.float(class, blocks);
            }
            Block::Division(class, blocks) => division("", class, self.blocks(blocks)),
            Block::List(kind, items) => self.list(*kind, items),
            Block::Table { head, rows } => self.table(*head, rows),
            Block::Rule => leaf("HorizontalRule"),
            Block::Contents { list, title, depth, within } => {
                return self.contents(list, title, *depth, *within);
            }
            Block::Index { name, title, heads } => return self.index(name, title, heads),
            Block::Later(number) => {
                return self.blocks(self.document.passages.get(*number).map_or(&[], Vec::as_slice));
            }
        }]
    }

    /// Pandoc's level for one of LaTeX's. In HTML the title is the first.
    pub(super) fn level(&self, level: i64) -> usize {
        let has_title = self.document.fields.iter().any(|(name, _)| name == "title");
        let above = self.levels.iter().filter(|other| **other < level).count();
        (1 + above + usize::from(has_title && self.options.is_html)).min(6)
    }

    fn heading(&mut self, heading: &Heading) -> Value {
        if let Some(note) = self.headings.next(self.level(heading.level) as i64) {
            self.note_barrier(note, heading.at);
        }
        let mut title = self.inlines(&heading.title);
        if !heading.number.is_empty() {
            title.splice(
                0..0,
                [span("header-section-number", self.inlines(&heading.number)), leaf("Space")],
            );
        }
        let class = if heading.level < 1 { heading.class.as_str() } else { "" };
        // The number is LaTeX's, so Pandoc must not add its own.
        let class = &format!("{class} unnumbered");
        let id = &self.address(heading.target)[1..];
        let mut level = self.level(heading.level);
        if heading.class == "frame" {
            // A frame may stand before the first section or subsection, and must skip no level.
            level = level.min(self.section_level + 1);
        } else {
            self.section_level = level;
        }
        tuple("Header", [level.into(), attributes(id, class, &[]), title.into()])
    }

    fn float(&mut self, class: &str, blocks: &[Block]) -> Vec<Value> {
        let parts: Vec<&Block> = blocks
            .iter()
            .flat_map(|block| match block {
                Block::Division(class, inner) if class == "center" => &inner[..],
                _ => std::slice::from_ref(block),
            })
            .collect();
        let caption = parts.iter().enumerate().find_map(|(index, block)| match block {
            Block::Division(class, inner) if class == "caption" => Some((index, inner)),
            _ => None,
        });
        self.caption = caption.and_then(|(_, inner)| match &inner[..] {
            [Block::Paragraph(words)] => Some(plain(words)),
            _ => None,
        });
        let mut nodes = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let is_edge = index == 0 || index + 1 == parts.len();
            match caption.filter(|(at, _)| *at == index && is_edge && self.options.is_html) {
                Some((_, inner)) => nodes.extend(
                    [
                        vec![html_block("<figcaption>")],
                        self.tight(inner),
                        vec![html_block("</figcaption>")],
                    ]
                    .concat(),
                ),
                None => nodes.extend(self.block(part)),
            }
        }
        self.caption = None;
        if !self.options.is_html {
            return vec![division("", class, nodes)];
        }
        [
            vec![html_block(&format!("<figure class=\"{class}\">"))],
            nodes,
            vec![html_block("</figure>")],
        ]
        .concat()
    }

    fn list(&mut self, kind: ListKind, items: &[Item]) -> Value {
        let labels: Vec<_> =
            items.iter().map(|item| item.label.as_deref().unwrap_or_default()).collect();
        let mut bodies: Vec<_> = items.iter().map(|item| self.tight(&item.blocks)).collect();
        if kind == ListKind::Description {
            let entry = |(label, body): (&&[Inline], Vec<Value>)| {
                Value::from(vec![Value::from(self.inlines(label)), vec![body].into()])
            };
            return node(
                "DefinitionList",
                labels.iter().zip(bodies).map(entry).collect::<Vec<_>>(),
            );
        }
        if items.iter().all(|item| item.label.is_none()) {
            return node("BulletList", bodies);
        }
        let numbering = numbering(&labels.iter().map(|label| plain(label)).collect::<Vec<_>>());
        // Browsers put a full stop after every number.
        if let Some(numbering) =
            numbering.as_ref().filter(|it| !self.options.is_html || it[2]["t"] == "Period")
        {
            return tuple("OrderedList", [numbering.clone(), bodies.into()]);
        }
        for (item, body) in items.iter().zip(&mut bodies) {
            let label = item.label.as_ref().map_or(words("•"), |label| self.inlines(label));
            prefix(body, vec![span("item-label", label), leaf("Space")]);
        }
        match (self.options.is_html, kind) {
            (false, _) => node("BlockQuote", bodies.concat()),
            (true, ListKind::Numbers) => {
                let style = json!([1, leaf("DefaultStyle"), leaf("DefaultDelim")]);
                division("", "labelled", vec![tuple("OrderedList", [style, bodies.into()])])
            }
            (true, _) => division("", "labelled", vec![node("BulletList", bodies)]),
        }
    }

    fn table(&mut self, head: usize, rows: &[Vec<TableCell>]) -> Value {
        let width =
            rows.iter().map(|row| row.iter().map(|cell| cell.columns).sum()).max().unwrap_or(1);
        let none = || attributes("", "", &[]);
        let row = |row: &Vec<TableCell>| {
            Value::from(vec![none(), row.iter().map(|cell| self.cell(cell)).collect()])
        };
        let mut heads: Vec<Value> = rows.iter().map(row).collect();
        let body = heads.split_off(head);
        let columns = vec![json!([leaf("AlignDefault"), leaf("ColWidthDefault")]); width];
        let body = Value::from(vec![none(), 0.into(), json!([]), body.into()]);
        let heads = Value::from(vec![none(), heads.into()]);
        tuple(
            "Table",
            [
                none(),
                json!([null, []]),
                columns.into(),
                heads,
                vec![body].into(),
                json!([none(), []]),
            ],
        )
    }

    fn cell(&mut self, cell: &TableCell) -> Value {
        let align = match cell.align {
            'c' => "AlignCenter",
            'r' => "AlignRight",
            _ => "AlignLeft",
        };
        let mut rules = cell.rules.clone();
        rules.dedup();
        let content = self.tight(&cell.blocks).into();
        // Thinned, the colour leaves the text readable on the light page and on the dark one.
        let shade = cell.shade.filter(|it| *it != [255; 3]);
        let shade =
            shade.map(|[red, green, blue]| format!("background:rgb({red} {green} {blue} / 30%)"));
        let style: Vec<_> = shade.iter().map(|shade| ("style", shade.as_str())).collect();
        vec![
            attributes("", &rules.join(" "), &style),
            leaf(align),
            cell.rows.into(),
            cell.columns.into(),
            content,
        ]
        .into()
    }
}

/// Puts `label` at the start of the first paragraph.
fn prefix(blocks: &mut Vec<Value>, label: Vec<Value>) {
    let first = blocks.first_mut().filter(|first| first["t"] == "Para" || first["t"] == "Plain");
    match first.and_then(|first| first["c"].as_array_mut()) {
        Some(inlines) => _ = inlines.splice(0..0, label),
        None => blocks.insert(0, node("Plain", label)),
    }
}

/// Pandoc's description of the labels, if they simply count.
fn numbering(labels: &[String]) -> Option<Value> {
    type Numeral = fn(i64) -> String;
    let styles: [(&str, Numeral); 5] = [
        ("Decimal", |n| n.to_string()),
        ("LowerRoman", roman),
        ("UpperRoman", |n| roman(n).to_uppercase()),
        ("LowerAlpha", letter),
        ("UpperAlpha", |n| letter(n).to_uppercase()),
    ];
    let delimiters = [("Period", "", "."), ("OneParen", "", ")"), ("TwoParens", "(", ")")];
    let start = labels.first()?.trim_matches(['(', ')', '.']).parse::<i32>().map_or(1, i64::from);
    let mut choices =
        styles.iter().flat_map(|style| delimiters.iter().map(move |delimiter| (style, delimiter)));
    let (style, delimiter) = choices.find(|((_, numeral), (_, open, close))| {
        labels
            .iter()
            .zip(start..)
            .all(|(label, n)| *label == format!("{open}{}{close}", numeral(n)))
    })?;
    Some(json!([start, leaf(style.0), leaf(delimiter.0)]))
}
