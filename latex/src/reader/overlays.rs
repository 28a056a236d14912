//! beamer's overlays, such as the `<2->` in `\only<2->{…}`.
//!
//! LaTeX sets a frame once for each of its steps, and so does `steps.rs` for slides. The page has it once, so it must know at the
//! frame's start which step is the last. For that the frame is looked through beforehand, with the
//! author's macros opened and nothing obeyed. The same look finds the alternatives that a neighbour
//! repeats on a later step, as in `\only<1>{7}\only<2>{\alert{7}}`.

use std::collections::HashSet;

use castex_core::pattern;
use castex_tex::{Machine, Meaning, Parameter};

use super::overlay_specification::{OPEN_END, Specification, specification_at};
use super::{Command, Commands, Definer, Reader};
use crate::token::{Token, Tokens, characters, spelling};

/// How many of the author's macros are opened in one look, and how long the result may grow.
const MAX_OPENED: usize = 2000;
const MAX_TOKENS: usize = 50_000;
/// Text of this length that is part of a later alternative is the same text, and no coincidence.
const TELLING_LENGTH: usize = 20;
/// The commands that change only the look of their text. The second kind takes a colour first.
const STYLES: &str = "alert structure emph textbf textit textsl underline bf it em bfseries \
    itshape mathbf boldsymbol boldmath fbox boxed";
const COLOURINGS: [&str; 3] = ["color", "textcolor", "colorbox"];

/// What is known of the frame that is being read.
pub struct Overlays {
    /// The steps that the PDF has, in order.
    steps: Vec<i64>,
    /// The wording of each alternative that a later one repeats.
    repeated: HashSet<String>,
    /// Whether it has an overlay, without which its one step is what the page has.
    has_any: bool,
    /// The step that is being read for slides.
    current: Option<i64>,
}

impl Overlays {
    /// Goes on to the step with this index. False if there is none to read.
    pub fn begin_step(&mut self, index: usize) -> bool {
        self.current = self.steps.get(index).copied().filter(|_| self.has_any);
        self.current.is_some()
    }
}

impl Default for Overlays {
    fn default() -> Overlays {
        Overlays { steps: vec![1], repeated: HashSet::new(), has_any: false, current: None }
    }
}

pub const COMMANDS: Commands = &[
    ("cx@planframe", Command::Assign(plan_frame)),
    ("cx@overlay", Command::Assign(overlay)),
    (
        "cx@ifrepeated",
        Command::Assign(|reader, _| {
            let [earlier, later] = [(); 2].map(|()| {
                let argument = reader.tex.argument();
                wording(&reader.opened(&argument))
            });
            let is_known = reader.overlays.repeated.contains(&earlier);
            reader.tex.choose(is_known || repeats(&later, &earlier));
        }),
    ),
    ("cx@skipto", Command::Assign(skip_to)),
];

/// The number of tokens in the braced group at the start of `tokens`, with any blanks before it.
fn group_length(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let is_last = |token: &Token| {
        depth += token.nesting();
        depth <= 0 && !token.is_space()
    };
    tokens.iter().position(is_last).map_or(tokens.len(), |last| last + 1)
}

/// What `tokens` say, apart from their look.
fn wording(mut tokens: &[Token]) -> String {
    let mut words = String::new();
    while let [token, rest @ ..] = tokens {
        let name = token.name().unwrap_or_default();
        tokens = rest;
        if COLOURINGS.contains(&name) || STYLES.split_whitespace().any(|it| it == name) {
            tokens = &tokens[specification_at(tokens).map_or(0, |it| it.1)..];
            tokens = &tokens[if COLOURINGS.contains(&name) { group_length(tokens) } else { 0 }..];
        } else if token.nesting() == 0 && !token.is_space() {
            words += &token.spelling();
        }
    }
    words
}

fn repeats(later: &str, earlier: &str) -> bool {
    later == earlier || (earlier.len() >= TELLING_LENGTH && later.contains(earlier))
}

/// What a look through a frame finds.
#[derive(Default)]
struct Survey {
    last_step: i64,
    /// Whether something ends on the last step, so that later steps would look different.
    ends_on_last: bool,
    repeated: HashSet<String>,
    /// The counter of pauses at the end.
    pauses: i64,
}

