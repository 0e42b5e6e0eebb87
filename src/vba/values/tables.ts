// Arrays of Variants, to and from JavaScript's arrays.
import { bytesFor, VbaArray } from "./array";
import { budget } from "./budget";
import { VARIANT } from "./declared";
import { typeMismatch } from "./errors";
import type { DeclaredType, Value } from "./value";

/** An array of one dimension. It keeps `values`. */
export function listOf(values: Value[], lower = 0, element: DeclaredType = VARIANT): VbaArray {
  budget.allocate(bytesFor(values.length, element));
  return new VbaArray(element, [{ lower, length: values.length }], values);
}

/** An array of two dimensions that both start at 1, as Range.Value gives. */
export function tableOf(rows: readonly (readonly Value[])[]): VbaArray {
  const dimensions = [rows.length, rows[0]?.length ?? 0].map((length) => ({ lower: 1, length }));
  const table = VbaArray.create(VARIANT, dimensions);
  const slots = table.slots as Value[];
  rows.forEach((cells, row) => cells.forEach((value, column) => (slots[column * rows.length + row] = value)));
  return table;
}

/** An array of one dimension is a single row. More than two are a type mismatch. */
export function rowsOf(array: VbaArray): Value[][] {
  const [rows, columns, third] = array.dimensions;
  if (third) throw typeMismatch();
  if (!rows || !columns) return [array.values()];
  return Array.from({ length: rows.length }, (_, row) =>
    Array.from({ length: columns.length }, (_, column) => array.at(column * rows.length + row)),
  );
}
