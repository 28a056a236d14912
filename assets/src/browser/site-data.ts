// Loads the data of a site. Each file is a script that holds JSON, since a page on a disk can fetch nothing.

import { loadScript } from "./dom.ts";

declare const self: { castexSiteData?: unknown };

/** Its address has no version, so that an edit elsewhere changes no page. So a server is always asked. */
export async function loadSiteData<T>(url: string): Promise<T> {
  const response = /^https?:/.test(url)
    ? await fetch(url, { cache: "no-cache" }).catch(() => undefined)
    : undefined;
  if (response?.ok) {
    const script = await response.text();
    return JSON.parse(script.slice(script.indexOf("=") + 1, script.lastIndexOf(";")));
  }
  await loadScript(url);
  return self.castexSiteData as T;
}

/** On a page of a site that has cells, the tag that names the cells of all pages. */
export function courseTag(): HTMLScriptElement | null {
  return document.querySelector('script[type="text/x-castex-course"]');
}
