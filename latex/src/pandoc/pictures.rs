//! Figures as files beside the output, and pictures of what only LaTeX can set.

use std::path::{Component, Path, PathBuf};

use castex_core::{Diagnostic, files, html};
use serde_json::{Value, json};

use super::Writer;
use super::nodes::{attributes, node, tuple, unconverted, words};
use crate::document::{Drawing, Formula, Image};
use crate::token::Position;
use crate::{print, programs};

/// The node that stands for a sketch until LaTeX has run.
const SKETCH: &str = "CastexSketch";
const FOLDER: &str = "castex/figures";

/// Something that is handed to LaTeX to be drawn.
pub struct Sketch {
    latex: String,
    /// What is shown if that fails.
    source: String,
    alt: Option<String>,
    problem: String,
    class: &'static str,
    at: Position,
}

impl Sketch {
    pub fn of_formula(source: String, formula: &Formula, reason: &str) -> Sketch {
        let latex = match formula.display {
            true if source.contains("\\tag") || source.contains("*}") => {
                let display =
                    if source.contains("*}") { source.clone() } else { format!("\\[{source}\\]") };
                format!("\\begin{{minipage}}{{\\textwidth}}{display}\\end{{minipage}}")
            }
            true => format!("$\\displaystyle {source}$"),
            false => format!("${source}$"),
        };
        Sketch {
            latex,
            source,
            alt: None,
            problem: format!("a formula cannot be converted: {}", reason.trim_end_matches('.')),
            class: if formula.display { "sketch display" } else { "sketch" },
            at: formula.at,
        }
    }
}

fn image_node(address: &str, alt: &str, class: &str, pairs: &[(&str, &str)]) -> Value {
    tuple("Image", [attributes("", class, pairs), words(alt).into(), json!([address, ""])])
}

