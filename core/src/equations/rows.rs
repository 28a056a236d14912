//! Finds the lines of a displayed formula that can have a number, as places in its source.

use std::ops::Range;

use crate::pattern;

/// The environments that number each line. Those in `ALIGNED` have pairs of columns.
const ALIGNED: [&str; 4] = ["align", "alignat", "flalign", "xalignat"];
const MANY_NUMBERS: [&str; 3] = ["gather", "eqnarray", "IEEEeqnarray"];
const ONE_NUMBER: [&str; 2] = ["equation", "multline"];
const GROUP: &str = "subequations";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    Counted,
    /// It has a number only by `\tag`.
    #[default]
    Uncounted,
    /// The start and the end of `subequations`, which are no lines, but may have a label.
    BeginGroup,
    EndGroup,
}

pub struct Tag<'a> {
    pub text: &'a str,
    /// `\tag*` has no parentheses.
    pub is_bare: bool,
}

#[derive(Default)]
pub struct Row<'a> {
    pub kind: Kind,
    pub tag: Option<Tag<'a>>,
    pub labels: Vec<&'a str>,
    /// The commands that have been understood, and that the typesetter must not see.
    pub removed: Vec<Range<usize>>,
    /// Its `\nonumber`, which MathJax and KaTeX need, and an older Pandoc does not know.
    pub nonumber: Option<Range<usize>>,
    /// Where its number goes.
    pub end: usize,
    /// How many `&` lead from its end to a free column on the right of all lines.
    pub columns_to_margin: usize,
    ampersands: usize,
}

/// Each command and each of `{`, `}` and `&` with its offset, but for those in comments.
pub fn commands(latex: &str) -> impl Iterator<Item = (usize, &str)> {
    let tokens = pattern!(r"(?s)\\[A-Za-z]+|\\.|%[^\n]*|[{}&]").find_iter(latex);
    tokens.map(|token| (token.start(), token.as_str())).filter(|(_, it)| !it.starts_with('%'))
}

/// Whether the end of `before` is directly in the argument of `\text` or its like.
pub fn is_in_text(before: &str) -> bool {
    let mut open = Vec::new();
    for (at, token) in commands(before) {
        match token {
            "{" => open.push(at),
            "}" => _ = open.pop(),
            _ => {}
        }
    }
    open.last().is_some_and(|&brace| {
        pattern!(r"\\(text[a-z]{0,6}|intertext|[mh]box)\s*$").is_match(&before[..brace])
            && before[brace..].matches('$').count().is_multiple_of(2)
    })
}

/// The end of each name of an environment that numbers its lines.
pub fn unstarred(latex: &str) -> impl Iterator<Item = usize> {
    let edges = commands(latex).filter(|(_, token)| matches!(*token, r"\begin" | r"\end"));
    let names = edges.filter_map(|(at, token)| argument(latex, at + token.len()));
    names.filter(|(name, _)| is_equation(name)).map(|(_, end)| end - 1)
}

fn is_equation(name: &str) -> bool {
    ALIGNED.iter().chain(&MANY_NUMBERS).chain(&ONE_NUMBER).any(|known| *known == name)
}

/// The group in braces that follows `at`, and the offset after it.
fn argument(latex: &str, at: usize) -> Option<(&str, usize)> {
    let start = at + pattern!(r"^\s*\{").find(&latex[at..])?.end();
    let mut depth = 0usize;
    for (offset, token) in commands(&latex[start..]) {
        match token {
            "}" if depth == 0 => return Some((&latex[start..start + offset], start + offset + 1)),
            "}" => depth -= 1,
            "{" => depth += 1,
            _ => {}
        }
    }
    None
}

/// The tag whose `\tag` ends at `at`, and the offset after it.
fn tag(latex: &str, at: usize) -> Option<(Tag<'_>, usize)> {
    let is_bare = latex[at..].starts_with('*');
    let at = at + usize::from(is_bare);
    let (text, end) = argument(latex, at).or_else(|| {
        let single = pattern!(r"^\s*(\\[A-Za-z]+|\w)").captures(&latex[at..])?.get(1)?;
        Some((single.as_str(), at + single.end()))
    })?;
    Some((Tag { text, is_bare }, end))
}

#[derive(Default)]
struct Reader<'a> {
    latex: &'a str,
    rows: Vec<Row<'a>>,
    row: Row<'a>,
    /// The outermost equation environment that is open, and the index of its first row.
    environment: Option<(&'a str, usize)>,
    /// The braces and other environments that are open.
    depth: usize,
}

