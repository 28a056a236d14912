//! Expandable primitives that LaTeX's programming layer is built on. They need only the machine.

use castex_core::math::{accented, text_symbol};
use castex_tex::{Action, Kind, Machine, Meaning, NO_VALUE, POINT, Primitives, Quantity, Reach};

use crate::token::{Token, Tokens, are_equal, braced, entries, split, trimmed};

pub const PRIMITIVES: Primitives = &[
    ("@ifnextchar kernel@ifnextchar new@ifnextchar", Action::Assign(if_next)),
    ("IfNoValueTF", Action::Expand(|tex, _| choose_by_word(tex, NO_VALUE))),
    ("IfBooleanTF", Action::Expand(|tex, _| choose_by_word(tex, "BooleanTrue"))),
    (
        "IfBlankTF",
        Action::Expand(|tex, _| {
            let is_blank = trimmed(&tex.argument()).is_empty();
            tex.choose(is_blank);
        }),
    ),
    (
        "cx@test",
        Action::Expand(|tex, _| {
            let test = tex.argument();
            let holds = tex.within(&test, proposition);
            tex.choose(holds);
        }),
    ),
    (
        "cx@ifcontains",
        Action::Expand(|tex, _| {
            let [text, part] = [(); 2].map(|()| plain_argument(tex));
            tex.choose(text.contains(&part));
        }),
    ),
    ("cx@foreach", Action::Assign(super::loops::for_each)),
    ("cx@each", Action::Expand(each)),
    ("cx@eachkey", Action::Expand(each_key)),
    (
        "cx@trim",
        Action::Expand(|tex, _| {
            let argument = tex.argument();
            tex.push(trimmed(&argument));
        }),
    ),
    (
        "cx@plain",
        Action::Expand(|tex, token| {
            let text = plain_argument(tex);
            tex.push_text(&text, token);
        }),
    ),
    ("cx@upper cx@lower cx@capital", Action::Expand(change_case)),
    ("cx@integer", Action::Quantity(|tex| Quantity::Integer(tex.integer_argument()))),
    ("cx@length", Action::Quantity(|tex| Quantity::Glue(tex.glue_argument()))),
    (
        "widthof",
        Action::Quantity(|tex| {
            let letters = plain_argument(tex).chars().count() as i64;
            Quantity::Dimension(letters.min(3000) * super::boxes::LETTER_WIDTH)
        }),
    ),
    (
        "heightof totalheightof",
        Action::Quantity(|tex| Quantity::Dimension(tex.argument().len().min(1) as i64 * 7 * POINT)),
    ),
    ("depthof", Action::Quantity(|tex| (tex.argument(), Quantity::Dimension(2 * POINT)).1)),
];

/// The characters that `tokens` would print, for names, numbers and addresses.
pub fn plain(tex: &mut Machine, tokens: &[Token]) -> String {
    let expanded = tex.expanded(tokens);
    let text: String = tex.within(&expanded, |tex| {
        let mut text = String::new();
        while let Some(token) = tex.next_token() {
            let name = match (tex.meaning(&token), token.kind) {
                (Meaning::Char(character, _), _) if token.nesting() == 0 => {
                    text.push(character);
                    continue;
                }
                (_, Kind::Literal(code)) => {
                    text.extend(super::scanners::verbatim(code.text()).map(|it| it.0));
                    continue;
                }
                (_, Kind::Command(name)) if name.is_active() => {
                    text += name.text();
                    continue;
                }
                (Meaning::Alias(name), _) | (_, Kind::Command(name)) => name.text(),
                _ => continue,
            };
            match name {
                "color" | "textcolor" | "label" | "index" => _ = (tex.option(), tex.argument()),
                _ if accented(name, "").is_some() => {
                    text.extend(accented(name, &plain_argument(tex)))
                }
                _ => text.extend(text_symbol(name)),
            }
        }
        text
    });
    text.trim_matches(' ').into()
}

fn plain_argument(tex: &mut Machine) -> String {
    let argument = tex.argument();
    plain(tex, &argument)
}

/// As in LaTeX, the blanks before the next token are lost.
fn if_next(tex: &mut Machine, _: Token) {
    let wanted = tex.argument().first().map(|token| tex.meaning(token));
    let (yes, no) = (tex.argument(), tex.argument());
    let next = std::iter::from_fn(|| tex.next_token()).find(|next| !next.is_space());
    let is_there = next.zip(wanted).is_some_and(|(next, it)| tex.meaning(&next).is_same(&it));
    next.into_iter().for_each(|next| tex.put_back(next));
    tex.push(if is_there { &yes } else { &no });
}

fn choose_by_word(tex: &mut Machine, word: &str) {
    let is_word = matches!(trimmed(&tex.argument()), [only] if only.name() == Some(word));
    tex.choose(is_word);
}

