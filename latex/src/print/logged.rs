//! Typesets a document for the sake of LaTeX's log.

use std::path::Path;

use castex_core::{Diagnostics, Page};

use super::{Copies, Engine, Store, Workshop, log, passes, stem};
use crate::document::Document;

/// The log of the last pass, when LaTeX reads `setup` before the document. Its errors go to
/// `diagnostics`. Nothing if they kept it from making the pages.
pub fn log_with(
    document: &Document,
    page: &Page,
    program: &str,
    setup: &str,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Option<Vec<u8>>> {
    let job = stem(Path::new(&document.sources[0].name));
    let engine = Engine::choose(document, program);
    let copies = Copies::new(document, page, &job, engine, diagnostics)?;
    // With no line of its own, so that errors keep their lines.
    let main = format!("\\input{{castex-setup.tex}}{}", copies.main.text);
    let mut workshop = Workshop::new(document, &copies, &main, job, engine)?;
    workshop.write("castex-setup.tex", copies.encoded(setup))?;
    workshop.convert_figures(Store::new(&page.settings))?;
    let (succeeded, log) = passes::typeset(&mut workshop, passes::OnError::Persist, diagnostics)?;
    if !succeeded {
        let errors = log::errors(&log, &workshop.job, &copies, document);
        errors.into_iter().for_each(|error| diagnostics.push(error));
        if !passes::has_pages(&log) {
            return Ok(None);
        }
    }
    Ok(Some(std::fs::read(workshop.file("log"))?))
}
