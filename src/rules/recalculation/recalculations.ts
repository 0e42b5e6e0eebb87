import type { Cells } from "../../excel/model/anchoredCells";
import { recalculateSheets } from "../../excel/model/recalculation";
import type { Job, RuleKind, Run } from "../run/ruleKind";
import { cellsOf } from "../run/snapshot";
import type { SnapshotReader } from "../run/snapshotReader";
import type { Status } from "../status";
import { digestOf } from "../store/digest";
import type { RecalculationRule } from "../store/schema";

/** A goal seek can change what a rule watches, and the other way round. This many in a run ends that. */
const MAX_RECALCULATIONS = 2;

/** The watched values, kept small. */
interface Seen {
  count: number;
  all: string;
  withoutBlanks: string;
}

function summarize(values: Cells["values"]): Seen {
  const withoutBlanks = digestOf(values.filter((value) => value !== null));
  return { count: values.length, all: digestOf(values), withoutBlanks };
}

/** When rows or columns have come or gone, blanks are left out: an inserted row is no change of value. */
function differ(a: Seen, b: Seen): boolean {
  return a.count === b.count ? a.all !== b.all : a.withoutBlanks !== b.withoutBlanks;
}

interface Watch {
  /** The watched values after the last recalculation. Comparing with these is what keeps RAND from looping. */
  settled: Seen;
  /** The values that set it off. An edit made while it ran is already in `settled`, and shows against these. */
  actedOn: Seen;
  lastActed?: { at: Date };
}

/** All "recalculate when" rules of the workbook. */
export class Recalculations implements RuleKind<RecalculationRule> {
  private watches = new Map<string, Watch>();
  private readonly doneIn = new WeakMap<Run, number>();

  constructor(private readonly snapshots: SnapshotReader) {}

  async nextJob(run: Run): Promise<Job | "afterFunctions" | undefined> {
    const { rules, resultsPending } = this.snapshots.latest;
    const active = rules.filter((rule) => rule.kind === "recalculation").filter(run.mayRun);
    if (active.length > 0 && resultsPending) return "afterFunctions";
    // A rule that rests forgets what it saw, but one that is only left for later does not.
    const kept = ([id]: [string, Watch]): boolean =>
      !run.isTried(id) || active.some((rule) => rule.id === id);
    this.watches = new Map([...this.watches].filter(kept));

    const done = this.doneIn.get(run) ?? 0;
    const changed = active.filter((rule) => {
      const now = this.seen(rule);
      const watch = this.watches.get(rule.id) ?? { settled: now, actedOn: now };
      const moved = differ(now, watch.settled);
      const editedMeanwhile = run.userEdited && done === 0 && differ(now, watch.actedOn);
      if ((moved || editedMeanwhile) && run.mayWrite && done < MAX_RECALCULATIONS) return true;
      this.watches.set(rule.id, { ...watch, settled: now, actedOn: moved ? now : watch.actedOn });
      return false;
    });
    const [first] = changed;
    if (!first) return undefined;
    const together = run.runsAlone(first.id) ? [first] : changed.filter(({ id }) => !run.runsAlone(id));
    this.doneIn.set(run, done + 1);
    return { ruleIds: together.map(({ id }) => id), perform: () => this.recalculate(together) };
  }

  status(rule: RecalculationRule): Status {
    return { kind: "watching", lastActed: this.watches.get(rule.id)?.lastActed };
  }

  private async recalculate(rules: RecalculationRule[]): Promise<undefined> {
    const before = rules.map((rule) => ({ rule, actedOn: this.seen(rule) }));
    const sheets = rules.flatMap(
      (rule) => cellsOf(this.snapshots.latest, rule, "sheet")?.place.sheetId ?? [],
    );
    await recalculateSheets(rules.some(({ scope }) => scope === "workbook") ? "all" : [...new Set(sheets)]);
    await this.snapshots.read({ afterFunctions: true });
    for (const { rule, actedOn } of before)
      this.watches.set(rule.id, { settled: this.seen(rule), actedOn, lastActed: { at: new Date() } });
  }

  private seen(rule: RecalculationRule): Seen {
    return summarize(cellsOf(this.snapshots.latest, rule, "watched")?.values ?? []);
  }
}
