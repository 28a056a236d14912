//! What LaTeX printed while it drew pictures, as `tex/draw.tex` marks it.

use std::collections::HashMap;

use castex_core::pattern;

use crate::print::log;

/// Starts each picture, and so shows that a program is getting on.
pub const PROGRESS: &str = "castex draws ";
/// An unlikely value of a page counter, by which the pages are counted.
pub const PAGE_MARK: &str = "-7654321";
const BIG_POINTS_PER_POINT: f64 = 72.0 / 72.27;

/// A picture's box, in big points, and its page, from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placed {
    pub page: usize,
    pub width: f64,
    pub height: f64,
    pub depth: f64,
    /// How many figures of Asymptote's there have been, this picture's included.
    pub asy_count: usize,
}

#[derive(Debug, PartialEq)]
pub enum Section {
    Sound(Placed),
    /// The first error. LaTeX went on to the next picture.
    Faulty(String),
    /// The run ended here, with this error if LaTeX had the time to give one.
    Last(Option<String>),
}

pub struct Transcript {
    /// The size of the text in big points, if LaTeX got through the preamble.
    pub font_size: Option<f64>,
    /// The pictures that LaTeX came to, by their numbers.
    pub sections: HashMap<usize, Section>,
}

impl Transcript {
    pub fn read(output: &str) -> Self {
        let big = |points: &str| points.parse().unwrap_or(0.0) * BIG_POINTS_PER_POINT;
        let mut parts = output.split(PROGRESS);
        let preamble = parts.next().unwrap_or_default();
        let ready = pattern!(r"castex is ready at ([\d.]+)pt").captures(preamble);
        let (mut sections, mut pages) = (HashMap::new(), preamble.matches(PAGE_MARK).count());
        for part in parts {
            let Some(number) = leading_number(part) else { continue };
            let end = pattern!(r"castex drew (\S+)pt (\S+)pt (\S+)pt (\d+)\.").captures(part);
            let text = &part[..end.as_ref().map_or(part.len(), |end| end.get_match().start())];
            pages += text.matches(PAGE_MARK).count();
            let section = match (end, log::first_error(text)) {
                (None, error) => Section::Last(error),
                (Some(_), Some(error)) => Section::Faulty(error),
                (Some(end), None) => Section::Sound(Placed {
                    page: pages,
                    width: big(&end[1]),
                    height: big(&end[2]),
                    depth: big(&end[3]),
                    asy_count: end[4].parse().unwrap_or(0),
                }),
            };
            sections.insert(number, section);
        }
        Transcript { font_size: ready.map(|found| big(&found[1])), sections }
    }
}

fn leading_number(text: &str) -> Option<usize> {
    text.split_once('.')?.0.parse().ok()
}

/// The last picture that a program came to.
pub fn last_begun(output: &str) -> Option<usize> {
    leading_number(output.rsplit_once(PROGRESS)?.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_picture_is_drawn_or_faulty_or_the_last() {
        let output = "castex is ready at 10pt [-7654321]\n\
        castex draws 0.\n[-7654321]\ncastex drew 72.27pt 0pt 0pt 1.\n\
        castex draws 1.\n! Missing $ inserted.\n[-7654321]\ncastex drew 1pt 1pt 1pt 1.\n\
        castex draws 2.\n";
        let sections = Transcript::read(output).sections;
        let Section::Sound(placed) = sections[&0] else { panic!("the first is not drawn") };
        assert_eq!((placed.page, placed.width.round(), placed.asy_count), (2, 72.0, 1));
        assert_eq!(sections[&1], Section::Faulty("Missing $ inserted".into()));
        assert_eq!((&sections[&2], last_begun(output)), (&Section::Last(None), Some(2)));
    }
}
