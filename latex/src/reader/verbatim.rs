//! Environments whose content is not LaTeX.

use super::{Action, Commands, Reader, Stage};
use crate::document::{Block, Inline};
use crate::token::{Position, Token, key_values, spelling};

pub const COMMANDS: Commands = &[
    (
        "verbatim verbatim* verbatimtab spverbatim boxedverbatim",
        Action::Typeset(|reader, token| {
            let body = reader.verbatim_body(token).0;
            reader.add_code("", &body);
        }),
    ),
    ("lstlisting Verbatim Verbatim* BVerbatim LVerbatim minted", Action::Typeset(listing)),
    ("alltt", Action::Typeset(alltt)),
    ("comment cx@comment", Action::Assign(|reader, token| _ = reader.verbatim_body(token))),
    (
        "cx@rawhtml",
        Action::Assign(|reader, token| {
            let html = reader.verbatim_body(token).0;
            reader.add_html(html);
        }),
    ),
    (
        "filecontents filecontents*",
        Action::Assign(|reader, token| {
            reader.option();
            let (name, body) = (reader.plain_argument(), reader.verbatim_body(token).0);
            reader.files.made.insert(name, body);
        }),
    ),
    ("cx@inputlisting", Action::Typeset(input_listing)),
    (
        "rawhtmlinput",
        Action::Typeset(|reader, token| {
            let name = reader.plain_argument();
            if reader.rules.hevea
                && let Some(source) = reader.load_required(&name, "html", token.at)
            {
                reader.add_html(source.text.clone());
            }
        }),
    ),
    (
        "MakeShortVerb DefineShortVerb lstMakeShortInline",
        Action::Assign(|reader, _| {
            reader.eat('*');
            reader.option();
            reader.rules.short_verb = spelling(&reader.argument()).chars().last();
        }),
    ),
    (
        "DeleteShortVerb UndefineShortVerb lstDeleteShortInline",
        Action::Assign(|reader, _| {
            reader.rules.short_verb = None;
            reader.argument();
        }),
    ),
];

impl Reader<'_> {
    /// The text up to the end of the current environment, and its place if it is in a file.
    pub(super) fn verbatim_body(&mut self, token: &Token) -> (String, Option<Position>) {
        let pending = self.input.pending().map(std::mem::take).unwrap_or_default();
        let is_tokenised = pending.iter().any(|next| next.name() == Some("end"));
        let names = self.environments_begun_together();
        let Some(lexer) = self.input.lexer().filter(|_| !is_tokenised) else {
            self.push(pending.into_iter().rev().collect());
            return (spelling(&self.environment_body(token.at)), None);
        };
        // The search for an optional argument may have read a little too far.
        let is_ahead = |next: &Token| next.at.file == lexer.file && next.at.start >= token.at.end;
        let (ahead, later): (Vec<_>, Vec<_>) = pending.into_iter().rev().partition(is_ahead);
        let start = ahead.first().map_or(lexer.offset, |next| next.at.start);
        lexer.jump_to(start);
        let ends = names.iter().filter_map(|name| lexer.rest().find(&format!("\\end{{{name}}}")));
        let length = ends.min().unwrap_or(lexer.rest().len());
        let body = lexer.rest()[..length].to_string();
        lexer.jump_to(start + length);
        let written = Position { file: lexer.file, start, end: start + length };
        self.push(later);
        (body, Some(written))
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
        if !self.rules.hevea || self.stage != Stage::Body {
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
        let options = key_values(options);
        let option = |name: &str| options.iter().find(|(key, _)| key == name).map(|it| &it.1[..]);
        let language = self.plain(option("language").unwrap_or_default());
        self.add_code(&language, body);
        if let Some(caption) = option("caption") {
            self.push_call(
                "cx@listingcaption",
                &[caption, option("label").unwrap_or_default()],
                at,
            );
        }
    }
}

fn listing(reader: &mut Reader, token: &Token) {
    let body = reader.verbatim_body(token).0;
    let head = match token.name() {
        Some("minted") => castex_core::pattern!(r"^ *(?:\[([^\]]*)\])?\s*\{(.*?)\}"),
        _ => castex_core::pattern!(r"^ *\[((?:[^\]{]|\{(?:[^{}]|\{[^{}]*\})*\})*)\]"),
    };
    let head = head.captures(&body);
    let part = |index| head.as_ref().and_then(|head| head.get(index)).map_or("", |it| it.as_str());
    let options = reader.lex(&format!("{},language={}", part(1), part(2)), token.at);
    reader.add_listing(&options, &body[part(0).len()..], token.at);
}

/// `\cx@inputlisting{options}{file}`
fn input_listing(reader: &mut Reader, token: &Token) {
    let (options, name) = (reader.argument(), reader.plain_argument());
    let Some(source) = reader.load_required(&name, "tex", token.at) else { return };
    reader.note_companion(&name);
    let line = |key: &str| {
        let value = key_values(&options).into_iter().find(|(name, _)| name == key)?.1;
        spelling(&value).parse::<usize>().ok()
    };
    let lines = source.text.lines().take(line("lastline").unwrap_or(usize::MAX));
    let lines: Vec<_> = lines.skip(line("firstline").unwrap_or(1).saturating_sub(1)).collect();
    reader.add_listing(&options, &lines.join("\n"), token.at);
}

/// Verbatim but for commands and braces.
fn alltt(reader: &mut Reader, token: &Token) {
    let body = reader.verbatim_body(token).0;
    let special = castex_core::pattern!(r"(?s)\\\(.*?\\\)|\\.|[$%&#~ \n]");
    let latex =
        special.replace_all(body.trim_matches('\n'), |found: &regex::Captures| match &found[0] {
            "\n" => "\\char160\\newline{}".into(),
            " " => "\\char160{}".into(),
            single if single.len() == 1 => format!("\\char{}{{}}", single.as_bytes()[0]),
            command => command.to_string(),
        });
    let tokens = reader.lex(&format!("\\cx@block{{alltt}}\\ttfamily {latex}"), token.at);
    reader.push(tokens);
}
