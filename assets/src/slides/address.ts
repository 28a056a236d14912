// The address keeps the place: `#/3` is the third slide, and `#/3/2` its second step. The id of a label
// or of a heading leads to its slide.

import type { Deck, Place } from "./deck.ts";

export function elementAt(hash: string): Element | null {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {
    return null;
  }
}

function placeAt(hash: string, deck: Deck): Place | undefined {
  const numbers = /^#\/(\d+)(?:\/(\d+))?$/.exec(hash || "#/1");
  if (numbers) return { slide: Number(numbers[1]) - 1, step: Number(numbers[2] ?? 1) - 1 };
  const element = elementAt(hash);
  return element ? { slide: deck.slideOf(element), step: 0 } : undefined;
}

function hashOf({ slide, step }: Place): string {
  return step > 0 ? `#/${slide + 1}/${step + 1}` : `#/${slide + 1}`;
}

export function followAddress(deck: Deck): void {
  // Any other address, such as a link to a reader's work, is left for the runtime to read.
  deck.go(placeAt(location.hash, deck) ?? { slide: 0, step: 0 });
  deck.onChange(() => {
    try {
      history.replaceState(history.state, "", hashOf(deck.place));
    } catch {
      // Safari refuses when a key is held down. The next turn catches up.
    }
  });
  addEventListener("hashchange", () => {
    const place = placeAt(location.hash, deck);
    if (place) deck.go(place);
  });
  // beamer's `\hyperlink{name<2>}` leads to one step.
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest("a[href^='#']");
    const step = /to-step-(\d+)/.exec(link?.closest("[class*=to-step-]")?.className ?? "")?.[1];
    const place = step && placeAt(link?.getAttribute("href") ?? "", deck);
    if (!place) return;
    event.preventDefault();
    location.hash = hashOf({ ...place, step: Number(step) - 1 });
  });
}
