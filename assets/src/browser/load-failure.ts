// Tells the reader that the engine or the runtime could not be loaded, and offers to try again.

import type { Dock } from "./dock.ts";
import { make, type Say } from "./dom.ts";

/** The browser is too `old`, the file is `missing`, or the site's policy has `refused` it. */
export type LoadFailureReason = "old" | "missing" | "refused";

export function reportLoadFailure(
  { reason }: { reason: LoadFailureReason },
  address: string,
  { dock, say }: { dock: Dock; say: Say },
  retry: () => void,
): void {
  const advice = reason === "missing" ? say("load.advice", { address }) : "";
  dock.notify("engine", {
    text: say(`load.${reason}`),
    content: make("span", { class: "castex-advice" }, advice),
    urgent: true,
    actions: [[say("load.retry"), retry]],
  });
}
