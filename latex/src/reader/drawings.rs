//! Pictures that are written in LaTeX, which only LaTeX can draw.

use castex_core::Piece;
use castex_tex::{Kind, Machine, Meaning};

use super::{Command, Commands, Reader, Stage};
use crate::document::{Drawing, Form, Inline, Part, Reference};
use crate::token::{Position, Token, Tokens, braced, spelling};

pub const COMMANDS: Commands = &[
    ("cx@drawingenvironment", Command::Typeset(environment)),
    (
        "cx@drawingcommand cx@tikz",
        Command::Typeset(|reader, token| {
            let tokens = reader.drawing_command(token);
            reader.add_drawing(spelling(&tokens[..1]).trim_end(), &tokens, token.at);
        }),
    ),
    (
        "cx@verbatimdrawing",
        Command::Typeset(|reader, token| {
            let (name, body) = (reader.value_of("@currenvir"), reader.verbatim_body(token).0);
            let parts = vec![Part::Latex(format!("\\begin{{{name}}}{body}\\end{{{name}}}"))];
            reader.add(Inline::Drawing(Drawing {
                name,
                parts,
                setup: String::new(),
                alt: None,
                at: token.at,
            }));
        }),
    ),
    (
        "cx@tellbox",
        Command::Assign(|reader, _| {
            let (name, source) = (reader.tex.name_argument(), reader.tex.definition_argument());
            reader.preamble.note_box(name.filter(|_| reader.stage == Stage::Body), source);
        }),
    ),
    (
        "cx@tellenvironment",
        Command::Assign(|reader, token| {
            let name = reader.tex.name_argument().filter(|_| reader.stage == Stage::Body);
            let rest = reader
                .tex
                .lexer()
                .and_then(|lexer| Some(lexer.rest().split_once("\\end{lrbox}")?.0));
            let source = rest.zip(name).map(|(body, name)| {
                format!("\\begin{{lrbox}}\\{} {body}\\end{{lrbox}}", name.text())
            });
            reader.preamble.note_box(name, Machine::lex(&source.unwrap_or_default(), token.at));
        }),
    ),
    // Runs the cells in text that only LaTeX prints, such as a running head.
    (
        "cx@cells",
        Command::Assign(|reader, _| {
            let text = reader.tex.argument();
            reader.parts(&text);
        }),
    ),
    (
        "cx@setting",
        Command::Assign(|reader, _| {
            let setting = reader.tex.definition_argument();
            reader.keep_setting(&spelling(&setting));
        }),
    ),
];

/// `\cx@drawingenvironment{name}`, which is what `\begin{name}` or a bare `\name` leads to.
fn environment(reader: &mut Reader, token: Token) {
    let name = reader.plain_argument();
    let is_begun = reader.value_of("@currenvir") == name;
    let (start, body, end) = match is_begun {
        true => (
            format!("\\begin{{{name}}}"),
            reader.environment_body(token.at),
            format!("\\end{{{name}}}"),
        ),
        false => (format!("\\{name} "), reader.bare_body(&name, token.at), format!("\\end{name} ")),
    };
    let tokens = [Machine::lex(&start, token.at), body, Machine::lex(&end, token.at)].concat();
    reader.add_drawing(&name, &tokens, token.at);
}

