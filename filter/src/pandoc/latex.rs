//! A cell's parts as LaTeX that needs no package beyond those of Pandoc's template, and no `verbatim`,
//! which a slide, a footnote or a table would refuse.

use castex_latex::{printed_code, printed_formula};

const LINES_KEPT_TOGETHER: usize = 8;

/// What `castex.sty` would define. A snippet that uses one brings it along.
const MACROS: [(&str, &str); 2] = [
    (r"\castexchar", r##"#1{\mbox{\ifdefined\Umathcode\char"#1\relax\else[U+#1]\fi}}"##),
    (
        r"\castexfit",
        r"#1{\sbox0{$\displaystyle#1$}\ifdim\wd0>.95\linewidth\resizebox{.95\linewidth}{!}{\usebox0}\else\usebox0\fi}",
    ),
];

fn with_macros(latex: String) -> String {
    let used = MACROS.iter().filter(|(name, _)| latex.contains(name));
    used.map(|(name, body)| format!("\\protected\\def{name}{body}")).collect::<String>() + &latex
}

pub fn code(code: &str) -> String {
    with_macros(format!("\\texttt{{{}}}", printed_code(&code.replace('\n', " "))))
}

/// Input hangs from a prompt, and a result is indented below it.
pub fn code_block(code: &str, is_input: bool) -> String {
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
            &format!("{start}\\hangindent=2em\\strut{{}}{prompt}{}\\par\n", printed_code(line));
    }
    with_macros(latex + r"\endgroup")
}

pub fn answer_line(fills: bool) -> String {
    if fills { r"\rule{0pt}{2em}\hrulefill" } else { r"\rule{8em}{.4pt}" }.into()
}

pub fn inline(result: &str) -> String {
    with_macros(format!("\\({}\\)", printed_formula(result)))
}

/// Set as inline mathematics in display style, which TeX can break after any sign.
pub fn display(result: &str) -> String {
    let style = r"\centering\lineskiplimit=3pt\lineskip=3pt\binoppenalty=0\relpenalty=0";
    let result = printed_formula(result);
    with_macros(format!("\\nopagebreak{{{style}\\noindent\\(\\displaystyle {result}\\)\\par}}"))
}
