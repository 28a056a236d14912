//! Compiles Giac, with no patch to its C++: what it lacks under WASI is in `port/`.

use std::path::Path;

use super::workshop::{EXCEPTIONS, Prelude, Unit, Workshop};
use super::{PORT, SHIM, libraries, steps, tuning};
use crate::{cache, host};

/// `-UNDEBUG`: Zig defines `NDEBUG` when it optimises, and Giac does real work inside `assert`.
const FLAGS: &str = "-std=gnu++14 -O2 -UNDEBUG -fno-strict-aliasing -fwrapv -DHAVE_CONFIG_H -DIN_GIAC \
    -D_WASI_EMULATED_SIGNAL -D_WASI_EMULATED_PROCESS_CLOCKS -D_WASI_EMULATED_GETPID -isystem giac";

/// For our own code. The compiler is pinned, so no new warning can break a user's build.
const WARNINGS: &str = "-Wall -Wextra -Werror -Wno-nullability-completeness";

/// The shim is C++17. Giac's headers need a few things which that standard dropped.
const SHIM_FLAGS: &str = "-Os -std=gnu++17 -Wno-register -D_LIBCPP_ENABLE_CXX17_REMOVED_BINDERS \
    -D_LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION";

/// Gives the command `time` a clock. Without one it answers 0.
const TIMING: &str = "-D_RUSAGE -include sys/resource.h";

/// These start by including `giacPCH.h`.
const FILES: &str = "sym2poly gausspol threaded moyal maple ti89 mathml misc permu quater desolve \
    symbolic index modpoly modfactor ezgcd derive solve intg intgab risch lin series subst vecteur \
    sparse csturm tex global ifactor alg_ext gauss isom plot plot3d rpn prog pari cocoa unary usual \
    identificateur gen help lpsolve optimization signalprocessing graphe graphtheory markup";
const OTHER_FILES: &str = "input_lexer input_parser tinymt32 first";

/// What the module depends on, beyond the files of the port and the shim.
pub const INPUTS: [&str; 7] =
    [FLAGS, SHIM_FLAGS, TIMING, FILES, OTHER_FILES, tuning::HOT, libraries::GSL_FILES];

/// Links the module as `giac-names.wasm`, which still has the names of its functions.
pub fn build(shop: &Workshop, sources: &Path) -> anyhow::Result<std::path::PathBuf> {
    let libraries = libraries::build(shop)?;
    steps::folder(shop.folder.join("giac"), "generating Giac's parser", |to| {
        prepare(shop, sources, to)
    })?;
    let flags = format!("{FLAGS} {} {EXCEPTIONS}", libraries::HEADERS);
    // Our own code is first, so that a mistake in it shows at once.
    let port = shop.compile("compiling the port", None, port_units())?;
    let shim = compile_shim(shop, &flags)?;
    let giac = compile_giac(shop, &flags)?;

    let mut link = shop.zig("c++")?;
    link.args([EXCEPTIONS, "-O2", "-g", "-mexec-model=reactor", "-Wl,-z,stack-size=8388608"]);
    // Browsers have no other limit, and a tab that runs out of memory is killed.
    link.arg(format!("-Wl,--max-memory={}", host::MEMORY_LIMIT));
    // Of a template that several files hold, the linker takes the first: Giac's, which is tuned.
    link.args([port, giac, shim, libraries].concat()).args(["-o", "giac-names.wasm"]);
    link.args(["signal", "process-clocks", "getpid"].map(|part| format!("-lwasi-emulated-{part}")));
    steps::announce("linking", || steps::run(&mut link))?;
    Ok(shop.folder.join("giac-names.wasm"))
}

fn compile_giac(shop: &Workshop, flags: &str) -> anyhow::Result<Vec<String>> {
    let flags = format!("{flags} -w");
    let units = |flags: &str, names: &str| {
        let unit = |name| {
            let flags = if name == "maple" { &format!("{flags} {TIMING}") } else { flags };
            Unit::new("c++", flags, &format!("giac/{name}.cc"), tuning::HOT).tuned()
        };
        names.split_whitespace().map(unit).collect()
    };
    let others = units(&format!("{flags} -include port/compat.h"), OTHER_FILES);
    let prelude = Prelude { flags: &flags, header: "port/prelude.h" };
    Ok([
        shop.compile("compiling Giac's parser", None, others)?,
        shop.compile("compiling Giac", Some(prelude), units(&flags, FILES))?,
    ]
    .concat())
}

