//! `\index`, with makeindex's syntax.

use std::collections::BTreeSet;

use castex_core::pattern;
use castex_tex::{Kind, Machine};

use super::{Command, Commands, Reader};
use crate::document::{Block, IndexEntry, Inline, plain};
use crate::token::{Token, Tokens, split};

pub const COMMANDS: Commands =
    &[("index", Command::Typeset(entry)), ("cx@index", Command::Typeset(index))];

/// `\cx@index[name][style file]{title}`
fn index(reader: &mut Reader, token: Token) {
    let [name, style] = [(); 2].map(|()| name_option(reader));
    let title = reader.inlines_argument();
    let style = (!style.is_empty()).then(|| reader.load(&style, "ist", token.at)).flatten();
    let own = reader.document.index.iter().filter(|entry| entry.index == name);
    let initials: BTreeSet<_> = own.filter_map(IndexEntry::initial).collect();
    let head = |initial| {
        let latex = letter_head(&style.as_ref()?.text, initial)?;
        Some((initial, reader.inlines_of(&Machine::lex(&latex, token.at))))
    };
    let heads = initials.into_iter().filter_map(head).collect();
    reader.add_block(Block::Index { name, title, heads });
}

fn name_option(reader: &mut Reader) -> String {
    let option = reader.tex.option().unwrap_or_default();
    reader.plain(&option)
}

/// What a style file of makeindex puts above the entries that start with `initial`.
fn letter_head(style: &str, initial: char) -> Option<String> {
    let flag = pattern!(r"(?m)^\s*(?:headings|lethead)_flag\s+(-?)1").captures(style)?;
    let affix = pattern!(r#"(?ms)^\s*(?:heading|lethead)_(prefix|suffix)\s+"((?:[^"\\]|\\.)*)""#);
    let part = |name: &str| {
        let found = affix.captures_iter(style).find(|it| &it[1] == name);
        let parts = found.iter().flat_map(|it| it[2].split("\\\\"));
        parts.map(|it| it.replace("\\n", " ").replace('\\', "")).collect::<Vec<_>>().join("\\")
    };
    let letter =
        if flag[1].is_empty() { initial.to_uppercase().collect() } else { initial.to_string() };
    Some(format!("{}{letter}{}", part("prefix"), part("suffix")))
}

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
    let index =
        Some(name_option(reader)).filter(|it| it != "default" && *it != reader.value_of("jobname"));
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
        index: index.unwrap_or_default(),
        path,
        see,
        target,
        section: reader.places.section.clone(),
    });
}
