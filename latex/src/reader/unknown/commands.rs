//! An unknown command: dropped, set as words or drawn, by what LaTeX prints for it.

use castex_core::pattern;

use super::questions::{Question, has_cells};
use crate::asking::{Obstacle, Outcome, Piece, Place};
use crate::reader::Reader;
use crate::token::{Position, Token, Tokens, braced, spelling, unbraced};

/// Whether the holes are no good, so that LaTeX must see the arguments themselves: the command works
/// on them, or they are part of a picture.
fn needs_arguments(outcome: &Outcome) -> bool {
    let print = &outcome.print;
    let is_drawn = |(_, place): (&str, Place)| match place {
        Place::Paragraph => false,
        Place::Line => print.has_graphics && outcome.counters.is_empty(),
        Place::Formula | Place::Picture => true,
    };
    let has_holes = print.holes().next().is_some();
    outcome.error.is_some()
        || print.words().contains("castexhole")
        || (has_holes && print.holes().all(is_drawn))
}

impl Reader<'_> {
    pub(super) fn unknown_command(&mut self, token: Token) {
        let name = token.name().unwrap_or_default();
        if self.adopt(name, token.at) {
            return self.tex.put_back(token);
        }
        let arguments = self.possible_arguments(true, self.required_arguments(name));
        let whole = [vec![token], arguments.concat()].concat();
        let mut question = Question::literal(&[token]);
        arguments.iter().for_each(|argument| self.add_argument(argument, &mut question));
        // A table that an unknown command lays out is a picture.
        let is_table = arguments.iter().any(|argument| has_cells(unbraced(argument)));
        if is_table {
            question = Question::literal(&whole);
        }
        let has_holes = !question.holes.is_empty();
        let (_, mut outcome) = self.ask(question, |it| has_holes && needs_arguments(it));
        if has_holes && outcome.as_ref().is_some_and(needs_arguments) {
            outcome = self.ask(Question::literal(&whole), |_| false).1;
        }
        match outcome {
            Some(outcome) if outcome.error.is_none() && is_table && !outcome.print.is_empty() => {
                self.draw_outcome(spelling(&[token]).trim_end(), &whole, &outcome, token.at);
                self.take_effects(&outcome, token.at);
            }
            Some(outcome) if outcome.error.is_none() => self.follow_command(&outcome, &whole),
            failed => self.guess_command(token, &arguments, failed.and_then(|it| it.error)),
        }
    }

    fn follow_command(&mut self, outcome: &Outcome, whole: &[Token]) {
        let (print, at) = (&outcome.print, whole[0].at);
        let (words, has_holes) = (print.words(), print.holes().next().is_some());
        // A numbered title stays words, whatever is drawn around it.
        let is_title = !outcome.counters.is_empty() && !words.is_empty();
        let is_picture = !has_holes
            && !is_title
            && (print.has_graphics || print.has_symbols || (print.has_rules && words.is_empty()));
        if is_picture {
            self.draw_outcome(spelling(&whole[..1]).trim_end(), whole, outcome, at);
        } else if print.is_empty() && outcome.counters.is_empty() {
            self.keep_for_drawings(&spelling(whole));
        }
        self.take_effects(outcome, at);
        if !is_picture {
            let is_framed = has_holes
                && (print.has_graphics || print.has_rules)
                && print.holes().any(|it| it.1 == Place::Paragraph)
                && print.pieces.contains(&Piece::ParagraphBreak);
            let tokens = self.printed(outcome, if is_framed { "framed" } else { "" }, at);
            self.tex.push(&tokens);
        }
    }

    /// Has LaTeX say what `code` prints, and sets the words of it. False if it cannot.
    pub(super) fn ask_for_words(&mut self, code: &[Token], at: Position) -> bool {
        let outcome = self.ask(Question::literal(code), |_| false).1;
        let Some(outcome) = outcome.filter(|it| it.error.is_none()) else { return false };
        self.take_effects(&outcome, at);
        let tokens = self.printed(&outcome, "", at);
        self.tex.push(&tokens);
        true
    }

    /// Without an answer, what looks like text in the arguments is kept.
    fn guess_command(&mut self, token: Token, arguments: &[Tokens], error: Option<String>) {
        let name = self.original_name(&token);
        let is_symbol = self
            .converter
            .mathml(&format!("\\{name}"), false)
            .is_ok_and(|it| it.matches("</m").count() > 1);
        if is_symbol {
            self.tex.push(&arguments.concat());
            return self.tex.push_call("ensuremath", &[&[token]], token.at);
        }
        let is_undefined = self.answers.meanings.get(name).is_some_and(|it| it == "undefined");
        if error.is_some() && !self.take_for_notation() && !is_undefined {
            self.follow_package_of(name);
        }
        let help = match error.filter(|_| !is_undefined) {
            Some(error) => {
                format!("its text is kept, since LaTeX cannot set it by itself: {error}")
            }
            None => "its text is kept; define it for the web in a %HEVEA\\newcommand line".into(),
        };
        self.warn_once(format!("unknown command \\{name}"), &help, token.at);
        self.explain_obstacle(token.at);
        if is_undefined && !arguments.first().is_some_and(|first| first[0].is_open()) {
            self.add_unconverted(format!("\\{name}"));
        }
        let is_setting = pattern!(
            r"^\s*(?:[-+\d.,\s]*(?:pt|cm|mm|em|ex|in|\\[a-z]*(?:width|height|skip))\s*$|[\w\s@/.-]*=)"
        );
        let keeps_all = self.answers.obstacle == Some(Obstacle::NotNeeded);
        let is_text = |it: &&Tokens| {
            keeps_all
                || !(it[0].is('[') || it[0].is('*') || is_setting.is_match(&spelling(unbraced(it))))
        };
        self.tex.push(&arguments.iter().filter(is_text).flatten().copied().collect::<Tokens>());
    }

    /// True if the command has been dealt with, and is not to be left in the formula.
    pub(in crate::reader) fn unknown_in_formula(&mut self, name: &str, token: Token) -> bool {
        if self.load_for(name, token.at) {
            self.tex.put_back(Token::command(name, token.at));
            return true;
        }
        let own = token.name().unwrap_or(name);
        if self.adopt(own, token.at) {
            self.tex.put_back(token);
            return true;
        }
        if !self.is_defined_in_latex(own) {
            return false;
        }
        let arguments = self.possible_arguments(false, self.required_arguments(own)).concat();
        let dollar = castex_tex::Machine::lex("$", token.at);
        let question = Question::literal(&[&dollar[..], &[token], &arguments, &dollar].concat());
        let outcome =
            self.ask(question, |_| false).1.filter(|it| it.error.is_none() && !it.print.has_ink());
        // What computes, as `\fpeval` does, gives a number.
        let words =
            outcome.as_ref().map(|it| it.print.words().replace('−', "-")).unwrap_or_default();
        let is_level = |piece: &Piece| !matches!(piece, Piece::Words(_, font) if font.script != 0);
        let is_plain = outcome.as_ref().is_some_and(|it| it.print.pieces.iter().all(is_level));
        if is_plain && !arguments.is_empty() && pattern!(r"^-?\d+(\.\d+)?$").is_match(&words) {
            self.tex.push(&braced(&castex_tex::Machine::lex(&words, token.at), token.at));
            return true;
        }
        let Some(outcome) = outcome.filter(|it| it.print.is_empty() || arguments.is_empty()) else {
            self.tex.push(&arguments);
            return false;
        };
        let words = self.printed(&outcome, "", token.at);
        self.tex.push_call("mbox", &[&words], token.at);
        true
    }
}