impl Reader<'_> {
    pub(super) fn is_drawing(&mut self, environment: &str, at: Position) -> bool {
        self.load_for(environment, at);
        let first = self.body_of(environment, at).first().and_then(Token::name);
        first == Some("cx@drawingenvironment")
    }

    /// The tokens before `\endname`, which may be in the end code of the author's environment.
    fn bare_body(&mut self, name: &str, at: Position) -> Tokens {
        let ending = Token::command(&format!("end{name}"), at);
        let outer = self.value_of("@currenvir");
        let code = self.body_of(&format!("end{outer}"), at);
        let Some(length) = code.iter().position(|token| token.kind == ending.kind) else {
            return self.tex.until(&[ending.kind], at);
        };
        let body = self.tex.environment_body(|end| end == outer, at);
        self.set_macro(&format!("end{outer}"), code[length + 1..].to_vec());
        [body, code[..length].to_vec()].concat()
    }

    /// The command that follows `\cx@drawingcommand` or `\cx@tikz`, with its arguments.
    pub(super) fn drawing_command(&mut self, primitive: Token) -> Tokens {
        let mut tokens = self.tex.argument();
        if self.tex.primitive(&primitive) == Some("cx@tikz") {
            tokens.extend(
                self.tex
                    .option()
                    .map(|it| {
                        [Machine::lex("[", primitive.at), it, Machine::lex("]", primitive.at)]
                            .concat()
                    })
                    .unwrap_or_default(),
            );
            let body = match self.tex.take_if(Token::is_open) {
                Some(open) => self.tex.rest_of_group(open.at),
                None => [
                    self.tex.until(&[Kind::other(';')], primitive.at),
                    Machine::lex(";", primitive.at),
                ]
                .concat(),
            };
            return [tokens, braced(&body, primitive.at)].concat();
        }
        // Xy-pic's settings stand before the braces, as in `\xymatrix@C=1em{…}`.
        if self.tex.take_if(|next| next.is('@')).inspect(|at| tokens.push(*at)).is_some() {
            tokens.extend(std::iter::from_fn(|| self.tex.take_if(|it| it.nesting() == 0)));
        }
        [tokens, self.possible_arguments(true, 0).concat()].concat()
    }

    /// The tokens as LaTeX, with the results of the cells and the references among them.
    pub(super) fn parts(&mut self, tokens: &[Token]) -> Vec<Part> {
        let has_internals = tokens
            .iter()
            .any(|it| it.name().is_some_and(|name| name.len() > 1 && name.contains('@')));
        let mut draft = super::formulas::Draft::default();
        draft.write(if has_internals { "\\makeatletter " } else { "" });
        self.within(tokens, |reader| {
            while let Some(token) = reader.tex.next_token() {
                match (token.kind, token.name()) {
                    (Kind::Literal(text), _) if super::scanners::verbatim(text.text()).is_none() => {
                        if let Piece::Cell(id) = reader.accept_written(text.text(), token.at) {
                            draft.parts.push(Part::Cell(id));
                        }
                    }
                    (_, Some(name @ ("ref" | "eqref"))) => {
                        let form = if name == "ref" { Form::Number } else { Form::Parenthesised };
                        reader.tex.take_if(|next| next.is('*'));
                        let label = spelling(&reader.tex.argument());
                        draft.parts.push(Part::Reference(Reference { label, form, at: token.at }));
                    }
                    (Kind::Command(_), _) if matches!(reader.tex.meaning(&token), Meaning::Macro(it) if it.body.iter().any(|it| matches!(it.kind, Kind::Literal(_)))) => {
                        reader.tex.expand(token);
                    }
                    _ => draft.write(&token.spelling()),
                }
            }
        });
        draft.parts
    }

    /// The picture just before, if it takes no room. xfig puts a figure's lines there, and its labels
    /// into the next one.
    fn take_underlay(&mut self) -> Vec<Part> {
        let is_empty = castex_core::pattern!(r"^\\begin *\{picture\} *\( *0 *, *0 *\)");
        let is_underlay = |(_, inline): &mut (_, Inline)| {
            let Inline::Drawing(drawing) = inline else { return false };
            matches!(drawing.parts.first(), Some(Part::Latex(start)) if is_empty.is_match(start))
        };
        match self.output.current.line.pop_if(is_underlay) {
            Some((_, Inline::Drawing(drawing))) => drawing.parts,
            _ => Vec::new(),
        }
    }

    pub(super) fn add_drawing(&mut self, name: &str, tokens: &[Token], at: Position) {
        let text = spelling(tokens);
        let alt = castex_core::pattern!(r"^[^\[\n]*\[[^\]]*\balt *= *(\{[^{}]*\}|[^,\]]*)")
            .captures(&text);
        let alt = alt.map(|found| self.plain(&Machine::lex(&found[1], at)));
        let alt = alt.or_else(|| Some(self.value_of("cx@description")).filter(|it| !it.is_empty()));
        let mut parts = if name == "picture" { self.take_underlay() } else { Vec::new() };
        let latex = |part: &Part| match part {
            Part::Latex(latex) => Machine::lex(latex, at),
            _ => Vec::new(),
        };
        let whole: Vec<_> = parts.iter().flat_map(latex).chain(tokens.iter().copied()).collect();
        parts.extend(self.parts(tokens));
        let mut setup = self.surroundings(&whole);
        let (step, is_paused) = self.follow_picture(tokens);
        setup += &step;
        self.add(Inline::Drawing(Drawing { name: name.into(), parts, setup, alt, at }));
        self.replay.iter_mut().for_each(|replay| replay.is_paused |= is_paused);
    }
}
