import { columnLetters } from "../../excel/address";
import { formatPlace } from "../forms/drafts";
import { rolesOf, watchedRolesOf, type Role } from "../store/anchors";
import type { Rule } from "../store/schema";
import { cellsOf, type WorkbookSnapshot } from "../run/snapshot";
import { formatNumber } from "./numbers";

/** The sheet that a rule's addresses are on unless they say otherwise. */
export function homeSheetOf(snapshot: WorkbookSnapshot, rule: Rule): string | undefined {
  return rolesOf(rule).flatMap(([role]) => cellsOf(snapshot, rule, role)?.place.sheet ?? [])[0];
}

/** What the user called a rule's range, or else its address now. */
export function labelOf(snapshot: WorkbookSnapshot, rule: Rule, role: Role): string {
  const place = cellsOf(snapshot, rule, role)?.place;
  if (!place) return rule.labels[role] ?? "a deleted cell";
  if (role === "stamp" || role === "userColumn")
    return rule.labels[role] ?? `column ${columnLetters(place.column)}`;
  return rule.labels[role] ?? formatPlace(place, place.sheet !== homeSheetOf(snapshot, rule));
}

/** What a rule does, in plain words. */
export function purposeOf(snapshot: WorkbookSnapshot, rule: Rule): string {
  const label = (role: Role): string => labelOf(snapshot, rule, role);
  switch (rule.kind) {
    case "goalSeek": {
      const goal =
        rule.goal === "cells" ? label("goal") : formatNumber(rule.goal, snapshot.decimalSeparator, 15);
      const aim = rule.once ? `Set ${label("target")} to ${goal}` : `Keep ${label("target")} at ${goal}`;
      return `${aim} by changing ${label("changing")}`;
    }
    case "answerTable":
      return `Fill ${label("answers")} with ${label("changing")} for each ${label("input")}`;
    case "timestamp": {
      const columns = label("stamp") + (rule.stampsUser ? `, with the name in ${label("userColumn")},` : "");
      const edited = rule.firstEditOnly ? "is first edited" : "is edited";
      const event = rule.onlyWhen === undefined ? edited : `becomes “${rule.onlyWhen}”`;
      return `Stamp ${columns} when ${watchedRolesOf(rule).map(label).join(" or ")} ${event}`;
    }
    case "recalculation": {
      const sheet =
        rule.scope === "workbook"
          ? "every sheet"
          : (cellsOf(snapshot, rule, "sheet")?.place.sheet ?? "a deleted sheet");
      return `Recalculate ${sheet} when ${label("watched")} changes`;
    }
  }
}

export function titleOf(snapshot: WorkbookSnapshot, rule: Rule): string {
  return rule.name || purposeOf(snapshot, rule);
}
