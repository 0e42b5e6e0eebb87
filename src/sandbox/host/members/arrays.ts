import type { IRange } from "@univerjs/core";
import { IFunctionService } from "@univerjs/engine-formula";
import { isFormula, mapCells, overlap, rangeAt, sizeOf, type Content } from "../../workbook/cells";
import type { Sheet } from "../../workbook/sheet";
import type { Workbook } from "../../workbook/workbook";
import { fail } from "../hostObject";

/** The name of each call that no "@" stands before. */
const UNGUARDED_CALL = /(?<![@\w.])[A-Z][\w.]*(?=\()/gi;

function legacyArrayOver(sheet: Sheet, row: number, column: number): IRange | undefined {
  return sheet.legacyArrays.find((extent) => overlap(extent, rangeAt(row, column)));
}

/** Every cell of a legacy array reports the array's formula, without braces. */
export function reportedContent(sheet: Sheet, row: number, column: number): Content {
  const extent = legacyArrayOver(sheet, row, column);
  return sheet.content(extent?.startRow ?? row, extent?.startColumn ?? column);
}

/**
 * True of legacy arrays, and also of any formula that could give an array, as Excel must assume of a function
 * that is not its own. Null when the cells differ.
 */
export function savedAsArray(workbook: Workbook, sheet: Sheet, range: IRange): boolean | null {
  const functions = workbook.injector.get(IFunctionService);
  const isForeign = (name: string): boolean =>
    name.includes(".") || !functions.hasExecutor(name.toUpperCase());
  const answers = mapCells(range, (row, column) => {
    if (legacyArrayOver(sheet, row, column)) return true;
    const content = sheet.content(row, column);
    return isFormula(content) && (content.formula.match(UNGUARDED_CALL) ?? []).some(isForeign);
  }).flat();
  return answers.includes(true) && answers.includes(false) ? null : answers.includes(true);
}

function cellCount(range: IRange | undefined): number {
  return range ? sizeOf(range).rows * sizeOf(range).columns : 0;
}

/** The extents of the formulas that spill. A legacy array is not one, nor is a formula that shows #SPILL!. */
function spillsOver(sheet: Sheet, cells: IRange): IRange[] {
  return sheet.spills
    .over(cells)
    .filter(({ range, isBlocked }) => !isBlocked && !sheet.legacyArrayAt(range.startRow, range.startColumn))
    .map(({ range }) => range);
}

/** Null when only some of the cells lie in a spill. */
export function hasSpill(sheet: Sheet, range: IRange): boolean | null {
  const covered = spillsOver(sheet, range).reduce((sum, spill) => sum + cellCount(overlap(spill, range)), 0);
  if (covered === 0) return false;
  return covered === cellCount(range) ? true : null;
}

/** What the formula in the single cell `anchor` spills into. */
export function spillFrom(sheet: Sheet, anchor: IRange): IRange | undefined {
  if (cellCount(anchor) > 1) return undefined;
  return spillsOver(sheet, anchor).find(
    ({ startRow, startColumn }) => startRow === anchor.startRow && startColumn === anchor.startColumn,
  );
}

/** A write to `range` ends the legacy arrays that it covers. Part of one cannot be changed. */
export function releaseArrays(sheet: Sheet, range: IRange): void {
  const touched = sheet.legacyArrays.filter((extent) => overlap(extent, range));
  if (touched.some((extent) => cellCount(overlap(extent, range)) < cellCount(extent))) {
    fail("InvalidArgument", "part of an array cannot be changed");
  }
  for (const extent of touched) sheet.legacyArrays.splice(sheet.legacyArrays.indexOf(extent), 1);
}
