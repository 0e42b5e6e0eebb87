import { cellCount, intersect } from "../../excel/address";
import type { Cells } from "../../excel/model/anchoredCells";
import { onSameSheet, type Place } from "../../excel/places";
import { MAX_STAMPED_CELLS } from "../limits";
import { cellsOf, missingRange, type WorkbookSnapshot } from "../run/snapshot";
import type { Obstacle } from "../status";
import { watchedRolesOf } from "../store/anchors";
import type { TimestampRule } from "../store/schema";

/** A timestamp rule with its ranges where a snapshot shows them. They are all on one sheet. */
export interface ResolvedTimestamp {
  rule: TimestampRule;
  watched: Cells[];
  stamp: Place;
  user?: Place;
}

/** A rule's ranges, or why it cannot run. */
export function resolveTimestamp(
  snapshot: WorkbookSnapshot,
  rule: TimestampRule,
): ResolvedTimestamp | Obstacle {
  const watched = watchedRolesOf(rule).flatMap((role) => cellsOf(snapshot, rule, role) ?? []);
  const [stamp, user] = (["stamp", "userColumn"] as const).map(
    (role) => cellsOf(snapshot, rule, role)?.place,
  );
  const missing = missingRange(snapshot, rule);
  if (missing || !stamp) return missing ?? { kind: "damaged" };
  const inUse = watched.reduce((sum, { used }) => sum + (used ? cellCount(used) : 0), 0);
  if (inUse > MAX_STAMPED_CELLS) return { kind: "tooLarge", limit: MAX_STAMPED_CELLS };
  const isBeside = (column: Place): boolean =>
    column.columns === 1 &&
    watched.every(({ place }) => onSameSheet(place, column) && !intersect(place, column));
  if (!isBeside(stamp) || (user && !isBeside(user))) return { kind: "stampMisplaced" };
  return snapshot.readOnly ? { kind: "readOnly" } : { rule, watched, stamp, user };
}
