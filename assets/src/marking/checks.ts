// The names that `exercise:` accepts. Option rules, messages and `castex mark` all take them from here.

import { FORMS, type Form } from "./forms.ts";
import { completedSquare, exponential, sameForm, scientific, solved } from "./shapes.ts";
import { simplified } from "./simplified.ts";
import { leavesOf } from "./tree.ts";
import { RIGHT } from "./verdict.ts";

/** Each compares values in its own way, so an exercise has at most one: see `mark.ts`. */
export const VALUE_CHECKS = [
  "equivalent",
  "antiderivative",
  "approx",
  "family",
  "span",
  "units",
  "working",
];

/** Applies a check to each expression that an answer holds. */
function onLeaves(form: Form): Form {
  return function* (answer, aim) {
    for (const leaf of leavesOf(answer)) {
      const result = form(leaf, aim);
      const verdict = "status" in result ? result : yield* result;
      if (verdict.status !== "right") return verdict;
    }
    return RIGHT;
  };
}

/** Each gets a whole answer that has the right value. */
export const FORM_CHECKS = new Map<string, Form>([
  ...[...FORMS].map(([name, form]): [string, Form] => [name, onLeaves(form)]),
  ["simplified", onLeaves(simplified)],
  ["solved", solved],
  ["completed-square", completedSquare],
  ["scientific", onLeaves(scientific)],
  ["exponential", onLeaves(exponential)],
  ["same-form", sameForm],
]);

export const CHECKS = [...VALUE_CHECKS, ...FORM_CHECKS.keys()];

/** An author's function may have the name of any other check, and is then the one that is meant. */
export const RESERVED_CHECKS = [
  "equivalent",
  "antiderivative",
  "approx",
  "factored",
  "expanded",
  "partial-fractions",
  "single-fraction",
  "lowest-terms",
];

/** The names in `Expanded, lowest_terms`, in their usual spelling. */
export function namesOfChecks(written: string): string[] {
  return written.split(",").map((name) =>
    name
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, "-"),
  );
}

/** None if the check is the author's own. */
export function checksOf(
  { check }: { check: string },
  solution?: { hasOwnCheck?: boolean },
): string[] {
  const names = namesOfChecks(check);
  return !solution?.hasOwnCheck && names.every((name) => CHECKS.includes(name)) ? names : [];
}
