//! Which LaTeX program the author uses, as far as the document shows it.

use std::path::Path;

use castex_core::pattern;

use super::preamble;
use crate::document::Document;

/// What `--pdf-engine` is unless the author names another program.
pub const DEFAULT: &str = "pdflatex";

const XETEX_PACKAGES: &str = "arabxetex bidi ctex ctexart ctexbeamer ctexbook ctexrep mathspec \
    ucharclasses xeCJK xecolor xecyr xepersian xetexko xgreek xltxtra xunicode zxjatype";
const LUATEX_PACKAGES: &str = "arabluatex ltjsarticle ltjsbook lua-ul luacas luacode luacolor \
    luadraw luamplib luaotfload luatexja luatexja-fontspec luatexko luatextra piton tkz-elements";
const UNICODE_PACKAGES: &str = "fontsetup fontspec polyglossia unicode-math";
const DVIPS_CLASSES: &str = "powerdot prosper";

#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub program: &'a str,
}

impl<'a> Engine<'a> {
    /// In order: the program that was asked for, one that a comment names, one that the packages
    /// need, and pdflatex.
    pub fn choose(document: &Document, asked: &'a str) -> Self {
        if asked != DEFAULT {
            return Engine { program: asked };
        }
        let program = named_in_comment(&document.sources[0].text);
        Engine { program: program.unwrap_or_else(|| needed(document)) }
    }

    fn is(self, name: &str) -> bool {
        Path::new(self.program).file_stem().is_some_and(|stem| stem == name)
    }

    /// Whether dvips and Ghostscript must make the PDF.
    pub fn makes_dvi(self) -> bool {
        self.is("latex") || self.is("dvilualatex")
    }

    /// The flags for a pass of which only the log is wanted.
    pub fn draft_flags(self) -> &'static [&'static str] {
        match () {
            () if self.is("xelatex") => &["-no-pdf"],
            () if self.is("pdflatex") || self.is("lualatex") => &["-draftmode"],
            () => &[],
        }
    }
}

/// The comments of TeXShop, TeXworks, TeXstudio, arara and AUCTeX. A document can only choose among
/// these programs, and never names a command to run. Editors' templates often say pdflatex or latex
/// whatever the document needs, so those two are left to its packages.
fn named_in_comment(text: &str) -> Option<&'static str> {
    let comment = pattern!(
        r"(?im)^\s*%+\s*(?:!\s*TeX\s+(?:TS-)?program\s*=|arara:|TeX-engine:)\s*(?:txs:///)?(xe|lua)(?:la)?tex"
    );
    let is_xetex = comment.captures(text)?[1].eq_ignore_ascii_case("xe");
    Some(if is_xetex { "xelatex" } else { "lualatex" })
}

fn needed(document: &Document) -> &'static str {
    let preamble = preamble::author_text(document);
    let request = pattern!(
        r"\\(?:usepackage|RequirePackage|documentclass|LoadClass)\s*(?:\[([^\]]*)\])?\s*\{([^{}]*)\}"
    );
    let (mut packages, mut names_dvips) = (Vec::new(), false);
    for found in request.captures_iter(&preamble) {
        packages.extend(found.get(2).map_or("", |it| it.as_str()).split(',').map(str::trim));
        // These two find out the real driver by themselves.
        let heeds_driver = !["geometry", "crop"].contains(&found[2].trim());
        let mut options = found.get(1).map_or("", |it| it.as_str()).split(',');
        names_dvips |= heeds_driver
            && options.any(|option| ["dvips", "ps2pdf", "pdfmark"].contains(&option.trim()));
    }
    let loads = |names: &str| names.split_whitespace().any(|name| packages.contains(&name));
    // A preamble that asks which program runs it suits several, whatever it loads in each branch.
    let adapts = pattern!(r"(?i)\\(if|sys_if_engine_)(pdf|xetex|luatex|tutex)|\\ifx\\pdfoutput|\\boolean\{(pdf|xetex|luatex)\}")
        .is_match(&preamble);
    let is_unicode = document.layout.needs_unicode_engine || (!adapts && loads(UNICODE_PACKAGES));
    let runs_lua = pattern!(r"\\(directlua|usegdlibrary)\b").is_match(&preamble);
    let has_postscript = draws_postscript(document, &preamble);
    match () {
        () if !adapts && (loads(LUATEX_PACKAGES) || runs_lua) => "lualatex",
        () if !adapts && loads(XETEX_PACKAGES) => "xelatex",
        () if is_unicode && has_postscript => "xelatex",
        () if is_unicode => "lualatex",
        () if has_postscript || loads(DVIPS_CLASSES) || (names_dvips && !adapts) => "latex",
        () => DEFAULT,
    }
}

/// Many preambles load PSTricks for documents that never use it, and that pdflatex compiles.
fn draws_postscript(document: &Document, preamble: &str) -> bool {
    let package = pattern!(r"pstricks|\bpst-[a-z0-9]|psfrag|pstcol");
    let command = pattern!(
        r"(?xm) ^(?:[^%\\\n]|\\.)*? \\(?:
            begin\s*\{ps | [ru]put\b | [rRpP]node\b | nc(?:line|arc|curve|bar)\b | pst[A-Z]
          | ps(?:picture|tree|matrix|line|frame|circle|plot|polygon|curve|grid|axes|dot|arc|frag
              |ovalbox|shadowbox|dblframebox|ellipse|barcode|vectorian|brace))"
    );
    package.is_match(preamble) && document.sources.iter().any(|it| command.is_match(&it.text))
}
