//! Finds the cells of a Pandoc document, in reading order, and leaves placeholders.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;

use castex_core::tex::{self, Command, CommandKind};
use castex_core::{
    Diagnostic, Diagnostics, Draft, Locator, Origin, Page, Piece, Source, markdown, pattern, prose,
};
use castex_latex::nodes::{self, node};
use pandoc_ast::{Block, Inline, MathType};
use serde::Deserialize;
use serde_json::Value;

use super::arguments::Arguments;
use super::ast::{self, tag};
use super::fences::{self, Spans};
use super::metadata;
use super::place::Target;
use super::program::{Pandoc, deepest_bracket};
use super::shield::{self, MARK, Shield};

const USE_BUILD: &str = "`castex build` reads the source itself and loses nothing";

pub struct Lifter<'a> {
    page: &'a mut Page,
    pandoc: &'a Pandoc,
    target: Target,
    diagnostics: &'a mut Diagnostics,
    locator: Locator,
    shield: Shield,
    /// For a filter, which may be given a fence as a code span.
    pub spans: Spans,
    changed: bool,
    /// Between the `\begin{equation}` and the `\end{equation}` that pandoc-crossref writes as raw nodes.
    is_in_equation: bool,
    /// The environments whose traces show that Pandoc read LaTeX without `raw_tex`.
    traces: HashSet<String>,
}

/// A Markdown source as Pandoc reads it, with its commands shielded.
pub struct Read {
    pub document: Value,
    shield: Shield,
}

pub fn read_markdown(
    source: &Arc<Source>,
    pandoc: &Pandoc,
    arguments: &Arguments,
) -> anyhow::Result<Read> {
    let mut shield = Shield::default();
    let text = shield.markdown(&source.text, |span| Some(source.at(span)));
    let text = fences::readable(&text);
    let text = arguments.tab_stop().map_or(text.clone(), |stop| shield::without_tabs(&text, stop));
    let document = pandoc.read(&text, "markdown", &arguments.reader).map_err(|error| {
        if !error.is::<RecvTimeoutError>() {
            return metadata::placed(error, source);
        }
        Diagnostic::error(
            "Pandoc does not finish: brackets or quotation marks are nested too deeply",
        )
        .at(deepest_bracket(&source.text).map(|at| source.at(at..at + 1)))
        .help(r"put an interval such as [0,1[ between $ signs, or write \[ for a plain bracket")
        .into()
    })?;
    Ok(Read { document, shield })
}

impl<'a> Lifter<'a> {
    pub fn new(
        page: &'a mut Page,
        pandoc: &'a Pandoc,
        target: Target,
        mut locator: Locator,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        locator.report_mistakes(&page.settings, diagnostics);
        Self {
            page,
            pandoc,
            target,
            diagnostics,
            locator,
            shield: Shield::default(),
            spans: Spans::default(),
            changed: false,
            is_in_equation: false,
            traces: HashSet::new(),
        }
    }

    pub fn lift_read(mut self, read: Read) -> anyhow::Result<Value> {
        let Read { mut document, shield } = read;
        self.shield = shield;
        self.lift(&mut document)?;
        Ok(document)
    }

    /// Returns whether the document had anything of castex's.
    pub fn lift(mut self, document: &mut Value) -> anyhow::Result<bool> {
        self.walk(&mut document["meta"])?;
        self.walk(&mut document["blocks"])?;
        let missing = self.missing();
        if let Some(blocks) = document["blocks"].as_array_mut().filter(|_| !missing.is_empty()) {
            blocks.push(node("Para", missing));
        }
        let lost: Vec<_> = self.locator.lost().cloned().collect();
        for name in self.traces.iter().filter(|_| lost.is_empty()) {
            let message = format!("Pandoc has dropped the Giac commands in or around `{name}`");
            self.diagnostics.push(
                self.page
                    .settings
                    .fault(message)
                    .help(format!("{USE_BUILD}; or use `-f latex+raw_tex`")),
            );
        }
        for origin in lost {
            // Only a warning, since an earlier filter may have removed it on purpose.
            let warning = Diagnostic::warning("this cell did not come through Pandoc's reader");
            let help = format!(
                "check the blank lines and the indentation around it; for commands, {USE_BUILD}"
            );
            self.diagnostics.push(warning.at(origin).help(help));
        }
        Ok(self.changed)
    }

