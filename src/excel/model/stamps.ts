import { roundTrip } from "../batch";
import type { Entry } from "../cell";
import { enterableContents, rangeAt, type Place } from "../places";
import { queueWrite, type HiddenRows } from "../writing";
import { queueSilently } from "./suspension";

const DAY_MS = 86_400_000;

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

/** Entries to put down one column. Null leaves a cell alone. */
export interface ColumnWrite {
  cells: Place;
  entries: (Entry | null)[];
  /** For the numbers among them. */
  numberFormat?: string;
}

/** Writes columns that span the same rows, with events suspended. Returns what each held just before. */
export function writeColumns(columns: ColumnWrite[], hidden: HiddenRows): Promise<Entry[][]> {
  return roundTrip((context) => {
    const before = columns.map(({ cells }) => rangeAt(context, cells).load("values,formulas"));
    const done = queueSilently(context, () => {
      for (const { cells, entries, numberFormat } of columns) {
        const range = rangeAt(context, cells);
        // The format goes first: in a cell that is formatted as Text, a number would become text.
        const formats = entries.map((entry) => [typeof entry === "number" ? (numberFormat ?? null) : null]);
        queueWrite(range, formats, hidden, "numberFormat");
        queueWrite(
          range,
          entries.map((entry) => [entry]),
          hidden,
        );
      }
    });
    return () => {
      done();
      return before.map(({ values, formulas }) => enterableContents(values, formulas));
    };
  });
}
