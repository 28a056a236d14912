//! Seeded property tests of the scanners, the option parser and the escapers.

mod invariants;

use castex_core::markdown::{self, What};
use castex_core::tex::{self, CommandKind};
use castex_core::{Diagnostics, Draft, Page, Piece, Settings, Source, prose};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2017), failure_persistence: None, ..Config::default() }
}

/// Words from one of the fuzzer's dictionaries, mixed with any characters.
fn soup(dictionary: &str) -> impl Strategy<Value = String> + use<> {
    let words = dictionary.lines().map(|line| line.replace("\\x0a", "\\n"));
    let words: Vec<String> = words.map(|word| serde_json::from_str(&word).unwrap()).collect();
    let piece = prop_oneof![6 => select(words), 2 => "[ -~]{1,3}", 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

const LATEX: &str = include_str!("../../../fuzz/words/latex.txt");
const MARKDOWN: &str = include_str!("../../../fuzz/words/markdown.txt");
const OPTIONS: &str = include_str!("../../../fuzz/words/options.txt");

/// Code with balanced braces, and with all that LaTeX and Markdown would read as their own.
fn code() -> impl Strategy<Value = String> {
    let words =
        ["x", "1", "%", "$", "*", "_", "#", "<", "[", "]", "^", "é", " +", "\"}\"", "\"{ %\""];
    let word = select(words.to_vec()).prop_map(String::from);
    let nested = word.prop_recursive(3, 12, 4, |inner| {
        prop::collection::vec(inner, 0..4).prop_map(|parts| format!("{{{}}}", parts.concat()))
    });
    prop::collection::vec(nested, 1..5).prop_map(|parts| format!("a{}", parts.concat()))
}

/// A document as pairs of text that holds no cell and of code, and what is written for that code.
fn pieces(
    texts: &'static [&'static str],
    cells: &'static [(&'static str, &'static str)],
) -> impl Strategy<Value = Vec<(String, String, String)>> {
    let text = prop::collection::vec(select(texts), 0..4).prop_map(|words| words.concat());
    let piece = (text, code(), select(cells)).prop_map(|(text, code, (open, close))| {
        (format!("w {text}"), format!("{open}{code}{close}"), code)
    });
    prop::collection::vec(piece, 1..6)
}

const LATEX_TEXTS: &[&str] = &[
    "é ",
    "\n\n",
    "5\\% ",
    "% \\giac{1}\n",
    "\\verb|\\giac{1}| ",
    "\\textbf{a} ",
    "$x^{2}$ ",
    "\\begin{verbatim}\n\\giacinput{1}\n\\end{verbatim}\n",
];
const LATEX_CELLS: &[(&str, &str)] = &[
    ("\\giac{", "}"),
    ("\\giacinputmath[style=\"color:red\"]{", "}"),
    ("\\giaccmd{abs}\n  {", "}"),
    ("\\giachidden{", "}{Show}"),
    ("\\begin{giacprog}\n", "\n\\end{giacprog}"),
];
const MARKDOWN_TEXTS: &[&str] = &[
    "é *a* ",
    "\n\n# Title\n\n",
    "`\\giac{1}` ",
    "a <!-- `{giac} 1` --> ",
    "[a](b) ",
    "\n\n````\n```giac\n1\n```\n````\n\n",
    "\n\n- a\n- b\n\nc ",
];
const MARKDOWN_CELLS: &[(&str, &str)] = &[
    ("\\giac{", "}"),
    ("\\giacinput{", "}"),
    ("`{giac} ", "`"),
    ("\n\n```giac\n", "\n```\n\n"),
    ("\n\n~~~Xcas\n", "\n~~~\n\n"),
];

fn whole(pieces: &[(String, String, String)]) -> String {
    pieces.iter().flat_map(|(text, written, _)| [text.as_str(), written]).collect()
}

/// With each cell that was found replaced by its code, the document is its text and its code.
fn check_found(
    pieces: &[(String, String, String)],
    found: impl Iterator<Item = (std::ops::Range<usize>, Draft)>,
) {
    let edits = found.map(|(span, draft)| (span, format!("«{}»", draft.body.trim())));
    let expected = pieces.iter().map(|(text, written, code)| {
        format!("{text}{}", written.replace(written.trim(), &format!("«{code}»")))
    });
    assert_eq!(prose::splice(&whole(pieces), edits), expected.collect::<String>());
}

fn any_case(word: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<bool>(), word.len()).prop_map(|upper| {
        word.chars().zip(upper).map(|(c, up)| if up { c.to_ascii_uppercase() } else { c }).collect()
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_scanner_takes_anything(text in soup(LATEX)) {
        invariants::scanner(&text);
    }

    #[test]
    fn markdown_takes_anything(text in soup(MARKDOWN), bytes in any::<Vec<u8>>()) {
        invariants::markdown(text.as_bytes());
        invariants::markdown(&bytes);
    }

    #[test]
    fn the_option_parser_takes_anything(text in soup(OPTIONS)) {
        invariants::options(&text);
    }

    #[test]
    fn text_stays_text(latex in soup(LATEX), markdown in soup(MARKDOWN)) {
        invariants::escapers(&latex);
        invariants::escapers(&markdown);
    }

    #[test]
    fn the_scanner_finds_the_cells_and_nothing_else(pieces in pieces(LATEX_TEXTS, LATEX_CELLS)) {
        let cell = |command: tex::Command| match command.kind {
            CommandKind::Cell(draft) => (command.span, draft),
            other => panic!("{other:?}"),
        };
        check_found(&pieces, tex::commands_in(&whole(&pieces)).into_iter().map(cell));
    }

    #[test]
    fn markdown_has_its_cells_and_nothing_else(pieces in pieces(MARKDOWN_TEXTS, MARKDOWN_CELLS)) {
        let cell = |found: markdown::Found| match found.what {
            What::Fence(draft)
            | What::Value(draft)
            | What::Command(tex::Command { kind: CommandKind::Cell(draft), .. }) => (found.span, draft),
            other => panic!("{other:?}"),
        };
        check_found(&pieces, markdown::find(&whole(&pieces), true).into_iter().map(cell));
    }

    #[test]
    fn an_option_reads_alike_however_it_is_spelt(
        name in any_case("echo"),
        (value, expected) in prop_oneof![
            (prop_oneof![any_case("true"), any_case("yes")], Just(true)),
            (prop_oneof![any_case("false"), any_case("no")], Just(false)),
        ],
        (open, close) in select(vec![("", ""), ("\"", "\""), ("'", "'"), ("“", "”"), ("«\u{a0}", "\u{a0}»")]),
        [before, between, after] in prop::array::uniform3("[ \t\u{a0}]{0,2}"),
        end in select(vec!["\n", "\r\n", "\r"]),
        code in code(),
    ) {
        let body = format!("#|{before}{name}{between}:{between}{open}{value}{close}{after}{end}{code}");
        let (mut page, mut diagnostics) = (Page::new(Settings::default()), Diagnostics::default());
        let opposite = vec![("echo".into(), (!expected).to_string())];
        let Piece::Cell(id) = page.add(Draft::fence(&body, opposite), None, &mut diagnostics) else {
            panic!("no cell")
        };
        prop_assert_eq!((page.cell(id).echo, &page.cell(id).code), (expected, &code));
        prop_assert_eq!(diagnostics.iter().count(), 0);
    }

    #[test]
    fn unicode_reads_alike_in_every_form(text in "[a-z]{4}[a-zéœ−𝑥 \n]{0,20}[a-z]{30}") {
        let wide = |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n").replace('é', "e\u{301}"));
        let forms: [Vec<u8>; 4] = [
            wide(u16::to_le_bytes, &text),
            wide(u16::to_le_bytes, &marked),
            wide(u16::to_be_bytes, &marked),
            marked.into(),
        ];
        for bytes in forms {
            prop_assert_eq!(&Source::decode("a.md".into(), &bytes).unwrap().text, &text);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_latex_reader_takes_anything(text in soup(LATEX)) {
        invariants::document(&text);
    }

    #[test]
    fn a_processed_source_keeps_the_text_around_its_cells(pieces in pieces(LATEX_TEXTS, LATEX_CELLS)) {
        let processed = String::from_utf8(invariants::document(&whole(&pieces)).unwrap()).unwrap();
        let mut rest = processed.split_once("\\begin{document}\n").unwrap().1;
        for (text, ..) in &pieces {
            let found = rest.split_once(text.as_str());
            prop_assert!(found.is_some(), "{text:?} is not in {rest:?}");
            rest = found.unwrap().1;
        }
    }
}
