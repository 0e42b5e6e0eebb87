import type { IRange, Worksheet } from "@univerjs/core";
import { INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/sheets";
import type { Sheet } from "../workbook/sheet";
import type { Workbook } from "../workbook/workbook";

// Univer's core has no filters. A filtered-out row is a hidden row with a mark, and both follow the row.

/** Rows from `first` to `last`, counted from 0. */
export interface RowRun {
  first: number;
  last: number;
}

function hasFilterMark(worksheet: Worksheet, row: number): boolean {
  return (
    !worksheet.getRowRawVisible(row) && worksheet.getRowManager().getCustomMetadata(row)?.filteredOut === true
  );
}

function mark(sheet: Sheet, row: number, filteredOut: boolean): void {
  sheet.facade.getSheet().getRowManager().setCustomMetadata(row, { filteredOut });
}

export function isFilteredOut(sheet: Sheet, row: number): boolean {
  return hasFilterMark(sheet.facade.getSheet(), row);
}

/** The unbroken runs of rows in `range` that pass `test`. */
export function runsOfRows({ startRow, endRow }: IRange, test: (row: number) => boolean): RowRun[] {
  const runs: RowRun[] = [];
  for (let row = startRow; row <= endRow; row += 1) {
    if (!test(row)) continue;
    const run = runs.at(-1);
    if (run?.last === row - 1) run.last = row;
    else runs.push({ first: row, last: row });
  }
  return runs;
}

/** SUBTOTAL tells filtered-out rows from hidden ones. */
export function showFiltersToFormulas({ injector }: Workbook): void {
  injector.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.ROW_FILTERED, {
    handler: (_filtered, { worksheet, row }) => hasFilterMark(worksheet, row),
  });
}

export function belowHeadings(list: IRange): IRange {
  return { ...list, startRow: list.startRow + 1 };
}

/** Filters out those rows of `range` that pass `test`. */
export function filterOut(sheet: Sheet, range: IRange, test: (row: number) => boolean = () => true): void {
  sheet.growToHold({ ...range, endColumn: 0 });
  for (const { first, last } of runsOfRows(range, test)) {
    sheet.facade.hideRows(first, last - first + 1);
    // Only a row that is hidden has a record to take the mark.
    for (let row = first; row <= last; row += 1) mark(sheet, row, true);
  }
}

export function clearFilter(sheet: Sheet): void {
  for (const { first, last } of runsOfRows(sheet.extent, (row) => isFilteredOut(sheet, row))) {
    for (let row = first; row <= last; row += 1) mark(sheet, row, false);
    sheet.facade.showRows(first, last - first + 1);
  }
}
