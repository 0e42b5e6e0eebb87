import { showPane } from "../excel/addIn";
import { resolveReference } from "../excel/model/references";
import { assumeEventsOff } from "../excel/model/suspension";
import { checkDraft } from "./forms/checkDraft";
import { BLANK_DRAFTS, type Draft } from "./forms/drafts";
import type { Problems } from "./forms/fields";
import type { Subject } from "./goalSeek/subject";
import { RuleBook, type Removed, type Saved } from "./ruleBook";
import { Runner } from "./runner";
import type { FailedCell } from "./status";
import { isOneOff, type Preferences } from "./store/schema";
import { journalKey } from "./store/settings";
import { ruleView, searchView, unreadableView, type RuleView, type SearchView } from "./views";

export interface RulesState {
  /** False until the workbook has been read. */
  ready: boolean;
  rules: RuleView[];
  preferences: Preferences;
  decimalSeparator: string;
  /** A rule has just been deleted, and can be brought back. */
  canUndoRemove: boolean;
  /** Why Excel could not be reached, while that lasts. */
  error?: string;
}

/** The rules as the pane sees them: a state to show, and commands. */
export class RuleEngine {
  private readonly runner = new Runner({
    changed: () => this.announce(),
    runEnded: () => this.afterRun(),
    edited: () => this.withdrawUndo(),
  });
  private readonly book = new RuleBook(this.runner.surveyor);
  private readonly listeners = new Set<() => void>();
  private cached: RulesState | undefined;
  private removed: Removed | undefined;
  private oneOffId: string | undefined;
  /** One-off seeks to clear away: those found at start-up, and our own once a newer one has come. */
  private finishedOneOffs: string[] | undefined;
  /** Rules whose present trouble has opened the pane already. */
  private readonly reported = new Set<string>();

  start(): void {
    this.runner.scheduler.request({ mayWrite: true });
  }

