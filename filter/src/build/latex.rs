//! Reads a LaTeX source for `castex build` and `castex check`.

use std::path::Path;

use castex_core::{Diagnostic, Diagnostics, Page, Settings};
use castex_engine::Engine;
use castex_latex::{Manuscript, Medium, Options};

use super::{Document, Files, Output};
use crate::cli::Flags;
use crate::pandoc::ast;

fn evaluate(
    file: &Path,
    flags: &Flags,
    medium: Medium,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<(Manuscript, Page)> {
    let mut settings = Settings::default();
    flags.apply(&mut settings, diagnostics);
    let mut page = Page::new(settings);
    let manuscript =
        Manuscript::read(file, medium, options(output).latex_program, &mut page, diagnostics)?;
    page.evaluate(engine, diagnostics)?;
    Ok((manuscript, page))
}

pub fn read(
    file: &Path,
    flags: &Flags,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Document> {
    let web = if output.is_slides { Medium::Slides } else { Medium::Web };
    let medium = if output.target().is_live() { web } else { Medium::Paper };
    let (manuscript, page) = evaluate(file, flags, medium, output, engine, diagnostics)?;
    let (ast, files) = manuscript.to_pandoc(&page, &options(output), diagnostics)?;
    Ok(Document { ast, page, files })
}

fn options(output: &Output) -> Options<'_> {
    Options {
        is_html: output.target().is_live(),
        keeps_formulas: output.keeps_formulas(),
        latex_program: if output.pdf_engine.is_empty() { "pdflatex" } else { &output.pdf_engine },
        notes_barriers: output.notes_barriers,
        placeholder: ast::placeholder,
    }
}

/// Reads the source for the web, and reports where that page differs from the PDF.
pub fn compare(
    file: &Path,
    flags: &Flags,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Document> {
    let options = options(output);
    let (manuscript, page) = evaluate(file, flags, Medium::Web, output, engine, diagnostics)?;
    let (printed, cells) = evaluate(file, flags, Medium::Pdf, output, engine, diagnostics)?;
    let (ast, files) = manuscript.compare(&page, (&printed, &cells), &options, diagnostics)?;
    Ok(Document { ast, page, files })
}

pub fn typeset(
    file: &Path,
    flags: &Flags,
    output: &Output,
    engine: &Engine,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Files> {
    let (manuscript, page) = evaluate(file, flags, Medium::Pdf, output, engine, diagnostics)?;
    if output.extension() == "pdf" {
        diagnostics.ok(manuscript.check_program(&output.pdf_engine));
    }
    if diagnostics.has_errors() {
        manuscript.report_mistakes(diagnostics);
        return Ok(Files::new());
    }
    if !(output.arguments.reader.is_empty() && output.arguments.writer.is_empty()) {
        diagnostics.push(Diagnostic::warning(
            "Pandoc's arguments are ignored: LaTeX sets this source itself",
        ));
    }
    if output.extension() != "pdf" {
        return manuscript.to_tex(&page, &output.path, diagnostics);
    }
    let pdf = manuscript.to_pdf(&page, &output.pdf_engine, diagnostics)?;
    Ok(pdf.into_iter().map(|pdf| (output.name(), pdf)).collect())
}