    fn walk(&mut self, value: &mut Value) -> anyhow::Result<()> {
        match value {
            Value::Array(items) if items.iter().any(Value::is_object) => {
                for item in std::mem::take(items) {
                    self.item(item, items)?;
                }
            }
            Value::String(text) => self.shield.restore(text),
            _ => ast::children(value).try_for_each(|child| self.walk(child))?,
        }
        Ok(())
    }

    /// Adds what `item` becomes to `out`.
    fn item(&mut self, mut item: Value, out: &mut Vec<Value>) -> anyhow::Result<()> {
        match tag(&item) {
            "Figure" => self.figure(&mut item)?,
            "Header" => {
                self.locator.heading = Some(ast::stringify(&item["c"][2]));
                self.walk(&mut item)?;
            }
            "Str" => self.prose(&mut item),
            "Code"
                if let Some(index) =
                    item["c"][1].as_str().and_then(|code| self.shield.index(code)) =>
            {
                out.extend(self.unshield(index));
                return Ok(());
            }
            _ => self.walk(&mut item)?,
        }
        let lifted = match tag(&item) {
            "CodeBlock" | "RawBlock" => self.block(Block::deserialize(&item)?)?,
            "Code" | "Math" | "RawInline" => self.inline(Inline::deserialize(&item)?)?,
            // What is left of a paragraph that held only a wrapper or a set-up command.
            "Para"
                if self.changed
                    && item["c"].as_array().is_some_and(|all| all.iter().all(ast::is_blank)) =>
            {
                Some(vec![])
            }
            "Str" if self.changed && item["c"] == "" => Some(vec![]),
            "Div" => {
                let classes =
                    item["c"][0][1].as_array().into_iter().flatten().filter_map(Value::as_str);
                self.traces
                    .extend(classes.filter(|class| tex::is_environment(class)).map(String::from));
                None
            }
            _ => None,
        };
        self.changed |= lifted.is_some();
        out.extend(lifted.unwrap_or_else(|| vec![item]));
        Ok(())
    }

    /// Pandoc 3 holds an implicit figure's caption twice, the second time as the image's text.
    fn figure(&mut self, figure: &mut Value) -> anyhow::Result<()> {
        let (caption, alt) = ("/c/1/1/0/c", "/c/2/0/c/0/c/1");
        let is_twice =
            figure.pointer(caption).is_some() && figure.pointer(caption) == figure.pointer(alt);
        if let Some(alt) = figure.pointer_mut(alt).filter(|_| is_twice) {
            *alt = Value::Null;
        }
        self.walk(figure)?;
        let lifted = figure.pointer(caption).cloned().unwrap_or_else(|| Value::Array(vec![]));
        if let Some(alt) = figure.pointer_mut(alt).filter(|_| is_twice) {
            *alt = lifted;
        }
        Ok(())
    }

    /// A command in plain text is what is left of one that Pandoc's reader did not see.
    fn prose(&mut self, word: &mut Value) {
        let Value::String(text) = &mut word["c"] else { return };
        self.shield.restore(text);
        text.retain(|c| c != MARK);
        if fences::is_remains(text) {
            self.diagnostics.push(fences::unread().at(self.locator.text(text)));
        }
        let Some(found) = pattern!(r"\\(?:begin\{)?((?:giac|python)[a-z]*)").captures(text) else {
            return;
        };
        if tex::is_command(&found[1]) || tex::is_environment(&found[1]) {
            let fault = self
                .page
                .settings
                .fault(format!("Pandoc did not read `{}` as a command", &found[1]));
            let help = format!("{USE_BUILD}; or use a `giac` code block");
            self.diagnostics.push(fault.at(self.locator.text(&found[0])).help(help));
        }
    }

