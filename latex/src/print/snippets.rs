//! A cell's parts for a document that does not load `castex.sty`: the LaTeX that Pandoc writes. They
//! need no package beyond those of Pandoc's template, and no `verbatim`, which a slide, a footnote or
//! a table would refuse.

use castex_core::{Printed, PrintedResult};

use super::results::{LINES_KEPT_TOGETHER, formula};
use super::{escape, wide};

/// The commands of `castex.sty` that code and formulas use. Each is defined on one line there.
const BORROWED: [&str; 2] = [r"\castexchar", r"\castexfit"];

/// A part as a paragraph of its own. `None` for one that is better left to Pandoc.
pub fn block(part: &Printed) -> Option<String> {
    Some(expanded(match part {
        Printed::Code(code) => code_block(code, true),
        Printed::Log(text) | Printed::Result(PrintedResult { text, latex: None, .. }) => {
            code_block(text, false)
        }
        Printed::Result(PrintedResult { latex: Some(latex), .. }) => display(latex),
        _ => return None,
    }))
}

/// Code, or any other text that must come out as it is, in a line of prose.
pub fn code(code: &str) -> String {
    expanded(format!("\\texttt{{{}}}", escape::code_in_line(code)))
}

pub fn inline_formula(latex: &str) -> String {
    expanded(format!("\\({}\\)", formula(latex)))
}

/// A line to write an answer on.
pub fn answer_line(fills_the_line: bool) -> String {
    if fills_the_line { r"\rule{0pt}{2em}\hrulefill" } else { r"\rule{8em}{.4pt}" }.into()
}

/// Puts the text of each borrowed command in its place. A definition would not do: its `#` breaks a
/// slide, and it cannot stand in a heading.
fn expanded(mut latex: String) -> String {
    for name in BORROWED {
        let start = format!("\\protected\\def{name}#1{{");
        let mut lines = include_str!("../../styles/castex.sty").lines();
        let text = lines.find_map(|line| line.strip_prefix(&start)?.strip_suffix('}'));
        let text = text.expect("castex.sty defines each borrowed command on one line");
        let (mut done, mut rest) = (String::new(), latex.as_str());
        while let Some((before, mut after)) = rest.split_once(name)
            && let Some(argument) = wide::group(&mut after)
        {
            done = done + before + &text.replace("#1", argument);
            rest = after;
        }
        latex = done + rest;
    }
    latex
}

/// Input hangs from a prompt, and a result is indented below it.
fn code_block(code: &str, is_input: bool) -> String {
    let mut latex = String::from(
        "\\begingroup\\ttfamily\\small\\raggedright\\parskip=0pt\\advance\\leftskip 1.5em\n",
    );
    let is_short = code.lines().count() <= LINES_KEPT_TOGETHER;
    for (index, line) in code.lines().enumerate() {
        let start = match index {
            0 => r"\par\medskip\noindent",
            _ if is_short => r"\nopagebreak\noindent",
            _ => r"\noindent",
        };
        let prompt = if index == 0 && is_input { r"\llap{$\triangleright$~}" } else { "" };
        latex +=
            &format!("{start}\\hangindent=2em\\strut{{}}{prompt}{}\\par\n", escape::code(line));
    }
    latex + r"\endgroup"
}

/// Set as inline mathematics in display style, which TeX can break after any sign.
fn display(latex: &str) -> String {
    let style = r"\centering\lineskiplimit=3pt\lineskip=3pt\binoppenalty=0\relpenalty=0";
    format!("\\nopagebreak{{{style}\\noindent\\(\\displaystyle {}\\)\\par}}", formula(latex))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snippet_needs_nothing_of_castex_sty() {
        let latex = inline_formula(&format!(r"\frac{{\text{{漢\}}}}{}}}{{2}}", "+x".repeat(20)));
        assert!(latex.contains(r"\resizebox") && latex.contains("[U+6F22]"), "{latex}");
        assert!(!latex.contains(['#', '@']) && !latex.contains("castex"), "{latex}");
    }

    #[test]
    fn only_input_has_a_prompt_and_only_short_code_is_kept_together() {
        let count = |part: Printed, word| block(&part).unwrap().matches(word).count();
        assert_eq!(count(Printed::Code("a\nb".into()), "triangleright"), 1);
        assert_eq!(count(Printed::Log("a\nb"), "triangleright"), 0);
        let lines = |count| Printed::Code("a\n".repeat(count));
        assert_eq!([8, 9].map(|it| count(lines(it), "nopagebreak")), [7, 0]);
    }
}
