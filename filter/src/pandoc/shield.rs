//! Hides commands from Pandoc's readers, which mangle some, behind tokens that come back as code.

use std::ops::Range;

use castex_core::markdown::{self, What};
use castex_core::tex::{self, Command};
use castex_core::{Origin, pattern, prose};

/// A character for private use. It starts a token, and keeps one in Markdown from touching a backtick or a brace.
pub const MARK: char = '\u{e0c5}';

pub struct Shielded {
    pub command: Command,
    pub written: String,
    pub origin: Option<Origin>,
    pub came_back: bool,
}

#[derive(Default)]
pub struct Shield {
    pub commands: Vec<Shielded>,
}

impl Shield {
    /// `origin` gives the place of a span of `text`, if that is known.
    pub fn markdown(
        &mut self,
        text: &str,
        origin: impl Fn(Range<usize>) -> Option<Origin>,
    ) -> String {
        let commands =
            markdown::find(text, false).into_iter().filter_map(|found| match found.what {
                What::Command(command) => Some(command),
                _ => None,
            });
        self.replace(text, commands, origin, |token, written| {
            // The columns of Pandoc's tables are counted in characters.
            const MARKS_AND_BACKTICKS: usize = 4;
            let width = written
                .lines()
                .next()
                .unwrap_or_default()
                .chars()
                .count()
                .saturating_sub(MARKS_AND_BACKTICKS);
            format!("{MARK}`{token:width$}`{MARK}")
        })
    }

    pub fn latex(&mut self, text: &str) -> String {
        self.replace(
            text,
            tex::commands_in(text).into_iter(),
            |_| None,
            |token, _| format!("\\verb|{token}|"),
        )
    }

    fn replace(
        &mut self,
        text: &str,
        commands: impl Iterator<Item = Command>,
        origin: impl Fn(Range<usize>) -> Option<Origin>,
        spell: impl Fn(&str, &str) -> String,
    ) -> String {
        let edits = commands.map(|command| {
            let (span, written) = (command.span.clone(), text[command.span.clone()].to_string());
            let token = spell(&format!("{MARK}{}", self.commands.len()), &written);
            self.commands.push(Shielded {
                command,
                written,
                origin: origin(span.clone()),
                came_back: false,
            });
            (span, token)
        });
        prose::splice(text, edits)
    }

    /// The index of the command that a code node's text stands for.
    pub fn index(&self, code: &str) -> Option<usize> {
        code.trim().strip_prefix(MARK)?.parse().ok().filter(|&index| index < self.commands.len())
    }

    /// Puts the commands back into text that Pandoc kept verbatim, such as a formula.
    pub fn restore(&mut self, text: &mut String) {
        if !text.contains(MARK) {
            return;
        }
        let tokens = pattern!(r"\x{e0c5}`\x{e0c5}(\d+) *`\x{e0c5}|\\verb\|\x{e0c5}(\d+)\|");
        let restored = tokens.replace_all(text, |token: &regex::Captures| {
            let index = token
                .get(1)
                .or(token.get(2))
                .and_then(|index| index.as_str().parse::<usize>().ok());
            index.and_then(|index| self.commands.get_mut(index)).map_or(String::new(), |shielded| {
                shielded.came_back = true;
                shielded.written.clone()
            })
        });
        *text = restored.into_owned();
    }
}

/// The text with spaces for its tabs, as Pandoc alone reads it, but for those in cells. If Pandoc is
/// asked to keep a tab in raw TeX, it repeats the end of that TeX as prose.
pub fn without_tabs(text: &str, stop: usize) -> String {
    if !text.contains('\t') {
        return text.into();
    }
    let cells =
        markdown::find(text, false).into_iter().filter(|it| matches!(it.what, What::Fence(_)));
    let mut cells = cells.map(|found| found.span).peekable();
    let (mut spaced, mut column) = (String::new(), 0);
    for (at, c) in text.char_indices() {
        while cells.next_if(|cell| cell.end <= at).is_some() {}
        let width = if c == '\t' { stop - column % stop } else { 1 };
        column = if c == '\n' { 0 } else { column + width };
        match c {
            '\t' if cells.peek().is_none_or(|cell| at < cell.start) => spaced += &" ".repeat(width),
            _ => spaced.push(c),
        }
    }
    spaced
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_hidden_at_their_own_width_and_come_back_whole() {
        let written = r"| \giacinput{a|b_c*2} | `\giac{1}` |";
        let mut shield = Shield::default();
        let mut text = shield.markdown(written, |_| None);
        assert!(!text.contains("giacinput") && text.contains(r"`\giac{1}`"), "{text}");
        assert_eq!(text.chars().count(), written.chars().count());
        assert_eq!(shield.index(text.split('`').nth(1).unwrap()), Some(0));
        assert_eq!(shield.index(&format!("{MARK}1")), None);
        shield.restore(&mut text);
        assert_eq!((text.as_str(), shield.commands[0].came_back), (written, true));
    }

    #[test]
    fn in_latex_a_command_becomes_verbatim_text() {
        let text = Shield::default().latex(r"a \giac{5 % 2} b");
        assert_eq!(text, format!(r"a \verb|{MARK}0| b"));
    }
}
