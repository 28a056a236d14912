//! `castex serve`: builds in memory, and again whenever a file that the build looked for changes.

mod server;
mod site;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use castex_core::files::Inputs;
use castex_core::{Diagnostic, Diagnostics, Source, console};
use castex_engine::Engine;
use site::Site;
pub use site::add_stylesheets;

use crate::build::{self, Output, Request};

/// Looking at the files, unlike waiting for events, also works on a network drive and in a container,
/// and sees a file appear in a folder that was not there.
const GLANCE: Duration = Duration::from_millis(100);

pub fn run(mut request: Request, out: Option<PathBuf>, port: Option<u16>) -> anyhow::Result<()> {
    ensure!(
        !request.file.join(crate::site::FRONT_PAGE).is_file(),
        "{0} is built already: open its index.html, or run `castex serve SOURCE -o {0}`",
        request.file.display()
    );
    build::is_latex(&request.file)?;
    if !request.file.is_file() {
        Source::read(&request.file)?;
    }
    // The preview holds its own assets, wherever the published page is to find them.
    request.flags = request.flags.with("assets-dir", "").with("assets-url", "");
    let output = Output::of(&request, out, false)?;
    ensure!(
        output.target().is_live(),
        "a preview is HTML, so `{}` cannot be its format",
        output.format
    );

    let site = Arc::new(Mutex::new(Site::new(&output.name())));
    let address = server::start(port, site.clone())?;
    let name = request.file.display();
    // Not through `println!`, which panics when nobody reads.
    _ = std::io::Write::write_all(
        &mut std::io::stdout(),
        format!("http://{address}/\n").as_bytes(),
    );
    console::say(format!("Open that address to see {name}. Each save updates it. Ctrl+C stops."));

    let (engine, mut inputs) = (Engine::new(), Inputs::default());
    inputs.add(&request.file);
    loop {
        let site = || site.lock().unwrap_or_else(PoisonError::into_inner);
        site().is_building = true;
        let start = Instant::now();
        if let Some((mut files, mut diagnostics)) = build(&request, &output, &engine, &mut inputs)?
        {
            let folder = castex_core::files::folder_of(&request.file);
            add_stylesheets(&mut files, folder, &mut diagnostics.inputs);
            site().update(files, &diagnostics);
            match diagnostics.report() {
                Ok(()) => {
                    console::say(format!("built {name} in {:.1} s", start.elapsed().as_secs_f32()))
                }
                Err(_) => console::say("not built; the browser keeps the last good page"),
            }
            inputs = diagnostics.inputs;
            while !inputs.have_changed() {
                std::thread::sleep(GLANCE);
            }
        }
        // An editor may save in several steps.
        std::thread::sleep(GLANCE / 2);
        while inputs.have_changed() {
            std::thread::sleep(GLANCE / 2);
        }
    }
}

/// Nothing if one of the `inputs` of the last build changes meanwhile. So an author who has mended an
/// endless loop does not wait for its time limit.
fn build(
    request: &Request,
    output: &Output,
    engine: &Engine,
    inputs: &mut Inputs,
) -> anyhow::Result<Option<(castex_core::files::Files, Diagnostics)>> {
    let (mut diagnostics, mut is_stale) = (Diagnostics::default(), false);
    let (done, ended) = std::sync::mpsc::channel::<()>();
    engine.set_interrupted(false);
    let made = std::thread::scope(|scope| {
        let work = || {
            let _done = done;
            // A defaults file may have changed.
            let out = if output.is_site { output.folder().join("") } else { output.path.clone() };
            let now = diagnostics.ok(Output::of(request, Some(out), false));
            build::make(request, now.as_ref().unwrap_or(output), engine, &mut diagnostics)
        };
        let thread =
            std::thread::Builder::new().stack_size(crate::STACK).spawn_scoped(scope, work)?;
        while ended.recv_timeout(GLANCE) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
            is_stale |= inputs.have_changed();
            engine.set_interrupted(is_stale);
        }
        std::io::Result::Ok(thread.join())
    });
    let files = made.context("cannot start a build")?.unwrap_or_else(|_| {
        diagnostics.push(Diagnostic::error("castex itself has failed; the terminal says where"));
        Vec::new()
    });
    Ok((!is_stale).then_some((files, diagnostics)))
}
