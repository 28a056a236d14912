//! makeindex, for indexes, glossaries and nomenclatures.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use castex_core::{files, pattern};

use super::{Step, attempt, warning};
use crate::print::run::{Workshop, read};
use crate::programs::Limit;

/// The options of makeindex that take no value, and change only how it sorts.
const FLAGS: [&str; 6] = ["-c", "-g", "-l", "-r", "-L", "-T"];
const COMMANDS: [&str; 4] =
    ["\\makeindex", "\\makeglossaries", "\\makenomenclature", "\\printindex"];

/// A file of entries that is to be sorted.
struct Index {
    entries: PathBuf,
    /// The extension of the result.
    result: String,
    options: Vec<String>,
}

pub fn steps<'a>(workshop: &'a Workshop, log: &str) -> Vec<Step<'a>> {
    split_named_indexes(workshop);
    let is_index = |path: &PathBuf| files::extension(path) == "idx";
    let index = |entries: PathBuf| {
        let options = index_options(workshop, &entries, log);
        Index { entries, result: "ind".into(), options }
    };
    let mut indexes: Vec<_> = workshop.contents().into_iter().filter(is_index).map(index).collect();
    let mut add = |entries: &str, result: &str, options: &[&str]| {
        let options = options.iter().map(|option| option.to_string()).collect();
        indexes.push(Index { entries: workshop.file(entries), result: result.into(), options });
    };
    add("nlo", "nls", &["-s", "nomencl.ist"]);
    // The index package.
    let declaration = pattern!(r"\\(?:re)?newindex\s*\{\w+\}\s*\{(\w+)\}\s*\{(\w+)\}");
    for found in declaration.captures_iter(&workshop.preamble) {
        if &found[1] != "idx" {
            add(&found[1], &found[2], &[]);
        }
    }
    // The glossaries package leaves these lines for its Perl script, which does no more than this.
    let aux = workshop.read("aux");
    let style = pattern!(r#"\\@istfilename\{"?([^}"]*\.ist)"#).captures(&aux);
    if let Some(style) = style {
        let order = if aux.contains("\\@glsorder{letter}") { &["-l"][..] } else { &[] };
        let glossary = pattern!(r"\\@newglossary\{[^}]*\}\{[^}]*\}\{([\w-]+)\}\{([\w-]+)\}");
        for found in glossary.captures_iter(&aux) {
            add(&found[2], &found[1], &[&["-s", &style[1]], order].concat());
        }
    }
    let mut steps: Vec<_> = indexes.into_iter().filter_map(|it| step(workshop, it)).collect();
    steps.extend(unsupported(workshop, &aux, log));
    steps
}

fn step<'a>(workshop: &'a Workshop, index: Index) -> Option<Step<'a>> {
    let input = Some(read(&index.entries)).filter(|entries| !entries.is_empty())?;
    let subject = index.entries.clone();
    let run = move || {
        let transcript = index.entries.with_extension("ilg");
        let mut makeindex = workshop.command("makeindex");
        makeindex.args(&index.options).arg("-t").arg(&transcript);
        makeindex.arg("-o").arg(index.entries.with_extension(&index.result)).arg(&index.entries);
        let message = match attempt(&mut makeindex, Limit::USUAL) {
            Err(reason) => format!("makeindex failed: {reason}"),
            Ok(_) => rejection(&read(&transcript), &read(&index.entries))?,
        };
        Some(warning(workshop, message, &COMMANDS))
    };
    Some(Step { subject, input, run: Box::new(run) })
}

/// makeindex leaves out an entry that it cannot read, and succeeds all the same.
fn rejection(transcript: &str, entries: &str) -> Option<String> {
    let error = pattern!(r"!! Input index error \(file = .*, line = (\d+)\):\s*-- (.*)");
    let found = error.captures(transcript)?;
    let entry = entries.lines().nth(found[1].parse::<usize>().ok()?.checked_sub(1)?)?;
    Some(format!("makeindex left out {entry}: {}", found[2].trim_end().trim_end_matches('.')))
}

