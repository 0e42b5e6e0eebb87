import { intersect, type Area } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import type { Edit } from "../../excel/model/edits";
import { isFormula, type Place } from "../../excel/places";
import type { StampedRows } from "../../excel/model/stamps";

/** Excel rewrites these in a formula when cells move or a sheet is renamed, and that is no edit. */
const REFERENCES = /('[^']*'|[\p{L}\d_.]+)!|\$?[A-Z]{1,3}\$?\d+|#REF!/gu;

export interface Row {
  /** The watched cells, as one text; "" when all are blank. */
  content: string;
  /** The same without what can change with no edit: references, and cells that rules write to. */
  typed: string;
  stamp: Entry;
}

export const BLANK_ROW: Row = { content: "", typed: "", stamp: "" };

/** The rows that hold anything, by their number on the sheet. */
export function rowsOf({ watched, watchedPart, stampPart }: StampedRows, ours: Place[]): Map<number, Row> {
  const oursHere = ours.filter(({ sheetId }) => sheetId === watched.sheetId);
  const rows = new Map<number, Row>();
  watchedPart.entries.forEach((entries, down) => {
    const row = { ...BLANK_ROW };
    entries.forEach((entry, across) => {
      if (entry === "") return;
      const cell = { row: watchedPart.row + down, column: watchedPart.column + across, rows: 1, columns: 1 };
      const label = `\0${cell.column - watched.column}:`;
      row.content += label + String(entry);
      if (oursHere.some((place) => intersect(place, cell))) return;
      row.typed += label + (isFormula(entry) ? String(entry).replace(REFERENCES, "") : String(entry));
    });
    if (row.content) rows.set(watchedPart.row + down, row);
  });
  stampPart.entries.forEach(([stamp = ""], down) => {
    const number = stampPart.row + down;
    if (stamp !== "") rows.set(number, { ...(rows.get(number) ?? BLANK_ROW), stamp });
  });
  return rows;
}

/** Where a row is after `edit`, or before it when `backwards`. Undefined if it does not exist then. */
function shift(row: number, { kind, areas }: Edit, backwards: boolean): number | undefined {
  if (kind !== "rowsInserted" && kind !== "rowsDeleted") return row;
  if ((kind === "rowsInserted") !== backwards) {
    const sorted = [...areas].sort((a, b) => a.row - b.row);
    return sorted.reduce((now, area) => (now >= area.row ? now + area.rows : now), row);
  }
  if (areas.some((area) => row >= area.row && row < area.row + area.rows)) return undefined;
  return areas.reduce((now, area) => (row > area.row ? now - area.rows : now), row);
}

/** Moves what is known of each row along with inserted and deleted rows. */
export function followRows<T>(rows: Map<number, T>, edits: Edit[]): Map<number, T> {
  const structural = edits.filter(({ kind }) => kind !== "edited");
  const moved = new Map<number, T>();
  for (const [start, value] of rows) {
    const row = structural.reduce<number | undefined>(
      (now, edit) => (now === undefined ? now : shift(now, edit, false)),
      start,
    );
    if (row !== undefined) moved.set(row, value);
  }
  return moved;
}

/** Who last edited these columns of a row, as far as events have told. */
export function lastEditor(
  row: number,
  { column, columns }: Area,
  edits: Edit[],
): Edit["author"] | undefined {
  let then: number | undefined = row;
  for (let at = edits.length - 1; at >= 0 && then !== undefined; at -= 1) {
    const edit = edits[at] as Edit;
    const cells = { row: then, rows: 1, column, columns };
    if (edit.kind === "edited" && edit.areas.some((area) => intersect(area, cells))) return edit.author;
    then = shift(then, edit, true);
  }
  return undefined;
}

/** Whether rows differ only because they were sorted or shifted: every content was in one of them before. */
export function onlyMoved(differing: { before: Row; now: Row }[]): boolean {
  const available = new Map<string, number>();
  for (const { before } of differing) available.set(before.typed, (available.get(before.typed) ?? 0) + 1);
  const filled = differing.filter(({ now }) => now.typed !== "");
  const take = ({ now }: { now: Row }): boolean => {
    const left = available.get(now.typed) ?? 0;
    available.set(now.typed, left - 1);
    return left > 0;
  };
  return filled.length > 0 && filled.every(take);
}
