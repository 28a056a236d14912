//! An author's file, and places in it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, bail};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use regex::bytes::Regex;

use crate::{Diagnostic, Diagnostics};

#[derive(Debug)]
pub struct Source {
    /// The path as the author would write it.
    pub name: String,
    pub text: String,
    /// The encoding that was assumed for a file that is not UTF-8 and does not say what it is.
    pub guessed_encoding: Option<&'static str>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), guessed_encoding: None })
    }

    /// Reads a file in any usual encoding. Lines end in `\n` afterwards.
    pub fn read(path: &Path) -> anyhow::Result<Arc<Self>> {
        let bytes =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Self::decode(path.display().to_string(), &bytes)
    }

    pub fn decode(name: String, bytes: &[u8]) -> anyhow::Result<Arc<Self>> {
        let known = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| sniff(bytes));
        let (text, ..) = known.unwrap_or(WINDOWS_1252).decode(bytes);
        if text.contains('\0') {
            bail!("{name} is not a text file: save it as plain text, in UTF-8");
        }
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let guessed_encoding = known.is_none().then_some("Latin-1");
        Ok(Arc::new(Self { name, text, guessed_encoding }))
    }

    /// The first place of the first line of `text`.
    pub fn find(self: &Arc<Self>, text: &str) -> Option<Origin> {
        let line = text.trim().lines().next()?;
        self.text.find(line).map(|at| self.at(at..at + line.len()))
    }

    /// The place of the key `name` in a YAML or TOML table.
    pub fn key(self: &Arc<Self>, table: &str, name: &str) -> Option<Origin> {
        let key = regex::Regex::new(&format!(r"\b{}\s*[:=\]]", regex::escape(name))).ok()?;
        let start = key.find_at(&self.text, self.text.find(table)?)?.start();
        Some(self.at(start..start + name.len()))
    }

    pub fn warn_of_guess(self: &Arc<Self>, diagnostics: &mut Diagnostics) {
        let Some(encoding) = self.guessed_encoding else { return };
        let first = self.text.char_indices().find(|(_, c)| !c.is_ascii());
        let warning =
            Diagnostic::warning(format!("this file is not UTF-8, and is read as {encoding}"));
        let warning = warning.at(first.map(|(at, c)| self.at(at..at + c.len_utf8())));
        diagnostics.push(warning.help("if this character is wrong, save the file as UTF-8"));
    }

    pub fn at(self: &Arc<Self>, span: Range<usize>) -> Origin {
        Origin { source: self.clone(), span }
    }
}

/// The encoding of a file without a byte-order mark, where its bytes or its `inputenc` option tell.
fn sniff(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => return Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => return Some(UTF_16BE),
        _ if std::str::from_utf8(bytes).is_ok() => return Some(encoding_rs::UTF_8),
        _ => {}
    }
    let declared = Regex::new(r"(?m-u)^[^%\n]*\\usepackage\s*\[([\w-]+)\]\s*\{inputenc\}").ok()?;
    let option = declared.captures(bytes)?.get(1)?.as_bytes();
    let label: &[u8] = match option {
        b"ansinew" => b"windows-1252",
        b"applemac" => b"macintosh",
        b"latin9" => b"iso-8859-15",
        other => other,
    };
    Encoding::for_label(label).filter(|&encoding| encoding != encoding_rs::UTF_8)
}

/// A byte range of a source.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Origin {
    /// From 1.
    pub fn line(&self) -> usize {
        let before = self.source.text.bytes().take(self.span.start);
        before.filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn text(&self) -> &str {
        self.source.text.get(self.span.clone()).unwrap_or_default()
    }

    /// Where line `index` of `body` stands in here. Hosts strip indentation and quote marks from a
    /// cell's body, so its lines are looked for and not counted.
    pub(crate) fn line_of(&self, body: &str, index: usize) -> Option<Origin> {
        let text = self.text();
        let opening = if text.starts_with(['`', '~']) { text.find('\n') } else { text.find('{') };
        let mut span = opening.map_or(0..0, |at| at..at);
        for line in body.split('\n').take(index + 1).map(|line| line.trim_end_matches('\r')) {
            let start = span.end + text[span.end..].find(line)?;
            span = start..start + line.len();
        }
        Some(self.source.at(self.span.start + span.start..self.span.start + span.end))
    }

    /// The character at `column`, counted from 1, or the last one.
    pub(crate) fn column(&self, column: usize) -> Origin {
        match self.text().char_indices().take(column.max(1)).last() {
            Some((at, c)) => {
                self.source.at(self.span.start + at..self.span.start + at + c.len_utf8())
            }
            None => self.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_what_editors_save() {
        let check = |bytes: &[u8], text: &str, guessed: bool| {
            let source = Source::decode("a.tex".into(), bytes).unwrap();
            assert!(source.text.ends_with(text), "{:?}", source.text);
            assert_eq!(source.guessed_encoding.is_some(), guessed);
        };
        check(b"\xef\xbb\xbfa\r\nb\rc", "a\nb\nc", false);
        check(b"\xff\xfea\0\xe9\0", "aé", false);
        check(b"a\0b\0\xe9\0", "abé", false);
        check(b"caf\xe9", "café", true);
        check(b"\\usepackage[applemac]{inputenc} \x8e", "é", false);
        check(b"\\usepackage[latin2]{inputenc} \xb3", "ł", false);
        assert!(Source::decode("a.docx".into(), b"PK\x03\x04\0\0").is_err());
    }
}
