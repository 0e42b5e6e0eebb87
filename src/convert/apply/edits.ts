import { errorCode } from "../../excel/batch";
import type { Entry, Grid } from "../../excel/cell";
import { readNameFormulas, writeNameFormulas, type DefinedName } from "../../excel/convert/contents";
import { canWriteLegacyArrays, rewriteCells, type Write } from "../../excel/convert/writeCells";
import { cellsIn, isCells, type CellSite, type Extent, type Obstacle, type Site } from "../findings";
import { isRespelling, withSemicolons } from "../formula/tokenize";
import type { Convertible } from "../vbaFunctions";

/** "refit" replaces a converted formula by the edit's new `after` and `layout`. */
export type Direction = "convert" | "refit" | "revert";

/** One formula, and how far it has got on its way from `before` to `after` or back. */
export interface Edit<S extends Site = Site> {
  site: S;
  before: string;
  after: string;
  /** Whether `after` stands in each cell, or in the first only: as it is, or wrapped to fit the cells. */
  layout: "each" | "spill" | "fitted";
  extent: Extent;
  random: boolean;
  doubtful?: Convertible;
  /** "unknown" from the moment a write is sent until Excel has answered. */
  holds: "before" | "after" | "unknown";
  /** `after` as Excel spelled it back. Set once the conversion is known to have reached the workbook. */
  stored?: string;
  /** Why the last attempt left it alone. */
  obstacle?: Obstacle;
  /** It was put back as an ordinary formula, though it had been a legacy array. */
  lostBraces?: boolean;
}

type Found = Grid<Entry | undefined>;

export const formulasIn = ({ site, layout }: Edit): number => (layout === "each" ? cellsIn(site) : 1);

/** A write in parts can fail after its cells have been cleared. */
function isPartWritten({ holds, before, stored }: Edit, cells: Found[number]): boolean {
  const isOurs = (held: Entry | undefined): boolean => held === "" || held === before || held === stored;
  return holds === "unknown" && cells.length > 1 && cells.includes("") && cells.every(isOurs);
}

function stateOf(edit: Edit, cells: Found[number], direction: Direction): "done" | "due" | "edited" {
  const [first] = cells;
  const isAfter = first !== undefined && first === edit.stored;
  if (isPartWritten(edit, cells)) return "due";
  if (direction === "refit")
    return isAfter && cells.every((held) => held === first || held === "") ? "due" : "edited";
  if (direction === "convert") {
    // A legacy array reports its formula in every cell.
    const isBefore = cells.every((held) => held === edit.before);
    return isAfter ? "done" : isBefore ? "due" : "edited";
  }
  const own = edit.layout === "each" ? cells : [first];
  if (edit.stored !== undefined && own.includes(edit.stored)) return "due";
  return first === edit.before ? "done" : "edited";
}

/** Compares an edit with what its place holds now, and says whether to write it. */
function claim(edit: Edit, found: Found, direction: Direction, isProtected = false): boolean {
  const first = String(found[0]?.[0]);
  // Our write may have gone through unanswered, or a table may have copied it down its column.
  const mayHaveArrived = edit.holds === "unknown" || direction === "convert";
  if (mayHaveArrived && isRespelling(first, edit.after)) edit.stored = first;
  const state = stateOf(edit, found.flat(), direction);
  edit.obstacle =
    state === "done" ? undefined : isProtected ? "protected" : state === "edited" ? state : undefined;
  if (state === "done") edit.holds = direction === "revert" ? "before" : "after";
  if (state === "done" || edit.obstacle) return false;
  edit.holds = "unknown";
  return true;
}

function confirm(edit: Edit, formula: Entry | undefined, direction: Direction): void {
  edit.holds = direction === "revert" ? "before" : "after";
  if (direction !== "revert") edit.stored = String(formula);
}

function writeOf(edit: Edit<CellSite>, found: Found, direction: Direction, wasInterrupted: boolean): Write {
  const fill = (entry: (held: Entry | undefined, isFirst: boolean) => string | null): Write => ({
    formulas: found.map((line, down) => line.map((held, across) => entry(held, down + across === 0))),
  });
  const isInEach = edit.layout === "each";
  // Excel lets a legacy array be replaced only whole, and one write cannot stop halfway.
  if (direction !== "revert") return fill((_, isFirst) => (isFirst || isInEach ? edit.after : ""));
  const isOurs = (held: Entry | undefined): boolean => held === edit.stored;
  const isVacant = found.flat().every((held) => isOurs(held) || held === "");
  if (isInEach) return fill((held) => (isOurs(held) || (wasInterrupted && held === "") ? edit.before : null));
  const wasArray = cellsIn(edit.site) > 1;
  if (wasArray && isVacant && canWriteLegacyArrays()) return { legacyArray: edit.before };
  edit.lostBraces = wasArray;
  return fill((held, isFirst) => (isFirst ? edit.before : isOurs(held) ? "" : null));
}

async function writeCells(sheetId: string, edits: Edit<CellSite>[], direction: Direction): Promise<void> {
  let writes: (Write | undefined)[] = [];
  const areas = edits.map(({ site }) => site.area);
  const stored = await rewriteCells(sheetId, areas, (grids, isProtected) => {
    writes = edits.map((edit, index) => {
      const found = grids[index] ?? [];
      const wasInterrupted = edit.holds === "unknown";
      return claim(edit, found, direction, isProtected)
        ? writeOf(edit, found, direction, wasInterrupted)
        : undefined;
    });
    return writes;
  });
  edits.forEach((edit, index) => writes[index] && confirm(edit, stored[index]?.[0]?.[0], direction));
}

async function writeNames(edits: Edit<DefinedName>[], direction: Direction): Promise<void> {
  const found = await readNameFormulas(edits.map(({ site }) => site));
  const claimed = edits.filter((edit, index) => claim(edit, [[found[index]]], direction));
  const write = (spell: (formula: string) => string): Promise<string[]> =>
    writeNameFormulas(
      claimed.map(({ site, before, after }) => ({
        ...site,
        formula: spell(direction === "revert" ? before : after),
      })),
    );
  const stored = await write(String).catch((error: unknown) => {
    // Desktop Excel is reported to want the local list separator in a name.
    if (errorCode(error) !== "InvalidArgument" || claimed.length > 1) throw error;
    return write(withSemicolons);
  });
  claimed.forEach((edit, index) => confirm(edit, stored[index], direction));
}

export const isCellEdit = (edit: Edit): edit is Edit<CellSite> => isCells(edit.site);
const isNameEdit = (edit: Edit): edit is Edit<DefinedName> => !isCells(edit.site);

/** Writes one of `chunksBySheet`, except where something else is found than was expected. It can be repeated. */
export function writeChunk(edits: Edit[], direction: Direction): Promise<void> {
  const cells = edits.filter(isCellEdit);
  return cells[0]
    ? writeCells(cells[0].site.sheet.id, cells, direction)
    : writeNames(edits.filter(isNameEdit), direction);
}
