// Where Univer's results differ from those that Microsoft documents.
import type { Injector, Nullable } from "@univerjs/core";
import {
  BaseFunction,
  IFunctionService,
  Interpreter,
  type ArrayValueObject,
  type BaseValueObject,
} from "@univerjs/engine-formula";
import { isOneCell, mapCells, rangeAt, sizeOf } from "../cells";
import type { Sheets } from "../sheets";
import { isReference, operandOf, rowsOf, scalarOf, type Operand } from "./operands";

/** The functions that stand in for the operators "@" and "#". */
export const INTERSECTION = "_INTERSECTION";
export const SPILL_RANGE = "_SPILLRANGE";
/** Its arguments are the elements, and one that is left out starts a new row. */
export const ARRAY_CONSTANT = "_ARRAY";

const firstOf = (operand: Nullable<Operand>): BaseValueObject =>
  (operand && rowsOf(operand)[0]?.[0]) || scalarOf(null);

abstract class ReferenceOperator extends BaseFunction {
  override needsReferenceObject = true;

  override calculate(operand: BaseValueObject): BaseValueObject {
    return this.apply(operand) as BaseValueObject;
  }

  protected abstract apply(operand: Operand): Operand;
}

class ArrayConstant extends BaseFunction {
  override calculate(...items: BaseValueObject[]): BaseValueObject {
    const rows: BaseValueObject[][] = [[]];
    for (const item of items) {
      if (item.isNull()) rows.push([]);
      else rows.at(-1)?.push(item);
    }
    return operandOf(rows);
  }
}

class Intersection extends ReferenceOperator {
  protected apply(operand: Operand): Operand {
    if (!isReference(operand)) return firstOf(operand);
    const range = operand.getRangePosition();
    const { rows, columns } = sizeOf(range);
    const row = rows === 1 ? range.startRow : this.row;
    const column = columns === 1 ? range.startColumn : this.column;
    const inRows = row >= range.startRow && row <= range.endRow;
    if (!inRows || column < range.startColumn || column > range.endColumn)
      return scalarOf({ error: "#VALUE!" });
    return this.createReferenceObject(operand, rangeAt(row, column));
  }
}

class SpillRange extends ReferenceOperator {
  constructor(private readonly sheets: Sheets) {
    super(SPILL_RANGE);
  }

  protected apply(operand: Operand): Operand {
    if (!isReference(operand)) return scalarOf({ error: "#REF!" });
    // Reading the first cell has it calculated, if it is due.
    const first = operand.getFirstCell();
    if (first.isError()) return first;
    const { startRow, startColumn } = operand.getRangePosition();
    const spill = this.sheets.get(operand.getSheetId()).spills.at(startRow, startColumn);
    return spill ? this.createReferenceObject(operand, spill.range) : operand;
  }
}

/** ROW, COLUMN, ROWS and COLUMNS. Univer's read the cells, which makes a circle of =ROWS(A$1:A5) in A5. */
class Position extends BaseFunction {
  override needsReferenceObject = true;
  override minParams = 0;
  override maxParams = 1;

  override calculate(given?: BaseValueObject): BaseValueObject {
    const operand = given as Operand | undefined;
    const isRows = String(this.name).startsWith("ROW");
    const isCount = String(this.name).endsWith("S");
    if (operand && !isReference(operand)) {
      if (operand.isError() || !isCount) return operand.isError() ? operand : scalarOf({ error: "#VALUE!" });
      const rows = rowsOf(operand);
      return scalarOf(isRows ? rows.length : (rows[0]?.length ?? 0));
    }
    const range = operand?.getRangePosition() ?? rangeAt(this.row, this.column);
    if (isCount) return scalarOf(sizeOf(range)[isRows ? "rows" : "columns"]);
    const line = isRows ? { ...range, endColumn: range.startColumn } : { ...range, endRow: range.startRow };
    return operandOf(mapCells(line, (row, column) => scalarOf((isRows ? row : column) + 1)));
  }
}

/** Given several positions, Univer's INDEX puts an array in each element of its result. */
function flattenIndex(index: BaseFunction): void {
  const calculate = index.calculate.bind(index);
  index.calculate = (...operands) => {
    const result = calculate(...operands) as BaseValueObject;
    const isNested = result.isArray() && rowsOf(result).some((row) => row.some((item) => item?.isArray()));
    return isNested ? operandOf(rowsOf(result).map((row) => row.map(firstOf))) : result;
  };
}

/** Univer's minus sign takes a cell as an array of one, and turns any error in that into #VALUE!, even #BUSY!. */
function passErrorsOn(minus: BaseFunction): void {
  const calculate = minus.calculate.bind(minus);
  const unwrapped = (operand: BaseValueObject): BaseValueObject =>
    operand.isArray() && isOneCell((operand as ArrayValueObject).getRangePosition())
      ? firstOf(operand)
      : operand;
  minus.calculate = (...operands) => calculate(...operands.map(unwrapped));
}

/** Univer's IF cuts a range that it chooses down to one cell. This private member is where. */
interface Chooser {
  _toLazyIfSelectedValue(chosen: Nullable<Operand>): Operand;
}

export function correctEngine(injector: Injector, sheets: Sheets): void {
  const functions = injector.get(IFunctionService);
  functions.registerExecutors(
    new Intersection(INTERSECTION),
    new SpillRange(sheets),
    new ArrayConstant(ARRAY_CONSTANT),
  );
  functions.registerExecutors(...["ROW", "ROWS", "COLUMN", "COLUMNS"].map((name) => new Position(name)));
  passErrorsOn(functions.getExecutor("MINUS") as BaseFunction);
  flattenIndex(functions.getExecutor("INDEX") as BaseFunction);
  (injector.get(Interpreter) as unknown as Chooser)._toLazyIfSelectedValue = (chosen) =>
    chosen && (isReference(chosen) || !chosen.isNull()) ? chosen : scalarOf(0);
}
