/** The operators, and the functions that a formula has but WorksheetFunction lacks because VBA has its own. */
import { MAX_COLUMNS, MAX_ROWS } from "../../../excel/address";
import { isError, type Cell } from "../../../excel/cell";
import { toSerial } from "../../../functions/algorithms/calendar";
import { toUpperCase } from "../../../functions/algorithms/strings";
import { matrixAt } from "../usedCells";
import { dayOf, LAST_SERIAL, serialOf } from "../worksheetFunctions/calendar";
import { compare, COMPARISONS } from "../worksheetFunctions/comparing";
import { byName, define, type Result, type WorksheetFunction } from "../worksheetFunctions/define";
import { ofOne, power, roundTo } from "../worksheetFunctions/maths";
import {
  divide,
  fail,
  firstCell,
  makeGrid,
  Matrix,
  need,
  NOT_AVAILABLE,
  toFifteenDigits,
  toText,
} from "../worksheetFunctions/operands";
import { joined } from "../worksheetFunctions/text";

/** A blank is compared as the nothing of the other side's kind. */
function comparable(cell: Cell, other: Cell): Cell {
  if (cell === null) return typeof other === "string" ? "" : typeof other === "boolean" ? false : 0;
  return typeof cell === "number" ? toFifteenDigits(cell) : cell;
}

const comparison = (holds: (order: number) => boolean): WorksheetFunction =>
  define("vv", (a, b) => [a, b].find(isError) ?? holds(compare(comparable(a, b), comparable(b, a))));

export const OPERATORS = byName([
  {
    "+": define("nn", (a, b) => a + b),
    "-": define("nn", (a, b) => a - b),
    "*": define("nn", (a, b) => a * b),
    "/": define("nn", divide),
    "^": define("nn", power),
    "&": define("tt", (a, b) => joined([a, b])),
  },
  Object.fromEntries([...COMPARISONS].map(([sign, holds]) => [sign, comparison(holds)])),
]);

function offset(
  from: Matrix,
  down: number,
  across: number,
  rows = from.rows,
  columns = from.columns,
): Result {
  const { workbook, place } = from.reference ?? fail("#VALUE!");
  const [row, column] = [place.row + down, place.column + across];
  const fits =
    row >= 0 &&
    column >= 0 &&
    rows > 0 &&
    columns > 0 &&
    row + rows <= MAX_ROWS &&
    column + columns <= MAX_COLUMNS;
  return fits ? matrixAt(workbook, { sheet: place.sheet, row, column, rows, columns }) : fail("#REF!");
}

const positions = (down: boolean): WorksheetFunction =>
  define("m", ({ reference }) => {
    const { row, column, rows, columns } = reference?.place ?? fail("#VALUE!");
    return makeGrid(down ? rows : 1, down ? 1 : columns, (r, c) => (down ? row + r : column + c) + 1);
  });

const slice = (text: string, start: number, length: number): string =>
  start < 0 || length < 0 ? fail("#VALUE!") : text.slice(start, start + length);

export const FORMULA_FUNCTIONS = byName([
  {
    Abs: ofOne(Math.abs),
    Sqrt: ofOne(Math.sqrt),
    Exp: ofOne(Math.exp),
    Sin: ofOne(Math.sin),
    Cos: ofOne(Math.cos),
    Tan: ofOne(Math.tan),
    Atan: ofOne(Math.atan),
    Int: ofOne(Math.floor),
    Sign: ofOne(Math.sign),
    Value: ofOne((x) => x),
    Trunc: define("n|i", (x, digits = 0) => roundTo(x, digits, Math.floor)),
    Mod: define("nn", (x, divisor) => x - divisor * Math.floor(divide(x, divisor))),
    Rand: define("", Math.random),
    If: define("bv|v", (holds, then, otherwise = false) => (holds ? then : otherwise)),
    Not: define("b", (holds) => !holds),
    True: define("", () => true),
    False: define("", () => false),
    NA: define("", () => NOT_AVAILABLE),
    N: define("v", (cell) => (isError(cell) ? cell : typeof cell === "string" ? 0 : Number(cell))),
    IsBlank: define("v", (cell) => cell === null),
    IsRef: define("a", (operand) => operand instanceof Matrix && operand.reference !== undefined),
    Len: define("t", (text) => text.length),
    Left: define("t|i", (text, length = 1) => slice(text, 0, length)),
    Right: define("t|i", (text, length = 1) => slice(text, Math.max(0, text.length - length), length)),
    Mid: define("tii", (text, start, length) => slice(text, start - 1, length)),
    Upper: define("t", toUpperCase),
    Lower: define("t", (text) => text.toLowerCase()),
    Exact: define("tt", (a, b) => a === b),
    Concatenate: define("*", (operands) => joined(operands.map(firstCell).map(toText))),
    Date: define("iii", (year, month, day) => {
      const serial = serialOf(year < 1900 ? year + 1900 : year, month, day);
      need(year >= 0 && serial >= 0 && serial <= LAST_SERIAL);
      return serial;
    }),
    Year: define("i", (serial) => dayOf(serial).year),
    Month: define("i", (serial) => dayOf(serial).month),
    Day: define("i", (serial) => dayOf(serial).day),
    Now: define("", () => toSerial(new Date())),
    Today: define("", () => Math.floor(toSerial(new Date()))),
    Row: positions(true),
    Column: positions(false),
    Rows: define("m", ({ rows }) => rows),
    Columns: define("m", ({ columns }) => columns),
    Offset: define("mii|ii", offset),
  },
]);
