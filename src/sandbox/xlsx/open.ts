import type { IWorkbookData } from "@univerjs/core";
import type { Workbook } from "../workbook/workbook";
import type { Outline } from "./outline";
import type { FileSheet } from "./sheets";

/** A file that has been read. `contents` is for the constructor of Workbook, and the rest for `finishOpening`. */
export interface WorkbookFile extends Outline {
  name: string;
  /** The file as it was read. */
  bytes: Uint8Array;
  contents: Partial<IWorkbookData>;
  sheets: FileSheet[];
}

/** Call it once the session exists: the engine must know the add-in's functions before it first calculates. */
export function finishOpening(workbook: Workbook, file: WorkbookFile): Promise<void> {
  const { name, uses1904Dates, precisionAsDisplayed, iterativeCalculation } = file;
  Object.assign(workbook, { name, uses1904Dates, precisionAsDisplayed, iterativeCalculation });
  workbook.names.load(file.names);
  for (const [key, value] of file.settings) workbook.settings.set(key, value);
  for (const { id, cells, tables, protected: isProtected } of file.sheets) {
    const sheet = workbook.sheet(id);
    sheet.protected = isProtected;
    for (const range of cells.unlocked) sheet.unlocked.push(range);
    for (const range of cells.legacyArrays) sheet.legacyArrays.push(range);
    for (const spill of cells.spills)
      sheet.spills.add(spill, (row, column) => cells.spilledCells[row]?.[column]);
    for (const table of tables) {
      workbook.names.defineTable(table.name, { sheetId: id, range: table.range }, table.hasTotalsRow);
    }
  }

  const { calculation } = workbook;
  calculation.forgetChanges();
  const uncalculated = file.sheets.flatMap(({ id, cells }) =>
    cells.uncalculated.map((range) => ({ sheetId: id, range })),
  );
  return workbook.exclusively(() => calculation.calculateOnly(uncalculated, "recalculation"));
}
