//! Environments whose content is not LaTeX.

use super::{Command, Commands, Reader, Stage};
use crate::document::{Block, Inline};
use crate::token::{Position, Token, Tokens, braced, characters, key_values, spelling};
use castex_tex::{Category, Machine};

pub const COMMANDS: Commands = &[
    (
        "cx@verbatim",
        Command::Typeset(|reader, token| {
            let body = reader.verbatim_body(token).0;
            reader.add_code("", &body);
        }),
    ),
    ("cx@listing", Command::Typeset(listing)),
    ("cx@comment", Command::Assign(|reader, token| _ = reader.verbatim_body(token))),
    (
        "cx@rawhtml",
        Command::Assign(|reader, token| {
            let html = reader.verbatim_body(token).0;
            reader.add_html(html);
        }),
    ),
    (
        "filecontents filecontents*",
        Command::Assign(|reader, token| {
            let overwrites =
                reader.tex.option().is_some() || reader.is_defined("ver@filecontents.sty");
            let (name, body) = (reader.plain_argument(), reader.verbatim_body(token).0);
            if reader.find(&name, "tex").is_none() || overwrites {
                reader.tex.write_file(&name, body.strip_prefix('\n').unwrap_or(&body).into());
            }
        }),
    ),
    ("cx@inputlisting", Command::Typeset(input_listing)),
    (
        "rawhtmlinput",
        Command::Typeset(|reader, token| {
            let name = reader.plain_argument();
            if reader.is_for_web
                && let Some(source) = reader.load_required(&name, "html", token.at)
            {
                reader.add_html(source.text.clone());
            }
        }),
    ),
    (
        "cx@delimitedcode",
        Command::Typeset(|reader, _| {
            let delimiter = reader.plain_argument();
            let is_direct = reader.tex.pending().is_some_and(|pending| pending.is_empty());
            let Some(lexer) = reader.tex.lexer().filter(|_| is_direct) else {
                return reader.write(&delimiter);
            };
            let line = lexer.rest().split('\n').next().unwrap_or_default();
            let Some(code) = line.split_once(&delimiter).map(|it| it.0.to_string()) else {
                return reader.write(&delimiter);
            };
            lexer.jump_to(lexer.offset() + code.len() + delimiter.len());
            reader.add(Inline::Code(code));
        }),
    ),
    (
        "cx@eachline",
        Command::Assign(|reader, token| {
            let (command, body) = (reader.tex.argument(), reader.verbatim_body(token).0);
            for line in body.strip_prefix('\n').unwrap_or(&body).trim_end_matches(' ').lines().rev()
            {
                reader.tex.push(&braced(&characters(line, token.at), token.at));
                reader.tex.push(&command);
            }
        }),
    ),
    (
        "cx@copybody",
        Command::Assign(|reader, token| {
            let (name, body) = (reader.plain_argument(), reader.verbatim_body(token).0);
            let earlier = reader.tex.written_file(&name).unwrap_or_default().to_string();
            reader.tex.write_file(&name, earlier + body.strip_prefix('\n').unwrap_or(&body));
        }),
    ),
];

