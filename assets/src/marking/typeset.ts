// Shows a tree as MathML and as LaTeX, without the engine, so that it can follow every keystroke.
// The engine sets results in the same notation: `tests/marking/typeset.test.js` tests both.

import { escapeHtml } from "../base/html.ts";
import { translate } from "../base/messages.ts";
import { Rank, rankOf } from "./print.ts";
import { splitQuantity } from "./quantity.ts";
import { argument, CONNECTIVES, is, isChain, type Node, node, number, textOf } from "./tree.ts";
import type { Unit } from "./units.ts";
import { GREEK, hasDecimalComma, OPERATIONS } from "./vocabulary.ts";

export interface Formula {
  /** One element. */
  mathml: string;
  latex: string;
}

const SIGNS = new Map(
  Object.entries({
    "=": ["=", "="],
    "!=": ["≠", "\\ne "],
    "<": ["<", "<"],
    "<=": ["≤", "\\le "],
    ">": [">", ">"],
    ">=": ["≥", "\\ge "],
    "+": ["+", "+"],
    neg: ["−", "-"],
    pm: ["±", "\\pm "],
    "*": ["⋅", "\\cdot "],
    implies: ["⇒", "\\Rightarrow "],
    int: ["∫", "\\int "],
    sum: ["∑", "\\sum "],
    product: ["∏", "\\prod "],
    "..": ["‥", "\\mathbin{..}"],
    to: ["→", "\\to "],
    "{": ["{", "\\{"],
    "}": ["}", "\\}"],
    "⌊": ["⌊", "\\lfloor "],
    "⌋": ["⌋", "\\rfloor "],
    "⌈": ["⌈", "\\lceil "],
    "⌉": ["⌉", "\\rceil "],
  }),
);
const FENCES = new Map(
  Object.entries({ abs: "||", floor: "⌊⌋", ceil: "⌈⌉", set: "{}", solutions: "{}", list: "[]" }),
);
/** The functions that textbooks do not write as Giac does, apart from the inverse ones. */
const TEXTBOOK_NAMES = new Map(
  Object.entries({
    re: ["Re", "\\mathrm{Re}"],
    im: ["Im", "\\mathrm{Im}"],
    sign: ["sgn", "\\mathrm{sgn}"],
    Gamma: ["Γ", "\\Gamma "],
    Zeta: ["ζ", "\\zeta "],
    Psi: ["ψ", "\\psi "],
  }),
);
/** LaTeX's `\phi` and `\epsilon` are not the letters of a Greek keyboard. */
const LATEX_SHAPES = new Map(Object.entries({ phi: "ϕ", epsilon: "ϵ" }));
const UNIT_SIGNS = new Map(
  Object.entries({ μ: "\\mu ", Ω: "\\Omega ", "°": "{}^\\circ ", Å: "\\text{\\AA}" }),
);
const THIN: Formula = { mathml: '<mspace width="0.167em"></mspace>', latex: "\\," };

function token(tag: string, text: string, latex: string, attributes = ""): Formula {
  return { mathml: `<${tag}${attributes}>${escapeHtml(text)}</${tag}>`, latex };
}

function sign(name: string): Formula {
  const [text = name, latex = name] = SIGNS.get(name) ?? [];
  return token("mo", text, latex);
}

function layout(tag: string, parts: Formula[], latex: (...parts: string[]) => string): Formula {
  const mathml = `<${tag}>${parts.map((part) => part.mathml).join("")}</${tag.split(" ")[0]}>`;
  return { mathml, latex: latex(...parts.map((part) => part.latex)) };
}

const row = (...parts: Formula[]): Formula => layout("mrow", parts, (...all) => all.join(""));
const raised = (...parts: Formula[]): Formula => layout("msup", parts, (a, b) => `{${a}}^{${b}}`);
const lowered = (...parts: Formula[]): Formula => layout("msub", parts, (a, b) => `${a}_{${b}}`);
const over = (...parts: Formula[]): Formula =>
  layout("mfrac", parts, (a, b) => `\\frac{${a}}{${b}}`);
