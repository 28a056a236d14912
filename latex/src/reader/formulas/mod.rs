//! Formulas: where they end, the author's macros in them, and their numbers.
//!
//! A formula is gathered as LaTeX for the converter. Macros are expanded and assignments carried out
//! on the way, so the converter sees only what it is meant to set.

mod commands;
mod numbers;

use castex_core::Piece;
use castex_tex::{Action, Bank, Category, Kind, Meaning, Mode, Register, Value};

use super::groups::Opener;
use super::{Command, Commands, Reader};
use crate::document::{COVERED, Formula, Inline, Mark, Part, START_COVER, STOP_COVER};
use crate::token::{Position, Token, Tokens, braced, spelling};

const ENVIRONMENTS: &str = "math displaymath equation equation* align align* flalign flalign* alignat \
    alignat* gather gather* multline multline* eqnarray eqnarray*";

pub const COMMANDS: Commands = &[
    ("(", Command::Typeset(|reader, token| reader.formula(Ending::Command(")"), false, token))),
    ("[", Command::Typeset(|reader, token| reader.display(Ending::Command("]"), token))),
    ("]", Command::Typeset(|reader, _| _ = reader.end_centred())),
    (
        "ensuremath",
        Command::Typeset(|reader, token| {
            let content = reader.tex.argument();
            reader.tex.push(&[content, vec![Token::command("cx@endformula", token.at)]].concat());
            reader.formula(Ending::Command("cx@endformula"), false, token);
        }),
    ),
    (
        ENVIRONMENTS,
        Command::Typeset(|reader, token| {
            let name = token.name().unwrap_or_default();
            reader.formula(Ending::Environment(name), name != "math", token);
        }),
    ),
    (
        ") cx@endformula endmath enddisplaymath endequation endequation* endalign endalign* \
         endflalign endflalign* endalignat endalignat* endgather endgather* endmultline \
         endmultline* endeqnarray endeqnarray* nonumber notag",
        Command::Typeset(|_, _| {}),
    ),
    (
        "cx@decimalcomma",
        Command::Assign(|reader, _| reader.define_macro("cx@hasdecimalcomma", Vec::new(), true)),
    ),
    ("cx@notation", Command::Assign(|reader, token| reader.notation(token))),
];

