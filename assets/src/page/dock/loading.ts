// What the reader is told while the engine loads, and when it cannot.

import { make, setAttribute } from "../dom.ts";
import type { LoadFailure, LoadListener } from "../engine/engine.ts";
import type { Reader } from "../reader.ts";

export function loadListener(
  { dock, say }: Reader,
  onChange: (loading: boolean) => void,
): LoadListener {
  const text = say("run.loading");
  const bar = make("progress", { max: 1, "aria-label": text });
  return {
    onProgress(part) {
      setAttribute(bar, "value", part);
      if (bar.isConnected) return;
      dock.dismiss("engine");
      dock.notify("loading", { text, content: bar, fixed: true });
      onChange(true);
    },
    onLoaded() {
      dock.dismiss("loading");
      onChange(false);
    },
  };
}

export function reportLoadFailure(
  { reason }: Pick<LoadFailure, "reason">,
  address: string,
  { dock, say }: Pick<Reader, "dock" | "say">,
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
