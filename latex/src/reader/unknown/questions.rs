//! Putting a use as a question: its arguments, the holes for its prose, and what must come before it.

use std::ops::Range;

use castex_core::{cache, pattern};
use castex_tex::{Category, Kind, Lexer, Meaning, Reach};

use crate::asking::{Outcome, Step};
use crate::reader::{Definer, Reader};
use crate::token::{Position, Token, Tokens, spelling};

/// In tokens. A bracket that is not closed within this many is text.
const LONGEST_OPTION: usize = 2000;
/// Where a question's own key goes in the numbers of its holes.
const OWN_KEY: &str = "\u{1}";

/// Prose that LaTeX is not shown.
#[derive(Clone)]
pub enum Content {
    Tokens(Tokens),
    /// A stretch of a file, which becomes tokens only if it is printed.
    Text(usize, Range<usize>),
}

/// A use as LaTeX is to see it.
#[derive(Default)]
pub struct Question {
    pub latex: String,
    /// The tokens in it that are the author's.
    shown: Tokens,
    pub holes: Vec<Content>,
}

impl Question {
    pub fn literal(tokens: &[Token]) -> Question {
        let mut question = Question::default();
        question.add(tokens);
        question
    }

    pub fn add(&mut self, tokens: &[Token]) {
        self.latex += &spelling(tokens);
        self.shown.extend(tokens);
    }

    pub fn add_hole(&mut self, content: Content) {
        self.latex += &format!("\\castexhole{{{OWN_KEY}-{}}}", self.holes.len());
        self.holes.push(content);
    }
}

/// Whether `tokens` are the rows of a table that some command will put around them.
pub fn has_cells(tokens: &[Token]) -> bool {
    let mut depth = 0;
    tokens.iter().any(|token| {
        depth += token.nesting() + isize::from(token.name() == Some("begin"))
            - isize::from(token.name() == Some("end"));
        depth == 0 && token.category() == Some(Category::Tab)
    })
}

