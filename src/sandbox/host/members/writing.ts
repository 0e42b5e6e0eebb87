import type { IRange } from "@univerjs/core";
import { asTyped, mapCells, overlap, sizeOf, type Block, type Content } from "../../workbook/cells";
import type { Sheet } from "../../workbook/sheet";
import { isFilteredOut, runsOfRows } from "../filters";
import { requireWritable, type Host } from "../host";
import { fail } from "../hostObject";
import { numberFormatAt, roundedAsDisplayed } from "../numberFormats";
import { releaseArrays } from "./arrays";

/** Null leaves a cell as it is. */
export type Entry = string | number | boolean | null;

/**
 * Where the rows of an array land. Across a filter it skips the rows that are filtered out, and each visible
 * block starts again from the array's first row. A single row is written even if it is filtered out.
 */
export function landingRows<T>(sheet: Sheet, range: IRange, rows: T[]): (T | undefined)[] {
  const existing = overlap(range, sheet.extent);
  const gaps = existing ? runsOfRows(existing, (row) => isFilteredOut(sheet, row)) : [];
  if (gaps.length === 0 || rows.length === 1) return rows;
  let next = 0;
  return rows.map((_, index) => {
    next = isFilteredOut(sheet, range.startRow + index) ? 0 : next + 1;
    return rows[next - 1];
  });
}

function stored(host: Host, sheet: Sheet, entry: Exclude<Entry, null>, row: number, column: number): Content {
  const { profile } = host;
  const { precisionAsDisplayed } = host.workbook;
  const content = asTyped(entry);
  if (content === null || !(precisionAsDisplayed || profile.textFormatStoresText)) return content;
  const pattern = numberFormatAt(sheet, row, column);
  if (pattern === "@" && profile.textFormatStoresText) {
    return typeof content === "string" || typeof entry === "boolean" ? content : String(entry);
  }
  return precisionAsDisplayed && typeof content === "number" ? roundedAsDisplayed(content, pattern) : content;
}

/** Sets `values` or `formulas`, which Excel treats alike. */
export function write(host: Host, block: Block, entries: Entry | Entry[][]): void {
  const { sheetId, range } = block;
  const { startRow, startColumn } = range;
  const sheet = host.workbook.sheet(sheetId);
  const { rows, columns } = sizeOf(range);
  const matrix = Array.isArray(entries) ? entries : mapCells(range, () => entries);
  if (matrix.length !== rows || matrix.some((row) => row.length !== columns)) {
    fail("InvalidArgument", "the array does not match the size of the range");
  }
  requireWritable(host);
  if (sheet.protected && mapCells(range, sheet.isLocked.bind(sheet)).flat().includes(true))
    fail("AccessDenied");
  releaseArrays(sheet, range);
  host.batch.record.writes.push(block);
  if (!host.workbook.calculation.manual) host.batch.recalculations += 1;
  const contents = landingRows(sheet, range, matrix).map((line, down) =>
    Array.from({ length: columns }, (_, across) => {
      const entry = line?.[across] ?? null;
      return entry === null ? undefined : stored(host, sheet, entry, startRow + down, startColumn + across);
    }),
  );
  sheet.write(startRow, startColumn, contents);
}
