import type { Entry } from "../../excel/cell";
import { functionCallCount } from "../../excel/functionActivity";
import type { Edit } from "../../excel/model/edits";
import { inOneUndoStep } from "../../excel/model/undoGroup";
import type { Job, RuleKind, Run } from "../run/ruleKind";
import type { Offers, SearchRecord, Status } from "../status";
import { isOneOff, type GoalSeekRule } from "../store/schema";
import { readBackKey } from "../store/settings";
import { READS_TO_GIVE_UP } from "./model/modelKnowledge";
import { refreshModels, type Tracked } from "./order/refreshModels";
import { planNextSolve, type Candidate, type Group } from "./order/solvePlan";
import { contentsOf, findGoalSeek, resolveGoalSeek, type ResolvedGoalSeek } from "./resolvedGoalSeek";
import { putValues } from "./restore/putValues";
import type { SearchContext } from "./searchContext";
import { nearestValues, searchRecordOf, settledStatus } from "./seekReport";
import { SeekState } from "./seekState";

/** The solver is the larger part of the engine, and a workbook that only calls functions never needs it. */
const loadSolve = (): Promise<typeof import("./solve/groupSolve")> =>
  import(/* webpackChunkName: "search" */ "./solve/groupSolve");

/** A rule whose own answers set off functions that unsettle it again is given up after this many solves. */
const MAX_UNPROMPTED_SOLVES = 12;

/** What one run has done so far. */
interface RunRecord {
  run: Run;
  /** What the cells held before their first solve in this run, for rules that were solved outside a circle. */
  solvedApart: Map<string, Entry[]>;
  /** The last solve, if it was of one group, and the other rules as they stood before it. */
  last?: { ids: string[]; others: ResolvedGoalSeek[] };
}

/** All goal seek rules of the workbook: when they are solved, and how each stands. */
export class GoalSeeks implements RuleKind<GoalSeekRule> {
  private readonly states = new Map<string, SeekState>();
  private current: RunRecord | undefined;

  constructor(private readonly context: SearchContext) {}

  noteEdit(edit: Edit): void {
    for (const [id, state] of this.states) state.noteEdit(edit, this.find(id));
  }

  async nextJob(run: Run): Promise<Job | "afterFunctions" | undefined> {
    const { snapshots, recovery, undo } = this.context;
    const { rules, resultsPending } = snapshots.latest;
    const isNewRun = this.current?.run !== run;
    const record = (this.current =
      this.current?.run === run ? this.current : { run, solvedApart: new Map() });
    for (const id of this.states.keys()) if (!rules.some((rule) => rule.id === id)) this.states.delete(id);
    const mustWait = recovery.mustWait();
    const active = rules
      .flatMap((rule) => (rule.kind === "goalSeek" ? (this.track(rule.id) ?? []) : []))
      .filter(({ seek: { rule, changing, unwritable }, state }) => {
        const isWanted = run.forced.includes(rule.id) || !(state.waitsForEdit || isOneOff(rule));
        return isWanted && run.mayRun(rule) && !unwritable && !mustWait(rule.id, [changing]);
      });
    if (!run.mayWrite || undo.holding || run.stopped) return undefined;

    // Fetched ahead of the first edit. If that fails, the solve asks again and reports it.
    if (active.length > 0) loadSolve().catch(() => undefined);
    await refreshModels(active, resultsPending, isNewRun);
    const candidates = active.map(({ seek, state }) => ({
      seek,
      state,
      due: state.due(seek),
      awaitsFunctions: resultsPending && !!state.model.trace?.hasUntracedInputs,
      runsAlone: run.runsAlone(seek.rule.id),
    }));
    this.noteUntracedFeeders(candidates, record);
    const groups = planNextSolve(candidates);
    if (groups.length === 0)
      return candidates.some(({ awaitsFunctions }) => awaitsFunctions) ? "afterFunctions" : undefined;
    return {
      ruleIds: groups.flat().map(({ seek }) => seek.rule.id),
      perform: () => this.solve(groups, active, record),
    };
  }

  status(rule: GoalSeekRule): Status {
    const found = resolveGoalSeek(this.context.snapshots.latest, rule);
    const { seek, state } = this.track(rule.id) ?? {};
    if (!seek || !state) return "rule" in found ? { kind: "checking" } : { kind: "blocked", obstacle: found };
    if (state.progress) return { kind: "solving", progress: state.progress };
    if (state.due(seek).length === 0) return settledStatus(seek, state);
    if (seek.unwritable) return { kind: "blocked", obstacle: seek.unwritable };
    const { stopped = false, mayWrite = true } = this.current?.run ?? {};
    if (rule.once || stopped || state.waitsForEdit) return { kind: "outOfDate" };
    return { kind: this.context.undo.holding ? "afterUndo" : mayWrite ? "checking" : "coauthorEdited" };
  }

