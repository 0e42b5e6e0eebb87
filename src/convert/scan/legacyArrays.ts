/*
 * Office.js does not give the extent of a Ctrl+Shift+Enter formula: each of its cells reports the formula, and
 * `savedAsArray` is true for dynamic formulas too. The file gives it. Without the file, cells that could be one
 * array are kept together, and their converted result shows what they are.
 */
import { cellCount, type Area } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import { readSavedAsArray } from "../../excel/convert/readCells";
import { joinAreas } from "../../excel/convert/rectangles";
import { groupBy } from "../../excel/send";
import type { SavedCells } from "../code/savedResults";
import { cellKey, isLegacyArray, type CellSite, type Extent, type Finding } from "../findings";
import { needsSize } from "../formula/rewrite";

/** More cells or characters than this are taken for a filled range. They would not fit into one write. */
const MAX_UNCLEAR_CELLS = 2000;
const MAX_UNCLEAR_CHARACTERS = 1_000_000;

/** A table holds no array of several cells. */
const IN_TABLE = /\[(@|#This Row)/i;

export interface CellFinding extends Finding<CellSite> {
  value: Entry;
}

type Cells = Map<number, CellFinding>;

/** Takes the cells of `area` out of `cells`, if they all report the same formula. */
function take(cells: Cells, area: Area): CellFinding[] {
  const keyAt = (index: number): number =>
    cellKey(area.row + Math.floor(index / area.columns), area.column + (index % area.columns));
  const members: CellFinding[] = [];
  for (let index = 0; index < cellCount(area); index++) {
    const cell = cells.get(keyAt(index));
    if (!cell || cell.formula !== (members[0] ?? cell).formula) return [];
    members.push(cell);
  }
  members.forEach((_, index) => cells.delete(keyAt(index)));
  return members;
}

/** One RandomIntegers array holds no number twice. Two that touch do, while their values are still there. */
function repeatsIntegers({ formula, calls: [call] }: Finding, members: CellFinding[]): boolean {
  if (!call || call.vba.becomes?.ownName !== undefined || !needsSize(call)) return false;
  const standsAlone = /^=\s*\)\s*$/.test(formula.slice(0, call.start) + formula.slice(call.open + 1));
  const numbers = members.map(({ value }) => value).filter((value) => typeof value === "number");
  return standsAlone && new Set(numbers).size < numbers.length;
}

function join(cells: Cells, { row, column, rows, columns }: Area, extent: Extent): Finding<CellSite>[] {
  const area = { row, column, rows, columns };
  const members = take(cells, area);
  if (!members[0]) return [];
  const joined: Finding<CellSite> = { ...members[0], site: { ...members[0].site, area }, extent };
  joined.obstacle = members.find(({ obstacle }) => obstacle)?.obstacle;
  const spills = isLegacyArray(joined) ? joined.calls : [];
  joined.warnings = [
    ...members.flatMap(({ warnings }) => warnings),
    ...spills.map(({ vba }): Finding["warnings"][number] => [vba, "becomesSpill"]),
  ];
  if (extent === "unclear" && repeatsIntegers(joined, members)) joined.obstacle ??= "unclearArray";
  return [joined];
}

function joinAsSaved(cells: Cells, saved: SavedCells): Finding<CellSite>[] {
  const joined: Finding<CellSite>[] = [];
  for (const { site } of cells.values()) {
    const array = saved.arrayFrom(site.area);
    const isOrdinary = !array && saved.valueAt(site.area.row, site.area.column) !== undefined;
    if (array?.isDynamic) joined.push(...join(cells, site.area, "free"));
    else if (array ?? isOrdinary) joined.push(...join(cells, array ?? site.area, "fixed"));
  }
  return joined;
}

async function joinUnclear(sheetId: string, cells: Cells): Promise<Finding<CellSite>[]> {
  const candidates = [...cells.values()].filter(({ formula }) => !IN_TABLE.test(formula));
  const areas = groupBy(candidates, ({ formula }) => formula).flatMap((group) => {
    const most = Math.min(MAX_UNCLEAR_CELLS, MAX_UNCLEAR_CHARACTERS / (group[0]?.formula.length ?? 1));
    return joinAreas(group.map(({ site }) => site.area)).filter(
      (area) => cellCount(area) > 1 && cellCount(area) <= most,
    );
  });
  const answers = areas.length > 0 ? await readSavedAsArray(sheetId, areas) : [];
  return areas.flatMap((area, index) => (answers[index] === "none" ? [] : join(cells, area, "unclear")));
}

/** The findings of one sheet in reading order, with the cells of each legacy array as one. */
export async function joinLegacyArrays(
  sheetId: string,
  findings: CellFinding[],
  saved: SavedCells | undefined,
): Promise<Finding<CellSite>[]> {
  const keyOf = ({ site: { area } }: Finding<CellSite>): number => cellKey(area.row, area.column);
  const cells: Cells = new Map(findings.map((cell) => [keyOf(cell), cell]));
  const known = saved ? joinAsSaved(cells, saved) : [];
  const unclear = await joinUnclear(sheetId, cells);
  return [...known, ...unclear, ...cells.values()].sort((a, b) => keyOf(a) - keyOf(b));
}
