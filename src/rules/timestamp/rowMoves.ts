import { intersect, type Area } from "../../excel/address";
import type { Edit } from "../../excel/model/edits";
import type { Span } from "./readRows";

/** Reading this many rows that were not asked for is cheaper than asking for one more range. */
const AFFORDABLE_GAP = 20;

export function movesRows({ kind }: Edit): boolean {
  return kind === "rowsInserted" || kind === "rowsDeleted";
}

/** Where a row is after `edit`, or before it when `backwards`. Undefined if it does not exist then. */
function shift(row: number, edit: Edit, backwards: boolean): number | undefined {
  const { kind, areas } = edit;
  if (!movesRows(edit)) return row;
  if ((kind === "rowsInserted") !== backwards) {
    const sorted = [...areas].sort((a, b) => a.row - b.row);
    return sorted.reduce((now, area) => (now >= area.row ? now + area.rows : now), row);
  }
  if (areas.some((area) => row >= area.row && row < area.row + area.rows)) return undefined;
  return areas.reduce((now, area) => (row > area.row ? now - area.rows : now), row);
}

/** Moves what is known of each row along with inserted and deleted rows. */
export function followRows<T>(rows: Map<number, T>, edits: Edit[]): Map<number, T> {
  const moves = edits.filter(movesRows);
  if (moves.length === 0) return rows;
  const moved = new Map<number, T>();
  for (const [start, value] of rows) {
    const row = moves.reduce<number | undefined>(
      (now, edit) => (now === undefined ? now : shift(now, edit, false)),
      start,
    );
    if (row !== undefined) moved.set(row, value);
  }
  return moved;
}

/** The last edit of these cells in a row, as far as events have told. */
export function lastEdit(row: number, ranges: Area[], edits: Edit[]): Edit | undefined {
  let then: number | undefined = row;
  for (let at = edits.length - 1; at >= 0 && then !== undefined; at -= 1) {
    const edit = edits[at] as Edit;
    const cells = ranges.map(({ column, columns }) => ({ row: then ?? 0, rows: 1, column, columns }));
    if (edit.kind === "edited" && edit.areas.some((area) => cells.some((each) => intersect(area, each))))
      return edit;
    then = shift(then, edit, true);
  }
  return undefined;
}

/** The same rows in order, in few spans. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const { row, rows } of spans.filter((span) => span.rows > 0).sort((a, b) => a.row - b.row)) {
    const last = joined.at(-1);
    if (last && row <= last.row + last.rows + AFFORDABLE_GAP)
      last.rows = Math.max(last.rows, row + rows - last.row);
    else joined.push({ row, rows });
  }
  return joined;
}
