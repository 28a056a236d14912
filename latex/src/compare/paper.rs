//! The words of the PDF, from the boxes that TeX lists and the marks that are in them.
//!
//! TeX lists a page in the order in which it was built, so columns and tables need no care. The
//! marks say what to leave out, and let floats go back to where they were written. Footnotes come
//! last, as on the web page.

use std::collections::{HashMap, HashSet};

use super::boxes::{self, Node, Size};
use super::ground::{self, Ground, Visibility};
use super::words::{Kind, Word, Words};
use super::{fonts, versions};

/// In points. Narrower spaces stand between the letters of a word.
const NARROWEST_SPACE: f64 = 1.5;
/// In points. A picture that is thinner and has no words is a rule or a bullet.
const THINNEST_PICTURE: f64 = 12.0;
/// In an index, an entry repeats one of the last so many, since subentries may stand between.
const TWIN_REACH: usize = 4;

#[derive(Default)]
pub struct Paper {
    pub words: Vec<Word>,
    /// What `\ref` prints, by the index that each label was given.
    pub labels: HashMap<usize, Vec<Word>>,
    /// By sheet, words that the page may have once more: those of the first running head, and those
    /// of a frame whose slides replace each other's text.
    pub spare: HashMap<usize, HashSet<String>>,
    pub is_slides: bool,
}

/// Text that runs on by itself.
#[derive(Default)]
struct Flow {
    words: Words,
    /// How many parts of each kind are open.
    ignored: usize,
    optional: usize,
    /// The number of words before the index.
    index_start: usize,
    /// Whether a line has ended inside a word.
    is_broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Body,
    Notes,
    Float(usize),
    Label(usize),
    Picture,
    Figure,
}

/// A part that is being read, and the flow that it interrupts.
struct Open {
    part: Part,
    outer: Flow,
    /// That of its mark. A shallower node ends it.
    depth: usize,
    /// Unknown for a picture that ends at a mark.
    size: Option<Size>,
}

#[derive(Default)]
struct Scanner {
    /// Outside of all parts, this has the running heads.
    flow: Flow,
    open: Vec<Open>,
    closed: HashMap<Part, Flow>,
    /// For each float, its number and that of the body's words before it.
    places: Vec<(usize, usize)>,
    sheet: usize,
    frame: Option<usize>,
    /// For each slide, the number of the body's words before it.
    slides: Vec<usize>,
    first_heads: HashSet<String>,
    last_box: Size,
    /// The file of the last figure, which tells it from those that replace it on other slides.
    figure: String,
    in_accent: bool,
    ground: Ground,
}

pub fn read(log: &[u8]) -> Paper {
    let mut scanner = Scanner::default();
    boxes::read(log, |depth, node| scanner.visit(depth, node));
    scanner.visit(0, Node::Page);
    scanner.finish()
}

impl Scanner {
    fn visit(&mut self, depth: usize, node: Node) {
        while self.open.last().is_some_and(|open| depth < open.depth) {
            self.close();
        }
        self.ground.visit(depth, &node, self.open.is_empty());
        match node {
            Node::Page => self.turn_page(),
            Node::Mark(mark) => self.mark(mark, depth),
            _ if ground::is_paint(&node) => self.ink(),
            Node::AccentKern => self.in_accent = !self.in_accent,
            _ if self.in_accent => {}
            Node::Text { encoding, codes } => self.text(encoding, &codes),
            Node::LineEnd => {
                self.flow.is_broken |= self.flow.words.unhyphenate();
                self.end_word();
            }
            Node::Space(width) if width.abs() < NARROWEST_SPACE => {}
            Node::Box(size) => {
                self.last_box = size;
                self.end_word();
            }
            Node::Rule(size) if size.width.min(size.height) > 0.0 => self.ink(),
            Node::Space(_) | Node::FormulaEdge | Node::Rule(_) => self.end_word(),
            _ => {}
        }
    }

    fn end_word(&mut self) {
        if !self.flow.is_broken {
            self.flow.words.end();
        }
    }

    fn ink(&mut self) {
        let is_new = self.flow.words.words.last().is_none_or(|last| last.kind != Kind::Ink);
        if self.prints() && is_new && !self.flow.is_broken {
            self.flow.words.add(Kind::Ink, "");
        }
    }

    /// Prepares the flow for something that is printed, and says whether it counts.
    fn prints(&mut self) -> bool {
        let context = &mut self.flow.words.context;
        context.is_optional = self.flow.optional > 0;
        context.sheet = self.frame.unwrap_or(self.sheet);
        self.flow.ignored == 0
    }

    fn text(&mut self, encoding: &str, codes: &str) {
        let visibility =
            if self.frame.is_some() { Visibility::Shown } else { self.ground.visibility() };
        if !self.prints() || visibility == Visibility::Blank {
            return;
        }
        self.flow.words.context.is_optional |= visibility == Visibility::Doubtful;
        self.flow.is_broken = false;
        for code in codes.chars() {
            match fonts::character(encoding, code) {
                Some(c) if fonts::is_symbol(c) => self.ink(),
                Some(c) => {
                    let words = &mut self.flow.words;
                    words.context.in_formula = c.is_alphabetic() && fonts::is_math_italic(encoding);
                    words.character(c);
                    words.context.in_formula = false;
                }
                None => self.flow.words.add(Kind::Unreadable, &code.to_string()),
            }
        }
    }

    fn turn_page(&mut self) {
        let heads = std::mem::take(&mut self.flow).words.words;
        if self.sheet == 1 {
            self.first_heads = versions::keys(&heads);
        }
        self.sheet += 1;
        self.in_accent = false;
    }

