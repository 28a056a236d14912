//! systeme's systems of equations, in which each variable has a column of its own.
//!
//! The options are `left` and `right` for the delimiters, `separator` for what stands between equations,
//! `relations` for more signs of equality, `number` for a note on every row, and `aligned=false` for the
//! starred form.

use super::options::Options;
use super::{Written, tokens};

const RELATIONS: &str = r"= < > \leq \geq \le \ge \leqslant \geqslant \neq \ne \approx \equiv";
/// More would make no readable system, and each variable adds cells to every row.
const MAX_VARIABLES: usize = 60;

/// A letter and its index, in the order in which variables are sorted.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Variable {
    letter: String,
    number: Option<u64>,
    index: String,
}

struct Term {
    sign: String,
    body: String,
    /// Absent in a constant.
    variable: Option<Variable>,
}

#[derive(Default)]
struct Equation {
    terms: Vec<Term>,
    relation: String,
    right: String,
    /// What follows `@`, and stands in a last column.
    note: Option<String>,
}

/// Every symbol of `text` with its index.
fn symbols(mut text: &str) -> Vec<Variable> {
    let mut found = Vec::new();
    while let Some(letter) = tokens::next(&mut text) {
        let mut index = "";
        if let Some(rest) = text.trim_start().strip_prefix('_') {
            text = rest;
            index = tokens::argument(&mut text).trim();
        }
        if ![" ", ","].contains(&letter) {
            found.push(Variable {
                letter: letter.into(),
                number: index.parse().ok(),
                index: index.into(),
            });
        }
    }
    found
}

impl Equation {
    fn read(text: &str, order: &[Variable], relations: &[&str]) -> Equation {
        let mut equation = Equation::default();
        let mut rest = text.trim();
        if let [main, note, ..] = tokens::split(rest, &["@"])[..] {
            let note = &rest[main.len() + 1..][..note.len()];
            (rest, equation.note) = (main, Some(note.trim().into()));
        }
        let (mut sign, mut body, mut depth) = (String::new(), String::new(), 0);
        while let Some(piece) = tokens::next(&mut rest) {
            match piece {
                "+" | "-" | "\\pm" if depth == 0 && !body.ends_with(['^', '_']) => {
                    if !body.trim().is_empty() {
                        equation.add(std::mem::take(&mut sign), &std::mem::take(&mut body), order);
                    }
                    sign += &tokens::spelled(piece);
                }
                _ if relations.contains(&piece) => {
                    equation.relation = match (piece, rest.strip_prefix('=')) {
                        ("<" | ">", Some(after)) => {
                            rest = after;
                            if piece == "<" { "\\leq " } else { "\\geq " }.into()
                        }
                        _ => tokens::spelled(piece),
                    };
                    equation.right = rest.trim().into();
                    break;
                }
                _ => {
                    depth += i32::from(piece == "(") - i32::from(piece == ")");
                    body += &tokens::spelled(piece);
                }
            }
        }
        if !body.trim().is_empty() || !sign.is_empty() {
            equation.add(sign, &body, order);
        }
        equation
    }

    /// A term's variable is the first of the author's `order` in it, or else its first small letter.
    fn add(&mut self, sign: String, body: &str, order: &[Variable]) {
        let is_variable = |symbol: &Variable| match order {
            [] => {
                symbol.letter.len() == 1
                    && symbol.letter.starts_with(|c: char| c.is_ascii_lowercase())
            }
            _ => order.contains(symbol),
        };
        let variable = symbols(body).into_iter().find(is_variable);
        self.terms.push(Term { sign, body: body.trim().into(), variable });
    }

    /// The sign and the rest of the terms that belong in the column of `variable`.
    fn cells(&self, variable: &Option<Variable>, is_first: bool) -> (String, String) {
        let mut terms = self.terms.iter().filter(|term| term.variable == *variable);
        let Some(first) = terms.next() else { return Default::default() };
        let or_plus = |sign: &str| if sign.is_empty() { "+".to_string() } else { sign.into() };
        let more: String = terms.map(|term| or_plus(&term.sign) + &term.body).collect();
        let sign = match first.sign.as_str() {
            "" | "+" if is_first => String::new(),
            sign => or_plus(sign),
        };
        (sign, first.body.clone() + &more)
    }
}

pub fn write(options: &Options, order: &str, text: &str) -> Written {
    let order = symbols(order);
    let mut relations: Vec<_> = RELATIONS.split(' ').collect();
    relations
        .extend(tokens::all(options.text("relations", "")).into_iter().filter(|it| *it != " "));
    let equations = tokens::split(text, &[options.text("separator", ",")]).into_iter();
    let equations = equations.filter(|text| !text.trim().is_empty());
    let equations: Vec<_> =
        equations.map(|text| Equation::read(text, &order, &relations)).collect();

    let mut columns: Vec<_> =
        equations.iter().flat_map(|it| &it.terms).map(|it| it.variable.clone()).collect();
    let place = |variable: &Variable| order.iter().position(|it| it == variable);
    columns.sort_by_key(|it| (it.is_none(), it.as_ref().map(place), it.clone()));
    columns.dedup();
    if columns.len() > MAX_VARIABLES {
        return Err("the system has too many variables".into());
    }

    let is_aligned = options.is_on("aligned", true);
    // A note with a star is repeated on the rows below, with the row's number in the star's place.
    let mut numbered = options.get("number").filter(|note| !note.is_empty());
    let mut rows = Vec::new();
    for (index, equation) in equations.iter().enumerate() {
        let mut row = left_side(equation, &columns, is_aligned);
        row += &format!("&{{}}{}{}", equation.relation, equation.right);
        numbered = equation.note.as_deref().filter(|note| note.contains('*')).or(numbered);
        if let Some(note) = equation.note.as_deref().or(numbered) {
            let number = format!("{{{}}}", index + 1);
            row += &format!("&\\quad {}", note.replace("**", "*").replace('*', &number));
        }
        rows.push(row);
    }
    let pairs = if is_aligned { columns.len().saturating_sub(1) } else { 0 };
    let (left, right) = (options.sign("left", "\\{"), options.sign("right", "."));
    Ok(format!(
        "\\left{left}\\,\\begin{{array}}{{@{{}}r{}@{{}}l@{{}}l@{{}}}}{}\\end{{array}}\\right{right}",
        "@{}c@{}r".repeat(pairs),
        rows.join("\\\\\\relax ")
    ))
}

fn left_side(equation: &Equation, columns: &[Option<Variable>], is_aligned: bool) -> String {
    let (mut latex, mut is_first) = (String::new(), true);
    for (index, variable) in columns.iter().enumerate() {
        let (sign, body) = equation.cells(variable, is_first);
        is_first &= body.is_empty();
        latex += &match (index > 0 && is_aligned, sign.is_empty()) {
            (true, true) => format!("&&{body}"),
            (true, false) => format!("&{{}}{sign}{{}}&{body}"),
            (false, _) => sign + &body,
        };
    }
    latex
}
