//! The number of an equation, or of one of its rows.

use super::Draft;
use crate::reader::Reader;
use crate::token::{Position, Token, braced};

impl Reader<'_> {
    /// With mathtools' `showonlyrefs`, an equation has a number only if something refers to it.
    fn hides_number(&self, draft: &Draft) -> bool {
        let is_wanted = |(label, _): &(String, Position)| {
            let reference = format!("eqref{{{label}}}");
            self.document.sources.iter().any(|source| source.text.contains(&reference))
        };
        self.is_defined("cx@showonlyrefs") && !draft.labels.iter().any(is_wanted)
    }

    pub(super) fn end_row(&mut self, draft: &mut Draft, at: Position) {
        let row = std::mem::take(&mut draft.row);
        let (number, is_bare) = match row.tag {
            Some((tag, is_bare)) => (self.with_known_references(&tag), is_bare),
            None if draft.is_numbered && !row.unnumbered && !self.hides_number(draft) => {
                self.perform("\\stepcounter{equation}", at);
                (self.tex.expanded(&[Token::command("theequation", at)]), false)
            }
            None => return,
        };
        let (form, shown) = match is_bare || !self.is_defined("cx@tagform") {
            true => (if is_bare { "*" } else { "" }, number.clone()),
            false => ("*", [vec![Token::command("cx@tagform", at)], braced(&number, at)].concat()),
        };
        draft.write(&format!("\\tag{form}{{$"));
        self.text_in_formula(&shown, draft);
        draft.write("$}");
        self.set_macro("@currentlabel", number);
        self.set_numbered("equation", at);
        draft.labels.drain(..).for_each(|(label, at)| self.label(label, at));
    }
}