    fn mark(&mut self, mark: &str, depth: usize) {
        let (name, argument) = mark.split_once(' ').unwrap_or((mark, ""));
        let number = argument.parse().unwrap_or_default();
        let size = Some(self.last_box);
        match (name, argument) {
            ("body", _) => self.open(Part::Body, depth, None),
            ("slide", _) => {
                self.frame = Some(number);
                self.open(Part::Body, depth, None);
                self.flow.ignored = 0;
                self.flow.words.end();
                self.slides.push(self.flow.words.words.len());
            }
            ("notes", _) => self.open(Part::Notes, depth, None),
            ("float", _) => self.open(Part::Float(number), depth, None),
            ("label", _) => self.open(Part::Label(number), depth, None),
            ("place", _) if self.is_in(Part::Body) => {
                self.places.push((number, self.flow.words.words.len()))
            }
            ("figure", file) => {
                self.figure = file.into();
                self.open(Part::Figure, depth, None);
            }
            ("picture", _) => self.open(Part::Picture, depth, size),
            // It ends at its mark, or else with the part around it.
            ("begin", "picture") => {
                self.open(Part::Picture, self.open.last().map_or(1, |outer| outer.depth), None)
            }
            ("end", "picture") if self.is_in(Part::Picture) => self.close(),
            ("begin", "index") => self.flow.index_start = self.flow.words.words.len(),
            ("end", "index") => {
                let Flow { words, index_start, .. } = &mut self.flow;
                excuse_index(words.words.get_mut(*index_start..).unwrap_or_default());
            }
            ("begin" | "end", _) => self.count(argument, name == "begin"),
            _ => {}
        }
    }

    fn is_in(&self, part: Part) -> bool {
        self.open.last().is_some_and(|open| open.part == part)
    }

    fn count(&mut self, kind: &str, begins: bool) {
        let flow = &mut self.flow;
        let count = match kind {
            "ignored" => &mut flow.ignored,
            "optional" => &mut flow.optional,
            _ => return,
        };
        *count = if begins { *count + 1 } else { count.saturating_sub(1) };
        self.end_word();
    }

    fn open(&mut self, part: Part, depth: usize, size: Option<Size>) {
        let flow = self.closed.remove(&part).unwrap_or_default();
        let outer = std::mem::replace(&mut self.flow, flow);
        self.open.push(Open { part, outer, depth, size });
    }

    fn close(&mut self) {
        let Some(Open { part, outer, size, .. }) = self.open.pop() else { return };
        let mut flow = std::mem::replace(&mut self.flow, outer);
        if !matches!(part, Part::Picture | Part::Figure) {
            // A footnote that has no room may leave its first mark on the page before.
            if part != Part::Notes {
                flow.optional = 0;
            }
            self.closed.insert(part, flow);
        } else if self.prints() {
            let mut inner = flow.words.words;
            let is_blank = part == Part::Picture && inner.is_empty();
            inner.retain(|word| part == Part::Picture && word.kind != Kind::Ink);
            let thickness = size.map_or(f64::INFINITY, |size| size.width.min(size.height));
            // A picture that takes no room lies over other text.
            let is_ornament =
                is_blank || thickness <= 0.0 || (thickness < THINNEST_PICTURE && inner.is_empty());
            self.flow.words.context.is_optional |= is_ornament;
            let file = if part == Part::Figure { self.figure.as_str() } else { "" };
            self.flow.words.add(Kind::Picture(inner), file);
        }
    }

    fn take(&mut self, part: Part) -> Vec<Word> {
        self.closed.remove(&part).unwrap_or_default().words.words
    }

    fn finish(mut self) -> Paper {
        let mut paper = Paper { is_slides: self.frame.is_some(), ..Paper::default() };
        let mut body = self.take(Part::Body);
        if paper.is_slides {
            (body, paper.spare) = versions::frames(body, &self.slides);
            self.places.clear();
        } else {
            paper.spare.insert(1, std::mem::take(&mut self.first_heads));
        }
        let (mut rest, mut taken) = (body.into_iter(), 0);
        for (float, place) in std::mem::take(&mut self.places) {
            paper.words.extend(rest.by_ref().take(place - taken));
            paper.words.extend(self.take(Part::Float(float)));
            taken = place;
        }
        paper.words.extend(rest);
        let notes = self.take(Part::Notes);
        let mut floats = Vec::new();
        for (part, flow) in self.closed {
            match part {
                Part::Label(index) => _ = paper.labels.insert(index, flow.words.words),
                Part::Float(number) => floats.push((number, flow.words.words)),
                _ => {}
            }
        }
        floats.sort_by_key(|(number, _)| *number);
        paper.words.extend(floats.into_iter().flat_map(|(_, words)| words).chain(notes));
        paper
    }
}

/// An index on paper has page numbers, and perhaps a letter above each group of entries. It repeats
/// an entry that was typed in two ways, where the page has one.
fn excuse_index(index: &mut [Word]) {
    let mut earlier: Vec<Vec<String>> = Vec::new();
    for entry in index.split_inclusive_mut(|word| word.kind == Kind::Number) {
        let name = entry.iter().filter(|word| word.kind == Kind::Letters);
        let mut name: Vec<_> = name.map(|word| word.key.clone()).collect();
        let twins = earlier.iter().rev().take(TWIN_REACH).filter(|it| name.starts_with(it));
        let repeated = twins.map(Vec::len).max().unwrap_or(0);
        for (place, word) in entry.iter_mut().enumerate() {
            word.context.in_index = true;
            word.context.is_optional |= place < repeated
                || word.kind == Kind::Number
                || word.key.chars().count() == 1
                || word.text.chars().all(|c| "ivxl".contains(c));
        }
        name.retain(|key| key.chars().count() > 1);
        if !name.is_empty() {
            earlier.push(name);
        }
    }
}