    fn block(&mut self, block: Block) -> anyhow::Result<Option<Vec<Value>>> {
        match block {
            Block::CodeBlock((id, classes, mut pairs), body) => {
                let is_cell = |class: &String| markdown::fence_options(class);
                let Some(mut options) = classes.iter().find_map(is_cell) else { return Ok(None) };
                options.extend((!id.is_empty()).then(|| ("label".into(), id)));
                // The `sourcepos` extension adds this one.
                pairs.retain(|(name, _)| name != "data-pos");
                options.extend(pairs);
                Ok(Some(vec![node("Para", self.add(Draft::fence(&body, options)))]))
            }
            Block::RawBlock(format, text) => self.raw(&format.0, &text),
            _ => Ok(None),
        }
    }

    fn inline(&mut self, inline: Inline) -> anyhow::Result<Option<Vec<Value>>> {
        Ok(match inline {
            Inline::Code((_, classes, pairs), code)
                if classes.iter().any(|class| Draft::is_language(class)) =>
            {
                let draft = Draft { attributes: pairs, ..Draft::value(&code) };
                Some(self.add(draft))
            }
            Inline::Code(_, code) if let Some(draft) = self.spans.fence(&code) => {
                Some(self.add(draft))
            }
            Inline::Code(_, code) if fences::is_remains(&code) && code.starts_with('{') => {
                self.diagnostics.push(fences::unread().at(self.locator.text(&code)));
                None
            }
            Inline::Code((_, _, pairs), code) => Draft::from_code_span(&code)
                .map(|draft| self.add(Draft { attributes: pairs, ..draft })),
            Inline::Math(kind, latex) => self
                .formula(&latex)
                .map(|latex| vec![nodes::math(&latex, kind == MathType::DisplayMath)]),
            Inline::RawInline(format, text) => self.raw(&format.0, &text)?.map(inlines_of),
            _ => None,
        })
    }

    fn add(&mut self, draft: Draft) -> Vec<Value> {
        let (origin, body) = (self.locator.cell(&draft.body), draft.body.clone());
        inlines_for(self.page.add(draft, origin, self.diagnostics), &body)
    }

    fn accept(&mut self, command: Command, written: &str, origin: Option<Origin>) -> Piece {
        origin.iter().for_each(|origin| self.locator.forget(origin));
        let origin = origin.or_else(|| self.locator.command(&command.kind, written));
        self.changed = true;
        self.page.accept(command, origin, self.diagnostics)
    }

    fn unshield(&mut self, index: usize) -> Vec<Value> {
        let shielded = &mut self.shield.commands[index];
        shielded.came_back = true;
        let (command, written, origin) =
            (shielded.command.clone(), shielded.written.clone(), shielded.origin.clone());
        inlines_for(self.accept(command, &written, origin), &written)
    }

    /// The cells whose tokens Pandoc dropped. They still run and show, at the end.
    fn missing(&mut self) -> Vec<Value> {
        let mut inlines = Vec::new();
        for index in 0..self.shield.commands.len() {
            if self.shield.commands[index].came_back {
                continue;
            }
            let found = self.unshield(index);
            if let Some(id) = found.first().and_then(ast::placeholder_id) {
                let warning = Diagnostic::warning(
                    "Pandoc has dropped the text around this cell, so it stands at the end",
                );
                let help = "move it out of the macro, definition or unused footnote that holds it";
                self.diagnostics.push(warning.at(self.page.origin(id).cloned()).help(help));
            }
            inlines.extend(found);
        }
        inlines
    }

    fn formula(&mut self, latex: &str) -> Option<String> {
        prose::mark_formula(latex, self.page, &mut self.locator, self.diagnostics)
    }