const CENTRED: &str = "$$";
/// With this math code, a character is a macro in formulas.
const ACTIVE_IN_FORMULAS: i64 = 0x8000;

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Dollar,
    Dollars,
    Command(&'static str),
    Environment(&'static str),
}

/// A formula that is being read.
#[derive(Default)]
pub struct Draft {
    pub parts: Vec<Part>,
    braces: usize,
    environments: usize,
    has_rows: bool,
    is_numbered: bool,
    /// Whether amsthm puts the end mark of a proof in the place of the row's number.
    qed_replaces_number: bool,
    row: Row,
    labels: Vec<(String, Position)>,
    /// What belongs to the text, and so comes after the formula in which it stands.
    pub aside: Vec<Inline>,
    /// What is read after the formula.
    deferred: Tokens,
    /// Whether a step of a slide covers what is written now, and how often that has changed.
    pub is_covered: bool,
    cover_changes: usize,
}

#[derive(Default)]
struct Row {
    tag: Option<(Tokens, bool)>,
    unnumbered: bool,
}

impl Draft {
    pub fn write(&mut self, latex: &str) {
        match self.parts.last_mut() {
            Some(Part::Latex(earlier)) => earlier.push_str(latex),
            _ => self.parts.push(Part::Latex(latex.into())),
        }
    }

    pub fn extend(&mut self, parts: impl IntoIterator<Item = Part>) {
        for part in parts {
            match part {
                Part::Latex(latex) => self.write(&latex),
                other => self.parts.push(other),
            }
        }
    }

    pub fn cover(&mut self, is_covered: bool) {
        if std::mem::replace(&mut self.is_covered, is_covered) != is_covered {
            self.cover_changes += 1;
            self.write(if is_covered { START_COVER } else { STOP_COVER });
        }
    }

    fn is_outermost(&self) -> bool {
        self.braces == 0 && self.environments == 0
    }
}

#[derive(PartialEq)]
enum Step {
    Continue,
    Done,
    Unclosed,
}

impl Reader<'_> {
    pub(super) fn dollar(&mut self, token: Token) {
        if self.scope.is_one_line || self.tex.peek().is_none_or(|next| !next.is_dollar()) {
            return self.formula(Ending::Dollar, false, token);
        }
        self.tex.next_token();
        if !self.end_centred() {
            self.display(Ending::Dollars, token);
        }
    }

    /// An environment of formulas that the text has no other meaning for, such as `array`.
    pub(super) fn is_formula_environment(&self, name: &str) -> bool {
        self.tex.mode == Mode::Math && self.converter.knows_environment(name)
    }

    /// A displayed formula, or the old way to centre a table or a picture.
    fn display(&mut self, ending: Ending, token: Token) {
        let mut ahead: Tokens = self.tex.take_if(|next| !next.is_space()).into_iter().collect();
        let first = ahead.first().and_then(Token::name).unwrap_or_default();
        let mut is_whole = ["includegraphics", "epsfig", "epsfbox"].contains(&first);
        if is_whole {
            ahead.extend(self.attached_arguments());
        } else if first == "begin" {
            let argument = self.tex.argument();
            let name = spelling(&argument);
            ahead.extend(braced(&argument, token.at));
            is_whole = name == "tabular" || self.is_drawing(&name, token.at);
            if is_whole {
                ahead.extend(self.rest_of_environment(&name, token.at));
            }
        }
        let is_end = |next: &Token| is_whole && (next.is_dollar() || next.name() == Some("]"));
        let end = self.tex.take_if(is_end);
        ahead.extend(end);
        self.tex.push(&ahead);
        if end.is_some() {
            self.open_group(Opener::Environment(CENTRED.into()), token.at);
            self.tex.push_call("cx@block", &[&Self::name_tokens("center", token.at)], token.at);
        } else {
            self.formula(ending, true, token);
        }
    }

    fn end_centred(&mut self) -> bool {
        let is_open =
            self.groups.last().is_some_and(|it| it.opener == Opener::Environment(CENTRED.into()));
        self.close_groups(self.groups.len() - usize::from(is_open));
        is_open
    }

    fn formula(&mut self, ending: Ending, display: bool, token: Token) {
        let name = if let Ending::Environment(name) = ending { name } else { "" };
        let layout = name.trim_end_matches('*');
        let is_table = !["", "math", "displaymath", "equation"].contains(&layout);
        let mut draft = Draft {
            has_rows: is_table && layout != "multline",
            is_numbered: !name.ends_with('*') && !["", "math", "displaymath"].contains(&name),
            qed_replaces_number: layout.contains("align"),
            ..Draft::default()
        };
        if is_table {
            draft.write(&format!("\\begin{{{layout}*}}"));
        }
        if layout == "alignat" {
            draft.write(&format!("{{{}}}", self.tex.integer_argument().max(1)));
        }
        let groups = self.begin_apart(token.at);
        let every = if display { "everydisplay" } else { "everymath" };
        self.tex.push(&[Token::command("the", token.at), Token::command(every, token.at)]);
        let (mut step, starts_covered) = (Step::Continue, self.is_covered());
        while step == Step::Continue {
            draft.cover(self.is_covered());
            (self.tex.mode, self.tex.is_inner) = (Mode::Math, !display);
            let next = self.tex.next_expanded();
            step = next.map_or(Step::Unclosed, |next| self.formula_token(next, ending, &mut draft));
        }
        (self.tex.mode, self.tex.is_inner) = (Mode::Horizontal, false);
        if step == Step::Unclosed {
            let help = "close it, and balance its braces";
            self.structure_error("this formula never ends".into(), help, token.at);
        }
        draft.write(&"}".repeat(draft.braces));
        self.end_row(&mut draft, token.at);
        draft.labels.drain(..).for_each(|(label, at)| self.label(label, at));
        if is_table {
            draft.write(&format!("\\end{{{layout}*}}"));
        }
        self.close_groups(groups);
        let is_blank = |part: &Part| matches!(part, Part::Latex(it) if it.replace("\\displaystyle", "").trim().is_empty());
        let is_partly_covered = draft.cover_changes > usize::from(starts_covered);
        if let (Some(Part::Latex(first)), false) = (draft.parts.first_mut(), is_partly_covered) {
            *first = first.replacen(START_COVER, "", usize::from(starts_covered));
        }
        if !draft.parts.iter().all(is_blank) {
            self.add_shown(Inline::Formula(Formula { parts: draft.parts, display, at: token.at }));
            let added = self.output.current.line.last_mut().filter(|_| is_partly_covered);
            added.into_iter().for_each(|(style, _)| style.unset(&Mark::Class(COVERED.into())));
        }
        draft.aside.into_iter().for_each(|inline| self.add(inline));
        self.tex.push(&draft.deferred);
    }

    fn formula_token(&mut self, token: Token, ending: Ending, draft: &mut Draft) -> Step {
        let meaning = self.tex.meaning(&token);
        if matches!(meaning, Meaning::Register(Register(Bank::Dimen | Bank::Skip, _)))
            && !self.is_assigned_to(token)
        {
            draft.write(&token.spelling());
            return Step::Continue;
        }
        if self.assigns(token) {
            return Step::Continue;
        }
        match (token.kind, meaning) {
            (Kind::Literal(text), _) => self.formula_literal(text.text(), token, draft),
            (_, Meaning::Char(_, Category::MathShift)) if draft.is_outermost() => {
                let is_end = ending == Ending::Dollar
                    || ending == Ending::Command(")")
                    || (matches!(ending, Ending::Dollars | Ending::Command("]"))
                        && self.tex.take_if(Token::is_dollar).is_some());
                return if is_end { Step::Done } else { Step::Unclosed };
            }
            (_, Meaning::Char(_, Category::Tab))
                if !draft.has_rows && draft.is_outermost() && self.leave_cell(token) => {}
            (_, Meaning::Char(_, Category::Open)) => {
                self.open_brace(token);
                draft.braces += 1;
                draft.write("{");
            }
            (_, Meaning::Char(_, Category::Close)) if draft.braces == 0 => {
                self.tex.put_back(token);
                return Step::Unclosed;
            }
            (_, Meaning::Char(_, Category::Close)) => {
                self.close_brace(token.at);
                draft.braces -= 1;
                draft.write("}");
            }
            (_, Meaning::Char(character, category)) => {
                self.formula_character(character, category, token, draft)
            }
            (_, Meaning::CharCode(code) | Meaning::MathCode(code)) => {
                draft.write(&math_character(code))
            }
            (_, Meaning::Macro(definition)) => {
                return self.formula_command(definition.name.text(), token, ending, draft);
            }
            (_, Meaning::Primitive(name, _)) => {
                return self.formula_command(name.text(), token, ending, draft);
            }
            _ => return self.formula_command(self.original_name(&token), token, ending, draft),
        }
        Step::Continue
    }

    /// A register may also stand in a formula as the argument of one of the converter's commands.
    fn is_assigned_to(&mut self, register: Token) -> bool {
        // Packages that compute take the values of their own registers from macros.
        let is_internal = register.name().is_some_and(|it| it.contains('@') && !it.ends_with('@'));
        let next = self.tex.take_if(|next| !next.is_space());
        next.into_iter().for_each(|next| self.tex.put_back(next));
        next.is_some_and(|next| match self.tex.meaning(&next) {
            Meaning::Char(character, _) => character.is_ascii_digit() || "=-.".contains(character),
            Meaning::Macro(_) | Meaning::Primitive(_, Action::Expand(_)) => is_internal,
            Meaning::Primitive(_, action) => {
                matches!(action, Action::Numbered(_) | Action::Quantity(_))
            }
            meaning => matches!(meaning, Meaning::Register(_) | Meaning::CharCode(_)),
        })
    }

    fn formula_character(
        &mut self,
        character: char,
        category: Category,
        token: Token,
        draft: &mut Draft,
    ) {
        let code = self.tex.value(Register(Bank::MathCode, character as i64));
        let active = Token::new(Kind::Command(castex_tex::Name::active(character)), token.at);
        if matches!(code, Value::Number(ACTIVE_IN_FORMULAS))
            && !self.tex.meaning(&active).is_undefined()
        {
            return self.tex.put_back(active);
        }
        let is_decimal = character == ','
            && (matches!(code, Value::Number(0x013b)) || self.is_defined("cx@hasdecimalcomma"))
            && self.tex.peek().is_some_and(|next| !next.is_space());
        match (character, category) {
            _ if is_decimal => draft.write("{,}"),
            (_, Category::Superscript) => draft.write("^"),
            (_, Category::Subscript) => draft.write("_"),
            ('\\', _) => draft.write("\\backslash "),
            ('#' | '%' | '{' | '}', _) | ('$' | '&' | '_', Category::Other | Category::Letter) => {
                draft.write(&format!("\\{character}"));
            }
            _ => draft.write(character.encode_utf8(&mut [0; 4])),
        }
    }

    fn formula_literal(&mut self, text: &str, token: Token, draft: &mut Draft) {
        match super::scanners::verbatim(text) {
            Some((code, _)) => self.words_in_formula(&[Inline::Code(code.into())], draft),
            None => {
                let piece = self.accept_written(text, token.at);
                self.formula_piece(piece, draft);
            }
        }
    }

    fn formula_piece(&mut self, piece: Piece, draft: &mut Draft) {
        match piece {
            Piece::Cell(id) if self.page.cell(id).kind == castex_core::Kind::Value => {
                draft.parts.push(Part::Cell(id))
            }
            Piece::Cell(id) => draft.aside.push(Inline::Cell { id, is_block: true }),
            _ => {}
        }
    }
}

/// What a command that `\mathchardef` has made sets. The usual ones only change a sign's spacing.
fn math_character(code: i64) -> String {
    match (code & 0xfff, char::from(code as u8)) {
        (0x13b, _) => "{,}".into(),
        (0x13a, _) => ".".into(),
        (0x02d, _) => "\\text{-}".into(),
        (..0x7f, sign @ ('#' | '$' | '%' | '&' | '_' | '{' | '}')) => format!("\\{sign}"),
        (0x21..0x7f, sign) if !"\\^~".contains(sign) => format!("{{{sign}}}"),
        _ => format!("\\mathchar\"{code:04X} "),
    }
}
