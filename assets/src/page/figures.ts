// Numbers the figures of a page that castex did not build. `shortcodes/src/scan.rs` has the same rule.

import { translate } from "../base/messages.ts";

/** What takes a number, besides cells. */
export const FIGURE_MARKS = "figcaption, .castex-figure-number:empty";

const NUMBERED = /^\s*(?:fig(?:ure|ura|\.)?|abb(?:ildung|\.))\s*(\d{1,3})(?!\.?\d)/i;

/** One counter for each scope. */
export class Figures {
  private readonly counts = new Map<string, number>();

  constructor(private readonly lang: string) {}

  next(scope: string, atLeast = 1): number {
    const number = Math.max(atLeast, (this.counts.get(scope) ?? 0) + 1);
    this.counts.set(scope, number);
    return number;
  }

  /** Counts a caption that has its own number, and gives one to a mark that asks for it. */
  meet(mark: Element, scope: string): void {
    const written = NUMBERED.exec(mark.textContent ?? "")?.[1];
    if (written) this.next(scope, Number(written));
    else if (!mark.matches("figcaption"))
      mark.textContent = translate(this.lang, "cell.figure", { figure: this.next(scope) });
  }
}
