// The words that an answer may hold. Only these, and the solution's own, reach the engine.

import {
  type Constant,
  FUNCTIONS_OF_ONE,
  FUNCTIONS_OF_TWO,
  type FunctionName,
  type Node,
} from "./tree.ts";

function table<T>(rows: [words: string, value: T][]): Map<string, T> {
  return new Map(rows.flatMap(([words, value]) => words.split(" ").map((word) => [word, value])));
}

const CIRCULAR = "sin cos tan cot sec csc sinh cosh tanh coth sech csch".split(" ");

/** Each function, with the numbers of arguments that it takes. */
export const FUNCTIONS = table<number[]>([
  [FUNCTIONS_OF_ONE.join(" "), [1]],
  [FUNCTIONS_OF_TWO.join(" "), [2]],
  ["min max", [2, 3, 4, 5, 6]],
  ["diff", [2, 3]],
  ["int", [2, 4]],
  ["limit", [3]],
  ["sum product", [4]],
]);

export function isFunction(name: string): name is FunctionName {
  return FUNCTIONS.has(name);
}

/** These leave work to do, which may be the very work that was set. */
export const OPERATIONS = ["diff", "int", "limit", "sum", "product"] as const;

/** Other names that Giac has for a function. */
export const GIAC_ALIASES = table<string>([
  ["log", "ln"],
  ["integrate integrer", "int"],
  ["derive deriver", "diff"],
  ["limite", "limit"],
  ["somme", "sum"],
  ["comb nCr", "binomial"],
  ["nPr", "perm"],
  ["ceiling", "ceil"],
  ...["sin", "cos", "tan"].map((name): [string, string] => [`arc${name}`, `a${name}`]),
]);

/** The names of schoolbooks. */
export const READER_ALIASES = table<string>([
  ...CIRCULAR.map((name): [string, string] => [`arc${name} ar${name} arg${name}`, `a${name}`]),
  ["sen", "sin"],
  ["arcsen", "asin"],
  ["tg", "tan"],
  ["arctg", "atan"],
  ["cotan cotg", "cot"],
  ["cosec", "csc"],
  ["sh senh", "sinh"],
  ["ch", "cosh"],
  ["th", "tanh"],
  ["lg", "log10"],
  ["sgn", "sign"],
  ["racine wurzel raiz", "sqrt"],
]);

export const CONSTANTS = table<Constant>([
  ["pi Pi PI", "pi"],
  ["e", "e"],
  ["i", "i"],
  ["inf infinity infini oo", "inf"],
  ["undef", "undef"],
  ["true True vrai", "true"],
  ["false False faux", "false"],
]);

/** Words of logic, for every language and then by language. */
export const LOGIC: Record<string, Map<string, string>> = {
  en: new Map(["and", "or", "xor", "not", "implies"].map((word) => [word, word])),
  fr: table([
    ["et", "and"],
    ["ou", "or"],
    ["non", "not"],
  ]),
  de: table([
    ["und", "and"],
    ["oder", "or"],
    ["nicht", "not"],
    ["wahr", "true"],
    ["falsch", "false"],
  ]),
  es: table([
    ["y", "and"],
    ["o", "or"],
    ["no", "not"],
    ["verdadero", "true"],
    ["falso", "false"],
  ]),
};

/** Whole answers in words, in any of the languages, each with the way to write it in signs. */
export const PHRASES: [RegExp, string][] = [
  [/^(there (is|are) )?no (real )?(solutions?|roots?)$|^none$|^(the )?empty set$/, "{}"],
  [/^(il n'y a )?(pas de|aucune) (solution|racine)s?( réelles?)?$|^(l')?ensemble vide$/, "{}"],
  [/^(es gibt )?keine (reellen? )?lösung(en)?$|^leere menge$/, "{}"],
  [/^(no (hay|tiene)|sin|ninguna) soluci(ón|on|ones)( real(es)?)?$|^conjunto vacío$/, "{}"],
  [/^((it|the limit) )?(does not|doesn't) exist$|^dne$|^undefined$|^no limit$/, "undef"],
  [/^((elle|la limite) )?n'existe pas$|^pas de limite$/, "undef"],
  [/^(der grenzwert )?existiert nicht$|^kein grenzwert$|^(el límite )?no existe$/, "undef"],
  [/^all real(s| numbers)$|^tous les réels$|^alle reellen zahlen$|^todos los reales$/, "ℝ"],
];

const ALPHA = 0x3b1;
const SMALL_GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
  "varsigma sigma tau upsilon phi chi psi omega";

/** From a letter's name to the letter. */
export const GREEK = new Map([
  ...SMALL_GREEK.split(" ").map((name, index): [string, string] => [
    name,
    String.fromCharCode(ALPHA + index),
  ]),
  ...Object.entries({ Delta: "Δ", Theta: "Θ", Lambda: "Λ", Sigma: "Σ", Phi: "Φ", Omega: "Ω" }),
]);

/** Whether a call is to an `f` or a `phi`. A longer name in a solution is one of Giac's functions. */
export function isUnknownFunction(tree: Node): boolean {
  return tree.op === "call" && (/^\p{L}[\d_]*$/u.test(tree.text) || GREEK.has(tree.text));
}

const DECIMAL_COMMA =
  "af az be bg bs ca cs da de el es et eu fi fr gl hr hu hy id is it ka kk lt lv mk nb nl nn no " +
  "pl pt ro ru sk sl sq sr sv tr uk uz vi";
/** Where Spanish, German or Italian is written with a point. */
const DECIMAL_POINT = /^(es-(mx|us|419|gt|hn|ni|pa|pr|sv|do|pe)|(de|it)-(ch|li))\b/;

/** `fr` for `fr-CA`. */
export function primaryOf(lang: string): string {
  return lang.toLowerCase().split(/[-_]/)[0] ?? "";
}

export function hasDecimalComma(lang: string): boolean {
  const point = DECIMAL_POINT.test(lang.toLowerCase().replace("_", "-"));
  return !point && DECIMAL_COMMA.split(" ").includes(primaryOf(lang));
}
