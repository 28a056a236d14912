//! Reads LaTeX text piece by piece: a command, a group with its braces, or one character.

/// Keeps the recursion over groups within a thread's stack.
const MAX_DEPTH: usize = 32;

/// Takes the next piece from `text`. As in TeX, the blanks after a command's name go with it.
pub fn next<'a>(text: &mut &'a str) -> Option<&'a str> {
    let mut characters = text.chars();
    let first = characters.next()?;
    let letters = characters.clone().take_while(char::is_ascii_alphabetic).count();
    let length = match first {
        '\\' if letters > 0 => 1 + letters,
        '\\' => 1 + characters.next().map_or(0, char::len_utf8),
        '{' => depths(text).find(|(_, depth)| *depth == 0).map_or(text.len(), |(at, _)| at + 1),
        _ => first.len_utf8(),
    };
    let (piece, rest) = text.split_at(length);
    *text = if first == '\\' && letters > 0 { rest.trim_start() } else { rest };
    Some(piece)
}

/// The place of each brace that is not escaped, and the depth after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, isize)> {
    let (mut depth, mut is_escaped) = (0, false);
    text.char_indices().filter_map(move |(at, c)| {
        let is_brace = !is_escaped && (c == '{' || c == '}');
        is_escaped = !is_escaped && c == '\\';
        is_brace.then(|| {
            depth += if c == '{' { 1 } else { -1 };
            (at, depth)
        })
    })
}

pub fn check_depth(text: &str) -> Result<(), String> {
    match depths(text).any(|(_, depth)| depth > MAX_DEPTH as isize) {
        true => Err("the braces are nested too deeply".into()),
        false => Ok(()),
    }
}

pub fn all(mut text: &str) -> Vec<&str> {
    std::iter::from_fn(|| next(&mut text)).collect()
}

/// The content of the next group, or the next piece. It is empty at the end.
pub fn argument<'a>(text: &mut &'a str) -> &'a str {
    *text = text.trim_start();
    next(text).map_or("", unbraced)
}

/// `text` without the braces around the whole of it, if it has them.
pub fn unbraced(text: &str) -> &str {
    let is_group = next(&mut { text }) == Some(text);
    text.strip_prefix('{').and_then(|it| it.strip_suffix('}')).filter(|_| is_group).unwrap_or(text)
}

/// The parts of `text` between the pieces that are among `separators`.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    let (mut rest, mut start) = (text, 0);
    loop {
        let at = text.len() - rest.len();
        match next(&mut rest) {
            Some(piece) if !separators.contains(&piece) => {}
            Some(_) => {
                parts.push(&text[start..at]);
                start = text.len() - rest.len();
            }
            None => {
                parts.push(&text[start..]);
                return parts;
            }
        }
    }
}

/// A piece in the form in which anything may follow it.
pub fn spelled(piece: &str) -> String {
    let is_word = piece.starts_with('\\') && piece.ends_with(|c: char| c.is_ascii_alphabetic());
    if is_word { format!("{piece} ") } else { piece.into() }
}

/// Takes the groups that follow a command.
pub fn groups<'a>(text: &mut &'a str) -> &'a str {
    let start = *text;
    while text.starts_with('{') {
        next(text);
    }
    &start[..start.len() - text.len()]
}

/// Takes what stands before `end`, and `end` itself.
pub fn until<'a>(text: &mut &'a str, end: &str) -> Option<&'a str> {
    let start = *text;
    loop {
        let at = start.len() - text.len();
        if next(text)? == end {
            return Some(&start[..at]);
        }
    }
}
