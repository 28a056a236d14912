//! beamer's overlays, such as the `<2->` in `\only<2->{…}`.
//!
//! LaTeX sets a frame once for each of its steps. The page has it once, so it must know at the
//! frame's start which step is the last. For that the frame is looked through beforehand, with the
//! author's macros opened and nothing obeyed. The same look finds the alternatives that a neighbour
//! repeats on a later step, as in `\only<1>{7}\only<2>{\alert{7}}`.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use castex_core::pattern;
use castex_tex::{Machine, Meaning, Parameter};

use super::{Command, Commands, Definer, Reader};
use crate::token::{Token, Tokens, characters, spelling};

/// The end of a range such as `2-`. No frame has more steps.
const OPEN_END: i64 = 1000;
/// How many of the author's macros are opened in one look, and how long the result may grow.
const MAX_OPENED: usize = 2000;
const MAX_TOKENS: usize = 50_000;
/// The most tokens between `<` and `>`.
const MAX_SPECIFICATION: usize = 80;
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
}

impl Default for Overlays {
    fn default() -> Overlays {
        Overlays { steps: vec![1], repeated: HashSet::new() }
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

/// The steps that a specification names in one mode.
struct Specification {
    ranges: Vec<RangeInclusive<i64>>,
    /// The highest step that it mentions, also for actions such as `alert@3`.
    highest: i64,
}

impl Specification {
    /// `pauses` is beamer's counter of that name, which `+` stands for and then advances.
    fn read(text: &str, mode: &str, pauses: &mut i64) -> Specification {
        let text = text.replace(' ', "");
        let (mut ranges, mut highest, mut names_other_mode) = (None, 0, false);
        let is_ours = |name: &str| [mode, "presentation", "all"].contains(&name);
        for part in text.split('|').filter(|part| !part.is_empty()) {
            let is_bare_mode = part.chars().all(char::is_alphabetic);
            let (name, list) = match part.split_once(':') {
                _ if is_bare_mode => (part, "1-"),
                named => named.unwrap_or(("beamer", part)),
            };
            if !is_ours(name) {
                names_other_mode |= is_bare_mode;
                continue;
            }
            let (action, list) = list.split_once('@').unwrap_or(("only", list));
            let named: Vec<_> = list.split(',').map(|range| steps_in(range, *pauses)).collect();
            let ends = named.iter().flat_map(|range| [*range.start(), *range.end()]);
            highest = ends.filter(|end| *end < OPEN_END).fold(highest, i64::max);
            if ["only", "uncover", "visible"].contains(&action) {
                ranges = Some(named);
            }
        }
        *pauses += i64::from(text.contains('+'));
        let otherwise = if names_other_mode { 0..=0 } else { 1..=OPEN_END };
        Specification { ranges: ranges.unwrap_or(vec![otherwise]), highest }
    }

    fn has(&self, step: i64) -> bool {
        self.ranges.iter().any(|range| range.contains(&step))
    }

    fn end(&self) -> i64 {
        self.ranges.iter().map(|range| *range.end()).max().unwrap_or(0)
    }
}

/// `2`, `2-`, `-3` or `+(1)-.(4)`
fn steps_in(range: &str, pauses: i64) -> RangeInclusive<i64> {
    let parts = pattern!(r"^([+.]?)(?:\((-?\d+)\)|(\d*))(-?)([+.]?)(?:\((-?\d+)\)|(\d*))$");
    let Some(found) = parts.captures(range) else { return 1..=OPEN_END };
    let part = |index| found.get(index).map_or("", |it| it.as_str());
    let step = |first: usize| {
        let number = [part(first + 1), part(first + 2)].concat().parse::<i64>().ok();
        let step = match part(first) {
            "+" => pauses.saturating_add(number.unwrap_or(0)),
            "." => (pauses - 1).max(1).saturating_add(number.unwrap_or(0)),
            _ => number?,
        };
        Some(step.min(OPEN_END))
    };
    let start = step(1).unwrap_or(1);
    start..=if part(4).is_empty() { start } else { step(5).unwrap_or(OPEN_END) }
}

/// The text between the `<` at the start of `tokens` and its `>`, if it is a specification.
fn specification_at(tokens: &[Token]) -> Option<(String, usize)> {
    tokens.first().filter(|first| first.is('<'))?;
    let length = tokens.iter().take(MAX_SPECIFICATION).position(|token| token.is('>'))?;
    let text = spelling(&tokens[1..length]);
    pattern!(r"^([-+.,|()\d ]|[a-z]+ *[:@]|beamer|handout|trans|article|presentation|all)+$")
        .is_match(&text)
        .then_some((text, length + 1))
}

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
}

fn survey(tokens: &[Token], mode: &str, frame_default: &str) -> Survey {
    let (mut found, mut pauses, mut last_end) =
        (Survey { last_step: 1, ..Survey::default() }, 1, 0);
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
    Survey { ends_on_last: last_end == found.last_step, ..found }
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
    let found = survey(&reader.opened(&content), &mode, &default);
    let wanted = Specification::read(&wanted, &mode, &mut 1);
    let steps: Vec<_> =
        (1..=found.last_step.max(wanted.highest)).filter(|step| wanted.has(*step)).collect();
    let last = steps.last().copied().unwrap_or(0);
    // A picture may compute steps that the look has missed, so it is drawn as late as can be.
    let is_open = wanted.end() == OPEN_END && !found.ends_on_last;
    reader.set_number("cx@drawnstep", if is_open { OPEN_END } else { last }, token);
    reader.set_number("cx@stepsleft", (found.last_step - last).max(0), token);
    reader.overlays = Overlays { steps, repeated: found.repeated };
}

/// `\cx@overlay{2-3}` sets `\cx@inside` to 0 if no step of the PDF is among these, to 2 if the last
/// is, and otherwise to 1. `\cx@outside`, `\cx@before` and `\cx@after` tell the same of the steps
/// that are not among them, and of those of them that come before and after their end.
fn overlay(reader: &mut Reader, token: Token) {
    let (text, mode) = (reader.plain_argument(), reader.value_of("beamer@currentmode"));
    let mut pauses = reader.counter("beamerpauses");
    let specification = Specification::read(&text, &mode, &mut pauses);
    reader.set_counter("beamerpauses", pauses);
    // A step that the look has missed is one of the frame's, unless only some steps were wanted.
    let is_whole = reader.value_of("cx@stepsleft") == "0";
    let steps = &mut reader.overlays.steps;
    if is_whole {
        steps.extend(steps.last().map_or(1, |last| last + 1)..=specification.highest);
    }
    let when = |holds: &dyn Fn(i64) -> bool| match steps.last() {
        Some(last) if holds(*last) => 2,
        _ => i64::from(steps.iter().any(|step| holds(*step))),
    };
    let end = specification.end();
    let answers = [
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
