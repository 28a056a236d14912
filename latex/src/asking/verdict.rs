//! Whether what seem to be the author's mistakes are mistakes for LaTeX too.

use castex_core::{Diagnostic, Settings, cache, pattern};

use super::transcript::error_in;
use crate::document::Document;
use crate::print;

/// Makes each error among the document's remarks a warning that castex did not understand, unless
/// LaTeX too finds braces, environments or files amiss. Without LaTeX they stay as they are.
pub fn weigh_mistakes(document: &mut Document, program: &str, settings: &Settings) {
    if document.mistakes().next().is_none() || program.is_empty() {
        return;
    }
    let texts = document.sources.iter().map(|source| source.text.as_str());
    let name = cache::key(texts.chain([program]));
    let file =
        settings.cache.then(|| cache::folder(super::CACHE).ok()).flatten().map(|it| it.join(&name));
    let recalled = file.as_ref().and_then(|file| cache::recall(file, &name));
    let is_accepted = recalled.unwrap_or_else(|| is_accepted(document, program));
    if is_accepted {
        file.into_iter().for_each(|file| cache::keep(&file, &name, &true));
        let weighed =
            |it: &Diagnostic| if it.is_error() { crate::not_understood(it) } else { it.clone() };
        document.remarks = document.remarks.iter().map(weighed).collect();
    }
}

fn is_accepted(document: &Document, program: &str) -> bool {
    let Some(start) = document.layout.begin_document else { return false };
    let rest = document.sources[start.file].text.get(start.end..).unwrap_or_default();
    let Some((_, body)) = rest.split_once("{document}").filter(|it| it.1.contains("{document}"))
    else {
        return false;
    };
    let Ok(log) = print::trial(document, program, "", body) else { return false };
    let is_structural =
        pattern!(r"ended|Missing|Extra|Too many|Runaway|Incomplete|Forbidden|Emergency|math mode");
    let has_all_inputs = !pattern!(r"castex does without \S+\.tex").is_match(&log);
    has_all_inputs && !log.lines().filter_map(error_in).any(|error| is_structural.is_match(&error))
}
