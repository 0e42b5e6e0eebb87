import type { Injector } from "@univerjs/core";
import { BaseFunction, ErrorType, IFunctionService, type BaseValueObject } from "@univerjs/engine-formula";
import { BUSY, isError, isFormula, rangeAt, type Block, type Value } from "./cells";
import { isReference, operandOf, rowsOf, scalarOf, valueOf, type Operand } from "./formulas/operands";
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

const cellKey = ({ sheetId, range }: Block): string => `${sheetId}!${range.startRow},${range.startColumn}`;

const toOperand = (values: Value[][]): BaseValueObject => operandOf(values.map((row) => row.map(scalarOf)));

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
      if (!record) continue;
      call.result = result;
      record.round = this.round;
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
    if (!this.runner) return scalarOf({ error: ErrorType.NAME });
    const busy = scalarOf({ error: ErrorType.CONNECT });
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
    if (!isReference(operand) && operand.isNull()) return null;
    const values = rowsOf(operand).map((row) => row.map(valueOf));
    if (!isReference(operand)) return { values };
    return { values, address: this.sheets.get(operand.getSheetId()).address(operand.getRangePosition()) };
  }
}
