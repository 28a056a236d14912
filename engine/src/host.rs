//! Runs the engine in wasmtime, with a time limit, a memory limit and no access to files.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use castex_core::{Job, console};
use wasmtime::{Caller, Config, InstancePre, Linker, Memory, Module, Store, Trap, TypedFunc, Val};

use crate::location::Location;
use crate::{cache, release};

pub const MEMORY_LIMIT: usize = 1 << 30;
const WASM_STACK: usize = 16 << 20;
const TICK: Duration = Duration::from_millis(20);
const WASI: &str = "wasi_snapshot_preview1";
const BAD_FILE: i32 = 8;

/// Why a run did not come back. The instance is damaged afterwards.
pub enum Stop {
    Time,
    Memory,
    Stack,
    Crash,
}

struct State {
    started: Instant,
    refused_memory: bool,
}

impl wasmtime::ResourceLimiter for State {
    fn memory_growing(
        &mut self,
        _: usize,
        desired: usize,
        _: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.refused_memory |= desired > MEMORY_LIMIT;
        Ok(desired <= MEMORY_LIMIT)
    }

    fn table_growing(&mut self, _: usize, _: usize, _: Option<usize>) -> wasmtime::Result<bool> {
        Ok(true)
    }
}

/// The compiled engine.
pub struct Program(InstancePre<State>);

pub fn config() -> Config {
    let mut config = Config::new();
    config.wasm_exceptions(true).epoch_interruption(true).generate_address_map(false);
    config
        .max_wasm_stack(WASM_STACK)
        .async_stack_size(2 * WASM_STACK)
        .wasm_backtrace_max_frames(None);
    config
}

impl Program {
    pub fn load(location: &Location) -> anyhow::Result<Self> {
        let engine = wasmtime::Engine::new(&config())?;
        // A compiled module that does not load is damaged, and the first attempt has removed it.
        let module =
            compiled(&engine, location).or_else(|error| match error.downcast::<Damaged>() {
                Ok(_) => compiled(&engine, location),
                Err(error) => Err(error),
            })?;
        let clock = engine.weak();
        std::thread::spawn(move || {
            while clock.upgrade().map(|engine| engine.increment_epoch()).is_some() {
                std::thread::sleep(TICK);
            }
        });
        Ok(Self(linker(&module)?.instantiate_pre(&module)?))
    }

    /// Moves the clock on by hours, so that the runs in progress reach their time limits.
    pub fn interrupt(&self) {
        (0..1_000_000).for_each(|_| self.0.module().engine().increment_epoch());
    }

    pub fn start(&self) -> anyhow::Result<Instance> {
        let state = State { started: Instant::now(), refused_memory: false };
        let mut store = Store::new(self.0.module().engine(), state);
        store.limiter(|state| state);
        store.set_epoch_deadline(u64::from(u32::MAX));
        let exports = self.0.instantiate(&mut store)?;
        let initialize = exports.get_typed_func::<(), ()>(&mut store, "_initialize")?;
        on_deep_stack(|| initialize.call(&mut store, ()))?;
        Ok(Instance {
            memory: exports.get_memory(&mut store, "memory").context("the engine has no memory")?,
            alloc: exports.get_typed_func(&mut store, "castex_alloc")?,
            free: exports.get_typed_func(&mut store, "castex_free")?,
            run: exports.get_typed_func(&mut store, "castex_run")?,
            store,
        })
    }
}

#[derive(Debug)]
struct Damaged;

impl std::fmt::Display for Damaged {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("the compiled engine in the cache does not load")
    }
}

fn compiled(engine: &wasmtime::Engine, location: &Location) -> anyhow::Result<Module> {
    if let Some(module) = release::module(engine, location) {
        return Ok(module);
    }
    let mut machine = DefaultHasher::new();
    engine.precompile_compatibility_hash().hash(&mut machine);
    let name = format!("{}-{:x}.cwasm", location.id, machine.finish());
    let path =
        cache::file("compiled", &name, "preparing the engine", || compile(engine, location))?;
    // SAFETY: the file is one that `precompile_module` wrote, in the user's own cache, and files there
    // are replaced and never changed.
    #[allow(unsafe_code)]
    let module = unsafe { Module::deserialize_file(engine, &path) };
    module.map_err(|error| {
        let _ = std::fs::remove_file(&path);
        anyhow::Error::from(error).context(Damaged)
    })
}

pub fn compile(engine: &wasmtime::Engine, location: &Location) -> anyhow::Result<Vec<u8>> {
    let wasm = location.host_wasm()?;
    console::say(
        "castex: preparing the engine for this machine. This happens once, and takes about a minute.",
    );
    let _task = console::Task::start("preparing the engine");
    // A pool of its own: a thread of the shared one may be waiting for this very module.
    let pool = rayon::ThreadPoolBuilder::new().build()?;
    let compile = || pool.install(|| engine.precompile_module(&wasm));
    let code = on_deep_stack(compile).map_err(anyhow::Error::from);
    code.with_context(|| format!("cannot compile {}", location.wasm.display()))
}

