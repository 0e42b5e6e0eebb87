import type { ICellData, IRange } from "@univerjs/core";
import { mapCells, overlap, rangeAt } from "./cells";

export type CellMatrix = Record<number, Record<number, ICellData>>;

export interface Spill {
  /** The cells that it fills or, while it is blocked, would fill. The formula is in the first. */
  range: IRange;
  formula: string;
  isBlocked: boolean;
}

const keyOf = (row: number, column: number): string => `${row},${column}`;

/**
 * The formulas of one sheet that fill more than their own cell. Univer is given only the values to show: when it
 * keeps the ranges too, clearing a blocked formula wipes out the results of the one that blocks it.
 */
export class Spills {
  private readonly byFirstCell = new Map<string, Spill>();
  private readonly owners = new Map<string, Spill>();

  constructor(private readonly shown: () => CellMatrix) {}

  at(row: number, column: number): Spill | undefined {
    return this.byFirstCell.size > 0 ? this.byFirstCell.get(keyOf(row, column)) : undefined;
  }

  /** The spill whose result this cell shows. */
  ownerOf(row: number, column: number): Spill | undefined {
    return this.owners.size > 0 ? this.owners.get(keyOf(row, column)) : undefined;
  }

  over(range: IRange): Spill[] {
    return [...this.byFirstCell.values()].filter((spill) => overlap(spill.range, range));
  }

  /** What a formula in another cell has put in this one. */
  cell(row: number, column: number): ICellData | undefined {
    return this.shown()[row]?.[column];
  }

  get cells(): CellMatrix {
    return this.shown();
  }

  add(spill: Spill, resultAt: (row: number, column: number) => ICellData | undefined): void {
    const { startRow, startColumn } = spill.range;
    this.byFirstCell.set(keyOf(startRow, startColumn), spill);
    if (spill.isBlocked) return;
    const shown = this.shown();
    mapCells(spill.range, (row, column) => {
      const result = (row !== startRow || column !== startColumn) && resultAt(row, column);
      if (!result) return;
      (shown[row] ??= {})[column] = result;
      this.owners.set(keyOf(row, column), spill);
    });
  }

  remove({ range, isBlocked }: Spill): void {
    this.byFirstCell.delete(keyOf(range.startRow, range.startColumn));
    const shown = this.shown();
    if (isBlocked) return;
    mapCells(range, (row, column) => {
      Reflect.deleteProperty(shown[row] ?? {}, column);
      this.owners.delete(keyOf(row, column));
    });
  }
}

export const firstCellOf = ({ startRow, startColumn }: IRange): IRange => rangeAt(startRow, startColumn);
