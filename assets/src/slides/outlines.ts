// The options of beamer's `\tableofcontents` that depend on where the outline stands.

import { elementAt } from "./address.ts";

/** Of the lines in `list`, the last whose heading comes before the outline. */
function currentLine(list: Element | null | undefined): Element | undefined {
  const hasBegun = (line: Element): boolean => {
    const heading = elementAt(line.querySelector("a")?.getAttribute("href") ?? "");
    return (
      !!heading && !!(heading.compareDocumentPosition(line) & Node.DOCUMENT_POSITION_FOLLOWING)
    );
  };
  return [...(list?.children ?? [])].filter(hasBegun).pop();
}

export function markOutlines(): void {
  for (const outline of document.querySelectorAll(".slide .outline")) {
    const section = currentLine(outline.querySelector("ul"));
    for (const line of [section, currentLine(section?.querySelector("ul"))])
      line?.classList.add("outline-here");
  }
}
