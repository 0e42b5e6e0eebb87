import { errorMessage } from "../../excel/batch";
import type { Entry } from "../../excel/cell";
import { liesWithin, type Edit } from "../../excel/model/edits";
import { cellOf, type Place } from "../../excel/places";
import { inOneUndoStep } from "../../excel/model/undoGroup";
import { nearestOf, type FailedCell, type Status } from "../status";
import type { GoalSeekRule, Journal } from "../store/schema";
import { isPaused, type Surveyor } from "../survey";
import { Attempt, type Member, type Verdict } from "./attempt";
import { SeekMemory } from "./memory";
import { UNKNOWN_MODEL } from "./modelSnapshot";
import { Pass } from "./pass";
import { putValues } from "./putValues";
import { Recovery } from "./recovery";
import { isSubject, subjectsOf, type Subject } from "./subject";
import { UndoWatch } from "./undoWatch";

/** After this many attempts in a row that Excel broke off, a rule reports the error and waits for an edit. */
const MAX_FAULTS = 3;

/** All goal seek rules of the workbook: when they are solved, and how each stands. */
export class GoalSeeks {
  readonly undo = new UndoWatch();
  readonly recovery: Recovery;
  /** Ends the search under way. Cleared when the next run begins. */
  stopRequested = false;
  /** The latest changes were a coauthor's. */
  leftToCoauthor = false;

  private readonly memories = new Map<string, SeekMemory>();

  constructor(
    private readonly surveyor: Surveyor,
    private readonly onProgress: () => void,
  ) {
    this.recovery = new Recovery(surveyor);
  }

  memoryOf(ruleId: string): SeekMemory {
    const memory = this.memories.get(ruleId) ?? new SeekMemory();
    this.memories.set(ruleId, memory);
    return memory;
  }

  forget(ruleId: string): void {
    this.memories.delete(ruleId);
  }

  subjects(): Subject[] {
    return [...subjectsOf(this.surveyor.latest).values()].filter(isSubject);
  }

  subject(ruleId: string): Subject | undefined {
    const found = subjectsOf(this.surveyor.latest).get(ruleId);
    return isSubject(found) ? found : undefined;
  }

  noteEdit(edit: Edit): void {
    this.undo.noteEdit(edit);
    if (edit.author !== "user") return;
    for (const { rule, changing } of this.subjects()) {
      if (!liesWithin(edit, [changing])) this.memoryOf(rule.id).forgive((model) => model.opaque);
    }
  }

  /** The user wants this rule tried afresh. */
  retry(ruleId: string): void {
    this.undo.holding = false;
    this.memoryOf(ruleId).forgive();
  }

  /** Takes in what happened since the last run. `ours` are all the cells that rules write to. */
  begin(mayWrite: boolean, ours: Place[]): void {
    this.leftToCoauthor = !mayWrite;
    this.undo.update(this.subjects(), ours);
  }

  async solveDue(forced: string[], except: string[]): Promise<Pass> {
    const takesPart = ({ rule, unwritable }: Subject): boolean =>
      !unwritable &&
      !except.includes(rule.id) &&
      (forced.includes(rule.id) || !(rule.once || isPaused(this.surveyor.latest, rule)));
    const pass = new Pass({
      subjects: () => this.subjects().filter(takesPart),
      memoryOf: (id) => this.memoryOf(id),
      attempt: (members) => this.attempt(members),
      put: (subject, values) => this.put(subject, values),
      halted: () => this.stopRequested,
    });
    if (!this.leftToCoauthor && !this.undo.holding) await pass.run();
    return pass;
  }

  /** The rule then waits for the user's next edit, as after Undo. */
  async restorePrevious(subject: Subject): Promise<void> {
    const memory = this.memoryOf(subject.rule.id);
    if (memory.previous?.length !== subject.cells.length) return;
    const solved = [...memory.previous.entries()].filter(
      ([at]) => subject.cells[at]?.content === memory.cells[at]?.answer?.x,
    );
    this.undo.holding ||= !subject.rule.once;
    await this.put(subject, new Map(solved));
    memory.previous = undefined;
  }

