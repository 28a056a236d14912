// Describes the page's cells in the terms that saved work is matched by.

import { type CellTarget, codeKey } from "../../work/match.ts";
import type { CellView } from "../cell/view.ts";

const CONTEXT_LENGTH = 120;
/** What differs between visits, browsers and hosts, although the author wrote the same. */
const NOT_PROSE =
  ".castex-cell, .castex-value, .castex-exercise, math, mjx-container, .math, svg, script, style, nav, button";

export function targetsOf(views: CellView[]): Map<CellTarget, CellView> {
  const cells = views.filter((view) => view.controls);
  const contexts = contextsOf(new Set(cells.map(({ root }) => root)));
  const plain = cells.map(({ cell, stamp }) => ({
    scope: stamp.scope,
    original: cell.code,
    command: cell.command,
    key: codeKey({ original: cell.code, command: cell.command }),
  }));
  return new Map(
    cells.map((view, index) => {
      const { cell, root } = view;
      const own = plain[index] as (typeof plain)[number];
      const twins = plain.filter((other) => other.scope === own.scope && other.key === own.key);
      const target: CellTarget = {
        ...own,
        label: cell.label,
        context: contexts.get(root) ?? "",
        twin: [twins.indexOf(own), twins.length],
        editable: cell.echo && cell.edit,
        sliders: cell.sliders.map(({ name }) => name),
      };
      return [target, view];
    }),
  );
}

/** The end of the prose between each cell and the one before it. */
export function contextsOf(roots: Set<Node>): Map<Node, string> {
  const contexts = new Map<Node, string>();
  let prose = "";
  const visit = (node: Node): void => {
    if (roots.has(node)) {
      contexts.set(node, prose.replace(/\s+/g, " ").trim().slice(-CONTEXT_LENGTH));
      prose = "";
    } else if (node instanceof Text) {
      prose += node.data;
    } else if (node instanceof Element && !node.matches(NOT_PROSE)) {
      // A chapter starts with its title, whatever stands before it on this page.
      if (node.matches("h1")) prose = "";
      node.childNodes.forEach(visit);
    }
  };
  visit(document.body);
  return contexts;
}