/// Giac recurses more deeply than an ordinary thread's stack allows.
fn on_deep_stack<T: Send>(
    work: impl FnOnce() -> wasmtime::Result<T> + Send,
) -> wasmtime::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(2 * WASM_STACK).spawn_scoped(scope, work)?;
        thread.join().unwrap_or_else(|_| Err(wasmtime::Error::msg("wasmtime failed")))
    })
}

/// Giac gets a clock and an empty environment. What it writes is dropped, and all else fails.
fn linker(module: &Module) -> anyhow::Result<Linker<State>> {
    let mut linker = Linker::new(module.engine());
    linker.allow_shadowing(true);
    for import in module.imports() {
        let Some(signature) = import.ty().func().cloned() else {
            bail!("the engine imports more than functions")
        };
        linker.func_new(import.module(), import.name(), signature, |_, _, results| {
            // Only `proc_exit` has no result.
            *results.first_mut().ok_or_else(|| wasmtime::Error::msg("exit"))? = Val::I32(BAD_FILE);
            Ok(())
        })?;
    }
    linker.func_wrap(
        WASI,
        "clock_time_get",
        |mut caller: Caller<State>, _: u32, _: u64, out: u32| {
            let nanoseconds = caller.data().started.elapsed().as_nanos() as u64;
            put(&mut caller, out, &nanoseconds.to_le_bytes())
        },
    )?;
    linker.func_wrap(
        WASI,
        "environ_sizes_get",
        |mut caller: Caller<State>, count: u32, size: u32| {
            put(&mut caller, count, &[0; 4])?;
            put(&mut caller, size, &[0; 4])
        },
    )?;
    linker.func_wrap(WASI, "environ_get", |_: u32, _: u32| 0)?;
    linker.func_wrap(WASI, "random_get", |_: u32, _: u32| 0)?;
    linker.func_wrap(
        WASI,
        "fd_write",
        |mut caller: Caller<State>, _: u32, parts: u32, count: u32, out: u32| {
            // Each part is an address and then a length, of four bytes each.
            const PART_SIZE: usize = 8;
            const LENGTH_OFFSET: usize = 4;
            let mut written = 0u32;
            for part in 0..count as usize {
                let mut length = [0; 4];
                let at = parts as usize + PART_SIZE * part + LENGTH_OFFSET;
                memory(&mut caller)?.read(&caller, at, &mut length)?;
                written = written.wrapping_add(u32::from_le_bytes(length));
            }
            put(&mut caller, out, &written.to_le_bytes())
        },
    )?;
    Ok(linker)
}

fn memory(caller: &mut Caller<State>) -> wasmtime::Result<Memory> {
    let memory = caller.get_export("memory").and_then(|export| export.into_memory());
    memory.ok_or_else(|| wasmtime::Error::msg("no memory"))
}

fn put(caller: &mut Caller<State>, address: u32, bytes: &[u8]) -> wasmtime::Result<i32> {
    memory(caller)?.write(caller, address as usize, bytes)?;
    Ok(0)
}

/// One session of Giac.
pub struct Instance {
    store: Store<State>,
    memory: Memory,
    alloc: TypedFunc<u32, u32>,
    free: TypedFunc<u32, ()>,
    run: TypedFunc<(u32, u32, u32), u32>,
}

impl Instance {
    /// Gives the outcome as JSON.
    pub fn run(&mut self, job: &Job) -> Result<Vec<u8>, Stop> {
        self.store.set_epoch_deadline(job.time_limit.div_duration_f64(TICK).ceil() as u64 + 1);
        self.store.data_mut().refused_memory = false;
        on_deep_stack(|| self.call(job)).map_err(|error| match error.downcast_ref::<Trap>() {
            Some(Trap::Interrupt) => Stop::Time,
            _ if self.store.data().refused_memory => Stop::Memory,
            Some(Trap::StackOverflow) => Stop::Stack,
            _ => Stop::Crash,
        })
    }

    fn call(&mut self, job: &Job) -> wasmtime::Result<Vec<u8>> {
        let (setup, code) = (self.string(&job.setup)?, self.string(&job.code)?);
        let answer = self.run.call(&mut self.store, (setup, code, job.python.into()))?;
        let bytes = self.memory.data(&self.store).get(answer as usize..).unwrap_or_default();
        let json = std::ffi::CStr::from_bytes_until_nul(bytes)?.to_bytes().to_vec();
        self.free.call(&mut self.store, setup)?;
        self.free.call(&mut self.store, code)?;
        Ok(json)
    }

    fn string(&mut self, text: &str) -> wasmtime::Result<u32> {
        // A NUL would end the code early, and silently.
        let bytes = text.replace('\0', " ") + "\0";
        let address = self.alloc.call(&mut self.store, u32::try_from(bytes.len())?)?;
        self.memory.write(&mut self.store, address as usize, bytes.as_bytes())?;
        Ok(address)
    }
}
