import type { Problem } from "./types";

const DEFAULT_TOLERANCE = 5e-7;

/** With no tolerance set, an answer is this close to the true one, as a share of it: nine safe digits. */
export const PRECISION = 2e-10;

/** The rounding error that a chain of formulas gathers, as a share of its largest number. */
const ROUNDING_NOISE = 4 * Number.EPSILON;

/** A long chain gathers this many times more. That is allowed for only when nothing closer can be found. */
export const LONG_CHAIN = 64;

/** Where a model allows no better, it may miss by this share of its own size. */
export const NEAR_MISS = 1e-4;

/** What rounding leaves of two equal numbers is at most this many units in their last place. */
const RESIDUE_UNITS = 32;

type Goal = Pick<Problem, "goal" | "tolerance">;

/**
 * The furthest that the target may be from the goal. A tolerance that the user set is exact, and
 * is all that is asked. The default is only a ceiling, widened to the rounding noise of the goal
 * or of `scale`, the size of the model's own numbers.
 */
export function toleranceFor({ goal, tolerance }: Goal, scale = 0): number {
  return tolerance ?? Math.max(DEFAULT_TOLERANCE, ROUNDING_NOISE * Math.max(Math.abs(goal), Math.abs(scale)));
}

/** How far from the true answer, near `x`, the goal is still met. */
export function leewayAt(x: number, slope: number, problem: Goal): number {
  const leeway = toleranceFor(problem, slope * x) / Math.abs(slope);
  return problem.tolerance === undefined ? Math.min(leeway, PRECISION * Math.abs(x)) : leeway;
}

/** `y` less the goal, or exactly 0 when only binary rounding lies between them. */
export function missOf(y: number, problem: Goal): number {
  const miss = y - problem.goal;
  const gap = Math.abs(miss);
  if (!(gap <= Math.min(toleranceFor(problem), toleranceFor({ goal: problem.goal })))) return miss;
  // A difference of nearly equal doubles has only its first few bits set.
  const isResidue =
    problem.goal === 0
      ? gap % (2 ** Math.ceil(Math.log2(gap)) / RESIDUE_UNITS) === 0
      : gap <= RESIDUE_UNITS * Number.EPSILON * Math.abs(problem.goal);
  return isResidue ? 0 : miss;
}

/** The sign of a miss that the relation allows, or 0 when the target must equal the goal. */
export function allowedSide({ relation }: Problem): number {
  return relation === "atLeast" ? 1 : relation === "atMost" ? -1 : 0;
}

/** Whether a miss is none at all, or on the side that the relation allows. */
export function satisfies(miss: number, problem: Problem): boolean {
  return miss === 0 || miss * allowedSide(problem) > 0;
}
