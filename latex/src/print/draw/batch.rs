//! Draws many pictures in one run of LaTeX, and finds out which are to blame when it goes wrong.
//!
//! A picture that LaTeX sets without an error is good. The first one with an error is bad. A later
//! one with an error may only be a victim, so it gets one more try, in the reverse order. If the
//! run dies or loops, the pictures before and after that place are run again. If LaTeX gets through
//! and a later program fails without saying where, the batch is halved until one picture is left.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;
use std::time::Duration;

use anyhow::ensure;
use castex_core::pattern;

use super::crop::{self, MARGIN, PAGE_SIDE};
use super::transcript::{PAGE_MARK, PROGRESS, Placed, Section, Transcript, last_begun};
use super::{Drawn, Job};
use crate::print::copy::BODY;
use crate::print::preamble::Preamble;
use crate::print::run::{MOST_REPAIRS, Workshop};
use crate::print::{helpers, log, postscript};
use crate::programs::{Ending, Finished, Limit};

/// Positions settle in the second pass, and what nicematrix builds on them in the third.
const MOST_PASSES: usize = 3;
/// pgfpages replaces even this name of the primitive.
const SAVE_SHIPOUT: &str =
    r"\expandafter\let\expandafter\castexshipout\csname tex_shipout:D\endcsname";
const FONTS: &str = "castex-fonts.tex";

/// Receives each picture when it is final, with the files of the author's that it may depend on.
pub type Deliver<'a> = &'a (dyn Fn(usize, Drawn, &BTreeSet<String>) + Sync);

pub struct Studio<'a> {
    job: &'a Job<'a>,
    pieces: &'a [&'a str],
    deliver: Deliver<'a>,
    workshop: Workshop<'a>,
    limit: Limit,
    /// The pictures that have had an error after another's.
    suspects: HashSet<usize>,
    /// The files that the last run read, or missed.
    files: BTreeSet<String>,
    has_plain_fonts: bool,
    /// Whether a run with no picture is known to get through all programs.
    is_preamble_sound: bool,
}

/// Why pictures that LaTeX has set could not be finished.
struct Setback {
    culprit: Option<usize>,
    reason: String,
}

