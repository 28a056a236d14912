//! Pictures of what only LaTeX can set, drawn under the author's preamble.
//!
//! Pieces that are not in the cache ([`memory`]) are shared out in batches among threads. Each
//! thread has LaTeX set a page for every piece ([`batch`]), and cuts out the ink ([`crop`]).

mod batch;
mod crop;
mod memory;
mod svg;
mod transcript;

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use castex_core::files::Inputs;
use castex_core::{Page, pattern};

use super::copy::Copies;
use super::preamble::Preamble;
use super::store::Store;
use crate::document::Document;
use crate::programs;
use batch::Studio;
use memory::Memory;

/// The time for one picture, unless `CASTEX_PICTURE_SECONDS` gives another.
const USUAL_SECONDS: u64 = 60;
/// Every batch pays for the preamble, and one that goes wrong is run again.
const SMALLEST_BATCH: usize = 6;
const LARGEST_BATCH: usize = 400;
/// How many earlier pictures one may take the names of nodes from.
const MOST_LENDERS: usize = 4;

#[derive(Clone)]
pub enum Drawn {
    Picture(Picture),
    /// It has no ink.
    Blank,
    /// The piece is at fault, for this reason.
    Failed(String),
    /// No piece can be drawn under this preamble, for this reason.
    Blocked(String),
    /// It needs this, which is not installed.
    Lacks(&'static str),
}

/// Lengths are in big points.
#[derive(Clone)]
pub struct Picture {
    pub content: Vec<u8>,
    pub width: f64,
    /// How far it reaches below the baseline.
    pub depth: f64,
    /// The size of the document's text.
    pub font_size: f64,
}

/// What all pictures of a document have in common, in a form that threads can share.
struct Job<'a> {
    copies: &'a Copies,
    /// The folder of the main file.
    home: &'a Path,
    store: Store,
    format: &'a str,
    seconds: u64,
}

/// Draws each piece of LaTeX as `svg` or `png`. The files that they read are added to `inputs`.
pub fn draw(
    document: &Document,
    page: &Page,
    pieces: &[&str],
    program: &str,
    format: &str,
    inputs: &mut Inputs,
) -> Vec<Drawn> {
    let preamble = match Preamble::new(document, Some(page), program) {
        Ok(preamble) => preamble,
        Err(error) => return vec![Drawn::Blocked(format!("{error:#}")); pieces.len()],
    };
    let seconds = std::env::var("CASTEX_PICTURE_SECONDS").ok().and_then(|it| it.parse().ok());
    let seconds = seconds.unwrap_or(USUAL_SECONDS);
    let store = Store::new(&page.settings);
    let job = Job { copies: &preamble.copies, home: &document.folder, store, format, seconds };
    let memory = Memory::new(&job, &preamble.key());
    let manager = Manager { job: &job, preamble: &preamble, memory: &memory };
    let mut drawn = manager.recall_or_draw(pieces);
    manager.borrow_nodes(pieces, &mut drawn);
    memory.files().iter().for_each(|name| inputs.add(&document.folder.join(name)));
    drawn
}

/// Decides what has to be drawn, and by which thread.
struct Manager<'a> {
    job: &'a Job<'a>,
    preamble: &'a Preamble<'a>,
    memory: &'a Memory<'a>,
}