fn survey(tokens: &[Token], mode: &str, frame_default: &str, mut pauses: i64) -> Survey {
    let (mut found, mut last_end) = (Survey { last_step: 1, ..Survey::default() }, 0);
    // The specification of items that have none, for each open environment.
    let mut defaults = vec![frame_default.to_string()];
    // The wording and the end of the alternatives that stand side by side, and where they stop.
    let (mut neighbours, mut neighbours_end) = (Vec::<(String, i64)>::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let rest = &tokens[index + 1..];
        if index >= neighbours_end && token.plain().is_some_and(char::is_alphanumeric) {
            neighbours.clear();
        }
        // In `a<1>b` the signs are part of a formula.
        let may_have_one =
            token.name().is_some() || !token.plain().is_some_and(char::is_alphanumeric);
        let own = specification_at(rest).filter(|_| may_have_one);
        let default = defaults.last().cloned().unwrap_or_default();
        let (text, length) = match (token.name(), own) {
            (None, Some((text, _))) if token.is('[') => {
                defaults.pop();
                defaults.push(text);
                continue;
            }
            (_, Some(own)) => own,
            (Some("item"), None) if !rest.first().is_some_and(Token::is_space) => (default, 0),
            (Some("pause"), None) => ("+(1)-".into(), 0),
            (name, None) => {
                match name {
                    Some("begin") => defaults.push(default),
                    Some("end") => _ = defaults.pop(),
                    _ => {}
                }
                continue;
            }
        };
        let specification = Specification::read(&text, mode, &mut pauses);
        let end = specification.end();
        found.last_step = found.last_step.max(specification.highest);
        last_end = last_end.max(if end < OPEN_END { end } else { 0 });
        if token.name() == Some("only") {
            let content = &rest[length..length + group_length(&rest[length..])];
            let words = wording(content);
            for (other, other_end) in &neighbours {
                if *other_end < end && repeats(&words, other) {
                    found.repeated.insert(other.clone());
                } else if end < *other_end && repeats(other, &words) {
                    found.repeated.insert(words.clone());
                }
            }
            neighbours_end = neighbours_end.max(index + 1 + length + content.len());
            neighbours.push((words, end));
        }
    }
    Survey { ends_on_last: last_end == found.last_step, pauses, ..found }
}

impl Reader<'_> {
    /// `tokens`, with the author's macros and environments replaced by their bodies.
    fn opened(&mut self, tokens: &[Token]) -> Tokens {
        let is_simple =
            |it: &Parameter| matches!(it, Parameter::Required | Parameter::Optional { .. });
        self.report_faults();
        let result = self.tex.within(tokens, |tex| {
            let (mut result, mut count) = (Tokens::new(), 0);
            while let Some(token) = tex.next_token() {
                let mut command = token;
                if token.name() == Some("begin") {
                    result.push(token);
                    command = Token::command(&spelling(&tex.argument()), token.at);
                }
                let size = result.len() + tex.pending().map_or(0, |pending| pending.len());
                match tex.meaning(&command) {
                    Meaning::Macro(it)
                        if it.stamp != Definer::StandIn as u8
                            && count < MAX_OPENED
                            && size < MAX_TOKENS
                            && it.parameters.iter().all(is_simple)
                            && it.body.iter().all(|part| part.kind != command.kind) =>
                    {
                        count += 1;
                        tex.call(&it, command);
                    }
                    _ => result.push(command),
                }
            }
            result
        });
        // Code in a fragile frame need not be sound LaTeX.
        self.tex.faults.clear();
        result
    }

    /// A copy of the rest of the current environment, which is still to be read.
    fn environment_ahead(&mut self, token: Token) -> Tokens {
        let names = self.environments_begun_together();
        let pending = self.tex.pending().into_iter().flatten().map(|it| *it).rev();
        let mut ahead: Tokens = pending.take(MAX_TOKENS).collect();
        let ends_frame = |index: &usize| {
            let rest = &ahead[index + 1..];
            ahead[*index].name() == Some("end")
                && names.contains(&wording(&rest[..group_length(rest)]))
        };
        if let Some(end) = (0..ahead.len()).find(ends_frame) {
            ahead.truncate(end);
        } else if let Some(lexer) = self.tex.lexer() {
            let rest = lexer.rest();
            let mut ends = pattern!(r"\\end *\{([^{}]*)\}").captures_iter(rest);
            let end = ends.find(|it| names.iter().any(|name| *name == it[1]));
            let length = end.and_then(|it| it.get(0)).map_or(0, |it| it.start());
            ahead.extend(Machine::lex(&rest[..length], token.at));
        }
        ahead
    }

    /// A step that the look has missed is one of the frame's, unless only some steps were wanted.
    fn add_steps(&mut self, highest: i64) {
        let is_whole = self.value_of("cx@stepsleft") == "0";
        let Overlays { steps, has_any, .. } = &mut self.overlays;
        *has_any = true;
        if is_whole {
            steps.extend(steps.last().map_or(1, |last| last + 1)..=highest);
        }
    }

    /// On slides, counts the overlays in a picture. Gives the LaTeX that has it drawn as on the
    /// current step, and whether a `\pause` in it covers what follows.
    pub(super) fn follow_picture(&mut self, tokens: &[Token]) -> (String, bool) {
        if self.replay.is_none() {
            return Default::default();
        }
        let (tokens, mode) = (self.opened(tokens), self.value_of("beamer@currentmode"));
        let pauses = self.counter("beamerpauses");
        let found = survey(&tokens, &mode, "", pauses);
        self.set_counter("beamerpauses", found.pauses);
        if found.last_step > 1 {
            self.add_steps(found.last_step);
        }
        let Some(step) = self.overlays.current else { return Default::default() };
        // Only LaTeX knows the steps in `\uncover<\n->`. The last step has all that they add.
        let computes = tokens.windows(2).any(|it| it[0].is('<') && it[1].name().is_some());
        let is_open = computes && !found.ends_on_last && self.overlays.steps.last() == Some(&step);
        let drawn = if is_open { self.value_of("cx@drawnstep") } else { step.to_string() };
        let is_paused = tokens.iter().any(|it| it.name() == Some("pause")) && step < found.pauses;
        (format!("\\castexstep{{{drawn}}}{{{pauses}}}"), is_paused)
    }

    fn set_number(&mut self, name: &str, number: i64, token: Token) {
        self.set_macro(name, characters(&number.to_string(), token.at));
    }
}