impl<'a> Studio<'a> {
    pub fn new(
        job: &'a Job,
        preamble: &Preamble<'a>,
        pieces: &'a [&'a str],
        deliver: Deliver<'a>,
    ) -> anyhow::Result<Self> {
        let mut workshop = preamble.workshop(&format!("{SAVE_SHIPOUT}\\input {FONTS}"))?;
        workshop.convert_figures(job.store.clone())?;
        workshop.write(FONTS, "")?;
        workshop.write("standalone.cls", include_str!("../tex/standalone.cls"))?;
        workshop.write("preview.sty", include_str!("../tex/preview.sty"))?;
        // With this, beamer would skip all that is not in a frame.
        workshop.remove_option("ignorenonframetext")?;
        Ok(Studio {
            job,
            pieces,
            deliver,
            workshop,
            limit: Limit { time: Duration::from_secs(job.seconds), progress: Some(PROGRESS) },
            suspects: HashSet::new(),
            files: BTreeSet::new(),
            has_plain_fonts: false,
            is_preamble_sound: false,
        })
    }

    /// Delivers all of `numbers`, unless a program cannot be run or the preamble takes too long.
    pub fn draw(&mut self, numbers: &[usize]) -> anyhow::Result<()> {
        let mut batches = vec![numbers.to_vec()];
        while let Some(batch) = batches.pop() {
            batches.extend(self.attempt(&batch)?.into_iter().filter(|batch| !batch.is_empty()));
        }
        Ok(())
    }

    /// Gives the batches that are still to be tried.
    fn attempt(&mut self, batch: &[usize]) -> anyhow::Result<Vec<Vec<usize>>> {
        let (run, asy_errors) = self.typeset(batch)?;
        let mut transcript = Transcript::read(&run.output);
        let Some(font_size) = transcript.font_size else {
            ensure!(run.ending != Ending::Stopped, "{}", self.complaint(&run));
            self.block(batch, &self.complaint(&run));
            return Ok(Vec::new());
        };
        let (mut sound, mut doubtful, mut unreached) = (Vec::new(), Vec::new(), Vec::new());
        let (mut has_failed, mut has_died, mut asy_count) = (false, false, 0);
        for &number in batch {
            let error = match transcript.sections.remove(&number) {
                None => {
                    unreached.push(number);
                    continue;
                }
                Some(Section::Sound(placed)) => {
                    let own = asy_count + 1..=placed.asy_count;
                    asy_count = placed.asy_count;
                    match asy_errors.iter().find(|(figure, _)| own.contains(figure)) {
                        Some((_, error)) if !has_failed => self.fail(number, error.clone()),
                        Some(_) => doubtful.push(number),
                        None => sound.push((number, placed)),
                    }
                    continue;
                }
                Some(Section::Faulty(error)) => format!("LaTeX: {error}"),
                Some(Section::Last(error)) => {
                    has_died = true;
                    error.map_or_else(|| self.complaint(&run), |error| format!("LaTeX: {error}"))
                }
            };
            if std::mem::replace(&mut has_failed, true) && self.suspects.insert(number) {
                doubtful.insert(0, number);
            } else {
                self.fail(number, error);
            }
        }
        if unreached.len() == batch.len() {
            self.block(batch, &self.complaint(&run));
            return Ok(Vec::new());
        }
        let (numbers, boxes): (Vec<_>, Vec<_>) = sound.into_iter().unzip();
        let mut next = vec![doubtful, unreached];
        if has_died {
            next.push(numbers);
        } else if !numbers.is_empty() {
            match self.finish(&run, &boxes, font_size)? {
                Ok(pictures) => {
                    for (&number, drawn) in numbers.iter().zip(pictures) {
                        (self.deliver)(number, drawn, &self.files);
                    }
                }
                Err(setback) => next.extend(self.narrow(numbers, batch.len(), setback)?),
            }
        }
        Ok(next)
    }

    /// The batches to try after a setback for `numbers`, which were the sound ones of a larger batch.
    fn narrow(
        &mut self,
        mut numbers: Vec<usize>,
        batch_size: usize,
        setback: Setback,
    ) -> anyhow::Result<Vec<Vec<usize>>> {
        if let Some(place) = numbers.iter().position(|&it| Some(it) == setback.culprit) {
            self.fail(numbers.remove(place), setback.reason);
            return Ok(vec![numbers.split_off(place), numbers]);
        }
        if numbers.len() < batch_size {
            return Ok(vec![numbers]);
        }
        if !self.is_preamble_sound {
            let files = std::mem::take(&mut self.files);
            let (run, _) = self.typeset(&[])?;
            self.files = files;
            if let Err(setback) = self.make_pdf(&run)? {
                self.block(&numbers, &setback.reason);
                return Ok(Vec::new());
            }
            self.is_preamble_sound = true;
        }
        if let [number] = numbers[..] {
            self.fail(number, setback.reason);
            return Ok(Vec::new());
        }
        Ok(vec![numbers.split_off(numbers.len() / 2), numbers])
    }

    fn fail(&self, number: usize, reason: String) {
        let missing = self.workshop.replaced.join(", ");
        let cause = if missing.is_empty() { missing } else { format!(" (not found: {missing})") };
        (self.deliver)(number, Drawn::Failed(reason + &cause), &self.files);
    }

    fn block(&self, numbers: &[usize], reason: &str) {
        for &number in numbers {
            (self.deliver)(number, Drawn::Blocked(reason.into()), &self.files);
        }
    }

    fn complaint(&self, run: &Finished) -> String {
        match run.ending {
            Ending::Stopped => format!("LaTeX did not finish it in {} s", self.job.seconds),
            _ => format!("LaTeX: {}", log::last_error(&run.output).unwrap_or(run.complaint())),
        }
    }

    /// The last of as many passes as the pictures need, and Asymptote's errors by figure.
    fn typeset(&mut self, batch: &[usize]) -> anyhow::Result<(Finished, Vec<(usize, String)>)> {
        let mut body = format!(
            "\\begin{{document}}\n{}\\castexprepare{{{PAGE_SIDE}}}{{{MARGIN}}}{{{PAGE_MARK}}}\n",
            include_str!("../tex/draw.tex")
        );
        for number in batch {
            let piece = self.job.copies.encoded(&format!("{}\n", self.pieces[*number]));
            self.workshop.write(format!("castex-picture-{number}.tex"), piece)?;
            body += &format!("\\castexdraw{{{number}}}\n");
        }
        self.workshop.write(BODY, body + "\\end{document}\n")?;
        self.workshop.forget_passes()?;
        let mut run = self.pass()?;
        let asy_errors = helpers::run_asymptote(&self.workshop, self.limit.time);
        let positions = pattern!(r"pgfsyspdfmark|savepointas|zref@newlabel|nicematrix");
        let mut before = String::new();
        for number in 1..MOST_PASSES {
            let aux = self.workshop.read("aux");
            let is_needed = match number {
                1 => positions.is_match(&aux) || asy_errors.is_some(),
                _ => aux != before && aux.contains("nicematrix"),
            };
            if !is_needed || !self.workshop.output().exists() || run.ending == Ending::Stopped {
                break;
            }
            (before, run) = (aux, self.pass()?);
        }
        self.files = self.workshop.files_used(&run.output);
        Ok((run, asy_errors.unwrap_or_default()))
    }

    /// One pass, which is repeated for as long as something missing can be made up for.
    fn pass(&mut self) -> anyhow::Result<Finished> {
        let mut repairs = 0;
        loop {
            let run = self.workshop.watch_pass(self.limit)?;
            repairs += 1;
            let is_mended = repairs <= MOST_REPAIRS
                && (self.workshop.mend(&run.output)
                    || self.replace_missing(&run.output)
                    || self.replace_fonts(&run.output));
            if !is_mended {
                return Ok(run);
            }
        }
    }

    /// A picture that lacks a file of its own is at fault, and must not be drawn without it.
    fn replace_missing(&mut self, output: &str) -> bool {
        !output.contains(PROGRESS) && self.workshop.replace_missing(output)
    }

    fn replace_fonts(&mut self, output: &str) -> bool {
        let preamble = output.split(PROGRESS).next().unwrap_or_default();
        let is_missing = pattern!(r#"The font "[^"]*" cannot be|not loadable"#).is_match(preamble)
            || pattern!(r"pdfTeX error.*(?i:font)").is_match(output);
        is_missing
            && !std::mem::replace(&mut self.has_plain_fonts, true)
            && self.workshop.write(FONTS, include_str!("../tex/plain-fonts.tex")).is_ok()
    }

    fn make_pdf(&self, run: &Finished) -> anyhow::Result<Result<(), Setback>> {
        if run.ending == Ending::Stopped || !self.workshop.output().exists() {
            return Ok(Err(Setback { culprit: None, reason: self.complaint(run) }));
        }
        if !self.workshop.engine.makes_dvi() {
            return Ok(Ok(()));
        }
        let made = postscript::make_pdf(&self.workshop, Some(PAGE_SIDE), self.limit)?;
        Ok(made.map_err(|failure| Setback {
            culprit: last_begun(&failure.output),
            reason: failure.reason,
        }))
    }

    fn finish(
        &self,
        run: &Finished,
        boxes: &[Placed],
        font_size: f64,
    ) -> anyhow::Result<Result<Vec<Drawn>, Setback>> {
        let crop = |pdf: &Path| {
            let pictures = crop::pictures(pdf, boxes, font_size, self.job.format);
            pictures.map_err(|error| Setback { culprit: None, reason: format!("{error:#}") })
        };
        Ok(self.make_pdf(run)?.and_then(|()| crop(&self.workshop.file("pdf"))))
    }
}
