//! Reads a command's arguments verbatim.

pub struct Arguments<'a> {
    text: &'a str,
    at: usize,
}

pub enum Missing {
    Absent,
    Unclosed,
}

impl<'a> Arguments<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    /// The offset after the last argument that was read.
    pub fn end(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn skip(&mut self, expected: &str) {
        if self.rest().starts_with(expected) {
            self.at += expected.len();
        }
    }

    /// Where the next argument would start. As in TeX, a blank line ends the search.
    fn next(&self) -> usize {
        let mut rest = self.rest().trim_start_matches([' ', '\t', '\r']);
        while let Some(line) = rest.strip_prefix('%').and_then(|comment| comment.split_once('\n')) {
            rest = line.1.trim_start_matches([' ', '\t', '\r']);
        }
        // In a Markdown quotation the next line starts with `>`.
        if let Some(line) = rest.strip_prefix('\n') {
            rest = line.trim_start_matches([' ', '\t', '>']);
        }
        self.text.len() - rest.len()
    }

    fn delimited(&mut self, open: u8, close: u8, is_code: bool) -> Result<&'a str, Missing> {
        let start = self.next();
        if self.text.as_bytes().get(start) != Some(&open) {
            return Err(Missing::Absent);
        }
        let inside = &self.text[start + 1..];
        let length = closing(inside, close, is_code).ok_or(Missing::Unclosed)?;
        self.at = start + length + 2;
        Ok(&inside[..length])
    }

    pub fn group(&mut self) -> Result<&'a str, Missing> {
        self.delimited(b'{', b'}', false)
    }

    /// A group that holds no castex command. One that seems to has lost its closing brace.
    pub fn code(&mut self) -> Result<&'a str, Missing> {
        self.delimited(b'{', b'}', true)
    }

    pub fn optional(&mut self) -> Option<&'a str> {
        self.delimited(b'[', b']', false).ok()
    }

    /// The file name in `\input giac.tex`.
    pub fn word(&mut self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix(' ')?.trim_start_matches(' ');
        let word = rest.split(|c: char| c.is_whitespace() || "\\%".contains(c)).next()?;
        self.at = self.text.len() - rest.len() + word.len();
        Some(word)
    }

    pub fn control_word(&mut self) -> Option<&'a str> {
        let name = super::name_at(self.text, self.at)?;
        self.at += 1 + name.len();
        Some(name)
    }

    /// The text up to `end`, which is passed over.
    pub fn until(&mut self, end: &str) -> Option<&'a str> {
        let (body, _) = self.rest().split_once(end)?;
        self.at += body.len() + end.len();
        Some(body)
    }

    /// The same, unless `stop` comes first.
    pub fn until_before(&mut self, end: &str, stop: &str) -> Option<&'a str> {
        let rest = self.rest();
        let is_either = |&at: &usize| rest[at..].starts_with(end) || rest[at..].starts_with(stop);
        let at = rest.match_indices(['\\', '\n']).map(|(at, _)| at).find(is_either)?;
        rest[at..].starts_with(end).then(|| self.until(end))?
    }
}

/// The offset of the `close` that is outside all braces and strings.
fn closing(inside: &str, close: u8, is_code: bool) -> Option<usize> {
    let text = inside.as_bytes();
    let (mut at, mut depth) = (0, 0usize);
    while let Some(&byte) = text.get(at) {
        match byte {
            _ if byte == close && depth == 0 => return Some(at),
            b'\\' if is_code && super::name_at(inside, at).is_some_and(super::is_command) => break,
            b'\\' => at += 1,
            b'"' => at += string_length(&text[at + 1..]).unwrap_or(0),
            b'{' => depth += 1,
            b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        at += 1;
    }
    None
}

/// The length of a string up to and with its closing quote. A quote that is not closed on its line
/// starts no string.
fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\n' => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
