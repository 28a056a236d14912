//! Formulas: where they end, the author's macros in them, and their numbers.

use castex_core::{Piece, tex};

use super::drawings::is_drawing;
use super::groups::Opener;
use super::{Action, Commands, Meaning, Reader};
use crate::document::{Formula, Inline, Part};
use crate::token::{Kind, Position, Token, Tokens, braced, spelling};

pub const COMMANDS: Commands = &[
    ("(", Action::Typeset(|reader, token| reader.formula(Ending::Command(")"), false, token))),
    ("[", Action::Typeset(|reader, token| reader.display(Ending::Command("]"), token))),
    ("]", Action::Typeset(|reader, _| _ = reader.end_centred())),
    (
        "ensuremath",
        Action::Typeset(|reader, token| {
            let content = reader.argument();
            reader.push([content, vec![Token::command(")", token.at)]].concat());
            reader.formula(Ending::Command(")"), false, token);
        }),
    ),
    (
        "math displaymath equation equation* align align* flalign flalign* alignat alignat* \
         gather gather* multline multline* eqnarray eqnarray* dmath dmath*",
        Action::Typeset(|reader, token| {
            let name = token.name().unwrap_or_default();
            if name.starts_with("alignat") {
                reader.argument();
            }
            reader.formula(
                Ending::Environment(name.replace("alignat", "align"), name.into()),
                name != "math",
                token,
            );
        }),
    ),
    ("cx@mathcell", Action::Typeset(|reader, token| reader.formula(Ending::Cell, false, token))),
];

/// The environments that a macro may begin and end without `\begin` and `\end`.
const BARE: [&str; 6] = ["aligned", "gathered", "array", "split", "smallmatrix", "alignedat"];
const TEXT_BOXES: [&str; 8] =
    ["text", "mbox", "hbox", "textrm", "textbf", "textit", "texttt", "fbox"];
/// What belongs to the text, and so comes after the formula in which it stands.
const DEFERRED: [&str; 5] = ["footnote", "index", "cite", "marginpar", "includegraphics"];
const CENTRED: &str = "$$";

