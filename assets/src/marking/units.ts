// Units of measurement: reads them as students and Giac write them, and converts between them.

import { parse } from "./parse.ts";
import { type Node, node, number, product } from "./tree.ts";

/** Symbols with their powers, as `km/h` is `[["km", 1], ["h", -1]]`. */
export type Unit = [symbol: string, power: number][];

/** A temperature in °C is no multiple of one in kelvins, so it is a base of its own. */
const BASES = ["m", "g", "s", "A", "K", "mol", "cd", "rad", "°C"];

function definitions(text: string): [string, [factor: string, unit: string]][] {
  return text.split(/[;\n]/).map((entry) => {
    const [, symbol = "", factor = "", unit = ""] = /(\S+) = (\S+) (.*)/.exec(entry) ?? [];
    return [symbol, [factor, unit]];
  });
}

/** These, and the bases, take a prefix. */
const METRIC = new Map(
  definitions(`N = 1 kg*m/s^2; J = 1 N*m; W = 1 J/s; Pa = 1 N/m^2; Hz = 1 s^-1; Bq = 1 s^-1
  C = 1 A*s; V = 1 W/A; Ω = 1 V/A; S = 1 A/V; F = 1 C/V; Wb = 1 V*s; T = 1 Wb/m^2; H = 1 Wb/A
  Gy = 1 J/kg; Sv = 1 J/kg; L = 1 dm^3; M = 1 mol/L; bar = 100000 Pa; Wh = 3600 J
  eV = 1.602176634e-19 J; cal = 4.184 J`),
);
const OTHERS = new Map(
  definitions(`min = 60 s; h = 60 min; d = 24 h; yr = 365.25 d; t = 1000 kg; ha = 10000 m^2
  ° = pi/180 rad; atm = 101325 Pa; mmHg = 133.322387415 Pa; Å = 1e-10 m; u = 1.6605390666e-27 kg
  in = 2.54 cm; ft = 12 in; yd = 3 ft; mi = 1760 yd; mph = 1 mi/h; lb = 0.45359237 kg; oz = 1/16 lb`),
);

const PREFIXES = new Map(
  Object.entries({
    P: 15,
    T: 12,
    G: 9,
    M: 6,
    k: 3,
    h: 2,
    da: 1,
    d: -1,
    c: -2,
    m: -3,
    μ: -6,
    u: -6,
    n: -9,
    p: -12,
    f: -15,
  }),
);

const SPELLINGS: [RegExp, string][] = [
  [/^([mcdh]?)l$/, "$1L"],
  [/^(|[kMm])[Oo]hms?$/, "$1Ω"],
  [/^(mn|mins|minutes?)$/, "min"],
  [/^(hrs?|hours?)$/, "h"],
  [/^(secs?|seconds?)$/, "s"],
  [/^days?$/, "d"],
  [/^gram(me)?s?$/, "g"],
  [/^joules?$/i, "J"],
  [/^newtons?$/i, "N"],
  [/^watts?$/i, "W"],
  [/^volts?$/i, "V"],
  [/^amp(ere)?s?$/i, "A"],
  [/^inch(es)?$/, "in"],
  [/^met(re|er)s?$/, "m"],
  [/^lit(re|er)s?$/, "L"],
  [/^(deg|degrees?)$/, "°"],
  [/^degC$/, "°C"],
];

const isMetric = (symbol: string): boolean => BASES.includes(symbol) || METRIC.has(symbol);

/** The power of ten, and the unit without its prefix. */
function stemOf(symbol: string): [number, string] | undefined {
  if (isMetric(symbol) || OTHERS.has(symbol)) return [0, symbol];
  const found = [...PREFIXES].find(
    ([prefix]) => symbol.startsWith(prefix) && isMetric(symbol.slice(prefix.length)),
  );
  return found && [found[1], symbol.slice(found[0].length)];
}

