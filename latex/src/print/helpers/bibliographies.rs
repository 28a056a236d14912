//! Biber, and BibTeX for each bibliography that a document has.

use std::path::{Path, PathBuf};

use castex_core::{Diagnostic, files, pattern};

use super::{Step, attempt, warning};
use crate::print::run::{Workshop, read};
use crate::programs::Limit;

/// BibTeX follows an `.aux` into those that it includes. So it runs for the main one, and for any
/// that stands alone, as those of multibib and bibunits do. chapterbib wants a run for each chapter.
pub fn steps<'a>(workshop: &'a Workshop, log: &str) -> Vec<Step<'a>> {
    if workshop.file("bcf").exists() {
        return vec![step(workshop, "biber", workshop.file("bcf"), workshop.read("bcf"))];
    }
    let (main, main_text) = (workshop.file("aux"), workshop.read("aux"));
    let inputs = pattern!(r"\\@input\{([^}]*)\}").captures_iter(&main_text);
    let mut parts: Vec<_> = inputs.map(|found| workshop.folder().join(&found[1])).collect();
    if log.contains("chapterbib.sty") {
        parts.clear();
    }
    let requests = |aux: &PathBuf| {
        let text = read(aux);
        let request = pattern!(r"\\(citation|bibdata|bibstyle)\{.*");
        request.find_iter(&text).map(|found| found.as_str()).collect::<String>()
    };
    let is_part = |aux: &PathBuf| parts.iter().any(|part| part.components().eq(aux.components()));
    let is_whole = |path: &PathBuf| files::extension(path) == "aux" && !is_part(path);
    let bibtex = |aux: PathBuf| {
        let own_parts = parts.iter().filter(|_| aux == main);
        let input: String = own_parts.chain([&aux]).map(requests).collect();
        input.contains("\\bibdata").then(|| step(workshop, "bibtex", aux, input))
    };
    workshop.contents().into_iter().filter(is_whole).filter_map(bibtex).collect()
}

fn step<'a>(workshop: &'a Workshop, program: &'a str, subject: PathBuf, input: String) -> Step<'a> {
    let file = subject.clone();
    Step { subject, input, run: Box::new(move || make(workshop, program, &file)) }
}

fn make(workshop: &Workshop, program: &str, subject: &Path) -> Option<Diagnostic> {
    let mut command = workshop.command(program);
    match program {
        "biber" => {
            command.arg("--output-directory").arg(workshop.folder()).arg(subject.file_name()?)
        }
        _ => command.arg(subject),
    };
    let failure = attempt(&mut command, Limit::USUAL).err();
    let list = subject.with_extension("bbl");
    let message = if pattern!(r"\\(bibitem|entry|bib\{|harvarditem)").is_match(&read(&list)) {
        format!("{program} found a mistake: {}", failure?)
    } else {
        // An empty bibliography is an error to LaTeX, and would hide a `.bbl` of the author's.
        _ = std::fs::remove_file(&list);
        let own = match list == workshop.file("bbl") {
            true => Path::new(&workshop.sources[0].name).with_extension("bbl"),
            false => workshop.home.join(list.strip_prefix(workshop.folder()).ok()?),
        };
        // biblatex is often loaded by a preamble whose document cites nothing.
        let is_unused = program == "biber" && !read(subject).contains("<bcf:citekey");
        if std::fs::copy(own, &list).is_ok() || is_unused {
            return None;
        }
        format!("{program} made no bibliography: {}", failure.unwrap_or("it is empty".into()))
    };
    Some(warning(workshop, message, &["\\bibliography{", "\\addbibresource"]))
}
