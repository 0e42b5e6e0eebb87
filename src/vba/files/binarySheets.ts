/* MS-XLSB: the parts of an .xlsb are runs of records. */
import type { Entry } from "../../excel/cell";
import { viewOf } from "./bytes";
import { decode, UTF_16 } from "./codePages";
import { errorOf } from "./errorCodes";
import type { SavedResults } from "./types";

const RECORD = { row: 0, cellMetadata: 49, sheetProperties: 147, sheet: 156, array: 426 };

/** A record's type and size are each written seven bits to a byte. One that is cut short ends the run. */
function* records(part: Uint8Array): Generator<[type: number, content: Uint8Array]> {
  let at = 0;
  function nextNumber(): number {
    let number = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80 && shift < 28; shift += 7) {
      byte = part[at++] ?? 0;
      number |= (byte & 0x7f) << shift;
    }
    return number;
  }
  while (at < part.length) {
    const [type, size] = [nextNumber(), nextNumber()];
    if (at + size > part.length) return;
    yield [type, part.subarray(at, (at += size))];
  }
}

function textAt(content: Uint8Array, at: number): string {
  const length = Math.max(0, viewOf(content).getInt32(at, true));
  return decode(content.subarray(at + 4, at + 4 + 2 * length), UTF_16);
}

/** How the record of each type of formula holds its result. */
const RESULTS = new Map<number, (content: Uint8Array) => Entry>([
  [8, (content) => textAt(content, 8)],
  [9, (content) => viewOf(content).getFloat64(8, true)],
  [10, (content) => content[8] === 1],
  [11, (content) => errorOf(viewOf(content).getUint8(8))],
]);

export function listSheets(workbook: Uint8Array): { name: string; relation?: string }[] {
  const sheets = [];
  for (const [type, content] of records(workbook)) {
    if (type !== RECORD.sheet) continue;
    const relation = textAt(content, 8);
    sheets.push({ name: textAt(content, 12 + 2 * relation.length), relation });
  }
  return sheets;
}

export function codeNameIn(sheetStart: Uint8Array): string | undefined {
  for (const [type, content] of records(sheetStart)) {
    if (type === RECORD.sheetProperties) return textAt(content, 19);
  }
  return undefined;
}

export function resultsIn(sheet: Uint8Array): SavedResults {
  const results: SavedResults = { cells: [], arrays: [] };
  let [row, previous, isDynamic] = [0, -1, false];
  for (const [type, content] of records(sheet)) {
    const field = (index: number): number => viewOf(content).getUint32(4 * index, true);
    const value = RESULTS.get(type)?.(content);
    if (value !== undefined) {
      results.cells.push({ row, column: field(0), value });
      isDynamic = previous === RECORD.cellMetadata;
    }
    if (type === RECORD.row) row = field(0);
    if (type === RECORD.array) {
      const [rows, columns] = [field(1) - field(0) + 1, field(3) - field(2) + 1];
      results.arrays.push({ row: field(0), column: field(2), rows, columns, isDynamic });
    }
    previous = type;
  }
  return results;
}
