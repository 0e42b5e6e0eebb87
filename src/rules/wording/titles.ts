import { columnLetters } from "../../excel/address";
import { formatPlace } from "../forms/drafts";
import { rolesOf, type Role } from "../store/anchors";
import type { Rule } from "../store/schema";
import { cellsOf, type Survey } from "../survey";
import { formatNumber } from "./numbers";

/** The sheet that a rule's addresses are on unless they say otherwise. */
export function homeSheetOf(survey: Survey, rule: Rule): string | undefined {
  return rolesOf(rule).flatMap(([role]) => cellsOf(survey, rule, role)?.place.sheet ?? [])[0];
}

/** What the user called a rule's range, or else its address now. */
export function labelOf(survey: Survey, rule: Rule, role: Role): string {
  const place = cellsOf(survey, rule, role)?.place;
  if (!place) return rule.labels[role] ?? "a deleted cell";
  if (role === "stamp") return rule.labels[role] ?? `column ${columnLetters(place.column)}`;
  return rule.labels[role] ?? formatPlace(place, place.sheet !== homeSheetOf(survey, rule));
}

/** What a rule does, in plain words. */
export function purposeOf(survey: Survey, rule: Rule): string {
  const label = (role: Role): string => labelOf(survey, rule, role);
  switch (rule.kind) {
    case "goalSeek": {
      const goal =
        rule.goal === "cells" ? label("goal") : formatNumber(rule.goal, survey.decimalSeparator, 15);
      const aim = rule.once ? `Set ${label("target")} to ${goal}` : `Keep ${label("target")} at ${goal}`;
      return `${aim} by changing ${label("changing")}`;
    }
    case "timestamp":
      return `Stamp ${label("stamp")} when ${label("watched")} is ${rule.firstEditOnly ? "first edited" : "edited"}`;
    case "recalculation": {
      const sheet =
        rule.scope === "workbook"
          ? "every sheet"
          : (cellsOf(survey, rule, "sheet")?.place.sheet ?? "a deleted sheet");
      return `Recalculate ${sheet} when ${label("watched")} changes`;
    }
  }
}

export function titleOf(survey: Survey, rule: Rule): string {
  return rule.name || purposeOf(survey, rule);
}
