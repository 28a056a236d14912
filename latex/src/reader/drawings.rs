//! Pictures that are drawn in LaTeX, gathered with all that LaTeX needs to draw them by themselves.

use castex_core::Piece;

use super::macros::Parameter;
use super::{Action, Commands, Reader};
use crate::document::{Drawing, Inline, Part};
use crate::token::{Kind, Token, Tokens, braced, spelling};

const ENVIRONMENTS: &str = "tikzpicture tikzcd circuitikz pspicture pspicture* picture forest \
    pgfpicture asy mplibcode xy scratch prooftree";

pub const COMMANDS: Commands = &[
    (
        ENVIRONMENTS,
        Action::Typeset(|reader, token| {
            let name = token.name().unwrap_or_default();
            let body = reader.environment_body(token.at);
            let [begin, end] =
                ["begin", "end"].map(|edge| reader.lex(&format!("\\{edge}{{{name}}}"), token.at));
            reader.add_drawing(name, &[begin, body, end].concat(), token);
        }),
    ),
    (
        "tikz",
        Action::Typeset(|reader, token| {
            let options = reader.bracketed_option(token);
            let body = match reader.take_if(|next| next.kind == Kind::Open) {
                Some(open) => reader.until(&[Kind::Close], open.at),
                None => {
                    [reader.until(&[Kind::Char(';')], token.at), reader.lex(";", token.at)].concat()
                }
            };
            reader.add_drawing(
                "\\tikz",
                &[vec![token.clone()], options, braced(&body, token.at)].concat(),
                token,
            );
        }),
    ),
    (
        "xymatrix chemfig",
        Action::Typeset(|reader, token| {
            let mut tokens = vec![token.clone()];
            while let Some(modifier) =
                reader.take_if(|next| next.kind != Kind::Open && next.kind != Kind::Close)
            {
                tokens.push(modifier);
            }
            tokens.extend(braced(&reader.argument(), token.at));
            reader.add_drawing(token.spelling().trim_end(), &tokens, token);
        }),
    ),
    (
        "tikzset pgfplotsset pgfkeys usetikzlibrary psset",
        Action::Assign(|reader, token| {
            let settings = spelling(&braced(&reader.argument(), token.at));
            reader.note_for_drawings(token.spelling() + &settings);
        }),
    ),
    (
        "pgfmathsetmacro pgfmathtruncatemacro tdplotsetmaincoords",
        Action::Assign(|reader, token| {
            let arguments = [(); 2].map(|()| spelling(&braced(&reader.argument(), token.at)));
            reader.note_for_drawings(token.spelling() + &arguments.concat());
        }),
    ),
    (
        "setlength",
        Action::Assign(|reader, token| {
            let [length, value] = [(); 2].map(|()| spelling(&reader.argument()));
            if length.contains("unitlength") {
                reader.note_for_drawings(format!("{}{{{length}}}{{{value}}}", token.spelling()));
            }
        }),
    ),
    // Runs the cells in text that only LaTeX prints, such as a running head.
    (
        "cx@cells",
        Action::Typeset(|reader, _| {
            let text = reader.argument();
            reader.parts(&text);
        }),
    ),
    (
        "tikzstyle",
        Action::Assign(|reader, token| {
            let name = spelling(&reader.argument());
            let operator = if reader.eat('+') { "+=" } else { "=" };
            reader.eat('=');
            let style = spelling(&reader.bracketed_option(token));
            reader.note_for_drawings(format!("\\tikzstyle{{{name}}}{operator}{style}"));
        }),
    ),
];

pub fn is_drawing(environment: &str) -> bool {
    ENVIRONMENTS.split(' ').any(|name| name == environment)
}

impl Reader<'_> {
    /// Keeps a setting for the drawings in this group. Those of the preamble they get anyway.
    pub(super) fn note_for_drawings(&mut self, setting: String) {
        if self.stage == super::Stage::Body {
            self.scope.drawing_settings =
                format!("{}{setting}", self.scope.drawing_settings).into();
        }
    }

    /// An optional argument with its brackets.
    pub(super) fn bracketed_option(&mut self, token: &Token) -> Tokens {
        let option = self.option();
        option
            .map(|it| [self.lex("[", token.at), it, self.lex("]", token.at)].concat())
            .unwrap_or_default()
    }

    /// The tokens as LaTeX, with the results of the cells among them.
    pub(super) fn parts(&mut self, tokens: &[Token]) -> Vec<Part> {
        let part = |token: &Token| match token.kind {
            Kind::Castex(site) => match self.accept_written(site) {
                Piece::Cell(id) => Some(Part::Cell(id)),
                _ => None,
            },
            _ => Some(Part::Latex(token.spelling())),
        };
        tokens.iter().filter_map(part).collect()
    }

    /// The settings in force, and the macros from after the preamble that `tokens` use.
    pub(super) fn drawing_setup(&self, tokens: &[Token]) -> String {
        let mut pending =
            [tokens, &self.lex(&self.scope.drawing_settings, Default::default())].concat();
        let (mut defined, mut setup) = (Vec::new(), String::new());
        while let Some(token) = pending.pop() {
            let Some(Action::Macro(definition)) = self.meaning(&token).map(|it| &it.action) else {
                continue;
            };
            if !definition.is_late || defined.contains(&token.kind) {
                continue;
            }
            let default = match definition.parameters.first() {
                Some(Parameter::Optional(_, _, Some(default))) => {
                    format!("[{{{}}}]", spelling(default))
                }
                _ => String::new(),
            };
            let (name, count, body) =
                (token.spelling(), definition.parameters.len(), spelling(&definition.body));
            setup += &format!("\\def{name}{{}}\\renewcommand{name}[{count}]{default}{{{body}}}");
            pending.extend(definition.body.iter().cloned());
            defined.push(token.kind);
        }
        setup + &self.scope.drawing_settings
    }

    fn add_drawing(&mut self, name: &str, tokens: &[Token], token: &Token) {
        let text = spelling(tokens);
        let alt = castex_core::pattern!(r"^[^\[\n]*\[[^\]]*\balt *= *(\{[^{}]*\}|[^,\]]*)")
            .captures(&text);
        let alt = alt.map(|found| self.plain(&self.lex(&found[1], token.at)));
        let (parts, setup) = (self.parts(tokens), self.drawing_setup(tokens));
        self.add(Inline::Drawing(Drawing { name: name.into(), parts, setup, alt, at: token.at }));
    }
}
