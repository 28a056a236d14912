//! What a build is to write, and the arguments that Pandoc gets for it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{bail, ensure};
use castex_core::Diagnostics;
use castex_core::files::{self, folder_of};

use super::Request;
use crate::pandoc::arguments::Arguments;
use crate::pandoc::place::Target;
use crate::pandoc::program::Pandoc;

#[derive(Default)]
pub struct Output {
    pub path: PathBuf,
    /// Pandoc's name for it.
    pub format: String,
    /// Whether `path` is the front page of a site.
    pub is_site: bool,
    /// Whether to note what stands in the way of readers with disabilities.
    pub notes_barriers: bool,
    pub is_slides: bool,
    pub single_file: bool,
    pub pdf_engine: String,
    pub arguments: Arguments,
    pandoc_version: OnceLock<Vec<u32>>,
}

/// The main file to write, and whether it is the front page of a site.
fn destination(request: &Request, out: Option<PathBuf>) -> anyhow::Result<(PathBuf, bool)> {
    let is_folder =
        |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    let folder = match (out, request.split) {
        (Some(out), _) if is_folder(&out) => out,
        (Some(out), Some(_)) if out.extension().is_none() => out,
        (Some(out), Some(_)) => {
            bail!(
                "`--split` makes a site, and {} is one file: give `-o` a folder, such as site/",
                out.display()
            )
        }
        (Some(out), None) => return Ok((out, false)),
        (None, None) => return Ok((request.file.with_extension("html"), false)),
        (None, Some(_)) => {
            let stem = request.file.file_stem().unwrap_or_default().to_string_lossy();
            request.file.with_file_name(format!("{stem}-site"))
        }
    };
    Ok((folder.join(crate::site::FRONT_PAGE), true))
}

impl Output {
    /// What `castex check` pretends to write.
    pub fn html() -> Self {
        Self { format: "html".into(), ..Self::default() }
    }

    /// `out` is what `-o` gave, if anything.
    pub fn of(request: &Request, out: Option<PathBuf>, single_file: bool) -> anyhow::Result<Self> {
        let (path, is_site) = destination(request, out)?;
        let arguments = Arguments::of(&request.pandoc)?;
        let mut output = Self {
            path,
            is_site,
            format: arguments.format.clone().unwrap_or_default(),
            single_file: single_file || arguments.embeds_resources,
            pdf_engine: arguments.pdf_engine.clone().unwrap_or(request.pdf_engine.clone()),
            arguments,
            ..Self::default()
        };
        if output.format.is_empty() {
            output.format = match output.extension().as_str() {
                "html" | "htm" => "html".into(),
                "pdf" | "tex" => "latex".into(),
                "typ" => "typst".into(),
                known @ ("docx" | "odt" | "epub" | "pptx") => known.into(),
                _ => bail!(
                    "cannot tell the format of {}: end its name in .html, .pdf, .tex, .docx, .epub or .zip, or in / for a site",
                    output.path.display()
                ),
            };
        }
        ensure!(
            !output.single_file || output.target().is_live(),
            "`--single-file` is for HTML output"
        );
        ensure!(
            !is_site || (output.target() == Target::Page && !output.single_file),
            "a site is made of HTML pages that share their files: leave out `--single-file` and `--to`"
        );
        output.is_slides = request.slides;
        ensure!(
            !request.slides || (output.target() == Target::Page && !is_site),
            "`--slides` makes one web page: give `-o` a name that ends in .html, and leave out `--split` and `--to`"
        );
        ensure!(
            !(request.slides && output.keeps_formulas()),
            "`--slides` sets formulas as MathML: leave out Pandoc's option for formulas"
        );
        Ok(output)
    }

    pub fn extension(&self) -> String {
        files::extension(&self.path)
    }

    pub fn name(&self) -> PathBuf {
        self.path.file_name().unwrap_or_default().into()
    }

    pub fn folder(&self) -> &Path {
        folder_of(&self.path)
    }

    pub fn target(&self) -> Target {
        Target::of(&self.format)
    }

    /// Whether it is LaTeX, or made by LaTeX.
    pub fn is_typeset(&self) -> bool {
        self.target() == Target::Latex
    }

    /// Whether the author has asked Pandoc for another way of showing formulas than MathML.
    pub fn keeps_formulas(&self) -> bool {
        self.arguments.math_method.as_deref().is_some_and(|method| method != "mathml")
    }

    /// Asks Pandoc only once, and fails if it is missing or too old.
    pub fn pandoc_version(&self) -> anyhow::Result<&[u32]> {
        if let Some(known) = self.pandoc_version.get() {
            return Ok(known);
        }
        let version = Pandoc::on_path().version()?;
        Ok(self.pandoc_version.get_or_init(|| version))
    }

    pub fn has_pandoc(&self, diagnostics: &mut Diagnostics) -> bool {
        diagnostics.ok(self.pandoc_version()).is_some()
    }

    pub fn has_option(&self, name: &str) -> bool {
        self.arguments.writer.iter().any(|argument| argument.to_string_lossy().starts_with(name))
    }
}