  async acceptNearest(subject: Subject): Promise<void> {
    const memory = this.memoryOf(subject.rule.id);
    await this.put(subject, this.nearestValues(subject));
    memory.keepFailures(this.subject(subject.rule.id) ?? subject);
  }

  /** For each failed cell, the value that came nearest, unless the cell holds it already. */
  nearestValues(subject: Subject): Map<number, Entry> {
    const nearest = this.failedCells(subject).flatMap(({ index, failure }) => {
      const { content, goal = NaN } = subject.cells[index] ?? {};
      const x = nearestOf(failure, goal)?.x;
      return x === undefined || x === content ? [] : [[index, x] as const];
    });
    return new Map(nearest);
  }

  status(rule: GoalSeekRule): Status {
    const found = subjectsOf(this.surveyor.latest).get(rule.id);
    if (!isSubject(found)) return found ? { kind: "blocked", obstacle: found } : { kind: "checking" };
    const memory = this.memoryOf(rule.id);
    if (memory.progress) return { kind: "solving", progress: memory.progress };
    if (memory.due(found).length > 0) {
      if (found.unwritable) return { kind: "blocked", obstacle: found.unwritable };
      if (rule.once || this.stopRequested) return { kind: "outOfDate" };
      return { kind: this.undo.holding ? "afterUndo" : this.leftToCoauthor ? "coauthorEdited" : "checking" };
    }
    const failed = this.failedCells(found);
    const cells = found.cells.filter(({ obstacle }) => obstacle !== "emptyTarget").length;
    return failed.length > 0 ? { kind: "failed", cells, failed } : { kind: "met", cells };
  }

  private failedCells(subject: Subject): FailedCell[] {
    const memory = this.memoryOf(subject.rule.id);
    // Rows of a column that have no target yet are spare, not failed.
    const hasSpareRows = subject.cells.some(({ obstacle }) => obstacle !== "emptyTarget");
    return subject.cells.flatMap(({ obstacle }, index) => {
      if (memory.isMet(subject, index) || (obstacle === "emptyTarget" && hasSpareRows)) return [];
      const failure = obstacle ? { kind: obstacle } : memory.failureAt(subject, index);
      return failure ? [{ index, failure, changing: cellOf(subject.changing, index) }] : [];
    });
  }

  private async put(subject: Subject, values: Map<number, Entry>): Promise<void> {
    await putValues(this.surveyor, subject, values);
    this.undo.noteOwnChange(this.subject(subject.rule.id) ?? subject);
  }

  private async attempt(members: [Member, ...Member[]]): Promise<Verdict> {
    let attempt: Attempt | undefined;
    try {
      const verdict = await inOneUndoStep((trip) => {
        attempt = new Attempt(members, this.surveyor, trip, {
          roundTripMs: this.surveyor.roundTripMs,
          stopRequested: () => this.stopRequested,
          onProgress: (progress) => {
            for (const { memory } of members) memory.progress = progress;
            this.onProgress();
          },
        });
        return attempt.run();
      });
      members.forEach(({ subject, memory }, at) => {
        memory.faults = 0;
        this.undo.noteSolve(subject.rule.id, attempt?.bench.ledgers[at]?.history ?? []);
      });
      return verdict;
    } catch (error) {
      members.forEach((member, at) => this.noteFault(member, attempt?.bench.ledgers[at]?.journal(), error));
      throw error;
    } finally {
      for (const { memory } of members) memory.progress = undefined;
    }
  }

  private noteFault({ subject, memory }: Member, journal: Journal | undefined, error: unknown): void {
    if (journal) this.recovery.remember(subject.rule.id, journal);
    if ((memory.faults += 1) < MAX_FAULTS) return;
    memory.faults = 0;
    const failure = { kind: "excelError", message: errorMessage(error) } as const;
    for (const index of memory.due(subject))
      memory.record(subject, index, { trials: [], failure }, UNKNOWN_MODEL);
  }
}
