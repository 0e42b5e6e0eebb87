import { cellCount, MAX_COLUMNS, MAX_ROWS, parseAddress, type Area } from "../address";
import { roundTrip } from "../batch";
import type { Entry, Grid } from "../cell";
import { clusterAreas, cutOut } from "../reading/areas";
import { isTooLarge } from "../send";

/** With formulas of ordinary length, an answer of this many cells stays well under the web's 5 MB. */
const CELLS_PER_READ = 25_000;

export interface FormulaCell {
  row: number;
  column: number;
  formula: string;
  value: Entry;
}

export function rangeOn(sheet: Excel.Worksheet, { row, column, rows, columns }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rows, columns);
}

/** Queues the loads for many areas, with neighbours in one range. The result reads them after the sync. */
export function queueAreas(
  sheet: Excel.Worksheet,
  areas: Area[],
  property: "values" | "formulas",
): () => Grid<Entry>[] {
  const clusters = clusterAreas(areas.map((area, index) => ({ area, index })));
  const loaded = clusters.map((cluster) => ({ cluster, range: rangeOn(sheet, cluster.area).load(property) }));
  return () => {
    const grids: Grid<Entry>[] = [];
    for (const { cluster, range } of loaded) {
      for (const { area, index } of cluster.members)
        grids[index] = cutOut(range[property], cluster.area, area);
    }
    return grids;
  };
}

export async function readValues(sheetId: string, areas: Area[]): Promise<Grid<Entry>[]> {
  try {
    return await roundTrip((context) =>
      queueAreas(context.workbook.worksheets.getItem(sheetId), areas, "values"),
    );
  } catch (error) {
    if (!isTooLarge(error) || areas.length === 1) throw error;
    const half = areas.length >> 1;
    return [
      ...(await readValues(sheetId, areas.slice(0, half))),
      ...(await readValues(sheetId, areas.slice(half))),
    ];
  }
}

/** For each area, whether any of its cells would be saved as an array formula, and whether all would. */
export function readSavedAsArray(sheetId: string, areas: Area[]): Promise<("all" | "some" | "none")[]> {
  return roundTrip((context) => {
    const sheet = context.workbook.worksheets.getItem(sheetId);
    const ranges = areas.map((area) => rangeOn(sheet, area).load("savedAsArray"));
    return () =>
      ranges.map(({ savedAsArray }) => (savedAsArray ? "all" : savedAsArray === null ? "some" : "none"));
  });
}

function readUsedPart(sheetId: string, area: Area): Promise<Area | undefined> {
  return roundTrip((context) => {
    const sheet = context.workbook.worksheets.getItem(sheetId);
    const used = rangeOn(sheet, area).getUsedRangeOrNullObject(true).load("address");
    return () => (used.isNullObject ? undefined : parseAddress(used.address));
  });
}

function readFormulasIn(sheetId: string, area: Area): Promise<FormulaCell[]> {
  return roundTrip((context) => {
    const range = rangeOn(context.workbook.worksheets.getItem(sheetId), area).load("formulas,values");
    return () => {
      const { formulas, values } = range;
      return formulas.flatMap((line, down) =>
        line.flatMap((formula, across) => {
          const value = values[down]?.[across];
          // A text that begins with "=" is reported as its own formula.
          const isFormula = typeof formula === "string" && formula.startsWith("=") && formula !== value;
          return isFormula ? { row: area.row + down, column: area.column + across, formula, value } : [];
        }),
      );
    };
  });
}

function halves(area: Area): Area[] {
  const [start, length] = area.rows > 1 ? (["row", "rows"] as const) : (["column", "columns"] as const);
  const half = area[length] >> 1;
  return [
    { ...area, [length]: half },
    { ...area, [start]: area[start] + half, [length]: area[length] - half },
  ];
}

/**
 * Every formula of a sheet in reading order, a part at a time, each with its share of the whole job. Halves are
 * trimmed to what they use, so a stray cell in a far corner costs only a few syncs.
 */
export async function* readFormulas(
  sheetId: string,
  within: Area = { row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS },
  share = 1,
): AsyncGenerator<{ cells: FormulaCell[]; share: number }> {
  const area = cellCount(within) > CELLS_PER_READ ? await readUsedPart(sheetId, within) : within;
  if (!area) return yield { cells: [], share };
  try {
    if (cellCount(area) <= CELLS_PER_READ) return yield { cells: await readFormulasIn(sheetId, area), share };
  } catch (error) {
    if (!isTooLarge(error) || cellCount(area) === 1) throw error;
  }
  for (const half of halves(area)) yield* readFormulas(sheetId, half, share / 2);
}
