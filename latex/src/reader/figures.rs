//! Included graphics, and the widths of the boxes around them.

use std::path::PathBuf;

use castex_core::files::extension;

use super::frames::FrameKind;
use super::numbers::TEXT_WIDTH;
use super::{Action, Commands, Reader};
use crate::document::{Image, Inline};
use crate::token::{Token, key_values};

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
];

impl Reader<'_> {
    fn find_figure(&mut self, name: &str, token: &Token) -> Option<PathBuf> {
        let mut folders = vec![self.value_of("cx@folder", token.at), String::new()];
        folders.extend(self.folders_in("Ginput@path"));
        let with_extension = EXTENSIONS.map(|extension| format!("{name}.{extension}"));
        let names = || std::iter::once(name).chain(with_extension.iter().map(String::as_str));
        let paths =
            folders.iter().flat_map(|folder| names().map(move |name| format!("{folder}{name}")));
        let asked: Vec<_> = paths.map(|path| self.document.folder.join(path)).collect();
        let found = self.diagnostics.inputs.find(&asked);
        let is_spelt_so = found.iter().all(|path| asked.contains(path)) && name.is_ascii();
        let relative =
            |path: &PathBuf| path.strip_prefix(&self.document.folder).unwrap_or(path).into();
        let found: Vec<PathBuf> = found.iter().map(relative).collect();
        self.document.layout.companions.extend(found.iter().cloned());
        let printable = found.iter().find(|path| extension(path) != "svg");
        let needs_copy =
            |path: &&PathBuf| !is_spelt_so || ["eps", "ps"].contains(&&*extension(path));
        let redirected = printable.filter(needs_copy).map(|path| (name.into(), path.clone()));
        self.document.layout.redirected_figures.extend(redirected);
        found.into_iter().next()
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
