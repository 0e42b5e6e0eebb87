import { boundingArea, MAX_COLUMNS, type Area } from "../address";
import { afterCellEdit, sync } from "../batch";
import type { Entry, Grid } from "../cell";
import { rangeAt } from "../places";
import { queueHasHiddenRows, queueHiddenRows, queueWrite, type HiddenRows } from "../writing";
import { placeOn, queueAreas } from "./readCells";
import { gridOver, joinAreas } from "./rectangles";

const TEXT_FORMAT = "@";

/** New contents for one of the areas that were read. */
export type Write =
  /** Null leaves a cell alone. */
  | { formulas: Grid<string | null> }
  /** A Ctrl+Shift+Enter formula. Only for an Excel that `canWriteLegacyArrays`. */
  | { legacyArray: string };

export function canWriteLegacyArrays(): boolean {
  return Office.context.requirements.isSetSupported("ExcelApiDesktop", "1.1");
}

/** Excel 2021 has neither this set nor the function TAKE. */
export function hasTake(): boolean {
  return Office.context.requirements.isSetSupported("ExcelApi", "1.15");
}

/** The cells of one sheet, for one batch. */
class SheetCells {
  private hidden = new Set<number>();

  constructor(
    private readonly context: Excel.RequestContext,
    private readonly sheetId: string,
  ) {}

  range(area: Area): Excel.Range {
    return rangeAt(this.context, placeOn(this.sheetId, area));
  }

  queueHiddenRows(areas: Area[]): () => void {
    const queued = areas.map((area) => ({ area, read: queueHiddenRows(this.range(area)) }));
    return () => {
      this.hidden = new Set(queued.flatMap(({ area, read }) => [...read()].map((row) => area.row + row)));
    };
  }

  hiddenIn({ row, rows }: Area): HiddenRows {
    return new Set(
      Array.from({ length: rows }, (_, down) => down).filter((down) => this.hidden.has(row + down)),
    );
  }

  /** Neighbours go into one write. */
  write(
    blocks: { area: Area; grid: Grid<string | null> }[],
    property: "formulas" | "numberFormat",
  ): Excel.Range[] {
    const entries = new Map<number, string | null | undefined>();
    for (const { area, grid } of blocks)
      gridOver(area, (row, column) =>
        entries.set(row * MAX_COLUMNS + column, grid[row - area.row]?.[column - area.column]),
      );
    return joinAreas(blocks.map(({ area }) => area)).map((area) => {
      const grid = gridOver(area, (row, column) => entries.get(row * MAX_COLUMNS + column) ?? null);
      const range = this.range(area);
      queueWrite(range, grid, this.hiddenIn(area), property);
      return range;
    });
  }
}

interface Change {
  area: Area;
  write: Write;
  formats: Grid<Entry>;
}

/** Returns the ranges that were given ordinary formulas. */
function queueChanges(cells: SheetCells, changes: Change[]): Excel.Range[] {
  // A formula that is entered in a cell formatted as Text stays text.
  const asText = changes.filter(({ formats }) => formats.flat().includes(TEXT_FORMAT));
  const setTextFormats = (format: string): void => {
    const replaced = (formats: Grid<Entry>): Grid<string | null> =>
      formats.map((line) => line.map((own) => (own === TEXT_FORMAT ? format : null)));
    cells.write(
      asText.map(({ area, formats }) => ({ area, grid: replaced(formats) })),
      "numberFormat",
    );
  };

  setTextFormats("General");
  const blocks = changes.flatMap(({ area, write }) =>
    "formulas" in write ? { area, grid: write.formulas } : [],
  );
  for (const { area, grid } of blocks) {
    // A legacy array can be replaced only whole, and across hidden rows it is written in parts. So it is
    // cleared first, which is safe across a filter: blanks are the same wherever they land.
    const isInParts = area.rows > 1 && cells.hiddenIn(area).size > 0;
    if (isInParts && !grid.flat().includes(null)) cells.range(area).formulas = gridOver(area, () => "");
  }
  const written = cells.write(blocks, "formulas");
  for (const { area, write } of changes)
    if ("legacyArray" in write) cells.range(area).formulaArray = write.legacyArray;
  setTextFormats(TEXT_FORMAT);
  return written;
}

/**
 * Reads the formulas in `areas`, writes what `decide` makes of each, and returns the formulas as Excel then
 * spells them. If the user was editing a cell, it begins again with the read: that cell may be one of these.
 */
export function rewriteCells(
  sheetId: string,
  areas: Area[],
  decide: (formulas: Grid<Entry>[], isProtected: boolean) => (Write | undefined)[],
): Promise<Grid<Entry>[]> {
  return afterCellEdit(() =>
    Excel.run(async (context) => {
      const cells = new SheetCells(context, sheetId);
      const protection = context.workbook.worksheets.getItem(sheetId).protection.load("protected");
      const application = context.application.load("calculationMode");
      const hasHiddenRows = queueHasHiddenRows(cells.range(areas.reduce(boundingArea)));
      const readFormats = queueAreas(context, sheetId, areas, "numberFormat");
      let readBefore = queueAreas(context, sheetId, areas, "formulas");
      await sync(context);

      if (hasHiddenRows() && !protection.protected) {
        const noteHiddenRows = cells.queueHiddenRows(joinAreas(areas).filter(({ rows }) => rows > 1));
        readBefore = queueAreas(context, sheetId, areas, "formulas");
        await sync(context);
        noteHiddenRows();
      }

      const [writes, formats] = [decide(readBefore(), protection.protected), readFormats()];
      const changes = areas.flatMap((area, index) => {
        const write = writes[index];
        return write ? { area, write, formats: formats[index] ?? [] } : [];
      });
      const written = queueChanges(cells, changes);
      if (application.calculationMode === "Manual") written.forEach((range) => range.calculate());
      const readAfter = queueAreas(context, sheetId, areas, "formulas");
      await sync(context);
      return readAfter();
    }),
  );
}
