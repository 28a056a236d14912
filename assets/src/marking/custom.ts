// A check that the author wrote in Giac. It gets the answer and the solution, and returns a truth
// value, or a list of that and a message.

import {
  type Asking,
  ask,
  exactly,
  inGiacsWords,
  question,
  source,
  type TimedJob,
} from "./engine.ts";
import { bothSigns } from "./logic.ts";
import {
  call,
  isStatement,
  type Node,
  namesIn,
  node,
  spellings,
  textOf,
  variable,
  withArgs,
} from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

export function* byAuthor(
  check: string,
  answer: Node,
  solution: Node,
  setup: TimedJob[],
): Asking<Verdict> {
  // A reader's letter stays a letter, even if the set-up or Giac itself gives it a meaning.
  const expected = [...namesIn(solution), ...spellings("call", solution)];
  const letters = namesIn(answer).filter(
    (name) => /^[a-zA-Z]$/.test(name) && !expected.includes(name),
  );
  const values = letters.length > 0 ? yield* ask(`[${letters}]`, setup) : undefined;
  const free = [
    ...expected,
    ...letters.filter((name, index) => values?.args.map(textOf)[index] === name),
  ];
  const written = (tree: Node): Node => {
    if (tree.op === "name") return free.includes(tree.text) ? tree : variable(`${tree.text}_`);
    return (tree.op === "number" && exactly(tree)) || inGiacsWords(withArgs(tree, written));
  };
  // Giac would turn `x=1 or x=2` into `false` before the check sees it.
  const unevaluated = (tree: Node): Node => {
    const both = bothSigns(tree);
    const plain = both ? node(isStatement(tree) ? "or" : "set", ...both) : tree;
    if (isStatement(plain)) return call("quote", written(plain));
    return written(plain.op === "sequence" ? node("list", ...plain.args) : plain);
  };

  const reply = yield question(
    `${check}(${source(unevaluated(answer), unevaluated(solution))})`,
    setup,
  );
  const [, truth, quoted = ""] =
    /^(?:list)?\[?(true|false|1|0)(?:,"(.*)")?\]?$/s.exec(reply ?? "") ?? [];
  if (!truth) return UNDECIDED;
  const verdict = truth === "true" || truth === "1" ? RIGHT : wrong("mark.wrong");
  return { ...verdict, message: quoted.replace(/""/g, '"') };
}
