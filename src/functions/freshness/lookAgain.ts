import { delay } from "../../excel/batch";
import { beginFunctionCall, functionCallCount, functionsBusy } from "../../excel/functionActivity";
import { firstCell } from "../../excel/reading/areas";
import type { Place } from "../../excel/places";
import { hasFormula } from "../../excel/reading/cells";
import { listenForChanges, calculateNow } from "../../excel/reading/changes";
import { isCalculationManual } from "../../excel/reading/workbook";
import { callingPlace } from "../arguments/references";
import { toCellError } from "../errors";
import type { Result } from "../results";
import { Attempts } from "./attempts";
import { whenCalculated } from "./pending";

/** Events come in bursts, and one look after the last of them is enough. */
const QUIET_MS = 100;

/** One call of a function that reads the workbook. */
interface Reading {
  key: string;
  caller: Place;
  read: () => Promise<Result>;
  /** The fingerprint of the result that Excel was given. */
  given: string;
  editsBefore: number;
}

/** What a reading gives when it is made again. */
interface Look {
  reading: Reading;
  result: Result;
}

const readings = new Map<string, Reading>();
/** Results, by key, that stand in for reading during a recalculation: see `Remedy`. */
const replays = new Map<string, Result>();
const attempts = new Attempts();
let edits = 0;
let gaveUpAtCall: number | undefined;
let listening = false;
let lookWanted = false;
let looking = false;

function outcomeOf(read: () => Promise<Result>): Promise<Result> {
  return whenCalculated(read).catch(toCellError);
}

/** Of an error only the code counts: a cell that is read does not tell its message. */
function fingerprint(result: Result): string {
  return JSON.stringify(result, ["code"]);
}

function isCurrent(reading: Reading): boolean {
  return readings.get(reading.key) === reading;
}

function forget(reading: Reading): void {
  if (isCurrent(reading)) readings.delete(reading.key);
}

async function lookAt(reading: Reading): Promise<Look> {
  // A caller that cannot be found was on a sheet that has been renamed or deleted; a recalculation tells which.
  const stillCalled = hasFormula(firstCell(reading.caller)).catch(() => true);
  const result = await outcomeOf(reading.read);
  if (!(await stillCalled)) forget(reading);
  return { reading, result };
}

/** Has Excel run every volatile function. Each that is still in a cell is then remembered anew. */
export async function recalculateAll(): Promise<void> {
  const outdated = [...readings.values()];
  // Excel starts the calls a moment later. Until then nobody may take the results for settled.
  const finish = beginFunctionCall();
  await calculateNow().finally(finish);
  outdated.forEach(forget);
}

/** Reads again what the functions read, and recalculates if a result would differ. Says whether it did. */
export async function recalculateIfStale(): Promise<boolean> {
  replays.clear();
  if (readings.size === 0 || gaveUpAtCall === functionCallCount()) return false;
  const [manual, looks] = await Promise.all([
    isCalculationManual(),
    Promise.all([...readings.values()].map(lookAt)),
  ]);
  const stale = looks.filter(
    ({ reading, result }) => isCurrent(reading) && fingerprint(result) !== reading.given,
  );
  // In manual mode a calculation that the user began is seen through, but an edit starts none.
  const waitsForUser = manual && stale.some(({ reading }) => reading.editsBefore < edits);
  const remedy =
    stale.length === 0 || waitsForUser
      ? undefined
      : attempts.remedyFor(stale.map(({ reading }) => reading.key));
  if (remedy === "giveUp") gaveUpAtCall = functionCallCount();
  if (remedy === undefined || remedy === "giveUp") {
    attempts.reset();
    return false;
  }
  if (remedy === "replay") looks.forEach(({ reading, result }) => replays.set(reading.key, result));
  await recalculateAll();
  return true;
}

async function lookSoon(): Promise<void> {
  lookWanted = readings.size > 0;
  if (looking) return;
  looking = true;
  while (lookWanted) {
    do await delay(QUIET_MS);
    while (functionsBusy());
    lookWanted = false;
    // There is no cell to show a failed look in, and the next event brings another.
    await recalculateIfStale().catch(() => false);
  }
  looking = false;
}

/** Something that a function may have read was changed. */
export function noteEdit(): void {
  edits += 1;
  attempts.reset();
  replays.clear();
  gaveUpAtCall = undefined;
  void lookSoon();
}

function startListening(): void {
  if (listening) return;
  listening = true;
  listenForChanges({ calculated: () => void lookSoon(), edited: noteEdit }).catch(() => (listening = false));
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
  const caller = callingPlace(call);
  const read = (): Promise<Result> => readFor(caller);
  const key = JSON.stringify([call.address, call.functionName, inputs]);
  const editsBefore = edits;
  startListening();
  const result = replays.get(key) ?? (await outcomeOf(read));
  readings.set(key, { key, caller, read, given: fingerprint(result), editsBefore });
  // What is read during a recalculation may itself be stale, and no event need follow.
  void lookSoon();
  return Array.isArray(result) ? result : [[result]];
}
