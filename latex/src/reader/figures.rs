//! Included graphics, and pictures that are drawn in LaTeX.

use std::path::PathBuf;

use castex_core::Piece;

use super::frames::FrameKind;
use super::numbers::TEXT_WIDTH;
use super::{Action, Commands, Reader};
use crate::document::{Drawing, Image, Inline, Part};
use crate::token::{Kind, Token, Tokens, braced, key_values, spelling};

/// The web's formats come first, so that a figure is converted only if it has to be.
const EXTENSIONS: [&str; 11] =
    ["svg", "png", "jpg", "jpeg", "gif", "webp", "pdf", "eps", "ps", "PNG", "JPG"];

const PAGE_PIXELS: f64 = 700.0;

pub const COMMANDS: Commands = &[
    ("includegraphics", Action::Typeset(include)),
    ("cx@width", Action::Typeset(|reader, _| _ = reader.width_argument())),
    (
        "cx@minipage",
        Action::Typeset(|reader, token| {
            let class = if reader.width_argument() <= 0.5 { "minipage narrow" } else { "minipage" };
            reader.open_frame(FrameKind::Division(class.into()), token);
        }),
    ),
    (
        "tikzpicture tikzcd circuitikz pspicture pspicture* picture forest pgfpicture asy mplibcode xy \
         scratch",
        Action::Typeset(|reader, token| {
            let name = token.name().unwrap_or_default();
            let body = reader.environment_body(token.at);
            let [begin, end] =
                ["begin", "end"].map(|edge| reader.lex(&format!("\\{edge}{{{name}}}"), token.at));
            reader.add_drawing(name, [begin, body, end].concat(), token);
        }),
    ),
    (
        "tikz",
        Action::Typeset(|reader, token| {
            let mut tokens = vec![token.clone()];
            if let Some(options) = reader.option() {
                tokens.extend(
                    [reader.lex("[", token.at), options, reader.lex("]", token.at)].concat(),
                );
            }
            let body = match reader.take_if(|next| next.kind == Kind::Open) {
                Some(open) => reader.until(&[Kind::Close], open.at),
                None => {
                    [reader.until(&[Kind::Char(';')], token.at), reader.lex(";", token.at)].concat()
                }
            };
            tokens.extend(braced(&body, token.at));
            reader.add_drawing("\\tikz", tokens, token);
        }),
    ),
    (
        "tikzset pgfplotsset usetikzlibrary psset pgfmathsetmacro",
        Action::Assign(|reader, token| {
            if token.name() == Some("pgfmathsetmacro") {
                reader.name_argument();
            }
            reader.argument();
            reader.note_definition(token);
        }),
    ),
    (
        "tikzstyle",
        Action::Assign(|reader, token| {
            _ = (reader.argument(), reader.eat('+'), reader.eat('='), reader.option());
            reader.note_definition(token);
        }),
    ),
];

impl Reader<'_> {
    fn add_drawing(&mut self, name: &str, tokens: Tokens, token: &Token) {
        let mut parts = Vec::new();
        for token in &tokens {
            parts.push(match token.kind {
                Kind::Castex(site) => match self.accept_written(site) {
                    Piece::Cell(id) => Part::Cell(id),
                    _ => continue,
                },
                _ => Part::Latex(token.spelling()),
            });
        }
        let text = spelling(&tokens);
        let alt = castex_core::pattern!(r"^[^\[\n]*\[[^\]]*\balt *= *(\{[^{}]*\}|[^,\]]*),?")
            .captures(&text);
        let alt = alt.map(|found| self.plain(&self.lex(&found[1], token.at)));
        self.add(Inline::Drawing(Drawing {
            name: name.into(),
            parts,
            alt,
            definitions: self.document.layout.late_definitions.len(),
            at: token.at,
        }));
    }

    fn find_figure(&mut self, name: &str, token: &Token) -> Option<PathBuf> {
        let listed = self.body_of("Ginput@path");
        let mut folders = vec![self.value_of("cx@folder", token.at), String::new()];
        folders.extend(
            listed.split(|token| token.kind == Kind::Close).map(|folder| self.plain(folder)),
        );
        let with_extension = EXTENSIONS.map(|extension| format!("{name}.{extension}"));
        let names = || std::iter::once(name).chain(with_extension.iter().map(String::as_str));
        let paths =
            folders.iter().flat_map(|folder| names().map(move |name| format!("{folder}{name}")));
        let found: Vec<_> =
            paths.filter(|path| self.document.folder.join(path).is_file()).collect();
        found.iter().for_each(|path| self.note_companion(path));
        let is_postscript = |path: &&String| path.ends_with(".eps") || path.ends_with(".ps");
        let printable = found.iter().find(|path| !path.ends_with(".svg")).filter(is_postscript);
        self.document.layout.postscript.extend(printable.map(|path| (name.into(), path.into())));
        found.first().map(PathBuf::from)
    }

    /// Reads the width of a box, as a share of the width of the text.
    fn width_argument(&mut self) -> f64 {
        let length = self.argument();
        let share = self.within(&length, Self::dimension) / TEXT_WIDTH;
        let share = if share > 0.0 { share.min(1.0) } else { 1.0 };
        self.scope.width = Some(share);
        share
    }

    /// A CSS length. What is relative to the width of the text stays so.
    fn css_length(&mut self, tokens: &[Token], may_be_relative: bool) -> Option<String> {
        let points = Some(self.within(tokens, Self::dimension)).filter(|points| *points > 0.0)?;
        let is_relative = may_be_relative && tokens.iter().any(|token| token.name().is_some());
        Some(match self.scope.width.filter(|_| is_relative) {
            None if is_relative => format!("{:.0}%", (points / TEXT_WIDTH * 100.0).min(100.0)),
            // A box has no width of its own on the page.
            Some(share) => format!("{:.0}px", points / TEXT_WIDTH * share * PAGE_PIXELS),
            None => format!("{:.0}px", points * 96.0 / 72.27),
        })
    }
}

fn include(reader: &mut Reader, token: &Token) {
    reader.eat('*');
    let options = key_values(&reader.option().unwrap_or_default());
    let option =
        |name: &str| options.iter().find(|(key, _)| key == name).map(|(_, value)| &value[..]);
    let mut name = reader.plain_argument().replace('"', "");
    if let Some(file) = option("file").or(option("figure")) {
        name = reader.plain(file);
    }
    let is_address = name.starts_with("http://") || name.starts_with("https://");
    let Some(path) = reader.find_figure(&name, token).or(is_address.then(|| name.clone().into()))
    else {
        let help = "names start from the folder of the main file, or from a \\graphicspath";
        reader.warn_once(format!("cannot find the figure {name}"), help, token.at);
        return reader.add_unconverted(format!("[{name}]"));
    };
    let width = option("width").and_then(|width| reader.css_length(width, true));
    let image = Image {
        path,
        alt: reader.plain(option("alt").unwrap_or_default()),
        height: option("height")
            .filter(|_| width.is_none())
            .and_then(|height| reader.css_length(height, false)),
        width,
        scale: option("scale").and_then(|scale| reader.plain(scale).parse().ok()),
        at: token.at,
    };
    reader.add(Inline::Image(image));
}
