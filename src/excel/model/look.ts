import type { RoundTrip } from "../batch";
import type { Entry } from "../cell";
import {
  anchoredRange,
  enterableContents,
  flatten,
  PLACE_PROPERTIES,
  placeOf,
  queueProtection,
  type Place,
} from "../places";
import { queueDeleteSetting } from "./store";
import { queueResume } from "./suspension";

/** How much to read of the cells behind a hidden name. */
export type Detail = "size" | "values" | "contents";

export interface Cells {
  place: Place;
  /** With "size": how many cells lie within the part that is in use. */
  usedCells: number;
  /** With "values" and "contents": row by row, with null for a blank. */
  values: (Entry | null)[];
  /** With "contents": the constants and formulas, and what stands in the way of writing. */
  contents: Entry[];
  firstText: string;
  locked: boolean;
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

export interface Look {
  settings: Map<string, unknown>;
  anchors: Map<string, Anchor>;
  manualCalculation: boolean;
  readOnly: boolean;
  decimalSeparator: string;
}

function queueValues(range: Excel.Range): () => Partial<Cells> {
  range.load("values,valueTypes");
  return () => {
    const types = flatten(range.valueTypes);
    return {
      values: flatten<Entry>(range.values).map((value, index) => (types[index] === "Empty" ? null : value)),
    };
  };
}

function queueContents(range: Excel.Range): () => Partial<Cells> {
  const values = queueValues(range);
  const protection = queueProtection(range.load("formulas"));
  const first = range.getCell(0, 0).load("text");
  return () => ({
    ...values(),
    contents: enterableContents(range.values, range.formulas),
    firstText: first.text[0]?.[0] ?? "",
    locked: protection() === "locked",
  });
}

function queueSize(range: Excel.Range): () => Partial<Cells> {
  const used = range.getUsedRangeOrNullObject(true).load("rowCount,columnCount");
  return () => ({ usedCells: used.isNullObject ? 0 : used.rowCount * used.columnCount });
}

const DETAILS = { size: queueSize, values: queueValues, contents: queueContents };
const UNREAD = { usedCells: 0, values: [], contents: [], firstText: "", locked: false };

function queueAnchor(context: Excel.RequestContext, { name, detail, known }: AnchorRequest): () => Anchor {
  const { names } = context.workbook;
  const item = names.getItemOrNullObject(name).load("formula");
  if (known.formula === undefined) return () => (item.isNullObject ? {} : { formula: item.formula });
  if (!known.isRange) {
    const maybe = names.getItem(name).getRangeOrNullObject().load("rowCount");
    return () => ({ formula: item.formula, isRange: !maybe.isNullObject });
  }
  const range = anchoredRange(context, name).load(PLACE_PROPERTIES);
  const details = DETAILS[detail](range);
  return () => ({
    formula: item.formula,
    isRange: true,
    cells: { ...UNREAD, ...details(), place: placeOf(range) },
  });
}

/**
 * Switches events back on and then reads everything that rules depend on, in one round trip: an edit is
 * either seen here or raises an event. Fails if a name has broken since it was last seen. It follows every
 * edit, so it uses no member that Office.js sends as a write: older builds clear the undo list for those.
 */
export function look(trip: RoundTrip, requests: AnchorRequest[], deleteSettings: string[]): Promise<Look> {
  return trip((context) => {
    const resumed = queueResume(context);
    for (const key of deleteSettings) queueDeleteSetting(context, key);
    const workbook = context.workbook.load("readOnly");
    const application = workbook.application.load("calculationMode,decimalSeparator");
    const settings = workbook.settings.load("items/key,items/value");
    const anchors = requests.map((request) => [request.name, queueAnchor(context, request)] as const);
    return () => {
      resumed();
      return {
        settings: new Map(settings.items.map(({ key, value }) => [key, value])),
        anchors: new Map(anchors.map(([name, read]) => [name, read()])),
        manualCalculation: application.calculationMode === "Manual",
        readOnly: workbook.readOnly,
        decimalSeparator: application.decimalSeparator,
      };
    };
  });
}
