import type { Workbook } from "../workbook/workbook";
import type { Profile } from "./profiles";

export interface Clock {
  setTimeout(callback: () => void, ms: number): unknown;
  performance: { now(): number };
}

/** One person's Excel, and its line to the add-in. */
export interface Connection {
  readonly workbook: Workbook;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly person: string;
  /** The minor version of ExcelApi that this Excel declares. */
  readonly excelApi: number;
  send(category: number, type: number, target: string, body: object): void;
}
