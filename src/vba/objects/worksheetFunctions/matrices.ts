import type { Grid } from "../../../excel/cell";
import { define, type FunctionTable } from "./define";
import { fail, firstCell, makeGrid, Matrix, numberGrid, total, transposed } from "./operands";

export const dot = (a: readonly number[], b: readonly number[]): number =>
  total(a, (value, index) => value * (b[index] ?? 0));

const identity = (size: number): Grid<number> =>
  makeGrid(size, size, (row, column) => Number(row === column));

/** Gauss-Jordan elimination with partial pivoting. A singular matrix has a determinant of 0 and no inverse. */
export function invert(square: Grid<number>): { determinant: number; inverse?: Grid<number> } {
  const size = square.length;
  const rows = identity(size).map((unit, row) => [...(square[row] ?? []), ...unit]);
  let determinant = 1;
  for (let column = 0; column < size; column++) {
    const weight = (row: number): number => Math.abs(rows[row]?.[column] ?? 0);
    let best = column;
    for (let row = column + 1; row < size; row++) if (weight(row) > weight(best)) best = row;
    const pivot = rows[best]?.[column] ?? 0;
    if (pivot === 0) return { determinant: 0 };
    determinant *= best === column ? pivot : -pivot;
    const pivotRow = (rows[best] ?? []).map((value) => value / pivot);
    rows[best] = rows[column] ?? [];
    rows[column] = pivotRow;
    for (const row of rows) {
      const factor = row[column] ?? 0;
      if (row === pivotRow || factor === 0) continue;
      for (let at = column; at < 2 * size; at++) row[at] = (row[at] ?? 0) - factor * (pivotRow[at] ?? 0);
    }
  }
  return { determinant, inverse: rows.map((row) => row.slice(size)) };
}

const square = (matrix: Matrix): Grid<number> =>
  matrix.rows === matrix.columns ? numberGrid(matrix) : fail("#VALUE!");

export const MATRICES: FunctionTable = {
  Transpose: define("a", (given) =>
    given instanceof Matrix && (given.size > 1 || !given.reference)
      ? transposed(given.whole())
      : firstCell(given),
  ),
  MMult: define("mm", (left, right) => {
    if (left.columns !== right.rows) fail("#VALUE!");
    const [rows, columns] = [numberGrid(left), transposed(numberGrid(right))];
    return makeGrid(left.rows, right.columns, (row, column) => dot(rows[row] ?? [], columns[column] ?? []));
  }),
  MInverse: define("m", (matrix) => invert(square(matrix)).inverse ?? NaN),
  MDeterm: define("m", (matrix) => invert(square(matrix)).determinant),
  Munit: define("i", identity),
};
