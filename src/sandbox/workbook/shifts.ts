import type { ICommandInfo, IRange } from "@univerjs/core";
import { InsertColMutation, InsertRowMutation, RemoveColMutation, RemoveRowMutation } from "@univerjs/sheets";
import { LAST_COLUMN, LAST_ROW, sizeOf } from "./cells";

/** Whole rows or columns have been inserted or deleted. */
export interface Shift {
  sheetId: string;
  /** The cells that are not where they were. */
  moved: IRange;
  /** Where a range is now, going by its first cell. Undefined if that was deleted. */
  follow(range: IRange): IRange | undefined;
}

const DIRECTIONS: Record<string, [down: number, across: number]> = {
  [InsertRowMutation.id]: [1, 0],
  [RemoveRowMutation.id]: [-1, 0],
  [InsertColMutation.id]: [0, 1],
  [RemoveColMutation.id]: [0, -1],
};

export function shiftOf({ id, params }: ICommandInfo): Shift | undefined {
  const direction = DIRECTIONS[id];
  if (!direction) return undefined;
  const { subUnitId: sheetId, range } = params as { subUnitId: string; range: IRange };
  const [down, across] = [
    direction[0] && direction[0] * sizeOf(range).rows,
    direction[1] && direction[1] * sizeOf(range).columns,
  ];
  const [firstRow, firstColumn] = down ? [range.startRow, 0] : [0, range.startColumn];
  const hasMoved = ({ startRow, startColumn }: IRange): boolean =>
    startRow >= firstRow && startColumn >= firstColumn;
  return {
    sheetId,
    moved: { startRow: firstRow, startColumn: firstColumn, endRow: LAST_ROW, endColumn: LAST_COLUMN },
    follow(old) {
      if (!hasMoved(old)) return old;
      const now = {
        startRow: old.startRow + down,
        endRow: old.endRow + down,
        startColumn: old.startColumn + across,
        endColumn: old.endColumn + across,
      };
      return hasMoved(now) ? now : undefined;
    },
  };
}
