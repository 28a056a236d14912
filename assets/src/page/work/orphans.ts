// Offers back the work whose cell the author has changed or removed.

import { button, copyText, make } from "../../browser/dom.ts";
import type { Answer, Entry } from "../../work/format.ts";
import type { Reader } from "../reader.ts";

function codeOf(entry: Entry | Answer): string {
  if (!("original" in entry)) return entry.answer;
  const { code, original, command, sliders = {} } = entry;
  const values = Object.entries(sliders).map(([name, value]) => `${name}:=${value};\n`);
  const body = code ?? original;
  return values.join("") + (command ? `${command}(${body})` : body);
}

export function offerOrphans(
  orphans: (Entry | Answer)[],
  { dock, say }: Reader,
  discard: (entry: Entry | Answer) => void,
): void {
  if (orphans.length === 0) {
    dock.dismiss("orphans");
    return;
  }
  const items = orphans.map((entry) => {
    const code = codeOf(entry);
    const copy = button(say("work.copy"), async () => {
      if (await copyText(code)) copy.textContent = say("cell.copied");
    });
    const actions = make(
      "div",
      { class: "castex-row" },
      copy,
      button(say("work.discard"), () => discard(entry)),
    );
    return make(
      "div",
      { class: "castex-orphan" },
      make("span", { class: "castex-example" }, code),
      actions,
    );
  });
  dock.notify("orphans", { text: say("work.orphans"), content: make("div", {}, ...items) });
}
