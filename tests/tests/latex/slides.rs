//! `--slides`: each step shows what that page of beamer's own PDF shows.

use castex_tests::{Page, Project};
use scraper::{ElementRef, Selector};

use crate::{article, document, has_in_order, links_lead_somewhere};

const DECK: &str = include_str!("deck.tex");

fn slides(project: &Project) -> Page {
    project.run("castex build a.tex --slides -o out/a.html").quiet();
    project.page("out/a.html")
}

fn beamer(preamble: &str, body: &str) -> Project {
    let project = Project::new();
    project.write("a.tex", document("beamer", preamble, body));
    project
}

fn all<'a>(page: &'a Page, selector: &str) -> Vec<ElementRef<'a>> {
    page.0.select(&Selector::parse(selector).unwrap()).collect()
}

/// The text that a reader sees, with the numbers of items, and with the pieces that the player moves in.
fn seen(element: ElementRef, slide: ElementRef) -> String {
    let is_covered = element.value().classes().any(|class| class == "covered");
    if is_covered
        || element.attr("data-covered").is_some()
        || element.attr("data-castex").is_some_and(|_| element.attr("hidden").is_some())
    {
        return String::new();
    }
    let holder = element.attr("data-piece").map_or(element, |piece| {
        let first = Selector::parse(&format!("[data-piece='{piece}']")).unwrap();
        slide.select(&first).next().unwrap()
    });
    let mut text = String::new();
    let mut items = 0;
    for child in holder.children() {
        let Some(inner) = ElementRef::wrap(child) else {
            text += child.value().as_text().map_or("", |words| words);
            continue;
        };
        let words = seen(inner, slide);
        items += usize::from(element.value().name() == "ol");
        if items > 0 && !letters(&words).is_empty() {
            text += &items.to_string();
        }
        text += &words;
    }
    text
}

/// Only letters and digits, with a formula's italic letters as plain ones.
fn letters(text: &str) -> String {
    let upright = |letter: char| match letter {
        '𝑎'..='𝑧' => char::from(b'a' + (letter as u32 - '𝑎' as u32) as u8),
        _ => letter,
    };
    text.chars().map(upright).filter(|it| it.is_alphanumeric()).collect()
}

fn steps(page: &Page) -> Vec<String> {
    let mut steps = Vec::new();
    for slide in all(page, ".slide") {
        let versions: Vec<_> = slide.child_elements().collect();
        let shown = if versions.len() > 1 { &versions[1..] } else { &versions[..] };
        steps.extend(shown.iter().map(|version| letters(&seen(*version, slide))));
    }
    steps
}

fn pages(project: &Project) -> Vec<String> {
    project.run("castex build a.tex -o out/a.pdf").ok();
    let text = project.run("pdftotext -raw out/a.pdf -").ok().stdout;
    text.split_terminator('\u{c}').map(letters).collect()
}

#[test]
fn each_step_has_the_text_of_its_page_in_the_pdf() {
    let project = Project::new();
    let page = slides(project.write("a.tex", DECK));
    let (steps, pages) = (steps(&page), pages(&project));
    assert!(pages.len() > 40);
    assert_eq!(steps, pages);
    links_lead_somewhere(&page);
    assert!(!project.read("out/a.html").contains("SECRET"));
}

#[test]
fn a_handout_has_one_step_for_each_frame() {
    let project = Project::new();
    let body = "\\begin{frame}one \\pause two \\only<2|handout:0>{live}\\end{frame}";
    project.write("a.tex", document("beamer", "", body).replacen('{', "[handout]{", 1));
    assert_eq!(steps(&slides(&project)), ["onetwo"]);
    assert_eq!(pages(&project), ["onetwo"]);
}

#[test]
fn the_theme_metropolis_opens_each_section_with_a_slide() {
    let body = "\\section{Part}\\begin{frame}one\\end{frame}";
    let with =
        |options| steps(&slides(&beamer(&format!("\\usetheme[{options}]{{metropolis}}"), body)));
    assert_eq!(with(""), ["Part", "one"]);
    assert_eq!(with("sectionpage=none"), ["one"]);
}

#[test]
fn a_cell_runs_once_and_stands_once_however_many_steps_show_it() {
    let body = "\\begin{frame}\\giacinput{k:=0}\\only<3>{\\giacinput{k:=k+1}}\\pause\\giacinput{k:=k+10}\\end{frame}";
    let page = slides(&beamer("\\usepackage{castex}", body));
    assert_eq!(page.results(), ["0", "1", "11"]);
    assert_eq!(page.count(".slide-step .slide-slot"), 7);
}

#[test]
fn alerts_hold_on_their_own_steps() {
    let body = "\\begin{frame}\\begin{itemize}[<+-| alert@+>]\\item one\\item two\\end{itemize}\\alert<2>{red}\\end{frame}";
    let page = slides(&beamer("", body));
    let alerted = |step: usize| {
        let step = format!(".slide-step:nth-child({})", step + 1);
        letters(&page.texts(&format!("{step} :is(.alerted, [style^=color])")).concat())
    };
    assert_eq!([alerted(1), alerted(2)], ["one", "twored"]);
}

