//! The author's own source with the results in it, and LaTeX run on that.

mod copy;
mod engine;
mod escape;
mod log;
mod logged;
mod preamble;
mod results;
mod run;
#[allow(dead_code)]
mod trial;
mod wide;

use std::path::Path;

use castex_core::files::{folder_of, is_inside};
use castex_core::{Diagnostic, Diagnostics, Page};

pub use escape::code as printed_code;
pub use logged::log_with;
pub use results::formula as printed_formula;
#[allow(unused_imports)]
pub use trial::{preamble_key, trial};

use crate::document::Document;
use crate::{Files, STYLES, programs};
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
    let copies = Copies::new(document, page, &job, engine, diagnostics)?;
    let workshop = Workshop::new(document, &copies, &copies.main.text, job, engine)?;
    let (succeeded, log) = workshop.typeset(diagnostics)?;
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
    let pdf = std::fs::read(workshop.file("pdf"));
    pdf.map(Some).map_err(|_| {
        anyhow::anyhow!(
            "{program} made no PDF: the document has no pages, or the program makes DVI"
        )
    })
}

/// A picture in `format` of each piece of LaTeX that compiles under the document's preamble.
pub fn draw(
    document: &Document,
    page: &Page,
    pieces: &[&str],
    program: &str,
    format: &str,
) -> anyhow::Result<Vec<Option<Vec<u8>>>> {
    let preamble = preamble::Preamble::new(document, Some(page), program)?;
    let mut text = "\\begin{document}\n".to_string();
    for (index, latex) in pieces.iter().enumerate() {
        text += &format!("\\begin{{castexdrawing}}{{{index}}}{latex}%\n\\end{{castexdrawing}}\n");
    }
    let workshop = preamble.workshop("")?;
    workshop.write(copy::BODY, preamble.copies.encoded(&(text + "\\end{document}\n")))?;
    let pages = log::drawn_pages(&workshop.pass()?.1);
    let pdf = std::fs::read(workshop.file("pdf"))?;
    let picture = |index| programs::convert_page(&pdf, *pages.get(&index)?, format).ok();
    Ok((0..pieces.len()).map(picture).collect())
}
