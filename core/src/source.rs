//! An author's file, and places in it.

use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{bail, ensure};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::{Diagnostic, Diagnostics, Encoding, files};

/// In bytes. Giac's whole manual is a tenth of this.
const LARGEST_SOURCE: usize = 20_000_000;

#[derive(Debug)]
pub struct Source {
    /// The path as the author would write it.
    pub name: String,
    pub text: String,
    /// What the file was read as.
    pub encoding: Encoding,
    /// Whether the file is not Unicode, and nothing says what it is.
    pub is_guessed: bool,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self::plain(name.into(), text.into()))
    }

    fn plain(name: String, text: String) -> Self {
        Self {
            name,
            text,
            encoding: Encoding::UTF_8,
            is_guessed: false,
            line_starts: OnceLock::new(),
        }
    }

    pub fn read(path: &Path) -> anyhow::Result<Arc<Self>> {
        Self::read_as(path, None)
    }

    /// `declared` is the encoding that another file of the document gives.
    pub fn read_as(path: &Path, declared: Option<Encoding>) -> anyhow::Result<Arc<Self>> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(LARGEST_SOURCE as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| {
                let help = match error.kind() {
                    ErrorKind::NotFound => files::suggestion(path),
                    ErrorKind::IsADirectory => Some("name a file in it".into()),
                    _ => Some("check that you may read it".into()),
                };
                Diagnostic::error(format!("cannot read {}: {error}", path.display()))
                    .help(help.unwrap_or_else(|| "check its name and its folder".into()))
            })?;
        Self::check_size(&path.display().to_string(), bytes.len())?;
        Self::decode_as(path.display().to_string(), &bytes, declared)
    }

    pub fn check_size(name: &str, bytes: usize) -> anyhow::Result<()> {
        ensure!(
            bytes <= LARGEST_SOURCE,
            "{name} is too large: the limit is {} MB, so split it into several documents",
            LARGEST_SOURCE / 1_000_000
        );
        Ok(())
    }

    /// The text of bytes in any usual encoding, with composed accents and `\n` at the ends of lines.
    pub fn decode(name: String, bytes: &[u8]) -> anyhow::Result<Arc<Self>> {
        Self::decode_as(name, bytes, None)
    }

    fn decode_as(
        name: String,
        bytes: &[u8],
        declared: Option<Encoding>,
    ) -> anyhow::Result<Arc<Self>> {
        let own =
            || Encoding::declared(&tidy(&String::from_utf8_lossy(bytes))).map(|found| found.0);
        let unicode = Encoding::unicode(bytes);
        let known = unicode.or_else(own).or(declared);
        // A file that two editors have worked on is UTF-8 in parts. In any other, `Ã` hardly occurs.
        let is_mixed = unicode.is_none()
            && bytes.utf8_chunks().any(|chunk| {
                chunk.valid().contains(['\u{feff}', 'é', 'è', 'à', 'ä', 'ö', 'ü', 'á', 'ó', 'ñ'])
            });
        let (encoding, text) = if is_mixed {
            let stray = |chunk: std::str::Utf8Chunk| {
                let ascii = chunk.valid().bytes().filter(u8::is_ascii);
                ascii.chain(chunk.invalid().iter().copied()).collect::<Vec<_>>()
            };
            let encoding = known.unwrap_or_else(|| {
                Encoding::guess(&bytes.utf8_chunks().flat_map(stray).collect::<Vec<_>>())
            });
            let parts = bytes.utf8_chunks();
            (
                encoding,
                parts
                    .map(|chunk| chunk.valid().to_string() + &encoding.decode(chunk.invalid()))
                    .collect(),
            )
        } else {
            let encoding = known.unwrap_or_else(|| Encoding::guess(bytes));
            (encoding, encoding.decode(bytes))
        };
        // Some editors and cloud drives pad a file with zeros, which TeX never reaches.
        let has_lines = |it: &&str| it.contains(['\n', '\r']);
        let text = Some(text.trim_end_matches('\0')).filter(has_lines).unwrap_or(&text);
        if text.contains('\0') || ["%PDF-", "{\\rtf"].iter().any(|start| text.starts_with(start)) {
            bail!("{name} is not a text file: save it as plain text, in UTF-8");
        }
        Ok(Arc::new(Self {
            encoding,
            is_guessed: known.is_none(),
            ..Self::plain(name, tidy(text))
        }))
    }

    /// The first place of the first line of `text`.
    pub fn find(self: &Arc<Self>, text: &str) -> Option<Origin> {
        let line = text.trim().lines().next()?;
        self.text.find(line).map(|at| self.at(at..at + line.len()))
    }

    /// The place of the key `name` in a YAML or TOML table.
    pub fn key(self: &Arc<Self>, table: &str, name: &str) -> Option<Origin> {
        let key = regex::Regex::new(&format!(r#"\b{}["']?\s*[:=\]]"#, regex::escape(name))).ok()?;
        let table = self.text.to_ascii_lowercase().find(table)?;
        let start = key.find_at(&self.text, table)?.start();
        Some(self.at(start..start + name.len()))
    }

    /// The one-byte encoding that it declares to LaTeX.
    pub fn declared(&self) -> Option<Encoding> {
        Encoding::declared(&self.text).map(|found| found.0)
    }

    pub fn note_guess(self: &Arc<Self>, diagnostics: &mut Diagnostics) {
        if !self.is_guessed {
            return;
        }
        let first = self.text.char_indices().find(|(_, c)| !c.is_ascii());
        let note = format!("this file is not UTF-8, and is read as {}", self.encoding.name());
        let note = Diagnostic::note(note).at(first.map(|(at, c)| self.at(at..at + c.len_utf8())));
        diagnostics.push(note.help("if this character is wrong, save the file as UTF-8"));
    }

    pub fn at(self: &Arc<Self>, span: Range<usize>) -> Origin {
        Origin { source: self.clone(), span, quote: None }
    }

    /// Whether the name ends in one of `extensions`, in any letter case.
    pub fn is_a(&self, extensions: &[&str]) -> bool {
        extensions.contains(&files::extension(Path::new(&self.name)).as_str())
    }

    /// The line that holds `offset`: its number from 1, and its range without the line break.
    pub(crate) fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let number = starts.partition_point(|&start| start <= offset);
        (number, starts[number - 1]..starts.get(number).map_or(self.text.len(), |next| next - 1))
    }
}

