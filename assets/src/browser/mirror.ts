// The coloured copy of an editor's text.

import { make } from "./dom.ts";
import type { TokenKind } from "./tokens.ts";

export function makeMirror(): HTMLElement {
  return make("span", { class: "castex-mirror", "aria-hidden": "true", translate: "no" });
}

/** The class that colours this kind of token, if any does. */
export function colourOf(kind: TokenKind): string | false {
  return !["plain", "name", "bracket"].includes(kind) && `castex-token-${kind}`;
}
