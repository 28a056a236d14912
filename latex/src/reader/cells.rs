//! castex's own commands, whether they stand in a file or a macro puts them together.

use castex_core::Piece;
use castex_core::tex::{self, Command, CommandKind};

use super::{Reader, Stage};
use crate::document::{Effect, Inline, Mark, Site, Use};
use crate::token::{Kind, Position, Token, braced, spelling};

impl Reader<'_> {
    /// Adds the command at `site` to the page.
    pub(super) fn accept_written(&mut self, site: Position) -> Piece {
        match tex::command_at(&self.document.sources[site.file].text, site.start) {
            Some(command) => self.accept(command, Site::Written(site), site),
            None => Piece::Nothing,
        }
    }

    /// Reads the arguments of the castex command `name` from the tokens, and adds it to the page.
    pub(super) fn accept_assembled(&mut self, name: &str, token: &Token) -> Option<Piece> {
        let mut text = format!("\\{name}");
        let (mut key, recoveries) = (name.to_string(), self.input.recoveries);
        let mut command = tex::command_at(&text, 0)?;
        while matches!(command.kind, CommandKind::Malformed { .. }) {
            if let Some(option) = self.option() {
                text += &format!("[{}]", self.code(&option));
            } else if let Some(open) = self.take_if(|next| next.kind == Kind::Open) {
                let argument = self.until(&[Kind::Close], open.at);
                text += &format!("{{{}}}", self.code(&argument));
                key += &spelling(&braced(&argument, open.at));
            } else {
                break;
            }
            command = tex::command_at(&text, 0)?;
        }
        if self.input.recoveries > recoveries {
            // An argument is not closed, so its code is not what the author meant.
            return Some(Piece::Literal);
        }
        Some(self.accept(command, Site::Assembled(key), token.at))
    }

    /// Whether `name` is `giac.tex` or `giacfr.tex`, which are then taken as read.
    pub(super) fn accept_styles(&mut self, name: &str, at: Position) -> bool {
        let command = tex::command_at(&format!("\\input{{{name}}}"), 0);
        command.map(|command| self.accept(command, Site::Assembled("input".into()), at)).is_some()
    }

    /// Tokens as the author typed them.
    fn code(&self, tokens: &[Token]) -> String {
        let typed = |token: &Token| match &token.kind {
            Kind::Command(name) if &**name == "par" => "\n".into(),
            Kind::Command(name) => format!("\\{name}"),
            Kind::Castex(site) => self.document.text(*site).into(),
            _ => token.spelling(),
        };
        tokens.iter().map(typed).collect()
    }

    /// A program or a wrapper that is begun by one of the author's environments.
    pub(super) fn assembled_environment(&mut self, name: &str, token: &Token) -> bool {
        if !tex::is_environment(name) || self.meanings.contains_key(name) {
            return false;
        }
        let mut text = format!("\\begin{{{name}}}");
        let mut site = Site::Assembled(name.into());
        if tex::command_at(&text, 0)
            .is_some_and(|it| matches!(it.kind, CommandKind::Wrapper { .. }))
        {
            self.option();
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

    fn accept(&mut self, command: Command, site: Site, at: Position) -> Piece {
        let is_french = command.kind == CommandKind::Setup { french: true };
        let loads_styles = self.document.text(at).starts_with("\\input");
        self.wrappers.follow(&command.kind, self.document.origin(at));
        let piece = self.page.accept(command, self.document.origin(at), self.diagnostics);
        let effect = match piece {
            Piece::Cell(id) => Effect::Cell(id),
            _ if loads_styles => Effect::Styles,
            _ => Effect::None,
        };
        self.document.layout.uses.push(Use { site, effect });
        if is_french {
            self.push(vec![Token::command("cx@giacfr", at)]);
        }
        piece
    }

    pub(super) fn add_piece(&mut self, piece: Piece, at: Position) {
        match piece {
            Piece::Cell(id) => {
                let is_block = self.page.cell(id).kind != castex_core::Kind::Value;
                self.add(Inline::Cell { id, is_block });
            }
            _ if self.stage != Stage::Body => {}
            Piece::Link { text, url } => {
                self.add(Inline::Marked(Mark::NewTab(url.into()), vec![Inline::Text(text)]));
            }
            Piece::Literal => self.add_unconverted(self.document.text(at).into()),
            Piece::Nothing => {}
        }
    }
}
