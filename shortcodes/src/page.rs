//! One built page: its cells and formulas are found, run and replaced, and all else stays byte for byte.

use std::ops::Range;
use std::sync::Arc;

use castex_core::equations::{self, Equations, Label, Style};
use castex_core::math::Definitions;
use castex_core::prose as marks;
use castex_core::{Diagnostic, Diagnostics, Locator, Origin, Page, Piece, Source, html};

use crate::articles::Articles;
use crate::prose::{Markdown, Mender, Passage, Reading, Search, Text};
use crate::scan::{Found, Scan};
use crate::site::Site;

type Edit = (Range<usize>, String);

pub struct Filled {
    /// In order.
    pub edits: Vec<Edit>,
    pub has_cells: bool,
}

/// What has been read, and waits for the results and the labels.
enum Pending<'a> {
    Code {
        span: Range<usize>,
        piece: Piece,
    },
    Command {
        passage: &'a Passage,
        piece: Piece,
    },
    /// `marked` has a marker for each result.
    Formula {
        passage: &'a Passage,
        marked: String,
        display: bool,
        anchors: Vec<String>,
    },
    Reference {
        passage: &'a Passage,
        written: &'a str,
    },
}

enum Entry<'a> {
    Found(&'a Range<usize>, &'a Found),
    Passage(&'a Passage),
}

struct Filler<'a> {
    site: &'a Site<'a>,
    built: &'a Arc<Source>,
    locator: Locator,
    pages: Articles<Page>,
    equations: Articles<Equations>,
    /// The macros that the formulas so far have defined.
    definitions: Definitions,
    edits: Vec<Edit>,
    diagnostics: &'a mut Diagnostics,
}

pub fn fill(
    site: &Site,
    built: &Arc<Source>,
    scan: &Scan,
    own: Option<&Markdown>,
    diagnostics: &mut Diagnostics,
) -> anyhow::Result<Filled> {
    let text = Text::new(&built.text, &scan.prose);
    let own = own.or_else(|| site.sources.most_like(&text));
    own.inspect(|own| own.note_page());
    let settings = site.settings_for(scan);
    let (sources, math) = (&site.sources, site.math);
    let mut passages = Search { text: &text, built, sources, own, settings: &settings, math }
        .passages(diagnostics);
    let mut mender = Mender::new(&text);
    passages.retain(|passage| mender.can_replace(passage, diagnostics));

    let place = |passage: &Passage| text.in_html(passage.span.clone()).start;
    let mut entries: Vec<_> =
        scan.found.iter().map(|(span, found)| (span.start, Entry::Found(span, found))).collect();
    entries.extend(passages.iter().map(|passage| (place(passage), Entry::Passage(passage))));
    entries.sort_by_key(|&(at, _)| at);
    let with_cells = entries.iter().filter(|(_, entry)| match entry {
        Entry::Found(_, found) => matches!(found, Found::Cell(_)),
        Entry::Passage(passage) => passage.reading.has_command(),
    });
    let new_page = |scope: &str| {
        let mut page = Page::in_scope(settings.clone(), scope);
        page.macros.clone_from(&site.macros);
        page
    };
    let mut filler = Filler {
        site,
        built,
        locator: Locator::new(own.map(|own| own.source.clone()).as_slice()),
        pages: Articles::new(&scan.articles, with_cells.map(|&(at, _)| at), new_page),
        equations: Articles::new(&scan.articles, passages.iter().map(place), |_| {
            Equations::new("", Style::Tag)
        }),
        definitions: Definitions::default(),
        edits: Vec::new(),
        diagnostics,
    };
    filler.locator.report_mistakes(&settings, filler.diagnostics);

    let mut pending = Vec::new();
    for (at, entry) in entries {
        pending.extend(filler.read(at, entry)?.map(|read| (at, read)));
    }
    for page in filler.pages.all() {
        page.evaluate(site.engine, filler.diagnostics)?;
    }
    for (at, read) in pending {
        if let Some((passage, html)) = filler.write(at, read)? {
            mender.replace(passage, html);
        }
    }
    let has_cells = filler.pages.all().any(|page| !page.is_empty());
    let mut edits = filler.edits;
    edits.extend(mender.edits(diagnostics));
    edits.sort_by_key(|(span, _)| span.start);
    // Two formulas may both ask for the end of one false block to go.
    edits.dedup_by(|later, earlier| later.0.start < earlier.0.end);
    Ok(Filled { edits, has_cells })
}

