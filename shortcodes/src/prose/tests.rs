use castex_core::tex::CommandKind;
use castex_core::{Settings, prose};
use pulldown_cmark::{Options, Parser};

use super::*;

/// The page that Markdown makes, with each passage as `⟦text⟧`, and the warnings.
fn read(markdown: &str, has_source: bool) -> (String, Vec<String>) {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_SMART_PUNCTUATION;
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, Parser::new_ext(markdown, options));
    read_page(&html, has_source.then_some(markdown))
}

fn read_page(html: &str, markdown: Option<&str>) -> (String, Vec<String>) {
    let mut sources = Sources::default();
    markdown.inspect(|&markdown| sources.add(Source::new("a.md", markdown), "a.md".as_ref()));
    let own = sources.at("a/index.html".as_ref()).inspect(|own| own.note_page());
    let text = Text::new(html, &crate::scan::scan(html).unwrap().prose);
    let (built, settings) = (&Source::new("a.html", html), &Settings::default());
    let mut diagnostics = Diagnostics::default();
    let search = Search { text: &text, built, sources: &sources, own, settings, math: true };
    let passages = search.passages(&mut diagnostics);
    let mut mender = Mender::new(&text);
    for passage in &passages {
        let shown = match &passage.reading {
            Reading::Formula { latex, .. } => {
                latex.split_whitespace().collect::<Vec<_>>().join(" ")
            }
            Reading::Command(Command { kind: CommandKind::Cell(draft), .. }) => draft.body.clone(),
            other => format!("{other:?}"),
        };
        if mender.can_replace(passage, &mut diagnostics) {
            mender.replace(passage, format!("⟦{shown}⟧"));
        }
    }
    let mut edits = mender.edits(&mut diagnostics);
    edits.sort_by_key(|(span, _)| span.start);
    sources.report_lost(true, &mut diagnostics);
    let page = prose::splice(html, edits).replace('\n', "");
    (page, diagnostics.iter().map(|it| it.message.clone()).collect())
}

#[test]
fn the_source_undoes_what_markdown_did() {
    for (markdown, page) in [
        (r"$a*b*c$ *d* $abc$", "<p>⟦a*b*c⟧ <em>d</em> ⟦abc⟧</p>"),
        (r"${a}_{i}$ and ${b}_{j}$", "<p>⟦{a}_{i}⟧ and ⟦{b}_{j}⟧</p>"),
        (r"$\{a\}$ or ${a}$ or $\{a\}$", r"<p>⟦\{a\}⟧ or ⟦{a}⟧ or ⟦\{a\}⟧</p>"),
        (r"$f'(x)--1...\,y<z &lt; a~b~c$", r"<p>⟦f'(x)--1...\,y<z < a~b~c⟧</p>"),
        (r"$f[a](b) <x>$", "<p>⟦f[a](b) <x>⟧</p>"),
        (r"Take (x) as \(x\) and not (x).", "<p>Take (x) as ⟦x⟧ and not (x).</p>"),
        ("$$\na \\\\\nb \\\\ c\n$$", r"<p>⟦a \\ b \\ c⟧</p>"),
        ("$$\na\n+ b\n- c\n$$\nso\n\nnext", "<p>⟦a + b - c⟧so</p><p>next</p>"),
        ("> $$\n> a\n> b\n> $$", "<blockquote><p>⟦a b⟧</p></blockquote>"),
        (r"$x\_1 \\{ a \\}$", r"<p>⟦x_1 \{ a \}⟧</p>"),
        ("<div>\n$x\\_1 \\\\ y$\n</div>", r"<div>⟦x\_1 \\ y⟧</div>"),
        (r"\giac{2*3*4}, \giac{2\*3}", "<p>⟦2*3*4⟧, ⟦2*3⟧</p>"),
        (r"See \[3\], and \[ x^2 \] or $ y_1 = 2 $.", "<p>See [3], and ⟦x^2⟧ or ⟦y_1 = 2⟧.</p>"),
        ("$$\na = b\n\nc = d\n$$", "<p>⟦a = b c = d⟧</p>"),
        (r"\begin{gather} a,\\b \end{gather}", r"<p>⟦\begin{gather} a,\\b \end{gather}⟧</p>"),
        (r"So \\(a\_1\\).", "<p>So ⟦a_1⟧.</p>"),
        (r"Write \$x\$ for $x$.", "<p>Write $x$ for ⟦x⟧.</p>"),
    ] {
        assert_eq!(read(markdown, true), (page.into(), vec![]), "{markdown}");
    }
}

