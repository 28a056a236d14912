//! A cell's parts as LaTeX that needs no package beyond those of Pandoc's template, and no `verbatim`,
//! which a slide, a footnote or a table would refuse.

const LINES_KEPT_TOGETHER: usize = 8;

/// Text, with what TeX would read as markup, ligature or shorthand made plain.
pub fn text(text: &str) -> String {
    text.chars().map(character).collect()
}

fn character(c: char) -> String {
    match c {
        '\\' | '{' | '}' | '^' | '_' | '~' | '<' | '>' | '|' | '"' => {
            format!("\\char{}{{}}", u32::from(c))
        }
        '$' | '&' | '#' | '%' => format!("\\{c}"),
        '\'' => r"\textquotesingle{}".into(),
        '`' => r"\textasciigrave{}".into(),
        '-' | ',' => format!("{c}{{}}"),
        // French babel puts a space before these.
        ':' | ';' | '!' | '?' => format!("\\string{c}"),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    }
}

/// A line may break after a blank or an operator, and failing that anywhere.
fn breakable(line: &str) -> String {
    let mut latex = String::new();
    let mut unbroken = 0;
    for c in line.replace('\t', "    ").chars() {
        latex += &if c == ' ' { "~".into() } else { character(c) };
        unbroken += 1;
        if " ,;+*=".contains(c) || unbroken > 30 {
            latex += r"\allowbreak{}";
            unbroken = if unbroken > 30 { 25 } else { 0 };
        }
    }
    latex
}

pub fn code(code: &str) -> String {
    format!("\\texttt{{{}}}", breakable(&code.replace('\n', " ")))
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
        latex += &format!("{start}\\hangindent=2em\\strut{{}}{prompt}{}\\par\n", breakable(line));
    }
    latex + r"\endgroup"
}

pub fn inline(result: &str) -> String {
    format!("\\({result}\\)")
}

/// Set as inline mathematics in display style, which TeX can break after any sign.
pub fn display(result: &str) -> String {
    let style = r"\centering\lineskiplimit=3pt\lineskip=3pt\binoppenalty=0\relpenalty=0";
    format!("\\nopagebreak{{{style}\\noindent\\(\\displaystyle {result}\\)\\par}}")
}

pub fn caption(caption: &str) -> String {
    format!("\\nopagebreak{{\\centering\\small {}\\par}}", text(caption))
}
