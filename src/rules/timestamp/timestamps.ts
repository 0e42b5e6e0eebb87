import type { Edit } from "../../excel/model/edits";
import { overlaps } from "../../excel/places";
import type { Job, RuleKind, Run } from "../run/ruleKind";
import { cellsThatRulesWrite, isOutOfReach, isPaused } from "../run/snapshot";
import type { SnapshotReader } from "../run/snapshotReader";
import type { Status } from "../status";
import type { TimestampRule } from "../store/schema";
import { readRows } from "./readRows";
import { resolveTimestamp, type ResolvedTimestamp } from "./resolvedTimestamp";
import { RowWatch, type Look } from "./rowWatch";
import { Stamper } from "./stamper";

/** A stamp recalculates RAND, which can call for another. After this many with no edit, calculations bring none. */
const MAX_UNPROMPTED_WRITES = 4;

interface Running {
  timestamp: ResolvedTimestamp;
  watch: RowWatch;
  status: Status;
}

/** All timestamp rules of the workbook. */
export class Timestamps implements RuleKind<TimestampRule> {
  private running = new Map<string, Running>();
  /** The snapshot for which calculated rows were last read. */
  private calculatedFor: object | undefined;
  private writesSinceEdit = 0;

  constructor(private readonly snapshots: SnapshotReader) {}

  noteEdit(edit: Edit): void {
    if (edit.author === "user") this.writesSinceEdit = 0;
    for (const { watch } of this.running.values()) watch.noteEdit(edit);
  }

  async nextJob(run: Run): Promise<Job | "afterFunctions" | undefined> {
    const { latest } = this.snapshots;
    this.updateRunning();
    const ours = cellsThatRulesWrite(latest);
    const active = [...this.running.values()].filter(({ timestamp }) => run.mayRun(timestamp.rule));
    const recalculated = this.calculatedFor !== latest && !latest.resultsPending;
    const due = active.flatMap((rule) => {
      const look = rule.watch.nextLook(rule.timestamp, ours, recalculated);
      return look ? [{ ...rule, look, id: rule.timestamp.rule.id }] : [];
    });
    const [first] = due;
    if (!first)
      return active.some(({ timestamp }) => timestamp.rule.onlyWhen !== undefined)
        ? "afterFunctions"
        : undefined;
    const together = run.runsAlone(first.id) ? [first] : due.filter(({ id }) => !run.runsAlone(id));
    if (recalculated) this.calculatedFor = latest;
    return {
      ruleIds: together.map(({ id }) => id),
      isRoutine: true,
      perform: () => this.stamp(together, run),
    };
  }

  status(rule: TimestampRule): Status {
    const found = resolveTimestamp(this.snapshots.latest, rule);
    return "rule" in found
      ? (this.running.get(rule.id)?.status ?? { kind: "checking" })
      : { kind: "blocked", obstacle: found };
  }

  /** A rule that rests forgets what it saw, so that it stamps nothing in arrears. */
  private updateRunning(): void {
    const { latest } = this.snapshots;
    const running = new Map<string, Running>();
    for (const rule of latest.rules) {
      if (rule.kind !== "timestamp" || isPaused(latest, rule)) continue;
      const [timestamp, before] = [resolveTimestamp(latest, rule), this.running.get(rule.id)];
      if ("rule" in timestamp)
        running.set(rule.id, { watch: new RowWatch(), status: { kind: "watching" }, ...before, timestamp });
      else if (before && isOutOfReach(latest, rule)) running.set(rule.id, before);
    }
    this.running = running;
  }

  private async stamp(due: (Running & { id: string; look: Look })[], run: Run): Promise<undefined> {
    const read = await readRows(
      due.map(({ look }) => look),
      cellsThatRulesWrite(this.snapshots.latest),
    );
    const rowsOf = new Map(due.map(({ watch }, at) => [watch, read[at]?.rows]));
    const followsCalculation = run.mayWrite && this.writesSinceEdit < MAX_UNPROMPTED_WRITES;
    let wrote = false;
    for (const [at, { id, timestamp, watch, look }] of due.entries()) {
      const { rows = new Map(), written: columns = [] } = read[at] ?? {};
      const sharing = [...this.running.values()]
        .filter((other) => other.watch !== watch && overlaps(other.timestamp.stamp, timestamp.stamp))
        .map((other) => other.watch);
      const othersQualify = (row: number): boolean =>
        sharing.some((other) => (rowsOf.get(other)?.get(row) ?? other.rowAt(row))?.qualifies);

      const stamping = await new Stamper(timestamp, columns).stamp(
        watch.compare(look, rows, followsCalculation),
        othersQualify,
      );
      watch.finish(look, stamping.rows);
      for (const [number, row] of stamping.written) {
        for (const other of sharing) {
          other.noteStamp(number, row);
          const unstamped = rowsOf.get(other)?.get(number);
          if (unstamped) unstamped.stamp = row.stamp;
        }
      }
      const running = this.running.get(id);
      if (running && stamping.status) running.status = stamping.status;
      wrote ||= stamping.written.size > 0;
    }
    if (!wrote) return;
    this.writesSinceEdit += 1;
    await this.snapshots.read();
  }
}
