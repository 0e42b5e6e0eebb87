import { englishErrorCode } from "./reading/errorNames";

/** An error value, such as #N/A. The errors that Excel passes to a worksheet function have this shape too. */
export interface CellError {
  code: string;
  message?: string;
}

/** What a cell holds. Null is a blank. */
export type Cell = number | string | boolean | null | CellError;

/** A value or a formula as Office.js gives it: a blank is "", and an error is its code. */
export type Entry = string | number | boolean;

export type Grid<T = Cell> = T[][];

export function isError(cell: Cell): cell is CellError {
  return typeof cell === "object" && cell !== null;
}

/** Whether this is what a cell shows while a function in it has not delivered yet. */
export function isStillCalculating(shown: Entry | null): boolean {
  return typeof shown === "string" && ["#BUSY!", "#GETTING_DATA"].includes(englishErrorCode(shown));
}