#[derive(PartialEq)]
enum Ending {
    Dollar,
    Dollars,
    Command(&'static str),
    /// The environment that sets the formula, and the one that the author wrote.
    Environment(String, String),
    /// The end of a table's cell.
    Cell,
}

/// A formula that is being read.
#[derive(Default)]
struct Draft {
    parts: Vec<Part>,
    braces: usize,
    environments: usize,
    /// The depth in braces of each open text box.
    text_boxes: Vec<usize>,
    has_rows: bool,
    is_numbered: bool,
    row: Row,
    labels: Vec<(String, Position)>,
    deferred: Tokens,
    cells: Vec<Piece>,
}

#[derive(Default)]
struct Row {
    tag: Option<(Tokens, bool)>,
    unnumbered: bool,
}

impl Draft {
    fn write(&mut self, latex: &str) {
        match self.parts.last_mut() {
            Some(Part::Latex(earlier)) => earlier.push_str(latex),
            _ => self.parts.push(Part::Latex(latex.into())),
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
    pub(super) fn dollar(&mut self, token: &Token) {
        if self.peek().is_none_or(|next| !next.is('$')) {
            return self.formula(Ending::Dollar, false, token);
        }
        self.next();
        if !self.end_centred() {
            self.display(Ending::Dollars, token);
        }
    }

    /// A displayed formula, or the old way to centre a table or a picture.
    fn display(&mut self, ending: Ending, token: &Token) {
        let mut ahead: Tokens = self.take_if(|next| !next.is_space()).into_iter().collect();
        let first = ahead.first().and_then(Token::name).unwrap_or_default();
        let mut is_centred = ["includegraphics", "epsfig", "epsfbox"].contains(&first);
        if first == "begin" {
            let argument = self.argument();
            let name = spelling(&argument);
            ahead.extend(braced(&argument, token.at));
            if name == "tabular" || is_drawing(&name) {
                ahead.extend(self.rest_of_environment(&name, token.at));
                let end = self.take_if(|next| next.is('$') || next.name() == Some("]"));
                is_centred = end.is_some();
                ahead.extend(end);
            }
        }
        self.push(ahead);
        if is_centred {
            self.open_group(Opener::Environment(CENTRED.into()), token.at);
            self.push(vec![Token::command("centering", token.at)]);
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

    fn formula(&mut self, ending: Ending, display: bool, token: &Token) {
        let name = if let Ending::Environment(name, _) = &ending { name.as_str() } else { "" };
        let layout = name.trim_end_matches('*');
        let is_table = !["", "math", "displaymath", "equation", "dmath"].contains(&layout);
        let mut draft = Draft {
            has_rows: is_table && layout != "multline",
            is_numbered: layout == name && !["", "math", "displaymath"].contains(&name),
            ..Draft::default()
        };
        if is_table {
            draft.write(&format!("\\begin{{{layout}*}}"));
        }
        self.in_formula = true;
        let mut step = Step::Continue;
        while step == Step::Continue {
            step = self
                .next_expanded()
                .map_or(Step::Unclosed, |next| self.formula_token(next, &ending, &mut draft));
        }
        self.in_formula = false;
        if step == Step::Unclosed {
            self.structure_error(
                "this formula never ends".into(),
                "close it, and balance its braces",
                token.at,
            );
        }
        self.end_row(&mut draft, token.at);
        draft.labels.drain(..).for_each(|(label, at)| self.label(label, at));
        if is_table {
            draft.write(&format!("\\end{{{layout}*}}"));
        }
        self.add_formula(draft, display, token.at);
    }

    fn add_formula(&mut self, draft: Draft, display: bool, at: Position) {
        if !draft
            .parts
            .iter()
            .all(|part| matches!(part, Part::Latex(latex) if latex.trim().is_empty()))
        {
            self.add(Inline::Formula(Formula { parts: draft.parts, display, at }));
        }
        draft.cells.into_iter().for_each(|piece| self.add_piece(piece, at));
        self.push(draft.deferred);
    }

    fn formula_token(&mut self, token: Token, ending: &Ending, draft: &mut Draft) -> Step {
        match &token.kind {
            Kind::Command(_) => return self.formula_command(token, ending, draft),
            Kind::Char('$') if draft.is_outermost() => match ending {
                Ending::Dollar => return Step::Done,
                Ending::Dollars if self.eat('$') => return Step::Done,
                // A cell of a column of formulas leaves the formula for a while.
                Ending::Cell => {
                    let words = self.until(&[Kind::Char('$')], token.at);
                    self.push_call("text", &[&words], token.at);
                }
                _ => return Step::Unclosed,
            },
            Kind::Char('&') if draft.is_outermost() && *ending == Ending::Cell => {
                self.put_back(token);
                return Step::Done;
            }
            Kind::Close if draft.braces == 0 => {
                self.put_back(token);
                return Step::Unclosed;
            }
            Kind::Castex(site) => {
                let piece = self.accept_written(*site);
                self.formula_piece(piece, draft);
            }
            Kind::Verbatim(text) => draft.write(&format!("\\texttt{{{}}}", escaped(text))),
            Kind::Literal(c) => draft.write(&format!("\\text{{{}}}", escaped(&c.to_string()))),
            _ => {
                draft.braces = draft.braces.saturating_add_signed(token.nesting());
                self.in_formula ^= token.is('$');
                if token.kind == Kind::Close
                    && draft.text_boxes.pop_if(|depth| *depth == draft.braces).is_some()
                {
                    self.in_formula = true;
                }
                draft.write(&token.spelling());
            }
        }
        Step::Continue
    }

    fn formula_piece(&mut self, piece: Piece, draft: &mut Draft) {
        match piece {
            Piece::Cell(id) if self.page.cell(id).kind == castex_core::Kind::Value => {
                draft.parts.push(Part::Cell(id))
            }
            _ => draft.cells.push(piece),
        }
    }

    fn formula_command(&mut self, token: Token, ending: &Ending, draft: &mut Draft) -> Step {
        let meaning = self.meaning(&token).cloned();
        let name = meaning.as_ref().map_or(token.name().unwrap_or_default(), |it| &it.name);
        let ends_cell = matches!(name, "\\" | "tabularnewline" | "end") && *ending == Ending::Cell;
        match (name, ending) {
            (_, Ending::Command(end)) if name == *end && draft.text_boxes.is_empty() => {
                return Step::Done;
            }
            (_, Ending::Environment(_, end)) if name.strip_prefix("end") == Some(end) => {
                return Step::Done;
            }
            _ if ends_cell && draft.is_outermost() => {
                self.put_back(token);
                return Step::Done;
            }
            ("par", Ending::Dollar | Ending::Dollars | Ending::Command(")"))
                if draft.braces == 0 =>
            {
                self.put_back(token);
                return Step::Unclosed;
            }
            ("begin" | "end", _) => return self.formula_environment(name, &token, ending, draft),
            ("intertext" | "shortintertext", Ending::Environment(_, written)) => {
                // The equations go on in a new formula, so that the words can wrap.
                draft.is_numbered = false;
                draft.deferred.extend(self.argument());
                let columns = if written.starts_with("alignat") { "{}" } else { "" };
                draft.deferred.push(Token::command(written, token.at));
                draft.deferred.extend(self.lex(columns, token.at));
                return Step::Done;
            }
            _ if self.numbering_command(name, &token, draft) => {}
            _ => self.plain_formula_command(name, meaning.as_ref(), &token, draft),
        }
        Step::Continue
    }

    fn formula_environment(
        &mut self,
        edge: &str,
        token: &Token,
        ending: &Ending,
        draft: &mut Draft,
    ) -> Step {
        let argument = self.argument();
        let name = self.plain(&argument);
        let is_authors = self.is_macro(&name);
        match (edge, is_authors) {
            ("begin", true) => self.begin(&name, token),
            ("begin", false) if is_drawing(&name) => {
                let tokens = self.rest_of_environment(&name, token.at);
                draft.write(&format!("{}\\begin{{{name}}}", self.drawing_setup(&tokens)));
                draft.parts.extend(self.parts(&tokens));
            }
            ("begin", false) => {
                draft.environments += 1;
                draft.write(&format!("\\begin{{{name}}}"));
            }
            (_, true) => self.end(&name, token.at),
            _ if draft.environments > 0 && name != "document" => {
                draft.environments -= 1;
                draft.write(&format!("\\end{{{name}}}"));
            }
            _ => {
                self.push_call("end", &[&argument], token.at);
                let is_own = matches!(ending, Ending::Environment(..)) && name != "document";
                return if is_own { Step::Done } else { Step::Unclosed };
            }
        }
        Step::Continue
    }

    fn numbering_command(&mut self, name: &str, token: &Token, draft: &mut Draft) -> bool {
        match name {
            "label" => draft.labels.push((self.plain_argument(), token.at)),
            "nonumber" | "notag" => draft.row.unnumbered = true,
            "tag" => {
                let is_bare = self.eat('*');
                draft.row.tag = Some((self.argument(), is_bare));
            }
            "\\" if draft.has_rows && draft.is_outermost() => {
                self.end_row(draft, token.at);
                draft.write("\\\\");
            }
            "cx@ref" => draft.parts.push(Part::Reference(self.reference(token))),
            _ => return false,
        }
        true
    }

    fn end_row(&mut self, draft: &mut Draft, at: Position) {
        let row = std::mem::take(&mut draft.row);
        let (number, is_bare) = match row.tag {
            Some((tag, is_bare)) => (self.with_known_references(&tag), is_bare),
            None if draft.is_numbered && !row.unnumbered => {
                self.step("equation");
                (self.expanded(&[Token::command("theequation", at)]), false)
            }
            None => return,
        };
        draft.write(&format!("\\tag{}{{{}}}", if is_bare { "*" } else { "" }, spelling(&number)));
        self.set_numbered("equation", number, at);
        draft.labels.drain(..).for_each(|(label, at)| self.label(label, at));
    }

    fn plain_formula_command(
        &mut self,
        name: &str,
        meaning: Option<&Meaning>,
        token: &Token,
        draft: &mut Draft,
    ) {
        let bare_end = name.strip_prefix("end").filter(|name| BARE.contains(name));
        match meaning.map(|meaning| &meaning.action) {
            Some(Action::Assign(_) | Action::Counter | Action::Length | Action::Token(_)) => {
                self.obey(token.clone())
            }
            _ if BARE.contains(&name) || bare_end.is_some() => {
                let edge = if bare_end.is_some() { "end" } else { "begin" };
                self.push(self.lex(&format!("\\{edge}{{{}}}", bare_end.unwrap_or(name)), token.at));
            }
            _ if DEFERRED.contains(&name) => {
                draft.deferred.push(token.clone());
                draft.deferred.extend(self.bracketed_option(token));
                draft.deferred.extend(braced(&self.argument(), token.at));
            }
            _ if matches!(name, "color" | "textcolor") => {
                let [red, green, blue] = self.colour_argument().unwrap_or_default();
                draft.write(&format!("\\{name}[RGB]{{{red},{green},{blue}}}"));
            }
            _ if name.starts_with("cx@") => self.skip_arguments(),
            None if tex::is_command(name) => {
                let piece = self.accept_assembled(name, token).unwrap_or(Piece::Nothing);
                self.formula_piece(piece, draft);
            }
            _ => {
                if TEXT_BOXES.contains(&name)
                    && self.peek().is_some_and(|next| next.kind == Kind::Open)
                {
                    draft.text_boxes.push(draft.braces);
                    self.in_formula = false;
                }
                draft.write(&Token::command(name, token.at).spelling());
            }
        }
    }
}

/// Verbatim text as the argument of `\texttt`.
fn escaped(text: &str) -> String {
    let escape = |c| match c {
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{c}{{}}"),
        '{' | '}' | '$' | '%' | '&' | '#' | '_' | ' ' => format!("\\{c}"),
        _ => String::from(c),
    };
    text.chars().map(escape).collect()
}
