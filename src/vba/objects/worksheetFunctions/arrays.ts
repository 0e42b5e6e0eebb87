/** The functions that came with dynamic arrays. Each works on rows, and on columns by transposing. */
import type { Cell, Grid } from "../../../excel/cell";
import { compare } from "./comparing";
import { define, type FunctionTable, type Result } from "./define";
import {
  asMatrix,
  fail,
  firstCell,
  makeGrid,
  toBoolean,
  toNumber,
  transposed,
  type Matrix,
  type Operand,
} from "./operands";

function onLines(matrix: Matrix, byColumn: boolean, change: (lines: Grid) => Grid): Grid {
  const lines = change(byColumn ? transposed(matrix.whole()) : matrix.whole());
  if (lines.length === 0) fail("#CALC!");
  return byColumn ? transposed(lines) : lines;
}

interface SortKey {
  values: Cell[];
  order: number;
}

function sorted(lines: Grid, keys: SortKey[]): Grid {
  if (keys.some(({ values, order }) => Math.abs(order) !== 1 || values.length !== lines.length))
    fail("#VALUE!");
  const byKeys = (first: number, second: number): number => {
    for (const { values, order } of keys) {
      const [a = null, b = null] = [values[first], values[second]];
      // Blanks go last in either order.
      const difference = compare(a, b) * (a === null || b === null ? 1 : order);
      if (difference) return difference;
    }
    return 0;
  };
  return [...lines.keys()].sort(byKeys).map((index) => lines[index] ?? []);
}

function sort(matrix: Matrix, positions = [1], orders = [1], byColumn = false): Grid {
  return onLines(matrix, byColumn, (lines) => {
    const keyAt = (position: number, index: number): SortKey => {
      if (position < 1 || position > (lines[0]?.length ?? 0)) fail("#VALUE!");
      return {
        values: lines.map((line) => line[Math.trunc(position) - 1] ?? null),
        order: orders[index] ?? orders[0] ?? 1,
      };
    };
    return sorted(lines, positions.map(keyAt));
  });
}

function sortBy(matrix: Matrix, operands: Operand[]): Grid {
  const keys = operands
    .filter((_, index) => index % 2 === 0)
    .map((by, index) => ({
      values: asMatrix(by).whole().flat(),
      order: toNumber(firstCell(operands[2 * index + 1] ?? 1)),
    }));
  return onLines(matrix, asMatrix(operands[0]).columns > 1, (lines) => sorted(lines, keys));
}

function unique(matrix: Matrix, byColumn = false, exactlyOnce = false): Grid {
  return onLines(matrix, byColumn, (lines) => {
    const groups = new Map<string, Grid>();
    for (const line of lines) {
      const key = JSON.stringify(line).toLowerCase();
      if (!groups.get(key)?.push(line)) groups.set(key, [line]);
    }
    return [...groups.values()].flatMap((group) =>
      exactlyOnce && group.length > 1 ? [] : group.slice(0, 1),
    );
  });
}

function filter(matrix: Matrix, include: Matrix, otherwise?: Operand): Result {
  const byColumn = include.columns > 1 || include.rows !== matrix.rows;
  if (byColumn && (include.rows > 1 || include.columns !== matrix.columns)) fail("#VALUE!");
  const kept = include.whole().flat().map(toBoolean);
  if (otherwise !== undefined && !kept.includes(true)) return otherwise;
  return onLines(matrix, byColumn, (lines) => lines.filter((_, index) => kept[index]));
}

export const ARRAYS: FunctionTable = {
  Sort: define("m|llb", sort),
  SortBy: define("m*", sortBy),
  Unique: define("m|bb", unique),
  Filter: define("mm|a", filter),
  Sequence: define("i|inn", (rows, columns = 1, start = 1, step = 1) =>
    makeGrid(rows, columns, (row, column) => start + (row * columns + column) * step),
  ),
  RandArray: define("|iinnb", (rows = 1, columns = 1, from = 0, to = 1, whole = false) => {
    if (from > to) fail("#VALUE!");
    const draw = (): number => Math.random() * (to - from + Number(whole));
    return makeGrid(rows, columns, () => from + (whole ? Math.floor(draw()) : draw()));
  }),
};
