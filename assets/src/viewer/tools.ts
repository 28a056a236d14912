// The buttons in a picture's corner.

import { translate } from "../base/messages.ts";
import { button, make, setAttribute, setLabel } from "../browser/dom.ts";

export interface Actions {
  zoomStep(direction: number): void;
  turn(direction: number): void;
  reset(): void;
  save(): void;
  togglePlay(): void;
}

interface State {
  lang: string;
  space: boolean;
  animated: boolean;
  playing: boolean;
}

const ICONS = {
  left: "M10 3 5 8l5 5",
  right: "m6 3 5 5-5 5",
  zoomIn: "M3 8h10M8 3v10",
  zoomOut: "M3 8h10",
  reset: "M2 6V2h4m4 0h4v4m0 4v4h-4m-4 0H2v-4",
  save: "M8 2v8M4.5 7 8 10.5 11.5 7M3 14h10",
  play: "m5 3 8 5-8 5z",
  pause: "M5 3v10m6-10v10",
};

type Name = keyof typeof ICONS;

function maskOf(name: Name): string {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="${ICONS[name]}"
    fill="none" stroke="black" stroke-width="1.5" stroke-linecap="round" stroke-linejoin="round"/></svg>`;
  return `url("data:image/svg+xml,${encodeURIComponent(svg)}")`;
}

export class Tools {
  readonly element = make("span", { class: "castex-picture-tools", role: "group" });
  private readonly buttons: [Name, HTMLElement][];

  constructor(actions: Actions) {
    const all: [Name, () => void][] = [
      ["left", () => actions.turn(-1)],
      ["right", () => actions.turn(1)],
      ["zoomIn", () => actions.zoomStep(1)],
      ["zoomOut", () => actions.zoomStep(-1)],
      ["reset", () => actions.reset()],
      ["save", () => actions.save()],
      ["play", () => actions.togglePlay()],
    ];
    this.buttons = all.map(([name, action]) => [name, button("", action)]);
    for (const [name, element] of this.buttons) {
      // The picture itself has keys for the others, which spares a reader five stops at each one.
      if (name !== "save" && name !== "play") element.tabIndex = -1;
      element.dataset.tool = name;
      this.element.append(element);
    }
    // Safari would take the focus from the picture without giving it to the button.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  update({ lang, space, animated, playing }: State): void {
    setAttribute(this.element, "aria-label", translate(lang, "picture.tools"));
    for (const [tool, element] of this.buttons) {
      const name = tool === "play" && playing ? "pause" : tool;
      const hidden = tool === "play" ? !animated : (tool === "left" || tool === "right") && !space;
      setAttribute(element, "hidden", hidden);
      setLabel(element, translate(lang, `picture.${name}`));
      element.style.setProperty("--castex-icon", maskOf(name));
    }
  }
}