impl Reader<'_> {
    /// The text up to the end of the current environment, and its place if it is in a file.
    pub(super) fn verbatim_body(&mut self, token: Token) -> (String, Option<Position>) {
        let pending = self.tex.pending().map(std::mem::take).unwrap_or_default();
        let is_tokenised = pending.iter().any(|next| next.name() == Some("end"));
        let names = self.environments_begun_together();
        let Some(lexer) = self.tex.lexer().filter(|_| !is_tokenised) else {
            self.tex.push(&pending.into_iter().rev().collect::<Vec<_>>());
            return (as_typed(&self.environment_body(token.at)), None);
        };
        // The search for an optional argument may have read a little too far.
        let is_ahead = |next: &Token| {
            lexer.is_in_file() && next.at.file == lexer.file && next.at.start >= token.at.end
        };
        let (ahead, later): (Vec<_>, Vec<_>) = pending.into_iter().rev().partition(is_ahead);
        let start =
            lexer.start_of_blanks(ahead.first().map_or(lexer.offset(), |next| next.at.start));
        lexer.jump_to(start);
        let ends = names.iter().filter_map(|name| lexer.rest().find(&format!("\\end{{{name}}}")));
        let length = ends.min().unwrap_or(lexer.rest().len());
        let body = lexer.rest()[..length].to_string();
        lexer.jump_to(start + length);
        let written =
            lexer.is_in_file().then_some(Position { file: lexer.file, start, end: start + length });
        // An environment that has made every sign ordinary must still find its end.
        let end = lexer.rest().split_inclusive('}').next().unwrap_or_default().to_string();
        let after = start + length + end.len();
        if !end.is_empty() && self.tex.category('\\') != Category::Escape {
            self.tex.lexer().into_iter().for_each(|lexer| lexer.jump_to(after));
            self.tex.push(&Machine::lex(&end, token.at));
        }
        self.tex.push(&later);
        (body, written)
    }

    fn add_code(&mut self, language: &str, body: &str) {
        let body = body
            .split_once('\n')
            .filter(|(first, _)| first.trim().is_empty())
            .map_or(body, |it| it.1);
        let language = language.rsplit(']').next().unwrap_or_default().to_lowercase();
        // A `giac` class would make the listing a live cell.
        let language =
            if castex_core::Draft::is_language(&language) { String::new() } else { language };
        self.add_block(Block::Code { language, text: body.trim_end().into() });
    }

    fn add_html(&mut self, html: String) {
        if !self.is_for_web || self.stage != Stage::Body {
            return;
        }
        let has_blocks = castex_core::pattern!(
            r"(?i)</?(div|p|[uod]l|table|h[1-6r]|pre|form|section|details|center)\b"
        );
        if self.in_paragraph() && !has_blocks.is_match(&html) {
            self.add(Inline::Html(html));
        } else {
            self.add_block(Block::Html(html));
        }
    }

    /// Adds a listing with the options of the package listings.
    fn add_listing(&mut self, options: &[Token], body: &str, at: Position) {
        let with_style = |(key, value): (String, Tokens)| match key.as_str() {
            "style" => {
                key_values(&self.body_of(&format!("cx@style@listing@{}", spelling(&value)), at))
            }
            _ => vec![(key, value)],
        };
        let options: Vec<_> = key_values(options).into_iter().flat_map(with_style).collect();
        let option = |name: &str| options.iter().find(|(key, _)| key == name).map(|it| &it.1[..]);
        let language = self.plain(option("language").unwrap_or_default());
        let line = |key| spelling(option(key)?).parse::<usize>().ok();
        let lines = body.lines().take(line("lastline").unwrap_or(usize::MAX));
        let lines: Vec<_> = lines.skip(line("firstline").unwrap_or(1).saturating_sub(1)).collect();
        let body = &lines.join("\n");
        let mut caption = Tokens::new();
        if option("caption").or(option("title")).is_some() {
            caption.push(Token::command("cx@listingcaption", at));
            let parts = ["caption", "title", "label"].map(|it| option(it).unwrap_or_default());
            caption.extend(parts.into_iter().flat_map(|part| braced(part, at)));
        }
        if option("captionpos").is_none_or(|place| spelling(place) != "b") {
            self.run_list(&std::mem::take(&mut caption));
        }
        self.tex.push(&caption);
        match self.with_escapes(&options, body) {
            Some(latex) => self.tex.push_call("cx@escapedcode", &[&Machine::lex(&latex, at)], at),
            None => self.add_code(&language, body),
        }
    }

    /// The listing as LaTeX, if its options let LaTeX stand in it and some does.
    fn with_escapes(&mut self, options: &[(String, Tokens)], body: &str) -> Option<String> {
        let option = |name: &str| options.iter().find(|(key, _)| key == name).map(|it| &it.1[..]);
        let body = body.trim_start_matches(' ').trim_start_matches('\n').trim_end();
        if option("commandchars").is_some_and(|signs| spelling(signs) == r"\\\{\}") {
            let piece = castex_core::pattern!(r"(?s)(\\[a-zA-Z]+|\\.|[{}])|.");
            let pieces = piece.captures_iter(body);
            return Some(
                pieces
                    .map(|it| it.get(1).map_or_else(|| as_code(&it[0]), |it| it.as_str().into()))
                    .collect(),
            );
        }
        // Each escape has its opening and closing signs, and what LaTeX reads in their place.
        let mut escapes = Vec::new();
        if option("mathescape").is_some_and(|value| spelling(value) != "false") {
            escapes.push(("$".to_string(), "$".to_string(), "$"));
        }
        if let Some(sign) = option("escapechar").map(|sign| self.plain(sign)) {
            escapes.push((sign.clone(), sign, ""));
        }
        if let Some(signs) = option("escapeinside") {
            let (open, close) = self.within(signs, |it| (it.plain_argument(), it.plain_argument()));
            escapes.push((open, close, ""));
        }
        escapes.retain(|(open, close, _)| !open.is_empty() && !close.is_empty());
        let (mut latex, mut rest) = (String::new(), body);
        loop {
            let found = escapes.iter().filter_map(|(open, close, edge)| {
                let (code, after) = rest.split_once(open)?;
                Some((code, after.split_once(close)?, edge))
            });
            let Some((code, (inner, after), edge)) = found.min_by_key(|it| it.0.len()) else {
                return (!latex.is_empty()).then(|| latex + &as_code(rest));
            };
            latex += &format!("{}{{\\normalfont {edge}{inner}{edge}}}", as_code(code));
            rest = after;
        }
    }
}

