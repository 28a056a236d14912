//! castex's own commands, whether they stand in a file or a macro puts them together.

use castex_core::tex::{self, Command as CastexCommand, CommandKind};
use castex_core::{Diagnostic, Piece};
use castex_tex::Kind;

use super::{Command, Commands, Reader, scanners};
use crate::document::{Effect, Inline, Mark, Site, Use};
use crate::token::{Position, Token, braced, spelling};

pub const COMMANDS: Commands = &[(
    "verb Verb lstinline mintinline",
    // Only a macro's argument comes this way. The scanner has taken what stands in a file.
    Command::Typeset(|reader, token| {
        reader.tex.eat('*');
        if token.name() != Some("verb") {
            reader.tex.option();
        }
        if token.name() == Some("mintinline") {
            reader.tex.argument();
        }
        let code = reader.tex.verbatim_argument(token);
        reader.add(Inline::Code(spelling(&code)));
    }),
)];

pub fn castex_commands() -> impl Iterator<Item = &'static str> {
    tex::command_names()
}

/// A castex command whose arguments come from macros.
pub fn assembled(reader: &mut Reader, token: Token) {
    let piece = reader.accept_assembled(token);
    reader.add_piece(piece, token.at);
}

impl Reader<'_> {
    /// A command that the scanner has cut from a file with its arguments.
    pub(super) fn literal(&mut self, text: &str, token: Token) {
        match scanners::verbatim(text) {
            Some((code, _)) if self.is_typesetting() => self.add(Inline::Code(code.into())),
            Some(_) => {}
            None => {
                let piece = self.accept_written(text, token.at);
                self.add_piece(piece, token.at);
            }
        }
    }

    /// Adds the command `text` to the page.
    pub(super) fn accept_written(&mut self, text: &str, at: Position) -> Piece {
        let is_in_file = self.document.text(at) == text;
        let (command, site) = match is_in_file {
            true => {
                (tex::command_at(&self.document.sources[at.file].text, at.start), Site::Written(at))
            }
            false => (tex::command_at(text, 0), Site::Assembled(text[1..].into())),
        };
        command.map_or(Piece::Nothing, |command| self.accept(command, site, at))
    }

    /// Reads the arguments of a castex command from the tokens, and adds it to the page.
    pub(super) fn accept_assembled(&mut self, token: Token) -> Piece {
        let name = token.name().unwrap_or_default();
        let (mut text, mut key) = (format!("\\{name}"), name.to_string());
        let is_unfinished = |it: &CastexCommand| matches!(it.kind, CommandKind::Malformed { .. });
        while tex::command_at(&text, 0).is_some_and(|command| is_unfinished(&command)) {
            if let Some(option) = self.tex.option() {
                text += &format!("[{}]", code(&option));
            } else if let Some(open) = self.tex.take_if(Token::is_open) {
                let argument = self.tex.rest_of_group(open.at);
                text += &format!("{{{}}}", code(&argument));
                key += &spelling(&braced(&argument, open.at));
            } else {
                break;
            }
        }
        // If an argument is not closed, its code is not what the author meant.
        let command = tex::command_at(&text, 0).filter(|_| self.tex.faults.is_empty());
        command.map_or(Piece::Literal, |it| self.accept(it, Site::Assembled(key), token.at))
    }

    /// Whether `name` is `giac.tex` or `giacfr.tex`, which are then taken as read.
    pub(super) fn accept_styles(&mut self, name: &str, at: Position) -> bool {
        let command = tex::command_at(&format!("\\input{{{name}}}"), 0);
        command.map(|command| self.accept(command, Site::Assembled("input".into()), at)).is_some()
    }

    /// A program or a wrapper that one of the author's environments begins, or a command that is
    /// written as an environment.
    pub(super) fn castex_environment(&mut self, name: &str, token: Token) -> bool {
        let is_command = tex::is_command(name) && self.meaning(name).primitive().is_some();
        if !(is_command || (tex::is_environment(name) && !self.is_defined(name))) {
            return false;
        }
        let mut text = format!("\\begin{{{name}}}");
        let mut site = Site::Assembled(name.into());
        if tex::command_at(&text, 0)
            .is_some_and(|it| matches!(it.kind, CommandKind::Wrapper { .. }))
        {
            self.tex.option();
        } else if is_command {
            let (body, written) = self.verbatim_body(token);
            let body = body.trim();
            text = if body.starts_with(['{', '[']) {
                format!("\\{name}{body}")
            } else {
                format!("\\{name}{{{body}}}")
            };
            let length = format!("\\end{{{name}}}").len();
            let whole =
                written.map(|it| Position { start: token.at.start, end: it.end + length, ..it });
            site = whole
                .filter(|it| self.document.text(*it).starts_with("\\begin"))
                .map_or(site, Site::Written);
            let note = Diagnostic::note(format!("{name} is a command, and is read as one"));
            self.diagnostics
                .push(note.at(self.document.origin(token.at)).help(format!("write \\{name}{{…}}")));
        } else {
            let (body, written) = self.verbatim_body(token);
            text += &format!("{body}\\end{{{name}}}");
            site = written.map_or(site, Site::Wrapped);
        }
        if let Some(command) = tex::command_at(&text, 0) {
            let piece = self.accept(command, site, token.at);
            self.add_piece(piece, token.at);
        }
        true
    }

    fn accept(&mut self, command: CastexCommand, site: Site, at: Position) -> Piece {
        if let Some(piece) = self.earlier_piece(&site, at) {
            return piece;
        }
        let is_french = command.kind == CommandKind::Setup { french: true };
        let loads_styles = self.document.text(at).starts_with("\\input");
        self.wrappers.follow(&command.kind, self.document.origin(at));
        let piece = self.page.accept(command, self.document.origin(at), self.diagnostics);
        self.remember_piece(&site, at, &piece);
        let effect = match piece {
            Piece::Cell(id) => Effect::Cell(id),
            _ if loads_styles => Effect::Styles,
            _ => Effect::None,
        };
        self.document.layout.uses.push(Use { site, effect });
        if is_french {
            self.tex.put_back(Token::command("cx@giacfr", at));
        }
        piece
    }

    pub(super) fn add_piece(&mut self, piece: Piece, at: Position) {
        match piece {
            Piece::Cell(id) => {
                let is_block = self.page.cell(id).kind != castex_core::Kind::Value;
                self.add(Inline::Cell { id, is_block });
            }
            _ if !self.is_typesetting() => {}
            Piece::Link { text, url } => {
                let is_usual = text == tex::LINK_TEXT;
                let text = if is_usual { self.value_of("cx@giaclinkname") } else { text };
                self.add(Inline::Marked(Mark::NewTab(url.into()), vec![Inline::Text(text)]));
            }
            Piece::Literal => self.add_unconverted(self.document.text(at).into()),
            Piece::Nothing => {}
        }
    }
}

/// Tokens as the author typed them.
fn code(tokens: &[Token]) -> String {
    let typed = |token: &Token| match (token.name(), token.kind) {
        (Some("par"), _) => "\n".into(),
        (Some(name), Kind::Command(_)) => format!("\\{name}"),
        _ => token.spelling(),
    };
    tokens.iter().map(typed).collect()
}
