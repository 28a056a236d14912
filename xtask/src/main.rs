//! The project's tasks. Each installs what it needs.

mod demo;
mod dist;
mod setup;
mod shell;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use shell::{command, run};

const USAGE: &str = "usage: cargo xtask TASK

  demo           build the examples, and say what to open
  test           run the linters, the type checker and all tests
  lint           run only the linters and the type checker
  setup          only install what the tests need
  dist           make the release archive and the wheel, in target/dist
  bench [NAME]   measure speed and size against their baselines; NAME is a file of tests/bench/rows
  measure NAME   run tests/measure/NAME.js, which is `help`, `pictures`, `latex` or `growth`";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let done = match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["demo"] => demo::build(),
        ["test"] => test(),
        ["lint"] => setup::linters().and_then(|()| lint()),
        ["setup"] => setup::everything(),
        ["dist"] => setup::release()
            .and_then(|programs| dist::pack(&programs, &shell::target().join("dist"))),
        ["dist", "--programs", programs, "--into", folder] => {
            dist::pack(Path::new(programs), Path::new(folder))
        }
        ["bench", rest @ ..] => bench(rest),
        ["measure", name, rest @ ..] => measure(name, rest),
        _ => Err(anyhow::anyhow!(USAGE)),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// The shim's C++ is held to `-Wall -Wextra -Werror` by the engine's own recipe.
fn lint() -> anyhow::Result<()> {
    run(&mut command("cargo fmt --all --check"))?;
    run(&mut command("npm run --silent lint"))?;
    run(&mut command("node assets/bundle.js --check"))?;
    run(&mut command(
        "g++ -fsyntax-only -Wall -Wextra -Werror tests/measure/native.cc tests/bench/lib/native.cc",
    ))?;
    run(&mut command("cargo clippy --workspace --all-targets --locked -- -D warnings"))
}

fn test() -> anyhow::Result<()> {
    setup::linters()?;
    lint()?;
    setup::everything()?;
    run(&mut command("cargo test --workspace --locked --no-fail-fast"))?;
    let mut files = Vec::new();
    collect_tests(&shell::root().join("tests"), &mut files)?;
    files.sort();
    // Each file has a browser of its own, and most have an engine at work in it.
    let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get().clamp(1, 4));
    run(command(&format!("node --test --test-reporter=spec --test-concurrency={cores}"))
        .args(files))
}

fn collect_tests(folder: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect_tests(&path, files)?;
        } else if path.to_string_lossy().ends_with(".test.js") {
            files.push(path);
        }
    }
    Ok(())
}

fn bench(arguments: &[&str]) -> anyhow::Result<()> {
    let castex = setup::release()?.join("castex");
    setup::baselines()?;
    run(command("env").arg(&castex).args(["eval", "factor(x^2-1)"]).stdout(std::io::stderr()))?;
    run(command("node tests/bench/run.js").args(arguments).env("CASTEX_BIN", castex))
}

fn measure(name: &str, arguments: &[&str]) -> anyhow::Result<()> {
    setup::everything()?;
    run(command("node").arg(format!("tests/measure/{name}.js")).args(arguments))
}
