import type { RoundTrip } from "../batch";
import type { Entry } from "../cell";
import { anchoredRange, enterableContents, flatten } from "../places";
import { queueSuspend } from "./suspension";

/** The ranges of one goal seek, by their hidden names. */
export interface TrialRanges {
  changing: string;
  journalKey: string;
  columns: number;
  /** The ranges to read after each trial, and the rows of them that matter. */
  read: { name: string; firstRow: number; rows: number; columns: number }[];
}

export interface TrialStep {
  /** For each goal seek, what to enter in its changing cells. Null leaves a cell alone. */
  write: (Entry | null)[][];
  read: boolean;
}

/** What a batch came upon before it wrote anything. */
export interface Found {
  contents: Entry[];
  journal: unknown;
}

export interface TrialBatch {
  ranges: TrialRanges[];
  steps: TrialStep[];
  /** For each goal seek, the journal to store before anything is written. */
  journals: string[];
  manualCalculation: boolean;
  /** Called for each goal seek, by its position, even if the batch then fails. */
  onFound(at: number, found: Found): void;
}

/** For each goal seek, for each range that it reads, the values row by row. */
export type RawReadings = Entry[][][];

export interface TrialResults {
  before: RawReadings;
  steps: RawReadings[];
  /** Excel had not finished calculating at the last read. */
  calculating: boolean;
}

function queueReadings(context: Excel.RequestContext, ranges: TrialRanges[]): () => RawReadings {
  // A proxy keeps only its last load, so every read needs its own.
  const proxies = ranges.map(({ read }) =>
    read.map(({ name, firstRow, rows, columns }) =>
      anchoredRange(context, name)
        .getCell(firstRow, 0)
        .getResizedRange(rows - 1, columns - 1)
        .load("values"),
    ),
  );
  return () => proxies.map((list) => list.map((range) => flatten<Entry>(range.values)));
}

/** Writes the whole range, so that the batch fails instead of hitting other cells if its size has changed. */
function queueWrite(context: Excel.RequestContext, ranges: TrialRanges, entries: (Entry | null)[]): void {
  if (entries.every((entry) => entry === null)) return;
  const { changing, columns } = ranges;
  const rows = Array.from({ length: entries.length / columns }, (_, row) =>
    entries.slice(row * columns, (row + 1) * columns),
  );
  anchoredRange(context, changing).formulas = rows;
}

/** Undefined if the batch failed before it had read them. */
function queueFound(
  context: Excel.RequestContext,
  { changing, journalKey }: TrialRanges,
): () => Found | undefined {
  const journal = context.workbook.settings.getItemOrNullObject(journalKey).load("value");
  const range = anchoredRange(context, changing).load("values,formulas");
  return () => {
    const { values, formulas } = range.toJSON();
    if (!values || !formulas) return undefined;
    return { contents: enterableContents(values, formulas), journal: journal.toJSON().value };
  };
}

/** Queues `write, read, write, read, …` in one round trip, and leaves events suspended. */
export async function runTrials(trip: RoundTrip, batch: TrialBatch): Promise<TrialResults> {
  const { ranges } = batch;
  let found: (() => Found | undefined)[] = [];
  try {
    return await trip((context) => {
      const { application, settings } = context.workbook;
      queueSuspend(context);
      found = ranges.map((each) => queueFound(context, each));
      const before = queueReadings(context, ranges);
      ranges.forEach(({ journalKey }, at) => settings.add(journalKey, batch.journals[at]));
      const steps = batch.steps.flatMap(({ write, read }) => {
        ranges.forEach((each, index) => queueWrite(context, each, write[index] ?? []));
        if (batch.manualCalculation) application.calculate(Excel.CalculationType.recalculate);
        if (!read) return [];
        application.load("calculationState");
        return [queueReadings(context, ranges)];
      });
      return () => ({
        before: before(),
        steps: steps.map((readings) => readings()),
        calculating: steps.length > 0 && application.calculationState !== "Done",
      });
    });
  } finally {
    found.map((read) => read()).forEach((each, at) => each && batch.onFound(at, each));
  }
}

export function readTargets(
  trip: RoundTrip,
  ranges: TrialRanges[],
): Promise<{ readings: RawReadings; calculating: boolean }> {
  return trip((context) => {
    const readings = queueReadings(context, ranges);
    const application = context.workbook.application.load("calculationState");
    return () => ({ readings: readings(), calculating: application.calculationState !== "Done" });
  });
}
