import { errorCode, SyncTimeout } from "../excel/batch";
import { EventLog } from "../excel/selfCheck/eventLog";
import { activateSheet, enableEvents, readActiveSheetId } from "../excel/selfCheck/host";
import { ScratchSheet } from "../excel/selfCheck/scratchSheet";
import { problem, type Bench, type Probe } from "./probe";
import { CALCULATION_PROBES } from "./probes/calculation";
import { CELL_PROBES } from "./probes/cells";
import { EVENT_PROBES } from "./probes/events";
import { FUNCTION_PROBES } from "./probes/functions";
import { OWN_FUNCTION_PROBES } from "./probes/ownFunctions";
import { ROW_PROBES } from "./probes/rows";
import { toSelfCheck, type Finding, type SelfCheck } from "./report";

export type { Status } from "./probe";
export type { Finding, SelfCheck } from "./report";

export type ProgressListener = (progress: { text: string; fraction: number }) => void;

const PROBES: Probe[] = [
  ...CALCULATION_PROBES,
  ...EVENT_PROBES,
  ...FUNCTION_PROBES,
  ...OWN_FUNCTION_PROBES,
  ...ROW_PROBES,
  ...CELL_PROBES,
];
const CLEAN_UP_ATTEMPTS = 3;

/** Excel's own message may quote the workbook, so only the code is told. */
function describeFailure(error: unknown): string {
  return error instanceof SyncTimeout
    ? error.message
    : `It failed with ${errorCode(error) ?? "a script error"}.`;
}

async function runProbes(bench: Bench, onProgress: ProgressListener | undefined): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { id, question, run } of PROBES) {
    onProgress?.({ text: question, fraction: findings.length / PROBES.length });
    try {
      findings.push({ id, question, ...(await run(bench)) });
    } catch (error) {
      findings.push({ id, question, status: "untested", answer: describeFailure(error) });
      // An Excel that has stopped answering would make every other check wait as long.
      if (error instanceof SyncTimeout) break;
    }
  }
  return findings;
}

async function succeeds(step: () => Promise<void>): Promise<boolean> {
  for (let attempt = 0; attempt < CLEAN_UP_ATTEMPTS; attempt += 1) {
    if (
      await step().then(
        () => true,
        () => false,
      )
    )
      return true;
  }
  return false;
}

/** Each step is tried whatever became of the one before. Returns what could not be undone. */
async function cleanUp({ sheet, events }: Bench, activeSheetId: string | undefined): Promise<Finding[]> {
  const eventsAreOn = await succeeds(() => enableEvents(true));
  await succeeds(() => events.stop());
  const sheetIsGone = await succeeds(() => sheet.remove());
  if (activeSheetId) await succeeds(() => activateSheet(activeSheetId));
  const advice = [
    ...(sheetIsGone ? [] : [`Delete the sheet "${sheet.name}".`]),
    ...(eventsAreOn ? [] : ["Reload the add-in, to switch its events back on."]),
  ];
  const question = "Was everything put back?";
  return advice.length > 0 ? [{ id: "cleanUp", question, ...problem(`No. ${advice.join(" ")}`) }] : [];
}

/** Tries the add-in's assumptions about Excel on a sheet that it adds and removes. It never rejects. */
export async function runSelfCheck(onProgress?: ProgressListener): Promise<SelfCheck> {
  // The spaces make Excel quote the name in every address.
  const sheet = new ScratchSheet(`Backsolve check ${Math.random().toString(36).slice(2, 10)}`);
  const bench = { sheet, events: new EventLog() };
  let activeSheetId: string | undefined;
  let findings: Finding[];
  try {
    activeSheetId = await readActiveSheetId();
    await enableEvents(true);
    await sheet.add();
    await bench.events.listenTo(sheet.id);
    findings = await runProbes(bench, onProgress);
  } catch (error) {
    const answer = `${describeFailure(error)} The workbook must be editable, with its structure unprotected.`;
    findings = [{ id: "setUp", question: "Can a scratch sheet be set up?", status: "untested", answer }];
  }
  return toSelfCheck([...findings, ...(await cleanUp(bench, activeSheetId))]);
}
