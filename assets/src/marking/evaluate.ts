// The value of a lowered expression at a point.

import {
  type Arithmetic,
  type Ball,
  errorMagnitude,
  floorOf,
  fromDouble,
  isReal,
  magnitude,
  mayBeZero,
  NoValue,
  negated,
  ONE,
  OutOfReach,
  SHARP_BITS,
  scaled,
  signOf,
  timesI,
  toDouble,
  ZERO,
} from "./ball.ts";
import { decimalOf, type Rational, rationalOf } from "./rational.ts";
import { type Node, parts } from "./tree.ts";

export type Point = Map<string, number | Ball>;

export interface Value {
  ball: Ball;
  /** Whether it took an even root or the logarithm of a negative number. */
  outside: boolean;
  /** Whether that was a logarithm. */
  hasNegativeLogarithm: boolean;
  /** The parts that were too small beside their neighbours to show in the result. */
  hidden: Node[];
}

const LARGEST_FACTORIAL = 2000n;
const LARGEST_POWER_OF_TEN = 1e9;
/** An exponent with more bits than this is not tried as a whole number. */
const WHOLE_EXPONENT_BITS = 64;
const HALF = scaled(ONE, -1);

/** Undefined where there is no value. With `principal`, the cube root of a negative number is not the real one. */
export function valueAt(
  tree: Node,
  point: Point,
  arithmetic: Arithmetic,
  principal = false,
  onOutOfReach?: () => void,
): Value | undefined {
  const evaluation = new Evaluation(point, arithmetic, principal);
  try {
    const ball = evaluation.of(tree);
    const { outside, hasNegativeLogarithm } = evaluation;
    return { ball, outside, hasNegativeLogarithm, hidden: evaluation.hidden.flatMap(parts) };
  } catch (error) {
    if (error instanceof OutOfReach) onOutOfReach?.();
    if (error instanceof NoValue) return undefined;
    throw error;
  }
}

/** Whether a value that may be zero is known to be at least `bits` below those beside it. */
export function isSharp(difference: Ball, beside: Ball[], bits: number): boolean {
  const sizes = beside.map((ball) => (mayBeZero(ball) ? 0 : magnitude(ball)));
  return errorMagnitude(difference) < Math.max(...sizes) - bits;
}

class Evaluation {
  outside = false;
  hasNegativeLogarithm = false;
  readonly hidden: Node[] = [];
  private readonly done = new Map<Node, Ball>();

  constructor(
    private readonly point: Point,
    private readonly arithmetic: Arithmetic,
    private readonly principal: boolean,
  ) {}

  of(tree: Node): Ball {
    let ball = this.done.get(tree);
    if (ball) return ball;
    const exact = rationalOf(tree);
    ball = exact ? this.arithmetic.rational(exact) : this.compute(tree);
    if (ball.im !== 0n && isReal(ball)) ball = { ...ball, im: 0n };
    this.done.set(tree, ball);
    return ball;
  }

