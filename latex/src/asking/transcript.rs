//! Reads the answers from the log that `probe.tex` has written.

use castex_core::pattern;

use super::ink::Listing;
use super::{Answers, Loaded, Outcome};

/// LaTeX and its packages count these for their own purposes.
const PRIVATE_COUNTERS: [&str; 4] = ["page", "Item", "Hfootnote", "footnote"];

/// Adds what the log says to `answers`. Fails with LaTeX's error if it never got to the questions.
pub fn read(log: &str, answers: &mut Answers) -> Result<(), String> {
    let (mut is_ready, mut last_error, mut depth) = (false, None, 0);
    let mut open: Option<(&str, Outcome, Listing)> = None;
    (answers.files, answers.missing) = (Vec::new(), Vec::new());
    for line in log.lines() {
        let Some((verb, rest)) =
            line.strip_prefix("castex ").map(|it| it.split_once(' ').unwrap_or((it, "")))
        else {
            let error = error_in(line);
            if let Some((_, outcome, listing)) = &mut open {
                outcome.error = outcome.error.take().or(error.clone());
                listing.read(line);
            }
            last_error = last_error.or(error);
            continue;
        };
        let (name, value) = rest.split_once('=').unwrap_or((rest, ""));
        match (verb, &mut open) {
            ("opens", _) if !is_ready => {
                let (name, options) = rest.split_once(" with").unwrap_or((rest, ""));
                answers.files.push(Loaded {
                    name: name.into(),
                    options: decoded(options.trim()),
                    depth,
                });
                depth += 1;
            }
            ("closes", _) => depth = depth.saturating_sub(1),
            ("does", _) => answers
                .missing
                .extend(rest.strip_prefix("without ").map(|it| it.trim_end_matches('.').into())),
            ("is", _) => is_ready = true,
            ("means", _) => _ = answers.meanings.insert(name.into(), decoded(value)),
            ("asks", _) => {
                finish(open.take(), false, answers);
                open = Some((rest, Outcome::default(), Listing::default()));
            }
            ("done", _) => finish(open.take(), true, answers),
            ("fails", Some((_, outcome, _))) => _ = outcome.error.get_or_insert(rest.into()),
            ("counts", Some((_, outcome, _)))
                if !PRIVATE_COUNTERS.contains(&name) && !name.contains('@') =>
            {
                outcome.counters.extend(value.parse().ok().map(|value| (name.into(), value)));
            }
            ("labels", Some((_, outcome, _))) => {
                outcome.labels.push((decoded(name), decoded(value)))
            }
            ("numbers", Some((_, outcome, _))) => {
                _ = outcome.numbers.insert(name.into(), decoded(value))
            }
            _ => {}
        }
    }
    finish(open, false, answers);
    if is_ready { Ok(()) } else { Err(last_error.unwrap_or("it stopped in the preamble".into())) }
}

fn finish(open: Option<(&str, Outcome, Listing)>, is_whole: bool, answers: &mut Answers) {
    let Some((key, mut outcome, listing)) = open else { return };
    if !is_whole {
        outcome.error.get_or_insert("it does not end".into());
    }
    outcome.print = listing.finish();
    answers.uses.insert(key.into(), outcome);
}

/// TeX reports a box that it shows as the error "OK".
pub fn error_in(line: &str) -> Option<String> {
    let message =
        pattern!(r"^(?:!|[^\s.\\][^:]*?(?::[^:]*?)?:\d+:) +(.+)$").captures(line)?.get(1)?.as_str();
    let message = message.trim_start_matches("LaTeX Error: ").trim_end_matches('.');
    (!message.starts_with("OK")).then(|| message.into())
}

/// Some installations write each byte of a letter as `^^c3`.
fn decoded(text: &str) -> String {
    let run = pattern!(r"(?:\^\^[89a-f][0-9a-f])+");
    let letters = |found: &regex::Captures| {
        let codes = found[0].split("^^").filter_map(|code| u8::from_str_radix(code, 16).ok());
        crate::programs::decode(&codes.collect::<Vec<_>>())
    };
    run.replace_all(text, letters).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shown_box_is_no_error() {
        assert_eq!(error_in("a.tex:3: LaTeX Error: Lonely item.").unwrap(), "Lonely item");
        assert_eq!(["! OK.", r".\glue 3: a", "text"].map(error_in), [const { None }; 3]);
    }

    #[test]
    fn bytes_in_the_notation_of_tex_become_letters() {
        assert_eq!(decoded("^^c3^^a9t^^c3^^a9 ^^M"), "été ^^M");
    }
}