impl Manager<'_> {
    fn recall_or_draw(&self, pieces: &[&str]) -> Vec<Drawn> {
        let memory = self.memory;
        let results: Vec<_> = pieces.iter().map(|_| OnceLock::new()).collect();
        let (mut firsts, mut wanted) = (HashMap::new(), Vec::new());
        let lack = OnceLock::new();
        for (number, &piece) in pieces.iter().enumerate() {
            if *firsts.entry(piece).or_insert(number) != number {
                continue;
            }
            let needs_asy = || piece.contains("{asy}") && !programs::is_installed("asy");
            let lack = || lack.get_or_init(|| self.lack()).or(needs_asy().then_some("Asymptote"));
            match memory.recall(piece).or_else(|| lack().map(Drawn::Lacks)) {
                Some(drawn) => _ = results[number].set(drawn),
                None => wanted.push(number),
            }
        }
        let deliver = |number: usize, drawn, files: &BTreeSet<String>| {
            memory.keep(pieces[number], &drawn, files);
            _ = results[number].set(drawn);
        };
        let trouble = self.draw_in_parallel(pieces, &wanted, &deliver).err();
        let blocked = Drawn::Blocked(trouble.map(|error| format!("{error:#}")).unwrap_or_default());
        pieces
            .iter()
            .map(|piece| results[firsts[piece]].get().unwrap_or(&blocked).clone())
            .collect()
    }

    /// What must be installed before anything can be drawn.
    fn lack(&self) -> Option<&'static str> {
        let engine = self.preamble.engine;
        let has_tex = [engine.program, "pdftex"].into_iter().all(programs::is_installed);
        match () {
            () if !has_tex => Some("LaTeX"),
            () if !programs::is_installed("pdftocairo") => Some("Poppler"),
            () if engine.makes_dvi() && !programs::has_ghostscript() => Some("Ghostscript"),
            () => None,
        }
    }

    fn draw_in_parallel(
        &self,
        pieces: &[&str],
        wanted: &[usize],
        deliver: batch::Deliver,
    ) -> anyhow::Result<()> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let count = cores.max(wanted.len().div_ceil(LARGEST_BATCH));
        let size = wanted.len().div_ceil(count).max(SMALLEST_BATCH);
        let (batches, next) = (wanted.chunks(size).collect::<Vec<_>>(), AtomicUsize::new(0));
        let studio = |_| Studio::new(self.job, self.preamble, pieces, deliver);
        let studios: Vec<_> =
            (0..cores.min(batches.len())).map(studio).collect::<Result<_, _>>()?;
        let work = &|mut studio: Studio| -> anyhow::Result<()> {
            while let Some(batch) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
                studio.draw(batch)?;
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let threads: Vec<_> =
                studios.into_iter().map(|studio| scope.spawn(move || work(studio))).collect();
            let join = |thread: std::thread::ScopedJoinHandle<_>| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            threads.into_iter().try_for_each(join)
        })
    }

    /// TikZ's names for nodes outlive their picture. A piece that misses one is drawn again after
    /// the nearest earlier piece that mentions it, which is set in a box that is thrown away.
    fn borrow_nodes(&self, pieces: &[&str], drawn: &mut [Drawn]) {
        let mut lenders: HashMap<usize, BTreeSet<usize>> = HashMap::new();
        for _ in 0..MOST_LENDERS {
            let mut with_lender = |(number, drawn): (usize, &Drawn)| {
                let Drawn::Failed(reason) = drawn else { return None };
                let name = pattern!(r"No shape named `?([^' ]+)'? is known").captures(reason)?;
                let name = regex::escape(&name[1]);
                let naming = format!(r"(?:node|coordinate|name)[^;]*?[({{=]\s*{name}\s*[)}},\]]");
                let naming = regex::Regex::new(&naming).ok()?;
                let own = lenders.entry(number).or_default();
                let is_new = |earlier: &usize| !own.contains(earlier);
                let lender =
                    (0..number).rev().filter(is_new).find(|&it| naming.is_match(pieces[it]));
                own.insert(lender?);
                let unseen =
                    |&lender: &usize| format!("{{\\setbox0\\vbox{{{}%\n}}}}", pieces[lender]);
                Some((number, own.iter().map(unseen).collect::<String>() + pieces[number]))
            };
            let (numbers, longer): (Vec<_>, Vec<_>) =
                drawn.iter().enumerate().filter_map(&mut with_lender).unzip();
            let longer: Vec<_> = longer.iter().map(String::as_str).collect();
            for (number, again) in numbers.into_iter().zip(self.recall_or_draw(&longer)) {
                drawn[number] = again;
            }
        }
    }
}
