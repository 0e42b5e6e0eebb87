import type { Edit } from "../../excel/model/edits";
import type { Place } from "../../excel/places";
import type { Status } from "../status";
import type { TimestampRule } from "../store/schema";
import { cellsOf, isPaused, type Survey } from "../survey";
import { Stamper, stampObstacle } from "./stamper";

/** All timestamp rules of the workbook. */
export class Timestamps {
  private stampers = new Map<string, Stamper>();

  noteEdit(edit: Edit): void {
    for (const stamper of this.stampers.values()) stamper.noteEdit(edit);
  }

  /** Says whether it wrote. `ours` are all the cells that rules write to. */
  async stampEdits(survey: Survey, ours: Place[]): Promise<boolean> {
    const active = survey.rules
      .filter((rule) => rule.kind === "timestamp")
      .filter((rule) => !isPaused(survey, rule) && !stampObstacle(survey, rule));
    // A rule that rests forgets what it saw, so that it stamps nothing in arrears.
    this.stampers = new Map(active.map(({ id }) => [id, this.stampers.get(id) ?? new Stamper()]));
    let wrote = false;
    for (const rule of active) {
      const watched = cellsOf(survey, rule, "watched")?.place;
      const stamp = cellsOf(survey, rule, "stamp")?.place;
      if (watched && stamp && (await this.stampers.get(rule.id)?.stampEdits(rule, watched, stamp, ours)))
        wrote = true;
    }
    return wrote;
  }

  status(survey: Survey, rule: TimestampRule): Status {
    const obstacle = stampObstacle(survey, rule);
    return obstacle
      ? { kind: "blocked", obstacle }
      : (this.stampers.get(rule.id)?.status ?? { kind: "checking" });
  }
}