  /** Picks up what no event announces, such as a rule that a coauthor has added. */
  refresh(): void {
    this.runner.scheduler.noteCalculation();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly getState = (): RulesState => {
    const { runner } = this;
    const { rules, unreadable, preferences, decimalSeparator } = runner.surveyor.latest;
    return (this.cached ??= {
      ready: runner.surveyor.lookedAt > -Infinity,
      rules: [
        ...rules
          .filter((rule) => !isOneOff(rule) || rule.id === this.oneOffId)
          .map((rule) => ruleView(runner, rule)),
        ...unreadable.map((rule) => unreadableView(runner, rule)),
      ],
      preferences,
      decimalSeparator,
      canUndoRemove: this.removed !== undefined,
      error: runner.error,
    });
  };

  /** The last search for a failed cell, or else for the rule's first cell that had one. */
  search(id: string, failed?: FailedCell): SearchView | undefined {
    const subject = this.runner.goalSeeks.subject(id);
    return subject && searchView(this.runner, subject, failed);
  }

  async check(draft: Draft, replacesId?: string): Promise<Problems> {
    const { latest } = this.runner.surveyor;
    const checked = await checkDraft(
      draft,
      latest,
      latest.rules.find(({ id }) => id === replacesId),
    );
    return "problems" in checked ? checked.problems : {};
  }

  /** The rule that the names GoalSeekCell and ByChangingCell, known from a common macro, would make. */
  async suggestion(): Promise<Draft | undefined> {
    const draft = { ...BLANK_DRAFTS.goalSeek, target: "GoalSeekCell", goal: "0", changing: "ByChangingCell" };
    if ("missing" in (await resolveReference(draft.target))) return undefined;
    return Object.keys(await this.check(draft)).length === 0 ? draft : undefined;
  }

  save(draft: Draft, replacesId?: string): Promise<Saved> {
    return this.command(async () => {
      const saved = await this.book.save(draft, replacesId);
      if ("problems" in saved) return saved;
      if (replacesId) this.runner.goalSeeks.forget(replacesId);
      if (draft.kind === "goalSeek") this.runner.goalSeeks.retry(saved.id);
      if (draft.kind === "goalSeek" && draft.once) {
        if (this.oneOffId) this.finishedOneOffs?.push(this.oneOffId);
        this.oneOffId = saved.id;
        this.solveNow(saved.id);
      }
      return saved;
    });
  }

  remove(id: string): Promise<void> {
    this.stopIfSolving(id);
    return this.command(async () => {
      const removed = await this.book.remove(id);
      if (id !== this.oneOffId) this.removed = removed;
      this.runner.goalSeeks.forget(id);
    });
  }

  undoRemove(): Promise<void> {
    return this.command(async () => {
      if (this.removed) await this.book.putBack(this.removed);
      this.removed = undefined;
    });
  }

  setPaused(id: string, paused: boolean): Promise<void> {
    if (paused) this.stopIfSolving(id);
    return this.command(async () => {
      await this.book.setPaused(id, paused);
      if (!paused) this.runner.goalSeeks.retry(id);
    });
  }

  setPreferences(change: Partial<Omit<Preferences, "version">>): Promise<void> {
    if (change.paused) this.stop();
    return this.command(async () => {
      await this.book.setPreferences(change);
      if (change.paused === false)
        for (const { id } of this.getState().rules) this.runner.goalSeeks.retry(id);
    });
  }

  solveNow(id: string): void {
    this.runner.goalSeeks.retry(id);
    this.runner.scheduler.request({ mayWrite: true, forced: [id] });
  }

  stop(): void {
    this.runner.goalSeeks.stopRequested = true;
  }

  restorePrevious(id: string): Promise<void> {
    return this.withSubject(id, (subject) => this.runner.goalSeeks.restorePrevious(subject));
  }

  acceptNearest(id: string): Promise<void> {
    return this.withSubject(id, (subject) => this.runner.goalSeeks.acceptNearest(subject));
  }

  /** Runs other work that writes to the workbook while no rule does. The rules catch up afterwards. */
  whileRulesRest<T>(work: () => Promise<T>): Promise<T> {
    return this.command(() => work().finally(assumeEventsOff));
  }

  private stopIfSolving(id: string): void {
    if (this.runner.goalSeeks.memoryOf(id).progress) this.stop();
  }

  private withSubject(id: string, work: (subject: Subject) => Promise<void>): Promise<void> {
    return this.command(async () => {
      await this.runner.surveyor.look();
      const subject = this.runner.goalSeeks.subject(id);
      if (subject) await work(subject);
    });
  }

  private command<T>(work: () => Promise<T>): Promise<T> {
    const { scheduler } = this.runner;
    return scheduler.exclusively(() => work().finally(() => scheduler.request({ mayWrite: true })));
  }

  /** A deleted rule has no names to follow its cells, so after an edit it might come back on the wrong ones. */
  private withdrawUndo(): void {
    if (!this.removed) return;
    this.removed = undefined;
    this.announce();
  }

  private announce(): void {
    this.cached = undefined;
    for (const listener of this.listeners) listener();
  }

  private afterRun(): void {
    this.announce();
    this.reportTrouble();
    this.clearOneOffs();
  }

  private reportTrouble(): void {
    const { rules, preferences, readOnly } = this.runner.surveyor.latest;
    for (const rule of rules) {
      const { kind } = this.runner.status(rule);
      const newTrouble = (kind === "failed" || kind === "blocked") && !this.reported.has(rule.id);
      if (kind === "met" || kind === "watching") this.reported.delete(rule.id);
      if (newTrouble) this.reported.add(rule.id);
      // The pane is a courtesy: the failure is there to read whenever it does open.
      if (newTrouble && preferences.openPaneOnFailure && !readOnly) showPane().catch(() => undefined);
    }
  }

  private clearOneOffs(): void {
    const { rules, settings, readOnly } = this.runner.surveyor.latest;
    if (this.runner.error || readOnly) return;
    this.finishedOneOffs ??= rules.filter(isOneOff).map(({ id }) => id);
    // One with a journal still has a cell to put back.
    const removable = this.finishedOneOffs.filter((id) => !settings.has(journalKey(id)));
    this.finishedOneOffs = this.finishedOneOffs.filter((id) => !removable.includes(id));
    for (const id of removable) this.command(() => this.book.remove(id)).catch(() => undefined);
  }
}
