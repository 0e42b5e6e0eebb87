import { readFormula } from "../../excel/reading/formulas";
import { MissingSheet } from "../../excel/send";
import { toCellError } from "../errors";
import type { Result } from "../results";
import type { Call, CallRecord } from "./callRecords";
import { whenCalculated } from "./pending";

/** What a check finds for one call. */
export interface Finding {
  record: CallRecord;
  result: Result;
  differs: boolean;
  /** Whether the formula that made the call is still at its address, or that address has lost its sheet. */
  caller: "inPlace" | "gone" | "sheetMissing";
}

export function outcomeOf({ read }: Call): Promise<Result> {
  return whenCalculated(read).catch(toCellError);
}

/** Of an error only the code counts: a cell that is read does not tell its message. */
export function fingerprint(result: Result): string {
  return JSON.stringify(result, ["code"]);
}

async function findCaller(record: CallRecord): Promise<Finding["caller"]> {
  try {
    const formula = await readFormula(record.caller);
    if (formula === null) return "gone";
    record.formula ??= formula;
    return formula === undefined || formula === record.formula ? "inPlace" : "gone";
  } catch (error) {
    if (error instanceof MissingSheet) return "sheetMissing";
    throw error;
  }
}

export async function readAgain(record: CallRecord): Promise<Finding> {
  record.isChecked = true;
  const [result, caller] = await Promise.all([outcomeOf(record), findCaller(record)]);
  return { record, result, differs: fingerprint(result) !== record.given, caller };
}
