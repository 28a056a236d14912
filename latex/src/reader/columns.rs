//! The description of a table's columns, such as `|l>{$}c<{$}p{3cm}`.

use castex_tex::{Category, Kind, Machine};

use super::formulas::Draft;
use super::{Command, Commands, Reader};
use crate::document::{Formula, Inline, Part};
use crate::token::{Token, Tokens, spelling};

pub const MAX_COLUMNS: usize = 200;

#[derive(Clone, Default)]
pub struct Column {
    /// `l`, `c` or `r`.
    pub align: char,
    /// Whether its cells hold paragraphs, and not one line.
    pub has_paragraphs: bool,
    pub rules: Vec<&'static str>,
    /// What is read before and after each cell.
    pub before: Tokens,
    pub after: Tokens,
}

pub const COMMANDS: Commands = &[(
    "halign",
    Command::Typeset(|reader, token| {
        if reader.box_start() {
            reader.open_brace(token);
            let columns = reader.templates(token);
            reader.open_table(columns, token);
        }
    }),
)];

impl Reader<'_> {
    pub(super) fn columns(&mut self, specification: &[Token]) -> Vec<Column> {
        self.tex.within(specification, |tex| {
            let mut columns: Vec<Column> = Vec::new();
            let mut next = Column::default();
            while let Some(token) = tex.next_expanded().filter(|_| columns.len() < MAX_COLUMNS) {
                let Some(letter) = token.plain() else { continue };
                let custom = Token::command(&format!("cx@column@{letter}"), token.at);
                match (letter, columns.last_mut()) {
                    _ if !tex.meaning(&custom).is_free() => tex.put_back(custom),
                    ('|' | ':', Some(last)) => last.rules.push("rule-after"),
                    ('|' | ':', None) => next.rules.push("rule-before"),
                    ('>', _) => _ = next.before.splice(0..0, tex.argument()),
                    ('<', Some(last)) => _ = last.after.splice(0..0, tex.argument()),
                    ('@' | '!', last) => {
                        let between = crate::token::braced(&tex.argument(), token.at);
                        match (spelling(&between).contains("\\v"), last) {
                            (true, Some(last)) => last.rules.push("rule-after"),
                            (true, None) => next.rules.push("rule-before"),
                            (false, Some(last)) => last.after.extend(between),
                            (false, None) => next.before.extend(between),
                        }
                    }
                    ('*', _) => {
                        let (count, part) = (tex.integer_argument(), tex.argument());
                        (0..count.min(MAX_COLUMNS as i64)).for_each(|_| tex.push(&part));
                    }
                    _ if letter.is_alphabetic() => {
                        next.has_paragraphs = !"lcr".contains(letter);
                        next.align = if "cr".contains(letter) { letter } else { 'l' };
                        while tex.option().is_some() || skip_group(tex) {}
                        columns.push(std::mem::take(&mut next));
                    }
                    _ => {}
                }
            }
            columns
        })
    }

    /// The columns of an `array`, with the author's own types and macros spelt out for the converter.
    pub(super) fn array_columns(&mut self, specification: &[Token], draft: &mut Draft) {
        let mut latex = String::new();
        self.within(specification, |reader| {
            while let Some(token) =
                reader.tex.next_expanded().filter(|_| latex.len() < 20 * MAX_COLUMNS)
            {
                let Some(letter) = token.plain() else { continue };
                let custom = Token::command(&format!("cx@column@{letter}"), token.at);
                match letter {
                    _ if !reader.tex.meaning(&custom).is_free() => reader.tex.put_back(custom),
                    '*' => {
                        let (count, part) = (reader.tex.integer_argument(), reader.tex.argument());
                        (0..count.min(MAX_COLUMNS as i64)).for_each(|_| reader.tex.push(&part));
                    }
                    '>' | '<' | '@' | '!' => {
                        let code = reader.tex.argument();
                        latex += &format!("{letter}{{{}}}", reader.column_code(&code));
                    }
                    'p' | 'm' | 'b' => latex += (reader.tex.argument(), "p{3cm}").1,
                    _ => {
                        while skip_group(&mut reader.tex) {}
                        latex.push(letter);
                    }
                }
            }
        });
        draft.write(&format!("{{{latex}}}"));
    }

    /// What a column puts beside its cells. A lone `$` turns them into text.
    fn column_code(&mut self, code: &[Token]) -> String {
        if code.iter().filter(|token| token.is_dollar()).count() % 2 == 1 {
            return "$".into();
        }
        let at = code.first().map(|token| token.at).unwrap_or_default();
        let formula =
            [vec![Token::command("ensuremath", at)], crate::token::braced(code, at)].concat();
        match &self.inlines_of(&formula)[..] {
            [Inline::Formula(Formula { parts, .. })] => match &parts[..] {
                [Part::Latex(latex)] => latex.clone(),
                _ => String::new(),
            },
            _ if spelling(code).contains("displaystyle") => "\\displaystyle".into(),
            _ => String::new(),
        }
    }

    /// The columns of plain TeX's `\halign`, where `#` stands for the cell.
    fn templates(&mut self, token: Token) -> Vec<Column> {
        let preamble = self.tex.until(&[Token::command("cr", token.at).kind], token.at);
        let templates = preamble.split(|it| it.category() == Some(Category::Tab));
        let column = |template: &[Token]| {
            let cell = template
                .iter()
                .position(|it| matches!(it.kind, Kind::Char(_, Category::Parameter)))?;
            let is_filler = |it: &Token| matches!(it.name(), Some("hfil" | "hfill" | "hss"));
            let (before, after) = (&template[..cell], &template[cell + 1..]);
            let align = match (before.iter().any(is_filler), after.iter().any(is_filler)) {
                (true, true) => 'c',
                (true, false) => 'r',
                _ => 'l',
            };
            let [before, after] =
                [before, after].map(|it| it.iter().filter(|it| !is_filler(it)).copied().collect());
            Some(Column { align, before, after, ..Column::default() })
        };
        templates.filter_map(column).take(MAX_COLUMNS).collect()
    }
}

fn skip_group(tex: &mut Machine) -> bool {
    tex.take_if(Token::is_open).map(|open| tex.rest_of_group(open.at)).is_some()
}
