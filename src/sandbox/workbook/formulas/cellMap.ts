import type { IRange } from "@univerjs/core";
import { LAST_COLUMN, sizeOf, type Block } from "../cells";

const WIDTH = LAST_COLUMN + 1;

function* keysIn({ startRow, endRow, startColumn, endColumn }: IRange): Generator<number> {
  for (let row = startRow; row <= endRow; row += 1) {
    for (let column = startColumn; column <= endColumn; column += 1) yield row * WIDTH + column;
  }
}

/** Something for each of a workbook's cells that has one. */
export class CellMap<T> {
  private readonly bySheet = new Map<string, Map<number, T>>();

  get(sheetId: string, row: number, column: number): T | undefined {
    return this.bySheet.get(sheetId)?.get(row * WIDTH + column);
  }

  set({ sheetId, range }: Block, item: T): void {
    const cells = this.bySheet.get(sheetId) ?? new Map<number, T>();
    this.bySheet.set(sheetId, cells.set(range.startRow * WIDTH + range.startColumn, item));
  }

  delete({ sheetId, range }: Block): void {
    this.bySheet.get(sheetId)?.delete(range.startRow * WIDTH + range.startColumn);
  }

  /** Looks through the block or through the sheet's items, whichever is smaller. */
  within({ sheetId, range }: Block): T[] {
    const cells = this.bySheet.get(sheetId);
    if (!cells) return [];
    const { rows, columns } = sizeOf(range);
    const found: T[] = [];
    for (const key of rows * columns <= cells.size ? keysIn(range) : cells.keys()) {
      const [item, row, column] = [cells.get(key), Math.floor(key / WIDTH), key % WIDTH];
      const inRows = row >= range.startRow && row <= range.endRow;
      if (item && inRows && column >= range.startColumn && column <= range.endColumn) found.push(item);
    }
    return found;
  }
}
