/**
 * From a change handler to the timestamp rules that could stand in for it. The sheet is cut wherever the code
 * mentions a row, and one cell is tried in each piece of each column.
 */
import { getFormatDateInfo } from "numfmt";
import { MAX_COLUMNS, MAX_ROWS } from "../../excel/address";
import type { Place } from "../../excel/places";
import { sideEffectsOf, stoppedIn, type Macro } from "./macro";
import { EditProbe, type CellStamp, type EditOutcome } from "./probeEdit";
import { cellAt } from "./scratchWorkbook";
import { stampValueOf } from "./stampValues";
import type { Findings, Shortfall, StampFinding } from "./types";

const MAX_RULES_FOR_A_HANDLER = 12;
const MAX_LITERALS = 24;
const MAX_ROW_CUTS = 40;

/** A range that ends further down than this is taken to have no end. */
const LAST_ROW_TRIED = 20_000;

interface Piece {
  place: Place;
  outcome: EditOutcome;
}

function literalsIn(code: string): { texts: string[]; numbers: number[] } {
  const tokens = [...code.matchAll(/"((?:[^"\n]|"")*)"|'.*|[^"'\n]+/g)].filter(
    ([token]) => !token.startsWith("'"),
  );
  const texts = tokens.flatMap(([, text]) => (text?.trim() ? [text.replaceAll('""', '"')] : []));
  const numbers = tokens.flatMap(([token]) => token.match(/\d+/g) ?? []).map(Number);
  return {
    texts: [...new Set(texts)].slice(0, MAX_LITERALS),
    numbers: [...new Set(numbers)].slice(0, MAX_LITERALS),
  };
}

/** From each cut to the next. */
function spansOf(cuts: number[], last: number, end: number): [start: number, length: number][] {
  const starts = [...new Set([0, ...cuts])].filter((cut) => cut >= 0 && cut <= last).sort((a, b) => a - b);
  return starts.map((start, index) => [start, (starts[index + 1] ?? end) - start]);
}

function probeSheet(macro: Macro, sheet: string, code: string): Piece[] {
  const { texts, numbers } = literalsIn(code);
  const used = macro.workbook.usedArea(sheet) ?? cellAt(sheet, 0, 0);
  const probe = (row: number, column: number): EditOutcome =>
    new EditProbe(macro, cellAt(sheet, row, column), [...texts, ...numbers]).outcome();
  const nearColumns = Array.from(
    { length: Math.min(100, Math.max(28, used.column + used.columns + 2)) },
    (_, column) => column,
  );
  const numberCuts = numbers.flatMap((number) => [number - 1, number]);
  // The areas that names and tables stand for show only when the code runs.
  const areas = nearColumns
    .flatMap((column) => probe(1, column).recording.areas)
    .filter((area) => area.sheet === sheet);
  const rowCuts = [...new Set([...areas.flatMap(({ row, rows }) => [row, row + rows]), ...numberCuts])].slice(
    0,
    MAX_ROW_CUTS,
  );
  const columnCuts = [
    ...nearColumns,
    ...numberCuts.filter((cut) => cut < 200),
    ...areas.flatMap(({ column, columns }) => [column, column + columns]),
  ];
  const rowSpans = spansOf([1, ...rowCuts], LAST_ROW_TRIED, MAX_ROWS);
  return spansOf(columnCuts, MAX_COLUMNS - 2, MAX_COLUMNS).flatMap(([column, columns]) =>
    rowSpans.map(([row, rows]) => ({
      place: { sheet, row, column, rows, columns },
      outcome: probe(row, column),
    })),
  );
}

/** Joins the places that touch along one side. They must be in order along it. */
function joinPlaces(places: Place[], side: "row" | "column"): Place[] {
  const [length, across, width] =
    side === "row" ? (["rows", "column", "columns"] as const) : (["columns", "row", "rows"] as const);
  const joined: Place[] = [];
  for (const place of places) {
    const before = joined.find(
      (other) =>
        other[across] === place[across] &&
        other[width] === place[width] &&
        other[side] + other[length] === place[side],
    );
    if (before) before[length] += place[length];
    else joined.push({ ...place });
  }
  return joined;
}

/** The stamps keep the look that their column has, unless that hides the time: a rule stores only what it shows. */
function columnFormat({ workbook }: Macro, { column, numberFormat }: CellStamp, watched: Place): string {
  const formats = workbook.cells("numberFormats", {
    ...watched,
    rows: Math.min(watched.rows, 10),
    column,
    columns: 1,
  });
  const { type } = getFormatDateInfo(numberFormat);
  return formats.flat().find((format) => getFormatDateInfo(format).type === type) ?? numberFormat;
}

/** `code` is the text of the handler and of what it may call. */
export function findStamps(macro: Macro, sheet: string, code: string): Findings {
  const pieces = probeSheet(macro, sheet, code);
  // A "last changed" cell looks like a stamp to an edit in its own row.
  const elsewhere = pieces.flatMap(({ place: edited, outcome }) =>
    outcome.recording.writes.filter(
      ({ place, value }) => (place.row !== edited.row || place.sheet !== sheet) && stampValueOf(value),
    ),
  );
  const isFixedCell = (row: number, column: number): boolean =>
    elsewhere.some(({ place }) => place.sheet === sheet && place.row === row && place.column === column);
  const groups = new Map<string, { stamp: CellStamp; pieces: Piece[] }>();
  for (const piece of pieces) {
    for (const stamp of piece.outcome.stamps) {
      if (isFixedCell(piece.place.row, stamp.column) || piece.place.column === stamp.userColumn) continue;
      const key = JSON.stringify(stamp);
      if (!groups.get(key)?.pieces.push(piece)) groups.set(key, { stamp, pieces: [piece] });
    }
  }
  const shortfalls: Shortfall[] = elsewhere.length > 0 ? [{ kind: "stampElsewhere" }] : [];
  if (groups.size > MAX_RULES_FOR_A_HANDLER)
    return { seeks: [], stamps: [], shortfalls: [{ kind: "scatteredStamps" }] };

  const written = new Set([...groups.values()].flatMap(({ stamp }) => [stamp.column, stamp.userColumn]));
  const stamps = [...groups.values()].flatMap(({ stamp, pieces }): StampFinding[] => {
    const places = pieces.map(({ place }) => place).filter(({ column }) => !written.has(column));
    const watched = joinPlaces(joinPlaces(places, "row"), "column");
    const { choosesFormat, ...finding } = stamp;
    if (!watched[0]) return [];
    return [
      {
        ...finding,
        watched,
        numberFormat: choosesFormat ? stamp.numberFormat : columnFormat(macro, stamp, watched[0]),
      },
    ];
  });
  const runs = [...groups.values()].flatMap(({ pieces }) => pieces[0]?.outcome.recording ?? []);
  for (const run of runs)
    shortfalls.push(...stoppedIn(run), ...sideEffectsOf(run, ({ column }) => written.has(column)));
  const refused = pieces.find(
    ({ outcome }) => outcome.recording.stoppedBy && outcome.recording.stoppedBy.kind !== "runtime",
  );
  if (refused && stamps.length === 0) shortfalls.push(...stoppedIn(refused.outcome.recording));
  return { seeks: [], stamps, shortfalls };
}
