import type { Place } from "../../excel/places";
import { RangeObject, SheetObject } from "../objects/model";
import type { Workbook } from "../objects/workbook";
import type { ProcedureInfo, Project } from "../types";
import { MISSING, type Value } from "../values/value";
import { Recording, type Steering } from "./recording";
import type { RecordingHost } from "./recordingHost";
import { cellAt, ScratchWorkbook, type CellValue } from "./scratchWorkbook";
import type { Shortfall } from "./types";

/** Enough for a loop over more rows than one rule can take. */
const MAX_STEPS = 200_000;

export interface RunPlan {
  /** The active sheet. */
  sheet: string;
  /** For an event handler, the cells to raise the event for, one after another. */
  targets?: Place[];
  /** Values that take the place of the real ones. */
  cells?: CellValue[];
  blankRow?: Place;
  steering?: Steering;
  /** What the user answers when asked for a value. */
  answer?: number;
  steps?: number;
}

/** Thrown when the survey has used up its time. */
export class OutOfTime extends Error {}

/** A Sub that can be run again and again from the same start. */
export class Macro {
  constructor(
    readonly procedure: ProcedureInfo,
    readonly workbook: Workbook,
    private readonly host: RecordingHost,
    private readonly project: Project,
    private readonly deadline: number,
  ) {}

  /** Whether Excel tells it which cells an event concerns. */
  get takesTarget(): boolean {
    return this.procedure.parameters.some(({ type }) => /Range$/i.test(type));
  }

  run({ sheet, targets, cells = [], blankRow, steering, answer, steps = MAX_STEPS }: RunPlan): Recording {
    const recording = new Recording(new ScratchWorkbook(this.workbook, blankRow), steering, answer);
    for (const { place, value } of cells) recording.workbook.put(place, value);
    for (const target of targets ?? [undefined]) {
      if (performance.now() > this.deadline) throw new OutOfTime();
      this.host.start(recording, sheet, target);
      const args = this.procedure.parameters.map(({ type, optional }) =>
        optional ? MISSING : this.argumentOf(type, target ?? cellAt(sheet, 0, 0)),
      );
      const outcome = this.project.call(this.procedure, args, { steps, milliseconds: 2000, discard: true });
      if (outcome.ok) continue;
      recording.stoppedBy ??= outcome.error;
      if (outcome.error.kind === "limit") break;
    }
    return recording;
  }

  private argumentOf(type: string, target: Place): Value {
    if (/Range$/i.test(type)) return new RangeObject(this.host, target);
    if (type === "Object") return new SheetObject(this.host, target.sheet);
    return /^IRibbon/i.test(type) ? this.host.anything : undefined;
  }
}

export function stoppedIn({ stoppedBy }: Recording): Shortfall[] {
  if (!stoppedBy) return [];
  const { module = "", line = 0 } = stoppedBy.place ?? {};
  return [
    {
      kind: "stopped",
      module,
      line,
      message: stoppedBy.kind === "limit" ? "It runs too long to follow" : stoppedBy.description,
    },
  ];
}

/** What a run did besides the writes that a rule will make. */
export function sideEffectsOf(recording: Recording, isCovered: (place: Place) => boolean): Shortfall[] {
  const others = new Map(
    recording.writes
      .filter(({ place }) => !isCovered(place))
      .map(({ place }) => [JSON.stringify(place), place]),
  );
  const writes: Shortfall[] =
    others.size > 0 ? [{ kind: "writes", places: [...others.values()].slice(0, 4) }] : [];
  return recording.didMore ? [...writes, { kind: "otherActions" }] : writes;
}
