/** Joins seeks on neighbouring cells into the rectangles that one rule can take. */
import { boundingArea, cellCount } from "../../excel/address";
import type { Place } from "../../excel/places";
import type { Workbook } from "../objects/workbook";
import type { TracedSeek } from "./traceGoals";

/** A rule skips rows whose target is empty, so this many of them do not end it. */
const MAX_GAP = 5;

/** Seeks written out one by one stay apart, unless there are this many in a line. */
const FEWEST_WRITTEN_OUT = 3;

const ALONG = { row: ["rows", "column", "columns"], column: ["columns", "row", "rows"] } as const;

type Side = keyof typeof ALONG;

/** Alike for seeks that differ only in their position along `side`. A goal's cell may move with them or stay. */
function patternOf({ target, changing, goal, start }: TracedSeek, side: Side, goalMoves: boolean): string {
  const [, across, width] = ALONG[side];
  const relative = (place: Place): unknown[] => [
    place.sheet,
    place[side] - target[side],
    place[across],
    place[width],
  ];
  const moves = goalMoves && typeof goal !== "number" && cellCount(goal) === cellCount(target);
  const isOneCell = typeof goal === "number" || cellCount(goal) === 1;
  return JSON.stringify([
    relative(target),
    relative(changing),
    start,
    moves ? relative(goal) : [goal, isOneCell || target],
  ]);
}

function joinRun([first, ...others]: [TracedSeek, ...TracedSeek[]]): TracedSeek {
  const last = others.at(-1) ?? first;
  const span = (from: Place, to: Place): Place => ({ ...boundingArea(from, to), sheet: from.sheet });
  return {
    ...first,
    target: span(first.target, last.target),
    changing: span(first.changing, last.changing),
    goal:
      typeof first.goal === "number" || typeof last.goal === "number"
        ? first.goal
        : span(first.goal, last.goal),
    goalIsComputed: first.goalIsComputed || others.some(({ goalIsComputed }) => goalIsComputed),
  };
}

function joinAlong(workbook: Workbook, seeks: TracedSeek[], side: Side, goalMoves: boolean): TracedSeek[] {
  const [length] = ALONG[side];
  const follows = ({ target: before }: TracedSeek, { target }: TracedSeek): boolean => {
    const gap = {
      ...before,
      [side]: before[side] + before[length],
      [length]: target[side] - before[side] - before[length],
    };
    if (gap[length] === 0) return true;
    return (
      gap[length] > 0 &&
      gap[length] <= MAX_GAP &&
      workbook
        .cells("values", gap)
        .flat()
        .every((cell) => cell === null)
    );
  };
  const runs: [TracedSeek, ...TracedSeek[]][] = [];
  const open = new Map<string, [TracedSeek, ...TracedSeek[]]>();
  for (const seek of seeks.toSorted((a, b) => a.target[side] - b.target[side])) {
    const pattern = patternOf(seek, side, goalMoves);
    const run = open.get(pattern);
    if (run && follows(run.at(-1) ?? seek, seek)) {
      run.push(seek);
    } else {
      runs.push([seek]);
      open.set(pattern, runs.at(-1) ?? [seek]);
    }
  }
  return runs.flatMap((run) =>
    run.length >= FEWEST_WRITTEN_OUT || run[0].site === run[1]?.site ? [joinRun(run)] : run,
  );
}

export function joinSeeks(workbook: Workbook, seeks: TracedSeek[]): TracedSeek[] {
  let blocks = seeks;
  for (const side of ["row", "column"] as const) {
    for (const goalMoves of [true, false]) blocks = joinAlong(workbook, blocks, side, goalMoves);
  }
  // Back into the order of the code.
  const order = [...new Set(seeks.map(({ site }) => site))];
  return blocks.sort((a, b) => order.indexOf(a.site) - order.indexOf(b.site));
}
