// The bar at the foot of the window: the buttons, the counter, the section and the progress.

import type { Key } from "../base/messages.ts";
import { button, make, type Say, setAttribute, setLabel, setText } from "../browser/dom.ts";
import type { Deck } from "./deck.ts";

export function toggleFullScreen(): void {
  if (!document.fullscreenEnabled) return;
  const root = document.documentElement;
  void (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
}

/** The title of the latest section that starts on or before each slide. */
function sectionTitles(deck: Deck): string[] {
  const titles = deck.slides.map(() => "");
  const headings = "main > :is(h1, h2, h3, h4):not(.unseen), .section-page :is(h1, h2, h3)";
  for (const heading of document.querySelectorAll(headings))
    titles.fill(heading.textContent ?? "", deck.slideOf(heading));
  return titles;
}

export function attachBar(deck: Deck, say: Say): void {
  const icon = (name: string, label: Key, action: () => void): HTMLButtonElement => {
    const element = button("", action, `slides-${name}`);
    setLabel(element, say(label));
    return element;
  };
  const previous = icon("previous", "site.previous", () => deck.turn(-1));
  const next = icon("next", "site.next", () => deck.turn(1));
  const fullScreen = icon("full-screen", "slides.fullScreen", toggleFullScreen);
  fullScreen.hidden = !document.fullscreenEnabled;
  const counter = make("span", { class: "slides-counter", "aria-hidden": "true" });
  const status = make("span", { class: "unseen", role: "status" });
  const section = make("span", { class: "slides-section" });
  const parts = [previous, counter, next, fullScreen, section, status];
  const bar = make("nav", { class: "slides-bar", "aria-label": say("slides.name") }, ...parts);
  document.body.append(bar);
  // After a click the keys go on turning slides, and do not press the button again.
  bar.addEventListener("click", ({ detail }) => {
    if (detail > 0) deck.current?.root.focus({ preventScroll: true });
  });

  const titles = sectionTitles(deck);
  deck.onChange(() => {
    const { slide, step } = deck.place;
    const [count, steps] = [deck.slides.length, deck.current?.stepCount ?? 1];
    const place = say("slides.place", { number: slide + 1, count });
    const ofSteps = say("slides.step", { number: step + 1, count: steps });
    setText(counter, `${slide + 1} / ${count}`);
    setText(status, steps > 1 ? `${place}, ${ofSteps}` : place);
    setText(section, titles[slide] ?? "");
    setAttribute(previous, "aria-disabled", !deck.neighbour(-1) && "true");
    setAttribute(next, "aria-disabled", !deck.neighbour(1) && "true");
    bar.style.setProperty("--progress", String((slide + (step + 1) / steps) / count));
  });
}