impl Filler<'_> {
    fn read<'p>(&mut self, at: usize, entry: Entry<'p>) -> anyhow::Result<Option<Pending<'p>>> {
        let passage = match entry {
            Entry::Found(span, found) => return self.read_found(span.clone(), found),
            Entry::Passage(passage) => passage,
        };
        let (page, origin) = (self.pages.at(at), passage.origin.clone());
        self.locator.fallback = Some(origin.clone());
        Ok(match &passage.reading {
            Reading::Command(command) => {
                let piece = page.accept(command.clone(), origin, self.diagnostics);
                Some(Pending::Command { passage, piece })
            }
            Reading::Formula { latex, display } => {
                let marked = marks::mark_formula(latex, page, &mut self.locator, self.diagnostics);
                let (mut marked, mut anchors) =
                    (marked.unwrap_or_else(|| latex.clone()), Vec::new());
                if self.site.math {
                    marked = self.definitions.apply(&marked);
                }
                if self.site.math && *display {
                    let numbered = self.equations.at(at).number(&marked);
                    for problem in numbered.problems {
                        self.diagnostics.push(problem.at(origin.clone()));
                    }
                    (marked, anchors) = (numbered.latex, numbered.anchors);
                }
                Some(Pending::Formula { passage, marked, display: *display, anchors })
            }
            Reading::Reference(written) => Some(Pending::Reference { passage, written }),
            Reading::Dollar => None,
        })
    }

    fn read_found<'p>(
        &mut self,
        span: Range<usize>,
        found: &Found,
    ) -> anyhow::Result<Option<Pending<'p>>> {
        let page = self.pages.at(span.start);
        self.locator.fallback = Some(self.built.at(span.clone()));
        match found {
            Found::Cell(draft) => {
                let piece =
                    page.add(draft.clone(), self.locator.cell(&draft.body), self.diagnostics);
                if let Piece::Cell(id) = piece
                    && let Some((name, number)) = page.cell(id).label.as_ref().zip(page.figure(id))
                {
                    let label = Label {
                        number: number.to_string(),
                        page: String::new(),
                        anchor: name.clone(),
                    };
                    self.equations.at(span.start).import(name, &label, "");
                }
                return Ok(Some(Pending::Code { span, piece }));
            }
            Found::NumberWanted => {
                let number = page.count_figure();
                self.edits.push((span, html::escape(&page.figure_prefix(number)?)));
            }
            Found::Caption { number, words } => {
                let next =
                    std::iter::repeat_with(|| page.count_figure()).find(|next| next >= number);
                let is_taken = page.ids().any(|id| page.figure(id) == Some(*number));
                if let Some(next) = next.filter(|_| is_taken) {
                    let warning =
                        Diagnostic::warning(format!("a cell above is figure {number} too"));
                    let help = format!(
                        "write {next}, or <span class=\"castex-figure-number\"></span> to have it counted"
                    );
                    self.diagnostics.push(warning.at(self.locator.text(words)).help(help));
                }
            }
        }
        Ok(None)
    }

    /// What takes the place of a passage. Code is replaced at once, since nothing around it needs mending.
    fn write<'p>(
        &mut self,
        at: usize,
        read: Pending<'p>,
    ) -> anyhow::Result<Option<(&'p Passage, String)>> {
        Ok(match read {
            Pending::Code { span, piece } => {
                let is_block = self.built.text[span.clone()].starts_with("<pre");
                let html = piece_html(&piece, self.pages.at(at))?;
                let html =
                    html.map(|html| if is_block { format!("<div>{html}</div>") } else { html });
                self.edits.extend(html.map(|html| (span, html)));
                None
            }
            Pending::Command { passage, piece } => {
                piece_html(&piece, self.pages.at(at))?.map(|html| (passage, html))
            }
            Pending::Formula { passage, marked, display, anchors } => {
                let anchor = |id: &String| format!("<span id=\"{}\"></span>", html::escape(id));
                let anchors: String = anchors.iter().map(anchor).collect();
                Some((passage, anchors + &self.formula(at, &marked, display, &passage.origin)?))
            }
            Pending::Reference { passage, written } => {
                self.reference(at, written, &passage.origin).map(|html| (passage, html))
            }
        })
    }

    fn formula(
        &mut self,
        at: usize,
        marked: &str,
        display: bool,
        origin: &Origin,
    ) -> anyhow::Result<String> {
        let (page, equations) = (self.pages.at(at), self.equations.at(at));
        let (marked, unknown) =
            if self.site.math { equations.resolve(marked) } else { (marked.into(), Vec::new()) };
        for name in unknown {
            self.diagnostics.push(equations.undefined(&name).at(origin.clone()));
        }
        let (latex, ids) = marks::fill_formula(&marked, page);
        let mathml = self.site.math.then(|| self.site.formulas.mathml(&latex, display));
        let mathml = mathml.and_then(|mathml| {
            self.diagnostics
                .ok(mathml.map_err(|reason| marks::unread_formula(&reason).at(origin.clone())))
        });
        // Without MathML it stays LaTeX, which the site's own script may typeset.
        let mut html = mathml.unwrap_or_else(|| html::escape(&delimited(&latex, display, origin)));
        // The page replaces the element before such a result when it draws new numbers.
        if ids.iter().any(|&id| page.varies(id)) {
            html = format!("<span>{html}</span>");
        }
        for id in ids {
            html += &page.hidden_html_in(id, Some((&marked, &self.site.formulas)))?;
        }
        Ok(html)
    }

    fn reference(&mut self, at: usize, written: &str, origin: &Origin) -> Option<String> {
        let (reference, equations) = (equations::reference_at(written)?, self.equations.at(at));
        let Some(link) = equations.reference(reference) else {
            self.diagnostics.push(equations.undefined(reference.name).at(origin.clone()));
            return None;
        };
        let mathml = link.latex.and_then(|latex| self.site.formulas.mathml(&latex, false).ok());
        let shown = mathml.unwrap_or_else(|| html::escape(&link.text));
        Some(format!("<a href=\"{}\">{shown}</a>", html::escape(&link.address)))
    }
}

/// `None` if the source stays.
fn piece_html(piece: &Piece, page: &Page) -> anyhow::Result<Option<String>> {
    Ok(match piece {
        Piece::Cell(id) => Some(page.html(*id)?),
        Piece::Link { text, url } => Some(html::link(text, url)),
        Piece::Nothing => Some(String::new()),
        Piece::Literal => None,
    })
}

/// The formula between delimiters of the kind that its author chose.
fn delimited(latex: &str, display: bool, origin: &Origin) -> String {
    match (origin.text(), display) {
        (written, true) if written.starts_with('$') => format!("$${latex}$$"),
        (written, false) if written.starts_with('$') => format!("${latex}$"),
        (written, _) if written.starts_with(r"\begin") => latex.into(),
        (_, true) => format!(r"\[{latex}\]"),
        (_, false) => format!(r"\({latex}\)"),
    }
}
