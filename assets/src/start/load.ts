// Fetches the rest of the runtime. It is a classic script, since modules do not load from `file://`.

import { loadScript, make } from "../browser/dom.ts";
import type { Open } from "../browser/opening.ts";
import { courseTag, loadSiteData } from "../browser/site-data.ts";
import type { Course } from "../model/site.ts";

/** A hash of castex-page.js, which `bundle.js` fills in. */
declare const RUNTIME_VERSION: string;
declare const self: { castexData?: { page?: Open } };

const FILE_NAME = "castex-page.js";

/** Pandoc embeds castex-page.js in this tag, as its text or as its address. */
function tag(): HTMLScriptElement | null {
  return document.querySelector('script[type="text/x-castex-page"]');
}

export function runtimeAddress(base: string): string {
  return tag()?.src || new URL(FILE_NAME, base).href;
}

export async function loadRuntime(base: string): Promise<Open | undefined> {
  const [text, address] = [tag()?.text.trim(), runtimeAddress(base)];
  const course = courseTag()?.src;
  const cells = course ? loadSiteData<Course>(course) : undefined;
  // If the runtime fails too, that is the one to report.
  cells?.catch(() => undefined);
  // After a swap of pages, the runtime is there already.
  if (!self.castexData?.page) {
    if (text) document.head.append(make("script", {}, text));
    else
      await loadScript(address.startsWith("data:") ? address : `${address}?v=${RUNTIME_VERSION}`);
  }
  const [open, others] = [self.castexData?.page, await cells];
  return open && ((opening) => open({ ...opening, course: others }));
}
