import { boundingArea, MAX_COLUMNS, type Area } from "../address";
import { afterCellEdit, roundTrip, sync } from "../batch";
import type { Entry, Grid } from "../cell";
import { rangeAt } from "../places";
import { queueHasHiddenRows, queueHiddenRows, queueWrite, type HiddenRows } from "../writing";
import { placeOn, queueAreas } from "./readCells";
import { gridOver, joinAreas } from "./rectangles";

const TEXT_FORMAT = "@";
/** Office.js sends an array of more cells than this in parts. */
const CELLS_IN_ONE_WRITE = 1500;
/** A single value goes into every cell of a range, in one write. The types know only of arrays. */
const BLANKS = "" as unknown as string[][];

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
  write(blocks: { area: Area; grid: Grid<string | null> }[], property: "formulas" | "numberFormat"): void {
    const entries = new Map<number, string | null | undefined>();
    for (const { area, grid } of blocks)
      gridOver(area, (row, column) =>
        entries.set(row * MAX_COLUMNS + column, grid[row - area.row]?.[column - area.column]),
      );
    for (const area of joinAreas(blocks.map((block) => block.area))) {
      const grid = gridOver(area, (row, column) => entries.get(row * MAX_COLUMNS + column) ?? null);
      queueWrite(this.range(area), grid, this.hiddenIn(area), property);
    }
  }
}

interface Change {
  area: Area;
  write: Write;
  formats: Grid<Entry>;
}

/** Gives `format` to those cells that were formatted as Text. Returns whether there are any. */
function formatTextCells(cells: SheetCells, changes: Change[], format: string): boolean {
  const blocks = changes
    .filter(({ formats }) => formats.flat().includes(TEXT_FORMAT))
    .map(({ area, formats }) => ({
      area,
      grid: formats.map((line) => line.map((own) => (own === TEXT_FORMAT ? format : null))),
    }));
  cells.write(blocks, "numberFormat");
  return blocks.length > 0;
}

function queueChanges(cells: SheetCells, changes: Change[]): void {
  // A formula that is entered in a cell formatted as Text stays text.
  formatTextCells(cells, changes, "General");
  const blocks = changes.flatMap(({ area, write }) =>
    "formulas" in write ? { area, grid: write.formulas } : [],
  );
  for (const { area, grid } of blocks) {
    // A legacy array can be replaced only whole, but a large one, or one across hidden rows, is written in
    // parts. So it is cleared first, which is safe across a filter: blanks are the same wherever they land.
    const isLarge = area.rows * area.columns > CELLS_IN_ONE_WRITE;
    const isInParts = isLarge || (area.rows > 1 && cells.hiddenIn(area).size > 0);
    if (isInParts && !grid.flat().includes(null)) cells.range(area).formulas = BLANKS;
  }
  cells.write(blocks, "formulas");
  for (const { area, write } of changes)
    if ("legacyArray" in write) cells.range(area).formulaArray = write.legacyArray;
  formatTextCells(cells, changes, TEXT_FORMAT);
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
      queueChanges(cells, changes);
      const readAfter = queueAreas(context, sheetId, areas, "formulas");
      await sync(context).catch(async (error: unknown) => {
        // The batch may have stopped while such cells were General.
        if (formatTextCells(cells, changes, TEXT_FORMAT)) await sync(context).catch(() => undefined);
        throw error;
      });
      return readAfter();
    }),
  );
}

/** Presses F9 in manual mode. A converted cell may depend on another through any formula. */
export async function calculateIfManual(): Promise<void> {
  const isManual = await roundTrip((context) => {
    const application = context.application.load("calculationMode");
    return () => application.calculationMode === "Manual";
  });
  if (!isManual) return;
  await roundTrip((context) => {
    context.application.calculate("Recalculate");
    return () => undefined;
  });
}
