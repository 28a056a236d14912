//! The formulas and commands in a site's Markdown, and which of them a place in a page comes from.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use castex_core::markdown::{self, Escaped, Notation, What};
use castex_core::{Diagnostic, Diagnostics, Origin, Source, equations, files, pattern, tex};
use html_escape::decode_html_entities;

use super::text::{Letters, Text};
use super::{Reading, damage, escapes};

/// How many letters beside a formula tell its place in the whole site.
const TELLING: usize = 24;
/// How many on both sides tell its place in its own page.
const NEAR: usize = 8;
/// How many on each side are compared, to choose between formulas that come out alike.
const FARTHEST: usize = 200;

#[derive(Default)]
pub struct Sources {
    files: Vec<Markdown>,
    /// The numbers of a file and of an item, by the letters before the item and by those from its start on.
    index: HashMap<Vec<char>, Vec<(usize, usize)>>,
    are_needless: bool,
}

pub struct Markdown {
    pub source: Arc<Source>,
    /// Where its page probably is in the built site, without `index.html` or `.html`.
    address: PathBuf,
    pub first_fence: Option<Origin>,
    items: Vec<Item>,
    letters: Letters,
    has_page: AtomicBool,
}

struct Item {
    span: Range<usize>,
    reading: Reading,
    is_met: AtomicBool,
}

pub struct Recovered {
    pub end: usize,
    pub reading: Reading,
    pub origin: Origin,
    /// Whether something else fits the place just as well.
    pub has_rival: bool,
}

impl Sources {
    /// For a site whose formulas no Markdown has touched.
    pub fn needless() -> Self {
        Self { are_needless: true, ..Self::default() }
    }

    pub fn read(folder: &Path, diagnostics: &mut Diagnostics) -> Self {
        let entries = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name();
        let mut sources = Self::default();
        for path in entries.into_iter().flatten().map(|entry| entry.into_path()) {
            if !path.is_file() || !matches!(&*files::extension(&path), "md" | "markdown") {
                continue;
            }
            match Source::read(&path) {
                Ok(source) => sources.add(source, path.strip_prefix(folder).unwrap_or(&path)),
                Err(error) => diagnostics.push(Diagnostic::warning(format!("{error:#}"))),
            }
        }
        sources
    }

