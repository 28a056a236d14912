//! An unknown environment: hidden, set as text under its heading, shown as code or drawn, by what
//! LaTeX prints for it.

use castex_core::pattern;
use castex_tex::{Category, Lexer, Machine};

use super::questions::{Content, Question};
use crate::asking::{Obstacle, Outcome, Place};
use crate::document::Block;
use crate::reader::Reader;
use crate::token::{Position, Token, Tokens, spelling};

/// In tokens. A longer environment is prose, whatever commands are in it.
const LONGEST_NOTATION: usize = 4000;

/// An environment's content.
struct Body {
    tokens: Tokens,
    /// Where it stands, if it was read straight from a file.
    written: Option<Position>,
}

impl Body {
    /// The content from one token up to another.
    fn part(&self, start: usize, end: usize) -> Content {
        let Some(at) = self.written else {
            return Content::Tokens(self.tokens[start..end].to_vec());
        };
        let from = start.checked_sub(1).map_or(at.start, |before| self.tokens[before].at.end);
        Content::Text(
            at.file,
            from..self.tokens.get(end).map_or(at.end, |it| it.at.start).max(from),
        )
    }
}

fn is_code(outcome: &Outcome) -> bool {
    outcome.print.words().replace(' ', "").contains("castexhole")
}

/// Whether the content is no prose, so that LaTeX must see it.
fn needs_body(outcome: &Outcome) -> bool {
    let print = &outcome.print;
    let is_drawn = |(_, place): (&str, Place)| match place {
        Place::Paragraph => false,
        Place::Line => print.has_graphics || print.has_symbols,
        Place::Formula | Place::Picture => true,
    };
    !is_code(outcome)
        && (outcome.error.is_some() || print.holes().last().map_or(print.has_graphics, is_drawn))
}

