//! The engine as a release holds it: with machine code, so that the first run compiles nothing.

use std::path::Path;

use castex_core::files;
use wasmtime::Module;

use crate::host;
use crate::location::{self, Location};

/// The name ties the machine code to one `giac.wasm`.
fn name(engine: &Location) -> String {
    format!("giac-{}.cwasm", engine.id)
}

/// Writes the engine's files into a folder, with code for most processors of this machine's kind.
pub fn prepare(engine: &Location, folder: &Path) -> anyhow::Result<()> {
    let mut config = host::config();
    // With a target, wasmtime does not look at what this very processor can do.
    config.target(env!("TARGET"))?;
    if cfg!(target_arch = "x86_64") {
        // SAFETY: wasmtime refuses to load code that needs more than the processor has.
        #[allow(unsafe_code)]
        unsafe {
            config.cranelift_flag_enable("x86-64-v3")
        };
    }
    let code = host::compile(&wasmtime::Engine::new(&config)?, engine)?;
    files::write(&folder.join(name(engine)), &code)?;
    engine.files()?.iter().try_for_each(|(name, content)| files::write(&folder.join(name), content))
}

/// The machine code that was installed with this program, if it suits the engine and the processor.
pub fn module(wasmtime: &wasmtime::Engine, engine: &Location) -> Option<Module> {
    let path = location::installed()?.join(name(engine));
    // SAFETY: `prepare` wrote the file, and it is installed and trusted as the program itself is.
    #[allow(unsafe_code)]
    unsafe { Module::deserialize_file(wasmtime, path) }.ok()
}
