import type { Area } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import type { SavedArray, VbaFile } from "../../vba/files";
import { cellKey } from "../findings";

/** What the file holds for one sheet. */
export interface SavedCells {
  /** The largest magnitude among its results. */
  largest: number;
  valueAt(row: number, column: number): Entry | undefined;
  /** The array whose formula stands in the first cell of `area`. */
  arrayFrom(area: Area): SavedArray | undefined;
}

/** Undefined for a sheet of which no file tells. */
export type SavedWorkbook = (sheetName: string) => SavedCells | undefined;

/** A sheet is unpacked when it is first asked for. */
export function savedWorkbookOf(file: VbaFile | undefined): SavedWorkbook {
  const unpacked = new Map<string, SavedCells | undefined>();
  function unpack(key: string): SavedCells | undefined {
    const results = file?.sheets?.find(({ name }) => name.toUpperCase() === key)?.readResults();
    if (!results) return undefined;
    const values = new Map(results.cells.map(({ row, column, value }) => [cellKey(row, column), value]));
    const arrays = new Map(results.arrays.map((array) => [cellKey(array.row, array.column), array]));
    return {
      largest: results.cells.reduce(
        (most, { value }) => (typeof value === "number" ? Math.max(most, Math.abs(value)) : most),
        0,
      ),
      valueAt: (row, column) => values.get(cellKey(row, column)),
      arrayFrom: ({ row, column }) => arrays.get(cellKey(row, column)),
    };
  }
  return (sheetName) => {
    const key = sheetName.toUpperCase();
    if (!unpacked.has(key)) unpacked.set(key, unpack(key));
    return unpacked.get(key);
  };
}
