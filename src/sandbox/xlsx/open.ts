import type { IWorkbookData } from "@univerjs/core";
import { ISuperTableService } from "@univerjs/engine-formula";
import type { DefinedName } from "../workbook/names";
import type { Workbook } from "../workbook/workbook";
import type { Table } from "./outline";
import type { FileSheet } from "./sheets";

/** A file that has been read. `contents` is for the constructor of Workbook, and the rest for `finishOpening`. */
export interface WorkbookFile {
  name: string;
  /** The file as it was read. */
  bytes: Uint8Array;
  contents: Partial<IWorkbookData>;
  uses1904Dates: boolean;
  names: DefinedName[];
  sheets: FileSheet[];
}

/** Tells the formula engine where a table is now, for references such as Sales[Amount]. */
function locateTable(workbook: Workbook, { name, hasTotalsRow }: Table): void {
  const block = workbook.names.table(name);
  if (!block) return;
  const { sheetId, range } = block;
  const [headers = []] = workbook.sheet(sheetId).values({ ...range, endRow: range.startRow });
  workbook.injector.get(ISuperTableService).registerTable(workbook.facade.getId(), name, {
    sheetId,
    range: { ...range, endRow: range.endRow + Number(hasTotalsRow) },
    titleMap: new Map(headers.map((header, index) => [String(header), index])),
    showFooter: hasTotalsRow,
  });
}

/** Call it once the session exists: the engine must know the add-in's functions before it first calculates. */
export function finishOpening(workbook: Workbook, file: WorkbookFile): Promise<void> {
  workbook.name = file.name;
  workbook.uses1904Dates = file.uses1904Dates;
  for (const name of file.names) workbook.names.define(name);
  for (const stored of file.sheets) {
    const sheet = workbook.sheet(stored.id);
    sheet.protected = stored.protected;
    for (const range of stored.unlocked) sheet.unlocked.push(range);
    for (const range of stored.legacyArrays) sheet.legacyArrays.push(range);
    for (const { name, range } of stored.tables)
      workbook.names.defineTable(name, { sheetId: sheet.id, range });
  }

  const locateTables = (): void =>
    file.sheets.flatMap(({ tables }) => tables).forEach((table) => locateTable(workbook, table));
  locateTables();
  workbook.listeners.add((change) => {
    if (change.kind === "changed" && change.changeType !== "RangeEdited") locateTables();
  });

  const { calculation } = workbook;
  calculation.forgetChanges();
  const uncalculated = file.sheets.flatMap(({ id, uncalculated }) =>
    uncalculated.map((range) => ({ sheetId: id, range })),
  );
  return workbook.exclusively(() => calculation.calculateOnly(uncalculated, "recalculation"));
}
