import { intersect, MAX_COLUMNS } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import { readInParts, type Cells, type Detail } from "../../excel/model/anchoredCells";
import { isFormula, onSameSheet, type Place } from "../../excel/places";
import { digestOf } from "../store/digest";
import type { ResolvedTimestamp } from "./resolvedTimestamp";

/** Excel rewrites these in a formula when cells move or a sheet is renamed, and that is no edit. */
const REFERENCES = /('[^']*'|[\p{L}\d_.]+)!|\$?[A-Z]{1,3}\$?\d+|#REF!/gu;

/** What a ticked and an empty box are called in English, German and French. */
const BOOLEAN_NAMES = { true: ["true", "wahr", "vrai"], false: ["false", "falsch", "faux"] };

/** Some rows of a sheet. */
export interface Span {
  row: number;
  rows: number;
}

/** One row, as far as a timestamp rule cares. */
export interface Row {
  /** A digest of the watched cells; "" when all are blank. */
  content: string;
  /** The same without what can change with no edit: references, and cells that rules write to. */
  typed: string;
  /** It calls for a stamp: a watched cell holds something, or shows the rule's value if it has one. */
  qualifies: boolean;
  /** A formula decides that, so it can change with no edit. */
  isCalculated: boolean;
  stamp: Entry;
  user: Entry;
}

export const BLANK_ROW: Row = {
  content: "",
  typed: "",
  qualifies: false,
  isCalculated: false,
  stamp: "",
  user: "",
};

export interface RowsRead {
  /** Every row that was asked for, by its number on the sheet. */
  rows: Map<number, Row>;
  /** The parts of the stamp and name columns that were read. */
  written: Cells[];
}

export interface RowRequest {
  timestamp: ResolvedTimestamp;
  spans: Span[];
}

/** Case and outer spaces aside. */
function showsValue(shown: Entry | null, wanted: string): boolean {
  const text = wanted.trim().toLowerCase();
  if (typeof shown === "boolean") return BOOLEAN_NAMES[`${shown}`].includes(text);
  if (typeof shown !== "number") return (shown ?? "").trim().toLowerCase() === text;
  const [, digits = "", percent] = /^(.+?)\s*(%?)$/.exec(text.replace(",", ".")) ?? [];
  return shown === Number(percent ? `${digits}e-2` : digits || NaN);
}

interface Part {
  role: "stamp" | "user" | number;
  place: Place;
  detail: Detail;
}

function partsOf({ timestamp: { rule, watched, stamp, user }, spans }: RowRequest): Part[] {
  const detail = rule.onlyWhen === undefined ? "entries" : "formulas";
  const ranges: Part[] = [
    ...watched.map(({ place }, role) => ({ role, place, detail }) as const),
    { role: "stamp", place: stamp, detail: "contents" },
    ...(user ? [{ role: "user", place: user, detail: "contents" } as const] : []),
  ];
  return spans.flatMap((span) =>
    ranges.flatMap((range) => {
      // Of whole rows, only the columns that are in use.
      const used =
        range.place.columns > 100 && typeof range.role === "number" ? watched[range.role]?.used : undefined;
      const area = intersect(range.place, {
        column: used?.column ?? 0,
        columns: used?.columns ?? MAX_COLUMNS,
        ...span,
      });
      return area ? [{ ...range, place: { ...range.place, ...area } }] : [];
    }),
  );
}

function toRows(
  { timestamp }: RowRequest,
  parts: (Part & { cells: Cells })[],
  ours: Place[],
): Map<number, Row> {
  const { rule, watched, stamp } = timestamp;
  const oursHere = ours.filter((place) => onSameSheet(place, stamp));
  const rows = new Map<number, Row>();
  for (const { role, place, cells } of parts) {
    cells.contents.forEach((entry, index) => {
      const [number, column] = [
        place.row + Math.floor(index / place.columns),
        place.column + (index % place.columns),
      ];
      const row = rows.get(number) ?? { ...BLANK_ROW };
      rows.set(number, row);
      // A cell that an array spills into has a value and no content. It counts as a formula.
      if (typeof role !== "number") row[role] = entry === "" && cells.values[index] !== null ? "=" : entry;
      if (typeof role !== "number" || entry === "") return;
      const label = `\0${role},${column - (watched[role]?.place.column ?? 0)}:`;
      row.content += label + String(entry);
      row.qualifies ||= rule.onlyWhen === undefined || showsValue(cells.values[index] ?? null, rule.onlyWhen);
      row.isCalculated ||= rule.onlyWhen !== undefined && isFormula(entry);
      if (oursHere.some((own) => intersect(own, { row: number, column, rows: 1, columns: 1 }))) return;
      row.typed += label + (isFormula(entry) ? String(entry).replace(REFERENCES, "") : String(entry));
    });
  }
  for (const row of rows.values()) {
    const { content, typed } = row;
    row.content = content && digestOf(content);
    row.typed = typed === content ? row.content : typed && digestOf(typed);
  }
  return rows;
}

/** Reads some rows for each of several rules, in one sync unless they are large. `ours` are cells that rules write. */
export async function readRows(requests: RowRequest[], ours: Place[]): Promise<RowsRead[]> {
  const parts = requests.map(partsOf);
  const found = await readInParts(parts.flat());
  return requests.map((request, at) => {
    const read = (parts[at] ?? []).map((part) => {
      const cells = found.shift();
      if (!cells) throw new Error("One row holds more text than Excel on the web hands over.");
      return { ...part, cells };
    });
    const written = read.filter(({ role }) => typeof role !== "number").map(({ cells }) => cells);
    return { rows: toRows(request, read, ours), written };
  });
}
