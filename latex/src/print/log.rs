//! Reads LaTeX's log, and moves what it reports to the author's files.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use castex_core::{Diagnostic, Origin, Source, pattern};

use super::copy::{Copies, Copy};
use crate::document::Document;

/// One mistake often makes many more.
const MAX_ERRORS: usize = 8;
/// The year and month that `castex.sty` asks for.
const OLDEST_LATEX: (&str, &str) = ("2020", "10");

fn place_in(copy: &Copy, line: usize, document: &Document) -> Option<Origin> {
    Some(document.origin((*copy.lines.get(line.checked_sub(1)?)?)?))
}

/// The place of `line` of `file`, if that is one of the author's files or a copy of one.
fn place(
    file: &str,
    line: usize,
    job: &str,
    copies: &Copies,
    document: &Document,
) -> Option<Origin> {
    if let Some((_, copy)) = copies.others.iter().find(|(name, _)| file.ends_with(name)) {
        return place_in(copy, line, document);
    }
    if Path::new(file).is_absolute() {
        return file
            .ends_with(&format!("{job}.tex"))
            .then(|| place_in(&copies.main, line, document))?;
    }
    let source = Source::read(&document.folder.join(file.trim_start_matches("./"))).ok()?;
    let start = source.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    Some(source.at(start..start))
}

pub fn warnings(log: &str, copies: &Copies, document: &Document) -> Vec<Diagnostic> {
    let place = |line: &str| place_in(&copies.main, line.parse().ok()?, document);
    let mut seen = HashSet::new();
    let mut warnings = Vec::new();
    let undefined = pattern!(
        r"Warning: (Reference|Citation) [`'](.*)' on page \S+ undefined on input line (\d+)"
    );
    for (_, [kind, key, line]) in undefined.captures_iter(log).map(|found| found.extract()) {
        if !(document.lacks_database && kind == "Citation") && seen.insert(key) {
            // The log does not say which file the line is in.
            let origin = place(line).filter(|origin| origin.text().contains(key));
            let warning = Diagnostic::warning(format!("undefined {} {key}", kind.to_lowercase()));
            warnings.push(warning.at(origin.or_else(|| request_for(key, &document.sources))));
        }
    }
    for found in pattern!(r"Warning: Label `(.*)' multiply defined").captures_iter(log) {
        let (label, origin) = (&found[1], definition_of(&found[1], document));
        // cleveref adds a label of its own, such as `a@cref`, to each of the author's.
        if origin.is_some() || !label.contains('@') {
            let warning = Diagnostic::warning(format!("the label {label} is defined twice"));
            warnings.push(warning.at(origin).help("references take the last one; rename either"));
        }
    }
    if log.contains("Package: minted ") {
        let warning = Diagnostic::warning("minted's code is printed without colours");
        let help = "minted needs shell escape, which castex never allows; listings does not";
        warnings.push(warning.at(request_for("minted", &document.sources)).help(help));
    }
    for found in pattern!(r"castex has no result on line (\d+)").captures_iter(log) {
        let warning =
            Diagnostic::warning("a cell is printed without its result").at(place(&found[1]));
        warnings.push(
            warning
                .help("castex did not see LaTeX reach it; move it out of the macro or condition"),
        );
    }
    warnings
}

/// An error's file, line and message.
fn error_pattern() -> &'static regex::Regex {
    pattern!(r"(?m)^(?:(\S.*?\.\w+):(\d+):|!(?:pdfTeX error:)?) +(.+)$")
}

fn tidy(message: &str) -> &str {
    message.trim_end().trim_start_matches("LaTeX Error: ").trim_end_matches('.')
}

fn is_last_word(message: &str) -> bool {
    message.starts_with("Emergency stop") || message.starts_with("==>")
}

/// The last place where a label is defined.
fn definition_of(label: &str, document: &Document) -> Option<Origin> {
    let definition = format!("\\label{{{label}}}");
    let last = document.sources.iter().rev().find_map(|source| {
        source.text.rfind(&definition).map(|at| source.at(at..at + definition.len()))
    });
    last.or_else(|| request_for(label, &document.sources))
}

