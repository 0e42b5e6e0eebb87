import { cellCount, MAX_COLUMNS, MAX_ROWS, parseAddress, type Area } from "../address";
import { roundTrip } from "../batch";
import type { Entry, Grid } from "../cell";
import { rangeAt, type Place } from "../places";
import { clusterAreas, cutOut } from "../reading/areas";
import { englishErrorCode } from "../reading/errorNames";
import { isTooLarge, send, type Order, type Query } from "../send";

/** With formulas of ordinary length, an answer of this many cells stays well under the web's 5 MB. */
const CELLS_PER_READ = 25_000;

export interface FormulaCell {
  row: number;
  column: number;
  formula: string;
  value: Entry;
}

const inEnglish = (value: Entry): Entry => (typeof value === "string" ? englishErrorCode(value) : value);

export function placeOn(sheetId: string, area: Area): Place {
  return { ...area, sheet: sheetId, sheetId };
}

/** Queues the loads for many areas, with neighbours in one range. The result reads them after the sync. */
export function queueAreas(
  context: Excel.RequestContext,
  sheetId: string,
  areas: Area[],
  property: "formulas" | "numberFormat",
): () => Grid<Entry>[] {
  const clusters = clusterAreas(areas.map((area, index) => ({ area, index })));
  const loaded = clusters.map((cluster) => ({
    cluster,
    range: rangeAt(context, placeOn(sheetId, cluster.area)).load(property),
  }));
  return () => {
    const grids: Grid<Entry>[] = [];
    for (const { cluster, range } of loaded) {
      for (const { area, index } of cluster.members)
        grids[index] = cutOut(range[property], cluster.area, area);
    }
    return grids;
  };
}

/** Asks the same of each area, in as few syncs as Excel's limits allow. */
async function askEach<T>(
  sheetId: string,
  areas: Area[],
  queue: (range: Excel.Range) => () => T,
): Promise<T[]> {
  const orders: Order<T>[] = [];
  const answers = areas.map((area) => {
    const query: Query<T> = {
      sheet: sheetId,
      cost: cellCount(area),
      queue: (context) => queue(rangeAt(context, placeOn(sheetId, area))),
    };
    return new Promise<T>((resolve, reject) => orders.push({ query, resolve, reject }));
  });
  const [all] = await Promise.all([Promise.all(answers), send(orders)]);
  return all;
}

/** Rejects with MissingSheet when the sheet has been deleted. */
export async function readValues(sheetId: string, areas: Area[]): Promise<Grid<Entry>[]> {
  const clusters = clusterAreas(areas.map((area, index) => ({ area, index })));
  const read = await askEach(
    sheetId,
    clusters.map(({ area }) => area),
    (range) => {
      range.load("values");
      return () => range.values.map((line) => line.map(inEnglish));
    },
  );
  const grids: Grid<Entry>[] = [];
  clusters.forEach((cluster, at) => {
    for (const { area, index } of cluster.members) grids[index] = cutOut(read[at] ?? [], cluster.area, area);
  });
  return grids;
}

/** For each area, whether any of its cells would be saved as an array formula, and whether all would. */
export function readSavedAsArray(sheetId: string, areas: Area[]): Promise<("all" | "some" | "none")[]> {
  return askEach(sheetId, areas, (range) => {
    range.load("savedAsArray");
    return () => (range.savedAsArray ? "all" : range.savedAsArray === null ? "some" : "none");
  });
}

/** Where the formula in the first cell of each area spills to. Only those near a spill are asked singly. */
export async function readSpills(sheetId: string, areas: Area[]): Promise<(Area | undefined)[]> {
  const clusters = clusterAreas(areas.map((area, index) => ({ area, index })));
  const haveSpills = await askEach(
    sheetId,
    clusters.map(({ area }) => area),
    (range) => {
      range.load("hasSpill");
      return () => range.hasSpill !== false;
    },
  );
  const near = clusters.flatMap(({ members }, at) => (haveSpills[at] ? members : []));
  const found = await askEach(
    sheetId,
    near.map(({ area }) => ({ ...area, rows: 1, columns: 1 })),
    (range) => {
      const spill = range.getSpillingToRangeOrNullObject().load("address");
      return () => (spill.isNullObject ? undefined : parseAddress(spill.address));
    },
  );
  const byIndex = new Map(near.map(({ index }, at) => [index, found[at]]));
  return areas.map((_, index) => byIndex.get(index));
}

function readUsedPart(sheetId: string, area: Area): Promise<Area | undefined> {
  return roundTrip((context) => {
    const used = rangeAt(context, placeOn(sheetId, area)).getUsedRangeOrNullObject(true).load("address");
    return () => (used.isNullObject ? undefined : parseAddress(used.address));
  });
}

function readFormulasIn(sheetId: string, area: Area): Promise<FormulaCell[]> {
  return roundTrip((context) => {
    const range = rangeAt(context, placeOn(sheetId, area)).load("formulas,values");
    return () => {
      const { formulas, values } = range;
      return formulas.flatMap((line, down) =>
        line.flatMap((formula, across) => {
          const value = values[down]?.[across];
          // A text that begins with "=" is reported as its own formula.
          const isFormula = typeof formula === "string" && formula.startsWith("=") && formula !== value;
          return isFormula
            ? { row: area.row + down, column: area.column + across, formula, value: inEnglish(value) }
            : [];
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
