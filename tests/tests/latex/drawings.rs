//! Pictures that LaTeX draws for the web page.

use std::os::unix::fs::PermissionsExt;

use castex_tests::{Finished, Project};
use regex::Regex;

use crate::{article, document, has_in_order};

const TIKZ: &str = r"\usepackage{tikz}";
const RED: &str = "rgb(100%,0%,0%)";
const BLUE: &str = "rgb(0%,0%,100%)";
/// One line across a box of 40 by 20 big points.
pub const EPS: &str =
    "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 40 20\n0 0 moveto 40 20 lineto stroke\n";

/// A picture on the page. Lengths are in ems.
#[derive(Debug)]
struct Picture {
    width: f64,
    height: f64,
    raise: f64,
    /// Without blanks.
    svg: String,
}

fn pictures(project: &Project) -> Vec<Picture> {
    let page = project.page("a.html");
    let numbers = |pattern: &str, text: &str| -> [f64; 2] {
        Regex::new(pattern)
            .unwrap()
            .captures(text)
            .unwrap()
            .extract()
            .1
            .map(|it| it.parse().unwrap())
    };
    let picture = |(file, style): (String, String)| {
        let svg = project.read(&file);
        let [width, raise] = numbers(r"width:(.*)em;vertical-align:(.*)em", &style);
        let [across, down] = numbers(r#"viewBox="0 0 (\S+) (\S+)""#, &svg);
        Picture { width, height: width * down / across, raise, svg: svg.replace(' ', "") }
    };
    let [files, styles] = ["src", "style"].map(|name| page.attributes("img.sketch", name));
    files.into_iter().zip(styles).map(picture).collect()
}

fn build(project: &Project) -> Finished {
    project.run("castex build a.tex --no-cache").ok()
}

/// The pictures of a build with no warning.
#[track_caller]
fn drawn(project: &Project) -> Vec<Picture> {
    build(project).quiet();
    pictures(project)
}

/// The widths are these, in ems, with a tenth of an em of white on either side.
#[track_caller]
fn check_widths(pictures: &[Picture], widths: &[f64]) {
    let found: Vec<_> = pictures.iter().map(|picture| picture.width - 0.2).collect();
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() < 0.15;
    assert!(found.len() == widths.len() && found.iter().zip(widths).all(is_near), "{found:?}");
}

/// A bar that is this many ems wide in a document of 10 points.
fn bar(ems: usize) -> String {
    format!("\\begin{{tikzpicture}}\\fill (0,0) rectangle ({ems}0pt,5pt);\\end{{tikzpicture}}\n")
}

/// Makes TeX's programs and the converters note each of their runs in the file `runs`.
fn counting_runs(project: Project) -> Project {
    let (path, runs) = (std::env::var("PATH").unwrap(), project.path("runs"));
    for program in ["pdflatex", "latex", "pdftex", "dvips", "gs", "pdftocairo", "pdftops"] {
        let name = format!("bin/{program}");
        let note = format!("echo {program} >> '{}'", runs.display());
        project.write(&name, format!("#!/bin/sh\n{note}\nPATH='{path}' exec {program} \"$@\"\n"));
        std::fs::set_permissions(project.path(&name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let programs = castex_tests::program("castex").parent().unwrap().display().to_string();
    let path = format!("{}:{programs}:{path}", project.path("bin").display());
    project.with_own_results().with_variable("PATH", path)
}

fn runs_of_build(project: &Project, flags: &str) -> usize {
    project.write("runs", "");
    project.run(&format!("castex build a.tex {flags}")).ok();
    project.read("runs").lines().count()
}

#[test]
fn a_bad_picture_costs_only_itself() {
    let faults = [
        (r"\nosuch", r"Undefined control sequence \nosuch"),
        (r"\csname input\endcsname{gone}", "File `gone.tex' not found"),
        (r"\csname begingroup\endcsname", r"forgotten \endgroup"),
        (r"\csname deeper\endcsname", "TeX capacity exceeded"),
        (r"\csname iffalse\endcsname", r"Incomplete \iffalse"),
        (r"\csname again\endcsname", "did not finish it in 15 s"),
    ];
    let picture = |(index, (fault, _))| {
        format!("{}\\begin{{tikzpicture}}{fault}\\end{{tikzpicture}}\n", bar(index + 1))
    };
    let body = faults.into_iter().enumerate().map(picture).collect::<String>() + &bar(7);
    let preamble = format!(r"{TIKZ}\def\deeper{{\deeper x}}\def\again{{\again}}");
    let project = article(&preamble, &body).with_variable("CASTEX_PICTURE_SECONDS", "15");
    let messages = build(&project).stderr;
    let warnings: Vec<_> = messages.split("warning:").skip(1).collect();
    assert_eq!(warnings.len(), faults.len(), "{messages}");
    for (index, (warning, (_, error))) in warnings.iter().zip(faults).enumerate() {
        let place = format!("a.tex:{}:", 4 + 2 * index);
        assert!(warning.contains(error) && warning.contains(&place), "{warning}");
    }
    check_widths(&pictures(&project), &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
}

#[test]
fn pstricks_draws_with_no_flag_beside_any_figure() {
    let body = r"\begin{pspicture}(2,2)\pscircle*[linecolor=red](1,1){20pt}\end{pspicture}
        \begin{pspicture}(1,1)\pstVerb{nosuchoperator}\end{pspicture}
        \begin{pspicture}(1,1)\includegraphics[width=30pt]{dot}\includegraphics[width=30pt]{line.pdf}\end{pspicture}";
    let project = article(
        r"\usepackage[pdftex]{graphicx}\usepackage{pstricks}\usepackage[dvips]{hyperref}",
        body,
    );
    project.write("source.eps", EPS);
    project.run("gs -q -dEPSCrop -sDEVICE=png16m -o dot.png source.eps").ok();
    project.run("gs -q -dEPSCrop -sDEVICE=pdfwrite -o line.pdf source.eps").ok();
    let run = build(&project).said(&["/undefined in nosuchoperator", "a.tex:4:"]);
    assert_eq!(run.stderr.matches("warning:").count(), 1, "{}", run.stderr);
    let pictures = pictures(&project);
    check_widths(&pictures, &[4.0, 6.0]);
    assert!(pictures[0].svg.contains(RED) && pictures[1].svg.contains("<image"));
}

#[test]
fn pictures_are_cropped_to_their_ink_and_sit_on_the_baseline() {
    let body = r"\begin{picture}(0,0)\put(200,-300){\rule{30pt}{10pt}}\end{picture}
        \begin{picture}(10,10)\put(-20,-5){\rule{80pt}{10pt}}\end{picture}
        \begin{picture}(300,300)\put(50,0){\rule{20pt}{20pt}}\end{picture}

        \begin{picture}(30,30)\end{picture}";
    let project = article("", body);
    build(&project).quiet().said(&["3 pictures have no description", "a.tex:3:"]);
    let pictures = pictures(&project);
    check_widths(&pictures, &[3.0, 8.0, 2.0]);
    for (picture, (height, raise)) in pictures.iter().zip([(1.2, 0.0), (1.2, -0.6), (2.2, -0.1)]) {
        assert!((picture.height - height).abs() < 0.15, "{picture:?}");
        assert!((picture.raise - raise).abs() < 0.07, "{picture:?}");
    }
    assert_eq!(project.page("a.html").count("main p"), 1);
}

#[test]
fn positions_and_nodes_are_known() {
    let body = r"\begin{tikzpicture}[remember picture,overlay]
          \fill (current page.south west) rectangle +(10pt,5pt);
          \fill ([xshift=90pt]current page.south west) rectangle +(10pt,5pt);\end{tikzpicture}
        \begin{tikzpicture}\coordinate (far) at (50pt,5pt);\end{tikzpicture}";
    // The last picture is in another batch than the one that names its corner.
    let last = r"\begin{tikzpicture}\fill (0,0) rectangle (far);\end{tikzpicture}";
    let fillers: String = (1..=12).map(bar).collect();
    let pictures = drawn(&article(TIKZ, &format!("{body}{fillers}{last}")));
    check_widths(&pictures[..1], &[10.0]);
    check_widths(&pictures[13..], &[5.0]);
}

#[test]
fn a_picture_refers_to_a_label_in_a_later_file() {
    let picture = |text: &str| format!(r"\tikz\node{{{text}}};");
    let body = [r"\ref{far_away}", r"\ref*{far_away}", "7"].map(picture).concat();
    let project = article(TIKZ, &format!(r"{body}\input{{later}}"));
    project.write("later.tex", r"\setcounter{section}{6}\section{Later}\label{far_away}");
    let [plain, starred, typed] = &drawn(&project)[..] else { panic!("not three pictures") };
    assert_eq!((&plain.svg, &starred.svg), (&typed.svg, &typed.svg));
}

#[test]
fn the_lines_and_the_labels_of_an_xfig_figure_are_one_picture() {
    let body = r"\begin{picture}(0,0)%
        \includegraphics{lines.eps}%
        \end{picture}%
        \setlength{\unitlength}{1bp}%
        \begin{picture}(40,20)\put(10,10){x}\end{picture}";
    let project = article(r"\usepackage{graphicx,import}", r"\subimport*{figures/}{whole.tex}");
    project.write("figures/whole.tex", body).write("figures/lines.eps", EPS);
    check_widths(&drawn(&project), &[4.05]);
    project.run("castex check --compare a.tex").ok();
}

#[test]
fn the_class_and_its_pages_stay_out_of_pictures() {
    let cases = [
        ("article", r"\usetikzlibrary{external}\tikzexternalize[prefix=cache/]"),
        ("article", r"\usepackage{eso-pic}\AddToShipoutPicture{\rule{9cm}{9cm}}\pagecolor{red}"),
        ("article", r"\usepackage{pgfpages}\pgfpagesuselayout{2 on 1}\usepackage{draftwatermark}"),
        ("article", r"\usepackage[active,tightpage]{preview}\PreviewEnvironment{tikzpicture}"),
        ("article", r"\usepackage[x]{absent-package}\usepackage{absent-too}"),
        ("article", r"\usepackage{fontspec}\setmainfont{No Such Font}"),
        ("standalone", r"\standaloneenv{tikzpicture}"),
    ];
    for (class, preamble) in cases {
        let project = Project::new();
        project.write("a.tex", document(class, &format!("{TIKZ}{preamble}"), &(bar(3) + &bar(5))));
        let messages = build(&project).stderr;
        let pictures = pictures(&project);
        assert_eq!(pictures.len(), 2, "{preamble}: {messages}");
        check_widths(&pictures, &[3.0, 5.0]);
        assert!(!pictures[0].svg.contains(RED), "{preamble}");
    }
}

#[test]
fn beamer_shows_the_last_slide_of_a_picture() {
    let body = r"\begin{frame}\begin{tikzpicture}\only<1>{\fill[red] (0,0) rectangle (9,1);}
        \only<2->{\fill[blue] (0,0) rectangle (2em,1em);}\end{tikzpicture}\end{frame}";
    let project = Project::new();
    project.write("a.tex", document("beamer", &format!(r"{TIKZ}\usetheme{{Warsaw}}"), body));
    let pictures = drawn(&project);
    check_widths(&pictures, &[2.0]);
    assert!(pictures[0].svg.contains(BLUE) && !pictures[0].svg.contains(RED));
}

#[test]
fn asymptote_draws_in_its_safe_mode() {
    let figure = |code: &str| format!("\\begin{{asy}}\n{code}\n\\end{{asy}}\n");
    let body = figure("fill(box((0,0),(40,10)),red);") + &figure("system(\"touch made\");");
    let project = article(r"\usepackage{asymptote}\renewcommand\theasy{\Alph{asy}}", &body);
    build(&project).said(&["asy cannot be drawn: Asymptote: ", "a.tex:6:"]);
    let pictures = pictures(&project);
    check_widths(&pictures, &[4.0]);
    assert!(pictures[0].svg.contains(RED) && !project.path("made").exists());
}

#[test]
fn a_renamed_copy_of_asymptote_draws_labels_in_a_folder_whatever_the_aux_file_holds() {
    let preamble = r"\usepackage{own-asy}\def\asydir{figures}\def\noted{}\newcount\notes
        \AtBeginDocument{\loop\immediate\write\csname @auxout\endcsname{\string\noted}
          \advance\notes1 \ifnum\notes<200 \repeat}";
    let project =
        article(preamble, "Before.\n\\begin{asy}\nlabel(\"Inside\");\n\\end{asy}\nAfter.");
    let installed = project.run("kpsewhich asymptote.sty").ok().stdout;
    project.write("own-asy.sty", std::fs::read(installed.trim()).unwrap());
    assert_eq!(drawn(&project).len(), 1);
    project.run("castex build a.tex -o a.pdf").quiet();
    has_in_order(&project.run("pdftotext a.pdf -").ok().stdout, &["Inside"]);
}

#[test]
fn a_rebuild_runs_no_program_until_a_picture_changes() {
    let body = |prose: &str| {
        let reads = r"\begin{tikzpicture}\csname input\endcsname{shape}\end{tikzpicture}";
        format!("{prose}{reads}\\tikz{{\\nosuch}}\\includegraphics{{line}}")
    };
    let project = counting_runs(article(TIKZ, &body("First")));
    project.write("line.eps", EPS).write("shape.tex", r"\fill (0,0) rectangle (20pt,5pt);");
    assert!(runs_of_build(&project, "") > 0);
    project.write("a.tex", document("article", TIKZ, &body("Second")));
    assert_eq!(runs_of_build(&project, ""), 0);
    project.run("castex build a.tex").said(&[r"Undefined control sequence \nosuch"]);
    check_widths(&pictures(&project), &[2.0]);
    assert!(runs_of_build(&project, "--no-cache") > 0);
    project.write("shape.tex", r"\fill (0,0) rectangle (60pt,5pt);");
    runs_of_build(&project, "");
    check_widths(&pictures(&project), &[6.0]);
}

#[test]
fn many_pictures_take_few_processes() {
    let rule = |n| format!("\\begin{{picture}}(1,1)\\rule{{{n}pt}}{{1pt}}\\end{{picture}}\n");
    let project = counting_runs(article("", &(1..=600).map(rule).collect::<String>()));
    let cores = std::thread::available_parallelism().unwrap().get();
    assert!(runs_of_build(&project, "") <= 4 * cores.max(2));
    check_widths(&pictures(&project), &(1..=600).map(|n| f64::from(n) / 10.0).collect::<Vec<_>>());
}

#[test]
fn a_missing_latex_is_mentioned_once() {
    let project = article(TIKZ, &(1..=3).map(bar).collect::<String>());
    let run = build(&crate::generated::without_tex(project));
    let run = run.said(&["tikzpicture and 2 more pictures", "LaTeX is not installed", "a.tex:3:"]);
    assert_eq!(run.stderr.matches("warning:").count(), 1, "{}", run.stderr);
}

#[test]
fn word_gets_bitmaps_of_the_true_size() {
    let project = article(TIKZ, &(bar(7) + &bar(14)));
    project.run("castex build a.tex -o a.docx").quiet();
    let text = project.run("pandoc a.docx -t markdown").ok().stdout;
    has_in_order(&text, &[".png", "width=\"1.0", ".png", "width=\"1.9"]);
}