    pub fn add(&mut self, source: Arc<Source>, path: &Path) {
        let file = Markdown::new(source, path);
        for (number, item) in file.items.iter().enumerate() {
            for key in keys(&file.letters, item.span.start) {
                self.index.entry(key.into()).or_default().push((self.files.len(), number));
            }
        }
        self.files.push(file);
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn are_needless(&self) -> bool {
        self.are_needless
    }

    /// The Markdown of the page at this path in the built site.
    pub fn at(&self, page: &Path) -> Option<&Markdown> {
        let page = page.with_extension("");
        let address = if page.ends_with("index") { page.parent()? } else { &page };
        self.files.iter().find(|file| file.address == address)
    }

    /// The Markdown that has most of the text's formulas, for a page whose path tells nothing.
    pub fn most_like(&self, text: &Text) -> Option<&Markdown> {
        let mut votes = vec![0; self.files.len()];
        for (at, _) in text.flat.match_indices(['$', '\\', '(', '[']) {
            self.indexed(text, at).for_each(|(file, _)| votes[file] += 1);
        }
        let best = self.files.iter().zip(votes).filter(|&(_, votes)| votes > 0);
        best.max_by_key(|&(_, votes)| votes).map(|(file, _)| file)
    }

    fn indexed(&self, text: &Text, at: usize) -> impl Iterator<Item = (usize, usize)> {
        keys(&text.letters, at).filter_map(|key| self.index.get(key)).flatten().copied()
    }

    /// What the author wrote at this place of the page.
    pub fn recover(&self, text: &Text, start: usize, own: Option<&Markdown>) -> Option<Recovered> {
        let indexed = self.indexed(text, start);
        let indexed =
            indexed.map(|(file, item)| (&self.files[file], &self.files[file].items[item]));
        let owned = own.into_iter().flat_map(|own| own.items.iter().map(move |item| (own, item)));
        let fits: Vec<_> = owned
            .chain(indexed)
            .filter_map(|(file, item)| Some((file.fit(item, text, start)?, file, item)))
            .collect();
        let rank = |(found, agreement): &(damage::Match, usize)| (*agreement, found.end);
        let most = fits.iter().map(|(fit, ..)| rank(fit)).max()?;
        let mut best =
            fits.iter().filter(|(fit, ..)| rank(fit) == most).map(|(fit, file, item)| {
                item.is_met.store(true, Relaxed);
                (file.reading(item, &fit.0), file.source.at(item.span.clone()))
            });
        let (reading, origin) = best.next()?;
        let rivals = best.filter(|(other, _)| !is_same(other, &reading)).count();
        Some(Recovered { end: most.1, reading, origin, has_rival: rivals > 0 })
    }

    /// Warns of what is in the Markdown of a page, but was found in no page.
    pub fn report_lost(&self, math: bool, diagnostics: &mut Diagnostics) {
        for file in self.files.iter().filter(|file| file.has_page.load(Relaxed)) {
            for item in file.items.iter().filter(|item| !item.is_met.load(Relaxed)) {
                let is_formula = matches!(item.reading, Reading::Formula { .. });
                if is_formula && (math || item.reading.has_command()) {
                    let warning =
                        Diagnostic::warning("castex cannot find this formula in the built page");
                    let help = r"in a table, write \vert for `|`; or put the formula in a <div> of its own";
                    diagnostics.push(warning.at(file.source.at(item.span.clone())).help(help));
                }
            }
        }
    }
}

fn keys(letters: &Letters, at: usize) -> impl Iterator<Item = &[char]> {
    let keys = [letters.before(at, TELLING), letters.after(at, TELLING)];
    keys.into_iter().filter(|key| key.len() == TELLING)
}

/// Whether they differ at most in their blanks.
fn is_same(one: &Reading, other: &Reading) -> bool {
    let signs = |latex: &str| latex.split_whitespace().collect::<String>();
    match (one, other) {
        (Reading::Formula { latex: a, .. }, Reading::Formula { latex: b, .. }) => {
            signs(a) == signs(b)
        }
        (Reading::Command(a), Reading::Command(b)) => a.kind == b.kind,
        _ => one == other,
    }
}

impl Markdown {
    fn new(source: Arc<Source>, path: &Path) -> Self {
        let front = pattern!(r"(?s)^\s*(?:\+\+\+\n.*?\+\+\+|---\n.*?\n---)").find(&source.text);
        let start = front.map_or(0, |front| front.end());
        let body = "\n".repeat(start) + &source.text[start..];
        let (mut found, mut first_fence) = (Vec::new(), None);
        // Whether a backslash is there for Markdown's sake shows only in the built page.
        let notation =
            Notation { escaped: Escaped::None, has_fences: false, ..Notation::default() };
        for markdown::Found { span, what } in markdown::find_in_book(&body, &notation) {
            match what {
                What::Formula(_) if is_ignored(&body[..span.start]) => {}
                // The page has it as it was written.
                What::Formula(_) if equations::reference_at(&body[span.start..]).is_some() => {}
                What::Formula(markdown::Formula { latex, display, .. }) => {
                    found.push((span, Reading::Formula { latex, display }));
                }
                What::Command(command) => found.push((span, Reading::Command(command))),
                What::Fence(_) => first_fence = first_fence.or(Some(source.at(span))),
                _ => {}
            }
        }
        let prose = prose_of(&body, found.iter().map(|(span, _)| span));
        let is_apart = |at: usize| !found.iter().any(|(span, _)| span.contains(&at));
        let escapes = pattern!(r"\\[\\$]").find_iter(&prose);
        let dollars = escapes.filter(|it| it.as_str() == r"\$" && is_apart(it.start()));
        let dollars: Vec<_> = dollars.map(|it| (it.range(), Reading::Dollar)).collect();
        let item = |(span, reading)| Item { span, reading, is_met: false.into() };
        Self {
            address: address(path, &source.text[..start]),
            first_fence,
            items: found.into_iter().chain(dollars).map(item).collect(),
            letters: Letters::of(prose.char_indices()),
            has_page: false.into(),
            source,
        }
    }

    /// From now on, its formulas are expected in the site.
    pub fn note_page(&self) {
        self.has_page.store(true, Relaxed);
    }

    /// The place of a formula that the page has with other delimiters, and so intact.
    pub fn twin(&self, reading: &Reading) -> Option<Origin> {
        let twins = || self.items.iter().filter(|item| is_same(&item.reading, reading));
        let item =
            twins().find(|item| !item.is_met.swap(true, Relaxed)).or_else(|| twins().next())?;
        Some(self.source.at(item.span.clone()))
    }

    /// Whether this part of the page is in the Markdown, but not as it is now.
    pub fn has_changed(&self, text: &Text, span: &Range<usize>) -> bool {
        let shown = &text.flat[span.clone()];
        let kept =
            |text: &str, keep: fn(&char) -> bool| text.chars().filter(keep).collect::<String>();
        let has = |keep| kept(&self.source.text, keep).contains(&kept(shown, keep));
        !self.source.text.contains(shown)
            && has(|c| c.is_alphanumeric() || *c == '$')
            && !has(|c| !c.is_whitespace())
    }

