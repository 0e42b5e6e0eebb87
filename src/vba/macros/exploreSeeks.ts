/**
 * Finds every seek that a macro can make. A run shows those that it makes now, but a guard such as "already
 * solved, so exit" hides others. So it is run again with each of its tests forced the other way.
 */
import type { Macro, RunPlan } from "./macro";
import { pairKey, type Recording, type SeekCall, type Steering } from "./recording";
import { keyOf } from "./scratchWorkbook";
import type { Workbook } from "../objects/workbook";

const MAX_RUNS = 40;
const MAX_FORCED_TESTS = 4;

interface Forced {
  site: string;
  line: number;
  isLoop: boolean;
  outcome: boolean;
}

export interface FoundSeek {
  call: SeekCall;
  /** The run that made it, and how to run that again. */
  recording: Recording;
  plan: RunPlan;
  heldBackAt?: number;
}

export interface Exploration {
  /** The run in which nothing was forced. */
  first: Recording;
  found: FoundSeek[];
  /** Seeks that it makes in place of those found, under other conditions. */
  alternatives: SeekCall[];
}

/** Why Excel would refuse the seek. */
export function faultOf(
  workbook: Workbook,
  { target, changing }: SeekCall,
): "noFormula" | "changingNotNumber" | undefined {
  if (workbook.cell("formulas", target.sheet, target.row, target.column) === "") return "noFormula";
  const { sheet, row, column } = changing;
  const isNumber =
    workbook.cell("formulas", sheet, row, column) === "" &&
    typeof workbook.cell("values", sheet, row, column) !== "string";
  return isNumber ? undefined : "changingNotNumber";
}

/** Loosely, since macros have tolerances of their own. */
export function isSolved(workbook: Workbook, { target, goal }: SeekCall): boolean {
  const value = workbook.cell("values", target.sheet, target.row, target.column);
  return typeof value === "number" && Math.abs(value - goal) <= 0.01 * Math.max(1, Math.abs(goal));
}

/** A loop is forced into one turn at a time, so that it still ends. */
function steeringFor(tests: Forced[]): Steering {
  return (site, outcome, earlier) => {
    const forced = tests.find((test) => test.site === site);
    if (!forced) return outcome;
    return forced.isLoop && forced.outcome ? outcome || earlier.at(-1) !== true : forced.outcome;
  };
}

/** The ways to make a run go otherwise, in those of its tests that `before` did not come to. */
function turnsOf({ tests }: Recording, forced: Forced[], before?: Recording): Forced[][] {
  return [...tests]
    .filter(([site]) => !before?.tests.has(site) && !forced.some((test) => test.site === site))
    .flatMap(([site, { line, isLoop, outcomes }]) =>
      [true, false]
        .filter((outcome) => outcomes.includes(!outcome))
        .map((outcome) => [...forced, { site, line, isLoop, outcome }]),
    );
}

export function exploreSeeks(macro: Macro, plan: RunPlan): Exploration {
  const { workbook } = macro;
  const first = macro.run(plan);
  const found: FoundSeek[] = [];
  const alternatives: SeekCall[] = [];
  const [pairs, cells, sites] = [new Set<string>(), new Set<string>(), new Set<string>()];

  function take(recording: Recording, forced: Forced[]): number {
    const calls = recording.seeks.filter((call) => !pairs.has(pairKey(call)) && !faultOf(workbook, call));
    const isOnlyOne = (call: SeekCall): boolean =>
      calls.every((other) => other.site !== call.site || pairKey(other) === pairKey(call));
    const taken: FoundSeek[] = [];
    for (const call of calls) {
      const solved = forced.length === 0 || isSolved(workbook, call);
      // A row that the macro passes over although it is unsolved was left out on purpose.
      if (
        pairs.has(pairKey(call)) ||
        (!solved && (sites.has(call.site) || (plan.targets && !isOnlyOne(call))))
      )
        continue;
      pairs.add(pairKey(call));
      if (forced.length > 0 && [call.target, call.changing].some((cell) => cells.has(keyOf(cell))))
        alternatives.push(call);
      else taken.push({ call, recording, plan, heldBackAt: solved ? undefined : forced.at(-1)?.line });
    }
    for (const seek of taken) {
      found.push(seek);
      cells.add(keyOf(seek.call.target)).add(keyOf(seek.call.changing));
      sites.add(seek.call.site);
    }
    return taken.length;
  }

  take(first, []);
  const queue = turnsOf(first, []).map((forced) => ({ forced, before: first }));
  for (const [count, { forced, before }] of queue.entries()) {
    if (count >= MAX_RUNS) break;
    // A test that is forced may leave a loop without its way out.
    const recording = macro.run({
      ...plan,
      steering: steeringFor(forced),
      steps: Math.max(20_000, 20 * first.seeks.length),
    });
    const isFruitful = take(recording, forced) > 0;
    if (forced.length >= MAX_FORCED_TESTS) continue;
    queue.push(
      ...turnsOf(recording, forced, isFruitful ? undefined : before).map((more) => ({
        forced: more,
        before: recording,
      })),
    );
  }
  return { first, found, alternatives };
}
