//! `\foreach` for authors who have no LaTeX, whose own package otherwise runs.

use castex_tex::Machine;

use crate::token::{Token, Tokens, braced, characters, spelling, split, trimmed, unbraced};

const MAX_ROUNDS: i64 = 10_000;

/// `\foreach \a/\b in {1/x, 2/y} {…}`, with whole-number ranges such as `1,3,...,9`.
pub fn for_each(tex: &mut Machine, token: Token) {
    let mut variables = Vec::new();
    while let Some(variable) = tex.take_if(|next| next.name().is_some() || next.is('/')) {
        variables.extend(variable.name().map(|_| variable));
    }
    tex.option();
    _ = tex.eat('i') && tex.eat('n');
    let (list, body) = (tex.argument(), tex.argument());
    let list = tex.expanded(&list);
    for item in items(&list, token).iter().rev() {
        let values = if variables.len() > 1 { split(item, '/') } else { vec![&item[..]] };
        let mut round = Vec::new();
        for (variable, value) in variables.iter().zip(values) {
            round.extend([Token::command("def", token.at), *variable]);
            round.extend(braced(unbraced(value), token.at));
        }
        tex.push(&braced(&[&round[..], &body].concat(), token.at));
    }
}

fn items(list: &[Token], token: Token) -> Vec<Tokens> {
    let number = |item: &[Token]| spelling(item).trim().parse::<i32>().ok().map(i64::from);
    let (mut items, entries) = (Vec::new(), split(list, ','));
    for (index, entry) in entries.iter().enumerate() {
        let earlier = |back| index.checked_sub(back).and_then(|index| number(entries[index]));
        let last = entries.get(index + 1).and_then(|entry| number(entry));
        let Some((from, to)) = earlier(1).zip(last).filter(|_| spelling(entry).trim() == "...")
        else {
            items.push(trimmed(entry).to_vec());
            continue;
        };
        let step = earlier(2).map_or((to - from).signum(), |before| from - before);
        let room = MAX_ROUNDS - items.len() as i64;
        let between = (1..room).map(|n| from + n * step).take_while(|n| (to - n) * step > 0);
        items.extend(between.map(|n| characters(&n.to_string(), token.at)));
    }
    items
}
