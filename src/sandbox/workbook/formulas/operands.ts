import type { Nullable } from "@univerjs/core";
import {
  ArrayValueObject,
  BooleanValueObject,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
  type BaseReferenceObject,
  type BaseValueObject,
  type ErrorType,
} from "@univerjs/engine-formula";
import { fromEngineError, isError, mapCells, rangeAt, type Value } from "../cells";

/** What Univer's functions take and give. */
export type Operand = BaseValueObject | BaseReferenceObject;

export const isReference = (operand: Operand): operand is BaseReferenceObject => operand.isReferenceObject();

export function valueOf(scalar: Nullable<BaseValueObject>): Value {
  if (!scalar || scalar.isNull()) return null;
  return scalar.isError() ? fromEngineError(String(scalar.getValue())) : scalar.getValue();
}

export function scalarOf(value: Value): BaseValueObject {
  if (isError(value)) return ErrorValueObject.create(value.error as ErrorType);
  if (typeof value === "boolean") return BooleanValueObject.create(value);
  return typeof value === "string" ? StringValueObject.create(value) : NumberValueObject.create(value ?? 0);
}

/** Reads every element. A scalar gives one row of one. */
export function rowsOf(operand: Operand): Nullable<BaseValueObject>[][] {
  const value = isReference(operand) ? operand.toArrayValueObject() : operand;
  if (!value.isArray()) return [[value]];
  const array = value as ArrayValueObject;
  const cells = rangeAt(0, 0, array.getRowCount(), array.getColumnCount());
  return mapCells(cells, (row, column) => array.get(row, column));
}

/** One row of one gives a scalar. */
export function operandOf(rows: BaseValueObject[][]): BaseValueObject {
  const [firstRow = []] = rows;
  if (rows.length <= 1 && firstRow.length <= 1) return firstRow[0] ?? scalarOf({ error: "#CALC!" });
  return ArrayValueObject.create({
    calculateValueList: rows,
    rowCount: rows.length,
    columnCount: firstRow.length,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}
