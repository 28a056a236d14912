//! Installs what the tasks need on Debian 12, beyond Rust, Python, Node and micromamba.

use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::shell::{self, command, output, run};

const FOR_THE_ENGINE: &str = "build-essential bison flex m4 xz-utils";
const FOR_THE_LINTERS: &str = "g++ libgiac-dev";
const FOR_DOCUMENTS: &str = "pandoc ghostscript lmodern poppler-utils texlive-fonts-recommended \
    texlive-lang-french texlive-latex-base texlive-latex-extra texlive-latex-recommended \
    texlive-pictures";
const FOR_TESTS: &str = "asymptote biber chromium cm-super firefox-esr fonts-dejavu-core \
    fonts-dejavu-extra fonts-lmodern librsvg2-bin texlive-bibtex-extra texlive-fonts-extra \
    texlive-lang-cyrillic texlive-lang-czechslovak texlive-lang-english texlive-lang-european \
    texlive-lang-german texlive-lang-greek texlive-lang-italian texlive-lang-polish \
    texlive-lang-portuguese texlive-lang-spanish texlive-luatex texlive-plain-generic \
    texlive-pstricks texlive-publishers texlive-science texlive-xetex";

/// The commit whose LaTeX reader is the baseline of the benchmark `latex`.
const RELEASED: &str = "f09d296";
const PYODIDE: &str = "314.0.8";

