import type { Place } from "../../excel/places";
import { callingPlace } from "../arguments/references";
import type { Result } from "../results";
import type { Call } from "./callRecords";
import { StaleResultChecker } from "./staleResultChecker";

export const staleResults = new StaleResultChecker();

function identify(call: CustomFunctions.Invocation, inputs: unknown[]): Omit<Call, "read" | "isVolatile"> {
  const { address, functionName = "" } = call;
  return {
    caller: callingPlace(call),
    functionName,
    site: `${address} ${functionName}`,
    inputs: JSON.stringify(inputs),
  };
}

/**
 * Runs `readFor` for a volatile function, and again whenever the workbook may have changed. `inputs` tells this
 * call from others of the same function in the same cell. The function needs `@requiresAddress`.
 */
export async function keepFresh(
  call: CustomFunctions.Invocation,
  inputs: unknown[],
  readFor: (caller: Place) => Promise<Result>,
): Promise<any[][]> {
  const identity = identify(call, inputs);
  const read = (): Promise<Result> => readFor(identity.caller);
  const result = await staleResults.answer({ ...identity, read, isVolatile: true });
  return Array.isArray(result) ? result : [[result]];
}

export interface Reads {
  /** What the call read, as any value that JSON can hold. */
  seen: unknown;
  readAgain(): Promise<unknown>;
  volatile: boolean;
}

/** As `keepFresh`, for a function that must not run just to be checked: what it read is compared, not its result. */
export function watchReads(call: CustomFunctions.Invocation, inputs: unknown[], reads: Reads): void {
  const { seen, readAgain, volatile } = reads;
  const read = async (): Promise<Result> => JSON.stringify(await readAgain());
  staleResults.remember({ ...identify(call, inputs), read, isVolatile: volatile }, JSON.stringify(seen));
}
