import { roundTrip } from "../batch";
import type { Entry } from "../cell";
import {
  anchoredRange,
  flatten,
  PLACE_PROPERTIES,
  placeOf,
  queueProtection,
  rangeAt,
  type Place,
  type Protection,
} from "../places";
import { queueSilently } from "./suspension";

const DAY_MS = 86_400_000;

/** The constants and formulas in the used part of a range. */
export interface UsedPart {
  row: number;
  column: number;
  entries: Entry[][];
}

export interface StampedRows {
  watched: Place;
  stampColumn: Place;
  watchedPart: UsedPart;
  stampPart: UsedPart;
  stampProtection: Protection;
}

function queueUsedPart(range: Excel.Range): () => UsedPart {
  const used = range.getUsedRangeOrNullObject(true).load("rowIndex,columnIndex,formulas");
  return () =>
    used.isNullObject
      ? { row: 0, column: 0, entries: [] }
      : { row: used.rowIndex, column: used.columnIndex, entries: used.formulas };
}

export function readStampedRows(watchedAnchor: string, stampAnchor: string): Promise<StampedRows> {
  return roundTrip((context) => {
    const watched = anchoredRange(context, watchedAnchor).load(PLACE_PROPERTIES);
    const stamps = anchoredRange(context, stampAnchor)
      .getIntersection(watched.getEntireRow())
      .load(PLACE_PROPERTIES);
    const protection = queueProtection(stamps);
    const watchedPart = queueUsedPart(watched);
    const stampPart = queueUsedPart(stamps);
    return () => ({
      watched: placeOf(watched),
      stampColumn: placeOf(stamps),
      watchedPart: watchedPart(),
      stampPart: stampPart(),
      stampProtection: protection(),
    });
  });
}

/** Office.js does not tell whether a workbook counts its dates from 1900 or 1904, but DATE does. */
export function readDateSerial(year: number, month: number, day: number): Promise<number> {
  return roundTrip((context) => {
    const result = context.workbook.functions.date(year, month, day).load("value");
    return () => result.value;
  });
}

/** The local date and time as a date serial. */
export async function serialOf(moment: Date): Promise<number> {
  const wallClock = moment.getTime() - moment.getTimezoneOffset() * 60_000;
  return (await readDateSerial(2000, 1, 1)) + (wallClock - Date.UTC(2000, 0, 1)) / DAY_MS;
}

/**
 * Enters `entries` down the column of `cells`, with events suspended; null leaves a cell alone. Numbers get
 * `numberFormat` if one is given. Returns what the cells held just before.
 */
export function writeStamps(
  cells: Place,
  entries: (Entry | null)[],
  numberFormat?: string,
): Promise<Entry[]> {
  return roundTrip((context) => {
    const before = rangeAt(context, cells).load("formulas");
    const done = queueSilently(context, () => {
      const range = rangeAt(context, cells);
      if (numberFormat)
        range.numberFormat = entries.map((entry) => [typeof entry === "number" ? numberFormat : null]);
      range.formulas = entries.map((entry) => [entry]);
    });
    return () => {
      done();
      return flatten<Entry>(before.formulas);
    };
  });
}