const upright = (text: string): Formula =>
  token("mi", text, `\\mathrm{${text}}`, ' mathvariant="normal"');

function fenced([opening = "(", closing = ")"]: string, inside: Formula): Formula {
  const stretches = /<m(frac|table|underover|subsup)/.test(inside.mathml);
  const fence = (name: string, side: string): Formula => {
    const [text = name, latex = name] = SIGNS.get(name) ?? [];
    const spacing = ' lspace="0" rspace="0"';
    return token("mo", text, `\\${side}${latex}`, `${spacing} stretchy="${stretches}"`);
  };
  return row(fence(opening, "left"), inside, fence(closing, "right"));
}

/** A name holds only letters, digits and `_`. */
function nameOf(text: string): Formula {
  const [, stem = text, index] = /^(.+?)(?:_|(?=\d+$))(.+)$/.exec(text) ?? [];
  if (index)
    return lowered(nameOf(stem), /^\d+$/.test(index) ? token("mn", index, index) : nameOf(index));
  const letter = LATEX_SHAPES.get(text) ?? GREEK.get(text);
  if (letter) return token("mi", letter, text === "omicron" ? "o" : `\\${text} `);
  return token("mi", text, text.length > 1 ? `\\mathrm{${text.replace(/_/g, "\\_")}}` : text);
}

/** `rounded` follows it after a sign for "about". */
export function typeset(tree: Node, lang: string, rounded?: Node): Formula {
  const setter = new Setter(lang);
  const after = rounded ? [token("mo", "≈", "\\approx "), setter.set(rounded)] : [];
  const { mathml, latex } = row(setter.set(tree), ...after);
  return { mathml: `<math displaystyle="true">${mathml}</math>`, latex };
}

class Setter {
  private readonly comma: boolean;

  constructor(private readonly lang: string) {
    this.comma = hasDecimalComma(lang);
  }

  set(tree: Node): Formula {
    const { op, args } = tree;
    if (op === "number") return this.number(tree.text);
    if (op === "name") return nameOf(tree.text);
    if (op === "pi") return nameOf(op);
    if (op === "e" || op === "i") return upright(op);
    if (op === "inf") return token("mi", "∞", "\\infty ");
    if (op === "true" || op === "false" || op === "undef") return this.word(op);
    if (op === "sequence") return this.entries(args);
    if (op === "list" && isMatrix(tree)) return this.matrix(args);
    if (is(tree, "set", "solutions") && args.length === 0)
      return token("mi", "∅", "\\emptyset ", ' mathvariant="normal"');
    if (FENCES.has(op)) return fenced(FENCES.get(op) as string, this.entries(args));
    const [value, unit] = splitQuantity(tree);
    if (unit)
      return row(this.part(value, Rank.Sign), ...unit.flatMap((each) => [THIN, this.unit(each)]));
    if (op === "*") return this.product(args);
    if (op === "+") {
      const signed = (term: Node, index: number): Formula[] => {
        if (term.op !== "neg" && term.op !== "pm")
          return index > 0
            ? [sign("+"), this.part(term, Rank.Product)]
            : [this.part(term, Rank.Product)];
        return [sign(term.op), this.part(term.args[0], Rank.Product)];
      };
      return row(...args.flatMap(signed));
    }
    if (op === "neg" || op === "pm") return row(sign(op), this.part(argument(tree), Rank.Product));
    if (rankOf(tree) <= Rank.Relation) return this.statement(tree);
    return this.notation(tree) ?? this.application(tree);
  }

  private part(tree: Node, least: number): Formula {
    return rankOf(tree) < least ? fenced("()", this.set(tree)) : this.set(tree);
  }

  private number(text: string): Formula {
    const [digits = "", exponent] = text.split("e");
    const written = (comma: string): string => (this.comma ? digits.replace(".", comma) : digits);
    const mantissa = token("mn", written(","), written("{,}"));
    if (!exponent) return mantissa;
    const scale = node("^", number(10), number(BigInt(exponent.replace("+", ""))));
    return row(mantissa, token("mo", "×", "\\times "), this.set(scale));
  }

