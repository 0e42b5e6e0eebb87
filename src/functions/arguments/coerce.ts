import { isError, type Cell, type Grid } from "../../excel/cell";
import { readDecimalSeparator } from "../../excel/reading/workbook";
import { isBareNumber, mayNeedSeparator, readNumbers, type DecimalMark } from "../algorithms/numberReader";
import { invalidValue, passOn, quote } from "../errors";
import { mapCells } from "../results";

/** As VBA converts: a number to 15 digits, a boolean to True or False, a blank to "". */
export function toText(cell: Cell): string {
  if (typeof cell === "string") return cell;
  if (isError(cell)) throw passOn(cell);
  if (typeof cell === "number") return String(Number(cell.toPrecision(15))).toUpperCase();
  if (cell === null) return "";
  return cell ? "True" : "False";
}

export function mapText(cells: Grid, convert: (text: string) => Cell): Grid {
  return mapCells(cells, (cell) => convert(toText(cell)));
}

/** An omitted argument, a blank cell, or a text that looks like one. */
export function isMissing(cell: Cell): boolean {
  return cell === null || (typeof cell === "string" && cell.trim() === "");
}

/** Excel's own decimal mark. Excel is asked only when one of `cells` may need it. */
export async function localDecimalMark(cells: Grid): Promise<DecimalMark> {
  const needed = cells.some((row) => row.some((cell) => typeof cell === "string" && mayNeedSeparator(cell)));
  return needed && (await readDecimalSeparator()) === "," ? "," : ".";
}

/** A number, or a text that is nothing but one. Without a `fallback` the argument is required. */
export async function toNumber(cell: Cell, name: string, fallback?: number): Promise<number> {
  if (isError(cell)) throw passOn(cell);
  if (isMissing(cell)) {
    if (fallback === undefined) throw invalidValue(`${name} must be a number, but it is blank.`);
    return fallback;
  }
  if (typeof cell !== "string") return Number(cell);
  // In running text 1000E1 is a code. Where a number is expected, it is one.
  if (/^\s*-?\d+e[+-]?\d+\s*$/i.test(cell) && Number.isFinite(Number(cell))) return Number(cell);
  const [number, ...more] = readNumbers(cell, { preferred: await localDecimalMark([[cell]]) });
  if (number === undefined || more.length > 0 || !isBareNumber(cell)) {
    throw invalidValue(`${name} must be a number, but it is ${quote(cell)}.`);
  }
  if (typeof number === "number") return number;
  return parseFloat(number.replace(",", ".")) / (number.endsWith("%") ? 100 : 1);
}

export async function toInteger(cell: Cell, name: string, fallback?: number): Promise<number> {
  return Math.trunc(await toNumber(cell, name, fallback));
}

export function toFlag(cell: Cell, name: string): boolean {
  if (isError(cell)) throw passOn(cell);
  if (typeof cell !== "string") return Boolean(cell);
  const word = cell.trim().toUpperCase();
  if (word === "TRUE" || word === "FALSE") return word === "TRUE";
  if (!Number.isNaN(Number(word))) return Number(word) !== 0;
  throw invalidValue(`${name} must be TRUE, FALSE or a number, but it is ${quote(cell)}.`);
}

/** The numbers of a range, by rows. Text, booleans and blanks are skipped. */
export function numbersIn(cells: Grid, errors: "pass" | "skip" = "pass"): Float64Array {
  const numbers = new Float64Array(cells.reduce((size, row) => size + row.length, 0));
  let count = 0;
  // On a million cells, indexes are several times faster than iterators.
  for (let row = 0; row < cells.length; row++) {
    const line = cells[row] ?? [];
    for (let column = 0; column < line.length; column++) {
      const cell = line[column] as Cell;
      if (typeof cell === "number") numbers[count++] = cell;
      else if (errors === "pass" && isError(cell)) throw passOn(cell);
    }
  }
  return numbers.subarray(0, count);
}
