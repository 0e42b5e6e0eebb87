import type { Note } from "../../src/convert";
import type { Sandbox } from "../../src/sandbox/node/sandbox";
import { converterOf } from "../cases/convertSteps";

const command =
  (name: string) =>
  async (excel: Sandbox, ...args) =>
    excel.until((await converterOf(excel))[name](...args));

export const [addFile, scan, convert, revert] = ["addFile", "scan", "convert", "revert"].map(command);

export const stateOf = async (excel: Sandbox) => (await converterOf(excel)).getState();

export async function convertAll(excel: Sandbox) {
  await scan(excel);
  return convert(excel);
}

/** Presses Stop as soon as the progress is as wanted. */
export async function stopWhen(excel: Sandbox, isTime) {
  const converter = await converterOf(excel);
  converter.subscribe(() => isTime(converter.getState().progress ?? {}) && converter.stop());
}

export function formulas(excel: Sandbox, ...addresses: string[]) {
  return addresses.map((address) => excel.content(address)?.formula ?? excel.content(address));
}

/** The places of the notes that mention `words`. */
export function placesOf(notes: Note[], words: string) {
  return notes
    .filter(({ text }) => text.includes(words))
    .flatMap(({ locations }) => locations.map(({ label }) => label));
}

export async function enterLegacyArray(excel: Sandbox, address: string, formula: string) {
  const { sheetId, range } = excel.user.locate(address);
  await excel.user.type(address, formula);
  excel.workbook.sheet(sheetId).legacyArrays.push(range);
}

/** Gives formulas the values that their macros left in the file. Each is a number or a text. */
export function setSavedValues(excel: Sandbox, values: Record<string, number | string>) {
  for (const [address, value] of Object.entries(values)) {
    const { sheetId, range } = excel.user.locate(address);
    const cells = excel.workbook.sheet(sheetId).facade.getSheet().getCellMatrix();
    const saved = { ...cells.getValue(range.startRow, range.startColumn), v: value, t: undefined };
    cells.setValue(range.startRow, range.startColumn, saved);
  }
}
