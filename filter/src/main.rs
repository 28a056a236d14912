//! The `castex` program: a Pandoc filter, and commands.

mod build;
mod check;
mod cli;
mod eval;
mod init;
mod input;
mod mark;
mod pandoc;
mod quarto;
mod scorm;
mod serve;
mod site;
mod slides;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use castex_core::console;
use castex_engine::Engine;
use cli::{Action, EngineAction, QuartoAction, ZolaAction};

/// Documents nest deeply, and they are walked by recursion.
const STACK: usize = 512 << 20;

fn main() -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(run);
    match thread.map(|thread| thread.join()) {
        Ok(Ok(Ok(code))) => return code,
        Ok(Ok(Err(error))) if is_closed_pipe(&error) => return ExitCode::SUCCESS,
        Ok(Ok(Err(error))) => console::fail(error),
        Ok(Err(_)) => {}
        Err(error) => console::fail(anyhow::anyhow!("cannot start: {error}")),
    }
    ExitCode::FAILURE
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}

/// Pandoc passes the output format, and nothing else. So does `pandoc -t json | castex html`.
fn filter_format() -> Option<String> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [format] = arguments.as_slice() else { return None };
    let format = format.to_str()?;
    let is_ours = format.starts_with('-') || cli::is_near_command(format);
    let is_piped = std::env::var_os("PANDOC_VERSION").is_some() || !std::io::stdin().is_terminal();
    (!is_ours && is_piped && !format.contains('.')).then(|| format.into())
}

fn run() -> anyhow::Result<ExitCode> {
    if let Some(format) = filter_format() {
        pandoc::filter(&format)?;
        return Ok(ExitCode::SUCCESS);
    }
    match cli::parse() {
        Action::Build { request, destination } => build::run(&request, &destination)?,
        Action::Serve { request, out, port } => serve::run(request, out, port)?,
        Action::Init(request) => init::run(&request)?,
        Action::Check(request) => return check::run(&request),
        Action::Eval(request) => return eval::run(&request),
        Action::Mark(request) => return mark::run(&request),
        Action::LatexStyles { folder } => {
            for (name, text) in castex_latex::STYLES {
                castex_core::files::write(&folder.join(name), text.as_bytes())?;
                console::say(format!("wrote {}", folder.join(name).display()));
            }
        }
        Action::Engine(action) => engine(action)?,
        Action::Quarto(QuartoAction::Init { project }) => quarto::init(&project)?,
        Action::Quarto(QuartoAction::Filter) => quarto::filter()?,
        Action::Zola(action) => zola(action)?,
        Action::Completions { shell } => std::io::stdout().write_all(&cli::completions(shell))?,
    }
    Ok(ExitCode::SUCCESS)
}

fn engine(action: EngineAction) -> anyhow::Result<()> {
    let path = match action {
        EngineAction::Build { sources } => castex_engine::build(sources.as_deref())?,
        EngineAction::Path => Engine::new().path()?,
        EngineAction::Sources => castex_engine::sources()?,
        EngineAction::Import { file } => castex_engine::import(&file)?,
        EngineAction::Prepare { folder } => return Engine::new().prepare(&folder),
        EngineAction::Export { file } => return Engine::new().export(&file),
    };
    Ok(writeln!(std::io::stdout(), "{}", path.display())?)
}

fn zola(action: ZolaAction) -> anyhow::Result<()> {
    let engine = Engine::new();
    match action {
        ZolaAction::Init { site, zola_version } => {
            castex_shortcodes::init(&site, zola_version.as_deref(), &engine)
        }
        ZolaAction::Render { dir, math, sources, mut flags } => {
            let own = [("math", math), ("sources", sources)];
            flags.0.extend(own.into_iter().filter_map(|(name, value)| Some((name.into(), value?))));
            castex_shortcodes::render(&dir, &flags.0, &engine)
        }
    }
}
