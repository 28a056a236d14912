// Tells the style sheet whether the page is light or dark, by measuring its colours. The reader's
// system setting cannot tell: a plain page stays light under a dark one, and a book has its own switch.

import { make, setAttribute } from "../browser/dom.ts";

/** Red, green, blue and opacity, from 0 to 255, of a colour in any of CSS's notations. */
function channels(colour: string, pen: CanvasRenderingContext2D | null): number[] {
  const plain = /^rgba?\((\d+), (\d+), (\d+)(?:, ([\d.]+))?\)$/.exec(colour);
  if (plain) return [...plain.slice(1, 4).map(Number), Number(plain[4] ?? 1) * 255];
  if (!pen) return [0, 0, 0, 0];
  pen.clearRect(0, 0, 1, 1);
  pen.fillStyle = colour;
  pen.fillRect(0, 0, 1, 1);
  return [...pen.getImageData(0, 0, 1, 1).data];
}

export function followTheme(sample: Element, signal: AbortSignal): void {
  const root = document.documentElement;
  const pen = make("canvas").getContext("2d", { willReadFrequently: true });
  const update = (): void => {
    const { color } = getComputedStyle(sample);
    const [red = 0, green = 0, blue = 0] = channels(color, pen);
    // Light text, by the usual weights of its brightness, means a dark page.
    const dark = 0.3 * red + 0.59 * green + 0.11 * blue > 128;
    let background = dark ? "#121212" : "#fff";
    for (let element: Element | null = sample; element; element = element.parentElement) {
      const { backgroundColor } = getComputedStyle(element);
      if (channels(backgroundColor, pen)[3] !== 255) continue;
      background = backgroundColor;
      break;
    }
    setAttribute(root, "data-castex-theme", dark ? "dark" : "light");
    root.style.setProperty("--castex-page-fg", color);
    root.style.setProperty("--castex-page-bg", background);
  };

  const observer = new MutationObserver(update);
  const attributeFilter = [
    "class",
    "data-theme",
    "data-bs-theme",
    "data-color-scheme",
    "data-md-color-scheme",
    "data-mode",
  ];
  for (const element of [root, document.body]) observer.observe(element, { attributeFilter });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", update, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
  // Themes fade, and some arrive in a style sheet of their own.
  root.addEventListener(
    "transitionend",
    ({ target }) => (target as Node).contains(sample) && update(),
    { signal },
  );
  root.addEventListener("load", ({ target }) => target instanceof HTMLLinkElement && update(), {
    capture: true,
    signal,
  });
  update();
}
