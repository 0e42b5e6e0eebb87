import { cellCount } from "../../excel/address";
import { readFirstCell } from "../../excel/model/references";
import { overlaps, sameShape, type Place } from "../../excel/places";
import { closestAllowed } from "../../solver/limits";
import { MAX_CELLS } from "../limits";
import { isPaused, ownsAny, type WorkbookSnapshot } from "../run/snapshot";
import type { Rule } from "../store/schema";
import { titleOf } from "../wording/titles";
import type { GoalSeekDraft, SearchDraft } from "./drafts";
import type { Fields, Own } from "./fields";

export const describeShape = ({ rows, columns }: Place): string => `${rows} × ${columns}`;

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

async function readNumberOrCells(
  fields: Fields,
  role: "goal" | "min" | "max",
  typed: string,
  target: Place | undefined,
): Promise<number | "cells" | undefined> {
  if (!/\p{L}/u.test(typed.replace(/\de[+-]?\d/i, ""))) return fields.number(role, typed);
  const place = (await fields.range(role, typed, MAX_CELLS))?.place;
  if (place && target && cellCount(place) > 1 && !sameShape(place, target))
    fields.refuse(role, `Use one cell, or a range of ${describeShape(target)} like the target.`);
  if (place && target && overlaps(place, target))
    fields.refuse(role, `The ${role === "goal" ? role : "limit"} cannot be the target itself.`);
  return "cells";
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

  if (draft.goal.trim() === "") fields.refuse("goal", "Enter a number, or the cell that holds one.");
  const goal = (await readNumberOrCells(fields, "goal", draft.goal, target)) ?? 0;
  // A program written before there were relations gives none.
  const relation = (["atLeast", "atMost"] as const).find((each) => each === draft.relation);
  if (draft.relation && !relation) fields.refuse("relation", "Choose exactly, at least or at most.");

  const min = await readNumberOrCells(fields, "min", draft.min, target);
  const max = await readNumberOrCells(fields, "max", draft.max, target);
  const [step, tolerance] = (["step", "tolerance"] as const).map((field) =>
    fields.number(field, draft[field]),
  );
  const fixed = { min: min === "cells" ? undefined : min, max: max === "cells" ? undefined : max, step };
  if ((fixed.min ?? -Infinity) > (fixed.max ?? Infinity))
    fields.refuse("max", "The maximum is below the minimum.");
  else if ((step ?? 1) <= 0) fields.refuse("step", "The step must be above 0.");
  else if (Number.isNaN(closestAllowed(0, fixed)))
    fields.refuse("step", "No multiple of this step lies between the minimum and the maximum.");
  if ((tolerance ?? 0) < 0) fields.refuse("tolerance", "The tolerance cannot be negative.");
  for (const role of ["min", "max"] as const) {
    const limit = fields.ranges.get(role)?.place;
    if (limit && changing && overlaps(limit, changing))
      fields.refuse(role, "The limit cannot be the changing cell itself.");
  }

  const resetValue = fields.number("resetValue", draft.resetValue) ?? 0;
  return { goal, relation, min, max, step, tolerance, resetValue, alwaysReset: draft.alwaysReset };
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
  if (owner) fields.refuse("changing", `Another rule changes this already: “${titleOf(snapshot, owner)}”.`);
  return { ...search, kind: draft.kind, once: draft.once };
}
