//! Pieces that are no picture environment, drawn by the real LaTeX.

use castex_core::{Diagnostics, Settings};

use super::*;
use crate::{Manuscript, Medium};

fn draw_all(preamble: &str, pieces: &[&str]) -> Vec<Drawn> {
    let folder = programs::scratch().unwrap();
    let main = folder.path().join("a.tex");
    let text = format!("\\documentclass{{article}}{preamble}\\begin{{document}}\\end{{document}}");
    std::fs::write(&main, text).unwrap();
    let block = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 80 40\n0 0 80 40 rectfill\n";
    std::fs::write(folder.path().join("block.eps"), block).unwrap();
    let mut page = Page::new(Settings { cache: false, ..Settings::default() });
    let manuscript = Manuscript::read(&main, Medium::Web, &mut page, &mut Diagnostics::default());
    draw(&manuscript.unwrap().0, &page, pieces, "pdflatex", "svg", &mut Inputs::default())
}

#[track_caller]
fn picture(drawn: &Drawn) -> &Picture {
    match drawn {
        Drawn::Picture(picture) => picture,
        Drawn::Failed(reason) | Drawn::Blocked(reason) => panic!("{reason}"),
        _ => panic!("nothing was drawn"),
    }
}

#[test]
fn a_piece_may_hold_anything_but_must_close_its_groups() {
    let cases = [
        (r"\rule{20bp}{1bp}\par\rule{50bp}{1bp}", Ok(50.0)),
        (r"\rule[.2pt]{40bp}{.1pt}", Ok(40.0)),
        (r"\begingroup x", Err("left open")),
        (r"\[\rule{30bp}{1bp}\]", Ok(30.0)),
        (r"\begin{center}x", Err("left open")),
        (r"x}", Err("Extra }")),
        (r"\textbf{x", Err("File ended")),
        (r"\includegraphics[trim=0 0 0 15,clip,angle=90]{block}", Ok(25.0)),
    ];
    for (drawn, (piece, expected)) in draw_all("", &cases.map(|case| case.0)).iter().zip(cases) {
        match expected {
            Ok(width) => assert!((picture(drawn).width - 2.0 - width).abs() < 1.5, "{piece}"),
            Err(error) => {
                assert!(matches!(drawn, Drawn::Failed(it) if it.contains(error)), "{piece}")
            }
        }
    }
}

#[test]
fn what_depends_on_positions_is_drawn_in_a_later_pass() {
    let marks = r"\tikzmark{a}\hspace{70bp}\tikzmark{b}%
        \tikz[remember picture,overlay]\draw (pic cs:a) -- (pic cs:b);";
    let matrix =
        |after: &str| format!(r"$\begin{{NiceMatrix}}1\\ \\ \\1{after}\end{{NiceMatrix}}$");
    let pieces = [marks, &matrix(""), &matrix(r"\CodeAfter\line{1-1}{4-1}")];
    let drawn = draw_all(r"\usepackage{nicematrix,tikz}\usetikzlibrary{tikzmark}", &pieces);
    assert!((picture(&drawn[0]).width - 72.0).abs() < 1.5);
    let shapes = |drawn| String::from_utf8_lossy(&picture(drawn).content).matches("<path").count();
    assert!(shapes(&drawn[2]) > shapes(&drawn[1]), "the dotted line is there");
}
