import type { Detail } from "../../excel/model/look";
import type { Rule } from "./schema";

/** What a range is to a rule. Each has a hidden name, its anchor, which Excel moves with the cells. */
export type Role = "target" | "changing" | "goal" | "watched" | "stamp" | "sheet";

export function anchorName(ruleId: string, role: Role): string {
  return `_Backsolve_${ruleId}_${role}`;
}

/** The rule's ranges, and how much of each to read at every look. */
export function rolesOf(rule: Rule): [Role, Detail][] {
  const roles: Partial<Record<Role, Detail>> =
    rule.kind === "goalSeek"
      ? { target: "values", changing: "contents", ...(rule.goal === "cells" && { goal: "values" }) }
      : rule.kind === "timestamp"
        ? { watched: "size", stamp: "size" }
        : { watched: "values", ...(rule.scope === "sheet" && { sheet: "size" }) };
  return Object.entries(roles) as [Role, Detail][];
}