fn debian(packages: &str) -> anyhow::Result<()> {
    let is_there = |package: &&str| {
        output(&format!("dpkg-query -W -f=${{db:Status-Status}} {package}"))
            .is_some_and(|status| status == "installed")
    };
    let missing: Vec<_> =
        packages.split_whitespace().filter(|package| !is_there(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let sudo = if output("id -u").is_some_and(|id| id == "0") { "" } else { "sudo" };
    let apt = format!(
        "{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3 -o DPkg::Lock::Timeout=300"
    );
    // One unreachable source fails the update, and the install may work all the same.
    if let Err(error) = run(&mut command(&format!("{apt} update"))) {
        eprintln!("warning: {error:#}");
    }
    run(command(&format!("{apt} install -y --no-install-recommends")).args(&missing))
        .with_context(|| format!("cannot install Debian's {}", missing.join(", ")))
}

pub fn linters() -> anyhow::Result<()> {
    debian(FOR_THE_ENGINE)?;
    debian(FOR_THE_LINTERS)?;
    if output("cargo clippy --version").and(output("cargo fmt --version")).is_none() {
        run(&mut command("rustup component add clippy rustfmt"))?;
    }
    node_packages()
}

/// What `package-lock.json` lists, unless that very list is installed.
pub fn node_packages() -> anyhow::Result<()> {
    let (lock, stamp) = (
        std::fs::read(shell::root().join("package-lock.json"))?,
        shell::root().join("node_modules/.castex-lock"),
    );
    if std::fs::read(&stamp).ok().as_ref() != Some(&lock) {
        run(&mut command("npm ci --no-audit --no-fund --ignore-scripts"))?;
        std::fs::write(stamp, lock)?;
    }
    Ok(())
}

/// What builds the engine.
fn recipe() -> anyhow::Result<()> {
    debian(FOR_THE_ENGINE)?;
    for (probe, package) in [("python3 -m pip --version", "python3-pip"), ("npm --version", "npm")]
    {
        if output(probe).is_none() {
            debian(package)?;
        }
    }
    Ok(())
}

/// castex itself, its engine, and what builds documents.
pub fn castex() -> anyhow::Result<()> {
    recipe()?;
    debian(FOR_DOCUMENTS)?;
    run(&mut command("cargo build --workspace --locked"))?;
    // The first evaluation builds the engine and compiles it for this machine.
    run(&mut command("castex eval factor(x^2-1)"))?;
    mdbook()
}

fn mdbook() -> anyhow::Result<()> {
    tool("mdbook-0.5", "0.5.2", "bin", |folder| {
        if has_micromamba() {
            conda_forge(folder, "mdbook=0.5.2")
        } else {
            run(command("cargo install mdbook@0.5.2 --locked --root").arg(folder))
        }
    })
}

/// Builds the two programs as they are released, and gives their folder.
pub fn release() -> anyhow::Result<PathBuf> {
    recipe()?;
    run(&mut command("cargo build --release --locked -p castex -p mdbook-castex"))?;
    Ok(shell::target().join("release"))
}

/// What the benchmarks compare castex with.
pub fn baselines() -> anyhow::Result<()> {
    linters()?;
    debian("chromium pandoc")?;
    mdbook()?;
    debian(FOR_DOCUMENTS)?;
    tool("released", RELEASED, "bin", |folder| {
        let repository = format!("file://{}", shell::root().display());
        let install = format!("cargo install castex --locked --rev {RELEASED} --git");
        run(command(&install).arg(repository).arg("--root").arg(folder))
    })?;
    tool("pyodide", PYODIDE, "node_modules/pyodide", |folder| {
        let install =
            format!("npm install --no-audit --no-fund --ignore-scripts pyodide@{PYODIDE}");
        run(command(&install).arg("--prefix").arg(folder))
    })?;
    tool("sympy", "1.14.0", "", |folder| {
        let download = "python3 -m pip download --quiet --no-deps sympy==1.14.0 mpmath==1.3.0";
        run(command(download).arg("--dest").arg(folder))
    })
}

/// PyPA's `wheel`, as the folder to put on Python's path.
pub fn wheel() -> anyhow::Result<PathBuf> {
    debian("binutils")?;
    tool("wheel", "0.45.1", "", |folder| pip(folder, "wheel==0.45.1"))?;
    Ok(shell::target().join("tools/wheel"))
}

pub fn everything() -> anyhow::Result<()> {
    linters()?;
    castex()?;
    debian(FOR_TESTS)?;
    run(&mut command("castex engine sources"))?;
    wheel()?;
    if output("python3 -m ensurepip --version").is_none() {
        debian("python3-venv")?;
    }
    tool("pandoc-3", "3.12.1", "bin", |folder| conda_forge(folder, "pandoc=3.12.1"))?;
    tool("quarto", "1.9.38", "programs", quarto)?;
    tool("katex", "0.10.0", "bin", |folder| crates_io(folder, "mdbook-katex@0.10.0"))?;
    tool("mdbook-0.4", "0.4.52", "bin", |folder| crates_io(folder, "mdbook@0.4.52"))
}

/// Without optimisation, which would cost more time than it saves.
fn crates_io(folder: &Path, package: &str) -> anyhow::Result<()> {
    run(command(&format!("cargo install {package} --locked --debug --root"))
        .arg(folder)
        .env("CARGO_PROFILE_DEV_DEBUG", "false"))
}

/// Quarto and pandoc-crossref, with the Pandoc that suits both. `programs` gets only those three.
fn quarto(folder: &Path) -> anyhow::Result<()> {
    use std::os::unix::fs::{PermissionsExt, symlink};
    conda_forge(folder, "quarto=1.9.38 pandoc-crossref=0.3.22")?;
    let programs = folder.join("programs");
    std::fs::create_dir(&programs)?;
    for name in ["pandoc", "pandoc-crossref"] {
        symlink(Path::new("../bin").join(name), programs.join(name))?;
    }
    std::fs::write(programs.join("quarto"), include_str!("quarto.sh"))?;
    Ok(std::fs::set_permissions(programs.join("quarto"), PermissionsExt::from_mode(0o755))?)
}

fn pip(folder: &Path, package: &str) -> anyhow::Result<()> {
    run(command("python3 -m pip install --quiet --no-deps --only-binary=:all: --target")
        .arg(folder)
        .arg(package))
}

fn has_micromamba() -> bool {
    output("micromamba --version").is_some()
}

fn conda_forge(folder: &Path, package: &str) -> anyhow::Result<()> {
    anyhow::ensure!(
        has_micromamba(),
        "{package} comes from conda-forge, which needs micromamba\n\
         help: install it as https://mamba.readthedocs.io describes"
    );
    let create =
        "micromamba create --yes --quiet --override-channels --channel conda-forge --prefix";
    run(command(create).arg(folder).args(package.split(' ')))
}

/// Installs a program outside the checkout, once, and links its folder as `target/tools/NAME`.
fn tool(
    name: &str,
    version: &str,
    programs: &str,
    install: impl FnOnce(&Path) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let home = std::env::var_os("HOME").map(|home| Path::new(&home).join(".cache"));
    let cache = std::env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .or(home)
        .context("HOME is not set")?;
    let program = name.split('-').next().unwrap_or(name);
    let folder = cache.join(format!("castex-dev/{program}-{version}"));
    if !folder.exists() {
        let unfinished = folder.with_added_extension(std::process::id().to_string());
        install(&unfinished)?;
        std::fs::rename(unfinished, &folder)?;
    }
    let link = shell::target().join("tools").join(name);
    std::fs::create_dir_all(shell::target().join("tools"))?;
    let _ = std::fs::remove_file(&link);
    Ok(std::os::unix::fs::symlink(folder.join(programs), link)?)
}
