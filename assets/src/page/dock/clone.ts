// Opens the session in Xcas online, which reads commands from its address.

import { make } from "../../browser/dom.ts";
import type { Variable } from "../../session/instance.ts";
import type { Notebook } from "../notebook.ts";
import type { Reader } from "../reader.ts";

const XCAS = "https://www-fourier.univ-grenoble-alpes.fr/~parisse/";
/** In characters. Browsers refuse very long addresses, and a stored plot alone can make one. */
const LONGEST_DEFINITION = 20_000;

function address(variables: Variable[], code: string, lang: string): string {
  const definitions = variables.map(({ definition }) => `${definition}:;`).join("\n");
  const commands = [definitions, code].filter(Boolean);
  // Xcas reads `___` as a percent sign.
  const encoded = commands.map((text) => `+${encodeURIComponent(text).replace(/___/g, "_%5F_")}&`);
  return `${XCAS}${lang === "fr" ? "xcasfr" : "xcasen"}.html#${encoded.join("")}`;
}

export async function cloneSession(notebook: Notebook, { dock, say, lang }: Reader): Promise<void> {
  // The notebook has already told the reader of a failure.
  const state = await notebook
    .perform((session, signal) => session.snapshot(signal))
    .catch(() => null);
  if (!state) return;
  const large = state.variables.filter(({ definition }) => definition.length > LONGEST_DEFINITION);
  const href = address(
    state.variables.filter((each) => !large.includes(each)),
    state.code,
    lang,
  );
  const opened = window.open(href, "_blank");
  if (opened) opened.opener = null;
  if (opened && large.length === 0) return;

  // A browser blocks the new tab if the replay took long.
  const names = large.map(({ name }) => name).join(", ");
  const content = make("a", { href, target: "_blank", rel: "noopener" }, say("toolbar.cloneLink"));
  dock.notify("clone", {
    text: say(names ? "toolbar.cloneLarge" : "toolbar.cloneReady", { names }),
    content,
  });
}