/** Two choices that only the expected dimension settles. */
export interface Habits {
  /** Whether `ms` is metre seconds, as in `ms^-1`. */
  splits?: boolean;
  /** Whether `J/kg·K` is `J/(kg·K)`. */
  dividesByAll?: boolean;
}

/** A word is one symbol, or two in a row as in `Nm`. */
function symbolsOf(word: string, { splits }: Habits): string[] | undefined {
  const symbol = SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), word);
  if (splits && /^(k?g)?ms$/.test(word)) return [word.slice(0, -2), "m", "s"].filter(Boolean);
  if (stemOf(symbol)) return [symbol];
  return [...word]
    .map((_, at) => [word.slice(0, at), word.slice(at)])
    .find((pair) => pair.every(stemOf));
}

/** In characters. It bounds the depth of brackets too. */
const LONGEST_UNIT = 60;

/** Undefined if the text is not all units. */
export function readUnit(text: string, habits: Habits = {}): Unit | undefined {
  if (text.length > LONGEST_UNIT) return undefined;
  // A power may lack its sign, as in `cm3` and `mol.L-1`.
  const tokens =
    text
      .replace(/(?<=\p{L})-?[1-4](?!\d)/gu, "^$&")
      .match(/°C|°|\p{L}+|\^\s*(\(-?\d+\)|-?\d+(\.0)?)|\S/gu) ?? [];
  const factor = (): Unit | undefined => {
    const token = tokens.shift() ?? "";
    const unit =
      token === "("
        ? factors()
        : token === "1"
          ? []
          : token
            ? symbolsOf(token, habits)?.map((symbol): Unit[0] => [symbol, 1])
            : undefined;
    if (!unit || (token === "(" && tokens.shift() !== ")")) return undefined;
    const power = tokens[0]?.startsWith("^")
      ? Number(tokens.shift()?.replace(/[\^()]/g, "") || "none")
      : 1;
    if (!(Math.abs(power) < 100)) return undefined;
    return unit.map(([symbol, own], index) => [
      symbol,
      token === "(" || index === unit.length - 1 ? own * power : own,
    ]);
  };
  const factors = (): Unit | undefined => {
    const unit: Unit = [];
    for (let sign = 1; tokens.length > 0 && tokens[0] !== ")"; ) {
      const operator = /^[*./]$/.test(tokens[0] ?? "") ? tokens.shift() : undefined;
      if (operator) sign = operator === "/" ? -1 : habits.dividesByAll ? sign : 1;
      const next = factor();
      if (!next) return undefined;
      unit.push(...next.map(([symbol, power]): Unit[0] => [symbol, power * sign]));
    }
    return unit;
  };
  const unit = factors();
  return unit?.length && tokens.length === 0 ? unit : undefined;
}

/** Text that `readUnit` reads back. */
export function writeUnit(unit: Unit): string {
  return unit.map(([symbol, power]) => (power === 1 ? symbol : `${symbol}^${power}`)).join("*");
}

/** Its size in the base units, and the power of each of those. */
export function measureOf(unit: Unit): { size: Node; dimension: number[] } {
  const dimension = BASES.map(() => 0);
  const sizes: Node[] = [];
  const add = (symbol: string, power: number): void => {
    const [tens, stem] = stemOf(symbol) as [number, string];
    sizes.push(node("^", number(10), number(tens * power)));
    const [factor, definition] = METRIC.get(stem) ?? OTHERS.get(stem) ?? [];
    if (factor && definition) {
      sizes.push(node("^", parse(factor), number(power)));
      for (const [other, times] of readUnit(definition) ?? []) add(other, times * power);
      return;
    }
    // Among other units, a degree is a difference of temperatures.
    const base = unit.length > 1 && stem === "°C" ? "K" : stem;
    const index = BASES.indexOf(base);
    dimension[index] = (dimension[index] ?? 0) + power;
  };
  for (const [symbol, power] of unit) add(symbol, power);
  return { size: product(sizes), dimension };
}
