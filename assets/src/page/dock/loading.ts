// What the reader is told while the engine loads.

import { make, setAttribute } from "../../browser/dom.ts";
import type { LoadListener } from "../engine/engine.ts";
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
