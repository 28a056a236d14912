//! Builds the shim's and the port's source files into the program, which compiles them with Giac.

use std::fmt::Write;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rustc-env=TARGET={}", std::env::var("TARGET")?);
    let mut code = String::new();
    for folder in ["shim", "port"] {
        println!("cargo::rerun-if-changed={folder}");
        let entries = std::fs::read_dir(folder)?.map(|entry| entry.map(|entry| entry.file_name()));
        let mut names = entries.collect::<Result<Vec<_>, _>>()?;
        names.sort();
        writeln!(code, "const {}: &[(&str, &str)] = &[", folder.to_uppercase())?;
        for name in names.iter().filter_map(|name| name.to_str()) {
            if [".cc", ".c", ".h", ".s"].iter().any(|extension| name.ends_with(extension)) {
                let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/{name}")"#);
                writeln!(code, "({name:?}, include_str!({path})),")?;
            }
        }
        writeln!(code, "];")?;
    }
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("files.rs"), code)?)
}
