/**
 * Finds where the goals of seeks come from. A number carries no history, so the macro is run again along the
 * same path with other numbers in the cells that it read, to see which goals follow.
 */
import type { Place } from "../../excel/places";
import type { FoundSeek } from "./exploreSeeks";
import type { Macro } from "./macro";
import { pairKey, type Recording, type SeekCall } from "./recording";
import { keyOf, type CellValue } from "./scratchWorkbook";
import type { SeekBlock } from "./types";

export interface TracedSeek extends SeekBlock {
  site: string;
  /** Its cells or its goal depend on what the user answers. */
  isAsked: boolean;
}

interface NumberRead {
  place: Place;
  value: number;
}

/** On its way the number may have been a Single or a Currency. */
const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 5e-5 + 1e-7 * Math.abs(a);

/** The last seek on each pair of cells, since that is the one whose result stays. */
const lastSeeks = ({ seeks }: Recording): Map<string, SeekCall> =>
  new Map(seeks.map((call) => [pairKey(call), call]));

function replay(
  macro: Macro,
  { recording, plan }: FoundSeek,
  cells: CellValue[],
  answer?: number,
): Map<string, SeekCall> {
  if (cells.length === 0 && answer === undefined) return lastSeeks(recording);
  const steering = (site: string, outcome: boolean, earlier: readonly boolean[]): boolean =>
    recording.tests.get(site)?.outcomes[earlier.length] ?? outcome;
  return lastSeeks(macro.run({ ...plan, cells, steering, answer }));
}

/** The cell that each goal was copied from. Every cell that holds a goal's number gets a whole number of its own. */
function findSources(
  macro: Macro,
  seek: FoundSeek,
  calls: SeekCall[],
  reads: NumberRead[],
): { sources: Map<string, Place>; computed: Set<string> } {
  const goals = new Set(calls.filter(({ goalCell }) => !goalCell).map(({ goal }) => goal.toPrecision(4)));
  const suspects = reads.filter(({ value }) =>
    [value, Math.fround(value), Number(value.toFixed(4))].some((as) => goals.has(as.toPrecision(4))),
  );
  const marked = new Map<number, NumberRead>();
  let mark = -Infinity;
  for (const read of suspects.sort((a, b) => a.value - b.value))
    marked.set((mark = Math.max(mark + 1, Math.round(read.value) + 2)), read);
  const again = replay(
    macro,
    seek,
    [...marked].map(([value, { place }]) => ({ place, value })),
  );
  const [sources, computed] = [new Map<string, Place>(), new Set<string>()];
  for (const call of calls) {
    const { goal } = again.get(pairKey(call)) ?? call;
    const source = goal === call.goal ? undefined : marked.get(goal);
    const place = call.goalCell ?? (source && isSame(source.value, call.goal) ? source.place : undefined);
    if (place && keyOf(place) !== keyOf(call.target)) sources.set(pairKey(call), place);
    else if (goal !== call.goal) computed.add(pairKey(call));
  }
  return { sources, computed };
}

/** The seeks must all come from one run. */
function traceRun(macro: Macro, seeks: [FoundSeek, ...FoundSeek[]]): TracedSeek[] {
  const [first] = seeks;
  const last = lastSeeks(first.recording);
  const calls = seeks.map(({ call }) => last.get(pairKey(call)) ?? call);
  const reads = [...first.recording.workbook.reads.values()].flatMap(({ place, value }) =>
    typeof value === "number" || value === null ? [{ place, value: value ?? 0 }] : [],
  );
  const { sources, computed } = findSources(macro, first, calls, reads);
  const linked = new Set([...sources.values()].map(keyOf));
  // Whole numbers stay whole, as they may be row numbers.
  const shifted = ({ place, value }: NumberRead): CellValue => ({
    place,
    value: Number.isInteger(value) ? value + 1 : value * 1.01,
  });
  const withOthersShifted = replay(
    macro,
    first,
    reads.filter(({ place }) => !linked.has(keyOf(place))).map(shifted),
  );
  const withOtherAnswer = replay(macro, first, [], first.recording.askedUser ? 77 : undefined);
  return calls.map((call, index) => {
    const { target, changing, site, goal, start } = call;
    const again = withOthersShifted.get(pairKey(call)) ?? call;
    const goalIsComputed = !call.goalCell && (again.goal !== goal || computed.has(pairKey(call)));
    const source = goalIsComputed ? undefined : sources.get(pairKey(call));
    const { heldBackAt } = seeks[index] ?? {};
    return {
      target,
      changing,
      site,
      heldBackAt,
      isAsked: withOtherAnswer.get(pairKey(call))?.goal !== goal,
      goalIsComputed,
      goal: source ?? goal,
      start: again.start === start ? start : undefined,
    };
  });
}

export function traceGoals(macro: Macro, found: FoundSeek[]): TracedSeek[] {
  const byRun = new Map<Recording, [FoundSeek, ...FoundSeek[]]>();
  for (const seek of found) if (!byRun.get(seek.recording)?.push(seek)) byRun.set(seek.recording, [seek]);
  return [...byRun.values()].flatMap((seeks) => traceRun(macro, seeks));
}
