import { showPane } from "../../excel/addIn";
import type { Status } from "../status";
import type { Rule } from "../store/schema";
import type { WorkbookSnapshot } from "./snapshot";

/** Opens the pane once for a rule's trouble, and not again until the rule has recovered. */
export class TroubleReports {
  private reported = new Set<string>();

  update({ rules, preferences, readOnly }: WorkbookSnapshot, statusOf: (rule: Rule) => Status): void {
    const inTrouble = rules.filter((rule) => {
      const { kind } = statusOf(rule);
      if (kind === "failed" || kind === "blocked") return true;
      return kind !== "met" && kind !== "watching" && this.reported.has(rule.id);
    });
    const isNew = inTrouble.some(({ id }) => !this.reported.has(id));
    this.reported = new Set(inTrouble.map(({ id }) => id));
    // The pane is a courtesy: the failure is there to read whenever it does open.
    if (isNew && preferences.openPaneOnFailure && !readOnly) showPane().catch(() => undefined);
  }
}
