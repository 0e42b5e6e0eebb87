import type { RuleView } from "../../rules/wording/views";

/** A card says how many rows failed but does not list them, and they can run to thousands. */
const shownOf = (view: RuleView): string =>
  JSON.stringify(view, (key, value: unknown) => (key === "failed" ? undefined : value));

/** Whether two views make the same card. */
export function sameView(a: RuleView, b: RuleView): boolean {
  return a === b || shownOf(a) === shownOf(b);
}
