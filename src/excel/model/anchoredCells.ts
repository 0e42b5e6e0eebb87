import { cellCount, parseAddress, type Area } from "../address";
import type { Entry } from "../cell";
import {
  anchoredRange,
  enterableContents,
  flatten,
  isFormula,
  PLACE_PROPERTIES,
  placeOf,
  queueProtection,
  rangeAt,
  type Place,
} from "../places";
import { isTooLarge, send } from "../send";
import { queueHasHiddenRows } from "../writing";

/** How much to read of some cells. Each from "values" on includes the one before. */
export type Detail = "size" | "entries" | "values" | "formulas" | "contents";

export interface Cells {
  place: Place;
  /** With "size": the part that is in use, if any is. */
  used?: Area;
  /** With "values": row by row, with null for a blank. */
  values: (Entry | null)[];
  /** With "values": the first cell's. With "contents": every cell's. */
  numberFormats: string[];
  /** With "formulas": what to enter to get the cells back. With "entries" the same, but text is not marked. */
  contents: Entry[];
  /** With "contents": what the first cell shows, and what stands in the way of writing. */
  firstText: string;
  onProtectedSheet: boolean;
  locked: boolean;
  hasHiddenRows: boolean;
}

/** What is known of a hidden name. Each step is safe to ask for only when the one before has been seen. */
export interface Anchor {
  formula?: string;
  isRange?: boolean;
  cells?: Cells;
}

export interface AnchorRequest {
  name: string;
  detail: Detail;
  known: Anchor;
}

type Details = Omit<Cells, "place">;

const UNREAD: Details = {
  values: [],
  numberFormats: [],
  contents: [],
  firstText: "",
  onProtectedSheet: false,
  locked: false,
  hasHiddenRows: false,
};

function queueSize(range: Excel.Range): () => Details {
  const used = range.getUsedRangeOrNullObject(true).load("address");
  return () => ({ ...UNREAD, used: used.isNullObject ? undefined : parseAddress(used.address) });
}

function queueEntries(range: Excel.Range): () => Details {
  range.load("formulas");
  return () => ({ ...UNREAD, contents: flatten<Entry>(range.formulas) });
}

function queueValues(range: Excel.Range): () => Details {
  const first = range.load("values,valueTypes").getCell(0, 0).load("numberFormat,text");
  return () => {
    const types = flatten(range.valueTypes);
    return {
      ...UNREAD,
      values: flatten<Entry>(range.values).map((value, index) => (types[index] === "Empty" ? null : value)),
      numberFormats: flatten<string>(first.numberFormat),
      firstText: first.text[0]?.[0] ?? "",
    };
  };
}

function queueFormulas(range: Excel.Range): () => Details {
  const values = queueValues(range.load("formulas"));
  return () => ({ ...values(), contents: enterableContents(range.values, range.formulas) });
}

function queueContents(range: Excel.Range): () => Details {
  const formulas = queueFormulas(range.load("numberFormat"));
  const protection = queueProtection(range);
  const hasHiddenRows = queueHasHiddenRows(range);
  return () => ({
    ...formulas(),
    numberFormats: flatten<string>(range.numberFormat),
    onProtectedSheet: protection() !== "none",
    locked: protection() === "locked",
    hasHiddenRows: hasHiddenRows(),
  });
}

const QUEUES = {
  size: queueSize,
  entries: queueEntries,
  values: queueValues,
  formulas: queueFormulas,
  contents: queueContents,
};

/** It fails the batch if the name has broken since `known` was read. */
export function queueAnchor(
  context: Excel.RequestContext,
  { name, detail, known }: AnchorRequest,
): () => Anchor {
  const { names } = context.workbook;
  const item = names.getItemOrNullObject(name).load("formula");
  if (known.formula === undefined) return () => (item.isNullObject ? {} : { formula: item.formula });
  if (!known.isRange) {
    const maybe = names.getItem(name).getRangeOrNullObject().load("rowCount");
    return () => ({ formula: item.formula, isRange: !maybe.isNullObject });
  }
  const range = anchoredRange(context, name).load(PLACE_PROPERTIES);
  const details = QUEUES[detail](range);
  return () => ({ formula: item.formula, isRange: true, cells: { ...details(), place: placeOf(range) } });
}

/** Whether all that can be known of an anchor has been read. */
export function isComplete(anchor: Anchor | undefined): boolean {
  return anchor !== undefined && (anchor.formula === undefined || anchor.isRange === false || !!anchor.cells);
}

/** A name that points at cells of this workbook and yet gives no range: another window has the focus. */
export function isUnreachable({ formula = "", isRange }: Anchor): boolean {
  if (isRange !== false || formula.includes("#REF!")) return false;
  const sheet = parseAddress(formula.slice(1))?.sheet;
  return sheet === undefined ? /^=[^[\]\s!]+\[.+\]$/.test(formula) : !sheet.includes("[");
}

export function holdsFormulas({ contents }: Cells): boolean {
  return contents.some(isFormula);
}

/** Roughly how many bytes it takes to read these cells. */
export function payloadOf({ values, contents }: Cells): number {
  return [...values, ...contents].reduce<number>((sum, entry) => sum + String(entry).length + 15, 0);
}

function join(top: Cells, bottom: Cells): Cells {
  return {
    ...top,
    place: { ...top.place, rows: top.place.rows + bottom.place.rows },
    values: [...top.values, ...bottom.values],
    numberFormats: [...top.numberFormats, ...bottom.numberFormats],
    contents: [...top.contents, ...bottom.contents],
    locked: top.locked || bottom.locked,
    hasHiddenRows: top.hasHiddenRows || bottom.hasHiddenRows,
  };
}

/** Reads ranges in as many syncs as the web's 5 MB requires. Undefined for one with a row that never fits. */
export async function readInParts(
  wanted: { place: Place; detail: Detail }[],
): Promise<(Cells | undefined)[]> {
  const outcomes: ({ cells: Cells } | { error: unknown })[] = [];
  await send(
    wanted.map(({ place, detail }, at) => ({
      query: { cost: cellCount(place), queue: (context) => QUEUES[detail](rangeAt(context, place)) },
      resolve: (details) => (outcomes[at] = { cells: { ...(details as Details), place } }),
      reject: (error) => (outcomes[at] = { error }),
    })),
  );
  const found: (Cells | undefined)[] = [];
  for (const [at, { place, detail }] of wanted.entries()) {
    const outcome = outcomes[at] ?? { error: undefined };
    if ("error" in outcome && !isTooLarge(outcome.error)) throw outcome.error;
    found.push("cells" in outcome ? outcome.cells : await readHalves(place, detail));
  }
  return found;
}

async function readHalves(place: Place, detail: Detail): Promise<Cells | undefined> {
  const rows = place.rows >> 1;
  if (rows === 0) return undefined;
  const [top] = await readInParts([{ place: { ...place, rows }, detail }]);
  if (!top) return undefined;
  const rest = { ...place, row: place.row + rows, rows: place.rows - rows };
  const [bottom] = await readInParts([{ place: rest, detail }]);
  return bottom && join(top, bottom);
}
