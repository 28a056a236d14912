//! Numbers the equations of a Markdown document as LaTeX does, and resolves `\ref` and `\eqref`.
//! It rewrites LaTeX, and so works with any typesetter of formulas.
//!
//! A host goes through its document twice, since a reference may come before its label:
//!
//! 1. Make an [`Equations`], with a prefix such as `"3."` for a chapter. Give each displayed formula to
//!    [`Equations::number`], in reading order. Keep its [`Numbered::latex`], write an element with each of
//!    its [`Numbered::anchors`] as `id` before it, and report its [`Numbered::problems`] at its place.
//! 2. For a book, do that for each page first. Then give each page the [`Equations::labels`] of the
//!    others, with [`Equations::import`].
//! 3. Pass every formula, inline ones too, through [`Equations::resolve`], and typeset the result. For a
//!    `\eqref{…}` in prose, which [`reference_at`] finds, make a link of [`Equations::reference`].
//!    Report each name that has no label with [`Equations::undefined`].

mod rows;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Diagnostic, nearest, pattern, prose, tex};
use rows::{Row, Tag};

/// How a number is written into a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Style {
    /// As `\tag{1}`, for castex's own typesetter and MathJax. A reference is a link.
    #[default]
    Tag,
    /// The same with no links inside formulas, which KaTeX refuses.
    UnlinkedTag,
    /// As text after the equation, for Pandoc's writers, which drop `\tag` and know no `\href`.
    Text,
}

/// What a `\label` names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    /// As LaTeX text, without parentheses: `2.1`, or `$\ast$` from a `\tag`.
    pub number: String,
    /// The URL of its page. Empty for this page.
    pub page: String,
    pub anchor: String,
}

/// A formula with its numbers, and without its labels.
#[derive(Debug, Default)]
pub struct Numbered {
    pub latex: String,
    pub anchors: Vec<String>,
    pub problems: Vec<Diagnostic>,
}

/// A `\ref{name}` or an `\eqref{name}`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference<'a> {
    pub name: &'a str,
    pub has_parentheses: bool,
    /// Of the whole command, in bytes.
    pub length: usize,
}

/// What stands for a reference in prose.
#[derive(Debug, PartialEq)]
pub struct Link {
    /// Plain text, such as `(2.1)`.
    pub text: String,
    /// The same as a formula, if it has more than plain text can show.
    pub latex: Option<String>,
    pub address: String,
}

/// The reference that `text` starts with.
pub fn reference_at(text: &str) -> Option<Reference<'_>> {
    let found = pattern!(r"^\\(eq)?ref\*?\s*\{([^{}]*)\}").captures(text)?;
    let name = found.get(2)?.as_str().trim();
    Some(Reference { name, has_parentheses: found.get(1).is_some(), length: found[0].len() })
}

#[derive(Default)]
pub struct Equations {
    prefix: String,
    style: Style,
    count: usize,
    labels: BTreeMap<String, Label>,
}

impl Equations {
    /// `prefix` is plain text that goes before each number.
    pub fn new(prefix: &str, style: Style) -> Self {
        Self { prefix: prefix.into(), style, ..Self::default() }
    }

    /// How many numbers have been given, not counting `\tag`s.
    pub fn count(&self) -> usize {
        self.count
    }

    /// A formula with no number and no label comes back as it is.
    pub fn number(&mut self, latex: &str) -> Numbered {
        let mut numbered = Numbered::default();
        let mut edits = Vec::new();
        // The number of the `subequations` that is open, and how many letters it has given.
        let mut parent: Option<(String, usize)> = None;
        // As in amsmath, the label of a row with no number goes to the next one.
        let mut waiting = Vec::new();
        for row in rows::of(latex) {
            let number = match (&row.tag, row.kind) {
                (_, rows::Kind::BeginGroup) => Some(parent.insert((self.next(), 0)).0.clone()),
                (_, rows::Kind::EndGroup) => parent.take().and(None),
                (Some(tag), _) => Some(tag.text.into()),
                (None, rows::Kind::Counted) => Some(match &mut parent {
                    Some((number, letters)) => format!("{number}{}", next_letter(letters)),
                    None => self.next(),
                }),
                (None, rows::Kind::Uncounted) => None,
            };
            waiting.extend(&row.labels);
            if let Some(number) = &number {
                waiting.drain(..).for_each(|name| self.define(name, number, &mut numbered));
            }
            let nonumber = row.nonumber.iter().filter(|_| self.style == Style::Text);
            for span in row.removed.iter().chain(nonumber) {
                // `\alpha\label{a}b` must not become `\alphab`.
                let is_before_letter = latex[span.end..].starts_with(char::is_alphabetic);
                edits.push((span.clone(), if is_before_letter { " " } else { "" }.into()));
            }
            if let Some(number) = number.filter(|_| row.kind != rows::Kind::BeginGroup) {
                edits.push((row.end..row.end, self.written(&row, &number)));
            }
        }
        for name in waiting {
            let warning = Diagnostic::warning(format!("the label `{name}` is on no numbered line"));
            numbered.problems.push(warning.help(r"use \begin{equation}, or add a \tag"));
        }
        if self.style == Style::Text && !edits.is_empty() {
            // Or a typesetter that numbers by itself would give second numbers.
            edits.extend(rows::unstarred(latex).map(|end| (end..end, "*".into())));
        }
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        numbered.latex = prose::splice(latex, edits);
        numbered
    }

