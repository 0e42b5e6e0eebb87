import { ICommandService, type IRange } from "@univerjs/core";
import { ReorderRangeCommand } from "@univerjs/sheets";
import { isError, type Value } from "../workbook/cells";
import type { Sheet } from "../workbook/sheet";
import type { Workbook } from "../workbook/workbook";

const textOrder = new Intl.Collator("en", { sensitivity: "accent" });

/** Upward, Excel puts numbers first, then text, logical values and errors. */
function rankOf(value: Value): number {
  return isError(value) ? 3 : ["number", "string", "boolean"].indexOf(typeof value);
}

function compare(a: Value, b: Value): number {
  if (rankOf(a) !== rankOf(b) || isError(a)) return rankOf(a) - rankOf(b);
  return typeof a === "string" ? textOrder.compare(a, String(b)) : Number(a) - Number(b);
}

/** Sorts the rows of `range` by a column of the sheet. Blanks go last, and hidden rows stay where they are. */
export function sortRows(
  workbook: Workbook,
  sheet: Sheet,
  range: IRange,
  column: number,
  direction: "up" | "down" = "up",
): void {
  sheet.growToHold(range);
  const worksheet = sheet.facade.getSheet();
  const rows: number[] = [];
  for (let row = range.startRow; row <= range.endRow; row += 1) {
    if (worksheet.getRowRawVisible(row)) rows.push(row);
  }
  const sign = direction === "up" ? 1 : -1;
  const sorted = rows
    .map((row) => ({ row, key: sheet.value(row, column) }))
    .sort(({ key: a }, { key: b }) =>
      a === null || b === null ? Number(a === null) - Number(b === null) : sign * compare(a, b),
    );
  const moves = sorted.map(({ row }, index) => [rows[index], row]).filter(([to, from]) => to !== from);
  if (moves.length === 0) return;
  workbook.injector.get(ICommandService).syncExecuteCommand(ReorderRangeCommand.id, {
    unitId: workbook.facade.getId(),
    subUnitId: sheet.id,
    range,
    order: Object.fromEntries(moves),
  });
}