/// Text without what depends on the system that saved it: byte-order marks, the kind of line end,
/// the end-of-file mark of DOS, and accents that stand apart from their letters.
pub fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let is_composed = text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes;
    if is_composed { text } else { text.nfc().collect() }
}

/// A byte range of a source.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Arc<Source>,
    pub span: Range<usize>,
    pub quote: Option<Arc<Quote>>,
}

/// What a message shows so that a cell can be found without trusting a line number.
#[derive(Debug)]
pub struct Quote {
    /// The whole cell.
    pub span: Range<usize>,
    pub heading: Option<String>,
    /// Whether the source is only the cell's text, and not a file.
    pub is_loose: bool,
}

impl Origin {
    /// From 1.
    pub fn line(&self) -> usize {
        self.source.line_at(self.span.start).0
    }

    pub fn text(&self) -> &str {
        self.source.text.get(self.span.clone()).unwrap_or_default()
    }

    /// The place of a cell whose text is `written`, for a host that may not know its file.
    pub fn quoting(known: Option<Self>, written: &str, heading: Option<String>) -> Self {
        let is_loose = known.is_none();
        let origin = known.unwrap_or_else(|| Source::new("", written).at(0..written.len()));
        Self {
            quote: Some(Arc::new(Quote { span: origin.span.clone(), heading, is_loose })),
            ..origin
        }
    }

    fn part(&self, span: Range<usize>) -> Self {
        Self { span: self.span.start + span.start..self.span.start + span.end, ..self.clone() }
    }

    pub(crate) fn first(&self, word: &str) -> Option<Self> {
        self.text().find(word).map(|at| self.part(at..at + word.len()))
    }

