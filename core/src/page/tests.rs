//! What a page prints and reports, with outcomes that stand in for the engine's.

use serde_json::{Value, json};

use crate::{Diagnostics, Draft, Evaluator, Job, Outcome, Page, Printed, Settings};

/// Gives every job the same outcome.
struct Fixed(Value);

impl Evaluator for Fixed {
    fn run(&self, jobs: &[Job], _cached: bool) -> anyhow::Result<Vec<Outcome>> {
        jobs.iter().map(|_| Ok(serde_json::from_str(&self.0.to_string())?)).collect()
    }
}

/// The printed parts of each cell, one line for a cell, and then the messages.
fn print(drafts: &[Draft], outcome: Value) -> (Vec<String>, Vec<String>) {
    let (mut page, mut diagnostics) = (Page::new(Settings::default()), Diagnostics::default());
    drafts.iter().for_each(|draft| _ = page.add(draft.clone(), None, &mut diagnostics));
    page.evaluate(&Fixed(outcome), &mut diagnostics).unwrap();
    let describe = |part: &Printed| match part {
        Printed::Code(code) => format!("code {code}"),
        Printed::Log(log) => format!("log {log}"),
        Printed::Picture(_) => "picture".into(),
        Printed::Note(_) => "note".into(),
        Printed::Result(result) => format!("result {}", result.latex.unwrap_or(result.text)),
        Printed::Error(error) => format!("error {error}"),
        Printed::Exercise { prompt, solution } => format!("{prompt} {}", solution.is_some()),
        Printed::Caption(caption) => caption.clone(),
    };
    let mut lines = Vec::new();
    for id in page.ids() {
        let parts = page.printed(id, &mut diagnostics).unwrap();
        assert_eq!(page.prints_error(id), parts.iter().any(|it| matches!(it, Printed::Error(_))));
        lines.push(parts.iter().map(describe).collect::<Vec<_>>().join(" | "));
    }
    (lines, diagnostics.iter().map(|it| it.message.clone()).collect())
}

fn cell(options: &[&str]) -> Draft {
    Draft::fence(&(options.iter().map(|it| format!("#| {it}\n")).collect::<String>() + "a"), vec![])
}

fn half() -> Value {
    json!({ "text": "1/2", "latex": "\\frac12", "log": "hello\n" })
}

#[test]
fn the_parts_come_in_the_order_of_the_web_page() {
    let mut outcome = half();
    let point = json!({ "kind": "points", "parts": [[0, 0]], "color": 0 });
    outcome["scene"] = json!({ "shapes": [point], "settings": {}, "skipped": [{ "reason": "symbolic", "what": "u" }] });
    let (lines, messages) = print(&[cell(&["fig-cap: Half"])], outcome);
    assert_eq!(lines, [r"code a | log hello | picture | note | result \frac12 | Figure 1: Half"]);
    assert_eq!(messages, ["Not drawn: an object depends on u, which has no value."]);
}

#[test]
fn options_choose_the_parts() {
    for (option, expected) in [
        ("format: text", "code a | log hello | result 1/2"),
        ("echo: false", r"log hello | result \frac12"),
        ("output: false", "code a"),
        ("eval: false", "code a"),
        ("include: false", ""),
        ("command: f", r"code f(a) | log hello | result \frac12"),
        ("slider: a, 0, 5, 1, 2", r"code a:=2; a | log hello | result \frac12"),
    ] {
        assert_eq!(print(&[cell(&[option])], half()), (vec![expected.into()], vec![]), "{option}");
    }
}

#[test]
fn a_result_in_prose_shows_its_code_only_if_it_has_no_result() {
    let value = [Draft::value("a")];
    assert_eq!(print(&value, half()).0, [r"result \frac12"]);
    assert_eq!(print(&value, json!({ "error": { "message": "No" } })).0, ["code a | error No"]);
    assert_eq!(print(&[Draft::value("a").with("eval", "false")], half()).0, ["code a"]);
}

#[test]
fn only_an_unexpected_error_is_shown_against_the_options() {
    let cells = [cell(&["include: false"]), cell(&["include: false", "error: true"])];
    let (lines, messages) = print(&cells, json!({ "error": { "message": "No" } }));
    assert_eq!(lines, ["code a | error No", ""]);
    assert_eq!(messages, ["a cell fails: No"]);
}

#[test]
fn a_hidden_cell_takes_no_figure_number() {
    let cells = [&["fig-cap: A"][..], &["fig-cap: B", "output: false"], &["fig-cap: C"]].map(cell);
    assert_eq!(
        print(&cells, json!({})).0,
        ["code a | Figure 1: A", "code a", "code a | Figure 2: C"]
    );
}