/// `\cx@planframe{steps wanted}{specification of items}{content}` prepares for a frame. With no
/// content, the frame is the rest of the environment. `\cx@drawnstep` becomes the step at which
/// pictures are drawn, or 0 if the PDF leaves the frame out. `\cx@stepsleft` counts later steps.
fn plan_frame(reader: &mut Reader, token: Token) {
    let (wanted, default) = (reader.plain_argument(), reader.plain_argument());
    let (content, mode) = (reader.tex.argument(), reader.value_of("beamer@currentmode"));
    let content = if content.is_empty() { reader.environment_ahead(token) } else { content };
    reader.tex.spend(content.len(), token.at);
    let found = survey(&reader.opened(&content), &mode, &default, 1);
    let wanted = Specification::read(&wanted, &mode, &mut 1);
    let steps: Vec<_> =
        (1..=found.last_step.max(wanted.highest)).filter(|step| wanted.has(*step)).collect();
    let last = steps.last().copied().unwrap_or(0);
    let has_any = found.last_step.max(last) > 1 || !default.is_empty();
    // A picture may compute steps that the look has missed, so it is drawn as late as can be.
    let is_open = wanted.end() == OPEN_END && !found.ends_on_last;
    reader.set_number("cx@drawnstep", if is_open { OPEN_END } else { last }, token);
    reader.set_number("cx@stepsleft", (found.last_step - last).max(0), token);
    reader.overlays = Overlays { steps, repeated: found.repeated, has_any, current: None };
}

/// `\cx@overlay{2-3}` sets `\cx@inside` to 0 if no step of the PDF is among these, to 2 if the last
/// is, and otherwise to 1. `\cx@outside`, `\cx@before` and `\cx@after` tell the same of the steps
/// that are not among them, and of those of them that come before and after their end.
/// For slides, the step that is being read counts as the last. `\cx@shown` is like `\cx@inside` with
/// the actions obeyed, and `\cx@alerting` is 1 while `alert@` holds.
fn overlay(reader: &mut Reader, token: Token) {
    let (text, mode) = (reader.plain_argument(), reader.value_of("beamer@currentmode"));
    let mut pauses = reader.counter("beamerpauses");
    let specification = Specification::read(&text, &mode, &mut pauses);
    reader.set_counter("beamerpauses", pauses);
    reader.add_steps(specification.highest);
    let Overlays { steps, current, .. } = &reader.overlays;
    let now = current.or(steps.last().copied());
    let when = |holds: &dyn Fn(i64) -> bool| match now {
        Some(now) if holds(now) => 2,
        _ => i64::from(steps.iter().any(|step| holds(*step))),
    };
    let end = specification.end();
    let acts = |action| now.and_then(|now| specification.acts(action, now));
    let is_shown =
        |step| specification.has(step) && specification.acts("invisible", step) != Some(true);
    let answers = [
        ("cx@shown", if acts("only") == Some(false) { 0 } else { when(&is_shown) }),
        ("cx@alerting", i64::from(acts("alert") == Some(true))),
        ("cx@inside", when(&|step| specification.has(step))),
        ("cx@outside", when(&|step| !specification.has(step))),
        ("cx@before", when(&|step| !specification.has(step) && step < end)),
        ("cx@after", when(&|step| step > end)),
    ];
    answers.into_iter().for_each(|(name, answer)| reader.set_number(name, answer, token));
}

/// `\cx@skipto{\a\b}` drops what comes before the next of these commands, or before the end of the
/// current group or environment.
fn skip_to(reader: &mut Reader, _: Token) {
    let names = reader.names_argument();
    let (mut braces, mut environments) = (0, 0);
    while let Some(token) =
        reader.tex.reading_for(castex_tex::Purpose::Argument, Machine::next_token)
    {
        let name = token.name().unwrap_or_default();
        braces += token.nesting();
        environments += i32::from(name == "begin") - i32::from(name == "end");
        let is_wanted =
            braces == 0 && environments == 0 && names.iter().any(|it| it.text() == name);
        if is_wanted || braces < 0 || environments < 0 {
            return reader.tex.put_back(token);
        }
    }
}
