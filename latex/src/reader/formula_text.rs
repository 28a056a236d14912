//! What a formula holds besides mathematics: words, boxes, spaces and pictures.
//!
//! Words are read as any other text, and what comes of them is written back as simple LaTeX. So the
//! converter need not know the author's macros, nor the packages for text.

use castex_tex::{Action, Meaning, POINT};

use super::formulas::Draft;
use super::{Command, Reader, boxes};
use crate::document::{Block, Inline, Mark, Part};
use crate::token::{Token, Tokens, braced, spelling};

/// The commands of the text that the converter knows too, but whose argument is words.
const TEXT_BOXES: &str = "text mbox makebox textrm textbf textit texttt textsf textsl textsc textup \
    textmd textnormal emph fbox framebox parbox rlap llap colorbox fcolorbox raisebox scalebox \
    resizebox shortstack textsuperscript textsubscript";
/// The commands that change a symbol's shape, so that only LaTeX can set the formula.
const DRAWN: &str = "rotatebox reflectbox ooalign";

#[derive(Clone, Copy, Default)]
struct Font {
    bold: bool,
    italic: bool,
}

impl Reader<'_> {
    /// A command that has nothing to do with the formula's end or its numbers.
    pub(super) fn other_in_formula(&mut self, name: &str, token: Token, draft: &mut Draft) {
        let is_in = |names: &str| names.split_whitespace().any(|it| it == name);
        match (name, self.tex.meaning(&token)) {
            ("cx@ref", _) => draft.parts.push(Part::Reference(self.reference(token))),
            ("ensuremath", _) => {
                let content = self.tex.argument();
                self.tex.push(&content);
            }
            ("hskip" | "kern" | "mskip" | "mkern", _) => {
                let glue = self.tex.glue();
                draft.write(&space(if glue.fills { 0 } else { glue.width }));
            }
            ("hbox" | "vbox" | "vtop", _) if self.box_start() => {
                let content = self.tex.rest_of_group(token.at);
                self.text_in_formula(&content, draft);
            }
            ("box" | "copy" | "unhbox" | "unhcopy", _) => {
                let saved = self.fetch_box(Token::command(name, token.at));
                self.blocks_in_formula(
                    &saved.as_ref().map(boxes::content).unwrap_or_default(),
                    draft,
                );
            }
            ("vrule", _) => match self.rule_size().map(|side| side.unwrap_or(0)) {
                [0, ..] | [_, 0, _] => {}
                [width, height, _] => {
                    let [width, height] = [width, height].map(|it| boxes::points(it) / 10.0);
                    draft.write(&format!("\\rule{{{width:.3}em}}{{{height:.3}em}}"));
                }
            },
            ("raise" | "lower" | "vskip", _) => _ = self.tex.glue(),
            ("penalty", _) => _ = self.tex.integer(),
            ("vcenter" | "par" | "leavevmode" | "noindent" | "indent" | "unskip" | "xspace", _) => {
            }
            ("cx@colour", _) => {
                let [red, green, blue] = self.colour_argument().unwrap_or_default();
                if self.is_invisible([red, green, blue]) {
                    return self.hide_rest_of_group(token);
                }
                draft.write(&format!("\\color[RGB]{{{red},{green},{blue}}}"));
            }
            ("cx@hline" | "cx@midrule", _) => draft.write("\\hline "),
            ("cx@cline", _) => draft.write(&format!("\\cline{{{}}}", self.plain_argument())),
            ("cx@shade" | "cellcolor" | "cx@rowshade" | "rowcolor", _) => {
                let command = if name.contains("row") { "rowcolor" } else { "cellcolor" };
                let [red, green, blue] = self.colour_argument().unwrap_or([255; 3]);
                draft.write(&format!("\\{command}[RGB]{{{red},{green},{blue}}}"));
            }
            ("noalign", _) => _ = self.tex.argument(),
            ("multicolumn", _) => {
                draft.write(&format!("\\multicolumn{{{}}}", self.tex.integer_argument()));
                let specification = self.tex.argument();
                self.array_columns(&specification, draft);
            }
            ("cx@drawingcommand" | "cx@tikz", _) => self.drawing_command_in_formula(token, draft),
            _ if is_in(DRAWN) => {
                let tokens = [vec![token], self.attached_arguments()].concat();
                self.drawn_in_formula(&tokens, draft);
            }
            (_, Meaning::Macro(definition)) if is_in(TEXT_BOXES) || !self.converter.knows(name) => {
                let arguments = self.tex.arguments(&definition.parameters, token);
                let list = self.tex.enter_list(&[]);
                self.tex.substitute(&definition, &arguments, token);
                let body: Tokens = std::iter::from_fn(|| self.tex.next_token()).collect();
                self.tex.leave_list(list);
                self.text_in_formula(&body, draft);
            }
            (_, Meaning::Primitive(_, Action::Host(number))) => match self.commands[number] {
                Command::Assign(run) => run(self, Token::command(name, token.at)),
                Command::Typeset(_) if !self.converter.knows(name) => {
                    let tokens = [vec![token], self.attached_arguments()].concat();
                    self.text_in_formula(&tokens, draft);
                }
                _ => self.symbol_in_formula(name, token, draft),
            },
            _ => self.symbol_in_formula(name, token, draft),
        }
    }

    fn symbol_in_formula(&mut self, name: &str, token: Token, draft: &mut Draft) {
        let is_active = token.name().is_none() && name.chars().count() == 1;
        if is_active {
            return draft.write(name);
        }
        if self.converter.knows(name) || !self.unknown_in_formula(name, token) {
            draft.write(&Token::command(name, token.at).spelling());
        }
    }

    /// White on white: what is left of the group takes its room, and is not shown.
    fn hide_rest_of_group(&mut self, token: Token) {
        let mut depth = 0;
        let mut next = || {
            let next = self.tex.peek()?;
            depth += next.nesting();
            let ends = next.is_dollar()
                || matches!(next.name(), Some("]" | ")" | "end" | "\\" | "right" | "endgroup"));
            (depth > 0
                || (depth == 0 && !ends && next.category() != Some(castex_tex::Category::Tab)))
            .then(|| self.tex.next_token())?
        };
        while next().is_some() {}
        self.note_invisible(token.at);
        self.tex.put_back(Token::command("quad", token.at));
    }

    pub(super) fn text_in_formula(&mut self, tokens: &[Token], draft: &mut Draft) {
        let blocks = self.read_apart(tokens, true);
        self.blocks_in_formula(&blocks, draft);
    }

    fn blocks_in_formula(&mut self, blocks: &[Block], draft: &mut Draft) {
        let mut rows: Vec<Vec<Vec<Inline>>> = Vec::new();
        let mut columns = String::from("l");
        for block in blocks {
            if let Block::Table { rows: table, .. } = block {
                let line = |cell: &crate::document::TableCell| {
                    super::frames::lines(cell.blocks.clone()).concat()
                };
                rows.extend(table.iter().map(|row| row.iter().map(line).collect()));
                let widest = table.iter().max_by_key(|row| row.len()).into_iter().flatten();
                columns = widest.map(|cell| cell.align).collect();
                continue;
            }
            let lines = super::frames::lines(vec![block.clone()]);
            let broken =
                lines.iter().flat_map(|line| line.split(|it| matches!(it, Inline::LineBreak)));
            rows.extend(broken.map(|line| vec![line.to_vec()]));
        }
        let is_edge = |it: &Inline| matches!(it, Inline::Code(code) if code.is_empty());
        rows.retain(|row| !row.iter().flatten().all(is_edge));
        let is_table = rows.len() > 1 || rows.iter().any(|row| row.len() > 1);
        draft.write(&if is_table { format!("\\begin{{array}}{{{columns}}}") } else { "{".into() });
        for (number, row) in rows.iter().enumerate() {
            for (column, cell) in row.iter().enumerate() {
                draft.write(if column > 0 {
                    "&"
                } else if number > 0 {
                    "\\\\{}"
                } else {
                    ""
                });
                self.words_in_formula(cell, draft);
            }
        }
        draft.write(if is_table { "\\end{array}" } else { "}" });
    }

    pub(super) fn words_in_formula(&mut self, inlines: &[Inline], draft: &mut Draft) {
        write_words(inlines, Font::default(), draft);
    }

    /// Puts what only LaTeX can set into the formula, which then becomes a picture.
    pub(super) fn drawn_in_formula(&mut self, tokens: &[Token], draft: &mut Draft) {
        let setup = self.surroundings(tokens) + &self.follow_picture(tokens).0;
        draft.write(&format!("\\castexdrawn{{{setup}"));
        draft.extend(self.parts(tokens));
        draft.write("}");
    }

    pub(super) fn drawing_in_formula(&mut self, name: &str, token: Token, draft: &mut Draft) {
        let start = [vec![token], braced(&Self::name_tokens(name, token.at), token.at)].concat();
        let tokens = [start, self.rest_of_environment(name, token.at)].concat();
        self.drawn_in_formula(&tokens, draft);
    }

    fn drawing_command_in_formula(&mut self, token: Token, draft: &mut Draft) {
        let tokens = self.drawing_command(token);
        self.drawn_in_formula(&tokens, draft);
    }

    /// `\cx@notation{kind}{options}{{first}{second}}` sets numbers, units, chemistry and systems.
    pub(super) fn notation(&mut self, token: Token) {
        let kind = self.plain_argument();
        let [options, arguments] = [(); 2].map(|()| {
            let argument = self.tex.argument();
            self.tex.expanded(&argument)
        });
        let arguments: Vec<_> = self.tex.within(&arguments, |tex| {
            std::iter::from_fn(|| {
                tex.take_if(|it| !it.is_space())
                    .map(|first| (tex.put_back(first), spelling(&tex.argument())).1)
            })
            .collect()
        });
        let latex = crate::notation::write(&kind, &spelling(&options), &arguments).unwrap_or_else(
            |reason| {
                self.warn_once(
                    format!("castex cannot set this: {reason}"),
                    "it is shown as it is typed",
                    token.at,
                );
                arguments.join("\\,")
            },
        );
        self.tex.push(&castex_tex::Machine::lex(&latex, token.at));
    }
}

