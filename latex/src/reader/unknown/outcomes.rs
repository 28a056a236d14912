//! Following an answer: its counters and labels, and its words and holes as tokens to read.

use castex_tex::Machine;

use crate::asking::{Font, Outcome, Piece};
use crate::document::Inline;
use crate::reader::Reader;
use crate::token::{Position, Token, Tokens, braced, characters};

/// In characters. A longer text is no description of a picture.
const LONGEST_ALTERNATIVE: usize = 300;

fn switches(font: Font) -> String {
    let all = [
        (font.bold, "bold"),
        (font.italic, "italic"),
        (font.typewriter, "typewriter"),
        (font.small_caps, "smallcaps"),
        (font.script > 0, "superscript"),
        (font.script < 0, "subscript"),
    ];
    all.iter().filter(|it| it.0).map(|it| format!("\\cx@on{{{}}}", it.1)).collect()
}

impl Reader<'_> {
    pub(super) fn take_effects(&mut self, outcome: &Outcome, at: Position) {
        for (name, value) in &outcome.counters {
            self.set_counter(name, *value);
            self.unknown.counters.insert(name.clone(), *value);
        }
        let groups = self.begin_apart(at);
        for (label, number) in &outcome.labels {
            self.perform(&numbering(number), at);
            self.label(label.clone(), at);
        }
        self.close_groups(groups);
        if let Some(number) = outcome.numbers.get("") {
            self.perform(&numbering(number), at);
        }
    }

    /// Has LaTeX draw `tokens`, with the counters that they step as they are before.
    pub(super) fn draw_outcome(
        &mut self,
        name: &str,
        tokens: &[Token],
        outcome: &Outcome,
        at: Position,
    ) {
        self.add_drawing(name, tokens, at);
        let before =
            |(name, _): &(String, i64)| format!("\\setcounter{{{name}}}{{{}}}", self.counter(name));
        let counters: String = outcome.counters.iter().map(before).collect();
        let words = Some(outcome.print.words())
            .filter(|it| !it.is_empty() && it.len() < LONGEST_ALTERNATIVE);
        // A lone symbol is described by its command, as "faInfoCircle".
        let own_name = (tokens.len() == 1).then(|| name.trim_start_matches('\\').to_string());
        if let Some((_, Inline::Drawing(drawing))) = self.output.current.line.last_mut() {
            drawing.setup += &counters;
            drawing.alt = drawing.alt.take().or(words).or(own_name);
        }
    }

    /// The tokens that set what a command prints, in a block of `class` if there is one.
    pub(super) fn printed(&mut self, outcome: &Outcome, class: &str, at: Position) -> Tokens {
        let mut pieces = &outcome.print.pieces[..];
        // Some commands add a space unless punctuation follows.
        let ends_in_space = pieces.last() == Some(&Piece::Space);
        pieces = &pieces[..pieces.len() - usize::from(ends_in_space)];
        let mut tokens = tokens_of(pieces, outcome, at);
        tokens.extend(ends_in_space.then(|| Token::command("xspace", at)));
        if class.is_empty() {
            return tokens;
        }
        braced(
            &[Machine::lex(&format!("\\cx@block{{{class}}}\\cx@background "), at), tokens].concat(),
            at,
        )
    }

    /// The same for an environment. In a list, the words before each hole from `first_item` on are its label.
    pub(super) fn printed_environment(
        &mut self,
        outcome: &Outcome,
        first_item: Option<String>,
        at: Position,
    ) -> Tokens {
        let (print, mut tokens) = (&outcome.print, Tokens::new());
        let is_block = print.pieces.contains(&Piece::ParagraphBreak);
        if is_block {
            let class =
                if print.has_graphics || print.has_rules { "framed" } else { "environment" };
            tokens = Machine::lex(&format!("\\cx@block{{{class}}}\\normalfont "), at);
        }
        let is_hole = |piece: &Piece| matches!(piece, Piece::Hole(..));
        let is_item =
            |piece: &Piece| matches!(piece, Piece::Hole(id, ..) if Some(id) == first_item.as_ref());
        let Some(first) = print.pieces.iter().position(is_item).filter(|_| is_block) else {
            return [tokens, tokens_of(&print.pieces, outcome, at)].concat();
        };
        let start =
            print.pieces[..first].iter().rposition(|it| *it == Piece::ParagraphBreak).unwrap_or(0);
        tokens.extend(tokens_of(&print.pieces[..start], outcome, at));
        tokens.extend(Machine::lex("\\cx@list{bullets}", at));
        for item in print.pieces[start..].split(|piece| *piece == Piece::ParagraphBreak) {
            let text = item.iter().rposition(is_hole).unwrap_or(0);
            if item.iter().any(is_hole) {
                let label = tokens_of(&item[..text], outcome, at);
                let has_words = item[..text].iter().any(|it| *it != Piece::Space);
                tokens.push(Token::command("cx@listitem", at));
                tokens.extend(braced(
                    &if has_words { label } else { vec![Token::command("cx@bullet", at)] },
                    at,
                ));
            }
            tokens.extend(tokens_of(&item[text..], outcome, at));
        }
        tokens
    }
}

/// LaTeX that makes `number` what a `\label` names.
fn numbering(number: &str) -> String {
    format!("\\def\\@currentlabel{{{number}}}\\cx@numbered{{}}")
}

fn tokens_of(pieces: &[Piece], outcome: &Outcome, at: Position) -> Tokens {
    let piece = |piece: &Piece| match piece {
        Piece::Words(words, font) => {
            let start = Machine::lex(&format!("{}\\cx@words", switches(*font)), at);
            braced(&[start, braced(&characters(words, at), at)].concat(), at)
        }
        Piece::Hole(id, _, font) => {
            let number = outcome.numbers.get(id).map(|it| numbering(it)).unwrap_or_default();
            Machine::lex(&format!("{{{number}{}\\cx@hole{{{id}}}}}", switches(*font)), at)
        }
        Piece::Space => characters(" ", at),
        Piece::LineBreak => Machine::lex("\\newline", at),
        Piece::ParagraphBreak => Machine::lex("\\@@par", at),
        Piece::BeginNote => Machine::lex("\\begingroup\\cx@note", at),
        Piece::EndNote => Machine::lex("\\endgroup", at),
    };
    pieces.iter().flat_map(piece).collect()
}
