//! One run of LaTeX under the author's preamble, for the sake of its log.

use std::time::Duration;

use super::copy::BODY;
use super::preamble::Preamble;
use super::run::MOST_REPAIRS;
use crate::document::Document;
use crate::programs::{self, Limit};

/// A book has thousands of questions, so the time is for each one.
const LIMIT: Limit = Limit { time: Duration::from_secs(60), progress: Some("castex asks ") };

/// The log of a pass over `opening`, the preamble, and `body` as the document. A second pass follows
/// if the first has left notes for it.
///
/// A missing file is replaced by an empty one, which logs `castex does without NAME.` This fails
/// only if LaTeX is not installed, or if it is stuck for a minute.
pub fn trial(
    document: &Document,
    program: &str,
    opening: &str,
    body: &str,
) -> anyhow::Result<String> {
    let preamble = Preamble::new(document, None, program)?;
    let mut workshop = preamble.workshop(opening)?;
    let body = format!("\\begin{{document}}\n{body}\n\\end{{document}}\n");
    workshop.write(BODY, preamble.copies.encoded(&body))?;
    let mut has_notes = false;
    for _ in 0..MOST_REPAIRS {
        programs::run_to_end(&mut workshop.latex(preamble.engine.draft_flags()), LIMIT)?;
        let log = workshop.read("log");
        let is_mended = workshop.mend(&log) || workshop.replace_missing(&log);
        if !is_mended
            && (std::mem::replace(&mut has_notes, true) || !has_news(&workshop.read("aux")))
        {
            break;
        }
    }
    Ok(workshop.read("log"))
}

/// Whether a package has left a note for the next pass, such as a total.
fn has_news(aux: &str) -> bool {
    let idle = castex_core::pattern!(
        r"^(?:[\s}{%]|$|\\(?:relax|@writefile|gdef ?\\(?:@abspage|newlabel|contentsline|minted)|providecommand|babel@|@nameuse|catcode|Hyper|global\\let|AtEndDocument|[ie]f|fi|else|let|newlabel|abx@|selectlanguage|bbl@|tcolorbox@label|pgfsyspdfmark|zref@|ttl@|FN@|xdef ?\\lastpage|@input|xpg@|AC@reset))"
    );
    aux.lines().any(|line| !idle.is_match(line))
}

/// A hash of all that a trial depends on in the preamble. It starts no process.
pub fn preamble_key(document: &Document, program: &str) -> String {
    // Only the results of cells can fail to be printed, and here there are none.
    Preamble::new(document, None, program).map(|preamble| preamble.key()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use castex_core::{Diagnostics, Page, Settings};

    use super::*;
    use crate::{Manuscript, Medium};

    /// The document whose main file is the first of `files`.
    fn read(folder: &tempfile::TempDir, files: &[(&str, &str)]) -> Document {
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let (mut page, mut diagnostics) = (Page::new(Settings::default()), Diagnostics::default());
        let main = folder.path().join(files[0].0);
        Manuscript::read(&main, Medium::Web, "", &mut page, &mut diagnostics).unwrap().0
    }

    #[test]
    fn needs_tex_a_trial_goes_past_cells_and_missing_packages() {
        let main = r"\documentclass{article}\usepackage[x]{absent-a}\usepackage{absent-b,own}
            \giacmathjax\title{\giac{1+1}}\begin{document}\typeout{PROSE}\end{document}";
        let folder = programs::scratch().unwrap();
        let document = read(&folder, &[("a.tex", main), ("own.sty", r"\def\own{7}")]);
        let log = trial(&document, "pdflatex", r"\def\early{6}", r"\wlog{Is \early\own.}").unwrap();
        assert!(log.contains("Is 67.") && log.contains("does without absent-b.sty."), "{log}");
        assert!(!log.contains("PROSE") && !log.contains("Undefined"), "{log}");
    }

    #[test]
    fn the_key_changes_with_the_preamble_alone() {
        let key = |prose: &str, head: &str, package: &str| {
            let main = format!(
                r"\documentclass{{article}}\usepackage{{own}}\input{{head}}
                \begin{{document}}{prose}\input{{part}}\end{{document}}"
            );
            let files =
                [("a.tex", &*main), ("part.tex", prose), ("head.tex", head), ("own.sty", package)];
            preamble_key(&read(&programs::scratch().unwrap(), &files), "pdflatex")
        };
        assert_eq!(key("a", "", ""), key("b", "", ""));
        assert_ne!(key("a", "", ""), key("a", r"\def\x{}", ""));
        assert_ne!(key("a", "", ""), key("a", "", r"\def\x{}"));
    }
}
