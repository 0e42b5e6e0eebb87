/** From what Excel passes to UDF.VBA, to a call. */
import { MAX_COLUMNS, MAX_ROWS } from "../../excel/address";
import { isError, type Cell, type Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { argumentPlace, callingPlace } from "../../functions/arguments/references";
import { invalidValue, passOn } from "../../functions/errors";
import type { Argument, Call } from "../worker/messages";

/** "Name[3x2]" stands for a legacy array formula: Application.Caller has that many rows and columns. */
const NAME_AND_SIZE = /^([^[\]]+?)(?:\[([1-9]\d{0,6})x([1-9]\d{0,4})\])?$/i;

const WITH_ADDRESSES = 30;

/** The name, the arguments that have addresses, those that have none, and what Excel says of the call. */
export type FormulaArguments = [Cell, ...(Grid | null)[], Grid[] | null, CustomFunctions.Invocation];

export const invocationOf = (passed: FormulaArguments): CustomFunctions.Invocation =>
  passed.at(-1) as CustomFunctions.Invocation;

/** An error from Excel has its code in a getter, which would not reach the Worker. */
function toPlainData(values: Grid): Grid {
  if (!values.some((row) => row.some(isError))) return values;
  return values.map((row) => row.map((cell) => (isError(cell) ? { code: cell.code } : cell)));
}

/** A blank cell may come as null, as an omitted argument does, but it has an address. */
function toArgument(values: Grid | null, place?: Place): Argument {
  if (!values && !place) return null;
  return { values: toPlainData(values ?? [[null]]), place };
}

export function toCall(passed: FormulaArguments): Call {
  const [written] = passed;
  if (isError(written)) throw passOn(written);
  const [, name, rows, columns] = (typeof written === "string" && NAME_AND_SIZE.exec(written.trim())) || [];
  if (!name)
    throw invalidValue(`The first argument must be the function's name in quotes, such as "NetPrice".`);

  const invocation = invocationOf(passed);
  const listed = passed.slice(1, -1);
  const args = (listed.slice(0, WITH_ADDRESSES) as (Grid | null)[]).map((values, index) =>
    toArgument(values, argumentPlace(invocation, index + 1)),
  );
  const more = (listed[WITH_ADDRESSES] ?? []) as (Grid | null)[];
  // How an omitted repeating argument arrives is not documented.
  if (more.flat(2).some((cell) => cell !== null)) args.push(...more.map((values) => toArgument(values)));
  while (args.length > 0 && !args.at(-1)) args.pop();

  const caller = callingPlace(invocation);
  if (rows && columns) {
    caller.rows = Math.min(Number(rows), MAX_ROWS - caller.row);
    caller.columns = Math.min(Number(columns), MAX_COLUMNS - caller.column);
  }
  return { name, args, caller };
}