pub fn errors(log: &str, job: &str, copies: &Copies, document: &Document) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let mut errors: Vec<Diagnostic> = Vec::new();
    let release = pattern!(r"LaTeX2e <(\d{4})[/-](\d\d)").captures(log);
    if let Some(release) = release.filter(|release| (&release[1], &release[2]) < OLDEST_LATEX) {
        let error = format!("this LaTeX is from {}, which is too old", &release[1]);
        errors.push(Diagnostic::error(error).help("install TeX Live 2021 or later"));
    }
    for found in error_pattern().captures_iter(log) {
        let origin = found
            .get(1)
            .and_then(|file| place(file.as_str(), found[2].parse().ok()?, job, copies, document));
        let message = tidy(&found[3]);
        if let Some(earlier) = errors.last_mut().filter(|_| is_last_word(message)) {
            earlier.origin = earlier
                .origin
                .take()
                .or_else(|| missing_file(&earlier.message, document))
                .or(origin);
        } else if seen
            .insert(format!("{:?}", origin.as_ref().map(|it| (&it.source.name, it.line()))))
        {
            errors.push(error(message, &log[found.get_match().end()..]).at(origin));
        }
    }
    if errors.is_empty() {
        let tail: Vec<_> = log.lines().rev().take(5).collect();
        errors.push(
            Diagnostic::error("LaTeX failed")
                .help(tail.into_iter().rev().collect::<Vec<_>>().join("\n")),
        );
    }
    errors.truncate(MAX_ERRORS);
    errors
}

/// LaTeX notices a missing package only on the line after the one that asks for it.
fn missing_file(message: &str, document: &Document) -> Option<Origin> {
    request_for(
        &pattern!(r"File `(.*?)(?:\.\w+)?' not found").captures(message)?[1],
        &document.sources,
    )
}

/// The first place where a file's name is an argument.
pub fn request_for(name: &str, sources: &[Arc<Source>]) -> Option<Origin> {
    let name = regex::escape(name);
    let request = regex::Regex::new(&format!(r"(?m)^[^%\n]*[{{, ]({name})[}},.\s]")).ok()?;
    sources
        .iter()
        .find_map(|source| Some(source.at(request.captures(&source.text)?.get(1)?.range())))
}

/// `context` is the log after the message.
fn error(message: &str, context: &str) -> Diagnostic {
    let first = context.lines().find(|line| !line.is_empty()).unwrap_or_default();
    match pattern!(r"(\\[a-zA-Z@_:]+|\\.) *$")
        .captures(first)
        .filter(|_| message == "Undefined control sequence")
    {
        Some(command) => Diagnostic::error(format!("LaTeX: {message} {}", &command[1]))
            .help("check its spelling, or load the package that defines it"),
        None => {
            Diagnostic { help: advice(message), ..Diagnostic::error(format!("LaTeX: {message}")) }
        }
    }
}

fn advice(message: &str) -> Option<String> {
    let known = [
        (".sty' not found", "check its spelling, or install the package"),
        (".cls' not found", "check its spelling, or install the class"),
        ("not found", "names start from the folder of the main file"),
        ("Environment", "check its spelling, or load the package that defines it"),
        ("Missing $", "put the formula between $ signs, or write \\_ for a plain _"),
        ("ended by", "end each environment, the innermost first"),
        ("ended while scanning", "add the missing }"),
        ("Paragraph ended before", "add the missing }"),
        ("Too many }", "remove it, or add a {"),
    ];
    known.iter().find(|(part, _)| message.contains(part)).map(|(_, help)| help.to_string())
}

/// The errors in a stretch of the log, without the words with which TeX gives up.
fn messages(log: &str) -> impl Iterator<Item = String> {
    let found = error_pattern().captures_iter(log).filter(|found| !is_last_word(&found[3]));
    found.map(|found| {
        let message = error(tidy(&found[3]), &log[found.get_match().end()..]).message;
        message.trim_start_matches("LaTeX: ").into()
    })
}

pub fn first_error(log: &str) -> Option<String> {
    messages(log).next()
}

pub fn last_error(log: &str) -> Option<String> {
    messages(log).last()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_read_in_both_forms_and_without_the_last_words_of_tex() {
        let log = "./a.tex:3: Undefined control sequence.\nl.3 x \\foo\n\n\
        ! LaTeX Error: File `b.sty' not found.\n! Emergency stop.\n";
        assert_eq!(first_error(log).unwrap(), r"Undefined control sequence \foo");
        assert_eq!(last_error(log).unwrap(), "File `b.sty' not found");
        assert_eq!(first_error("Overfull \\hbox\nLaTeX Warning: a!\n"), None);
    }

    #[test]
    fn a_request_is_a_whole_name_outside_comments() {
        let sources =
            [Source::new("a.tex", "% \\usepackage{b}\n\\usepackage{bb}\n\\usepackage{a,b}\n")];
        assert_eq!(request_for("b", &sources).map(|it| it.line()), Some(3));
    }
}