  private compute(tree: Node): Ball {
    const { op, args } = tree;
    const { arithmetic: math } = this;
    const values = args.map((arg) => this.of(arg));
    const [u = ZERO, v = ZERO] = values;
    if (/^(exp|sin|cos|asin|atan)$/.test(op)) this.noteHidden(args, [math.multiply(u, u)], 0);
    switch (op) {
      case "name": {
        const value = this.point.get(tree.text) ?? Number.NaN;
        return typeof value === "number" ? fromDouble(value) : value;
      }
      case "number": {
        const [digits, power] = decimalOf(tree.text);
        if (Math.abs(power) > LARGEST_POWER_OF_TEN) throw new NoValue();
        return math.multiply(math.integer(digits), math.power(math.integer(10n), BigInt(power)));
      }
      case "pi":
        return math.pi;
      case "i":
        return timesI(ONE);
      case "+":
        this.noteHidden(args, values, Math.max(...values.map(magnitude)));
        return values.reduce((a, b) => math.add(a, b));
      case "neg":
        return negated(u);
      case "*":
        return values.reduce((a, b) => math.multiply(a, b));
      case "/":
        return math.divide(u, v);
      case "^":
        return this.power(u, v, this.principal ? undefined : rationalOf(args[1]));
      case "surd":
        return this.power(u, math.divide(ONE, v), [1n, floorOf(v).whole]);
      case "exp":
        return math.exp(u);
      case "ln":
        this.hasNegativeLogarithm ||= isReal(u) && signOf(u) < 0;
        return this.ln(u);
      case "sin":
      case "cos":
        return this.circular(op, u);
      case "asin": {
        const root = this.power(math.subtract(ONE, math.multiply(u, u)), HALF);
        return negated(timesI(math.ln(math.add(timesI(u), root))));
      }
      case "atan": {
        const [below, above] = [math.subtract(ONE, timesI(u)), math.add(ONE, timesI(u))];
        return scaled(timesI(math.subtract(math.ln(below), math.ln(above))), -1);
      }
      case "abs":
        return this.abs(u);
      case "sign":
        return isReal(u) ? fromDouble(signOf(u)) : math.divide(u, this.abs(u));
      case "floor":
        return math.integer(floorOf(u).whole);
      case "re":
        return { ...u, im: 0n };
      case "im":
        return { ...u, re: u.im, im: 0n };
      case "factorial":
        return this.factorial(u);
      default:
        throw new NoValue();
    }
  }

  private noteHidden(args: Node[], values: Ball[], beside: number): void {
    const isLost = (ball: Ball): boolean =>
      !mayBeZero(ball) && magnitude(ball) < beside - this.arithmetic.bits / 3;
    this.hidden.push(...args.filter((_, index) => isLost(values[index] as Ball)));
  }

  private ln(z: Ball): Ball {
    this.outside ||= isReal(z) && signOf(z) < 0;
    return this.arithmetic.ln(z);
  }

  private abs(z: Ball): Ball {
    if (isReal(z)) return z.re < 0n ? negated(z) : z;
    return this.power(this.arithmetic.multiply(z, { ...z, im: -z.im }), HALF);
  }

  private circular(op: "sin" | "cos", z: Ball): Ball {
    const { arithmetic: math } = this;
    const turn = math.exp(timesI(z));
    if (z.im === 0n) return { ...turn, re: op === "sin" ? turn.im : turn.re, im: 0n };
    const back = math.divide(ONE, turn);
    return scaled(op === "cos" ? math.add(turn, back) : timesI(math.subtract(back, turn)), -1);
  }

  /** `fraction` is the exponent, if odd roots of negative numbers are to be real. */
  private power(base: Ball, exponent: Ball, fraction?: Rational): Ball {
    const { arithmetic: math } = this;
    const isPlain =
      isReal(exponent) &&
      magnitude(exponent) < WHOLE_EXPONENT_BITS &&
      errorMagnitude(exponent) <= -SHARP_BITS;
    const { whole = 0n, exact = false } = isPlain ? floorOf(exponent) : {};
    // Any other ball could hide a tiny part of the exponent.
    if (exact && (exponent.err === 0n || signOf(base) < 0)) return math.power(base, whole);
    if (mayBeZero(base)) {
      if (signOf(exponent) <= 0) throw new NoValue();
      const exp = Math.ceil(magnitude(base) * toDouble(exponent));
      return Number.isFinite(exp) ? { ...ZERO, err: 1n, exp } : ZERO;
    }
    if (fraction && fraction[1] % 2n !== 0n && isReal(base) && signOf(base) < 0) {
      const size = this.power(negated(base), exponent);
      return fraction[0] % 2n === 0n ? size : negated(size);
    }
    const logarithm = math.multiply(exponent, this.ln(base));
    if (!mayBeZero(logarithm) && magnitude(logarithm) < -math.bits / 3) throw new OutOfReach();
    return math.exp(logarithm);
  }

  private factorial(z: Ball): Ball {
    const { whole, exact } = floorOf(z);
    if (!exact || whole < 0n || whole > LARGEST_FACTORIAL) throw new NoValue();
    let result = ONE;
    for (let re = 2n; re <= whole; re++) result = this.arithmetic.multiply(result, { ...ZERO, re });
    return result;
  }
}
