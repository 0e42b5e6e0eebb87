/* MS-XLS: one stream of records, with the workbook's own first and then a run for each sheet. */
import type { Entry } from "../../excel/cell";
import { viewOf } from "./bytes";
import { decode, UTF_16 } from "./codePages";
import { openCompoundFile } from "./compoundFile";
import { errorOf } from "./errorCodes";
import { readProject, type Project } from "./project";
import { encrypted, unlessUnreadable, Unreadable } from "./refusal";
import type { SavedResults, SavedSheet } from "./types";

const RECORD = {
  formula: 0x06,
  end: 0x0a,
  password: 0x2f,
  continued: 0x3c,
  sheet: 0x85,
  codeName: 0x1ba,
  text: 0x207,
  array: 0x221,
  begin: 0x809,
};

/** The records of the run that `stream` begins with, less those of the charts inside it. */
function* records(stream: Uint8Array): Generator<[type: number, content: Uint8Array]> {
  const view = viewOf(stream);
  for (let at = 0, depth = 0; at + 4 <= stream.length;) {
    const type = view.getUint16(at, true);
    const content = stream.subarray(at + 4, (at += 4 + view.getUint16(at + 2, true)));
    if (type === RECORD.begin) depth++;
    else if (type === RECORD.end && --depth <= 0) return;
    else if (depth === 1) yield [type, content];
  }
}

/** The rest of a record as text. The byte at `at` says whether each character takes one byte or two. */
function textFrom(content: Uint8Array, at: number): string {
  const characters = content.subarray(at + 1);
  return viewOf(content).getUint8(at) & 1 ? decode(characters, UTF_16) : String.fromCharCode(...characters);
}

/** A text is empty here, and comes in the records that follow. */
function resultOf(formula: DataView): Entry {
  if (formula.getUint16(12, true) !== 0xffff) return formula.getFloat64(6, true);
  const [kind, byte] = [formula.getUint8(6), formula.getUint8(8)];
  return kind === 1 ? byte === 1 : kind === 2 ? errorOf(byte) : "";
}

function resultsIn(sheet: Uint8Array): SavedResults {
  const { cells, arrays }: SavedResults = { cells: [], arrays: [] };
  let isInText = false;
  for (const [type, content] of records(sheet)) {
    const view = viewOf(content);
    const last = cells.at(-1);
    isInText = type === RECORD.text || (isInText && type === RECORD.continued);
    if (isInText && last) last.value += textFrom(content, type === RECORD.text ? 2 : 0);
    if (type === RECORD.formula)
      cells.push({ row: view.getUint16(0, true), column: view.getUint16(2, true), value: resultOf(view) });
    if (type === RECORD.array) {
      const [row, column] = [view.getUint16(0, true), view.getUint8(4)];
      const [rows, columns] = [view.getUint16(2, true) - row + 1, view.getUint8(5) - column + 1];
      arrays.push({ row, column, rows, columns, isDynamic: false });
    }
  }
  return { cells, arrays };
}

function codeNameIn(sheet: Uint8Array): string | undefined {
  for (const [type, content] of records(sheet)) if (type === RECORD.codeName) return textFrom(content, 2);
  return undefined;
}

function readSheets(stream: Uint8Array): SavedSheet[] {
  const listed: { name: string; start: number }[] = [];
  for (const [type, content] of records(stream)) {
    if (type === RECORD.password) throw encrypted();
    const isWorksheet = type === RECORD.sheet && content[5] === 0;
    if (isWorksheet) listed.push({ name: textFrom(content, 7), start: viewOf(content).getUint32(0, true) });
  }
  // A sheet ends where the next begins, so no record is read twice.
  listed.sort((a, b) => a.start - b.start);
  return listed.map(({ name, start }, index) => {
    const sheet = stream.subarray(start, listed[index + 1]?.start);
    return { name, codeName: codeNameIn(sheet), readResults: () => unlessUnreadable(() => resultsIn(sheet)) };
  });
}

/** Undefined when it has no VBA project. A newer workbook that is encrypted has this container too. */
export function readLegacyWorkbook(bytes: Uint8Array): (Project & { sheets: SavedSheet[] }) | undefined {
  const streams = openCompoundFile(bytes);
  if (streams("EncryptedPackage")) throw encrypted();
  const workbook = streams("Workbook");
  if (!workbook) throw new Unreadable("unknownKind", "is not a workbook of Excel 97 or later.");
  const sheets = readSheets(workbook);
  const project = readProject((path) => streams(`_VBA_PROJECT_CUR/${path}`));
  return project && { ...project, sheets };
}
