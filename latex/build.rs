//! Lists the stand-ins in `tex/`, so that adding a package takes only its file.

use std::fmt::Write;
use std::path::Path;

fn main() -> std::io::Result<()> {
    let mut table = String::from("&[\n");
    for folder in ["kernel", "classes", "packages"] {
        let path = std::path::absolute(Path::new("tex").join(folder))?;
        println!("cargo::rerun-if-changed={}", path.display());
        let mut files: Vec<_> = std::fs::read_dir(path)?.flatten().map(|it| it.path()).collect();
        files.sort();
        // Beside each stand-in is its fixture, which only the tests read.
        files.retain(|file| folder == "kernel" || file.extension().is_some_and(|it| it != "tex"));
        for file in files {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            _ = writeln!(table, "(\"{folder}/{name}\", include_str!({file:?})),");
        }
    }
    let out = std::env::var_os("OUT_DIR").unwrap_or_default();
    std::fs::write(Path::new(&out).join("stand_ins.rs"), table + "]")
}