impl Writer<'_> {
    fn picture_format(&self) -> &'static str {
        if self.options.is_html { "svg" } else { "png" }
    }

    pub(super) fn image(&mut self, image: &Image) -> Value {
        let name = image.path.to_string_lossy();
        let address = match self.publish(&image.path) {
            _ if name.contains("://") => name.to_string(),
            Ok(path) => html::path_url(&path),
            Err(error) => {
                let help = "give it as SVG, PNG or JPEG, or install poppler-utils and ghostscript";
                self.warn_once(
                    format!("cannot convert the figure {name}: {error:#}"),
                    help,
                    image.at,
                );
                return unconverted(&format!("[{name}]"));
            }
        };
        let stem = image.path.file_stem().unwrap_or_default().to_string_lossy();
        let alt = Some(image.alt.as_str())
            .filter(|alt| !alt.is_empty())
            .or(self.caption.as_deref())
            .unwrap_or(&stem);
        let zoom =
            image.scale.filter(|_| image.width.is_none()).map(|scale| format!("zoom:{scale}"));
        let height = image.height.as_ref().map(|height| format!("max-height:{height}"));
        let pairs = [("width", &image.width), ("style", &height.or(zoom))];
        let pairs: Vec<_> =
            pairs.iter().filter_map(|(key, value)| Some((*key, value.as_deref()?))).collect();
        image_node(&address, alt, "", &pairs)
    }

    /// Adds a figure to the output's files. One from outside the document's folder gets a place inside.
    fn publish(&mut self, path: &Path) -> anyhow::Result<PathBuf> {
        let original = self.document.folder.join(path);
        let extension = files::extension(path);
        anyhow::ensure!(
            files::is_inside(path) || files::is_media(path),
            "it is outside the document's folder, and is no picture"
        );
        let needs_converting = matches!(extension.as_str(), "pdf" | "eps" | "ps");
        let name = if files::is_inside(path) && !needs_converting {
            path.components().filter(|part| *part != Component::CurDir).collect()
        } else {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let extension = if needs_converting { self.picture_format() } else { &extension };
            Path::new(FOLDER).join(format!(
                "{stem}-{}.{extension}",
                files::fingerprint(&std::fs::read(&original)?)
            ))
        };
        if self.files.iter().all(|(other, _)| *other != name) {
            let content = match extension.as_str() {
                "pdf" => {
                    programs::convert_page(&std::fs::read(original)?, 1, self.picture_format())?
                }
                "eps" | "ps" => {
                    programs::convert_page(&programs::distil(&original)?, 1, self.picture_format())?
                }
                _ => std::fs::read(original)?,
            };
            self.files.push((name.clone(), content));
        }
        Ok(name)
    }

    pub(super) fn drawing(&mut self, drawing: &Drawing) -> Vec<Value> {
        let source = self.latex(&drawing.parts);
        let sketch = Sketch {
            latex: format!("{}{source}", drawing.setup),
            source,
            alt: drawing.alt.clone(),
            problem: format!("{} cannot be converted", drawing.name),
            class: "sketch",
            at: drawing.at,
        };
        [vec![self.sketch(sketch)], self.silent_cells(&drawing.parts)].concat()
    }

    pub(super) fn sketch(&mut self, sketch: Sketch) -> Value {
        self.sketches.push(sketch);
        node(SKETCH, json!([self.sketches.len() - 1, self.caption]))
    }

    /// Has LaTeX draw all sketches in one run, and puts the pictures in their places.
    pub(super) fn draw_sketches(&mut self, ast: &mut Value) {
        let sketches = std::mem::take(&mut self.sketches);
        if sketches.is_empty() {
            return;
        }
        let requests: Vec<_> = sketches.iter().map(|sketch| sketch.latex.as_str()).collect();
        let pictures = print::draw(
            self.document,
            self.page,
            &requests,
            self.options.latex_program,
            self.picture_format(),
        );
        let pictures = pictures.unwrap_or_default();
        let mut pending = vec![ast];
        while let Some(value) = pending.pop() {
            if value.get("t").is_some_and(|tag| tag == SKETCH) {
                let index = value["c"][0].as_u64().unwrap_or_default() as usize;
                *value = self.drawn(
                    &sketches[index],
                    pictures.get(index).cloned().flatten(),
                    value["c"][1].as_str(),
                );
                continue;
            }
            match value {
                Value::Array(items) => pending.extend(items.iter_mut().rev()),
                Value::Object(fields) => pending.extend(fields.values_mut().rev()),
                _ => {}
            }
        }
    }

    fn drawn(&mut self, sketch: &Sketch, picture: Option<Vec<u8>>, caption: Option<&str>) -> Value {
        let is_formula = sketch.problem.starts_with("a formula");
        let help = match &picture {
            None => {
                "its source is shown, since LaTeX and pdftocairo could not make a picture of it"
            }
            Some(_) if is_formula => "it is shown as a picture drawn by LaTeX",
            Some(_) => {
                "it is shown as a picture drawn by LaTeX; describe it for screen readers with the option alt={…}"
            }
        };
        if sketch.problem.contains("Unknown command") {
            self.warn_once(sketch.problem.clone(), help, sketch.at);
        } else if (picture.is_none() || sketch.alt.is_none())
            && self.seen.insert(format!("{:?}", sketch.at))
        {
            self.diagnostics.push(
                Diagnostic::warning(&sketch.problem).at(self.document.origin(sketch.at)).help(help),
            );
        }
        let source: String = sketch
            .source
            .chars()
            .take(400)
            .chain((sketch.source.chars().count() > 400).then_some('…'))
            .collect();
        let Some(picture) = picture else { return unconverted(source.trim()) };
        let name = Path::new(FOLDER).join(format!(
            "drawing-{}.{}",
            files::fingerprint(&picture),
            self.picture_format()
        ));
        let fallback = if is_formula { source.as_str() } else { caption.unwrap_or("Figure") };
        let node = image_node(
            &html::path_url(&name),
            sketch.alt.as_deref().unwrap_or(fallback),
            sketch.class,
            &[],
        );
        self.files.push((name, picture));
        node
    }
}
