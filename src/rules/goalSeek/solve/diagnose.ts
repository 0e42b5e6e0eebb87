import { toleranceFor } from "../../../solver/tolerance";
import type { Trial } from "../../../solver/types";
import {
  differences,
  differsBeyondNoise,
  shownAgainst,
  type Readings,
  type TrialCell,
} from "../trials/targetReader";
import type { Interruption, TrialBatcher } from "../trials/trialBatcher";
import type { Assignment } from "../trials/trialWriter";
import type { GroupCells, Results } from "./groupCells";
import { movedByOthers, nudged, partingProbes } from "./probes";

/** One reading that does not repeat may be the user's edit. At the second the model is examined. */
const READS_TO_EXAMINE = 2;
export const READS_TO_GIVE_UP = 4;

/** Noise can be lived with where a nudge moves the target this many times as far. */
const SIGNAL_TO_NOISE = 1e4;

/** How many of a failed search's trials are made again. */
const REPEATED_TRIALS = 4;

function distance(cell: TrialCell, a: Readings | undefined, b: Readings | undefined): number {
  const [first, second] = [a, b].map((readings) => shownAgainst(cell.goal, readings?.get(cell)) ?? NaN);
  return Math.abs((first ?? NaN) - (second ?? NaN));
}

async function tryEachAlone(batcher: TrialBatcher, trials: Assignment[]): Promise<Readings[] | Interruption> {
  const readings: Readings[] = [];
  for (const trial of trials) {
    const made = await batcher.tryAlone(trial, { trustsStart: false, reenter: true });
    if ("kind" in made) return made;
    readings.push(...made);
  }
  return readings;
}

/**
 * Finds out why a group's readings do not repeat, if that has happened often enough. Returns the cells whose
 * targets change by themselves, as with RAND and NOW. Any other cause is noted, and the search starts over.
 */
export async function findVolatileTargets(
  { members, isSystem }: GroupCells,
  batcher: TrialBatcher,
): Promise<TrialCell[] | Interruption> {
  const count = Math.max(...members.map(({ state }) => state.model.unrepeatableReads.count));
  const cells = members.flatMap(({ free }) => free);
  if (count < READS_TO_EXAMINE || count >= READS_TO_GIVE_UP) return count < READS_TO_EXAMINE ? [] : cells;

  const same = new Map(cells.map((cell) => [cell, cell.content]));
  const readings = await tryEachAlone(batcher, [new Map(cells.map((cell) => [cell, nudged(cell)])), same]);
  if ("kind" in readings) return readings;
  const { baseline } = batcher.reader;
  const [moved, again = baseline] = readings;
  const wavering = differences(again, baseline);
  const allowance = (cell: TrialCell): number =>
    toleranceFor({ goal: cell.goal, tolerance: cell.seek.rule.tolerance });
  const volatile = wavering.filter((cell) => {
    const noise = distance(cell, again, baseline);
    return !(noise <= allowance(cell) / 2 && distance(cell, moved, baseline) > SIGNAL_TO_NOISE * noise);
  });
  if (volatile.length > 0) return isSystem ? cells : wavering;
  for (const { seek, state } of members) {
    const own = wavering.filter((cell) => cell.seek === seek);
    if (own.length > 0)
      state.model.noise = own.reduce((least, cell) => Math.min(least, allowance(cell)), Infinity);
  }
  if (wavering.length > 0) return { kind: "modelChanged", cells: wavering };

  const probes = isSystem ? [] : partingProbes(cells.map((cell) => [cell]));
  const probed = await batcher.evaluate(probes);
  if ("kind" in probed) return probed;
  const coupled = movedByOthers(probes, probed, baseline, (cell) => cell);
  for (const { state } of coupled.length > 0 ? members : []) state.model.rowsCoupled = true;
  if (coupled.length > 0) return { kind: "rowsCoupled", cells: coupled };
  return batcher.cost.oneAtATime ? [] : { kind: "batchReadsStale", cells };
}

/** A few trials from across the whole span that was searched, its ends included. */
function spread(trials: readonly Trial[]): Trial[] {
  const sorted = [...trials].sort((a, b) => a.x - b.x);
  const at = (k: number): number => Math.round((k * (sorted.length - 1)) / (REPEATED_TRIALS - 1));
  return Array.from({ length: REPEATED_TRIALS }, (_, k) => sorted[at(k)] ?? []).flat();
}

/**
 * Makes some trials of failed searches again before they are given up. Other results mean that the model was
 * edited on the way or, when they are made `alone` and the search was not, that its reads were stale.
 */
export async function recheckFailures(
  failed: Results,
  batcher: TrialBatcher,
  alone: boolean,
): Promise<Interruption | undefined> {
  const picks = [...failed].flatMap(([cell, { trials }]) =>
    trials.length > 0 ? [{ cell, trials: spread(trials) }] : [],
  );
  const trials = Array.from(
    { length: picks.length > 0 ? REPEATED_TRIALS : 0 },
    (_, k) => new Map(picks.map(({ cell, trials }) => [cell, trials[k]?.x ?? NaN])),
  );
  const readings = await (alone ? tryEachAlone(batcher, trials) : batcher.evaluate(trials));
  if ("kind" in readings) return readings;
  const cells = picks
    .filter(({ cell, trials }) =>
      readings.some((each, k) =>
        differsBeyondNoise(shownAgainst(cell.goal, each.get(cell)), trials[k]?.y ?? null, cell.noise),
      ),
    )
    .map(({ cell }) => cell);
  return cells.length > 0 ? { kind: alone ? "batchReadsStale" : "modelChanged", cells } : undefined;
}