    /// If the item can be at this place: how it is there, and how many letters around it agree.
    fn fit(&self, item: &Item, text: &Text, start: usize) -> Option<(damage::Match, usize)> {
        let written = &self.source.text[item.span.clone()];
        let found = damage::follow(written, text, start)?;
        let (before, after) = (
            self.letters.before(item.span.start, FARTHEST),
            self.letters.after(item.span.end, FARTHEST),
        );
        let agrees = |(a, b): &(&char, &char)| a == b;
        let behind = before.iter().rev().zip(text.letters.before(start, FARTHEST).iter().rev());
        let ahead = after.iter().zip(text.letters.after(found.end, FARTHEST));
        let (behind, ahead) = (behind.take_while(agrees).count(), ahead.take_while(agrees).count());
        // `\(x\)` has become `(x)`, and `\$` a dollar sign, which a page may have for other reasons.
        let looks_plain =
            item.reading == Reading::Dollar || text.flat[start..].starts_with(['(', '[']);
        let is_placed = behind.max(ahead) >= TELLING
            || (behind >= before.len().min(NEAR) && ahead >= after.len().min(NEAR));
        (!looks_plain || is_placed).then_some((found, behind + ahead))
    }

    fn reading(&self, item: &Item, found: &damage::Match) -> Reading {
        let written = &self.source.text[item.span.clone()];
        match &item.reading {
            Reading::Formula { latex, display } => {
                let line = self.source.text[..item.span.start].rsplit('\n').next();
                let is_in_table = line.is_some_and(|line| line.trim_start().starts_with('|'));
                let latex = decode_html_entities(latex);
                let latex = if found.lost_backslashes {
                    escapes::meant(&latex, is_in_table)
                } else {
                    latex.into()
                };
                Reading::Formula { latex, display: *display }
            }
            Reading::Command(_) if found.lost_backslashes || written.contains('&') => {
                let plain =
                    if found.lost_backslashes { &escapes::unescaped(written) } else { written };
                let command = tex::command_at(&decode_html_entities(plain), 0);
                command.map_or_else(|| item.reading.clone(), Reading::Command)
            }
            other => other.clone(),
        }
    }
}

/// Whether the last tag of `before` opens an element that is not prose.
fn is_ignored(before: &str) -> bool {
    let last_tag = &before[before.rfind('<').unwrap_or(before.len())..];
    pattern!(r"^<(?:kbd|samp|[^>]*castex-ignore)").is_match(last_tag)
}

/// The text with blanks for what a page's prose will not have: code, addresses, tags and shortcodes.
fn prose_of<'a>(text: &str, items: impl Iterator<Item = &'a Range<usize>>) -> String {
    let unseen = pattern!(
        r"(?s)```.*?```|`[^`]*`|\]\([^)]*\)|<!--.*?-->|</?[A-Za-z][^<>]*>|\{\{.*?\}\}|\{%.*?%\}|&#?\w+;|(?m:^ *\d+[.)] )"
    );
    let blanked = |part: &str| -> String {
        unseen.replace_all(part, |found: &regex::Captures| " ".repeat(found[0].len())).into()
    };
    let mut prose = String::new();
    for span in items {
        prose += &(blanked(&text[prose.len()..span.start]) + &text[span.clone()]);
    }
    let end = blanked(&text[prose.len()..]);
    prose + &end
}

/// Zola's rules, which are near those of Hugo and MkDocs.
fn address(path: &Path, front_matter: &str) -> PathBuf {
    let field = |name: &str| {
        let own = front_matter.split("\n[").next()?;
        let mut fields = pattern!(r#"(?m)^(\w+)\s*[=:]\s*["']?/?([^"'\n]*)"#).captures_iter(own);
        fields.find(|field| &field[1] == name).map(|field| field[2].trim().to_string())
    };
    if let Some(given) = field("path").or_else(|| field("url")) {
        return given.into();
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let translation = pattern!(r"^(.+)\.([a-z]{2}(?:-\w+)?)$").captures(&stem);
    let (name, language) = translation.as_ref().map_or((&*stem, ""), |it| (&it[1], &it[2]));
    let mut address = Path::new(language).join(path.parent().unwrap_or(Path::new("")));
    if !matches!(name, "index" | "_index" | "README") {
        address.push(name);
    }
    let last = address.file_name().unwrap_or_default().to_string_lossy();
    let undated = pattern!(r"^\d{4}-\d\d-\d\d[-_]").replace(&last, "").into_owned();
    address.with_file_name(field("slug").unwrap_or(undated))
}
