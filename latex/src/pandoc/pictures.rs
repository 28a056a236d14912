//! Figures as files beside the output, and pictures of what only LaTeX can set.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};

use castex_core::{Diagnostic, access, files, html, pattern};
use serde_json::{Value, json};

use super::Writer;
use super::nodes::{attributes, node, tuple, unconverted, words};
use crate::document::{Drawing, Form, Formula, Image, Part, Reference};
use crate::print::{self, Drawn, Picture, Store};
use crate::token::Position;

/// The node that stands for a sketch until LaTeX has run.
const SKETCH: &str = "CastexSketch";
const FOLDER: &str = "castex/figures";
/// How many characters of its source stand in place of a picture.
const SHOWN_SOURCE: usize = 400;
const BIG_POINTS_PER_INCH: f64 = 72.0;

/// Something that is handed to LaTeX to be drawn.
pub struct Sketch {
    latex: String,
    /// What is shown if that fails.
    source: String,
    subject: Subject,
    at: Position,
}

enum Subject {
    Drawing {
        name: String,
        alt: Option<String>,
    },
    /// `problem` says why it is not MathML.
    Formula {
        problem: String,
        display: bool,
    },
}

impl Sketch {
    pub fn of_formula(source: String, formula: &Formula, reason: &str) -> Sketch {
        let source = without_links(&source);
        let latex = match formula.display {
            true if pattern!(
                r"^\s*\\begin *\{(align|alignat|flalign|gather|multline|eqnarray|equation)\*?\}"
            )
            .is_match(&source) =>
            {
                source.clone()
            }
            true if source.contains("\\tag") => format!("\\[{source}\\]"),
            true => format!("\\hbox{{$\\displaystyle {source}$}}"),
            false => format!("\\hbox{{${source}$}}"),
        };
        let problem = format!("a formula cannot be converted: {}", reason.trim_end_matches('.'));
        let subject = Subject::Formula { problem, display: formula.display };
        Sketch { latex, source, subject, at: formula.at }
    }

    fn name(&self) -> &str {
        match &self.subject {
            Subject::Drawing { name, .. } => name,
            Subject::Formula { .. } => "a formula",
        }
    }

    fn short_source(&self) -> String {
        let source = self.source.trim();
        let more = source.chars().nth(SHOWN_SOURCE).map(|_| '…');
        source.chars().take(SHOWN_SOURCE).chain(more).collect()
    }
}

