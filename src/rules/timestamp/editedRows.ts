import { formatAddress } from "../../excel/address";
import type { Edit } from "../../excel/model/edits";
import { overlaps, type Place } from "../../excel/places";
import type { StampedRows } from "../../excel/model/stamps";
import { BLANK_ROW, followRows, lastEditor, onlyMoved, rowsOf, type Row } from "./rows";

/** What a timestamp rule last saw. */
export interface Seen {
  /** The watched range, and the parts of it that rules write to. */
  extent: string;
  rows: Map<number, Row>;
  /**
   * Rows that changed with no event yet. One may still come; if events are suspended first it never will, and
   * the rows marked true then count as the user's.
   */
  unexplained: Map<number, boolean>;
}

export interface Comparison {
  seen: Seen;
  editedByUser: number[];
}

/** Works out which rows the user has edited, from what differs and from the events since the last look. */
export function compare(
  last: Seen | undefined,
  cells: StampedRows,
  ours: Place[],
  edits: Edit[],
  eventsWereOff: boolean,
): Comparison {
  const { watched, stampColumn } = cells;
  const rows = rowsOf(cells, ours);
  const parts = [watched, ...ours.filter((place) => overlaps(place, watched))];
  const extent = parts.map((place) => formatAddress({ ...place, sheet: undefined })).join();
  const earlier = followRows(last?.rows ?? new Map<number, Row>(), edits);
  const unexplained = followRows(last?.unexplained ?? new Map<number, boolean>(), edits);
  const inRange = (number: number): boolean => number >= watched.row && number < watched.row + watched.rows;
  const changes = [...new Set([...earlier.keys(), ...rows.keys(), ...unexplained.keys()])]
    .map((number) => ({
      number,
      before: earlier.get(number) ?? BLANK_ROW,
      now: rows.get(number) ?? BLANK_ROW,
    }))
    .filter(
      ({ number, before, now }) =>
        inRange(number) && (before.content !== now.content || unexplained.has(number)),
    )
    .map((change) => ({ ...change, editor: lastEditor(change.number, watched, edits) }));

  const withoutEvent = changes.filter(({ editor, before, now }) => !editor && before.typed !== now.typed);
  const reshaped =
    last?.extent !== extent || edits.some(({ kind }) => kind === "reshaped") || onlyMoved(withoutEvent);

  const comparison: Comparison = { seen: { extent, rows, unexplained: new Map() }, editedByUser: [] };
  for (const { number, before, now, editor } of changes) {
    const stampChanged = before.stamp !== now.stamp;
    if (editor) {
      // A row that was pasted or sorted together with its stamp keeps that stamp.
      const broughtStamp = now.stamp !== "" && lastEditor(number, stampColumn, edits) === "user";
      if (editor === "user" && !broughtStamp) comparison.editedByUser.push(number);
      continue;
    }
    const couldBeUsers =
      !stampChanged && (before.typed !== now.typed ? !reshaped : unexplained.get(number) === true);
    if (eventsWereOff && couldBeUsers) comparison.editedByUser.push(number);
    else if (last) comparison.seen.unexplained.set(number, couldBeUsers);
  }
  return comparison;
}
