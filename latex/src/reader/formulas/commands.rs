//! The commands and environments that give a formula its shape: its end, its rows and their labels.

use castex_tex::{Meaning, Reach};

use super::{Draft, Ending, Step};
use crate::reader::Reader;
use crate::reader::groups::Opener;
use crate::token::{Token, braced};

/// The environments that a macro may begin and end without `\begin` and `\end`.
const BARE: [&str; 7] =
    ["aligned", "gathered", "array", "split", "smallmatrix", "alignedat", "subarray"];

impl Reader<'_> {
    pub(super) fn formula_command(
        &mut self,
        name: &str,
        token: Token,
        ending: Ending,
        draft: &mut Draft,
    ) -> Step {
        let ends_cell =
            matches!(name, "cx@newline" | "tabularnewline" | "cr" | "crcr" | "end" | "cx@endtable");
        let is_inline =
            matches!(ending, Ending::Dollar | Ending::Command(")") | Ending::Environment("math"));
        match (name, ending) {
            (_, Ending::Command(end)) if name == end => return Step::Done,
            (")", Ending::Dollar) | ("]", Ending::Dollars) => return Step::Done,
            (_, Ending::Environment(end)) if name.strip_prefix("end") == Some(end) => {
                return Step::Done;
            }
            _ if ends_cell && is_inline && draft.is_outermost() && self.leave_cell(token) => {}
            ("par", Ending::Dollar | Ending::Dollars | Ending::Command(")"))
                if draft.braces == 0 =>
            {
                self.tex.put_back(token);
                return Step::Unclosed;
            }
            ("begin" | "end", _) => return self.formula_environment(name, token, ending, draft),
            ("intertext" | "shortintertext", Ending::Environment(written)) => {
                // The equations go on in a new formula, so that the words can wrap.
                draft.is_numbered = false;
                draft.deferred.extend(braced(&self.tex.argument(), token.at));
                draft.deferred.push(Token::command(written, token.at));
                if written.starts_with("alignat") {
                    draft.deferred.extend(braced(&[], token.at));
                }
                return Step::Done;
            }
            ("label", _) => {
                self.tex.option();
                draft.labels.push((self.plain_argument(), token.at));
            }
            ("nonumber" | "notag", _) => draft.row.unnumbered = true,
            ("qedhere", _) => draft.row.unnumbered |= draft.qed_replaces_number,
            ("tag", _) => {
                let is_bare = self.tex.eat('*');
                draft.row.tag = Some((self.tex.argument(), is_bare));
            }
            ("cx@newline" | "tabularnewline" | "cr" | "crcr", _) => {
                self.skip_row_space();
                if draft.has_rows && draft.is_outermost() {
                    self.end_row(draft, token.at);
                }
                // A bracket or a star that starts the next row is not an option of this command.
                let is_next_apart =
                    self.tex.peek().is_some_and(|next| next.is('[') || next.is('*'));
                draft.write(if is_next_apart { "\\\\{}" } else { "\\\\ " });
            }
            _ if BARE.contains(&name.trim_start_matches("end")) => {
                let edge = if name.starts_with("end") { "end" } else { "begin" };
                self.converter_environment(edge, name.trim_start_matches("end"), draft);
            }
            _ if castex_core::tex::is_command(name) && self.tex.primitive(&token).is_some() => {
                let piece = self.accept_assembled(Token::command(name, token.at));
                self.formula_piece(piece, draft);
            }
            _ => self.other_in_formula(name, token, draft),
        }
        Step::Continue
    }

    fn formula_environment(
        &mut self,
        edge: &str,
        token: Token,
        ending: Ending,
        draft: &mut Draft,
    ) -> Step {
        let name = self.plain_argument();
        if edge == "begin" && !self.converter.knows_environment(&name) {
            self.load_for(&name, token.at);
        }
        let reach =
            if let Meaning::Macro(it) = self.meaning(&name) { Some(it.reach) } else { None };
        let is_open = self.groups.iter().any(|it| it.opener == Opener::Environment(name.clone()));
        match (edge, reach) {
            ("begin", _) if self.is_drawing(&name, token.at) => {
                self.drawing_in_formula(&name, token, draft)
            }
            ("begin", Some(Reach::Text)) => {
                let start =
                    [vec![token], braced(&Self::name_tokens(&name, token.at), token.at)].concat();
                let tokens = [start, self.rest_of_environment(&name, token.at)].concat();
                self.text_in_formula(&tokens, draft);
            }
            ("begin", Some(_)) => self.begin(&name, token),
            ("end", Some(Reach::Everywhere | Reach::Protected)) if is_open => {
                self.end(&name, token.at)
            }
            ("begin", None) => self.converter_environment(edge, &name, draft),
            _ if draft.environments > 0 && name != "document" => {
                self.converter_environment(edge, &name, draft)
            }
            _ => {
                self.tex.push_call("end", &[&Self::name_tokens(&name, token.at)], token.at);
                let is_own = matches!(ending, Ending::Environment(_)) && name != "document";
                return if is_own { Step::Done } else { Step::Unclosed };
            }
        }
        Step::Continue
    }

    fn converter_environment(&mut self, edge: &str, name: &str, draft: &mut Draft) {
        draft.write(&format!("\\{edge}{{{name}}}"));
        draft.environments =
            draft.environments.saturating_add_signed(if edge == "end" { -1 } else { 1 });
        draft.qed_replaces_number |= name == "split";
        if edge == "begin" && name == "array" {
            self.tex.option();
            let specification = self.tex.argument();
            self.array_columns(&specification, draft);
        }
    }
}
