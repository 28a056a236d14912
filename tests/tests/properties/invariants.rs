//! What holds for any input at all. The property tests and the targets in `fuzz/` both call these.

use std::ops::Range;
use std::path::Path;

use castex_core::markdown::{self, What};
use castex_core::math::Formulas;
use castex_core::{
    Diagnostics, Draft, Evaluator, Failure, Job, Locator, Outcome, Page, Piece, Settings, Source,
    console, html, pattern, prose, tex, tidy,
};
use castex_latex::{Manuscript, Medium, Options};
use pulldown_cmark::{Event, Parser};

/// Answers with the code itself, and fails at each `!`, so that messages are placed too.
struct Echo;

impl Evaluator for Echo {
    fn run(&self, jobs: &[Job], _: bool) -> anyhow::Result<Vec<Outcome>> {
        let outcome = |job: &Job| {
            let mut lines = job.code.split('\n').enumerate();
            let error = lines.find_map(|(index, line)| {
                let (line, column) = (Some(index + 1), Some(line.find('!')? + 1));
                Some(Failure { message: job.code.clone(), line, column, help: None })
            });
            let text = error.is_none().then(|| job.code.clone());
            Outcome { text, log: job.code.clone(), error, ..Outcome::default() }
        };
        Ok(jobs.iter().map(outcome).collect())
    }
}

fn are_in_order(text: &str, spans: impl IntoIterator<Item = Range<usize>>) {
    let mut end = 0;
    for span in spans {
        assert!(
            end <= span.start && !span.is_empty() && text.get(span.clone()).is_some(),
            "{span:?}"
        );
        end = span.end;
    }
}

fn can_be_printed(diagnostics: &Diagnostics) {
    for problem in diagnostics.sorted().into_iter().take(20) {
        let text = problem.render(false);
        assert!(!text.contains('\u{1b}') && !text.contains("a fault in castex"), "{text}");
    }
}

/// Every tag is whole, and none is a script or has a handler.
fn is_harmless(markup: &str) {
    let tag = pattern!(r#"</?([a-z]+)((?: [a-z-]+(?:="[^"<]*")?)*) ?/?>"#);
    assert!(!tag.replace_all(markup, "").contains('<'), "{markup}");
    for found in tag.captures_iter(markup) {
        assert!(!["script", "img", "iframe", "style"].contains(&&found[1]), "{markup}");
        for pair in pattern!(r#" ([a-z-]+)(?:="([^"]*)")?"#).captures_iter(&found[2]) {
            let value = pair.get(2).map_or("", |value| value.as_str());
            assert!(!pair[1].starts_with("on"), "{markup}");
            assert!(&pair[1] != "href" || html::is_safe_url(value), "{markup}");
            assert!(&pair[1] != "style" || !value.contains("url("), "{markup}");
        }
    }
}

fn runs(mut page: Page, mut diagnostics: Diagnostics) {
    page.evaluate(&Echo, &mut diagnostics).unwrap();
    page.ids().take(20).for_each(|id| is_harmless(&page.html(id).unwrap()));
    can_be_printed(&diagnostics);
}

/// castex's commands in any LaTeX, and the same text as a formula.
pub fn scanner(text: &str) {
    let commands = tex::commands_in(text);
    are_in_order(text, commands.iter().map(|command| command.span.clone()));
    for command in &commands {
        assert!(text[command.span.clone()].starts_with('\\'));
        assert_eq!(tex::command_at(text, command.span.start).as_ref(), Some(command));
    }
    tex::plain_text(text);
    thread_local!(static FORMULAS: Formulas = Formulas::new(&[]).unwrap());
    FORMULAS.with(|formulas| {
        formulas.mathml(text, text.len().is_multiple_of(2)).iter().for_each(|it| is_harmless(it));
        _ = formulas.amsmath(text, true);
    });
}

/// A whole LaTeX document. Gives the source with its results.
pub fn document(text: &str) -> Option<Vec<u8>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.tex");
    // With no slash, it names no file outside its folder.
    std::fs::write(&path, text.replace('/', "-")).unwrap();
    let (mut page, mut diagnostics) = (Page::new(Settings::default()), Diagnostics::default());
    let manuscript = Manuscript::read(&path, Medium::Web, "", &mut page, &mut diagnostics).ok()?;
    page.evaluate(&Echo, &mut diagnostics).unwrap();
    let placeholder = |_| serde_json::Value::Null;
    let options = Options {
        is_html: true,
        keeps_formulas: false,
        latex_program: "",
        notes_barriers: true,
        placeholder,
    };
    manuscript.to_pandoc(&page, &options, &mut diagnostics).unwrap();
    let files = manuscript.to_tex(&page, Path::new("out.tex"), &mut diagnostics);
    can_be_printed(&diagnostics);
    files.unwrap().pop().map(|(_, main)| main)
}

