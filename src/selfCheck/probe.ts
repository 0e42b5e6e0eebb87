import { delay } from "../excel/batch";
import type { Entry } from "../excel/cell";
import type { EventLog } from "../excel/selfCheck/eventLog";
import type { ScratchSheet } from "../excel/selfCheck/scratchSheet";

const POLL_MS = 50;
export const RESULT_TIMEOUT_MS = 15_000;

/**
 * "ok": as expected of desktop Excel, or a plain fact. "differs": another way, which the add-in is built to meet.
 * "problem": part of the add-in will not work here. "untested": the check itself could not be carried out.
 * The answer to "differs" and "problem" says what that means for the user.
 */
export type Status = "ok" | "differs" | "problem" | "untested";

/** An answer never quotes the workbook: only fixed words, and figures about Excel itself. */
export interface Answer {
  status: Status;
  answer: string;
}

export interface Bench {
  sheet: ScratchSheet;
  events: EventLog;
}

/** One question about Excel. The probes share a sheet, so each has rows of its own. */
export interface Probe {
  id: string;
  question: string;
  run(bench: Bench): Promise<Answer>;
}

export const ok = (answer: string): Answer => ({ status: "ok", answer });
export const differs = (answer: string): Answer => ({ status: "differs", answer });
export const problem = (answer: string): Answer => ({ status: "problem", answer });

/** Asks again and again until `isWanted`, or until time is up. Returns the last answer. */
export async function poll<T>(
  ask: () => T | Promise<T>,
  isWanted: (answer: T) => boolean,
  timeoutMs: number,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const answer = await ask();
    if (isWanted(answer) || Date.now() >= deadline) return answer;
    await delay(POLL_MS);
  }
}

/** Whether the cells come to show these values, in reading order. */
export function comesToShow(sheet: ScratchSheet, address: string, expected: Entry[]): Promise<boolean> {
  const shows = async (): Promise<boolean> =>
    (await sheet.read(address)).flat().every((value, index) => value === expected[index]);
  return poll(shows, Boolean, RESULT_TIMEOUT_MS);
}
