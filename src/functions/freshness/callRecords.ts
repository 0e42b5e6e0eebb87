import type { Place } from "../../excel/places";
import type { Result } from "../results";

/** One call of a function that reads the workbook. */
export interface Call {
  caller: Place;
  functionName: string;
  /** Stands for the calling cell and the function. */
  site: string;
  /** Tells the calls of one site apart. */
  inputs: string;
  isVolatile: boolean;
  read(): Promise<Result>;
}

export interface CallRecord extends Call {
  /** The fingerprint of what `read` gave when Excel called. */
  given: string;
  /** How many edits there had been when that was last known to be right. */
  rightAtEdit: number;
  isChecked?: boolean;
  /** The calling cell's formula, once a check has read it. */
  formula?: string;
}

/** The calls that may still be in a cell. Excel does not say when one is gone. */
export class CallRecords {
  private readonly bySite = new Map<string, Map<string, CallRecord>>();

  list(): CallRecord[] {
    return [...this.bySite.values()].flatMap((records) => [...records.values()]);
  }

  get isEmpty(): boolean {
    return this.bySite.size === 0;
  }

  add(record: CallRecord): void {
    const records = this.bySite.get(record.site) ?? new Map<string, CallRecord>();
    // Checks run between calculations. The cell is being calculated anew, and repeats the calls that it still makes.
    const [earlier] = records.values();
    if (earlier?.isChecked) records.clear();
    this.bySite.set(record.site, records.set(record.inputs, record));
  }

  /** Does nothing if a newer call has taken the record's place. */
  remove(record: CallRecord): void {
    const records = this.bySite.get(record.site);
    if (records?.get(record.inputs) !== record) return;
    records.delete(record.inputs);
    if (records.size === 0) this.bySite.delete(record.site);
  }
}