#[test]
fn a_picture_is_drawn_for_each_step_and_keeps_its_size() {
    let body = "\\begin{frame}\\input{figure}\\tikz\\draw(0,0)circle(1);\\end{frame}";
    let project = beamer("\\usepackage{tikz}", body);
    project.write("figure.tex", "\\begin{tikzpicture}\\draw(0,0)--(1,1);\\uncover<2>{\\draw(0,0)--(4,2);}\\end{tikzpicture}");
    let page = slides(&project);
    let pictures = |step: usize| -> Vec<(String, String)> {
        let pieces = page
            .attributes(&format!(".slide-step:nth-child({}) .slide-slot", step + 1), "data-piece");
        let of = |piece: &String, name| {
            page.attributes(&format!("[data-piece='{piece}'] img"), name).concat()
        };
        pieces.iter().map(|piece| (of(piece, "src"), of(piece, "style"))).collect()
    };
    let (first, second) = (pictures(1), pictures(2));
    assert_ne!(first[0].0, second[0].0);
    assert_eq!(first[0].1, second[0].1);
    assert_eq!(first[1], second[1]);
}

#[test]
fn a_pause_in_a_picture_covers_the_rest_of_it_and_the_text_after_it() {
    let picture =
        "\\tikz{\\draw(0,0)--(1,1);\\pause\\draw[red](2,0)--(2,1);\\pause\\draw(3,0)--(3,1);}";
    let project =
        beamer("\\usepackage{tikz}", &format!("\\begin{{frame}}{picture} after\\end{{frame}}"));
    let page = slides(&project);
    assert_eq!(steps(&page), ["", "", "after"]);
    let (files, sizes) = (page.attributes("img", "src"), page.attributes("img", "style"));
    // The first is that of the long page.
    let strokes = |file| project.read(&format!("out/{file}")).matches("stroke-width").count();
    assert_eq!(files[1..].iter().map(strokes).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(sizes[1..].iter().all(|size| *size == sizes[1]), "{sizes:?}");
}

#[test]
fn without_the_flag_each_frame_is_there_once() {
    let page = crate::page(Project::new().write("a.tex", DECK));
    assert_eq!(page.count(".slide-step, .slide-page, .covered, [data-covered]"), 0);
    assert_eq!(page.texts("main").concat().matches("seven").count(), 1);
}

#[test]
fn text_outside_frames_is_a_slide_and_a_footnote_stays_on_its_own() {
    let body = "\\begin{giaconloadhide}a:=1:;\\end{giaconloadhide}\\begin{frame}one\\footnote{note}\\pause two\\end{frame}loose\\begin{frame}end\\footnote{more}\\end{frame}";
    let page = slides(&beamer("\\usepackage{castex}", body));
    assert_eq!(steps(&page), ["one11note", "one1two1note", "loose", "end22more"]);
}

#[test]
fn a_frame_has_at_most_200_steps() {
    let project = beamer("", "\\begin{frame}\\only<900>{late}\\end{frame}");
    project.run("castex build a.tex --slides").ok().said(&["more than 200 steps", "a.tex:3"]);
    assert_eq!(project.page("a.html").count(".slide-step"), 200);
}

#[test]
fn the_pages_of_another_pdf_are_not_left_out_in_silence() {
    let project = beamer("\\usepackage{pdfpages}", "\\frame{one}\\includepdf[pages=-]{other.pdf}");
    project
        .run("castex build a.tex --slides")
        .ok()
        .said(&["pages of other.pdf are not among", "a.tex:3"]);
}

#[test]
fn a_mistake_in_a_frame_is_reported_once() {
    let project = beamer("", "\\begin{frame}a\\pause b\\pause\\begin{center}c\\end{frame}");
    let run = project.run("castex build a.tex --slides").failed();
    assert_eq!(run.stderr.matches("is never ended").count(), 1, "{}", run.stderr);
}

#[test]
fn slides_need_frames_and_a_web_page() {
    let project = article("", "Text");
    project.run("castex build a.tex --slides").failed().said(&["a.tex has no frames", "beamer"]);
    assert!(!project.path("a.html").exists());
    for out in ["a.pdf", "a.docx", "site/", "a.zip"] {
        project
            .run(&format!("castex build a.tex --slides -o {out}"))
            .failed()
            .said(&["one web page"]);
    }
}

#[test]
fn markdown_is_split_as_pandoc_splits_it() {
    let source = "---\ntitle: T\n---\n\n# Part\n\n## One\n\na\n\n. . .\n\n### Deep\n\nb\n\n---\n\nc\n\n::: notes\nSECRET\n:::\n\n## Two\n\n> - d\n";
    for project in Project::for_each_pandoc() {
        project.write("a.md", source).run("castex build a.md --slides").quiet();
        let page = project.page("a.html");
        assert_eq!(steps(&page), ["Part", "OneaDeepb", "c", "Twod"]);
        assert_eq!(
            [".section-page", ".pause", ".stepwise li", "nav"].map(|it| page.count(it)),
            [1, 1, 1, 0]
        );
        has_in_order(&page.texts("h1").concat(), &["T", "Part"]);
        project.run("castex build a.md --slides -- --slide-level=1").quiet();
        assert_eq!(steps(&project.page("a.html")), ["PartOneaDeepb", "cTwod"]);
    }
}
