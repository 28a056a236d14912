// Giac in a Worker. Without shared memory, the only way to interrupt it is to end the Worker.

import type { Files } from "../../browser/files.ts";
import type { LoadFailureReason } from "../../browser/load-failure.ts";
import type { Job, Outcome } from "../../model/model.ts";
import type { Variable } from "../../session/instance.ts";
import { Halt, type Instance } from "../../session/instance.ts";
import type { Hint, Reply, Request } from "./worker.ts";

/** The bundle of `worker.ts`. A Worker must come from a Blob to work under `file://`. */
declare const WORKER_SOURCE: string;

/** Each instance keeps tens of megabytes. One that is dropped is rebuilt when it is next needed. */
const MOST_INSTANCES = 4;

export class LoadFailure extends Error {
  constructor(readonly reason: LoadFailureReason) {
    super(reason);
  }
}

export interface LoadListener {
  /** `part` is from 0 to 1, or undefined while it is unknown. */
  onProgress(part: number | undefined): void;
  onLoaded(): void;
}

interface Waiter {
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export class Engine {
  private module?: Promise<WebAssembly.Module>;
  private program?: string;
  private worker?: Worker;
  private waiters: Waiter[] = [];
  /** The living instances, the most recently used last. */
  private readonly living = new Set<number>();
  private count = 0;

  constructor(
    private readonly files: Files,
    private readonly listener: LoadListener,
  ) {}

  /** Fetches and compiles Giac, once. After a failure, the next call tries again. */
  load(): Promise<WebAssembly.Module> {
    this.module ??= this.compile()
      .catch((error) => {
        this.module = undefined;
        throw error;
      })
      .finally(() => this.listener.onLoaded());
    return this.module;
  }

  async open(signal: AbortSignal): Promise<Instance> {
    const module = await new Promise<WebAssembly.Module>((resolve, reject) => {
      if (signal.aborted) reject(new Halt("stopped"));
      signal.addEventListener("abort", () => reject(new Halt("stopped")));
      this.load().then(resolve, reject);
    });
    const [oldest] = this.living;
    if (oldest !== undefined && this.living.size >= MOST_INSTANCES) this.close(oldest);
    const id = ++this.count;
    this.living.add(id);
    await this.ask({ kind: "open", id, module });
    return {
      isAlive: () => this.living.has(id),
      run: (job, seconds) => this.run(id, job, seconds),
      variables: () => this.ask<Variable[]>({ kind: "variables", id }),
      close: () => this.close(id),
    };
  }

  /** Ends the computation, if there is one, and with it every instance. */
  stop(): void {
    if (this.waiters.length > 0) this.end(new Halt("stopped"));
  }

  shutDown(): void {
    this.end(new Halt("stopped"));
  }

  private async compile(): Promise<WebAssembly.Module> {
    const needs = ["WebAssembly", "Worker", "DecompressionStream"];
    if (needs.some((name) => !Reflect.get(globalThis, name))) throw new LoadFailure("old");
    this.listener.onProgress(undefined);
    // Bytes may still arrive after a failure, and their progress would replace its notice.
    let isLoading = true;
    const sources = this.files.engineSources((part) => isLoading && this.listener.onProgress(part));
    return this.compileFrom(sources).finally(() => {
      isLoading = false;
    });
  }

  private async compileFrom(
    sources: ReturnType<Files["engineSources"]>,
  ): Promise<WebAssembly.Module> {
    const headers = { "content-type": "application/wasm" };
    for (const source of sources) {
      try {
        const arriving = source();
        this.startEarly();
        const code = (await arriving).pipeThrough(new DecompressionStream("gzip"));
        const module = await WebAssembly.compileStreaming(new Response(code, { headers }));
        this.startEarly({ kind: "rehearse", module });
        return module;
      } catch (error) {
        if (/security|CSP/i.test(String(error)) || error instanceof RangeError) {
          throw new LoadFailure("refused");
        }
        if (error instanceof WebAssembly.CompileError) throw new LoadFailure("old");
      }
    }
    throw new LoadFailure("missing");
  }

  /** The Worker starts while the engine arrives. If it cannot, the first request says so. */
  private startEarly(hint?: Hint): void {
    try {
      this.worker ??= this.startWorker();
      if (hint) this.worker.postMessage(hint);
    } catch {}
  }

  private async run(id: number, job: Job, seconds: number): Promise<Outcome> {
    if (this.living.delete(id)) this.living.add(id);
    const timer = setTimeout(() => this.end(new Halt("timeout", seconds)), seconds * 1000);
    return this.ask<Outcome>({ kind: "run", id, job }).finally(() => clearTimeout(timer));
  }

  private close(id: number): void {
    // If the Worker ends first, the instance is gone just as well.
    if (this.living.delete(id)) this.ask({ kind: "close", id }).catch(() => undefined);
  }

  private ask<Answer>(request: Request): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.waiters.push({ resolve: resolve as Waiter["resolve"], reject });
      try {
        this.worker ??= this.startWorker();
        this.worker.postMessage(request);
      } catch {
        this.end(new LoadFailure("refused"));
      }
    });
  }

  private startWorker(): Worker {
    this.program ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
    const worker = new Worker(this.program);
    let started = false;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      started = true;
      if ("fault" in data) this.end(new Halt(data.fault));
      else this.waiters.shift()?.resolve(data.answer);
    };
    worker.onerror = () => {
      if (worker === this.worker)
        this.end(started ? new Halt("crash") : new LoadFailure("refused"));
    };
    return worker;
  }

  private end(error: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.living.clear();
    for (const waiter of this.waiters.splice(0)) waiter.reject(error);
  }
}
