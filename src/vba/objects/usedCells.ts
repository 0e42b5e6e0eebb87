/** Reading a range as large as A:A, of which only a small part is in use. */
import { cellCount, type Area } from "../../excel/address";
import type { Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { budget } from "../values/budget";
import type { Workbook } from "./workbook";
import { Matrix } from "./worksheetFunctions/operands";

/** Up to this size a place is read whole: asking which part is in use would cost a round trip more. */
export const SMALL_AREA = 10_000;

/** `place` without the rows below `used` and the columns to its right. It may have no cells left. */
export function upToEndOf(used: Area | null, place: Place): Place {
  const rows = Math.min(place.rows, used ? used.row + used.rows - place.row : 0);
  const columns = Math.min(place.columns, used ? used.column + used.columns - place.column : 0);
  return rows > 0 && columns > 0 ? { ...place, rows, columns } : { ...place, rows: 0, columns: 0 };
}

/** A small place comes back whole. */
export const partToRead = (workbook: Workbook, place: Place): Place =>
  cellCount(place) <= SMALL_AREA ? place : upToEndOf(workbook.usedArea(place.sheet), place);

/** Blank rows at the bottom and blank columns at the right may be left out. */
export function valuesAt(workbook: Workbook, place: Place): Grid {
  const part = partToRead(workbook, place);
  budget.spend(cellCount(part) / 8);
  return part.rows === 0 ? [] : workbook.cells("values", part);
}

export const matrixAt = (workbook: Workbook, place: Place): Matrix =>
  new Matrix(place.rows, place.columns, () => valuesAt(workbook, place), { workbook, place });

export const covers = (outer: Area, inner: Area): boolean =>
  inner.row >= outer.row &&
  inner.column >= outer.column &&
  inner.row + inner.rows <= outer.row + outer.rows &&
  inner.column + inner.columns <= outer.column + outer.columns;
