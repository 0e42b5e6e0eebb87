import type { CellFormat } from "../../rules/wording/cellFormat";

/** Values that reach this far beyond the typical one would squeeze it into a pixel on a linear axis. */
const WIDE = 200;
const TICKS = 5;

/** Steps that are round on a clock, in minutes. */
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720];
const DAY_MINUTES = 1440;

export interface Axis {
  /** Where a value lies, from 0 to 1. */
  position(value: number): number;
  ticks: number[];
  logarithmic: boolean;
}

function linearTicks(low: number, high: number, kind: CellFormat["kind"]): number[] {
  const rough = (high - low) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const steps = [
    ...(kind === "time" ? CLOCK_STEPS.map((minutes) => minutes / DAY_MINUTES) : []),
    ...(kind === "date" && high - low > 1 ? [1] : []),
    ...[1, 2, 5].map((factor) => factor * power),
  ];
  const step = steps.find((each) => each >= rough) ?? 10 * power;
  const first = Math.ceil(low / step);
  const count = Math.min(TICKS + 1, Math.floor(high / step) - first + 1);
  return Array.from({ length: count }, (_, k) => Number(((first + k) * step).toPrecision(12)) + 0);
}

/** Zero, and powers of ten near evenly spaced places, as far as they keep clear of each other. */
function logarithmicTicks(valueAt: (share: number) => number, position: Axis["position"]): number[] {
  const nearestPower = (value: number): number =>
    Math.sign(value) * Number(`1e${Math.round(Math.log10(Math.abs(value) || 1))}`);
  const ticks: number[] = [];
  for (const tick of [0, ...[0.9, 0.1, 0.7, 0.3, 0.5].map((share) => nearestPower(valueAt(share)))]) {
    const at = position(tick);
    if (at >= 0 && at <= 1 && ticks.every((other) => Math.abs(position(other) - at) > 0.19)) ticks.push(tick);
  }
  return ticks.sort((a, b) => a - b);
}

/** An axis that holds all of `values`. When they span many powers of ten, it is linear only up to `typical`. */
export function axisFor(values: number[], typical: number, kind: CellFormat["kind"] = "plain"): Axis {
  const unit = Math.abs(typical) || 1;
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const logarithmic = Math.max(-least, most) > WIDE * unit && most - least > WIDE * unit;
  const bend = (value: number): number =>
    logarithmic ? Math.asinh(Math.max(-1e300, Math.min(1e300, value / unit))) : value;
  const margin = (bend(most) - bend(least)) * 0.06 || (kind === "date" ? 1 : Math.abs(most) * 0.1) || 1;
  const [low, high] = [bend(least) - margin, bend(most) + margin];
  const position = (value: number): number => (bend(value) - low) / (high - low);
  const valueAt = (share: number): number => Math.sinh(low + share * (high - low)) * unit;
  return {
    position,
    logarithmic,
    ticks: logarithmic ? logarithmicTicks(valueAt, position) : linearTicks(low, high, kind),
  };
}
