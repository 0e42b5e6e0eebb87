import { cellCount, intersect } from "../excel/address";
import type { Cell, Grid } from "../excel/cell";
import { firstCell } from "../excel/reading/areas";
import type { Place } from "../excel/places";
import { readCells, usedPart } from "../excel/reading/cells";
import { readFills, readFontColors, readHidden, type Color } from "../excel/reading/formats";
import { MissingSheet } from "../excel/send";
import { readSheetNames } from "../excel/reading/workbook";
import { overlaps, sameSheet } from "./arguments/references";
import { invalidValue } from "./errors";
import { requireCalculated } from "./freshness/pending";

/** The last value of a column is nearly always among this many cells at the end of its used part. */
const COLUMN_TAIL = 200;

function calculated(cells: Grid): Grid {
  for (const row of cells) row.forEach(requireCalculated);
  return cells;
}

/** The cells of `place`, with the calling cell as a blank: a result must not depend on itself. */
async function readWithout(place: Place, caller: Place): Promise<Grid> {
  const cells = await readCells(place);
  if (!overlaps(place, caller)) return cells;
  const isCaller = (row: number, column: number): boolean =>
    intersect(caller, { row: place.row + row, column: place.column + column, rows: 1, columns: 1 }) !==
    undefined;
  return cells.map((line, row) => line.map((cell, column) => (isCaller(row, column) ? null : cell)));
}

export async function sheetAtOffset(from: string, offset: number): Promise<string> {
  const names = await readSheetNames();
  const position = names.findIndex((name) => sameSheet(name, from));
  if (position < 0) throw new MissingSheet(from);
  const sheet = names[position + offset];
  if (sheet === undefined) throw invalidValue(`There is no sheet at offset ${offset} from "${from}".`);
  return sheet;
}

/** The cells of `place`, from its first to the last that is in use. */
export async function readToLastUsed(place: Place): Promise<Grid> {
  const used = await usedPart(place);
  if (!used) return [[null]];
  const rows = used.row + used.rows - place.row;
  return calculated(await readCells({ ...place, rows, columns: used.column + used.columns - place.column }));
}

/** The rows of `place` on the first sheet, then on the second, and so on. */
export async function readOnEverySheet(place: Place, caller: Place): Promise<Grid> {
  const readOn = async (sheet: string): Promise<Grid> => {
    const used = await usedPart({ ...place, sheet });
    return used ? readWithout(used, caller) : [];
  };
  return calculated((await Promise.all((await readSheetNames()).map(readOn))).flat());
}

/** The last value of a whole row or column; "" if there is none. */
export async function lastValueIn(line: Place, caller: Place): Promise<Cell> {
  const used = await usedPart(line);
  if (!used) return "";
  const lastOf = async (part: Place): Promise<Cell | undefined> =>
    (await readWithout(part, caller)).flat().findLast((cell) => cell !== null && cell !== "");
  const rows = Math.min(used.rows, COLUMN_TAIL);
  const inTail = await lastOf({ ...used, row: used.row + used.rows - rows, rows });
  const last = inTail ?? (rows < used.rows ? await lastOf(used) : undefined) ?? "";
  requireCalculated(last);
  return last;
}

export async function countVisibleCells(place: Place, caller: Place): Promise<number> {
  const used = await usedPart(place);
  if (!used) return 0;
  const [cells, hidden] = await Promise.all([readWithout(used, caller), readHidden(used)]);
  const countIn = (row: Cell[]): number =>
    row.filter((cell, column) => cell !== null && !hidden.columns[column]).length;
  return cells.reduce((count, line, row) => count + (hidden.rows[row] ? 0 : countIn(line)), 0);
}

/** One of the two colours of a cell. */
export interface ColorSource {
  read(place: Place): Promise<Grid<Color>>;
  /** That of a cell which nobody has formatted. */
  plain: Color;
}

export const FILL: ColorSource = { read: readFills, plain: "" };
export const FONT: ColorSource = { read: readFontColors, plain: "#000000" };

export async function colorOf(sample: Place, source: ColorSource): Promise<Color> {
  const color = (await source.read(firstCell(sample)))[0]?.[0] ?? "";
  if (color === "" && source === FONT) throw invalidValue("The text in sample has more than one colour.");
  return color;
}

export async function countColoredLike(place: Place, sample: Place, source: ColorSource): Promise<number> {
  const readUsed = async (): Promise<Grid<Color>> => {
    const used = await usedPart(place, "formats");
    return used ? source.read(used) : [];
  };
  const [wanted, grid] = await Promise.all([colorOf(sample, source), readUsed()]);
  const colors = grid.flat();
  const unused = wanted === source.plain ? cellCount(place) - colors.length : 0;
  return colors.filter((color) => color === wanted).length + unused;
}

export async function readColoredLike(
  place: Place,
  sample: Place,
  source: ColorSource,
  caller: Place,
): Promise<Grid> {
  const used = await usedPart(place);
  if (!used) return [];
  const [wanted, colors, cells] = await Promise.all([
    colorOf(sample, source),
    source.read(used),
    readWithout(used, caller),
  ]);
  return calculated(cells.map((line, row) => line.filter((_, column) => colors[row]?.[column] === wanted)));
}
