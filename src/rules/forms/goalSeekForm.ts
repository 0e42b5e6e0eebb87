import { cellCount } from "../../excel/address";
import { readFirstCell } from "../../excel/model/references";
import { overlaps, sameShape, type Place } from "../../excel/places";
import { closestAllowed } from "../../solver/limits";
import { MAX_CELLS } from "../limits";
import { isPaused, ownsAny, type WorkbookSnapshot } from "../run/snapshot";
import type { Role } from "../store/anchors";
import type { Rule } from "../store/schema";
import type { GoalSeekDraft, SearchDraft } from "./drafts";
import { quoteRule, type Fields, type Own } from "./fields";

const describeShape = ({ rows, columns }: Place): string => `${rows} × ${columns}`;

async function checkCells(
  fields: Fields,
  target: Place | undefined,
  changing: Place | undefined,
): Promise<void> {
  if (target && changing && overlaps(target, changing))
    fields.refuse("changing", "The target cannot be its own changing cell.");
  if (target && changing && !sameShape(target, changing)) {
    fields.refuse(
      "changing",
      `This is ${describeShape(changing)} and the target is ${describeShape(target)}. They must match.`,
    );
  }
  if (target && cellCount(target) === 1 && (await readFirstCell(target)) !== "formula") {
    fields.refuse("target", "The target must hold a formula.");
  }
  const held = changing && cellCount(changing) === 1 ? await readFirstCell(changing) : "number";
  if (held === "formula" || held === "text") {
    fields.refuse(
      "changing",
      `This cell holds ${held === "text" ? "text" : "a formula"}. Choose one with a number, or a blank one.`,
    );
  }
}

async function readValueOrCells(
  fields: Fields,
  role: "goal" | "min" | "max",
  typed: string,
): Promise<number | "cells" | undefined> {
  const placeOf = (each: Role): Place | undefined => fields.ranges.get(each)?.place;
  const [target, changing] = [placeOf("target"), placeOf("changing")];
  const value = await fields.valueOrCells(role, typed, role === "goal" ? target : changing, MAX_CELLS);
  const place = placeOf(role);
  const noun = role === "goal" ? role : "limit";
  if (place && target && cellCount(place) > 1 && !sameShape(place, target)) {
    const alike = cellCount(target) > 1 ? `, or a range of ${describeShape(target)} like the target` : "";
    fields.refuse(role, `Use one cell${alike}.`);
  }
  if (place && target && overlaps(place, target))
    fields.refuse(role, `The ${noun} cannot be the target itself.`);
  if (place && changing && role !== "goal" && overlaps(place, changing))
    fields.refuse(role, "The limit cannot be the changing cell itself.");
  return value;
}

/** The relation is chosen under Options, or typed before the goal. */
async function readGoal(
  fields: Fields,
  draft: SearchDraft,
): Promise<Pick<Own<"goalSeek">, "goal" | "relation">> {
  const [prefix = "", atLeast, atMost] = /^\s*(?:(>=|≥|at least\s)|(<=|≤|at most\s))/i.exec(draft.goal) ?? [];
  const typed = atLeast ? "atLeast" : atMost ? "atMost" : undefined;
  const chosen = (["atLeast", "atMost"] as const).find((each) => each === draft.relation);
  if (draft.relation && !chosen) fields.refuse("relation", "Choose exactly, at least or at most.");
  if (typed && chosen && typed !== chosen)
    fields.refuse("goal", "This contradicts the choice under Options.");
  const text = draft.goal.slice(prefix.length);
  if (text.trim() === "") fields.refuse("goal", "Enter a number, or the cell that holds one.");
  if (/^\s*[<>]/.test(text)) fields.refuse("goal", "Write >= for at least, or <= for at most.");
  return { goal: (await readValueOrCells(fields, "goal", text)) ?? 0, relation: typed ?? chosen };
}

/** The fields that goal seeks and answer tables share. */
export async function readSearch(
  fields: Fields,
  draft: SearchDraft,
  maxCells: number,
): Promise<Omit<Own<"goalSeek">, "kind" | "once">> {
  const target = (await fields.range("target", draft.target, maxCells))?.place;
  const changing = (await fields.range("changing", draft.changing, maxCells))?.place;
  await checkCells(fields, target, changing);

  const goal = await readGoal(fields, draft);
  const min = await readValueOrCells(fields, "min", draft.min);
  const max = await readValueOrCells(fields, "max", draft.max);
  const step = await fields.amount("step", draft.step, changing);
  const tolerance = await fields.amount("tolerance", draft.tolerance, target);
  const fixed = { min: min === "cells" ? undefined : min, max: max === "cells" ? undefined : max, step };
  if ((fixed.min ?? -Infinity) > (fixed.max ?? Infinity))
    fields.refuse("max", "The maximum is below the minimum.");
  else if ((step ?? 1) <= 0) fields.refuse("step", "The step must be above 0.");
  else if (Number.isNaN(closestAllowed(0, fixed)))
    fields.refuse("step", "No multiple of this step lies between the minimum and the maximum.");
  if ((tolerance ?? 0) < 0) fields.refuse("tolerance", "The tolerance cannot be negative.");

  const resetValue = (await fields.value("resetValue", draft.resetValue, changing)) ?? 0;
  return { ...goal, min, max, step, tolerance, resetValue, alwaysReset: draft.alwaysReset };
}

export async function readGoalSeek(
  fields: Fields,
  draft: GoalSeekDraft,
  snapshot: WorkbookSnapshot,
  others: Rule[],
): Promise<Own<"goalSeek">> {
  const search = await readSearch(fields, draft, MAX_CELLS);
  const changing = fields.ranges.get("changing")?.place;
  const owner = others.find(
    (rule) => changing && ownsAny(snapshot, rule, changing) && !(draft.once && isPaused(snapshot, rule)),
  );
  if (owner)
    fields.refuse("changing", `Another rule changes this already: ${await quoteRule(snapshot, owner)}.`);
  return { ...search, kind: draft.kind, once: draft.once };
}