    /// Where line `index` of `body` stands in here. Hosts strip indentation and quote marks from a
    /// cell's body and may change its tabs, so its lines are looked for and not counted.
    pub(crate) fn line_of(&self, body: &str, index: usize) -> Option<Origin> {
        let text = self.text();
        let is_fence = text.starts_with("```") || text.starts_with("~~~");
        let opening = match text.find(if is_fence { '\n' } else { '{' }) {
            Some(at) if text != body => at,
            _ => 0,
        };
        let mut span = opening..opening;
        let body = tidy(body);
        for line in body.split('\n').take(index + 1) {
            let rest = &text[span.end..];
            let (start, length) = rest.find(line).map(|at| (at, line.len())).or_else(|| {
                // Escapes such as `\%` hide the line, but it is the next one all the same.
                let start = if span.is_empty() && !is_fence { 0 } else { rest.find('\n')? + 1 };
                let skip = rest[start..].find(line.split_whitespace().next()?.chars().next()?)?;
                Some((start + skip, rest[start + skip..].lines().next()?.len()))
            })?;
            span = span.end + start..span.end + start + length;
        }
        Some(self.part(span))
    }

    /// The character at `column`, counted from 1, or the last one.
    pub(crate) fn column(&self, column: usize) -> Origin {
        let found = self.text().char_indices().take(column.max(1)).last();
        found.map_or(self.clone(), |(at, c)| self.part(at..at + c.len_utf8()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: &[u8], text: &str, guess: Option<&str>) {
        let source = Source::decode("a.tex".into(), bytes).unwrap();
        assert!(source.text.ends_with(text), "{:?}", source.text);
        assert_eq!(source.is_guessed.then(|| &source.encoding.name()[..3]), guess, "{text}");
    }

    #[test]
    fn decodes_what_editors_save() {
        check(b"\xef\xbb\xbfa\r\nb\rc\x1a", "a\nb\nc", None);
        check(b"\xff\xfea\0\xe9\0", "aé", None);
        check(b"a\0b\0\xe9\0", "abé", None);
        check(b"\x20\x1c\0a\0b\0\xe9", "“abé", None);
        check("e\u{301}te\u{301}".as_bytes(), "été", None);
        check(b"\\usepackage[applemac]{inputenc} \x8e", "é", None);
        check(b"% a\r\\RequirePackage[latin1, latin2]{inputenc} \xb3", "ł", None);
        check(b"\\usepackage[cp850]{inputenc} \x82", "é", None);
        check("\\usepackage[latin1]{inputenc} é".as_bytes(), " é", None);
        check(b"\\usepackage[utf8]{inputenc} caf\xe9", "café", Some("Lat"));
        check(b"%\\usepackage[applemac]{inputenc}\ncaf\xe9", "café", Some("Lat"));
        check(b"d\xc3\xa9j\xe0 \xc3\xa9t\xe9", "déjà été", Some("Lat"));
        check(b"\xc7 \xf3\xf5\xed\xdc\xf1\xf4\xe7\xf3\xe7 \xe5\xdf\xed\xe1\xe9 \xf3\xf5\xed\xe5\xf7\xde\xf2", "Η συνάρτηση είναι συνεχής", Some("win"));
        for bytes in [&b"PK\x03\x04\0\0"[..], b"{\\rtf1 a}", b"%PDF-1.4"] {
            assert!(Source::decode("a.tex".into(), bytes).is_err());
        }
    }

    #[test]
    fn tells_windows_from_mac_and_dos() {
        let mac = Encoding::Standard(encoding_rs::MACINTOSH);
        for text in [
            "café",
            "Équation",
            "l’eau",
            "à",
            "Lösung",
            "Größe für",
            "año",
            "función aquí",
            "“a” + 2–3",
            "«\u{a0}été\u{a0}»",
            "a\u{a0}:=2",
            "30°",
            "ça",
            "THÉORÈME",
            "naïve",
            "où",
            "1…3",
        ] {
            for (encoding, name) in [(Encoding::WINDOWS, "Lat"), (mac, "Mac")] {
                let byte = |c| encoding.bytes().find(|it| it.0 == c).map_or(c as u8, |it| it.1);
                check(&text.chars().map(byte).collect::<Vec<_>>(), text, Some(name));
            }
        }
        check(b"d\x82riv\x82e \x85 l'origine", "dérivée à l'origine", Some("DOS"));
    }
}
