//! Running text and references.

use castex_core::html;
use serde_json::{Value, json};

use super::nodes::{attributes, code, html_inline, leaf, link, node, span, tuple, words};
use super::{Writer, colours};
use crate::document::{Form, Formula, Inline, Label, Mark, Part, Reference, Target};
use crate::token::Position;

impl<'a> Writer<'a> {
    pub(super) fn inlines(&mut self, inlines: &[Inline]) -> Vec<Value> {
        inlines.iter().flat_map(|inline| self.inline(inline)).collect()
    }

    fn inline(&mut self, inline: &Inline) -> Vec<Value> {
        match inline {
            Inline::Text(text) => words(text),
            Inline::Code(text) => vec![code(text)],
            Inline::Marked(mark, inner) => self.marked(mark, inner),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Reference(reference) => self.reference(reference),
            Inline::LineBreak => vec![leaf(if self.is_repeating { "Space" } else { "LineBreak" })],
            Inline::Cell { id, is_block: false } if self.is_repeating => self.formula(&Formula {
                parts: vec![Part::Cell(*id)],
                display: false,
                at: Position::default(),
            }),
            _ if self.is_repeating => Vec::new(),
            Inline::Cell { id, is_block: true } if self.options.is_html => {
                vec![span("cell-line", vec![(self.options.placeholder)(*id)])]
            }
            Inline::Cell { id, .. } => vec![(self.options.placeholder)(*id)],
            Inline::Anchor(target) => {
                let anchor = |id: &String| tuple("Span", [attributes(id, "", &[]), json!([])]);
                self.document.targets[target.0].iter().map(anchor).collect()
            }
            Inline::Note(blocks) => vec![node("Note", self.blocks(blocks))],
            Inline::Image(image) => vec![self.image(image)],
            Inline::Drawing(drawing) => self.drawing(drawing),
            Inline::Html(html) => vec![html_inline(html)],
        }
    }

    fn marked(&mut self, mark: &Mark, inner: &[Inline]) -> Vec<Value> {
        let inner = self.inlines(inner);
        let styled =
            |pair, inner: Vec<Value>| tuple("Span", [attributes("", "", &[pair]), inner.into()]);
        vec![match mark {
            _ if inner.is_empty() => return inner,
            Mark::Bold => node("Strong", inner),
            Mark::Italic => node("Emph", inner),
            Mark::SmallCaps => node("SmallCaps", inner),
            Mark::Underline => node("Underline", inner),
            Mark::Strikeout => node("Strikeout", inner),
            Mark::Superscript => node("Superscript", inner),
            Mark::Subscript => node("Subscript", inner),
            Mark::Size(class) | Mark::Class(class) => span(class, inner),
            Mark::Colour(colour) => styled(("style", &colours::declaration(*colour)), inner),
            Mark::Language(lang) => styled(("lang", lang), inner),
            _ if self.is_repeating => return inner,
            Mark::Link(address) if html::is_safe_url(address) => link(address, inner),
            Mark::Link(_) => return inner,
            Mark::NewTab(address) => {
                let new_tab = attributes("", "", &[("target", "_blank"), ("rel", "noopener")]);
                tuple("Link", [new_tab, inner.into(), json!([**address, ""])])
            }
            Mark::Reference(name, at) => {
                return match self.label(name, *at) {
                    Some(label) => self.link_to(label.target, inner),
                    None => inner,
                };
            }
        }]
    }

    pub(super) fn address(&self, target: Target) -> String {
        format!("#{}", self.document.targets[target.0].as_deref().unwrap_or_default())
    }

    pub(super) fn link_to(&self, target: Target, inlines: Vec<Value>) -> Vec<Value> {
        let is_elsewhere = self.document.targets[target.0].is_none();
        if self.is_repeating || is_elsewhere {
            inlines
        } else {
            vec![link(&self.address(target), inlines)]
        }
    }

    pub(super) fn label(&mut self, name: &str, at: Position) -> Option<&'a Label> {
        let labels = &self.document.labels;
        if !labels.contains_key(name) {
            let help = match castex_core::nearest(name, labels.keys().map(String::as_str)) {
                Some(near) => format!("did you mean {near}?"),
                None => format!("add \\label{{{name}}} to what it refers to"),
            };
            self.warn_once(format!("undefined reference {name}"), &help, at);
        }
        labels.get(name)
    }

    pub(super) fn phrase(&self, number: usize) -> &'a [Inline] {
        self.document.phrases.get(number).map_or(&[], Vec::as_slice)
    }

    pub(super) fn reference(&mut self, reference: &Reference) -> Vec<Value> {
        if let Form::Later(phrase) = reference.form {
            return self.inlines(self.phrase(phrase));
        }
        let Some(label) = self.label(&reference.label, reference.at) else {
            let unknown = if reference.form == Form::Parenthesised { "(??)" } else { "??" };
            return vec![span("unconverted", words(unknown))];
        };
        let text = label.text(reference.form);
        let shown = match reference.form {
            Form::Title if !label.title.is_empty() && !self.is_repeating => {
                self.repeated(&label.title)
            }
            _ if text.contains('$') => {
                let parts = vec![Part::Latex(format!("\\text{{{text}}}"))];
                let mut link = self.formula(&Formula { parts, display: false, at: reference.at });
                // A link needs a name in words.
                link.extend(self.options.is_html.then(|| span("unseen", words(&reference.label))));
                link
            }
            _ => words(&text),
        };
        self.link_to(label.target, shown)
    }
}
