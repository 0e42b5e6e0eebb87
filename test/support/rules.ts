import { addRule } from "./addIn";
import { openWorkbook } from "./openWorkbook";

export * from "./addIn";
export { rowsOf } from "./cells";

export const PROFILES = ["desktop", "web", "manual", "stale"];

/** A one-sheet workbook with a rule that has run. Unless it says otherwise, the rule seeks B1 by changing A1. */
export async function openWithRule(cells, fields, profile?) {
  const excel = await openWorkbook({ profile, sheets: { Sheet1: cells } });
  await addRule(excel, { ...(!fields.kind && { target: "B1", changing: "A1" }), ...fields });
  return excel;
}

/** Runs `action` ahead of the nth sync from now that is made while events are suspended. */
export function whileSuspended(excel, action, nth = 1) {
  let seen = 0;
  excel.session.beforeSync = async () => {
    if (!excel.session.events.enabled && (seen += 1) === nth) await action();
    return undefined;
  };
}
