//! The steps that an overlay names between `<` and `>`.

use std::ops::RangeInclusive;

use castex_core::pattern;

use crate::token::{Token, spelling};

/// The end of a range such as `2-`. No frame has more steps.
pub const OPEN_END: i64 = 1000;
/// The most tokens between `<` and `>`.
const MAX_SPECIFICATION: usize = 80;

/// The steps that a specification names in one mode.
pub struct Specification {
    ranges: Vec<RangeInclusive<i64>>,
    /// The highest step that it mentions, also for actions such as `alert@3`.
    pub highest: i64,
    /// The steps of each action that it names.
    actions: Vec<(String, Vec<RangeInclusive<i64>>)>,
}

impl Specification {
    /// `pauses` is beamer's counter of that name, which `+` stands for and then advances.
    pub fn read(text: &str, mode: &str, pauses: &mut i64) -> Specification {
        let text = text.replace(' ', "");
        let (mut ranges, mut highest, mut names_other_mode) = (None, 0, false);
        let mut actions = Vec::new();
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
            let (action, list) = list.split_once('@').unwrap_or(("", list));
            let named: Vec<_> = list.split(',').map(|range| steps_in(range, *pauses)).collect();
            let ends = named.iter().flat_map(|range| [*range.start(), *range.end()]);
            highest = ends.filter(|end| *end < OPEN_END).fold(highest, i64::max);
            if ["", "only", "uncover", "visible"].contains(&action) {
                ranges = Some(named.clone());
            }
            actions.push((action.to_string(), named));
        }
        *pauses += i64::from(text.contains('+'));
        let otherwise = if names_other_mode { 0..=0 } else { 1..=OPEN_END };
        Specification { ranges: ranges.unwrap_or(vec![otherwise]), highest, actions }
    }

    /// Whether an action such as `alert@2` holds on `step`. Nothing if it is not named.
    pub fn acts(&self, action: &str, step: i64) -> Option<bool> {
        let (_, ranges) = self.actions.iter().find(|(name, _)| name == action)?;
        Some(ranges.iter().any(|range| range.contains(&step)))
    }

    pub fn has(&self, step: i64) -> bool {
        self.ranges.iter().any(|range| range.contains(&step))
    }

    pub fn end(&self) -> i64 {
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
pub fn specification_at(tokens: &[Token]) -> Option<(String, usize)> {
    tokens.first().filter(|first| first.is('<'))?;
    let length = tokens.iter().take(MAX_SPECIFICATION).position(|token| token.is('>'))?;
    let text = spelling(&tokens[1..length]);
    pattern!(r"^([-+.,|()\d ]|[a-z]+ *[:@]|beamer|handout|trans|article|presentation|all)+$")
        .is_match(&text)
        .then_some((text, length + 1))
}
