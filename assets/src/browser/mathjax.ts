// Loads MathJax in the browsers that do not lay out MathML. The others never fetch it.

import { loadScript, make } from "./dom.ts";

/** One file, with its fonts inside. */
const PUBLIC_COPY = {
  url: "https://cdn.jsdelivr.net/npm/mathjax@3.2.2/es5/mml-svg.js",
  integrity: "sha384-kkoXFFN06rfcCBVUx8N/0XkhSj4dHRE80KmwbWFtoXRerv+zIxhaaEDSEKTN9V1+",
};

interface MathJax {
  startup?: { typeset?: boolean; promise?: Promise<void>; input?: { name: string }[] };
  typesetPromise?(elements: Element[]): Promise<void>;
  typesetClear?(): void;
  /** Version 2, which mdBook's `mathjax-support` loads. */
  Hub?: { Queue(call: unknown[]): void };
}

declare const self: { MathJax?: MathJax };

/** Measures a fraction and a space, since having the elements does not mean drawing them. */
function laysOutMathml(): boolean {
  const probe = make("div", { style: "position:absolute;visibility:hidden;top:0;left:0" });
  probe.innerHTML =
    '<math><mspace width="77px" height="23px"/><mfrac><mn>1</mn><mn>2</mn></mfrac></math>';
  document.body.append(probe);
  const [space, over, under] = [...probe.querySelectorAll("mspace, mn")].map((part) =>
    part.getBoundingClientRect(),
  );
  // A page in a hidden frame has no layout at all, which says nothing about MathML.
  const unseen = probe.getClientRects().length === 0;
  probe.remove();
  if (unseen) return "MathMLElement" in globalThis;
  return Boolean(space && over && under && space.width > 20 && under.top > over.top);
}

export class Typesetter {
  readonly needed = !laysOutMathml();
  private turn?: Promise<void>;

  constructor(
    private readonly url: string | undefined,
    private readonly onDone: () => void,
  ) {}

  typeset(element: Element): void {
    if (!this.needed || !element.querySelector("math")) return;
    this.turn = (this.turn ?? this.load())
      .then(() => this.draw(element))
      .catch(() => showAsText(element))
      .then(this.onDone);
  }

  private async load(): Promise<void> {
    // The page's own MathJax would not survive a second one.
    if (!self.MathJax?.startup?.promise && !self.MathJax?.Hub) {
      self.MathJax = { ...self.MathJax, startup: { typeset: false } };
      const checked = { integrity: PUBLIC_COPY.integrity, crossorigin: "anonymous" };
      await loadScript(this.url ?? PUBLIC_COPY.url, this.url ? {} : checked);
    }
    await self.MathJax?.startup?.promise;
  }

  private async draw(element: Element): Promise<void> {
    const { MathJax } = self;
    if (MathJax?.Hub) return MathJax.Hub.Queue(["Typeset", MathJax.Hub, element]);
    if (
      !MathJax?.typesetPromise ||
      !MathJax.startup?.input?.some(({ name }) => name === "MathML")
    ) {
      throw new Error("MathJax cannot read MathML");
    }
    if (!element.querySelector("math:not(mjx-container math)")) return;
    await MathJax.typesetPromise([element]);
    // MathJax would otherwise keep every result that a slider has passed through.
    MathJax.typesetClear?.();
  }
}

/** Undrawn MathML reads as `x2` for a square, which is worse than Giac's plain text. */
function showAsText(element: Element): void {
  for (const formula of element.querySelectorAll(".castex-math")) {
    const text = formula.parentElement?.getAttribute("data-text") ?? "";
    // A long result in prose comes in several pieces.
    if (formula.previousElementSibling?.matches(".castex-text")) formula.remove();
    else formula.replaceWith(make("span", { class: "castex-text" }, text));
  }
}