fn space(width: i64) -> String {
    if width == 0 {
        return String::new();
    }
    format!("\\hspace{{{:.3}em}}", width as f64 / (10 * POINT) as f64)
}

fn write_words(inlines: &[Inline], font: Font, draft: &mut Draft) {
    for inline in inlines {
        match inline {
            Inline::Text(text) => {
                let (open, close) = match (font.bold, font.italic) {
                    (true, true) => ("\\textbf{\\textit{", "}}"),
                    (true, false) => ("\\textbf{", "}"),
                    (false, true) => ("\\textit{", "}"),
                    (false, false) => ("\\text{", "}"),
                };
                draft.write(&format!("{open}{}{close}", escaped(text)));
            }
            Inline::Code(code) if code.is_empty() => {}
            Inline::Code(code) => draft.write(&format!("\\texttt{{{}}}", escaped(code))),
            Inline::Marked(Mark::Class(class), inner) if &**class == crate::document::COVERED => {
                let was_covered = draft.is_covered;
                draft.cover(true);
                write_words(inner, font, draft);
                draft.cover(was_covered);
            }
            Inline::Marked(mark, inner) => {
                let (open, font) = match mark {
                    Mark::Bold => ("{".into(), Font { bold: true, ..font }),
                    Mark::Italic => ("{".into(), Font { italic: true, ..font }),
                    Mark::Underline => ("\\underline{".into(), font),
                    Mark::Superscript => ("{}^{".into(), font),
                    Mark::Subscript => ("{}_{".into(), font),
                    Mark::Colour([red, green, blue]) => {
                        (format!("{{\\color[RGB]{{{red},{green},{blue}}}"), font)
                    }
                    Mark::Class(class) if &**class == "boxed" => ("\\boxed{".into(), font),
                    _ => ("{".into(), font),
                };
                draft.write(&open);
                write_words(inner, font, draft);
                draft.write("}");
            }
            Inline::Formula(formula) => {
                draft.write("{");
                draft.extend(formula.parts.iter().cloned());
                draft.write("}");
            }
            Inline::Drawing(drawing) => {
                draft.write(&format!("\\castexdrawn{{\\mbox{{{}", drawing.setup));
                draft.extend(drawing.parts.iter().cloned());
                draft.write("}}");
            }
            Inline::Reference(reference) => draft.parts.push(Part::Reference(reference.clone())),
            Inline::Cell { id, is_block: false } => draft.parts.push(Part::Cell(*id)),
            Inline::LineBreak => draft.write("\\ "),
            _ => draft.aside.push(inline.clone()),
        }
    }
}

/// Text as the argument of `\text`, for the converter and for LaTeX.
pub fn escaped(text: &str) -> String {
    let escape = |character| match character {
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{character}{{}}"),
        '{' | '}' | '$' | '%' | '&' | '#' | '_' => format!("\\{character}"),
        '\u{a0}' => "~".into(),
        '\u{202f}' | '\u{2009}' => "\\,".into(),
        '\u{2005}' => "\\ ".into(),
        '\u{2003}' => "\\quad{}".into(),
        _ => String::from(character),
    };
    text.chars().map(escape).collect()
}
