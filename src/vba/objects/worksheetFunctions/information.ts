import { isError, type Cell } from "../../../excel/cell";
import { define, type FunctionTable, type WorksheetFunction } from "./define";
import { fail, Matrix, toBoolean, type Operand } from "./operands";

const isNotAvailable = (cell: Cell): boolean => isError(cell) && cell.code === "#N/A";

/** In a range or an array, text and blanks do not count. */
function truthsOf(operand: Operand): boolean[] {
  if (!(operand instanceof Matrix)) return operand === undefined ? [] : [toBoolean(operand)];
  return operand.cells
    .flat()
    .flatMap((cell) => (cell === null || typeof cell === "string" ? [] : [toBoolean(cell)]));
}

const logical = (holds: (trueCount: number, count: number) => boolean): WorksheetFunction =>
  define("*", (operands) => {
    const truths = operands.flatMap(truthsOf);
    return truths.length === 0 ? fail("#VALUE!") : holds(truths.filter(Boolean).length, truths.length);
  });

export const INFORMATION: FunctionTable = {
  IsNumber: define("v", (cell) => typeof cell === "number"),
  IsText: define("v", (cell) => typeof cell === "string"),
  IsNonText: define("v", (cell) => typeof cell !== "string"),
  IsLogical: define("v", (cell) => typeof cell === "boolean"),
  IsError: define("v", isError),
  IsErr: define("v", (cell) => isError(cell) && !isNotAvailable(cell)),
  IsNA: define("v", isNotAvailable),
  IsEven: define("i", (value) => value % 2 === 0),
  IsOdd: define("i", (value) => value % 2 !== 0),
  IsFormula: define("m", ({ reference }) => {
    const { workbook, place } = reference ?? fail("#VALUE!");
    return workbook.cell("formulas", place.sheet, place.row, place.column) !== "";
  }),
  IfError: define("vv", (cell, otherwise) => (isError(cell) ? otherwise : cell)),
  IfNa: define("vv", (cell, otherwise) => (isNotAvailable(cell) ? otherwise : cell)),
  And: logical((trueCount, count) => trueCount === count),
  Or: logical((trueCount) => trueCount > 0),
  Xor: logical((trueCount) => trueCount % 2 === 1),
};
