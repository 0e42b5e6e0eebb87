import type { RoundTrip } from "../../excel/batch";
import { functionCallCount } from "../../excel/functionActivity";
import type { Failure } from "../status";
import { journalKey } from "../store/settings";
import type { Surveyor } from "../survey";
import { Bench, Disturbed, NeedsPatience, ORIGINALS } from "./bench";
import { findMerged, findRestless, recheckFailures, rowsAreCoupled } from "./checks";
import { Driver, problemOf, type Controls } from "./driver";
import type { NumberedCell } from "./layout";
import type { SeekMemory } from "./memory";
import { includesAny, snapshotModel, traceModel, UNKNOWN_MODEL, type ModelSnapshot } from "./modelSnapshot";
import { solveApart, type Results } from "./solveApart";
import { solveTogether } from "./solveTogether";
import { contentsOf, isSubject, subjectsOf, type Subject } from "./subject";

/** A first doubt may be the user's edit. At the second the model is examined, and at the last it is given up. */
const DOUBTS_TO_EXAMINE = 2;
const DOUBTS_TO_GIVE_UP = 4;

export interface Member {
  subject: Subject;
  memory: SeekMemory;
}

/** "again" leaves the originals in place: at once with more patience, or later when the user has finished. */
export type Verdict = "solved" | "failed" | "againNow" | "againLater";

/** One try at one rule, or at several that feed each other. It ends with events on and no trial left behind. */
export class Attempt {
  readonly bench: Bench;
  private readonly driver: Driver;
  private readonly subjects: Subject[];
  /** What is learnt about the model as a whole is kept with its first rule. */
  private readonly lead: SeekMemory;
  private readonly callsBefore = functionCallCount();
  private wholeModel: ModelSnapshot | undefined;

  constructor(
    private readonly members: [Member, ...Member[]],
    private readonly surveyor: Surveyor,
    private readonly trip: RoundTrip,
    controls: Controls,
  ) {
    this.subjects = members.map(({ subject }) => subject);
    this.lead = members[0].memory;
    this.bench = new Bench(this.subjects, { trip, manualCalculation: surveyor.latest.manualCalculation });
    this.driver = new Driver(this.bench, this.lead, controls, () => this.questionReads());
  }

  async run(): Promise<Verdict> {
    try {
      const results = await this.search();
      const model = await this.examineFailures(results);
      await this.confirm(results);
      this.record(results, model);
      return model ? "failed" : "solved";
    } catch (error) {
      if (!(error instanceof Disturbed || error instanceof NeedsPatience)) throw error;
      await this.bench.leave(ORIGINALS);
      if (error instanceof NeedsPatience) this.lead.oneAtATime = true;
      else await this.noteDoubt();
      await this.finish();
      return error instanceof NeedsPatience ? "againNow" : "againLater";
    }
  }

  private get together(): boolean {
    return this.members.length > 1 || this.lead.rowsCoupled;
  }

  private get calledFunctions(): boolean {
    return functionCallCount() > this.callsBefore;
  }

  /** Excel is also "still calculating" while functions run that have nothing to do with this model. */
  private async questionReads(): Promise<void> {
    if (functionCallCount() === 0 && !this.lead.respondsInBatch) throw new NeedsPatience();
    this.wholeModel ??= await this.snapshot();
    if (this.wholeModel.opaque) throw new NeedsPatience();
  }

  private async search(): Promise<Results> {
    const { lead, driver, bench } = this;
    const unhindered = bench.layout.cells.filter(({ obstacle }) => !obstacle);
    const merged = new Set(await findMerged(bench, unhindered));
    const free = unhindered.filter((cell) => !merged.has(cell));
    const restless = new Set(lead.doubts >= DOUBTS_TO_EXAMINE ? await this.examineDoubts(free) : []);

    const due = new Set(lead.due(this.members[0].subject));
    const results: Results = new Map();
    for (const cell of unhindered.filter(({ index }) => this.together || due.has(index))) {
      const changesByItself = this.together ? restless.size > 0 : restless.has(cell);
      const kind = merged.has(cell) ? "merged" : changesByItself ? "changesByItself" : undefined;
      results.set(cell, { trials: [], failure: kind && { kind } });
    }
    const cells = [...results].filter(([, { failure }]) => !failure).map(([cell]) => cell);
    bench.layout.focusOn(cells);
    const searched = await (this.together && cells.length > 0
      ? solveTogether(driver, cells, (cell) => this.conflictOf(cell))
      : solveApart(driver, cells, lead));
    return new Map([...results, ...searched]);
  }

