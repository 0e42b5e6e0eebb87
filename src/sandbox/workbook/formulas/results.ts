import { CellValueType, ObjectMatrix, type ICellData, type IRange, type Nullable } from "@univerjs/core";
import type { BaseValueObject } from "@univerjs/engine-formula";
import { cellOf, isOneCell, LAST_COLUMN, LAST_ROW, mapCells, rangeAt, sizeOf, valueOfCell } from "../cells";
import type { Sheet } from "../sheet";
import type { CellMatrix } from "../spills";
import type { Formula } from "./graph";
import { scalarOf, valueOf } from "./operands";

function resultCell(scalar: BaseValueObject): ICellData {
  if (scalar.isError()) return { v: scalar.getValue(), t: CellValueType.STRING };
  const { v, t } = cellOf(valueOf(scalar));
  return { v, t };
}

/** A Ctrl+Shift+Enter formula repeats a single row or column to fill its cells, and has #N/A beyond its result. */
function fitted(rows: BaseValueObject[][], extent: IRange): BaseValueObject[][] {
  const { rows: height, columns: width } = sizeOf(extent);
  return mapCells(rangeAt(0, 0, height, width), (down, across) => {
    const row = rows[rows.length === 1 ? 0 : down];
    return row?.[row.length === 1 ? 0 : across] ?? scalarOf({ error: "#N/A" });
  });
}

/** One sheet's new results, until they are written to it. Univer looks here first when a formula reads a cell. */
export class Results extends ObjectMatrix<Nullable<ICellData>> {
  /** Those that the sheet does not show yet. */
  readonly changes: CellMatrix = {};

  constructor(
    private readonly sheet: Sheet,
    private readonly missed: (row: number, column: number) => void,
  ) {
    super();
  }

  override getValue(row: number, column: number): Nullable<ICellData> {
    const cell = super.getValue(row, column);
    if (cell !== undefined) return cell;
    const spill = this.sheet.spills.ownerOf(row, column)?.range;
    this.missed(spill?.startRow ?? row, spill?.startColumn ?? column);
    return undefined;
  }

  /** Returns how far the formula's cell has changed: 0 if not at all, and Infinity where that is no number. */
  store({ cell: { range }, source }: Formula, result: BaseValueObject[][]): number {
    const { startRow: row, startColumn: column } = range;
    const { spills } = this.sheet;
    const extent = this.sheet.legacyArrayAt(row, column);
    const rows = extent ? fitted(result, extent) : result;
    const old = spills.at(row, column);
    if (old) spills.remove(old);
    const wanted = rangeAt(row, column, rows.length, rows[0]?.length);
    const first = rows[0]?.[0] ?? scalarOf({ error: "#CALC!" });
    if (isOneCell(wanted) || !rows[0]?.[0]) return this.put(row, column, first, !!old);

    const isBlocked = !this.isFree(wanted);
    spills.add({ range: wanted, formula: source, isBlocked }, (down, across) =>
      resultCell(rows[down - row]?.[across - column] ?? scalarOf(0)),
    );
    return this.put(row, column, isBlocked ? scalarOf({ error: "#SPILL!" }) : first, true);
  }

  private isFree(range: IRange): boolean {
    if (range.endRow > LAST_ROW || range.endColumn > LAST_COLUMN) return false;
    const isTaken = (row: number, column: number): boolean =>
      (row !== range.startRow || column !== range.startColumn) &&
      (this.sheet.content(row, column) !== null || !!this.sheet.spills.cell(row, column));
    return !mapCells(range, isTaken).some((row) => row.includes(true));
  }

  private put(row: number, column: number, scalar: BaseValueObject, spills: boolean): number {
    const cell = resultCell(scalar);
    const [old, now] = [this.sheet.value(row, column), valueOfCell(cell)];
    // Excel passes a number format on from inputs to a result only as the formula is entered.
    const pattern = old === null && !this.sheet.style(row, column).n && scalar.getPattern();
    this.setValue(row, column, cell);
    if (!spills && JSON.stringify(old) === JSON.stringify(now)) return 0;
    (this.changes[row] ??= {})[column] = pattern ? { ...cell, s: { n: { pattern } } } : cell;
    return !spills && typeof old === "number" && typeof now === "number" ? Math.abs(now - old) : Infinity;
  }
}
