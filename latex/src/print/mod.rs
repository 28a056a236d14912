//! The author's own source with the results in it, and LaTeX run on that.

mod copy;
mod draw;
mod engine;
mod escape;
mod figures;
mod helpers;
mod log;
mod logged;
mod passes;
mod postscript;
mod preamble;
mod results;
mod run;
pub mod snippets;
mod store;
mod trial;
mod wide;

use std::path::Path;

use castex_core::files::{folder_of, is_inside};
use castex_core::{Diagnostic, Diagnostics, Page};

pub use draw::{Drawn, Picture, draw};
pub use escape::code as printed_code;
pub use figures::convert as convert_figure;
pub use logged::log_with;
pub use store::Store;
pub use trial::{preamble_key, trial};

use crate::document::Document;
use crate::programs::{self, Limit};
use crate::{Files, STYLES};
use copy::Copies;
use engine::Engine;
use run::Workshop;

fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_', "-")
}

pub fn tex(
    document: &Document,
    page: &Page,
    output: &Path,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Files> {
    let name = Path::new(output.file_name().unwrap_or_default());
    let is_elsewhere = folder_of(output).canonicalize().ok() != document.folder.canonicalize().ok();
    for mistake in document.mistakes() {
        diagnostics
            .push(Diagnostic { severity: page.settings.fault("").severity, ..mistake.clone() });
    }
    let engine = Engine::choose(document, engine::DEFAULT);
    let copies = Copies::new(document, page, &stem(name), engine, diagnostics)?;
    let mut files = vec![(STYLES[0].0.into(), STYLES[0].1.into())];
    for path in &document.layout.companions {
        if is_inside(path) {
            // In the author's own folder, the file must stay as it is.
            let recoded = copies.recoded(document, path).filter(|_| is_elsewhere);
            let original = || std::fs::read(document.folder.join(path));
            files.push((path.clone(), recoded.map_or_else(original, Ok)?));
        } else {
            let warning =
                format!("{} is outside the document's folder, and is not copied", path.display());
            diagnostics.push(Diagnostic::warning(warning).help("send it along with the output"));
        }
    }
    files.extend(copies.files());
    files.push((name.into(), copies.encoded(&copies.main.text)));
    Ok(files)
}

pub fn pdf(
    document: &Document,
    page: &Page,
    program: &str,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Option<Vec<u8>>> {
    let job = stem(Path::new(&document.sources[0].name));
    let engine = Engine::choose(document, program);
    if !programs::is_installed(engine.program) {
        programs::check_program(engine.program)?;
    }
    let copies = Copies::new(document, page, &job, engine, diagnostics)?;
    let mut workshop = Workshop::new(document, &copies, &copies.main.text, job, engine)?;
    workshop.convert_figures(Store::new(&page.settings))?;
    let (succeeded, log) = passes::typeset(&mut workshop, passes::OnError::Stop, diagnostics)?;
    let problems = if succeeded {
        log::warnings(&log, &copies, document)
    } else {
        // LaTeX notices an open brace only at the end of the paragraph or the file.
        let errors = log::errors(&log, &workshop.job, &copies, document);
        document.mistakes().cloned().chain(errors).collect()
    };
    problems.into_iter().for_each(|problem| diagnostics.push(problem));
    if !succeeded {
        return Ok(None);
    }
    anyhow::ensure!(
        workshop.output().exists(),
        "{} made no PDF: the document has no pages, or the program makes another format",
        engine.program
    );
    if engine.makes_dvi()
        && let Err(failure) = postscript::make_pdf(&workshop, None, Limit::USUAL)?
    {
        let help = "look for a mistake in a PSTricks picture or a PostScript figure";
        diagnostics.push(Diagnostic::error(failure.reason).help(help));
        return Ok(None);
    }
    Ok(Some(std::fs::read(workshop.file("pdf"))?))
}