  /** Finds out why readings do not repeat. Returns the cells whose targets change by themselves. */
  private async examineDoubts(cells: NumberedCell[]): Promise<NumberedCell[]> {
    const { lead, bench } = this;
    if (lead.doubts >= DOUBTS_TO_GIVE_UP) return cells;
    bench.layout.focusOn(cells);
    const restless = await findRestless(bench, cells);
    if (restless.length > 0) return restless;
    const mayBeCoupled = !this.together && cells.length > 1;
    if (mayBeCoupled && (await rowsAreCoupled(this.driver, cells))) lead.rowsCoupled = true;
    else lead.oneAtATime = true;
    return [];
  }

  private conflictOf({ rule }: NumberedCell): Failure {
    const withRules = this.subjects.map((other) => other.rule.id).filter((id) => id !== rule.id);
    return withRules.length > 0 ? { kind: "conflict", withRules } : { kind: "rowsDependOnEachOther" };
  }

  private async snapshot(cells?: NumberedCell[]): Promise<ModelSnapshot> {
    const areas = [];
    for (const subject of this.subjects) {
      const indexes = cells?.filter(({ rule }) => rule === subject.rule).map(({ index }) => index);
      const traced = await traceModel(subject, indexes);
      if (!traced) return { ...UNKNOWN_MODEL };
      areas.push(traced);
    }
    return snapshotModel(
      areas.flat(),
      this.subjects.map(({ changing }) => changing),
    );
  }

  /** The snapshot comes first, so that an edit is either in it and caught by the recheck, or seen later. */
  private async examineFailures(results: Results): Promise<ModelSnapshot | undefined> {
    const failed = [...results].filter(([, { failure }]) => failure).map(([cell]) => cell);
    if (failed.length === 0) return undefined;
    const model = await this.snapshot(failed);
    // Unmerging changes no formula, so any edit must bring another try.
    model.opaque ||= failed.some((cell) => results.get(cell)?.failure?.kind === "merged");
    if (this.together || this.driver.halt) return model;
    const linked = model.opaque || includesAny(model.areas, this.members[0].subject.changing);
    const readsInDoubt =
      !this.lead.oneAtATime && ((model.opaque && this.calledFunctions) || !this.lead.respondsInBatch);
    if (linked) await recheckFailures(this.driver, results, readsInDoubt);
    return model;
  }

  private async finish(): Promise<void> {
    await this.surveyor.look(
      this.trip,
      this.subjects.map(({ rule }) => journalKey(rule.id)),
    );
  }

  private current({ rule }: Subject): Subject | undefined {
    const subject = subjectsOf(this.surveyor.latest).get(rule.id);
    return isSubject(subject) ? subject : undefined;
  }

  /** Leaves the answers in their cells, and reads them back in a later sync. */
  private async confirm(results: Results): Promise<void> {
    const answers = [...results].flatMap(([cell, { answer }]) => (answer ? [{ cell, answer }] : []));
    await this.bench.leave(new Map(answers.map(({ cell, answer }) => [cell.number, answer.x])));
    if (this.bench.userIntervened) throw new Disturbed();
    await this.finish();

    for (const [at, { subject: before, memory }] of this.members.entries()) {
      const now = this.current(before);
      if (now) this.bench.ledgers[at]?.found({ contents: contentsOf(now), journal: undefined });
      if (now?.cells.length !== before.cells.length) throw new Disturbed();
      const own = answers.filter(({ cell }) => cell.rule === before.rule);
      const answersHold = own.every(({ cell: { index }, answer: { x, tolerance } }) => {
        const { content, value, goal } = now.cells[index] ?? {};
        return content === x && Math.abs((value ?? NaN) - (goal ?? NaN)) <= tolerance;
      });
      const answered = new Set(own.map(({ cell }) => cell.index));
      const upset = (index: number): boolean =>
        !answered.has(index) && memory.isMet(before, index) && !memory.isMet(now, index);
      if (!answersHold || (own.length > 0 && now.cells.some((_, index) => upset(index))))
        throw new Disturbed();
    }
  }

  private record(results: Results, model: ModelSnapshot | undefined): void {
    this.lead.doubts = 0;
    for (const { subject: before, memory } of this.members) {
      const now = this.current(before) ?? before;
      const own = [...results].filter(([cell]) => cell.rule === before.rule);
      for (const [cell, result] of own)
        memory.record(now, cell.index, { ...result, start: problemOf(cell).start }, model);
      if (own.some(([{ content }, { answer }]) => answer && answer.x !== content))
        memory.previous = contentsOf(before);
    }
  }

  private async noteDoubt(): Promise<void> {
    const { lead } = this;
    if (this.bench.userIntervened) return;
    const { fingerprint } = await this.snapshot();
    lead.doubts = lead.doubts > 0 && fingerprint === lead.doubtedModel ? lead.doubts + 1 : 1;
    lead.doubtedModel = fingerprint;
  }
}
