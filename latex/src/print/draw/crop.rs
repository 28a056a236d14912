//! Cuts each picture out of its huge page, as SVG or PNG.
//!
//! A picture's box says little about its ink: it may have no size, or be overrun. So Ghostscript
//! measures the ink, pdfTeX crops the pages, and pdftocairo converts them, each once for all pages.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};
use castex_core::pattern;

use super::svg::Pages;
use super::transcript::Placed;
use super::{Drawn, Picture};
use crate::print::figures::{BITMAP_RESOLUTION, run_converter};
use crate::programs::{self, Limit};

/// The side of a page, in big points like all lengths here.
pub const PAGE_SIDE: f64 = 6000.0;
/// How far from its box a picture's ink still counts: a little more than a sheet of paper.
pub const MARGIN: f64 = 900.0;
/// Left around the ink, which is measured to half of this.
const PADDING: f64 = 1.0;
/// Ink that is further from the baseline than this, in ems, was not meant to sit on it.
const BASELINE_REACH: f64 = 1.5;

/// Measured from the bottom left corner of the page.
#[derive(Clone, Copy)]
struct Area {
    left: f64,
    bottom: f64,
    right: f64,
    top: f64,
}

impl Area {
    fn of_box(placed: &Placed) -> Area {
        let (right, top) = (MARGIN + placed.width, MARGIN + placed.depth + placed.height);
        Area { left: MARGIN, bottom: MARGIN, right, top }
    }

    fn widened(self, by: f64) -> Area {
        let Area { left, bottom, right, top } = self;
        Area { left: left - by, bottom: bottom - by, right: right + by, top: top + by }
    }

    fn width(self) -> f64 {
        self.right - self.left
    }

    fn height(self) -> f64 {
        self.top - self.bottom
    }
}

/// A picture for each of `boxes`, which are on pages of `pdf`.
pub fn pictures(
    pdf: &Path,
    boxes: &[Placed],
    font_size: f64,
    format: &str,
) -> anyhow::Result<Vec<Drawn>> {
    let scratch = programs::scratch()?;
    let folder = scratch.path();
    std::fs::copy(pdf, folder.join("pages.pdf"))?;
    let areas = inked_areas(folder, boxes)?;
    let inked = boxes.iter().zip(&areas).filter_map(|(placed, &area)| Some((placed.page, area?)));
    let mut contents = convert(folder, &inked.collect::<Vec<_>>(), format)?.into_iter();
    let picture = |(placed, area): (&Placed, Option<Area>)| {
        let Some(area) = area else { return Ok(Drawn::Blank) };
        let (baseline, reach) = (MARGIN + placed.depth, BASELINE_REACH * font_size);
        let is_near = area.bottom - reach < baseline && baseline < area.top + reach;
        Ok(Drawn::Picture(Picture {
            content: contents.next().context("pdftocairo left out a page")?,
            width: area.width(),
            depth: if is_near { baseline - area.bottom } else { 0.0 },
            font_size,
        }))
    };
    boxes.iter().zip(areas).map(picture).collect()
}

/// Nothing for a page without ink. Without Ghostscript, the box must do.
fn inked_areas(folder: &Path, boxes: &[Placed]) -> anyhow::Result<Vec<Option<Area>>> {
    if !programs::has_ghostscript() {
        return Ok(boxes.iter().map(|it| Some(Area::of_box(it).widened(2.0 * PADDING))).collect());
    }
    let first = boxes.iter().map(|placed| placed.page).min().unwrap_or(1);
    let mut ghostscript = programs::ghostscript();
    ghostscript.args(["-sDEVICE=bbox", "-r144", "-dNOTRANSPARENCY", "-dShowAnnots=false"]);
    ghostscript.arg(format!("-dFirstPage={first}")).arg("pages.pdf").current_dir(folder);
    let run = programs::run_to_end(&mut ghostscript, Limit::USUAL)?;
    let found = pattern!(r"%%HiResBoundingBox: (\S+) (\S+) (\S+) (\S+)").captures_iter(&run.output);
    let inks: Vec<[f64; 4]> =
        found.map(|found| found.extract().1.map(|it| it.parse().unwrap_or(0.0))).collect();
    let area = |placed: &Placed| {
        let ink = inks.get(placed.page - first);
        let &[left, bottom, right, top] =
            ink.with_context(|| format!("Ghostscript cannot measure it: {}", run.complaint()))?;
        let limit = Area::of_box(placed).widened(MARGIN);
        let area = Area { left, bottom, right: right.min(limit.right), top: top.min(limit.top) };
        Ok((area.width() > 0.0 && area.height() > 0.0).then(|| area.widened(PADDING)))
    };
    boxes.iter().map(area).collect()
}

fn convert(folder: &Path, areas: &[(usize, Area)], format: &str) -> anyhow::Result<Vec<Vec<u8>>> {
    if areas.is_empty() {
        return Ok(Vec::new());
    }
    let largest = |side: fn(Area) -> f64| areas.iter().map(|it| side(it.1)).fold(0.0, f64::max);
    let common_size = (largest(Area::width).ceil(), largest(Area::height).ceil());
    let mut tex = include_str!("../tex/pages.tex").to_string();
    for (page, area) in areas {
        // The pages of one SVG file all have the same size.
        let (width, height) =
            if format == "svg" { common_size } else { (area.width(), area.height()) };
        let lengths = [area.left, area.top, width, height].map(|it| format!("{{{it:.3}}}"));
        tex += &format!("\\crop{{pages.pdf}}{{{page}}}{}\n", lengths.concat());
    }
    std::fs::write(folder.join("cropped.tex"), tex + "\\end\n")?;
    run_converter(programs::plain_tex().arg("cropped.tex").current_dir(folder))?;
    let mut poppler = Command::new("pdftocairo");
    poppler.current_dir(folder);
    if format != "svg" {
        run_converter(poppler.args(["-png", "-r", BITMAP_RESOLUTION, "cropped.pdf", "page"]))?;
        let digits = areas.len().to_string().len();
        let read = |page| Ok(std::fs::read(folder.join(format!("page-{page:0digits$}.png")))?);
        return (1..=areas.len()).map(read).collect();
    }
    run_converter(poppler.args(["-svg", "cropped.pdf", "pages.svg"]))?;
    let svg = std::fs::read_to_string(folder.join("pages.svg"))?;
    let pages = Pages::read(&svg).context("pdftocairo wrote no SVG")?;
    ensure!(pages.bodies.len() == areas.len(), "pdftocairo left out a page");
    let alone = |(body, (_, area)): (&&str, &(usize, Area))| {
        pages.alone(body, area.width(), area.height()).into_bytes()
    };
    Ok(pages.bodies.iter().zip(areas).map(alone).collect())
}