/// Without shell escape, imakeidx prints the command that it would have run. Failing that,
/// makeindex takes a style that has the document's name.
fn index_options(workshop: &Workshop, entries: &Path, log: &str) -> Vec<String> {
    let name = entries.file_name().unwrap_or_default().to_string_lossy();
    let commands = pattern!(r"\(imakeidx\)\s+`makeindex ([^'\n]*)'").captures_iter(log);
    let mut commands = commands.filter_map(|found| Some(found.get(1)?.as_str()));
    let own = commands.find(|command| command.split_whitespace().last() == Some(&name));
    let own = own.or_else(|| declared_options(workshop, &name));
    let (mut words, mut options) = (own.unwrap_or_default().split_whitespace(), Vec::new());
    while let Some(word) = words.next() {
        if FLAGS.contains(&word) {
            options.push(word.to_string());
        } else if let Some(style) = (word == "-s").then(|| words.next()).flatten() {
            options.extend([word, style.trim_matches('"')].map(String::from));
        }
    }
    let style = Path::new(&workshop.sources[0].name).with_extension("mst");
    if let Some(name) = style.file_name().filter(|_| options.is_empty() && style.is_file()) {
        options.extend(["-s".into(), name.to_string_lossy().into()]);
    }
    options
}

/// With `splitindex`, imakeidx does not print the options of each index, so they are read from its
/// `\makeindex[name=…, options=…]`.
fn declared_options<'a>(workshop: &'a Workshop, file: &str) -> Option<&'a str> {
    let job = &workshop.job;
    pattern!(r"\\makeindex\s*\[([^\]]*)\]").captures_iter(&workshop.preamble).find_map(|found| {
        let keys = found.get(1)?.as_str();
        let name = pattern!(r"\bname\s*=\s*\{?([\w-]+)").captures(keys);
        let name = name.as_ref().map_or(job.as_str(), |name| &name[1]);
        let options = pattern!(r"\boptions\s*=\s*\{?([^,}]*)").captures(keys)?.get(1)?.as_str();
        (file == format!("{job}-{name}.idx")).then_some(options)
    })
}

/// splitidx, and imakeidx with `splitindex`, write all indexes to one file, with a name on each line.
fn split_named_indexes(workshop: &Workshop) {
    let all = std::fs::read(workshop.file("idx")).unwrap_or_default();
    let mut indexes: BTreeMap<String, Vec<u8>> = BTreeMap::new();
    for line in all.split_inclusive(|&byte| byte == b'\n') {
        let text = String::from_utf8_lossy(line);
        if let Some(found) = pattern!(r"^\\indexentry\[([\w-]+)\]").captures(&text) {
            let entries = indexes.entry(found[1].into()).or_default();
            entries.extend(b"\\indexentry".iter().chain(&line[found[0].len()..]));
        }
    }
    for (name, entries) in &indexes {
        _ = workshop.write(format!("{}-{name}.idx", workshop.job), entries);
    }
    if !indexes.is_empty() {
        _ = std::fs::write(workshop.file("idx"), "");
    }
}

/// xindy's styles are Lisp programs, and bib2gls interprets TeX, so neither is run on a document.
fn unsupported<'a>(workshop: &'a Workshop, aux: &str, log: &str) -> Option<Step<'a>> {
    let (message, help) = if pattern!(r"\\@istfilename\{[^}]*\.xdy").is_match(aux) {
        ("the glossary is not made, since castex does not run xindy", "remove the option xindy")
    } else if aux.contains("\\glsxtr@resource") {
        ("the glossary is not made, since castex does not run bib2gls", "run it first yourself")
    } else if pattern!(r"\(imakeidx\)\s+`\w*xindy").is_match(log) {
        ("the index is sorted by makeindex, not xindy", "give sort keys, as in \\index{ete@été}")
    } else {
        return None;
    };
    let run = move || Some(warning(workshop, message.into(), &COMMANDS).help(help));
    Some(Step { subject: "xindy".into(), input: String::new(), run: Box::new(run) })
}
