// An array that is written across filtered-out rows is reported to skip them, and to start again from its
// first element in each visible block. So every write of more than one row goes through here.
import { roundTrip } from "./batch";
import type { Entry, Grid } from "./cell";
import { anchoredRange, rangeAt, type Place } from "./places";

/** The hidden rows of a range, counted from its first. */
export type HiddenRows = ReadonlySet<number>;

export const NO_HIDDEN_ROWS: HiddenRows = new Set();

/** Whether any row is hidden. It is a plain load, to go with a sync that is made anyway. */
export function queueHasHiddenRows(range: Excel.Range): () => boolean {
  range.load("rowHidden");
  // A range with both kinds of row reports null.
  return () => range.rowHidden !== false;
}

/** Office.js sends this as a write, so ask only where `queueHasHiddenRows` said yes and a write follows. */
export function queueHiddenRows(range: Excel.Range): () => HiddenRows {
  const rows = range.getRowProperties({ rowHidden: true });
  return () => new Set(rows.value.flatMap(({ rowHidden }, row) => (rowHidden ? [row] : [])));
}

/** Of places, or of the ranges behind hidden names. */
export function readHiddenRows(ranges: (Place | string)[], trip = roundTrip): Promise<HiddenRows[]> {
  return trip((context) => {
    const queued = ranges.map((each) =>
      queueHiddenRows(typeof each === "string" ? anchoredRange(context, each) : rangeAt(context, each)),
    );
    return () => queued.map((read) => read());
  });
}

/** The parts of `grid` that can each be written at once: runs of visible rows, and hidden rows singly. */
function writableRuns<T>(grid: Grid<T | null>, hidden: HiddenRows): { row: number; rows: number }[] {
  const runs: { row: number; rows: number }[] = [];
  grid.forEach((_, row) => {
    const last = runs.at(-1);
    if (last && !hidden.has(row) && !hidden.has(row - 1)) last.rows += 1;
    else runs.push({ row, rows: 1 });
  });
  return runs.filter(({ row, rows }) =>
    grid.slice(row, row + rows).some((entries) => entries.some((entry) => entry !== null)),
  );
}

/**
 * Enters `grid` in `range`; null leaves a cell alone. No cell outside `range` is written, even if it has
 * shrunk since its size was read. Returns the number of writes.
 */
export function queueWrite(
  range: Excel.Range,
  grid: Grid<Entry | null>,
  hidden: HiddenRows,
  property: "formulas" | "numberFormat" = "formulas",
): number {
  const runs = writableRuns(grid, hidden);
  for (const { row, rows } of runs) {
    const part =
      rows === grid.length ? range : range.getIntersection(range.getRow(row).getResizedRange(rows - 1, 0));
    part[property] = grid.slice(row, row + rows);
  }
  return runs.length;
}
