import type { IRange } from "@univerjs/core";
import { belowHeadings, clearFilter, filterOut } from "../host/filters";
import { displayedAt } from "../host/numberFormats";
import { sortRows } from "../host/sorting";
import { overlap, sizeOf } from "../workbook/cells";
import type { Engine } from "../workbook/engine";
import type { Sheet } from "../workbook/sheet";
import { FIRST_USER, type Workbook } from "../workbook/workbook";

/** The list that a command works on, and the cell that was clicked. */
interface List {
  sheet: Sheet;
  range: IRange;
  row: number;
  column: number;
}

/** As in Excel: the selection, or for one cell the block of filled cells around it. */
function selectedList(workbook: Workbook): List {
  const sheet = workbook.activeSheet;
  const selection = overlap(workbook.selection.range, sheet.extent) ?? sheet.extent;
  const { rows, columns } = sizeOf(selection);
  const active = workbook.facade.getActiveCell();
  return {
    sheet,
    range: rows * columns > 1 ? selection : sheet.range(selection).getDataRegion().getRange(),
    row: active?.getRow() ?? selection.startRow,
    column: active?.getColumn() ?? selection.startColumn,
  };
}

/** Excel guesses too: a row of texts is a heading if it is bold, or if something other than text stands below it. */
function hasHeadings({ sheet, range }: List): boolean {
  const [first = [], second = []] = sheet.values({ ...range, endRow: range.startRow + 1 });
  const bold = (row: number): boolean => sheet.style(row, range.startColumn).bl === 1;
  const differs = second.some((value) => value !== null && typeof value !== "string");
  return (
    first.every((value) => typeof value === "string") &&
    (differs || bold(range.startRow) !== bold(range.startRow + 1))
  );
}

function sort(workbook: Workbook, list: List, direction: "up" | "down"): void {
  const { sheet, range, column } = list;
  sortRows(workbook, sheet, hasHeadings(list) ? belowHeadings(range) : range, column, direction);
}

function filter(workbook: Workbook, { sheet, range, row, column }: List): void {
  const shown = (each: number): string => displayedAt(workbook, sheet, each, column).toLowerCase();
  filterOut(sheet, belowHeadings(range), (each) => shown(each) !== shown(row));
}

const COMMANDS: Record<string, (workbook: Workbook, list: List) => void> = {
  "Sort A to Z": (workbook, list) => sort(workbook, list, "up"),
  "Sort Z to A": (workbook, list) => sort(workbook, list, "down"),
  "Filter by this value": filter,
  "Clear filter": (_workbook, { sheet }) => clearFilter(sheet),
};

/** Puts sorting and filtering on the menu that a right click on a cell opens. */
export function offerSortAndFilter({ univerAPI }: Engine, workbook: Workbook): void {
  for (const [title, command] of Object.entries(COMMANDS)) {
    const action = (): void =>
      void workbook.actAs({ person: FIRST_USER, viaAddIn: false }, () =>
        command(workbook, selectedList(workbook)),
      );
    univerAPI.createMenu({ id: title, title, action }).appendTo(["contextMenu.mainArea", "contextMenu.data"]);
  }
}
