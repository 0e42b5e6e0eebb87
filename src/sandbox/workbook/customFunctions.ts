import type { Injector, Nullable } from "@univerjs/core";
import {
  ArrayValueObject,
  BaseFunction,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  IFunctionService,
  NumberValueObject,
  StringValueObject,
  type BaseReferenceObject,
  type BaseValueObject,
} from "@univerjs/engine-formula";
import {
  BUSY,
  fromEngineError,
  isError,
  isFormula,
  mapCells,
  rangeAt,
  type Block,
  type Value,
} from "./cells";
import type { Sheets } from "./sheets";

export interface Argument {
  values: Value[][];
  /** Set when the argument is a reference. */
  address?: string;
}

/** One call of a custom function from one cell. */
export interface Call {
  name: string;
  cell: Block;
  /** Null where an argument was left out. */
  args: (Argument | null)[];
  result?: Value[][];
}

interface CallRecord {
  call: Call;
  /** The recalculation that the result belongs to. Within it, the function is not called again. */
  round: number;
}

type Operand = BaseValueObject | BaseReferenceObject;

const cellKey = ({ sheetId, range }: Block): string => `${sheetId}!${range.startRow},${range.startColumn}`;

function fromOperand(operand: Nullable<BaseValueObject>): Value {
  if (!operand || operand.isNull()) return null;
  return operand.isError() ? fromEngineError(String(operand.getValue())) : operand.getValue();
}

function toScalarOperand(value: Value): BaseValueObject {
  if (isError(value)) return ErrorValueObject.create(value.error as ErrorType);
  if (typeof value === "boolean") return BooleanValueObject.create(value);
  return typeof value === "string" ? StringValueObject.create(value) : NumberValueObject.create(value ?? 0);
}

function toOperand(values: Value[][]): BaseValueObject {
  const [firstRow = []] = values;
  if (values.length === 1 && firstRow.length === 1) return toScalarOperand(firstRow[0] ?? null);
  return ArrayValueObject.create({
    calculateValueList: values.map((row) => row.map(toScalarOperand)),
    rowCount: values.length,
    columnCount: firstRow.length,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}

/**
 * Custom functions as the formula engine sees them. A call shows #BUSY! at first; when its result comes,
 * the cell is calculated again and takes it.
 */
export class CustomFunctions {
  /** Some builds of Excel keep showing the old value instead of #BUSY!. */
  keepOldValues = false;
  /** The running add-in. Without one, its functions give #NAME?. */
  runner: ((call: Call) => void) | undefined;

  private round = 0;
  private readonly callsByCell = new Map<string, Map<string, CallRecord>>();
  private readonly volatileCells = new Map<string, Block>();

  constructor(
    private readonly injector: Injector,
    private readonly sheets: Sheets,
    private readonly calculate: (cells: Block[]) => Promise<void>,
  ) {}

  register(name: string, description: string, volatile: boolean): void {
    const evaluate = (cell: Block, operands: Operand[]): BaseValueObject => {
      if (volatile) this.volatileCells.set(cellKey(cell), cell);
      return this.evaluate({ name, cell, args: operands.map((operand) => this.argumentOf(operand)) });
    };
    class Executor extends BaseFunction {
      override needsReferenceObject = true;
      override calculate(...operands: BaseValueObject[]): BaseValueObject {
        return evaluate({ sheetId: this.subUnitId ?? "", range: rangeAt(this.row, this.column) }, operands);
      }
    }
    const functions = this.injector.get(IFunctionService);
    functions.registerExecutors(new Executor(name));
    functions.registerDescriptions({
      functionName: name,
      functionType: 0,
      description,
      abstract: description,
      functionParameter: [],
    });
  }

  /** Returns the cells with a volatile function. Each signs up again as it is calculated. */
  startRecalculation(): Block[] {
    this.round += 1;
    for (const [key, { sheetId, range }] of this.volatileCells) {
      const content = this.sheets.find(sheetId)?.content(range.startRow, range.startColumn) ?? null;
      if (!isFormula(content)) this.volatileCells.delete(key);
    }
    return [...this.volatileCells.values()];
  }

  /** False once a later recalculation has called the function again from that cell. */
  isCurrent(call: Call): boolean {
    return this.recordOf(call) !== undefined;
  }

  async complete(results: Map<Call, Value[][]>): Promise<void> {
    const cells: Block[] = [];
    for (const [call, result] of results) {
      const record = this.recordOf(call);
      const sheet = this.sheets.find(call.cell.sheetId);
      if (!record || !sheet) continue;
      call.result = result;
      record.round = this.round;
      sheet.growToHold(
        rangeAt(call.cell.range.startRow, call.cell.range.startColumn, result.length, result[0]?.length),
      );
      cells.push(call.cell);
    }
    if (cells.length > 0) await this.calculate(cells);
  }

  private recordOf(call: Call): CallRecord | undefined {
    return [...(this.callsByCell.get(cellKey(call.cell))?.values() ?? [])].find(
      (record) => record.call === call,
    );
  }

  private evaluate(call: Call): BaseValueObject {
    if (!this.runner) return ErrorValueObject.create(ErrorType.NAME);
    const busy = ErrorValueObject.create(ErrorType.CONNECT);
    const waiting = (value: Value): boolean => isError(value) && value.error === BUSY;
    if (call.args.some((arg) => arg?.values.some((row) => row.some(waiting)))) return busy;

    const calls = this.callsByCell.get(cellKey(call.cell)) ?? new Map<string, CallRecord>();
    this.callsByCell.set(cellKey(call.cell), calls);
    const signature = JSON.stringify([call.name, call.args]);
    const known = calls.get(signature);
    if (known?.round === this.round) return known.call.result ? toOperand(known.call.result) : busy;

    for (const [key, record] of calls) {
      if (record.round === this.round || record.call.name !== call.name) continue;
      if (this.keepOldValues) call.result ??= record.call.result;
      calls.delete(key);
    }
    calls.set(signature, { call, round: this.round });
    this.runner(call);
    return call.result ? toOperand(call.result) : busy;
  }

  private argumentOf(operand: Operand): Argument | null {
    if (operand.isReferenceObject()) {
      const reference = operand as BaseReferenceObject;
      const sheet = this.sheets.get(reference.getSheetId());
      const { values } = this.argumentOf(reference.toArrayValueObject(false)) ?? { values: [[null]] };
      return { values, address: sheet.address(reference.getRangePosition()) };
    }
    const value = operand as BaseValueObject;
    if (value.isNull()) return null;
    if (!value.isArray()) return { values: [[fromOperand(value)]] };
    const array = value as ArrayValueObject;
    const cells = rangeAt(0, 0, array.getRowCount(), array.getColumnCount());
    return { values: mapCells(cells, (row, column) => fromOperand(array.getRealValue(row, column))) };
  }
}
