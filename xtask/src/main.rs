//! The project's tasks. Each installs what it needs.

mod demo;
mod dist;
mod setup;
mod shell;
mod test;

use std::path::Path;
use std::process::ExitCode;

use shell::{command, run};

const USAGE: &str = "usage: cargo xtask TASK

  demo           build the examples, and say what to open
  test           run the linters, the type checker and all tests
  test --quick   run only the unit tests, which need no engine, browser, TeX or sudo
  test NAME      run one group, such as `pandoc`, `browser` or `browser/reading`; a word after
                 NAME picks the tests that have it in their name
  lint           run only the linters and the type checker
  setup          only install what the tests need
  dist           make the release archive and the wheel, in target/dist
  bench [NAME]   measure speed and size against their baselines; NAME is a file of tests/bench/rows
  measure NAME   run tests/measure/NAME.js, which is `help`, `pictures`, `latex`, `books`,
                 `courses` or `growth`";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let done = match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["demo"] => demo::build(),
        ["test"] => test::all(),
        ["test", "--quick"] => test::quick(),
        ["test", name] => test::group(name, None),
        ["test", name, filter] => test::group(name, Some(filter)),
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