/// LaTeX that prints `code` as it is.
fn as_code(code: &str) -> String {
    let latex = |character| match character {
        '\n' => "\\char160\\newline ".into(),
        ' ' | '\t' => "\\char160 ".into(),
        other => format!("\\char{} ", u32::from(other)),
    };
    code.chars().map(latex).collect()
}

/// Tokens as lines of code.
fn as_typed(tokens: &[Token]) -> String {
    let typed =
        |token: &Token| if token.name() == Some("par") { "\n".into() } else { token.spelling() };
    tokens.iter().map(typed).collect()
}

/// `\cx@listing{options}`. More options may follow in brackets, on the same line.
fn listing(reader: &mut Reader, token: Token) {
    let given = reader.tex.argument();
    let body = reader.verbatim_body(token).0;
    let head =
        castex_core::pattern!(r"^ *\[((?:[^\]{]|\{(?:[^{}]|\{[^{}]*\})*\})*)\]").captures(&body);
    let part = |index| head.as_ref().and_then(|head| head.get(index)).map_or("", |it| it.as_str());
    let options = [Machine::lex(&format!("{},", part(1)), token.at), given].concat();
    let code = &body[part(0).len()..];
    let first_line = code.split_once('\n').filter(|(rest, _)| rest.trim().is_empty());
    reader.add_listing(&options, first_line.map_or(code, |it| it.1), token.at);
}

/// `\cx@inputlisting{options}{file}`
fn input_listing(reader: &mut Reader, token: Token) {
    let (options, name) = (reader.tex.argument(), reader.plain_argument());
    let folder = key_values(&options).into_iter().find(|(key, _)| key == "inputpath");
    let folder = folder.map(|it| reader.plain(&it.1)).filter(|it| !it.is_empty());
    let name = folder.map_or(name.clone(), |folder| format!("{folder}/{name}"));
    let Some(source) = reader.load_required(&name, "tex", token.at) else { return };
    reader.note_companion(&name);
    reader.add_listing(&options, &source.text, token.at);
}
