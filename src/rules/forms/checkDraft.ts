import { cellCount, intersect, MAX_COLUMNS, MAX_ROWS, quoteSheet } from "../../excel/address";
import { overlaps, sameShape, type Place } from "../../excel/places";
import { absoluteFormula, readFirstCell, type Resolved } from "../../excel/model/references";
import { closestAllowed } from "../../solver/limits";
import { MAX_CELLS } from "../limits";
import type { Role } from "../store/anchors";
import { FORMAT_VERSION, isOneOff, MAX_RULES, type GoalSeekRule, type Rule } from "../store/schema";
import { cellsOf, isPaused, ownsAny, type Survey } from "../survey";
import { titleOf } from "../wording/titles";
import type { Draft, GoalSeekDraft, RecalculationDraft, TimestampDraft } from "./drafts";
import { Fields, type Problems } from "./fields";

type Common = Pick<Rule, "version" | "id" | "created" | "name" | "paused" | "labels">;
type Own<Kind extends Rule["kind"]> = Omit<Extract<Rule, { kind: Kind }>, keyof Common>;

export type Checked = { problems: Problems } | { rule: Rule; ranges: Map<Role, Resolved> };

const describeShape = ({ rows, columns }: Place): string => `${rows} × ${columns}`;

function readLimits(
  fields: Fields,
  draft: GoalSeekDraft,
): Pick<GoalSeekRule, "min" | "max" | "step" | "tolerance"> {
  const [min, max, step, tolerance] = (["min", "max", "step", "tolerance"] as const).map((field) =>
    fields.number(field, draft[field]),
  );
  if ((min ?? -Infinity) > (max ?? Infinity)) fields.refuse("max", "The maximum is below the minimum.");
  else if ((step ?? 1) <= 0) fields.refuse("step", "The step must be above 0.");
  else if (Number.isNaN(closestAllowed(0, { min, max, step }))) {
    fields.refuse("step", "No multiple of this step lies between the minimum and the maximum.");
  }
  if ((tolerance ?? 0) < 0) fields.refuse("tolerance", "The tolerance cannot be negative.");
  return { min, max, step, tolerance };
}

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

async function readGoalSeek(
  fields: Fields,
  draft: GoalSeekDraft,
  survey: Survey,
  others: Rule[],
): Promise<Own<"goalSeek">> {
  const target = (await fields.range("target", draft.target, MAX_CELLS))?.place;
  const changing = (await fields.range("changing", draft.changing, MAX_CELLS))?.place;
  await checkCells(fields, target, changing);

  const owner = others.find(
    (rule) => changing && ownsAny(survey, rule, changing) && !(draft.once && isPaused(survey, rule)),
  );
  if (owner) fields.refuse("changing", `Another rule changes this already: “${titleOf(survey, owner)}”.`);

  if (draft.goal.trim() === "") fields.refuse("goal", "Enter a number, or the cell that holds one.");
  const isReference = /\p{L}/u.test(draft.goal.replace(/\de[+-]?\d/i, ""));
  const goals = isReference ? (await fields.range("goal", draft.goal, MAX_CELLS))?.place : undefined;
  if (goals && target && cellCount(goals) > 1 && !sameShape(goals, target)) {
    fields.refuse("goal", `Use one cell, or a range of ${describeShape(target)} like the target.`);
  }
  if (goals && target && overlaps(goals, target))
    fields.refuse("goal", "The goal cannot be the target itself.");
  return {
    kind: draft.kind,
    goal: isReference ? "cells" : (fields.number("goal", draft.goal) ?? 0),
    ...readLimits(fields, draft),
    resetValue: fields.number("resetValue", draft.resetValue) ?? 0,
    alwaysReset: draft.alwaysReset,
    once: draft.once,
  };
}

async function readTimestamp(fields: Fields, draft: TimestampDraft): Promise<Own<"timestamp">> {
  const { kind, firstEditOnly, clearWithCell } = draft;
  const watched = (await fields.range("watched", draft.watched))?.place;
  const letters = /^\$?([A-Z]{1,3})$/i.exec(draft.stamp.trim())?.[1];
  const onWatchedSheet = watched ? `${quoteSheet(watched.sheet)}!` : "";
  const given = await fields.range("stamp", letters ? `${onWatchedSheet}${letters}:${letters}` : draft.stamp);
  if (given) {
    const place = { ...given.place, row: 0, rows: MAX_ROWS };
    fields.ranges.set("stamp", { ...given, place, formula: absoluteFormula(place) });
    if (place.columns > 1) fields.refuse("stamp", "Choose one column.");
    if (watched && place.sheetId !== watched.sheetId)
      fields.refuse("stamp", "Choose a column on the same sheet as the watched cells.");
    if (watched && intersect(place, watched))
      fields.refuse("stamp", "Choose a column outside the watched cells.");
  }
  const numberFormat = fields.text("numberFormat", draft.numberFormat);
  if (!/[ymdhs]/i.test(numberFormat))
    fields.refuse("numberFormat", "Enter a date or time format, such as yyyy-mm-dd hh:mm.");
  return { kind, firstEditOnly, clearWithCell, numberFormat };
}

async function readRecalculation(fields: Fields, draft: RecalculationDraft): Promise<Own<"recalculation">> {
  await fields.range("watched", draft.watched, MAX_CELLS);
  const found = draft.sheet ? await fields.range("sheet", `${quoteSheet(draft.sheet)}!A1`) : undefined;
  if (found) {
    // A name for the whole sheet outlives any row or column that is deleted from it.
    const place = { ...found.place, rows: MAX_ROWS, columns: MAX_COLUMNS };
    fields.ranges.set("sheet", { place, formula: absoluteFormula(place) });
  }
  return { kind: draft.kind, scope: draft.sheet ? "sheet" : "workbook" };
}

function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => (byte % 36).toString(36)).join("");
}

/** Turns a form into a rule with a new id, or says what is wrong with it. It writes nothing. */
export async function checkDraft(draft: Draft, survey: Survey, replaces: Rule | undefined): Promise<Checked> {
  const fields = new Fields(survey.decimalSeparator);
  const others = survey.rules.filter(({ id }) => id !== replaces?.id);
  const saved = others.filter((rule) => !isOneOff(rule)).length + survey.unreadable.length;
  if (survey.readOnly) fields.refuse("form", "This workbook is read-only.");
  if (saved >= MAX_RULES && !(draft.kind === "goalSeek" && draft.once)) {
    fields.refuse(
      "form",
      `A workbook can hold ${MAX_RULES} rules. Delete one first, or let one rule cover a whole column.`,
    );
  }
  const name = fields.text("name", draft.name);
  const own = await (draft.kind === "goalSeek"
    ? readGoalSeek(fields, draft, survey, others)
    : draft.kind === "timestamp"
      ? readTimestamp(fields, draft)
      : readRecalculation(fields, draft));
  const { problems, ranges } = fields;
  if (Object.keys(problems).length > 0) return { problems };

  const labels = [...ranges].flatMap(([role, { label, place }]) => {
    const earlier = replaces && cellsOf(survey, replaces, role)?.place;
    const kept =
      label ??
      (earlier && overlaps(earlier, place) && sameShape(earlier, place) ? replaces.labels[role] : undefined);
    return kept ? [[role, kept]] : [];
  });
  const created = replaces?.created ?? Math.max(Date.now(), ...others.map((rule) => rule.created + 1));
  const common = {
    id: newId(),
    created,
    name,
    paused: replaces?.paused ?? false,
    labels: Object.fromEntries(labels),
  };
  return { rule: { version: FORMAT_VERSION, ...common, ...own }, ranges };
}
