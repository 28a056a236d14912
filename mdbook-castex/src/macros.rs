//! The `macros` setting: a table, or the name of a file in mdbook-katex's format.

use std::path::Path;

use castex_core::math::Formulas;
use castex_core::{Diagnostic, Diagnostics, Pair, Source};
use serde_json::Value;

/// Each macro's name, without its backslash, and its body.
pub fn read(
    macros: &Value,
    root: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Pair>, Diagnostic> {
    let wrong = |message: String| {
        Diagnostic::error(message).help(
            r"name a file, or write a table such as macros = { R = '\mathbb{R}', norm = '\|#1\|' }",
        )
    };
    let table = match macros {
        Value::String(file) => return of_file(&root.join(file), diagnostics),
        Value::Object(table) => table,
        _ => return Err(wrong("`macros` is not a table".into())),
    };
    let mut pairs = Vec::new();
    for (name, body) in table {
        let body =
            body.as_str().ok_or_else(|| wrong(format!("the macro `{name}` is not a string")))?;
        pairs.push((name.trim_start_matches('\\').to_string(), body.to_string()));
    }
    Formulas::new(&pairs).map_err(|reason| wrong(format!("in `macros`: {reason}")))?;
    Ok(pairs)
}

/// A line that starts with a backslash is `\name:body`, and any other is a comment.
fn of_file(path: &Path, diagnostics: &mut Diagnostics) -> Result<Vec<Pair>, Diagnostic> {
    let file = Source::read(path).map_err(|error| {
        Diagnostic::error(format!("{error:#}")).help("name the file from the folder of book.toml")
    })?;
    let mut pairs = Vec::new();
    for line in castex_core::pattern!(r"(?m)^\\.*").find_iter(&file.text) {
        let pair = line.as_str()[1..].split_once(':').ok_or("it has no colon".to_string());
        match pair.and_then(|(name, body)| Formulas::check(body).map(|()| (name, body))) {
            Ok((name, body)) => pairs.push((name.trim().into(), body.into())),
            Err(reason) => diagnostics.push(
                Diagnostic::warning(format!("this macro is left out: {reason}"))
                    .at(file.at(line.range()))
                    .help(r"write one on each line, such as \norm:{\|#1\|}"),
            ),
        }
    }
    Ok(pairs)
}