/// A reference is a link in MathML, but only its text in a picture.
fn without_links(latex: &str) -> String {
    pattern!(r"\\href\{\\#[^{}]*\}").replace_all(latex, "").into()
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
        if image.alt.is_empty() && self.caption.is_none() {
            self.note_barrier(access::undescribed_picture("the option alt={…}"), image.at);
        }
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
            let content = if needs_converting {
                let store = Store::new(&self.page.settings);
                print::convert_figure(&original, 1, self.picture_format(), &store)?
            } else {
                std::fs::read(original)?
            };
            self.files.push((name.clone(), content));
        }
        Ok(name)
    }

    pub(super) fn drawing(&mut self, drawing: &Drawing) -> Vec<Value> {
        let parts: Vec<_> = drawing.parts.iter().map(|it| self.in_picture(it)).collect();
        let source = self.asymptote_code(drawing).unwrap_or_else(|| self.latex(&parts));
        if drawing.alt.is_none() && self.caption.is_none() {
            self.note_barrier(access::undescribed_picture("the option alt={…}"), drawing.at);
        }
        let sketch = Sketch {
            latex: format!("{}{source}", drawing.setup),
            source,
            subject: Subject::Drawing { name: drawing.name.clone(), alt: drawing.alt.clone() },
            at: drawing.at,
        };
        [vec![self.sketch(sketch)], self.silent_cells(&drawing.parts)].concat()
    }

    /// In a picture, a reference is only its text. A label that is not the document's is the
    /// picture's own, as in a legend, and LaTeX resolves it.
    fn in_picture(&self, part: &Part) -> Part {
        let Part::Reference(Reference { label, form, .. }) = part else { return part.clone() };
        Part::Latex(match self.document.labels.get(label) {
            Some(known) => format!("\\mbox{{{}}}", known.text(*form)),
            None if *form == Form::Parenthesised => format!("\\eqref{{{label}}}"),
            None => format!("\\ref{{{label}}}"),
        })
    }

    /// Asymptote's language is not TeX, so its environment is taken as it was typed.
    fn asymptote_code(&self, drawing: &Drawing) -> Option<String> {
        let text = self.document.sources[drawing.at.file].text.get(drawing.at.start..)?;
        Some(pattern!(r"(?s)^\\begin\{asy\}.*?\\end\{asy\}").find(text)?.as_str().into())
    }

    pub(super) fn sketch(&mut self, sketch: Sketch) -> Value {
        self.sketches.push(sketch);
        node(SKETCH, json!([self.sketches.len() - 1, self.caption]))
    }

    /// Has LaTeX draw all sketches, and puts the pictures in their places.
    pub(super) fn draw_sketches(&mut self, ast: &mut Value) {
        let sketches = std::mem::take(&mut self.sketches);
        if sketches.is_empty() {
            return;
        }
        let pieces: Vec<_> = sketches.iter().map(|sketch| sketch.latex.as_str()).collect();
        let (program, format) = (self.options.latex_program, self.picture_format());
        let inputs = &mut self.diagnostics.inputs;
        let drawn = print::draw(self.document, self.page, &pieces, program, format, inputs);
        self.report(&sketches, &drawn);
        let number = |value: &Value| {
            let is_sketch = value.get("t").is_some_and(|tag| tag == SKETCH);
            usize::try_from(value.get("c").filter(|_| is_sketch)?[0].as_u64()?).ok()
        };
        let mut pending = vec![ast];
        while let Some(value) = pending.pop() {
            if let Some(number) = number(value) {
                let sketch = &sketches[number];
                *value = match &drawn[number] {
                    Drawn::Picture(picture) => {
                        self.picture(sketch, picture, value["c"][1].as_str())
                    }
                    _ => unconverted(&sketch.short_source()),
                };
                continue;
            }
            match value {
                Value::Array(items) => {
                    items.retain(|it| {
                        !matches!(number(it).map(|it| &drawn[it]), Some(Drawn::Blank))
                    });
                    pending.extend(items.iter_mut().rev());
                }
                Value::Object(fields) => pending.extend(fields.values_mut().rev()),
                _ => {}
            }
        }
    }

    /// On a web page its size is in ems, so that its letters are as large as those around it.
    fn picture(&mut self, sketch: &Sketch, picture: &Picture, caption: Option<&str>) -> Value {
        let (fingerprint, format) = (files::fingerprint(&picture.content), self.picture_format());
        let name = Path::new(FOLDER).join(format!("drawing-{fingerprint}.{format}"));
        let source = sketch.short_source();
        let (alt, class) = match &sketch.subject {
            Subject::Drawing { alt, .. } => {
                (alt.as_deref().or(caption).unwrap_or("Figure"), "sketch")
            }
            Subject::Formula { display: true, .. } => (&*source, "sketch display"),
            Subject::Formula { .. } => (&*source, "sketch"),
        };
        let (key, size) = if self.options.is_html {
            let [width, raise] = [picture.width, -picture.depth].map(|it| it / picture.font_size);
            ("style", format!("width:{width:.2}em;vertical-align:{raise:.2}em"))
        } else {
            ("width", format!("{:.3}in", picture.width / BIG_POINTS_PER_INCH))
        };
        let node = image_node(&html::path_url(&name), alt, class, &[(key, &size)]);
        if self.seen.insert(name.to_string_lossy().into()) {
            self.drawing_sources.insert(name.clone(), sketch.source.clone());
            self.files.push((name, picture.content.clone()));
        }
        node
    }

    /// A picture's own fault is reported at its place. What many have in common is said once.
    fn report(&mut self, sketches: &[Sketch], drawn: &[Drawn]) {
        let mut obstacles: BTreeMap<(String, &str), Vec<&Sketch>> = BTreeMap::new();
        let (mut undescribed, mut seen) = (Vec::new(), HashSet::new());
        for (sketch, drawn) in sketches.iter().zip(drawn) {
            // A heading's pictures come again in the table of contents.
            if !seen.insert((sketch.at, &sketch.source)) {
                continue;
            }
            if let Some(obstacle) = obstacle(drawn) {
                obstacles.entry(obstacle).or_default().push(sketch);
            }
            match (&sketch.subject, drawn) {
                (_, Drawn::Blank) => {}
                // A formula that holds a drawing is meant to be a picture.
                (Subject::Formula { .. }, Drawn::Picture(_))
                    if sketch.latex.contains("\\castexdrawn") =>
                {
                    undescribed.push(sketch.at)
                }
                (Subject::Formula { problem, .. }, _) => {
                    self.report_formula(problem, drawn, sketch.at)
                }
                (Subject::Drawing { alt: None, .. }, Drawn::Picture(_)) => {
                    undescribed.push(sketch.at)
                }
                (Subject::Drawing { name, .. }, Drawn::Failed(reason)) => {
                    let warning = Diagnostic::warning(format!("{name} cannot be drawn: {reason}"));
                    let help = "its source is shown; castex has LaTeX draw it apart from the text";
                    self.diagnostics.push(warning.at(self.document.origin(sketch.at)).help(help));
                }
                _ => {}
            }
        }
        for ((reason, help), sketches) in obstacles {
            let (first, others) = (sketches[0].name(), sketches.len() - 1);
            let subject = match others {
                0 => format!("{first} is"),
                1 => format!("{first} and 1 more picture are"),
                _ => format!("{first} and {others} more pictures are"),
            };
            let warning = Diagnostic::warning(format!("{subject} shown as source: {reason}"));
            self.diagnostics.push(warning.at(self.document.origin(sketches[0].at)).help(help));
        }
        if let Some(&first) = undescribed.first() {
            let note = Diagnostic::note(match undescribed.len() {
                1 => "1 picture has no description for screen readers".into(),
                count => format!("{count} pictures have no description for screen readers"),
            });
            let help = "describe a picture with the option alt={…}";
            self.diagnostics.push(note.at(self.document.origin(first)).help(help));
        }
    }

    fn report_formula(&mut self, problem: &str, drawn: &Drawn, at: Position) {
        let help = match drawn {
            Drawn::Picture(_) => "it is shown as a picture drawn by LaTeX".into(),
            Drawn::Failed(reason) => {
                format!("its source is shown, since it cannot be drawn: {reason}")
            }
            _ => "its source is shown".into(),
        };
        // One unknown command is one problem, however many formulas have it.
        if !problem.contains("Unknown command") || self.seen.insert(format!("{problem} {help}")) {
            self.diagnostics
                .push(Diagnostic::warning(problem).at(self.document.origin(at)).help(help));
        }
    }
}

/// What stands in the way of a picture through no fault of its own, and the help for that.
fn obstacle(drawn: &Drawn) -> Option<(String, &'static str)> {
    let help = |program| match program {
        "LaTeX" => "install TeX Live (on Debian, texlive-latex-extra and texlive-pictures)",
        "Poppler" => "install it (on Debian, poppler-utils)",
        _ => "install it, and build again",
    };
    match drawn {
        Drawn::Lacks(program) => Some((format!("{program} is not installed"), help(*program))),
        Drawn::Blocked(reason) => Some((
            reason.clone(),
            "LaTeX draws pictures under your preamble, which fails by itself",
        )),
        _ => None,
    }
}