/// A Markdown file in any encoding.
pub fn markdown(bytes: &[u8]) {
    let Ok(source) = Source::decode("a.md".into(), bytes) else { return };
    assert!(!source.text.contains(['\r', '\0']));
    // mdBook hands over the text as it was saved.
    let text = std::str::from_utf8(bytes).unwrap_or(&source.text);
    let found = markdown::find(text, false).into_iter();
    let replaced = found.filter(|it| !matches!(it.what, What::Slip { .. } | What::TooDeep(_)));
    are_in_order(text, replaced.map(|it| it.span));

    let (mut page, mut diagnostics) = (Page::new(Settings::default()), Diagnostics::default());
    source.note_guess(&mut diagnostics);
    let mut locator = Locator::new(std::slice::from_ref(&source));
    locator.quotes = bytes.len().is_multiple_of(2);
    let spots = prose::read(text, &mut page, &mut locator, &mut diagnostics);
    are_in_order(text, spots.iter().map(|spot| spot.span.clone()));
    spots.iter().for_each(|spot| drop(markdown::continuation_at(text, spot.span.start)));
    runs(page, diagnostics);
}

/// The first line is a fence's attributes, a `style` and a setting, and the rest is a cell's body.
pub fn options(text: &str) {
    let (head, body) = text.split_once('\n').unwrap_or(("", text));
    let (mut settings, mut diagnostics) = (Settings::default(), Diagnostics::default());
    let (name, value) = head.split_once('=').unwrap_or((head, ""));
    diagnostics.ok(settings.set(name, value));
    let attributes = markdown::fence_options(&format!("giac {head}")).unwrap_or_default();
    let draft = Draft { style: Some(head.into()), ..Draft::fence(body, attributes) };
    let mut page = Page::new(settings);
    let origin = Source::new("a.md", text).at(0..text.len());
    let Piece::Cell(id) = page.add(draft, Some(origin), &mut diagnostics) else {
        panic!("a wrong option must not cost the cell: {diagnostics:?}")
    };
    let cell = page.cell(id);
    assert!(cell.timelimit > 0.0 && cell.timelimit <= 86_400.0);
    let lines = |text: &str| tidy(text).lines().rev().map(String::from).collect::<Vec<_>>();
    assert!(
        !body.is_ascii() || body.contains('\u{1a}') || lines(body).starts_with(&lines(&cell.code))
    );
    runs(page, diagnostics);
}

fn unescape(html: &str) -> String {
    let named = html.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"");
    named.replace("&amp;", "&")
}

/// Text stays text in HTML, in Markdown, in a script, in a URL, in LaTeX and in a terminal.
pub fn escapers(text: &str) {
    let escaped = html::escape(text);
    assert!(!escaped.contains(['<', '>', '"']));
    assert_eq!(unescape(&escaped), text);
    is_harmless(&html::link(text, "a"));
    if html::is_safe_url(text) {
        is_harmless(&html::link("a", text));
        assert!(
            !pattern!(r"(?i)^[\x00- ]*javascript:").is_match(&text.replace(['\t', '\n', '\r'], ""))
        );
    }

    let json = html::script_json(&text.into());
    assert!(!json.contains('<'));
    assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
    assert!(
        pattern!(r"^(?:[A-Za-z0-9/._~-]|%[0-9A-F]{2})*$").is_match(&html::path_url(text.as_ref()))
    );
    assert!(!console::printable(text).contains(['\u{1b}', '\u{9b}', '\r']));

    let inert = markdown::inert_html(&format!("<span>{escaped}</span>"));
    let read = Parser::new_ext(&inert, pulldown_cmark::Options::all()).map(|event| match event {
        Event::Text(text) => text.into_string(),
        Event::InlineHtml(tag) if tag.ends_with("span>") => String::new(),
        Event::Start(pulldown_cmark::Tag::Paragraph) | Event::End(_) => String::new(),
        other => panic!("{other:?} in {inert}"),
    });
    assert_eq!(read.collect::<String>().replace('\0', "\u{fffd}"), text.replace('\0', "\u{fffd}"));

    let latex = castex_latex::printed_code(text);
    let ours = pattern!(
        r#"\{\\char\d+\}|\\text(?:quotesingle|asciigrave)\{\}|\\kern0pt |\\allowbreak\s|\\castexchar\{[0-9A-F]+\}|\\(?:ensuremath|mbox)\{\\(?:[A-Za-z]+|[`'^~=u."rHvc]\{[A-Za-z]\})\}"#
    );
    let rest = ours.replace_all(&latex, "");
    assert!(
        latex.is_ascii() && !rest.contains(['\\', '{', '}', '%', '$', '#', '&', '^', '_', '\n']),
        "{latex}"
    );

    let (mut page, mut diagnostics) = (Page::new(Settings::default()), Diagnostics::default());
    let labelled = ["reveal", "fig-cap", "fig-alt", "command", "label", "session"];
    let attributes = labelled.map(|name| (name.to_string(), text.to_string())).into();
    page.add(
        Draft { style: Some(text.into()), ..Draft::fence(text, attributes) },
        None,
        &mut diagnostics,
    );
    page.add(Draft::value(text), None, &mut diagnostics);
    runs(page, diagnostics);
}
