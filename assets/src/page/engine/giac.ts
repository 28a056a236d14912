// One instance of giac.wasm, with the little of WASI that it needs. It gets no files.

import type { Job, Outcome } from "../../model/model.ts";
import type { Variable } from "../../session/instance.ts";

/** One session. After a call has thrown, it must not be used again. */
export interface Giac {
  run(job: Job): Outcome;
  variables(): Variable[];
  /** The size of its memory, in bytes. */
  size(): number;
}

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  castex_alloc(size: number): number;
  castex_free(pointer: number): void;
  castex_run(setup: number, code: number, python: number): number;
  castex_variables(): number;
}

const BAD_DESCRIPTOR = 8;

export async function startGiac(module: WebAssembly.Module): Promise<Giac> {
  const calls = systemCalls(() => new DataView(giac.memory.buffer));
  const imports: WebAssembly.Imports = {};
  for (const { module: space, name } of WebAssembly.Module.imports(module)) {
    imports[space] = { ...imports[space], [name]: calls[name] ?? (() => BAD_DESCRIPTOR) };
  }
  const giac = (await WebAssembly.instantiate(module, imports)).exports as unknown as Exports;
  giac._initialize();

  // Pointers above 2 GB arrive negative, hence `>>> 0`.
  function write(text: string): number {
    const bytes = new TextEncoder().encode(`${text.replace(/\0/g, "")}\0`);
    const pointer = giac.castex_alloc(bytes.length) >>> 0;
    new Uint8Array(giac.memory.buffer).set(bytes, pointer);
    return pointer;
  }
  function read<T>(pointer: number): T {
    const bytes = new Uint8Array(giac.memory.buffer, pointer >>> 0);
    return JSON.parse(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
  }

  return {
    run(job) {
      const [setup, code] = [write(job.setup), write(job.code)];
      const outcome = read<Outcome>(giac.castex_run(setup, code, Number(job.python)));
      giac.castex_free(setup);
      giac.castex_free(code);
      return outcome;
    },
    variables: () => read(giac.castex_variables()),
    size: () => giac.memory.buffer.byteLength,
  };
}

function systemCalls(memory: () => DataView): Record<string, (...args: never[]) => number> {
  return {
    clock_time_get(clock: number, _precision: bigint, result: number) {
      const milliseconds = clock === 0 ? Date.now() : performance.now();
      memory().setBigUint64(result >>> 0, BigInt(Math.round(milliseconds * 1e6)), true);
      return 0;
    },
    environ_sizes_get(count: number, size: number) {
      memory().setUint32(count >>> 0, 0, true);
      memory().setUint32(size >>> 0, 0, true);
      return 0;
    },
    environ_get: () => 0,
    random_get: () => 0,
    // What matters goes to the outcome's log. The rest is dropped, but must count as written.
    fd_write(_descriptor: number, buffers: number, count: number, result: number) {
      let written = 0;
      for (let index = 0; index < count; index++) {
        written += memory().getUint32((buffers >>> 0) + 8 * index + 4, true);
      }
      memory().setUint32(result >>> 0, written, true);
      return 0;
    },
    proc_exit(status: number) {
      throw new Error(`Giac exited with status ${status}`);
    },
  };
}
