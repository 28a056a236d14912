//! Included graphics, and the widths of the boxes around them.

use std::path::PathBuf;

use castex_core::files::extension;

use super::boxes::points;
use super::frames::FrameKind;
use super::{Command, Commands, Reader};
use crate::asking::Obstacle;
use crate::document::{Image, Inline};
use crate::programs;
use crate::token::{Token, key_values, spelling};
use castex_tex::{Machine, Meaning, Value};

/// The web's formats come first, so that a figure is converted only if it has to be.
const EXTENSIONS: [&str; 11] =
    ["svg", "png", "jpg", "jpeg", "gif", "webp", "pdf", "eps", "ps", "PNG", "JPG"];

const PAGE_PIXELS: f64 = 700.0;
/// On a slide all sizes follow that of the text, whose letters are a little wider than beamer's.
const POINTS_PER_SLIDE_EM: f64 = 10.0;

pub const COMMANDS: Commands = &[
    ("cx@graphics", Command::Typeset(include)),
    ("cx@width", Command::Typeset(|reader, _| _ = reader.width_argument())),
    (
        "cx@minipage",
        Command::Typeset(|reader, token| {
            let around = reader.share_of_text(reader.register("linewidth").max(1));
            let class = match reader.width_argument() {
                share if reader.is_for_slides => {
                    format!("minipage share-{}", (100.0 * share / around).min(100.0).floor())
                }
                ..=0.5 => "minipage narrow".into(),
                _ => "minipage".into(),
            };
            reader.scope.is_one_line = false;
            reader.open_frame(FrameKind::Division(class), token);
        }),
    ),
];

impl Reader<'_> {
    pub(super) fn find_figure(&mut self, name: &str) -> Option<PathBuf> {
        let mut folders = vec![self.value_of("cx@folder"), String::new()];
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

    /// Reads the width of a box, makes it the width of its lines, and gives its share of the text's.
    fn width_argument(&mut self) -> f64 {
        let width = self.tex.glue_argument().width;
        for name in
            ["linewidth", "textwidth", "columnwidth", "hsize"].into_iter().filter(|_| width > 0)
        {
            if let Meaning::Register(register) = *self.meaning(name) {
                self.tex.assign(register, Value::Number(width), false);
            }
        }
        if width > 0 { self.share_of_text(width) } else { 1.0 }
    }

    pub(super) fn share_of_text(&self, length: i64) -> f64 {
        length as f64 / self.preamble.text_width.max(castex_tex::POINT) as f64
    }

    /// A CSS length. What is relative to the width of the text stays so.
    fn css_length(&mut self, tokens: &[Token], is_width: bool) -> Option<String> {
        let length = Some(self.tex.glue_of(tokens).width).filter(|length| *length > 0)?;
        let is_relative = self.tex.expanded(tokens).iter().any(|token| token.name().is_some());
        let share = self.share_of_text(length);
        let is_in_box = self.share_of_text(self.register("linewidth")) < 1.0;
        Some(match is_relative {
            _ if self.is_for_slides => format!("{:.2}em", points(length) / POINTS_PER_SLIDE_EM),
            true if is_width && !is_in_box => format!("{:.0}%", (share * 100.0).min(100.0)),
            // A box has no width of its own on the page.
            true => format!("{:.0}px", share * PAGE_PIXELS),
            false => format!("{:.0}px", points(length) * 96.0 / 72.27),
        })
    }
}

fn include(reader: &mut Reader, token: Token) {
    let options = reader.tex.argument();
    let typed = reader.tex.expanded(&options);
    let options = key_values(&typed);
    let option =
        |name: &str| options.iter().find(|(key, _)| key == name).map(|(_, value)| &value[..]);
    let mut name = reader.plain_argument().replace('"', "");
    if let Some(file) = option("file").or(option("figure")) {
        name = reader.plain(file);
    }
    let is_address = name.starts_with("http://") || name.starts_with("https://");
    let installed = || {
        // With no extension, TeX's search would give the picture's source.
        let with_extension = EXTENSIONS[1..8].iter().map(|it| format!("{name}.{it}"));
        let as_given = name.contains('.').then(|| name.clone());
        as_given.into_iter().chain(with_extension).find_map(|it| programs::find_in_tex_tree(&it))
    };
    let found =
        reader.find_figure(&name).or_else(|| name.starts_with("example-").then(installed)?);
    let Some(path) = found.or(is_address.then(|| name.clone().into())) else {
        let help = "names start from the folder of the main file, or from a \\graphicspath";
        reader.warn_once(format!("cannot find the figure {name}"), help, token.at);
        return reader.add_unconverted(format!("[{name}]"));
    };
    let is_turned = option("angle").is_some_and(|angle| reader.plain(angle).parse() != Ok(0.0));
    let is_later_page = option("page").is_some_and(|page| reader.plain(page) != "1");
    let is_cut = option("trim").or(option("viewport")).is_some() && option("clip").is_some();
    let is_for_latex =
        ["pdf", "eps", "png", "jpg", "jpeg"].contains(&&*extension(&path)) && !is_address;
    if (is_turned || is_later_page || is_cut)
        && is_for_latex
        && reader.answers.obstacle != Some(Obstacle::NoLatex)
        && programs::is_installed("pdflatex")
    {
        let file = path.to_string_lossy().replace('\\', "/");
        let latex = format!("\\includegraphics[{}]{{{file}}}", spelling(&typed));
        return reader.add_drawing("\\includegraphics", &Machine::lex(&latex, token.at), token.at);
    }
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
