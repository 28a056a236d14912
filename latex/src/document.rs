//! What reading a LaTeX document gives: its content with references still open, and where its
//! cells stand in its files.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use castex_core::{CellId, Diagnostic, Origin, Source};

use crate::collation::sort_key;
use crate::token::Position;

/// The class of what a step of a slide covers.
pub const COVERED: &str = "covered";
/// Where covering starts and stops inside a formula. These are beamer's own commands for it, so
/// they also work in a formula that LaTeX has to draw.
pub const START_COVER: &str = "\\csname pgfsys@begininvisible\\endcsname ";
pub const STOP_COVER: &str = "\\csname pgfsys@endinvisible\\endcsname ";

#[derive(Default)]
pub struct Document {
    /// The main file comes first.
    pub sources: Vec<Arc<Source>>,
    /// Where LaTeX would run.
    pub folder: PathBuf,
    /// Problems that only matter if the document is not handed to LaTeX, which reports its own.
    pub remarks: Vec<Diagnostic>,
    pub blocks: Vec<Block>,
    /// The title, authors and date, under Pandoc's names for them.
    pub fields: Vec<(String, Vec<Inline>)>,
    /// The title as plain text, even if it is not printed.
    pub name: String,
    /// The main language, if the document names one.
    pub lang: Option<&'static str>,
    /// The id of each place that can be linked to. It has none until something needs it.
    pub targets: Vec<Option<String>>,
    pub labels: HashMap<String, Label>,
    pub contents: Vec<ContentsLine>,
    pub index: Vec<IndexEntry>,
    /// What [`Block::Later`] and [`Form::Later`] stand for.
    pub passages: Vec<Vec<Block>>,
    pub phrases: Vec<Vec<Inline>>,
    /// Whether a database is missing, which explains any undefined citation.
    pub lacks_database: bool,
    pub layout: Layout,
    /// The runs of text in the order in which they were written, each with the place where it starts.
    /// A run stays within one line of the source.
    pub trace: Vec<(Position, String)>,
}

impl Document {
    /// Adds to the trace text that comes from the token at `at`.
    pub fn add_to_trace(&mut self, at: Position, text: &str) {
        let source = self.sources.get(at.file).map_or("", |source| &source.text);
        match self.trace.last_mut() {
            Some((run, earlier))
                if run.file == at.file
                    && run.start <= at.start
                    && source
                        .get(run.end.min(at.start)..at.start)
                        .is_some_and(|it| !it.contains('\n')) =>
            {
                run.end = run.end.max(at.start);
                earlier.push_str(text);
            }
            _ => self.trace.push((Position { end: at.start, ..at }, text.into())),
        }
    }

    pub fn origin(&self, at: Position) -> Origin {
        self.sources[at.file].at(at.start..at.end)
    }

    /// The remarks that hold on paper too.
    pub fn mistakes(&self) -> impl Iterator<Item = &Diagnostic> {
        self.remarks.iter().filter(|remark| remark.is_error())
    }

    /// The LaTeX program to run, when the author has asked for `asked`.
    pub fn program<'a>(&self, asked: &'a str) -> &'a str {
        if self.layout.needs_unicode_engine && asked == "pdflatex" { "lualatex" } else { asked }
    }

    pub fn text(&self, at: Position) -> &str {
        self.sources[at.file].text.get(at.start..at.end).unwrap_or_default()
    }
}

/// What it takes to make a copy of the sources with the results in it.
#[derive(Default)]
pub struct Layout {
    pub begin_document: Option<Position>,
    /// Whether the file is only a body, with no class.
    pub is_fragment: bool,
    pub uses: Vec<Use>,
    pub inclusions: Vec<Inclusion>,
    /// The commands that end a file early.
    pub early_ends: Vec<Position>,
    /// Figures, listings, packages and bibliographies, as paths from the main file's folder.
    pub companions: Vec<PathBuf>,
    /// The figures that LaTeX cannot take by the name that the author gave: those that exist only as
    /// PostScript, and those whose file is spelt another way.
    pub redirected_figures: Vec<(String, PathBuf)>,
    /// Whether it loads fonts that pdfLaTeX cannot.
    pub needs_unicode_engine: bool,
}