impl Reader<'_> {
    /// The groups and options that follow with no blank between, as they were typed.
    pub(in crate::reader) fn attached_arguments(&mut self) -> Tokens {
        self.possible_arguments(false, 0).concat()
    }

    /// All that may be an argument of the command just read, each with its braces or brackets. What
    /// is none, LaTeX prints after the command. The first `required` may be single tokens.
    pub(in crate::reader) fn possible_arguments(
        &mut self,
        crosses_blanks: bool,
        mut required: usize,
    ) -> Vec<Tokens> {
        let mut arguments: Vec<Tokens> = Vec::new();
        while let Some(first) = self.tex.next_token() {
            let argument = match first.plain() {
                _ if first.is_open() => {
                    required = required.saturating_sub(1);
                    Some(crate::token::braced(&self.tex.rest_of_group(first.at), first.at))
                }
                Some('[') => self.closed_by(first, ']'),
                Some('(') => self.closed_by(first, ')'),
                Some('*') if arguments.is_empty() => Some(vec![first]),
                _ if first.is_space() => {
                    let is_before_group = crosses_blanks
                        && self.tex.peek().is_some_and(|it| it.is_open() || it.is('['));
                    (required > 0 || is_before_group).then(|| vec![first])
                }
                _ if required > 0 && !first.is_close() && first.name() != Some("par") => {
                    required -= 1;
                    Some(vec![first])
                }
                _ => None,
            };
            let Some(argument) = argument else {
                self.tex.put_back(first);
                break;
            };
            arguments.push(argument);
        }
        arguments
            .pop_if(|last| last[0].is_space())
            .into_iter()
            .for_each(|blank| self.tex.push(&blank));
        arguments
    }

    /// The tokens from `open` to its `close`, if that comes within the paragraph and the formula.
    fn closed_by(&mut self, open: Token, close: char) -> Option<Tokens> {
        let (mut tokens, mut depth, mut pairs, mut in_formula) = (vec![open], 0, 1, false);
        while let Some(token) = self.tex.next_token() {
            tokens.push(token);
            depth += token.nesting();
            in_formula ^= token.is_dollar();
            if depth == 0 && !in_formula {
                pairs +=
                    i32::from(close == ')' && token.kind == open.kind) - i32::from(token.is(close));
            }
            if pairs == 0 {
                return Some(tokens);
            }
            let is_end = depth == 0
                && matches!(token.name(), Some("par" | "end" | "item" | "\\" | "]" | ")"));
            if depth < 0
                || is_end
                || tokens.len() > LONGEST_OPTION
                || (in_formula && self.tex.mode == castex_tex::Mode::Math)
            {
                break;
            }
        }
        self.tex.push(&tokens[1..]);
        None
    }

    /// Adds an argument to `question`, with holes for what castex is to set itself.
    pub(super) fn add_argument(&mut self, argument: &[Token], question: &mut Question) {
        let [open, inner @ .., close] = argument else { return question.add(argument) };
        question.add(&[*open]);
        let has_keys = pattern!(r"^[\s[:word:]@/.,-]*=").is_match(&spelling(inner));
        if !has_keys && !open.is('(') && self.is_prose(inner) {
            question.add_hole(Content::Tokens(inner.to_vec()));
        } else {
            let mut rest = inner;
            while let Some(start) =
                rest.iter().position(|it| it.is_dollar() || matches!(it.kind, Kind::Literal(_)))
            {
                let length = if rest[start].is_dollar() {
                    rest[start + 1..].iter().position(Token::is_dollar).map(|it| it + 2)
                } else {
                    Some(1)
                };
                let Some(length) = length else { break };
                question.add(&rest[..start]);
                question.add_hole(Content::Tokens(rest[start..start + length].to_vec()));
                rest = &rest[start + length..];
            }
            question.add(rest);
        }
        question.add(&[*close]);
    }

    /// Whether `tokens` are text to print, and not a name, a number or the data of some notation.
    fn is_prose(&self, tokens: &[Token]) -> bool {
        let is_text_command = |token: &Token| match self.tex.meaning(token) {
            Meaning::Macro(it) => {
                it.reach == Reach::Text
                    || (it.reach == Reach::Protected && it.stamp == Definer::StandIn as u8)
            }
            meaning => matches!(
                meaning.primitive(),
                Some("(" | "[" | "begin" | "par" | "label" | "ensuremath")
            ),
        };
        let has_words = pattern!(r"[aA]{2}[. ]* [aA]+[. ]* [aA]{2}|aaa aaa");
        let kind = |token: &Token| match token.plain() {
            _ if token.is_space() => ' ',
            Some(letter) if letter.is_lowercase() => 'a',
            Some(letter) if letter.is_alphabetic() => 'A',
            Some(sign) if sign.is_numeric() || "+<=>^`|~".contains(sign) => '0',
            _ => '.',
        };
        let letters: String = tokens.iter().map(kind).collect();
        has_words.is_match(&letters)
            || tokens.iter().any(|it| {
                it.is_dollar() || matches!(it.kind, Kind::Literal(_)) || is_text_command(it)
            })
    }

    /// LaTeX's answer, if it has been given. A question that `is_wrong` is kept out of later runs.
    pub(super) fn ask(
        &mut self,
        question: Question,
        is_wrong: impl Fn(&Outcome) -> bool,
    ) -> (String, Option<Outcome>) {
        let has_internals = question
            .shown
            .iter()
            .any(|it| it.name().is_some_and(|it| it.len() > 1 && it.contains('@')));
        let (before, after) =
            if has_internals { ("\\makeatletter", "\\makeatother") } else { ("", "") };
        let latex = format!(
            "{}{before}{}{after}",
            self.definitions_for(&question.shown, false),
            question.latex
        );
        let repeats = self.unknown.repeats.entry(latex.clone()).or_default();
        *repeats += 1;
        // Only digits stay the same when LaTeX changes the case of an argument.
        let hash = u64::from_str_radix(&cache::key([&latex, &repeats.to_string()])[..14], 16);
        let key = hash.unwrap_or_default().to_string();
        let holes = question.holes.into_iter().enumerate();
        self.unknown
            .holes
            .extend(holes.map(|(index, content)| (format!("{key}-{index}"), content)));
        self.unknown.questions.consulted.insert(key.clone());
        let outcome = self.answers.uses.get(&key).cloned();
        if !outcome.as_ref().is_some_and(|it| it.error.is_some() || is_wrong(it)) {
            self.tell_counters();
            self.add_step(Step::Use { latex: latex.replace(OWN_KEY, &key), key: key.clone() });
        }
        (key, outcome)
    }

    pub(in crate::reader) fn note_step(&mut self, setting: &str) {
        self.add_step(Step::Setting(setting.into()));
    }

    /// LaTeX's run has a group for each of the document's that holds a step.
    fn add_step(&mut self, step: Step) {
        let open: Vec<_> = self.group_numbers().collect();
        let (groups, steps) = (&mut self.unknown.groups, &mut self.unknown.questions.steps);
        while groups.pop_if(|group| !open.contains(group)).is_some() {
            steps.push(Step::EndGroup);
        }
        if self.scope.number != 0 && groups.last() != Some(&self.scope.number) {
            groups.push(self.scope.number);
            steps.push(Step::BeginGroup);
        }
        steps.push(step);
    }

    fn tell_counters(&mut self) {
        // An outer counter resets the inner ones, so it comes first.
        let outer = ["part", "chapter"]
            .map(String::from)
            .into_iter()
            .filter(|it| self.is_defined(&format!("c@{it}")));
        let names: Vec<_> = outer.chain(self.definitions.counters.iter().cloned()).collect();
        let mut has_changed = false;
        for name in names.into_iter().filter(|name| !name.contains('@')) {
            let value = self.counter(&name);
            let earlier = self.unknown.counters.insert(name.clone(), value).unwrap_or(0);
            if earlier != value || (has_changed && value != 0) {
                has_changed = true;
                self.unknown.questions.steps.push(Step::Counter { name, value });
            }
        }
    }

    /// Makes the prose of a hole the next to be read.
    pub(super) fn read_hole(&mut self, id: &str, at: Position) {
        match self.unknown.holes.get(id).cloned() {
            Some(Content::Tokens(tokens)) => self.tex.push(&tokens),
            Some(Content::Text(file, range)) => {
                let text = &self.document.sources[file].text;
                self.tex.spend(range.len(), at);
                self.tex.open(Lexer::part(&text[range.clone()], file, range.start), at);
            }
            None => {}
        }
    }
}