pub fn of(latex: &str) -> Vec<Row<'_>> {
    let mut reader = Reader { latex, ..Reader::default() };
    let mut done = 0;
    for (at, token) in commands(latex) {
        if at >= done {
            done = reader.read(at, token).unwrap_or(done);
        }
    }
    // A number after a comment on the last line would be part of that.
    let last_line = latex.rsplit('\n').next().unwrap_or_default();
    let comment = pattern!(r"^(?:[^\\%]|\\.)*(%.*)$").captures(last_line);
    reader.end_row(latex.len() - comment.map_or(0, |found| found[1].len()), Kind::Uncounted);
    reader.rows
}

impl<'a> Reader<'a> {
    /// Gives the offset after the token's argument, if it took one.
    fn read(&mut self, at: usize, token: &str) -> Option<usize> {
        let after = at + token.len();
        match token {
            "{" => self.depth += 1,
            "}" => self.depth = self.depth.saturating_sub(1),
            "&" if self.depth == 0 => self.row.ampersands += 1,
            r"\\" if self.depth == 0 && self.has_many_numbers() => self.end_row(at, self.usual()),
            r"\nonumber" | r"\notag" if self.row.kind == Kind::Counted => {
                self.row.kind = Kind::Uncounted;
                self.row.nonumber = Some(at..after);
            }
            r"\label" => {
                let (name, end) = argument(self.latex, after)?;
                self.row.labels.push(name.trim());
                self.row.removed.push(at..end);
                return Some(end);
            }
            // More tags in one line are left where they are: KaTeX takes them in `aligned`.
            r"\tag" if self.row.tag.is_none() && !self.has_other_tags(after) => {
                let (tag, end) = tag(self.latex, after)?;
                self.row.tag = Some(tag);
                self.row.removed.push(at..end);
                return Some(end);
            }
            r"\begin" | r"\end" => {
                let (name, end) = argument(self.latex, after)?;
                if token == r"\begin" {
                    self.begin(name, at..end)
                } else {
                    self.end(name, at..end)
                }
                return Some(end);
            }
            _ => {}
        }
        None
    }

    /// Whether an inner environment that is open has tags on several of its lines.
    fn has_other_tags(&self, at: usize) -> bool {
        let start = self.latex[..at].rfind(r"\begin").unwrap_or(0);
        let end = self.latex[at..].find(r"\end").map_or(self.latex.len(), |end| at + end);
        (self.depth > 0 || self.environment.is_none())
            && self.latex[start..end].matches(r"\tag").count() > 1
    }

    fn begin(&mut self, name: &'a str, span: Range<usize>) {
        let is_equation = is_equation(name.trim_end_matches('*'));
        if name == GROUP {
            self.end_row(span.start, Kind::BeginGroup);
            self.row.removed.push(span);
        } else if is_equation && self.environment.is_none() && self.depth == 0 {
            if self.row.kind == Kind::BeginGroup {
                self.end_row(span.start, Kind::Uncounted);
            }
            self.environment = Some((name, self.rows.len()));
            self.row.kind = self.usual();
        } else {
            self.depth += 1;
        }
    }

    fn end(&mut self, name: &str, span: Range<usize>) {
        match self.environment {
            _ if name == GROUP => {
                self.end_row(span.start, Kind::EndGroup);
                self.row.removed.push(span.clone());
                self.end_row(span.end, Kind::Uncounted);
            }
            Some((open, first)) if open == name && self.depth == 0 => {
                self.end_row(span.start, Kind::Uncounted);
                self.environment = None;
                if ALIGNED.contains(&name.trim_end_matches('*')) {
                    let rows = &mut self.rows[first..];
                    let most = rows.iter().map(|row| row.ampersands).max().unwrap_or(0);
                    rows.iter_mut().for_each(|it| it.columns_to_margin = most + 1 - it.ampersands);
                }
            }
            _ => self.depth = self.depth.saturating_sub(1),
        }
    }

    fn has_many_numbers(&self) -> bool {
        self.environment.is_some_and(|(name, _)| !ONE_NUMBER.contains(&name.trim_end_matches('*')))
    }

    /// The kind of a line of the open environment, unless it says otherwise.
    fn usual(&self) -> Kind {
        match self.environment {
            Some((name, _)) if !name.ends_with('*') => Kind::Counted,
            _ => Kind::Uncounted,
        }
    }

    fn end_row(&mut self, at: usize, next: Kind) {
        let mut row = std::mem::replace(&mut self.row, Row { kind: next, ..Row::default() });
        row.end = at;
        self.rows.push(row);
    }
}
