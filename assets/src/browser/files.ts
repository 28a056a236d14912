// Fetches the large files. Each is a script that holds base64 of gzip, because that is the one
// form that loads from `file://` and can be embedded. The engine is also there as the bare gzip,
// which is a quarter smaller and can be compiled as it arrives.

import { type Bytes, collect, fromBase64, gunzip, streamOf } from "./bytes.ts";
import { loadScript } from "./dom.ts";

const FILE_NAMES = { engine: "giac.js", help: "giac-help.js" };
type Name = keyof typeof FILE_NAMES;

/** Hears the part that has arrived, from 0 to 1, when the size is known. */
type Progress = (part: number) => void;
type Stream = ReadableStream<Bytes>;

declare const self: { castexData?: Partial<Record<Name, string>> };

export class Files {
  private early?: Promise<Response>;

  /** `base` is the address of `castex.js`, or of the page if the script is inline. */
  constructor(readonly base: string) {}

  /** Where the file is looked for, for messages. */
  address(name: Name): string {
    const url = this.url(name);
    return url.startsWith("data:") ? FILE_NAMES[name] : url.replace(/\?.*/, "");
  }

  async load(name: Name): Promise<Bytes> {
    return gunzip(await this.fromScript(name));
  }

  /** The ways to get the engine's gzip, the best first. Any may fail, also midway. */
  engineSources(onProgress: Progress): (() => Promise<Stream>)[] {
    const script = async () => streamOf(await this.fromScript("engine", onProgress));
    const [bare, early] = [this.bareEngine(), this.early];
    this.early = undefined;
    if (!bare) return [script];
    return [async () => bodyOf(await (early ?? fetch(bare)), 1, onProgress), script];
  }

  /** Lets the engine arrive while the rest of the runtime does. */
  fetchEarly(): void {
    const bare = this.bareEngine();
    if (!bare || this.early) return;
    this.early = fetch(bare);
    // Whoever takes it hears of the failure.
    this.early.catch(() => undefined);
  }

  private bareEngine(): string | undefined {
    const url = this.url("engine");
    const bare = url.replace(/^(https?:[^?#]*\/giac)\.js(?=$|[?#])/, "$1.bin");
    return this.inline("engine") || bare === url ? undefined : bare;
  }

  private async fromScript(name: Name, onProgress?: Progress): Promise<Bytes> {
    const inline = this.inline(name);
    return fromBase64(inline ? payload(name, inline) : await this.download(name, onProgress));
  }

  private inline(name: Name): string | undefined {
    return this.tag(name)?.text.trim();
  }

  private tag(name: Name): HTMLScriptElement | null {
    return document.querySelector(`script[type="text/x-castex-${name}"]`);
  }

  private url(name: Name): string {
    return this.tag(name)?.src || new URL(FILE_NAMES[name], this.base).href;
  }

  private async download(name: Name, onProgress?: Progress): Promise<string> {
    const url = this.url(name);
    const response = url.startsWith("file:") ? null : await fetch(url).catch(() => null);
    if (!response?.body) return throughScript(name, url);
    // The length is that of the transfer, and compression takes a quarter off base64.
    const expansion = response.headers.has("content-encoding") ? 4 / 3 : 1;
    const bytes = await collect(bodyOf(response, expansion, onProgress));
    return payload(name, new TextDecoder().decode(bytes));
  }
}

function bodyOf(response: Response, expansion: number, onProgress?: Progress): Stream {
  if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);
  const total = Number(response.headers.get("content-length")) * expansion;
  let size = 0;
  const counter = new TransformStream<Bytes, Bytes>({
    transform(chunk, out) {
      size += chunk.length;
      if (total > 0) onProgress?.(Math.min(1, size / total));
      out.enqueue(chunk);
    },
  });
  return response.body.pipeThrough(counter);
}

/** For `file://`, and for other origins that do not allow `fetch`. */
async function throughScript(name: Name, url: string): Promise<string> {
  await loadScript(url);
  const data = self.castexData?.[name];
  delete self.castexData?.[name];
  if (!data) throw new Error(`no ${name} in ${url}`);
  return data;
}

function payload(name: Name, script: string): string {
  const opening = `${name}:"`;
  if (!script.includes(opening)) throw new Error(`no ${name} in the file`);
  const start = script.indexOf(opening) + opening.length;
  return script.slice(start, script.indexOf('"', start));
}