  offers(ruleId: string, status: Status): Offers | undefined {
    const { seek, state } = this.track(ruleId) ?? {};
    if (!seek || !state) return undefined;
    const writable = !seek.unwritable && status.kind !== "solving";
    return {
      hasSearch: (status.kind === "failed" && status.cells > 1) || state.firstSearched !== undefined,
      canRestore: writable && state.previous !== undefined,
      canAcceptNearest: writable && status.kind === "failed" && nearestValues(seek, state).size > 0,
    };
  }

  lastSearch(ruleId: string, index?: number): SearchRecord | undefined {
    const tracked = this.track(ruleId);
    return tracked && searchRecordOf(tracked.seek, tracked.state, index ?? tracked.state.firstSearched ?? 0);
  }

  clearFailures(ruleId: string): void {
    this.states.get(ruleId)?.clearFailures();
  }

  startAfresh(ruleId: string): void {
    (this.track(ruleId)?.state ?? this.stateOf(ruleId)).startAfresh();
  }

  /** The rule then waits for the user's next edit, as after Undo. */
  async restorePrevious(ruleId: string): Promise<void> {
    const { seek, state } = this.track(ruleId) ?? {};
    if (!seek || state?.previous?.length !== seek.cells.length) return;
    this.context.undo.holding ||= !isOneOff(seek.rule);
    await this.takeOutAnswers({ seek, state }, state.previous);
    state.previous = undefined;
  }

  async acceptNearest(ruleId: string): Promise<void> {
    const { seek, state } = this.track(ruleId) ?? {};
    if (!seek || !state) return;
    await this.put(seek, nearestValues(seek, state));
    state.keepFailures(this.find(ruleId) ?? seek);
  }

  private find(ruleId: string): ResolvedGoalSeek | undefined {
    const seek = findGoalSeek(this.context.snapshots.latest, ruleId);
    return seek?.rule.kind === "goalSeek" ? seek : undefined;
  }

  private stateOf(ruleId: string): SeekState {
    const state = this.states.get(ruleId) ?? new SeekState();
    this.states.set(ruleId, state);
    return state;
  }

  private track(ruleId: string): Tracked | undefined {
    const seek = this.find(ruleId);
    if (!seek) return undefined;
    const state = this.stateOf(ruleId);
    state.adopt(seek, this.context.snapshots.latest.settings.get(readBackKey(ruleId)));
    return { seek, state };
  }

  /** Catches what tracing misses, such as a link through INDIRECT. */
  private noteUntracedFeeders(candidates: Candidate[], { last }: RunRecord): void {
    for (const { seek, state } of candidates) {
      const before = last?.others.find(({ rule }) => rule.id === seek.rule.id)?.cells;
      if (!last || !before || !state.model.trace?.hasUntracedInputs) continue;
      const moved = seek.cells.some(
        ({ value, goal }, at) => value !== before[at]?.value || !Object.is(goal, before[at]?.goal),
      );
      for (const id of moved ? last.ids : []) state.model.untracedFeeders.add(id);
    }
  }

  private async solve(groups: Group[], active: Tracked[], record: RunRecord): Promise<string[]> {
    // Turns taken before a circle came to light led nowhere, so it starts from what the run found.
    for (const member of groups.filter((group) => group.length > 1).flat()) {
      const original = record.solvedApart.get(member.seek.rule.id);
      record.solvedApart.delete(member.seek.rule.id);
      record.last = undefined;
      if (original?.length === member.seek.cells.length)
        return this.takeOutAnswers(member, original).then(() => []);
    }
    for (const { seek, state } of groups.flat()) {
      if (state.solvesUnprompted >= MAX_UNPROMPTED_SOLVES && functionCallCount() > 0)
        state.model.unrepeatableReads.count = READS_TO_GIVE_UP;
      const isApart = groups.some((group) => group.length === 1 && group[0]?.seek === seek);
      if (isApart && !record.solvedApart.has(seek.rule.id))
        record.solvedApart.set(seek.rule.id, contentsOf(seek));
    }
    const ids = groups.flat().map(({ seek }) => seek.rule.id);
    const others = active.map(({ seek }) => seek).filter(({ rule }) => !ids.includes(rule.id));
    record.last = groups.length === 1 ? { ids, others } : undefined;

    const { context } = this;
    const { GroupSolve } = await loadSolve();
    return inOneUndoStep(async (trip) => {
      const solve = new GroupSolve(groups, context, trip, {
        isStopped: () => record.run.stopped,
        onProgress: context.onProgress,
      });
      const again = await solve.run();
      for (const { range } of solve.members) context.undo.noteSolve(range.ruleId, range.history);
      return again;
    });
  }

  /** Only a cell that still holds our answer is changed. Anything else in it is the user's. */
  private takeOutAnswers({ seek, state }: Tracked, earlier: Entry[]): Promise<void> {
    const holdsAnswer = (index: number): boolean =>
      seek.cells[index]?.content === state.resultAt(index)?.answer?.x;
    return this.put(seek, new Map([...earlier.entries()].filter(([index]) => holdsAnswer(index))));
  }

  private async put(seek: ResolvedGoalSeek, values: Map<number, Entry>): Promise<void> {
    await putValues(this.context, seek, values);
    this.context.undo.noteOwnChange(seek.rule.id);
  }
}
