//! What is cut from a file before it becomes tokens: castex's own commands, `\verb`, web addresses
//! and hevea's comments. So these work even inside the argument of another command.

use std::ops::Range;

use castex_core::{pattern, tex};
use castex_tex::{Comment, Machine, Purpose, Scan};

const TAKE_ADDRESS: [&str; 8] =
    ["url", "href", "ahref", "footahref", "ahrefurl", "nolinkurl", "path", "imgsrc"];

pub fn install(machine: &mut Machine, is_for_web: bool) {
    for name in super::cells::castex_commands().chain(["begin", "end", "input"]) {
        machine.add_scanner(name, castex_command);
    }
    for name in ["verb", "Verb", "lstinline", "mintinline"] {
        machine.add_scanner(name, inline_code);
    }
    TAKE_ADDRESS.into_iter().for_each(|name| machine.add_scanner(name, address));
    if is_for_web {
        machine.hook_comments(hevea_comment);
    }
}

/// In a definition the arguments are not known yet, so the command stays in pieces.
fn castex_command(text: &str, name: Range<usize>, purpose: Purpose) -> Option<Scan> {
    let command = tex::command_at(text, name.start).filter(|_| purpose != Purpose::Definition)?;
    let is_unfinished = matches!(command.kind, tex::CommandKind::Malformed { .. })
        || pattern!("#[1-9]").is_match(&text[command.span.clone()]);
    (purpose == Purpose::Text || !is_unfinished)
        .then(|| Scan::Literal(command.span.end.max(name.end)))
}

/// The code in `\verb|…|` and its like at the start of `text`, and the length of the whole command.
pub fn verbatim(text: &str) -> Option<(&str, usize)> {
    let head = pattern!(
        r"^\\(?:verb\*? *|(?:lstinline|Verb\*?) *(?:\[[^\]\n]*\])?|mintinline *(?:\[[^\]\n]*\])?\{[^{}\n]*\})"
    );
    let start = head.find(text)?.end();
    let delimiter = text[start..].chars().next()?;
    let body = &text[start + delimiter.len_utf8()..];
    let length = match delimiter {
        '{' => closing_brace(&text[start..])? - 1,
        '}' | '\\' | '\n' => return None,
        _ => body.find([delimiter, '\n']).filter(|end| body[*end..].starts_with(delimiter))?,
    };
    Some((&body[..length], start + length + 2 * delimiter.len_utf8()))
}

fn inline_code(text: &str, name: Range<usize>, purpose: Purpose) -> Option<Scan> {
    let (code, length) = verbatim(&text[name.start..])?;
    let has_parameter = purpose != Purpose::Text && pattern!("#[1-9]").is_match(code);
    (!has_parameter).then_some(Scan::Literal(name.start + length))
}

fn address(text: &str, name: Range<usize>, purpose: Purpose) -> Option<Scan> {
    let rest = text[name.end..].trim_start_matches(' ');
    let length = closing_brace(rest).filter(|_| purpose != Purpose::Definition)?;
    let has_parameter =
        purpose == Purpose::Argument && pattern!("#[1-9]").is_match(&rest[..length]);
    (!has_parameter).then_some(Scan::Plain(text.len() - rest.len() + length))
}

/// The offset of the brace that closes the one with which `text` starts, on the same line.
fn closing_brace(text: &str) -> Option<usize> {
    crate::token::closing_brace(text.split('\n').next()?)
}

/// `%HEVEA` lines count, and what is between `%BEGIN LATEX` and `%END LATEX` does not.
fn hevea_comment(comment: &str) -> Option<Comment> {
    let words = comment.trim_start_matches(['%', ' ']);
    if let Some(rest) = words.strip_prefix("HEVEA") {
        return Some(Comment::ReadFrom(comment.len() - rest.len()));
    }
    words.strip_prefix("BEGIN ")?.trim_start_matches(' ').strip_prefix("LATEX")?;
    Some(Comment::SkipTo(pattern!("% *END +LATEX").find(comment)?.end()))
}
