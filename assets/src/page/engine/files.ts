// Fetches the large files. Each is a script that holds base64 of gzip, because that is the one
// form that loads from `file://` and that every static host serves rightly.

import { type Bytes, collect, fromBase64, gunzip } from "../bytes.ts";
import { loadScript } from "../dom.ts";

const FILE_NAMES = { engine: "giac.js", help: "giac-help.js" };
type Name = keyof typeof FILE_NAMES;

declare const self: { castexData?: Partial<Record<Name, string>> };

export class Files {
  /** `base` is the address of `castex.js`, or of the page if the script is inline. */
  constructor(private readonly base: string) {}

  /** Where the file is looked for, for messages. */
  address(name: Name): string {
    const url = this.url(name);
    return url.startsWith("data:") ? FILE_NAMES[name] : url.replace(/\?.*/, "");
  }

  /** `onProgress` hears the part that has arrived, from 0 to 1, when the size is known. */
  async load(name: Name, onProgress?: (part: number) => void): Promise<Bytes> {
    const inline = this.tag(name)?.text.trim();
    const data = inline ? payload(name, inline) : await this.download(name, onProgress);
    return gunzip(fromBase64(data));
  }

  private tag(name: Name): HTMLScriptElement | null {
    return document.querySelector(`script[type="text/x-castex-${name}"]`);
  }

  private url(name: Name): string {
    return this.tag(name)?.src || new URL(FILE_NAMES[name], this.base).href;
  }

  private async download(name: Name, onProgress?: (part: number) => void): Promise<string> {
    const url = this.url(name);
    const response = url.startsWith("file:") ? null : await fetch(url).catch(() => null);
    if (!response?.body) return throughScript(name, url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);

    // The length is that of the transfer, and compression takes a quarter off base64.
    const expansion = response.headers.has("content-encoding") ? 4 / 3 : 1;
    const total = Number(response.headers.get("content-length")) * expansion;
    const bytes = await collect(response.body, (size) => {
      if (total > 0) onProgress?.(Math.min(1, size / total));
    });
    return payload(name, new TextDecoder().decode(bytes));
  }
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