impl Reader<'_> {
    pub(in crate::reader) fn unknown_environment(&mut self, name: &str, token: Token) {
        let at = token.at;
        if !self.is_typesetting() {
            self.take_body(name, at);
            return;
        }
        self.is_unsure = true;
        if self.is_misspelt(name, "environment", at) {
            return;
        }
        let arguments = self.possible_arguments(false, self.required_arguments(name));
        let body = self.take_body(name, at);
        let [begin, end] = [format!("\\begin{{{name}}}"), format!("\n\\end{{{name}}}\n")]
            .map(|it| Machine::lex(&it, at));
        let mut question = Question::literal(&begin);
        arguments.iter().for_each(|argument| self.add_argument(argument, &mut question));
        question.latex.push('\n');
        let first_hole = question.holes.len();
        let (is_list, is_table) = self.add_body(&body, &mut question);
        question.latex += &format!("\n\\end{{{name}}}\n");
        let (key, mut outcome) = self.ask(question, |it| is_table || needs_body(it));
        let is_notation = is_table || self.answers.notations.contains(&key);
        let is_short = body.tokens.len() <= LONGEST_NOTATION;
        self.scope.unknown_environment = is_short.then(|| (name.into(), key.as_str().into()));
        let whole = [&begin[..], &arguments.concat(), &self.lines_of(&body, at), &end].concat();
        let is_literal = outcome
            .as_ref()
            .is_some_and(|it| (is_notation && !it.print.is_empty()) || needs_body(it));
        let is_picture =
            outcome.as_ref().is_some_and(|it| it.print.holes().any(|it| it.1 == Place::Picture));
        if is_literal && !is_picture && self.is_defined_in_latex(name) {
            outcome = self.ask(Question::literal(&whole), |_| false).1;
        }
        self.scope.has_background = true;
        match outcome {
            Some(outcome)
                if is_picture
                    || (is_literal && outcome.error.is_none() && !outcome.print.is_empty()) =>
            {
                self.end_paragraph();
                self.draw_outcome(name, &whole, &outcome, at);
                self.take_effects(&outcome, at);
                self.end_paragraph();
            }
            Some(outcome) if is_code(&outcome) => {
                let text =
                    body.written.map_or(spelling(&body.tokens), |it| self.document.text(it).into());
                self.take_effects(&outcome, at);
                self.add_block(Block::Code {
                    language: String::new(),
                    text: text.trim_start_matches('\n').trim_end().into(),
                });
            }
            Some(outcome) if outcome.error.is_none() => {
                self.take_effects(&outcome, at);
                let tokens = self.printed_environment(
                    &outcome,
                    is_list.then(|| format!("{key}-{first_hole}")),
                    at,
                );
                self.tex.push(&tokens);
            }
            failed => {
                self.guess_environment(name, &arguments, &body, failed.and_then(|it| it.error), at)
            }
        }
    }

    /// Reads up to the environment's `\end`, which is left to be read.
    fn take_body(&mut self, name: &str, at: Position) -> Body {
        let ahead = self.tex.pending().map(|it| it.clone()).unwrap_or_default();
        let is_direct = |lexer: &&mut Lexer| {
            lexer.is_in_file()
                && ahead.iter().all(|it| it.at.file == at.file && it.at.start >= at.end)
        };
        let found = self.tex.lexer().filter(is_direct).and_then(|lexer| {
            let start =
                lexer.start_of_blanks(ahead.last().map_or(lexer.offset(), |next| next.at.start));
            let end = start + end_of(name, &self.document.sources[lexer.file].text[start..])?;
            lexer.reaches(end).then(|| lexer.jump_to(end))?;
            Some(Position { file: lexer.file, start, end })
        });
        let Some(written) = found else {
            return Body { tokens: self.environment_body(at), written: None };
        };
        self.tex.pending().into_iter().for_each(Vec::clear);
        self.tex.spend(written.end - written.start, at);
        let lexer = Lexer::part(self.document.text(written), written.file, written.start);
        Body { tokens: self.tex.lex_all(lexer), written: Some(written) }
    }

    /// The content on lines of its own, as environments that read it unchanged need it.
    fn lines_of(&self, body: &Body, at: Position) -> Tokens {
        let starts_line = body.tokens.first().is_some_and(|first| first.ends_line);
        let start = if starts_line { Tokens::new() } else { Machine::lex(" \n", at) };
        [
            &start[..],
            &body.tokens
                [..body.tokens.iter().rposition(|it| !it.is_space()).map_or(0, |last| last + 1)],
        ]
        .concat()
    }

    /// Adds the content as holes, between the commands that part it into items. Says whether there
    /// are any such, and whether it has a table's cells.
    fn add_body(&mut self, body: &Body, question: &mut Question) -> (bool, bool) {
        let first = body
            .tokens
            .iter()
            .find(|it| !it.is_space() && it.name() != Some("par"))
            .map(|it| it.kind);
        let (mut start, mut index, mut depth, mut in_formula, mut is_table) =
            (0, 0, 0, false, false);
        while let Some(token) = body.tokens.get(index) {
            index += 1;
            depth += token.nesting()
                + match token.name() {
                    Some("begin" | "[" | "(") => 1,
                    Some("end" | "]" | ")") => -1,
                    _ => 0,
                };
            in_formula ^= token.is_dollar();
            let name = token.name().filter(|_| depth == 0 && !in_formula).unwrap_or_default();
            is_table |= depth == 0 && !in_formula && token.category() == Some(Category::Tab);
            let is_unknown = name.len() > 1 && !self.is_known(name);
            let is_repeated =
                || body.tokens[index..].iter().any(|it| it.kind == token.kind) || start > 0;
            let is_own = is_unknown
                && (self.latex_meaning(name).is_some_and(|it| it == "undefined")
                    || (first == Some(token.kind) && is_repeated()));
            if name != "item" && !is_own {
                continue;
            }
            if start > 0
                || body.tokens[..index - 1]
                    .iter()
                    .any(|it| !it.is_space() && it.name() != Some("par"))
            {
                question.add_hole(body.part(start, index - 1));
            }
            question.add(&[*token]);
            let arguments = self
                .within(&body.tokens[index..body.tokens.len().min(index + 2000)], |it| {
                    it.possible_arguments(false, 0)
                });
            for argument in arguments.iter().take_while(|it| is_own || it[0].is('[')) {
                self.add_argument(argument, question);
                index += argument.len();
            }
            question.latex.push(' ');
            start = index;
        }
        question.add_hole(body.part(start, body.tokens.len()));
        (start > 0 && body.tokens.iter().any(|it| it.name() == Some("item")), is_table)
    }

    /// Without an answer the text is kept, unless it may be a solution that the PDF hides.
    fn guess_environment(
        &mut self,
        name: &str,
        arguments: &[Tokens],
        body: &Body,
        error: Option<String>,
        at: Position,
    ) {
        let is_solution = pattern!(
            r"(?i)sol|answ|^ans$|corr|r[eé]pon|l(o|ö|oe)es|l[oö]s|antw|resp|risp|resol|gabar|opl|key|secret|hid|cach|teach|prof$|instructor|private|comment"
        );
        if error.is_some() {
            self.follow_package_of(name);
        }
        let is_awaited = self.answers.obstacle.is_none() && error.is_none();
        let is_kept = is_awaited
            || self.answers.obstacle == Some(Obstacle::NotNeeded)
            || !is_solution.is_match(name);
        let fate = if is_kept {
            "its text is kept"
        } else {
            "it is left out, since it may be a solution that the PDF hides"
        };
        let help = match error.filter(|_| self.is_defined_in_latex(name)) {
            Some(error) => format!("{fate}; LaTeX cannot set it by itself: {error}"),
            None => format!("{fate}; define it for the web in a %HEVEA\\newenvironment line"),
        };
        self.warn_once(format!("unknown environment {name}"), &help, at);
        self.explain_obstacle(at);
        if is_kept {
            let id = format!("kept-{}", self.unknown.holes.len());
            self.unknown.holes.insert(id.clone(), body.part(0, body.tokens.len()));
            self.perform("\\cx@block{environment}", at);
            self.tex.push(&Machine::lex(&format!("\\cx@hole{{{id}}}"), at));
            let is_text = |it: &&Tokens| {
                it[0].is('(') || (it[0].is_open() && !spelling(it).contains(['=', '\\']))
            };
            self.tex.push(&arguments.iter().filter(is_text).flatten().copied().collect::<Tokens>());
        }
    }
}

/// The offset in `text` of the `\end` of the environment that has begun before it.
fn end_of(name: &str, text: &str) -> Option<usize> {
    let mut depth = 0;
    for found in pattern!(r"\\(begin|end) *\{([^{}\n]*)\}|\\.|%.*").captures_iter(text) {
        match found.get(1).filter(|_| found[2] == *name).map(|edge| edge.as_str()) {
            Some("begin") => depth += 1,
            Some(_) if depth == 0 => return Some(found.get_match().start()),
            Some(_) => depth -= 1,
            None => {}
        }
    }
    None
}