  private unit([symbol, power]: Unit[number]): Formula {
    const latex = [...symbol]
      .map((letter) => UNIT_SIGNS.get(letter) ?? `\\mathrm{${letter}}`)
      .join("");
    const name = { ...upright(symbol), latex };
    return power === 1 ? name : raised(name, this.set(number(power)));
  }

  private word(op: string): Formula {
    const text = translate(this.lang, `word.${op as "and"}`);
    return token("mtext", text, `\\text{${text}}`);
  }

  private entries(entries: Node[]): Formula {
    const separator = sign(this.comma ? ";" : ",");
    return row(...entries.flatMap((entry) => [separator, this.set(entry)]).slice(1));
  }

  private matrix(rows: Node[]): Formula {
    const cell = (entry: Node): Formula => layout("mtd", [this.set(entry)], (latex) => latex);
    const lines = rows.map(({ args }) => layout("mtr", args.map(cell), (...all) => all.join("&")));
    const columns = "c".repeat(rows[0]?.args.length ?? 0);
    const latex = (...all: string[]): string =>
      `\\begin{array}{${columns}}${all.map((line) => `{}${line}`).join("\\\\")}\\end{array}`;
    return fenced("()", layout("mtable", lines, latex));
  }

  private product(factors: Node[]): Formula {
    const joined = factors.flatMap((factor, index) => {
      const set = this.part(factor, Rank.Product);
      if (index === 0) return [set];
      // `2·3`, `2·½` and `2·∛x` need their dot, `k·(x+1)` must not look like a function's value, and
      // `speed·t` must not look like one word.
      const before = factors[index - 1] as Node;
      const hasWord = isWord(before) || (isWord(factor) && before.op !== "number");
      const start = set.mathml.replace(/<m(row|sup)>/g, "");
      const isCall = start.startsWith("<mo ") && before.op === "name";
      if (/^<m(n|frac|root)/.test(start) || isCall || hasWord) return [sign("*"), set];
      return /^(<msub>)?<mi[^>]*>\w\w/.test(start) ? [THIN, set] : [set];
    });
    return row(...joined);
  }

  private statement(tree: Node): Formula {
    const { op, args } = tree;
    const gap = { mathml: '<mspace width="0.4em"></mspace>', latex: "\\ " };
    if (isChain(tree)) {
      const links = args.flatMap((link) => [
        sign(link.op),
        this.part(argument(link, 1), Rank.Range),
      ]);
      return row(this.part(argument(argument(tree)), Rank.Range), ...links);
    }
    if (op === "not") return row(this.word(op), gap, this.part(argument(tree), Rank.Range));
    const between = SIGNS.has(op) ? [sign(op)] : [gap, this.word(op), gap];
    const least = (arg: Node): number =>
      !is(tree, ...CONNECTIVES)
        ? Rank.Range
        : arg.op === op || isChain(arg)
          ? Rank.Sequence
          : Rank.Not;
    return row(
      ...args.flatMap((arg, index) => [...(index ? between : []), this.part(arg, least(arg))]),
    );
  }