#[test]
fn a_minified_page_is_mended_too() {
    let (page, said) =
        read_page("<p>$$ a<ul><li>b<li>c $$</ul><p>d", Some("$$\na\n+ b\n+ c\n$$\n\nd"));
    assert_eq!((page.as_str(), said), ("<p>⟦a + b + c⟧<p>d", vec![]));
}

#[test]
fn what_has_one_cause_is_undone_without_the_source() {
    for (markdown, page) in [
        (r"$a*b*c$ $f'<1$", "<p>⟦a*b*c⟧ ⟦f'<1⟧</p>"),
        (r"$a^*$ and $b^*$", "<p>⟦a^*⟧ and ⟦b^*⟧</p>"),
        (r"\giac{2*3*4} \giac{(a)*(b)*(c)}", "<p>⟦2*3*4⟧ ⟦(a)*(b)*(c)⟧</p>"),
        ("$$a \\\\\nb$$", r"<p>⟦a \\ b⟧</p>"),
        (r"the $n$th", "<p>the ⟦n⟧th</p>"),
    ] {
        assert_eq!(read(markdown, false), (page.into(), vec![]), "{markdown}");
    }
    let spaced = read_page("<div class=math>\\[a\\ \nb\\]</div>", None).0;
    assert_eq!(spaced, r"<div class=math>⟦a\ b⟧</div>");
    let protected = read_page(r#"<span class="arithmatex">\({a},b\)</span>"#, None);
    assert_eq!(protected, (r#"<span class="arithmatex">⟦{a},b⟧</span>"#.into(), vec![]));
}

#[test]
fn prices_variables_and_code_stay() {
    for markdown in [
        "From $5 to $6, or $5-$6.\n\nOr 5$ and 6$.\n\nFrom $6, or 5$.",
        "Set $HOME/$USER and $PATH:$HOME, ${a}${b}, $1 and $2.",
        "`$x$` and <kbd>$x$</kbd> and <span class=castex-ignore>a $</span>\n\n    $x$",
    ] {
        for has_source in [true, false] {
            let (page, said) = read(markdown, has_source);
            assert!(!page.contains('⟦') && said.is_empty(), "{page} {said:?}");
        }
    }
}

#[test]
fn what_is_not_certain_is_reported() {
    for (markdown, has_source, warning, is_set) in [
        (r"$\bar{a}_{i} \bar{b}_{j}$", false, "`*` or `_`", false),
        (r"$\{a\}$", false, r"`\{`", false),
        (r"$\begin{matrix} a \\ b \end{matrix}$", false, r"`\\`", false),
        (r"$f\,dx$", false, r"`\,`", true),
        ("$$\na\n+ b\n$$", false, "other end", false),
        ("|a|b|c|\n|-|-|-|\n|$x|y$|z|", true, "cannot find", false),
        ("$$\na\n=\nb\n$$", true, "heading", true),
        ("*see $a*b$ now*", true, "emphasis nearby", true),
    ] {
        let (page, said) = read(markdown, has_source);
        assert!(said.iter().any(|it| it.contains(warning)), "{markdown}: {said:?}");
        assert_eq!(page.contains('⟦'), is_set, "{page}");
    }
    let matrices = read("$$\n\\frac{a}{b}\n=\n\\bar{c}\n=\nd\n$$", true).0;
    assert_eq!(matrices, r"<p>⟦\frac{a}{b} = \bar{c} = d⟧</p>");
    assert_eq!(read("$$\na\n=\nb\n$$", true).0, "<p>⟦a = b⟧</p>");
}
