import * as v from "valibot";

/** Raise this with any change that an older release would misread, and migrate in `readRule`. */
export const FORMAT_VERSION = 1;

export const MAX_RULES = 200;

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const version = v.literal(FORMAT_VERSION);

const common = {
  version,
  id: v.pipe(v.string(), v.regex(/^[a-z0-9]{1,32}$/)),
  /** When it was first saved, in milliseconds. Rules are listed in this order. */
  created: finite,
  name: v.string(),
  paused: v.boolean(),
  /** For each role, the name or table column that the user typed in place of an address. */
  labels: v.record(v.string(), v.string()),
};

const goalSeekSchema = v.object({
  ...common,
  kind: v.literal("goalSeek"),
  goal: v.union([finite, v.literal("cells")]),
  tolerance: v.optional(v.pipe(finite, v.minValue(0))),
  min: v.optional(finite),
  max: v.optional(finite),
  step: v.optional(positive),
  resetValue: finite,
  alwaysReset: v.boolean(),
  /** A one-off seek. It is stored only so that its cell can be put back after a crash. */
  once: v.boolean(),
});

const timestampSchema = v.object({
  ...common,
  kind: v.literal("timestamp"),
  firstEditOnly: v.boolean(),
  clearWithCell: v.boolean(),
  numberFormat: v.string(),
});

const recalculationSchema = v.object({
  ...common,
  kind: v.literal("recalculation"),
  scope: v.picklist(["sheet", "workbook"]),
});

export const ruleSchema = v.variant("kind", [goalSeekSchema, timestampSchema, recalculationSchema]);

export const preferencesSchema = v.object({ version, paused: v.boolean(), openPaneOnFailure: v.boolean() });

export const journalSchema = v.object({
  version,
  /** What the changing cells held, row by row; "" is a blank. */
  original: v.array(v.union([v.number(), v.string(), v.boolean()])),
  /** The values that a trial may have left in them. When they are too many to list, any number counts. */
  trials: v.optional(v.array(v.number())),
});

export type Rule = v.InferOutput<typeof ruleSchema>;
export type GoalSeekRule = v.InferOutput<typeof goalSeekSchema>;
export type TimestampRule = v.InferOutput<typeof timestampSchema>;
export type RecalculationRule = v.InferOutput<typeof recalculationSchema>;
export type Preferences = v.InferOutput<typeof preferencesSchema>;
export type Journal = v.InferOutput<typeof journalSchema>;

export function isOneOff(rule: Rule): boolean {
  return rule.kind === "goalSeek" && rule.once;
}