  /** Undefined for a function that is written by its name. */
  private notation(tree: Node): Formula | undefined {
    const { op, args } = tree;
    const first = argument(tree);
    const root = (index: Node): Formula =>
      layout("mroot", [this.set(first), this.set(index)], (a, n) => `\\sqrt[{${n}}]{${a}}`);
    const limits = (tag: string, from: Formula, to: Node): Formula =>
      layout(tag, [sign(op), from, this.set(to)], (s, a, b) => `${s}_{${a}}^{${b}}`);
    const d = (order?: Node): Formula =>
      order ? raised(upright("d"), this.set(order)) : upright("d");
    switch (op) {
      case "/":
        return first.op === "neg"
          ? row(sign("neg"), over(this.set(first.args[0]), this.set(args[1])))
          : over(this.set(first), this.set(args[1]));
      case "^":
        return this.power(first, args[1]);
      case "..":
        return row(this.part(first, Rank.Sum), sign(op), this.part(args[1], Rank.Sum));
      case "at":
        return layout(
          "msub",
          [this.base(first), this.entries(args.slice(1))],
          (a, b) => `{${a}}_{${b}}`,
        );
      case "conj":
        // A border, because Chromium does not stretch the accent.
        return layout(
          'mrow style="border-top:0.05em solid;padding-top:0.12em"',
          [this.set(first)],
          (a) => `\\overline{${a}}`,
        );
      case "exp":
        return textOf(first) === "1" ? upright("e") : raised(upright("e"), this.set(first));
      case "sqrt":
        return layout("msqrt", [this.set(first)], (a) => `\\sqrt{${a}}`);
      case "cbrt":
        return root(number(3));
      case "surd":
        return root(args[1]);
      case "logb":
        return row(lowered(upright("log"), this.set(args[1])), fenced("()", this.set(first)));
      case "factorial":
        return row(this.base(first), token("mo", "!", "!", ' lspace="0" rspace="0"'));
      case "binomial": {
        const parts = args.map((arg) => this.set(arg));
        const stack = layout('mfrac linethickness="0"', parts, (n, k) => `\\binom{${n}}{${k}}`);
        return { ...fenced("()", stack), latex: stack.latex };
      }
      case "diff": {
        const [, by, order] = args;
        const below = order ? node("^", by, order) : by;
        return row(over(d(order), row(d(), this.set(below))), this.base(first));
      }
      case "int": {
        const integral =
          args.length === 4 ? limits("msubsup", this.set(args[2]), args[3]) : sign("int");
        return row(integral, this.part(first, Rank.Product), THIN, d(), this.set(args[1]));
      }
      case "sum":
      case "product":
        return row(
          limits("munderover", this.set(node("=", args[1], args[2])), args[3]),
          this.part(first, Rank.Product),
        );
      case "limit": {
        const way = row(this.set(args[1]), sign("to"), this.set(args[2]));
        return row(
          layout("munder", [upright("lim"), way], (_, a) => `\\lim_{${a}}`),
          THIN,
          this.part(first, Rank.Product),
        );
      }
      default:
        return undefined;
    }
  }

  private power(base: Node, exponent: Node): Formula {
    const isCount = exponent.op === "number" && /^([2-9]|[1-9]\d+)$/.test(exponent.text);
    if (!isCount || !is(base, "sin", "cos", "tan", "sinh", "cosh", "tanh"))
      return raised(this.base(base), this.set(exponent));
    return row(raised(upright(base.op), this.set(exponent)), fenced("()", this.entries(base.args)));
  }

  /** What an exponent, an index, a `!` or a derivative is put on. */
  private base(tree: Node): Formula {
    const isCompound =
      is(tree, "exp", "sqrt", "cbrt", "surd", "factorial", ...OPERATIONS) ||
      /\de/.test(textOf(tree));
    const isE = tree.op === "exp" && textOf(argument(tree)) === "1";
    const needsBrackets = isCompound && !isE;
    return this.part(tree, needsBrackets ? Rank.Atom + 1 : Rank.Atom);
  }

  private application(tree: Node): Formula {
    const { op, args } = tree;
    const [, base] = /^log(\d+)$/.exec(op) ?? [];
    const spelt = op
      .replace(/^a(?=(sin|cos|tan|cot|sec|csc)$)/, "arc")
      .replace(/^a(?=...h$)/, "ar");
    const [text = spelt, latex = `\\mathrm{${spelt}}`] = TEXTBOOK_NAMES.get(op) ?? [];
    const name =
      op === "call"
        ? nameOf(tree.text)
        : base
          ? lowered(upright("log"), this.number(base))
          : token("mi", text, latex, ' mathvariant="normal"');
    return row(name, fenced("()", this.entries(args)));
  }
}

/** Whether a name is set as several letters. */
function isWord(tree: Node): boolean {
  return tree.op === "name" && /^(<msub>)?<mi>[^<]{2}/.test(nameOf(tree.text).mathml);
}

function isMatrix({ args }: Node): boolean {
  const width = args[0]?.args.length ?? 0;
  return width > 0 && args.every((line) => line.op === "list" && line.args.length === width);
}