    fn next(&mut self) -> String {
        self.count += 1;
        format!("{}{}", self.prefix, self.count)
    }

    fn define(&mut self, name: &str, number: &str, numbered: &mut Numbered) {
        let anchor = pattern!(r"[^\w:.-]").replace_all(name, "-").into_owned();
        let label = Label { number: number.into(), page: String::new(), anchor: anchor.clone() };
        // As in LaTeX, the last one holds.
        if self.labels.insert(name.into(), label).is_some_and(|earlier| earlier.page.is_empty()) {
            let warning = Diagnostic::warning(format!("two equations have the label `{name}`"));
            numbered.problems.push(warning.help("give each its own"));
        } else {
            numbered.anchors.push(anchor);
        }
    }

    fn written(&self, row: &Row, number: &str) -> String {
        let is_bare = matches!(row.tag, Some(Tag { is_bare: true, .. }));
        match self.style {
            Style::Tag | Style::UnlinkedTag => {
                format!("\\tag{}{{{number}}}", if is_bare { "*" } else { "" })
            }
            Style::Text => {
                let columns = "&".repeat(row.columns_to_margin);
                format!("{columns}\\qquad{}", as_formula(number, !is_bare))
            }
        }
    }

    /// The labels of this page, by name.
    pub fn labels(&self) -> impl Iterator<Item = (&str, &Label)> {
        let own = self.labels.iter().filter(|(_, label)| label.page.is_empty());
        own.map(|(name, label)| (name.as_str(), label))
    }

    /// Adds a label of the page at the URL `page`, unless this page has that name already. With an empty
    /// `page`, it is a label of this page that is not an equation's, such as a figure's.
    pub fn import(&mut self, name: &str, label: &Label, page: &str) {
        let label = Label { page: page.into(), ..label.clone() };
        self.labels.entry(name.into()).or_insert(label);
    }

    /// The formula with the numbers in place of its references, and the names that have no label. Those
    /// show as `??`.
    pub fn resolve(&self, latex: &str) -> (String, Vec<String>) {
        let (mut edits, mut unknown) = (Vec::new(), Vec::new());
        for (at, _) in rows::commands(latex) {
            let Some(reference) = reference_at(&latex[at..]) else { continue };
            let label = self.labels.get(reference.name);
            unknown.extend(label.is_none().then(|| reference.name.to_string()));
            let number = label.map_or("??", |label| &label.number);
            let shown = match label.filter(|_| self.style == Style::Tag) {
                // Inside `\text`, MathJax and Pandoc take no commands.
                _ if rows::is_in_text(&latex[..at]) => enclosed(number, reference.has_parentheses),
                Some(label) => {
                    let address =
                        pattern!("[#%]").replace_all(&label.address(), r"\$0").to_string();
                    format!(
                        "{{\\href{{{address}}}{}}}",
                        as_formula(number, reference.has_parentheses)
                    )
                }
                None => as_formula(number, reference.has_parentheses),
            };
            edits.push((at..at + reference.length, shown));
        }
        (prose::splice(latex, edits), unknown)
    }

    /// `None` if there is no such label.
    pub fn reference(&self, reference: Reference) -> Option<Link> {
        let label = self.labels.get(reference.name)?;
        let is_plain = !label.number.contains(['$', '\\']);
        Some(Link {
            text: tex::plain_text(&enclosed(&label.number, reference.has_parentheses)),
            latex: (!is_plain).then(|| as_formula(&label.number, reference.has_parentheses)),
            address: label.address(),
        })
    }

    pub fn undefined(&self, name: &str) -> Diagnostic {
        let help = match nearest(name, self.labels.keys().map(String::as_str)) {
            Some(known) => format!("did you mean `{known}`?"),
            None => format!(r"put \label{{{name}}} into a numbered equation"),
        };
        Diagnostic::warning(format!("no equation has the label `{name}`")).help(help)
    }
}

impl Label {
    fn address(&self) -> String {
        format!("{}#{}", self.page, self.anchor)
    }
}

fn next_letter(given: &mut usize) -> String {
    *given += 1;
    ('a'..='z').nth(*given - 1).map_or_else(|| format!(".{given}"), String::from)
}

fn enclosed(number: &str, has_parentheses: bool) -> String {
    if has_parentheses { format!("({number})") } else { number.into() }
}

/// A number as one group of a formula. Pandoc's writers take no `$` inside `\text`.
fn as_formula(number: &str, has_parentheses: bool) -> String {
    let text = enclosed(number, has_parentheses);
    let parts = text.split('$').enumerate().filter(|(_, part)| !part.is_empty());
    let parts = parts.map(|(index, part)| match index % 2 {
        0 => format!("\\text{{{part}}}"),
        _ => format!("{{{part}}}"),
    });
    format!("{{{}}}", parts.collect::<String>())
}
