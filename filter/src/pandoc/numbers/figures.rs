//! One counter for the cells that have a caption and the document's other figures.

use std::collections::BTreeMap;

use castex_core::caption::{self, Phrase};
use castex_core::equations::reference_at;
use castex_core::{CellId, Diagnostic, Diagnostics, Page, pattern};
use castex_latex::nodes::{self, attributes, node, raw_inline, tuple};
use serde_json::{Value, json};

use super::{Numbering, Partner};
use crate::pandoc::ast::{self, tag};
use crate::pandoc::place::Target;

/// Who gives a cell's figure its number.
#[derive(Clone, Copy, PartialEq)]
enum Counter {
    Castex,
    Latex,
    Typst,
    Crossref,
    Quarto,
}

/// How to refer to a figure.
pub enum Number {
    Known(usize),
    /// Code that the typesetter makes the number of.
    Raw(Value),
    /// The label by which a later tool knows it.
    Renamed(String),
}

/// By label.
pub type Figures = BTreeMap<String, Number>;

pub fn caption_nodes(caption: &str) -> Vec<Value> {
    fn nodes_of(phrases: &[Phrase]) -> Vec<Value> {
        let nodes = |phrase: &Phrase| match phrase {
            Phrase::Text(text) => nodes::words(text),
            Phrase::Formula(latex) => vec![nodes::math(latex, false)],
            Phrase::Code(code) => vec![nodes::code(code)],
            Phrase::Emphasis(inner) => vec![node("Emph", nodes_of(inner))],
            Phrase::Strong(inner) => vec![node("Strong", nodes_of(inner))],
        };
        phrases.iter().flat_map(nodes).collect()
    }
    nodes_of(&caption::parse(caption))
}

/// The places of the identifier and the caption, if the block is one of Pandoc's figures. Pandoc 2 has
/// only a paragraph with an image whose title starts with `fig:`.
fn parts_of(block: &Value) -> Option<(&'static str, &'static str)> {
    let is_marked = |title: &Value| title.as_str().is_some_and(|it| it.starts_with("fig:"));
    let parts = match (tag(block), block["c"].as_array()?.as_slice()) {
        ("Figure", _) => ("/c/0/0", "/c/1/1/0/c"),
        ("Para" | "Plain", [it]) if tag(it) == "Image" && is_marked(&it["c"][2][1]) => {
            ("/c/0/c/0/0", "/c/0/c/1")
        }
        _ => return None,
    };
    let caption = block.pointer(parts.1)?.as_array()?;
    caption.first().is_some_and(Value::is_object).then_some(parts)
}

fn identifier(figure: &Value) -> &str {
    parts_of(figure).and_then(|(id, _)| figure.pointer(id)?.as_str()).unwrap_or_default()
}

/// Calls `visit` on each of Pandoc's figures, each paragraph that is only a cell, and each other cell.
fn each(value: &mut Value, visit: &mut impl FnMut(&mut Value)) {
    if parts_of(value).is_some() || cell_in(value).is_some() {
        return visit(value);
    }
    ast::children(value).for_each(|child| each(child, visit));
}

fn cell_in(item: &Value) -> Option<CellId> {
    match (tag(item), item["c"].as_array()?.as_slice()) {
        ("Para" | "Plain", [only]) => ast::placeholder_id(only),
        _ => ast::placeholder_id(item),
    }
}

pub fn has_crossref_labels(document: &mut Value) -> bool {
    let mut found = false;
    each(&mut document["blocks"], &mut |item| found |= identifier(item).starts_with("fig:"));
    found
}

/// Whether raw TeX has a `\ref` to one of Pandoc's figures, which then needs its number.
fn is_any_referred_to(blocks: &mut Value) -> bool {
    let mut names = Vec::new();
    ast::each(blocks, "RawInline", &mut |raw| {
        names.extend(reference_at(&ast::stringify(raw)).map(|it| it.name.to_string()));
    });
    let mut found = false;
    each(blocks, &mut |item| found |= labels_of(item).iter().any(|label| names.contains(label)));
    found
}

/// A figure's identifier, and the `\label` in its caption.
fn labels_of(figure: &Value) -> Vec<String> {
    let caption = parts_of(figure).and_then(|(_, caption)| figure.pointer(caption)?.as_array());
    let labels = caption.into_iter().flatten().filter_map(raw_label);
    labels.chain([identifier(figure).into()]).filter(|label| !label.is_empty()).collect()
}

fn raw_label(inline: &Value) -> Option<String> {
    let text = (tag(inline) == "RawInline").then(|| ast::stringify(inline))?;
    Some(pattern!(r"^\\label\{([^{}]+)\}").captures(&text)?[1].into())
}

