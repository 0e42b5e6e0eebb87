import type { Edit } from "../../excel/model/edits";
import type { Job, RuleKind, Run } from "../run/ruleKind";
import { cellsOf, cellsThatRulesWrite, isPaused } from "../run/snapshot";
import type { SnapshotReader } from "../run/snapshotReader";
import type { Status } from "../status";
import type { TimestampRule } from "../store/schema";
import { Stamper, stampObstacle } from "./stamper";

/** All timestamp rules of the workbook. */
export class Timestamps implements RuleKind<TimestampRule> {
  private stampers = new Map<string, Stamper>();

  constructor(private readonly snapshots: SnapshotReader) {}

  noteEdit(edit: Edit): void {
    for (const stamper of this.stampers.values()) stamper.noteEdit(edit);
  }

  async nextJob(run: Run): Promise<Job | undefined> {
    const { latest } = this.snapshots;
    const active = latest.rules
      .filter((rule) => rule.kind === "timestamp")
      .filter((rule) => !isPaused(latest, rule) && !stampObstacle(latest, rule));
    // A rule that rests forgets what it saw, so that it stamps nothing in arrears.
    this.stampers = new Map(active.map(({ id }) => [id, this.stampers.get(id) ?? new Stamper()]));
    for (const rule of active.filter(run.mayRun)) {
      const [watched, stamp] = (["watched", "stamp"] as const).map(
        (role) => cellsOf(latest, rule, role)?.place,
      );
      const stamper = this.stampers.get(rule.id);
      if (!watched || !stamp || !stamper?.isDue(watched, stamp)) continue;
      const perform = async (): Promise<undefined> => {
        if (await stamper.stampEdits(rule, watched, cellsThatRulesWrite(latest))) await this.snapshots.read();
      };
      return { ruleIds: [rule.id], perform };
    }
    return undefined;
  }

  status(rule: TimestampRule): Status {
    const obstacle = stampObstacle(this.snapshots.latest, rule);
    return obstacle
      ? { kind: "blocked", obstacle }
      : (this.stampers.get(rule.id)?.status ?? { kind: "checking" });
  }
}
