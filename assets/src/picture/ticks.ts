// Chooses round values for the ticks of an axis, and writes their labels.

import type { Range } from "../model/scene.ts";
import { extent } from "./geometry.ts";

export interface Tick {
  value: number;
  label: string;
}

export interface Scale {
  /** The author's distance between ticks. */
  step?: number;
  /** Ticks fall on multiples of π. */
  pi?: boolean;
  /** Values are decimal logarithms. */
  log?: boolean;
}

const MOST_TICKS = 200;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

const withMinus = (text: string): string => text.replace("-", "−");

function powerOfTen(exponent: number): string {
  const raised = (character: string) => SUPERSCRIPTS[Number(character)] ?? "⁻";
  return `10${String(exponent).replace(/./g, raised)}`;
}

/** A number with as many digits as it takes to tell it from one that is `step` away. */
export function formatNumber(value: number, step: number): string {
  if (Math.abs(value) < step / 2) return "0";
  const magnitude = Math.floor(Math.log10(Math.abs(value)) + 1e-9);
  const digits = Math.max(1, Math.min(15, magnitude - Math.floor(Math.log10(step) + 1e-9) + 1));
  const large = magnitude >= 6 || step >= 1e5;
  if (!(large && digits < 5) && magnitude > -5 && magnitude < 15) {
    return withMinus(String(Number(value.toPrecision(digits))));
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const factor = `${Number(mantissa)}×`.replace(/^(-?)1×/, "$1");
  return withMinus(factor) + powerOfTen(Number(exponent));
}

/** The least of 1, 2, 5, 10, 20 and so on that is not below `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => power * factor >= least * 0.999) ?? 10);
}

function multiples([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - 1e-6);
  const count = Math.floor(high / step + 1e-6) - first + 1;
  return Array.from({ length: count <= MOST_TICKS ? count : 0 }, (_, i) => (first + i) * step);
}

export function isMultiple(value: number, step: number, slack: number): boolean {
  return Math.abs(value - step * Math.round(value / step)) <= slack;
}

function piLabel(value: number): string {
  const below = [1, 2, 3, 4, 6, 8].find((parts) => isMultiple(value, Math.PI / parts, 1e-6)) ?? 12;
  const above = Math.round((value / Math.PI) * below);
  if (above === 0) return "0";
  return withMinus(`${above}π`.replace(/^(-?)1π/, "$1π")) + (below > 1 ? `/${below}` : "");
}

function logTicks(range: Range, most: number): Tick[] {
  if (extent(range) < 1) {
    const linear = ticksOf([10 ** range[0], 10 ** range[1]], most * 0.7, {});
    return linear.map(({ value, label }) => ({ value: Math.log10(value), label }));
  }
  const step = Math.max(1, roundStep(extent(range) / most));
  const factors = extent(range) * 10 < most * 4 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1];
  const label = (power: number) => (Math.abs(power) > 3 ? powerOfTen(power) : String(10 ** power));
  return multiples([range[0] - 1, range[1]], step)
    .flatMap((power) =>
      factors.map((factor) => ({
        value: power + Math.log10(factor),
        label: factor === 1 ? label(power) : "",
      })),
    )
    .filter(({ value }) => value >= range[0] - 1e-9 && value <= range[1] + 1e-9);
}

/** Round ticks that divide the range into about `most` parts or fewer. */
export function ticksOf(range: Range, most: number, scale: Scale): Tick[] {
  if (scale.log) return logTicks(range, most);
  const least = extent(range) / Math.max(2, most);
  let step = roundStep(least);
  while (multiples(range, step).length < 3 && step > least / 4) step = roundStep(step / 2.5);
  let pi = false;
  if (scale.step && scale.step > 0 && scale.step < extent(range)) {
    step = scale.step * Math.max(1, roundStep((least * 0.6) / scale.step));
    pi = isMultiple(scale.step, Math.PI / 12, 1e-9);
  } else if (scale.pi && least > Math.PI / 16) {
    const turns = least / Math.PI;
    step = Math.PI * ([1 / 8, 1 / 4, 1 / 2].find((part) => part >= turns) ?? roundStep(turns));
    pi = true;
  }
  const precision = scale.step ? step / 100 : step;
  return multiples(range, step).map((value) => ({
    value,
    label: pi ? piLabel(value) : formatNumber(value, precision),
  }));
}