pub fn number(
    numbering: &Numbering,
    document: &mut Value,
    page: &mut Page,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Figures> {
    let has_figure_node = document["pandoc-api-version"][1].as_u64() >= Some(23);
    let counter = match (numbering.partner, numbering.target) {
        (Partner::Quarto, _) => Counter::Quarto,
        (_, Target::Latex) => Counter::Latex,
        (Partner::LaterCrossref, _) if has_figure_node => Counter::Crossref,
        (Partner::None, Target::Typst) => Counter::Typst,
        _ => Counter::Castex,
    };
    let blocks = &mut document["blocks"];
    let mut figures = Figures::new();
    let is_wanted = page.ids().any(|id| page.figure(id).is_some())
        || (numbering.target != Target::Text && is_any_referred_to(blocks));
    if !is_wanted {
        return Ok(figures);
    }

    // pandoc-crossref has written its numbers into the text, so the cells can only follow them.
    let is_shared = numbering.partner == Partner::None;
    let mut theirs = 0;
    each(blocks, &mut |item| theirs += usize::from(identifier(item).starts_with("fig:")));
    let mut count = if is_shared { 0 } else { theirs };
    let mut prefixes = Ok(());
    each(blocks, &mut |item| match cell_in(item) {
        Some(id) if page.figure(id).is_some() => {
            count += 1;
            page.renumber_figure(id, count);
            let label = page.cell(id).label.clone();
            let number = if counter != Counter::Castex && tag(item) != "Code" {
                hand_over(item, id, page, counter, numbering.partner)
            } else {
                Some(Number::Known(count))
            };
            figures.extend(label.zip(number));
            if counter == Counter::Castex && !is_shared && std::mem::take(&mut theirs) > 0 {
                let warning =
                    Diagnostic::warning("this figure is numbered after those of pandoc-crossref");
                let help =
                    "put castex before pandoc-crossref, with Pandoc 3, to number them in order";
                diagnostics.push(warning.at(page.origin(id).cloned()).help(help));
            }
        }
        Some(_) => {}
        None if !is_shared => {
            theirs = theirs.saturating_sub(usize::from(identifier(item).starts_with("fig:")));
        }
        None => {
            count += 1;
            let number = |label: &str| raw_number(label, counter).unwrap_or(Number::Known(count));
            figures.extend(labels_of(item).into_iter().map(|it| (it.clone(), number(&it))));
            if counter == Counter::Castex {
                match page.figure_prefix(count) {
                    Ok(prefix) => show_number(item, &prefix),
                    Err(error) => prefixes = Err(error),
                }
            }
        }
    });
    prefixes.map(|()| figures)
}

/// Puts the number before the caption of one of Pandoc's figures, and makes an anchor of its `\label`.
fn show_number(figure: &mut Value, prefix: &str) {
    let caption = parts_of(figure).and_then(|(_, caption)| figure.pointer_mut(caption));
    let Some(Value::Array(caption)) = caption else { return };
    for inline in caption.iter_mut() {
        if let Some(label) = raw_label(inline) {
            *inline = ast::anchor(&label);
        }
    }
    let number = nodes::span("castex-figure-number", nodes::words(prefix));
    caption.splice(..0, [number, nodes::space()]);
}

/// A label as Pandoc writes it in LaTeX.
fn latex_label(label: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+=:;.".contains(c);
    label
        .chars()
        .map(|c| if is_plain(c) { c.into() } else { format!("ux{:x}", c as u32) })
        .collect()
}

fn raw_number(label: &str, counter: Counter) -> Option<Number> {
    Some(Number::Raw(match counter {
        Counter::Latex => raw_inline("latex", &format!("\\ref{{{}}}", latex_label(label))),
        Counter::Typst => {
            raw_inline("typst", &format!("#ref(label({}), supplement: none);", json!(label)))
        }
        _ => return None,
    }))
}

/// Turns a paragraph that is only a cell into the node that [`framed`] takes.
fn hand_over(
    paragraph: &mut Value,
    id: CellId,
    page: &mut Page,
    counter: Counter,
    partner: Partner,
) -> Option<Number> {
    page.hand_figure_over(id);
    let cell = page.cell(id);
    let label = cell.label.clone().unwrap_or_default();
    let (form, name) = match counter {
        Counter::Latex => ("latex", label.clone()),
        Counter::Quarto if label.starts_with("fig-") => ("division", label.clone()),
        Counter::Crossref if label.is_empty() => ("figure", format!("fig:castex-{}", id.0)),
        Counter::Crossref if !label.starts_with("fig:") => ("figure", format!("fig:{label}")),
        _ => ("figure", label.clone()),
    };
    let mut caption = caption_nodes(cell.fig_cap.as_deref().unwrap_or_default());
    if name != label && !label.is_empty() {
        caption.push(ast::anchor(&label));
    }
    let parts = [form.into(), name.as_str().into(), caption.into(), ast::placeholder(id)];
    *paragraph = tuple(ast::CELL_FIGURE, parts);
    match counter {
        Counter::Crossref => Some(Number::Renamed(name)),
        Counter::Latex if partner == Partner::LaterCrossref && label.starts_with("fig:") => None,
        _ => raw_number(&label, counter),
    }
}

/// The blocks for a figure that was handed over. `parts` are those of its node.
pub fn framed(parts: &Value, mut content: Vec<Value>, word: Option<&str>) -> Vec<Value> {
    let (label, caption) = (parts[1].as_str().unwrap_or_default(), &parts[2]);
    match parts[0].as_str() {
        Some("latex") => {
            // A cell is a step of the text, so it must not float. `\caption` asks only for `\@captype`.
            let name = word.map(|it| format!(r"\def\figurename{{{it}}}")).unwrap_or_default();
            let open = r"\nopagebreak\noindent\begin{minipage}{\linewidth}\centering";
            let open = format!(
                r"{open}\expandafter\def\csname @captype\endcsname{{figure}}{name}\caption{{"
            );
            let anchor = match latex_label(label) {
                label if label.is_empty() => label,
                label => format!(r"\label{{{label}}}\hypertarget{{{label}}}{{}}"),
            };
            let close = format!(r"}}{anchor}\end{{minipage}}\medskip");
            let [open, close] = [open, close].map(|latex| raw_inline("latex", &latex));
            let caption = tuple("Span", [attributes("", "", &[]), caption.clone()]);
            content.push(node("Para", vec![open, caption, close]));
            content
        }
        Some("division") => {
            content.push(node("Para", caption.clone()));
            vec![nodes::division(label, "", content)]
        }
        _ => {
            let caption = json!([null, [node("Plain", caption.clone())]]);
            vec![tuple("Figure", [attributes(label, "", &[]), caption, content.into()])]
        }
    }
}
