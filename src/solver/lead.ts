import type { Pursuit, Sample } from "./samples";
import type { Problem } from "./types";

/** Everything that a strategy may look at. */
export interface Survey {
  problem: Problem;
  /** The allowed value closest to the start. */
  origin: number;
  tolerance: number;
  /** Sorted by `x`. */
  samples: readonly Sample[];
  /** The model's own numbers, once the caller has given them. */
  hints?: number[];
}

/** A place where the goal may be met, and how to look there. */
export interface Lead {
  /** The best guess. */
  x: number;
  /** How close the target has come to the goal here. */
  gap: number;
  pursuit: Pursuit;
  /** The answer is expected here, so the lead need not share its round. */
  promising: boolean;
  /** Not promising, but not ruled out enough to pass over for an answer much further from the start. */
  deservesLook?: boolean;
  /** The guess is good enough to tell how far from the start the answer lies. */
  steady: boolean;
  /** The first value will probably meet the goal. */
  confident: boolean;
  /** How many trials a promising lead can put to good use in one round. */
  appetite: number;
  /** About `count` values to try, the best first. */
  values(count: number): number[];
}

/** The work done so far on the lead that these samples surround. */
export function pursuitOf(around: readonly (Sample | undefined)[], kind: Pursuit["kind"]): Pursuit {
  let latest: Pursuit = { kind, trials: 0, wasted: 0 };
  for (const sample of around) {
    const pursuit = sample?.pursuit;
    if (pursuit?.kind === kind && pursuit.trials > latest.trials) latest = pursuit;
  }
  return latest;
}

/** An answer is worth giving up for one that is less than this share of its distance from the start. */
export const MUCH_NEARER = 0.6;

/** A value whose sign is not the start's counts as this much further away, since it rarely makes sense. */
const OTHER_SIGN = 1.4;

/** How far `x` is from the start. */
export function remoteness(x: number, { origin }: Survey): number {
  const keepsSign = origin < 0 ? x <= 0 : x >= 0;
  return Math.abs(x - origin) * (keepsSign ? 1 : OTHER_SIGN);
}