fn compile_shim(shop: &Workshop, flags: &str) -> anyhow::Result<Vec<String>> {
    let flags = format!("{flags} {WARNINGS} {SHIM_FLAGS}");
    let headers = SHIM.iter().filter(|(name, _)| name.ends_with(".h")).map(|file| file.1);
    let headers = cache::key(headers);
    let units = SHIM.iter().filter(|(name, _)| name.ends_with(".cc")).map(|(name, text)| {
        Unit::new("c++", &flags, &format!("shim/{name}"), &format!("{headers}{text}"))
    });
    let prelude = Prelude { flags: &flags, header: "port/prelude.h" };
    shop.compile("compiling the shim", Some(prelude), units.collect())
}

/// The port, and the exception runtime, which Zig ships as source but leaves out for WASI.
fn port_units() -> Vec<Unit> {
    let flags = format!("-O2 {WARNINGS} {}", libraries::HEADERS);
    let own = PORT.iter().filter_map(|(name, text)| {
        // Without `-fno-builtin`, a loop in `memset` would become a call of `memset`.
        let (driver, flags) = match (*name, name.rsplit('.').next()?) {
            ("bytes.c", _) => ("cc", format!("{flags} -fno-builtin")),
            (_, "c") => ("cc", flags.clone()),
            (_, "cc") => ("c++", format!("{flags} -std=gnu++17")),
            (_, "s") => ("cc", "-mexception-handling".into()),
            _ => return None,
        };
        Some(Unit::new(driver, &flags, &format!("port/{name}"), text))
    });
    let flags = format!(
        "{EXCEPTIONS} -Os -w -D__WASM_EXCEPTIONS__ -DNDEBUG -Izig/lib/libcxxabi/include \
         -Izig/lib/libcxx/src -Izig/lib/libunwind/include"
    );
    let cxx = "-std=c++23 -D_LIBCXXABI_BUILDING_LIBRARY -D_LIBCPP_BUILDING_LIBRARY";
    let runtime = [
        ("c++", cxx, "zig/lib/libcxxabi/src/cxa_exception.cpp"),
        ("c++", cxx, "zig/lib/libcxxabi/src/cxa_personality.cpp"),
        ("cc", "-D_LIBUNWIND_HIDE_SYMBOLS", "zig/lib/libunwind/src/Unwind-wasm.c"),
    ]
    .map(|(driver, own, file)| Unit::new(driver, &format!("{own} {flags}"), file, ""));
    own.chain(runtime).collect()
}

fn prepare(shop: &Workshop, giac: &Path, folder: &Path) -> anyhow::Result<()> {
    for entry in std::fs::read_dir(giac.join("src"))? {
        let entry = entry?;
        // Giac's `fenv.h` would hide the C library's.
        if entry.path().is_file() && entry.file_name() != "fenv.h" {
            std::fs::copy(entry.path(), folder.join(entry.file_name()))?;
        }
    }
    std::fs::copy(giac.join("path.h"), folder.join("path.h"))?;
    std::fs::copy(shop.folder.join("port/config.h"), folder.join("config.h"))?;
    std::fs::write(folder.join("wince_replacements.h"), "")?;

    // `help` describes each command in five languages. French and English stay, and stand in for the rest.
    let text = r#"(?:"(?:[^"\\]|\\.)*"|0)"#;
    let five = regex::Regex::new(&format!(r"(?m)^(\{{{text},\{{{text},{text})(?:,{text}){{3}}"))?;
    let table = std::fs::read_to_string(folder.join("static_help.h"))?;
    std::fs::write(folder.join("static_help.h"), five.replace_all(&table, "$1").as_bytes())?;

    // Today's Bison must be told that the lexer takes the scanner.
    let grammar =
        String::from_utf8_lossy(&std::fs::read(folder.join("input_parser.yy"))?).into_owned();
    if !grammar.contains("\n%lex-param") {
        let told =
            grammar.replacen("\n%parse-param", "\n%lex-param {void * scanner}\n%parse-param", 1);
        std::fs::write(folder.join("input_parser.yy"), told)?;
    }
    steps::run(shop.command("bison", folder)?.args([
        "-d",
        "-p",
        "giac_yy",
        "-y",
        "input_parser.yy",
    ]))?;
    std::fs::rename(folder.join("y.tab.c"), folder.join("input_parser.cc"))?;
    std::fs::copy(folder.join("y.tab.h"), folder.join("input_parser.h"))?;
    steps::run(shop.command("flex", folder)?.arg("input_lexer.ll")).map(drop)
}