    /// The blocks that raw TeX becomes, if it has a command. The Markdown reader calls its format `tex`,
    /// and the LaTeX reader `latex`.
    fn raw(&mut self, format: &str, text: &str) -> anyhow::Result<Option<Vec<Value>>> {
        if format != "tex" && format != "latex" {
            return Ok(None);
        }
        if let Some(edge) = pattern!(r"^\\(begin|end)\{equation\}$").captures(text) {
            self.is_in_equation = &edge[1] == "begin";
        }
        let commands = tex::commands_in(text);
        if commands.is_empty() {
            self.warn_if_misspelt(text);
            return Ok(None);
        }
        let ends = [0].into_iter().chain(commands.iter().map(|command| command.span.end));
        let starts = commands.iter().map(|command| command.span.start).chain([text.len()]);
        let gaps: Vec<_> = ends.zip(starts).map(|(start, end)| &text[start..end]).collect();
        let is_bare = gaps.iter().all(|gap| gap.trim().is_empty());
        let is_wrapped =
            commands.iter().any(|command| matches!(command.kind, CommandKind::Wrapper { .. }));
        if ast::is_formula_environment(text) || self.is_in_equation {
            let latex = self.formula(text).unwrap_or_default();
            return Ok(Some(vec![node("Para", vec![node(ast::RAW_FORMULA, latex)])]));
        }

        if is_bare || (self.target == Target::Latex && !is_wrapped) {
            let mut inlines = Vec::new();
            let gap = |text: &str| match text {
                "" => None,
                _ if is_bare => Some(nodes::space()),
                _ => Some(nodes::raw_inline("latex", text)),
            };
            for (command, before) in commands.iter().zip(&gaps) {
                let written = &text[command.span.clone()];
                inlines.extend(gap(before));
                inlines.extend(inlines_for(self.accept(command.clone(), written, None), written));
            }
            inlines.extend(gaps.last().and_then(|last| gap(last)));
            let shows = !inlines.iter().all(ast::is_blank);
            return Ok(Some(shows.then(|| node("Para", inlines)).into_iter().collect()));
        }

        let (text, format) = match (is_wrapped, format) {
            (true, "tex") => (fences::readable(&self.shield.markdown(text, |_| None)), "markdown"),
            (true, _) => (self.shield.latex(text), "latex+raw_tex"),
            (false, _) => (self.shield.latex(text), "latex"),
        };
        let mut blocks = self.pandoc.read(&text, format, &[])?["blocks"].take();
        self.walk(&mut blocks)?;
        Ok(blocks.as_array_mut().map(std::mem::take))
    }

    fn warn_if_misspelt(&mut self, text: &str) {
        let Some(found) = pattern!(r"^\\(?:begin\{)?([A-Za-z]+)").captures(text) else { return };
        if let Some(meant) = tex::misspelt(&found[1]) {
            self.diagnostics
                .push(prose::misspelling(self.page, &found[1], meant).at(self.locator.text(text)));
        }
    }
}

fn inlines_for(piece: Piece, written: &str) -> Vec<Value> {
    match piece {
        Piece::Cell(id) => vec![ast::placeholder(id)],
        Piece::Link { text, url } => vec![node(ast::SCREEN_LINK, vec![text, url])],
        Piece::Nothing => vec![],
        Piece::Literal => vec![nodes::code(written)],
    }
}

/// The text of some paragraphs, for a place that cannot hold blocks.
fn inlines_of(blocks: Vec<Value>) -> Vec<Value> {
    let mut inlines = Vec::new();
    for mut block in blocks {
        match tag(&block) {
            "Para" | "Plain" => {
                inlines.extend(block["c"].as_array_mut().map(std::mem::take).unwrap_or_default())
            }
            _ => inlines.extend(inlines_of(ast::children(&mut block).map(Value::take).collect())),
        }
    }
    inlines
}
