import { errorMessage, SyncTimeout } from "../excel/batch";
import { listenForEdits, type Edit } from "../excel/model/edits";
import type { Place } from "../excel/places";
import { assumeEventsOff, eventsMayBeOff } from "../excel/model/suspension";
import { calculateNow } from "../excel/reading/changes";
import { GoalSeeks } from "./goalSeek/goalSeeks";
import { ABANDONED_AFTER_MS } from "./goalSeek/recovery";
import { Recalculations } from "./recalculations";
import { Scheduler, type Triggers } from "./scheduler";
import type { Status } from "./status";
import type { Rule } from "./store/schema";
import { cellsOf, isPaused, Surveyor } from "./survey";
import { Timestamps } from "./timestamp/timestamps";

/** One kind of rule can unsettle another. Recalculations stop after two rounds, so the rest must end too. */
const MAX_ROUNDS = 5;
const MAX_RECALCULATIONS = 2;

const RETRY_MS = 300;
const MAX_FAILED_RUNS = 8;

/** With no rules, an edit causes a look only this often, in case a coauthor has added one. */
const IDLE_LOOK_MS = 30_000;

export interface RunListener {
  changed(): void;
  runEnded(): void;
  edited(edit: Edit): void;
}

/** Listens to the workbook, and brings all rules up to date whenever the scheduler says so. */
export class Runner {
  readonly scheduler = new Scheduler((triggers) => this.run(triggers));
  readonly surveyor: Surveyor;
  readonly goalSeeks: GoalSeeks;
  /** Why the last run broke off, if it did. */
  error: string | undefined;

  private readonly timestamps = new Timestamps();
  private readonly recalculations: Recalculations;
  private listening = false;
  private failedRuns = 0;

  constructor(private readonly listener: RunListener) {
    this.surveyor = new Surveyor(() => listener.changed());
    this.goalSeeks = new GoalSeeks(this.surveyor, () => listener.changed());
    this.recalculations = new Recalculations(this.surveyor);
  }

  status(rule: Rule): Status {
    const { latest } = this.surveyor;
    const status =
      rule.kind === "goalSeek"
        ? this.goalSeeks.status(rule)
        : rule.kind === "timestamp"
          ? this.timestamps.status(latest, rule)
          : this.recalculations.status(rule);
    return isPaused(latest, rule) && status.kind !== "solving" && status.kind !== "blocked"
      ? { kind: "paused" }
      : status;
  }

  private get idle(): boolean {
    const { latest, lookedAt } = this.surveyor;
    return latest.rules.length === 0 && Date.now() - lookedAt < IDLE_LOOK_MS;
  }

  private noteEdit(edit: Edit): void {
    this.listener.edited(edit);
    this.timestamps.noteEdit(edit);
    this.goalSeeks.noteEdit(edit);
    if (!this.idle || edit.author === "coauthor") this.scheduler.noteEdit(edit.author);
  }

  private noteCalculation(): void {
    if (this.surveyor.latest.rules.length > 0) this.scheduler.noteCalculation();
  }

  private async run(triggers: Triggers): Promise<void> {
    try {
      if (!this.listening)
        await listenForEdits(
          (edit) => this.noteEdit(edit),
          () => this.noteCalculation(),
        );
      this.listening = true;
      await this.bringUpToDate(triggers);
      this.failedRuns = 0;
      this.error = undefined;
    } catch (error) {
      await this.cleanUpAfter(error, triggers);
    }
    this.listener.runEnded();
  }

  private async bringUpToDate(triggers: Triggers): Promise<void> {
    const { surveyor, goalSeeks } = this;
    goalSeeks.stopRequested = false;
    // In manual mode the targets may be out of date, and only the user's own request may calculate them.
    if (triggers.forced.length > 0 && surveyor.latest.manualCalculation) await calculateNow();
    await surveyor.look();
    const skipped = await goalSeeks.recovery.recover(triggers.mayWrite);
    if (skipped.length > 0 && triggers.mayWrite) this.again(triggers, ABANDONED_AFTER_MS);
    goalSeeks.begin(triggers.mayWrite, this.cellsWeWrite());

    for (let round = 0, recalculated = 0; round < MAX_ROUNDS; round += 1) {
      const stamped = await this.timestamps.stampEdits(surveyor.latest, this.cellsWeWrite());
      if (stamped) await surveyor.look();
      const mayWrite = triggers.mayWrite && recalculated < MAX_RECALCULATIONS;
      const userEdited = triggers.userEdited && round === 0;
      if (await this.recalculations.recalculateChanged({ mayWrite, userEdited })) recalculated += 1;

      const { wrote, deferred } = await goalSeeks.solveDue(triggers.forced, skipped);
      skipped.push(...deferred);
      // The chance in the pause keeps two coauthors who collided from colliding again.
      if (deferred.size > 0 && !goalSeeks.stopRequested) this.again(triggers, RETRY_MS * (1 + Math.random()));
      if (!wrote) return;
    }
  }

  private again({ mayWrite, forced }: Triggers, afterMs: number): void {
    this.scheduler.request({ mayWrite, forced }, afterMs);
  }

  /** Events come back on and originals go back at once. If that fails too, the next run sees to it. */
  private async cleanUpAfter(error: unknown, triggers: Triggers): Promise<void> {
    this.error = errorMessage(error);
    if (error instanceof SyncTimeout) {
      const afterLateBatch = (): void => {
        assumeEventsOff();
        this.goalSeeks.undo.forgetSolves();
        this.again({ ...triggers, forced: [] }, 0);
      };
      error.lateAnswer?.then(afterLateBatch, afterLateBatch);
    }
    // While events are off no edit can bring the next run, so the retries must not end.
    if ((this.failedRuns += 1) <= MAX_FAILED_RUNS || eventsMayBeOff())
      this.scheduler.request(triggers, RETRY_MS * 2 ** (this.failedRuns - 1));
    if (!eventsMayBeOff()) return;
    try {
      await this.surveyor.look();
      await this.goalSeeks.recovery.recover(false);
    } catch (secondError) {
      this.error = errorMessage(secondError);
    }
  }

  private cellsWeWrite(): Place[] {
    const { latest } = this.surveyor;
    return latest.rules.flatMap(
      (rule) => (cellsOf(latest, rule, "changing") ?? cellsOf(latest, rule, "stamp"))?.place ?? [],
    );
  }
}