/// `\cx@each\command{a,b}` gives `\command{a}\command{b}`.
fn each(tex: &mut Machine, token: Token) {
    let (command, list) = (tex.argument(), tex.argument());
    for item in split(&list, ',').into_iter().rev().map(trimmed).filter(|it| !it.is_empty()) {
        tex.push(&braced(item, token.at));
        tex.push(&command);
    }
}

/// `\cx@eachkey\command{a=1,b}` gives `\command{a}{1}\command{b}{\NoValue}`.
fn each_key(tex: &mut Machine, token: Token) {
    let (command, list) = (tex.argument(), tex.argument());
    for (key, value) in entries(&list).into_iter().rev() {
        tex.push(&braced(value.unwrap_or(&[Token::command(NO_VALUE, token.at)]), token.at));
        tex.push(&braced(key, token.at));
        tex.push(&command);
    }
}

/// Formulas and the names of labels and colours keep their case.
fn change_case(tex: &mut Machine, token: Token) {
    let argument = tex.argument();
    let (mut changed, mut in_formula, mut is_name) = (Tokens::new(), false, false);
    let mut is_done = false;
    for part in tex.expanded(&argument) {
        let name = part.name().unwrap_or_default();
        in_formula ^= part.is_dollar() || matches!(name, "(" | ")");
        is_name =
            ["ref", "eqref", "label", "cite", "color", "textcolor", "begin", "end", "ensuremath"]
                .contains(&name)
                || (is_name && !part.is_close());
        let letters =
            text_symbol(name).filter(|_| name.len() <= 2 && name.starts_with(char::is_alphabetic));
        let text = part.plain().map(String::from).or(letters.map(String::from));
        let Some(text) = text.filter(|_| !(in_formula || is_name || is_done)) else {
            changed.push(part);
            continue;
        };
        is_done = token.name() == Some("cx@capital");
        let text = if token.name() == Some("cx@lower") {
            text.to_lowercase()
        } else {
            text.to_uppercase()
        };
        let category = part.category().unwrap_or(castex_tex::Category::Other);
        changed.extend(text.chars().map(|it| Token::new(Kind::Char(it, category), part.at)));
    }
    tex.push(&changed);
}

/// The test of an `\ifthenelse`. As in that package, `\and` and `\or` go from left to right.
fn proposition(tex: &mut Machine) -> bool {
    let mut holds = atom(tex);
    loop {
        let word = tex.take_if(|token| token.name().is_some());
        match word.as_ref().and_then(Token::name) {
            Some("and" | "AND") => holds &= atom(tex),
            Some("or" | "OR") => holds |= atom(tex),
            Some("relax") => {}
            _ => return holds,
        }
    }
}

fn atom(tex: &mut Machine) -> bool {
    let Some(token) = tex.take_if(|token| !token.is_space()) else { return false };
    match token.name() {
        Some("not" | "NOT") => !tex.deeper(token.at, atom),
        Some("(") => tex.deeper(token.at, proposition),
        Some("equal") => {
            let [one, other] = [(); 2].map(|()| tex.argument());
            are_equal(&tex.expanded(&one), &tex.expanded(&other))
        }
        Some("isempty") => trimmed(&tex.argument()).is_empty(),
        Some("isundefined") => tex.name_argument().is_none_or(|it| tex.meaning_of(it).is_free()),
        Some("isodd") => tex.integer_argument() % 2 != 0,
        Some("isin") => {
            let [part, text] = [(); 2].map(|()| plain_argument(tex));
            text.contains(&part)
        }
        Some("lengthtest") => {
            let test = tex.argument();
            tex.within(&test, |tex| tex.compare(Machine::dimension))
        }
        Some(test @ ("cnttest" | "dimtest")) => {
            let value = |tex: &mut Machine| match test {
                "cnttest" => tex.integer_argument(),
                _ => tex.glue_argument().width,
            };
            let (left, relation, right) = (value(tex), plain_argument(tex), value(tex));
            relation.contains(["<", "=", ">"][(left.cmp(&right) as i8 + 1) as usize])
        }
        Some("boolean") => {
            let switch = Token::command(&format!("if{}", plain_argument(tex)), token.at);
            let test = [vec![switch], Machine::lex(" y\\fi", token.at)].concat();
            !tex.expanded(&test).is_empty()
        }
        _ if matches!(tex.meaning(&token), Meaning::Macro(it) if it.reach == Reach::Everywhere) => {
            tex.expand(token);
            tex.deeper(token.at, atom)
        }
        _ => {
            tex.put_back(token);
            // The test ends at `\or`, which is also a word of TeX's.
            let ends = |it: &Token| matches!(it.name(), Some("and" | "AND" | "or" | "OR" | ")"));
            let next = || tex.peek().filter(|it| !ends(it)).and_then(|_| tex.next_token());
            let test: Tokens = std::iter::from_fn(next).collect();
            tex.within(&test, |tex| tex.compare(Machine::integer))
        }
    }
}