/// One run of a castex command.
pub struct Use {
    pub site: Site,
    pub effect: Effect,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Site {
    /// The command stands whole in a file.
    Written(Position),
    /// The text of a program that one of the author's environments begins and ends.
    Wrapped(Position),
    /// A macro put it together. This is its name and its required arguments.
    Assembled(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Cell(CellId),
    /// `\input{giac.tex}` and the like.
    Styles,
    None,
}

pub struct Inclusion {
    /// The command, unless a macro made it.
    pub written: Option<Position>,
    pub name: String,
    pub file: usize,
    pub own_pages: bool,
}

/// An index into [`Document::targets`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target(pub usize);

#[derive(Clone, Debug)]
pub enum Block {
    Paragraph(Vec<Inline>),
    Heading(Heading),
    Code {
        language: String,
        text: String,
    },
    Html(String),
    Quote(Vec<Block>),
    Division(String, Vec<Block>),
    List(ListKind, Vec<Item>),
    /// `head` is the number of rows of column titles.
    Table {
        head: usize,
        rows: Vec<Vec<TableCell>>,
    },
    Rule,
    /// The table of contents (`toc`) or another list of that kind, down to a level.
    Contents {
        list: String,
        title: Vec<Inline>,
        depth: i64,
        /// For the contents of one chapter or section: its first line's index, and its own level.
        within: Option<(usize, i64)>,
    },
    /// `heads` are what the index's style prints above the entries with each initial.
    Index {
        name: String,
        title: Vec<Inline>,
        heads: HashMap<char, Vec<Inline>>,
    },
    /// A passage that is known only at the end of the document, such as the bibliography.
    Later(usize),
}

#[derive(Clone, Debug)]
pub struct Heading {
    pub at: Position,
    /// As in LaTeX: 0 for a chapter, 1 for a section.
    pub level: i64,
    pub class: String,
    pub number: Vec<Inline>,
    pub title: Vec<Inline>,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ListKind {
    Bullets,
    Numbers,
    Description,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub label: Option<Vec<Inline>>,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, Default)]
pub struct TableCell {
    pub blocks: Vec<Block>,
    pub columns: usize,
    pub rows: usize,
    /// `l`, `c` or `r`.
    pub align: char,
    /// The sides that have a rule, as classes.
    pub rules: Vec<&'static str>,
    /// The colour of its background.
    pub shade: Option<[u8; 3]>,
}

#[derive(Clone, Debug)]
pub enum Inline {
    Text(String),
    Code(String),
    Marked(Mark, Vec<Inline>),
    LineBreak,
    Anchor(Target),
    Note(Vec<Block>),
    Formula(Formula),
    Cell { id: CellId, is_block: bool },
    Reference(Reference),
    Image(Image),
    Drawing(Drawing),
    Html(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Bold,
    Italic,
    SmallCaps,
    Underline,
    Strikeout,
    Superscript,
    Subscript,
    Size(Rc<str>),
    Class(Rc<str>),
    Colour([u8; 3]),
    Language(&'static str),
    Link(Rc<str>),
    NewTab(Rc<str>),
    /// A link to a label.
    Reference(Rc<str>, Position),
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub parts: Vec<Part>,
    pub display: bool,
    pub at: Position,
}

#[derive(Clone, Debug)]
pub enum Part {
    Latex(String),
    Reference(Reference),
    Cell(CellId),
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub label: String,
    pub form: Form,
    pub at: Position,
}

/// What a reference shows of its label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Number,
    Parenthesised,
    Page,
    Title,
    /// A phrase that is known only at the end of the document, such as a citation. It has no label.
    Later(usize),
}

pub struct Label {
    pub target: Target,
    /// Plain text, or LaTeX if it holds a `$`.
    pub number: String,
    /// The counter of the numbered thing, and its kind. A lemma may have the counter of theorems.
    pub counter: String,
    pub kind: String,
    pub is_in_appendix: bool,
    /// What the numbered thing is called: "Theorem".
    pub noun: String,
    /// The number of the section around it.
    pub section: String,
    pub title: Vec<Inline>,
}

impl Label {
    /// What a reference shows. A web page has no page numbers, so a reference to one names the section.
    pub fn text(&self, form: Form) -> String {
        let number = if self.number.is_empty() { "→" } else { &self.number };
        match form {
            Form::Page if self.section.is_empty() => "→".into(),
            Form::Page => format!("§{}", self.section),
            Form::Parenthesised => format!("({number})"),
            Form::Number | Form::Title | Form::Later(_) => number.into(),
        }
    }
}

pub struct ContentsLine {
    pub list: String,
    pub level: i64,
    pub number: String,
    pub title: Vec<Inline>,
    pub target: Target,
}

pub struct IndexEntry {
    /// The name of its index. The usual one's is empty.
    pub index: String,
    /// The sort key and the text of the entry and its sub-entries.
    pub path: Vec<(String, Vec<Inline>)>,
    /// "see …", which stands in place of a link.
    pub see: Option<Vec<Inline>>,
    pub target: Target,
    pub section: String,
}

impl IndexEntry {
    /// The letter that it stands under.
    pub fn initial(&self) -> Option<char> {
        sort_key(&self.path.first()?.0).chars().next().filter(|it| it.is_alphabetic())
    }
}

#[derive(Clone, Debug)]
pub struct Image {
    /// From the main file's folder, or a web address.
    pub path: PathBuf,
    pub alt: String,
    /// CSS lengths.
    pub width: Option<String>,
    pub height: Option<String>,
    pub scale: Option<f64>,
    pub at: Position,
}

/// A picture that only LaTeX can draw.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub name: String,
    pub parts: Vec<Part>,
    pub alt: Option<String>,
    /// What LaTeX needs besides the preamble.
    pub setup: String,
    pub at: Position,
}

/// The words alone.
pub fn plain(inlines: &[Inline]) -> String {
    let words = |inline: &Inline| match inline {
        Inline::Text(text) | Inline::Code(text) => text.clone(),
        Inline::Marked(_, inner) => plain(inner),
        Inline::LineBreak => " ".into(),
        Inline::Formula(formula) => {
            let latex =
                |part: &Part| if let Part::Latex(it) = part { it.clone() } else { "".into() };
            formula.parts.iter().map(latex).collect::<String>().replace(['\\', '{', '}'], "")
        }
        _ => String::new(),
    };
    inlines.iter().map(words).collect()
}
