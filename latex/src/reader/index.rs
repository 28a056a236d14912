//! `\index`, with makeindex's syntax.

use super::{Command, Commands, Reader};
use crate::document::{Block, IndexEntry, Inline, plain};
use crate::token::{Token, Tokens, split};
use castex_tex::{Kind, Machine};

pub const COMMANDS: Commands = &[
    ("index", Command::Typeset(entry)),
    (
        "cx@index",
        Command::Typeset(|reader, _| {
            let title = reader.inlines_argument();
            reader.add_block(Block::Index { title });
        }),
    ),
];

/// Makes a character after `"` stand for itself, and so a `$` that has no partner.
fn unquoted(tokens: Tokens) -> Tokens {
    let is_lone_dollar = tokens.iter().filter(|token| token.is_dollar()).count() % 2 == 1;
    let mut result = Tokens::new();
    let mut is_quoted = false;
    for token in tokens {
        match token.kind {
            Kind::Char('"', _) if !is_quoted => {
                is_quoted = true;
                continue;
            }
            Kind::Char(c, _)
                if (is_quoted && "!@|\"".contains(c))
                    || c == '&'
                    || (c == '$' && is_lone_dollar) =>
            {
                // As a command, it is no separator for `split`, and prints itself.
                result.extend(Machine::lex(&format!("\\char{} ", c as u32), token.at));
                is_quoted = false;
                continue;
            }
            _ => {}
        }
        is_quoted = false;
        result.push(token);
    }
    result
}

fn entry(reader: &mut Reader, token: Token) {
    reader.tex.option();
    let tokens = unquoted(reader.tex.argument());
    let parts = split(&tokens, '|');
    // In `$|x|$` the bar is part of the entry.
    let has_format = parts[0].iter().filter(|token| token.is_dollar()).count() % 2 == 0;
    let (entry, format) = if has_format {
        (parts[0], parts.get(1).copied().unwrap_or_default())
    } else {
        (&tokens[..], &[][..])
    };
    if format.first().is_some_and(|first| first.is(')')) {
        return;
    }
    // makeindex drops an entry that it cannot read, so a faulty one is no error.
    let was_unsure = std::mem::replace(&mut reader.is_unsure, true);
    let mut path = Vec::new();
    for level in split(entry, '!').into_iter().filter(|level| !level.is_empty()) {
        let key = split(level, '@')[0];
        let shown = reader.inlines_of(level.get(key.len() + 1..).unwrap_or(key));
        path.push((if key.len() < level.len() { reader.plain(key) } else { plain(&shown) }, shown));
    }
    let word = format.iter().take_while(|token| !token.is_open()).count();
    let see = match reader.plain(&format[..word]).as_str() {
        "see" => Some("seename"),
        "seealso" => Some("alsoname"),
        _ => None,
    };
    let see: Option<Vec<Inline>> = see.map(|name| {
        let words = Machine::lex(&format!("\\emph{{\\{name}}} "), token.at);
        reader.inlines_of(&[&words, &format[word..]].concat())
    });
    reader.is_unsure = was_unsure;
    let target = reader.anchor();
    // An entry usually follows its word, which may be the last of a paragraph.
    if reader.in_paragraph() {
        reader.output.anchors.pop();
        reader.output.current.line.push((reader.scope.style.clone(), Inline::Anchor(target)));
    }
    reader.places.wanted.push((target, format!("index-{}", reader.document.index.len() + 1)));
    reader.document.index.push(IndexEntry {
        path,
        see,
        target,
        section: reader.places.section.clone(),
    });
}
